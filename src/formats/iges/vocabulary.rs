//! The numbers by which IGES knows entity types, units, colors and line fonts.

use crate::common::{Font, Units};

pub mod kind {
    pub const NULL: i64 = 0;
    pub const ARC: i64 = 100;
    pub const COMPOSITE: i64 = 102;
    pub const CONIC: i64 = 104;
    pub const COPIOUS: i64 = 106;
    pub const PLANE: i64 = 108;
    pub const LINE: i64 = 110;
    pub const PARAMETRIC_CURVE: i64 = 112;
    pub const PARAMETRIC_SURFACE: i64 = 114;
    pub const POINT: i64 = 116;
    pub const RULED: i64 = 118;
    pub const REVOLVED: i64 = 120;
    pub const TABULATED: i64 = 122;
    pub const DIRECTION: i64 = 123;
    pub const TRANSFORM: i64 = 124;
    pub const SPLINE: i64 = 126;
    pub const SPLINE_SURFACE: i64 = 128;
    pub const OFFSET_SURFACE: i64 = 140;
    pub const BOUNDARY: i64 = 141;
    pub const CURVE_ON_SURFACE: i64 = 142;
    pub const BOUNDED: i64 = 143;
    pub const TRIMMED: i64 = 144;
    pub const SOLID: i64 = 186;
    pub const PLANE_SURFACE: i64 = 190;
    pub const CYLINDER: i64 = 192;
    pub const CONE: i64 = 194;
    pub const SPHERE: i64 = 196;
    pub const TORUS: i64 = 198;
    pub const ANGULAR_DIMENSION: i64 = 202;
    pub const CURVE_DIMENSION: i64 = 204;
    pub const DIAMETER_DIMENSION: i64 = 206;
    pub const FLAG_NOTE: i64 = 208;
    pub const LABEL: i64 = 210;
    pub const NOTE: i64 = 212;
    pub const LEADER: i64 = 214;
    pub const LINEAR_DIMENSION: i64 = 216;
    pub const ORDINATE_DIMENSION: i64 = 218;
    pub const POINT_DIMENSION: i64 = 220;
    pub const RADIUS_DIMENSION: i64 = 222;
    pub const SYMBOL: i64 = 228;
    pub const SUBFIGURE: i64 = 308;
    pub const COLOUR: i64 = 314;
    pub const ASSOCIATIVITY: i64 = 402;
    pub const PROPERTY: i64 = 406;
    pub const INSTANCE: i64 = 408;
    pub const VERTICES: i64 = 502;
    pub const EDGES: i64 = 504;
    pub const LOOP: i64 = 508;
    pub const FACE: i64 = 510;
    pub const SHELL: i64 = 514;

    pub fn is_constructive_solid(kind: i64) -> bool {
        matches!(kind, 150..=184 | 430)
    }
}

/// Forms of the leader.
pub mod arrowhead {
    pub const OPEN: i64 = 1;
    pub const CLOSED: i64 = 2;
    pub const FILLED: i64 = 3;
    pub const NONE: i64 = 4;
}

/// Forms of the property entity.
pub const LEVEL_PROPERTY: i64 = 3;
pub const NAME_PROPERTY: i64 = 15;

/// Each with its flag and its name. Flag 3 says that only the name counts.
pub const UNITS: [(Units, i64, &str); 10] = [
    (Units::Inch, 1, "INCH"),
    (Units::Millimetre, 2, "MM"),
    (Units::Yard, 3, "YARD"),
    (Units::Foot, 4, "FT"),
    (Units::Mile, 5, "MI"),
    (Units::Metre, 6, "M"),
    (Units::Kilometre, 7, "KM"),
    (Units::Mil, 8, "MIL"),
    (Units::Micrometre, 9, "UM"),
    (Units::Centimetre, 10, "CM"),
];

/// Our colors for its 1 to 8: black, red, green, blue, yellow, magenta, cyan and white. Black and white are the foreground.
pub const COLOURS: [u8; 8] = [7, 1, 3, 5, 2, 6, 4, 7];

/// Our fonts for its 1 to 5: solid, dashed, phantom, centerline and dotted.
pub const FONTS: [Font; 5] = [Font(0), Font(1), Font(2), Font(3), Font(4)];

/// Line weights are pens.
pub const HEAVIEST: u16 = 31;
