//! A B-spline's knots and poles as a design file has them: only the inner knots, from 0 to 1, and
//! the poles of a closed one only once.

use anyhow::{Result, ensure};

use crate::geometry::nurbs::clamped_knots;
use crate::geometry::surface::Basis;

/// The order is stored in four bits, less two.
const HIGHEST_DEGREE: usize = 16;
pub const CLOSED_BIT: u16 = 0x80;
pub const RATIONAL_BIT: u16 = 0x40;

/// The knots of Bezier pieces that are joined end to end.
pub fn of_pieces(degree: usize, pieces: usize) -> Vec<f64> {
    let knot = |index: usize| (index.saturating_sub(1) / degree).min(pieces) as f64 / pieces as f64;
    (0..degree * (pieces + 1) + 2).map(knot).collect()
}

/// One direction of a curve or a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Stored {
    pub degree: usize,
    pub closed: bool,
    pub poles: usize,
    /// Empty if they are evenly spaced.
    pub inner_knots: Vec<f64>,
}

impl Stored {
    pub fn of_flags(flags: u16, poles: u16) -> Self {
        let (degree, closed) = (usize::from(flags & 0x0F) + 1, flags & CLOSED_BIT != 0);
        Self { degree, closed, poles: poles.into(), inner_knots: Vec::new() }
    }

    pub fn flags(&self) -> u16 {
        (self.degree as u16 - 1) | if self.closed { CLOSED_BIT } else { 0 }
    }

    /// How many inner knots there are, if they are stored.
    pub fn inner_count(&self) -> usize {
        self.poles.saturating_sub(if self.closed { 1 } else { self.degree + 1 })
    }

    /// A closed spline's first span starts half its order before its first pole.
    fn lead(&self) -> usize {
        if self.closed { self.degree.div_ceil(2) } else { 0 }
    }

    /// The pole that each control point of [`Self::basis`] is.
    pub fn pole_numbers(&self) -> impl Iterator<Item = usize> + use<> {
        let (poles, lead) = (self.poles, self.lead());
        let count = poles + if self.closed { self.degree } else { 0 };
        (0..count).map(move |index| (index + lead * (poles - 1)) % poles)
    }

    /// The control point that each pole is.
    pub fn control_numbers(&self) -> std::ops::Range<usize> {
        self.lead()..self.lead() + self.poles
    }

    pub fn basis(&self) -> Result<Basis> {
        let (degree, poles) = (self.degree, self.poles);
        ensure!(poles > if self.closed { 1 } else { degree }, "it has too few poles for its order");
        let knots = if self.closed {
            let within = |step: usize| match step.checked_sub(1) {
                Some(inner) if !self.inner_knots.is_empty() => self.inner_knots[inner],
                _ => step as f64 / poles as f64,
            };
            let knot = |index: usize| {
                let step = index + degree * (poles - 1);
                within(step % poles) + (step / poles) as f64 - degree as f64
            };
            (0..=poles + 2 * degree).map(knot).collect()
        } else if self.inner_knots.is_empty() {
            clamped_knots(degree, poles)
        } else {
            [vec![0.0; degree + 1], self.inner_knots.clone(), vec![1.0; degree + 1]].concat()
        };
        Ok(Basis { degree, knots })
    }

    /// `None` if it is neither clamped nor periodic, or its order is too high. `are_same` says
    /// whether two of its control points are one.
    pub fn of_basis(basis: &Basis, are_same: impl Fn(usize, usize) -> bool) -> Option<Self> {
        let (degree, count) = (basis.degree, basis.count());
        let (low, high) = (basis.knots[degree], basis.knots[count]);
        let shares: Vec<f64> = basis.knots.iter().map(|knot| (knot - low) / (high - low)).collect();
        let gives_the_same = |stored: &Self| {
            let is_near = |(ours, theirs): (&f64, &f64)| (ours - theirs).abs() < 1e-9;
            stored.basis().is_ok_and(|basis| basis.knots.iter().zip(&shares).all(is_near))
        };
        let wraps = (0..degree).all(|index| are_same(index, index + count - degree));
        let ways = [(false, count), (true, count - degree)].into_iter();
        let possible = ways.filter(|(closed, _)| degree <= HIGHEST_DEGREE && (wraps || !closed));
        let spacings = |(closed, poles)| {
            [Vec::new(), shares[degree + 1..count].to_vec()].map(|inner_knots| Self {
                degree,
                closed,
                poles,
                inner_knots,
            })
        };
        possible.flat_map(spacings).find(gives_the_same)
    }
}
