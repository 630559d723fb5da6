//! Large drawings beside ddn's peers, in one run: `cargo bench --bench peers -- GENERATOR`.
//!
//! `python3 GENERATOR COUNT OUT.dxf` must write a square site plan of Release 12 with one entity to 100 square units.
//! Needs Linux, GNU time, and `ogrinfo` and `ogr2ogr` (Debian's gdal-bin).

mod canvas;
mod commands;
#[path = "../timing/mod.rs"]
mod timing;
mod workstation;

use anyhow::{Context, Result};

use timing::{DDN, ROUNDS, seconds};

/// One drawing, in two formats.
struct Plan {
    entities: u32,
    dxf: String,
    tape3: String,
}

fn main() -> Result<()> {
    let Some(generator) = std::env::args().skip(1).find(|argument| !argument.starts_with('-'))
    else {
        println!("usage: cargo bench --bench peers -- GENERATOR");
        return Ok(());
    };
    let generator = std::fs::canonicalize(&generator).context(generator)?;
    // The current folder is emptied for every run, so the drawings are in another.
    let (drawings, scratch) = (tempfile::tempdir()?, tempfile::tempdir()?);
    std::env::set_current_dir(&scratch)?;
    let plan = |entities: u32| {
        let [dxf, tape3] = ["dxf", "tape3"]
            .map(|ending| format!("{}/{entities}.{ending}", drawings.path().display()));
        seconds(&["python3", &generator.to_string_lossy(), &entities.to_string(), &dxf])?;
        seconds(&[DDN, "convert", &dxf, &tape3])?;
        anyhow::Ok(Plan { entities, dxf, tape3 })
    };
    let [small, middling, large] = [plan(10_000)?, plan(100_000)?, plan(1_000_000)?];
    // Or the first jobs would share their cores with the writing of these to the disk.
    seconds(&["sync"])?;
    println!("Medians of {ROUNDS} rounds or more, run in turn; of 3 beside ogr2ogr.");
    commands::beside_peers(&middling)?;
    commands::growth(&middling, &large)?;
    workstation::growth(&small, &large)
}
