//! Cutting a terminal's bytes into keys, mouse reports and answers.

const ESCAPE: u8 = 0x1B;
const BELL: u8 = 0x07;
/// How the answers begin that are strings. Anything else after Esc is a key of its own.
const STRINGS: [&[u8]; 3] = [b"\x1b]10;rgb", b"\x1b]11;rgb", b"\x1b_Gi="];
const LONGEST: usize = 256;

/// The length of the first; `None` if more of it may be on its way.
pub fn first_length(bytes: &[u8]) -> Option<usize> {
    let whole = |length: usize| (bytes.len() >= length).then_some(length);
    let length = match bytes {
        [] | [ESCAPE] | [ESCAPE, b'O'] => None,
        // The oldest kind of mouse report, and the Linux console's function keys.
        [ESCAPE, b'[', b'M', ..] => whole(6),
        [ESCAPE, b'[', b'[', ..] => whole(4),
        [ESCAPE, b'[', rest @ ..] => match rest.iter().position(|it| !(b' '..b'@').contains(it)) {
            Some(end) if rest[end].is_ascii_graphic() => Some(end + 3),
            Some(_) => Some(1),
            None => None,
        },
        [ESCAPE, b'O', b'A'..=b'D' | b'F' | b'H' | b'P'..=b'S', ..] => Some(3),
        _ if STRINGS.iter().any(|start| bytes.starts_with(start)) => {
            let is_end = |pair: &[u8]| pair[1] == BELL || pair == b"\x1b\\";
            bytes.windows(2).position(is_end).map(|end| end + 2)
        }
        _ if STRINGS.iter().any(|start| start.starts_with(bytes)) => None,
        [first, rest @ ..] => {
            let length = first.leading_ones().clamp(1, 4) as usize;
            let is_sound = rest.iter().take(length - 1).all(|byte| byte.leading_ones() == 1);
            if is_sound { whole(length) } else { Some(1) }
        }
    };
    length.or((bytes.len() > LONGEST).then_some(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sequence_is_cut_whole_and_escape_before_a_key_is_a_key() {
        let pieces: [&[u8]; 11] = [
            b"\x1b[1;5A",
            "é".as_bytes(),
            b"\xE9",
            b"\x1b",
            b"]",
            b"\x1b]11;rgb:0/0/0\x1b\\",
            b"\x1b_Gi=31;OK\x1b\\",
            b"\x1bOP",
            b"\x1b",
            b"\x1b[<0;10;20m",
            b"\r",
        ];
        let bytes = pieces.concat();
        let mut rest = &bytes[..];
        for piece in pieces {
            assert_eq!(rest.split_off(..first_length(rest).unwrap()), Some(piece));
        }
        for unfinished in [&b"\x1b"[..], b"\x1b[1;", b"\x1b]11;rgb:0", b"\xC3"] {
            assert_eq!(first_length(unfinished), None);
        }
    }
}
