//! From the edges of a face in space to its loops in U and V.

use anyhow::{Context, Result, ensure};

use super::nearest::Target;
use super::{Patch, Sheet};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Bounds, Point, Point2, Vector2, fitting, loops};
use crate::text::numbers;

const STEPS_IN_A_SPAN: usize = 24;
/// How far an edge may be from its surface, as a share of the size of the face.
const SLACK: f64 = 1e-2;

/// Each loop is its edges in order. A whole turn may come back started afresh, so that its seam misses the face.
pub fn outlines(sheet: Sheet, edge_loops: &[Vec<Path>]) -> Result<(Sheet, Vec<Path>)> {
    let size = edge_loops.iter().flatten().map(Path::bounds).collect::<Bounds>().diagonal();
    let patches = [Patch::from(sheet)];
    let inverter = Inverter::of(&patches, size);
    let mut outlines: Vec<Path> =
        edge_loops.iter().map(|edges| inverter.outline(edges)).collect::<Result<_>>()?;
    let wraps = inverter.wraps;
    let [Patch { mut sheet, .. }] = patches;
    // A loop that only runs up a seam and back bounds the whole surface.
    outlines
        .iter_mut()
        .filter(|it| it.bounds().size().xy().min() < 1e-6)
        .for_each(|it| *it = Patch::rim());
    for axis in (0..2).filter(|axis| wraps[*axis]) {
        let extent = |path: &Path| [path.bounds().min[axis], path.bounds().max[axis]];
        let [low, high] = outlines
            .iter()
            .map(extent)
            .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))
            .unwrap_or([0.0; 2]);
        let whole_turns = (low + 1e-6).floor();
        let is_across = high - whole_turns > 1.0 + 1e-6;
        let start = if is_across && restart(&mut sheet, axis, low) { low } else { whole_turns };
        for outline in &mut outlines {
            let shift = start + (extent(outline)[0] - start + 1e-6).floor();
            *outline =
                outline.placed(&Affine::IDENTITY.moved(Vector2::ith(axis, -shift).push(0.0)));
        }
    }
    Ok((sheet, outlines))
}

/// Moves the seam of a surface of revolution to a share of its turn, if it can.
fn restart(sheet: &mut Sheet, axis: usize, share: f64) -> bool {
    let Sheet::Revolved(own) = sheet else { return false };
    match (axis, &mut own.profile.path.spans[..]) {
        (1, _) => own.start += own.sweep * share,
        (_, [Span::Arc(arc)]) => arc.start += arc.sweep * share,
        _ => return false,
    }
    true
}

struct Inverter<'a> {
    sheet: &'a Sheet,
    target: Target<'a>,
    /// Whether it closes on itself, along U and along V. Places then run on past 0 and 1.
    wraps: [bool; 2],
    size: f64,
}

impl<'a> Inverter<'a> {
    fn of(patches: &'a [Patch; 1], size: f64) -> Self {
        let sheet = &patches[0].sheet;
        let wraps = [0, 1].map(|axis| {
            let point = |share: f64, other: f64| {
                sheet.tangent(super::face::place(axis, share, other)).point
            };
            [0.2, 0.5, 0.7]
                .iter()
                .all(|other| (point(0.0, *other) - point(1.0, *other)).norm() <= 1e-7 * size)
        });
        Self { sheet, target: Target::of_patches(patches), wraps, size }
    }

    fn on_sheet(&self, place: Point2) -> Point2 {
        [0, 1]
            .map(|axis| {
                if self.wraps[axis] {
                    place[axis].rem_euclid(1.0)
                } else {
                    place[axis].clamp(0.0, 1.0)
                }
            })
            .into()
    }

    /// Of the places that are the same point, the nearest to another.
    fn beside(&self, place: Point2, other: Point2) -> Point2 {
        [0, 1]
            .map(|axis| {
                place[axis]
                    + if self.wraps[axis] { (other[axis] - place[axis]).round() } else { 0.0 }
            })
            .into()
    }

    fn place(&self, point: Point, previous: Option<Point2>) -> Result<Point2> {
        let gap = |place: Point2| (self.sheet.tangent(place).point - point).norm();
        let step = |place: Point2, _| {
            let tangent = self.sheet.tangent(place);
            self.on_sheet(
                place + tangent.step(point - tangent.point).map(|step| step.clamp(-0.2, 0.2)),
            )
        };
        let followed = previous.map(|start| (0..8).fold(self.on_sheet(start), step));
        let place = match followed.filter(|place| gap(*place) <= 1e-4 * self.size) {
            Some(place) => place,
            None => self.target.nearest_to(point)?.place,
        };
        ensure!(
            gap(place) <= SLACK * self.size,
            "its edge at {} is not on its surface",
            numbers(point.iter())
        );
        Ok(previous.map_or(place, |previous| self.beside(place, previous)))
    }

    /// The parameter that means nothing at a place, if that is a pole.
    fn idle_axis(&self, place: Point2) -> Option<usize> {
        let along = self.sheet.tangent(self.on_sheet(place)).along;
        (0..2).find(|axis| along[*axis].norm() <= 1e-5 * along[1 - axis].norm())
    }

    fn edge(&self, edge: &Path, mut previous: Option<Point2>) -> Result<Vec<Point2>> {
        let count = STEPS_IN_A_SPAN.max(STEPS_IN_A_SPAN * edge.spans.len() / 3);
        let mut places = Vec::with_capacity(count + 1);
        for step in 0..=count {
            let place =
                self.place(edge.at(edge.last_station() * step as f64 / count as f64), previous)?;
            previous = if self.idle_axis(place).is_some() { previous } else { Some(place) };
            places.push(place);
        }
        for (end, neighbour) in [(0, 1), (count, count - 1)] {
            if let Some(axis) = self.idle_axis(places[end]) {
                places[end][axis] = places[neighbour][axis];
            }
        }
        Ok(places)
    }

    fn outline(&self, edges: &[Path]) -> Result<Path> {
        let mut runs: Vec<Vec<Point2>> = Vec::new();
        let is_smooth = |span: &Span, next: &Span| span.jet(1.0).turn_to(&next.jet(0.0)) < 1e-3;
        for spans in edges.iter().flat_map(|edge| edge.spans.chunk_by(is_smooth)) {
            runs.push(self.edge(
                &Path::of(spans.to_vec()),
                runs.last().and_then(|run| run.last()).copied(),
            )?);
        }
        let (first, last) = runs.first().zip(runs.last()).context("a boundary has no edges")?;
        let end = last[last.len() - 1];
        let turns = end - self.beside(end, first[0]);
        if turns != Vector2::zeros() {
            // A loop that has gone round comes back along a pole.
            let after_pole = runs.iter().rposition(|run| self.idle_axis(run[0]).is_some());
            let after_pole = after_pole
                .context("its boundary goes round its surface with no edge along a seam")?;
            runs[after_pole..]
                .iter_mut()
                .flatten()
                .filter(|_| after_pole > 0)
                .for_each(|place| *place -= turns);
        }
        let curve = |run: &Vec<Point2>| {
            fitting::through(
                &run.iter().map(|at| Point::new(at.x, at.y, 0.0)).collect::<Vec<_>>(),
                1e-7,
            )
        };
        let spans: Vec<Span> = runs.iter().filter_map(curve).flat_map(|path| path.spans).collect();
        ensure!(!spans.is_empty(), "a boundary has no length");
        Ok(loops::bridged(vec![Path::of(spans)]))
    }
}
