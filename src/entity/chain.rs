//! Curves that meet end to end.

use anyhow::Result;

use super::{Shape, Stroke};
use crate::common::{Common, Pointer};
use crate::geometry::Point;

impl Common {
    /// Where a curve starts and ends, which is one place if it is closed. `None` for other entities.
    pub fn ends(&self, pointer: Pointer) -> Result<Option<[Point; 2]>> {
        let shape = self.entity(pointer)?.shape;
        if let Shape::Composite(composite) = &shape {
            let end = |index: usize, is_last: bool| -> Result<Option<Point>> {
                let which = usize::from(is_last != composite.links[index].reversed);
                Ok(self.ends(composite.curves[index])?.map(|ends| ends[which]))
            };
            let Some(last) = composite.curves.len().checked_sub(1) else { return Ok(None) };
            return Ok(end(0, false)?.zip(end(last, true)?).map(Into::into));
        }
        let mut ends: Option<[Point; 2]> = None;
        shape.strokes(&mut |stroke| {
            let [from, to] = match stroke {
                Stroke::Segment(ends) => ends,
                Stroke::Arc(arc) => [arc.along(0.0), arc.along(1.0)],
                Stroke::Spline(curve) => curve.ends(),
                _ => return,
            };
            ends = Some([ends.map_or(from, |[start, _]| start), to]);
        });
        Ok(ends.filter(|_| shape.length().is_some()))
    }
}
