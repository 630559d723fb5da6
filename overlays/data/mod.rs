//! Menu 6: the part file, the historical files, patterns and the user technology file.

mod archives;
mod inspection;
mod libraries;
mod parts;
mod pattern_modals;
mod patterns;
mod technology;
mod technology_items;

use anyhow::Result;

pub use archives::OVERLAY as ARCHIVES;
pub use inspection::{DUMP, INTEGRITY};
pub use libraries::OVERLAY as PATTERN_LIBRARIES;
pub use parts::{MERGING, OVERLAY as PARTS, PACKING};
pub use patterns::OVERLAY as PATTERNS;
pub use technology::OVERLAY as TECHNOLOGY;

use crate::common::Overwriting;
use crate::function::{Given, Needs, Parameter, Work};
use crate::tape3::{Amendment, PartId, Shelf};
use crate::text::listed;

const YES_OR_NO: [&str; 2] = ["YES", "NO"];

/// Asked for only where a name is taken, and the modal says to ask.
const OVERWRITE: Parameter = Parameter::choice("overwrite", &YES_OR_NO, "NAME IN USE. OVERWRITE?")
    .after("OVERWRITE")
    .optional();

/// Whether what is there under the names that are `taken` is to go.
fn may_overwrite(
    work: &mut Work<'_>,
    given: &Given,
    modal: Overwriting,
    taken: &[String],
) -> Result<bool> {
    let may = match (given.optional::<usize>("overwrite"), modal) {
        _ if taken.is_empty() => true,
        (Some(answer), _) => answer == 0,
        (_, Overwriting::Ask) => {
            let needs =
                Needs { parameter: "overwrite", reason: "add OVERWRITE, YES or OVERWRITE, NO" };
            return Err(
                anyhow::Error::new(needs).context(format!("there already: {}", listed(taken)))
            );
        }
        _ => modal == Overwriting::Always,
    };
    if !may {
        work.warn(format!("there already, and left as it was: {}", listed(taken)));
    }
    Ok(may)
}

/// Deletes what is on file under these names, if the user agrees. Returns the names that are then free.
fn make_room(
    work: &mut Work<'_>,
    given: &Given,
    shelf: Shelf,
    ids: Vec<PartId>,
) -> Result<Vec<PartId>> {
    let index = work.index()?;
    let (taken, mut free): (Vec<_>, Vec<_>) =
        ids.into_iter().partition(|id| index.find(shelf, id).is_some());
    let name = |id: &PartId| if shelf == Shelf::Parts { id.to_string() } else { id.name.clone() };
    if may_overwrite(
        work,
        given,
        work.common.modals.overwriting,
        &taken.iter().map(name).collect::<Vec<_>>(),
    )? {
        taken.iter().try_for_each(|id| work.amend(Amendment::Delete(shelf, id.clone())))?;
        free.extend(taken);
    }
    Ok(free)
}
