//! Finding the settings with which a dimension of ours says what an imported one said.
//!
//! Its style is believed only if that gives the figures of its picture, which is what its author saw.

use super::{Annotation, Kind};
use crate::common::Common;
use crate::common::drafting::{
    AngleNotation, Arrowhead, Drafting, Drawn, Dual, Notation, Presentation, Zeros,
};
use crate::entity::shape::Figure;
use crate::entity::{Attribute, Datum, Note, Retained, Stroke, Subattribute};
use crate::geometry::{Point2, font};

/// The numbers of a DIMSTYLE by their group codes, with a dimension's own overrides first.
pub struct DxfStyle(Vec<(i16, f64)>);

fn number(group: &Subattribute) -> Option<f64> {
    match group.datum {
        Datum::Real(real) => Some(real),
        Datum::Integer(integer) => Some(integer as f64),
        Datum::Text(_) => None,
    }
}

impl DxfStyle {
    pub fn of(common: &Common, name: &str, attributes: &[Attribute]) -> Self {
        let own = attributes.iter().filter(|it| it.name == "ACAD").flat_map(|it| &it.values);
        let own: Vec<&Subattribute> = own.skip_while(|it| it.code != 1070).collect();
        let overrides = own
            .as_chunks()
            .0
            .iter()
            .filter_map(|[code, value]| Some((number(code)? as i16, number(value)?)));
        let groups =
            common.find_record(&Retained::name("DIMSTYLE", name)).map(|Retained(groups)| groups);
        let groups = groups.into_iter().flatten().filter_map(|it| Some((it.code, number(&it)?)));
        Self(overrides.chain(groups).collect())
    }

    fn get(&self, code: i16) -> Option<f64> {
        self.0.iter().find(|(known, _)| *known == code).map(|(_, value)| *value)
    }

    fn is_on(&self, code: i16) -> bool {
        self.get(code).is_some_and(|value| value != 0.0)
    }

    fn drafting(&self, is_angle: bool) -> Drafting {
        let whole = |code: i16| self.get(code).map(|value| value as u8);
        let (places, zeros) = if is_angle { (179, 79) } else { (271, 78) };
        let drops_zeros = whole(zeros).unwrap_or(0) & if is_angle { 2 } else { 8 } != 0;
        let deviations = [self.get(47).unwrap_or(0.0), 0.0 - self.get(48).unwrap_or(0.0)];
        let has_tolerance = (self.is_on(71) || self.is_on(72)) && deviations[0] > deviations[1];
        let drawn = |[first, second]: [i16; 2]| {
            Drawn::ALL[usize::from(self.is_on(second)) + 2 * usize::from(self.is_on(first))]
        };
        Drafting {
            decimals: whole(places).map(|places| places.min(Drafting::MOST_DECIMALS)),
            zeros: if drops_zeros { Zeros::Drop } else { Zeros::Keep },
            notation: match whole(277) {
                Some(4) => Notation::FeetAndInches,
                Some(5) => Notation::Fraction,
                _ => Notation::Decimal,
            },
            deviations: if has_tolerance { deviations } else { [0.0; 2] },
            presentation: match self.get(147) {
                Some(..0.0) => Presentation::Basic,
                _ if self.is_on(72) => Presentation::Limits,
                _ => Presentation::Plain,
            },
            dual: if self.is_on(170) { Dual::Brackets } else { Dual::Off },
            extension_lines: drawn([75, 76]),
            dimension_lines: drawn([281, 282]),
            arrowhead: if self.is_on(142) { Arrowhead::Tick } else { Arrowhead::Standard },
            scale: self.get(144).filter(|scale| *scale > 0.0).unwrap_or(1.0),
            ..Drafting::default()
        }
    }
}

/// The settings, and then others like them, since an old file's style does not say how numbers are written.
fn variations(declared: Drafting) -> Vec<Drafting> {
    let like = || declared.clone();
    let mut all = vec![like(), Drafting { decimals: None, zeros: Zeros::Automatic, ..like() }];
    for notation in [declared.notation, Notation::FeetAndInches, Notation::Fraction] {
        all.extend([64, 32, 16, 8, 4, 2, 1].map(|denominator| Drafting {
            notation,
            denominator,
            ..like()
        }));
    }
    all.extend(
        (0..=Drafting::MOST_DECIMALS)
            .rev()
            .map(|places| Drafting { decimals: Some(places), ..like() }),
    );
    all.extend(
        [AngleNotation::Seconds, AngleNotation::Minutes]
            .map(|angles| Drafting { angles, ..like() }),
    );
    all
}

/// The texts of a picture, with a space between any that do not run on.
pub fn joined(notes: &[Note]) -> String {
    let (mut whole, mut pen) = (String::new(), None);
    for note in notes {
        note.strokes(&mut |stroke| {
            let Stroke::Text { text, placement } = stroke else { return };
            let [start, end] =
                [0.0, font::width(&text)].map(|x| placement.flat_point(Point2::new(x, 0.0)));
            whole.extend(
                pen.replace(end)
                    .filter(|pen| (start - pen).norm() > 0.15 * note.height)
                    .map(|_| ' '),
            );
            whole += text.trim();
        });
    }
    whole
}

