//! Finding the objects of a binary file.

use anyhow::{Context, Result};
use rustc_hash::FxHashMap;

use super::layouts::{self, Source};
use super::{Faults, Item, check_depth};
use crate::formats::metafile::ByteOrder;
use crate::formats::metafile::object::{Field, Place, Width};
use crate::formats::metafile::vocabulary::{ENDIAN, Kind, Words};
use crate::formats::progress::Meter;
use crate::text::excerpt;

/// A tag and a size.
const HEADING_BYTES: usize = 8;

pub fn byte_order(start: &[u8]) -> Option<ByteOrder> {
    match start {
        [b'3', b'D', b'M', b'F', 0, 0, ..] => Some(ByteOrder::Big),
        [b'F', b'M', b'D', b'3', _, 0, ..] => Some(ByteOrder::Little),
        _ => None,
    }
}

pub fn items(
    bytes: &[u8],
    order: ByteOrder,
    meter: Meter,
    faults: &mut Faults,
) -> Result<Vec<Item>> {
    Scanner { bytes, order, types: FxHashMap::default(), meter, faults }.list(0, bytes.len(), 0)
}

struct Scanner<'a> {
    bytes: &'a [u8],
    order: ByteOrder,
    /// The names of the registered types, by their tags.
    types: FxHashMap<u32, Vec<u8>>,
    meter: Meter,
    faults: &'a mut Faults,
}

impl<'a> Scanner<'a> {
    fn data(&self, start: usize, end: usize) -> Data<'a> {
        Data { bytes: &self.bytes[start..end], at: 0, order: self.order }
    }

    fn list(&mut self, mut at: usize, end: usize, depth: usize) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        // Zeros at the end are padding.
        while self.bytes[at..end].iter().any(|byte| *byte != 0) {
            self.meter.reach(at)?;
            let (mut heading, place) = (self.data(at, end), Place::Byte(at));
            let (Ok(tag), Ok(size)) = (heading.whole(Width::Long), heading.whole(Width::Long))
            else {
                self.overrun(end, format!("the heading at {place}"));
                break;
            };
            let (start, kind) = (at + HEADING_BYTES, Kind::tagged(tag));
            let (size, room) = (size as usize, end - start);
            if size > room || tag == 0 {
                let name = kind.map_or_else(|| excerpt(&tag_text(tag)), |it| it.name().to_owned());
                self.overrun(
                    end,
                    format!("{name} at {place}, whose size is {size} with {room} left"),
                );
                if !kind.is_some_and(Kind::encloses) {
                    break;
                }
            }
            let item = self.item(tag, [start, start + size.min(room)], place, depth)?;
            items.extend(item.map(|item| Item { addresses: vec![at as u64], ..item }));
            at = start + size.min(room);
        }
        Ok(items)
    }

    fn overrun(&mut self, end: usize, object: String) {
        if end == self.bytes.len() {
            self.faults.cut_short(format!("the file ends inside {object}"));
        } else {
            self.faults.skip("objects that overrun their containers, skipped", object);
        }
    }

    fn item(
        &mut self,
        tag: u32,
        [start, end]: [usize; 2],
        place: Place,
        depth: usize,
    ) -> Result<Option<Item>> {
        let mut data = self.data(start, end);
        let Some(kind) = Kind::tagged(tag) else {
            return Ok(Some(self.unknown(tag, &data, place)));
        };
        if kind.encloses() {
            check_depth(depth + 1, place)?;
            let inner = self.list(start, end, depth + 1)?;
            return Ok(Some(Item { inner, ..Item::new(kind, Vec::new(), place) }));
        }
        let item = match layouts::read(kind, &mut data) {
            Ok(fields) => Item::new(kind, fields, place),
            Err(why) if self.faults.malformed(kind, place, &why) => {
                return Ok(Some(self.unknown(tag, &data, place)));
            }
            Err(_) => return Ok(Some(Item::nothing(place))),
        };
        if !data.is_spent() {
            self.faults.surplus(kind, place);
        }
        if kind == Kind::Type {
            self.types.insert(item.object.wholes(0)[0], item.object.text(1).to_vec());
        }
        Ok((kind != Kind::Type).then_some(item))
    }

    fn unknown(&self, tag: u32, data: &Data<'_>, place: Place) -> Item {
        let name = self.types.get(&tag).cloned().map(Field::Text);
        if let (Some(name), []) = (&name, data.bytes) {
            return Item::new(Kind::Element, vec![name.clone()], place);
        }
        // The number of a registered type means nothing outside its file.
        let tag = if name.is_some() { u32::MAX } else { tag };
        let fields = [
            Field::Wholes { values: vec![tag], width: Width::Signed, row: 1 },
            Field::counts(&[data.bytes.len()]),
            Field::Choice { value: self.order as u32, words: &ENDIAN },
            Field::Raw(data.bytes.to_vec()),
        ];
        Item::new(Kind::UnknownBinary, fields.into_iter().chain(name).collect(), place)
    }
}

fn tag_text(tag: u32) -> String {
    tag.to_be_bytes().escape_ascii().to_string()
}

struct Data<'a> {
    bytes: &'a [u8],
    at: usize,
    order: ByteOrder,
}

impl Data<'_> {
    fn take(&mut self, count: usize) -> Result<&[u8]> {
        let rest = &self.bytes[self.at..];
        let taken = rest.get(..count);
        let taken = taken.with_context(|| {
            format!("it needs {count} more bytes, and holds only {}", rest.len())
        })?;
        self.at += count;
        Ok(taken)
    }

    fn number(&mut self, count: usize) -> Result<u64> {
        let (order, bytes) = (self.order, self.take(count)?.iter());
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        Ok(if order == ByteOrder::Big { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    fn skip_padding(&mut self, length: usize) {
        self.at = self.bytes.len().min(self.at + length.next_multiple_of(4) - length);
    }
}

impl Source for Data<'_> {
    fn real(&mut self) -> Result<f32> {
        self.whole(Width::Long).map(f32::from_bits)
    }

    fn whole(&mut self, width: Width) -> Result<u32> {
        self.number(width.bytes()).map(|number| number as u32)
    }

    fn choice(&mut self, _: &Words) -> Result<u32> {
        self.whole(Width::Long)
    }

    fn text(&mut self) -> Result<Vec<u8>> {
        let length = memchr::memchr(0, &self.bytes[self.at..]).context("a string has no end")?;
        let text = self.take(length + 1)?[..length].to_vec();
        self.skip_padding(length + 1);
        Ok(text)
    }

    fn raw(&mut self, count: usize) -> Result<Vec<u8>> {
        let raw = self.take(count)?.to_vec();
        self.skip_padding(count);
        Ok(raw)
    }

    /// Some little-endian files put the high word first. No file is large enough to use it.
    fn pointer(&mut self) -> Result<u64> {
        let (offset, is_little) = (self.number(8)?, self.order == ByteOrder::Little);
        Ok(if is_little && offset as u32 == 0 { offset >> 32 } else { offset })
    }

    fn skip_type(&mut self) -> Result<()> {
        self.take(4).map(drop)
    }

    fn room(&self, _: usize, bytes: usize) -> usize {
        (self.bytes.len() - self.at) / bytes
    }

    fn is_spent(&self) -> bool {
        self.bytes.len() - self.at < 4
    }

    fn position(&mut self) -> &mut usize {
        &mut self.at
    }
}
