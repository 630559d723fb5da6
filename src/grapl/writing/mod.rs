//! Writing GRAPL: a session as it goes, or a whole part.

mod construction;
mod explicit;
mod journal;
mod modals;
mod part;
mod plain;
mod planning;
mod script;
mod spelling;
mod viewing;

pub use journal::{Deed, Journal};
pub use part::stage_part;
