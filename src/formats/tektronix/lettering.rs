//! The 4014's characters: their four sizes, and how its cursor moves.

use crate::entity::{Note, Plane};
use crate::geometry::{Point2, font};

const SCREEN_WIDTH: f64 = 4096.0;

/// In addresses.
#[derive(Clone, Copy)]
pub struct Size {
    pub advance: f64,
    pub line: f64,
    lines: f64,
}

impl Size {
    /// Chosen by ESC 8, 9, `:` and `;`.
    pub const ALL: [Self; 4] = [
        Self { advance: 56.0, line: 88.0, lines: 35.0 },
        Self { advance: 51.0, line: 82.0, lines: 38.0 },
        Self { advance: 34.0, line: 53.0, lines: 58.0 },
        Self { advance: 31.0, line: 48.0, lines: 64.0 },
    ];

    pub fn home(self) -> Point2 {
        Point2::new(0.0, (self.lines - 1.0) * self.line)
    }

    /// A note about as wide as the terminal's characters are, though its font is proportional.
    pub fn note(self, plane: Plane, origin: Point2, text: &str) -> Note {
        const WIDEST: f64 = 1.5;
        let aspect = (text.len() as f64 / font::width(text)).min(WIDEST);
        Note { aspect, ..Note::new(plane, origin, self.advance, text.to_owned()) }
    }
}

pub struct Cursor {
    pub at: Point2,
    pub size: Size,
    /// Text that runs off the foot of the screen goes on at the top of its other half.
    margin: f64,
}

impl Cursor {
    pub fn at_home(size: Size) -> Self {
        Self { at: size.home(), size, margin: 0.0 }
    }

    pub fn carriage_return(&mut self) {
        self.at.x = self.margin;
    }

    pub fn line_feed(&mut self) {
        self.at.y -= self.size.line;
        if self.at.y < 0.0 {
            self.margin = SCREEN_WIDTH / 2.0 - self.margin;
            self.at =
                Point2::new(self.at.x % (SCREEN_WIDTH / 2.0) + self.margin, self.size.home().y);
        }
    }

    pub fn line_up(&mut self) {
        self.at.y = (self.at.y + self.size.line).min(self.size.home().y.max(self.at.y));
    }

    pub fn backspace(&mut self) {
        self.at.x = (self.at.x - self.size.advance).max(0.0);
    }

    /// Returns whether it is still on the same line.
    pub fn advance(&mut self) -> bool {
        self.at.x += self.size.advance;
        let stays = self.at.x < SCREEN_WIDTH;
        if !stays {
            self.line_feed();
            self.carriage_return();
        }
        stays
    }
}
