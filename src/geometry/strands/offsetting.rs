//! The strands that are at a distance to the left of others, and no nearer to any part of them.
//!
//! Each piece and each outer corner gives a raw curve. The raw curves are cut wherever they cross, and what is left
//! nearer than the distance is thrown away. The rest is stitched together.

use std::f64::consts::PI;

use super::stitching::stitched;
use super::{Strand, Wall};
use crate::geometry::boxes::Boxes;
use crate::geometry::planar::{CircularArc, Curve, left_of};
use crate::geometry::{self, Bounds, least_by};

/// Where the offset will not close, it is tried this much further off, in tolerances.
const NUDGES: [f64; 5] = [0.0, -0.013, 0.029, -0.061, 0.113];

/// The offset of one piece, or the arc round the corner after it.
#[derive(Clone, Copy)]
struct Raw {
    curve: Curve,
    /// The place of its piece among those of all the strands.
    source: usize,
}

pub struct Offsetter<'a> {
    strands: &'a [Strand],
    pub wall: Wall,
    tolerance: f64,
    /// What rounding alone can do to a distance.
    slack: f64,
    /// Whether each piece had any offset at the last distance. If not, it has none at a greater one.
    is_active: Vec<bool>,
    last_distance: f64,
}

impl<'a> Offsetter<'a> {
    pub fn of(strands: &'a [Strand], tolerance: f64) -> Self {
        let bounds: Bounds = strands.iter().map(Strand::bounds).collect();
        let count = strands.iter().map(|strand| strand.pieces.len()).sum();
        Self {
            strands,
            wall: Wall::of(strands),
            tolerance,
            slack: (4.0 * geometry::tolerance(bounds.diagonal(), bounds.reach()))
                .min(1e-3 * tolerance),
            is_active: vec![true; count],
            last_distance: 0.0,
        }
    }

    /// `None` if the offset of closed strands will not close. It is quickest at rising distances.
    pub fn at(&mut self, distance: f64) -> Option<Vec<Strand>> {
        if distance < self.last_distance + self.tolerance {
            self.is_active.fill(true);
        }
        let must_close = self.strands.iter().all(|strand| strand.is_closed);
        let (kept, strands) = NUDGES.iter().find_map(|nudge| {
            let kept = self.valid(distance + nudge * self.tolerance);
            let curves: Vec<Curve> = kept.iter().map(|raw| raw.curve).collect();
            let strands = stitched(&curves, self.tolerance / 5.0);
            (!must_close || strands.iter().all(|it| it.is_closed)).then_some((kept, strands))
        })?;
        self.is_active.fill(false);
        kept.iter().for_each(|raw| self.is_active[raw.source] = true);
        self.last_distance = distance;
        Some(strands)
    }

    fn raw(&self, distance: f64) -> Vec<Raw> {
        let (mut all, mut first) = (Vec::new(), 0);
        for Strand { pieces, is_closed } in self.strands {
            let is_active = &self.is_active[first..first + pieces.len()];
            let mut moved: Vec<Option<(Curve, [f64; 2])>> = (pieces.iter().zip(is_active))
                .map(|(piece, is_active)| {
                    is_active
                        .then(|| beside(piece, distance, self.slack))?
                        .map(|it| (it, [0.0, 1.0]))
                })
                .collect();
            let mut corners = vec![None; pieces.len()];
            for index in (0..pieces.len() - usize::from(!is_closed)).filter(|it| is_active[*it]) {
                let next = (index + 1) % pieces.len();
                match turn_between(&pieces[index], &pieces[next]) {
                    turn if turn.abs() * distance <= self.slack => {}
                    turn if turn < 0.0 => {
                        corners[index] = Some(round(&pieces[index], turn, distance))
                    }
                    _ => trim(&mut moved, [index, next]),
                }
            }
            for (source, (own, corner)) in (first..).zip(moved.into_iter().zip(corners)) {
                let own = own.filter(|(_, [from, to])| from < to);
                let curves = own
                    .map(|(curve, [from, to])| curve.portion(from, to))
                    .into_iter()
                    .chain(corner);
                all.extend(curves.map(|curve| Raw { curve, source }));
            }
            first += pieces.len();
        }
        all.retain(|raw| raw.curve.length() > self.slack);
        all
    }

    /// Whether a raw curve runs straight on into another.
    fn joins(&self, raw: &Raw, next: &Raw) -> bool {
        (raw.curve.along(1.0) - next.curve.along(0.0)).norm() <= 100.0 * self.slack
    }

