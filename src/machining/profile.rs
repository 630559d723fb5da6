//! Milling along boundaries.

use anyhow::{Result, ensure};

use super::milling::{Guard, Pass, in_cutting_order};
use super::{Job, Outlines, Side};
use crate::common::Setting;
use crate::entity::nc::Rate;
use crate::geometry::strands::{Offsetter, Strand};

const MOST_SIDE_PASSES: f64 = 1000.0;

/// How much stock stands beside the boundary, and the step in which it is taken.
#[derive(Clone, Copy)]
pub struct Roughing {
    pub width: f64,
    pub step: f64,
}

pub fn profile(
    job: &mut Job,
    outlines: &Outlines,
    depth: f64,
    roughing: Option<Roughing>,
) -> Result<()> {
    let levels = job.begin_milling("a profile", outlines, depth)?;
    if outlines.side == Side::On {
        let mut passes = in_cutting_order(outlines.strands.clone()).into_iter().map(Pass::from);
        return passes.try_for_each(|pass| job.cut_down(&pass, &levels, job.cutting(), None));
    }
    let (net, finish) = (job.tool.radius() + job.get(Setting::SideStock), job.get(Setting::Finish));
    let mut offsetter = Offsetter::of(&outlines.strands, job.tolerance());
    let last = outlines.passes(job, &mut offsetter, [net, net])?;
    outlines.report_misses(job, &last, net, true)?;
    let mut rough = Vec::new();
    for distance in rough_distances(job, roughing)? {
        rough.push(outlines.passes(job, &mut offsetter, [net + distance, net])?);
    }
    let guard = Guard { wall: &offsetter.wall, distance: net - job.tolerance() / 2.0 };
    for strand in rough.into_iter().rev().flat_map(in_cutting_order) {
        job.cut_down(&job.plain_pass(&strand), &levels, job.cutting(), None)?;
    }
    job.cut_walls(last, &levels, if finish > 0.0 { job.finishing() } else { job.cutting() }, &guard)
}

/// Beyond the last pass, and rising.
fn rough_distances(job: &Job, roughing: Option<Roughing>) -> Result<Vec<f64>> {
    let finish = job.get(Setting::Finish);
    let mut distances = Vec::from_iter((finish > 0.0).then_some(finish));
    if let Some(Roughing { width, step }) = roughing {
        job.check_step(step)?;
        let count = ((width - finish) / step - 1e-9).ceil();
        ensure!(
            count <= MOST_SIDE_PASSES,
            "it would take {count} side passes, and the limit is {MOST_SIDE_PASSES}"
        );
        distances.extend((1..count as u32).map(|pass| finish + f64::from(pass) * step));
    }
    Ok(distances)
}

impl Job {
    fn cut_down(
        &mut self,
        pass: &Pass,
        levels: &[f64],
        rate: Rate,
        guard: Option<&Guard<'_>>,
    ) -> Result<()> {
        levels.array_windows().try_for_each(|heights| self.cut(pass, *heights, rate, guard))?;
        self.retract();
        Ok(())
    }

    pub(super) fn cut_walls(
        &mut self,
        strands: Vec<Strand>,
        levels: &[f64],
        rate: Rate,
        guard: &Guard<'_>,
    ) -> Result<()> {
        for strand in in_cutting_order(strands) {
            let pass = self.wall_pass(&strand, guard);
            // From end to end of an open boundary, a straight link could cross the part.
            self.cut_down(&pass, levels, rate, Some(guard).filter(|_| strand.is_closed))?;
        }
        Ok(())
    }
}
