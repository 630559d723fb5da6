//! The marks of a drafting entity, and blocks of text that can be set beside and above one another.

use std::f64::consts::TAU;

use nalgebra::{Matrix2, Rotation2};

use super::{Rules, Style, towards, unit};
use crate::common::drafting::Arrowhead;
use crate::entity::{Circle, Ellipse, Fill, Justification, Line, Note, Plane, Shape};
use crate::geometry::planar::{CircularArc, Curve, Segment, left_of};
use crate::geometry::symbols::{self, Symbol};
use crate::geometry::{Point2, Vector2, font};

#[derive(Clone, Debug)]
enum Mark {
    Curve(Curve),
    Solid([Point2; 4]),
    /// `middle` is that of its baseline.
    Text {
        text: String,
        middle: Point2,
        angle: f64,
        height: f64,
    },
}

fn segment(start: Point2, end: Point2) -> Mark {
    Mark::Curve(Curve::Segment(Segment { start, end }))
}

impl Mark {
    fn placed(self, scale: f64, turn: f64, offset: Vector2) -> Self {
        let place = |point: Point2| Rotation2::new(turn) * (point * scale) + offset;
        match self {
            Self::Curve(Curve::Segment(Segment { start, end })) => {
                segment(place(start), place(end))
            }
            Self::Curve(Curve::Arc(arc)) => {
                let (centre, radius, start) =
                    (place(arc.centre), arc.radius * scale, arc.start + turn);
                Self::Curve(Curve::Arc(CircularArc { centre, radius, start, ..arc }))
            }
            Self::Solid(corners) => Self::Solid(corners.map(place)),
            Self::Text { text, middle, angle, height } => Self::Text {
                text,
                middle: place(middle),
                angle: angle + turn,
                height: height * scale,
            },
        }
    }
}

/// Marks in a box whose lower left corner is the origin. Its lengths are in capital heights.
#[derive(Clone, Debug, Default)]
pub struct Block {
    marks: Vec<Mark>,
    pub size: Vector2,
    /// What it says, in plain text.
    pub wording: String,
}

impl Block {
    pub const LINE_GAP: f64 = 0.6;

    /// Its lines start at the left.
    pub fn text(text: &str) -> Self {
        text.split('\n')
            .map(Self::line)
            .reduce(|above, below| above.over(below, 0.0))
            .unwrap_or_default()
    }

    /// A drafting symbol is drawn as lines and arcs, since other programs' fonts lack it.
    fn line(text: &str) -> Self {
        let mut block = Self { size: Vector2::y(), wording: text.to_owned(), ..Self::default() };
        for piece in text.split_inclusive(|it| symbols::find(it).is_some()) {
            let symbol = piece.chars().last().and_then(symbols::find);
            block.add_run(symbol.map_or(piece, |it| piece.trim_end_matches(it.character)));
            symbol.inspect(|symbol| block.add_symbol(symbol));
        }
        block
    }

    fn add_run(&mut self, run: &str) {
        let (text, indent) = (run.trim(), font::width(&run[..run.len() - run.trim_start().len()]));
        let middle = Point2::new(self.size.x + indent + font::width(text) / 2.0, 0.0);
        self.marks.extend((!text.is_empty()).then(|| Mark::Text {
            text: text.to_owned(),
            middle,
            angle: 0.0,
            height: 1.0,
        }));
        self.size.x += font::width(run);
    }

    fn add_symbol(&mut self, symbol: &Symbol) {
        let start = Vector2::new(self.size.x, 0.0);
        self.marks.extend(symbol.curves().map(|curve| Mark::Curve(curve).placed(1.0, 0.0, start)));
        self.marks.extend(symbol.letter.map(|letter| Mark::Text {
            text: letter.to_string(),
            middle: Point2::from(start + symbol.letter_origin(0.0)),
            angle: 0.0,
            height: Symbol::LETTER_HEIGHT,
        }));
        self.size.x += symbol.advance;
    }

