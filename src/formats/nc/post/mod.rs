//! G-code, through post-processors that are data files.

mod definition;
mod output;
mod writer;

pub use definition::{BUILT_IN, Post};
pub use writer::write;
