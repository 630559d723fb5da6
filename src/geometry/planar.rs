//! Lines and circular arcs in a plane: nearest points, intersections, circles through points.

use std::f64::consts::TAU;

use super::{ANGLE_TOLERANCE, Point2, Vector2, sin_cos, tolerance};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub start: Point2,
    pub end: Point2,
}

/// `sweep` is negative for a clockwise arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CircularArc {
    pub centre: Point2,
    pub radius: f64,
    pub start: f64,
    pub sweep: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    Segment(Segment),
    Arc(CircularArc),
}

/// How the whole lines or circles that carry two curves meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meeting {
    Parallel,
    Concentric,
    Apart,
    One(Point2),
    Two(Point2, Point2),
}

pub fn left_of(direction: Vector2) -> Vector2 {
    Vector2::new(-direction.y, direction.x)
}

impl Segment {
    pub fn span(&self) -> Vector2 {
        self.end - self.start
    }

    /// Where the perpendicular from `point` falls: 0 at the start, 1 at the end.
    pub fn share_at(&self, point: Point2) -> f64 {
        let length_squared = self.span().norm_squared();
        if length_squared == 0.0 {
            return 0.0;
        }
        (point - self.start).dot(&self.span()) / length_squared
    }

    pub fn along(&self, share: f64) -> Point2 {
        self.start + self.span() * share
    }
}

impl CircularArc {
    /// A whole turn if its ends are the same. Its radius is that of its start.
    pub fn between(centre: Point2, ends: [Point2; 2], is_clockwise: bool) -> Self {
        let ([from, to], way) =
            (ends.map(|end| end - centre), if is_clockwise { -1.0 } else { 1.0 });
        let turn = way * from.perp(&to).atan2(from.dot(&to));
        let sweep = way * if turn > 0.0 { turn } else { turn + TAU };
        Self { centre, radius: from.norm(), start: from.y.atan2(from.x), sweep }
    }

    pub fn at(&self, angle: f64) -> Point2 {
        let (sine, cosine) = sin_cos(angle);
        self.centre + Vector2::new(cosine, sine) * self.radius
    }

    pub fn angle_of(&self, point: Point2) -> f64 {
        let radial = point - self.centre;
        radial.y.atan2(radial.x)
    }

    /// How far round from the start `point` lies, in the arc's own direction.
    pub fn turn_to(&self, point: Point2) -> f64 {
        ((self.angle_of(point) - self.start) * self.sweep.signum()).rem_euclid(TAU)
    }

    pub fn is_closed(&self) -> bool {
        super::is_full_turn(self.sweep)
    }
}

impl Curve {
    /// The piece of a polyline between two vertices. `bulge` is the tangent of a quarter of the
    /// angle turned; one too small to tell from rounding gives a straight piece.
    pub fn bulged(start: Point2, end: Point2, bulge: f64) -> Self {
        let chord = end - start;
        if bulge.abs() < 1e-8 || start == end {
            return Self::Segment(Segment { start, end });
        }
        let centre = start + chord / 2.0 + left_of(chord) * (1.0 - bulge * bulge) / (4.0 * bulge);
        let radial = start - centre;
        Self::Arc(CircularArc {
            centre,
            radius: radial.norm(),
            start: radial.y.atan2(radial.x),
            sweep: 4.0 * bulge.atan(),
        })
    }

    /// The point a share of the way along, from 0 to 1.
    pub fn along(&self, share: f64) -> Point2 {
        match self {
            Self::Segment(segment) => segment.along(share),
            Self::Arc(arc) => arc.at(arc.start + arc.sweep * share),
        }
    }

    pub fn reversed(self) -> Self {
        match self {
            Self::Segment(Segment { start, end }) => {
                Self::Segment(Segment { start: end, end: start })
            }
            Self::Arc(arc) => {
                Self::Arc(CircularArc { start: arc.start + arc.sweep, sweep: -arc.sweep, ..arc })
            }
        }
    }

    /// Cut short or carried on, to a point of its whole line or circle.
    pub fn ending_at(self, end: Point2) -> Self {
        match self {
            Self::Segment(segment) => Self::Segment(Segment { end, ..segment }),
            Self::Arc(arc) => {
                Self::Arc(CircularArc { sweep: arc.turn_to(end).copysign(arc.sweep), ..arc })
            }
        }
    }

    pub fn ends(&self) -> [Point2; 2] {
        [self.along(0.0), self.along(1.0)]
    }

