//! Surfaces before they are trimmed.

use std::f64::consts::{PI, TAU};

use anyhow::{Context, Result, bail, ensure};
use nalgebra::Matrix3;

use super::curves::{Curve, cubic_controls, used_range, weights};
use super::shapes::placed_patch;
use crate::entity::{Body, Plane, Sort};
use crate::formats::iges::directory::{Directory, Entry};
use crate::formats::iges::parameters::Parameters;
use crate::formats::iges::vocabulary::kind;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surface::{Basis, NurbsSurface};
use crate::geometry::surfaces::{Patch, Revolution, Sheet, Track, Warp};
use crate::geometry::{Affine, Bounds, EllipticArc, Frame, Point, Point2, Vector};

const WHOLE: [[f64; 2]; 2] = [[0.0, 1.0]; 2];

/// A surface that a face may be cut from.
pub struct Carrier {
    pub patch: Patch,
    pub sort: Sort,
    /// The file's parameters at the sides of the sheet. `None` if curves in them are not to be relied on.
    pub ranges: Option<[[f64; 2]; 2]>,
}

impl Carrier {
    fn whole(sheet: Sheet, sort: Sort, ranges: Option<[[f64; 2]; 2]>) -> Self {
        Self { patch: sheet.into(), sort, ranges }
    }

    /// From the file's parameters to U and V.
    pub fn to_shares(&self) -> Option<Affine> {
        let [u, v] = self.ranges?;
        let scale = Vector::new((u[1] - u[0]).recip(), (v[1] - v[0]).recip(), 0.0);
        Some(Affine {
            linear: Matrix3::from_diagonal(&scale),
            translation: -Vector::new(u[0], v[0], 0.0).component_mul(&scale),
        })
    }
}

impl Directory {
    /// One that has no end is made large enough for a box. Both are in the coordinates of what holds it.
    pub(super) fn carrier(&self, entry: &Entry, reach: Option<&Bounds>) -> Result<Carrier> {
        let placement = self.placement(entry)?;
        let reach = reach.map(|reach| reach.placed(&placement.undone()));
        let carrier = self.within(entry, |parameters| match entry.kind {
            kind::PARAMETRIC_SURFACE => parametric(parameters),
            kind::SPLINE_SURFACE => spline(parameters),
            kind::RULED => self.ruled(parameters, entry.form == 0),
            kind::REVOLVED => self.revolved(parameters),
            kind::TABULATED => self.tabulated(parameters),
            kind::OFFSET_SURFACE => self.offset(parameters, reach.as_ref()),
            kind::SPHERE | kind::TORUS => self.round(entry.kind, parameters),
            kind::CYLINDER | kind::CONE => {
                self.cone(entry.kind, parameters, &reach.context("it has no boundary")?)
            }
            kind::PLANE | kind::PLANE_SURFACE => {
                let (plane, reach) =
                    (self.own_plane(entry.kind, parameters)?, reach.context("it has no boundary")?);
                let patch =
                    Body::plane_over(plane.to_model(Point2::origin()), &plane.frame, &reach);
                Ok(Carrier::whole(patch.sheet, Sort::TRIMMED, None))
            }
            _ => bail!("it is not a surface that ddn reads"),
        })?;
        Ok(Carrier { patch: placed_patch(carrier.patch, &placement)?, ..carrier })
    }

    /// `None` if it is another kind of surface.
    pub(super) fn plane(&self, entry: &Entry) -> Result<Option<Plane>> {
        if !matches!(entry.kind, kind::PLANE | kind::PLANE_SURFACE) {
            return Ok(None);
        }
        let own = self.within(entry, |parameters| self.own_plane(entry.kind, parameters))?;
        let by = self.placement(entry)?;
        let frame = frame_about(by.vector(own.frame.x).cross(&by.vector(own.frame.y)))?;
        Ok(Some(Plane::through(frame, by.point(own.to_model(Point2::origin())))))
    }

    fn own_plane(&self, kind: i64, parameters: &mut Parameters<'_>) -> Result<Plane> {
        if kind == kind::PLANE {
            let normal = parameters.point()?.coords;
            return Ok(Plane {
                frame: frame_about(normal)?,
                depth: parameters.real()? / normal.norm(),
            });
        }
        let point = self.location(parameters)?;
        Ok(Plane::through(frame_about(self.direction(parameters)?)?, point))
    }

    fn location(&self, parameters: &mut Parameters<'_>) -> Result<Point> {
        let entry = self.entry_of_kind(parameters.integer()?, kind::POINT)?;
        Ok(self.placement(entry)?.point(self.parameters(entry)?.point()?))
    }

