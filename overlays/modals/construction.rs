//! Menu 1.15: the modals of constructions.

use crate::common::TrimMode;
use crate::function::{Function, Parameter};

pub const TRIM_MODE: Function = Function {
    key: "modals.trim",
    major: "TRIMMODE",
    help: "What fillets and chamfers do to their curves. AUTO trims both, SELECT asks each time, \
           NONE trims neither, and FIXED leaves the first as it is.",
    example: "TRIMMODE/NONE",
    parameters: &[Parameter::choice("mode", &TrimMode::WORDS, "TRIM MODE =")],
    core: |work, given| {
        work.common.modals.trim_mode = TrimMode::ALL[given.get::<usize>("mode")?];
        Ok(())
    },
    ..Function::PLAIN
};

pub const CORNERS: Function = Function {
    key: "modals.corners",
    major: "CORNERS",
    help: "Whether new offsets go round convex corners on an arc, or come to a point.",
    example: "CORNERS/SHARP",
    parameters: &[Parameter::choice("corners", &["ROUND", "SHARP"], "CORNERS OF OFFSETS =")],
    core: |work, given| {
        work.common.modals.sharp_corners = given.get::<usize>("corners")? == 1;
        Ok(())
    },
    ..Function::PLAIN
};