    pub fn length(&self) -> f64 {
        match self {
            Self::Segment(segment) => segment.span().norm(),
            Self::Arc(arc) => arc.radius * arc.sweep.abs(),
        }
    }

    /// The nearest point of the whole line or circle.
    pub fn foot(&self, point: Point2) -> Point2 {
        match self {
            Self::Segment(segment) => segment.along(segment.share_at(point)),
            Self::Arc(arc) => arc.at(arc.angle_of(point)),
        }
    }

    /// The distance to the curve between its ends.
    pub fn distance(&self, point: Point2) -> f64 {
        let beside = match self {
            Self::Segment(segment) => (0.0..=1.0).contains(&segment.share_at(point)),
            Self::Arc(arc) => arc.turn_to(point) <= arc.sweep.abs(),
        };
        if beside {
            return self.side(point).abs();
        }
        let [start, end] = self.ends();
        (point - start).norm().min((point - end).norm())
    }

    /// The distance from the whole line or circle: positive to the left, or outside.
    pub fn side(&self, point: Point2) -> f64 {
        match self {
            Self::Segment(segment) => match segment.span().try_normalize(0.0) {
                Some(direction) => direction.perp(&(point - segment.start)),
                None => (point - segment.start).norm(),
            },
            Self::Arc(arc) => (point - arc.centre).norm() - arc.radius,
        }
    }

    /// The tolerance that suits a construction on this curve and another.
    pub fn tolerance_with(&self, other: &Self) -> f64 {
        let size = |curve: &Self| match curve {
            Self::Segment(_) => curve.length(),
            Self::Arc(arc) => arc.radius,
        };
        let size = size(self).max(size(other));
        let reach = self.along(0.0).coords.amax().max(other.along(0.0).coords.amax());
        tolerance(size, reach + size)
    }
}

impl Meeting {
    pub fn points(self) -> Vec<Point2> {
        match self {
            Self::Parallel | Self::Concentric | Self::Apart => Vec::new(),
            Self::One(point) => vec![point],
            Self::Two(first, second) => vec![first, second],
        }
    }
}

/// Intersects two curves as if they had no ends.
pub fn meet(first: &Curve, second: &Curve) -> Meeting {
    meet_within(first, second, first.tolerance_with(second))
}

/// Likewise, where curves that overlap by no more than a tolerance only touch.
pub fn meet_within(first: &Curve, second: &Curve, tolerance: f64) -> Meeting {
    match (first, second) {
        (Curve::Segment(first), Curve::Segment(second)) => lines_meet(first, second),
        (Curve::Segment(line), Curve::Arc(circle)) | (Curve::Arc(circle), Curve::Segment(line)) => {
            line_meets_circle(line, circle, tolerance)
        }
        (Curve::Arc(first), Curve::Arc(second)) => circles_meet(first, second, tolerance),
    }
}

/// The places where two curves meet between their ends.
pub fn crossings(first: &Curve, second: &Curve) -> Vec<Point2> {
    let tolerance = 4.0 * first.tolerance_with(second);
    let mut points = meet(first, second).points();
    points.retain(|point| first.distance(*point).max(second.distance(*point)) <= tolerance);
    points
}

fn lines_meet(first: &Segment, second: &Segment) -> Meeting {
    let cross = first.span().perp(&second.span());
    if cross.abs() <= ANGLE_TOLERANCE * first.span().norm() * second.span().norm() {
        return Meeting::Parallel;
    }
    Meeting::One(first.along((second.start - first.start).perp(&second.span()) / cross))
}

fn line_meets_circle(line: &Segment, circle: &CircularArc, tolerance: f64) -> Meeting {
    let Some(direction) = line.span().try_normalize(0.0) else {
        return Meeting::Apart;
    };
    let foot = line.along(line.share_at(circle.centre));
    let distance = (foot - circle.centre).norm();
    if (distance - circle.radius).abs() <= tolerance {
        return Meeting::One(foot);
    }
    if distance > circle.radius {
        return Meeting::Apart;
    }
    // Factored, because the difference of squares loses digits near tangency.
    let half_chord = ((circle.radius - distance) * (circle.radius + distance)).sqrt();
    Meeting::Two(foot - direction * half_chord, foot + direction * half_chord)
}

