//! Cutting passes at one level after another: how the tool gets down to each, and from one to the next.

use std::f64::consts::FRAC_PI_2;

use anyhow::{Result, ensure};

use super::{Job, Outlines};
use crate::common::Setting;
use crate::entity::nc::{Machine, Rate, Size, ToolForm};
use crate::geometry::planar::{CircularArc, Curve, left_of};
use crate::geometry::strands::{Strand, Wall, raised};
use crate::geometry::{Point2, least_by};
use crate::text::number;

/// A ramp that would go round, or to and fro, more often than this is made steeper.
const MOST_LAPS: f64 = 24.0;
/// In diameters. A longer way to the next pass is quicker through the air.
const LONGEST_LINK: f64 = 4.0;

#[derive(Clone)]
pub struct Pass {
    pub strand: Strand,
    /// How much of its start, if it is open, a ramp may go to and fro on.
    runway: f64,
}

impl From<Strand> for Pass {
    fn from(strand: Strand) -> Self {
        Self { runway: strand.length(), strand }
    }
}

/// Keeps a tool at a distance from a wall.
pub struct Guard<'a> {
    pub wall: &'a Wall,
    pub distance: f64,
}

impl Guard<'_> {
    pub fn allows(&self, curve: &Curve) -> bool {
        self.wall.clears(curve, self.distance)
    }

    /// With a quarter turn on to it and another off it, from its left, as large as there is room for.
    /// `None` if there is none. A radius of zero is no lead.
    pub fn with_leads(&self, strand: &Strand, radii: [f64; 2]) -> Option<Pass> {
        const MOST_STARTS: usize = 12;
        let mut longest = Vec::from_iter(0..strand.pieces.len());
        longest.sort_by(|a, b| strand.pieces[*b].length().total_cmp(&strand.pieces[*a].length()));
        longest.truncate(if strand.is_closed { MOST_STARTS } else { 1 });
        let trials = [1.0, 0.5, 0.25, 0.125]
            .into_iter()
            .flat_map(|share| longest.iter().map(move |it| (share, *it)));
        trials.into_iter().find_map(|(share, piece)| {
            let own =
                if strand.is_closed { strand.starting_at(piece, 0.5) } else { strand.clone() };
            let ends = [(own.pieces[0], 0.0), (own.pieces[own.pieces.len() - 1], 1.0)];
            let [entry, exit] =
                [0, 1].map(|end| lead(&ends[end].0, ends[end].1, radii[end] * share));
            let runway = entry.map_or(own.length(), |arc| arc.length());
            let pieces = || entry.into_iter().chain(own.pieces).chain(exit).collect();
            entry
                .iter()
                .chain(&exit)
                .all(|arc| self.allows(arc))
                .then(|| Pass { strand: Strand::open(pieces()), runway })
        })
    }
}

/// The arc that runs into the start (0) of a piece, or out of its end (1).
fn lead(piece: &Curve, end: f64, radius: f64) -> Option<Curve> {
    let outwards = -left_of(piece.direction(end));
    let start = outwards.y.atan2(outwards.x) - FRAC_PI_2 * (1.0 - end);
    let centre = piece.along(end) - outwards * radius;
    (radius > 0.0).then_some(Curve::Arc(CircularArc { centre, radius, start, sweep: FRAC_PI_2 }))
}

impl Job {
    /// Starts to mill down from some boundaries. Returns the heights of their plane and of each level.
    pub(super) fn begin_milling(
        &mut self,
        what: &str,
        outlines: &Outlines,
        depth: f64,
    ) -> Result<Vec<f64>> {
        self.needs(what, &[ToolForm::Mill])?;
        let (base, top) = (self.get(Setting::BaseStock), outlines.height);
        ensure!(base < depth, "the base stock of {} leaves nothing of the depth", number(base));
        ensure!(
            self.get(Setting::Finish) <= self.tool.radius(),
            "the FINISH modal is more than the tool's radius"
        );
        self.begin(Machine::Mill, top)?;
        self.check_reach(top - depth + base)?;
        self.levels([top, top - depth + base], self.tool.size(Size::Diameter))
    }

    /// Whether the cut must have the material on its left. A clockwise cutter climbs with it on the right.
    fn runs_backwards(&self) -> bool {
        self.is(Setting::Milling, "CLIMB") != self.is(Setting::Rotation, "CLW")
    }

    /// From a strand that has the material on its right.
    pub(super) fn plain_pass(&self, strand: &Strand) -> Pass {
        if self.runs_backwards() { strand.reversed() } else { strand.clone() }.into()
    }

