//! Records: an entity, a table entry or a section's heading, as its name and its groups.

use rustc_hash::FxHashMap;

use super::groups::{Group, Groups, OutOfStep, Place, Value};
use crate::geometry::{Point, Point2};
use crate::text::excerpt;

/// Extended data starts here, and runs to the end of the record.
const APPLICATION_NAME: i16 = 1001;

/// What follows says the same again for newer programs, in the same group codes.
const EMBEDDED_OBJECT: i16 = 101;
const INDEXED_CODES: usize = 80;

#[derive(Clone, Debug)]
pub struct Record<'a> {
    /// In capitals.
    pub name: String,
    /// The same for all records that spell their layer alike, and 0 for those with none.
    pub layer: usize,
    pub place: Place,
    pub end: Place,
    /// How far into the file it ends.
    pub bytes_read: usize,
    pub groups: Vec<Group<'a>>,
    /// For each of the commonest codes, one more than the place of its first group; 0 for none.
    places: [u8; INDEXED_CODES],
    /// Some group is not in `places`.
    has_unindexed: bool,
    pub extended: Vec<Group<'a>>,
    /// The first thing wrong in it, and where.
    pub fault: Option<String>,
    /// The file ends here, so groups may be missing.
    pub is_last: bool,
    pub has_mended_number: bool,
}

impl<'a> Record<'a> {
    pub fn empty() -> Self {
        Self {
            name: String::new(),
            layer: 0,
            place: Place::Line(1),
            groups: Vec::new(),
            places: [0; INDEXED_CODES],
            has_unindexed: false,
            end: Place::Line(1),
            bytes_read: 0,
            has_mended_number: false,
            extended: Vec::new(),
            fault: None,
            is_last: false,
        }
    }

    #[inline]
    fn value(&self, code: i16) -> Option<Value<'a>> {
        match self.places.get(code as usize) {
            Some(place @ 1..) => Some(self.groups[usize::from(place - 1)].value),
            _ if self.has_unindexed => self.search(code),
            _ => None,
        }
    }

    fn search(&self, code: i16) -> Option<Value<'a>> {
        self.groups.iter().find(|group| group.code == code).map(|group| group.value)
    }

    #[inline]
    fn push(&mut self, group: Group<'a>) {
        self.groups.push(group);
        match (self.places.get_mut(group.code as usize), u8::try_from(self.groups.len())) {
            (Some(slot @ 0), Ok(place)) => *slot = place,
            (Some(1..), _) => {}
            _ => self.has_unindexed = true,
        }
    }

    #[inline]
    pub fn bytes(&self, code: i16) -> Option<&'a [u8]> {
        self.value(code)?.bytes()
    }

    #[inline]
    pub fn real(&self, code: i16) -> Option<f64> {
        self.value(code)?.real()
    }

    #[inline]
    pub fn integer(&self, code: i16) -> Option<i64> {
        self.value(code)?.integer()
    }

    #[inline]
    pub fn flags(&self, code: i16) -> i64 {
        self.integer(code).unwrap_or(0)
    }

    /// In radians. The file has degrees.
    pub fn angle(&self, code: i16) -> f64 {
        (self.real(code).unwrap_or(0.0) % 360.0).to_radians()
    }

    /// The groups `code` and `code + 10`; what is missing is 0.
    #[inline]
    pub fn point2(&self, code: i16) -> Point2 {
        Point2::new(self.real(code).unwrap_or(0.0), self.real(code + 10).unwrap_or(0.0))
    }

    /// As [`Self::point2`], with Z. Before Release 11 that was the entity's elevation.
    #[inline]
    pub fn point(&self, code: i16) -> Point {
        let z = self.real(code + 20).or_else(|| self.real(38)).unwrap_or(0.0);
        self.point2(code).coords.push(z).into()
    }

    pub fn optional_point(&self, code: i16) -> Option<Point> {
        self.real(code).map(|_| self.point(code))
    }

    pub fn reals(&self, code: i16) -> impl Iterator<Item = f64> {
        let wanted = self.groups.iter().filter(move |group| group.code == code);
        wanted.filter_map(|group| group.value.real())
    }
}

