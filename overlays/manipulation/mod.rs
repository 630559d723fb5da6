//! Menu 13: moving, copying and gathering entities.

mod arrays;
mod groups;
mod mirror;
mod moving;
mod stretch;

use crate::function::Overlay;

pub static ARRAYS: Overlay = Overlay {
    coreload: 11,
    name: "ARRAY & GROUP",
    functions: &[&arrays::RECTANGULAR, &arrays::CIRCULAR, &groups::GROUP, &groups::EXPLODE],
};

pub static TRANSLATE: Overlay = Overlay {
    coreload: 13,
    name: "TRANSLATE",
    functions: &[
        &moving::BY,
        &moving::FROM_TO,
        &moving::ROTATE,
        &moving::SCALE,
        &moving::DUPLICATE,
    ],
};

pub static MIRROR: Overlay = Overlay {
    coreload: 15,
    name: "STRETCH & MIRROR",
    functions: &[
        &mirror::COPY_IN_LINE,
        &mirror::COPY_IN_POSITIONS,
        &mirror::FLIP_IN_LINE,
        &mirror::FLIP_IN_POSITIONS,
        &stretch::STRETCH,
    ],
};
