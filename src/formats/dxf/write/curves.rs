//! The curves and regions that came after Release 12.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Writer;
use super::entities::Subject;
use super::output::{degrees, tidy};
use crate::entity::{Edge, Ellipse, Hatch, Pattern, Ray, Spline};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::{Affine, EllipticArc, Frame, Point, Point2};

/// The same arc, with the longer semi-axis first as DXF wants it.
fn major_first(arc: EllipticArc) -> EllipticArc {
    if arc.v.norm() <= arc.u.norm() {
        return arc;
    }
    EllipticArc { u: arc.v, v: -arc.u, start: arc.start - FRAC_PI_2, ..arc }
}

/// Readers refuse a ratio below a millionth.
fn ratio(arc: &EllipticArc) -> f64 {
    if arc.u.norm() > 0.0 { (arc.v.norm() / arc.u.norm()).clamp(1e-6, 1.0) } else { 1.0 }
}

impl Writer<'_> {
    pub(super) fn ellipse(&mut self, subject: &Subject<'_>, ellipse: &Ellipse) {
        let arc = major_first(ellipse.arc());
        let start = arc.start.rem_euclid(TAU);
        self.begin_plain(subject, ["ELLIPSE", "AcDbEllipse"]);
        self.out.point(10, arc.centre);
        self.out.point(11, arc.u.into());
        self.out.point(210, ellipse.plane.frame.z.into());
        self.out.reals(&[(40, ratio(&arc)), (41, start), (42, start + arc.sweep)]);
        self.end(subject);
    }

    pub(super) fn spline(&mut self, subject: &Subject<'_>, spline: &Spline) {
        let Nurbs { degree, knots, controls, weights } = &spline.curve;
        let is_level = spline.level_plane().is_some();
        self.begin_plain(subject, ["SPLINE", "AcDbSpline"]);
        if is_level {
            self.out.point(210, Frame::MODEL.z.into());
        }
        self.out.integer(
            70,
            u8::from(spline.closed) | u8::from(!weights.is_empty()) << 2 | u8::from(is_level) << 3,
        );
        (71..)
            .zip([*degree, knots.len(), controls.len(), spline.fit_points.len()])
            .for_each(|(code, count)| self.out.count(code, count));
        for (code, direction) in
            (12..).zip(spline.fit_directions).filter(|(_, direction)| direction.norm() > 0.0)
        {
            self.out.point(code, direction.into());
        }
        knots.iter().for_each(|knot| self.out.real(40, *knot));
        weights.iter().for_each(|weight| self.out.real(41, *weight));
        controls.iter().for_each(|point| self.out.point(10, *point));
        spline.fit_points.iter().for_each(|point| self.out.point(11, *point));
        self.end(subject);
    }

    pub(super) fn ray(&mut self, subject: &Subject<'_>, ray: &Ray) {
        if self.out.is_2000() {
            let names = if ray.both_ways { ["XLINE", "AcDbXline"] } else { ["RAY", "AcDbRay"] };
            return self.of_points(subject, names, &[ray.origin, ray.direction.normalize().into()]);
        }
        self.report.repaired(
            "endless lines, cut off near the drawing (--dxf-version r2000 keeps them)",
            "",
        );
        self.of_points(subject, ["LINE", "AcDbLine"], &ray.across(&self.plan.extents));
    }

    pub(super) fn hatch(&mut self, subject: &Subject<'_>, hatch: &Hatch) {
        // From the hatch's own XT and YT to those that DXF gives its normal.
        let turn = Affine {
            translation: Default::default(),
            ..subject.frame.model_to_local().after(&hatch.plane.placement())
        };
        self.begin_plain(subject, ["HATCH", "AcDbHatch"]);
        self.out.point_at(10, Point2::origin(), hatch.plane.depth);
        self.out.point(210, subject.frame.z.into());
        self.out.text(2, hatch.pattern.as_ref().map_or("SOLID", |pattern| &pattern.name));
        self.out.integer(70, hatch.pattern.is_none());
        self.out.integer(71, 0);
        self.out.count(91, hatch.boundaries.len());
        for (edges, depth) in hatch.boundaries.iter().zip(hatch.nesting()) {
            const EXTERNAL: i64 = 1;
            const OUTERMOST: i64 = 16;
            self.out.integer(92, [EXTERNAL, OUTERMOST].get(depth).copied().unwrap_or(0));
            self.out.count(93, edges.len());
            edges.iter().for_each(|edge| self.edge(edge, &turn));
            self.out.count(97, 0);
        }
        self.out.integer(75, hatch.islands as u8);
        self.out.integer(76, 1);
        hatch.pattern.iter().for_each(|pattern| self.pattern(pattern, &turn));
        self.out.count(98, 0);
        self.end(subject);
    }

    fn edge(&mut self, edge: &Edge, turn: &Affine) {
        match edge {
            Edge::Line(ends) => {
                self.out.integer(72, 1);
                (10..)
                    .zip(ends)
                    .for_each(|(code, end)| self.out.point2(code, turn.flat_point(*end).xy()));
            }
            Edge::Arc(arc) => self.arc_edge(major_first(arc.placed(turn))),
            Edge::Spline(curve) => {
                let Nurbs { degree, knots, controls, weights } = curve.clone().placed(turn);
                self.out.integer(72, 4);
                let counts = [
                    (94, degree),
                    (73, usize::from(!weights.is_empty())),
                    (74, 0),
                    (95, knots.len()),
                    (96, controls.len()),
                ];
                counts.into_iter().for_each(|(code, count)| self.out.count(code, count));
                knots.iter().for_each(|knot| self.out.real(40, *knot));
                for (index, point) in controls.iter().enumerate() {
                    self.out.point2(10, point.xy());
                    weights.get(index).inspect(|weight| self.out.real(42, **weight));
                }
            }
        }
    }

    fn arc_edge(&mut self, arc: EllipticArc) {
        // A mirror leaves the second axis clockwise of the first.
        let hand = arc.u.xy().perp(&arc.v.xy()).signum();
        let (ratio, turning) = (ratio(&arc), hand * arc.sweep.signum());
        let is_round = ratio > 1.0 - 1e-12;
        self.out.integer(72, if is_round { 2 } else { 3 });
        self.out.point2(10, arc.centre.xy());
        if !is_round {
            self.out.point2(11, Point::from(arc.u).xy());
        }
        self.out.real(40, if is_round { arc.u.norm() } else { ratio });
        // Angles at the centre, from the major axis or on a circle from X, in the edge's direction.
        let axis = if is_round { arc.u.y.atan2(arc.u.x) } else { 0.0 };
        let angle = |parameter: f64| {
            degrees(turning * (axis + hand * (ratio * parameter.sin()).atan2(parameter.cos())))
        };
        let start = angle(arc.start);
        self.out.reals(&[
            (50, start),
            (51, if arc.is_closed() { start + 360.0 } else { angle(arc.start + arc.sweep) }),
        ]);
        self.out.integer(73, turning > 0.0);
    }

    fn pattern(&mut self, pattern: &Pattern, turn: &Affine) {
        self.out.reals(&[(52, pattern.angle), (41, pattern.scale)]);
        self.out.integer(77, 0);
        self.out.count(78, pattern.rulings.len());
        for ruling in &pattern.rulings {
            let [origin, along, step] = [ruling.origin.coords, ruling.direction, ruling.step]
                .map(|it| turn.vector(it.push(0.0)));
            self.out.reals(&[
                (53, degrees(along.y.atan2(along.x))),
                (43, origin.x),
                (44, origin.y),
                (45, step.x),
                (46, step.y),
            ]);
            self.out.count(79, ruling.dashes.len());
            ruling.dashes.iter().for_each(|dash| self.out.real(49, tidy(dash * along.norm())));
        }
    }
}
