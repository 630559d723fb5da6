//! Type 37, the general note: text in a plane.

use std::borrow::Cow;
use std::f64::consts::{PI, TAU};

use anyhow::Result;
use nalgebra::Matrix3;

use super::Plane;
use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::geometry::{Affine, Bounds, Frame, Point, Point2, Vector, Vector2, font};
use crate::text::{number, numbers};

/// From one baseline to the next, in capital heights, unless a note says otherwise.
pub const LINE_SPACING: f64 = 5.0 / 3.0;

/// Private-use characters that turn a rule under, or over, a note's text on and off.
pub const UNDERLINE: char = '\u{E000}';
pub const OVERLINE: char = '\u{E001}';

/// Where a line of text lies across its anchor. The numbers are filed, and are DXF's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Justification {
    #[default]
    Left = 0,
    Centre = 1,
    Right = 2,
    /// Scaled to run from the origin to the anchor.
    Aligned = 3,
    /// Centred both ways.
    Middle = 4,
    /// Stretched to run from the origin to the anchor, at its own height.
    Fit = 5,
}

/// Where the text lies above or below its anchor. The numbers are filed, and are DXF's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Elevation {
    #[default]
    Baseline = 0,
    Bottom = 1,
    Middle = 2,
    Top = 3,
}

impl Justification {
    pub const ALL: [Self; 6] =
        [Self::Left, Self::Centre, Self::Right, Self::Aligned, Self::Middle, Self::Fit];
}

impl Elevation {
    pub const ALL: [Self; 4] = [Self::Baseline, Self::Bottom, Self::Middle, Self::Top];
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Role {
    #[default]
    Plain,
    /// The value of a field, in an instance of a template.
    Field(Field),
    /// A field of a template; the text is its default value.
    FieldDefinition(Field),
    /// The text is the name of a symbol in a font file that we do not have.
    Symbol,
    Paragraph(Paragraph),
}

/// Text that is broken into lines to fit a width.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paragraph {
    /// 0 for no limit.
    pub width: f64,
    /// The same text with DXF's formatting codes, which are kept and not drawn; or empty.
    pub formatted: String,
    /// The height from which those codes start.
    pub nominal_height: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Field {
    pub tag: String,
    pub prompt: String,
    /// 1 invisible, 2 constant, 4 verified, 8 preset.
    pub flags: u8,
    pub length: u16,
}

impl Field {
    pub fn is_invisible(&self) -> bool {
        self.flags & 1 != 0
    }

    pub fn is_constant(&self) -> bool {
        self.flags & 2 != 0
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub plane: Plane,
    /// Lines are parted by `\n`.
    pub text: String,
    /// The start of the first baseline.
    pub origin: Point2,
    /// What the text is justified about, unless it is left-justified on its baseline.
    pub anchor: Point2,
    pub height: f64,
    pub angle: f64,
    /// Width, as a multiple of the font's own.
    pub aspect: f64,
    /// From one baseline to the next, in capital heights.
    pub downspace: f64,
    /// Radians clockwise from upright.
    pub slant: f64,
    pub justification: Justification,
    pub elevation: Elevation,
    pub backwards: bool,
    pub upside_down: bool,
    /// The name of its text style in the source drawing, or empty.
    pub style: String,
    pub role: Role,
}

impl Note {
    pub fn new(plane: Plane, origin: Point2, height: f64, text: String) -> Self {
        Self {
            plane,
            text,
            origin,
            anchor: origin,
            height,
            angle: 0.0,
            aspect: 1.0,
            downspace: LINE_SPACING,
            slant: 0.0,
            justification: Justification::default(),
            elevation: Elevation::default(),
            backwards: false,
            upside_down: false,
            style: String::new(),
            role: Role::default(),
        }
    }

    /// Sets it along `across`, with its upright strokes along `up`. Their lengths multiply its size.
    pub fn lay_along(&mut self, across: Vector2, up: Vector2) {
        let upright = across.normalize().perp(&up);
        self.angle = across.y.atan2(across.x);
        self.slant = across.normalize().dot(&up).atan2(upright);
        self.aspect *= across.norm() / upright;
        self.height *= upright;
    }

    pub fn is_justified(&self) -> bool {
        self.justification != Justification::Left || self.elevation != Elevation::Baseline
    }

    /// Takes the font's coordinates to model space, with the font's origin at the anchor.
    fn placement(&self, text_width: f64) -> Affine {
        let run = self.anchor - self.origin;
        let stretched = matches!(self.justification, Justification::Aligned | Justification::Fit);
        let (mut across, mut up, mut angle) = (self.height * self.aspect, self.height, self.angle);
        if stretched && run.norm() > 0.0 && text_width > 0.0 {
            across = run.norm() / text_width;
            angle = run.y.atan2(run.x);
            if self.justification == Justification::Aligned {
                up = across / self.aspect;
            }
        }
        let at = if self.is_justified() && !stretched { self.anchor } else { self.origin };
        let sign = |mirrored: bool| if mirrored { -1.0 } else { 1.0 };
        let mirror = Vector::new(sign(self.backwards), sign(self.upside_down), 1.0);
        let mut placement =
            Affine::placing(&self.plane.frame, self.plane.to_model(at), angle, mirror);
        let lean = up * self.slant.tan().clamp(-12.0, 12.0);
        placement.linear *= Matrix3::new(across, lean, 0.0, 0.0, up, 0.0, 0.0, 0.0, 1.0);
        placement
    }

