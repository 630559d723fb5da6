//! An object of a metafile, whichever form the file has.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use xxhash_rust::xxh3::Xxh3Default;

use super::vocabulary::{Class, Kind, Words};
use crate::formats::CodePage;
use crate::geometry::{Affine, Point};
use crate::text::excerpt;

/// What any object adds to [`Summary::cost`].
pub const OBJECT_COST: u64 = 128;
const NAME_ELEMENT: &[u8] = b"Apple Computer, Inc.:NameElement";

#[derive(Clone, Copy, Debug, Default)]
pub enum Place {
    Line(usize),
    Byte(usize),
    /// It was made, and not read.
    #[default]
    Nowhere,
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(out, "line {line}"),
            Self::Byte(byte) => write!(out, "byte {byte}"),
            Self::Nowhere => Ok(()),
        }
    }
}

/// How a whole number is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    Byte,
    Short,
    Long,
    Signed,
}

impl Width {
    /// That of an index to so many things.
    pub fn for_count(count: usize) -> Self {
        match count {
            ..=0xFF => Self::Byte,
            0x100..=0xFFFF => Self::Short,
            _ => Self::Long,
        }
    }

    pub fn bytes(self) -> usize {
        match self {
            Self::Byte => 1,
            Self::Short => 2,
            Self::Long | Self::Signed => 4,
        }
    }
}

/// A run of data. `row` is how many values go on a line of text.
#[derive(Clone, Debug)]
pub enum Field {
    Reals {
        values: Vec<f32>,
        row: usize,
    },
    Wholes {
        values: Vec<u32>,
        width: Width,
        row: usize,
    },
    Choice {
        value: u32,
        words: &'static Words,
    },
    /// The format names no encoding.
    Text(Vec<u8>),
    Raw(Vec<u8>),
    /// An offset in binary, and the checksum of a label in text.
    Pointer(u64),
}

impl Field {
    pub fn reals(values: impl IntoIterator<Item = f64>, row: usize) -> Self {
        // Adding zero turns -0 into 0.
        Self::Reals { values: values.into_iter().map(|it| it as f32 + 0.0).collect(), row }
    }

    pub fn points<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        Self::reals(points.into_iter().flat_map(|point| [point.x, point.y, point.z]), 3)
    }

    pub fn counts(counts: &[usize]) -> Self {
        let values = counts.iter().map(|count| *count as u32).collect();
        Self::Wholes { values, width: Width::Long, row: counts.len() }
    }

    /// About how many bytes it takes.
    fn weight(&self) -> usize {
        match self {
            Self::Reals { values, .. } => 4 * values.len(),
            Self::Wholes { values, width, .. } => width.bytes() * values.len(),
            Self::Text(bytes) | Self::Raw(bytes) => bytes.len(),
            Self::Choice { .. } | Self::Pointer(_) => 4,
        }
    }

    fn digest(&self, hasher: &mut Xxh3Default) {
        self.weight().hash(hasher);
        match self {
            Self::Reals { values, .. } => values.iter().for_each(|it| it.to_bits().hash(hasher)),
            Self::Wholes { values, .. } => values.hash(hasher),
            Self::Choice { value, .. } => value.hash(hasher),
            Self::Text(bytes) | Self::Raw(bytes) => hasher.write(bytes),
            Self::Pointer(address) => address.hash(hasher),
        }
    }
}

/// The number that its shortest decimal spelling stands for, so that 0.3 is 0.3 in text and binary alike.
pub fn widened(value: f32) -> f64 {
    let exact = f64::from(value);
    if value.fract() == 0.0 && value.abs() < 1e7 {
        return exact;
    }
    fast_float2::parse(zmij::Buffer::new().format(value)).unwrap_or(exact)
}

#[derive(Clone, Debug)]
pub struct Object {
    pub kind: Kind,
    /// As the kind's parts lay them out.
    pub fields: Vec<Field>,
    /// The rest of the container of which it is the root.
    pub children: Vec<Shared>,
    /// Those of a group.
    pub members: Vec<Shared>,
    pub place: Place,
}

impl Object {
    pub fn new(kind: Kind, fields: Vec<Field>) -> Self {
        Self { kind, fields, children: Vec::new(), members: Vec::new(), place: Place::Nowhere }
    }

    pub fn holding(kind: Kind, children: Vec<Shared>) -> Self {
        Self { children, ..Self::new(kind, Vec::new()) }
    }

    pub fn group(members: Vec<Shared>) -> Self {
        Self { members, ..Self::new(Kind::DisplayGroup, Vec::new()) }
    }

    pub fn choosing(kind: Kind, value: u32, words: &'static Words) -> Self {
        Self::new(kind, vec![Field::Choice { value, words }])
    }

    /// Points are rows there, so its rows are our columns.
    pub fn matrix(by: &Affine) -> Self {
        let axes = by.linear.column_iter().map(|axis| axis.push(0.0));
        let rows: Vec<_> = axes.chain([by.translation.push(1.0)]).collect();
        Self::new(Kind::Matrix, vec![Field::reals(rows.iter().flatten().copied(), 4)])
    }

    pub fn name_element(name: &str) -> Self {
        let string = Self::new(Kind::CString, vec![Field::Text(name.into())]).shared();
        let fields = vec![Field::Text(NAME_ELEMENT.into())];
        Self { children: vec![string], ..Self::new(Kind::Element, fields) }
    }

    pub fn class(&self) -> Class {
        self.kind.class()
    }

