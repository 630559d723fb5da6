//! What a stroke is for, by which a plotter chooses the width of its pen.

use rustc_hash::FxHashSet;

use crate::common::{Common, Entry};
use crate::entity::Stroke;
use crate::entity::templates::Template;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Duty<'a> {
    Geometry,
    /// Dimension lines, leaders and hatching.
    Annotation,
    /// The rim of a solid area.
    Rim,
    /// `height` is that of the capitals, in pixels.
    Lettering {
        text: &'a str,
        height: f64,
    },
}

/// Follows a walk, to know which of its strokes annotate.
#[derive(Default)]
pub struct Duties {
    is_annotating: bool,
    /// The sequence numbers of the entities that make the pictures of the annotations met so far.
    pieces: FxHashSet<u32>,
}

impl Duties {
    /// False for the points that only mark what a dimension measures, which are not plotted.
    pub fn enter(&mut self, entry: &Entry, common: &Common) -> bool {
        let is_annotation =
            matches!(entry.kind, 32..=40 | 86 | 87) || entry.is_annotation() && entry.kind == 15;
        self.is_annotating = is_annotation || self.pieces.contains(&entry.sequence.0);
        if is_annotation && entry.draws_others() {
            // The walk is about to read the same words, and reports any fault in them.
            self.pieces.extend(pieces_of(entry, common).unwrap_or_default());
        }
        !(self.is_annotating && entry.is_point())
    }

    pub fn of<'a>(&self, stroke: &'a Stroke) -> Duty<'a> {
        match stroke {
            Stroke::Area(_) | Stroke::Region { rulings: None, .. } => Duty::Rim,
            Stroke::Text { text, placement } => {
                Duty::Lettering { text, height: placement.linear.column(1).xy().norm() }
            }
            _ if self.is_annotating => Duty::Annotation,
            _ => Duty::Geometry,
        }
    }
}

fn pieces_of(entry: &Entry, common: &Common) -> anyhow::Result<Vec<u32>> {
    let shape = common.decode(entry)?.shape;
    let mut pieces = shape.owned().to_vec();
    if let Some(placement) = shape.placement() {
        pieces.extend(common.record::<Template>(placement.template)?.members);
    }
    pieces.into_iter().map(|piece| Ok(common.entry(piece)?.sequence.0)).collect()
}
