//! The curves that show a patch: its edges, its paths and its silhouettes.

use anyhow::Result;

use super::contours::{contours, refined, root};
use super::domain::Domain;
use super::face::place;
use super::grid::Flatness;
use super::{DRAWN, Face, Patch, Sheet};
use crate::geometry::boxes::Boxes;
use crate::geometry::path::Path;
use crate::geometry::solve::bisect;
use crate::geometry::span::{Jet, Span};
use crate::geometry::{Bounds, Point, Point2, Vector, fitting, steps, tolerance};

pub(super) fn line_between(places: [Point2; 2]) -> Span {
    Span::Line(places.map(|place| Point::new(place.x, place.y, 0.0)))
}

impl Face<'_> {
    /// Of the curve that follows a span in U and V. Its second derivative is left at zero.
    pub(super) fn jet_along(&self, span: &Span, share: f64) -> Jet {
        let jet = span.jet(share);
        let tangent = self.tangent(jet.point.xy());
        let first = tangent.along[0] * jet.first.x + tangent.along[1] * jet.first.y;
        Jet { point: tangent.point, first, second: Vector::zeros() }
    }

    /// The shares of a span in U and V at which it crosses the breaks of the face, with 0 and 1.
    pub(super) fn breaks_along(&self, span: &Span) -> Vec<f64> {
        let chords = if matches!(span, Span::Line(_)) { 1 } else { 16 };
        let (ends, mut shares) = (Vec::from_iter(steps([0.0, 1.0], chords)), Vec::new());
        for axis in 0..2 {
            let breaks = self.breaks(axis);
            for range in ends.array_windows::<2>() {
                let [from, to] = range.map(|share| span.at(share)[axis]);
                let crossed = breaks[1..breaks.len() - 1]
                    .iter()
                    .filter(|it| (from - **it) * (to - **it) < 0.0);
                shares.extend(
                    crossed.map(|line| bisect(|share| span.at(share)[axis] - line, *range)),
                );
            }
        }
        shares.retain(|share| (1e-8..1.0 - 1e-8).contains(share));
        shares.extend([0.0, 1.0]);
        shares.sort_by(f64::total_cmp);
        shares.dedup_by(|share, kept| *share - *kept < 1e-8);
        shares
    }

    /// Shares of a span in U and V whose chords stray little in space, and cross about one of so many cells each.
    pub(super) fn shares_along(&self, span: &Span, cells: &[usize; 2], sag: f64) -> Vec<f64> {
        let is_coarse = |range: [f64; 2]| {
            let [from, middle, to] =
                [range[0], range[0].midpoint(range[1]), range[1]].map(|it| span.at(it).xy());
            let is_long = (0..2).any(|axis| {
                let [low, high] = self.range[axis];
                (to[axis] - from[axis]).abs() * cells[axis] as f64 > (high - low) * (1.0 + 1e-9)
            });
            let [start, point, end] = [from, middle, to].map(|place| self.point(place));
            let stray = (end - start)
                .try_normalize(0.0)
                .map_or(0.0, |along| along.cross(&(point - start)).norm());
            is_long || stray > sag || (middle - from).angle(&(to - middle)) > 0.25
        };
        let mut waiting: Vec<[f64; 2]> =
            self.breaks_along(span).array_windows().rev().copied().collect();
        let mut shares = vec![0.0];
        while let Some(range @ [from, to]) = waiting.pop() {
            match to - from > 1e-5 && is_coarse(range) {
                true => waiting.extend([[from.midpoint(to), to], [from, from.midpoint(to)]]),
                false => shares.push(to),
            }
        }
        shares
    }

    /// The curve that follows a span in U and V, to a share of its size. `None` if that is a pole.
    pub(super) fn curve_along(&self, span: &Span, share: f64) -> Result<Option<Path>> {
        let point = |at: f64| self.point(span.at(at).xy());
        let speed: f64 = self.tangent(span.at(0.5).xy()).along.iter().map(Vector::norm).sum();
        let mut bounds = Bounds::EMPTY;
        let is_pole = steps([0.0, 1.0], 7).all(|at| {
            bounds.include(point(at));
            bounds.diagonal() <= 1e-8 * speed
        });
        if is_pole {
            return Ok(None);
        }
        fitting::traced(&|at| Ok(point(at)), &self.breaks_along(span), share)
    }

    /// What is left of the curve on which one parameter is fixed.
    fn paths_at(&self, axis: usize, fixed: f64, share: f64) -> Result<Vec<Path>> {
        let ends = self.range[1 - axis].map(|other| place(axis, fixed, other));
        let stretches =
            self.domain.as_ref().map_or(vec![[0.0, 1.0]], |domain| domain.stretches(ends));
        let spans = stretches.iter().filter(|[from, to]| to - from > 1e-6);
        let spans = spans.map(|[from, to]| line_between(ends).portion(*from, *to));
        spans.filter_map(|span| self.curve_along(&span, share).transpose()).collect()
    }

    fn silhouettes(&self, eye: Vector) -> Vec<Path> {
        let facing = |place: Point2| self.normal(place).dot(&eye);
        let is_coarse = |places: [Point2; 3]| {
            let [from, middle, to] = places.map(|place| self.point(place));
            (middle - from).angle(&(to - middle)) > 0.06
        };
        let bounds = self.rough_bounds();
        let slack = 100.0 * tolerance(bounds.diagonal(), bounds.reach());
        let curve = |places: Vec<Point2>| {
            fitting::through(
                &places.iter().map(|place| self.point(*place)).collect::<Vec<_>>(),
                slack,
            )
        };
        let whole = contours(&facing, &self.grid(Flatness::by_turn(0.3)));
        let fine = whole.iter().map(|contour| refined(&facing, contour, &is_coarse));
        fine.flat_map(|contour| self.trimmed_contour(contour, &facing)).filter_map(curve).collect()
    }

    /// The stretches of a contour that trimming leaves.
    fn trimmed_contour(
        &self,
        contour: Vec<Point2>,
        field: &dyn Fn(Point2) -> f64,
    ) -> Vec<Vec<Point2>> {
        let Some(domain) = &self.domain else { return vec![contour] };
        let mut rows: Vec<Vec<Point2>> = Vec::new();
        for &[from, to] in contour.array_windows() {
            let across = crate::geometry::planar::left_of(to - from) / 4.0;
            let on_contour = |share: f64| match from.lerp(&to, share) {
                place
                    if share > 0.0
                        && share < 1.0
                        && field(place - across) * field(place + across) < 0.0 =>
                {
                    root(field, [place - across, place + across])
                }
                place => place,
            };
            for [start, end] in
                domain.stretches([from, to]).iter().map(|shares| shares.map(on_contour))
            {
                match rows.last_mut().filter(|row| row.last() == Some(&start)) {
                    Some(row) => row.push(end),
                    None => rows.push(vec![start, end]),
                }
            }
        }
        rows
    }
}

