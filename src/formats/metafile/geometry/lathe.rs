//! The ellipsoid, the cylinder, the cone and the torus: each a profile that is turned about an axis, with its caps.

use std::f64::consts::PI;

use anyhow::{Result, ensure};

use super::quadrics::{
    are_equal, are_square, columns, flat_face, is_solid, own_axes, sector, stretch, turn,
};
use super::{ROUNDING, axes, body, reverse_u, swept, turned, usual_paths};
use crate::entity::{Shape, Sort, Surface};
use crate::formats::Report;
use crate::formats::metafile::object::Object;
use crate::formats::metafile::vocabulary::{Kind, cap};
use crate::geometry::fitting::{cubics, through_thirds};
use crate::geometry::nurbs::{unweighted, weighted};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surface::Basis;
use crate::geometry::surfaces::{Patch, Revolution, Sheet};
use crate::geometry::{Affine, EllipticArc, Point, Vector, is_full_turn, sin_cos, steps};

/// Turns what lies in the XZ plane about Z, and places it.
struct Lathe {
    placement: Affine,
    /// Whether the placement leaves its circles as circles.
    is_round: bool,
    start: f64,
    sweep: f64,
    /// The radii of a torus whose ring is an ellipse. Its tube keeps one width all the way round.
    oval: Option<[Vector; 2]>,
}

pub fn solid(object: &Object, by: &Affine, report: &mut Report) -> Result<Shape> {
    let (data, own) = (object.reals(0), own_axes(object));
    let limits = &data[data.len() - 4..];
    ensure!(is_solid(&by.after(&own)), "its axes lie in one plane");
    let [major, minor, _] = columns(&own);
    let is_oval =
        object.kind == Kind::Torus && !(are_square(major, minor) && are_equal(major, minor));
    let lathe = Lathe::new(by.after(&own), turn(limits)?, is_oval.then_some([major, minor]));
    if is_oval {
        report.repaired("tori with elliptical rings, drawn as fitted B-splines", object.describe());
    }
    let profile = profile(object, &own, &limits[2..])?;
    let mut patches = vec![lathe.turn(&profile)?];
    let caps = object.flags(Kind::Caps);
    patches.extend(match object.kind {
        Kind::Torus if caps & cap::INTERIOR != 0 => lathe.inside_of_tube(&profile)?,
        Kind::Torus => Vec::new(),
        _ => lathe.caps(&profile, caps)?,
    });
    Ok(match (&patches[..], lathe.sort(object.kind, &profile, patches.len())) {
        ([Patch { sheet: Sheet::Spline(sheet), is_reversed, .. }], _) => {
            let mut sheet = sheet.clone();
            if *is_reversed {
                reverse_u(&mut sheet);
            }
            Surface { sheet, paths: usual_paths() }.into()
        }
        (_, sort) => body(sort, patches),
    })
}

/// It runs down the outside, so that the front is outwards. V runs up.
fn profile(object: &Object, own: &Affine, limits: &[f64]) -> Result<Span> {
    let (x, z) = (Vector::x(), Vector::z());
    if object.kind == Kind::Torus {
        let ([major, _, orientation], [start, sweep]) = (columns(own), turn(limits)?);
        let width = object.reals(0)[12] * orientation.norm() / major.norm();
        ensure!(width > 1e-9 && width < 1e9, "its ratio leaves its tube no width");
        let tube = EllipticArc { centre: x.into(), u: -x * width, v: -z, start, sweep };
        return Ok(Span::Arc(tube).portion(1.0, 0.0));
    }
    let [bottom, top] = stretch(limits)?;
    Ok(match object.kind {
        Kind::Cylinder => Span::Line([top, bottom].map(|height| Point::new(1.0, 0.0, height))),
        Kind::Cone => Span::Line([top, bottom].map(|height| Point::new(1.0 - height, 0.0, height))),
        _ => {
            let (start, sweep) = ((top - 0.5) * PI, (bottom - top) * PI);
            Span::Arc(EllipticArc { centre: Point::origin(), u: x, v: z, start, sweep })
        }
    })
}

impl Lathe {
    fn new(mut placement: Affine, [start, sweep]: [f64; 2], oval: Option<[Vector; 2]>) -> Self {
        let [x, y, z] = columns(&placement);
        let is_upright = are_square(x, y) && are_square(x, z) && are_square(y, z);
        let is_round = oval.is_none() && is_upright && are_equal(x, y);
        if is_round {
            let axis = x.cross(&y).normalize();
            let height =
                if are_equal(x, z) { x.norm().copysign(axis.dot(&z)) } else { axis.dot(&z) };
            placement = axes([x, axis.cross(&x), axis * height], placement.translation.into());
        }
        Self { placement, is_round, start, sweep, oval }
    }

    /// What places the profile a share of the way round.
    fn section(&self, share: f64) -> Affine {
        let (sine, cosine) = sin_cos(self.start + self.sweep * share);
        let (outwards, onwards) = (Vector::new(cosine, sine, 0.0), Vector::new(-sine, cosine, 0.0));
        let width = self.oval.map_or(1.0, |[x, y]| x.norm() / (x * cosine + y * sine).norm());
        let origin = Point::from(outwards * (1.0 - width));
        self.placement.after(&axes([outwards * width, onwards, Vector::z()], origin))
    }

