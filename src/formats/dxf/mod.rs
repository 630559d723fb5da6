//! DXF, in layers: groups, records, then tables and entities. `docs/dxf.md` says what is kept.

mod feed;
mod groups;
mod read;
mod record;
mod strings;
mod vocabulary;
mod write;

pub use groups::is_dxf;
pub use read::read;
pub use write::write;