    /// Where a line starts, from the anchor, in capital heights.
    fn line_start(&self, index: usize, line_count: usize, width: f64) -> Vector2 {
        let below_first = self.downspace * (line_count - 1) as f64;
        let first_baseline = match (self.justification, self.elevation) {
            (Justification::Middle, _) | (_, Elevation::Middle) => (below_first - 1.0) / 2.0,
            (_, Elevation::Baseline) => 0.0,
            (_, Elevation::Bottom) => below_first + font::DESCENT,
            (_, Elevation::Top) => -1.0,
        };
        let share_before = match self.justification {
            Justification::Centre | Justification::Middle => 0.5,
            Justification::Right => 1.0,
            _ => 0.0,
        };
        Vector2::new(-share_before * width, first_baseline - self.downspace * index as f64)
    }

    fn line_placement(&self, index: usize, line_count: usize, width: f64) -> Affine {
        let placement = self.placement(width);
        let start = self.line_start(index, line_count, width).push(0.0);
        placement.moved(placement.vector(start))
    }

    /// The lines that a text is set in.
    fn set<'a>(&self, text: &'a str) -> Vec<Cow<'a, str>> {
        let lines = text.split('\n');
        match &self.role {
            Role::Paragraph(Paragraph { width, .. }) if *width > 0.0 => lines
                .flat_map(|line| wrap(line, width / (self.height * self.aspect)))
                .map(Cow::Owned)
                .collect(),
            _ => lines.map(Cow::Borrowed).collect(),
        }
    }

    /// The note as single lines that look the same, for formats that have nothing more.
    pub fn lines(&self) -> Vec<Self> {
        let lines = self.set(&self.text);
        let single = |(index, line): (usize, &Cow<'_, str>)| {
            let start = |width| {
                self.plane
                    .to_local(self.line_placement(index, lines.len(), width).point(Point::origin()))
            };
            Self {
                text: line.to_string(),
                origin: start(font::width(&without_rules(line))),
                anchor: start(0.0),
                justification: if self.justification == Justification::Middle {
                    Justification::Centre
                } else {
                    self.justification
                },
                elevation: Elevation::Baseline,
                style: self.style.clone(),
                role: Role::Plain,
                ..*self
            }
        };
        lines.iter().enumerate().filter(|(_, line)| !line.trim().is_empty()).map(single).collect()
    }

    fn middle(&self) -> Point {
        let mut bounds = Bounds::around([self.plane.to_model(self.origin)]);
        let (mut sum, mut count) = (Vector::zeros(), 0.0);
        self.strokes(&mut |stroke| {
            bounds = Bounds::EMPTY;
            stroke.extend(&mut bounds);
            (sum, count) = (sum + bounds.centre().coords, count + 1.0);
        });
        if count == 0.0 { bounds.centre() } else { (sum / count).into() }
    }

    /// Text is not mirrored. It takes the place of its mirror image, as near its old way up as it can.
    fn make_readable(&mut self, old_angle: f64, middle: Point) {
        if (self.angle - old_angle).cos() < 0.0 {
            self.angle = (self.angle + PI).rem_euclid(TAU);
            if matches!(self.justification, Justification::Aligned | Justification::Fit) {
                std::mem::swap(&mut self.origin, &mut self.anchor);
            }
        }
        let shift = self.plane.to_local(middle) - self.plane.to_local(self.middle());
        self.origin += shift;
        self.anchor += shift;
    }

    fn read_role(words: &mut Reader<'_>) -> Result<Role> {
        let role: u8 =
            words.integer("role: plain, field, field definition, symbol or paragraph")?;
        let mut field = || {
            anyhow::Ok(Field {
                tag: words.text("tag")?,
                prompt: words.text("prompt")?,
                flags: words.integer("field flags")?,
                length: words.integer("field length")?,
            })
        };
        Ok(match role {
            1 => Role::Field(field()?),
            2 => Role::FieldDefinition(field()?),
            3 => Role::Symbol,
            4 => Role::Paragraph(Paragraph {
                width: words.real("paragraph width")?,
                formatted: words.text("formatted text")?,
                nominal_height: words.real("nominal height")?,
            }),
            _ => Role::Plain,
        })
    }

    fn write_role(&self, words: &mut Writer) {
        let (role, field) = match &self.role {
            Role::Plain => (0, None),
            Role::Field(field) => (1, Some(field)),
            Role::FieldDefinition(field) => (2, Some(field)),
            Role::Symbol => (3, None),
            Role::Paragraph(_) => (4, None),
        };
        words.integer(role);
        if let Role::Paragraph(paragraph) = &self.role {
            words.reals(&[paragraph.width, paragraph.nominal_height]);
            words.text(&paragraph.formatted);
        }
        if let Some(field) = field {
            words.text(&field.tag);
            words.text(&field.prompt);
            words.integer(field.flags);
            words.integer(field.length);
        }
    }
}