    fn turn(&self, profile: &Span) -> Result<Patch> {
        let unit = Revolution {
            profile: profile.clone().into(),
            origin: Point::origin(),
            axis: Vector::z(),
            start: self.start,
            sweep: self.sweep,
        };
        let sheet = if self.is_round {
            let [x, y, _] = columns(&self.placement);
            let (origin, axis) = (self.placement.translation.into(), x.cross(&y).normalize());
            Sheet::Revolved(Revolution {
                profile: unit.profile.placed(&self.placement),
                origin,
                axis,
                ..unit
            })
        } else if self.oval.is_some() {
            self.fitted(profile)?
        } else {
            Sheet::Spline(turned(&unit)?).placed(&self.placement)
        };
        Ok(Patch { is_reversed: self.placement.linear.determinant() < 0.0, ..sheet.into() })
    }

    /// Exact across the tube, and cubic pieces round the ring.
    fn fitted(&self, profile: &Span) -> Result<Sheet> {
        let marks = |share: f64| {
            [Point::origin(), Vector::x().into()]
                .map(|it| weighted(self.section(share).point(it), 1.0))
        };
        let tolerance =
            1e-8 * (self.placement.linear.norm() + 1e-4 * self.placement.translation.norm());
        let pieces = cubics(&|share| Ok(marks(share).to_vec()), &[0.0, 0.5, 1.0], tolerance)?;
        let mut copies = vec![(self.section(0.0), 1.0)];
        for piece in &pieces {
            let thirds: Vec<_> = steps(piece.range, 3).map(marks).collect();
            let [origins, tips] =
                [0, 1].map(|mark| through_thirds([0, 1, 2, 3].map(|it| thirds[it][mark])));
            for (origin, tip) in origins.controls().iter().zip(tips.controls()).skip(1) {
                let (origin, [_, y, z]) = (unweighted(origin), columns(&self.placement));
                copies.push((axes([unweighted(tip) - origin, y, z], origin), 1.0));
            }
        }
        let breaks: Vec<f64> = pieces.iter().map(|piece| piece.range[0]).chain([1.0]).collect();
        swept(&Path::from(profile.clone()).to_nurbs(), Basis::of_pieces(3, &breaks), &copies)
            .map(Sheet::Spline)
    }

    /// The faces at the two ends of a part of a turn. The profile is closed through some more corners.
    fn ends(&self, profile: &Span, corners: &[Point]) -> Result<Vec<Patch>> {
        let way_back = [&[profile.at(1.0)], corners, &[profile.at(0.0)]].concat();
        let sides = way_back.array_windows().filter(|[from, to]| (to - from).norm() > ROUNDING);
        let outline =
            Path::of([profile.clone()].into_iter().chain(sides.copied().map(Span::Line)).collect());
        let end = |(share, way): (f64, f64)| {
            let section = self.section(share);
            flat_face(&[outline.placed(&section)], section.vector(Vector::y() * way))
        };
        [(0.0, -1.0), (1.0, 1.0)]
            .into_iter()
            .filter(|_| !is_full_turn(self.sweep))
            .map(end)
            .collect()
    }

    fn caps(&self, profile: &Span, caps: u32) -> Result<Vec<Patch>> {
        let [top, bottom] = [0.0, 1.0].map(|end| profile.at(end));
        let on_axis = |rim: Point| Point::new(0.0, 0.0, rim.z);
        let mut patches = Vec::new();
        for (flag, rim, way) in [(cap::TOP, top, 1.0), (cap::BOTTOM, bottom, -1.0)] {
            if caps & flag != 0 && rim.x > ROUNDING {
                let (u, v) = (Vector::x() * rim.x, Vector::y() * rim.x);
                let arc = EllipticArc {
                    centre: on_axis(rim),
                    u,
                    v,
                    start: self.start,
                    sweep: self.sweep,
                };
                let outwards = self.placement.vector(Vector::z() * way);
                patches.push(sector(&arc.placed(&self.placement), [0.0, 1.0], outwards)?);
            }
        }
        if caps & cap::INTERIOR != 0 {
            patches.extend(self.ends(profile, &[on_axis(bottom), on_axis(top)])?);
        }
        Ok(patches)
    }

    /// A part of a tube is closed to its center line.
    fn inside_of_tube(&self, profile: &Span) -> Result<Vec<Patch>> {
        let (centre, [first, last]) =
            (Point::from(Vector::x()), [0.0, 1.0].map(|end| profile.at(end)));
        if matches!(profile, Span::Arc(tube) if tube.is_closed()) {
            return self.ends(profile, &[]);
        }
        let bands = [[last, centre], [centre, first]].map(|ends| self.turn(&Span::Line(ends)));
        Ok([bands.into_iter().collect::<Result<_>>()?, self.ends(profile, &[centre])?].concat())
    }

    /// ddn's own cylinders and cones have all their caps or none.
    fn sort(&self, kind: Kind, profile: &Span, patches: usize) -> Sort {
        let openings = [0.0, 1.0].into_iter().filter(|end| profile.at(*end).x > ROUNDING).count();
        let is_half_capped = is_full_turn(self.sweep) && patches > 1 && patches <= openings;
        match (kind, profile.placed(&self.placement)) {
            _ if !self.is_round || is_half_capped => Sort::COMPOSITE,
            (_, Span::Arc(arc)) if !are_equal(arc.u, arc.v) => Sort::REVOLUTION,
            (Kind::Cylinder, _) => Sort::CYLINDER,
            (Kind::Cone, _) => Sort::CONE,
            (Kind::Torus, _) => Sort::TORUS,
            _ => Sort::SPHERE,
        }
    }
}
