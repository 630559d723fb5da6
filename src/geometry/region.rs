//! Regions of a plane, bounded by polygons. A place is inside if it is inside an odd number of them.

use anyhow::{Result, ensure};

use super::planar::left_of;
use super::{Point2, Vector2};

/// The lines and dashes that one region may become.
const MOST_RULED_LINES: f64 = 2e6;

pub type Outline = Vec<Point2>;

fn edges(outlines: &[Outline]) -> impl Iterator<Item = (Point2, Point2)> {
    outlines
        .iter()
        .flat_map(|corners| corners.iter().copied().zip(corners.iter().copied().cycle().skip(1)))
}

fn x_at((from, to): (Point2, Point2), y: f64) -> f64 {
    from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y)
}

/// The X of each place where an outline crosses the height `y`, in no order.
pub fn level_crossings(outlines: &[Outline], y: f64) -> impl Iterator<Item = f64> {
    edges(outlines)
        .filter(move |(from, to)| (from.y > y) != (to.y > y))
        .map(move |edge| x_at(edge, y))
}

pub fn contains(outlines: &[Outline], point: Point2) -> bool {
    level_crossings(outlines, point.y).filter(|x| *x > point.x).count() % 2 == 1
}

/// The part of an outline that is within the box from the origin to `size`.
pub fn clipped(outline: Outline, size: Vector2) -> Outline {
    let sides = [(0, 0.0, 1.0), (0, size.x, -1.0), (1, 0.0, 1.0), (1, size.y, -1.0)];
    sides.into_iter().fold(outline, |outline, (axis, limit, sign)| {
        cut(outline, |point| (point[axis] - limit) * sign)
    })
}

/// The part of an outline that is within a convex one, which runs counter-clockwise.
pub fn within_convex(outline: Outline, convex: &Outline) -> Outline {
    edges(std::slice::from_ref(convex)).fold(outline, |outline, (from, to)| {
        cut(outline, |point| (to - from).perp(&(point - from)))
    })
}

type Corner<const N: usize> = nalgebra::Point<f64, N>;

/// Keeps the side of a line or a plane on which `depth` is not negative (Sutherland and Hodgman).
pub fn cut<const N: usize>(
    outline: Vec<Corner<N>>,
    depth: impl Fn(Corner<N>) -> f64,
) -> Vec<Corner<N>> {
    let kept = |(&from, &to): (&Corner<N>, &Corner<N>)| {
        let crosses = (depth(from) < 0.0) != (depth(to) < 0.0);
        let crossing = crosses.then(|| from.lerp(&to, depth(from) / (depth(from) - depth(to))));
        (depth(from) >= 0.0).then_some(from).into_iter().chain(crossing)
    };
    outline.iter().zip(outline.iter().cycle().skip(1)).flat_map(kept).collect()
}

/// The region as trapezia with level tops and bottoms, each with its corners in order.
pub fn trapezia(outlines: &[Outline]) -> Vec<[Point2; 4]> {
    let upwards =
        |(from, to): (Point2, Point2)| if from.y < to.y { (from, to) } else { (to, from) };
    let mut waiting: Vec<_> =
        edges(outlines).filter(|(from, to)| from.y != to.y).map(upwards).collect();
    waiting.sort_by(|a, b| b.0.y.total_cmp(&a.0.y));
    let mut heights: Vec<f64> = outlines.iter().flatten().map(|corner| corner.y).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();

    let (mut active, mut pieces) = (Vec::new(), Vec::<[Point2; 4]>::new());
    // The pieces that reach the present height, by their two edges, so that they can grow upwards.
    let mut growing = Vec::new();
    for &[bottom, top] in heights.array_windows() {
        active.extend(std::iter::from_fn(|| waiting.pop_if(|edge| edge.0.y <= bottom)));
        active.retain(|edge| edge.1.y > bottom);
        active.sort_by(|a, b| {
            x_at(*a, bottom.midpoint(top)).total_cmp(&x_at(*b, bottom.midpoint(top)))
        });
        let below = std::mem::take(&mut growing);
        for &[left, right] in active.as_chunks().0 {
            let corner = |edge, y| Point2::new(x_at(edge, y), y);
            let index = below
                .iter()
                .find(|(sides, _)| *sides == [left, right])
                .map_or(pieces.len(), |(_, index)| *index);
            if index == pieces.len() {
                pieces.push([
                    corner(left, bottom),
                    corner(right, bottom),
                    Point2::origin(),
                    Point2::origin(),
                ]);
            }
            pieces[index][2..].copy_from_slice(&[corner(right, top), corner(left, top)]);
            growing.push(([left, right], index));
        }
    }
    pieces
}

/// Parallel lines that fill a region.
#[derive(Clone, Debug, PartialEq)]
pub struct Ruling {
    /// On one of the lines, where its dashes start.
    pub origin: Point2,
    /// Along the lines; its length is the unit of `dashes`.
    pub direction: Vector2,
    /// From the origin of one line to that of the next.
    pub step: Vector2,
    /// A dash is positive, a gap negative and a dot zero. Empty for solid lines.
    pub dashes: Vec<f64>,
}

