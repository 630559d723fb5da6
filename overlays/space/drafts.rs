//! Draft curves, and curves that are projected on to surfaces.

use anyhow::{Context, Result, bail, ensure};

use super::machining::{MACHINING, create_all};
use super::{CURVE, SURFACE};
use crate::entity::Sort;
use crate::function::{Draft, Function, Given, Kind, Parameter, Pick};
use crate::geometry::fitting::{self, cubics};
use crate::geometry::nurbs::weighted;
use crate::geometry::path::Path;
use crate::geometry::span::{Jet, Span};
use crate::geometry::surfaces::crossing::meet;
use crate::geometry::surfaces::nearest::Target;
use crate::geometry::surfaces::{EXACT, Patch, Sheet, Track, Warp};
use crate::geometry::{Affine, Bounds, Point, Vector, loops, section, steps, tolerance};
use crate::text::numbers;

const ANGLE: Parameter = Parameter::number("draft", "DRAFT ANGLE =")
    .after("ANGLE")
    .optional()
    .defaulting_to(|_| "0".to_owned());

/// The wall that runs from a curve along the work plane's normal, and leans as it goes.
struct Wall {
    path: Path,
    normal: Vector,
    /// Towards the right of the curve, for each unit of distance.
    lean: f64,
}

impl Wall {
    fn of(draft: &Draft<'_>, given: &Given) -> Result<Self> {
        let (path, angle) = (
            draft.finite_path(given.get::<Pick>("curve")?.pointer)?,
            given.optional("draft").unwrap_or(0.0f64),
        );
        ensure!(angle.abs() < 89.0, "a draft angle is less than 89 degrees");
        let is_clockwise =
            path.is_closed() && section::signed_area(&path.placed(&draft.plane.flattening())) < 0.0;
        Ok(Self {
            path,
            normal: draft.view().z,
            lean: angle.to_radians().tan() * if is_clockwise { -1.0 } else { 1.0 },
        })
    }

    fn right_of(&self, jet: &Jet) -> Result<Vector> {
        let right = jet.direction().cross(&self.normal).try_normalize(1e-6);
        right.with_context(|| {
            format!("the curve runs along the line of sight at {}", numbers(jet.point.iter()))
        })
    }

    fn moved(&self, point: Point, right: Vector, depth: f64) -> Point {
        let rise = depth - self.normal.dot(&point.coords);
        point + self.normal * rise + right * self.lean * rise.abs()
    }

    /// The curve, and the wall's edge at a depth, with a ruling at each parameter.
    fn rails(&self, depth: f64) -> Result<[Track; 2]> {
        let near = Track::from(self.path.clone());
        let closing = self.path.is_closed()
            && self.path.jet(0.0).turn_to(&self.path.jet(self.path.last_station())) > Jet::SMOOTH;
        let far = match self.path.corner().or(closing.then(|| self.path.at(0.0))) {
            _ if self.lean == 0.0 => near.placed(&self.flattening(depth)),
            Some(corner) => Track { path: self.mitred(corner, depth)?, ..near.clone() },
            None => self.smooth(&near, depth)?,
        };
        let has_crossed = |share: &f64| {
            let [near, far] = [&near, &far].map(|rail| rail.jet(*share).first.cross(&self.normal));
            near.dot(&far) < 0.0
        };
        if let Some(share) = steps([1e-6, 1.0 - 1e-6], 16 * far.joints.len()).find(has_crossed) {
            bail!(
                "with that draft the wall closes in on itself, from {}",
                numbers(near.jet(share).point.iter())
            );
        }
        Ok([near, far])
    }

    fn flattening(&self, depth: f64) -> Affine {
        let linear = nalgebra::Matrix3::identity() - self.normal * self.normal.transpose();
        Affine { linear, translation: self.normal * depth }
    }

    fn mitred(&self, corner: Point, depth: f64) -> Result<Path> {
        let spans = &self.path.spans;
        let is_polygon = spans.iter().all(|span| matches!(span, Span::Line(_)));
        ensure!(
            is_polygon,
            "the curve has a corner at {}; with a draft angle it must be smooth, or all lines",
            numbers(corner.iter())
        );
        let vertex = |index: usize| {
            let [before, after] = match self.path.is_closed() {
                true => [index + spans.len() - 1, index].map(|it| it % spans.len()),
                false => [index.saturating_sub(1), index.min(spans.len() - 1)],
            };
            let [first, second] =
                [self.right_of(&spans[before].jet(1.0))?, self.right_of(&spans[after].jet(0.0))?];
            Ok(self.moved(
                self.path.at(index as f64),
                (first + second) / (1.0 + first.dot(&second)).max(1e-6),
                depth,
            ))
        };
        let vertices: Vec<Point> = (0..=spans.len()).map(vertex).collect::<Result<_>>()?;
        Ok(Path::of(vertices.array_windows().map(|ends| Span::Line(*ends)).collect()))
    }

