//! Telling the 4014's crosshair reports from plain keys. A report is a key and four bytes of address,
//! which look like digits and punctuation.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::line::time_for;
use crate::device::tektronix::Address;

const REPORT_LENGTH: usize = 5;
/// xterm's mouse buttons are `l`, `m` and `r` with this bit set.
const BUTTON: u8 = 0x80;
/// A report may have crossed on the line with whatever took the crosshair away.
const CROSSING_TIME: Duration = Duration::from_millis(500);
/// A terminal may be strapped to end each report with these.
const TERMINATORS: [u8; 2] = [b'\r', 0x04];

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Away,
    Shown,
    Withdrawn(Instant),
}

/// Shared between the thread that shows it and the one that reads.
#[derive(Clone, Default)]
pub struct Crosshair {
    state: Arc<Mutex<State>>,
    /// The longest gap within a report. Nobody types as fast.
    pub patience: Duration,
}

/// What was pressed while the crosshair was up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Press {
    Pick,
    RightButton,
    Key(u8),
}

impl Press {
    fn of(byte: u8) -> Self {
        match byte.checked_sub(BUTTON).map(|letter| letter.to_ascii_lowercase()) {
            Some(b'l' | b'm') => Self::Pick,
            Some(b'r') => Self::RightButton,
            _ if byte == b' ' => Self::Pick,
            _ => Self::Key(byte),
        }
    }
}

impl Crosshair {
    pub fn on_line_of(baud: Option<u32>) -> Self {
        Self { state: Arc::default(), patience: Duration::from_millis(5) + time_for(3, baud) }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn show(&self) {
        *self.state() = State::Shown;
    }

    pub(super) fn withdraw(&self) {
        let mut state = self.state();
        if let State::Shown = *state {
            *state = State::Withdrawn(Instant::now());
        }
    }

    pub(super) fn is_shown(&self) -> bool {
        matches!(*self.state(), State::Shown)
    }

    fn begins_report(&self, bytes: &[u8]) -> bool {
        let is_expected = match *self.state() {
            State::Away => false,
            State::Shown => true,
            State::Withdrawn(when) => when.elapsed() < CROSSING_TIME,
        };
        let highest = [0x3F, 0x3F, 0x38, 0x3F];
        let mut address = bytes.iter().skip(1).zip(highest);
        is_expected && address.all(|(byte, highest)| (0x20..=highest).contains(byte))
    }

    /// Whether these bytes are worth waiting on: a report so far, but for its end.
    pub fn may_be_reporting(&self, bytes: &[u8]) -> bool {
        let is_unfinished = match bytes.get(REPORT_LENGTH..) {
            None | Some([]) => true,
            Some(rest) => rest == &TERMINATORS[..1],
        };
        is_unfinished && self.begins_report(bytes)
    }

    pub fn take_report(&self, bytes: &mut Vec<u8>) -> Option<(Press, Address)> {
        let [key, address @ ..] = *bytes.first_chunk::<REPORT_LENGTH>()?;
        if !self.begins_report(bytes) {
            return None;
        }
        let ending = bytes[REPORT_LENGTH..].iter().zip(&TERMINATORS).take_while(|(a, b)| a == b);
        bytes.drain(..REPORT_LENGTH + ending.count());
        *self.state() = State::Away;
        Some((Press::of(key), Address::reported(address)))
    }
}
