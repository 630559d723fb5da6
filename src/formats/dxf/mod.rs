//! DXF, in layers: groups, records, then tables and entities. `docs/dxf.md` says what is kept.

mod cursor;
mod feed;
mod groups;
mod paragraphs;
mod read;
mod record;
mod scanning;
mod strings;
mod vocabulary;
mod write;

pub use groups::is_dxf;
pub use read::read;
pub(super) use vocabulary::{BASE_POINT, colour_from_number, colour_number};
pub use write::{Release, write};
