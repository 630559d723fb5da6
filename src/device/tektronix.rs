//! The Tektronix 4014's byte stream: vectors between 12-bit addresses, and text.

use crate::geometry::Point2;

pub const ESCAPE: u8 = 0x1B;
pub const FORM_FEED: u8 = 0x0C;
/// SYN: it does nothing, and so gives the terminal time.
pub const PADDING: u8 = 0x16;
/// GS: the addresses that follow are a move and then draws.
pub const GRAPH_MODE: u8 = 0x1D;
/// US: the bytes that follow are characters.
pub const ALPHA_MODE: u8 = 0x1F;
/// The next key is sent with the crosshair's place.
pub const SHOW_CROSSHAIR: [u8; 2] = [ESCAPE, 0x1A];

/// A place on the screen, from the lower left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    x: u16,
    y: u16,
}

impl Address {
    pub const COLUMNS: u16 = 4096;
    pub const ROWS: u16 = 3072;

    /// The nearest that is on the screen.
    pub fn new(x: f64, y: f64) -> Self {
        let within = |value: f64, count: u16| (value.round() as u16).min(count - 1);
        Self { x: within(x, Self::COLUMNS), y: within(y, Self::ROWS) }
    }

    /// High X, low X, high Y and low Y, as the terminal reports its crosshair, in ten bits.
    pub fn reported(bytes: [u8; 4]) -> Self {
        let [high_x, low_x, high_y, low_y] = bytes.map(|byte| u16::from(byte & 31));
        Self { x: high_x << 7 | low_x << 2, y: high_y << 7 | low_y << 2 }
    }

    pub fn point(self) -> Point2 {
        Point2::new(self.x.into(), self.y.into())
    }

    /// High Y, extra, low Y, high X and low X.
    fn bytes(self) -> [u8; 5] {
        let Self { x, y } = self;
        let extra = (y & 3) << 2 | x & 3;
        [0x20 | y >> 7, 0x60 | extra, 0x60 | y >> 2 & 31, 0x20 | x >> 7, 0x40 | x >> 2 & 31]
            .map(|byte| byte as u8)
    }
}

#[derive(Debug, Default)]
pub struct Tektronix {
    bytes: Vec<u8>,
    /// The last address, while in graph mode.
    beam: Option<Address>,
}

impl Tektronix {
    pub fn erase(&mut self) {
        self.bytes.extend([ESCAPE, FORM_FEED]);
        self.beam = None;
    }

    pub fn pad(&mut self, count: usize) {
        self.bytes.extend(std::iter::repeat_n(PADDING, count));
    }

    /// Solid lines and the smallest characters, whatever the last program left.
    pub fn choose_small_and_solid(&mut self) {
        self.bytes.extend([ESCAPE, b';', ESCAPE, b'`']);
    }

    /// A vector of no length is a dot.
    pub fn vector(&mut self, from: Address, to: Address) {
        if self.beam != Some(from) {
            self.move_to(from);
        }
        self.address(to);
    }

    /// In the terminal's own characters; any that it lacks, or would act on, becomes `?`.
    pub fn text(&mut self, start: Address, text: &str) {
        self.move_to(start);
        self.bytes.push(ALPHA_MODE);
        let shown = |character| if matches!(character, ' '..='~') { character as u8 } else { b'?' };
        self.bytes.extend(text.chars().map(shown));
        self.beam = None;
    }

    /// What is to be sent since this was last asked.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.bytes)
    }

    /// The address goes in full, since readers differ on what they remember across a move.
    fn move_to(&mut self, address: Address) {
        self.bytes.push(GRAPH_MODE);
        self.beam = None;
        self.address(address);
    }

    /// Leaves out what has not changed. The terminal tells the extra byte and high X from their
    /// look-alikes only by the low Y between them.
    fn address(&mut self, address: Address) {
        let (new, old) = (address.bytes(), self.beam.replace(address).map(Address::bytes));
        let changed = |index: usize| old.is_none_or(|old| old[index] != new[index]);
        let (high_y, high_x) = (changed(0), changed(3));
        // Some readers keep the last extra byte and others take a missing one as zero.
        let extra = changed(1) || new[1] != 0x60;
        let is_sent = [high_y, extra, extra || high_x || changed(2), high_x, true];
        self.bytes
            .extend(new.into_iter().zip(is_sent).filter_map(|(byte, sent)| sent.then_some(byte)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_leaves_out_only_what_it_may() {
        let mut tube = Tektronix::default();
        let stops = [[0.0, 0.0], [4.0, 0.0], [128.0, 0.0], [128.0, 128.0], [9999.0, 9999.0]];
        for [from, to] in stops.map(|[x, y]| Address::new(x, y)).array_windows() {
            tube.vector(*from, *to);
        }
        let expected: [&[u8]; 5] = [b"\x1d `` @", b"A", b"`!@", b"!@", b"7o\x7f?_"];
        assert_eq!(tube.take_bytes(), expected.concat());
    }

    #[test]
    fn text_cannot_command_the_terminal() {
        let mut tube = Tektronix::default();
        tube.text(Address::new(0.0, 0.0), "A\x1b\x0cé");
        assert_eq!(tube.take_bytes(), b"\x1d `` @\x1fA???");
    }
}
