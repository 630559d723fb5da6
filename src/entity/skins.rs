//! The surface that an entity has, whatever its type.

use anyhow::{Result, ensure};

use super::walk::{Visit, Visitor, Walk};
use super::{Body, Coplanar, Datum, Entity, Group, Grouping, Shape, Stroke};
use crate::common::{Common, Entry, Flags, Symbology};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surfaces::{Patch, Revolution, Sheet, Skin, Track};
use crate::geometry::{Affine, EllipticArc, Frame, Point, Point2, Vector, loops};

impl Entry {
    /// The types that are surfaces, of patches or of facets.
    pub const SURFACE_TYPES: [u8; 15] =
        [18, 19, 20, 21, 22, 23, 26, 28, 29, 30, 52, 81, 82, 83, 92];

    pub fn is_surface(&self) -> bool {
        Self::SURFACE_TYPES.contains(&self.kind) || self.kind == 15 && matches!(self.form, 81 | 82)
    }
}

impl Shape {
    /// A plane's is the square that stands for it.
    pub fn skin(&self) -> Skin {
        Skin { patches: self.patches(), facets: self.facets() }
    }

    /// The point and the unit normal at some U and V. The patches of a composite or a hexahedron share U evenly.
    pub fn at_parameters(&self, [u, v]: [f64; 2]) -> Result<(Point, Vector)> {
        ensure!([u, v].iter().all(|share| (0.0..=1.0).contains(share)), "U and V run from 0 to 1");
        let patches = self.patches();
        ensure!(!patches.is_empty(), "it has no U and V");
        let count = if matches!(self.type_number(), 29 | 52) { patches.len() } else { 1 };
        let index = ((u * count as f64) as usize).min(count - 1);
        let place = Point2::new(u * count as f64 - index as f64, v);
        ensure!(
            patches[index].loops.is_empty()
                || patches[index].faces().iter().any(|face| face.contains(place)),
            "that place has been trimmed away"
        );
        Ok(patches[index].at(place))
    }

    pub fn is_plane(&self) -> bool {
        self.type_number() == 18
    }
}

impl Common {
    /// Its shape's own; the wall that thickness makes of a curve; or what the sections of a design file's surface sweep.
    pub fn patches(&self, entity: &Entity) -> Result<Vec<Patch>> {
        Ok(match (&entity.shape, entity.thickness) {
            (Shape::Group(Group { grouping: Grouping::Swept { capped }, members }), _) => {
                let members: Vec<_> = members
                    .iter()
                    .map(|it| Ok((self.entity(*it)?, self.path(*it).ok())))
                    .collect::<Result<_>>()?;
                swept(&members, *capped)
            }
            (shape, Some(thickness)) => wall(shape, thickness),
            (shape, None) => shape.patches(),
        })
    }

    /// One for each surface that an entity is or holds, but for planes and for members that are blanked.
    pub fn skins(&self, entry: &Entry, placement: Option<Affine>) -> Result<Vec<Skin>> {
        let mut gatherer = Gatherer { common: self, skins: Vec::new() };
        Walk::new(self, placement).entity(entry, &mut gatherer)?;
        Ok(gatherer.skins)
    }

    /// Where it is defined. A plane has none.
    pub fn skin(&self, entity: &Entity) -> Result<Skin> {
        Ok(match entity.shape.is_plane() {
            true => Skin::default(),
            false => Skin { patches: self.patches(entity)?, facets: entity.shape.facets() },
        })
    }
}

struct Gatherer<'a> {
    common: &'a Common,
    skins: Vec<Skin>,
}

impl Visitor for Gatherer<'_> {
    const TAKES_STROKES: bool = false;

    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        !visit.entry.flags.contains(Flags::BLANKED | Flags::DORMANT)
    }

    fn entity(&mut self, entity: &Entity, placement: Option<&Affine>) -> Result<()> {
        let skin = self.common.skin(entity)?;
        if !skin.is_empty() {
            self.skins.push(if let Some(by) = placement { skin.placed(by)? } else { skin });
        }
        Ok(())
    }

    fn stroke(&mut self, _: Stroke, _: &Symbology) {}
}

/// As in AutoCAD, a thick circle and a thick fill are closed at their ends.
fn wall(shape: &Shape, thickness: Vector) -> Vec<Patch> {
    let (path, is_solid) = match shape {
        Shape::Fill(fill) => {
            let mut corners = fill.corners.to_vec();
            corners.dedup();
            (Some(Path::polygon(&corners)), true)
        }
        Shape::Circle(circle) => (shape.path(), circle.arc.is_closed()),
        _ => (shape.path().filter(|path| !path.is_endless()), false),
    };
    let Some(path) = path else { return shape.patches() };
    let ends = [path.clone(), path.placed(&Affine::IDENTITY.moved(thickness))]
        .into_iter()
        .filter(|_| is_solid);
    let caps = ends.filter_map(|end| Body::flat_face(&[end], &Frame::MODEL).ok());
    [Sheet::extruded(path, thickness).into()].into_iter().chain(caps).collect()
}

