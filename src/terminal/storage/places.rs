//! Where things are on the tube, in its addresses from the lower left.

use crate::device::Grid;
use crate::device::tektronix::Address;
use crate::geometry::{Point2, Vector2};
use crate::session::{Layout, Spot};

/// The width of the smallest characters, and the original's spacing of their lines.
const ADVANCE: f64 = 31.0;
const LEADING: f64 = 41.0;
pub const CELL: Vector2 = Vector2::new(ADVANCE, LEADING);
/// Where the original starts its dialogue.
const FIRST_LINE: Point2 = Point2::new(5.0, 2655.0);
/// In characters.
pub const COLUMN_WIDTH: usize = 37;
pub const DRAWING_TOP_LEFT: Point2 = Point2::new(1200.0, 3050.0);
/// From the foot of a cell.
const BASELINE: f64 = 8.0;

/// As the session sees it. Its drawing area has 93 of these columns, and reaches the right edge.
pub const SCREEN: Grid =
    Grid { columns: Layout::COLUMN_WIDTH + 93, rows: 77, cell_aspect: LEADING / ADVANCE };
/// Addresses for each of the session's pixels.
pub const FINENESS: f64 = ADVANCE / 2.0;

pub fn address(point: Point2) -> Address {
    Address::new(point.x, point.y)
}

/// The start of a character's baseline. The lines above the dialogue have negative numbers.
pub fn in_column(line: i32, character: usize) -> Point2 {
    FIRST_LINE + Vector2::new(character as f64, -f64::from(line)).component_mul(&CELL)
}

/// The line of the dialogue that a place is on, if it is to the left of the drawing.
pub fn line_at(place: Point2) -> Option<i32> {
    let line = ((FIRST_LINE.y - BASELINE - place.y) / CELL.y).ceil();
    (place.x < DRAWING_TOP_LEFT.x).then_some(line as i32)
}

/// How many lines the dialogue has above the tablet, or the foot of the tube.
pub fn column_length(layout: &Layout) -> i32 {
    ((FIRST_LINE.y - drawing_corner(layout).y) / CELL.y) as i32 + 1
}

/// Of a row of the drawing area, or of the tablet below it.
pub fn baseline(row: usize) -> f64 {
    DRAWING_TOP_LEFT.y - (row + 1) as f64 * CELL.y + BASELINE
}

pub fn tablet_line(layout: &Layout, line: usize) -> Point2 {
    Point2::new(FIRST_LINE.x, baseline(usize::from(layout.drawing().rows) + line))
}

/// Its lower left.
pub fn drawing_corner(layout: &Layout) -> Point2 {
    DRAWING_TOP_LEFT - Vector2::y() * layout.drawing().size().y * FINENESS
}

/// The session's name for a place in the drawing or on the tablet.
pub fn spot(place: Point2, layout: &Layout) -> Option<Spot> {
    let row = f64::from(Layout::BODY_TOP) + (DRAWING_TOP_LEFT.y - place.y) / CELL.y;
    let column = match place - drawing_corner(layout) {
        offset if offset.y < 0.0 => (place.x - FIRST_LINE.x).max(0.0) / CELL.x,
        offset if offset.x >= 0.0 => f64::from(Layout::COLUMN_WIDTH) + offset.x / CELL.x,
        _ => return None,
    };
    Some(Spot::at([column - 0.5, row - 0.5]))
}
