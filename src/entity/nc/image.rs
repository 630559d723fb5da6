//! The images of tools. Each has its tip at the origin, and one that rotates has its axis along Z.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Size, Tool, ToolForm};
use crate::entity::shape::Figure;
use crate::entity::{Shape, Stroke};
use crate::geometry::strands::raised;
use crate::geometry::{Point, Point2, Vector2, steps};

/// For a length that has not been stated, in diameters.
const USUAL_LENGTH: f64 = 3.0;

fn round(centre: Point2, radius: f64, range: [f64; 2], chords: usize) -> Vec<Point2> {
    steps(range, chords)
        .map(|angle| centre + Vector2::new(angle.cos(), angle.sin()) * radius)
        .collect()
}

fn segments(points: impl IntoIterator<Item = Point>) -> Vec<[Point; 2]> {
    let mut points = Vec::from_iter(points);
    points.dedup();
    points.array_windows().copied().collect()
}

impl Tool {
    /// Of one that rotates: its radius, and the height above its tip.
    fn profile(&self) -> Vec<Point2> {
        let (radius, corner) = (self.radius(), self.size(Size::Corner));
        let mut points = vec![Point2::origin()];
        points.extend(match self.form {
            ToolForm::Mill => {
                round(Point2::new(radius - corner, corner), corner, [-FRAC_PI_2, 0.0], 4)
            }
            ToolForm::CentreDrill => {
                let body = self.size(Size::BodyDiameter) / 2.0;
                let heights =
                    [self.depth_at(radius), self.size(Size::PilotLength), self.depth_at(body)];
                [radius, radius, body]
                    .into_iter()
                    .zip(heights)
                    .map(|(x, y)| Point2::new(x, y))
                    .collect()
            }
            _ => vec![Point2::new(radius, self.depth_at(radius))],
        });
        let widest = points[points.len() - 1];
        let top = match self.size(Size::Gauge).max(self.size(Size::Length)) {
            0.0 => widest.y + 2.0 * USUAL_LENGTH * widest.x,
            stated => stated.max(widest.y),
        };
        let (holder, end) =
            (self.size(Size::HolderDiameter) / 2.0, top + self.size(Size::HolderLength));
        let above = [[widest.x, top], [holder, top], [holder, end], [0.0, end]];
        points.into_iter().chain(above.map(Point2::from)).collect()
    }

    /// Of one that does not rotate: a closed polygon.
    fn footprint(&self) -> Vec<Point2> {
        let towards =
            |degrees: f64| Vector2::new(degrees.to_radians().cos(), degrees.to_radians().sin());
        let mut corners = match self.form {
            ToolForm::Turning => {
                let (nose, back) = (self.size(Size::Corner), self.size(Size::Angle));
                let last = 1.5 * PI + back.to_radians();
                let mut corners = round(Point2::new(nose, nose), nose, [PI, last], 6);
                let [front, heel] = [
                    corners[0] + towards(90.0) * 12.0 * nose,
                    corners[6] + towards(back) * 12.0 * nose,
                ];
                corners.extend([heel, front]);
                corners
            }
            ToolForm::Threading => {
                let (half, reach) = (self.size(Size::Angle) / 2.0, self.size(Size::GaugeAcross));
                let flank = |degrees: f64| {
                    Point2::from(towards(degrees) * if reach > 0.0 { reach / 4.0 } else { 1.0 })
                };
                vec![Point2::origin(), flank(90.0 - half), flank(90.0 + half)]
            }
            ToolForm::Notching => {
                let (x, y) = (self.size(Size::Length) / 2.0, self.size(Size::Width) / 2.0);
                [[-x, -y], [x, -y], [x, y], [-x, y]].map(Point2::from).to_vec()
            }
            _ if self.outline.is_empty() => round(Point2::origin(), self.radius(), [0.0, TAU], 16),
            _ => self.outline.clone(),
        };
        corners.push(corners[0]);
        corners
    }

    /// As it is drawn by itself, flat in the XY plane.
    pub(super) fn side_view(&self) -> Vec<[Point; 2]> {
        if !self.form.rotates() {
            return segments(self.footprint().into_iter().map(|corner| raised(corner, 0.0)));
        }
        let side = |sign: f64| {
            segments(self.profile().iter().map(|it| Point::new(sign * it.x, it.y, 0.0)))
        };
        [side(1.0), side(-1.0)].concat()
    }

    /// As it is drawn on a toolpath.
    pub(super) fn image(&self) -> Vec<[Point; 2]> {
        if !self.form.rotates() {
            return self.side_view();
        }
        let profile = self.profile();
        let meridian = |[x, y]: [f64; 2]| {
            segments(profile.iter().map(|it| Point::new(x * it.x, y * it.x, it.y)))
        };
        let ring = |at: &Point2| {
            segments(
                round(Point2::origin(), at.x, [0.0, TAU], 24)
                    .into_iter()
                    .map(|it| raised(it, at.y)),
            )
        };
        let rings = profile[profile.len() - 5..].iter().flat_map(ring);
        [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]
            .into_iter()
            .flat_map(meridian)
            .chain(rings)
            .collect()
    }
}

/// Its strokes, which are lines and arcs, as entities.
pub(super) fn shapes_of(figure: &dyn Figure) -> Vec<Shape> {
    let mut shapes = Vec::new();
    figure.strokes(&mut |stroke: Stroke| {
        let frame = figure.frame().filter(|_| matches!(stroke, Stroke::Arc(_)));
        shapes.extend(stroke.path().map(|path| Shape::of_path(&path, frame)));
    });
    shapes
}
