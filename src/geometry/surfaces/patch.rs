//! A sheet with its trimming and its side.

use std::sync::Arc;

use anyhow::Result;

use super::descent::{Limits, descend};
use super::domain::Domain;
use super::facets::Facets;
use super::grid::Flatness;
use super::{Face, Sheet};
use crate::geometry::path::Path;
use crate::geometry::{Affine, Bounds, Point, Point2, Vector, least_by, region};

#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    pub sheet: Sheet,
    /// Closed curves whose X and Y are U and V, each with the patch on its left. With none it is the whole sheet.
    pub loops: Vec<Path>,
    /// Whether its front is the back of the sheet.
    pub is_reversed: bool,
}

impl From<Sheet> for Patch {
    fn from(sheet: Sheet) -> Self {
        Self { sheet, loops: Vec::new(), is_reversed: false }
    }
}

impl Patch {
    /// The edge of the whole sheet.
    pub fn rim() -> Path {
        Self::rim_of([[0.0, 1.0]; 2])
    }

    pub fn rim_of([[left, right], [bottom, top]]: [[f64; 2]; 2]) -> Path {
        Path::polygon(
            &[[left, bottom], [right, bottom], [right, top], [left, top]]
                .map(|[u, v]| Point::new(u, v, 0.0)),
        )
    }

    /// Keeps what is inside an odd number of the loops, whichever way they run.
    pub fn trimmed(sheet: Sheet, loops: &[Path]) -> Self {
        // A lone loop need only show which way it runs.
        let rough = |path: &Path| path.flattened(1e-3 * path.bounds().size().xy().min());
        let polygons: Vec<Vec<Point2>> = match loops {
            [only] => vec![rough(only).iter().map(Point::xy).collect()],
            _ => loops.iter().map(polygon).collect(),
        };
        let oriented = |(index, corners): (usize, &Vec<Point2>)| {
            let is_counter_clockwise = twice_area(corners) > 0.0;
            // By a vote, as loops may touch.
            let holds_it = |other: &&Vec<Point2>| {
                let tried = (0..7).map(|step| corners[step * corners.len() / 7]);
                let inside = tried.filter(|it| {
                    region::contains(
                        std::slice::from_ref(*other),
                        it.map(|share| share.clamp(1e-9, 1.0 - 1e-9)),
                    )
                });
                twice_area(other).abs() > twice_area(corners).abs() && inside.count() > 3
            };
            let is_hole = polygons.iter().filter(holds_it).count() % 2 == 1;
            if is_hole == is_counter_clockwise {
                loops[index].reversed()
            } else {
                loops[index].clone()
            }
        };
        Self { loops: polygons.iter().enumerate().map(oriented).collect(), ..sheet.into() }
    }

    /// Its loops, as an outer one and then its holes for each separate piece.
    pub fn islands(&self) -> Vec<Vec<Path>> {
        let (mut outers, holes): (Vec<_>, Vec<_>) = self
            .loops
            .iter()
            .map(|path| (polygon(path), vec![path.clone()]))
            .partition(|(corners, _)| twice_area(corners) > 0.0);
        outers.sort_by(|a, b| twice_area(&a.0).total_cmp(&twice_area(&b.0)));
        for (corners, hole) in holes {
            let holder = outers
                .iter()
                .position(|(outer, _)| region::contains(std::slice::from_ref(outer), corners[0]));
            let place = holder.unwrap_or(outers.len().saturating_sub(1));
            outers.get_mut(place).into_iter().for_each(|(_, loops)| loops.extend(hole.clone()));
        }
        outers.into_iter().map(|(_, loops)| loops).collect()
    }

    /// Trimmed from a parallelogram, so that it has no pole.
    pub fn triangle([first, second, third]: [Point; 3]) -> Self {
        let [u, v] = [second - first, third - first];
        let corners =
            [[0.25, 0.25], [0.75, 0.25], [0.25, 0.75]].map(|[u, v]| Point::new(u, v, 0.0));
        Self {
            loops: vec![Path::polygon(&corners)],
            ..Sheet::parallelogram(first - (u + v) / 2.0, [2.0 * u, 2.0 * v]).into()
        }
    }

    /// 1 if its front is the sheet's, and else -1.
    pub fn side(&self) -> f64 {
        if self.is_reversed { -1.0 } else { 1.0 }
    }

    /// The point and the unit normal at a place.
    pub fn at(&self, place: Point2) -> (Point, Vector) {
        let face = Face::whole(&self.sheet);
        (face.point(place), face.normal(place) * self.side())
    }

    /// The principal curvatures at a place, the one of greater size first. They are positive where its front is convex.
    pub fn curvatures(&self, place: Point2) -> [f64; 2] {
        let own = self.faces().into_iter().find(|face| face.contains(place));
        own.unwrap_or(Face::whole(&self.sheet))
            .curvatures(place)
            .map(|(curvature, _)| curvature * self.side())
    }

    /// Its front stays its front in a mirror.
    pub fn with_sheet(&self, sheet: Sheet, by: &Affine) -> Self {
        Self {
            sheet,
            loops: self.loops.clone(),
            is_reversed: self.is_reversed != (by.linear.determinant() < 0.0),
        }
    }

    /// Moved by any placement, even one that does not keep its shape.
    pub fn stretched(&self, by: &Affine) -> Result<Self> {
        Ok(self.with_sheet(self.sheet.stretched(by)?, by))
    }

