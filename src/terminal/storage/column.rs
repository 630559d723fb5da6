//! Writing down the left edge of a tube on which nothing can be rubbed out.

use super::places::{self, CELL, COLUMN_WIDTH, address};
use crate::device::tektronix::Tektronix;
use crate::geometry::{Point2, Vector2};
use crate::text::printable;

const INDENT: &str = "  ";

pub fn wrapped(text: &str) -> Vec<String> {
    let options = textwrap::Options::new(COLUMN_WIDTH).subsequent_indent(INDENT);
    textwrap::wrap(&printable(text), options).into_iter().map(String::from).collect()
}

#[derive(Default)]
pub struct Column {
    /// What has not been sent yet.
    pub beam: Tektronix,
    /// The lines that there is room for, and those that have been begun.
    length: i32,
    used: i32,
    /// The characters on the last of them.
    filled: usize,
    /// The reply so far, with the place of each character.
    typed: Vec<(char, Point2)>,
}

impl Column {
    pub fn new(length: i32) -> Self {
        Self { length, ..Self::default() }
    }

    /// Negative once something has not fitted.
    pub fn room(&self) -> i32 {
        self.length - self.used
    }

    /// Returns the numbers of the lines that it takes.
    pub fn write(&mut self, text: &str) -> std::ops::Range<i32> {
        let first = self.used;
        for line in wrapped(text) {
            (self.used, self.filled) = (self.used + 1, 0);
            self.append(&line);
        }
        first..self.used
    }

    pub fn ask(&mut self, question: &str) {
        self.write(question.trim_end());
        self.filled += 1;
        self.typed.clear();
    }

    /// What has been deleted from the reply is struck out. Returns whether anything was.
    pub fn echo(&mut self, reply: &str) -> bool {
        let kept = reply.chars().zip(&self.typed).take_while(|(new, (old, _))| new == old).count();
        let struck = self.typed.split_off(kept);
        for (_, at) in &struck {
            let start = at + Vector2::y() * CELL.y / 3.0;
            self.beam.vector(address(start), address(start + Vector2::x() * CELL.x));
        }
        let added: Vec<char> = reply.chars().skip(kept).collect();
        let mut rest = &added[..];
        while !rest.is_empty() {
            if self.filled >= COLUMN_WIDTH {
                (self.used, self.filled) = (self.used + 1, INDENT.len());
            }
            let (run, later) = rest.split_at(rest.len().min(COLUMN_WIDTH - self.filled));
            let places = (self.filled..).map(|place| places::in_column(self.used - 1, place));
            self.typed.extend(run.iter().copied().zip(places));
            self.append(&String::from_iter(run));
            rest = later;
        }
        !struck.is_empty()
    }

    /// The short stroke beside a prompt that has been answered.
    pub fn mark(&mut self) {
        let foot = places::in_column(self.used - 1, COLUMN_WIDTH) + Vector2::x() * CELL.x / 3.0;
        if self.room() >= 0 {
            self.beam.vector(address(foot), address(foot + CELL * 0.6));
        }
    }

    /// Where the next character would go.
    pub fn caret(&self) -> Point2 {
        places::in_column(self.used.min(self.length) - 1, self.filled)
    }

    fn append(&mut self, text: &str) {
        if self.room() >= 0 && !text.is_empty() {
            self.beam.text(address(self.caret()), text);
        }
        self.filled += text.chars().count();
    }
}
