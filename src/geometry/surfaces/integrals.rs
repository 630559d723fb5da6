//! Integrals over a skin, from which its area, its volume and its moments follow.

use std::cell::Cell;

use anyhow::{Result, ensure};
use nalgebra::SVector;

use super::Face;
use super::sewing::Panel;
use crate::geometry::span::Span;
use crate::geometry::{Affine, Point, Point2, Vector};

/// The area; and by Gauss's theorem the volume, its three first moments, and its second: XX, YY, ZZ, XY, XZ and YZ.
pub type Sums = SVector<f64, 11>;

/// What two rules may differ by, as a share of the area. The better is far nearer than that.
const AGREEMENT: f64 = 1e-8;
const MOST_POINTS: usize = 50_000_000;
/// Only a surface that folds over on itself takes so many. The rules never agree on a crease, but are near enough
/// across so small a share of it.
const MANY_POINTS: usize = 1_000_000;
const CREASE_WIDTH: f64 = 4e-3;

const RULE_POINTS: usize = 15;
/// Kronrod's fifteen-point rule: half its nodes, its weights, and those of the Gauss rule within it.
const RULE: [(f64, f64, f64); 8] = [
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_22, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_55, 0.129_484_966_168_869_7),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_18, 0.0),
    (0.741_531_185_599_394_4, 0.140_653_259_715_525_92, 0.279_705_391_489_276_7),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_4, 0.381_830_050_505_118_9),
    (0.207_784_955_007_898_47, 0.204_432_940_075_298_9, 0.0),
    (0.0, 0.209_482_141_084_727_83, 0.417_959_183_673_469_4),
];

/// Sums are taken about an origin near by, and in a unit of about the skin's size, so that all are alike in size.
#[derive(Clone, Copy, Debug)]
pub struct Gauge {
    pub origin: Point,
    pub unit: f64,
}

impl Gauge {
    /// For a bit of surface, whose normal is as long as its area.
    fn sums_at(&self, point: Point, stretch: Vector) -> Sums {
        let (arm, stretch) = ((point - self.origin) / self.unit, stretch / self.unit.powi(2));
        let (cone, [x, y, z]) = (arm.dot(&stretch), arm.into());
        let [first, second] = [cone / 4.0, cone / 5.0];
        let [xx, yy, zz, xy, xz, yz] =
            [x * x, y * y, z * z, x * y, x * z, y * z].map(|it| it * second);
        [stretch.norm(), cone / 3.0, x * first, y * first, z * first, xx, yy, zz, xy, xz, yz].into()
    }

    /// The middles of the sides give a quadratic exactly.
    pub fn over_triangle(&self, [a, b, c]: [Point; 3]) -> Sums {
        let third = (b - a).cross(&(c - a)) / 6.0;
        [(a, b), (b, c), (c, a)]
            .iter()
            .map(|(from, to)| self.sums_at(nalgebra::center(from, to), third))
            .sum()
    }

    /// By Green's theorem: the integral across U is integrated round the edge. Only the first `wanted` need converge.
    pub(super) fn over_panel(&self, panel: &Panel<'_>, wanted: usize) -> Result<Sums> {
        // Moved to the origin, where its derivatives have no noise that the rules would take for detail.
        let sheet = panel.face.sheet.placed(&Affine::IDENTITY.moved(-self.origin.coords));
        let (face, breaks) = (&Face { sheet: &sheet, ..panel.face.clone() }, panel.face.breaks(0));
        let gauge = Self { origin: Point::origin(), ..*self };
        let at = |place: Point2| {
            let tangent = face.tangent(place);
            gauge.sums_at(tangent.point, tangent.stretch())
        };
        let typical = face.lattice(3).map(|place| at(place)[0]).sum::<f64>() / 16.0;
        let quadrature = Quadrature { allowed: AGREEMENT * typical, wanted, points: Cell::new(0) };
        let across = |end: Point2| {
            let ranges = breaks.array_windows().filter(|[from, _]| *from < end.x);
            let row = |[from, to]: &[f64; 2]| {
                quadrature.over(&|u| at(Point2::new(u, end.y)), [*from, to.min(end.x)], 0.2)
            };
            ranges.map(row).sum::<Sums>()
        };
        let rims =
            Vec::from_iter(panel.rims.iter().map(|rim| (&rim.span, face.breaks_along(&rim.span))));
        check_points(rims.iter().map(|(span, shares)| least_points(span, shares, &breaks)).sum())?;
        let mut sums = Sums::zeros();
        for (span, shares) in rims {
            let along = |share: f64| match span.jet(share) {
                jet if jet.first.y == 0.0 => Sums::zeros(),
                jet => across(jet.point.xy()) * jet.first.y,
            };
            sums += shares
                .array_windows()
                .map(|range| quadrature.over(&along, *range, 1.0))
                .sum::<Sums>();
        }
        check_points(quadrature.points.get())?;
        ensure!(sums.sum().is_finite(), "the integral over the surface does not converge");
        Ok(sums)
    }
}

fn check_points(count: usize) -> Result<()> {
    ensure!(
        count <= MOST_POINTS,
        "the integral over the surface does not converge within the limit of {MOST_POINTS} points"
    );
    Ok(())
}

/// What the integrals across U from a rim take before any range is halved. To find that out by trying is slow.
fn least_points(rim: &Span, shares: &[f64], breaks: &[f64]) -> usize {
    let nodes = shares.array_windows().flat_map(|[from, to]| {
        let (middle, half) = (from.midpoint(*to), (to - from) / 2.0);
        let beyond = RULE.iter().map(|(node, ..)| *node).filter(|node| *node != 0.0);
        let all = RULE.iter().map(|(node, ..)| -node).chain(beyond);
        all.map(move |node| middle + half * node)
    });
    let starts = &breaks[..breaks.len() - 1];
    let ends = nodes.map(|share| rim.jet(share)).filter(|jet| jet.first.y != 0.0);
    RULE_POINTS * ends.map(|end| starts.partition_point(|from| *from < end.point.x)).sum::<usize>()
}

struct Quadrature {
    allowed: f64,
    wanted: usize,
    /// How many have been asked for.
    points: Cell<usize>,
}

impl Quadrature {
    /// Halves a range until the two rules agree. An inner integral is `stricter`, as the outer sees its error as noise.
    fn over(&self, function: &dyn Fn(f64) -> Sums, range: [f64; 2], stricter: f64) -> Sums {
        let (mut total, mut waiting) = (Sums::zeros(), vec![range]);
        while let Some([from, to]) = waiting.pop().filter(|_| self.points.get() <= MOST_POINTS) {
            let (middle, half) = (from.midpoint(to), (to - from) / 2.0);
            let (mut fine, mut coarse) = (Sums::zeros(), Sums::zeros());
            for (node, fine_weight, coarse_weight) in RULE {
                let beyond =
                    if node == 0.0 { Sums::zeros() } else { function(middle + half * node) };
                let both = (function(middle - half * node) + beyond) * half;
                (fine, coarse) = (fine + both * fine_weight, coarse + both * coarse_weight);
            }
            self.points.set(self.points.get() + RULE_POINTS);
            let allowed = self.allowed * stricter * half.max(0.01);
            let narrowest = if self.points.get() > MANY_POINTS { CREASE_WIDTH } else { 1e-12 };
            match (fine - coarse).rows(0, self.wanted).amax() > allowed && half > narrowest {
                true => waiting.extend([[from, middle], [middle, to]]),
                false => total += fine,
            }
        }
        total
    }
}
