//! How the time for a pocket grows with the segments of its boundary: `cargo bench --bench pockets`.

#[expect(dead_code, reason = "there is no peer to compare with")]
mod timing;

use std::f64::consts::TAU;

use anyhow::Result;
use timing::{DDN, ROUNDS, median, seconds};

/// A flower of 200 mm with two islands. `teeth` is how far every other corner of it stands out.
fn pocket(segments: u32, teeth: f64) -> String {
    let corner = |index: u32| {
        let angle = TAU * f64::from(index) / f64::from(segments);
        let radius =
            85.0 + 15.0 * (7.0 * angle).sin() + teeth * f64::from(index % 2) / f64::from(segments);
        format!("{}, {}, ", radius * angle.cos(), radius * angle.sin())
    };
    let corners: String = (0..segments).map(corner).collect();
    format!(
        "B = STRING/{corners}CLOSE\nI = CIRCLE/25, 0, 12\nJ = RECT/-45, -15, -20, 15\nT = TOOL/MILL, DIA, 6\n\
         POCKET/B, ISLAND, I, ISLAND, J, TOOL, T, DEPTH, 3, STEP, 4.8\n"
    )
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    println!("a pocket, from its macro to G-code; medians of {ROUNDS} rounds, run in turn");
    for (name, teeth) in [("smooth", 0.0), ("toothed", 200.0)] {
        std::fs::write("0.grapl", pocket(200, teeth))?;
        std::fs::write("1.grapl", pocket(2000, teeth))?;
        let mut times = [Vec::new(), Vec::new()];
        for size in (0..2 * ROUNDS).map(|round| round % 2) {
            times[size].push(seconds(&[DDN, "run", &format!("{size}.grapl"), "-o", "out.nc"])?);
        }
        let [small, large] = times.map(median);
        println!(
            "{name}: 200 segments {small:.4} s, 2,000 segments {large:.4} s: {:.1} times as long",
            large / small
        );
    }
    Ok(())
}
