//! Tracing for a plotter, which is given whole arcs and every line of a hatch.

use super::Device;
use super::clip::visible_portions;
use super::tracer::Tracer;
use crate::geometry::EllipticArc;
use crate::geometry::region::{self, Outline, Ruling};

/// In windows. Other programs lose the place of an arc whose center is much further off.
const LARGEST_RADIUS: f64 = 20.0;
/// Each line is tried against every edge of the region, so this bounds the time.
const MOST_LINES_IN_A_RULING: f64 = 100_000.0;

impl<D: Device> Tracer<'_, D> {
    /// False if the arc has to be drawn as chords after all.
    pub(super) fn exact_arc(&mut self, arc: &EllipticArc) -> bool {
        let radius = arc.u.xy().norm().max(arc.v.xy().norm());
        let period = self.period();
        // Dashes are measured along the curve, which is simple only for a circle.
        if radius > LARGEST_RADIUS * self.window.size.norm()
            || period.is_some() && arc.as_circular().is_none()
        {
            return false;
        }
        let length = radius * arc.sweep.abs();
        for [from, to] in visible_portions(arc, self.window.size) {
            let Some(period) = period.filter(|_| length > 0.0) else {
                self.device.arc(&portion(arc, from, to), self.ink);
                continue;
            };
            let phase = (*self.travelled + from * length) % period;
            let (pattern, scale) = (self.pattern, self.pattern_scale);
            region::for_each_dash(pattern, scale, phase, (to - from) * length, |start, end| {
                let dash = portion(arc, from + start / length, from + end / length);
                self.device.arc(&dash, self.ink);
            });
        }
        *self.travelled += length;
        true
    }

    /// `outlines` are within the window.
    pub(super) fn exact_rulings(&mut self, outlines: &[Outline], mut rulings: Vec<Ruling>) {
        // A region that is seen edge on has no lines to show.
        rulings.retain(|ruling| ruling.spacing().is_normal());
        let is_bounded = |ruling: &Ruling| {
            let (first, last) = ruling.lines_among(outlines.iter().flatten().copied());
            last - first < MOST_LINES_IN_A_RULING
        };
        match rulings.iter().all(is_bounded).then(|| region::ruled_lines(outlines, &rulings)) {
            Some(Ok(lines)) => {
                lines.into_iter().for_each(|[from, to]| self.device.vector(from, to, self.ink))
            }
            _ => self.device.dense_hatch(outlines, self.ink),
        }
    }
}

/// Between two shares of the way along.
fn portion(arc: &EllipticArc, from: f64, to: f64) -> EllipticArc {
    EllipticArc { start: arc.start + arc.sweep * from, sweep: arc.sweep * (to - from), ..*arc }
}
