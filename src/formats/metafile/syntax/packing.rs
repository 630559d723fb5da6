//! Writing objects in binary.

use rustc_hash::FxHashMap;

use super::sharing::Sink;
use crate::formats::metafile::ByteOrder;
use crate::formats::metafile::object::{Field, Object, Shared};
use crate::formats::metafile::vocabulary::Kind;

/// Where the header points to the table of contents.
const POINTER_AT: usize = 16;

pub struct Packer {
    pub out: Vec<u8>,
    order: ByteOrder,
    /// Where the data of each unfinished object starts.
    open: Vec<usize>,
    /// Of the objects that were labelled.
    offsets: Vec<usize>,
    /// The tags of the registered types, by their names.
    types: FxHashMap<Vec<u8>, u32>,
}

impl Packer {
    pub fn new(order: ByteOrder) -> Self {
        let types = FxHashMap::default();
        Self { out: Vec::new(), order, open: Vec::new(), offsets: Vec::new(), types }
    }

    fn set(&mut self, at: usize, value: u64, bytes: usize) {
        let place = &mut self.out[at..at + bytes];
        place.copy_from_slice(&value.to_le_bytes()[..bytes]);
        if self.order == ByteOrder::Big {
            place.reverse();
        }
    }

    fn put(&mut self, value: impl Into<u64>, bytes: usize) {
        let at = self.out.len();
        self.out.resize(at + bytes, 0);
        self.set(at, value.into(), bytes);
    }

    fn padded(&mut self, bytes: &[u8], length: usize) {
        self.out.extend(bytes);
        self.out.resize(self.out.len() - bytes.len() + length.next_multiple_of(4), 0);
    }

    fn begin(&mut self, tag: u32) {
        self.put(tag, 4);
        self.put(0u32, 4);
        self.open.push(self.out.len());
    }

    /// Arrays of indices are not padded, as they are not in real files.
    fn field(&mut self, field: &Field) {
        match field {
            Field::Reals { values, .. } => values.iter().for_each(|it| self.put(it.to_bits(), 4)),
            Field::Wholes { values, width, .. } => {
                values.iter().for_each(|value| self.put(*value, width.bytes()))
            }
            Field::Choice { value, .. } => self.put(*value, 4),
            Field::Text(text) => self.padded(text, text.len() + 1),
            Field::Raw(bytes) => self.padded(bytes, bytes.len()),
            Field::Pointer(offset) => self.put(*offset, 8),
        }
    }

    /// Data that cannot be swapped stays wrapped in a file of the other byte order.
    fn is_native(&self, object: &Object) -> bool {
        object.kind == Kind::UnknownBinary && object.choice(2) == self.order as u32
    }

    fn registered_name<'a>(&self, object: &'a Object) -> Option<&'a [u8]> {
        match object.kind {
            Kind::Element => Some(object.text(0)),
            _ => (self.is_native(object) && object.fields.len() > 4).then(|| object.text(4)),
        }
    }

    /// The tag under which an unknown object was found, if it can be written so again.
    fn own_tag(&self, object: &Object) -> Option<u32> {
        if let Some(name) = self.registered_name(object) {
            return self.types.get(name).copied();
        }
        let tag = *object.wholes(0).first().filter(|_| self.is_native(object))?;
        (tag.cast_signed() > 0 && Kind::tagged(tag).is_none()).then_some(tag)
    }

    fn next_type(&self) -> u32 {
        u32::MAX - self.types.len() as u32
    }
}

impl Sink for Packer {
    fn header(&mut self, flags: u32, distinct: &[Shared]) {
        self.begin(Kind::Header.tag());
        [(1, 2), (6, 2), (flags, 4), (0, 8)]
            .into_iter()
            .for_each(|(it, bytes)| self.put(it, bytes));
        self.close();
        for object in distinct {
            let is_new = |name: &&[u8]| !self.types.contains_key(*name);
            let Some(name) = self.registered_name(object).filter(is_new) else { continue };
            self.begin(Kind::Type.tag());
            self.put(self.next_type(), 4);
            self.padded(name, name.len() + 1);
            self.close();
            self.types.insert(name.to_vec(), self.next_type());
        }
    }

    fn label(&mut self, _: u32, _: Kind) {
        self.offsets.push(self.out.len());
    }

    fn open(&mut self, kind: Kind) {
        self.begin(kind.tag());
    }

    fn close(&mut self) {
        if let Some(start) = self.open.pop() {
            self.set(start - 4, (self.out.len() - start) as u64, 4);
        }
    }

    fn object(&mut self, object: &Object) {
        if let Some(tag) = self.own_tag(object) {
            self.begin(tag);
            self.out.extend(object.text(3));
        } else {
            self.begin(object.kind.tag());
            object.fields.iter().for_each(|field| self.field(field));
        }
        self.close();
    }

    fn contents(&mut self, kinds: &[Kind]) {
        const TYPED_ENTRIES: [u32; 2] = [1, 16];
        self.set(POINTER_AT, self.out.len() as u64, 8);
        self.begin(Kind::Contents.tag());
        self.put(0u32, 8);
        let count = kinds.len() as u32;
        for value in [[count + 1, self.next_type()].as_slice(), &TYPED_ENTRIES, &[count]].concat() {
            self.put(value, 4);
        }
        for (number, (offset, kind)) in
            (1u32..).zip(self.offsets.split_off(0).into_iter().zip(kinds))
        {
            self.put(number, 4);
            self.put(offset as u64, 8);
            self.put(kind.tag(), 4);
        }
        self.close();
    }
}
