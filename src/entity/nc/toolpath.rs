//! Type 46, the toolpath.
//!
//! The manual chains its statements through copious entities of 256 words. An entity of ours may be of any length,
//! so they follow its own words, laid out as type 14 form 1 has them. Its generation parameters are in its step.

use std::f64::consts::FRAC_PI_2;

use anyhow::{Context, Result};

use super::{Action, Move, Pose, Rate, Statement, Tool, ToolForm};
use crate::entity::shape::{Fact, Figure, Heading};
use crate::entity::words::{Reader, Writer};
use crate::entity::{Shape, Stroke};
use crate::geometry::strands::raised;
use crate::geometry::{Affine, EllipticArc, Frame, Point, Vector, steps};
use crate::text::number;

/// Of a rapid move's dashes, in millimetres.
const DASH: f64 = 1.5;
const MOST_DASHES: f64 = 12.0;

/// The numbers are the manual's forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    Mill = 1,
    Multiaxis,
    /// A punch press, or a torch.
    Sheet,
    /// Its spindle is the XT axis, with the chuck to the left, and YT is the radius.
    Lathe,
}

impl Machine {
    const ALL: [Self; 4] = [Self::Mill, Self::Multiaxis, Self::Sheet, Self::Lathe];

    pub fn name(self) -> &'static str {
        ["mill", "multiaxis", "sheet", "lathe"][self as usize - 1]
    }

    /// The way out of the work.
    pub fn upwards(self) -> Vector {
        if self == Self::Lathe { Vector::x() } else { Vector::z() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Toolpath {
    pub machine: Machine,
    /// Its axes are the machine's.
    pub frame: Frame,
    pub statements: Vec<Statement>,
    /// A copy of the one that it was made for.
    pub tool: Option<Box<Tool>>,
    /// In one of its units. It differs from the part's if it has been scaled, which its tool cannot be.
    pub millimetres: f64,
    /// In millimetres a minute, for reckoning its time.
    pub rapid_rate: f64,
    /// Of the stock, if that is known. On a lathe it is the face.
    pub top: Option<f64>,
    /// Its geometry has changed, and it could not follow.
    pub is_stale: bool,
    /// The line at which the tool is drawn, or 0.
    pub shown_line: usize,
}

impl Toolpath {
    pub const TYPE_NUMBER: u8 = 46;
    pub const COMPOSITE_TYPE_NUMBER: u8 = 47;
    pub const MOST_STATEMENTS: usize = 5_000_000;

    /// One that knows nothing but its statements.
    pub fn of(machine: Machine, statements: Vec<Statement>, millimetres: f64) -> Self {
        Self {
            machine,
            frame: Frame::MODEL,
            statements,
            tool: None,
            millimetres,
            rapid_rate: 3000.0,
            top: None,
            is_stale: false,
            shown_line: 0,
        }
    }

    pub fn poses(&self) -> impl DoubleEndedIterator<Item = Pose> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::From(pose) | Statement::Goto(pose) => Some(*pose),
            _ => None,
        })
    }

    pub fn lines_of_moves(&self) -> Vec<usize> {
        let is_move =
            |(_, it): &(usize, &Statement)| matches!(it, Statement::From(_) | Statement::Goto(_));
        (1..).zip(&self.statements).filter(is_move).map(|(line, _)| line).collect()
    }

    /// Where the tool is after a line; before the first move, where that goes.
    pub fn pose_after(&self, line: usize) -> Option<Pose> {
        self.poses()
            .nth(self.lines_of_moves().partition_point(|own| *own <= line).saturating_sub(1))
    }

    /// Its own, or else the mill that a CUTTER statement gives.
    fn shown_tool(&self) -> Option<Tool> {
        let of_cutter = || {
            let mut tool = Tool::blank(ToolForm::Mill, 0);
            let cutter = self.statements.iter().find_map(|it| it.as_command("CUTTER"))?;
            tool.sizes
                .iter_mut()
                .zip(cutter.numbers().take(2))
                .for_each(|(size, value)| *size = value);
            tool.check().ok().map(|()| tool)
        };
        self.tool.as_deref().cloned().or_else(of_cutter)
    }

    fn draw_tool(&self, tool: &Tool, pose: Pose, draw: &mut dyn FnMut(Stroke)) {
        let axis = pose.axis.unwrap_or(self.machine.upwards());
        let frame =
            Frame::about_normal(axis).filter(|_| tool.form.rotates()).unwrap_or(Frame::MODEL);
        let by = Affine::placing(&frame, pose.point, 0.0, Vector::repeat(1.0));
        tool.image().into_iter().for_each(|ends| draw(Stroke::Segment(ends).placed(&by)));
    }

    /// A rapid move is dashed.
    fn draw_move(&self, step: &Move, draw: &mut dyn FnMut(Stroke)) {
        let (Some(from), to) = (step.from, step.to.point) else {
            return draw(Stroke::Dot(step.to.point));
        };
        let chords =
            |count: f64| Vec::from_iter(steps([0.0, 1.0], count as usize).map(|it| step.along(it)));
        match step.arc {
            Some(arc) if from.z == to.z => draw(Stroke::Arc(EllipticArc {
                centre: raised(arc.centre, to.z),
                u: Vector::x() * arc.radius,
                v: Vector::y() * arc.radius,
                start: arc.start,
                sweep: arc.sweep,
            })),
            Some(arc) => {
                let points = chords((12.0 * arc.sweep.abs() / FRAC_PI_2).ceil());
                points.array_windows().for_each(|ends| draw(Stroke::Segment(*ends)));
            }
            None if from == to => {}
            None if step.rate == Rate::Rapid => {
                let dashes = (step.length() * self.millimetres / (2.0 * DASH))
                    .clamp(1.0, MOST_DASHES)
                    .ceil();
                chords(2.0 * dashes + 1.0)
                    .as_chunks()
                    .0
                    .iter()
                    .for_each(|ends| draw(Stroke::Segment(*ends)));
            }
            None => draw(Stroke::Segment([from, to])),
        }
    }
}

