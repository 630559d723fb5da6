//! Timing whole commands side by side.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

pub const DDN: &str = env!("CARGO_BIN_EXE_ddn");
pub const ROUNDS: usize = 7;
const WARMING_SECONDS: f64 = 0.25;

pub fn seconds(call: &[&str]) -> Result<f64> {
    let start = Instant::now();
    let status =
        Command::new(call[0]).args(&call[1..]).stdout(Stdio::null()).stderr(Stdio::null()).status();
    ensure!(
        status.with_context(|| format!("cannot run {}", call[0]))?.success(),
        "{call:?} failed"
    );
    Ok(start.elapsed().as_secs_f64())
}

pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub fn compare(job: &str, ours: &[&str], theirs: &[&str]) -> Result<()> {
    compare_over(ROUNDS, job, ours, theirs)
}

/// The time of a command that has been run for a while. A virtual machine may lend out the memory that is free while
/// another command runs, and is slow to get it back.
pub fn when_warm(run: impl Fn() -> Result<f64>) -> Result<f64> {
    let mut spent = 0.0;
    while spent < WARMING_SECONDS {
        spent += run()?;
    }
    run()
}

/// Empties the current folder before every run.
pub fn medians(rounds: usize, calls: [&[&str]; 2]) -> Result<[f64; 2]> {
    let run = |call: &[&str]| {
        std::fs::read_dir(".")?.try_for_each(|output| std::fs::remove_file(output?.path()))?;
        seconds(call)
    };
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
        for (call, times) in calls.into_iter().zip(&mut times) {
            times.push(when_warm(|| run(call))?);
        }
    }
    Ok(times.map(median))
}

pub fn compare_over(rounds: usize, job: &str, ours: &[&str], theirs: &[&str]) -> Result<()> {
    let [our_time, their_time] = medians(rounds, [ours, theirs])?;
    println!(
        "{job}: ddn {our_time:.3} s, {} {their_time:.3} s: {:.1} times faster",
        theirs[0],
        their_time / our_time
    );
    Ok(())
}
