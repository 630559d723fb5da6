//! Tektronix 4014 plot streams, read as drawings. `docs/terminals.md` says what is kept.

mod address;
mod drawing;
mod lettering;
mod recognition;
mod terminal;

use anyhow::{Context, Result};

pub use recognition::is_stream;

use self::terminal::Terminal;
use super::{ReadOptions, Report};
use crate::common::Common;

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Common, Report)> {
    let (mut terminal, mut meter) = (Terminal::new(), options.progress.over(bytes.len()));
    // DOS pads the end of a file with Ctrl-Z.
    let length = bytes.iter().rposition(|byte| *byte != 0x1A).map_or(0, |last| last + 1);
    for (offset, byte) in bytes[..length].iter().enumerate() {
        meter.reach(offset)?;
        terminal.take(*byte, offset).with_context(|| format!("byte {offset}"))?;
    }
    terminal.finish()
}
