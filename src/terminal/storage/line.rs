//! The line to the terminal, at a period speed if one is asked for.

use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

use crate::terminal::tty;

/// With its start and stop bits.
const BITS_PER_BYTE: u32 = 10;
const TICKS_PER_SECOND: u32 = 50;

pub fn time_for(bytes: usize, baud: Option<u32>) -> Duration {
    let bits = bytes as f64 * f64::from(BITS_PER_BYTE);
    baud.map_or(Duration::ZERO, |baud| Duration::from_secs_f64(bits / f64::from(baud)))
}

pub struct Line {
    baud: Option<u32>,
    pub backlog: VecDeque<u8>,
    /// When the bytes that were last sent will have gone.
    free_at: Instant,
}

impl Line {
    pub fn new(baud: Option<u32>) -> Self {
        Self { baud, backlog: VecDeque::new(), free_at: Instant::now() }
    }

    /// A real tube takes most of a second to erase, and loses what it is sent meanwhile.
    pub fn padding_for_erasing(&self) -> usize {
        self.baud.map_or(0, |baud| (baud / BITS_PER_BYTE) as usize)
    }

    /// Sends what is due. Returns how long to wait before calling again, if there is more.
    pub fn send_some(&mut self) -> io::Result<Option<Duration>> {
        let now = Instant::now();
        if now >= self.free_at && !self.backlog.is_empty() {
            let per_tick = |baud: u32| baud.div_ceil(BITS_PER_BYTE * TICKS_PER_SECOND) as usize;
            let count = self.baud.map_or(usize::MAX, per_tick).min(self.backlog.len());
            tty::send(&Vec::from_iter(self.backlog.drain(..count)))?;
            self.free_at = now + time_for(count, self.baud);
        }
        Ok((!self.backlog.is_empty()).then(|| self.free_at.saturating_duration_since(now)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn at_1200_baud_a_second_carries_120_bytes() {
        assert_eq!(time_for(120, Some(1200)), Duration::from_secs(1));
        assert_eq!(time_for(120, None), Duration::ZERO);
    }
}
