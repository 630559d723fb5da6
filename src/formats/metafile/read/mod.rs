//! Reading a metafile: going through its scene, and making entities of the geometry.

mod state;

use std::hash::{Hash, Hasher};
use std::sync::atomic::Ordering;

use anyhow::{Context, Result, bail, ensure};

use super::kept::{Details, Keeper, Surroundings};
use super::object::{OBJECT_COST, Object, Shared};
use super::syntax::{self, Faults};
use super::vocabulary::{Class, Kind, traversal};
use super::{cameras, colours, geometry};
use crate::common::{Colour, Common, Flags};
use crate::entity::OutOfRange;
use crate::entity::templates::DEEPEST_NESTING;
use crate::formats::tree::{Grafter, Node};
use crate::formats::{ReadOptions, Report};
use crate::geometry::Affine;
use state::{State, is_style};

/// Objects that references may add, beyond about one for each byte of the file.
const LARGEST_EXPANSION: u64 = 2_000_000;

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Common, Report)> {
    let mut faults = Faults::default();
    let objects = syntax::parse(bytes, &options.progress, &mut faults)?;
    check_expansion(&objects, bytes.len())?;
    let mut checksum = xxhash_rust::xxh3::Xxh3Default::new();
    objects.iter().for_each(|object| object.digest().hash(&mut checksum));
    let mut reader = Reader {
        options,
        faults,
        common: Common::new(),
        grafter: Grafter::default(),
        keeper: Keeper::new(checksum.finish()),
        surroundings: Surroundings::default(),
        open_groups: Vec::new(),
        depth: 0,
        has_geometry: false,
        idle: Vec::new(),
        unused: Vec::new(),
    };
    reader.common.modals.units = None;
    let mut state = State::START;
    reader.list(&objects, &mut state)?;
    reader.finish()
}

fn check_expansion(objects: &[Shared], file_bytes: usize) -> Result<()> {
    let mut allowance = OBJECT_COST * (LARGEST_EXPANSION + file_bytes as u64);
    for object in objects {
        allowance = allowance.checked_sub(object.summary().cost).with_context(|| {
            let what = object.describe();
            format!(
                "{what}: its references would expand past the limit of {LARGEST_EXPANSION} objects"
            )
        })?;
    }
    Ok(())
}

struct Reader<'a> {
    options: &'a ReadOptions,
    faults: Faults,
    common: Common,
    grafter: Grafter,
    keeper: Keeper,
    surroundings: Surroundings,
    /// The members so far of each group that will be an entity.
    open_groups: Vec<Vec<Node>>,
    /// In groups of any sort.
    depth: usize,
    has_geometry: bool,
    /// Styles and attribute sets that no geometry has followed yet, and those that none did.
    idle: Vec<Shared>,
    unused: Vec<Shared>,
}

