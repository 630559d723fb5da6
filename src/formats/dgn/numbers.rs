//! How a VAX stored numbers and names.

use nalgebra::{Matrix3, Quaternion, Rotation3, UnitQuaternion};

use crate::geometry::Frame;

/// What stands for 1 in a knot, a weight or a quaternion.
pub const WHOLE: f64 = i32::MAX as f64;
/// What stands for 1 in a cell's matrix.
pub const CELL_UNIT: f64 = 2_147_483_648.0 / 10_000.0;
/// Angles are in hundredths of a second.
pub const PER_DEGREE: f64 = 360_000.0;
/// The UORs in a character's size for each unit of its multiplier.
pub const PER_MULTIPLIER: f64 = 6.0 / 1000.0;

/// The high word comes first, and each word has its low byte first.
pub fn long([a, b, c, d]: [u8; 4]) -> i32 {
    i32::from_le_bytes([c, d, a, b])
}

pub fn long_bytes(value: i32) -> [u8; 4] {
    let [c, d, a, b] = value.to_le_bytes();
    [a, b, c, d]
}

/// What takes a D-float's exponent to IEEE's: their biases differ, and so does the binary point.
const EXPONENT_SHIFT: u64 = 1023 - 129;
const SIGN: u64 = 1 << 63;

/// A D-float has a sign, 8 bits of exponent and 55 of fraction, in words from the highest down.
pub fn double(bytes: [u8; 8]) -> f64 {
    let bits = u64::from_be_bytes(std::array::from_fn(|index| bytes[index ^ 1]));
    let magnitude = bits & !SIGN;
    if magnitude >> 55 == 0 {
        return 0.0;
    }
    f64::from_bits(bits & SIGN | (((magnitude + 4) >> 3) + (EXPONENT_SHIFT << 52)))
}

/// What is too small for a D-float becomes zero, and what is too large the largest.
pub fn double_bytes(value: f64) -> [u8; 8] {
    let magnitude = value.abs().min(1.7e38).to_bits().saturating_sub(EXPONENT_SHIFT << 52) << 3;
    let bits = if magnitude >> 55 == 0 { 0 } else { value.to_bits() & SIGN | magnitude };
    std::array::from_fn(|index| bits.to_be_bytes()[index ^ 1])
}

/// The scalar comes first, and an element's axes are the rows of the rotation.
pub fn frame_of_quaternion([w, x, y, z]: [f64; 4]) -> Frame {
    let Some(turn) = UnitQuaternion::try_new(Quaternion::new(w, x, y, z), 0.0) else {
        return Frame::MODEL;
    };
    // Longs cannot hold a quarter turn exactly, and what was upright should stay so.
    let tidy = |part: f64| if (part - part.round()).abs() < 2e-9 { part.round() } else { part };
    let rows = turn.to_rotation_matrix().into_inner().map(tidy);
    let [x, y, z] = [0, 1, 2].map(|row| rows.row(row).transpose());
    Frame { x, y, z }
}

pub fn quaternion_of_frame(frame: &Frame) -> [f64; 4] {
    let rows = Matrix3::from_columns(&[frame.x, frame.y, frame.z]).transpose();
    let turn = UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(rows));
    [turn.w, turn.i, turn.j, turn.k]
}

/// Code 29 has no agreed meaning; MicroStation shows it as an underscore.
const RADIX_50: &[u8; 40] = b" ABCDEFGHIJKLMNOPQRSTUVWXYZ$._0123456789";

/// Three characters to a word.
pub fn radix_50(bytes: &[u8]) -> String {
    let words = bytes.as_chunks().0.iter().map(|word| usize::from(u16::from_le_bytes(*word)));
    let codes = words.flat_map(|word| [word / 1600 % 40, word / 40 % 40, word % 40]);
    codes.map(|code| char::from(RADIX_50[code])).collect::<String>().trim().to_owned()
}

/// As much of the text as fits, in capitals, with an underscore for what Radix-50 lacks.
pub fn radix_50_bytes(text: &str, words: usize) -> Vec<u8> {
    let code = |character: char| {
        let is_it = |known: &u8| char::from(*known) == character.to_ascii_uppercase();
        RADIX_50.iter().position(is_it).unwrap_or(29) as u16
    };
    let mut codes: Vec<u16> = text.chars().map(code).collect();
    codes.resize(3 * words, 0);
    codes.as_chunks().0.iter().flat_map(|[a, b, c]| (a * 1600 + b * 40 + c).to_le_bytes()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn d_floats_are_those_of_the_vax() {
        for (value, first_word) in [(1.0, 0x4080u16), (-2.5, 0xC120), (0.5, 0x4000), (0.0, 0)] {
            let bytes = u64::from(first_word).to_le_bytes();
            assert_eq!((double(bytes), double_bytes(value)), (value, bytes));
        }
        assert_eq!(double(double_bytes(std::f64::consts::PI)), std::f64::consts::PI);
        assert_eq!(double(double_bytes(1e-300)), 0.0);
    }
}
