//! One toolpath while it is being made: its tool, its generation parameters, and its statements so far.

use anyhow::{Result, bail, ensure};

use crate::common::Setting;
use crate::entity::FaultAt;
use crate::entity::nc::{
    Argument, Machine, Pose, Rate, Size, Statement, Tool, ToolForm, Toolpath, Turn,
};
use crate::geometry::planar::Curve;
use crate::geometry::strands::raised;
use crate::geometry::{Frame, Point, Point2};
use crate::text::{number, numbers};

const MOST_LEVELS: f64 = 10_000.0;

/// The N/C modals, as they were when a toolpath was first made.
#[derive(Clone, Debug)]
pub struct Generation {
    /// In the order of [`Setting::ALL`], as they are kept.
    pub settings: Vec<f64>,
    /// In one of the part's units.
    pub millimetres: f64,
}

pub struct Job {
    pub tool: Tool,
    pub warnings: Vec<String>,
    generation: Generation,
    toolpath: Toolpath,
    position: Option<Point>,
    feed: Rate,
}

impl Job {
    pub fn new(tool: Tool, generation: Generation, frame: Frame) -> Self {
        let toolpath = Toolpath {
            frame,
            tool: Some(Tool { place: None, ..tool.clone() }.into()),
            rapid_rate: generation.settings[Setting::RapidRate as usize],
            ..Toolpath::of(Machine::Mill, Vec::new(), generation.millimetres)
        };
        Self { tool, warnings: Vec::new(), generation, toolpath, position: None, feed: Rate::Unset }
    }

    /// In the part's units.
    pub fn get(&self, setting: Setting) -> f64 {
        self.generation.settings[setting as usize] / setting.factor(self.millimetres())
    }

    /// Whether a setting that is a choice is this word.
    pub fn is(&self, setting: Setting, word: &str) -> bool {
        setting.spell(self.get(setting), 1.0) == word
    }

    /// `otherwise` stands for a setting of zero.
    pub fn get_or(&self, setting: Setting, otherwise: f64) -> f64 {
        Some(self.get(setting)).filter(|value| *value > 0.0).unwrap_or(otherwise)
    }

    pub fn millimetres(&self) -> f64 {
        self.generation.millimetres
    }

    pub fn tolerance(&self) -> f64 {
        self.get(Setting::Tolerance)
    }

    pub fn position(&self) -> Option<Point> {
        self.position
    }

    pub fn needs(&self, what: &str, forms: &[ToolForm]) -> Result<()> {
        let words = Vec::from_iter(forms.iter().map(|form| form.word())).join(" or ");
        ensure!(
            forms.contains(&self.tool.form),
            "{what} needs a {words} tool, and this is {}",
            self.tool.summary()
        );
        Ok(())
    }

    /// A message about a place, to which the workstation moves its crosshair.
    pub fn fault(&self, place: Point, what: impl Fn(&str) -> String) -> anyhow::Error {
        let message = what(&self.spell(place.xy()));
        FaultAt { place: self.toolpath.frame.to_model(place.xy(), place.z), message }.into()
    }

    pub fn spell(&self, place: Point2) -> String {
        numbers(place.map(rounded).iter())
    }

    fn stated(&self, setting: Setting, what: &str) -> Result<f64> {
        let value = self.get(setting);
        ensure!(
            value > 0.0,
            "no {what} has been set; give one with NCMODE/{} (17.1)",
            setting.word()
        );
        Ok(value)
    }

    pub fn cutting(&self) -> Rate {
        match self.toolpath.machine {
            Machine::Lathe => Rate::PerTurn(self.get(Setting::TurnFeed)),
            _ => Rate::PerMinute(self.get(Setting::Feed)),
        }
    }

    pub fn plunging(&self) -> Rate {
        Rate::PerMinute(self.get_or(Setting::PlungeFeed, self.get(Setting::Feed) / 2.0))
    }

    pub fn finishing(&self) -> Rate {
        Rate::PerMinute(self.get_or(Setting::FinishFeed, self.get(Setting::Feed)))
    }

    /// Loads the tool and starts the spindle, for work whose highest point is at `top`.
    pub fn begin(&mut self, machine: Machine, top: f64) -> Result<()> {
        self.stated(
            if machine == Machine::Lathe { Setting::TurnFeed } else { Setting::Feed },
            "feed",
        )?;
        self.toolpath.machine = machine;
        self.toolpath.top = Some(top.max(self.get(Setting::Top)));
        self.command("LOADTL", [f64::from(self.tool.number).into()]);
        if self.tool.form.rotates() {
            self.command(
                "CUTTER",
                [Size::Diameter, Size::Corner].map(|it| self.tool.size(it).into()),
            );
        }
        ["INTOL", "OUTTOL"]
            .into_iter()
            .for_each(|word| self.command(word, [self.tolerance().into()]));
        self.start_spindle()?;
        if !self.is(Setting::Coolant, "OFF") {
            self.command(
                "COOLNT",
                [if self.is(Setting::Coolant, "MIST") { "MIST" } else { "FLOOD" }.into()],
            );
        }
        Ok(())
    }

    /// Likewise, for a machine with no spindle.
    pub fn begin_sheet(&mut self) -> Result<()> {
        self.toolpath.machine = Machine::Sheet;
        if self.tool.form.rotates() {
            self.toolpath.tool = None;
            self.command("CUTTER", [self.tool.size(Size::Diameter).into()]);
            return self.stated(Setting::Feed, "feed").map(drop);
        }
        self.command("LOADTL", [f64::from(self.tool.number).into()]);
        Ok(())
    }

