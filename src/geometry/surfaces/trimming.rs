//! Trimming a patch by closed curves that lie on it.

use anyhow::{Context, Result, bail, ensure};

use super::face::place;
use super::nearest::Target;
use super::{Face, Patch, Sheet, Track};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{
    Point, Point2, Vector2, fitting, is_full_turn, least_by, section, solve, steps,
};
use crate::text::{number, numbers};

const SAMPLES: usize = 256;

/// A closed curve in U and V, which is carried on past a seam and does not jump back.
struct Footprint<'a> {
    track: Track,
    surface: &'a Target<'a>,
    samples: Vec<Point2>,
}

impl<'a> Footprint<'a> {
    fn of(path: &Path, surface: &'a Target<'a>, wraps: [bool; 2]) -> Result<Self> {
        let mut footprint = Self { track: path.clone().into(), surface, samples: Vec::new() };
        for share in steps([0.0, 1.0], SAMPLES) {
            let own = footprint.place(share)?;
            let last = footprint.samples.last().copied().unwrap_or(own);
            let turns = (last - own).map(f64::round);
            let is_seam = (0..2).all(|axis| wraps[axis] || turns[axis] == 0.0)
                && (own + turns - last).amax() < 0.3;
            ensure!(
                is_seam,
                "the curve passes a pole or a sharp seam near {}",
                numbers(footprint.track.jet(share).point.iter())
            );
            footprint.samples.push(own + turns);
        }
        Ok(footprint)
    }

    fn place(&self, share: f64) -> Result<Point2> {
        let point = self.track.jet(share).point;
        let spot = self.surface.nearest_to(point)?;
        let gap = (spot.point - point).norm();
        let is_on = gap <= 1e-5 * self.track.path.bounds().diagonal();
        ensure!(
            is_on,
            "at {} the curve is {} off the surface; project it first",
            numbers(point.iter()),
            number(gap)
        );
        Ok(spot.place)
    }

    /// How often it goes round the surface, each way.
    fn turns(&self) -> Vector2 {
        (self.samples[SAMPLES] - self.samples[0]).map(f64::round)
    }

    /// The share may go once past 1.
    fn at(&self, share: f64) -> Result<Point2> {
        let laps = f64::from(share > 1.0);
        let (own, near) = (
            self.place(share - laps)?,
            self.samples[((share - laps) * SAMPLES as f64).round() as usize],
        );
        Ok(own + (near - own).map(f64::round) + self.turns() * laps)
    }

    /// Where it passes from one square of U and V to the next.
    fn seam_crossings(&self) -> Vec<usize> {
        let square = |sample: usize| self.samples[sample].map(|it| (it + 1e-7).floor());
        (0..SAMPLES).filter(|sample| square(*sample) != square(sample + 1)).collect()
    }

    /// Once round from a share, within the one square.
    fn path_from(&self, start: f64) -> Result<Path> {
        let shift = self.at(start + 0.5)?.map(|it| it.floor()).coords;
        let joints = self.track.joints.iter().flat_map(|joint| [*joint, joint + 1.0]);
        let mut breaks: Vec<f64> = joints
            .filter(|it| (start + 1e-7..start + 1.0 - 1e-7).contains(it))
            .chain([start, start + 1.0])
            .collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        let point = |share: f64| Ok(Point::from((self.at(share)? - shift).coords.push(0.0)));
        fitting::traced(&point, &breaks, 1e-7)?.context("the curve has no length")
    }

    /// For one that goes round along an axis: from the seam at 0 to the seam at 1.
    fn ring(&self, axis: usize) -> Result<Path> {
        let [crossing] = self.seam_crossings()[..] else {
            bail!("the curve winds back over the seam of the surface")
        };
        let seam = self.samples[crossing][axis].round();
        let past = |share: f64| self.at(share).map_or(0.0, |place| place[axis] - seam);
        let range = [crossing, crossing + 1].map(|sample| sample as f64 / SAMPLES as f64);
        let start = range
            .into_iter()
            .find(|end| past(*end).abs() < 1e-7)
            .unwrap_or_else(|| solve::bisect(past, range));
        let path = self.path_from(start % 1.0)?;
        Ok(if self.turns()[axis] < 0.0 { path.reversed() } else { path })
    }
}

/// The loop between two curves that run from seam to seam.
fn band(first: Path, second: &Path) -> Path {
    let ([start, end], [other_start, other_end]) = (first.ends(), second.ends());
    let seams = [[end, other_end], [other_start, start]].map(|ends| vec![Span::Line(ends)]);
    Path::of([&first.spans[..], &seams[0], &second.reversed().spans, &seams[1]].concat())
}

