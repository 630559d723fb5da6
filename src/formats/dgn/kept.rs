//! Elements that are not entities, kept in the part as retained records to be written back.

use anyhow::Result;

use super::details::{from_hexadecimal, hexadecimal};
use crate::common::{Common, NameSpace};
use crate::entity::{Datum, Retained, Subattribute};

/// A checksum follows, so that those of two imported files stay apart.
const ELEMENTS: &str = "DGN ELEMENTS ";
/// The name of a template follows.
const DEFINITION: &str = "DGN CELL ";

fn put(common: &mut Common, name: &str, bytes: &[u8]) -> Result<()> {
    let value = Subattribute { code: 0, datum: Datum::Text(hexadecimal(bytes)) };
    common.put_record(name, &Retained(vec![value])).map(drop)
}

fn get(common: &Common, name: &str) -> Option<Vec<u8>> {
    match &common.find_record::<Retained>(name)?.0.first()?.datum {
        Datum::Text(text) => Some(from_hexadecimal(text)),
        _ => None,
    }
}

/// `bytes` is a run of whole elements that starts with the file's settings.
pub fn put_elements(common: &mut Common, bytes: &[u8]) -> Result<()> {
    put(common, &format!("{ELEMENTS}{:016X}", xxhash_rust::xxh3::xxh3_64(bytes)), bytes)
}

/// A run for each design file that has gone into the part, the earliest first.
pub fn elements(common: &Common) -> Vec<Vec<u8>> {
    let names = common.names(NameSpace::Retained).into_iter();
    let ours = names.filter(|name| name.text.starts_with(ELEMENTS));
    ours.filter_map(|name| get(common, &name.text)).filter(|run| super::is_design(run)).collect()
}

/// Keeps the header of the shared cell or library cell that a template was made from.
pub fn put_definition(common: &mut Common, template: &str, header: &[u8]) -> Result<()> {
    put(common, &format!("{DEFINITION}{template}"), header)
}

pub fn definition(common: &Common, template: &str, kind: u8) -> Option<Vec<u8>> {
    let header = get(common, &format!("{DEFINITION}{template}"))?;
    (header.len() >= 4 && header[1] == kind).then_some(header)
}
