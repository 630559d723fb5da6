//! Three-axis milling: rows to and fro, on which the cutter is dropped on to facets.
//!
//! Of the tolerance, the facets take 0.4, the chords between drops 0.3, and merging those chords 0.2.

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::{Job, Outlines};
use crate::common::Setting;
use crate::entity::nc::{Machine, Rate, Size, ToolForm};
use crate::geometry::cutter::{Cutter, Relief};
use crate::geometry::path::Path;
use crate::geometry::planar::{Curve, left_of};
use crate::geometry::strands::{Strand, Wall, raised};
use crate::geometry::surfaces::Skin;
use crate::geometry::surfaces::facets::Facets;
use crate::geometry::{Point, Point2, Vector2, sin_cos, steps};

/// A scallop height holds on slopes up to this, in degrees. Rows for steeper ones would be too many.
const STEEPEST: f64 = 60.0;
const MOST_DROPS: f64 = 5e7;

#[derive(Clone, Copy)]
pub enum Spacing {
    Step(f64),
    Scallop(f64),
}

impl Job {
    /// Starts to mill some surfaces, and returns their facets.
    pub(super) fn begin_surface(&mut self, skin: &Skin, machine: Machine) -> Result<Relief> {
        self.needs("a surface", &[ToolForm::Mill])?;
        let relief = Relief::of(Facets::of(skin, 0.4 * self.tolerance())?.corners().collect());
        ensure!(!relief.triangles.is_empty(), "the surface has no area");
        self.begin(machine, relief.bounds.max.z + self.get(Setting::BaseStock))?;
        Ok(relief)
    }

    pub(super) fn cutter(&self) -> Cutter {
        Cutter { radius: self.tool.radius(), corner: self.tool.size(Size::Corner) }
    }
}

impl Cutter {
    /// The step across a plane, at some slope along that step, that leaves a scallop of some height.
    pub(super) fn step_for(&self, scallop: f64, slope: f64) -> f64 {
        let chord =
            |radius: f64| 2.0 * (scallop.min(radius) * (2.0 * radius - scallop.min(radius))).sqrt();
        let by_corner = chord(self.corner) * slope.cos();
        match self.radius - self.corner {
            flat if slope < 1e-6 => 2.0 * flat + by_corner,
            0.0 => by_corner,
            // Its flat end leaves a stair on a slope.
            _ => by_corner.max((scallop / slope.sin()).min(chord(self.radius) * slope.cos())),
        }
    }
}

/// What the cutter rests on during one pass.
struct Layer<'a> {
    relief: &'a Relief,
    cutter: Cutter,
    /// What is left on the surface.
    stock: f64,
    floor: f64,
    tolerance: f64,
}

impl Layer<'_> {
    fn over(&self, place: Point2) -> Point {
        raised(
            place,
            self.relief.rest(&self.cutter.grown(self.stock), place, self.floor - self.stock)
                + self.stock,
        )
    }

    /// Whatever passes between two drops this near can hardly touch the cutter's side.
    fn spacing(&self) -> f64 {
        (2.0 * self.cutter.radius * self.tolerance).sqrt()
    }

    fn trace(&self, [from, to]: [Point2; 2]) -> Vec<Point> {
        let count = ((to - from).norm() / (3.0 * self.spacing())).ceil().max(1.0) as usize;
        let drops =
            Vec::from_iter(steps([0.0, 1.0], count).map(|share| self.over(from.lerp(&to, share))));
        let mut points = vec![drops[0]];
        drops.array_windows().for_each(|ends| self.refine(*ends, &mut points));
        merged(&points, 0.2 * self.tolerance)
    }

    fn refine(&self, [from, to]: [Point; 2], points: &mut Vec<Point>) {
        let (run, rise) = ((to - from).xy().norm(), to.z - from.z);
        if run <= 0.2 * self.tolerance {
            // At a cliff, the cutter keeps to the higher level.
            let corner = if rise > 0.0 { raised(from.xy(), to.z) } else { raised(to.xy(), from.z) };
            return points.extend((rise.abs() > run).then_some(corner).into_iter().chain([to]));
        }
        let on_chord = [1.0, 2.0].map(|third| from.lerp(&to, third / 3.0));
        let [first, second] = on_chord.map(|point| self.over(point.xy()));
        let stray = (first.z - on_chord[0].z).abs().max((second.z - on_chord[1].z).abs());
        // Along Z would be too strict on a steep slope, where it is the distance across that counts.
        if stray * (run / run.hypot(rise)).max(0.1) <= 0.3 * self.tolerance {
            return points.extend([first, second, to]);
        }
        [[from, first], [first, second], [second, to]]
            .into_iter()
            .for_each(|ends| self.refine(ends, points));
    }
}

