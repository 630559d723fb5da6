//! Menu 6.2: making, retrieving and deleting patterns. A retrieved pattern is a copy, with no tie to its library.

use std::f64::consts::FRAC_PI_2;

use anyhow::{Result, ensure};
use nalgebra::{Rotation3, Unit};

use super::libraries::{self, NAME};
use super::{OVERWRITE, pattern_modals};
use crate::common::{Common, Flags, NameSpace, Pointer, Restyling};
use crate::entity::levels::Levels;
use crate::entity::merge::{LevelRule, Rules, merge_by};
use crate::entity::{Entity, Group, Grouping};
use crate::formats::archive::{Edit, Layout};
use crate::function::{Filter, Function, Given, Overlay, Parameter, Pick, Work};
use crate::geometry::{Affine, Frame, Point, Vector};
use crate::tape3::Selector;
use crate::text::{counted, excerpt};

pub static OVERLAY: Overlay = Overlay {
    coreload: 26,
    name: "PATTERN MANAGEMENT",
    functions: &[
        &CREATE,
        &RETRIEVE,
        &RETRIEVE_ON_CURVE,
        &DELETE,
        &pattern_modals::SCALE,
        &pattern_modals::ROTATION,
        &pattern_modals::ORIENTATION,
        &pattern_modals::GROUPING,
        &pattern_modals::LEVEL,
        &pattern_modals::OFFSET,
        &pattern_modals::PEN,
        &pattern_modals::COLOUR,
        &pattern_modals::NAMES,
        &pattern_modals::OVERWRITING,
        &pattern_modals::LIST,
    ],
};

const ORIGIN: Parameter = Parameter::position("origin", "INDICATE ORIGIN").after("AT");

const CREATE: Function = Function {
    key: "patterns.create",
    major: "PATTERN",
    help: "Copies entities into the primary library as a pattern, with the origin by which it is to be retrieved.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nPATTERN/CREATE, 'FLAG', T1, AT, 3, 0",
    parameters: &[
        NAME.after("CREATE"),
        Parameter::selection("SELECT ENTITIES OF PATTERN"),
        ORIGIN,
        OVERWRITE,
    ],
    core: create,
    ..Function::PLAIN
};

fn create(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (selection, path) = (given.selection()?, libraries::paths(work).remove(0));
    ensure!(!selection.is_empty(), "no entity was selected");
    let mut pattern = work.common.excerpt(selection)?;
    let origin: Point = given.get("origin")?;
    place(
        &mut pattern,
        &axes(work.common).model_to_local().after(&Affine::IDENTITY.moved(-origin.coords)),
    )?;
    for name in
        libraries::room_for(work, given, &path, vec![given.get::<&str>("name")?.trim().to_owned()])?
    {
        libraries::put(work, &path, &name, &pattern)?;
        work.confirm(format!(
            "{} HAS {}",
            excerpt(&name),
            counted(selection.len(), "ENTITY", "ENTITIES")
        ))?;
    }
    Ok(())
}

fn axes(common: &Common) -> Frame {
    if common.modals.patterns.is_in_model_space { Frame::MODEL } else { common.work_frame() }
}

fn place(pattern: &mut Common, by: &Affine) -> Result<()> {
    let model: Vec<Pointer> = pattern.model().map(|(pointer, _)| pointer).collect();
    pattern.move_entities(&model, by).map(drop)
}

const RETRIEVE: Function = Function {
    key: "patterns.retrieve",
    help: "Copies a pattern into the part as the modals of 6.2.1 say, in the part's units. Its origin goes to a \
           position: pointed at, keyed in, a point, or a step (DL=) from the end of a curve.",
    example: "PATTERN/SECONDARY, 'plan.dxf'\nG1 = PATTERN/'DOOR', AT, 30, 20",
    parameters: &[NAME, ORIGIN],
    core: |work, given| retrieve(work, given, given.get("origin")?, 0.0),
    creates: true,
    ..CREATE
};

const RETRIEVE_ON_CURVE: Function = Function {
    key: "patterns.retrieve-normal",
    help: "Retrieves a pattern on a curve, at the place nearest to a position, with its Y axis along the normal \
           towards that position.",
    example: "C1 = CIRCLE/0, 0, 50\nPATTERN/SECONDARY, 'plan.dxf'\nG1 = PATTERN/'DOOR', NORMAL, C1, AT, 60, 60",
    parameters: &[
        NAME,
        Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE").after("NORMAL"),
        Parameter { prompt: "INDICATE PLACE AND SIDE", ..ORIGIN },
    ],
    core: |work, given| {
        let (path, near) =
            (work.common.path(given.get::<Pick>("curve")?.pointer)?, given.get::<Point>("origin")?);
        let (jet, frame) = (path.jet(path.nearest(near)), axes(work.common));
        let [along, away] =
            [jet.direction(), near - jet.point].map(|it| frame.vector_to_local(it).xy());
        let is_on_the_right = along.perp(&away) < -path.tolerance();
        retrieve(
            work,
            given,
            jet.point,
            along.y.atan2(along.x) + if is_on_the_right { 2.0 * FRAC_PI_2 } else { 0.0 },
        )
    },
    ..RETRIEVE
};

