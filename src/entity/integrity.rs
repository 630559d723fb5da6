//! Part integrity (the manual's coreload 156): whether every entity's words make sense.

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use super::fonts::Fonts;
use super::levels::Levels;
use super::shape::{Figure, Heading};
use super::words::Reader;
use super::{Circle, Construction, Layout, Line, Retained, Variable, codec, templates};
use crate::common::{Common, Entry, Flags, Pointer};

/// Fails at the first fault, naming the entity. A part that passes can be drawn and edited.
pub fn check(common: &Common) -> Result<()> {
    let fault_of = |(pointer, entry): (Pointer, Entry)| {
        let place = || format!("TAB1 entry {} (type {})", pointer.0, entry.kind);
        check_entry(common, &entry).with_context(place).err()
    };
    let batches = common.batches().map(|batch| batch.filter(|(_, entry)| !entry.is_deleted()));
    batches.find_map_first(|mut batch| batch.find_map(fault_of)).map_or(Ok(()), Err)?;
    Levels::of(common)?;
    Fonts::of(common)?;
    common.records::<Variable>()?;
    common.records::<Retained>()?;
    common.records::<Layout>()?;
    common.records::<templates::Template>()?;
    common.check_areas(&common.view_areas())?;
    templates::survey(common).map(drop)
}

fn check_entry(common: &Common, entry: &Entry) -> Result<()> {
    let reals = common.reals(entry)?;
    codec::check_range(entry, &reals)?;
    if entry.sequence.0 == 0 {
        ensure!(entry.flags.contains(Flags::DORMANT), "it has no sequence number");
        return common.inspect(entry, None).map(drop);
    }
    let numbered = entry.sequence.0 <= common.modals.last_sequence;
    ensure!(numbered, "its sequence number has not been given out");
    // Most of any part is spared the making of a whole entity.
    let is_plain = entry.integers.count == 0 && entry.form == Construction::KEYED_IN;
    match entry {
        _ if is_plain && entry.is_line() => check_plain::<Line>(common, entry, &reals),
        _ if is_plain && entry.is_circle() => check_plain::<Circle>(common, entry, &reals),
        _ => common.decode(entry).map(drop),
    }
}

fn check_plain<F: Figure>(common: &Common, entry: &Entry, reals: &[u64]) -> Result<()> {
    let frame = common.frame(entry.view_of_definition)?;
    let heading = Heading { kind: entry.kind, form: entry.form, frame };
    F::read(&mut Reader { integers: &[], reals, meanings: None }, &heading).map(drop)
}
