//! Type 50 form 6: a constraint set that is saved in the part.
//!
//! The manual has a bit for each of 1024 levels and of a few pens and colours. There are too many
//! for that here, so each of its masks is a list.

use anyhow::Result;

use super::record::{Record, SYSTEMS_TYPE};
use super::words::{Reader, Writer};
use crate::common::{
    Aspect, Class, Colour, Constraint, ConstraintSet, Font, Level, NameSpace, Pen,
};

impl Record for ConstraintSet {
    const TYPE_AND_FORM: (u8, u8) = (SYSTEMS_TYPE, 6);
    const SPACE: NameSpace = NameSpace::ConstraintSet;
    const NOUN: &'static str = "constraint set";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        let defined: u8 = words.integer("bits: level, pen, colour, type and font constraints")?;
        let mut set = Self::default();
        for aspect in Aspect::ALL.into_iter().filter(|aspect| defined & bit(*aspect) != 0) {
            let excludes = words.flag("exclude flag")?;
            set.impose(Constraint { class: read_class(words, aspect)?, excludes });
        }
        Ok(set)
    }

    fn write(&self, words: &mut Writer) {
        words.integer(self.iter().fold(0, |bits, it| bits | bit(it.class.aspect())));
        for Constraint { class, excludes } in self.iter() {
            words.integer(*excludes);
            write_class(words, class);
        }
    }
}

fn bit(aspect: Aspect) -> u8 {
    1 << aspect as u8
}

fn read_class(words: &mut Reader<'_>, aspect: Aspect) -> Result<Class> {
    const COUNT: &str = "length of list";
    Ok(match aspect {
        Aspect::Level => {
            let levels = words.list(COUNT, |words| words.integer("level").map(Level))?;
            Class::Levels(levels.into_iter().collect())
        }
        Aspect::Pen => Class::Pens(words.list(COUNT, |words| words.integer("pen").map(Pen))?),
        Aspect::Colour => Class::Colours(
            words.list(COUNT, |words| words.integer("colour").map(Colour::from_word))?,
        ),
        Aspect::Type => Class::Types(words.list(COUNT, |words| words.text("name of type"))?),
        Aspect::Font => Class::Fonts(words.list(COUNT, |words| words.integer("font").map(Font))?),
    })
}

fn write_class(words: &mut Writer, class: &Class) {
    let numbers: Vec<u32> = match class {
        Class::Levels(levels) => levels.iter().map(|level| level.0).collect(),
        Class::Pens(pens) => pens.iter().map(|pen| pen.0.into()).collect(),
        Class::Colours(colours) => colours.iter().map(|colour| colour.to_word()).collect(),
        Class::Fonts(fonts) => fonts.iter().map(|font| font.0.into()).collect(),
        Class::Types(names) => {
            words.count(names.len());
            return names.iter().for_each(|name| words.text(name));
        }
    };
    words.count(numbers.len());
    numbers.into_iter().for_each(|number| words.integer(number));
}
