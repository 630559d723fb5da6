//! The quick first pass, which sets aside the entities that both parts hold word for word.

use anyhow::Result;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::looks::{Looks, Register};
use crate::common::{Colour, Common, Entry, Flags, Font, Level, Pen, Pointer, Symbology};
use crate::entity::templates::Template;

/// Each entity that stands in its own right, in the model or on paper.
pub fn of(
    common: &Common,
    looks: &mut Looks,
    register: &mut Register,
) -> Result<Vec<(u128, Pointer)>> {
    let mut printer =
        Printer { common, looks, register, bytes: Vec::new(), templates: FxHashMap::default() };
    let standing =
        common.drawn_entries().filter(|(_, entry)| !entry.flags.contains(Flags::DORMANT));
    standing.map(|(pointer, entry)| Ok((printer.entity(&entry)?, pointer))).collect()
}

/// Those of each side that have no twin on the other, in their order.
pub fn without_twins([mut old, mut new]: [Vec<(u128, Pointer)>; 2]) -> [Vec<Pointer>; 2] {
    rayon::join(|| old.sort_unstable(), || new.sort_unstable());
    let (mut left, mut new) = ([Vec::new(), Vec::new()], new.into_iter().peekable());
    for (print, pointer) in old {
        left[1].extend(std::iter::from_fn(|| new.next_if(|it| it.0 < print)).map(|it| it.1));
        if new.next_if(|it| it.0 == print).is_none() {
            left[0].push(pointer);
        }
    }
    left[1].extend(new.map(|it| it.1));
    left.iter_mut().for_each(|pointers| pointers.sort_unstable());
    left
}

struct Printer<'a> {
    common: &'a Common,
    looks: &'a mut Looks,
    register: &'a mut Register,
    /// Reused from one entity to the next.
    bytes: Vec<u8>,
    templates: FxHashMap<Pointer, u128>,
}

impl Printer<'_> {
    fn entity(&mut self, entry: &Entry) -> Result<u128> {
        let (common, drawn) = (self.common, self.drawn_by(entry)?);
        let look = self.looks.number(entry.symbology, entry.flags, self.register);
        self.bytes.clear();
        self.put([entry.kind.into(), look.into(), drawn as u64, (drawn >> 64) as u64]);
        if entry.draws_others() || entry.flags.contains(Flags::DORMANT) {
            self.put_inheritance(entry.symbology);
        }
        if !entry.is_line() && !entry.is_point() {
            let frame = common.frame(entry.view_of_definition)?;
            self.put(frame.x.iter().chain(&frame.y).map(|real| real.to_bits()));
        }
        // Pointers differ from part to part. Those of a point, a line or a circle say only how it was made.
        if entry.draws_others() {
            self.put(
                [entry.form.into()]
                    .into_iter()
                    .chain(common.decode(entry)?.shape.to_words().integers),
            );
        } else if entry.kind > 3 || entry.flags.contains(Flags::APPENDIX) {
            self.put(
                [entry.form.into()].into_iter().chain(common.integers(entry)?.iter().copied()),
            );
        }
        self.put(common.reals(entry)?.iter().copied());
        Ok(xxh3_128(&self.bytes))
    }

    fn put(&mut self, words: impl IntoIterator<Item = u64>) {
        words.into_iter().for_each(|word| self.bytes.extend(word.to_le_bytes()));
    }

    /// What it takes from its holder, and what its level would give to its members.
    fn put_inheritance(&mut self, own: Symbology) {
        let by_level = Symbology { level: own.level, ..Symbology::default() };
        let by_level = self.looks.number(by_level, Flags::empty(), self.register);
        let deferrals = [
            own.level == Level(0),
            own.colour == Colour::ByTemplate,
            own.colour == Colour::ByLevel,
            own.pen == Pen::BY_TEMPLATE,
            own.pen == Pen::default(),
            own.font == Font::BY_TEMPLATE,
            own.font == Font::BY_LEVEL,
        ];
        self.put(deferrals.map(u64::from).into_iter().chain([by_level.into()]));
    }

    /// One print for its members and its template.
    fn drawn_by(&mut self, entry: &Entry) -> Result<u128> {
        if !entry.draws_others() {
            return Ok(0);
        }
        let shape = self.common.decode(entry)?.shape;
        let template =
            shape.placement().map_or(Ok(0), |placement| self.template(placement.template))?;
        Ok(self.sum(shape.owned())?.wrapping_add(template.rotate_left(1)))
    }

    fn template(&mut self, pointer: Pointer) -> Result<u128> {
        if !self.templates.contains_key(&pointer) {
            let print = self.sum(&self.common.record::<Template>(pointer)?.members)?;
            self.templates.insert(pointer, print);
        }
        Ok(self.templates[&pointer])
    }

    /// The order makes no difference.
    fn sum(&mut self, members: &[Pointer]) -> Result<u128> {
        members.iter().try_fold(0, |sum: u128, it| {
            Ok(sum.wrapping_add(self.entity(&self.common.entry(*it)?)?))
        })
    }
}
