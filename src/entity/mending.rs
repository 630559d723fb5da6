//! Making a sound part of tables that have holes in them.

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::record::Record;
use super::templates::{self, Template};
use super::{codec, integrity};
use crate::common::{
    Common, Entry, Flags, Modals, NameSpace, PAGE_WORDS, Pointer, Run, STEP_TYPE_AND_FORM, Table,
    Tables, name_entries,
};
use crate::text::counted;

/// Tables in which some pages are zeros, in place of what was there.
pub struct Remains {
    pub tables: Tables,
    /// For TAB1 to TAB5, in order.
    pub lost_pages: [Vec<usize>; 5],
}

/// The part, and what it has lost.
pub fn mend(remains: Remains, mut modals: Modals) -> Result<(Common, Vec<String>)> {
    let Remains { mut tables, lost_pages: [entries, integers, reals, views, names] } = remains;
    if [&entries, &integers, &reals, &views, &names].iter().all(|lost| lost.is_empty())
        && let Ok(whole) = Common::from_tables(tables.clone(), modals.clone())
        && integrity::check(&whole).is_ok()
    {
        return Ok((whole, Vec::new()));
    }
    let mut losses = Vec::new();
    if !entries.is_empty() {
        losses.push(format!("up to {} entries of TAB1 are lost", entries.len() * PAGE_WORDS / 8));
    }
    if !views.is_empty() {
        tables.tab4 = Common::new().tables().tab4.clone();
        (modals.viewing, modals.work_view) = (Default::default(), 1);
        losses.push("its own views are lost".to_owned());
    }
    let name_table = std::mem::take(&mut tables.tab5);
    let mut common = Common::from_tables(tables, modals)?;
    let is_holed =
        |entry: &Entry| touches(entry.integers, &integers) || touches(entry.reals, &reals);
    let dropped = drop_unsound(&mut common, is_holed)?.len();
    if dropped > 0 {
        losses.push(format!(
            "{} lost",
            counted(dropped, "entity or record is", "entities or records are")
        ));
    }
    if drop_steps(&mut common)? > 0 {
        losses.push("entities no longer follow their definitions".to_owned());
    }
    restore_names(&mut common, &name_table, names.first())?;
    losses.extend(names.first().map(|_| "some names are lost".to_owned()));
    templates::measure_all(&mut common)?;
    integrity::check(&common)?;
    Ok((common.packed()?, losses))
}

fn touches(run: Run, lost_pages: &[usize]) -> bool {
    let pages = run.start / PAGE_WORDS..(run.start + run.count).div_ceil(PAGE_WORDS);
    run.count > 0 && lost_pages.iter().any(|page| pages.contains(page))
}

fn live(common: &Common) -> Vec<(Pointer, Entry)> {
    common.all_entries().filter(|(_, entry)| !entry.is_deleted()).collect()
}

fn is_template(entry: &Entry) -> bool {
    (entry.kind, entry.form) == Template::TYPE_AND_FORM
}

/// Deletes what is `unwanted` or cannot be read, and then whatever needs that. What they owned stands by
/// itself. Returns the entries that were deleted.
pub fn drop_unsound(common: &mut Common, unwanted: impl Fn(&Entry) -> bool) -> Result<Vec<Entry>> {
    let mut dropped = Vec::new();
    loop {
        let count = dropped.len();
        for (pointer, entry) in live(common) {
            if (count == 0 && unwanted(&entry)) || !is_sound(common, &entry) {
                common.remove(pointer)?;
                dropped.push(entry);
            }
        }
        if dropped.len() == count {
            break;
        }
    }
    common.take_removed();
    free_the_ownerless(common)?;
    Ok(dropped)
}

fn is_sound(common: &Common, entry: &Entry) -> bool {
    let is_in_range = common.reals(entry).and_then(|it| codec::check_range(entry, &it)).is_ok();
    if entry.sequence.0 == 0 {
        return is_in_range && common.inspect(entry, None).is_ok();
    }
    let Ok(entity) = common.decode(entry) else { return false };
    let master = entity.shape.placement().map(|placement| common.entry(placement.template));
    is_in_range
        && master.is_none_or(|master| master.is_ok_and(|it| is_template(&it)))
        && entity.shape.owned().iter().all(|member| common.is_entity(*member))
}

fn free_the_ownerless(common: &mut Common) -> Result<()> {
    let mut owned = FxHashSet::default();
    for (pointer, entry) in live(common) {
        if is_template(&entry) {
            let mut template: Template = common.record(pointer)?;
            template.members.retain(|member| common.is_entity(*member));
            common.store_record(Some(pointer), &template)?;
            owned.extend(template.members);
        } else if entry.draws_others() {
            owned.extend(common.decode(&entry)?.shape.owned());
        }
    }
    let is_ownerless = |(pointer, entry): &(Pointer, Entry)| {
        entry.sequence.0 != 0 && entry.flags.contains(Flags::DORMANT) && !owned.contains(pointer)
    };
    for (pointer, _) in live(common).into_iter().filter(is_ownerless) {
        common.update(pointer, |entry| entry.flags -= Flags::DORMANT | Flags::MEMBER)?;
    }
    Ok(())
}

/// Returns how many there were.
pub fn drop_steps(common: &mut Common) -> Result<usize> {
    let mut steps = live(common);
    steps.retain(|(_, entry)| (entry.kind, entry.form) == STEP_TYPE_AND_FORM);
    steps.iter().try_for_each(|(pointer, _)| common.remove(*pointer))?;
    common.take_removed();
    Ok(steps.len())
}

fn restore_names(
    common: &mut Common,
    table: &Table,
    first_lost_page: Option<&usize>,
) -> Result<()> {
    let end = first_lost_page.map_or(usize::MAX, |page| page * PAGE_WORDS);
    for name in name_entries(table).take_while(|name| name.end() <= end) {
        if common.is_live(name.pointer) {
            common.set_name(NameSpace::ALL[name.space], &name.text, name.pointer);
        }
    }
    name_the_templates(common);
    Ok(())
}

/// A template is known only by its name, so each must have one.
pub fn name_the_templates(common: &mut Common) {
    for (pointer, entry) in live(common) {
        if is_template(&entry) && common.name_of(pointer).is_none() {
            let name = common.unused_name(NameSpace::Template, &format!("TEMPLATE_{}", pointer.0));
            common.set_name(NameSpace::Template, &name, pointer);
        }
    }
}
