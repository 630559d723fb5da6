//! The manual's surfaces, types 18 to 30, and its hexahedron, type 52: one or more patches, each by its definition.
//!
//! The manual points to the curves that define a surface. Here it has copies of them, so that it outlives them; its step
//! keeps it up to date.

use anyhow::{Context, Result, bail, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Cone, Coplanar, Mesh, Plane, Shape, Stroke, Surface, TrimmedSurface};
use crate::geometry::net::Net;
use crate::geometry::path::Path;
use crate::geometry::section::area_in_space;
use crate::geometry::span::Span;
use crate::geometry::surfaces::facets::Facets;
use crate::geometry::surfaces::sewing::Sewn;
use crate::geometry::surfaces::{Patch, Revolution, Sheet, Skin, picture};
use crate::geometry::{
    Affine, Bounds, Frame, Point, Point2, Vector, is_full_turn, least_by, loops,
};
use crate::text::{number, numbers};

/// A type and a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort(pub u8, pub u8);

impl Sort {
    pub const REVOLUTION: Self = Self(19, 0);
    pub const SPHERE: Self = Self(19, 1);
    pub const CYLINDER: Self = Self(19, 12);
    pub const TORUS: Self = Self(19, 21);
    pub const CONE: Self = Self(19, 32);
    pub const TABULATED: Self = Self(20, 1);
    pub const RULED: Self = Self(21, 1);
    pub const DEVELOPABLE: Self = Self(21, 2);
    pub const FILLET: Self = Self(23, 1);
    pub const BEZIER: Self = Self(26, 1);
    pub const OFFSET: Self = Self(28, 1);
    pub const COMPOSITE: Self = Self(29, 1);
    pub const HEXAHEDRON: Self = Self(52, 1);
    /// Ours: any sheet within exact trimming curves.
    pub const TRIMMED: Self = Self(92, 1);

    pub const fn plane(form: u8) -> Self {
        Self(18, form)
    }

    pub const fn mesh(is_smooth: bool) -> Self {
        Self(22, if is_smooth { 1 } else { 2 })
    }

    pub const fn driven(is_tube: bool) -> Self {
        Self(30, if is_tube { 1 } else { 2 })
    }

    pub fn name(self) -> Option<&'static str> {
        Some(match self {
            Self(18, _) => "plane",
            Self::REVOLUTION => "revolved_surface",
            Self(19, 1..=2) => "sphere",
            Self(19, 11..=15) => "cylinder",
            Self(19, 21..=22) => "torus",
            Self(19, 31..=33) => "cone",
            Self(20, _) => "tabulated_cylinder",
            Self::DEVELOPABLE => "developable_surface",
            Self(21, _) => "ruled_surface",
            Self(22, _) => "curve_mesh",
            Self(23, _) => "fillet_surface",
            Self(26, _) => "bezier_surface",
            Self(28, _) => "offset_surface",
            Self(29, _) => "composite_surface",
            Self(30, _) => "driven_surface",
            Self(52, _) => "hexahedron",
            Self(92, _) => "trimmed_surface",
            _ => return None,
        })
    }
}

/// Has at least one patch.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub sort: Sort,
    pub patches: Vec<Patch>,
    /// How many curves of constant U, and of constant V, show each patch. The edges count.
    pub paths: [u16; 2],
}

impl Body {
    /// A square about a point, along the X and Y of a frame.
    pub fn square(centre: Point, frame: &Frame, side: f64) -> Patch {
        Sheet::parallelogram(
            centre - (frame.x + frame.y) * side / 2.0,
            [frame.x * side, frame.y * side],
        )
        .into()
    }

    /// Its faces are those at the corner and then opposite it, for each edge in turn. It must not be flat.
    pub fn hexahedron(corner: Point, edges: [Vector; 3]) -> Self {
        let volume = edges[0].dot(&edges[1].cross(&edges[2]));
        let face = |index: usize| {
            let (axis, is_far) = (index / 2, index % 2 == 1);
            let sheet = Sheet::parallelogram(
                corner + edges[axis] * f64::from(is_far),
                [edges[(axis + 1) % 3], edges[(axis + 2) % 3]],
            );
            Patch { is_reversed: is_far != (volume > 0.0), ..sheet.into() }
        };
        Self { sort: Sort::HEXAHEDRON, patches: (0..6).map(face).collect(), paths: [2, 2] }
    }

