//! A part as all three historical files hold it, before its words are laid out.

use anyhow::{Context, Result, ensure};

use super::item::Item;
use super::supplement::{Heading, Supplement};
use crate::common::{
    Common, DraftingStandard, Entry, Modals, NameSpace, Pointer, Table, Tables, Units, ViewPointer,
    name_entries,
};
use crate::entity::{integrity, mending, templates};
use crate::formats::Report;
use crate::formats::cyber::words;
use crate::geometry::{Frame, Vector};

/// In the order of the manual's numbers.
const STANDARDS: [DraftingStandard; 7] = {
    use DraftingStandard::*;
    [Ansi1973, Din, French, British, Swedish, Jis, Ansi1982]
};
const METRIC: u64 = 1;
const ENGLISH: u64 = 2;
const FEET_AND_INCHES: u64 = 3;
/// The types whose words are the manual's and no more, given that a note is plain.
const MANUAL_TYPES: [u8; 9] = [0, 1, 2, 3, 5, 7, 8, 15, 37];

#[derive(Debug, Default)]
pub struct Flat {
    pub units: u64,
    pub standard: u64,
    /// The rows of each view's matrix.
    pub views: Vec<[u64; 9]>,
    pub items: Vec<Item>,
}

impl Flat {
    /// With no more than `most_items`, counting those of its supplement.
    pub fn of(common: &Common, most_items: usize, report: &mut Report) -> Result<Self> {
        let modals = &common.modals;
        let frames = (0..).map_while(|block| common.frame(ViewPointer(block)).ok());
        let mut flat = Self {
            units: match modals.units {
                Some(Units::Inch) if modals.feet_and_inches => FEET_AND_INCHES,
                Some(Units::Inch) => ENGLISH,
                _ => METRIC,
            },
            standard: STANDARDS.iter().position(|it| *it == modals.drafting_standard).unwrap_or(0)
                as u64,
            views: frames.take(4094).map(matrix_words).collect(),
            items: Vec::new(),
        };
        let mut supplement = Supplement::default();
        let last_sequence = flat.take_entities(common, &mut supplement, report)?;
        flat.take_names(common, &mut supplement);
        supplement.modals = Some(modals.clone()).filter(|it| *it != flat.modals(last_sequence));
        let tab4 = &common.tables().tab4;
        if *tab4 != Common::new().tables().tab4 {
            supplement.tab4 = tab4.read(0, tab4.len()).map(|it| it.to_vec());
        }
        flat.append(supplement, most_items, report)?;
        Ok(flat)
    }

    /// Returns the last sequence number.
    fn take_entities(
        &mut self,
        common: &Common,
        supplement: &mut Supplement,
        report: &mut Report,
    ) -> Result<u32> {
        let mut last_sequence = 0;
        for (place, (_, entry)) in common.all_entries().enumerate() {
            let (mut integers, mut reals) = (common.integers(&entry)?, common.reals(&entry)?);
            if entry.is_deleted() {
                (integers, reals) = Default::default();
            }
            let item = Item::of(&entry, &integers, &reals);
            if Heading::of(&item.entry(last_sequence)) != Heading::of(&entry) {
                supplement.headings.insert(place, Heading::of(&entry));
            }
            if item.integers() != *integers {
                supplement.integers.insert(place, integers.to_vec());
            }
            let rounded = item.reals();
            if rounded.len() != reals.len() {
                supplement.reals.insert(place, reals.to_vec());
            } else if rounded != *reals && !MANUAL_TYPES.contains(&entry.kind) {
                let residue = |(exact, near): (&u64, u64)| exact.wrapping_sub(near) as i64;
                supplement.residues.insert(place, reals.iter().zip(rounded).map(residue).collect());
            }
            if entry.sequence.0 != 0 && !MANUAL_TYPES.contains(&entry.kind) {
                let what = "entities in ddn's own words, which ICEM DDN could not read";
                report.repaired(what, common.type_name(&entry)?);
            }
            last_sequence = last_sequence.max(entry.sequence.0);
            self.items.push(item);
        }
        Ok(last_sequence)
    }

    fn take_names(&mut self, common: &Common, supplement: &mut Supplement) {
        let names: Vec<_> =
            name_entries(&common.tables().tab5).filter(|it| it.pointer.0 != 0).collect();
        let mut all_fit = true;
        for name in &names {
            let word = words::of_text(&name.text);
            let fits = name.space == NameSpace::Entity as usize
                && words::to_text(word).trim_end() == name.text;
            self.items[name.pointer.0 as usize - 1].name = if fits { word } else { 0 };
            all_fit &= fits;
        }
        if !all_fit {
            supplement.names =
                Some(names.into_iter().map(|it| (it.space, it.pointer.0, it.text)).collect());
        }
    }

    fn append(
        &mut self,
        mut supplement: Supplement,
        most_items: usize,
        report: &mut Report,
    ) -> Result<()> {
        let mut added = supplement.to_items()?;
        if self.items.len() + added.len() > most_items {
            supplement.surplus = self.items.split_off(self.items.len().min(most_items / 2));
            added = supplement.to_items()?;
        }
        ensure!(
            self.items.len() + added.len() <= most_items,
            "the part is too large for this format"
        );
        if !added.is_empty() {
            let what = "parts with more than the manual's fields hold, which is kept where only ddn reads it";
            report.repaired(what, "");
        }
        self.items.extend(added);
        Ok(())
    }

