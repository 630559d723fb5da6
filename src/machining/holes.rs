//! Point-to-point work, and drilling on a lathe.

use anyhow::{Result, ensure};

use super::Job;
use crate::common::Setting;
use crate::entity::nc::{Cycle, Hole, Machine, Rate, Size, Stage, Statement, ToolForm};
use crate::geometry::boxes::Boxes;
use crate::geometry::tour::short_order;
use crate::geometry::{Bounds, Point};
use crate::text::{counted, number};

pub const MOST_SITES: usize = 20_000;

/// The top of a hole, with its diameter if it was drawn as a circle.
#[derive(Clone, Copy)]
pub struct Site {
    pub top: Point,
    pub diameter: Option<f64>,
}

/// The manual's ways of calculating the final depth.
#[derive(Clone, Copy)]
pub enum Depth {
    Incremental(f64),
    /// To a height.
    Absolute(f64),
    SinkToDiameter(f64),
    /// That of the cone where it meets a pilot hole.
    SinkToPilot {
        depth: f64,
        pilot: f64,
    },
}

const DRILLS: [ToolForm; 7] = {
    use ToolForm::*;
    [Drill, CentreDrill, Bore, Ream, Tap, Countersink, Mill]
};

impl Job {
    /// Without those that are drawn twice, and in a short order unless the modal says not.
    pub(super) fn route(&mut self, sites: &[Site]) -> Result<Vec<Site>> {
        ensure!(
            sites.len() <= MOST_SITES,
            "there are {} places, and the limit is {MOST_SITES}",
            sites.len()
        );
        let boxes = Boxes::in_plan(sites.iter().map(|site| Bounds::around([site.top])).collect());
        let is_first = |index: &usize| {
            boxes.meeting(&boxes.all[*index].grown(self.tolerance())).iter().all(|it| it >= index)
        };
        let distinct = Vec::from_iter((0..sites.len()).filter(is_first).map(|index| sites[index]));
        if distinct.len() < sites.len() {
            let count = counted(sites.len() - distinct.len(), "place was", "places were");
            self.warnings.push(format!("{count} given again, and left out"));
        }
        if self.is(Setting::Order, "GIVEN") {
            return Ok(distinct);
        }
        let order = short_order(&Vec::from_iter(distinct.iter().map(|site| site.top.xy())));
        Ok(order.into_iter().map(|index| distinct[index]).collect())
    }

    /// How far the tip goes below the top of a hole, which is at some height.
    fn depth_of(&self, depth: Depth, top: f64) -> Result<f64> {
        let tool = &self.tool;
        let point =
            if self.is(Setting::Reference, "LIP") { tool.depth_at(tool.radius()) } else { 0.0 };
        let sunk = |diameter: f64| {
            self.needs(
                "countersinking",
                &[ToolForm::Countersink, ToolForm::CentreDrill, ToolForm::Drill],
            )?;
            let widest = tool.size(Size::Diameter).max(tool.size(Size::BodyDiameter));
            ensure!(diameter <= widest, "the tool is only {} across", number(widest));
            Ok(tool.depth_at(diameter / 2.0))
        };
        Ok(match depth {
            Depth::Incremental(depth) => depth + point,
            Depth::Absolute(height) => {
                ensure!(
                    height < top,
                    "a hole starts at {}, which is not above its bottom",
                    number(top)
                );
                top - height + point
            }
            Depth::SinkToDiameter(diameter) => sunk(diameter)?,
            Depth::SinkToPilot { depth, pilot } => sunk(pilot)? + depth,
        })
    }

    /// For a hole whose top is at some height.
    fn hole(&self, depth: Depth, top: f64) -> Result<Hole> {
        let cycle = match self.tool.form {
            ToolForm::Tap => Cycle::Tap,
            ToolForm::Bore | ToolForm::Ream => Cycle::Bore,
            _ if self.is(Setting::Relief, "NONE") => Cycle::Drill,
            _ if self.is(Setting::Relief, "WITHDRAW") => Cycle::Deep,
            _ => Cycle::BreakChip,
        };
        let (pecks, only_pauses) =
            (matches!(cycle, Cycle::Deep | Cycle::BreakChip), self.is(Setting::Relief, "DWELL"));
        let hole = Hole {
            cycle,
            depth: self.depth_of(depth, top)?,
            clearance: self.clearance_height() - top,
            retract: self.retract_height() - top,
            peck: if pecks {
                self.get_or(Setting::Peck, self.tool.size(Size::Diameter))
            } else {
                0.0
            },
            dwell: match cycle {
                Cycle::BreakChip if only_pauses => self.get_or(Setting::Dwell, 0.5),
                Cycle::BreakChip | Cycle::Tap => 0.0,
                _ => self.get(Setting::Dwell),
            },
            rate: if cycle == Cycle::Tap {
                Rate::PerTurn(self.tool.size(Size::Pitch))
            } else {
                self.cutting()
            },
        };
        self.check_reach(top - hole.depth)?;
        hole.check().map(|()| hole)
    }

    /// Each has its top and what is done there.
    fn make_holes(&mut self, holes: &[(Point, Hole)], machine: Machine) -> Result<()> {
        let upwards = machine.upwards();
        for run in holes.chunk_by(|a, b| a.1 == b.1) {
            let hole = run[0].1;
            // Only the machine can reverse a tap in step.
            if self.is(Setting::Cycles, "ON") || hole.cycle == Cycle::Tap {
                self.push(hole.command(self.millimetres()));
                run.iter().for_each(|(top, _)| self.push(Statement::Goto((*top).into())));
                self.command("CYCLE", ["OFF".into()]);
                continue;
            }
            let stages = [vec![Stage::Rapid(hole.retract)], hole.stages()].concat();
            self.check_room(2 * stages.len() * run.len())?;
            for (top, stage) in
                run.iter().flat_map(|(top, _)| stages.iter().map(move |it| (top, *it)))
            {
                match stage {
                    Stage::Rapid(height) => self.go(top + upwards * height, Rate::Rapid),
                    Stage::Feed(height) => self.go(top + upwards * height, hole.rate),
                    Stage::Dwell(seconds) => self.command("DELAY", [seconds.into()]),
                }
            }
        }
        Ok(())
    }
}

pub fn drill(job: &mut Job, sites: &[Site], depth: Depth) -> Result<()> {
    job.needs("a hole", &DRILLS)?;
    let cuts_whole_width = matches!(depth, Depth::Incremental(_) | Depth::Absolute(_))
        && !matches!(job.tool.form, ToolForm::Tap | ToolForm::Countersink);
    let widest = job.tool.size(Size::Diameter) - job.tolerance();
    if let Some(site) =
        sites.iter().find(|site| cuts_whole_width && site.diameter.is_some_and(|it| it < widest))
    {
        return Err(job.fault(site.top, |place| {
            format!("the tool is too large for the hole that is drawn at {place}")
        }));
    }
    job.begin(
        Machine::Mill,
        sites.iter().map(|site| site.top.z).fold(f64::NEG_INFINITY, f64::max),
    )?;
    let holes =
        job.route(sites)?.into_iter().map(|site| Ok((site.top, job.hole(depth, site.top.z)?)));
    job.make_holes(&holes.collect::<Result<Vec<_>>>()?, Machine::Mill)
}

/// Along the axis, from a face.
pub fn drill_on_lathe(job: &mut Job, face: Point, depth: Depth) -> Result<()> {
    job.needs("a hole", &DRILLS)?;
    job.begin(Machine::Lathe, face.x)?;
    job.make_holes(&[(face, job.hole(depth, face.x)?)], Machine::Lathe)
}
