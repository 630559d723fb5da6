//! Menus 4, 6 and 7: parts, templates and other programs' files.

mod exchange;
mod filing;
mod masters;
mod templates;

pub use exchange::OVERLAY as EXCHANGE;
pub use filing::OVERLAY as FILING;
pub use templates::OVERLAY as TEMPLATES;