    /// For each, the shares at which another crosses it or touches it, in order.
    fn cuts(&self, raws: &[Raw]) -> Vec<Vec<f64>> {
        let boxes = Boxes::in_plan(raws.iter().map(|raw| raw.curve.bounds()).collect());
        let mut cuts = vec![Vec::new(); raws.len()];
        for (index, raw) in raws.iter().enumerate() {
            let near = boxes.meeting(&boxes.all[index].grown(100.0 * self.slack));
            for other in near.into_iter().filter(|other| *other > index) {
                let is_next = other == index + 1 && self.joins(raw, &raws[other]);
                for [own, theirs] in raw.curve.crossings(&raws[other].curve, 100.0 * self.slack) {
                    if !is_next || (1.0 - own) * raw.curve.length() > self.tolerance / 100.0 {
                        cuts[index].push(own.clamp(0.0, 1.0));
                        cuts[other].push(theirs.clamp(0.0, 1.0));
                    }
                }
            }
        }
        cuts.iter_mut().for_each(|shares| shares.sort_by(f64::total_cmp));
        cuts
    }

    fn valid(&self, distance: f64) -> Vec<Raw> {
        // To prove that nothing is nearer is slow, and nothing can change along a run that no other crosses.
        const LONGEST_RUN: usize = 32;
        let (raws, mut kept, mut run) = (self.raw(distance), Vec::<Raw>::new(), 0);
        for (raw, mut shares) in raws.iter().zip(self.cuts(&raws)) {
            let is_whole = shares.is_empty();
            let goes_on = is_whole && kept.last().is_some_and(|last| self.joins(last, raw));
            if goes_on && (1..LONGEST_RUN).contains(&run) {
                kept.push(*raw);
                run += 1;
                continue;
            }
            shares.insert(0, 0.0);
            shares.push(1.0);
            let parts = shares.array_windows().map(|[from, to]| raw.curve.portion(*from, *to));
            let is_valid = |part: &Curve| {
                let is_near =
                    |share: f64| self.wall.is_within(part.along(share), distance - self.slack);
                // A part that only touches the true offset may do so at its middle.
                part.length() > self.slack && !is_near(0.5) && !is_near(0.1) && !is_near(0.9)
            };
            let before = kept.len();
            kept.extend(parts.filter(is_valid).map(|curve| Raw { curve, ..*raw }));
            run = usize::from(is_whole && kept.len() > before);
        }
        kept
    }
}

/// `None` for an arc that would shrink to nothing.
fn beside(piece: &Curve, distance: f64, slack: f64) -> Option<Curve> {
    match *piece {
        Curve::Segment(line) => {
            let shift = left_of(piece.direction(0.0)) * distance;
            Some(Curve::line(line.start + shift, line.end + shift))
        }
        Curve::Arc(arc) => {
            let radius = arc.radius - distance * arc.sweep.signum();
            (radius > slack).then_some(Curve::Arc(CircularArc { radius, ..arc }))
        }
    }
}

/// Positive to the left. Where a strand turns right back, it is its curvature that says which way.
fn turn_between(piece: &Curve, next: &Curve) -> f64 {
    let (arriving, leaving) = (piece.direction(1.0), next.direction(0.0));
    let turn = arriving.perp(&leaving).atan2(arriving.dot(&leaving));
    let curvature = |curve: &Curve| 4.0 * curve.bulge().atan() / curve.length();
    match PI - turn.abs() < 1e-7 {
        true if curvature(piece) + curvature(next) < 0.0 => PI,
        true => -PI,
        false => turn,
    }
}

fn round(piece: &Curve, turn: f64, radius: f64) -> Curve {
    let radial = left_of(piece.direction(1.0));
    let start = radial.y.atan2(radial.x);
    Curve::Arc(CircularArc { centre: piece.along(1.0), radius, start, sweep: turn })
}

/// At an inner corner, neither offset is of use beyond where they cross.
fn trim(moved: &mut [Option<(Curve, [f64; 2])>], [index, next]: [usize; 2]) {
    let Ok([Some((own, own_range)), Some((other, other_range))]) =
        moved.get_disjoint_mut([index, next])
    else {
        return;
    };
    let from_corner =
        |[first, second]: &[f64; 2]| (1.0 - first) * own.length() + second * other.length();
    if let Some([first, second]) = least_by(own.crossings(other, 0.0), from_corner) {
        (own_range[1], other_range[0]) = (first, second);
    }
}