impl Patch {
    /// Its trimming loops; or else its edges at the least V, the greatest U, the greatest V and the least U.
    /// A pole is left out, and so is a seam unless `with_seams`.
    pub fn edges(&self, share: f64, with_seams: bool) -> Result<Vec<Path>> {
        let (face, mut edges) = (Face::whole(&self.sheet), Vec::new());
        for path in &self.loops {
            let curves =
                path.spans.iter().filter_map(|span| face.curve_along(span, share).transpose());
            edges.extend(Path::collected(
                curves.collect::<Result<Vec<_>>>()?.into_iter().flat_map(|it| it.spans),
            ));
        }
        for (axis, fixed) in
            [(1, 0.0), (0, 1.0), (1, 1.0), (0, 0.0)].into_iter().filter(|_| self.loops.is_empty())
        {
            if !face.is_seamless(axis) || with_seams && fixed == 0.0 {
                edges.extend(face.paths_at(axis, fixed, share)?);
            }
        }
        Ok(edges)
    }

    /// The curves on which one parameter is at a share.
    pub fn paths_at(&self, axis: usize, fixed: f64, share: f64) -> Result<Vec<Path>> {
        self.whole(Domain::FINE).paths_at(axis, fixed, share)
    }

    /// Its edges and its creases and, given how many there are of each with the edges, its paths of fixed U and of fixed V.
    pub fn picture(&self, counts: Option<[u16; 2]>) -> Result<Vec<Path>> {
        let (face, mut curves) = (self.whole(Domain::COARSE), self.edges(DRAWN, counts.is_some())?);
        for axis in 0..2 {
            let gaps = counts.map_or(1, |counts| usize::from(counts[axis].max(2)) - 1);
            let mut shares = face.creases(axis);
            let is_new = |share: &f64| shares.iter().all(|crease| (crease - share).abs() > 1e-6);
            let paths: Vec<f64> =
                steps(face.range[axis], gaps).take(gaps).skip(1).filter(is_new).collect();
            shares.extend(paths);
            for fixed in shares {
                curves.extend(face.paths_at(axis, fixed, DRAWN)?);
            }
        }
        Ok(curves)
    }

    /// Where it turns away from an eye that is far off in some direction.
    pub fn silhouettes(&self, eye: Vector) -> Vec<Path> {
        if let Sheet::Extruded { curve, offset } = &self.sheet {
            let is_flat = curve.path.spans.iter().all(|span| matches!(span, Span::Line(_)));
            if is_flat || offset.cross(&eye).norm() <= 1e-9 * offset.norm() * eye.norm() {
                return Vec::new();
            }
        }
        self.faces_within(Domain::COARSE)
            .iter()
            .flat_map(|face| face.silhouettes(eye.normalize()))
            .collect()
    }
}

/// As [`Patch::picture`] for them all, with an edge that two of them share only once.
pub fn picture(patches: &[Patch], counts: Option<[u16; 2]>) -> Result<Vec<Path>> {
    let curves = patches.iter().map(|patch| patch.picture(counts)).collect::<Result<Vec<_>>>()?;
    Ok(if patches.len() == 1 { curves.concat() } else { distinct(curves.concat()) })
}

/// Without those that are an earlier one again.
pub fn distinct(curves: Vec<Path>) -> Vec<Path> {
    let boxes = Boxes::in_space(curves.iter().map(Path::bounds).collect());
    let is_new = |index: usize| {
        let (own, bounds) = (&curves[index], boxes.all[index]);
        let slack = 10.0 * DRAWN * bounds.diagonal();
        let lies_on = |other: &Path| {
            let points = [0.0, 0.37, 0.71, 1.0].map(|share| own.at(share * own.last_station()));
            points.iter().all(|point| (other.at(other.nearest(*point)) - point).norm() <= slack)
        };
        let mut near = boxes.meeting(&Bounds::around([own.at(0.0)]).grown(slack)).into_iter();
        !near.any(|other| {
            other < index
                && boxes.all[other].grown(0.1 * bounds.diagonal()).contains(&bounds)
                && lies_on(&curves[other])
        })
    };
    (0..curves.len()).filter(|index| is_new(*index)).map(|index| curves[index].clone()).collect()
}
