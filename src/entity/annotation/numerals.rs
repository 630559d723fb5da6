//! Lengths and angles as a drawing states them.

use super::Style;
use crate::common::drafting::{AngleNotation, Drafting, Notation, Zeros};

const INCH: f64 = 25.4;
const FINEST_FRACTION: u16 = 256;

/// How to write the numbers of one dimension.
#[derive(Clone, Copy)]
pub struct Numerals<'a> {
    style: &'a Style,
    is_angle: bool,
    notation: Notation,
    angles: AngleNotation,
    denominator: u16,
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
        let Drafting { decimals, zeros, notation, angles, denominator, .. } = style.drafting;
        let usual = if style.millimetres > 10.0 && !is_angle { 3 } else { 2 };
        let keeps_zeros = match zeros {
            Zeros::Automatic => decimals.is_some() || style.millimetres == INCH && !is_angle,
            chosen => chosen == Zeros::Keep,
        };
        Self {
            style,
            is_angle,
            notation,
            angles,
            denominator: denominator.into(),
            decimals: decimals.unwrap_or(usual),
            keeps_zeros,
            millimetres: style.millimetres,
        }
    }

    /// For the same length in the other system of units, as finely, and with two figures of any tolerance.
    pub fn dual(self) -> Self {
        let is_imperial = [INCH / 1000.0, INCH, 304.8, 914.4]
            .iter()
            .any(|it| (self.millimetres / it - 1.0).abs() < 1e-9);
        let millimetres = if is_imperial { 1.0 } else { INCH };
        let more = (millimetres / self.millimetres).log10().round() as i8;
        let two_figures = |deviation: f64| {
            let converted = deviation.abs() * self.millimetres / millimetres;
            if deviation == 0.0 { 0 } else { (1.0 - converted.log10().floor()) as u8 }
        };
        let needed = self.style.drafting.deviations.map(two_figures).into_iter();
        let decimals = needed
            .fold(self.decimals.saturating_add_signed(more), u8::max)
            .min(Drafting::MOST_DECIMALS);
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

    /// Fine enough that no tolerance is rounded: in decimals, if its own notation cannot be.
    pub fn showing(self, deviations: [f64; 2]) -> Self {
        let places = deviations.map(|deviation| places_of(deviation * self.factor()));
        let own = Self { decimals: places.into_iter().fold(self.decimals, u8::max), ..self };
        let mut finer = std::iter::successors(Some(own), |coarser| coarser.finer());
        let decimal = Self { notation: Notation::Decimal, angles: AngleNotation::Decimal, ..own };
        finer
            .find(|it| deviations.iter().all(|deviation| it.is_exact(*deviation)))
            .unwrap_or(decimal)
    }

    /// The next step down, for a notation that is not decimal.
    fn finer(self) -> Option<Self> {
        match (self.is_angle, self.angles) {
            (true, AngleNotation::Degrees) => Some(Self { angles: AngleNotation::Minutes, ..self }),
            (true, AngleNotation::Minutes) => Some(Self { angles: AngleNotation::Seconds, ..self }),
            (true, _) => None,
            (false, _) => (self.denominator < FINEST_FRACTION)
                .then_some(Self { denominator: 2 * self.denominator, ..self }),
        }
    }

    /// How many of the least amounts that it states are in a unit of the part, or in a degree.
    fn steps(self) -> f64 {
        match (self.is_angle, self.angles, self.notation) {
            (true, AngleNotation::Degrees, _) => 1.0,
            (true, AngleNotation::Minutes, _) => 60.0,
            (true, AngleNotation::Seconds, _) => 3600.0,
            (false, _, Notation::Fraction) => self.denominator.into(),
            (false, _, Notation::FeetAndInches) => {
                f64::from(self.denominator) * self.millimetres / INCH
            }
            _ => 10f64.powi(self.decimals.into()) * self.factor(),
        }
    }

    fn is_exact(self, value: f64) -> bool {
        let steps = value * self.steps();
        (steps - steps.round()).abs() < 1e-6
    }

    /// An upper and a lower bound, rounded so that what is stated is never the wider.
    pub fn inwards(self, [upper, lower]: [f64; 2]) -> [f64; 2] {
        let steps = self.steps();
        [(upper * steps + 1e-6).floor() / steps, (lower * steps - 1e-6).ceil() / steps]
            .map(|it| it + 0.0)
    }

    /// With one more place if the limits of a value need rounding, so that little of the tolerance is lost.
    pub fn for_limits_of(self, value: f64) -> Self {
        let needs_more = !self.is_exact(value) && self.millimetres == self.style.millimetres;
        Self { decimals: self.decimals + u8::from(needs_more), ..self }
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
                let (parts, foot) =
                    (self.parts(value * self.millimetres / INCH), 12 * u64::from(self.denominator));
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

    /// A deviation, with its sign. In inches even a zero has one, which is `of_zero`.
    pub fn signed(self, value: f64, of_zero: char) -> String {
        let sign = match value {
            0.0 if self.millimetres != INCH => return " 0".to_owned(),
            0.0 => of_zero,
            ..0.0 => '-',
            _ => '+',
        };
        format!("{sign}{}", self.spell(value))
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
        rounded(value * f64::from(self.denominator)) as u64
    }

    fn fraction(self, parts: u64) -> String {
        let denominator = u64::from(self.denominator);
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
        match self.angles {
            AngleNotation::Decimal => format!("{}°", self.decimal(degrees)),
            AngleNotation::Degrees => format!("{}°", rounded(degrees)),
            AngleNotation::Minutes => format!("{}°{}'", minutes / 60, minutes % 60),
            AngleNotation::Seconds => {
                format!("{}°{}'{}\"", seconds / 3600, seconds / 60 % 60, seconds % 60)
            }
        }
    }
}
