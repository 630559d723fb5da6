//! The numbers and names that the reader and the writer must agree on.

use crate::common::{Colour, Pen, Units};

/// The application under which extended data carries what DXF has no group for.
pub const OWN_APPLICATION: &str = "DDN";

/// What the names of retained records start with. A table's entries are `DXF TABLE name`.
pub const RETAINED_HEADER: &str = "DXF HEADER ";
pub const BASE_POINT: &str = "DXF HEADER $INSBASE";

pub fn retained_prefix(table: &str) -> String {
    crate::entity::Retained::name(table, "")
}

/// The tables that are retained without being interpreted, in the order in which they are written.
pub const RETAINED_TABLES: [&str; 6] = ["VPORT", "STYLE", "VIEW", "UCS", "APPID", "DIMSTYLE"];

/// Whether Release 12 has this group in an entry of this table.
pub fn is_release_12_group(table: &str, code: i16) -> bool {
    matches!(code, 2 | 70)
        || match table {
            "VPORT" => matches!(code, 10..=17 | 20..=27 | 36 | 37 | 40..=44 | 50 | 51 | 71..=78),
            "STYLE" => matches!(code, 3 | 4 | 40..=42 | 50 | 71),
            "VIEW" => matches!(code, 10..=12 | 20..=22 | 31 | 32 | 40..=44 | 50 | 71),
            "UCS" => matches!(code, 10..=12 | 20..=22 | 30..=32),
            "DIMSTYLE" => matches!(code, 3..=7 | 40..=48 | 71..=78 | 140..=147 | 170..=178),
            _ => false,
        }
}

/// `$INSUNITS`.
pub const UNITS: [(i64, Units); 10] = [
    (1, Units::Inch),
    (2, Units::Foot),
    (3, Units::Mile),
    (4, Units::Millimetre),
    (5, Units::Centimetre),
    (6, Units::Metre),
    (7, Units::Kilometre),
    (9, Units::Mil),
    (10, Units::Yard),
    (13, Units::Micrometre),
];

/// Group 75 of a POLYLINE, and the kind of smoothing that it is.
pub const SMOOTHING: [(i64, u8); 3] = [(5, 2), (6, 3), (8, 1)];

/// Group 70 of a POLYLINE.
pub mod polyline_flag {
    pub const CLOSED: i64 = 1;
    pub const SPLINE_FIT: i64 = 4;
    pub const IN_SPACE: i64 = 8;
    pub const GRID: i64 = 16;
    pub const COLUMNS_CLOSED: i64 = 32;
    pub const POLYFACE: i64 = 64;
    pub const UNBROKEN_FONT: i64 = 128;
}

/// Group 70 of a VERTEX.
pub mod vertex_flag {
    pub const SPLINE_FIT: i64 = 8;
    pub const CONTROL_POINT: i64 = 16;
    pub const IN_SPACE: i64 = 32;
    pub const OF_MESH: i64 = 64;
    pub const OF_POLYFACE: i64 = 128;
}

/// A DIMENSION's points that are in its own plane's coordinates; the rest are in the world's.
pub const DIMENSION_POINTS_IN_PLANE: [i16; 2] = [11, 16];

/// Group 62, without the sign that turns a layer off.
pub fn colour_from_number(number: i64) -> Colour {
    match u8::try_from(number.unsigned_abs()) {
        Ok(0) => Colour::ByTemplate,
        Ok(index) => Colour::Index(index),
        Err(_) => Colour::ByLevel,
    }
}

pub fn colour_number(colour: Colour) -> i64 {
    match colour {
        Colour::ByTemplate => 0,
        Colour::ByLevel => 256,
        Colour::Index(index) => index.into(),
        Colour::Rgb(_) => colour.nearest_index().into(),
    }
}

/// Group 370: hundredths of a millimetre, or -1 by layer, -2 by block and -3 the default.
pub fn pen_from_weight(weight: i64) -> Pen {
    match u8::try_from(weight) {
        Ok(hundredths) => Pen::of_width(hundredths),
        Err(_) if weight == -2 => Pen::BY_TEMPLATE,
        Err(_) => Pen::default(),
    }
}

/// `None` for a pen that is only a number. AutoCAD takes no widths but these.
pub fn weight_of(pen: Pen) -> Option<i64> {
    const WIDTHS: [u16; 24] = [
        0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158,
        200, 211,
    ];
    let nearest = |width: u16| WIDTHS.into_iter().min_by_key(|allowed| allowed.abs_diff(width));
    pen.width().and_then(nearest).map(i64::from).or((pen == Pen::BY_TEMPLATE).then_some(-2))
}

/// Group 420.
pub fn true_colour(number: i64) -> Colour {
    let [.., red, green, blue] = number.to_be_bytes();
    Colour::Rgb([red, green, blue])
}

pub fn true_colour_number(colour: Colour) -> Option<i64> {
    let Colour::Rgb([red, green, blue]) = colour else { return None };
    Some(u32::from_be_bytes([0, red, green, blue]).into())
}
