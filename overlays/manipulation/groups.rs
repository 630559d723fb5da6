//! Gathering entities into one, and taking one apart.

use anyhow::{Result, ensure};

use crate::common::{Flags, Pointer};
use crate::entity::templates::{Template, shows_in_instances};
use crate::entity::{Body, Detached, Entity, Group, Grouping, Placement, Role, Shape, Sort, walk};
use crate::function::{Function, Given, Parameter, Work};
use crate::geometry::path::Path;
use crate::geometry::surfaces::Patch;
use crate::text::{counted, excerpt, listed};

pub const GROUP: Function = Function {
    key: "group.gather",
    major: "GROUP",
    help: "Makes entities one, to be picked, moved and deleted together. They keep their names, \
           and go on following their definitions.",
    example: "C1 = CIRCLE/0, 0, 5\nL1 = LINE/-9, 0, 9, 0\nG1 = GROUP/C1, L1",
    parameters: &[Parameter::selection("SELECT ENTITIES TO GROUP")],
    build: Some(|draft, given| {
        let members = given.selection()?.to_vec();
        ensure!(!members.is_empty(), "no entity was selected");
        draft.create_like(members[0], Group { grouping: Grouping::Plain, members })
    }),
    ..Function::CONSTRUCTION
};

pub const EXPLODE: Function = Function {
    key: "group.explode",
    major: "EXPLODE",
    help: "Takes groups, arrays, composite curves, strings, polygons, instances, hatching and \
           drafting entities apart, by one level.",
    example: "R1 = RECT/0, 0, 40, 30\nEXPLODE/R1",
    parameters: &[Parameter::selection("SELECT ENTITIES TO EXPLODE")],
    core: explode,
    ..Function::PLAIN
};

fn explode(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (selection, mut simple, mut uneven) = (given.selection()?, Vec::new(), Vec::new());
    for pointer in selection {
        let placement = work.common.entity(*pointer)?.shape.placement();
        if selection.len() > 1 && placement.is_some_and(|it| !it.matrix.is_similarity()) {
            uneven.push(work.common.label(*pointer));
        } else if !take_apart(work, *pointer)? {
            simple.push(work.common.label(*pointer));
        }
    }
    ensure!(
        simple.len() < selection.len(),
        "there is nothing to take apart in {}",
        listed(&simple)
    );
    if !simple.is_empty() {
        work.warn(format!(
            "{} no parts, and stayed whole: {}",
            counted(simple.len(), "entity has", "entities have"),
            listed(&simple)
        ));
    }
    if !uneven.is_empty() {
        work.warn(format!("instances that are scaled unevenly stayed whole: {}", listed(&uneven)));
    }
    work.confirm(format!("{} EXPLODED", selection.len() - simple.len() - uneven.len()))
}

/// False if it has no parts.
fn take_apart(work: &mut Work<'_>, pointer: Pointer) -> Result<bool> {
    let whole = work.common.entity(pointer)?;
    let parts = match whole.shape.placement() {
        Some(placement) => copies_of_template(work, pointer, &whole, &placement)?,
        None => pieces(work, &whole)?,
    };
    if parts.is_empty() && whole.shape.owned().is_empty() {
        return Ok(false);
    }
    if !whole.attributes.is_empty() {
        work.warn("the attributes of an exploded entity go with it");
    }
    for member in whole.shape.owned() {
        let mut entity = work.common.entity(*member)?;
        release(&mut entity, &whole);
        work.common.replace(*member, &entity)?;
    }
    parts.into_iter().try_for_each(|part| work.attach(part).map(drop))?;
    work.common.remove(pointer).map(|()| true)
}

/// Makes a member stand by itself, looking as it did.
fn release(member: &mut Entity, owner: &Entity) {
    let own_symbology = member.symbology;
    member.symbology = walk::inherit(own_symbology, &owner.symbology);
    if member.flags.contains(Flags::MEMBER) {
        member.symbology.level = own_symbology.level;
    }
    member.flags =
        (member.flags - Flags::DORMANT - Flags::MEMBER - Flags::on_layout(u8::MAX)) | owner.flags;
    if let Shape::Note(note) = &mut member.shape
        && let Role::Field(field) | Role::FieldDefinition(field) = &note.role
    {
        member.flags |= if field.is_invisible() { Flags::BLANKED } else { Flags::empty() };
        note.role = Role::Plain;
    }
}

fn pieces(work: &mut Work<'_>, whole: &Entity) -> Result<Vec<Detached>> {
    let shapes = match &whole.shape {
        Shape::Polyline(_) | Shape::PointSet(_) | Shape::SpacePolyline(_) => {
            let spans = whole.shape.path().into_iter().flat_map(|path| path.spans);
            spans.map(|span| Shape::of_path(&Path::from(span), whole.shape.frame())).collect()
        }
        Shape::Body(body) if body.patches.len() > 1 => {
            let alone = |patch: &Patch| Body {
                sort: Sort::TRIMMED,
                patches: vec![patch.clone()],
                paths: body.paths,
            };
            body.patches.iter().map(alone).map(Shape::from).collect()
        }
        Shape::Hatch(_) | Shape::PointString(_) | Shape::Annotation(_) => {
            whole.shape.approximation()?
        }
        _ => Vec::new(),
    };
    if matches!(&whole.shape, Shape::Polyline(string) if string.vertices.iter().any(|it| it.widths != [0.0; 2]))
    {
        work.warn("the pieces of a wide string have no width");
    }
    let piece = |shape| Entity {
        flags: whole.flags,
        thickness: whole.thickness,
        ..Entity::new(shape, whole.symbology)
    };
    Ok(shapes.into_iter().map(|shape| Detached { entity: piece(shape), owned: None }).collect())
}

fn copies_of_template(
    work: &Work<'_>,
    pointer: Pointer,
    whole: &Entity,
    placement: &Placement,
) -> Result<Vec<Detached>> {
    let label = excerpt(&work.common.label(pointer));
    ensure!(
        placement.matrix.is_similarity(),
        "{label} is scaled unevenly, so its entities would change their kinds"
    );
    let members = work.common.record::<Template>(placement.template)?.members;
    super::arrays::check_size(work.common, &members, placement.copy_count())?;
    let mut originals: Vec<Detached> =
        members.iter().map(|it| work.common.detach(*it)).collect::<Result<_>>()?;
    originals.retain(|original| shows_in_instances(&original.entity));
    originals.iter_mut().for_each(|original| release(&mut original.entity, whole));
    let originals = &originals;
    Ok(placement
        .copies()
        .flat_map(|by| originals.iter().map(move |it| it.clone().placed(&by)))
        .collect())
}