    /// All of it as one face, creases and all. The tolerance is that of its trimming.
    pub(super) fn whole(&self, tolerance: f64) -> Face<'_> {
        let face = Face::whole(&self.sheet);
        if self.loops.is_empty() {
            return face;
        }
        let Bounds { min, max } = self.loops.iter().map(Path::bounds).collect();
        let range = [0, 1].map(|axis| [min[axis], max[axis]].map(|share| share.clamp(0.0, 1.0)));
        Face { range, domain: Some(Arc::new(Domain::within(&self.loops, tolerance))), ..face }
    }

    pub(super) fn faces_within(&self, tolerance: f64) -> Vec<Face<'_>> {
        let whole = self.whole(tolerance);
        let [us, vs] = [0, 1].map(|axis| {
            [&whole.range[axis][..1], &whole.creases(axis), &whole.range[axis][1..]].concat()
        });
        let wraps = [(0, &us), (1, &vs)].map(|(axis, ends)| {
            ends.len() == 2 && self.loops.is_empty() && whole.is_seamless(axis)
        });
        let ranges = vs.array_windows().flat_map(|v| us.array_windows().map(move |u| [*u, *v]));
        ranges.map(|range| Face { range, wraps, ..whole.clone() }).filter(Face::has_area).collect()
    }

    pub fn faces(&self) -> Vec<Face<'_>> {
        self.faces_within(Domain::FINE)
    }

    /// Its points that are furthest each way along a direction, unless those are on an edge.
    pub fn extremes(&self, directions: &[Vector]) -> Vec<Point> {
        // A surface of straight lines goes no further than their ends.
        if matches!(self.sheet, Sheet::Extruded { .. } | Sheet::Ruled(_)) {
            return Vec::new();
        }
        let may_peak = |direction: &&Vector| !matches!(&self.sheet, Sheet::Spline(own) if own.only_climbs(**direction));
        let directions: Vec<&Vector> = directions.iter().filter(may_peak).collect();
        if directions.is_empty() {
            return Vec::new();
        }
        let face = self.whole(Domain::COARSE);
        let [us, vs] = face.grid(Flatness::by_turn(0.4));
        let places = vs.iter().flat_map(|v| us.iter().map(|u| Point2::new(*u, *v)));
        let samples: Vec<_> =
            places.filter(|it| face.holds(*it)).map(|it| (it, face.point(it))).collect();
        let furthest = |direction: Vector| {
            let (start, from) = *least_by(&samples, |(_, point)| -direction.dot(&point.coords))?;
            let height = |places: [Point2; 2]| {
                let tangent = face.tangent(places[0]);
                let [by_u, by_v] = tangent.along.map(|along| -direction.dot(&along));
                (direction.dot(&(from - tangent.point)), [by_u, by_v, 0.0, 0.0].into())
            };
            let [place, _] = descend(&height, [start; 2], [Limits::of(&face, start), Limits::NONE]);
            Some(if face.holds(place) { face.point(place) } else { from })
        };
        directions
            .into_iter()
            .flat_map(|direction| [*direction, -direction])
            .filter_map(furthest)
            .collect()
    }

    /// A point where an offset has turned it inside out.
    pub fn fold(&self) -> Option<Point> {
        self.faces_within(Domain::COARSE).into_iter().find_map(|face| {
            let cells = face.moved(-face.offset).cells();
            let mut places =
                cells.iter().flat_map(|cell| [cell.start(), cell.corners[0], cell.corners[1]]);
            let fold = places.find(|place| face.holds(*place) && face.is_folded(*place));
            fold.map(|place| face.sheet.tangent(place).point)
        })
    }
}

fn polygon(outline: &Path) -> Vec<Point2> {
    outline.flattened(1e-5).iter().map(Point::xy).collect()
}

fn twice_area(corners: &[Point2]) -> f64 {
    corners.array_windows().map(|[from, to]| (from - corners[0]).perp(&(to - corners[0]))).sum()
}

/// All the surface that something has.
#[derive(Clone, Debug, Default)]
pub struct Skin {
    pub patches: Vec<Patch>,
    pub facets: Facets,
}

impl From<Vec<Patch>> for Skin {
    fn from(patches: Vec<Patch>) -> Self {
        Self { patches, facets: Facets::default() }
    }
}

impl Skin {
    pub fn is_empty(&self) -> bool {
        self.patches.is_empty() && self.facets.triangles.is_empty()
    }

    pub fn merge(&mut self, other: Self) {
        self.patches.extend(other.patches);
        self.facets.merge(other.facets);
    }

    pub fn placed(&self, by: &Affine) -> Result<Self> {
        let patches =
            self.patches.iter().map(|patch| patch.stretched(by)).collect::<Result<_>>()?;
        Ok(Self { patches, facets: self.facets.clone().placed(by) })
    }

    pub fn is_closed(&self) -> bool {
        super::sewing::Sewn::of(self).shells().1.is_none()
    }

    /// With a patch for each facet.
    pub fn into_patches(mut self) -> Vec<Patch> {
        self.patches.extend(self.facets.corners().map(Patch::triangle));
        self.patches
    }

    /// Good enough to judge its size by.
    pub fn rough_bounds(&self) -> Bounds {
        let of_patch = |patch: &Patch| patch.whole(1e-2).rough_bounds();
        self.patches
            .iter()
            .map(of_patch)
            .chain([Bounds::around(self.facets.vertices.iter().copied())])
            .collect()
    }
}

/// Each knows the place of its patch.
pub(super) fn faces_of(patches: &[Patch]) -> Vec<Face<'_>> {
    let numbered = patches.iter().enumerate();
    numbered
        .flat_map(|(patch, it)| it.faces().into_iter().map(move |face| Face { patch, ..face }))
        .collect()
}
