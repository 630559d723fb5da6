//! Part integrity (the manual's coreload 156): whether every entity's words make sense.

use anyhow::{Context, Result, ensure};

use super::fonts::Fonts;
use super::levels::Levels;
use super::{Layout, Retained, Variable, codec, templates};
use crate::common::{Common, Entry, Flags};

/// Fails at the first fault, naming the entity. A part that passes can be drawn and edited.
pub fn check(common: &Common) -> Result<()> {
    for (pointer, entry) in common.all_entries().filter(|(_, entry)| !entry.is_deleted()) {
        check_entry(common, &entry)
            .with_context(|| format!("TAB1 entry {} (type {})", pointer.0, entry.kind))?;
    }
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