    fn direction(&self, parameters: &mut Parameters<'_>) -> Result<Vector> {
        let entry = self.entry_of_kind(parameters.integer()?, kind::DIRECTION)?;
        Ok(self.parameters(entry)?.point()?.coords)
    }

    /// About an axis, with X along the reference direction if one is given next.
    fn axes(&self, axis: Vector, parameters: &mut Parameters<'_>) -> Result<Frame> {
        let frame = frame_about(axis)?;
        let across =
            self.direction(parameters).ok().and_then(|x| frame.z.cross(&x).try_normalize(1e-9));
        Ok(across.map_or(frame, |y| Frame { x: y.cross(&frame.z), y, z: frame.z }))
    }

    fn cone(&self, kind: i64, parameters: &mut Parameters<'_>, reach: &Bounds) -> Result<Carrier> {
        let (origin, axis, radius) =
            (self.location(parameters)?, self.direction(parameters)?, parameters.real()?);
        let slope = if kind == kind::CONE { parameters.real()?.to_radians().tan() } else { 0.0 };
        let frame = self.axes(axis, parameters)?;
        let middle = frame.z.dot(&(reach.centre() - origin));
        let apex = if slope > 0.0 { -radius / slope } else { f64::NEG_INFINITY };
        let heights = [1.0, -1.0].map(|way| (middle + way * 0.6 * reach.diagonal()).max(apex));
        let profile =
            heights.map(|height| origin + frame.z * height + frame.x * (radius + slope * height));
        Ok(turned_about(Span::Line(profile), origin, frame.z))
    }

    fn round(&self, kind: i64, parameters: &mut Parameters<'_>) -> Result<Carrier> {
        let centre = self.location(parameters)?;
        let (axis, [major, minor], sweep) = if kind == kind::TORUS {
            (self.direction(parameters)?, parameters.reals()?, TAU)
        } else {
            let radius = parameters.real()?;
            (self.direction(parameters).unwrap_or(Vector::z()), [0.0, radius], PI)
        };
        ensure!(minor > 0.0, "its radius is not above zero");
        let Frame { x, z, .. } = self.axes(axis, parameters)?;
        let (u, v) = if kind == kind::TORUS { (x, -z) } else { (z, x) };
        let profile = EllipticArc {
            centre: centre + x * major,
            u: u * minor,
            v: v * minor,
            start: 0.0,
            sweep,
        };
        Ok(turned_about(Span::Arc(profile), centre, z))
    }

    fn revolved(&self, parameters: &mut Parameters<'_>) -> Result<Carrier> {
        let [origin, tip] = self.curve(parameters.integer()?)?.path.ends();
        let (profile, [start, end]) = (self.curve(parameters.integer()?)?, parameters.reals()?);
        ensure!(
            start < end && end - start < TAU + 1e-3,
            "its angles do not rise by up to one turn"
        );
        let sweep = if end - start > TAU - 1e-5 { TAU } else { end - start };
        let (ranges, axis) = ([profile.range(), [start, end]], frame_about(tip - origin)?.z);
        let sheet =
            Sheet::Revolved(Revolution { profile: profile.track()?, origin, axis, start, sweep });
        Ok(Carrier::whole(sheet, Sort::REVOLUTION, Some(ranges)))
    }

    fn tabulated(&self, parameters: &mut Parameters<'_>) -> Result<Carrier> {
        let curve = self.curve(parameters.integer()?)?;
        let offset = parameters.point()? - curve.path.at(0.0);
        ensure!(offset.norm() > 0.0, "it has no length");
        Ok(Carrier::whole(
            Sheet::Extruded { curve: curve.track()?, offset },
            Sort::TABULATED,
            Some(WHOLE),
        ))
    }

    fn ruled(&self, parameters: &mut Parameters<'_>, is_by_length: bool) -> Result<Carrier> {
        let mut rail = || {
            let entry = self.entry(parameters.integer()?)?;
            if entry.kind != kind::POINT {
                return self.curve_of(entry);
            }
            super::curves::polyline(
                &[self.placement(entry)?.point(self.parameters(entry)?.point()?); 2],
            )
        };
        let (first, second) = (rail()?, rail()?);
        let second = if parameters.integer()? == 1 { second.reversed() } else { second };
        let track = if is_by_length { track_by_length } else { Curve::track };
        Ok(Carrier::whole(Sheet::Ruled([track(first)?, track(second)?]), Sort::RULED, Some(WHOLE)))
    }

    fn offset(&self, parameters: &mut Parameters<'_>, reach: Option<&Bounds>) -> Result<Carrier> {
        let (indicator, distance) = (parameters.point()?.coords, parameters.real()?);
        let mut base = self.carrier(self.entry(parameters.integer()?)?, reach)?;
        let (_, normal) = Patch::from(base.patch.sheet.clone()).at(Point2::new(0.5, 0.5));
        base.patch.sheet = base.patch.sheet.offset(if normal.dot(&indicator) < 0.0 {
            -distance
        } else {
            distance
        });
        Ok(Carrier { sort: Sort::OFFSET, ..base })
    }
}

