//! The drafting character code of the manual's table 1-1: six bits to a character, or twelve after the prefix.

const PREFIX: u8 = 0o61;
const CODES_IN_WORD: usize = 10;
const BLANK: u8 = 0o55;
/// In the order of their codes. NUL stands for one that is not used.
const PLAIN: &str = ":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#\0\0%\"°!&'?<>±\\\n;";
const PREFIXED: &str = "\0abcdefghijklmnopqrstuvwxyz\0\0\0\0[]⌀↧□_@⏤⏥○⌭⌒⌓∠⟂∥⌖◎{}⌯↗⌰ⓂⓈⓁⓅ⌴⌵`|~\0";

fn codes_of(character: char) -> Vec<u8> {
    let among = |known: &str| known.chars().position(|it| it == character && it != '\0');
    match (among(PLAIN), among(PREFIXED)) {
        (Some(code), _) => vec![code as u8],
        (_, Some(code)) => vec![PREFIX, code as u8],
        _ => codes_of('?'),
    }
}

/// The count of codes, and then the codes, filled with blanks. What has no code is a question mark.
pub fn to_words(text: &str) -> Vec<u64> {
    let codes: Vec<u8> = text.chars().flat_map(codes_of).collect();
    let word = |codes: &[u8]| {
        let filled = codes.iter().chain(std::iter::repeat(&BLANK)).take(CODES_IN_WORD);
        filled.fold(0, |word, code| word << 6 | u64::from(*code))
    };
    std::iter::once(codes.len() as u64).chain(codes.chunks(CODES_IN_WORD).map(word)).collect()
}

/// The text, and the words after it. The count shares its word with the character set, which is passed over.
pub fn from_words(words: &[u64]) -> Option<(String, &[u64])> {
    let (count, rest) = words.split_first()?;
    let count = *count as u32 as usize;
    let (packed, rest) = rest.split_at_checked(count.div_ceil(CODES_IN_WORD))?;
    let code = |place: usize| {
        (packed[place / CODES_IN_WORD] >> (54 - 6 * (place % CODES_IN_WORD))) as u8 & 0o77
    };
    let (mut codes, mut text) = ((0..count).map(code), String::new());
    while let Some(code) = codes.next() {
        let (table, code) = if code == PREFIX { (PREFIXED, codes.next()?) } else { (PLAIN, code) };
        text.push(table.chars().nth(code.into()).filter(|it| *it != '\0').unwrap_or('?'));
    }
    Some((text, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_have_the_codes_of_the_manuals_table() {
        let known = [('°', 0o65), ('±', 0o74), ('\n', 0o76), (';', 0o77), ('z', 0o6132)];
        let symbols = [('[', 0o6137), ('⌀', 0o6141), ('⌖', 0o6157), ('Ⓜ', 0o6166), ('~', 0o6176)];
        for (character, code) in known.into_iter().chain(symbols) {
            let found = codes_of(character).iter().fold(0, |all, it| all << 6 | u32::from(*it));
            assert_eq!(found, code, "{character}");
        }
    }
}
