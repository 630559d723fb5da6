//! A plot beside ezdxf's drawing add-on, in one run: `cargo bench --bench plots -- PYTHON DRAWING`.
//!
//! PYTHON is an interpreter that has ezdxf and Pillow.

#[expect(dead_code, reason = "the peer is too slow for the usual number of rounds")]
mod timing;

use anyhow::{Context, Result};
use timing::{DDN, compare_over};

const PEER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs/plot.py");
const ROUNDS: usize = 3;

fn main() -> Result<()> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let [python, drawing] = &arguments[..] else {
        println!("usage: cargo bench --bench plots -- PYTHON DRAWING");
        return Ok(());
    };
    let python = if python.contains('/') { std::path::absolute(python)? } else { python.into() };
    let drawing = std::fs::canonicalize(drawing).with_context(|| drawing.clone())?;
    let (python, drawing) = (&*python.to_string_lossy(), &*drawing.to_string_lossy());
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    println!("{drawing}, fitted to A0; medians of {ROUNDS} rounds, run in turn");
    compare_over(
        ROUNDS,
        "to SVG",
        &[DDN, "convert", drawing, "ours.svg", "--paper", "A0", "--orientation", "landscape"],
        &[python, PEER, drawing, "theirs.svg"],
    )
}
