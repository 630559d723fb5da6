//! Five-axis milling: rows along a surface's own U or V, with the tool's axis along its normal.

use anyhow::{Result, ensure};

use super::Job;
use super::job::rounded;
use super::surface::Spacing;
use crate::common::Setting;
use crate::entity::nc::{Machine, Pose, Rate};
use crate::geometry::cutter::Relief;
use crate::geometry::strands::raised;
use crate::geometry::surfaces::{Patch, Skin};
use crate::geometry::{Bounds, Frame, Point, Point2, Vector, steps};
use crate::text::number;

const MOST_ROWS: f64 = 10_000.0;
/// Of the tool's axis from one point to the next, in radians.
const GREATEST_TURN: f64 = 0.05;

/// A point of the surface, with the normal on the tool's side.
type Contact = (Point, Vector);

struct Rows<'a> {
    patch: &'a Patch,
    /// The parameter that changes along a row.
    along: usize,
    /// 1 or -1, so that the normal is the one that faces the spindle.
    side: f64,
    tolerance: f64,
}

impl Rows<'_> {
    fn place(&self, row: f64, share: f64) -> Point2 {
        if self.along == 0 { Point2::new(share, row) } else { Point2::new(row, share) }
    }

    fn contact(&self, row: f64, share: f64) -> Contact {
        let (point, normal) = self.patch.at(self.place(row, share));
        (point, normal * self.side)
    }

    /// The greatest length across the rows.
    fn width(&self) -> f64 {
        let lattice = steps([0.0, 1.0], 24)
            .flat_map(|row| steps([0.0, 1.0], 24).map(move |share| (row, share)));
        lattice
            .map(|(row, share)| {
                self.patch.sheet.tangent(self.place(row, share)).along[1 - self.along].norm()
            })
            .fold(0.0, f64::max)
    }

    fn shares(&self, row: f64) -> Vec<f64> {
        let ends = Vec::from_iter(steps([1.0, 0.0], 32));
        let (mut waiting, mut shares) =
            (Vec::from_iter(ends.array_windows().map(|[to, from]| [*from, *to])), vec![0.0]);
        while let Some([from, to]) = waiting.pop() {
            let [start, middle, end] =
                [from, from.midpoint(to), to].map(|share| self.contact(row, share));
            let is_coarse = (start.0.lerp(&end.0, 0.5) - middle.0).norm() > 0.4 * self.tolerance
                || (end.1 - start.1).norm() > GREATEST_TURN;
            match is_coarse && to - from > 1e-5 {
                true => waiting.extend([[from.midpoint(to), to], [from, from.midpoint(to)]]),
                false => shares.push(to),
            }
        }
        shares
    }
}

struct Spindle<'a> {
    job: &'a mut Job,
    relief: &'a Relief,
    /// The most that it has had to be lifted, and where.
    worst_lift: (f64, Point),
}

impl Spindle<'_> {
    /// How far along its axis the tool must go to be out of the box of the work.
    fn way_out(&self, (point, axis): Contact) -> f64 {
        let Bounds { min, mut max } = self.relief.bounds;
        max.z = self.job.top();
        let outer =
            Bounds { min, max }.grown(self.job.tool.radius() + self.job.get(Setting::Clearance));
        let exit = |it: usize| {
            (if axis[it] > 0.0 { outer.max } else { outer.min }[it] - point[it]).abs()
                / axis[it].abs()
        };
        (0..3).map(exit).fold(f64::INFINITY, f64::min)
    }

    /// Lifted along its axis, if any of it or of its shank would be in the surface.
    fn pose(&mut self, (point, axis): Contact) -> Result<Pose> {
        let fault = |what: &str| self.job.fault(point, |place| format!("at {place} {what}"));
        let frame = Frame::about_normal(axis).filter(|_| axis.z > -1e-6);
        let frame = frame.ok_or_else(|| fault("the surface faces away from the spindle"))?;
        let (stock, reach) = (self.job.get(Setting::BaseStock), self.way_out((point, axis)));
        let cutter = self.job.cutter().grown(stock);
        let stations = Vec::from_iter(steps(
            [0.0, reach],
            (reach / cutter.radius / 2.0).ceil().clamp(1.0, 32.0) as usize,
        ));
        let around =
            |ends: &[f64; 2]| Bounds::around(ends.map(|it| point + axis * it)).grown(cutter.radius);
        let near = stations.array_windows().flat_map(|ends| self.relief.meeting(&around(ends)));
        let seen = |index: usize| {
            self.relief.triangles[index].map(|corner| frame.vector_to_local(corner - point).into())
        };
        let lift =
            near.fold(0.0, |lift, index| cutter.rest_on(&seen(index), Point2::origin(), lift));
        if lift > cutter.radius {
            return Err(fault("the tool or its shank would run into the surface"));
        }
        // The facets themselves stand a little proud of a hollow.
        let lift = if lift > self.job.tolerance() / 2.0 { lift } else { 0.0 };
        if lift > self.worst_lift.0 {
            self.worst_lift = (lift, point);
        }
        Ok(Pose { point: point + axis * (lift + stock), axis: Some(axis) })
    }

    /// In along the axis, through the contacts, and out along the axis.
    fn cut(&mut self, contacts: &[Contact]) -> Result<()> {
        let poses: Vec<Pose> =
            contacts.iter().map(|contact| self.pose(*contact)).collect::<Result<_>>()?;
        let [entry, exit] = [contacts[0], contacts[contacts.len() - 1]].map(|contact| {
            let outside = contact.0 + contact.1 * self.way_out(contact);
            let above = raised(
                outside.xy(),
                self.job.retract_height().max(outside.z) + self.job.tool.radius(),
            );
            [above, outside].map(|point| Pose { point, axis: Some(contact.1) })
        });
        let job = &mut *self.job;
        job.check_room(poses.len())?;
        entry.into_iter().for_each(|pose| job.go(pose, Rate::Rapid));
        job.go(poses[0], job.plunging());
        poses.into_iter().for_each(|pose| job.go(pose, job.cutting()));
        exit.into_iter().rev().for_each(|pose| job.go(pose, Rate::Rapid));
        Ok(())
    }
}