impl Patch {
    /// One curve that goes round the surface has inside it the side where the other parameter is less. Two have what is between them.
    pub fn trimmed_by(&self, curves: &[Path], keeps_outside: bool) -> Result<Self> {
        let patches = [self.with_seam_clear_of(curves)?];
        let (patch, target) = (&patches[0], Target::of_patches(&patches));
        let wraps = [0, 1].map(|axis| Face::whole(&patch.sheet).is_seamless(axis));
        let footprints: Vec<Footprint<'_>> = curves
            .iter()
            .map(|curve| Footprint::of(curve, &target, wraps))
            .collect::<Result<_>>()?;
        let (rings, islands): (Vec<_>, Vec<_>) =
            footprints.iter().partition(|it| it.turns() != Vector2::zeros());
        let boundaries = match rings.is_empty() {
            true => {
                ensure!(
                    islands.iter().all(|it| it.seam_crossings().is_empty()),
                    "a curve crosses the seam of the surface; turn the surface so that none does"
                );
                islands.iter().map(|it| it.path_from(0.0)).collect::<Result<Vec<_>>>()?
            }
            false => {
                ensure!(
                    islands.is_empty(),
                    "trim by the curves that go round the surface first, and then by the others"
                );
                vec![between_rings(&rings, keeps_outside)?]
            }
        };
        patch.within(boundaries, keeps_outside && rings.is_empty())
    }

    /// What is between two curves that go round it, less what is inside any others.
    pub fn banded_by(&self, curves: &[Path]) -> Result<Self> {
        let patches = [self.with_seam_clear_of(curves)?];
        let (patch, target) = (&patches[0], Target::of_patches(&patches));
        let wraps = [0, 1].map(|axis| Face::whole(&patch.sheet).is_seamless(axis));
        let footprints = curves.iter().map(|curve| Footprint::of(curve, &target, wraps));
        let footprints: Vec<Footprint<'_>> = footprints.collect::<Result<_>>()?;
        let (rings, holes): (Vec<_>, Vec<_>) =
            footprints.iter().partition(|it| it.turns() != Vector2::zeros());
        // On a torus there are two such bands.
        ensure!(rings.len() == 2 && wraps != [true; 2], "its curves do not bound one band");
        ensure!(holes.iter().all(|it| it.seam_crossings().is_empty()), "a hole crosses its seam");
        let holes = holes.iter().map(|hole| hole.path_from(0.0));
        let boundaries = holes.chain([between_rings(&rings, false)]);
        Ok(Self::trimmed(patch.sheet.clone(), &boundaries.collect::<Result<Vec<_>>>()?))
    }

    /// With the holes that it has already.
    fn within(&self, mut boundaries: Vec<Path>, keeps_outside: bool) -> Result<Self> {
        ensure!(section::tangle(&boundaries).is_none(), "the curves cross one another");
        let is_kept = |own: &&Path| {
            let is_within = boundaries.iter().any(|it| section::encloses(it, own.at(0.0).xy()));
            if section::signed_area(own) < 0.0 { is_within != keeps_outside } else { keeps_outside }
        };
        let kept: Vec<Path> = self.loops.iter().filter(is_kept).cloned().collect();
        boundaries.extend(
            kept.into_iter().chain((keeps_outside && self.loops.is_empty()).then(Self::rim)),
        );
        Ok(Self { is_reversed: self.is_reversed, ..Self::trimmed(self.sheet.clone(), &boundaries) })
    }

    /// A whole surface of revolution can start at any angle.
    fn with_seam_clear_of(&self, curves: &[Path]) -> Result<Self> {
        let Sheet::Revolved(own) = &self.sheet else { return Ok(self.clone()) };
        if !is_full_turn(own.sweep) || !self.loops.is_empty() {
            return Ok(self.clone());
        }
        let (target, mut angles) = (Target::of_patches(std::slice::from_ref(self)), Vec::new());
        for curve in curves {
            angles.push(
                Footprint::of(curve, &target, [true; 2])?
                    .samples
                    .iter()
                    .map(|place| place.y)
                    .collect::<Vec<_>>(),
            );
        }
        let crossings = |seam: &f64| {
            let steps = angles.iter().flat_map(|all| all.array_windows());
            let passes = |[from, to]: &&[f64; 2]| {
                (from.min(*to) - seam - 1e-3).floor() != (from.max(*to) - seam + 1e-3).floor()
            };
            steps
                .collect::<Vec<_>>()
                .chunk_by(|a, b| passes(a) == passes(b))
                .filter(|run| passes(&run[0]))
                .count() as f64
        };
        let seam = least_by((0..24).map(|step| f64::from(step) / 24.0), crossings).unwrap_or(0.0);
        let mut turned = own.clone();
        turned.start += own.sweep * seam;
        Ok(Self { sheet: Sheet::Revolved(turned), ..self.clone() })
    }
}

fn between_rings(rings: &[&Footprint<'_>], keeps_outside: bool) -> Result<Path> {
    let axis = rings[0].turns().iamax();
    ensure!(
        rings.iter().all(|it| it.turns().abs() == Vector2::ith(axis, 1.0)),
        "the curves must go round the surface once, and the same way"
    );
    let edge = [0.0, 1.0]
        .map(|share| Point::from(place(axis, share, keeps_outside.into()).coords.push(0.0)));
    match rings {
        [ring] => Ok(band(ring.ring(axis)?, &Span::Line(edge).into())),
        [first, second] if !keeps_outside => Ok(band(first.ring(axis)?, &second.ring(axis)?)),
        _ => bail!("of the curves that go round a surface, give one, or two with INSIDE"),
    }
}
