//! The codes, numbers and line ends of ASCII DXF, each read as quickly as it can be.

/// A line of three digits at most, and what follows it.
#[inline(always)]
pub fn short_code(text: &[u8]) -> Option<(i16, &[u8])> {
    // Codes are nearly always set right in three columns, and then need no loop.
    let (code, rest) = match text.strip_prefix(b" ").unwrap_or(text) {
        [tens @ (b' ' | b'0'..=b'9'), units @ b'0'..=b'9', rest @ ..] => {
            let code = 10 * i16::from(tens & 15) + i16::from(units & 15);
            match rest {
                [last @ b'0'..=b'9', rest @ ..] => (10 * code + i16::from(last & 15), rest),
                _ => (code, rest),
            }
        }
        [units @ b'0'..=b'9', rest @ ..] => (i16::from(units & 15), rest),
        _ => return None,
    };
    Some((code, after_line_end(rest)?))
}

pub fn parse_code(text: &[u8]) -> Option<i16> {
    let digit =
        |code: i16, byte: &u8| byte.is_ascii_digit().then(|| code * 10 + i16::from(byte - b'0'));
    match text {
        _ if text.len() > 4 => None,
        [b'-', digits @ ..] => digits.iter().try_fold(0, digit).map(|code| -code),
        digits => digits.iter().try_fold(0, digit),
    }
}

pub fn without_returns(mut line: &[u8]) -> &[u8] {
    while let [rest @ .., b'\r'] = line {
        line = rest;
    }
    line
}

#[inline]
pub fn without_spaces(mut text: &[u8]) -> &[u8] {
    while let [b' ', rest @ ..] = text {
        text = rest;
    }
    text
}

#[inline]
pub fn after_line_end(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// A number with few enough digits that one division gives it exactly rounded. This is several
/// times quicker than a general parser, and parsing numbers is most of reading a file.
#[inline(always)]
pub fn short_decimal(text: &[u8]) -> Option<(f64, &[u8])> {
    const POWERS: [f64; 16] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let (sign, mut rest) = if let [b'-', rest @ ..] = text { (-1.0, rest) } else { (1.0, text) };
    let mut mantissa = 0i64;
    let mut digits = |rest: &mut &[u8]| {
        let length = rest.len();
        while let [digit @ b'0'..=b'9', after @ ..] = *rest {
            (mantissa, *rest) =
                (mantissa.wrapping_mul(10).wrapping_add(i64::from(digit - b'0')), after);
        }
        length - rest.len()
    };
    let whole = digits(&mut rest);
    rest = rest.strip_prefix(b".").unwrap_or(rest);
    let decimals = digits(&mut rest);
    if (1..POWERS.len()).contains(&(whole + decimals)) {
        return Some((sign * mantissa as f64 / POWERS[decimals], rest));
    }
    fast_float2::parse_partial(text).ok().map(|(real, length)| (real, &text[length..]))
}
