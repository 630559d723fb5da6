//! The formatting codes of MTEXT. What is drawn is the plain text, in one font, size and colour.

use crate::entity::{OVERLINE, UNDERLINE};

pub struct Plain {
    /// Lines are parted by `\n`.
    pub text: String,
    /// The height at which the first character is set.
    pub height: f64,
}

/// What is in force, and is put back at a closing brace.
#[derive(Clone, Copy, Default)]
struct Format {
    underlined: bool,
    overlined: bool,
    /// The font is AutoCAD's for geometric tolerances, whose small letters are symbols.
    is_symbols: bool,
    height: f64,
}

#[derive(Default)]
struct Setter {
    text: String,
    format: Format,
    /// The rules that are on in `text`.
    underlined: bool,
    overlined: bool,
    first_height: Option<f64>,
}

impl Setter {
    fn put(&mut self, character: char) {
        if character == '\n' {
            (self.underlined, self.overlined) = (false, false);
            return self.text.push('\n');
        }
        let Format { underlined, overlined, is_symbols, height } = self.format;
        self.text.extend(
            (std::mem::replace(&mut self.underlined, underlined) != underlined)
                .then_some(UNDERLINE),
        );
        self.text.extend(
            (std::mem::replace(&mut self.overlined, overlined) != overlined).then_some(OVERLINE),
        );
        self.first_height.get_or_insert(height);
        self.text.push(match character {
            '\t' => ' ',
            'a'..='u' if is_symbols => "∠⊥⏥⌓○∥⌭↗⌯⌖⌒ⓁⓂ⌀□Ⓟ℄◎Ⓢ⌰—"
                .chars()
                .nth(character as usize - 'a' as usize)
                .unwrap_or(character),
            other => other,
        });
    }

    /// A code whose argument runs to a semicolon.
    fn set(&mut self, code: char, argument: &str) {
        match code {
            'f' | 'F' => {
                self.format.is_symbols = argument
                    .to_ascii_lowercase()
                    .split(['|', '.'])
                    .next()
                    .is_some_and(|name| name.ends_with("gdt"))
            }
            'H' => {
                let (size, unit) = argument
                    .strip_suffix(['x', 'X'])
                    .map_or((argument, 1.0), |size| (size, self.format.height));
                let height = size.parse::<f64>().map(|size| size * unit).ok();
                self.format.height = height
                    .filter(|height| height.is_normal() && *height > 0.0)
                    .unwrap_or(self.format.height);
            }
            'S' => {
                let (upper, lower) = argument.split_once(['^', '/', '#']).unwrap_or((argument, ""));
                let bar = if upper.trim().is_empty() || lower.trim().is_empty() { "" } else { "/" };
                [upper, bar, lower].concat().chars().for_each(|character| self.put(character));
            }
            _ => {}
        }
    }

    /// Takes what follows a backslash, and returns what follows the code.
    fn code<'a>(&mut self, text: &'a str) -> &'a str {
        let mut rest = text.chars();
        match rest.next() {
            Some('P' | 'N' | 'X') => self.put('\n'),
            Some('~') => self.put('\u{A0}'),
            Some(literal @ ('\\' | '{' | '}')) => self.put(literal),
            Some(code @ ('L' | 'l')) => self.format.underlined = code == 'L',
            Some(code @ ('O' | 'o')) => self.format.overlined = code == 'O',
            Some('K' | 'k') => {}
            Some(code)
                if "ACcFfHQSTWp".contains(code)
                    && let Some((argument, after)) = split_argument(rest.as_str()) =>
            {
                self.set(code, argument);
                return after;
            }
            _ => {
                self.put('\\');
                return text;
            }
        }
        rest.as_str()
    }
}

/// Looking only so far keeps a text full of unfinished codes from taking long.
fn split_argument(text: &str) -> Option<(&str, &str)> {
    let end = text.bytes().take(1024).position(|byte| byte == b';')?;
    Some((&text[..end], &text[end + 1..]))
}

pub fn plain(formatted: &str, height: f64) -> Plain {
    let mut setter = Setter { format: Format { height, ..Format::default() }, ..Setter::default() };
    let (mut rest, mut outer) = (formatted, Vec::new());
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        match character {
            '\\' => rest = setter.code(rest),
            '{' => outer.push(setter.format),
            '}' => setter.format = outer.pop().unwrap_or(setter.format),
            other => setter.put(other),
        }
    }
    Plain { height: setter.first_height.unwrap_or(height), text: setter.text }
}

/// Plain text as MTEXT.
pub fn formatted(plain: &str) -> String {
    plain.replace('\\', "\\\\").replace('{', "\\{").replace('}', "\\}").replace('\n', "\\P")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_obeyed_or_dropped_and_the_words_stay() {
        let cases = [
            (r"\A1;{\fArial|b1;\C1;red} on\Ptwo \{x\} \\", "red on\ntwo {x} \\"),
            (r"20\S+0.1^-0.2; 3\S1#2; m\S2^;", "20+0.1/-0.2 31/2 m2"),
            (r"a{\Lb\Pc}d", "a\u{E000}b\n\u{E000}c\u{E000}d"),
            (r"{\Fgdt;jn}0.1m", "⌖⌀0.1m"),
            (r"C:\dir\H2", r"C:\dir\H2"),
        ];
        cases
            .into_iter()
            .for_each(|(source, expected)| assert_eq!(plain(source, 1.0).text, expected));
    }

    #[test]
    fn the_first_character_gives_the_height() {
        assert_eq!(plain(r"{\H2x;\H1.5x;big}\H9;small", 4.0).height, 12.0);
    }
}
