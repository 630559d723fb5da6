//! ddn: a CAD workstation in a terminal, after Control Data's ICEM DDN.
//!
//! The interface is the command line; see the README. This library offers only the entry point.

#![cfg_attr(not(unix), allow(dead_code, reason = "only a Unix terminal can be asked questions"))]

mod cli;
mod common;
mod comparison;
mod device;
mod display;
mod entity;
mod files;
mod formats;
mod function;
#[cfg(fuzzing)]
pub mod fuzzing;
mod geometry;
mod grapl;
mod machining;
#[path = "../overlays/mod.rs"]
mod overlays;
mod selection;
mod session;
mod tape3;
mod terminal;
mod text;

/// Runs the command that the process's arguments name, and returns its exit code.
pub fn main() -> std::process::ExitCode {
    cli::main(overlays::TABLE)
}
