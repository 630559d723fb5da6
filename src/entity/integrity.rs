//! Part integrity (the manual's coreload 156): whether every entity's words make sense.

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use super::fonts::Fonts;
use super::levels::Levels;
use super::{Layout, Retained, Variable, codec, templates};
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
    codec::check_range(entry, &common.reals(entry)?)?;
    if entry.sequence.0 == 0 {
        ensure!(entry.flags.contains(Flags::DORMANT), "it has no sequence number");
        return common.inspect(entry, None).map(drop);
    }
    let numbered = entry.sequence.0 <= common.modals.last_sequence;
    ensure!(numbered, "its sequence number has not been given out");
    common.decode(entry).map(drop)
}
