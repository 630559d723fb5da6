//! The curves at a distance from paths in the XY plane.

mod smooth;
mod strings;

use super::Point2;
use super::path::Path;
use super::planar::Curve;
use super::section;
use super::span::Span;

/// Where arcs stand in for a free curve, they stray by no more than this share of its size.
pub const ARC_SHARE: f64 = 1e-6;

#[derive(Debug, Default)]
pub struct Offset {
    /// The longest first. There are several if it parts at a neck, and none if it vanishes.
    pub paths: Vec<Path>,
    /// Whether arcs stood in for a free curve.
    pub is_approximate: bool,
    /// Corners that were to be sharp, and had no room for a point.
    pub blunt_corners: usize,
}

/// To the left of a path, or of the boundaries of a region, which must have it on their left.
/// A negative distance is to the right. `None` if a closed path gave one that is not.
pub fn offset(paths: &[Path], distance: f64, is_sharp: bool) -> Option<Offset> {
    let is_free = |path: &Path| path.spans.iter().any(|span| span.plain().is_none());
    let is_approximate = paths.iter().any(is_free);
    if let ([only], true) = (paths, is_approximate)
        && let Some(path) = smooth::offset(only, distance)
    {
        return Some(Offset { paths: vec![path], ..Offset::default() });
    }
    let mut offset = Offset { is_approximate, ..Offset::default() };
    offset.paths = strings::offset(paths, distance)?;
    if is_sharp {
        offset.sharpen(&tips(paths), distance.abs());
    }
    let mut measured: Vec<(f64, Path)> =
        offset.paths.drain(..).map(|it| (it.length(), it)).collect();
    measured.sort_by(|a, b| b.0.total_cmp(&a.0));
    Some(Offset { paths: measured.into_iter().map(|(_, path)| path).collect(), ..offset })
}

/// The places where spans meet at an angle.
fn tips(paths: &[Path]) -> Vec<Point2> {
    let mut tips = Vec::new();
    for path in paths {
        let following = path.spans.iter().skip(1).chain(path.is_closed().then(|| &path.spans[0]));
        for (before, after) in path.spans.iter().zip(following) {
            let turn = (before.jet(1.0).direction() - after.jet(0.0).direction()).norm();
            tips.extend((turn > 1e-8).then(|| after.at(0.0).xy()));
        }
    }
    tips
}

impl Offset {
    /// If the points would run into something, every corner stays round.
    fn sharpen(&mut self, tips: &[Point2], radius: f64) {
        let mut tips = tips.to_vec();
        tips.sort_by(|a, b| a.x.total_cmp(&b.x));
        let is_corner = |piece: &Curve| {
            let Curve::Arc(arc) = piece else { return false };
            let slack = 1e-6 * radius + super::tolerance(0.0, 1e3 * arc.centre.coords.amax());
            let first = tips.partition_point(|tip| tip.x < arc.centre.x - slack);
            let mut near = tips[first..].iter().take_while(|tip| tip.x <= arc.centre.x + slack);
            (arc.radius - radius).abs() <= slack
                && near.any(|tip| (tip - arc.centre).norm() <= slack)
        };
        let corners = |paths: &[Path]| {
            let spans = paths.iter().flat_map(|path| &path.spans);
            spans.filter_map(Span::plain).filter(is_corner).count()
        };
        let pointed: Vec<Path> =
            self.paths.iter().map(|it| strings::pointed(it, is_corner)).collect();
        if section::tangle(&pointed).is_none() {
            self.paths = pointed;
        }
        self.blunt_corners = corners(&self.paths);
    }
}