/// A stretch of one line of a ruling, as distances from that line's origin.
pub struct Stretch {
    pub origin: Point2,
    pub from: f64,
    pub to: f64,
}

impl Ruling {
    /// Signed, and measured square to the lines.
    pub fn spacing(&self) -> f64 {
        self.direction.normalize().perp(&self.step)
    }

    /// The first and last numbers of the lines that pass among some points.
    pub fn lines_among(&self, points: impl Iterator<Item = Point2>) -> (f64, f64) {
        let numbers = points.map(|point| {
            self.direction.perp(&(point - self.origin)) / self.direction.perp(&self.step)
        });
        let (low, high) = numbers
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), n| (low.min(n), high.max(n)));
        (low.ceil(), high.floor())
    }

    /// The stretches of the numbered lines that are inside the region.
    pub fn stretches(
        &self,
        outlines: &[Outline],
        numbers: impl Iterator<Item = f64>,
        mut each: impl FnMut(Stretch),
    ) {
        let along = self.direction.normalize();
        let turned = |point: &Point2| {
            Point2::new(
                along.dot(&(point - self.origin)),
                left_of(along).dot(&(point - self.origin)),
            )
        };
        let outlines: Vec<Outline> =
            outlines.iter().map(|corners| corners.iter().map(turned).collect()).collect();
        for number in numbers {
            let mut crossings: Vec<f64> =
                level_crossings(&outlines, number * self.spacing()).collect();
            crossings.sort_by(f64::total_cmp);
            let (origin, slide) =
                (self.origin + self.step * number, number * along.dot(&self.step));
            for [from, to] in crossings.as_chunks().0 {
                each(Stretch { origin, from: from - slide, to: to - slide });
            }
        }
    }
}

/// Every line and dash of a ruled region, for formats that have no hatches.
pub fn ruled_lines(outlines: &[Outline], rulings: &[Ruling]) -> Result<Vec<[Point2; 2]>> {
    let (mut lines, mut room) = (Vec::new(), MOST_RULED_LINES);
    for ruling in rulings {
        let (first, last) = ruling.lines_among(outlines.iter().flatten().copied());
        let (period, count) = (period(&ruling.dashes), (last - first + 1.0).max(0.0));
        room -= count;
        let numbers =
            (0..if room >= 0.0 { count as u32 } else { 0 }).map(|step| first + f64::from(step));
        ruling.stretches(outlines, numbers, |Stretch { origin, from, to }| {
            let (along, scale) = (ruling.direction.normalize(), ruling.direction.norm());
            let mut line = |start: f64, end: f64| {
                lines.push([start, end].map(|distance| origin + along * (from + distance)))
            };
            room -= if period > 0.0 {
                ruling.dashes.len() as f64 * (to - from) / (period * scale) / 2.0
            } else {
                1.0
            };
            match period {
                _ if room < 0.0 => {}
                0.0 => line(0.0, to - from),
                _ => for_each_dash(
                    &ruling.dashes,
                    scale,
                    from.rem_euclid(period * scale),
                    to - from,
                    line,
                ),
            }
        });
        ensure!(room >= 0.0, "it has more than {MOST_RULED_LINES} lines");
    }
    Ok(lines)
}

/// Calls `dash` with the start and end of each dash of a pattern that falls within `length`, given
/// how far into the pattern it starts. The caller sees that the pattern is not too fine for that.
pub fn for_each_dash(
    pattern: &[f64],
    scale: f64,
    phase: f64,
    length: f64,
    mut dash: impl FnMut(f64, f64),
) {
    let mut start = -phase;
    for element in pattern.iter().cycle() {
        if start > length || start.is_nan() {
            break;
        }
        let end = start + element.abs() * scale;
        if *element >= 0.0 && end >= 0.0 {
            dash(start.max(0.0), end.min(length));
        }
        start = end;
    }
}

pub fn period(pattern: &[f64]) -> f64 {
    pattern.iter().map(|length| length.abs()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A square of 10 with a diamond of area 8 cut out.
    fn holed() -> Vec<Outline> {
        let corners = [
            [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]],
            [[3.0, 5.0], [5.0, 3.0], [7.0, 5.0], [5.0, 7.0]],
        ];
        corners.map(|outline| outline.map(Point2::from).to_vec()).to_vec()
    }

    #[test]
    fn trapezia_cover_the_region_and_not_its_holes() {
        let area = |[a, b, c, d]: &[Point2; 4]| (b.x - a.x + c.x - d.x) * (c.y - a.y) / 2.0;
        assert_eq!(trapezia(&holed()).iter().map(area).sum::<f64>(), 92.0);
    }

    #[test]
    fn a_ruling_skips_holes() {
        let (origin, direction, step) =
            (Point2::new(1.0, 0.0), Vector2::y(), Vector2::new(4.0, 1.0));
        let ruling = Ruling { origin, direction, step, dashes: Vec::new() };
        assert_eq!(ruling.lines_among(holed().concat().into_iter()), (0.0, 2.0));
        let mut found = Vec::new();
        ruling.stretches(&holed(), [1.0].into_iter(), |stretch| {
            found.push([stretch.from, stretch.to])
        });
        assert_eq!(found, [[-1.0, 2.0], [6.0, 9.0]]);
    }
}
