//! IGES, the Initial Graphics Exchange Specification, in its fixed 80-column form. `docs/iges.md` says what is kept.

mod directory;
mod parameters;
mod read;
mod sections;
mod vocabulary;
mod write;

pub use read::read;
pub use sections::is_iges;
pub use write::write;
