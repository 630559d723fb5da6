//! ddn beside GDAL, in one run: `cargo bench --bench peers -- DRAWING`.
//!
//! Needs Linux, GNU time, and `ogrinfo` and `ogr2ogr` (Debian's gdal-bin).

mod timing;

use std::path::Path;

use anyhow::{Context, Result};

use timing::{DDN, ROUNDS, compare, seconds};

fn main() -> Result<()> {
    let Some(drawing) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        println!("usage: cargo bench --bench peers -- DRAWING");
        return Ok(());
    };
    let drawing = std::fs::canonicalize(&drawing).context(drawing)?;
    let size = drawing.metadata()?.len() as f64;
    let drawing = &*drawing.to_string_lossy();
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;

    println!("{drawing}: {:.1} MB; medians of {ROUNDS} rounds, run in turn", size / 1e6);
    compare("read", &[DDN, "info", drawing], &["ogrinfo", "-so", "-al", drawing])?;
    compare(
        "to DXF",
        &[DDN, "convert", drawing, "ours.dxf"],
        &["ogr2ogr", "-f", "DXF", "theirs.dxf", drawing],
    )?;
    let peak = peak_memory(&[DDN, "info", drawing])?;
    println!("peak memory of ddn info: {:.1} MB, {:.2} times the file", peak / 1e6, peak / size);
    reading_a_design_file(drawing)?;
    filing_one_edit(drawing)
}

/// The file is made outside the current folder, which is emptied for every run.
fn reading_a_design_file(drawing: &str) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let design = folder.path().join("drawing.dgn");
    let design = &*design.to_string_lossy();
    seconds(&[DDN, "convert", drawing, design])?;
    compare("read as DGN", &[DDN, "info", design], &["ogrinfo", "-so", "-al", design])
}

fn peak_memory(call: &[&str]) -> Result<f64> {
    seconds(&[&["/usr/bin/time", "-f", "%M", "-o", "peak"], call].concat())?;
    Ok(1024.0 * std::fs::read_to_string("peak")?.trim().parse::<f64>()?)
}

/// Counts the bytes that are passed to `write`. Linux adds a child's count to its parent's.
fn filing_one_edit(drawing: &str) -> Result<()> {
    let written = || -> Result<f64> {
        let counts = std::fs::read_to_string("/proc/self/io")?;
        Ok(counts
            .lines()
            .find_map(|line| line.strip_prefix("wchar: "))
            .context("no wchar")?
            .parse()?)
    };
    seconds(&[DDN, "convert", drawing, "part.tape3"])?;
    std::fs::write("edit.grapl", "LINE/0, 0, 10, 10\nFILE\n")?;
    let (size, before) = (Path::new("part.tape3").metadata()?.len() as f64, written()?);
    seconds(&[DDN, "run", "edit.grapl", "--open", "part.tape3"])?;
    let bytes = written()? - before;
    println!(
        "filing one edit: {bytes} bytes, {:.2}% of the {:.1} MB part file",
        100.0 * bytes / size,
        size / 1e6
    );
    Ok(())
}
