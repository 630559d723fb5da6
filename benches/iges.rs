//! Reading IGES beside Open CASCADE, in one run: `cargo bench --bench iges -- PYTHON FILE`.
//!
//! PYTHON is an interpreter that has OCP. Our time is that of a whole `ddn info`. The peer times
//! itself, so that starting Python and loading its libraries are not held against it.

#[expect(dead_code, reason = "the peer is not timed as a whole command")]
mod timing;

use std::process::Command;

use anyhow::{Context, Result};
use timing::{DDN, ROUNDS, median, seconds, when_warm};

const PEER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs/read_iges.py");

fn peer_seconds(python: &str, file: &str) -> Result<f64> {
    let output = Command::new(python).args([PEER, file]).output()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let last = printed.split_whitespace().last().and_then(|word| word.parse().ok());
    last.with_context(|| format!("the peer failed: {}", String::from_utf8_lossy(&output.stderr)))
}

fn main() -> Result<()> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let [python, file] = &arguments[..] else {
        println!("usage: cargo bench --bench iges -- PYTHON FILE");
        return Ok(());
    };
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        ours.push(when_warm(|| seconds(&[DDN, "info", file]))?);
        theirs.push(when_warm(|| peer_seconds(python, file))?);
    }
    let [ours, theirs] = [ours, theirs].map(median);
    println!("{file}; medians of {ROUNDS} rounds, run in turn");
    println!("ddn {ours:.4} s, Open CASCADE {theirs:.4} s: {:.1} times faster", theirs / ours);
    Ok(())
}