/// Breaks only at spaces. The font is not the one that the width was chosen for, so a line may run
/// a little over before it is broken.
fn wrap(line: &str, width: f64) -> Vec<String> {
    const OVERRUN: f64 = 1.15;
    let (mut lines, mut current, mut used) = (Vec::new(), String::new(), 0.0);
    for word in line.split_inclusive(' ') {
        if used > 0.0 && used + font::width(&without_rules(word.trim_end())) > width * OVERRUN {
            let still_on = [UNDERLINE, OVERLINE]
                .into_iter()
                .filter(|rule| current.matches(*rule).count() % 2 == 1);
            let carried = still_on.collect();
            lines.push(std::mem::replace(&mut current, carried).trim_end().to_owned());
            used = 0.0;
        }
        current += word;
        used += font::width(&without_rules(word));
    }
    lines.push(current);
    lines
}

fn without_rules(text: &str) -> String {
    text.replace([UNDERLINE, OVERLINE], "")
}

fn draw_rules(line: &str, placement: &Affine, draw: &mut dyn FnMut(Stroke)) {
    for (switch, height) in [(UNDERLINE, -0.2), (OVERLINE, 1.2)] {
        let mut start = 0.0;
        for (index, run) in line.split(switch).enumerate() {
            let end = start + font::width(&without_rules(run));
            if index % 2 == 1 {
                let ends = [start, end].map(|x| placement.point(Point::new(x, height, 0.0)));
                draw(Stroke::Segment(ends));
            }
            start = end;
        }
    }
}

impl Figure for Note {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let text = words.text("text")?;
        words.integer::<u8>("text origin mode")?;
        let justification = words.choice(&Justification::ALL, "justification")?;
        words.pointer("entity from which the origin is offset")?;
        let origin = words.point2(["origin XT", "origin YT"])?;
        let height = words.real("character size")?;
        let depth = words.real("depth")?;
        let angle = words.real("angle in radians")?;
        words.point2(["draft scale", "spacing ratio"])?;
        let (aspect, downspace) = (words.real("aspect ratio")?, words.real("downspace ratio")?);
        words.point2(["origin delta X", "origin delta Y"])?;
        Ok(Self {
            plane: Plane { frame: heading.frame, depth },
            text,
            origin,
            height,
            angle,
            aspect,
            downspace,
            justification,
            anchor: words.point2(["anchor XT", "anchor YT"])?,
            slant: words.real("slant in radians")?,
            elevation: words.choice(&Elevation::ALL, "vertical justification")?,
            backwards: words.flag("backwards flag")?,
            upside_down: words.flag("upside-down flag")?,
            style: words.text("style name")?,
            role: Self::read_role(words)?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.text(&self.text);
        words.integer(0);
        words.integer(self.justification as u8);
        words.integer(0);
        words.reals(&[self.origin.x, self.origin.y, self.height, self.plane.depth, self.angle]);
        words.reals(&[1.0, 1.0, self.aspect, self.downspace, 0.0, 0.0]);
        words.reals(&[self.anchor.x, self.anchor.y, self.slant]);
        words.integer(self.elevation as u8);
        words.integer(self.backwards);
        words.integer(self.upside_down);
        words.text(&self.style);
        self.write_role(words);
    }

    fn type_name(&self) -> &'static str {
        "note"
    }

    fn facts(&self) -> Vec<Fact> {
        let mut facts = vec![
            ("text", without_rules(&self.text).replace('\n', " / ")),
            ("origin", numbers(self.plane.to_model(self.origin).iter())),
            ("height", number(self.height)),
            ("angle", number(self.angle.to_degrees())),
        ];
        if let Role::Field(field) | Role::FieldDefinition(field) = &self.role {
            facts.push(("tag", field.tag.clone()));
        }
        facts
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        let text = match &self.role {
            Role::Field(field) if field.is_invisible() => return,
            Role::FieldDefinition(field) if !field.is_constant() => &field.tag,
            // The font has no glyph here, so it draws a box.
            Role::Symbol => "\u{FFFC}",
            _ => &self.text,
        };
        let lines = self.set(text);
        let line_count = lines.len();
        for (index, line) in lines.iter().enumerate() {
            let text = without_rules(line);
            let placement = self.line_placement(index, line_count, font::width(&text));
            if text.len() != line.len() {
                draw_rules(line, &placement, draw);
            }
            draw(Stroke::Text { text, placement });
        }
    }

    fn transform(&mut self, by: &Affine) {
        let (middle, angle) = (by.point(self.middle()), self.angle);
        let within = self.plane.transform(by);
        (self.origin, self.anchor) = (within.point(self.origin), within.point(self.anchor));
        self.angle = within.angle(angle);
        self.height *= by.scale();
        if let Role::Paragraph(paragraph) = &mut self.role {
            paragraph.width *= by.scale();
            paragraph.nominal_height *= by.scale();
        }
        if within.mirrors() {
            self.make_readable(angle, middle);
        }
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }
}
