//! Dimensions and labels, as IGES has them: a note, leaders and witness lines.
//!
//! Ours and imported ones alike are known by their definition and their picture. The definition says where the
//! arrowheads are, and the strokes that meet those places become the parts.

use super::geometry::lettering;
use super::output::{Fields, Heading, Output};
use crate::entity::Stroke;
use crate::entity::annotation::{Annotation, Kind};
use crate::formats::iges::vocabulary::{arrowhead, kind};
use crate::geometry::planar::{Curve, Segment};
use crate::geometry::span::Span;
use crate::geometry::{Affine, Point2, Vector2, least_by};

const WITNESS_FORM: i64 = 40;

/// A picture in the plane of its dimension, from which the parts are taken one by one.
struct Anatomy {
    curves: Vec<Curve>,
    others: Vec<Stroke>,
    tips: Vec<Point2>,
    slack: f64,
}

struct Head {
    form: i64,
    /// From its tip to the middle of its base.
    back: Vector2,
    width: f64,
}

impl Head {
    fn between(form: i64, tip: Point2, [left, right]: [Point2; 2]) -> Self {
        Self { form, back: left.lerp(&right, 0.5) - tip, width: (right - left).norm() }
    }
}

/// Where the arrowheads are, each with a place that its leader would go towards. `None` if IGES lacks the kind.
fn arrows(dimension: &Annotation) -> Option<Vec<[Point2; 2]>> {
    let (points, at) = (&dimension.points, dimension.at);
    let facing = |[first, second]: [Point2; 2]| vec![[first, second], [second, first]];
    Some(match dimension.kind {
        _ if dimension.is_isometric() => return None,
        Kind::Linear(_) => {
            let along = (points[2] - points[0]).try_normalize(0.0)?;
            facing([0, 1].map(|end| at + along * along.dot(&(points[end] - at))))
        }
        Kind::Angular => {
            let mut arc = dimension.arc();
            arc.radius = dimension.radius_of_angle();
            let on = |share: f64| Curve::Arc(arc).along(share);
            vec![[on(0.0), on(0.1)], [on(1.0), on(0.9)]]
        }
        Kind::Radius => vec![[dimension.radial_tip(), at]],
        Kind::Diameter => {
            let tip = dimension.radial_tip();
            facing([tip, points[0] + (points[0] - tip)])
        }
        Kind::Label | Kind::Chamfer | Kind::ConicalTaper | Kind::FlatTaper => vec![[points[0], at]],
        _ => return None,
    })
}

impl Anatomy {
    fn of(strokes: impl Iterator<Item = Stroke>, tips: Vec<Point2>, slack: f64) -> Self {
        let mut anatomy = Self { curves: Vec::new(), others: Vec::new(), tips, slack };
        for stroke in strokes {
            match stroke.path().and_then(|path| path.plain()) {
                Some(curve) => anatomy.curves.push(curve),
                None => anatomy.others.push(stroke),
            }
        }
        anatomy
    }

    fn meet(&self, first: Point2, second: Point2) -> bool {
        (first - second).norm() <= self.slack
    }

    /// Each straight line that has an end at a place, with its other end.
    fn lines_from(&self, place: Point2) -> Vec<(usize, Point2)> {
        let other_end = |(index, curve): (usize, &Curve)| match *curve {
            Curve::Segment(Segment { start, end }) if self.meet(start, place) => Some((index, end)),
            Curve::Segment(Segment { start, end }) if self.meet(end, place) => Some((index, start)),
            _ => None,
        };
        self.curves.iter().enumerate().filter_map(other_end).collect()
    }

    fn take_line(&mut self, from: Point2, to: Point2) -> bool {
        let found = self.lines_from(from).into_iter().find(|(_, end)| self.meet(*end, to));
        found.map(|(index, _)| self.curves.remove(index)).is_some()
    }

    fn take_filled_head(&mut self, tip: Point2) -> Option<Head> {
        let barbs = |(index, stroke): (usize, &Stroke)| {
            let Stroke::Area(corners) = stroke else { return None };
            let mut barbs: Vec<Point2> = corners.iter().map(|corner| corner.xy()).collect();
            barbs.retain(|corner| !self.meet(*corner, tip));
            let has_tip = barbs.len() < corners.len();
            barbs.dedup();
            Some((index, <[Point2; 2]>::try_from(barbs).ok().filter(|_| has_tip)?))
        };
        let (index, barbs) = self.others.iter().enumerate().find_map(barbs)?;
        self.others.remove(index);
        Some(Head::between(arrowhead::FILLED, tip, barbs))
    }

