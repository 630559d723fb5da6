//! Reading the terminal as bytes. Answers and the 4014's crosshair come mixed with the keys, and
//! crossterm's own reader would drop them or type them.

use std::io;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::stdio::stdin;

use super::answers::{self, Answers};
use super::input::Input;
use super::sequences::first_length;
use super::storage::Crosshair;
use super::tty;

/// A terminal that has not answered by now is taken to have none to give.
const ANSWER_PATIENCE: Duration = Duration::from_millis(400);
/// How long Esc waits to see whether it begins a sequence.
const ESCAPE_PATIENCE: Duration = Duration::from_millis(25);

/// The terminal must be in raw mode.
#[derive(Default)]
pub struct Keyboard {
    unread: Vec<u8>,
}

impl Keyboard {
    /// Whether a question could be asked without stopping this process or taking another's keys.
    pub fn is_in_foreground() -> bool {
        rustix::termios::tcgetpgrp(stdin()).is_ok_and(|group| group == rustix::process::getpgrp())
    }

    pub fn is_typed_ahead() -> bool {
        is_ready(Some(Duration::ZERO)).unwrap_or(true)
    }

    /// Keys that are typed meanwhile are kept.
    pub fn ask(&mut self, questions: &str, answers: &mut Answers) -> io::Result<()> {
        // A terminal may print what it does not understand, so the line is wiped.
        tty::send(format!("{questions}\r\x1b[K{}", answers::ATTRIBUTES).as_bytes())?;
        let (deadline, mut typed) = (Instant::now() + ANSWER_PATIENCE, 0);
        let had_answered = std::mem::take(&mut answers.has_answered);
        while !answers.has_answered {
            match first_length(&self.unread[typed..]) {
                Some(length) if answers.note(&self.unread[typed..typed + length]) => {
                    self.unread.drain(typed..typed + length);
                }
                Some(length) => typed += length,
                None => match deadline.checked_duration_since(Instant::now()) {
                    Some(left) => _ = self.fill(Some(left))?,
                    None => break,
                },
            }
        }
        answers.has_answered |= had_answered;
        Ok(())
    }

    /// `None` for what means nothing, such as an answer that came too late.
    pub fn next(&mut self, crosshair: &Crosshair) -> io::Result<Option<Input>> {
        while self.unread.is_empty() {
            self.fill(None)?;
        }
        while crosshair.may_be_reporting(&self.unread) && self.fill(Some(crosshair.patience))? {}
        if let Some((key, at)) = crosshair.take_report(&mut self.unread) {
            return Ok(Some(Input::Crosshair { key, at }));
        }
        let length = self.whole_sequence()?;
        let sequence: Vec<u8> = self.unread.drain(..length).collect();
        Ok((!Answers::default().note(&sequence)).then(|| decode(&sequence)).flatten())
    }

    fn whole_sequence(&mut self) -> io::Result<usize> {
        loop {
            let patience = if self.unread.len() > 2 { ANSWER_PATIENCE } else { ESCAPE_PATIENCE };
            match first_length(&self.unread) {
                Some(length) => return Ok(length),
                None if self.fill(Some(patience))? => {}
                None => return Ok(1),
            }
        }
    }

    /// Returns whether anything came in time.
    fn fill(&mut self, patience: Option<Duration>) -> io::Result<bool> {
        if !is_ready(patience)? {
            return Ok(false);
        }
        let mut buffer = [0; 1024];
        match rustix::io::retry_on_intr(|| rustix::io::read(stdin(), &mut buffer))? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => self.unread.extend(&buffer[..count]),
        }
        Ok(true)
    }
}

fn is_ready(patience: Option<Duration>) -> Result<bool, Errno> {
    let (input, limit) = (stdin(), patience.and_then(|it| Timespec::try_from(it).ok()));
    let wait = || poll(&mut [PollFd::new(&input, PollFlags::IN)], limit.as_ref());
    Ok(rustix::io::retry_on_intr(wait)? > 0)
}

fn decode(sequence: &[u8]) -> Option<Input> {
    // The parser counts a mouse's place from 1, and a terminal that reports pixels may send 0.
    let text = String::from_utf8_lossy(sequence);
    let is_off_screen = text.starts_with("\x1b[<") && text.contains(";0");
    let event = terminput::Event::parse_from(Some(sequence).filter(|_| !is_off_screen)?).ok()??;
    Input::of(terminput_crossterm::to_crossterm(event).ok()?)
}