    fn start_spindle(&mut self) -> Result<()> {
        let speed = self.stated(Setting::Speed, "spindle speed")?.into();
        let way = if self.is(Setting::Rotation, "CCLW") { "CCLW" } else { "CLW" }.into();
        match self.get(Setting::SurfaceSpeed) {
            surface if surface > 0.0 && self.tool.form == ToolForm::Turning => {
                let unit = if self.millimetres() == 25.4 { "SFM" } else { "SMM" };
                self.command("SPINDL", [surface.into(), unit.into(), way, "MAXRPM".into(), speed])
            }
            _ => self.command("SPINDL", [speed, "RPM".into(), way]),
        }
        Ok(())
    }

    pub fn top(&self) -> f64 {
        self.toolpath.top.unwrap_or_default()
    }

    /// The height at which feeds begin.
    pub fn clearance_height(&self) -> f64 {
        self.top() + self.get(Setting::Clearance)
    }

    /// The height at which the tool travels.
    pub fn retract_height(&self) -> f64 {
        self.top() + self.get(Setting::Retract).max(self.get(Setting::Clearance))
    }

    /// Refuses to go down further than the tool cuts, or than lets its holder clear the stock.
    pub fn check_reach(&self, bottom: f64) -> Result<()> {
        let depth = self.top() - bottom;
        for (size, what) in [(Size::Length, "cuts"), (Size::Gauge, "stands out of its holder")] {
            let stated = self.tool.size(size);
            if stated > 0.0 && depth > stated + self.tolerance() {
                bail!(
                    "it would go {} deep, and the tool {what} only {}",
                    number(rounded(depth)),
                    number(stated)
                );
            }
        }
        Ok(())
    }

    /// Even steps down, none more than the DOWN modal, or else than `usual`.
    pub fn levels(&self, [top, bottom]: [f64; 2], usual: f64) -> Result<Vec<f64>> {
        let count = ((top - bottom) / self.get_or(Setting::Down, usual) - 1e-9).ceil().max(1.0);
        ensure!(
            count <= MOST_LEVELS,
            "it would take {count} passes down, and the limit is {MOST_LEVELS}"
        );
        Ok((0..=count as u32)
            .rev()
            .map(|left| bottom + (top - bottom) * f64::from(left) / count)
            .collect())
    }

    /// For the step from one pass to the next.
    pub fn check_step(&self, step: f64) -> Result<()> {
        let width = self.tool.size(Size::Diameter);
        ensure!(
            step <= width,
            "a step of {} is wider than the tool, whose diameter is {}",
            number(step),
            number(width)
        );
        ensure!(step >= self.tolerance(), "a step of {} is finer than the tolerance", number(step));
        Ok(())
    }

    pub fn check_room(&self, more: usize) -> Result<()> {
        let (count, most) =
            (self.toolpath.statements.len().saturating_add(more), Toolpath::MOST_STATEMENTS);
        ensure!(
            count <= most,
            "it would pass the limit of {most} lines; take larger steps or a coarser tolerance"
        );
        Ok(())
    }

    pub fn push(&mut self, statement: impl Into<Statement>) {
        self.toolpath.statements.push(statement.into());
    }

    pub fn command<const N: usize>(&mut self, major: &str, arguments: [Argument; N]) {
        self.push(Statement::command(major, arguments));
    }

    /// States a feed, even if it is the one in force.
    pub fn restate_feed(&mut self, rate: Rate) {
        if let Some((unit, feed)) = rate.stated(self.millimetres()) {
            self.command("FEDRAT", [feed.into(), unit.into()]);
            self.feed = rate;
        }
    }

    fn prepare(&mut self, rate: Rate) {
        match rate {
            Rate::Rapid => self.command("RAPID", []),
            Rate::Thread(_) => self.command("THREAD", ["TURN".into()]),
            _ if rate != self.feed => self.restate_feed(rate),
            _ => {}
        }
    }

    /// Does nothing if the tool is there.
    pub fn go(&mut self, to: impl Into<Pose>, rate: Rate) {
        let to: Pose = to.into();
        if self.position.is_none_or(|at| (to.point - at).norm() > 1e-4 * self.tolerance()) {
            self.prepare(rate);
            self.push(Statement::Goto(to));
            self.position = Some(to.point);
        }
    }

    /// From its start, where the tool is, to its end at some height.
    pub fn follow(&mut self, curve: &Curve, height: f64, rate: Rate) {
        if let Curve::Arc(arc) = curve
            && curve.length() * curve.bulge().abs() > 1e-2 * self.tolerance()
        {
            self.prepare(rate);
            let centre = raised(arc.centre, height);
            self.push(Statement::Circle(Turn {
                centre,
                radius: arc.radius,
                is_clockwise: arc.sweep < 0.0,
            }));
        }
        self.go(raised(curve.along(1.0), height), rate);
    }

    pub fn retract(&mut self) {
        if let Some(at) = self.position {
            self.go(raised(at.xy(), self.retract_height().max(at.z)), Rate::Rapid);
        }
    }

    /// Up, across, and down as far as is known to be clear.
    pub fn approach(&mut self, place: Point2) {
        self.retract();
        self.go(raised(place, self.retract_height()), Rate::Rapid);
        self.go(raised(place, self.clearance_height()), Rate::Rapid);
    }

    /// With its warnings.
    pub fn finish(mut self) -> Result<(Toolpath, Vec<String>)> {
        if self.toolpath.machine != Machine::Sheet {
            if !self.is(Setting::Coolant, "OFF") {
                self.command("COOLNT", ["OFF".into()]);
            }
            self.command("SPINDL", ["OFF".into()]);
        }
        self.check_room(0)?;
        self.toolpath.perform(&mut |_, _| Ok(()))?;
        Ok((self.toolpath, self.warnings))
    }
}

/// To as many places as a message needs.
pub fn rounded(length: f64) -> f64 {
    (length * 1e4).round() / 1e4 + 0.0
}
