//! How the time for hidden lines grows with the facets: `cargo bench --bench hidden`.

#[expect(dead_code, reason = "there is no peer to compare with")]
mod timing;

use std::f64::consts::TAU;
use std::fmt::Write;

use anyhow::Result;
use timing::{DDN, ROUNDS, median, seconds};

/// A tube round a trefoil knot, which passes behind itself, as a DXF mesh of twice `rows` times `columns` facets.
fn knot(rows: u32, columns: u32) -> Result<String> {
    let mut text =
        format!("0\nSECTION\n2\nENTITIES\n0\nPOLYLINE\n66\n1\n70\n49\n71\n{rows}\n72\n{columns}\n");
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let (along, round) =
            (TAU * f64::from(row) / f64::from(rows), TAU * f64::from(column) / f64::from(columns));
        let reach = 60.0 + 25.0 * (3.0 * along).cos() + 9.0 * round.cos();
        let (x, y) = (reach * (2.0 * along).cos(), reach * (2.0 * along).sin());
        let z = 25.0 * (3.0 * along).sin() + 9.0 * round.sin();
        writeln!(text, "0\nVERTEX\n10\n{x}\n20\n{y}\n30\n{z}\n70\n64")?;
    }
    Ok(text + "0\nSEQEND\n0\nENDSEC\n0\nEOF\n")
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    std::fs::write("small.dxf", knot(200, 25)?)?;
    std::fs::write("large.dxf", knot(625, 80)?)?;
    println!("a knot, plotted to SVG in view 7; medians of {ROUNDS} rounds, run in turn");
    for hidden in ["show", "drop", "dash"] {
        let mut times = [Vec::new(), Vec::new()];
        for (size, drawing) in
            (0..ROUNDS).flat_map(|_| ["small.dxf", "large.dxf"].into_iter().enumerate())
        {
            times[size].push(seconds(&[
                DDN, "convert", drawing, "out.svg", "--view", "7", "--hidden", hidden,
            ])?);
        }
        let [small, large] = times.map(median);
        println!(
            "--hidden {hidden}: 10,000 facets {small:.3} s, 100,000 facets {large:.3} s: {:.1} times as long",
            large / small
        );
    }
    Ok(())
}
