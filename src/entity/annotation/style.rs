//! How a drafting entity is to look.

use anyhow::{Result, ensure};

use super::Rules;
use crate::common::drafting::{
    AddedSymbol, AngleNotation, Arrowhead, Arrows, Drafting, Drawn, Dual, Notation, Presentation,
    Zeros,
};
use crate::common::{DraftingStandard, Modals};
use crate::entity::words::{Reader, Writer};

#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    pub standard: DraftingStandard,
    /// The height of capitals, to which every other size is in proportion.
    pub size: f64,
    /// The length of the part's unit.
    pub millimetres: f64,
    /// Its alignment and its isometric face are not used, as they bear only on what is being made.
    pub drafting: Drafting,
}

impl Style {
    /// What the modals give a new entity.
    pub fn of(modals: &Modals, is_dimension: bool) -> Self {
        let (own, usual) = (&modals.drafting, Drafting::default());
        let mut drafting = match is_dimension {
            true => {
                Drafting { alignment: usual.alignment, isometric: usual.isometric, ..own.clone() }
            }
            false => Drafting { slant: own.slant, arrowhead: own.arrowhead, ..usual },
        };
        if is_dimension
            && drafting.notation == Notation::Automatic
            && modals.is_in_feet_and_inches()
        {
            drafting.notation = Notation::FeetAndInches;
        }
        let millimetres = modals.units.map_or(1.0, |units| units.millimetres());
        Self {
            standard: modals.drafting_standard,
            size: modals.text_height(),
            millimetres,
            drafting,
        }
    }

    pub fn rules(&self) -> &'static Rules {
        Rules::of(self.standard)
    }

    pub(super) fn read(words: &mut Reader<'_>) -> Result<Self> {
        let (size, millimetres) =
            (words.real("character size")?, words.real("millimetres in a unit")?);
        let standard = words.choice(&DraftingStandard::ALL, "drafting standard")?;
        let drafting = Drafting {
            decimals: words.integer::<u8>("decimal places plus one, or 0")?.checked_sub(1),
            zeros: words.choice(Zeros::ALL, "trailing zeros")?,
            notation: words.choice(Notation::ALL, "notation of lengths")?,
            denominator: words.integer("finest fraction")?,
            angles: words.choice(AngleNotation::ALL, "notation of angles")?,
            deviations: words.point2(["first tolerance", "second tolerance"])?.into(),
            presentation: words
                .choice(Presentation::ALL, "limits, basic, reference or not to scale")?,
            dual: words.choice(Dual::ALL, "dual dimensioning method")?,
            extension_lines: words.choice(Drawn::ALL, "extension lines")?,
            dimension_lines: words.choice(Drawn::ALL, "dimension lines")?,
            arrows: words.choice(Arrows::ALL, "arrows in or out")?,
            arrowhead: words.choice(Arrowhead::ALL, "arrowhead")?,
            symbol: words.choice(AddedSymbol::ALL, "added symbol")?,
            text: words.text("character string")?,
            scale: words.real("drafting scale")?,
            slant: words.real("slant in degrees")?,
            ..Drafting::default()
        };
        let is_sound = drafting.decimals.unwrap_or(0) <= Drafting::MOST_DECIMALS
            && drafting.denominator.is_power_of_two();
        ensure!(is_sound && size > 0.0 && millimetres > 0.0, "its style is impossible");
        Ok(Self { standard, size, millimetres, drafting })
    }

    pub(super) fn write(&self, words: &mut Writer) {
        let own = &self.drafting;
        words.reals(&[
            self.size,
            self.millimetres,
            own.deviations[0],
            own.deviations[1],
            own.scale,
            own.slant,
        ]);
        let integers = [
            self.standard as u8,
            own.decimals.map_or(0, |decimals| decimals + 1),
            own.zeros as u8,
            own.notation as u8,
            own.denominator,
            own.angles as u8,
            own.presentation as u8,
            own.dual as u8,
            own.extension_lines as u8,
            own.dimension_lines as u8,
            own.arrows as u8,
            own.arrowhead as u8,
            own.symbol as u8,
        ];
        integers.into_iter().for_each(|integer| words.integer(integer));
        words.text(&own.text);
    }
}