/// Without the points that a chord passes within a tolerance of.
fn merged(points: &[Point], tolerance: f64) -> Vec<Point> {
    let (mut kept, mut waiting) = (vec![points[0]], vec![[0, points.len() - 1]]);
    while let Some([first, last]) = waiting.pop() {
        let chord = points[last] - points[first];
        let stray = |index: &usize| {
            let offset = points[*index] - points[first];
            (offset
                - chord
                    * (offset.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE))
                        .clamp(0.0, 1.0))
            .norm()
        };
        match crate::geometry::least_by(first + 1..last, |index| -stray(index))
            .filter(|it| stray(it) > tolerance)
        {
            Some(furthest) => waiting.extend([[furthest, last], [first, furthest]]),
            None => kept.push(points[last]),
        }
    }
    kept
}

/// Where the cutter's axis may be.
struct Field {
    strands: Vec<Strand>,
    wall: Wall,
    along: Vector2,
}

impl Field {
    /// The least and the greatest distance in a direction.
    fn extent(&self, direction: Vector2) -> [f64; 2] {
        let corners =
            self.strands.iter().flat_map(|strand| strand.path().flattened(1e-6 * strand.length()));
        let distances = corners.map(|corner| direction.dot(&corner.coords.xy()));
        distances
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| [low.min(it), high.max(it)])
    }

    /// Runs of straight moves, each of which can be cut without lifting.
    fn runs(&self, step: f64, layer: &Layer<'_>) -> Result<Vec<Vec<Point2>>> {
        let (across, margin) = (left_of(self.along), 0.0317 * layer.tolerance);
        let ([low, high], [start, end]) = (self.extent(across), self.extent(self.along));
        let count = ((high - low) / step).ceil().max(1.0);
        let drops = count * (end - start) / layer.spacing();
        ensure!(
            drops <= MOST_DROPS,
            "it would take over {MOST_DROPS:e} points; take larger steps or a coarser tolerance"
        );
        let (mut runs, mut growing) = (Vec::<Vec<Point2>>::new(), Vec::<usize>::new());
        for height in steps([low + margin, high - margin], count as usize) {
            let place = |distance: f64| Point2::from(across * height + self.along * distance);
            let row = Curve::line(place(start - step), place(end + step));
            let mut grown = Vec::new();
            for shares in self.wall.crossings(&row).as_chunks::<2>().0 {
                let [first, last] = shares.map(|share| row.along(share));
                let inwards = self.along * margin.min((last - first).norm() / 2.0);
                grown.push(self.join(
                    [first + inwards, last - inwards],
                    &mut runs,
                    &mut growing,
                    step,
                ));
            }
            growing = grown;
        }
        Ok(runs)
    }

    /// Adds a row to a run of the row before, if it can be reached from there. Returns which run it is in.
    fn join(
        &self,
        [first, last]: [Point2; 2],
        runs: &mut Vec<Vec<Point2>>,
        growing: &mut Vec<usize>,
        step: f64,
    ) -> usize {
        let is_linked = |from: Point2, to: Point2| {
            (to - from).norm() <= 8.0 * step
                && self.wall.crossings(&Curve::line(from, to)).is_empty()
        };
        for (place, run) in growing.iter().enumerate() {
            let end = runs[*run][runs[*run].len() - 1];
            let ends = if (first - end).norm() <= (last - end).norm() {
                [first, last]
            } else {
                [last, first]
            };
            if is_linked(end, ends[0]) {
                runs[*run].extend(ends);
                return growing.remove(place);
            }
        }
        runs.push(vec![first, last]);
        runs.len() - 1
    }
}