    /// Its middle and its axes, if it is a plane. A plane has no end, but is drawn as a square.
    pub fn plane(&self) -> Option<(Point, Frame)> {
        let Sort(18, _) = self.sort else { return None };
        let (patch, middle) = (&self.patches[0], Point2::new(0.5, 0.5));
        let ((centre, z), x) =
            (patch.at(middle), patch.sheet.tangent(middle).along[0].try_normalize(0.0)?);
        Some((centre, Frame { x, y: z.cross(&x), z }))
    }

    /// As much of a plane as can meet a box.
    pub fn plane_over(point: Point, frame: &Frame, bounds: &Bounds) -> Patch {
        let centre = bounds.centre() - frame.z * frame.z.dot(&(bounds.centre() - point));
        Self::square(centre, frame, 1.5 * bounds.diagonal())
    }

    /// The flat face within some closed curves, of which those inside others are holes.
    pub fn flat_face(curves: &[Path], view: &Frame) -> Result<Patch> {
        let Coplanar { plane, paths } = Coplanar::region(curves, view)?;
        Self::face_in(&plane, &paths)
    }

    /// Likewise, for curves in a plane's own coordinates.
    pub fn face_in(plane: &Plane, paths: &[Path]) -> Result<Patch> {
        let bounds: Bounds = paths.iter().map(Path::bounds).collect();
        ensure!(!paths.is_empty() && bounds.size().xy().min() > 0.0, "it encloses no area");
        let side = 1.25 * bounds.size().max();
        let to_shares = Affine::scaling(Point::origin(), side.recip())
            .moved(Vector::new(0.5, 0.5, 0.0) - bounds.centre().coords / side);
        let loops: Vec<Path> = paths.iter().map(|path| path.placed(&to_shares)).collect();
        Ok(Patch::trimmed(
            Self::square(plane.to_model(bounds.centre().xy()), &plane.frame, side).sheet,
            &loops,
        ))
    }

    /// Likewise, for curves that were fitted or rounded, and so are a little out of their plane.
    pub(super) fn lid(curves: &[Path]) -> Result<Patch> {
        let (plane, _) = plane_of(curves).context("the curves enclose no area")?;
        Self::flat_face(
            &curves.iter().map(|path| path.placed(&plane.projection())).collect::<Vec<_>>(),
            &plane.frame,
        )
    }

    /// Whether they differ by no more than rounding, however their words spell them.
    pub(super) fn is_like(&self, other: &Self, slack: f64) -> bool {
        let places =
            [[0.0, 0.0], [0.23, 0.41], [0.57, 0.83], [0.91, 0.12], [1.0, 1.0]].map(Point2::from);
        let are_alike = |(ours, theirs): (&Patch, &Patch)| {
            let is_same = |place: &Point2| {
                (ours.sheet.tangent(*place).point - theirs.sheet.tangent(*place).point).amax()
                    <= slack
            };
            let lengths = |patch: &Patch| patch.loops.iter().map(Path::length).sum::<f64>();
            ours.is_reversed == theirs.is_reversed
                && places.iter().all(is_same)
                && (lengths(ours) - lengths(theirs)).abs() < 1e-7
        };
        (self.sort, self.paths, self.patches.len())
            == (other.sort, other.paths, other.patches.len())
            && self.patches.iter().zip(&other.patches).all(are_alike)
    }

    /// Closes each opening of some patches with a flat face.
    pub fn capped(patches: Vec<Patch>) -> Result<Vec<Patch>> {
        let mut skin = Skin::from(patches);
        let edges = Sewn::of(&skin).free_edges()?;
        let mut openings: Vec<Vec<Path>> = Vec::new();
        let rims: Vec<Vec<Path>> = loops::chains(&edges)
            .iter()
            .map(|chain| flat_loops(chain.path(&edges)))
            .collect::<Result<_>>()?;
        for path in rims.concat() {
            match openings.iter_mut().find(|known| is_flat(&[known[0].clone(), path.clone()])) {
                Some(known) => known.push(path),
                None => openings.push(vec![path]),
            }
        }
        for curves in openings {
            skin.patches.push(Self::lid(&curves).context("it cannot be capped")?);
        }
        skin.orient().map(|_| skin.patches)
    }

