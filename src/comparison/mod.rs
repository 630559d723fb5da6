//! What differs between two parts, whatever the order of their entities or the formats that they came in.

mod fingerprints;
mod looks;
mod marks;
mod matching;
mod pairing;
mod picture;

use anyhow::Result;

pub use self::looks::ASPECTS;
use self::looks::{Looks, Register};
use crate::common::{Common, Pointer};
use crate::geometry::{Affine, Point, Vector};

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Moved(Vector),
    Reshaped,
    /// Its text, or one of [`ASPECTS`].
    Restated {
        aspect: &'static str,
        from: String,
        to: String,
    },
}

/// An entity that is in only one of the parts, or else has changes.
#[derive(Clone, Debug)]
pub struct Difference {
    pub old: Option<Pointer>,
    pub new: Option<Pointer>,
    pub changes: Vec<Change>,
}

pub struct Comparison {
    pub differences: Vec<Difference>,
    /// How many entities of the old part are in the new as they were.
    pub same: usize,
    /// Takes the new part's lengths to the old one's units.
    pub scale: f64,
}

/// `ignored` is some of [`ASPECTS`].
pub fn compare(
    old: &Common,
    new: &Common,
    tolerance: f64,
    ignored: &[String],
) -> Result<Comparison> {
    let units = old.modals.units.zip(new.modals.units);
    let scale = units.map_or(1.0, |(old, new)| new.millimetres() / old.millimetres());
    let scaling = (scale != 1.0).then(|| Affine::scaling(Point::origin(), scale));
    let (mut register, mut looks) =
        (Register::ignoring(ignored), [Looks::of(old)?, Looks::of(new)?]);
    let prints = [
        fingerprints::of(old, &mut looks[0], &mut register)?,
        fingerprints::of(new, &mut looks[1], &mut register)?,
    ];
    let count = prints[0].len();
    let suspects = match scaling {
        None => fingerprints::without_twins(prints),
        Some(_) => prints.map(|side| side.into_iter().map(|it| it.1).collect()),
    };
    let mut marks_of = |[old_ones, new_ones]: [Vec<Pointer>; 2]| {
        anyhow::Ok([
            marks::of(old, &old_ones, None, &mut looks[0], &mut register)?,
            marks::of(new, &new_ones, scaling, &mut looks[1], &mut register)?,
        ])
    };
    let differing = matching::unmatched(marks_of(suspects)?, tolerance).map(|marks| {
        marks.chunk_by(|a, b| a.owner == b.owner).map(|it| it[0].owner).collect::<Vec<_>>()
    });
    let same = count - differing[0].len();
    let [old_marks, new_marks] = marks_of(differing)?;
    let differences =
        pairing::differences([(old, &old_marks), (new, &new_marks)], &register, tolerance);
    Ok(Comparison { differences, same, scale })
}
