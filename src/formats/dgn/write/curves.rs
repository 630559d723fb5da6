//! Lines, strings, arcs and cones.

use std::f64::consts::TAU;

use super::Writer;
use super::draft::{self, Built, Heading};
use super::entities::Subject;
use crate::entity::{Cone, Ellipse, PointString, Ray, Shape, Station, Stroke};
use crate::formats::dgn::element::{MOST_VERTICES, kind};
use crate::formats::dgn::numbers::{PER_DEGREE, WHOLE};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::{Affine, EllipticArc, Frame, Point, Vector};

const MOST_STATIONS: usize = 48;
/// The length in UORs of the line that gives a ray its direction, if it has none that will do.
const RAY_LENGTH: f64 = 1e7;

/// A stretch of a path that is one kind of element.
#[derive(Clone)]
pub enum Piece {
    /// At least two.
    Points(Vec<Point>),
    Arc(EllipticArc),
    Spline(Nurbs),
}

impl Piece {
    /// Adds a stroke to a path. Anything but a curve is passed over.
    pub fn push(path: &mut Vec<Self>, stroke: Stroke) {
        match (path.last_mut(), stroke) {
            (Some(Self::Points(points)), Stroke::Segment([from, to]))
                if points.last() == Some(&from) =>
            {
                points.push(to);
            }
            (_, Stroke::Segment(ends)) => path.push(Self::Points(ends.to_vec())),
            (_, Stroke::Arc(arc)) => path.push(Self::Arc(arc)),
            (_, Stroke::Spline(curve)) => path.push(Self::Spline(curve)),
            _ => {}
        }
    }

    pub fn corners(&self) -> Vec<Point> {
        match self {
            Self::Points(points) => points.clone(),
            Self::Arc(arc) if arc.is_closed() => {
                [0.0, 0.25, 0.5, 0.75].map(|it| arc.along(it)).to_vec()
            }
            Self::Arc(arc) => vec![arc.along(0.0), arc.along(1.0)],
            Self::Spline(curve) => curve.ends().to_vec(),
        }
    }
}

/// Two directions that need not be square to each other, as the nearest frame.
pub fn frame_along(x: Vector, y: Vector) -> Frame {
    let x = x.try_normalize(0.0).unwrap_or(Vector::x());
    let z = x.cross(&y).try_normalize(0.0);
    let z = z.unwrap_or_else(|| Frame::about_normal(x).map_or(Vector::z(), |frame| frame.y));
    Frame { x, y: z.cross(&x), z }
}

