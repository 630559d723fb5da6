//! Laying out feature control frames and datum feature symbols.

use super::callouts::away;
use super::picture::{Block, Picture};
use super::{Annotation, unit};
use crate::geometry::planar::left_of;
use crate::geometry::{Point2, Vector2};

/// The height of a frame, in capital heights.
const ROW: f64 = 2.0;

fn cell(text: &str, height: f64) -> Block {
    let text = Block::text(text.trim());
    let size = Vector2::new((text.size.x + 0.6).max(ROW), height.max(text.size.y + 1.0));
    text.in_box(size, [0.5; 2]).framed()
}

/// With no leader, `at` is the middle of its left side. With one, that is the leader's elbow.
pub fn feature_frame(frame: &Annotation, picture: &mut Picture) {
    let is_spelt = frame.texts[0] == "⌰" && picture.rules.spells_total_runout;
    let row = |row: &String| {
        row.split('|').map(|text| cell(text, ROW)).reduce(Block::then).unwrap_or_default()
    };
    let rows = frame.texts[1..]
        .iter()
        .map(row)
        .reduce(|above, below| above.stacked(below, 0.0, 0.0))
        .unwrap_or_default();
    let block = cell(if is_spelt { "↗" } else { &frame.texts[0] }, rows.size.y).then(rows);
    let (size, mut onwards, mut side) = (picture.size, Vector2::x(), frame.at);
    let half = block.size * size / 2.0;
    let mut drop = 0.0;
    if let Some(tip) = frame.points.first() {
        onwards = away(*tip, frame.at);
        side += onwards * size;
        picture.leader(*tip, frame.at);
        picture.line(frame.at, side);
        // The first row is the one that is sure to reach the right side.
        drop = half.y - ROW * size / 2.0;
    }
    let centre = side + onwards * half.x - Vector2::y() * drop;
    picture.put(block, centre, 0.0);
    if is_spelt {
        picture.put(Block::text("TOTAL"), centre - Vector2::y() * (half.y + size), 0.0);
    }
}

pub fn datum_feature(datum: &Annotation, picture: &mut Picture) {
    let (tip, size, letter) = (datum.points[0], picture.size, datum.legend().wording);
    let normal = unit(datum.points[1] - tip);
    if !picture.rules.has_datum_triangle {
        let block = cell(&format!("-{letter}-"), ROW);
        let onwards = away(tip, datum.at) * size;
        picture.leader(tip, datum.at);
        picture.line(datum.at, datum.at + onwards);
        let centre = datum.at + onwards * (1.0 + block.size.x / 2.0);
        return picture.put(block, centre, 0.0);
    }
    let (block, base) = (cell(&letter, ROW), left_of(normal) * 0.58 * size);
    let apex = tip + normal * size;
    picture.solid([tip - base, tip + base, apex, apex]);
    let elbow = tip + normal * normal.dot(&(datum.at - tip)).max(2.0 * size);
    let aside = datum.at.x - elbow.x;
    // The line meets the middle of one side of the frame, squarely.
    let (end, onwards): (Point2, Vector2) = match normal.abs() {
        upright if upright.y > 1.0 - 1e-9 && aside.abs() < 2.0 * size => (elbow, normal),
        level if level.x > 1.0 - 1e-9 => (elbow, normal),
        _ => (elbow + away(tip, datum.at) * aside.abs().max(size), away(tip, datum.at)),
    };
    picture.string(&[apex, elbow, end]);
    let centre = end + onwards.component_mul(&block.size) * size / 2.0;
    picture.put(block, centre, 0.0);
}
