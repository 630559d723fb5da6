//! Reading G-code as a controller would, and cutting a block of stock with it. Nothing here comes from ddn.

use std::collections::HashMap;
use std::f64::consts::TAU;

use crate::support::*;

pub type Place = [f64; 3];

#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub from: Place,
    pub to: Place,
    pub is_rapid: bool,
    pub feed: f64,
}

impl Leg {
    pub fn along(&self, share: f64) -> Place {
        [0, 1, 2].map(|axis| self.from[axis] + (self.to[axis] - self.from[axis]) * share)
    }

    pub fn length(&self) -> f64 {
        (0..3).map(|axis| (self.to[axis] - self.from[axis]).powi(2)).sum::<f64>().sqrt()
    }

    /// Its ends, and places between them that are no further apart than a step.
    pub fn places(self, step: f64) -> impl Iterator<Item = Place> {
        let count = (self.length() / step).ceil().max(1.0) as u32;
        (0..=count).map(move |index| self.along(f64::from(index) / f64::from(count)))
    }
}

/// The share of a segment that is nearest to a place, and how far off that is, in plan.
pub fn nearest(from: &[f64], to: &[f64], [x, y]: [f64; 2]) -> (f64, f64) {
    let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
    let share = (((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy).max(1e-30))
        .clamp(0.0, 1.0);
    (share, ((from[0] + dx * share - x).powi(2) + (from[1] + dy * share - y).powi(2)).sqrt())
}

/// Arcs are chords, to a micrometre. A lathe's Z and half its X are given as X and Y.
pub fn legs(program: &str) -> Vec<Leg> {
    let (mut at, mut motion, mut feed, mut all) = ([f64::NAN; 3], 0.0, 0.0, Vec::new());
    let is_lathe = program.contains("G18");
    if !program.contains('Z') || is_lathe {
        at[2] = 0.0;
    }
    for line in program.lines().filter(|line| !line.starts_with('(')) {
        let mut words = HashMap::new();
        for word in line.split(' ') {
            let (letter, value) =
                (word.chars().next().unwrap(), word[1..].parse::<f64>().expect(line));
            assert!(
                letter != 'G' || value < 73.0 || value == 80.0 || value >= 90.0,
                "a cycle: {line}"
            );
            motion = if letter == 'G' && [0.0, 1.0, 2.0, 3.0, 33.0].contains(&value) {
                value
            } else {
                motion
            };
            words.insert(letter, if is_lathe && letter == 'X' { value / 2.0 } else { value });
        }
        feed = *words.get(&'F').unwrap_or(&feed);
        let (axes, offsets) =
            if is_lathe { (['Z', 'X', 'Y'], ['K', 'I']) } else { (['X', 'Y', 'Z'], ['I', 'J']) };
        let to = [0, 1, 2].map(|axis| *words.get(&axes[axis]).unwrap_or(&at[axis]));
        let mut places = vec![at, to];
        if [2.0, 3.0].contains(&motion) && axes.iter().any(|axis| words.contains_key(axis)) {
            places = arc(at, to, offsets.map(|letter| words[&letter]), motion == 2.0);
        }
        if at.iter().all(|it| it.is_finite()) && at != to {
            all.extend(places.windows(2).map(|it| Leg {
                from: it[0],
                to: it[1],
                is_rapid: motion == 0.0,
                feed,
            }));
        }
        at = to;
    }
    all
}

fn arc(from: Place, to: Place, [i, j]: [f64; 2], is_clockwise: bool) -> Vec<Place> {
    let (x, y, radius) = (from[0] + i, from[1] + j, i.hypot(j));
    assert!(
        ((to[0] - x).hypot(to[1] - y) - radius).abs() < 0.002,
        "the radii of an arc differ at {to:?}"
    );
    let (start, way) = ((-j).atan2(-i), if is_clockwise { -1.0 } else { 1.0 });
    let sweep = TAU - (way * (start - (to[1] - y).atan2(to[0] - x))).rem_euclid(TAU);
    let count = (sweep / (0.004 / radius).sqrt()).ceil();
    let place = |index: u32| {
        let (share, angle) =
            (f64::from(index) / count, start + way * sweep * f64::from(index) / count);
        [x + radius * angle.cos(), y + radius * angle.sin(), from[2] + (to[2] - from[2]) * share]
    };
    (0..count as u32).map(place).chain([to]).collect()
}

/// The program that a macro writes.
#[track_caller]
pub fn program(source: &str, options: &[&str]) -> String {
    let folder = Folder::new();
    let ran = folder.run(source, &[&["-o", "a.nc"], options].concat());
    assert_eq!(ran.code, Some(0), "{}\n{source}", ran.err);
    String::from_utf8(folder.read("a.nc")).unwrap()
}

/// The height of a block's top at the nodes of a square grid.
pub struct Stock {
    pub pitch: f64,
    half: i32,
    pub heights: Vec<f64>,
}

impl Stock {
    /// About the origin.
    pub fn new(reach: f64, pitch: f64, top: f64) -> Self {
        let half = (reach / pitch) as i32;
        Self { pitch, half, heights: vec![top; (2 * half as usize + 1).pow(2)] }
    }

    pub fn place(&self, node: usize) -> [f64; 2] {
        let side = 2 * self.half as usize + 1;
        [node % side, node / side].map(|index| f64::from(index as i32 - self.half) * self.pitch)
    }

    /// Those in the box round two places, with a margin.
    pub fn nodes(
        &self,
        from: &[f64],
        to: &[f64],
        margin: f64,
    ) -> impl Iterator<Item = usize> + use<> {
        let index = |value: f64| {
            ((value / self.pitch).round() as i32 + self.half).clamp(0, 2 * self.half) as usize
        };
        let [columns, rows] = [0, 1]
            .map(|it| index(from[it].min(to[it]) - margin)..=index(from[it].max(to[it]) + margin));
        let side = 2 * self.half as usize + 1;
        rows.flat_map(move |row| columns.clone().map(move |column| row * side + column))
    }

    /// Sweeps a flat cutter along a leg. Returns the deepest that it cuts.
    pub fn sweep(&mut self, leg: &Leg, radius: f64) -> f64 {
        let mut deepest = 0.0f64;
        for node in self.nodes(&leg.from, &leg.to, radius) {
            let (share, distance) = nearest(&leg.from, &leg.to, self.place(node));
            let height = if leg.from[..2] == leg.to[..2] {
                leg.from[2].min(leg.to[2])
            } else {
                leg.along(share)[2]
            };
            if distance <= radius && height < self.heights[node] {
                deepest = deepest.max(self.heights[node] - height);
                self.heights[node] = height;
            }
        }
        deepest
    }

    /// Presses a cutter with a rounded corner into it. Returns the deepest that it cuts.
    pub fn press(&mut self, tip: Place, radius: f64, corner: f64) -> f64 {
        let mut deepest = 0.0f64;
        for node in self.nodes(&tip, &tip, radius) {
            let [x, y] = self.place(node);
            let into_corner =
                (((x - tip[0]).powi(2) + (y - tip[1]).powi(2)).sqrt() - (radius - corner)).max(0.0);
            if into_corner <= corner {
                let height = tip[2] + corner - (corner * corner - into_corner * into_corner).sqrt();
                deepest = deepest.max(self.heights[node] - height);
                self.heights[node] = self.heights[node].min(height);
            }
        }
        deepest
    }
}
