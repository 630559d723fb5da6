//! Lengths as they are shown, which may be in feet and inches.

use super::{Modals, Units};
use crate::text::number;

/// The finest fraction of an inch that is shown as a fraction.
const SIXTY_FOURTHS: f64 = 64.0;
/// Beyond this many inches, a real no longer holds the fractions.
const MOST_INCHES: f64 = 1e12;

impl Modals {
    /// The choices of menu 19.1: the units in their order, and then feet and inches.
    pub const UNIT_WORDS: [&str; Units::WORDS.len() + 1] = {
        let mut words = ["FTIN"; Units::WORDS.len() + 1];
        words.split_at_mut(Units::WORDS.len()).0.copy_from_slice(&Units::WORDS);
        words
    };

    /// Takes a place in [`Self::UNIT_WORDS`].
    pub fn choose_units(&mut self, index: usize) {
        self.units = Some(Units::ALL.get(index).copied().unwrap_or(Units::Inch));
        self.feet_and_inches = index >= Units::ALL.len();
    }

    pub fn is_in_feet_and_inches(&self) -> bool {
        self.feet_and_inches && self.units == Some(Units::Inch)
    }

    pub fn unit_word(&self) -> Option<&'static str> {
        let index =
            if self.is_in_feet_and_inches() { Units::ALL.len() } else { self.units? as usize };
        Some(Self::UNIT_WORDS[index])
    }

    pub fn units_name(&self) -> Option<&'static str> {
        if self.is_in_feet_and_inches() { Some("ft-in") } else { self.units.map(Units::name) }
    }

    /// In full, and as it could be typed back.
    pub fn length(&self, value: f64) -> String {
        if self.is_in_feet_and_inches() { feet_and_inches(value) } else { number(value) }
    }

    pub fn lengths<'a>(&self, values: impl IntoIterator<Item = &'a f64>) -> String {
        values.into_iter().map(|value| self.length(*value)).collect::<Vec<_>>().join(", ")
    }

    /// For the corners of the screen, where there is no room for every digit.
    pub fn rounded_length(&self, value: f64, decimals: usize) -> String {
        // Adding zero takes the sign off what has been rounded to nothing.
        let rounded = format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0;
        match self.is_in_feet_and_inches() {
            false => format!("{rounded:.decimals$}"),
            true if (value * SIXTY_FOURTHS).fract() == 0.0 => feet_and_inches(value),
            true => feet_and_inches(rounded),
        }
    }
}

/// `5'-6 1/2"`, or `5'-6.3"` if the inches are no whole number of sixty-fourths.
fn feet_and_inches(inches: f64) -> String {
    let spelt = number(inches.abs());
    let (whole, decimals) = spelt.split_once('.').unwrap_or((&spelt, "0"));
    let whole = match whole.parse::<u64>() {
        Ok(whole) if inches.abs() < MOST_INCHES && !spelt.contains('e') => whole,
        _ => return format!("{}\"", number(inches)),
    };
    let parts = format!("0.{decimals}").parse().unwrap_or(0.0) * SIXTY_FOURTHS;
    let fraction = match parts as u32 {
        _ if parts.fract() != 0.0 => format!(".{decimals}"),
        0 => String::new(),
        parts => format!(" {}/{}", parts >> parts.trailing_zeros(), 64 >> parts.trailing_zeros()),
    };
    format!("{}{}'-{}{fraction}\"", if inches < 0.0 { "-" } else { "" }, whole / 12, whole % 12)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inches_are_fractions_where_they_can_be_and_rounding_carries_into_the_feet() {
        let cases = [
            (66.5, "5'-6 1/2\""),
            (-0.046875, "-0'-0 3/64\""),
            (1206.3, "100'-6.3\""),
            (24.0 - 4e-15, "2'-0\""),
            (-0.0, "0'-0\""),
            (1.5e-9, "1.5e-9\""),
            (2e20, "2e20\""),
        ];
        cases.into_iter().for_each(|(inches, spelt)| assert_eq!(feet_and_inches(inches), spelt));
    }
}
