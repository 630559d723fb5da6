//! From statements as they are read, which are only words and numbers, to toolpaths.

use std::f64::consts::{PI, TAU};

use anyhow::{Context, Result, bail, ensure};

use super::Program;
use super::program::{NAMING, Operation};
use crate::common::{Common, Units};
use crate::entity::nc::{Command, Machine, Pose, Rate, Statement, Toolpath, Turn};
use crate::formats::Report;
use crate::geometry::{Affine, Frame, Point, Vector, steps};
use crate::text::excerpt;

/// It runs counter-clockwise about its axis.
#[derive(Clone, Copy)]
struct Circle {
    centre: Point,
    axis: Vector,
    radius: f64,
    is_directed: bool,
}

impl Circle {
    fn of(command: &Command) -> Result<Self> {
        let (centre, axis, radius) = match Vec::from_iter(command.numbers())[..] {
            [x, y, radius] => (Point::new(x, y, 0.0), Vector::z(), radius),
            [x, y, z, i, j, k, radius, ..] => (Point::new(x, y, z), Vector::new(i, j, k), radius),
            _ => bail!("a CIRCLE needs its center, its axis and its radius"),
        };
        let axis = axis
            .try_normalize(0.0)
            .filter(|_| radius > 0.0)
            .context("a CIRCLE has no axis or no radius")?;
        let way = if command.has("CLW") { -1.0 } else { 1.0 };
        Ok(Self {
            centre,
            axis: axis * way,
            radius,
            is_directed: command.has("CLW") || command.has("CCLW"),
        })
    }

    fn arm(&self, point: Point) -> Vector {
        point - self.centre - self.axis * self.axis.dot(&(point - self.centre))
    }

    fn holds(&self, point: Point) -> bool {
        (self.arm(point).norm() - self.radius).abs() <= 1e-4 * self.radius
    }

    /// From -π to π.
    fn turn(&self, from: Point, to: Point) -> f64 {
        let [from, to] = [from, to].map(|point| self.arm(point));
        self.axis.dot(&from.cross(&to)).atan2(from.dot(&to))
    }

    /// An arc if its axis is ZT, and else chords of a degree or less.
    fn statements(&self, from: Option<Point>, to: Pose) -> Result<Vec<Statement>> {
        if self.axis.xy().norm() < 1e-9 {
            let turn =
                Turn { centre: self.centre, radius: self.radius, is_clockwise: self.axis.z < 0.0 };
            return Ok(vec![Statement::Circle(turn), Statement::Goto(to)]);
        }
        let from = from
            .filter(|from| self.holds(*from) && self.holds(to.point))
            .context("an arc's ends are not on its CIRCLE")?;
        let sweep = Some(self.turn(from, to.point))
            .filter(|turn| *turn > 0.0)
            .unwrap_or_else(|| self.turn(from, to.point) + TAU);
        let (frame, rise) = (
            Frame::about_normal(self.axis).unwrap_or(Frame::MODEL),
            self.axis * self.axis.dot(&(to.point - from)),
        );
        let point = |share: f64| {
            Affine::turning(&frame, self.centre, sweep * share).point(from) + rise * share
        };
        let shares = steps([0.0, 1.0], (sweep * 180.0 / PI).ceil() as usize).skip(1);
        Ok(shares.map(|share| Statement::Goto(Pose { point: point(share), ..to })).collect())
    }
}

#[derive(Default)]
pub struct Assembler {
    name: Option<String>,
    units: Option<Units>,
    operations: Vec<Operation>,
    is_multiaxis: bool,
    circle: Option<Circle>,
    position: Option<Point>,
    count: usize,
    pub is_finished: bool,
}

impl Assembler {
    fn begin(&mut self, machine: Machine) {
        let toolpath = Toolpath::of(machine, Vec::new(), 1.0);
        // What comes before the first move sets the machine up for it.
        match self.operations.last_mut().filter(|last| last.toolpath.poses().next().is_none()) {
            Some(last) => last.toolpath.machine = machine,
            None => self.operations.push(Operation { label: String::new(), name: None, toolpath }),
        }
    }

    fn current(&mut self) -> &mut Operation {
        if self.operations.is_empty() {
            self.begin(Machine::Mill);
        }
        let last = self.operations.len() - 1;
        &mut self.operations[last]
    }

