//! Tags (type 37) and the sets that name them (type 66, level 24). The reference describes neither;
//! these offsets are those of real files.

use anyhow::{Result, bail};
use rustc_hash::FxHashMap;

use super::Reader;
use super::text::Lettering;
use crate::entity::{Field, Role, Shape};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::{Element, Family, Fields, kind};
use crate::formats::dgn::linkage;
use crate::formats::dgn::numbers::PER_MULTIPLIER;
use crate::geometry::{Frame, Point};
use crate::text::number;

const SET_LEVEL: u8 = 24;
const SET_COUNT_AT: usize = 44;
const IDENTITY_AT: usize = 68;
const SIZE_AT: usize = 108;
const VALUE_AT: usize = 154;

/// The name and the prompt of each tag, by the number of its set and its own.
pub type TagNames = FxHashMap<(i32, u16), [Vec<u8>; 2]>;

/// A value as the bytes of its text.
fn value(fields: &mut Fields<'_>, value_type: u16) -> Result<Vec<u8>> {
    Ok(match value_type {
        1 => fields.terminated()?.to_vec(),
        2 => (fields.plain_long()? as i16).to_string().into_bytes(),
        3 => fields.plain_long()?.to_string().into_bytes(),
        4 => number(fields.double()?).into_bytes(),
        _ => bail!("its value is not text or a number"),
    })
}

fn read_set(set: &Element<'_>, names: &mut TagNames) -> Result<()> {
    let association = linkage::data(set.linkages(), linkage::ASSOCIATION);
    let set_number =
        association.and_then(<[u8]>::first_chunk).map_or(0, |it| i32::from_le_bytes(*it));
    let mut fields = set.fields_at(SET_COUNT_AT, false);
    let (count, _flags) = (fields.word()?, fields.word()?);
    let (_name, _report_name) = (fields.terminated()?, fields.terminated()?);
    for _ in 0..count {
        let (name, tag_number) = (fields.terminated()?, fields.word()?);
        let (prompt, value_type) = (fields.terminated()?, fields.word()?);
        names.insert((set_number, tag_number), [name.to_vec(), prompt.to_vec()]);
        fields.bytes(5)?;
        value(&mut fields, value_type)?;
    }
    Ok(())
}

pub fn names(elements: &[Element<'_>]) -> TagNames {
    let mut names = TagNames::default();
    for set in
        elements.iter().filter(|it| (it.kind(), it.level()) == (kind::APPLICATION, SET_LEVEL))
    {
        // The set is kept whole in any case, and a tag that it fails to name goes by its number.
        let _ = read_set(set, &mut names);
    }
    names
}

impl Reader {
    pub(super) fn tag(&mut self, family: Family<'_>, details: &mut Details) -> Option<Shape> {
        let Ok(shape) = self.tag_note(&family.head) else {
            self.keep(family);
            return None;
        };
        *details = Details { element: family.head.bytes.to_vec(), ..Details::default() };
        Some(shape)
    }

    /// A tag is placed from its element's snap point. Its range gives the same place more simply.
    fn tag_note(&mut self, element: &Element<'_>) -> Result<Shape> {
        let mut fields = element.fields_at(IDENTITY_AT, false);
        let (set, tag_number, value_type) = (fields.plain_long()?, fields.word()?, fields.word()?);
        let text =
            self.decode(&value(&mut element.fields_at(VALUE_AT, false), value_type)?, element);
        let mut fields = element.fields_at(SIZE_AT, false);
        let mut size = || fields.plain_long().map(|it| f64::from(it).abs() * PER_MULTIPLIER);
        let (width, height, range) = (size()?, size()?, element.range()?);
        let depth = if self.space.plane.is_3d { range.centre().z } else { 0.0 };
        let origin = Point::new(range.min.x, range.centre().y - height / 2.0, depth);
        let mut note =
            self.note(text, &Lettering { width, height, frame: Frame::MODEL, origin }, &range);
        let [tag, prompt] = match self.source.tag_names.get(&(set, tag_number)).cloned() {
            Some(names) => names.map(|bytes| self.decode(&bytes, element)),
            None => [format!("TAG{tag_number}"), String::new()],
        };
        note.role = Role::Field(Field { tag: tag.replace(' ', "_"), prompt, ..Field::default() });
        Ok(note.into())
    }
}