    /// The same, if it is a whole cylinder or cone.
    pub fn cone(&self) -> Option<Cone> {
        let (own, Span::Line(ends)) = self.quadric()? else { return None };
        let ends = [ends[1], ends[0]].map(|end| {
            (own.axis.dot(&(end - own.origin)), own.axis.cross(&(end - own.origin)).norm())
        });
        let (centres, radii) = (
            ends.map(|(height, _)| own.origin + own.axis * height),
            ends.map(|(_, radius)| radius),
        );
        is_full_turn(own.sweep).then_some(Cone {
            frame: Frame::about_normal(own.axis)?,
            centres,
            radii,
            capped: self.patches.len() > 1,
        })
    }

    /// A B-spline surface for each patch, within a share of its size.
    pub fn splines(&self, share: f64) -> Result<Vec<Shape>> {
        let spline = |patch: &Patch| {
            let sheet = if let Sheet::Spline(own) = &patch.sheet {
                own.clone()
            } else {
                patch.sheet.fitted(share)?
            };
            let outline = |path: &Path| {
                path.flattened(share)
                    .iter()
                    .skip(1)
                    .map(|it| it.xy().map(|at| at.clamp(0.0, 1.0)))
                    .collect()
            };
            let (surface, boundaries) =
                (Surface { sheet, paths: self.paths }, patch.loops.iter().map(outline).collect());
            Ok(if patch.loops.is_empty() {
                surface.into()
            } else {
                TrimmedSurface { surface, boundaries, keeps_inside: true }.into()
            })
        };
        self.patches.iter().map(spline).collect()
    }

    pub fn net(&self) -> Option<Net> {
        match &self.patches[0].sheet {
            Sheet::Spline(surface) if self.sort == Sort::BEZIER => Net::of_surface(surface),
            _ => None,
        }
    }

    /// The sheet of a sphere, a cylinder, a cone or a torus, with its profile.
    fn quadric(&self) -> Option<(&Revolution, &Span)> {
        match (&self.patches[0].sheet, self.sort) {
            (Sheet::Revolved(own), Sort(19, 1..)) => Some((own, &own.profile.path.spans[0])),
            _ => None,
        }
    }

    fn radii(&self) -> Vec<f64> {
        let Some((own, profile)) = self.quadric() else { return Vec::new() };
        let from_axis = |point: Point| own.axis.cross(&(point - own.origin)).norm();
        match (profile, self.type_name()) {
            (Span::Arc(arc), "sphere") => vec![arc.u.norm()],
            (Span::Arc(arc), _) => vec![from_axis(arc.centre), arc.u.norm()],
            (_, "cylinder") => vec![from_axis(profile.at(1.0))],
            // The profile runs from the top down, so that the front is outside.
            _ => [1.0, 0.0].map(|end| from_axis(profile.at(end))).to_vec(),
        }
    }
}

fn is_flat(curves: &[Path]) -> bool {
    plane_of(curves).is_some_and(|(_, stray)| stray <= 1e-6)
}

/// An opening; or its two flat halves, if it is folded along a line, as that of part of a turn is.
fn flat_loops(opening: Path) -> Result<Vec<Path>> {
    const MOST_SPANS: usize = 64;
    if is_flat(std::slice::from_ref(&opening)) {
        return Ok(vec![opening]);
    }
    let count = opening.spans.len();
    let half = |from: usize, to: usize| {
        let mut spans: Vec<Span> =
            (from..to).map(|index| opening.spans[index % count].clone()).collect();
        spans.push(Span::Line([spans[spans.len() - 1].at(1.0), spans[0].at(0.0)]));
        Path::of(spans)
    };
    let folds = (0..count)
        .filter(|_| count <= MOST_SPANS)
        .flat_map(|from| (from + 1..count).map(move |to| (from, to)));
    let mut halves = folds.map(|(from, to)| vec![half(from, to), half(to, from + count)]);
    let is_face = |half: &Path| {
        is_flat(std::slice::from_ref(half))
            && area_in_space(half) > 1e-9 * half.bounds().diagonal().powi(2)
    };
    let found = halves.find(|halves| halves.iter().all(is_face));
    found.with_context(|| {
        format!(
            "the opening at {} is not flat, so it cannot be capped",
            numbers(opening.at(0.0).iter())
        )
    })
}

