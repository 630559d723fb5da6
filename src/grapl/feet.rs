//! Lengths that are written in feet and inches, such as `5'-6 1/2"`.

/// The name of the constant that such a length is multiplied by. It cannot be typed, and it is
/// seen only in the message that says that it is not defined.
pub const INCH: &str = "an inch, while UNITS are not stated,";

/// Each with what word processors and typesetters make of it.
const FOOT_MARKS: [char; 3] = ['\'', '’', '′'];
const INCH_MARKS: [char; 3] = ['"', '”', '″'];

/// The length in inches with which a text starts, and the text that is left.
pub fn length(text: &str) -> Option<(f64, &str)> {
    let (first, rest) = quantity(text)?;
    if let Some(rest) = rest.strip_prefix(INCH_MARKS) {
        return Some((first, rest));
    }
    let rest = rest.strip_prefix(FOOT_MARKS)?;
    let (inches, rest) = inches_after_feet(rest).unwrap_or((0.0, rest));
    Some((12.0 * first + inches, rest))
}

/// The inch mark may be left out, but not after a space: `5' 6` is two numbers.
fn inches_after_feet(text: &str) -> Option<(f64, &str)> {
    let (inches, rest) = quantity(text.strip_prefix(['-', ' ']).unwrap_or(text))?;
    match rest.strip_prefix(INCH_MARKS) {
        Some(rest) => Some((inches, rest)),
        None => (!text.starts_with(' ') && !rest.starts_with(FOOT_MARKS)).then_some((inches, rest)),
    }
}

/// `6`, `6.5`, `1/2`, `6 1/2` or `6-1/2`.
fn quantity(text: &str) -> Option<(f64, &str)> {
    if let Some(fraction) = fraction(text) {
        return Some(fraction);
    }
    let (whole, length) = fast_float2::parse_partial::<f64, _>(text).ok()?;
    let (digits, rest) = text.split_at(length);
    digits.starts_with(|first: char| first.is_ascii_digit() || first == '.').then_some(())?;
    let (part, rest) = rest.strip_prefix(['-', ' ']).and_then(fraction).unwrap_or((0.0, rest));
    Some((whole + part, rest))
}

fn fraction(text: &str) -> Option<(f64, &str)> {
    let (numerator, rest) = integer(text)?;
    let (denominator, rest) = integer(rest.strip_prefix('/')?)?;
    (denominator != 0.0 && !rest.starts_with('.')).then_some((numerator / denominator, rest))
}

fn integer(text: &str) -> Option<(f64, &str)> {
    let length = text.find(|character: char| !character.is_ascii_digit()).unwrap_or(text.len());
    let (digits, rest) = text.split_at(length);
    Some((digits.parse().ok()?, rest))
}

/// A reply with hyphens for the spaces within its lengths, since at a prompt spaces part numbers.
pub fn closed_up(reply: &str) -> String {
    let (mut closed, mut rest) = (String::new(), reply);
    while !rest.is_empty() {
        let is_word = |character: char| character.is_alphanumeric() || "_.#".contains(character);
        let word_length = rest.find(|character| !is_word(character)).unwrap_or(rest.len());
        let (taken, after) = match length(rest) {
            Some((_, after)) => (rest[..rest.len() - after.len()].replace(' ', "-"), after),
            None => {
                let (taken, after) = rest.split_at(rest.ceil_char_boundary(word_length.max(1)));
                (taken.to_owned(), after)
            }
        };
        closed += &taken;
        rest = after;
    }
    closed
}
