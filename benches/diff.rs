//! `ddn diff` with one moved entity among 100,000, beside the reading of both files: `cargo bench --bench diff`.

#[expect(dead_code, reason = "there is no peer to compare with")]
mod timing;

use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use serde_json::Value;

use timing::{DDN, ROUNDS, median, seconds};

const FIELD: &str = include_str!("programs/field.grapl");

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    std::fs::write("old.grapl", FIELD)?;
    std::fs::write("new.grapl", format!("{FIELD}\nTRANSLATE/#54321, 0.01, 0\n"))?;
    for ending in ["dxf", "tape3"] {
        let [old, new] = ["old", "new"].map(|stem| format!("{stem}.{ending}"));
        seconds(&[DDN, "run", "old.grapl", "-o", &old])?;
        seconds(&[DDN, "run", "new.grapl", "-o", &new])?;
        let (mut reading, mut comparing) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            reading.push(seconds(&[DDN, "info", &old])? + seconds(&[DDN, "info", &new])?);
            comparing.push(time_of_diff(&old, &new)?);
        }
        let [reading, comparing] = [reading, comparing].map(median);
        let ratio = comparing / reading;
        println!(
            "{ending}: diff {comparing:.3} s, reading both {reading:.3} s: {ratio:.1} times as long"
        );
    }
    Ok(())
}

fn time_of_diff(old: &str, new: &str) -> Result<f64> {
    let start = Instant::now();
    let output = Command::new(DDN).args(["diff", "--json", old, new]).output()?;
    let time = start.elapsed().as_secs_f64();
    let found: Value = serde_json::from_slice(&output.stdout)?;
    let differences = found["differences"].as_array().map_or(&[][..], |all| all);
    let is_right = matches!(differences, [only] if only["old"]["label"] == "#54321");
    ensure!(is_right && found["same"] == 99_999, "it found {found}");
    Ok(time)
}