    /// Likewise, with the leads that the modals ask for.
    pub(super) fn wall_pass(&mut self, strand: &Strand, guard: &Guard<'_>) -> Pass {
        let mut radii = [Setting::LeadIn, Setting::LeadOut].map(|setting| self.get(setting));
        if radii == [0.0; 2] {
            return self.plain_pass(strand);
        }
        radii.rotate_left(self.runs_backwards().into());
        match guard.with_leads(strand, radii) {
            Some(pass) if self.runs_backwards() => {
                let strand = pass.strand.reversed();
                Pass {
                    runway: if radii[1] > 0.0 {
                        strand.pieces[0].length()
                    } else {
                        strand.length()
                    },
                    strand,
                }
            }
            Some(pass) => pass,
            None => {
                self.warnings
                    .push(format!("there is no room for leads at {}", self.spell(strand.start())));
                self.plain_pass(strand)
            }
        }
    }

    /// Cuts a pass at a level, where all is cleared down to `above`. With no guard, it links nothing.
    pub(super) fn cut(
        &mut self,
        pass: &Pass,
        [above, level]: [f64; 2],
        rate: Rate,
        guard: Option<&Guard<'_>>,
    ) -> Result<()> {
        self.check_room(2 * pass.strand.pieces.len())?;
        let at = self.position().filter(|at| at.z == above || at.z == level);
        let mut strand = match at {
            Some(at) if pass.strand.is_closed => pass.strand.starting_near(at.xy()),
            _ => pass.strand.clone(),
        };
        match at.filter(|at| self.can_link(at.xy(), strand.start(), guard)) {
            Some(at) => self.go(
                raised(strand.start(), at.z),
                if at.z == level { rate } else { self.plunging() },
            ),
            None => {
                self.approach(strand.start());
                self.go(raised(strand.start(), above), self.plunging());
            }
        }
        if self.position().is_some_and(|at| at.z > level) {
            strand = self.descend(strand, pass.runway, [above, level]);
            self.restate_feed(rate);
        }
        strand.pieces.iter().for_each(|piece| self.follow(piece, level, rate));
        Ok(())
    }

    fn can_link(&self, from: Point2, to: Point2, guard: Option<&Guard<'_>>) -> bool {
        match (to - from).norm() {
            length if length <= 1e-3 * self.tolerance() => true,
            length if length > LONGEST_LINK * self.tool.size(Size::Diameter) => false,
            _ => guard.is_some_and(|guard| guard.allows(&Curve::line(from, to))),
        }
    }

    /// Goes down along a pass from its start. Returns the pass, from where the tool then is.
    fn descend(&mut self, strand: Strand, runway: f64, [above, level]: [f64; 2]) -> Strand {
        let angle = self.get(Setting::Ramp);
        if angle >= 90.0 {
            self.go(raised(strand.start(), level), self.plunging());
            return strand;
        }
        let (ramp, rest) = ramp(strand, runway, (above - level) / angle.to_radians().tan());
        let mut left: f64 = ramp.iter().map(Curve::length).sum();
        let slope = (above - level) / left;
        for (index, piece) in ramp.iter().enumerate() {
            left -= piece.length();
            self.follow(
                piece,
                if index + 1 == ramp.len() { level } else { level + slope * left },
                self.plunging(),
            );
        }
        rest
    }
}

/// A way of some length along a strand, and the strand from where that ends.
fn ramp(strand: Strand, runway: f64, length: f64) -> (Vec<Curve>, Strand) {
    if strand.is_closed {
        let laps = (length / strand.length()).min(MOST_LAPS);
        let [before, after] = strand.split_at_length(laps.fract() * strand.length());
        let ramp = [strand.pieces.repeat(laps as usize), before.clone()].concat();
        return (ramp, Strand { pieces: [after, before].concat(), ..strand });
    }
    let trips = (length / (2.0 * runway)).ceil().min(MOST_LAPS);
    let [out, _] = strand.split_at_length((length / (2.0 * trips)).min(runway));
    let back = Strand::open(out.clone()).reversed().pieces;
    ([out, back].concat().repeat(trips as usize), strand)
}

/// What is within another comes before it, and otherwise each is the nearest to the last.
pub fn in_cutting_order(strands: Vec<Strand>) -> Vec<Strand> {
    let boxes = Vec::from_iter(strands.iter().map(Strand::bounds));
    let depth = |own: usize| boxes.iter().filter(|other| other.contains(&boxes[own])).count();
    let mut waiting =
        Vec::from_iter(strands.into_iter().enumerate().map(|(index, it)| (depth(index), it)));
    waiting.sort_by_key(|(depth, _)| std::cmp::Reverse(*depth));
    for next in 1..waiting.len() {
        let as_deep =
            (next..waiting.len()).take_while(|other| waiting[*other].0 == waiting[next].0);
        let nearest = least_by(as_deep, |other| {
            (waiting[*other].1.start() - waiting[next - 1].1.end()).norm()
        });
        waiting.swap(next, nearest.unwrap_or(next));
    }
    waiting.into_iter().map(|(_, strand)| strand).collect()
}
