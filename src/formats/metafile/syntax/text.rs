//! Finding the objects of a text file.

use std::borrow::Cow;

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::layouts::{self, Source};
use super::tokens::{Commas, Tokens, address_of, closing, is_blank, next_mark};
use super::{Faults, Item, check_depth};
use crate::formats::metafile::object::{Field, Place};
use crate::formats::metafile::vocabulary::Kind;
use crate::formats::progress::Meter;
use crate::text::excerpt;

/// Without any byte-order mark. Other encodings of single bytes are left as they are.
pub fn as_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let (encoding, mark) = match (encoding_rs::Encoding::for_bom(bytes), bytes) {
        (Some(marked), _) => marked,
        (None, [1..=127, 0, 1..=127, 0, ..]) => (encoding_rs::UTF_16LE, 0),
        (None, [0, 1..=127, 0, 1..=127, ..]) => (encoding_rs::UTF_16BE, 0),
        _ => (encoding_rs::UTF_8, 0),
    };
    if encoding == encoding_rs::UTF_8 {
        return bytes[mark..].into();
    }
    encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into_bytes().into()
}

pub fn has_header(bytes: &[u8]) -> bool {
    let start = &bytes[next_mark(bytes, 0)..];
    let name = memchr::memchr(b'(', start).map(|end| start[..end].trim_ascii());
    name.and_then(Kind::named) == Some(Kind::Header)
}

pub fn items(bytes: &[u8], meter: Meter, faults: &mut Faults) -> Result<Vec<Item>> {
    let types = FxHashMap::default();
    Scanner { bytes, at: 0, line: 1, counted: 0, types, meter, faults }.list(0, None)
}

struct Scanner<'a> {
    bytes: &'a [u8],
    at: usize,
    /// The line of the byte that lines have been `counted` up to.
    line: usize,
    counted: usize,
    /// The names of the registered types, by their numbers as they are spelled.
    types: FxHashMap<Vec<u8>, Vec<u8>>,
    meter: Meter,
    faults: &'a mut Faults,
}

impl<'a> Scanner<'a> {
    fn place(&mut self) -> Place {
        let ends_line = |at: &usize| match self.bytes[*at] {
            b'\r' => self.bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        self.line += (self.counted..self.at).filter(ends_line).count();
        self.counted = self.at;
        Place::Line(self.line)
    }

    /// As far as the parenthesis that closes `outer`, or else the end of the file.
    fn list(&mut self, depth: usize, outer: Option<(Kind, Place)>) -> Result<Vec<Item>> {
        let (mut items, mut labels) = (Vec::new(), Vec::new());
        loop {
            self.at = next_mark(self.bytes, self.at);
            self.meter.reach(self.at)?;
            let place = self.place();
            match (self.bytes.get(self.at), outer) {
                (None, None) => return Ok(items),
                (None, Some((kind, start))) => {
                    self.faults
                        .cut_short(format!("the file ends inside {} at {start}", kind.name()));
                    return Ok(items);
                }
                (Some(b')'), Some(_)) => {
                    self.at += 1;
                    return Ok(items);
                }
                _ => {}
            }
            if let Some(name) = self.heading(&mut labels, place) {
                let (item, addresses) = (self.item(name, place, depth)?, labels.split_off(0));
                items.extend(item.map(|item| Item { addresses, ..item }));
            }
        }
    }

    /// Takes a label or some rubbish; or else a name, which it returns, with its parenthesis.
    fn heading(&mut self, labels: &mut Vec<u64>, place: Place) -> Option<&'a [u8]> {
        let rest = &self.bytes[self.at..];
        let word_end = rest.iter().position(|it| is_blank(*it) || b"()#".contains(it));
        let word = &rest[..word_end.unwrap_or(rest.len())];
        // The name of a registered type has colons too.
        let is_label =
            |colon: &usize| *colon + 1 == word.len() || Kind::named(&word[colon + 1..]).is_some();
        if let Some(colon) = memchr::memrchr(b':', word).filter(is_label) {
            labels.push(address_of(&word[..colon]));
            self.at += colon + 1;
            return None;
        }
        let length = rest.iter().position(|it| b"()#\r\n".contains(it)).unwrap_or(rest.len());
        let (name, next) = (rest[..length].trim_ascii(), next_mark(self.bytes, self.at + length));
        if self.bytes.get(next) == Some(&b'(') {
            self.at = next + 1;
            return Some(name);
        }
        self.at += length.max(1);
        let rubbish = excerpt(&String::from_utf8_lossy(&rest[..length.max(1)]));
        let fault = format!("{place}: '{rubbish}' is not an object");
        self.faults.skip("pieces of text that are not objects, skipped", fault);
        None
    }

    fn item(&mut self, name: &[u8], place: Place, depth: usize) -> Result<Option<Item>> {
        let kind = Kind::named(name);
        if let Some(kind) = kind.filter(|kind| kind.encloses()) {
            check_depth(depth + 1, place)?;
            let inner = self.list(depth + 1, Some((kind, place)))?;
            return Ok(Some(Item { inner, ..Item::new(kind, Vec::new(), place) }));
        }
        let Some(end) = closing(self.bytes, self.at) else {
            self.at = self.bytes.len();
            let name = excerpt(&String::from_utf8_lossy(name));
            self.faults.cut_short(format!("the file ends inside {name} at {place}"));
            return Ok(None);
        };
        let data = &self.bytes[std::mem::replace(&mut self.at, end + 1)..end];
        let Some(kind) = kind else { return Ok(Some(self.unknown(name, data, place))) };
        Ok(match self.fields(kind, data, place) {
            Ok(fields) => self.noted(Item::new(kind, fields, place)),
            Err(why) if self.faults.malformed(kind, place, &why) => {
                Some(self.unknown(name, data, place))
            }
            Err(_) => Some(Item::nothing(place)),
        })
    }

    /// A comma between digits is a decimal point if the object then makes sense.
    fn fields(&mut self, kind: Kind, data: &[u8], place: Place) -> Result<Vec<Field>> {
        let is_decimal = |at: usize| {
            at > 0
                && data[at - 1].is_ascii_digit()
                && data.get(at + 1).is_some_and(u8::is_ascii_digit)
        };
        if memchr::memchr_iter(b',', data).any(is_decimal) {
            let mut tokens = Tokens::of(data, Commas::AreDecimal);
            if let (Ok(fields), true) = (layouts::read(kind, &mut tokens), tokens.is_spent()) {
                return Ok(fields);
            }
        }
        let mut tokens = Tokens::of(data, Commas::Separate);
        let fields = layouts::read(kind, &mut tokens)?;
        if !tokens.is_spent() {
            self.faults.surplus(kind, place);
        }
        Ok(fields)
    }

    /// `None` if it only registers a type.
    fn noted(&mut self, item: Item) -> Option<Item> {
        if item.object.kind != Kind::Type {
            return Some(item);
        }
        let number = item.object.wholes(0)[0].cast_signed().to_string();
        self.types.insert(number.into(), item.object.text(1).to_vec());
        None
    }

    fn unknown(&self, name: &[u8], data: &[u8], place: Place) -> Item {
        let name = self.types.get(name).map_or(name, Vec::as_slice);
        let text = |bytes: &[u8]| {
            Field::Text(bytes.trim_ascii().iter().copied().filter(|byte| *byte != 0).collect())
        };
        if name.contains(&b':') && next_mark(data, 0) == data.len() {
            return Item::new(Kind::Element, vec![text(name)], place);
        }
        Item::new(Kind::UnknownText, vec![text(name), text(data)], place)
    }
}
