//! Menus 2, 3 and 13: what is done to entities that are there already.

mod blank;
mod delete;
mod translate;

pub use blank::OVERLAY as BLANK;
pub use delete::OVERLAY as DELETE;
pub use translate::OVERLAY as TRANSLATE;
