//! What the files of a Control Data CYBER have in common: 60-bit words, and records with marks between them.

pub mod lettering;
pub mod tape;
pub mod words;