/// The plane that closed curves are nearest to, and how far they stray from it as a share of their size.
fn plane_of(curves: &[Path]) -> Option<(Plane, f64)> {
    let corners: Vec<Point> =
        curves.iter().flat_map(|path| path.flattened(1e-3 * path.bounds().diagonal())).collect();
    let across = |[from, to]: &[Point; 2]| (from - corners[0]).cross(&(to - corners[0]));
    let widest = least_by(corners.array_windows().map(across), |it| -it.norm())?;
    let normal: Vector =
        corners.array_windows().map(across).map(|it| it * it.dot(&widest).signum()).sum();
    let plane = Plane::through(Frame::about_normal(normal)?, corners[0]);
    let stray = corners
        .iter()
        .map(|corner| plane.frame.z.dot(&(corner - corners[0])).abs())
        .fold(0.0, f64::max);
    Some((plane, stray / Bounds::around(corners).diagonal()))
}

impl Figure for Body {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let paths = [words.integer("number of U paths")?, words.integer("number of V paths")?];
        let patches = words.list("number of patches", Patch::read)?;
        ensure!(!patches.is_empty(), "it has no patches");
        Ok(Self { sort: Sort(heading.kind, heading.form), patches, paths })
    }

    fn write(&self, words: &mut Writer) {
        self.paths.iter().for_each(|count| words.integer(*count));
        words.count(self.patches.len());
        self.patches.iter().for_each(|patch| patch.write(words));
    }

    fn type_name(&self) -> &'static str {
        self.sort.name().unwrap_or("surface")
    }

    fn facts(&self) -> Vec<Fact> {
        let mut facts =
            Vec::from_iter(self.location().map(|point| ("origin", numbers(point.iter()))));
        if let Some((centre, Frame { z, .. })) = self.plane() {
            facts.push(("a, b, c, d", numbers(z.iter().chain(&[-z.dot(&centre.coords)]))));
        }
        match &self.patches[0].sheet {
            Sheet::Revolved(own) => facts.extend([
                ("axis", numbers(&own.axis)),
                ("angle", number(own.sweep.abs().to_degrees())),
            ]),
            Sheet::Offset { distance, .. } => {
                facts.push(("offset", number(distance * self.patches[0].side())))
            }
            _ => {}
        }
        facts.extend(
            Some(self.radii())
                .filter(|radii| !radii.is_empty())
                .map(|radii| ("radius", numbers(&radii))),
        );
        facts.extend(
            self.net().map(|net| ("degrees", numbers(&net.degrees().map(|degree| degree as f64)))),
        );
        facts.extend((self.patches.len() > 1).then(|| ("patches", self.patches.len().to_string())));
        facts.push(("paths", numbers(&self.paths.map(f64::from))));
        facts
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        Stroke::of_patches(&self.patches, Some(self.paths), draw);
    }

    fn transform(&mut self, by: &Affine) {
        self.patches
            .iter_mut()
            .for_each(|patch| *patch = patch.with_sheet(patch.sheet.placed(by), by));
    }

    fn patches(&self) -> Vec<Patch> {
        self.patches.clone()
    }

    fn location(&self) -> Option<Point> {
        let middle = || Skin::from(self.patches()).rough_bounds().centre();
        let of_box = || (self.sort == Sort::HEXAHEDRON).then(middle);
        self.quadric()
            .map(|(own, _)| own.origin)
            .or(self.plane().map(|(centre, _)| centre))
            .or_else(of_box)
    }

    fn radius(&self) -> Option<f64> {
        self.radii().first().copied()
    }

    fn area(&self) -> Option<f64> {
        self.plane().is_none().then(|| Skin::from(self.patches()).area().ok())?
    }

    fn own_type_number(&self) -> Option<u8> {
        Some(self.sort.0)
    }

    fn form(&self) -> Option<u8> {
        Some(self.sort.1)
    }

    /// A plane is its square, and the rest are meshes.
    fn approximation(&self) -> Result<Vec<Shape>> {
        const CHORD_SHARE: f64 = 5e-4;
        if self.plane().is_some() {
            return Ok(picture(&self.patches, None)?
                .iter()
                .map(|path| Shape::of_path(path, None))
                .collect());
        }
        let skin = Skin::from(self.patches());
        match Facets::of(&skin, CHORD_SHARE * skin.rough_bounds().diagonal())? {
            facets if facets.triangles.is_empty() => bail!("it has no area"),
            facets => Ok(vec![Mesh::from(facets).into()]),
        }
    }
}