/// `angle` is that of the rows. With no containment, the cutter's axis stays within the box of the surfaces.
pub fn mill(
    job: &mut Job,
    skin: &Skin,
    containment: Option<Outlines>,
    spacing: Spacing,
    angle: f64,
) -> Result<()> {
    let relief = job.begin_surface(skin, Machine::Mill)?;
    let (sine, cosine) = sin_cos(angle);
    let strands = containment
        .map_or_else(|| Vec::from_iter(box_round(&relief, job.tolerance())), |it| it.strands);
    let field = Field { wall: Wall::of(&strands), strands, along: Vector2::new(cosine, sine) };
    ensure!(!field.strands.is_empty(), "the surfaces cover no area, as the tool sees them");
    let step = match spacing {
        Spacing::Step(step) => step,
        Spacing::Scallop(height) => {
            job.cutter().step_for(height, steepest(&relief, left_of(field.along), job.cutter()))
        }
    };
    job.check_step(step)?;
    let (stock, bottom) = (job.get(Setting::BaseStock), relief.bounds.min.z);
    let last = Layer {
        relief: &relief,
        cutter: job.cutter(),
        stock,
        floor: bottom + stock,
        tolerance: job.tolerance(),
    };
    let levels = job.levels([job.top(), last.floor], job.tool.size(Size::Diameter))?;
    for floor in &levels[1..levels.len() - 1] {
        let rough = Layer { floor: *floor, stock: stock + job.get(Setting::Finish), ..last };
        cut(job, &field.runs(step.max(0.8 * last.cutter.radius), &rough)?, &rough, job.cutting())?;
    }
    cut(job, &field.runs(step, &last)?, &last, job.finishing())
}

fn cut(job: &mut Job, runs: &[Vec<Point2>], layer: &Layer<'_>, rate: Rate) -> Result<()> {
    ensure!(!runs.is_empty(), "no row fits within the containment");
    for run in runs {
        let traces: Vec<Vec<Point>> =
            run.par_windows(2).map(|ends| layer.trace([ends[0], ends[1]])).collect();
        let points = traces.concat();
        job.check_room(points.len())?;
        job.check_reach(points.iter().map(|point| point.z).fold(f64::INFINITY, f64::min))?;
        job.approach(run[0]);
        job.go(points[0], job.plunging());
        job.restate_feed(rate);
        points.into_iter().for_each(|point| job.go(point, rate));
    }
    job.retract();
    Ok(())
}

fn box_round(relief: &Relief, tolerance: f64) -> Option<Strand> {
    let (min, max) = (relief.bounds.min, relief.bounds.max);
    let corners = [[min.x, min.y], [max.x, min.y], [max.x, max.y], [min.x, max.y]];
    let outline = Path::polygon(&corners.map(|corner| raised(corner.into(), 0.0)));
    Strand::of_path(&outline, true, tolerance).filter(|_| (max - min).xy().min() > tolerance)
}

/// The slope that decides the scallop. For a ball it is the one across the rows.
fn steepest(relief: &Relief, across: Vector2, cutter: Cutter) -> f64 {
    let slope = |[first, second, third]: &[Point; 3]| {
        let normal = (second - first).cross(&(third - first));
        let sideways = if cutter.corner == cutter.radius {
            normal.xy().dot(&across).abs()
        } else {
            normal.xy().norm()
        };
        // An upright wall is cut by the side of the tool.
        if normal.z.abs() < 1e-6 * normal.norm() { 0.0 } else { sideways.atan2(normal.z.abs()) }
    };
    relief.triangles.iter().map(slope).fold(0.0, f64::max).min(STEEPEST.to_radians())
}