/// Whether a design file gave an element the class of a rule line, which only shows a surface.
fn is_rule(entity: &Entity) -> bool {
    let mut items =
        entity.attributes.iter().filter(|it| it.name == "IGDS").flat_map(|it| &it.values);
    let says_rule = |text: &str| text.starts_with("PROPERTIES=") && text.ends_with(['4', '6']);
    items.any(|item| matches!(&item.datum, Datum::Text(text) if says_rule(text)))
}

/// Such a rule is only a path. A straight one may be the edge of a prism.
pub(super) fn is_curved_rule(entity: &Entity) -> bool {
    entity.shape.is_round() && is_rule(entity)
}

/// The first section is turned if the rules are arcs. Otherwise each is joined to the next by straight lines.
fn swept(members: &[(Entity, Option<Path>)], is_capped: bool) -> Vec<Patch> {
    let paths = |rules: bool| {
        members.iter().filter(move |it| is_rule(&it.0) == rules).filter_map(|it| it.1.clone())
    };
    let sections = sections(paths(false).collect());
    let [first, .., last] = &sections[..] else { return Vec::new() };
    let arcs = paths(true)
        .filter_map(|rule| if let [Span::Arc(arc)] = rule.spans[..] { Some(arc) } else { None });
    let (sheets, is_ring): (Vec<Sheet>, bool) = match turn(first, arcs.collect()) {
        Some(arc) => {
            let (origin, axis, sweep) = (arc.centre, arc.u.cross(&arc.v).normalize(), arc.sweep);
            let revolved = |path: &Path| {
                Sheet::Revolved(Revolution {
                    profile: path.clone().into(),
                    origin,
                    axis,
                    start: 0.0,
                    sweep,
                })
            };
            (first.iter().map(revolved).collect(), arc.is_closed())
        }
        None => {
            let pairs = sections.array_windows().flat_map(|[near, far]| near.iter().zip(far));
            let ruled = |(near, far): (&Path, &Path)| match near.spans.len() == far.spans.len()
                && near.spans.len() > 1
            {
                true => Track::paired(near.clone(), far.clone()),
                false => Track::aligned(near.clone(), far.clone()),
            };
            (pairs.map(ruled).map(Sheet::Ruled).collect(), false)
        }
    };
    let ends = [first, last].into_iter().filter(|_| is_capped && !is_ring);
    sheets.into_iter().map(Patch::from).chain(ends.filter_map(|end| Body::lid(end).ok())).collect()
}

/// Each section has the same number of curves. It is the fewest that make a closed figure, or else a half of them all.
fn sections(curves: Vec<Path>) -> Vec<Vec<Path>> {
    let ends_section = |count: &usize| {
        let is_closed = loops::chains(&curves[..*count]).iter().all(|chain| chain.is_closed);
        let next_is_apart = Coplanar::of(&curves[..=*count], &[], &Frame::MODEL).is_err();
        curves.len().is_multiple_of(*count)
            && (next_is_apart || is_closed && *count == 1 && curves.len() % 2 == 1)
    };
    let count = (1..=curves.len() / 2).find(ends_section).unwrap_or(curves.len() / 2);
    curves.chunks_exact(count.max(1)).map(<[_]>::to_vec).collect()
}

/// The whole way that a point of the first section goes, from the rule arcs that follow one another.
fn turn(section: &[Path], arcs: Vec<EllipticArc>) -> Option<EllipticArc> {
    let distance = |arc: &EllipticArc| {
        let gaps = section
            .iter()
            .map(|path| (path.at(path.nearest(arc.along(0.0))) - arc.along(0.0)).norm());
        gaps.fold(f64::INFINITY, f64::min) / arc.u.norm()
    };
    let backwards =
        |arc: &EllipticArc| EllipticArc { start: arc.start + arc.sweep, sweep: -arc.sweep, ..*arc };
    let first =
        arcs.iter().flat_map(|arc| [*arc, backwards(arc)]).find(|arc| distance(arc) < 0.02)?;
    let is_same_circle = |arc: &&EllipticArc| {
        (arc.centre - first.centre).norm() + (arc.u.norm() - first.u.norm()).abs()
            < 5e-3 * first.u.norm()
    };
    let sweep: f64 = arcs.iter().filter(is_same_circle).map(|arc| arc.sweep.abs()).sum();
    Some(EllipticArc { sweep: sweep.min(std::f64::consts::TAU).copysign(first.sweep), ..first })
}
