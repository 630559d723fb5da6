//! TAPE3, the part file. `docs/tape3.md` gives the format.

mod disk;
mod filing;
mod layout;
mod library;
mod tape;
#[cfg(test)]
mod tests;
mod working;

pub use layout::{PartEntry, PartId, has_signature};
pub use library::{Library, Selector, index_table};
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
    #[error("it is damaged: {0}; restore it from a backup")]
    Damaged(String),
    #[error("it is locked by another process; end that session, or write to another file")]
    Locked,
}

fn damaged(cause: impl Into<String>) -> anyhow::Error {
    Refusal::Damaged(cause.into()).into()
}
