//! Type 84 (ours): a solid triangle or quadrilateral.

use anyhow::Result;

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::geometry::surfaces::facets::Facets;
use crate::geometry::{Affine, Frame, Point};
use crate::text::numbers;

#[derive(Clone, Debug, PartialEq)]
pub struct Fill {
    pub frame: Frame,
    /// In model space, in order round the edge. A triangle has a corner twice.
    pub corners: [Point; 4],
    /// Form 2, a piece of a wide line, and not form 1, an area.
    pub is_trace: bool,
}

impl Figure for Fill {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let mut corner = || words.point(["corner X", "corner Y", "corner Z"]);
        Ok(Self {
            frame: heading.frame,
            corners: [corner()?, corner()?, corner()?, corner()?],
            is_trace: heading.form == 2,
        })
    }

    fn write(&self, words: &mut Writer) {
        self.corners.iter().for_each(|corner| words.reals(corner.iter()));
    }

    fn type_name(&self) -> &'static str {
        "fill"
    }

    fn facts(&self) -> Vec<Fact> {
        self.corners.iter().map(|corner| ("corner", numbers(corner.iter()))).collect()
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Area(self.corners.to_vec()));
    }

    fn transform(&mut self, by: &Affine) {
        self.frame = self.frame.following(by);
        by.place_all(&mut self.corners);
    }

    fn facets(&self) -> Facets {
        let mut facets = Facets { vertices: self.corners.to_vec(), ..Facets::default() };
        facets.add_polygon(&[0, 1, 2, 3]);
        facets
    }

    fn form(&self) -> Option<u8> {
        Some(1 + u8::from(self.is_trace))
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.frame)
    }
}
