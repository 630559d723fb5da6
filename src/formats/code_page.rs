//! The code pages in which old drawings hold their text.

use std::borrow::Cow;

use anyhow::{Context, Result};
use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use crate::text::excerpt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CodePage {
    Standard(&'static Encoding),
    /// A DOS code page, by its number.
    Dos(u16),
}

impl CodePage {
    pub const UTF_8: Self = Self::Standard(encoding_rs::UTF_8);
    pub const WESTERN: Self = Self::Standard(encoding_rs::WINDOWS_1252);

    /// Takes DXF's names (`ANSI_1251`, `dos850`), bare numbers, and the names used on the web.
    pub fn named(name: &str) -> Result<Self> {
        let name = name.trim().to_ascii_lowercase();
        let prefixes = ["ansi_", "dos", "cp", "ibm", "windows-", ""];
        let number = prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)?.parse().ok());
        let by_label = || Encoding::for_label_no_replacement(name.as_bytes()).map(Self::Standard);
        let found = number.and_then(Self::numbered).or_else(by_label);
        let is_bytewise =
            |page: &Self| !matches!(page, Self::Standard(it) if it.name().starts_with("UTF-16"));
        found.filter(is_bytewise).with_context(|| {
            format!(
                "{} is not a known encoding; try utf-8, cp1252, cp850 or shift_jis",
                excerpt(&name)
            )
        })
    }

    pub fn numbered(number: u16) -> Option<Self> {
        let label = match number {
            932 => "shift_jis".to_owned(),
            936 => "gbk".to_owned(),
            949 => "euc-kr".to_owned(),
            950 => "big5".to_owned(),
            874 | 1250..=1258 => format!("windows-{number}"),
            _ => return DECODING_TABLE_CP_MAP.contains_key(&number).then_some(Self::Dos(number)),
        };
        Encoding::for_label(label.as_bytes()).map(Self::Standard)
    }

    /// Bytes that mean nothing in the code page become U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Standard(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(number) => match DECODING_TABLE_CP_MAP.get(&number) {
                Some(table) if !bytes.is_ascii() => table.decode_string_lossy(bytes).into(),
                _ => String::from_utf8_lossy(bytes),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_pages_are_known_by_their_dxf_and_web_names() {
        let read = |name, bytes: &[u8]| CodePage::named(name).unwrap().decode(bytes).into_owned();
        assert_eq!(read("dos850", b"gr\x81n"), "grün");
        assert_eq!(read("ANSI_1251", b"\xC4\xEE\xEC"), "Дом");
        assert_eq!(read("ansi_932", b"\x90\x7D"), "図");
        assert_eq!(read("ISO8859-2", b"\xB3"), "ł");
        assert!(CodePage::named("klingon").is_err());
    }
}
