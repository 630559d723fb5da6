//! How regeneration grows with the dependants and with the part: `cargo bench --bench regeneration`.

use std::fmt::Write;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

const ROUNDS: usize = 15;
const CHANGES: usize = 5;

/// Four dependants of W each time round, one on another; and entities that depend only on each other.
fn source(dependants: usize, unrelated: usize) -> String {
    format!(
        "FOR/I = 1, {unrelated} / 2\n P = POINT/I, -9\n CIRCLE/CENTER, P, RADIUS, 1\n EOFI
         W = 10
         FOR/I = 1, {dependants} / 4
           P = POINT/W * I, 0
           C = CIRCLE/CENTER, P, RADIUS, W / 4
           L = LINE/0, 50, LEFT, TANTO, C
           POINT/L, PARAM, 0.5
         EOFI"
    )
}

fn seconds(arguments: &[&str]) -> Result<f64> {
    let start = Instant::now();
    let output = Command::new(env!("CARGO_BIN_EXE_ddn")).args(arguments).output()?;
    ensure!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(start.elapsed().as_secs_f64())
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    let parts = [(1_000, 0), (10_000, 0), (10_000, 100_000)];
    for (index, (dependants, unrelated)) in parts.into_iter().enumerate() {
        std::fs::write("make.grapl", source(dependants, unrelated))?;
        seconds(&["run", "make.grapl", "-o", &format!("{index}.tape3")])?;
    }
    let macros = ["none.grapl", "first.grapl", "more.grapl"];
    for (name, changes) in macros.into_iter().zip([0, 1, 1 + CHANGES]) {
        let mut text = "PRINT/W\n".to_owned();
        (0..changes).try_for_each(|change| writeln!(text, "REDEF/W = {}", 11 + change))?;
        std::fs::write(name, text)?;
    }

    let mut least = [[f64::INFINITY; 3]; 3];
    for _ in 0..ROUNDS {
        for (index, times) in least.iter_mut().enumerate() {
            for (name, time) in macros.into_iter().zip(times) {
                *time = time.min(seconds(&["run", name, "--open", &format!("{index}.tape3")])?);
            }
        }
    }
    let costs = least.map(|[none, first, more]| [first - none, (more - first) / CHANGES as f64]);
    println!("least of {ROUNDS} rounds, run in turn, less the time to open the part");
    for ((dependants, unrelated), [first, later]) in parts.into_iter().zip(costs) {
        let (first, later) = (first * 1e3, later * 1e3);
        println!(
            "{dependants} dependants, {unrelated} unrelated: first change {first:.1} ms, each later one {later:.1} ms"
        );
    }
    let ratios =
        |over: usize, under: usize| [0, 1].map(|which| costs[over][which] / costs[under][which]);
    println!("10,000 over 1,000: {:.2?}", ratios(1, 0));
    println!("with 100,000 unrelated over without: {:.2?}", ratios(2, 1));
    Ok(())
}
