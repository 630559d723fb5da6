//! Type 49, the tool, in the manual's thirteen forms.

use anyhow::{Context, Result, ensure};

use crate::entity::shape::{Fact, Figure, Heading};
use crate::entity::words::{Reader, Writer};
use crate::entity::{Shape, Stroke};
use crate::geometry::{Affine, Point, Point2};
use crate::text::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ToolForm {
    Mill = 1,
    Drill,
    CentreDrill,
    Bore,
    Ream,
    Tap,
    Countersink,
    Turning,
    Threading,
    Punch,
    Notching,
    Nibbling,
    Holder,
}

/// A length of zero has not been stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Diameter,
    /// The radius of a mill's corner, or of a turning tool's nose.
    Corner,
    /// That of its tip, in degrees. For a turning tool, how steeply it can go down behind itself.
    Angle,
    /// As far as it cuts.
    Length,
    /// From its tip to its holder.
    Gauge,
    GaugeAcross,
    PilotLength,
    BodyDiameter,
    BodyAngle,
    Pitch,
    Width,
    HolderDiameter,
    HolderLength,
}

impl Size {
    pub const ALL: [Self; 13] = {
        use Size::*;
        [
            Diameter,
            Corner,
            Angle,
            Length,
            Gauge,
            GaugeAcross,
            PilotLength,
            BodyDiameter,
            BodyAngle,
            Pitch,
            Width,
            HolderDiameter,
            HolderLength,
        ]
    };

    /// Its minor word, its column in a library, and its parameter's name.
    pub const fn word(self) -> &'static str {
        [
            "DIA",
            "CORNER",
            "ANGLE",
            "LENGTH",
            "GAGE",
            "YGAGE",
            "PILOT",
            "BODY",
            "SINK",
            "PITCH",
            "WIDTH",
            "HOLDER_DIA",
            "HOLDER_LENGTH",
        ][self as usize]
    }

    pub fn is_angle(self) -> bool {
        matches!(self, Self::Angle | Self::BodyAngle)
    }
}

impl ToolForm {
    pub const ALL: [Self; 13] = {
        use ToolForm::*;
        [
            Mill,
            Drill,
            CentreDrill,
            Bore,
            Ream,
            Tap,
            Countersink,
            Turning,
            Threading,
            Punch,
            Notching,
            Nibbling,
            Holder,
        ]
    };

