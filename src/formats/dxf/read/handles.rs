//! The few things that later releases refer to by handle and not by name.

use std::collections::HashMap;

use crate::common::Pointer;
use crate::formats::dxf::record::Record;

#[derive(Default)]
pub struct Handles {
    /// Of layers and blocks.
    names: HashMap<Vec<u8>, String>,
    /// Of attribute definitions.
    entities: HashMap<Vec<u8>, Pointer>,
}

fn key(handle: &[u8]) -> Vec<u8> {
    handle.trim_ascii().to_ascii_uppercase()
}

impl Handles {
    pub fn note_name(&mut self, record: &Record<'_>, name: String) {
        self.names.extend(record.bytes(5).map(|handle| (key(handle), name)));
    }

    pub fn note_entity(&mut self, record: &Record<'_>, pointer: Pointer) {
        self.entities.extend(record.bytes(5).map(|handle| (key(handle), pointer)));
    }

    pub fn name(&self, handle: &[u8]) -> Option<&str> {
        self.names.get(&key(handle)).map(String::as_str)
    }

    pub fn entity(&self, handle: &[u8]) -> Option<Pointer> {
        self.entities.get(&key(handle)).copied()
    }
}
