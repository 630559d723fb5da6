//! Fitting a picture's colours into a terminal's few colour registers.
//!
//! A drawing is a few exact inks and the shades at their edges. Choosing among the colours that are
//! there keeps the inks exact, where a quantiser for photographs would average and dither them.

use rustc_hash::FxHashMap;

use super::surface::Rgb;
use crate::common::colour_distance;

const MOST_REGISTERS: usize = 256;
/// A lone pixel may be out by about 30 in 255, and a large area by 3, before it earns a register.
const TOLERABLE: f64 = 1000.0;

pub struct Indexed {
    /// The commonest is first.
    pub colours: Vec<Rgb>,
    pub pixels: Vec<u8>,
}

struct Shade {
    colour: Rgb,
    count: usize,
    /// The nearest register so far, and the square of the distance to it.
    register: u8,
    distance: u32,
}

impl Shade {
    fn need(&self) -> f64 {
        f64::from(self.distance) * (self.count as f64).sqrt()
    }
}

impl Indexed {
    pub fn of(pixels: &[Rgb], registers: usize) -> Self {
        let runs: Vec<&[Rgb]> = pixels.chunk_by(Rgb::eq).collect();
        let mut counts: FxHashMap<Rgb, usize> = FxHashMap::default();
        runs.iter().for_each(|run| *counts.entry(run[0]).or_default() += run.len());
        let shade = |(colour, count)| Shade { colour, count, register: 0, distance: u32::MAX };
        let mut shades: Vec<Shade> = counts.into_iter().map(shade).collect();
        let colours = choose(&mut shades, registers.clamp(2, MOST_REGISTERS));
        let register_of: FxHashMap<Rgb, u8> =
            shades.iter().map(|shade| (shade.colour, shade.register)).collect();
        let mut pixels = Vec::with_capacity(pixels.len());
        runs.iter().for_each(|run| pixels.resize(pixels.len() + run.len(), register_of[&run[0]]));
        Self { colours, pixels }
    }
}

/// Each register in turn goes to the shade that is worst served by those before it.
fn choose(shades: &mut [Shade], registers: usize) -> Vec<Rgb> {
    let mut colours = Vec::new();
    while colours.len() < registers {
        let neediest = shades.iter().max_by(|a, b| a.need().total_cmp(&b.need()));
        let Some(&Shade { colour, .. }) = neediest.filter(|it| it.need() > TOLERABLE) else {
            break;
        };
        for shade in shades.iter_mut() {
            let distance = colour_distance(shade.colour, colour);
            if distance < shade.distance {
                (shade.register, shade.distance) = (colours.len() as u8, distance);
            }
        }
        colours.push(colour);
    }
    colours
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_inks_stay_exact_and_their_edges_give_way() {
        let (black, red, green) = ([0; 3], [255, 0, 0], [0, 255, 0]);
        let edges = vec![[200, 0, 0], [0, 30, 0]];
        let pixels = [vec![black; 900], vec![red; 50], vec![green; 40], edges].concat();
        let indexed = Indexed::of(&pixels, 3);
        assert_eq!(indexed.colours, [black, red, green]);
        assert_eq!(indexed.pixels[989..], [2, 1, 0]);
    }
}