impl Figure for Toolpath {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let machine = Machine::ALL.get(usize::from(heading.form).wrapping_sub(1));
        let machine = *machine.context("its form is not one that this version of ddn knows")?;
        words.pointer("pointer to copious data, or 0")?;
        words.pointer("pointer to generation parameters, or 0")?;
        words.point(["first XT", "first YT", "first ZT"])?;
        words.point(["last XT", "last YT", "last ZT"])?;
        let toolpath = Self {
            machine,
            frame: heading.frame,
            millimetres: words.real("millimetres in its unit")?,
            rapid_rate: words.real("rapid rate")?,
            top: words.flag("top-known flag")?.then(|| words.real("top of stock")).transpose()?,
            is_stale: words.flag("stale flag")?,
            shown_line: words.integer("line of tool image")?,
            tool: match words.integer("form of tool, or 0")? {
                0 => None,
                form => Some(Tool::read_form(words, form)?.into()),
            },
            statements: words.list("number of statements", |it| {
                Statement::read(it, machine == Machine::Multiaxis)
            })?,
        };
        anyhow::ensure!(
            toolpath.millimetres > 0.0 && toolpath.rapid_rate > 0.0,
            "it has no unit or no rapid rate"
        );
        Ok(toolpath)
    }

    fn write(&self, words: &mut Writer) {
        words.integers.extend([0, 0]);
        for end in [self.poses().next(), self.poses().next_back()] {
            words.reals(end.map_or(Point::origin(), |pose| pose.point).iter());
        }
        words.reals(&[self.millimetres, self.rapid_rate]);
        words.integer(self.top.is_some());
        words.reals(&self.top);
        words.integer(self.is_stale);
        words.count(self.shown_line);
        words.integer(self.tool.as_ref().map_or(0, |tool| tool.form as u8));
        self.tool.iter().for_each(|tool| tool.write(words));
        words.count(self.statements.len());
        for (line, statement) in (1..).zip(&self.statements) {
            statement.write(line, self.machine == Machine::Multiaxis, words);
        }
    }

    fn type_name(&self) -> &'static str {
        "toolpath"
    }

    fn facts(&self) -> Vec<Fact> {
        let mut facts = vec![("machine", self.machine.name().to_owned())];
        facts.extend(self.tool.as_ref().map(|tool| ("tool", tool.summary())));
        facts.extend([
            ("lines", self.statements.len().to_string()),
            ("minutes", number(self.totals().minutes)),
        ]);
        facts.extend(
            self.is_stale.then(|| ("stale", "it could not follow its geometry".to_owned())),
        );
        facts
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        let (by, tool) = (self.frame.model_to_local().undone(), self.shown_tool());
        let draw = &mut |stroke: Stroke| draw(stroke.placed(&by));
        self.perform_plainly(&mut |action| match (action, &tool) {
            (Action::Move(step), _) => self.draw_move(&step, draw),
            (Action::Hit(point), Some(tool)) => self.draw_tool(tool, point.into(), draw),
            _ => {}
        });
        if let Some((tool, pose)) =
            tool.filter(|_| self.shown_line > 0).zip(self.pose_after(self.shown_line))
        {
            self.draw_tool(&tool, pose, draw);
        }
    }

    fn transform(&mut self, by: &Affine) {
        let frame = self.frame.following(by);
        let mut within =
            frame.model_to_local().after(by).after(&self.frame.model_to_local().undone());
        // What was level must stay exactly so.
        (within.linear[(2, 0)], within.linear[(2, 1)]) = (0.0, 0.0);
        self.statements.iter_mut().for_each(|statement| statement.place(&within));
        let upwards = self.machine.upwards();
        self.top = self.top.map(|top| upwards.dot(&within.point((upwards * top).into()).coords));
        self.frame = frame;
        if (by.scale() - 1.0).abs() > 1e-12 {
            self.millimetres /= by.scale();
            self.tool.iter_mut().for_each(|tool| tool.scale(by.scale()));
        }
    }

    /// Of its cuts.
    fn length(&self) -> Option<f64> {
        Some(self.totals().cut)
    }

    fn form(&self) -> Option<u8> {
        Some(self.machine as u8)
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.frame)
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(super::image::shapes_of(self))
    }
}