    /// Its kind and place, for a message.
    pub fn describe(&self) -> String {
        let name = match self.kind {
            Kind::UnknownText | Kind::Element => self.text(0).to_vec(),
            Kind::UnknownBinary if self.fields.len() > 4 => self.text(4).to_vec(),
            Kind::UnknownBinary => self.wholes(0)[0].to_be_bytes().to_vec(),
            kind => kind.name().into(),
        };
        format!("{} at {}", excerpt(&String::from_utf8_lossy(&name)), self.place)
    }

    /// Like the next three, it is empty if the field is of another sort.
    pub fn reals(&self, field: usize) -> Vec<f64> {
        match self.fields.get(field) {
            Some(Field::Reals { values, .. }) => values.iter().copied().map(widened).collect(),
            _ => Vec::new(),
        }
    }

    pub fn points(&self, field: usize) -> Vec<Point> {
        self.reals(field).as_chunks::<3>().0.iter().copied().map(Point::from).collect()
    }

    pub fn wholes(&self, field: usize) -> &[u32] {
        match self.fields.get(field) {
            Some(Field::Wholes { values, .. }) => values,
            _ => &[],
        }
    }

    pub fn text(&self, field: usize) -> &[u8] {
        match self.fields.get(field) {
            Some(Field::Text(bytes) | Field::Raw(bytes)) => bytes,
            _ => &[],
        }
    }

    pub fn choice(&self, field: usize) -> u32 {
        if let Some(Field::Choice { value, .. }) = self.fields.get(field) { *value } else { 0 }
    }

    pub fn children_of(&self, kind: Kind) -> impl Iterator<Item = &Shared> {
        self.children.iter().filter(move |child| child.kind == kind)
    }

    pub fn child(&self, kind: Kind) -> Option<&Shared> {
        self.children_of(kind).last()
    }

    /// Those of all its children of a kind, together.
    pub fn flags(&self, kind: Kind) -> u32 {
        self.children_of(kind).fold(0, |flags, child| flags | child.choice(0))
    }

    fn is_name(&self) -> bool {
        self.kind == Kind::NameAttribute
            || self.kind == Kind::Element && self.text(0).eq_ignore_ascii_case(NAME_ELEMENT)
    }

    /// Removes its name, which may be in one of its sets. Text that is not UTF-8 is a Macintosh's.
    pub fn take_name(&mut self, encoding: Option<CodePage>) -> Option<String> {
        let mut found = None;
        self.children.retain_mut(|child| {
            if child.is_name() {
                found = child.child(Kind::CString).map(|string| decoded(string.text(0), encoding));
                return false;
            }
            let is_set = matches!(child.kind, Kind::Set | Kind::AttributeSet);
            if is_set && child.children.iter().any(|element| element.is_name()) {
                let mut set = child.unshared();
                found = set.take_name(encoding);
                *child = set.shared();
                return !child.children.is_empty();
            }
            true
        });
        found.filter(|name| name.chars().any(|it| !it.is_control() && !it.is_whitespace()))
    }

    /// Without what it holds.
    pub fn own_weight(&self) -> u64 {
        8 + self.fields.iter().map(|field| field.weight() as u64).sum::<u64>()
    }

    fn cost(&self) -> u64 {
        use Kind::{Box, Cone, Cylinder, Disk, Ellipsoid, Patch, Torus};
        match self.kind {
            Box | Cone | Cylinder | Disk | Ellipsoid | Patch | Torus => 50 * OBJECT_COST,
            _ if self.class() == Class::Geometry => OBJECT_COST + self.own_weight(),
            _ => OBJECT_COST,
        }
    }

    pub fn shared(self) -> Shared {
        let mut hasher = Xxh3Default::new();
        (self.kind, self.fields.len(), self.children.len()).hash(&mut hasher);
        self.fields.iter().for_each(|field| field.digest(&mut hasher));
        let mut summary = Summary {
            digest: 0,
            weight: self.own_weight(),
            cost: self.cost(),
            depth: 1,
            has_geometry: self.class() == Class::Geometry,
        };
        for inner in self.children.iter().chain(&self.members).map(Shared::summary) {
            inner.digest.hash(&mut hasher);
            summary.weight = summary.weight.saturating_add(inner.weight);
            summary.cost = summary.cost.saturating_add(inner.cost);
            summary.depth = summary.depth.max(inner.depth + 1);
            summary.has_geometry |= inner.has_geometry && self.class() != Class::Unknown;
        }
        Shared(Rc::new((self, Summary { digest: hasher.digest128(), ..summary })))
    }
}

fn decoded(bytes: &[u8], encoding: Option<CodePage>) -> String {
    let usual = match str::from_utf8(bytes) {
        Ok(_) => CodePage::UTF_8,
        Err(_) => CodePage::Standard(encoding_rs::MACINTOSH),
    };
    encoding.unwrap_or(usual).decode(bytes).into_owned()
}

/// What is known of an object with all that it holds, so that none of that need be walked.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// The same for two that say the same.
    pub digest: u128,
    /// About how many bytes it takes, with every reference written out.
    pub weight: u64,
    /// The work of making entities of it, in bytes of a mesh.
    pub cost: u64,
    pub depth: usize,
    pub has_geometry: bool,
}

/// A finished object. References to it are clones.
#[derive(Clone, Debug)]
pub struct Shared(Rc<(Object, Summary)>);

impl Shared {
    pub fn summary(&self) -> Summary {
        self.0.1
    }

    pub fn digest(&self) -> u128 {
        self.summary().digest
    }

    pub fn unshared(&self) -> Object {
        self.0.0.clone()
    }
}

impl std::ops::Deref for Shared {
    type Target = Object;

    fn deref(&self) -> &Object {
        &self.0.0
    }
}
