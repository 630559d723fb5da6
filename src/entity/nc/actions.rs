//! What a toolpath's statements make a machine do. Pictures, times and programs all come from this.

use std::f64::consts::PI;

use anyhow::{Context, Result, bail, ensure};

use super::{Command, Hole, Machine, Pose, Stage, Statement, Toolpath, Turn};
use crate::geometry::planar::CircularArc;
use crate::geometry::{Point, Point2};

/// In the toolpath's units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rate {
    Rapid,
    /// No feed has been given.
    Unset,
    PerMinute(f64),
    PerTurn(f64),
    /// For each turn, and in step with the spindle.
    Thread(f64),
}

impl Rate {
    pub const WORDS: [&str; 4] = ["MMPM", "IPM", "MMPR", "IPR"];

    pub(super) fn of(value: f64, word: &str, millimetres: f64) -> Option<Self> {
        let value = value * if word.starts_with('I') { 25.4 } else { 1.0 } / millimetres;
        (value > 0.0).then_some(if word.ends_with('M') {
            Self::PerMinute(value)
        } else {
            Self::PerTurn(value)
        })
    }

    /// A feed, with the word for its unit.
    pub fn stated(self, millimetres: f64) -> Option<(&'static str, f64)> {
        let is_inch = (millimetres - 25.4).abs() < 1e-9;
        let (word, factor) = (usize::from(is_inch), if is_inch { 1.0 } else { millimetres });
        match self {
            Self::PerMinute(feed) => Some((Self::WORDS[word], feed * factor)),
            Self::PerTurn(feed) => Some((Self::WORDS[word + 2], feed * factor)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    /// `None` for the first.
    pub from: Option<Point>,
    pub to: Pose,
    /// As it is seen along ZT.
    pub arc: Option<CircularArc>,
    pub rate: Rate,
}

impl Move {
    pub fn length(&self) -> f64 {
        let step = self.to.point - self.from.unwrap_or(self.to.point);
        self.arc.map_or(step.norm(), |arc| step.z.hypot(arc.radius * arc.sweep))
    }

    pub fn along(&self, share: f64) -> Point {
        let straight = self.from.unwrap_or(self.to.point).lerp(&self.to.point, share);
        self.arc.map_or(straight, |arc| {
            arc.at(arc.start + arc.sweep * share).coords.push(straight.z).into()
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spin {
    /// Turns a minute; with a surface speed, the most that are allowed.
    pub speed: f64,
    /// In the toolpath's units, a minute.
    pub surface_speed: Option<f64>,
    pub is_clockwise: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coolant {
    Off,
    Flood,
    Mist,
}

#[derive(Clone, Debug)]
pub enum Action<'a> {
    Move(Move),
    /// A cycle at the top of a hole. The move to above it has come before.
    Hole(Hole, Point),
    /// A stroke of the punch, where the last move ended.
    Hit(Point),
    Tool(u32),
    Spindle(Option<Spin>),
    Coolant(Coolant),
    /// Its power, or `None` for off.
    Torch(Option<f64>),
    /// In seconds.
    Dwell(f64),
    Stop {
        is_optional: bool,
    },
    Comment(&'a str),
    /// Code that goes into the program as it is.
    Insert(&'a str),
    /// One that means nothing to ddn.
    Unknown,
}

struct Interpreter<'a> {
    toolpath: &'a Toolpath,
    position: Option<Point>,
    feed: Rate,
    /// For the next move only.
    next_rate: Option<Rate>,
    turn: Option<Turn>,
    pitch: Option<f64>,
    cycle: Option<Hole>,
    is_punching: bool,
    actions: Vec<Action<'a>>,
}

impl<'a> Interpreter<'a> {
    fn of(toolpath: &'a Toolpath) -> Self {
        Self {
            toolpath,
            position: None,
            feed: Rate::Unset,
            next_rate: None,
            turn: None,
            pitch: None,
            cycle: None,
            is_punching: false,
            actions: Vec::new(),
        }
    }

    fn go(&mut self, to: Pose, rate: Rate) -> Result<()> {
        let from = self.position.replace(to.point);
        let arc = self.turn.take().map(|turn| self.arc(turn, from, to.point)).transpose()?;
        ensure!(
            arc.is_none() || matches!(rate, Rate::PerMinute(_) | Rate::PerTurn(_) | Rate::Unset),
            "an arc must be cut at a feed"
        );
        self.actions.push(Action::Move(Move { from, to, arc, rate }));
        Ok(())
    }

    fn arc(
        &self,
        Turn { centre, radius, is_clockwise }: Turn,
        from: Option<Point>,
        to: Point,
    ) -> Result<CircularArc> {
        let ends = [from.context("no move comes before its circle")?, to].map(|end| end.xy());
        let is_on = |end: &Point2| {
            ((end - centre.xy()).norm() - radius).abs() <= 0.002 / self.toolpath.millimetres
        };
        ensure!(ends.iter().all(is_on), "its ends are not both on its circle");
        Ok(CircularArc::between(centre.xy(), ends, is_clockwise))
    }

    fn goto(&mut self, to: Pose) -> Result<()> {
        let rate = self.next_rate.take().unwrap_or(self.feed);
        if let Some(hole) = self.cycle {
            let above = to.point + self.toolpath.machine.upwards() * hole.retract;
            self.go(Pose { point: above, ..to }, Rate::Rapid)?;
            self.actions.push(Action::Hole(hole, to.point));
        } else if self.is_punching {
            self.go(to, Rate::Rapid)?;
            self.actions.push(Action::Hit(to.point));
        } else {
            self.go(to, rate)?;
        }
        Ok(())
    }

    fn spin(&self, command: &Command) -> Result<Spin> {
        let speed = command.numbers().next().filter(|it| *it > 0.0).context("it has no speed")?;
        let unit =
            [("SMM", 1000.0), ("SFM", 304.8)].into_iter().find(|(word, _)| command.has(word));
        let surface_speed = unit.map(|(_, length)| speed * length / self.toolpath.millimetres);
        let limit = || {
            command.after("MAXRPM").filter(|it| *it > 0.0).context("a surface speed needs MAXRPM")
        };
        Ok(Spin {
            speed: if unit.is_some() { limit()? } else { speed },
            surface_speed,
            is_clockwise: !command.has("CCLW"),
        })
    }

    /// `None` if it only bears on the moves to come, or on nothing.
    fn command(&mut self, command: &'a Command) -> Result<Option<Action<'a>>> {
        let (is_off, millimetres) = (command.has("OFF"), self.toolpath.millimetres);
        match &*command.major {
            "RAPID" => self.next_rate = Some(Rate::Rapid),
            "FEDRAT" if command.has_only(&Rate::WORDS) => {
                let word =
                    command.words().next().context("it needs its unit: MMPM, IPM, MMPR or IPR")?;
                self.feed = Rate::of(command.amount()?, word, millimetres).unwrap_or(Rate::Unset);
            }
            "PITCH" if command.has_only(&[]) => {
                self.pitch = Some(command.amount()?).filter(|pitch| *pitch > 0.0)
            }
            "THREAD" if command.has_only(&["TURN"]) => {
                self.next_rate = Some(Rate::Thread(self.pitch.context("no PITCH comes before it")?))
            }
            "CYCLE" => {
                self.cycle = (!is_off).then(|| Hole::of(command, millimetres)).transpose()?
            }
            "PUNCH" if command.has_only(&["ON", "OFF"]) => self.is_punching = !is_off,
            "CUTCOM" if is_off => {}
            "CUTTER" | "INTOL" | "OUTTOL" | "MACHIN" | "END" => {}
            _ => return self.instruction(command).map(Some),
        }
        Ok(None)
    }

    fn instruction(&self, command: &'a Command) -> Result<Action<'a>> {
        let is_off = command.has("OFF");
        Ok(match &*command.major {
            "LOADTL" | "TOOLNO" if command.amount()?.fract() == 0.0 => {
                Action::Tool(command.amount()? as u32)
            }
            "SPINDL"
                if command.has_only(&["OFF", "RPM", "SMM", "SFM", "MAXRPM", "CLW", "CCLW"]) =>
            {
                Action::Spindle((!is_off).then(|| self.spin(command)).transpose()?)
            }
            "COOLNT" if is_off => Action::Coolant(Coolant::Off),
            "COOLNT" if command.has_only(&["ON", "FLOOD"]) => Action::Coolant(Coolant::Flood),
            "COOLNT" if command.has_only(&["MIST"]) => Action::Coolant(Coolant::Mist),
            "TORCH" if command.has_only(&["ON", "OFF"]) => {
                Action::Torch((!is_off).then(|| command.amount()).transpose()?)
            }
            "DELAY" if command.has_only(&[]) => Action::Dwell(command.amount()?),
            "STOP" | "OPSTOP" => Action::Stop { is_optional: command.major == "OPSTOP" },
            "PPRINT" | "PARTNO" => Action::Comment(command.text()),
            "INSERT" => Action::Insert(command.text()),
            _ => Action::Unknown,
        })
    }

    fn obey(&mut self, statement: &'a Statement) -> Result<()> {
        match statement {
            Statement::From(pose) => self.go(*pose, Rate::Rapid)?,
            Statement::Goto(pose) => self.goto(*pose)?,
            Statement::Circle(_) if self.turn.is_some() => {
                bail!("no GOTO follows the circle before it")
            }
            Statement::Circle(turn) => self.turn = Some(*turn),
            Statement::Command(command) => {
                let action = self.command(command)?;
                self.actions.extend(action);
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub cut: f64,
    pub rapid: f64,
    /// At the feeds as they are given, with dwells, and with no time to speed up or to change tools.
    pub minutes: f64,
    pub hits: usize,
}

impl Toolpath {
    /// Visits each action with the number of its line. An error names that line.
    pub fn perform<'a>(
        &'a self,
        visit: &mut dyn FnMut(usize, Action<'a>) -> Result<()>,
    ) -> Result<()> {
        let mut interpreter = Interpreter::of(self);
        for (line, statement) in (1..).zip(&self.statements) {
            let obeyed = interpreter.obey(statement);
            let visited = obeyed
                .and_then(|()| interpreter.actions.drain(..).try_for_each(|it| visit(line, it)));
            visited.with_context(|| {
                format!("line {line}, {}", crate::text::excerpt(&statement.to_string()))
            })?;
        }
        Ok(())
    }

    /// The moves and the dwells of a cycle.
    pub fn expand(&self, hole: &Hole, top: Point) -> Vec<Action<'static>> {
        let (upwards, mut height) = (self.machine.upwards(), hole.retract);
        let mut go = |to: f64, rate: Rate| {
            let from = Some(top + upwards * std::mem::replace(&mut height, to));
            Action::Move(Move { from, to: (top + upwards * to).into(), arc: None, rate })
        };
        let action = |stage: Stage| match stage {
            Stage::Rapid(to) => go(to, Rate::Rapid),
            Stage::Feed(to) => go(to, hole.rate),
            Stage::Dwell(seconds) => Action::Dwell(seconds),
        };
        hole.stages().into_iter().map(action).collect()
    }

    /// With cycles expanded, and without the statements that make no sense.
    pub(super) fn perform_plainly(&self, visit: &mut dyn FnMut(Action<'_>)) {
        let mut interpreter = Interpreter::of(self);
        for statement in &self.statements {
            let _ = interpreter.obey(statement);
            for action in interpreter.actions.drain(..) {
                match action {
                    Action::Hole(hole, top) => {
                        self.expand(&hole, top).into_iter().for_each(&mut *visit)
                    }
                    other => visit(other),
                }
            }
        }
    }

    pub fn totals(&self) -> Totals {
        let (mut totals, mut spindle) = (Totals::default(), None::<Spin>);
        self.perform_plainly(&mut |action| match action {
            Action::Move(step) => {
                let speed = match step.rate {
                    Rate::Rapid => Some(self.rapid_rate / self.millimetres),
                    Rate::PerMinute(feed) => Some(feed),
                    Rate::PerTurn(feed) | Rate::Thread(feed) => {
                        spindle.map(|spin| feed * self.turns_a_minute(spin, &step))
                    }
                    Rate::Unset => None,
                };
                *(if step.rate == Rate::Rapid { &mut totals.rapid } else { &mut totals.cut }) +=
                    step.length();
                totals.minutes += speed.map_or(0.0, |speed| step.length() / speed);
            }
            Action::Spindle(spin) => spindle = spin,
            Action::Dwell(seconds) => totals.minutes += seconds / 60.0,
            Action::Hit(_) => totals.hits += 1,
            _ => {}
        });
        totals
    }

    fn turns_a_minute(&self, spin: Spin, step: &Move) -> f64 {
        let speed = spin.surface_speed.filter(|_| self.machine == Machine::Lathe);
        speed.map_or(spin.speed, |speed| {
            spin.speed.min(speed / (2.0 * PI * step.along(0.5).y.abs()))
        })
    }
}