    fn take_drawn_head(&mut self, tip: Point2) -> Option<Head> {
        let ends: Vec<Point2> = self.lines_from(tip).into_iter().map(|(_, end)| end).collect();
        let are_barbs = |barbs: &[Point2; 2]| {
            let [left, right] = barbs.map(|end| end - tip);
            (left.norm() - right.norm()).abs() <= self.slack
                && left.perp(&right) > 0.0
                && left.angle(&right) < 1.4
        };
        let mut pairs = ends.iter().flat_map(|left| ends.iter().map(|right| [*left, *right]));
        let barbs = pairs.find(are_barbs)?;
        barbs.iter().for_each(|barb| _ = self.take_line(tip, *barb));
        let is_closed = self.take_line(barbs[0], barbs[1]);
        Some(Head::between(if is_closed { arrowhead::CLOSED } else { arrowhead::OPEN }, tip, barbs))
    }

    /// The end of the curve that leaves a tip in about a direction. What is behind the tip stays.
    fn take_shaft(&mut self, tip: Point2, back: Vector2) -> Option<Point2> {
        let ahead = |curve: Curve| curve.reversed().ending_at(tip).reversed();
        let both_ways = self
            .curves
            .iter()
            .enumerate()
            .flat_map(|(index, curve)| [(index, *curve), (index, curve.reversed())]);
        let passing = both_ways.filter(|(_, curve)| {
            curve.distance(tip) <= self.slack && !self.meet(curve.along(1.0), tip)
        });
        let turn = |(_, curve): &(usize, Curve)| (ahead(*curve).along(0.01) - tip).angle(&back);
        let (index, curve) = least_by(passing, turn).filter(|best| turn(best) < 0.5)?;
        self.curves.remove(index);
        if !self.meet(curve.along(0.0), tip) {
            self.curves.push(curve.ending_at(tip));
        }
        let shaft = ahead(curve);
        let is_shared =
            self.tips.iter().any(|it| !self.meet(*it, tip) && shaft.distance(*it) <= self.slack);
        if !is_shared {
            return Some(shaft.along(1.0));
        }
        let half = shaft.along(0.5);
        self.curves.push(shaft.reversed().ending_at(half));
        Some(half)
    }

    /// Its form and its parameters.
    fn take_leader(&mut self, [tip, towards]: [Point2; 2]) -> (i64, Fields) {
        let head = self.take_filled_head(tip).or_else(|| self.take_drawn_head(tip));
        let head =
            head.unwrap_or(Head { form: arrowhead::NONE, back: Vector2::zeros(), width: 0.0 });
        let back = if head.form == arrowhead::NONE { towards - tip } else { head.back };
        // With nothing drawn there, a leader must still have a segment.
        let stub = tip + head.back + back.normalize() * 10.0 * self.slack;
        let mut points = vec![tip, self.take_shaft(tip, back).unwrap_or(stub)];
        while let [(index, end)] = self.lines_from(points[points.len() - 1])[..]
            && !self.tips.iter().any(|tip| self.curves[index].distance(*tip) <= self.slack)
        {
            self.curves.remove(index);
            points.push(end);
        }
        let fields = Fields::default().integers([points.len() - 1]).reals([
            head.back.norm(),
            head.width,
            0.0,
        ]);
        (head.form, fields.reals(points.iter().flat_map(|point| [point.x, point.y])))
    }

    /// The first segment of a witness line is its gap from the part.
    fn take_witness(&mut self, foot: Point2, tip: Point2) -> Option<Fields> {
        let whole = Curve::Segment(Segment { start: foot, end: tip });
        let is_it = |curve: &Curve| {
            matches!(curve, Curve::Segment(_))
                && curve.distance(tip) <= self.slack
                && curve.ends().iter().all(|end| whole.side(*end).abs() <= self.slack)
        };
        let mut ends = self.curves.remove(self.curves.iter().position(is_it)?).ends();
        ends.sort_by(|a, b| (a - foot).norm().total_cmp(&(b - foot).norm()));
        let points = [foot, ends[0], ends[1]].into_iter().flat_map(|point| [point.x, point.y]);
        Some(Fields::default().integers([1, 3]).reals([0.0]).reals(points))
    }

