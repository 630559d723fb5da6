//! Menus 2 and 3: blanking and deleting.

mod blank;
mod delete;

pub use blank::OVERLAY as BLANK;
pub use delete::OVERLAY as DELETE;
