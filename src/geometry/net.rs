//! The poles of a polynomial Bezier surface. A curve is a net of one row, so both are edited alike.

use anyhow::{Result, ensure};

use super::bezier::Bezier;
use super::least_squares::{Datum, fit};
use super::nurbs::unweighted;
use super::path::Path;
use super::span::{Jet, Span};
use super::surface::{Basis, NurbsSurface};
use super::surfaces::Track;
use super::{Point, steps};

/// Past this, a fit loses too many digits.
pub const HIGHEST_DEGREE: usize = 20;

/// U runs along a row. The rows are equally long, and have at least two poles.
#[derive(Clone, Debug, PartialEq)]
pub struct Net(pub Vec<Vec<Point>>);

pub fn poles_of(bezier: &Bezier) -> Vec<Point> {
    bezier.controls().iter().map(unweighted).collect()
}

pub fn curve_of(poles: &[Point]) -> Bezier {
    Bezier::polynomial(poles.iter().copied())
}

pub fn check_degree(degree: usize) -> Result<()> {
    ensure!(
        (1..=HIGHEST_DEGREE).contains(&degree),
        "the degree would be {degree}, and it can be from 1 to {HIGHEST_DEGREE}"
    );
    Ok(())
}

/// The poles of a path that is one polynomial.
fn exact_poles(path: &Path) -> Option<Vec<Point>> {
    match &path.spans[..] {
        [Span::Line(ends)] => Some(ends.to_vec()),
        [Span::Bezier(bezier)] if bezier.controls().iter().all(|it| it.w == 1.0) => {
            Some(poles_of(bezier))
        }
        _ => None,
    }
}

/// The poles of some degree that come nearest to a curve, and how far they stray from it at worst.
pub fn converted(path: &Path, degree: usize) -> Result<(Vec<Point>, f64)> {
    if let Some(poles) = exact_poles(path).filter(|poles| poles.len() <= degree + 1) {
        return Ok((poles_of(&curve_of(&poles).elevated(degree)), 0.0));
    }
    // Chebyshev's spacing keeps the error even towards the ends.
    let spaced =
        |count| steps([0.0, std::f64::consts::PI], count).map(|angle| (1.0 - angle.cos()) / 2.0);
    let (track, shares) = (Track::from(path.clone()), Vec::from_iter(spaced(4 * degree + 8)));
    let data: Vec<Datum> = shares.iter().map(|share| track.jet(*share).point.into()).collect();
    let poles = fit(&data, &shares, degree)?;
    let curve = curve_of(&poles);
    let stray = |share: f64| {
        let (own, wanted) = (curve.jet(share), track.jet(share));
        (own.point - wanted.point).cross(&wanted.direction()).norm()
    };
    Ok((poles, spaced(199).map(stray).fold(0.0, f64::max)))
}

/// Likewise, of the lowest degree that is within a millionth of its size, or else of the highest.
pub fn converted_closely(path: &Path) -> Result<(Vec<Point>, f64)> {
    if let Some(poles) = exact_poles(path).filter(|poles| poles.len() <= HIGHEST_DEGREE + 1) {
        return Ok((poles, 0.0));
    }
    for degree in [2, 3, 5, 7, 9, 12, 16] {
        if let Some(close) =
            Some(converted(path, degree)?).filter(|it| it.1 <= 1e-6 * path.bounds().diagonal())
        {
            return Ok(close);
        }
    }
    converted(path, HIGHEST_DEGREE)
}

/// The poles with which a curve of some degree leaves the end of another: its end, and then one for its direction and one for its curvature.
/// `spacing` is from the first to the second.
pub fn leaving(end: &Jet, spacing: f64, degree: usize, count: usize) -> Vec<Point> {
    let along = end.direction() * spacing;
    let inwards = end.bending().cross(&end.direction()) * spacing.powi(2) * degree as f64
        / (degree as f64 - 1.0).max(1.0);
    [end.point, end.point + along, end.point + 2.0 * along + inwards][..count].to_vec()
}

impl Net {
    pub fn of_rows(rows: Vec<Vec<Point>>) -> Self {
        let degree = rows.iter().map(|row| row.len() - 1).max().unwrap_or(1);
        Self(rows.iter().map(|row| poles_of(&curve_of(row).elevated(degree))).collect())
    }

    /// `None` unless it is one polynomial piece.
    pub fn of_surface(surface: &NurbsSurface) -> Option<Self> {
        let is_one_piece =
            surface.bases.iter().all(|basis| *basis == Basis::of_pieces(basis.degree, &[0.0, 1.0]));
        let rows = surface.controls.chunks(surface.bases[0].count()).map(<[_]>::to_vec);
        (is_one_piece && surface.weights.is_empty()).then(|| Self(rows.collect()))
    }