    pub fn scaled(self, scale: f64) -> Self {
        let marks = self.marks.into_iter().map(|mark| mark.placed(scale, 0.0, Vector2::zeros()));
        Self { marks: marks.collect(), size: self.size * scale, ..self }
    }

    /// Made smaller if it would not fit.
    pub fn within(self, width: f64, height: f64) -> Self {
        let scale = (width / self.size.x).min(height / self.size.y).min(1.0);
        self.scaled(scale)
    }

    /// In a larger box. `shares` say how much of the spare room is to its left, and below it.
    pub fn in_box(self, size: Vector2, shares: [f64; 2]) -> Self {
        let offset = (size - self.size).component_mul(&Vector2::from(shares));
        let marks = self.marks.into_iter().map(|mark| mark.placed(1.0, 0.0, offset));
        Self { marks: marks.collect(), size, ..self }
    }

    pub fn padded(self, across: f64, up: f64) -> Self {
        let size = self.size + 2.0 * Vector2::new(across, up);
        self.in_box(size, [0.5; 2])
    }

    fn joined(mut self, other: Self, separator: &str) -> Self {
        self.marks.extend(other.marks);
        Self { wording: self.wording + separator + &other.wording, ..self }
    }

    /// With their middles level.
    pub fn then(self, right: Self) -> Self {
        let size = Vector2::new(self.size.x + right.size.x, self.size.y.max(right.size.y));
        self.in_box(size, [0.0, 0.5]).joined(right.in_box(size, [1.0, 0.5]), "")
    }

    /// `share` is 0 to line up their left sides, and a half for their middles.
    pub fn over(self, below: Self, share: f64) -> Self {
        self.stacked(below, share, Self::LINE_GAP)
    }

    pub fn stacked(self, below: Self, share: f64, gap: f64) -> Self {
        let size = Vector2::new(self.size.x.max(below.size.x), self.size.y + gap + below.size.y);
        self.in_box(size, [share, 1.0]).joined(below.in_box(size, [share, 0.0]), "\n")
    }

    pub fn blank(size: Vector2) -> Self {
        Self { size, ..Self::default() }
    }

    /// With another, whose lower left corner is at a place within it.
    pub fn with(mut self, other: Self, corner: [f64; 2]) -> Self {
        self.marks.extend(other.marks.into_iter().map(|mark| mark.placed(1.0, 0.0, corner.into())));
        self
    }

    pub fn ruled(mut self, from: [f64; 2], to: [f64; 2]) -> Self {
        self.marks.push(segment(from.into(), to.into()));
        self
    }

    pub fn ringed(mut self, centre: [f64; 2], radius: f64) -> Self {
        self.marks.push(Mark::Curve(Curve::Arc(CircularArc {
            centre: centre.into(),
            radius,
            start: 0.0,
            sweep: TAU,
        })));
        self
    }

    pub fn framed(self) -> Self {
        let [width, height] = self.size.into();
        let corners = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height], [0.0, 0.0]];
        corners.array_windows().fold(self, |block, [from, to]| block.ruled(*from, *to))
    }
}

pub struct Picture {
    marks: Vec<Mark>,
    /// The height of capitals.
    pub size: f64,
    pub rules: &'static Rules,
    pub arrowhead: Arrowhead,
    slant: f64,
    pub text_centre: Option<Point2>,
}

impl Picture {
    pub fn new(style: &Style) -> Self {
        let (rules, own) = (style.rules(), style.drafting.arrowhead);
        Self {
            marks: Vec::new(),
            size: style.size,
            rules,
            arrowhead: if own == Arrowhead::Standard { rules.arrowhead } else { own },
            slant: style.drafting.slant.to_radians(),
            text_centre: None,
        }
    }

    pub fn curve(&mut self, curve: Curve) {
        self.marks.extend((curve.length() > 1e-9 * self.size).then_some(Mark::Curve(curve)));
    }

    pub fn line(&mut self, start: Point2, end: Point2) {
        self.curve(Curve::Segment(Segment { start, end }));
    }

    pub fn string(&mut self, points: &[Point2]) {
        points.array_windows().for_each(|[from, to]| self.line(*from, *to));
    }

