//! A macro beside the same program in Python, in one run: `cargo bench --bench macros -- PYTHON`.
//!
//! PYTHON is an interpreter that has ezdxf.

mod timing;

use anyhow::{Context, Result};
use timing::{DDN, ROUNDS, compare};

const PROGRAM: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs/field");

fn main() -> Result<()> {
    let Some(python) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        println!("usage: cargo bench --bench macros -- PYTHON");
        return Ok(());
    };
    let python = if python.contains('/') { std::path::absolute(&python)? } else { python.into() };
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    println!("100,000 entities, written as DXF R12; medians of {ROUNDS} rounds, run in turn");
    compare(
        "macro",
        &[DDN, "run", &format!("{PROGRAM}.grapl"), "-o", "ours.dxf"],
        &[python.to_str().context("its path is not text")?, &format!("{PROGRAM}.py"), "theirs.dxf"],
    )
}
