//! Menu 16: drafting.

mod callouts;
mod centrelines;
mod detail;
mod frames;
mod linear;
mod lining;
mod modifying;
mod notes;
mod placing;
mod projection;
mod round;
mod settings;
mod sheets;
mod symbols;

use crate::function::Overlay;

pub use centrelines::{ARROWS, CENTRELINES};
pub use detail::OVERLAY as DETAIL;
pub use modifying::OVERLAY as MODIFY;
pub use settings::OVERLAY as MODALS;
pub use symbols::OVERLAY as SYMBOLS;

pub static NOTES: Overlay = Overlay {
    coreload: 62,
    name: "NOTE, LABEL, DIMENSION",
    functions: &[
        &notes::STANDARD,
        &notes::SEVERAL_LINES,
        &notes::ALONG_LINE,
        &notes::ALONG_ARC,
        &linear::BETWEEN_POSITIONS,
        &linear::BETWEEN_ENTITIES,
        &linear::OF_LINE,
        &linear::CHAIN_TO_POSITION,
        &linear::CHAIN_TO_ENTITY,
        &linear::THICKNESS,
        &linear::COORDINATE_OF_POSITION,
        &linear::COORDINATE_OF_ENTITY,
        &round::RADIUS,
        &round::DIAMETER,
        &round::ANGLE_OF_LINES,
        &round::ANGLE_AT_VERTEX,
        &round::ARC_LENGTH,
        &callouts::CHAMFER,
        &callouts::TAPER,
        &callouts::LABEL,
        &callouts::LABEL_AT_POSITION,
        &sheets::SHEET,
        &sheets::TITLE,
    ],
};

pub static BALLOONS: Overlay = Overlay {
    coreload: 60,
    name: "BALLOON & FEATURE FRAME",
    functions: &[
        &callouts::BALLOON,
        &callouts::BALLOON_AT_POSITION,
        &callouts::TEXTURE,
        &callouts::TARGET,
        &frames::FREE,
        &frames::LED,
        &frames::COMPOSITE_FREE,
        &frames::COMPOSITE_LED,
        &frames::DATUM,
    ],
};

pub static LINING: Overlay = Overlay {
    coreload: 64,
    name: "CROSS-HATCHING & PROJECTED ENTITY",
    functions: &[
        &lining::OF_BOUNDARY,
        &lining::OF_CURVES,
        &projection::PROJECT,
        &projection::ISOMETRIC_CIRCLE,
    ],
};
