//! Running a program's actions through a post-processor.

use std::f64::consts::PI;
use std::io::Write;

use anyhow::{Context, Result, bail, ensure};

use super::Post;
use super::output::Output;
use crate::common::Units;
use crate::entity::nc::{Action, Coolant, Cycle, Hole, Machine, Move, Pose, Rate, Spin, Toolpath};
use crate::formats::Report;
use crate::formats::nc::Program;
use crate::formats::nc::program::Operation;
use crate::geometry::planar::CircularArc;
use crate::geometry::{Point, Vector};

/// In millimetres. Controllers refuse a smaller arc.
const LEAST_RADIUS: f64 = 0.01;

struct Writer<'a> {
    output: Output<'a>,
    report: &'a mut Report,
    is_inch: bool,
    /// `None` until the program has put the tool somewhere.
    position: Option<Point>,
    tool: Option<u32>,
    is_turning: bool,
    /// Whether feeds are by the turn.
    is_per_turn: Option<bool>,
}

pub fn write(
    program: &Program,
    post: &Post,
    sink: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let (is_inch, named) =
        (program.units == Units::Inch, |it: &Operation| format!("toolpath {}", it.label));
    for operation in &program.operations {
        post.check_machine(operation.toolpath.machine).with_context(|| named(operation))?;
    }
    program.check_safety()?;
    let decimals = if is_inch { post.decimals.inches } else { post.decimals.millimetres };
    let output = Output { post, sink, decimals, known: Default::default() };
    let mut writer = Writer {
        output,
        report,
        is_inch,
        position: None,
        tool: None,
        is_turning: false,
        is_per_turn: None,
    };
    writer.output.block("start", &[])?;
    writer.output.block(if is_inch { "inches" } else { "millimetres" }, &[])?;
    writer.output.comment(&format!("{}, written by ddn for {}", program.name, post.name))?;
    for operation in &program.operations {
        let toolpath = &operation.toolpath;
        let tool =
            toolpath.tool.as_ref().map(|tool| format!(": {}", tool.summary())).unwrap_or_default();
        writer.output.comment(&format!("TOOLPATH {}{tool}", operation.label))?;
        toolpath
            .perform(&mut |_, action| writer.act(toolpath, action))
            .with_context(|| named(operation))?;
    }
    writer.output.block("end", &[])
}

fn place(Pose { point, axis }: Pose) -> Vec<(&'static str, f64)> {
    let axis = axis.unwrap_or(Vector::z());
    let position = [("x", point.x), ("y", point.y), ("z", point.z), ("diameter", 2.0 * point.y)];
    [&position[..], &[("axis_x", axis.x), ("axis_y", axis.y), ("axis_z", axis.z)]].concat()
}

