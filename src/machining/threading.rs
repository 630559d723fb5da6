//! Cutting a straight thread on a lathe, in passes that each take the same area of chip.

use anyhow::{Result, ensure};

use super::Job;
use crate::common::Setting;
use crate::entity::nc::{Machine, Rate, Size, ToolForm};
use crate::geometry::Point;
use crate::text::number;

/// As shares of the pitch: the depths of ISO 68's threads, outside and inside.
const USUAL_DEPTHS: [f64; 2] = [0.6134, 0.5413];
/// In millimetres, unless the DOWN modal says.
const USUAL_FIRST_PASS: f64 = 0.3;
const MOST_PASSES: f64 = 1000.0;

pub struct Thread {
    /// Of the line of its crests.
    pub ends: [Point; 2],
    pub pitch: f64,
    pub depth: Option<f64>,
    pub starts: u32,
    pub is_inside: bool,
}

pub fn cut(job: &mut Job, thread: &Thread) -> Result<()> {
    job.needs("a thread", &[ToolForm::Threading])?;
    let [first, second] = thread.ends;
    let [front, back] = if first.x > second.x { [first, second] } else { [second, first] };
    let is_straight = (front - back).yz().norm() <= job.tolerance() && front.y > 0.0;
    ensure!(
        is_straight,
        "the line must be parallel to the XT axis, which is the spindle, and above it"
    );
    let depth = thread.depth.unwrap_or(thread.pitch * USUAL_DEPTHS[usize::from(thread.is_inside)]);
    ensure!(
        thread.is_inside || depth < front.y,
        "a depth of {} would cut through the axis",
        number(depth)
    );
    let count =
        (depth / job.get_or(Setting::Down, USUAL_FIRST_PASS / job.millimetres())).powi(2).ceil();
    ensure!(count <= MOST_PASSES, "it would take {count} passes, and the limit is {MOST_PASSES}");
    job.begin(Machine::Lathe, front.x)?;
    let lead = thread.pitch * f64::from(thread.starts);
    if job.top() > front.x + job.tolerance() {
        job.warnings.push(
            "the thread starts behind the face: nothing wider may stand in front of it".to_owned(),
        );
    }
    job.command("PITCH", [lead.into()]);
    let (outwards, gap) =
        if thread.is_inside { (-1.0, front.y / 10.0) } else { (1.0, f64::INFINITY) };
    let at = |x: f64, height: f64| Point::new(x, front.y + outwards * height, front.z);
    let (travel, parking) = (job.get(Setting::Clearance).min(gap), job.retract_height());
    // Each pass goes in nearly along the back flank, so that only the leading edge cuts.
    let flank = (job.tool.size(Size::Angle) / 2.0 - 0.5).to_radians().tan();
    // The slide needs a turn or two to get into step.
    let run_up = job.clearance_height() + 2.0 * lead;
    let springs = std::iter::repeat_n(depth, job.get(Setting::Springs) as usize);
    job.go(at(parking, travel), Rate::Rapid);
    for cut in
        (1..=count as u32).map(|pass| depth * (f64::from(pass) / count).sqrt()).chain(springs)
    {
        for start in 0..thread.starts {
            let x = run_up + (depth - cut) * flank + thread.pitch * f64::from(start);
            job.go(at(x, travel), Rate::Rapid);
            job.go(at(x, -cut), Rate::Rapid);
            job.go(at(back.x, -cut), Rate::Thread(lead));
            job.go(at(back.x, travel), Rate::Rapid);
        }
    }
    job.go(at(parking, travel), Rate::Rapid);
    Ok(())
}