/// `turn` is about Z, in radians, and comes after the modal rotation.
fn retrieve(work: &mut Work<'_>, given: &Given, origin: Point, turn: f64) -> Result<()> {
    let name = given.get::<&str>("name")?.trim();
    let mut pattern = libraries::pattern(work, name)?;
    ensure!(pattern.model().next().is_some(), "the pattern {} is empty", excerpt(name));
    let (modals, units) =
        (&work.common.modals.patterns, pattern.modals.units.zip(work.common.modals.units));
    let scale = modals.scale
        * units.map_or(1.0, |(theirs, ours)| theirs.millimetres() / ours.millimetres());
    let axis = Unit::new_unchecked(Vector::ith(modals.axis.min(2), 1.0));
    let rotation = Rotation3::from_axis_angle(&axis, (modals.angle % 360.0).to_radians());
    let placing = Affine::placing(&axes(work.common), origin, turn, Vector::repeat(scale));
    place(&mut pattern, &placing.after(&Affine::about(Point::origin(), rotation.into())))?;
    restyle(&mut pattern, work.common)?;
    let (first, levels) = (work.common.entry_count(), level_rule(work.common)?);
    work.effects.warnings.extend(merge_by(
        work.common,
        &pattern,
        Rules { levels, ..Rules::SHARING },
    )?);
    let made: Vec<Pointer> = work.common.made_among(first..work.common.entry_count()).collect();
    gather(work, made)
}

fn restyle(pattern: &mut Common, part: &Common) -> Result<()> {
    let (modals, current) = (&part.modals.patterns, part.modals.symbology);
    let (pen, colour) =
        (modals.pen.or_current(current.pen), modals.colour.or_current(current.colour));
    for (pointer, _) in pattern.model().collect::<Vec<_>>() {
        pattern.restyle(pointer, &|own| {
            (own.pen, own.colour) = (pen.unwrap_or(own.pen), colour.unwrap_or(own.colour))
        })?;
    }
    if !modals.keeps_names {
        pattern.names(NameSpace::Entity).iter().for_each(|name| pattern.drop_name(name.pointer));
    }
    Ok(())
}

fn level_rule(part: &mut Common) -> Result<LevelRule> {
    Ok(match (part.modals.patterns.level.clone(), part.modals.patterns.level_offset) {
        (Restyling::Original, 0) => LevelRule::ByName,
        (Restyling::Original, offset) => LevelRule::Offset(offset),
        (Restyling::Current, _) => LevelRule::Onto(part.modals.symbology.level),
        (Restyling::Given(name), _) => LevelRule::Onto(Levels::of(part)?.find(part, &name)?),
    })
}

/// Puts them on the layout in hand, and in a group if the modal says so.
fn gather(work: &mut Work<'_>, members: Vec<Pointer>) -> Result<()> {
    let flags = Flags::on_layout(work.common.modals.layout);
    members.iter().try_for_each(|it| work.common.update(*it, |entry| entry.flags |= flags))?;
    work.effects.created = members.last().copied();
    if work.common.modals.patterns.groups && members.len() > 1 {
        let symbology = work.common.entry(members[0])?.symbology;
        for member in &members {
            work.common.update(*member, |entry| entry.flags |= Flags::DORMANT)?;
        }
        let group = Entity::new(Group { grouping: Grouping::Plain, members }, symbology);
        work.effects.created = Some(work.common.add(&Entity { flags, ..group })?);
    }
    Ok(())
}

const DELETE: Function = Function {
    key: "patterns.delete",
    help: "Deletes a pattern from the primary library, for good.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nPATTERN/CREATE, 'FLAG', T1, AT, 3, 0\nPATTERN/DELETE, 'FLAG'",
    parameters: &[NAME.after("DELETE")],
    core: |work, given| {
        let path = libraries::paths(work).remove(0);
        let library = work.archive_to_write(&path, Layout::Patterns)?;
        let id = library.choose(&Selector { sheet: None, ..given.selector() })?.id.clone();
        work.confirm(format!("{} DELETED", id.name))?;
        work.effects.outputs.edit(&path, Layout::Patterns, Edit::Remove(id));
        Ok(())
    },
    ..CREATE
};