    fn pose(&self, command: &Command) -> Result<Pose> {
        let mut values = Vec::from_iter(command.numbers());
        ensure!(
            command.has_only(&[]),
            "{} takes only numbers here: ddn reads cutter locations, and is no APT processor",
            command.major
        );
        if values.len() == 2 {
            values.push(self.position.map_or(0.0, |point| point.z));
        }
        ensure!(
            matches!(values.len(), 3 | 6),
            "{} needs X, Y and Z, and perhaps an axis",
            command.major
        );
        pose_of(&values)
    }

    /// The numbers of a CL record's points.
    pub fn go_through(&mut self, values: &[f64]) -> Result<()> {
        let size = if self.is_multiaxis { 6 } else { 3 };
        ensure!(
            values.len().is_multiple_of(size),
            "its {} numbers are not points of {size} each",
            values.len()
        );
        self.go(&values.chunks(size).map(pose_of).collect::<Result<Vec<_>>>()?)
    }

    /// The points of one statement or record.
    fn go(&mut self, poses: &[Pose]) -> Result<()> {
        let (Some(last), from) = (poses.last(), self.position) else {
            bail!("a move has no points")
        };
        let mut statements = Vec::from_iter(poses.iter().copied().map(Statement::Goto));
        if let Some(mut circle) = self.circle.take() {
            // A CL file lists points along an arc, and only they show which way it runs.
            if let Some(from) = from.filter(|_| !circle.is_directed && poses.len() > 1) {
                circle.axis *= circle.turn(from, poses[0].point).signum();
            }
            let points =
                Vec::from_iter(from.into_iter().chain(poses.iter().map(|pose| pose.point)));
            let sweep: f64 = points.array_windows().map(|[from, to]| circle.turn(*from, *to)).sum();
            let is_arc = points.iter().all(|point| circle.holds(*point))
                && (0.0..TAU + 1e-9).contains(&sweep);
            if poses.len() == 1 || is_arc {
                statements = circle.statements(from, *last)?;
            }
        }
        self.position = Some(last.point);
        statements.into_iter().try_for_each(|statement| self.push(statement))
    }

    fn push(&mut self, statement: Statement) -> Result<()> {
        self.count += 1;
        ensure!(
            self.count <= Toolpath::MOST_STATEMENTS,
            "it passes the limit of {} lines",
            Toolpath::MOST_STATEMENTS
        );
        let is_multiaxis = self.is_multiaxis;
        let toolpath = &mut self.current().toolpath;
        if let Statement::Goto(pose) | Statement::From(pose) = &statement
            && (is_multiaxis || pose.axis.is_some_and(|axis| axis != Vector::z()))
        {
            toolpath.machine = Machine::Multiaxis;
        }
        toolpath.statements.push(statement);
        Ok(())
    }

    /// Turns an undirected circle round, if the next two moves are short ones on it against its axis.
    pub fn turn_circle_towards(&mut self, first: &Command, second: &Command) {
        let point = |command: &Command| {
            self.pose(command).ok().filter(|_| command.major == "GOTO").map(|it| it.point)
        };
        if let (Some(from), Some(first), Some(second)) =
            (self.position, point(first), point(second))
            && let Some(circle) =
                self.circle.as_mut().filter(|it| !it.is_directed && it.holds(second))
            && [[from, first], [first, second]]
                .iter()
                .all(|[a, b]| (-PI / 2.0..0.0).contains(&circle.turn(*a, *b)))
        {
            circle.axis = -circle.axis;
        }
    }

    pub fn add(&mut self, command: Command) -> Result<()> {
        match &*command.major {
            "GOTO" => self.go(&[self.pose(&command)?])?,
            "GODLTA" => {
                let from = self.position.context("no move comes before GODLTA")?;
                let step = match Vec::from_iter(command.numbers())[..] {
                    [up] if !self.is_multiaxis => Vector::z() * up,
                    [x, y, z] if !self.is_multiaxis => Vector::new(x, y, z),
                    _ => bail!("GODLTA needs one distance or three, and MULTAX off"),
                };
                self.go(&[(from + step).into()])?
            }
            "FROM" => {
                let pose = self.pose(&command)?;
                self.position = Some(pose.point);
                self.push(Statement::From(pose))?
            }
            "CIRCLE" => self.circle = Some(Circle::of(&command)?),
            "MULTAX" => self.is_multiaxis = !command.has("OFF"),
            "FINI" => self.is_finished = true,
            "PARTNO" if self.name.is_none() => self.name = Some(command.text().to_owned()),
            "UNITS" if command.has("MM") => self.units = Some(Units::Millimetre),
            "UNITS" if command.has("INCHES") || command.has("INCH") => {
                self.units = Some(Units::Inch)
            }
            "MODE" if command.has("MILL") => self.begin(Machine::Mill),
            "MODE" if command.has("TURN") => self.begin(Machine::Lathe),
            "MODE" if command.has("PUNCH") => self.begin(Machine::Sheet),
            "PPRINT"
                if command.text().starts_with(NAMING)
                    && self.current().toolpath.statements.is_empty() =>
            {
                self.current().name = Some(command.text()[NAMING.len()..].trim().to_owned())
            }
            _ => self.push(command.into())?,
        }
        Ok(())
    }