impl Writer<'_> {
    fn act(&mut self, toolpath: &Toolpath, action: Action<'_>) -> Result<()> {
        match action {
            Action::Move(step) if step.rate == Rate::Rapid => self.rapid(toolpath.machine, &step),
            Action::Move(step) => self.cut(toolpath, &step),
            Action::Hole(hole, top) => self.hole(toolpath, &hole, top),
            Action::Hit(point) => self.output.block("punch", &place(point.into())),
            Action::Tool(number) => self.load(number),
            Action::Spindle(spin) => self.spindle(spin),
            Action::Coolant(Coolant::Off) => self.output.block("coolant_off", &[]),
            Action::Coolant(Coolant::Flood) => self.output.block("flood", &[]),
            Action::Coolant(Coolant::Mist) => self.output.block("mist", &[]),
            Action::Torch(Some(power)) => self.output.block("torch_on", &[("power", power)]),
            Action::Torch(None) => self.output.block("torch_off", &[]),
            Action::Dwell(seconds) => self.output.block("dwell", &[("seconds", seconds)]),
            Action::Stop { is_optional } => {
                self.output.block(if is_optional { "optional_stop" } else { "stop" }, &[])
            }
            Action::Comment(text) => self.output.comment(text),
            Action::Insert(code) => {
                self.report
                    .repaired("INSERT statements, passed on unchecked", crate::text::excerpt(code));
                self.output.insert(code)?;
                self.output.known.clear();
                self.is_per_turn = None;
                Ok(())
            }
            Action::Unknown => {
                bail!("no post can express this; delete the line, or INSERT its code")
            }
        }
    }

    fn load(&mut self, number: u32) -> Result<()> {
        let before = self.tool.replace(number);
        if before == Some(number) {
            return Ok(());
        }
        let is_first = before.is_none() && self.output.post.block("first_tool").is_some();
        self.output
            .block(if is_first { "first_tool" } else { "tool" }, &[("tool", number.into())])?;
        // A change of tool stops the spindle, and may move any axis.
        (self.position, self.is_turning) = (None, false);
        self.output.known.clear();
        Ok(())
    }

    fn spindle(&mut self, spin: Option<Spin>) -> Result<()> {
        self.is_turning = spin.is_some();
        let Some(Spin { speed, surface_speed, is_clockwise }) = spin else {
            return self.output.block("spindle_off", &[]);
        };
        let kind = if surface_speed.is_some() { "surface_speed" } else { "spindle" };
        let way = if is_clockwise { "clockwise" } else { "counter_clockwise" };
        // In feet or in metres.
        let surface_speed = surface_speed.unwrap_or(0.0) / if self.is_inch { 12.0 } else { 1000.0 };
        self.output
            .block(&format!("{kind}_{way}"), &[("speed", speed), ("surface_speed", surface_speed)])
    }

    fn go(&mut self, block: &str, to: Pose, more: &[(&'static str, f64)]) -> Result<()> {
        let point = to.point.map(|it| self.output.rounded(it));
        if self.position.replace(point) == Some(point) && to.axis.is_none() {
            return Ok(());
        }
        self.output.block(block, &[&place(Pose { point, ..to }), more].concat())
    }

    /// From one toolpath to the next, the tool crosses at the higher of their two heights.
    fn rapid(&mut self, machine: Machine, step: &Move) -> Result<()> {
        let Some(from) = self.position else { return self.go("approach", step.to, &[]) };
        if step.from.is_none() && machine != Machine::Sheet {
            let (upwards, to) = (machine.upwards(), step.to.point);
            let rise = upwards.dot(&(to - from));
            let corner = if rise > 0.0 { from + upwards * rise } else { to - upwards * rise };
            self.go("rapid", Pose { point: corner, ..step.to }, &[])?;
        }
        self.go("rapid", step.to, &[])
    }

    /// Sets the mode of a feed, and returns its value.
    fn feed(&mut self, machine: Machine, rate: Rate) -> Result<f64> {
        ensure!(
            self.is_turning || machine == Machine::Sheet,
            "it cuts with the spindle stopped; insert a SPINDL"
        );
        let (value, is_per_turn) = match rate {
            Rate::PerMinute(value) => (value, false),
            Rate::PerTurn(value) => (value, true),
            Rate::Thread(pitch) => return Ok(pitch),
            Rate::Rapid | Rate::Unset => bail!("it has no feed; insert a FEDRAT"),
        };
        if self.is_per_turn.replace(is_per_turn) != Some(is_per_turn) {
            self.output.known.remove("feed");
            self.output.block(if is_per_turn { "per_turn" } else { "per_minute" }, &[])?;
        }
        Ok(value)
    }

    fn cut(&mut self, toolpath: &Toolpath, step: &Move) -> Result<()> {
        let value = self.feed(toolpath.machine, step.rate)?;
        let from = step.from.filter(|_| self.position.is_some());
        let from =
            from.context("it cuts from a place that is not known; insert a RAPID move before it")?;
        let block = if matches!(step.rate, Rate::Thread(_)) { "thread" } else { "line" };
        let is_level = (from.z - step.to.point.z).abs() < self.output.resolution();
        ensure!(
            is_level || self.output.post.uses(block, "z"),
            "the post for {} cannot move in Z",
            self.output.post.name
        );
        let Some(arc) = step.arc else {
            return self.go(block, step.to, &[("feed", value), ("pitch", value)]);
        };
        // Rounding can put the ends of a whole turn, or of a very short one, the wrong way round.
        let count = if arc.sweep.abs() > 1.01 * PI { 2 } else { 1 };
        let is_slight = arc.radius * (1.0 - (arc.sweep / 2.0).cos()) < self.output.resolution()
            || arc.radius * toolpath.millimetres < LEAST_RADIUS;
        for part in 1..=count {
            let to =
                if part == count { step.to } else { Pose { point: step.along(0.5), ..step.to } };
            if is_slight {
                self.go("line", to, &[("feed", value)])?
            } else {
                self.arc(&arc, to, value, is_level)?
            }
        }
        Ok(())
    }

    fn arc(&mut self, arc: &CircularArc, to: Pose, feed: f64, is_level: bool) -> Result<()> {
        let block = if arc.sweep < 0.0 { "arc_clockwise" } else { "arc_counter_clockwise" };
        let (post, from) = (self.output.post, self.position.unwrap_or(to.point));
        ensure!(
            is_level || post.uses(block, "z"),
            "the post for {} cannot express a helix; set NCMODE/RAMP to 90",
            post.name
        );
        if (to.point - from).xy().norm() < 4.0 * self.output.resolution() {
            return self.go("line", to, &[("feed", feed)]);
        }
        let centre = arc.centre - from.xy();
        self.go(
            block,
            to,
            &[("i", centre.x), ("j", centre.y), ("radius", arc.radius), ("feed", feed)],
        )
    }

    /// A cycle that the post lacks is written as its moves, unless it is a tap's.
    fn hole(&mut self, toolpath: &Toolpath, hole: &Hole, top: Point) -> Result<()> {
        let block = match (hole.cycle, hole.dwell > 0.0) {
            (Cycle::Tap, _) => "tap",
            (Cycle::Drill, true) => "drill_dwell",
            (Cycle::Drill, false) => "drill",
            (Cycle::Deep, false) => "deep",
            (Cycle::BreakChip, false) => "break_chip",
            (Cycle::Bore, false) => "bore",
            (_, true) => "",
        };
        if block != "tap" && self.output.post.block(block).is_none() {
            return toolpath
                .expand(hole, top)
                .into_iter()
                .try_for_each(|action| self.act(toolpath, action));
        }
        let rate = if let (Cycle::Tap, Rate::PerTurn(pitch)) = (hole.cycle, hole.rate) {
            Rate::Thread(pitch)
        } else {
            hole.rate
        };
        let (feed, height) =
            (self.feed(toolpath.machine, rate)?, toolpath.machine.upwards().dot(&top.coords));
        let heights = [
            ("bottom", height - hole.depth),
            ("clearance", height + hole.clearance),
            ("retract", height + hole.retract),
        ];
        let others = [
            ("x", top.x),
            ("y", top.y),
            ("peck", hole.peck),
            ("seconds", hole.dwell),
            ("feed", feed),
            ("pitch", feed),
        ];
        self.output.block(block, &[&heights[..], &others].concat())
    }
}
