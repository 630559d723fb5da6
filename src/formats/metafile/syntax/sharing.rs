//! From trees to the items of a file: containers, the ends of groups, references and the table of contents.

use anyhow::{Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::contents::LARGEST_DRAWING;
use crate::formats::metafile::Organisation;
use crate::formats::metafile::object::{Field, Object, Shared};
use crate::formats::metafile::vocabulary::{Class, Kind};

/// In bytes. A lighter object is no longer than a reference and its entry.
const LIGHTEST_SHARED: u64 = 40;

/// What text and binary do differently.
pub trait Sink {
    /// Types that must be registered are among `distinct`.
    fn header(&mut self, flags: u32, distinct: &[Shared]);
    /// The next object is the target of an entry of the table of contents.
    fn label(&mut self, number: u32, kind: Kind);
    fn open(&mut self, kind: Kind);
    fn close(&mut self);
    /// Only its own data.
    fn object(&mut self, object: &Object);
    /// Around the members of a group.
    fn indent(&mut self, _steps: isize) {}
    /// The kinds of the objects that were labelled, from number 1.
    fn contents(&mut self, kinds: &[Kind]);
}

pub fn emit(objects: &[Shared], organisation: Organisation, sink: &mut dyn Sink) -> Result<()> {
    let mut census = Census::default();
    objects.iter().for_each(|object| census.count(object));
    let (flags, weight) = match organisation {
        Organisation::Normal => (0, census.weight),
        Organisation::Stream => (1, total_weight(objects)),
        Organisation::Database => (2, census.weight),
    };
    ensure!(
        weight < LARGEST_DRAWING / 2,
        "it would pass the limit of 2 GiB of data; a normal file is smaller than a stream"
    );
    sink.header(flags, &census.distinct);
    let mut emitter = Emitter {
        organisation,
        repeated: census.repeated,
        numbers: FxHashMap::default(),
        kinds: Vec::new(),
        sink,
    };
    objects.iter().for_each(|object| emitter.object(object));
    if !emitter.kinds.is_empty() || organisation == Organisation::Database {
        emitter.sink.contents(&emitter.kinds);
    }
    Ok(())
}

fn total_weight(objects: &[Shared]) -> u64 {
    objects.iter().fold(0, |sum, object| sum.saturating_add(object.summary().weight))
}

fn can_be_shared(object: &Object) -> bool {
    !matches!(object.class(), Class::Data | Class::Syntax | Class::Unknown)
}

fn is_worth_sharing(object: &Shared) -> bool {
    can_be_shared(object) && object.summary().weight >= LIGHTEST_SHARED
}

/// Counts each object once for each time that it would be written or referred to.
#[derive(Default)]
struct Census {
    seen: FxHashSet<u128>,
    repeated: FxHashSet<u128>,
    distinct: Vec<Shared>,
    weight: u64,
}

impl Census {
    fn count(&mut self, object: &Shared) {
        if self.seen.insert(object.digest()) {
            self.distinct.push(object.clone());
        } else if is_worth_sharing(object) {
            self.repeated.insert(object.digest());
            return;
        }
        self.weight += object.own_weight();
        if self.weight < LARGEST_DRAWING {
            object.children.iter().chain(&object.members).for_each(|inner| self.count(inner));
        }
    }
}

struct Emitter<'a> {
    organisation: Organisation,
    repeated: FxHashSet<u128>,
    numbers: FxHashMap<u128, usize>,
    kinds: Vec<Kind>,
    sink: &'a mut dyn Sink,
}

impl Emitter<'_> {
    fn object(&mut self, object: &Shared) {
        if let Some(number) = self.numbers.get(&object.digest()) {
            return self
                .sink
                .object(&Object::new(Kind::Reference, vec![Field::counts(&[*number])]));
        }
        let is_listed = match self.organisation {
            Organisation::Stream => false,
            Organisation::Normal => self.repeated.contains(&object.digest()),
            Organisation::Database => can_be_shared(object),
        };
        if is_listed {
            self.kinds.push(object.kind);
            self.numbers.insert(object.digest(), self.kinds.len());
            self.sink.label(self.kinds.len() as u32, object.kind);
        }
        match object.class() {
            Class::Group => self.group(object),
            _ if object.children.is_empty() => self.sink.object(object),
            _ => self.enclosed(Kind::Container, object),
        }
    }

    fn enclosed(&mut self, kind: Kind, root: &Object) {
        self.sink.open(kind);
        self.sink.object(root);
        root.children.iter().for_each(|child| self.object(child));
        self.sink.close();
    }

    fn group(&mut self, group: &Object) {
        self.enclosed(Kind::BeginGroup, group);
        self.sink.indent(1);
        group.members.iter().for_each(|member| self.object(member));
        self.sink.indent(-1);
        self.sink.object(&Object::new(Kind::EndGroup, Vec::new()));
    }
}
