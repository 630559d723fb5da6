//! Colours that can be seen on dark and light backgrounds alike, in as many as the terminal has.

use ratatui::style::{Color, Style};

use crate::common::{Colour, colour_distance};
use crate::display::Ink;
use crate::session::Tone;

/// The terminal's own hues, which its theme has tuned to its background: colours 1 to 6.
const HUES: [Color; 6] =
    [Color::Red, Color::Yellow, Color::Green, Color::Cyan, Color::Blue, Color::Magenta];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    None,
    Sixteen,
    Indexed,
    True,
}

impl Palette {
    pub fn detect() -> Self {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let term = variable("TERM");
        if !variable("NO_COLOR").is_empty() || term == "dumb" || term.starts_with("vt") {
            Self::None
        } else if matches!(&*variable("COLORTERM"), "truecolor" | "24bit") {
            Self::True
        } else if term.contains("256") {
            Self::Indexed
        } else {
            Self::Sixteen
        }
    }

    pub fn ink(self, ink: Ink) -> Style {
        match (ink, self) {
            (Ink::Highlight, Self::None) => Style::new().reversed(),
            (Ink::Highlight, _) => Style::new().light_magenta().bold(),
            (Ink::Colour(colour), _) => Style::new().fg(self.colour(colour)),
        }
    }

    pub fn tone(self, tone: Tone) -> Style {
        match (tone, self) {
            (Tone::Plain, _) => Style::new(),
            (Tone::Title, _) | (_, Self::None) => Style::new().bold(),
            (Tone::Warning, _) => Style::new().yellow(),
            (Tone::Error, _) => Style::new().red().bold(),
        }
    }

    fn colour(self, colour: Colour) -> Color {
        let rgb = colour.rgb();
        let (least, most) = (rgb[0].min(rgb[1]).min(rgb[2]), rgb[0].max(rgb[1]).max(rgb[2]));
        let is_grey = most - least < 24;
        match (self, colour) {
            (Self::None, _) => Color::Reset,
            // Black and white each vanish on one background; the foreground does on neither.
            _ if is_grey && (self == Self::Sixteen || !(64..208).contains(&most)) => Color::Reset,
            (_, Colour::Index(index @ 1..=6)) => HUES[usize::from(index) - 1],
            (Self::Sixteen, _) => {
                let vivid = rgb.map(|channel| {
                    (u32::from(channel - least) * 255 / u32::from(most - least)) as u8
                });
                let nearest =
                    (1..=6).min_by_key(|index| colour_distance(Colour::Index(*index).rgb(), vivid));
                HUES[usize::from(nearest.unwrap_or(1)) - 1]
            }
            (Self::Indexed, _) => {
                let [red, green, blue] =
                    middling(rgb).map(|channel| channel.saturating_sub(35) / 40);
                Color::Indexed(16 + 36 * red + 6 * green + blue)
            }
            (Self::True, _) => {
                let [red, green, blue] = middling(rgb);
                Color::Rgb(red, green, blue)
            }
        }
    }
}

/// The same hue, neither too dark for black nor too pale for white.
fn middling(rgb: [u8; 3]) -> [u8; 3] {
    const DARKEST: f64 = 80.0;
    const PALEST: f64 = 175.0;
    let channels = rgb.map(f64::from);
    let luma = 0.299 * channels[0] + 0.587 * channels[1] + 0.114 * channels[2];
    channels.map(|channel| match luma {
        ..DARKEST => channel + (255.0 - channel) * (DARKEST - luma) / (255.0 - luma),
        PALEST.. => channel * PALEST / luma,
        _ => channel,
    } as u8)
}

/// The escape sequence that sets a style's colour, for output that is not a whole screen.
pub fn escape(style: Style) -> String {
    match style.fg.unwrap_or(Color::Reset) {
        Color::Rgb(red, green, blue) => format!("\x1b[38;2;{red};{green};{blue}m"),
        Color::Indexed(index) => format!("\x1b[38;5;{index}m"),
        hue => {
            let code = HUES.iter().zip([31, 33, 32, 36, 34, 35]).find(|(known, _)| **known == hue);
            format!("\x1b[{}m", code.map_or(39, |(_, code)| code))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_palette_keeps_to_its_own_colours_and_black_and_white_are_the_foreground() {
        let orange = Colour::Rgb([200, 130, 0]);
        assert_eq!(Palette::True.colour(orange), Color::Rgb(200, 130, 0));
        assert_eq!(Palette::Indexed.colour(orange), Color::Indexed(172));
        assert_eq!(Palette::Sixteen.colour(orange), Color::Yellow);
        assert_eq!(Palette::None.colour(orange), Color::Reset);
        for extreme in [Colour::Rgb([0; 3]), Colour::FOREGROUND] {
            assert_eq!(Palette::True.colour(extreme), Color::Reset);
        }
    }
}
