//! Setting aside the marks that both parts make, to within a tolerance.

use std::cell::OnceCell;

use super::marks::{Form, Mark, samples};
use crate::geometry::boxes::Boxes;
use crate::geometry::path::Path;
use crate::geometry::surfaces::nearest::Target;
use crate::geometry::{Bounds, Point};

/// Of its size: how well a surface's paths and its nearest points are known.
const SURFACE_ACCURACY: f64 = 1e-6;

/// What is left of each side.
pub fn unmatched(sides: [Vec<Mark>; 2], tolerance: f64) -> [Vec<Mark>; 2] {
    let paired = pair_off(&sides, tolerance);
    let sides = without(sides, paired);
    let [old, new] = sides.each_ref().map(|marks| Field::of(marks, tolerance));
    let covered = [old.covered_by(&new), new.covered_by(&old)];
    drop((old, new));
    without(sides, covered)
}

fn without([old, new]: [Vec<Mark>; 2], [old_flags, new_flags]: [Vec<bool>; 2]) -> [Vec<Mark>; 2] {
    [(old, old_flags), (new, new_flags)].map(|(marks, flags)| {
        marks.into_iter().zip(flags).filter(|it| !it.1).map(|it| it.0).collect()
    })
}

/// One for one, so that a line drawn twice differs from a line drawn once.
fn pair_off([old, new]: &[Vec<Mark>; 2], tolerance: f64) -> [Vec<bool>; 2] {
    let middle =
        |mark: &Mark| Bounds::around([Bounds::around(mark.points.iter().copied()).centre()]);
    let (index, mut is_taken) =
        (Boxes::in_space(new.iter().map(middle).collect()), vec![false; new.len()]);
    let has_partner = |mark: &Mark| {
        let near = index.meeting(&middle(mark).grown(tolerance)).into_iter();
        let partner =
            near.filter(|it| !is_taken[*it] && are_alike(mark, &new[*it], tolerance)).min();
        partner.map(|it| is_taken[it] = true).is_some()
    };
    [old.iter().map(has_partner).collect(), is_taken]
}

fn are_alike(old: &Mark, new: &Mark, tolerance: f64) -> bool {
    let is_near = |(a, b): (&Point, &Point)| (a - b).norm() <= tolerance;
    (old.look, &old.form, old.points.len()) == (new.look, &new.form, new.points.len())
        && (old.points.iter().zip(&new.points).all(is_near)
            || old.path.is_some() && old.points.iter().zip(new.points.iter().rev()).all(is_near))
}

/// Curves and surfaces that may be cut up otherwise than their counterparts, or be chords of them.
struct Field<'a> {
    marks: &'a [Mark],
    index: Boxes,
    targets: Vec<OnceCell<Target<'a>>>,
    tolerance: f64,
}

impl<'a> Field<'a> {
    fn of(marks: &'a [Mark], tolerance: f64) -> Self {
        let targets = marks.iter().map(|_| OnceCell::new()).collect();
        Self {
            marks,
            index: Boxes::in_space(marks.iter().map(Mark::bounds).collect()),
            targets,
            tolerance,
        }
    }

    fn covered_by(&self, other: &Field<'_>) -> Vec<bool> {
        let is_covered = |(place, mark): (usize, &Mark)| match &mark.path {
            Some(path) => {
                samples(path)
                    .into_iter()
                    .all(|point| other.passes_through(mark, point, self.tolerance))
                    && !self.leaves_gap(place, path, other)
            }
            None if mark.form == Form::Surface => {
                let slack = self.tolerance.max(SURFACE_ACCURACY * self.index.all[place].diagonal());
                mark.points.iter().all(|point| other.passes_through(mark, *point, slack))
            }
            None => false,
        };
        self.marks.iter().enumerate().map(is_covered).collect()
    }

    /// The places of the marks near a point that are of the same form and look as `like`.
    fn near(&self, like: &Mark, point: Point, slack: f64) -> Vec<usize> {
        let mut near = self.index.meeting(&Bounds::around([point]).grown(slack));
        near.retain(|it| self.marks[*it].look == like.look && self.marks[*it].form == like.form);
        near
    }

    fn passes_through(&self, like: &Mark, point: Point, slack: f64) -> bool {
        self.near(like, point, slack).into_iter().any(|place| match &self.marks[place] {
            Mark { path: Some(path), .. } => path.spans.iter().any(|span| {
                let piece = Path::from(span.clone());
                span.bounds().grown(slack).contains(&Bounds::around([point]))
                    && (piece.at(piece.nearest(point)) - point).norm() <= slack
            }),
            Mark { patch: Some(patch), .. } => {
                let target = self.targets[place]
                    .get_or_init(|| Target::of_patches(std::slice::from_ref(patch)));
                target.nearest_to(point).is_ok_and(|spot| (spot.point - point).norm() <= slack)
            }
            _ => false,
        })
    }

    /// Samples could step over a gap, but its edge is an end that nothing meets, on this side or the other.
    fn leaves_gap(&self, place: usize, path: &Path, other: &Field<'_>) -> bool {
        let (mark, [start, end]) = (&self.marks[place], path.ends());
        let is_met = |end: Point| {
            let ends_here =
                |path: &Path| path.ends().iter().any(|it| (it - end).norm() <= self.tolerance);
            let meets = |field: &Field<'_>, apart_from: Option<usize>| {
                let mut near = field.near(mark, end, self.tolerance).into_iter();
                near.any(|it| {
                    Some(it) != apart_from && field.marks[it].path.as_ref().is_some_and(ends_here)
                })
            };
            meets(self, Some(place)) || meets(other, None)
        };
        (start - end).norm() > self.tolerance && !(is_met(start) && is_met(end))
    }
}