impl Writer<'_> {
    pub(super) fn line(&mut self, ends: [Point; 2], subject: &Subject<'_>) -> Built {
        let in_file = ends.map(|end| subject.setting.to_file.point(end));
        let mut draft = self.draft(kind::LINE);
        in_file.into_iter().for_each(|end| draft.point(end));
        if draft.range.size().amax() == 0.0 && (in_file[1] - in_file[0]).amax() > 1e-3 {
            self.report.lost("lines shorter than a unit of resolution, written as points", "");
        }
        self.finish(draft, &subject.heading.flagged_as_hole(false))
    }

    pub(super) fn ray(&mut self, ray: &Ray, subject: &Subject<'_>) -> Built {
        if !ray.both_ways {
            self.report.repaired("rays, written as lines that are endless both ways", "");
        }
        let origin = subject.setting.to_file.point(ray.origin);
        let mut step = subject.setting.to_file.vector(ray.direction);
        if (step - step.map(f64::round)).amax() > 1e-3 || (origin + step).coords.amax() > WHOLE {
            step = step.try_normalize(0.0).unwrap_or_default() * RAY_LENGTH;
        }
        let mut draft = self.draft(kind::LINE);
        [origin, origin + step].into_iter().for_each(|end| draft.point(end));
        self.finish(draft, &subject.heading.flagged_as_hole(true))
    }

    /// A line string, a shape or a row of poles.
    pub(super) fn vertices(&mut self, kind: u8, in_file: &[Point], heading: &Heading) -> Built {
        let mut draft = self.draft(kind);
        draft.points(in_file);
        self.finish(draft, heading)
    }

    pub(super) fn string(
        &mut self,
        shape: &Shape,
        closed: bool,
        subject: &Subject<'_>,
    ) -> Vec<Built> {
        let (mut path, mut is_wide) = (Vec::new(), false);
        shape.strokes(&mut |stroke| match stroke {
            Stroke::Area(_) => is_wide = true,
            Stroke::Dot(only) => path.push(Piece::Points(vec![only; 2])),
            _ => Piece::push(&mut path, stroke),
        });
        if is_wide {
            self.report.lost("widths of strings, left off", "");
        }
        self.path(&path, closed, subject)
    }

    /// One element if that will do, and otherwise a complex chain or shape.
    pub(super) fn path(
        &mut self,
        path: &[Piece],
        closed: bool,
        subject: &Subject<'_>,
    ) -> Vec<Built> {
        let (to_file, heading) = (&subject.setting.to_file, &subject.heading);
        match path {
            [Piece::Points(points)] if points.len() <= MOST_VERTICES => {
                let mut in_file: Vec<Point> =
                    points.iter().map(|point| to_file.point(*point)).collect();
                if closed {
                    in_file[points.len() - 1] = in_file[0];
                }
                vec![self.vertices(
                    if closed { kind::SHAPE } else { kind::LINE_STRING },
                    &in_file,
                    heading,
                )]
            }
            [Piece::Arc(arc)] if arc.is_closed() => vec![self.conic(arc, subject)],
            _ if subject.setting.link.is_some() => self.pieces(path, to_file, heading),
            _ => {
                let links = self.pieces(path, to_file, &heading.of_component());
                self.chains(links, closed, heading)
            }
        }
    }

    pub(super) fn pieces(
        &mut self,
        path: &[Piece],
        to_file: &Affine,
        heading: &Heading,
    ) -> Vec<Built> {
        let mut built = Vec::new();
        for piece in path {
            match piece {
                Piece::Points(points) => {
                    let in_file: Vec<Point> =
                        points.iter().map(|point| to_file.point(*point)).collect();
                    for start in (0..points.len() - 1).step_by(MOST_VERTICES - 1) {
                        let run = &in_file[start..points.len().min(start + MOST_VERTICES)];
                        built.push(self.vertices(kind::LINE_STRING, run, heading));
                    }
                }
                Piece::Arc(arc) => built.push(self.arc(kind::ARC, &arc.placed(to_file), heading)),
                Piece::Spline(curve) => {
                    built.extend(self.open_splines(&curve.clone().placed(to_file), heading))
                }
            }
        }
        built
    }

    /// A shape that is too long for one header can only be several open chains.
    pub(super) fn chains(
        &mut self,
        links: Vec<Built>,
        closed: bool,
        heading: &Heading,
    ) -> Vec<Built> {
        let fits = draft::fits_under_header(&links);
        if closed && !fits {
            self.report.lost("shapes of more than 65,535 words, written open and unfilled", "");
        }
        self.counted(
            if closed && fits { kind::COMPLEX_SHAPE } else { kind::CHAIN },
            &[],
            links,
            heading,
        )
    }

    pub(super) fn conic(&mut self, arc: &EllipticArc, subject: &Subject<'_>) -> Built {
        let mut arc = arc.placed(&subject.setting.to_file);
        if subject.setting.link.unwrap_or(subject.details.reversed) {
            (arc.start, arc.sweep) = (arc.start + arc.sweep, -arc.sweep);
        }
        let is_ellipse = arc.is_closed() && !subject.details.is_arc;
        self.arc(if is_ellipse { kind::ELLIPSE } else { kind::ARC }, &arc, &subject.heading)
    }

    fn arc(&mut self, kind: u8, in_file: &EllipticArc, heading: &Heading) -> Built {
        let plane = if self.plane.is_3d { frame_along(in_file.u, in_file.v) } else { Frame::MODEL };
        let ellipse = Ellipse::of_arc(plane, in_file);
        let is_clockwise = in_file.u.cross(&in_file.v).dot(&plane.z) * in_file.sweep < 0.0;
        let mut principal = ellipse.arc();
        let [primary, secondary] = ellipse.radii;
        let is_circle = (primary - secondary).abs() <= 1e-12 * primary;
        if kind == kind::ELLIPSE && is_circle {
            // Where a circle starts matters in a surface, and only its axes can say.
            principal.u = principal.along(0.0) - principal.centre;
        }
        let mut draft = self.draft(kind);
        if kind == kind::ARC {
            draft.angle(ellipse.start + if is_clockwise { ellipse.sweep } else { 0.0 });
            // Sign and magnitude. Zero would be a full turn.
            let magnitude = (ellipse.sweep.min(TAU).to_degrees() * PER_DEGREE).round().max(1.0);
            draft.long(if is_clockwise { magnitude - WHOLE - 1.0 } else { magnitude });
        }
        draft.double(primary);
        draft.double(if is_circle { primary } else { secondary });
        draft.orientation(&frame_along(principal.u, plane.z.cross(&principal.u)));
        draft.double_point(in_file.centre);
        in_file.extend(&mut draft.range);
        self.finish(draft, heading)
    }

    pub(super) fn point_string(
        &mut self,
        string: &PointString,
        subject: &Subject<'_>,
    ) -> Vec<Built> {
        let (stations, to_file) = (&string.stations, &subject.setting.to_file);
        let heading = subject.heading.flagged_as_hole(!string.joined);
        if stations.len() <= MOST_STATIONS {
            return vec![self.stations(stations, to_file, &heading)];
        }
        let (shared, of_link) =
            (usize::from(string.joined), Heading { linkages: Vec::new(), ..heading });
        let starts = (0..stations.len() - shared).step_by(MOST_STATIONS - shared);
        let runs = starts.map(|start| &stations[start..stations.len().min(start + MOST_STATIONS)]);
        let links = runs.map(|run| self.stations(run, to_file, &of_link)).collect();
        self.chains(links, false, &subject.heading.flagged_as_hole(false))
    }

    fn stations(&mut self, stations: &[Station], to_file: &Affine, heading: &Heading) -> Built {
        let mut draft = self.draft(kind::POINT_STRING);
        draft.points(&stations.iter().map(|station| to_file.point(station.at)).collect::<Vec<_>>());
        for station in stations {
            let [x, y] = station
                .axes
                .map(|axis| to_file.vector(axis).try_normalize(0.0).unwrap_or_default());
            if self.plane.is_3d {
                draft.orientation(&frame_along(x, y));
            } else {
                [x.x, y.x, x.y, y.y].into_iter().for_each(|part| draft.fraction(part));
            }
        }
        self.finish(draft, heading)
    }

    /// `None` if its circles have been stretched into ellipses.
    pub(super) fn cone(&mut self, cone: &Cone, subject: &Subject<'_>) -> Option<Built> {
        let to_file = &subject.setting.to_file;
        let [x, y] = [cone.frame.x, cone.frame.y].map(|axis| to_file.vector(axis));
        let scale = x.norm();
        // Axes that came from a quaternion in longs are not quite square.
        let is_round = (y.norm() / scale - 1.0).abs() + (x.dot(&y) / scale.powi(2)).abs() < 1e-7;
        if !is_round || !self.plane.is_3d {
            return None;
        }
        let mut draft = self.draft(kind::CONE);
        let cone_type = subject.details.fields.first().copied().unwrap_or(0);
        draft.bytes(&[cone_type, if cone.capped { 0 } else { 0x80 }]);
        draft.orientation(&frame_along(x, y));
        for (centre, radius) in cone.centres.into_iter().zip(cone.radii) {
            let centre = to_file.point(centre);
            draft.double_point(centre);
            draft.double(radius * scale);
            EllipticArc { centre, u: x * radius, v: y * radius, start: 0.0, sweep: TAU }
                .extend(&mut draft.range);
        }
        Some(self.finish(draft, &subject.heading))
    }
}
