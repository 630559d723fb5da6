//! Closed elements that have a fill linkage.

use anyhow::Result;

use super::complex::{travelled, vector_area};
use super::{Made, Reader};
use crate::common::{Flags, Symbology};
use crate::entity::{Edge, Entity, Group, Grouping, Hatch, Islands, Plane, Shape, Stroke};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::kind;
use crate::formats::dgn::linkage;
use crate::geometry::{Bounds, Frame, Vector};

impl Made<'_> {
    fn is_closed(&self) -> bool {
        match &self.entity.shape {
            Shape::Spline(spline) => spline.closed,
            _ => matches!(self.element.kind(), kind::SHAPE | kind::COMPLEX_SHAPE | kind::ELLIPSE),
        }
    }

    pub(super) fn is_hole(&self) -> bool {
        self.element.is_hole() && self.is_closed()
    }
}

fn edges(strokes: Vec<Stroke>, plane: &Plane) -> Vec<Edge> {
    let mut flattening = plane.frame.model_to_local();
    flattening.linear.row_mut(2).fill(0.0);
    let edge = |stroke: Stroke| match stroke.placed(&flattening) {
        Stroke::Segment(ends) => Some(Edge::Line(ends.map(|end| end.xy()))),
        Stroke::Arc(arc) => Some(Edge::Arc(arc)),
        Stroke::Spline(curve) => Some(Edge::Spline(curve)),
        _ => None,
    };
    strokes.into_iter().filter_map(edge).collect()
}

impl Reader {
    fn boundary(&self, shape: &Shape) -> Result<Vec<Stroke>> {
        let Shape::Composite(composite) = shape else { return Ok(travelled(shape, false)) };
        let mut strokes = Vec::new();
        for (curve, link) in composite.curves.iter().zip(&composite.links) {
            strokes.extend(travelled(&self.common.entity(*curve)?.shape, link.reversed));
        }
        Ok(strokes)
    }

    /// The fill of a boundary, and its area; `None` if it encloses nothing.
    fn hatch(&self, shape: &Shape, holes: &[Shape]) -> Result<Option<(Hatch, f64)>> {
        let outer = self.boundary(shape)?;
        let normal: Vector = vector_area(&outer);
        let Some(frame) = Frame::MODEL.or_about(normal) else { return Ok(None) };
        let mut local = Bounds::EMPTY;
        outer.iter().for_each(|it| it.clone().placed(&frame.model_to_local()).extend(&mut local));
        let plane = Plane { frame, depth: local.centre().z };
        let (mut boundaries, mut area) = (vec![edges(outer, &plane)], normal.norm());
        for hole in holes {
            let strokes = self.boundary(hole)?;
            area -= vector_area(&strokes).norm();
            boundaries.push(edges(strokes, &plane));
        }
        Ok(Some((Hatch { plane, boundaries, islands: Islands::Alternate, pattern: None }, area)))
    }

    /// A filled element becomes a group of its fill and its outline. Any other stays as it is.
    pub(super) fn filled(&mut self, made: &mut Made<'_>, holes: &[Shape]) -> Result<()> {
        if made.details.linkages.is_empty() || !made.is_closed() || made.element.is_hole() {
            return Ok(());
        }
        let mut others = made.details.linkages.clone();
        let Some(number) = linkage::take_fill(&mut others) else { return Ok(()) };
        let Some((hatch, area)) = self.hatch(&made.entity.shape, holes)? else { return Ok(()) };
        made.details.linkages = others;

        let (symbology, flags) = (made.entity.symbology, made.entity.flags);
        let (colour, is_first) = self.source.colour(number);
        let mut fill = Entity::new(hatch, Symbology { colour, ..symbology });
        fill.flags = Flags::DORMANT;
        let numbered = Details { colour: (!is_first).then_some(number), ..Details::default() };
        fill.attributes.extend(numbered.attribute());
        let members = vec![self.common.add(&fill)?, self.store(made, Flags::DORMANT)?];
        let group = Group { grouping: Grouping::Filled { area }, members };
        made.entity = Entity { flags, ..Entity::new(group, symbology) };
        made.details = Details::default();
        Ok(())
    }
}
