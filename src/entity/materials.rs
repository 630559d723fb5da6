//! The patterns of the manual's eight materials, after the section lining of ANSI Y14.2.

use std::f64::consts::FRAC_PI_2;

use super::Pattern;
use crate::geometry::planar::left_of;
use crate::geometry::region::Ruling;
use crate::geometry::{Point2, Vector2, sin_cos};

/// In the order of the forms of type 39.
pub const MATERIALS: [&str; 8] =
    ["IRON", "STEEL", "BRONZE", "RUBBER", "REFRACTORY", "MARBLE", "ZINC", "MAGNESIUM"];

/// A set of parallel lines. Its lengths are in spacings.
struct Family {
    is_crossing: bool,
    offset: f64,
    pitch: f64,
    /// How far each line's dashes are along from those of the one before.
    stagger: f64,
    dashes: &'static [f64],
}

const fn solid(offset: f64, pitch: f64) -> Family {
    Family { is_crossing: false, offset, pitch, stagger: 0.0, dashes: &[] }
}

const FAMILIES: [&[Family]; 8] = [
    &[solid(0.0, 1.0)],
    &[solid(0.0, 2.0), solid(0.5, 2.0)],
    &[solid(0.0, 2.0), Family { dashes: &[1.0, -0.5], ..solid(1.0, 2.0) }],
    &[solid(0.0, 3.0), solid(0.5, 3.0), solid(1.0, 3.0), solid(1.5, 3.0)],
    &[solid(0.0, 2.0), Family { dashes: &[2.5, -0.5, 0.1, -0.5], ..solid(1.0, 2.0) }],
    &[Family { dashes: &[2.5, -0.5, 0.5, -0.5], stagger: 1.75, ..solid(0.0, 1.0) }],
    &[solid(0.0, 1.0), Family { is_crossing: true, ..solid(0.0, 1.0) }],
    &[
        solid(0.0, 1.0),
        Family { is_crossing: true, dashes: &[2.5, -1.5], stagger: 2.0, ..solid(0.0, 1.0) },
    ],
];

impl Pattern {
    /// The lines pass through the plane's origin, so that those of separate regions line up.
    pub fn of_material(material: usize, degrees: f64, spacing: f64) -> Self {
        let ruling = |family: &Family| {
            let (sine, cosine) =
                sin_cos(degrees.to_radians() + f64::from(family.is_crossing) * FRAC_PI_2);
            let direction = Vector2::new(cosine, sine);
            Ruling {
                origin: Point2::from(left_of(direction) * family.offset * spacing),
                direction,
                step: (left_of(direction) * family.pitch + direction * family.stagger) * spacing,
                dashes: family.dashes.iter().map(|length| length * spacing).collect(),
            }
        };
        let rulings = FAMILIES[material].iter().map(ruling).collect();
        Self { name: MATERIALS[material].to_owned(), angle: degrees, scale: spacing, rulings }
    }
}