/// `along` is 0 for rows along U, and 1 for V.
pub fn mill(job: &mut Job, skin: &Skin, spacing: Spacing, along: usize) -> Result<()> {
    ensure!(skin.facets.triangles.is_empty(), "a mesh has no U and V for five-axis rows to follow");
    let relief = job.begin_surface(skin, Machine::Multiaxis)?;
    let step = match spacing {
        Spacing::Step(step) => step,
        Spacing::Scallop(height) => job.cutter().step_for(height, 0.0),
    };
    job.check_step(step)?;
    let tolerance = job.tolerance();
    let mut spindle = Spindle { job, relief: &relief, worst_lift: (0.0, Point::origin()) };
    for patch in &skin.patches {
        let rows =
            Rows { patch, along, side: patch.at(Point2::new(0.5, 0.5)).1.z.signum(), tolerance };
        runs(&rows, step)?.iter().try_for_each(|run| spindle.cut(run))?;
    }
    let (lift, place) = spindle.worst_lift;
    ensure!(job.position().is_some(), "no row lies on the surface");
    if lift > tolerance {
        let (lift, place) = (number(rounded(lift)), job.spell(place.xy()));
        job.warnings.push(format!(
            "the tool cannot reach into a hollow; it leaves up to {lift}, at {place}"
        ));
    }
    Ok(())
}

/// To and fro. A run ends wherever trimming leaves a gap, and where the normal jumps.
fn runs(rows: &Rows<'_>, step: f64) -> Result<Vec<Vec<Contact>>> {
    let (count, faces) = ((rows.width() / step).ceil().max(1.0), rows.patch.faces());
    ensure!(count <= MOST_ROWS, "it would take {count} rows, and the limit is {MOST_ROWS}");
    let is_kept = |place: Point2| faces.iter().any(|face| face.contains(place));
    let (mut runs, mut last) = (Vec::<Vec<Contact>>::new(), None::<(Point2, Contact)>);
    for (index, row) in steps([0.0, 1.0], count as usize).enumerate() {
        let mut places =
            Vec::from_iter(rows.shares(row).into_iter().map(|share| rows.place(row, share)));
        if index % 2 == 1 {
            places.reverse();
        }
        // The step from the row before is followed as closely as a row is.
        let from = last.map_or(places[0], |(place, _)| place);
        let link =
            Vec::from_iter(steps([0.0, 1.0], 8).skip(1).map(|share| from.lerp(&places[0], share)));
        for place in link.into_iter().chain(places) {
            let contact = rows.contact(place[1 - rows.along], place[rows.along]);
            let goes_on = |(before, (_, normal)): (Point2, Contact)| {
                is_kept(before.lerp(&place, 0.5))
                    && (contact.1 - normal).norm() <= 4.0 * GREATEST_TURN
            };
            match runs.last_mut() {
                _ if !is_kept(place) => {}
                Some(run) if last.is_some_and(goes_on) => run.push(contact),
                _ => runs.push(vec![contact]),
            }
            last = is_kept(place).then_some((place, contact));
        }
    }
    Ok(runs)
}
