//! Taking an entity apart.

use anyhow::{Result, ensure};

use super::{Parameter, Work};
use crate::common::{Common, Flags, Pointer};
use crate::entity::templates::{Template, shows_in_instances};
use crate::entity::{Body, Detached, Entity, Placement, Role, Shape, Sort, walk};
use crate::geometry::path::Path;
use crate::geometry::surfaces::Patch;
use crate::text::excerpt;

impl Work<'_> {
    /// False if it has no parts.
    pub fn take_apart(&mut self, pointer: Pointer) -> Result<bool> {
        let whole = self.common.entity(pointer)?;
        let parts = match whole.shape.placement() {
            Some(placement) => copies_of_template(self, pointer, &whole, &placement)?,
            None => pieces(self, &whole)?,
        };
        if parts.is_empty() && whole.shape.owned().is_empty() {
            return Ok(false);
        }
        if !whole.attributes.is_empty() {
            self.warn("the attributes of an exploded entity go with it");
        }
        for member in whole.shape.owned() {
            let mut entity = self.common.entity(*member)?;
            release(&mut entity, &whole);
            self.common.replace(*member, &entity)?;
        }
        parts.into_iter().try_for_each(|part| self.attach(part).map(drop))?;
        self.common.remove(pointer).map(|()| true)
    }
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
    check_size(work.common, &members, placement.copy_count())?;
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

/// A long string counts as many entities.
pub fn check_size(common: &Common, originals: &[Pointer], copies: u64) -> Result<()> {
    fn weight(common: &Common, pointers: &[Pointer]) -> Result<u64> {
        pointers.iter().try_fold(0, |sum, pointer| {
            let entry = common.entry(*pointer)?;
            let members = if entry.is_complex() {
                weight(common, common.decode(&entry)?.shape.owned())?
            } else {
                0
            };
            Ok(sum + 1 + entry.reals.count as u64 / 32 + members)
        })
    }
    let (total, limit) =
        (weight(common, originals)?.saturating_mul(copies), Parameter::MOST_COPIES);
    ensure!(
        copies == 1 || total <= limit.into(),
        "that would be as much as {total} entities, and the limit is {limit}"
    );
    Ok(())
}