    fn take_note(&mut self) -> Fields {
        let is_legible = |stroke: &mut Stroke| matches!(stroke, Stroke::Text { placement, .. } if reads_forwards(placement));
        let texts: Vec<Stroke> = self.others.extract_if(.., is_legible).collect();
        texts.iter().fold(
            Fields::default().integers([texts.len()]),
            |fields, stroke| match stroke {
                Stroke::Text { text, placement } => lettering(fields, text, placement),
                _ => fields,
            },
        )
    }
}

fn reads_forwards(placement: &Affine) -> bool {
    placement.linear.fixed_view::<2, 2>(0, 0).determinant() > 0.0
}

/// Where the witness line to a tip leaves the part.
fn foot_of(dimension: &Annotation, end: usize, tip: Point2) -> Option<Point2> {
    let points = &dimension.points;
    match dimension.kind {
        Kind::Linear(_) => Some(points[end]),
        Kind::Angular => {
            let way = (tip - points[0]).normalize();
            let arm = least_by([0, 1], |arm| (points[1 + 2 * arm] - points[0]).angle(&way))?;
            Some(points[0] + way * dimension.foot_of_extension(arm))
        }
        _ => None,
    }
}

/// A dimension that lacks only its own entry, with what else its picture has, in model space.
pub struct Assembled {
    pub kind: i64,
    pub fields: Fields,
    pub left_over: Vec<Stroke>,
}

impl Output {
    /// Writes its parts, in its own plane. `None` if IGES has nothing like it.
    pub fn dimension(
        &mut self,
        part: Heading,
        dimension: &Annotation,
        strokes: &[Stroke],
    ) -> Option<Assembled> {
        let (arrows, plane) = (arrows(dimension)?, dimension.plane);
        let reach = arrows.iter().map(|[tip, to]| (to - tip).norm()).fold(0.0, f64::max);
        arrows.iter().all(|[tip, towards]| tip != towards).then_some(())?;
        let flat = strokes.iter().map(|stroke| stroke.clone().placed(&plane.flattening()));
        let mut anatomy = Anatomy::of(flat, arrows.iter().map(|it| it[0]).collect(), 1e-6 * reach);
        let note = self.add((kind::NOTE, 0), part, anatomy.take_note());
        let (mut witnesses, mut leaders) = (Vec::new(), Vec::new());
        for (end, arrow) in arrows.iter().enumerate() {
            let foot = foot_of(dimension, end, arrow[0]).filter(|it| !anatomy.meet(*it, arrow[0]));
            let witness = foot.and_then(|foot| anatomy.take_witness(foot, arrow[0]));
            witnesses
                .push(witness.map_or(0, |it| self.add((kind::COPIOUS, WITNESS_FORM), part, it)));
            let (form, fields) = anatomy.take_leader(*arrow);
            leaders.push(self.add((kind::LEADER, form), part, fields));
        }
        let (fields, centre) = (Fields::default().integers([note]), dimension.points[0]);
        let (kind, fields) = match dimension.kind {
            Kind::Linear(_) => {
                (kind::LINEAR_DIMENSION, fields.integers(leaders).integers(witnesses))
            }
            Kind::Angular => {
                let arc = [centre.x, centre.y, dimension.radius_of_angle()];
                (kind::ANGULAR_DIMENSION, fields.integers(witnesses).reals(arc).integers(leaders))
            }
            Kind::Radius => {
                (kind::RADIUS_DIMENSION, fields.integers(leaders).reals([centre.x, centre.y]))
            }
            Kind::Diameter => {
                (kind::DIAMETER_DIMENSION, fields.integers(leaders).reals([centre.x, centre.y]))
            }
            _ => (kind::LABEL, fields.counted(&leaders)),
        };
        for curve in &anatomy.curves {
            Stroke::of_path(&Span::flat(curve).into(), &mut |stroke| anatomy.others.push(stroke));
        }
        let left_over =
            anatomy.others.into_iter().map(|it| it.placed(&plane.placement())).collect();
        Some(Assembled { kind, fields, left_over })
    }
}