    pub fn surface(&self) -> Result<NurbsSurface> {
        self.degrees().into_iter().try_for_each(check_degree)?;
        NurbsSurface::new(
            self.degrees().map(|degree| Basis::of_pieces(degree, &[0.0, 1.0])),
            self.0.concat(),
            Vec::new(),
        )
    }

    pub fn degrees(&self) -> [usize; 2] {
        [self.0[0].len() - 1, self.0.len() - 1]
    }

    pub fn transposed(&self) -> Self {
        Self(
            (0..self.0[0].len())
                .map(|column| self.0.iter().map(|row| row[column]).collect())
                .collect(),
        )
    }

    /// Changes each row, or for axis 1 each column.
    pub fn along(
        &self,
        axis: usize,
        change: impl Fn(&[Point]) -> Result<Vec<Point>>,
    ) -> Result<Self> {
        let turned = |net: &Self| if axis == 1 { net.transposed() } else { net.clone() };
        Ok(turned(&Self(turned(self).0.iter().map(|row| change(row)).collect::<Result<_>>()?)))
    }

    /// Exact if the degree is no lower. Its ends stay where they are.
    pub fn of_degree(&self, axis: usize, degree: usize) -> Result<Self> {
        check_degree(degree)?;
        self.along(axis, |row| Ok(converted(&Span::Bezier(curve_of(row)).into(), degree)?.0))
    }

    /// The same polynomial between two shares, which may be outside 0 to 1.
    pub fn portion(&self, axis: usize, [from, to]: [f64; 2]) -> Result<Self> {
        self.along(axis, |row| {
            // Each new pole is the blossom at so many of one share, and the rest of the other.
            let pole = |index: usize| {
                let stage = |points: Vec<Point>, stage: usize| {
                    points
                        .array_windows()
                        .map(|[a, b]| a.lerp(b, if stage < index { to } else { from }))
                        .collect()
                };
                (0..row.len() - 1).fold(row.to_vec(), stage)[0]
            };
            Ok((0..row.len()).map(pole).collect())
        })
    }

    /// The surface that has each of its rows for a curve of constant V.
    pub fn lofted(&self) -> Result<Self> {
        let mut shares = vec![0.0];
        for [row, next] in self.0.array_windows() {
            let distance: f64 = row.iter().zip(next).map(|(from, to)| (to - from).norm()).sum();
            ensure!(distance > 0.0, "two of the curves are the same");
            shares.push(shares[shares.len() - 1] + distance);
        }
        let shares: Vec<f64> =
            shares.iter().map(|share| share / shares[shares.len() - 1]).collect();
        self.along(1, |column| {
            let data: Vec<Datum> =
                column.iter().map(|point| Datum { is_fixed: true, ..(*point).into() }).collect();
            if column.iter().all(|point| *point == column[0]) {
                Ok(column.to_vec())
            } else {
                fit(&data, &shares, column.len() - 1)
            }
        })
    }

    /// Coons's patch between the two rows of one net and the two of another, which run from the first row to the second.
    pub fn bounded(rows: &Self, columns: &Self) -> Self {
        let ([bottom, top], [left, right]) =
            ([&rows.0[0], &rows.0[1]], [&columns.0[0], &columns.0[1]]);
        let last = bottom.len() - 1;
        let pole = |(column, u): (usize, f64), (row, v): (usize, f64)| {
            let corners = bottom[0].lerp(&bottom[last], u).lerp(&top[0].lerp(&top[last], u), v);
            bottom[column].lerp(&top[column], v) + (left[row].lerp(&right[row], u) - corners)
        };
        let row =
            |row| steps([0.0, 1.0], last).enumerate().map(|column| pole(column, row)).collect();
        Self(steps([0.0, 1.0], left.len() - 1).enumerate().map(row).collect())
    }

    /// A profile that is moved along a path without turning.
    pub fn swept(profile: &[Point], path: &[Point]) -> Self {
        Self(
            path.iter()
                .map(|step| profile.iter().map(|pole| pole + (step - path[0])).collect())
                .collect(),
        )
    }

    /// The eight ways in which its U and V can run.
    pub fn ways(&self) -> impl Iterator<Item = (usize, Self)> {
        (0..8).map(|way| (way, self.turned(way)))
    }

    pub fn turned(&self, way: usize) -> Self {
        let mut net = if way & 4 == 0 { self.clone() } else { self.transposed() };
        net.reverse(way);
        net
    }

    /// Undoes [`Self::turned`].
    pub fn turned_back(mut self, way: usize) -> Self {
        self.reverse(way);
        if way & 4 == 0 { self } else { self.transposed() }
    }

    fn reverse(&mut self, way: usize) {
        if way & 1 != 0 {
            self.0.iter_mut().for_each(|row| row.reverse());
        }
        if way & 2 != 0 {
            self.0.reverse();
        }
    }
}