impl Reader<'_> {
    fn finish(mut self) -> Result<(Common, Report)> {
        if let Some(fault) = self.faults.first.filter(|_| self.common.model().next().is_none()) {
            bail!("{fault}");
        }
        self.unused.append(&mut self.idle);
        let unused = (!self.unused.is_empty()).then(|| Object::group(self.unused).shared());
        self.surroundings.after_geometry.extend(unused);
        self.keeper.put(&mut self.common, self.surroundings)?;
        Ok((self.common, self.faults.report))
    }

    fn list(&mut self, objects: &[Shared], state: &mut State) -> Result<()> {
        let mut pushed = Vec::new();
        for object in objects {
            ensure!(!self.options.progress.interrupt.load(Ordering::Relaxed), "interrupted");
            match object.kind {
                Kind::Push => pushed.push(state.clone()),
                Kind::Pop if let Some(earlier) = pushed.pop() => *state = earlier,
                Kind::Pop => {
                    self.faults.report.repaired("pops with no push, passed over", object.place)
                }
                _ => self.object(object, state)?,
            }
        }
        Ok(())
    }

    fn object(&mut self, object: &Shared, state: &mut State) -> Result<()> {
        let is_scene = |child: &Shared| child.summary().has_geometry;
        // The reference puts geometry in the containers of view hints and styles.
        if object.class() != Class::Unknown && object.children.iter().any(is_scene) {
            let (scenes, children): (Vec<_>, _) =
                object.children.iter().cloned().partition(is_scene);
            self.object(&Object { children, ..object.unshared() }.shared(), state)?;
            return self.list(&scenes, state);
        }
        match object.class() {
            Class::Geometry => return self.geometry(object, state),
            Class::Transform => state.transform(object, &mut self.faults.report),
            Class::Group if is_traversed(object) => return self.group(object, state),
            Class::AttributeSet => {
                state.take_attributes(object)?;
                self.idle.push(object.clone());
            }
            _ if is_style(object) => {
                state.take_style(object)?;
                self.idle.push(object.clone());
            }
            _ => self.keep(object, state),
        }
        Ok(())
    }

    fn group(&mut self, group: &Shared, state: &mut State) -> Result<()> {
        let flags = group.flags(Kind::GroupState);
        let mut heading = Object::holding(Kind::DisplayGroup, group.children.clone());
        let name = heading.take_name(self.options.encoding);
        heading
            .children
            .retain(|child| !matches!(child.kind, Kind::GroupState | Kind::GroupBounds));
        let is_entity =
            (name.is_some() || !heading.children.is_empty()) && self.has_room_for(group);
        let is_hidden = state.is_hidden || flags & traversal::DO_NOT_DRAW != 0;
        let mut inner = state.clone();
        inner.is_hidden = is_hidden && !is_entity;
        inner.traversal |= flags & !(traversal::INLINE | traversal::DO_NOT_DRAW);
        self.open_groups.extend(is_entity.then(Vec::new));
        let (members, earlier_idle) = (self.members(group), self.idle.len());
        self.depth += 1;
        self.list(&members, &mut inner)?;
        self.depth -= 1;
        if flags & (traversal::INLINE | traversal::DO_NOT_DRAW) == traversal::INLINE {
            (inner.is_hidden, inner.traversal) = (state.is_hidden, state.traversal);
            *state = inner;
        } else {
            let first = if group.summary().has_geometry { 0 } else { earlier_idle };
            self.unused.extend(self.idle.drain(first.min(self.idle.len())..));
        }
        let Some(members) = self.open_groups.pop_if(|_| is_entity) else { return Ok(()) };
        let Some(mut node) = Node::group(members) else { return Ok(()) };
        node.name = name;
        let source = (!heading.children.is_empty()).then(|| heading.shared());
        self.add(node, Details { source, ..Details::default() }, is_hidden, group)
    }

    fn has_room_for(&mut self, group: &Object) -> bool {
        let has_room = self.open_groups.len() + 1 < DEEPEST_NESTING;
        if !has_room {
            let what =
                format!("named groups nested {DEEPEST_NESTING} deep, read without their names");
            self.faults.report.lost(what, group.describe());
        }
        has_room
    }

    /// Those that are drawn, in the order in which they are.
    fn members(&mut self, group: &Object) -> Vec<Shared> {
        let mut members = group.members.clone();
        match group.kind {
            Kind::OrderedGroup => members.sort_by_key(|member| member.class()),
            Kind::ProxyGroup if members.len() > 1 => {
                let what = "proxy groups, read without their other descriptions of the same thing";
                self.faults.report.lost(what, group.describe());
                members = Vec::from_iter(members.into_iter().find(|it| it.summary().has_geometry));
            }
            _ => {}
        }
        members
    }

    fn geometry(&mut self, object: &Shared, state: &State) -> Result<()> {
        let shape = match geometry::shape(object, &state.matrix, &mut self.faults.report) {
            Ok(shape) => shape,
            Err(why) => {
                let what = "geometric objects that make no shape, kept and not drawn";
                self.faults.report.lost(what, format_args!("{}: {why:#}", object.describe()));
                self.keep(object, state);
                return Ok(());
            }
        };
        self.has_geometry = true;
        self.idle.clear();
        let mut source = object.unshared();
        let name = source.take_name(self.options.encoding);
        let own_sets: Vec<Shared> =
            source.children.extract_if(.., |child| child.kind == Kind::AttributeSet).collect();
        let set = state.set_with(&own_sets)?;
        let colour = colours::of_geometry(&source, set.as_ref());
        let mut node = Node::of(shape);
        node.name = name;
        node.entity.symbology.colour = colour.map_or(Colour::ByLevel, Colour::Rgb);
        let matrix = Some(state.matrix).filter(|matrix| *matrix != Affine::IDENTITY);
        let source = (matrix.is_some() || !is_plain(&source)).then(|| source.shared());
        // The writer would make such a set from the colour alone.
        let is_implied = |set: &Shared| {
            source.is_none()
                && colour.is_some_and(|it| colours::set_of(it).digest() == set.digest())
        };
        let set = set.filter(|set| !is_implied(set));
        self.add(
            node,
            Details { source, matrix, set, styles: state.styles() },
            state.is_hidden,
            object,
        )
    }

    fn add(
        &mut self,
        mut node: Node,
        details: Details,
        is_hidden: bool,
        object: &Object,
    ) -> Result<()> {
        node.entity.attributes.extend(self.keeper.attribute(details));
        node.entity.flags.set(Flags::BLANKED, is_hidden);
        if let Some(members) = self.open_groups.last_mut() {
            members.push(node);
            return Ok(());
        }
        match self.grafter.add(&mut self.common, node) {
            Err(why) if why.is::<OutOfRange>() && object.class() == Class::Geometry => {
                self.faults.skip(
                    "objects that are out of range, skipped",
                    format!("{}: {why}", object.describe()),
                );
                Ok(())
            }
            outcome => outcome.map(drop).with_context(|| object.describe()),
        }
    }

    /// What is not known may act on what follows it, so it stays in a group if it was in one.
    fn keep(&mut self, object: &Shared, state: &State) {
        let report = &mut self.faults.report;
        match object.kind {
            Kind::UnknownText | Kind::UnknownBinary | Kind::Element => {
                report.repaired("objects of unknown types, kept and not drawn", object.describe())
            }
            Kind::Reference => {
                report.lost("references to other files, kept and not followed", object.describe())
            }
            _ => cameras::define_views(object, &mut self.common, self.options.encoding, report),
        }
        let matrix =
            (state.matrix != Affine::IDENTITY).then(|| Object::matrix(&state.matrix).shared());
        let kept = match matrix.is_some() || self.depth > 0 && object.class() == Class::Unknown {
            true => Object::group(matrix.into_iter().chain([object.clone()]).collect()).shared(),
            false => object.clone(),
        };
        let Surroundings { before_geometry, after_geometry } = &mut self.surroundings;
        if self.has_geometry { after_geometry } else { before_geometry }.push(kept);
    }
}

/// The others are kept whole.
fn is_traversed(group: &Shared) -> bool {
    let is_for_drawing =
        matches!(group.kind, Kind::DisplayGroup | Kind::OrderedGroup | Kind::Group);
    let has_only_flags = || {
        group.children.iter().all(|it| matches!(it.kind, Kind::GroupState | Kind::GroupBounds))
            || group.flags(Kind::GroupState) & traversal::INLINE != 0
    };
    group.summary().has_geometry || is_for_drawing && has_only_flags()
}

/// Whether the entity says all that the object does.
fn is_plain(source: &Object) -> bool {
    source.children.is_empty()
        && match source.kind {
            Kind::Point | Kind::Line | Kind::Polyline | Kind::Triangle | Kind::Curve => true,
            Kind::TriMesh => matches!(source.wholes(0), [2..=u32::MAX, 0, 0, 0, _, 0]),
            _ => false,
        }
}
