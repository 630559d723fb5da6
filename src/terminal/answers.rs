//! What a terminal says about itself, and the questions that make it say so.

use crate::device::Rgb;

/// Every terminal answers this one, so it goes last and its answer ends the wait.
pub const ATTRIBUTES: &str = "\x1b[c";
/// Two bytes that move the cursor one column only if they are read as UTF-8.
pub const ENCODING: &str = "\ré\x1b[6n";
pub const KITTY: &str = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";
/// A cell's size, the text area's, the two colours, and whether the mouse can report pixels.
pub const PIXELS: &str = "\x1b[16t\x1b[14t\x1b]10;?\x1b\\\x1b]11;?\x1b\\\x1b[?1016$p";
/// Some terminals without sixels take these for a command to scroll.
pub const SIXEL_LIMITS: &str = "\x1b[?1;1;0S\x1b[?2;1;0S";
pub const TEKTRONIX: &str = "\x1b[?38$p";

const SIXEL_ATTRIBUTE: usize = 4;

#[derive(Debug, Default, PartialEq)]
pub struct Answers {
    pub has_answered: bool,
    pub has_sixel: bool,
    pub has_kitty: bool,
    pub has_pixel_mouse: bool,
    pub has_tektronix: Option<bool>,
    pub is_utf8: Option<bool>,
    /// These three are a width and a height, in pixels.
    pub cell: Option<[usize; 2]>,
    pub text_area: Option<[usize; 2]>,
    pub largest_sixel: Option<[usize; 2]>,
    pub registers: Option<usize>,
    pub foreground: Option<Rgb>,
    pub background: Option<Rgb>,
}

impl Answers {
    /// Returns false if the sequence is no answer, and so was typed.
    pub fn note(&mut self, sequence: &[u8]) -> bool {
        let text = String::from_utf8_lossy(sequence);
        if let Some(colour) = text.strip_prefix("\x1b]10;") {
            self.foreground = rgb(colour);
        } else if let Some(colour) = text.strip_prefix("\x1b]11;") {
            self.background = rgb(colour);
        } else if let Some(reply) = text.strip_prefix("\x1b_G") {
            self.has_kitty = reply.contains(";OK");
        } else {
            return text.strip_prefix("\x1b[").is_some_and(|report| self.note_report(report));
        }
        true
    }

    fn note_report(&mut self, report: &str) -> bool {
        let words = report.split(|character: char| !character.is_ascii_digit());
        let numbers: Vec<usize> = words.filter_map(|word| word.parse().ok()).collect();
        // A mode that is known is set, reset or set for good.
        let is_known = |state: usize| (1..=3).contains(&state);
        match (report.chars().last(), &numbers[..]) {
            (Some('c'), [_, attributes @ ..]) if report.starts_with('?') => {
                (self.has_answered, self.has_sixel) = (true, attributes.contains(&SIXEL_ATTRIBUTE))
            }
            (Some('R'), &[_, column]) => self.is_utf8 = Some(column != 3),
            (Some('t'), &[6, height, width]) => self.cell = Some([width, height]),
            (Some('t'), &[4, height, width]) => self.text_area = Some([width, height]),
            (Some('y'), &[38, state]) => self.has_tektronix = Some(is_known(state)),
            (Some('y'), &[1016, state]) => self.has_pixel_mouse = is_known(state),
            (Some('S'), &[1, 0, count]) => self.registers = Some(count),
            (Some('S'), &[2, 0, width, height]) => self.largest_sixel = Some([width, height]),
            _ => return report.starts_with('?'),
        }
        true
    }
}

/// `rgb:ffff/8000/0000`, with one to four digits in each channel.
fn rgb(text: &str) -> Option<Rgb> {
    let channel = |digits: &str| {
        let level = u16::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 4)?;
        Some((u32::from(level) * 255 / ((1 << (4 * digits.len())) - 1)) as u8)
    };
    let mut channels = text.split_once(':')?.1.split(['/', '\x07', '\x1b']).map(channel);
    Some([channels.next()??, channels.next()??, channels.next()??])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn answers_are_told_from_keys() {
        let mut answers = Answers::default();
        for key in ["a", "\x1b", "\x1b[A", "\x1b[1;2S", "\x1b[<0;4;5M", "\x1b[5~"] {
            assert!(!answers.note(key.as_bytes()), "{key:?}");
        }
        assert_eq!(answers, Answers::default());
        for answer in ["\x1b[?4;6c", "\x1b]11;rgb:ffff/80/0\x07", "\x1b[6;17;8t", "\x1b[?38;4$y"] {
            assert!(answers.note(answer.as_bytes()), "{answer:?}");
        }
        let expected = Answers {
            has_answered: true,
            background: Some([255, 128, 0]),
            cell: Some([8, 17]),
            has_tektronix: Some(false),
            ..Answers::default()
        };
        assert_eq!(answers, expected);
    }
}