    pub fn circle(&mut self, centre: Point2, radius: f64) {
        self.curve(Curve::Arc(CircularArc { centre, radius, start: 0.0, sweep: TAU }));
    }

    pub fn solid(&mut self, corners: [Point2; 4]) {
        self.marks.push(Mark::Solid(corners));
    }

    pub fn put(&mut self, block: Block, centre: Point2, angle: f64) {
        let corner = centre.coords - Rotation2::new(angle) * block.size * self.size / 2.0;
        self.marks
            .extend(block.marks.into_iter().map(|mark| mark.placed(self.size, angle, corner)));
        self.text_centre.get_or_insert(centre);
    }

    pub fn arrow_length(&self) -> f64 {
        self.rules.arrow_length * self.size
    }

    /// Whether its arrowheads need room along a line.
    pub fn has_pointed_arrows(&self) -> bool {
        !matches!(self.arrowhead, Arrowhead::Tick | Arrowhead::Dot)
    }

    /// An arrowhead, with its shaft coming from the direction of `tail`.
    pub fn arrow(&mut self, tip: Point2, tail: Point2) {
        let back = unit(tail - tip) * self.arrow_length();
        let across = left_of(back) * (self.rules.arrow_angle.to_radians() / 2.0).tan();
        let [left, right] = [tip + back + across, tip + back - across];
        match self.arrowhead {
            Arrowhead::Filled | Arrowhead::Standard => self.solid([tip, left, right, right]),
            Arrowhead::Open => self.string(&[left, tip, right]),
            Arrowhead::Closed => self.string(&[left, tip, right, left]),
            Arrowhead::Tick => {
                let reach = (back + left_of(back)) * 0.35;
                self.line(tip - reach, tip + reach);
            }
            Arrowhead::Dot => self.dot(tip),
        }
    }

    pub fn dot(&mut self, centre: Point2) {
        let radius = 0.18 * self.size;
        let corner = |eighth: u8| centre + towards(TAU * f64::from(eighth) / 8.0) * radius;
        [[0, 1, 2, 3], [3, 4, 7, 0], [4, 5, 6, 7]]
            .into_iter()
            .for_each(|eighths| self.solid(eighths.map(corner)));
    }

    pub fn shapes(self, plane: Plane, axes: Matrix2<f64>) -> Vec<Shape> {
        let in_model = |point: Point2| plane.to_model(axes * point);
        let shape = |mark| match mark {
            Mark::Curve(Curve::Segment(Segment { start, end })) => {
                Line { start: in_model(start), end: in_model(end) }.into()
            }
            Mark::Curve(Curve::Arc(arc)) => arc_shape(arc, plane, axes),
            Mark::Solid(corners) => {
                Fill { frame: plane.frame, corners: corners.map(in_model), is_trace: false }.into()
            }
            Mark::Text { text, middle, angle, height } => {
                let (along, up) = (towards(angle), left_of(towards(angle)));
                let (across, up) = (axes * along, axes * (up + along * self.slant.tan()));
                let origin = axes * middle - across * font::width(&text) * height / 2.0;
                let plain = Note::new(plane, origin, height, text);
                let mut note =
                    Note { anchor: axes * middle, justification: Justification::Centre, ..plain };
                note.lay_along(across, up);
                Shape::from(note)
            }
        };
        self.marks.into_iter().map(shape).collect()
    }
}

fn arc_shape(arc: CircularArc, plane: Plane, axes: Matrix2<f64>) -> Shape {
    let mut seen = plane.arc_in_space(&CircularArc { centre: axes * arc.centre, ..arc });
    [seen.u, seen.v] =
        [0, 1].map(|axis| plane.frame.vector_to_model(axes.column(axis).push(0.0) * arc.radius));
    match seen.placed(&plane.flattening()).as_circular() {
        Some(round) => Circle::of_arc(plane, CircularArc { radius: arc.radius, ..round }).into(),
        None => Ellipse::of_arc(plane.frame, &seen).into(),
    }
}
