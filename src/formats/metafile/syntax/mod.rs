//! Between the bytes of a file and trees of objects. Labels, references and tables of contents go no further.

mod binary;
pub mod layouts;
mod linking;
mod packing;
mod sharing;
mod spelling;
mod text;
mod tokens;

use anyhow::{Result, ensure};

use super::object::{Field, Object, Place, Shared};
use super::vocabulary::{Class, Kind};
use super::{ByteOrder, Organisation};
use crate::formats::{Progress, Report};

/// Of containers, groups and references together. Templates at their own limit are within it.
pub const DEEPEST_NESTING: usize = 256;

pub fn is_metafile(start: &[u8]) -> bool {
    binary::byte_order(start).is_some() || text::has_header(&text::as_utf8(start))
}

/// An object as it stands in a file.
struct Item {
    /// With no children or members yet.
    object: Object,
    /// What pointers know it by.
    addresses: Vec<u64>,
    /// What a container or the beginning of a group encloses.
    inner: Vec<Item>,
    /// What comes before the end of a group.
    members: Vec<Item>,
}

impl Item {
    /// It holds the place of one that was skipped, so that its children do not become a container's root.
    fn nothing(place: Place) -> Self {
        Self::new(Kind::Header, Vec::new(), place)
    }

    fn new(kind: Kind, fields: Vec<Field>, place: Place) -> Self {
        let object = Object { place, ..Object::new(kind, fields) };
        Self { object, addresses: Vec::new(), inner: Vec::new(), members: Vec::new() }
    }
}

/// What was skipped because the file is damaged.
#[derive(Default)]
pub struct Faults {
    pub report: Report,
    /// It is the error, if nothing else can be read.
    pub first: Option<String>,
}

impl Faults {
    pub fn skip(&mut self, what: &str, place_and_cause: String) {
        self.report.lost(what, &place_and_cause);
        self.first.get_or_insert(place_and_cause);
    }

    fn cut_short(&mut self, place_and_cause: String) {
        if self.first.as_ref().is_none_or(|first| !first.contains("ends inside")) {
            self.skip("objects that are cut short, read as far as they are whole", place_and_cause);
        }
    }

    /// Says whether it can be kept as an unknown object. Geometry and syntax cannot.
    fn malformed(&mut self, kind: Kind, place: Place, why: &anyhow::Error) -> bool {
        let fault = format!("{} at {place}: {why:#}", kind.name());
        let is_kept = !matches!(kind.class(), Class::Geometry | Class::Transform | Class::Syntax);
        if is_kept {
            self.report.lost("malformed objects, kept and not heeded", fault);
        } else {
            self.skip("malformed objects, skipped", fault);
        }
        is_kept
    }

    fn surplus(&mut self, kind: Kind, place: Place) {
        let what = "objects with more data than their type has, read without the rest";
        self.report.lost(what, format_args!("{} at {place}", kind.name()));
    }
}

fn check_depth(depth: usize, place: Place) -> Result<()> {
    ensure!(
        depth <= DEEPEST_NESTING,
        "{place}: containers, groups and references are nested more than {DEEPEST_NESTING} deep"
    );
    Ok(())
}

/// The outermost objects, with every reference followed.
pub fn parse(bytes: &[u8], progress: &Progress, faults: &mut Faults) -> Result<Vec<Shared>> {
    let meter = progress.over(bytes.len());
    let items = match binary::byte_order(bytes) {
        Some(order) => binary::items(bytes, order, meter, faults)?,
        None => text::items(&text::as_utf8(bytes), meter, faults)?,
    };
    linking::link(items, faults)
}

pub fn to_text(objects: &[Shared], organisation: Organisation) -> Result<Vec<u8>> {
    let mut speller = spelling::Speller::default();
    sharing::emit(objects, organisation, &mut speller)?;
    Ok(speller.out)
}

pub fn to_binary(
    objects: &[Shared],
    organisation: Organisation,
    order: ByteOrder,
) -> Result<Vec<u8>> {
    let mut packer = packing::Packer::new(order);
    sharing::emit(objects, organisation, &mut packer)?;
    Ok(packer.out)
}
