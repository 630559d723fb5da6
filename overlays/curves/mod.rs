//! Menu 12: the other curves, and cutting them.

mod composite;
mod conics;
mod cutting;
mod offset;
mod polygons;
mod spline;
mod string;

pub use composite::OVERLAY as COMPOSITE;
pub use conics::OVERLAY as CONICS;
pub use cutting::OVERLAY as TRIM;
pub use offset::OVERLAY as OFFSET;
pub use polygons::OVERLAY as POLYGONS;
pub use spline::OVERLAY as SPLINE;
pub use string::OVERLAY as STRING;

use crate::function::Parameter;

const CENTRE: Parameter = Parameter::position("center", "INDICATE CENTER").after("CENTER");
const ROTATION: Parameter =
    Parameter::number("angle", "ANGLE OF AXIS =").optional().defaulting_to(|_| "0".to_owned());
