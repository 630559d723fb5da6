//! Laying outlines on a sheet, each let down from the top until it rests on those before it.
//!
//! The sheet is parted into narrow columns. An outline is known by its lowest and its highest point in each, so
//! outlines tuck into one another, but nothing goes under an overhang or into a hole.

use super::{Point2, Vector2, least_by};

const COLUMNS: usize = 1000;

pub struct Sheet {
    size: Vector2,
    /// How high each column is filled.
    skyline: Vec<f64>,
}

/// An outline in columns, with its left side at the left of the first.
struct Silhouette {
    left: f64,
    spans: Vec<[f64; 2]>,
}

impl Silhouette {
    /// `None` if it is wider than the sheet.
    fn of(corners: &[Point2], width: f64) -> Option<Self> {
        let left = corners.iter().map(|corner| corner.x).fold(f64::INFINITY, f64::min);
        let across = |corner: &Point2| (corner.x - left) / width;
        let count =
            (corners.iter().map(across).fold(0.0, f64::max) - 1e-6).ceil().max(1.0) as usize;
        let mut spans =
            vec![[f64::INFINITY, f64::NEG_INFINITY]; (count <= COLUMNS).then_some(count)?];
        for [from, to] in corners.array_windows() {
            let (start, end) = (across(from), across(to));
            let [first, last] =
                [start.min(end), start.max(end)].map(|it| (it as usize).min(count - 1));
            for (column, span) in (first..).zip(&mut spans[first..=last]) {
                let share = |side: usize| ((column + side) as f64 - start) / (end - start);
                let shares = if start == end { [0.0, 1.0] } else { [share(0), share(1)] };
                for height in shares.map(|share| from.y + (to.y - from.y) * share.clamp(0.0, 1.0)) {
                    *span = [span[0].min(height), span[1].max(height)];
                }
            }
        }
        Some(Self { left, spans })
    }
}

impl Sheet {
    pub fn of_size(size: Vector2) -> Self {
        Self { size, skyline: vec![0.0; COLUMNS] }
    }

    /// Lays down whichever of some closed polygons will lie lowest. Returns which, and how far it is moved.
    pub fn lay(&mut self, choices: &[Vec<Point2>]) -> Option<(usize, Vector2)> {
        let width = self.size.x / COLUMNS as f64;
        let silhouettes: Vec<_> =
            choices.iter().map(|corners| Silhouette::of(corners, width)).collect();
        let mut berths = Vec::new();
        for (choice, own) in
            silhouettes.iter().enumerate().filter_map(|(at, it)| Some((at, it.as_ref()?)))
        {
            let top = own.spans.iter().map(|span| span[1]).fold(f64::NEG_INFINITY, f64::max);
            for (column, under) in self.skyline.windows(own.spans.len()).enumerate() {
                let lifts = under.iter().zip(&own.spans).map(|(filled, span)| filled - span[0]);
                let lift = lifts.fold(f64::NEG_INFINITY, f64::max);
                berths.push(Berth { choice, own, column, lift, top: top + lift });
            }
        }
        berths.retain(|berth| berth.top <= self.size.y * (1.0 + 1e-9));
        // Of those that are as low, the furthest to the left.
        let best = least_by(berths, |berth| berth.top + 1e-6 * width * berth.column as f64)?;
        for (filled, span) in self.skyline[best.column..].iter_mut().zip(&best.own.spans) {
            *filled = span[1] + best.lift;
        }
        Some((best.choice, Vector2::new(best.column as f64 * width - best.own.left, best.lift)))
    }
}

struct Berth<'a> {
    choice: usize,
    own: &'a Silhouette,
    column: usize,
    lift: f64,
    top: f64,
}
