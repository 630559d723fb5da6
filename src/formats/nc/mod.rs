//! Toolpaths as G-code, APT source, CL files and the CL print; and libraries of tools. See `docs/nc.md`.

pub mod apt;
mod assembler;
pub mod cl;
pub mod library;
pub mod macros;
pub mod post;
pub mod print;
mod program;

pub use assembler::statements_of;
pub use program::Program;

use std::io::Write;

use anyhow::Result;

use super::{Format, Report};
use crate::common::Common;

/// All of a part's toolpaths, for the post or in the layout that its modals name.
pub fn write(
    common: &Common,
    format: Format,
    name: &str,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let (program, modals) = (Program::of_part(common, name, report)?, &common.modals.machining);
    match format {
        Format::Apt => apt::write(&program, out),
        Format::Cl => cl::write(&program, modals.cl_layout, out, report),
        _ => post::write(&program, &post::Post::named(modals.post_name())?, out, report),
    }
}
