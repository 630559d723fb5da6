//! Lengths and angles as a drawing states them.

use super::Style;
use crate::common::drafting::{AngleNotation, Drafting, Notation};

const INCH: f64 = 25.4;

/// How to write the numbers of one dimension.
#[derive(Clone, Copy)]
pub struct Numerals<'a> {
    style: &'a Style,
    is_angle: bool,
    notation: Notation,
    decimals: u8,
    keeps_zeros: bool,
    /// The length of the unit that is shown.
    millimetres: f64,
}

/// The fewest decimal places that state a number exactly.
pub fn places_of(value: f64) -> u8 {
    let is_whole = |places: &u8| {
        let scaled = value * 10f64.powi((*places).into());
        (scaled - scaled.round()).abs() < 1e-6
    };
    (0..Drafting::MOST_DECIMALS).find(is_whole).unwrap_or(4)
}

/// Rounds a half upwards, although the number may fall a little short of it in binary.
fn rounded(value: f64) -> f64 {
    (value.abs() * (1.0 + 1e-12)).round()
}

impl<'a> Numerals<'a> {
    pub fn of(style: &'a Style, is_angle: bool) -> Self {
        let Drafting { decimals, notation, .. } = style.drafting;
        let usual = if style.millimetres > 10.0 && !is_angle { 3 } else { 2 };
        let keeps_zeros = decimals.is_some() || style.millimetres == INCH && !is_angle;
        Self {
            style,
            is_angle,
            notation,
            decimals: decimals.unwrap_or(usual),
            keeps_zeros,
            millimetres: style.millimetres,
        }
    }

    /// For the same length in the other system of units, as finely.
    pub fn dual(self) -> Self {
        let is_imperial = [INCH / 1000.0, INCH, 304.8, 914.4]
            .iter()
            .any(|it| (self.millimetres / it - 1.0).abs() < 1e-9);
        let millimetres = if is_imperial { 1.0 } else { INCH };
        let more = (millimetres / self.millimetres).log10().round() as i8;
        let decimals = self.decimals.saturating_add_signed(more).min(Drafting::MOST_DECIMALS);
        Self {
            notation: Notation::Decimal,
            decimals,
            keeps_zeros: !is_imperial,
            millimetres,
            ..self
        }
    }

    pub fn decimals(self) -> u8 {
        self.decimals
    }

    pub fn keeps_zeros(self) -> bool {
        self.keeps_zeros
    }

    /// With enough places that no tolerance is rounded.
    pub fn showing(self, deviations: [f64; 2]) -> Self {
        Self {
            decimals: deviations.into_iter().map(places_of).fold(self.decimals, u8::max),
            ..self
        }
    }

    /// For numbers that stand one above another, and so must have as many places as each other.
    pub fn alike(self, values: [f64; 2]) -> Self {
        if self.keeps_zeros {
            return self;
        }
        let unit = 10f64.powi(self.decimals.into());
        let places = values.map(|value| places_of(rounded(value * self.factor() * unit) / unit));
        Self { decimals: places[0].max(places[1]), keeps_zeros: true, ..self }
    }

    fn factor(self) -> f64 {
        if self.is_angle { 1.0 } else { self.style.millimetres / self.millimetres }
    }

    /// Without its sign.
    pub fn spell(self, value: f64) -> String {
        match self.notation {
            _ if self.is_angle => self.angle(value),
            Notation::Automatic | Notation::Decimal => self.decimal(value * self.factor()),
            Notation::Fraction => self.fraction(self.parts(value)),
            Notation::FeetAndInches => {
                let (parts, foot) = (
                    self.parts(value * self.millimetres / INCH),
                    12 * u64::from(self.style.drafting.denominator),
                );
                match (parts / foot, parts % foot) {
                    (0, rest) => format!("{}\"", self.fraction(rest)),
                    (feet, rest) if (1..foot / 12).contains(&rest) => {
                        format!("{feet}'-0 {}\"", self.fraction(rest))
                    }
                    (feet, rest) => format!("{feet}'-{}\"", self.fraction(rest)),
                }
            }
        }
    }

    /// A deviation, with its sign.
    pub fn signed(self, value: f64) -> String {
        match value {
            0.0 if self.millimetres != INCH => " 0".to_owned(),
            _ => format!("{}{}", if value < 0.0 { '-' } else { '+' }, self.spell(value)),
        }
    }

    pub fn decimal(self, value: f64) -> String {
        let (rules, places) = (self.style.rules(), usize::from(self.decimals));
        let unit = 10f64.powi(self.decimals.into());
        let mut text = &*format!("{:.places$}", rounded(value * unit) / unit);
        if !self.keeps_zeros && places > 0 {
            text = text.trim_end_matches('0').trim_end_matches('.');
        }
        if self.millimetres == INCH
            && !self.is_angle
            && !rules.has_zero_before_inches
            && text.starts_with("0.")
        {
            text = &text[1..];
        }
        text.replace('.', rules.decimal_sign.encode_utf8(&mut [0; 4]))
    }

    fn parts(self, value: f64) -> u64 {
        rounded(value * f64::from(self.style.drafting.denominator)) as u64
    }

    fn fraction(self, parts: u64) -> String {
        let denominator = u64::from(self.style.drafting.denominator);
        let (whole, rest) = (parts / denominator, parts % denominator);
        if rest == 0 {
            return whole.to_string();
        }
        let fraction =
            format!("{}/{}", rest >> rest.trailing_zeros(), denominator >> rest.trailing_zeros());
        if whole == 0 { fraction } else { format!("{whole} {fraction}") }
    }

    fn angle(self, degrees: f64) -> String {
        let (minutes, seconds) = (rounded(degrees * 60.0) as u64, rounded(degrees * 3600.0) as u64);
        match self.style.drafting.angles {
            AngleNotation::Decimal => format!("{}°", self.decimal(degrees)),
            AngleNotation::Degrees => format!("{}°", rounded(degrees)),
            AngleNotation::Minutes => format!("{}°{}'", minutes / 60, minutes % 60),
            AngleNotation::Seconds => {
                format!("{}°{}'{}\"", seconds / 3600, seconds / 60 % 60, seconds % 60)
            }
        }
    }
}
