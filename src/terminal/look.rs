//! The colour scheme, and the characters that the terminal can be sent.

use clap::ValueEnum;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::answers::Answers;
use super::colours::Palette;
use crate::device::{Shades, likeness};
use crate::display::Ink;

/// The green of a storage tube, and the paler flash of its beam.
const PHOSPHOR: Shades = Shades {
    background: [4, 18, 10],
    foreground: [65, 255, 112],
    highlight: [225, 255, 225],
    has_hues: false,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Scheme {
    /// The drawing's own colours, on the terminal's background
    Terminal,
    /// Green on black, as on a storage tube
    #[value(alias = "green")]
    Phosphor,
}

/// The colours and characters that a screen is drawn in.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub palette: Palette,
    pub scheme: Scheme,
    pub is_ascii: bool,
}

impl Look {
    fn is_phosphor(self) -> bool {
        self.scheme == Scheme::Phosphor && self.palette != Palette::None
    }

    /// For pixels. A terminal that does not tell its colours is taken to be dark.
    pub fn shades(self, answers: &Answers) -> Shades {
        if self.is_phosphor() {
            // The text around the picture has only the palette's black.
            let background =
                if self.palette == Palette::True { PHOSPHOR.background } else { [0; 3] };
            return Shades { background, ..PHOSPHOR };
        }
        let background = answers.background.unwrap_or([0; 3]);
        let opposite = [if background[1] < 128 { u8::MAX } else { 0 }; 3];
        let foreground = answers.foreground.unwrap_or(opposite);
        let has_hues = self.palette != Palette::None;
        let highlight = if has_hues { [255, 80, 255] } else { foreground };
        Shades { background, foreground, highlight, has_hues }
    }

    /// For text, where the palette has chosen a style.
    pub fn recoloured(self, style: Style) -> Style {
        let exact = |[red, green, blue]: [u8; 3]| Color::Rgb(red, green, blue);
        let [background, foreground, highlight] = match self.palette {
            _ if !self.is_phosphor() => return style,
            Palette::True => {
                [PHOSPHOR.background, PHOSPHOR.foreground, PHOSPHOR.highlight].map(exact)
            }
            Palette::Indexed => [16, 83, 194].map(Color::Indexed),
            _ => [Color::Black, Color::Green, Color::White],
        };
        let is_highlight = style.fg == self.palette.ink(Ink::Highlight).fg;
        style.fg(if is_highlight { highlight } else { foreground }).bg(background)
    }

    pub fn character(self, character: char) -> char {
        match character {
            _ if character.is_ascii() || !self.is_ascii => character,
            '│' => '|',
            '┼' => '+',
            '□' => 'O',
            _ => likeness(character).unwrap_or('?'),
        }
    }

    pub fn apply(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            cell.set_style(self.recoloured(cell.style()));
            if self.is_ascii {
                cell.set_char(self.character(cell.symbol().chars().next().unwrap_or(' ')));
            }
        }
    }
}
