//! Apple's QuickDraw 3D Metafile, text and binary.
//!
//! `syntax` turns bytes into trees of objects and back. `read` makes entities of the trees, and
//! `write` trees of the entities. What an entity has no field for is `kept` with the part.

mod cameras;
mod colours;
mod geometry;
mod kept;
mod object;
mod read;
mod syntax;
mod vocabulary;
mod write;

pub use read::read;
pub use syntax::is_metafile;
pub use write::write;

/// How a file says that something is there twice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Organisation {
    /// What is repeated is written once, and referred to
    #[default]
    Normal,
    /// Everything is written out in full, with no table of contents
    Stream,
    /// As normal, and the table of contents lists every object that can be shared
    Database,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ByteOrder {
    #[default]
    Big,
    Little,
}