    fn smooth(&self, near: &Track, depth: f64) -> Result<Track> {
        let far = |share: f64| {
            let jet = near.jet(share);
            Ok(vec![weighted(self.moved(jet.point, self.right_of(&jet)?, depth), 1.0)])
        };
        let pieces = cubics(&far, &near.joints, exactness(&self.path.bounds()))?;
        let joints = pieces.iter().map(|piece| piece.range[0]).chain([1.0]).collect();
        let spans = pieces.into_iter().flat_map(|piece| piece.rows).map(Span::Bezier);
        Ok(Track { path: Path::of(spans.collect()), joints, warp: Warp::default() })
    }
}

fn exactness(bounds: &Bounds) -> f64 {
    EXACT * bounds.diagonal() + 10.0 * tolerance(0.0, bounds.reach())
}

pub const TO_DEPTH: Function = Function {
    key: "draft.to-depth",
    help: "The curve where a wall from another curve reaches a depth. A positive draft angle \
           leans it outwards from a closed curve, and to the right of an open one.",
    example: "C1 = CIRCLE/0, 0, 20\nC2 = MCURVE/DRAFT, C1, DEPTH, -30, ANGLE, 5",
    parameters: &[
        CURVE.after("DRAFT"),
        Parameter::number("depth", "DEPTH =").after("DEPTH"),
        ANGLE,
    ],
    build: Some(|draft, given| {
        let [_, far] = Wall::of(draft, given)?.rails(given.get("depth")?)?;
        let slack = 4.0 * exactness(&far.path.bounds());
        ensure!(far.path.bounds().diagonal() > slack, "the draft curve would have no length");
        create_all(draft, Sort::DRAFT_TO_DEPTH, vec![fitting::simplified(far.path, slack)])
    }),
    ..MACHINING
};

pub const TO_SURFACE: Function = Function {
    key: "draft.to-surface",
    help: "The curve where such a wall first meets a surface, going away from you; or if it is not there, towards you.",
    example: "S1 = SPHERE/CENTER, 0, 0, -30, RADIUS, 20\n\
              C1 = CIRCLE/0, 0, 8\n\
              C2 = MCURVE/DRAFT, C1, ONTO, S1, ANGLE, 5",
    parameters: &[CURVE.after("DRAFT"), SURFACE.after("ONTO"), ANGLE],
    build: Some(|draft, given| {
        let wall = Wall::of(draft, given)?;
        first_meetings(draft, given, &wall.path, -wall.normal, &|along, reach| {
            let level = wall.normal.dot(&(wall.path.bounds().centre() + along * reach).coords);
            let is_straight = wall.lean == 0.0;
            Ok(if is_straight {
                Sheet::extruded(wall.path.clone(), along * reach)
            } else {
                Sheet::Ruled(wall.rails(level)?)
            })
        })
    }),
    ..MACHINING
};

pub const ALONG: Function = Function {
    key: "draft.along",
    help: "The shadow of a curve on a surface: where it first meets it along a direction, or else the other way.",
    example: "S1 = SPHERE/CENTER, 0, 0, -30, RADIUS, 20\n\
              C1 = CIRCLE/5, 0, 8\n\
              C2 = MCURVE/PROJECT, C1, ONTO, S1, ALONG, 0, 0, -1",
    parameters: &[
        CURVE.after("PROJECT"),
        SURFACE.after("ONTO"),
        Parameter::new("direction", Kind::Offset, "DIRECTION =").after("ALONG"),
    ],
    build: Some(|draft, given| {
        let path = draft.finite_path(given.get::<Pick>("curve")?.pointer)?;
        let direction = given.direction("direction")?.unwrap_or_default();
        first_meetings(draft, given, &path, direction, &|along, reach| {
            Ok(Sheet::extruded(path.clone(), along * reach))
        })
    }),
    ..MACHINING
};

