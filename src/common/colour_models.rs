//! The manual's three ways of stating a colour.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// Each number is a percentage, but for the hue. That is in degrees, as Tektronix counted them: 0 is
/// blue, 120 red and 240 green.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ColourModel {
    #[default]
    Hls,
    Rgb,
    Cmy,
}

/// The hue of red, green and blue.
const PRIMARY_HUES: [f64; 3] = [120.0, 240.0, 0.0];

impl ColourModel {
    pub const ALL: [Self; 3] = [Self::Hls, Self::Rgb, Self::Cmy];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 3] = ["HLS", "RGB", "CMY"];

    pub fn to_rgb(self, values: [f64; 3]) -> Result<[u8; 3]> {
        let limits = [if self == Self::Hls { 360.0 } else { 100.0 }, 100.0, 100.0];
        let fits = values.iter().zip(limits).all(|(value, limit)| (0.0..=limit).contains(value));
        ensure!(fits, "a hue is from 0 to 360, and the other numbers are from 0 to 100");
        let shares = match self {
            Self::Rgb => values.map(|value| value / 100.0),
            Self::Cmy => values.map(|value| 1.0 - value / 100.0),
            Self::Hls => {
                let (hue, lightness) = (values[0], values[1] / 100.0);
                let spread = values[2] / 100.0 * lightness.min(1.0 - lightness);
                PRIMARY_HUES.map(|primary| {
                    let away = ((hue - primary + 180.0).rem_euclid(360.0) - 180.0).abs();
                    lightness + spread * ((90.0 - away) / 30.0).clamp(-1.0, 1.0)
                })
            }
        };
        Ok(shares.map(|share| (share * 255.0).round() as u8))
    }

    pub fn of_rgb(self, rgb: [u8; 3]) -> [f64; 3] {
        let shares = rgb.map(|channel| f64::from(channel) / 2.55);
        match self {
            Self::Rgb => shares,
            Self::Cmy => shares.map(|share| 100.0 - share),
            Self::Hls => {
                let strongest = (0..3).max_by_key(|channel| rgb[*channel]).unwrap_or(0);
                let (most, least) = (shares[strongest], shares.into_iter().fold(100.0, f64::min));
                let (lightness, spread) = (most.midpoint(least), most - least);
                if spread == 0.0 {
                    return [0.0, lightness, 0.0];
                }
                let lean = (shares[(strongest + 1) % 3] - shares[(strongest + 2) % 3]) / spread;
                let hue = (PRIMARY_HUES[strongest] + 60.0 * lean).rem_euclid(360.0);
                [hue, lightness, 50.0 * spread / lightness.min(100.0 - lightness)]
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_model_states_the_same_colours_and_reads_them_back() {
        let cases = [
            ([255, 0, 0], [120.0, 50.0, 100.0], [0.0, 100.0, 100.0]),
            ([255, 255, 0], [180.0, 50.0, 100.0], [0.0, 0.0, 100.0]),
            ([51, 102, 153], [330.0, 40.0, 50.0], [80.0, 60.0, 40.0]),
            ([51, 51, 51], [0.0, 20.0, 0.0], [80.0; 3]),
        ];
        for (rgb, hls, cmy) in cases {
            for (model, values) in [(ColourModel::Hls, hls), (ColourModel::Cmy, cmy)] {
                assert_eq!(model.to_rgb(values).unwrap(), rgb);
                assert_eq!(model.of_rgb(rgb).map(f64::round), values);
            }
        }
    }
}
