//! Paper layouts: sheets with their own entities, and viewports (type 89, ours) on to the model.

use anyhow::{Result, bail, ensure};

use super::Stroke;
use super::record::{Named, Record, SYSTEMS_TYPE};
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::common::{Common, NameSpace};
use crate::geometry::{Affine, Frame, Point, Point2, Vector, Vector2};
use crate::text::{excerpt, number, numbers};

/// Names the entities whose flags hold its number, which is from 1 up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout(pub u8);

impl Record for Layout {
    const TYPE_AND_FORM: (u8, u8) = (SYSTEMS_TYPE, 83);
    const SPACE: NameSpace = NameSpace::Layout;
    const NOUN: &'static str = "layout";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        words.integer("layout number").map(Self)
    }

    fn write(&self, words: &mut Writer) {
        words.integer(self.0);
    }
}

impl Common {
    /// Turns to the layout with this name or place in the list, face on; `MODEL` or `0` is the model.
    pub fn show_layout(&mut self, word: &str) -> Result<()> {
        (self.modals.layout, self.modals.work_view) = (self.find_layout(word)?, 1);
        Ok(())
    }

    fn find_layout(&self, word: &str) -> Result<u8> {
        let layouts = self.records::<Layout>()?;
        let by_place = || match word.parse::<usize>().ok()? {
            0 => Some(Layout(0)),
            place => layouts.get(place - 1).map(|named| named.record),
        };
        let model = word.eq_ignore_ascii_case("MODEL").then_some(Layout(0));
        let names = layouts.iter().map(|Named { name, .. }| format!(", {}", excerpt(name)));
        match self.find_record(word).or_else(by_place).or(model) {
            Some(Layout(number)) => Ok(number),
            None => bail!(
                "there is no layout {}; expected one of MODEL{}",
                excerpt(word),
                names.collect::<String>()
            ),
        }
    }
}

/// A rectangle of a layout through which the model is seen.
#[derive(Clone, Debug, PartialEq)]
pub struct Viewport {
    pub centre: Point2,
    pub size: Vector2,
    /// It stands for the window on the sheet itself, and is not drawn.
    pub is_overall: bool,
    pub is_on: bool,
    pub target: Point,
    /// From the target towards the eye.
    pub direction: Vector,
    pub twist: f64,
    /// What is in its middle, from the target, along the view's axes.
    pub view_centre: Point2,
    /// How much of the model its height shows.
    pub view_height: f64,
    /// The names of the levels that it does not show.
    pub frozen: Vec<String>,
}

impl Viewport {
    /// From model space to the paper; `None` if it shows nothing.
    pub fn projection(&self) -> Option<Affine> {
        let scale = self.size.y / self.view_height;
        let shows = self.is_on && !self.is_overall && scale.is_normal() && scale > 0.0;
        let seen = Frame::about_normal(self.direction).filter(|_| shows)?.model_to_local();
        let origin = (self.centre - self.view_centre.coords * scale).coords.push(0.0);
        let on_paper =
            Affine::placing(&Frame::MODEL, origin.into(), self.twist, Vector::repeat(scale));
        Some(on_paper.after(&seen.moved(-seen.vector(self.target.coords))))
    }

    /// From the lower left, anticlockwise.
    pub fn corners(&self) -> [Point; 4] {
        let corner = |[x, y]: [f64; 2]| {
            (self.centre + self.size.component_mul(&Vector2::new(x, y))).coords.push(0.0).into()
        };
        [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(corner)
    }
}

impl Figure for Viewport {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        ensure!(heading.form == 1, "form {} is not a viewport's", heading.form);
        Ok(Self {
            centre: words.point2(["center X", "center Y"])?,
            size: words.point2(["width", "height"])?.coords,
            is_overall: words.flag("overall flag")?,
            is_on: words.flag("on flag")?,
            target: words.point(["target X", "target Y", "target Z"])?,
            direction: words.vector("direction to the eye")?,
            twist: words.real("twist in radians")?,
            view_centre: words.point2(["view center XT", "view center YT"])?,
            view_height: words.real("view height")?,
            frozen: words.list("number of frozen levels", |words| words.text("level name"))?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.reals(self.centre.iter().chain(&self.size));
        words.integer(self.is_overall);
        words.integer(self.is_on);
        words.reals(self.target.iter().chain(&self.direction));
        words.reals(&[self.twist, self.view_centre.x, self.view_centre.y, self.view_height]);
        words.count(self.frozen.len());
        self.frozen.iter().for_each(|name| words.text(name));
    }

    fn type_name(&self) -> &'static str {
        "viewport"
    }

    fn facts(&self) -> Vec<Fact> {
        let scale = number(self.size.y / self.view_height);
        vec![
            ("center", numbers(self.centre.iter())),
            ("size", numbers(&self.size)),
            ("scale", scale),
        ]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        let corners = self.corners();
        for side in (0..4).filter(|_| !self.is_overall) {
            draw(Stroke::Segment([corners[side], corners[(side + 1) % 4]]));
        }
    }

    /// It stays upright.
    fn transform(&mut self, by: &Affine) {
        self.centre = by.flat_point(self.centre).xy();
        self.size *= by.scale();
    }
}