    pub const fn word(self) -> &'static str {
        [
            "MILL", "DRILL", "CDRILL", "BORE", "REAM", "TAP", "CSINK", "TURN", "THREAD", "PUNCH",
            "NOTCH", "NIBBLE", "HOLDER",
        ][self as usize - 1]
    }

    pub fn rotates(self) -> bool {
        self as u8 <= Self::Countersink as u8 || self == Self::Holder
    }

    /// In the order of its words: the manual's first, and then ours.
    pub fn sizes(self) -> Vec<Size> {
        use Size::*;
        let own: &[Size] = match self {
            Self::Mill => &[Diameter, Corner, Length, Gauge],
            Self::Drill | Self::Countersink => &[Diameter, Angle, Length, Gauge],
            Self::CentreDrill => {
                &[Diameter, PilotLength, Angle, BodyDiameter, BodyAngle, Length, Gauge]
            }
            Self::Bore | Self::Ream => &[Diameter, Length, Gauge],
            Self::Tap => &[Diameter, Pitch, Length, Gauge],
            Self::Turning => &[Corner, Gauge, GaugeAcross, Angle],
            Self::Threading => &[Angle, Gauge, GaugeAcross],
            Self::Punch => &[Diameter],
            Self::Notching => &[Width, Length],
            Self::Nibbling | Self::Holder => &[Diameter, Length],
        };
        let is_held = self.rotates() && self != Self::Holder;
        [own, if is_held { &[HolderDiameter, HolderLength] } else { &[] }].concat()
    }

    /// Those that cannot be left unstated.
    fn needs(self) -> &'static [Size] {
        use Size::*;
        match self {
            Self::Mill | Self::Bore | Self::Ream | Self::Nibbling => &[Diameter],
            Self::Drill | Self::Countersink => &[Diameter, Angle],
            Self::CentreDrill => &[Diameter, PilotLength, Angle, BodyDiameter, BodyAngle],
            Self::Tap => &[Diameter, Pitch],
            Self::Turning => &[Corner],
            Self::Threading => &[Angle],
            Self::Punch => &[],
            Self::Notching => &[Width, Length],
            Self::Holder => &[Diameter, Length],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tool {
    pub form: ToolForm,
    pub number: u32,
    pub sizes: [f64; Size::ALL.len()],
    /// Where its image is drawn, if it is.
    pub place: Option<Point>,
    /// The corners of a punch that is not round, about its centre.
    pub outline: Vec<Point2>,
}

impl Tool {
    pub const TYPE_NUMBER: u8 = 49;
    pub const HIGHEST_NUMBER: u32 = 9999;

    pub fn blank(form: ToolForm, number: u32) -> Self {
        Self { form, number, sizes: Default::default(), place: None, outline: Vec::new() }
    }

    pub fn size(&self, size: Size) -> f64 {
        self.sizes[size as usize]
    }

    pub fn radius(&self) -> f64 {
        self.size(Size::Diameter) / 2.0
    }

    /// From its tip to where its point is as wide as a radius. A centre drill has two cones.
    pub fn depth_at(&self, radius: f64) -> f64 {
        let rise = |radius: f64, angle: Size| match self.size(angle) {
            0.0 => 0.0,
            degrees => radius / (degrees.to_radians() / 2.0).tan(),
        };
        match self.form == ToolForm::CentreDrill && radius > self.radius() {
            true => self.size(Size::PilotLength) + rise(radius - self.radius(), Size::BodyAngle),
            false => rise(radius, Size::Angle),
        }
    }

    pub fn check(&self) -> Result<()> {
        let form = self.form.word();
        for size in Size::ALL {
            let (value, word) = (self.size(size), size.word());
            ensure!(value >= 0.0, "its {word} cannot be negative");
            ensure!(value == 0.0 || self.form.sizes().contains(&size), "a {form} has no {word}");
            ensure!(value > 0.0 || !self.form.needs().contains(&size), "a {form} needs its {word}");
            ensure!(value < 180.0 || !size.is_angle(), "its {word} must be less than 180");
        }
        let has = |size: Size| self.size(size) > 0.0;
        let fault = match self.form {
            ToolForm::Mill if self.size(Size::Corner) > self.radius() => {
                "its CORNER is more than its radius"
            }
            ToolForm::CentreDrill if self.size(Size::BodyDiameter) <= self.size(Size::Diameter) => {
                "its BODY must be wider than its DIA"
            }
            ToolForm::Turning if self.size(Size::Angle) >= 90.0 => "its ANGLE must be less than 90",
            ToolForm::Punch if !has(Size::Diameter) && self.outline.len() < 3 => {
                "it needs a DIA or an outline"
            }
            _ if has(Size::HolderDiameter) && !has(Size::Gauge) => {
                "a tool in a holder needs its GAGE length"
            }
            _ => return Ok(()),
        };
        anyhow::bail!(fault)
    }

    pub fn scale(&mut self, factor: f64) {
        for size in Size::ALL.into_iter().filter(|size| !size.is_angle()) {
            self.sizes[size as usize] *= factor;
        }
        self.outline.iter_mut().for_each(|corner| *corner *= factor);
    }

    /// `T2 MILL, DIA 6, CORNER 1`.
    pub fn summary(&self) -> String {
        let stated = self.stated().map(|(word, value)| format!(", {word} {value}"));
        format!("T{} {}{}", self.number, self.form.word(), stated.collect::<String>())
    }

    fn stated(&self) -> impl Iterator<Item = Fact> {
        let stated = self.form.sizes().into_iter().filter(|size| self.size(*size) > 0.0);
        stated.map(|size| (size.word(), number(self.size(size))))
    }

    pub(super) fn read_form(words: &mut Reader<'_>, form: u8) -> Result<Self> {
        let form = *ToolForm::ALL
            .get(usize::from(form).wrapping_sub(1))
            .context("it is no form of tool")?;
        words.flag("own-image flag")?;
        words.flag("rotating flag")?;
        words.pointer("pointer to copious data, or 0")?;
        let mut tool = Self::blank(form, words.integer("tool number")?);
        let place = words.point(["reference X", "reference Y", "reference Z"])?;
        for size in form.sizes() {
            tool.sizes[size as usize] = words.real(size.word())?;
        }
        tool.place = words.flag("shown flag")?.then_some(place);
        tool.outline = words.list("number of corners", |words| words.point2(["X", "Y"]))?;
        tool.check().map(|()| tool)
    }
}

impl From<Tool> for Shape {
    fn from(tool: Tool) -> Self {
        Self::Tool(tool.into())
    }
}

impl Figure for Tool {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        Self::read_form(words, heading.form)
    }

    fn write(&self, words: &mut Writer) {
        words.integer(!self.outline.is_empty());
        words.integer(self.form.rotates());
        words.integer(0);
        words.integer(self.number);
        words.reals(self.place.unwrap_or_default().iter());
        self.form.sizes().into_iter().for_each(|size| words.real(self.size(size)));
        words.integer(self.place.is_some());
        words.count(self.outline.len());
        words.reals(self.outline.iter().flat_map(|corner| corner.iter()));
    }

    fn type_name(&self) -> &'static str {
        "tool"
    }

    fn facts(&self) -> Vec<Fact> {
        let facts = [("kind", self.form.word().to_owned()), ("number", self.number.to_string())];
        facts.into_iter().chain(self.stated()).collect()
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        if let Some(place) = self.place {
            let by = Affine::IDENTITY.moved(place.coords);
            self.side_view().into_iter().for_each(|ends| draw(Stroke::Segment(ends).placed(&by)));
        }
    }

    fn transform(&mut self, by: &Affine) {
        self.place = self.place.map(|place| by.point(place));
        // Rounding in a mere turn must not change a size.
        self.scale(Some(by.scale()).filter(|factor| (factor - 1.0).abs() > 1e-12).unwrap_or(1.0));
    }

    fn location(&self) -> Option<Point> {
        self.place
    }

    fn radius(&self) -> Option<f64> {
        Some(Tool::radius(self)).filter(|radius| *radius > 0.0)
    }

    fn form(&self) -> Option<u8> {
        Some(self.form as u8)
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(super::image::shapes_of(self))
    }
}