    fn modals(&self, last_sequence: u32) -> Modals {
        Modals {
            units: Some(if self.units == METRIC { Units::Millimetre } else { Units::Inch }),
            feet_and_inches: self.units == FEET_AND_INCHES,
            // Bit 4 says that the two ANSI standards are mixed.
            drafting_standard: STANDARDS
                .get(self.standard as usize & 15)
                .copied()
                .unwrap_or_default(),
            last_sequence,
            ..Modals::default()
        }
    }

    pub fn into_part(mut self, report: &mut Report) -> Result<Common> {
        let supplement = Supplement::take_from(&mut self.items)?;
        let (mut common, views) = self.empty_part(&supplement)?;
        let mut last_sequence = 0;
        for (place, item) in self.items.iter().enumerate() {
            let mut entry = item.entry(last_sequence);
            let view = views.get(entry.view_of_definition.0 as usize);
            entry.view_of_definition = view.copied().unwrap_or(entry.view_of_definition);
            let entry = supplement.headings.get(&place).map_or(entry, |it| it.applied_to(entry));
            let is_in_order = entry.sequence.0 == 0 || entry.sequence.0 > last_sequence;
            ensure!(is_in_order, "the sequence number of entity {} is out of order", place + 1);
            last_sequence = last_sequence.max(entry.sequence.0);
            self.store(&mut common, entry, place, &supplement)?;
        }
        common.modals = supplement.modals.clone().unwrap_or(self.modals(last_sequence));
        for entry in mending::drop_unsound(&mut common, |_| false)? {
            let what =
                format!("entities of type {} whose words ddn cannot read, skipped", entry.kind);
            report.lost(what, format!("form {}", entry.form));
        }
        self.give_names(&mut common, supplement.names)?;
        templates::measure_all(&mut common)?;
        let common = Common::from_tables(common.tables().clone(), common.modals)?;
        integrity::check(&common).map(|()| common)
    }

    /// With its views, and the block of each of the file's.
    fn empty_part(&self, supplement: &Supplement) -> Result<(Common, Vec<ViewPointer>)> {
        if let Some(words) = &supplement.tab4 {
            let tables = Tables { tab4: Table::of_words(words), ..Tables::default() };
            return Ok((Common::from_tables(tables, Modals::default())?, Vec::new()));
        }
        let mut common = Common::new();
        let standard: Vec<[u64; 9]> = common.views().map(|view| matrix_words(view.frame)).collect();
        let block = |matrix: &[u64; 9]| {
            let axis = |at: usize| Vector::from_fn(|row, _| words::to_real(matrix[at + row]));
            match standard.iter().position(|known| known == matrix) {
                Some(place) => ViewPointer(place as u32),
                None => common.work_space(&Frame { x: axis(0), y: axis(3), z: axis(6) }),
            }
        };
        let blocks = self.views.iter().map(block).collect();
        Ok((Common::from_tables(common.tables().clone(), common.modals)?, blocks))
    }

    fn store(
        &self,
        common: &mut Common,
        mut entry: Entry,
        place: usize,
        supplement: &Supplement,
    ) -> Result<()> {
        let item = &self.items[place];
        let mut integers =
            supplement.integers.get(&place).cloned().unwrap_or_else(|| item.integers());
        let mut reals = supplement.reals.get(&place).cloned().unwrap_or_else(|| item.reals());
        for (real, residue) in
            reals.iter_mut().zip(supplement.residues.get(&place).into_iter().flatten())
        {
            *real = real.wrapping_add_signed(*residue);
        }
        // The original kept the names of variables among the pointers of a construction.
        let is_pointer = |word: &u64| *word <= self.items.len() as u64;
        if (1..=3).contains(&item.kind) && !item.has_attributes && !integers.iter().all(is_pointer)
        {
            (integers, entry.form) = (Vec::new(), 1);
        }
        common.store(None, entry, &integers, &reals).map(drop)
    }

    fn give_names(
        &self,
        common: &mut Common,
        names: Option<Vec<(usize, u32, String)>>,
    ) -> Result<()> {
        let own =
            (1..).zip(&self.items).filter(|(_, item)| item.name != 0).map(|(pointer, item)| {
                (
                    NameSpace::Entity as usize,
                    pointer,
                    words::to_text(item.name).trim_end().to_owned(),
                )
            });
        for (space, pointer, text) in names.unwrap_or_else(|| own.collect()) {
            let space = NameSpace::ALL.get(space).context("a name is of no kind that ddn knows")?;
            if common.is_live(Pointer(pointer)) && !text.is_empty() {
                common.set_name(*space, &text, Pointer(pointer));
            }
        }
        mending::name_the_templates(common);
        Ok(())
    }
}

fn matrix_words(frame: Frame) -> [u64; 9] {
    std::array::from_fn(|word| words::of_real([frame.x, frame.y, frame.z][word / 3][word % 3]))
}
