//! DXF's ways of spelling a character: `\U+00E9`, `\M+18341`, `^J`, and in drawn text `%%d`.

use std::borrow::Cow;

use crate::entity::{OVERLINE, UNDERLINE};
use crate::formats::CodePage;

const PERCENT_CODES: [(char, char); 6] =
    [('d', '°'), ('p', '±'), ('c', '⌀'), ('u', UNDERLINE), ('o', OVERLINE), ('%', '%')];

/// Replaces each sequence that starts with `marker` and that `escape` knows. Given what follows the
/// marker, `escape` adds the meaning to the output and says how many bytes it used.
fn unescape<'a>(
    text: Cow<'a, str>,
    marker: &str,
    escape: impl Fn(&str, &mut String) -> Option<usize>,
) -> Cow<'a, str> {
    if !text.contains(marker) {
        return text;
    }
    let (mut out, mut rest) = (String::new(), &*text);
    while let Some((before, after)) = rest.split_once(marker) {
        out.push_str(before);
        let used = escape(after, &mut out).unwrap_or_else(|| {
            out.push_str(marker);
            0
        });
        rest = &after[used..];
    }
    Cow::Owned(out + rest)
}

fn hexadecimal(text: &str, prefix: &str) -> Option<u16> {
    let digits = text.get(prefix.len()..prefix.len() + 4)?;
    let spelt = text.get(..prefix.len())?.eq_ignore_ascii_case(prefix) && !digits.starts_with('+');
    u16::from_str_radix(digits, 16).ok().filter(|_| spelt)
}

fn backslash_escape(text: &str, out: &mut String) -> Option<usize> {
    if let Some(unit) = hexadecimal(text, "U+") {
        let low = hexadecimal(&text[6..], "\\U+").unwrap_or(0);
        let character = char::decode_utf16([unit, low]).next()?.ok()?;
        out.push(character);
        return Some(if character.len_utf16() == 2 { 13 } else { 6 });
    }
    let pages = [("M+1", 932), ("M+2", 950), ("M+3", 949), ("M+5", 936)];
    let (page, code) =
        pages.iter().find_map(|(prefix, page)| Some((*page, hexadecimal(text, prefix)?)))?;
    out.push_str(&CodePage::numbered(page)?.decode(&code.to_be_bytes()));
    Some(7)
}

fn caret_escape(text: &str, out: &mut String) -> Option<usize> {
    out.push(match text.bytes().next()? {
        b' ' => '^',
        letter @ b'@'..=b'_' => char::from(letter - b'@'),
        _ => return None,
    });
    Some(1)
}

fn percent_escape(text: &str, out: &mut String) -> Option<usize> {
    let letter = text.chars().next()?.to_ascii_lowercase();
    if let Some((_, meaning)) = PERCENT_CODES.iter().find(|(code, _)| *code == letter) {
        out.push(*meaning);
        return Some(1);
    }
    // AutoCAD's own fonts keep their three symbols at 127 to 129.
    match text.get(..3).filter(|_| letter.is_ascii_digit())?.parse::<u8>().ok()? {
        code @ 127..=129 => out.push(PERCENT_CODES[usize::from(code - 127)].1),
        code => out.push_str(&CodePage::WESTERN.decode(&[code])),
    }
    Some(3)
}

/// Any string of a file.
pub fn decode(bytes: &[u8], page: CodePage) -> Cow<'_, str> {
    unescape(unescape(page.decode(bytes), "^", caret_escape), "\\", backslash_escape)
}

/// Expands the codes that only drawn text has.
pub fn expand_symbols(text: Cow<'_, str>) -> Cow<'_, str> {
    unescape(text, "%%", percent_escape)
}

/// The reverse of [`expand_symbols`].
pub fn contract_symbols(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains("%%") {
        return Cow::Borrowed(text);
    }
    let code_of = |character: char| PERCENT_CODES.iter().find(|(_, meaning)| *meaning == character);
    let mut out = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        // A lone percent sign is itself, unless another comes straight after it.
        let is_plain =
            character == '%' && characters.peek().is_none_or(|next| code_of(*next).is_none());
        match code_of(character) {
            Some((code, _)) if !is_plain => out.extend(['%', '%', *code]),
            _ => out.push(character),
        }
    }
    Cow::Owned(out)
}

/// The reverse of [`decode`], for a file in Windows code page 1252.
#[inline]
pub fn encode(text: &str, out: &mut Vec<u8>) {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'[' | b'_'..=b'~')) {
        out.extend_from_slice(text.as_bytes());
    } else {
        escape(text, out);
    }
}

fn escape(text: &str, out: &mut Vec<u8>) {
    for (offset, character) in text.char_indices() {
        match character {
            '^' => out.extend(b"^ "),
            '\0'..' ' => out.extend([b'^', character as u8 + b'@']),
            '\\' if backslash_escape(&text[offset + 1..], &mut String::new()).is_some() => {
                out.extend(b"\\U+005C")
            }
            ' '..='~' | '\u{A0}'..='ÿ' => out.push(character as u8),
            _ => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    out.extend(format!("\\U+{unit:04X}").bytes());
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(bytes: &[u8]) -> String {
        expand_symbols(decode(bytes, CodePage::WESTERN)).into_owned()
    }

    #[test]
    fn every_kind_of_escape_is_read() {
        assert_eq!(drawn(b"45%%D %%p1 %%c9 100%%% %%065"), "45° ±1 ⌀9 100% A");
        assert_eq!(drawn(br"\U+0416 \U+D83D\U+DE00 \M+1907D a^ b"), "Ж 😀 図 a^b");
        assert_eq!(drawn(br"\U+12 50% %%z ^"), r"\U+12 50% %%z ^");
    }

    #[test]
    fn text_that_looks_like_an_escape_comes_back_as_it_was() {
        for text in ["%%d", "5%°", "%%%", r"\U+0041", "a^Jb\r\n0", "é€図😀", "C:\\dir"] {
            let mut bytes = Vec::new();
            encode(&contract_symbols(text), &mut bytes);
            assert!(!bytes.contains(&b'\n'));
            assert_eq!(drawn(&bytes), text);
        }
    }
}
