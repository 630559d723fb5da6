//! The properties of a region of the XY plane, from its boundaries by Green's theorem.

use super::contact;
use super::path::Path;
use super::span::Span;
use super::{Bounds, Point, Point2, Vector, Vector2, solve};

#[derive(Clone, Copy, Debug)]
pub struct Section {
    pub area: f64,
    pub perimeter: f64,
    pub centroid: Point2,
    /// About the centroid: the integrals of y², of x², and of xy.
    pub second_moments: [f64; 3],
    pub holes: usize,
}

/// The integral of `x^i y^j`, measured from `origin`, over what a closed path goes round. It is
/// negative if the path goes clockwise.
fn moment(path: &Path, origin: Point2, [i, j]: [i32; 2]) -> f64 {
    let over_span = |span: &Span| {
        let integrand = |share: f64| {
            let jet = span.jet(share);
            let place = jet.point.xy() - origin;
            place.x.powi(i) * place.y.powi(j) * place.perp(&jet.first.xy())
        };
        solve::integral(integrand, [0.0, 1.0])
    };
    path.spans.iter().map(over_span).sum::<f64>() / f64::from(i + j + 2)
}

pub fn signed_area(path: &Path) -> f64 {
    moment(path, path.at(0.0).xy(), [0, 0])
}

/// The greatest area that a closed path in space shows from any direction.
pub fn area_in_space(path: &Path) -> f64 {
    let origin = path.at(0.0);
    let swept = |span: &Span, axis: usize| {
        let integrand = |share| {
            let jet = span.jet(share);
            (jet.point - origin).cross(&jet.first)[axis]
        };
        solve::integral(integrand, [0.0, 1.0])
    };
    Vector::from_fn(|axis, _| path.spans.iter().map(|span| swept(span, axis)).sum()).norm() / 2.0
}

/// Whether a place that is not on a closed path is inside it.
pub fn encloses(path: &Path, place: Point2) -> bool {
    let place = Point::new(place.x, place.y, 0.0);
    if !path.bounds().overlaps_in_plan(&Bounds::around([place])) {
        return false;
    }
    // A direction that is unlikely to pass through a corner.
    let onwards = Vector::new(0.830_17, 0.557_51, 0.0) * path.bounds().size().norm();
    let ray = Path { endless: [false, true], ..Span::Line([place, place + onwards]).into() };
    let crossings = contact::crossings([&ray, path]);
    crossings.iter().filter(|[ours, theirs]| ours.is_within && theirs.is_within).count() % 2 == 1
}

/// A place where boundaries cross or touch one another or themselves, if there is one.
pub fn tangle(boundaries: &[Path]) -> Option<Point2> {
    let mut spans: Vec<(Bounds, Path)> = Vec::new();
    for span in boundaries.iter().flat_map(|path| &path.spans) {
        spans.push((span.bounds(), span.clone().into()));
    }
    spans.sort_by(|a, b| a.0.min.x.total_cmp(&b.0.min.x));
    for (index, (bounds, first)) in spans.iter().enumerate() {
        let beside = spans[index + 1..].iter().take_while(|it| it.0.min.x <= bounds.max.x);
        for (_, second) in beside.filter(|it| it.0.overlaps_in_plan(bounds)) {
            // Spans that follow one another meet at their ends, or near them if they are tangent.
            let is_inner = |spot: &contact::Spot| (1e-4..1.0 - 1e-4).contains(&spot.station);
            let crosses = |[a, b]: &[contact::Spot; 2]| {
                let is_across = a.direction.perp(&b.direction).abs() > 1e-4;
                a.is_within && b.is_within && is_across && (is_inner(a) || is_inner(b))
            };
            if let Some([spot, _]) = contact::crossings([first, second]).into_iter().find(crosses) {
                return Some(spot.point);
            }
        }
    }
    None
}

/// A place where one span lies on another from end to end, as a curve that was drawn twice does.
pub fn doubling(curves: &[Path]) -> Option<Point2> {
    let key = |point: Point| 0.6 * point.x + 0.37 * point.y;
    let slack = curves.iter().map(|it| 1e3 * it.tolerance()).fold(0.0, f64::max);
    let mut spans: Vec<(Bounds, &Span)> =
        curves.iter().flat_map(|path| &path.spans).map(|span| (span.bounds(), span)).collect();
    spans.sort_by(|a, b| key(a.0.min).total_cmp(&key(b.0.min)));
    spans.iter().enumerate().find_map(|(index, (bounds, span))| {
        let mut near =
            spans[index + 1..].iter().take_while(|it| key(it.0.min) <= key(bounds.min) + slack);
        let lies_on = |(other_bounds, other): &(Bounds, &Span)| {
            let other = Path::from((*other).clone());
            let is_on =
                |share| (other.at(other.nearest(span.at(share))) - span.at(share)).norm() <= slack;
            (other_bounds.max - bounds.max).norm() <= slack
                && [0.0, 0.3, 0.7, 1.0].into_iter().all(is_on)
        };
        (bounds.size().norm() > 10.0 * slack && near.any(lies_on)).then(|| span.at(0.5).xy())
    })
}

/// Whether each boundary is a hole: inside an odd number of the others.
pub fn holes(boundaries: &[Path]) -> Vec<bool> {
    let bounds: Vec<Bounds> = boundaries.iter().map(Path::bounds).collect();
    let is_hole = |inner: usize| {
        let place = boundaries[inner].at(0.377).xy();
        let is_around = |outer: &usize| {
            *outer != inner
                && bounds[*outer].overlaps_in_plan(&bounds[inner])
                && encloses(&boundaries[*outer], place)
        };
        (0..boundaries.len()).filter(is_around).count() % 2 == 1
    };
    (0..boundaries.len()).map(is_hole).collect()
}

impl Section {
    /// The boundaries are closed, do not cross, and go round either way.
    pub fn of(boundaries: &[Path]) -> Self {
        let holes = holes(boundaries);
        let sign = |(path, is_hole): (&Path, &bool)| {
            signed_area(path).signum() * if *is_hole { -1.0 } else { 1.0 }
        };
        let signs: Vec<f64> = boundaries.iter().zip(&holes).map(sign).collect();
        let total = |origin, powers| -> f64 {
            boundaries
                .iter()
                .zip(&signs)
                .map(|(path, sign)| sign * moment(path, origin, powers))
                .sum()
        };
        let origin = boundaries[0].bounds().centre().xy();
        let area = total(origin, [0, 0]);
        let centroid = origin + Vector2::new(total(origin, [1, 0]), total(origin, [0, 1])) / area;
        Self {
            area,
            perimeter: boundaries.iter().map(Path::length).sum(),
            centroid,
            second_moments: [[0, 2], [2, 0], [1, 1]].map(|powers| total(centroid, powers)),
            holes: holes.iter().filter(|is_hole| **is_hole).count(),
        }
    }

    /// The greatest and least second moments, and the angle of the axis of the greatest.
    pub fn principal(&self) -> ([f64; 2], f64) {
        let [about_x, about_y, product] = self.second_moments;
        let (mean, half_difference) = (about_x.midpoint(about_y), (about_x - about_y) / 2.0);
        let spread = half_difference.hypot(product);
        let denoised = |value: f64| if value.abs() > 1e-11 * mean { value } else { 0.0 };
        let angle = denoised(-product).atan2(denoised(half_difference)) / 2.0;
        ([mean + spread, mean - spread], angle)
    }
}