fn circles_meet(first: &CircularArc, second: &CircularArc, tolerance: f64) -> Meeting {
    let between = second.centre - first.centre;
    let distance = between.norm();
    if distance <= tolerance {
        return Meeting::Concentric;
    }
    let (sum, difference) = (first.radius + second.radius, first.radius - second.radius);
    let overlap = (sum - distance).min(distance - difference.abs());
    if overlap < -tolerance {
        return Meeting::Apart;
    }
    let direction = between / distance;
    let to_chord = (distance + sum * difference / distance) / 2.0;
    let foot = first.centre + direction * to_chord;
    if overlap <= tolerance {
        return Meeting::One(foot);
    }
    let half_chord = ((first.radius - to_chord) * (first.radius + to_chord)).max(0.0).sqrt();
    let across = left_of(direction) * half_chord;
    Meeting::Two(foot - across, foot + across)
}

/// The centre of the circle through three points; `None` if they are in line.
pub fn circumcentre([first, second, third]: [Point2; 3]) -> Option<Point2> {
    let (a, b) = (second - first, third - first);
    let longest = a.norm().max(b.norm()).max((b - a).norm());
    let twice_area = a.perp(&b);
    if twice_area.abs() <= longest * tolerance(longest, first.coords.amax()) {
        return None;
    }
    Some(first + left_of(a * b.norm_squared() - b * a.norm_squared()) / (2.0 * twice_area))
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub fn line(x1: f64, y1: f64, x2: f64, y2: f64) -> Curve {
        Curve::bulged(Point2::new(x1, y1), Point2::new(x2, y2), 0.0)
    }

    pub fn circle(x: f64, y: f64, radius: f64) -> Curve {
        Curve::Arc(CircularArc { centre: Point2::new(x, y), radius, start: 0.0, sweep: TAU })
    }

    #[test]
    fn lines_meet_beyond_their_ends_but_cross_only_between_them() {
        let (first, second) = (line(0.0, 0.0, 1.0, 1.0), line(4.0, 0.0, 3.0, 1.0));
        assert_eq!(meet(&first, &second), Meeting::One(Point2::new(2.0, 2.0)));
        assert_eq!(crossings(&first, &second), []);
        assert_eq!(meet(&first, &line(0.0, 1.0, 5.0, 6.0)), Meeting::Parallel);
    }

    #[test]
    fn a_line_cuts_touches_or_misses_a_circle_near_and_far_from_the_origin() {
        for x in [0.0, 1e7] {
            let at_height = |y| meet(&line(x - 9.0, y, x + 9.0, y), &circle(x, 0.0, 5.0));
            let cuts = Meeting::Two(Point2::new(x - 4.0, 3.0), Point2::new(x + 4.0, 3.0));
            assert_eq!(at_height(3.0), cuts);
            assert_eq!(at_height(5.0), Meeting::One(Point2::new(x, 5.0)));
            assert_eq!(at_height(5.001), Meeting::Apart);
        }
    }

    #[test]
    fn circles_cut_touch_or_miss() {
        let with = |x, radius| meet(&circle(0.0, 0.0, 5.0), &circle(x, 0.0, radius));
        let cuts = Meeting::Two(Point2::new(4.0, -3.0), Point2::new(4.0, 3.0));
        assert_eq!(with(8.0, 5.0), cuts);
        assert_eq!(with(3.0, 2.0), Meeting::One(Point2::new(5.0, 0.0)));
        assert_eq!(with(1.0, 2.0), Meeting::Apart);
        assert_eq!(with(0.0, 2.0), Meeting::Concentric);
    }

    #[test]
    fn the_circumcentre_of_a_right_triangle_halves_its_hypotenuse() {
        let points = |corners: [[f64; 2]; 3]| circumcentre(corners.map(Point2::from));
        let centre = Some(Point2::new(4.0, 5.0));
        assert_eq!(points([[1.0, 1.0], [7.0, 1.0], [1.0, 9.0]]), centre);
        assert_eq!(points([[1.0, 9.0], [7.0, 1.0], [1.0, 1.0]]), centre);
        assert_eq!(points([[0.0, 0.0], [1.0, 1.0], [3.0, 3.0]]), None);
    }

    #[test]
    fn a_bulge_of_one_is_a_half_turn_to_the_right_of_the_chord() {
        let half = Curve::bulged(Point2::origin(), Point2::new(2.0, 0.0), 1.0);
        assert!((half.along(0.5) - Point2::new(1.0, -1.0)).norm() < 1e-12);
    }
}