/// `wall` makes the sheet that runs from the curve along a direction, for some distance.
fn first_meetings(
    draft: &mut Draft<'_>,
    given: &Given,
    path: &Path,
    direction: Vector,
    wall: &dyn Fn(Vector, f64) -> Result<Sheet>,
) -> Result<()> {
    let (surface, bounds): (Pick, _) = (given.get("surface")?, path.bounds());
    let patches = match draft.plane_of(surface) {
        Ok((point, frame)) => {
            let slope = frame.z.dot(&direction);
            ensure!(slope.abs() > 1e-3, "that direction is along the plane");
            let reach = frame.z.dot(&(point - bounds.centre())) / slope;
            let middle = Bounds::around([bounds.centre() + direction * reach]);
            draft.patches_over(
                surface,
                &middle.grown((bounds.diagonal() + reach.abs()) / slope.abs()),
            )?
        }
        Err(_) => draft.patches(surface)?,
    };
    let target = Target::of_patches(&patches);
    let size = target.bounds().diagonal().min(4.0 * bounds.diagonal());
    for along in [direction, -direction] {
        let reach = reach_of(
            &patches,
            &bounds,
            along,
            draft.plane_of(surface).ok().map(|(_, frame)| frame.z),
        );
        if reach <= 0.0 {
            continue;
        }
        let wall = [Patch::from(wall(along, reach)?)];
        let (curves, on_wall) = (meet(&wall, &patches)?.curves, Target::of_patches(&wall));
        let is_first = |point: Point| {
            let Ok(spot) = on_wall.nearest_to(point) else { return false };
            let from = wall[0].at([spot.place.x, 0.0].into()).0;
            let hits = target.hits(&Span::Line([from, point]).into());
            hits.iter().all(|[_, hit]| (hit.point - point).norm() <= 1e-5 * size)
        };
        let curves: Vec<Path> =
            curves.iter().flat_map(|curve| fitting::kept(curve, &is_first)).collect();
        if !curves.is_empty() {
            let chains = loops::chains(&curves);
            return create_all(
                draft,
                Sort::DRAFT_TO_SURFACE,
                chains.iter().map(|chain| chain.path(&curves)).collect(),
            );
        }
    }
    bail!(
        "the curve misses {} in that direction, and in the opposite one",
        draft.label(surface.pointer)
    )
}

/// How far from a curve a wall must go to pass all of a surface. It goes no further, lest its draft close it.
fn reach_of(patches: &[Patch], curve: &Bounds, along: Vector, plane_normal: Option<Vector>) -> f64 {
    let depth_of_curve = curve.size().dot(&along.abs()) / 2.0;
    if let Some(normal) = plane_normal {
        let to_middle = normal.dot(&(patches[0].at([0.5, 0.5].into()).0 - curve.centre()));
        let across =
            curve.size().dot(&normal.abs()) / 2.0 + to_middle.abs() * along.cross(&normal).norm();
        return 1.01 * (to_middle / normal.dot(&along) + across / normal.dot(&along).abs());
    }
    let surface = Target::of_patches(patches).bounds();
    1.001
        * (along.dot(&(surface.centre() - curve.centre()))
            + surface.size().dot(&along.abs()) / 2.0
            + depth_of_curve)
}

pub const SQUARELY: Function = Function {
    key: "draft.normal",
    help: "The curve of the points of a surface that are nearest to those of another curve.",
    example: "S1 = SPHERE/CENTER, 0, 0, -30, RADIUS, 20\nC1 = CIRCLE/0, 0, 8\nC2 = MCURVE/PROJECT, C1, ONTO, S1",
    parameters: &[CURVE.after("PROJECT"), SURFACE.after("ONTO")],
    build: Some(|draft, given| {
        let track = Track::from(draft.finite_path(given.get::<Pick>("curve")?.pointer)?);
        let patches = draft.patches_over(given.get("surface")?, &track.path.bounds())?;
        let target = Target::of_patches(&patches);
        let foot = |share: f64| Ok(target.nearest_to(track.jet(share).point)?.point);
        let curve = fitting::traced(&foot, &track.joints, 5.0 * EXACT)?
            .context("all of the curve is nearest to one point")?;
        // A jump along a straight line would pass for that line.
        for point in steps([0.0, curve.last_station()], 200).map(|station| curve.at(station)) {
            let is_on = (target.nearest_to(point)?.point - point).norm()
                <= 1e-6 * curve.bounds().diagonal();
            ensure!(
                is_on,
                "the nearest point jumps over a gap in the surface at {}",
                numbers(point.iter())
            );
        }
        create_all(draft, Sort::DRAFT_TO_SURFACE, vec![curve])
    }),
    ..MACHINING
};