impl<'a> Value<'a> {
    pub fn is(self, word: &str) -> bool {
        self.bytes().is_some_and(|bytes| bytes.trim_ascii().eq_ignore_ascii_case(word.as_bytes()))
    }

    pub fn bytes(self) -> Option<&'a [u8]> {
        if let Self::Text(bytes) = self { Some(bytes) } else { None }
    }

    pub fn real(self) -> Option<f64> {
        if let Self::Real(real) = self { Some(real) } else { None }
    }

    pub fn integer(self) -> Option<i64> {
        if let Self::Integer(integer) = self { Some(integer) } else { None }
    }
}

pub struct Records<'a> {
    groups: Groups<'a>,
    /// The name and place of the record that comes next.
    next: Option<(&'a [u8], Place)>,
    layers: FxHashMap<&'a [u8], usize>,
}

impl<'a> Records<'a> {
    /// Also returns whether anything but comments came before the first record.
    pub fn new(bytes: &'a [u8]) -> (Self, bool) {
        let mut records =
            Self { groups: Groups::new(bytes), next: None, layers: FxHashMap::default() };
        let mut preamble = Record::empty();
        records.read_groups(&mut preamble);
        (records, preamble.fault.is_some() || !preamble.groups.is_empty())
    }

    /// Reads the next record into `record`, whose buffers are reused. False at the end.
    pub fn read(&mut self, record: &mut Record<'a>) -> bool {
        let Some((name, place)) = self.next.take() else { return false };
        record.name.clear();
        let letter = |it: &u8| if it.is_ascii() { it.to_ascii_uppercase().into() } else { '?' };
        record.name.extend(name.trim_ascii().iter().map(letter));
        record.place = place;
        // Whatever follows the end is not read at all.
        if record.name != "EOF" {
            self.read_groups(record);
        }
        // Numbered here, as this core has time to spare and the name in its cache.
        let unused = self.layers.len() + 1;
        record.layer = record.bytes(8).map_or(0, |it| *self.layers.entry(it).or_insert(unused));
        (record.end, record.bytes_read) = (self.groups.place(), self.groups.bytes_read());
        record.has_mended_number = std::mem::take(&mut self.groups.has_mended_number);
        true
    }

    fn read_groups(&mut self, record: &mut Record<'a>) {
        record.groups.clear();
        (record.places, record.has_unindexed) = ([0; INDEXED_CODES], false);
        record.extended.clear();
        record.fault = None;
        record.is_last = false;
        let mut is_embedded = false;
        while let Some(group) = self.groups.next() {
            match group {
                Ok(Group { code: 0, value: Value::Text(name) }) => {
                    self.next = Some((name, self.groups.place()));
                    return;
                }
                Ok(Group { code, value: Value::Malformed(text) }) => {
                    record.note_fault(
                        self.groups.place(),
                        text,
                        &format!("a number, as group {code} must be"),
                    );
                }
                Ok(group) if group.code == APPLICATION_NAME || !record.extended.is_empty() => {
                    record.extended.push(group);
                }
                Ok(Group { code: EMBEDDED_OBJECT, .. }) => is_embedded = true,
                Ok(_) if is_embedded => {}
                Ok(group) => record.push(group),
                Err(OutOfStep(line, place)) => record.note_fault(place, line, "a group code"),
            }
        }
        record.is_last = true;
    }
}

impl Record<'_> {
    #[cold]
    fn note_fault(&mut self, place: Place, text: &[u8], expected: &str) {
        let text = || excerpt(&String::from_utf8_lossy(&text[..text.len().min(200)]));
        self.fault.get_or_insert_with(|| format!("{place}: '{}' is not {expected}", text()));
    }
}