fn frame_about(normal: Vector) -> Result<Frame> {
    Frame::about_normal(normal).context("its axis has no direction")
}

fn turned_about(profile: Span, origin: Point, axis: Vector) -> Carrier {
    let revolution = Revolution { profile: profile.into(), origin, axis, start: 0.0, sweep: TAU };
    Carrier::whole(Sheet::Revolved(revolution), Sort::REVOLUTION, None)
}

fn track_by_length(mut curve: Curve) -> Result<Track> {
    const STEPS: usize = 64;
    let length = curve.path.length();
    let is_even = |span: &Span| {
        matches!(span, Span::Line(_)) || matches!(span, Span::Arc(arc) if arc.is_circular())
    };
    if length > 0.0 && curve.path.spans.iter().all(is_even) {
        for (index, span) in curve.path.spans.iter().enumerate() {
            curve.knots[index + 1] = curve.knots[index] + span.length_to(1.0).max(1e-9 * length);
        }
        return curve.track();
    }
    let mut track = curve.track()?;
    if length > 0.0 {
        let shares = (0..=STEPS).map(|step| step as f64 / STEPS as f64);
        let stations = track.path.stations_at(shares.clone().map(|share| share * length));
        let pairs: Vec<_> =
            shares.zip(stations).map(|(share, station)| [share, track.share_at(station)]).collect();
        track.warp = Warp::through(&pairs);
    }
    Ok(track)
}

fn spline(parameters: &mut Parameters<'_>) -> Result<Carrier> {
    let counts = [parameters.count()? + 1, parameters.count()? + 1];
    let degrees = [parameters.count()?, parameters.count()?];
    parameters.skip(5);
    let mut basis = |axis: usize| {
        let knots = parameters.list(counts[axis] + degrees[axis] + 1, Parameters::real)?;
        anyhow::Ok(Basis { degree: degrees[axis], knots })
    };
    let (bases, count) = ([basis(0)?, basis(1)?], counts[0].saturating_mul(counts[1]));
    let weights = weights(parameters, count)?;
    let surface = NurbsSurface::new(bases, parameters.list(count, Parameters::point)?, weights)?;
    let ranges = surface.bases.each_ref().map(Basis::range);
    let used = [used_range(parameters, ranges[0])?, used_range(parameters, ranges[1])?];
    let mut carrier = Carrier::whole(Sheet::Spline(surface), Sort::TRIMMED, Some(ranges));
    let rim =
        carrier.to_shares().filter(|_| used != ranges).map(|by| Patch::rim_of(used).placed(&by));
    carrier.patch.loops = Vec::<Path>::from_iter(rim);
    Ok(carrier)
}

fn parametric(parameters: &mut Parameters<'_>) -> Result<Carrier> {
    let counts = [parameters.skip(2).count()?, parameters.count()?];
    let breaks = [
        parameters.list(counts[0] + 1, Parameters::real)?,
        parameters.list(counts[1] + 1, Parameters::real)?,
    ];
    let is_whole = counts[0].saturating_mul(counts[1]) <= parameters.left() / 48;
    ensure!(is_whole && !counts.contains(&0), "its count of patches does not fit its parameters");
    let row_length = 3 * counts[0] + 1;
    let mut controls = vec![Point::origin(); row_length * (3 * counts[1] + 1)];
    for (column, [left, right]) in breaks[0].array_windows().enumerate() {
        for (row, [bottom, top]) in breaks[1].array_windows().enumerate() {
            let powers: [f64; 48] = parameters.reals()?;
            let term =
                |u: usize, v: usize| Vector::from_fn(|axis, _| powers[16 * axis + 4 * v + u]);
            let rows = [0, 1, 2, 3]
                .map(|v| cubic_controls([0, 1, 2, 3].map(|u| term(u, v)), right - left));
            for across in 0..4 {
                for (up, control) in cubic_controls(rows.map(|row| row[across]), top - bottom)
                    .into_iter()
                    .enumerate()
                {
                    controls[(3 * row + up) * row_length + 3 * column + across] = control.into();
                }
            }
        }
        // Each column ends with a patch of no meaning.
        parameters.skip(48);
    }
    let surface =
        NurbsSurface::new(breaks.map(|breaks| Basis::of_pieces(3, &breaks)), controls, Vec::new())?;
    let ranges = surface.bases.each_ref().map(Basis::range);
    Ok(Carrier::whole(Sheet::Spline(surface), Sort::TRIMMED, Some(ranges)))
}