    /// `units` are the user's, in place of the file's.
    pub fn finish(mut self, units: Option<Units>, report: &mut Report) -> Result<Common> {
        if !self.is_finished {
            report.lost("files with no FINI, which may be cut short", "");
        }
        ensure!(self.position.is_some(), "it has no moves");
        let statements =
            || self.operations.iter().flat_map(|operation| &operation.toolpath.statements);
        let fed_in = statements().filter_map(|it| it.as_command("FEDRAT")?.words().next()).next();
        let guess =
            fed_in.map(|word| if word.starts_with('I') { Units::Inch } else { Units::Millimetre });
        let units = units.or(self.units).or(guess).unwrap_or_else(|| {
            report.repaired("files that name no unit, taken to be in millimetres", "");
            Units::Millimetre
        });
        for (number, Operation { toolpath, .. }) in (1..).zip(&mut self.operations) {
            toolpath.millimetres = units.millimetres();
            name_feed_units(toolpath);
            if let Err(why) = toolpath.perform(&mut |_, _| Ok(())) {
                report.repaired(
                    "toolpaths with a line that cannot be run, which no post will take",
                    format_args!("number {number}: {why:#}"),
                );
            }
        }
        Program { name: self.name.unwrap_or_default(), units, operations: self.operations }
            .into_part()
    }
}

fn pose_of(values: &[f64]) -> Result<Pose> {
    let unit = |axis: &[f64]| {
        Vector::from_row_slice(axis).try_normalize(0.0).context("a tool axis has no length")
    };
    Ok(Pose {
        point: Point::from_slice(&values[..3]),
        axis: values.get(3..6).map(unit).transpose()?,
    })
}

/// A feed with no unit has that of the one before it, and at first is by the minute.
fn name_feed_units(toolpath: &mut Toolpath) {
    let mut unit =
        Rate::PerMinute(1.0).stated(toolpath.millimetres).map_or("", |(word, _)| word).to_owned();
    for statement in &mut toolpath.statements {
        if let Statement::Command(command) = statement
            && command.major == "FEDRAT"
        {
            let own = command.words().next().map(str::to_owned);
            command.arguments.extend(own.is_none().then(|| unit.as_str().into()));
            unit = own.unwrap_or(unit);
        }
    }
}

/// Statements that are to go into a toolpath after one of its lines.
pub fn statements_of(
    lines: &[String],
    toolpath: &Toolpath,
    after: usize,
) -> Result<Vec<Statement>> {
    let position = toolpath.pose_after(after).map(|pose| pose.point);
    let mut assembler = Assembler { position, ..Assembler::default() };
    for line in lines {
        let add = |command: Command| {
            let is_of_program =
                ["FINI", "MODE", "MULTAX", "PARTNO", "UNITS"].contains(&&*command.major);
            ensure!(
                !is_of_program,
                "{} belongs to a whole program, and not in a toolpath",
                command.major
            );
            assembler.add(command)
        };
        Command::parse(line).and_then(add).with_context(|| format!("'{}'", excerpt(line)))?;
    }
    // A circle may be for a GOTO that is there already.
    let circle =
        assembler.circle.map(|it| it.statements(None, Point::origin().into())).transpose()?;
    let mut own =
        Toolpath { millimetres: toolpath.millimetres, ..assembler.current().toolpath.clone() };
    own.statements.extend(circle.into_iter().flatten().take(1));
    let fits = own.machine != Machine::Multiaxis || toolpath.machine == Machine::Multiaxis;
    ensure!(fits, "only a five-axis toolpath can tilt its tool");
    name_feed_units(&mut own);
    Ok(own.statements)
}
