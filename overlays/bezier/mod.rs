//! Menus 15.7 and 15.8: Bezier curves and surfaces.

mod curves;
mod editing;
mod surfaces;

use anyhow::Result;

use crate::common::Pointer;
use crate::function::{Draft, Filter, Kind, Overlay, Parameter};
use crate::geometry::Point;
use crate::geometry::net::{HIGHEST_DEGREE, converted_closely};
use crate::geometry::path::Path;
use crate::text::number;

pub static CURVES: Overlay = Overlay {
    coreload: 301,
    name: "BEZIER CURVE DEFINITION",
    functions: &[
        &curves::POLYGON,
        &curves::THROUGH,
        &curves::FITTED,
        &curves::BLEND,
        &curves::CONVERTED,
        &editing::CURVE_PORTION,
    ],
};

pub static CURVE_EDITS: Overlay = Overlay {
    coreload: 311,
    name: "BEZIER CURVE MODIFICATION",
    functions: &[
        &editing::CURVE_DEGREE,
        &editing::CURVE_SPLIT,
        &editing::CURVE_POLE,
        &editing::CURVE_MATCH,
    ],
};

pub static SURFACES: Overlay = Overlay {
    coreload: 330,
    name: "BEZIER SURFACE DEFINITION",
    functions: &[
        &surfaces::POLYGON,
        &surfaces::CURVE_SET,
        &surfaces::BOUNDED,
        &surfaces::SWEPT,
        &editing::SURFACE_PORTION,
    ],
};

pub static SURFACE_EDITS: Overlay = Overlay {
    coreload: 342,
    name: "BEZIER SURFACE MODIFICATION",
    functions: &[
        &editing::SURFACE_DEGREE,
        &editing::SURFACE_SPLIT,
        &editing::SURFACE_POLE,
        &editing::SURFACE_MATCH,
    ],
};

const CURVE: Parameter = Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE");
const DEGREE: Parameter =
    Parameter::new("degree", Kind::Integer { least: 1, most: HIGHEST_DEGREE as u32 }, "DEGREE =")
        .after("DEGREE");
/// Each is one more pole that follows the other curve or surface.
const JOINTS: [&str; 3] = ["POSITION", "TANGENT", "CURVATURE"];

/// The poles of a curve, with a warning if no polynomial is near enough to it.
fn poles(draft: &mut Draft<'_>, curve: Pointer, path: &Path) -> Result<Vec<Point>> {
    let (poles, deviation) = converted_closely(path)?;
    if deviation > 1e-6 * path.bounds().diagonal() {
        draft.warn(format!(
            "{} is followed only to within {}, as it is no single polynomial",
            draft.label(curve),
            number(deviation)
        ));
    }
    Ok(poles)
}
