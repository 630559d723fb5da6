//! Putting an address together from its bytes, any of which but the last may be left out.

use crate::geometry::Point2;

#[derive(Default)]
pub struct Registers {
    high_x: u16,
    high_y: u16,
    low_y: u16,
    /// The two lowest bits of Y, and then of X.
    extra: u16,
    follows_low_y: bool,
    is_begun: bool,
}

impl Registers {
    /// Takes a byte from 0x20 up. Low X completes the address.
    pub fn take(&mut self, byte: u8) -> Option<Point2> {
        let bits = u16::from(byte & 31);
        match byte {
            ..0x40 if self.follows_low_y => self.high_x = bits,
            ..0x40 => self.high_y = bits,
            0x40..0x60 => {
                self.abandon();
                let x = self.high_x << 7 | bits << 2 | self.extra & 3;
                let y = self.high_y << 7 | self.low_y << 2 | self.extra >> 2 & 3;
                return Some(Point2::new(x.into(), y.into()));
            }
            _ if self.follows_low_y => self.extra = std::mem::replace(&mut self.low_y, bits),
            _ => self.low_y = bits,
        }
        (self.follows_low_y, self.is_begun) = (byte >= 0x60, true);
        None
    }

    /// Returns whether an address had been begun.
    pub fn abandon(&mut self) -> bool {
        self.follows_low_y = false;
        std::mem::take(&mut self.is_begun)
    }
}
