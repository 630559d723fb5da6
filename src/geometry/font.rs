//! The stroke font (Newstroke), measured in capital heights from the start of the baseline.

use std::sync::OnceLock;

use vector_text_core::Renderer;
use vector_text_newstroke::NewstrokeRenderer;

use super::planar::Curve;
use super::symbols::{self, Symbol};
use super::{Point2, Vector2};

/// The font's table ends here, and its renderer panics beyond it.
const TABLE_SIZE: usize = 0x27FF;
const CAPITAL_HEIGHT: f64 = 21.0;
/// Newstroke is wider than the fonts that old drawings were laid out in, and would overrun them.
const NARROWING: f64 = 0.88;
/// How far the tails of g, p and y reach below the baseline.
pub const DESCENT: f64 = 1.0 / 3.0;

#[derive(Debug)]
pub struct Glyph {
    pub strokes: Vec<[Point2; 2]>,
    pub advance: f64,
}

/// The glyph of a character, or a box if the font has none.
pub fn glyph(character: char) -> &'static Glyph {
    static GLYPHS: [OnceLock<Glyph>; TABLE_SIZE + 1] = [const { OnceLock::new() }; TABLE_SIZE + 1];
    let slot = (character as usize).min(TABLE_SIZE);
    GLYPHS[slot].get_or_init(|| {
        let traced = || (slot < TABLE_SIZE).then(|| trace(character)).flatten();
        let symbol = symbols::find(character)
            .or((character == symbols::DIAMETER).then_some(&symbols::DIAMETER_SIGN));
        let known = symbol.map(of_symbol).or_else(traced);
        known.unwrap_or_else(empty_box)
    })
}

pub fn width(text: &str) -> f64 {
    text.chars().map(|character| glyph(character).advance).sum()
}

/// The strokes of a line of text.
pub fn strokes(text: &str) -> impl Iterator<Item = [Point2; 2]> {
    let mut pen = 0.0;
    text.chars().map(glyph).flat_map(move |glyph| {
        let start = Vector2::new(pen, 0.0);
        pen += glyph.advance;
        glyph.strokes.iter().map(move |ends| ends.map(|end| end + start))
    })
}

fn of_symbol(symbol: &Symbol) -> Glyph {
    let mut strokes = Vec::new();
    for curve in symbol.curves() {
        let chords = if matches!(curve, Curve::Arc(_)) { 24 } else { 1 };
        let at = |chord: u32| curve.along(f64::from(chord) / f64::from(chords));
        strokes.extend((0..chords).map(|chord| [at(chord), at(chord + 1)]));
    }
    if let Some(letter) = symbol.letter.map(glyph) {
        let place =
            |point: Point2| point * Symbol::LETTER_HEIGHT + symbol.letter_origin(letter.advance);
        strokes.extend(letter.strokes.iter().map(|ends| ends.map(place)));
    }
    Glyph { strokes, advance: symbol.advance }
}

/// The renderer gives no advance widths, so this sees how far the character pushes an `I` along.
fn trace(character: char) -> Option<Glyph> {
    let marker = NewstrokeRenderer::render_text("I", ());
    let points = NewstrokeRenderer::render_text(&format!("{character}I"), ());
    let (own, pushed) = points.split_at_checked(points.len().checked_sub(marker.len())?)?;
    let advance = pushed.first()?.x - marker.first()?.x;
    if advance == 0 && own.is_empty() {
        return None;
    }
    // The font's Y runs downwards.
    let baseline = marker.iter().map(|point| point.y).max()?;
    let across = |x: i16| f64::from(x) * NARROWING / CAPITAL_HEIGHT;
    let place = |point: &vector_text_core::Point| {
        Point2::new(across(point.x), f64::from(baseline - point.y) / CAPITAL_HEIGHT)
    };
    let drawn = own.windows(2).filter(|pair| pair[1].pen);
    Some(Glyph {
        strokes: drawn.map(|pair| [place(&pair[0]), place(&pair[1])]).collect(),
        advance: across(advance),
    })
}

fn empty_box() -> Glyph {
    let corners = [[0.15, 0.0], [0.85, 0.0], [0.85, 1.0], [0.15, 1.0]].map(Point2::from);
    Glyph {
        strokes: (0..4).map(|side| [corners[side], corners[(side + 1) % 4]]).collect(),
        advance: 1.0,
    }
}

/// Whether a character is drawn as a box for want of a glyph.
pub fn lacks(character: char) -> bool {
    // Newstroke fills the gaps in its table with a box of its own, which DEL has too.
    let is_like = |absent: char| glyph(character).strokes == glyph(absent).strokes;
    !matches!(character, ' '..='~') && (is_like(char::MAX) || is_like('\x7F'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_capital_stands_on_the_baseline_and_is_one_high() {
        let [[from, to]] = glyph('I').strokes[..] else {
            panic!("I is one stroke");
        };
        assert_eq!((from.y.min(to.y), from.y.max(to.y)), (0.0, 1.0));
        assert!(glyph(' ').strokes.is_empty() && width("W") > width("I"));
    }

    #[test]
    fn gaps_in_the_table_are_lacking_and_real_squares_are_not() {
        assert!("図\u{5D0}\u{E01}\u{1}".chars().all(lacks));
        assert_eq!("A \u{A0}é°±⌀ЖΩ□".chars().find(|character| lacks(*character)), None);
    }

    #[test]
    fn characters_beyond_the_font_are_boxes() {
        for character in ['\u{27FF}', '図', '\u{10FFFF}'] {
            assert_eq!(glyph(character).strokes.len(), 4);
        }
    }
}
