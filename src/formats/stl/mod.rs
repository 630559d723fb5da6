//! STL, the list of triangles that printers and meshers take. `docs/stl.md` says what is kept.

mod read;
mod write;

pub use read::{is_stl, read};
pub use write::write;

/// A title, and then the count of facets.
const HEADER_BYTES: usize = 84;
/// A normal, three corners and two spare bytes.
const FACET_BYTES: usize = 50;