/// Each number in a text, with where it is and its count of decimal places.
fn numerals_in(text: &str) -> impl Iterator<Item = (std::ops::Range<usize>, f64, u8)> {
    let pieces = text.split(|it: char| !it.is_ascii_digit() && !matches!(it, '.' | ','));
    pieces.filter_map(move |piece| {
        let start = piece.as_ptr().addr() - text.as_ptr().addr();
        let places = piece.split_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
        let value = piece
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|_| places <= Drafting::MOST_DECIMALS.into())?;
        Some((start..start + piece.len(), value, places as u8))
    })
}

/// The figures of a text, less any zero that stands alone before a decimal sign.
fn figures(text: &str) -> String {
    let numerals = text.split(|it: char| !it.is_ascii_digit() && !matches!(it, '.' | ','));
    let bare = numerals.map(|it| it.strip_prefix("0.").or(it.strip_prefix("0,")).unwrap_or(it));
    bare.flat_map(str::chars).filter(char::is_ascii_digit).collect()
}

/// DXF's text for a dimension as ours. `None` if it has formatting.
fn form_of(typed: &str) -> Option<String> {
    let codes = [
        ("\\P", "\n"),
        ("\\X", "\n"),
        ("%%c", "⌀"),
        ("%%C", "⌀"),
        ("%%d", "°"),
        ("%%D", "°"),
        ("%%p", "±"),
        ("%%P", "±"),
    ];
    let form = codes
        .into_iter()
        .fold(typed.to_owned(), |text, (code, meaning)| text.replace(code, meaning));
    let form = if form.is_empty() { Drafting::VALUE.to_owned() } else { form };
    (form.contains(Drafting::VALUE) && !form.contains(['\\', '{', '%'])).then_some(form)
}

impl Annotation {
    /// Whether it states a number that was typed, and so will not follow what it measures.
    pub fn has_typed_value(&self) -> bool {
        let text = &self.style.drafting.text;
        self.kind.is_dimension()
            && !text.contains(Drafting::VALUE)
            && text.contains(|it: char| it.is_ascii_digit())
    }

    /// Gives it the settings that make it say what its picture `showed`. `typed` is its text in DXF.
    pub(super) fn restate(&mut self, showed: &str, typed: &str, style: &DxfStyle) {
        let (plain, millimetres) = (self.style.clone(), self.style.millimetres);
        if let Some(mut text) = form_of(typed) {
            if matches!(self.kind, Kind::Radius | Kind::Diameter) {
                text = text.replace("R<>", Drafting::VALUE).replace("⌀<>", Drafting::VALUE);
            }
            let declared = Drafting { text, ..style.drafting(self.kind == Kind::Angular) };
            for mut drafting in variations(declared) {
                // DXF's feet and inches take any unit for an inch.
                if drafting.notation == Notation::FeetAndInches {
                    let scale = drafting.scale * 25.4 / millimetres;
                    (drafting.scale, self.style.millimetres) = if (scale - 1.0).abs() < 1e-6 {
                        (1.0, millimetres)
                    } else {
                        (drafting.scale, 25.4)
                    };
                } else {
                    self.style.millimetres = millimetres;
                }
                self.style.drafting = drafting;
                let says = self.wording();
                if figures(&says) == figures(showed)
                    && ['/', '\''].iter().all(|mark| says.contains(*mark) == showed.contains(*mark))
                {
                    return;
                }
            }
        }
        self.style = plain;
        self.take_text(showed, typed.is_empty() || typed.contains(Drafting::VALUE));
    }

    /// Makes it say `text`, following its value wherever that is sure to be what the text states.
    fn take_text(&mut self, text: &str, is_automatic: bool) {
        let (measured, form) = (self.value().unwrap_or(0.0), self.symbol_form());
        let states = |value: f64, places: u8, factor: f64| {
            (measured * factor - value).abs() <= 0.5001 * 10f64.powi(-i32::from(places))
        };
        let round_factor = |value: f64| {
            format!("{:.2e}", value / measured).parse().ok().filter(|it: &f64| it.is_normal())
        };
        let exact = numerals_in(text)
            .find(|(_, value, places)| states(*value, *places, 1.0))
            .map(|it| (it, 1.0));
        let scaled = || {
            let only = numerals_in(text).next().filter(|_| {
                is_automatic && numerals_in(text).count() == 1 && self.kind != Kind::Angular
            })?;
            let factor = round_factor(only.1).filter(|factor| states(only.1, only.2, *factor))?;
            Some((only, factor))
        };
        let is_decimal = !text.contains(['/', '\'']);
        let found = exact.or_else(scaled).filter(|_| is_decimal);
        let drafting = &mut self.style.drafting;
        (drafting.text, drafting.notation) = (text.to_owned(), Notation::Decimal);
        if let Some(((range, value, places), factor)) = found {
            let (sign, _) = form.split_once(Drafting::VALUE).unwrap_or_default();
            let (before, after) = (&text[..range.start], &text[range.end..]);
            let before = if sign.is_empty() {
                before
            } else {
                before.trim_end_matches(['R', '⌀', 'Ø', 'ø', '∅'])
            };
            let after =
                if self.kind == Kind::Angular { after.trim_start_matches('°') } else { after };
            (drafting.text, drafting.decimals, drafting.scale) =
                (format!("{before}<>{after}"), Some(places), factor);
            // A whole number may only have lost its zeros, and must not round what it becomes.
            if places < 2 && states(value, 2, factor) && !text[range].ends_with(".0") {
                (drafting.decimals, drafting.zeros) = (Some(2), Zeros::Drop);
            }
        }
    }
}
