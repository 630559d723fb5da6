//! Numbers and other people's text, as they are shown to a user.

use std::borrow::Cow;

/// Enough for the twelve digits that GRAPL promises, and few enough to hide rounding noise.
const SIGNIFICANT_DIGITS: usize = 14;

/// A number in its shortest plain spelling: `0.3`, `12`, `1.5e-12`.
pub fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.*e}", SIGNIFICANT_DIGITS - 1).parse().unwrap_or(value);
    if rounded == 0.0 {
        "0".to_owned()
    } else if (1e-7..1e16).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// The shortest spelling that reads back as exactly the same number.
pub fn exact_number(value: f64) -> String {
    format!("{:?}", value + 0.0).trim_end_matches(".0").to_owned()
}

/// A spreadsheet would run a cell that starts like a formula, but not behind an apostrophe.
pub fn inert(cell: &str) -> Cow<'_, str> {
    const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    let is_negative_number = cell.starts_with('-') && cell.parse().is_ok_and(f64::is_finite);
    let is_formula =
        cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(FORMULA_STARTS);
    if is_formula && !is_negative_number { format!("'{cell}").into() } else { cell.into() }
}

/// Numbers joined as they would be typed: `30, 20, 0`.
pub fn numbers<'a>(values: impl IntoIterator<Item = &'a f64>) -> String {
    let spelt: Vec<String> = values.into_iter().map(|value| number(*value)).collect();
    spelt.join(", ")
}

/// `1 entity`, `3 entities`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The first few of a list that may be of any length: `A, B and 7 more`.
pub fn listed(items: &[String]) -> String {
    const MOST_SHOWN: usize = 12;
    let shown: Vec<String> = items.iter().take(MOST_SHOWN).map(|item| excerpt(item)).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// Replaces whatever a terminal would act on instead of showing.
pub fn printable(text: &str) -> Cow<'_, str> {
    let reorders = |c: char| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let acts = |c: char| c.is_control() || reorders(c);
    if !text.contains(acts) {
        return Cow::Borrowed(text);
    }
    let shown = |c: char| match c {
        '\t' => ' ',
        _ if acts(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    Cow::Owned(text.chars().map(shown).collect())
}

/// The start of a text that may be of any length, for quoting in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}...", printable(&text[..cut])),
        None => printable(text).into_owned(),
    }
}

/// `; did you mean X?` if one of `known` is a slip of the finger away, and otherwise nothing.
pub fn suggestion<S: AsRef<str>>(word: &str, known: impl IntoIterator<Item = S>) -> String {
    let word = excerpt(word).to_uppercase();
    let slips_allowed = word.chars().count() / 3;
    known
        .into_iter()
        .map(|name| {
            let name = excerpt(name.as_ref());
            (strsim::osa_distance(&word, &name.to_uppercase()), name)
        })
        .filter(|(slips, _)| *slips <= slips_allowed)
        .min()
        .map_or_else(String::new, |(_, name)| format!("; did you mean {name}?"))
}

/// Letter case is no part of a name.
pub fn is_same_name(first: &str, second: &str) -> bool {
    first.chars().flat_map(char::to_uppercase).eq(second.chars().flat_map(char::to_uppercase))
}

pub fn has_wildcard(pattern: &str) -> bool {
    pattern.contains(['*', '?'])
}

/// `*` stands for any characters and `?` for any one. Letter case is not compared.
pub fn matches_pattern(pattern: &str, text: &str) -> bool {
    let [pattern, text]: [Vec<char>; 2] =
        [pattern, text].map(|it| it.chars().flat_map(char::to_uppercase).collect());
    let fits = |piece: &[char], place: &[char]| {
        piece.iter().zip(place).all(|(wanted, found)| wanted == found || *wanted == '?')
    };
    let pieces: Vec<&[char]> = pattern.split(|character| *character == '*').collect();
    let [first, between @ .., last] = &pieces[..] else {
        return pattern.len() == text.len() && fits(&pattern, &text);
    };
    let end = text.len().saturating_sub(last.len());
    let Some(mut rest) = text.get(first.len()..end) else { return false };
    // The earliest place for each piece leaves the most room for the others.
    for piece in between.iter().filter(|piece| !piece.is_empty()) {
        match rest.windows(piece.len()).position(|place| fits(piece, place)) {
            Some(start) => rest = &rest[start + piece.len()..],
            None => return false,
        }
    }
    last.len() <= text.len() && fits(first, &text) && fits(last, &text[end..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_hide_rounding_noise_and_keep_twelve_digits() {
        assert_eq!(number(0.1 + 0.2), "0.3");
        assert_eq!(number(-0.0), "0");
        assert_eq!(number(std::f64::consts::PI), "3.1415926535898");
        assert_eq!(number(1.5e-12), "1.5e-12");
    }

    #[test]
    fn control_characters_do_not_reach_the_terminal() {
        assert_eq!(printable("a\x1b[2J\u{9b}b"), "a\u{FFFD}[2J\u{FFFD}b");
    }

    #[test]
    fn wildcards_stand_for_any_characters_or_any_one() {
        for pattern in ["hole12", "*", "H*", "*2", "H*L*2", "HOLE??", "**O?E*", "HOLE12*"] {
            assert!(matches_pattern(pattern, "Hole12"), "{pattern}");
        }
        for pattern in ["", "HOLE", "HOLE?", "*1", "H*H*", "HOLE1*12", "*XHOLE12", "*L*O*"] {
            assert!(!matches_pattern(pattern, "Hole12"), "{pattern}");
        }
    }

    #[test]
    fn only_near_misses_are_suggested() {
        let known = ["CIRCLE", "LINE"];
        assert_eq!(suggestion("circel", known), "; did you mean CIRCLE?");
        assert_eq!(suggestion("X", known), "");
    }
}
