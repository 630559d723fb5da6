//! STORED: making things from their words, for a part that is written as a macro.

use anyhow::{Context, Result, bail, ensure};

use super::datum::Datum;
use super::expression::Expression;
use super::interpreter::Run;
use super::mistake::{Checked, Place};
use super::program::Target;
use crate::common::{Colour, Flags, Font, Level, NameSpace, Pen, Pointer, Symbology};
use crate::entity::Shape;
use crate::entity::stored::Words;
use crate::entity::templates::Template;
use crate::function::Work;
use crate::geometry::{Bounds, Frame, Point, Vector};
use crate::text::excerpt;

/// Those that an entity has of its own accord.
pub const OWN_FLAGS: Flags = Flags::BLANKED.union(Flags::UNBROKEN_FONT);

struct Values(std::vec::IntoIter<Datum>);

impl Values {
    fn next(&mut self) -> Result<Datum> {
        self.0.next().context("STORED needs more arguments")
    }

    fn whole<T: TryFrom<u64>>(&mut self) -> Result<T> {
        let whole = match self.next()? {
            Datum::Number(value) if value >= 0.0 && value.fract() == 0.0 => {
                T::try_from(value as u64).ok()
            }
            _ => None,
        };
        whole.context("expected a whole number in its range")
    }

    fn text(&mut self) -> Result<String> {
        if let Datum::Text(text) = self.next()? {
            Ok(text.to_string())
        } else {
            bail!("expected text")
        }
    }

    fn reals(&mut self) -> Result<Vec<f64>> {
        let real = |item: &Datum| if let Datum::Number(value) = item { Some(*value) } else { None };
        self.next()?
            .as_list()?
            .items()
            .iter()
            .map(real)
            .collect::<Option<_>>()
            .context("expected an array of numbers")
    }

    /// The integers are in hexadecimal, as packed text is too long for a real.
    fn words(&mut self, kind: u8, form: u8) -> Result<Words> {
        let integers = self
            .text()?
            .split_whitespace()
            .map(|word| u64::from_str_radix(word, 16))
            .collect::<Result<_, _>>();
        Ok(Words {
            kind,
            form,
            frame: None,
            integers: integers.context("expected hexadecimal integers")?,
            reals: self.reals()?,
        })
    }

    fn typed_words(&mut self) -> Result<Words> {
        let (kind, form) = (self.whole()?, self.whole()?);
        self.words(kind, form)
    }
}

impl Run<'_, '_> {
    pub(super) fn stored(
        &mut self,
        target: Option<&Target>,
        arguments: &[Expression],
        place: Place,
    ) -> Checked<()> {
        let word = self.word_of(&arguments[0]).to_owned();
        let values = &mut Values(self.scope.values(&arguments[1..], self.work.common)?.into_iter());
        self.work.effects.created = None;
        self.making(target, place, |run| match &*word {
            "ENTITY" => entity(run.work, values),
            "EXTRAS" => extras(run.work, values),
            "LOOK" => look(run.work, values),
            "UNITLESS" => {
                run.work.common.modals.units = None;
                Ok(())
            }
            "TEMPLATE" => template(run.work, values),
            "RECORD" => run.work.common.put_plain_record(&values.text()?, &values.typed_words()?),
            "SYMBOLOGY" => {
                let (level, pen) = (Level(values.whole()?), Pen(values.whole()?));
                let (colour, font) = (Colour::from_word(values.whole()?), Font(values.whole()?));
                run.work.common.modals.symbology = Symbology { level, pen, colour, font };
                Ok(())
            }
            _ => bail!("expected ENTITY, EXTRAS, LOOK, TEMPLATE, RECORD, SYMBOLOGY or UNITLESS"),
        })
    }
}

/// The newest entities become dormant, to be owned by what is made next.
fn adopt(work: &mut Work<'_>, count: usize) -> Result<Vec<Pointer>> {
    let mut members: Vec<Pointer> =
        work.common.made_among(0..work.common.entry_count()).rev().take(count).collect();
    ensure!(members.len() == count, "there are not {count} entities for it to own");
    members.reverse();
    work.common.freeze(&members)?;
    for member in &members {
        work.common.update(*member, |entry| {
            entry.flags = (entry.flags & (OWN_FLAGS | Flags::APPENDIX)) | Flags::DORMANT
        })?;
    }
    Ok(members)
}

fn entity(work: &mut Work<'_>, values: &mut Values) -> Result<()> {
    let mut words = values.typed_words()?;
    words.frame = match &values.reals()?[..] {
        [] => None,
        axes if axes.len() == 9 => {
            let [x, y, z] =
                [0, 3, 6].map(|first| Vector::from_column_slice(&axes[first..first + 3]));
            Some(Frame { x, y, z })
        }
        _ => bail!("expected nine numbers for its axes, or none"),
    };
    let (mut shape, count): (Shape, usize) = (Shape::from_words(&words)?, values.whole()?);
    ensure!(shape.owned().len() == count, "it owns {}, and not {count}", shape.owned().len());
    let mut pointers = Vec::new();
    if shape.placement().is_some() {
        let name = values.text()?;
        pointers.push(
            work.common
                .find(NameSpace::Template, &name)
                .with_context(|| format!("there is no template {}", excerpt(&name)))?,
        );
    }
    let mut pointers = pointers.into_iter().chain(adopt(work, count)?);
    shape.visit_pointers(&mut |pointer| *pointer = pointers.next().unwrap_or(Pointer(0)));
    work.create(shape)?;
    work.effects.created.map_or(Ok(()), |made| work.check_nesting(made))
}

fn extras(work: &mut Work<'_>, values: &mut Values) -> Result<()> {
    let Datum::Entity(pointer) = values.next()? else { bail!("expected an entity") };
    let mut entity = work.common.entity(pointer)?;
    entity.flags =
        (entity.flags - OWN_FLAGS) | (Flags::from_bits_retain(values.whole()?) & OWN_FLAGS);
    entity.set_appendix(&values.words(0, 0)?)?;
    work.common.replace(pointer, &entity)
}

/// Gives the current symbology to one entity and to nothing that it owns. Numbers lead to one of those.
fn look(work: &mut Work<'_>, values: &mut Values) -> Result<()> {
    let Datum::Entity(mut pointer) = values.next()? else { bail!("expected an entity") };
    while values.0.len() > 0 {
        let (shape, index): (_, usize) = (work.common.entity(pointer)?.shape, values.whole()?);
        pointer = *shape.owned().get(index.wrapping_sub(1)).context("it owns no such entity")?;
    }
    let symbology = work.common.modals.symbology;
    work.common.update(pointer, |entry| entry.symbology = symbology)
}

fn template(work: &mut Work<'_>, values: &mut Values) -> Result<()> {
    let (name, base, external) = (values.text()?, values.reals()?, values.text()?);
    ensure!(base.len() == 3 && !name.is_empty(), "expected a name, and three numbers for its base");
    ensure!(
        work.common.find(NameSpace::Template, &name).is_none(),
        "the part has a template {} already",
        excerpt(&name)
    );
    let (members, mut bounds) = (adopt(work, values.whole()?)?, Bounds::EMPTY);
    members.iter().try_for_each(|member| {
        work.common.entry(*member).map(|entry| bounds.merge(&entry.bounds))
    })?;
    let pointer = work
        .common
        .put_record(&name, &Template { members, base: Point::from_slice(&base), external })?;
    work.effects.has_placed = true;
    work.common.update(pointer, |entry| entry.bounds = bounds)
}
