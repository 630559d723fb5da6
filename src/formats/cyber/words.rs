//! Words of 60 bits: two to fifteen bytes, with ones' complement reals and six-bit display code.

pub const MASK: u64 = (1 << 60) - 1;
pub const TOP_BIT: u64 = 1 << 59;
const COEFFICIENT_BITS: u32 = 48;
const BIAS: i32 = 0o2000;

/// In the order of their codes.
const DISPLAY_CODE: &[u8; 64] =
    b":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;";

/// The most significant bit comes first. An odd word ends with four bits of padding.
pub fn to_bytes(words: &[u64]) -> Vec<u8> {
    let pair = |pair: &[u64]| {
        let bits = u128::from(pair[0]) << 68 | u128::from(pair.get(1).copied().unwrap_or(0)) << 8;
        bits.to_be_bytes().into_iter().take(if pair.len() == 2 { 15 } else { 8 })
    };
    words.chunks(2).flat_map(pair).collect()
}

pub fn from_bytes(bytes: &[u8]) -> Vec<u64> {
    let pair = |bytes: &[u8]| {
        let mut padded = [0; 16];
        padded[..bytes.len()].copy_from_slice(bytes);
        let bits = u128::from_be_bytes(padded);
        [(bits >> 68) as u64, (bits >> 8) as u64 & MASK].into_iter().take(bytes.len() * 8 / 60)
    };
    bytes.chunks(15).flat_map(pair).collect()
}

/// A whole coefficient of 48 bits, times two to a power. What is too small for that is zero.
pub fn of_real(value: f64) -> u64 {
    const LEAST: f64 = 1e-280;
    if value.abs() < LEAST {
        return 0;
    }
    let mut power = (value.abs().to_bits() >> 52) as i32 - 1022 - COEFFICIENT_BITS as i32;
    let mut coefficient = (value.abs() / f64::from(power).exp2()).round() as u64;
    if coefficient >> COEFFICIENT_BITS > 0 {
        (coefficient, power) = (coefficient / 2, power + 1);
    }
    // A negative power is in ones' complement too, and so is one less.
    let word = ((BIAS + power - i32::from(power < 0)) as u64) << COEFFICIENT_BITS | coefficient;
    if value < 0.0 { !word & MASK } else { word }
}

pub fn to_real(word: u64) -> f64 {
    if word & TOP_BIT != 0 {
        return 0.0 - to_real(!word & MASK);
    }
    let biased = (word >> COEFFICIENT_BITS) as i32;
    let power = biased - BIAS + i32::from(biased < BIAS);
    (word & ((1 << COEFFICIENT_BITS) - 1)) as f64 * f64::from(power).exp2()
}

/// Whether it has no exponent, and is not the zero that integers and reals share.
pub fn is_integer(word: u64) -> bool {
    word != 0 && word >> COEFFICIENT_BITS == 0
}

pub fn code_of(character: char) -> Option<u8> {
    DISPLAY_CODE.iter().position(|known| char::from(*known) == character).map(|code| code as u8)
}

/// Up to ten characters, from the left, and filled with blanks. One that has no code is a question mark.
pub fn of_text(text: &str) -> u64 {
    let characters = text.chars().chain(std::iter::repeat(' ')).take(10);
    characters.fold(0, |word, it| word << 6 | u64::from(code_of(it).unwrap_or(0o71)))
}

pub fn to_text(word: u64) -> String {
    (0..10)
        .rev()
        .map(|place| char::from(DISPLAY_CODE[(word >> (6 * place)) as usize & 0o77]))
        .collect()
}

/// With its top bit set if that makes the number of ones odd.
pub fn with_odd_parity(word: u64) -> u64 {
    if word.count_ones().is_multiple_of(2) { word | TOP_BIT } else { word }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_are_spelt_as_the_hardware_manuals_show_them() {
        let known = [
            (1.0, 0o1720_4000_0000_0000_0000),
            (100.0, 0o1726_6200_0000_0000_0000),
            (-100.0, 0o6051_1577_7777_7777_7777),
            (2f64.powi(47), 0o2000_4000_0000_0000_0000),
            (0.0, 0),
        ];
        for (value, word) in known {
            assert_eq!((of_real(value), to_real(word)), (word, value));
        }
        assert_eq!(to_real(of_real(1.0 - 1e-16)), 1.0);
    }
}
