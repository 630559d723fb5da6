//! TAPE3, the part file. `docs/tape3.md` gives the format.

mod disk;
mod filing;
mod index;
mod layout;
mod ledger;
mod library;
mod lock;
mod salvage;
mod tape;
#[cfg(test)]
mod tests;
mod working;

pub use index::{Amendment, Index, Shelf, index_table};
pub use layout::{PartEntry, PartId, has_signature};
pub use library::{Library, Selector};
pub use salvage::Salvage;
pub use working::{Orphan, WorkingState, WorkingStorage};

/// Why a part file is refused. In each case it has not been touched.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("it is not a TAPE3 part file")]
    Foreign,
    #[error(
        "it is in TAPE3 format {0}, and this ddn reads up to format {newest}; use a newer ddn",
        newest = layout::VERSION
    )]
    Newer(u64),
    #[error("it is damaged: {0}; restore it from a backup, or try ddn check --salvage NEW.tape3")]
    Damaged(String),
    #[error("it is locked by {0}; end that session, or write to another file")]
    Locked(String),
}

fn damaged(cause: impl Into<String>) -> anyhow::Error {
    Refusal::Damaged(cause.into()).into()
}
