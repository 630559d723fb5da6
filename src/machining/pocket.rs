//! Clearing a region with islands, in rings from the middle outwards.
//!
//! Every ring is an offset of the boundary itself. A step of more than the tool's radius can leave cusps between two
//! rings: in corners, and along ridges that the inner ring does not reach. The outer ring makes a detour to each, along
//! the offset that is one radius inside it. All that is between the rings is within a radius of that offset.

use anyhow::{Result, ensure};

use super::milling::Guard;
use super::{Job, Outlines};
use crate::common::Setting;
use crate::entity::nc::Size;
use crate::geometry::Point2;
use crate::geometry::planar::{Curve, left_of};
use crate::geometry::strands::{Offsetter, Spot, Strand, Wall};
use crate::text::number;

const MOST_RINGS: f64 = 10_000.0;
/// In radii: how often the offset between two rings is looked at, and the overlap that allows for the gaps.
const SPACING: f64 = 0.1;
const OVERLAP: f64 = 0.08;

/// The loops at one distance from the boundary.
struct Ring {
    loops: Vec<Strand>,
    wall: Wall,
    /// For each loop, the stretches that it must make detours to.
    detours: Vec<Vec<(Spot, Strand)>>,
    /// For each loop, those of the next ring that are nearest to it.
    children: Vec<Vec<usize>>,
}

impl Ring {
    fn of(loops: Vec<Strand>) -> Self {
        let count = loops.len();
        Self {
            wall: Wall::of(&loops),
            loops,
            detours: vec![Vec::new(); count],
            children: vec![Vec::new(); count],
        }
    }
}

pub fn pocket(job: &mut Job, outlines: &Outlines, depth: f64, step: f64) -> Result<()> {
    let levels = job.begin_milling("a pocket", outlines, depth)?;
    job.check_step(step)?;
    let flat = job.tool.radius() - job.tool.size(Size::Corner);
    if step > 2.0 * flat {
        job.warnings.push(format!(
            "the tool's end is flat for only {}, so it leaves ridges on the floor",
            number(2.0 * flat)
        ));
    }
    let (net, finish) = (job.tool.radius() + job.get(Setting::SideStock), job.get(Setting::Finish));
    let mut offsetter = Offsetter::of(&outlines.strands, job.tolerance());
    let last = outlines.passes(job, &mut offsetter, [net, net])?;
    outlines.report_misses(job, &last, net, false)?;
    let first = if finish > 0.0 {
        outlines.passes(job, &mut offsetter, [net + finish, net])?
    } else {
        last.clone()
    };
    // With a bull nose it is the flat that must cover the floor, if it can.
    let reach = if step > 2.0 * flat { job.tool.radius() } else { flat };
    let rings =
        Clearing { job, outlines, net, step, reach }.rings(&mut offsetter, first, net + finish)?;
    let guard = Guard { wall: &offsetter.wall, distance: net - job.tolerance() / 2.0 };
    // A link that went where no ring goes would meet stock that the level above has left.
    let among_rings = Guard { distance: guard.distance + finish, ..guard };
    let mut passes = Vec::new();
    for (ring, own) in inside_out(&rings) {
        passes.push(job.plain_pass(&with_detours(
            &rings[ring].loops[own],
            &rings[ring].detours[own],
            &among_rings,
        )));
    }
    job.check_room(
        passes.iter().map(|pass| pass.strand.pieces.len()).sum::<usize>() * (levels.len() - 1),
    )?;
    for heights in levels.array_windows() {
        passes
            .iter()
            .try_for_each(|pass| job.cut(pass, *heights, job.cutting(), Some(&among_rings)))?;
    }
    job.retract();
    if finish > 0.0 { job.cut_walls(last, &levels, job.finishing(), &guard) } else { Ok(()) }
}

struct Clearing<'a> {
    job: &'a Job,
    outlines: &'a Outlines,
    /// How near the tool's centre may come to the boundary.
    net: f64,
    step: f64,
    /// How far to each side the tool clears the floor.
    reach: f64,
}

impl Clearing<'_> {
    /// From the outermost, which is given with its distance.
    fn rings(
        &self,
        offsetter: &mut Offsetter<'_>,
        first: Vec<Strand>,
        mut distance: f64,
    ) -> Result<Vec<Ring>> {
        let widest = first.iter().map(|it| it.bounds().size().xy().min()).fold(0.0, f64::max);
        ensure!(
            widest / (2.0 * self.step) <= MOST_RINGS,
            "it could take more than {MOST_RINGS} rings; take a larger step"
        );
        let (mut rings, mut outer, mut pieces) = (Vec::new(), Ring::of(first), 0);
        while !outer.loops.is_empty() {
            let mut passes = |further: f64| {
                self.outlines.passes(self.job, offsetter, [distance + further, self.net])
            };
            let between = if self.step > self.reach { passes(self.reach)? } else { Vec::new() };
            let inner = Ring::of(passes(self.step)?);
            for stretch in between.iter().flat_map(|strand| self.uncovered(strand, &inner.wall)) {
                if let Some(spot) = outer.wall.nearest(stretch.start()) {
                    outer.detours[spot.strand].push((spot, stretch));
                }
            }
            for (child, strand) in inner.loops.iter().enumerate() {
                outer
                    .wall
                    .nearest(strand.start())
                    .inspect(|spot| outer.children[spot.strand].push(child));
                pieces += strand.pieces.len();
            }
            self.job.check_room(pieces)?;
            rings.push(std::mem::replace(&mut outer, inner));
            distance += self.step;
        }
        Ok(rings)
    }

    /// The stretches of the offset between two rings that have material inside them which the inner ring misses.
    fn uncovered(&self, strand: &Strand, inner: &Wall) -> Vec<Strand> {
        let (depth, within) = (self.step - self.reach, (1.0 - OVERLAP) * self.reach);
        let mut witness: Option<Point2> = None;
        // If one place of the tool covers both ends of the line across the band, it covers all of it.
        let mut is_covered = |part: &Curve, end: f64| {
            let near = part.along(end);
            let far = near + left_of(part.direction(end)) * depth;
            let covers = |at: &Point2| (at - near).norm().max((at - far).norm()) <= within;
            witness = witness
                .filter(covers)
                .or_else(|| inner.nearest_within(near, within).map(|it| it.point).filter(covers));
            witness.is_some()
        };
        let spacing = (SPACING * self.reach).max(self.job.tolerance());
        let (mut stretches, mut is_in_stretch) = (Vec::<Strand>::new(), false);
        for piece in &strand.pieces {
            let count = (piece.length() / spacing).ceil().max(1.0) as usize;
            let share = |part: usize| part as f64 / count as f64;
            let covered = Vec::from_iter((0..=count).map(|part| is_covered(piece, share(part))));
            let needed =
                Vec::from_iter((0..count).map(|part| (part, !covered[part] || !covered[part + 1])));
            for run in needed.chunk_by(|a, b| a.1 == b.1) {
                let portion = piece.portion(share(run[0].0), share(run[0].0 + run.len()));
                match stretches.last_mut() {
                    _ if !run[0].1 => {}
                    Some(last) if is_in_stretch => last.pieces.push(portion),
                    _ => stretches.push(Strand::open(vec![portion])),
                }
                is_in_stretch = run[0].1;
            }
        }
        stretches
    }
}

/// Each loop by its ring and its place in that, after all those that are inside it.
fn inside_out(rings: &[Ring]) -> Vec<(usize, usize)> {
    let mut waiting =
        Vec::from_iter((0..rings.first().map_or(0, |ring| ring.loops.len())).map(|own| (0, own)));
    let mut order = Vec::new();
    while let Some((ring, own)) = waiting.pop() {
        order.push((ring, own));
        waiting.extend(rings[ring].children[own].iter().map(|child| (ring + 1, *child)));
    }
    order.reverse();
    order
}

/// It leaves the loop for each stretch, and comes back to where it left.
fn with_detours(strand: &Strand, detours: &[(Spot, Strand)], guard: &Guard<'_>) -> Strand {
    let mut detours = Vec::from_iter(detours);
    detours.sort_by(|(a, _), (b, _)| a.piece.cmp(&b.piece).then(a.share.total_cmp(&b.share)));
    let (mut waiting, mut pieces) = (detours.into_iter().peekable(), Vec::new());
    for (index, piece) in strand.pieces.iter().enumerate() {
        let mut done = 0.0;
        while let Some((spot, stretch)) = waiting.next_if(|(spot, _)| spot.piece == index) {
            pieces.extend((spot.share > done).then(|| piece.portion(done, spot.share)));
            done = spot.share;
            let (out, home) =
                (Curve::line(spot.point, stretch.start()), Curve::line(stretch.end(), spot.point));
            pieces.push(out);
            pieces.extend(&stretch.pieces);
            match guard.allows(&home) {
                true => pieces.push(home),
                false => {
                    pieces.extend(stretch.reversed().pieces.into_iter().chain([out.reversed()]))
                }
            }
        }
        pieces.extend(
            (done < 1.0).then(|| if done == 0.0 { *piece } else { piece.portion(done, 1.0) }),
        );
    }
    Strand { pieces, ..*strand }
}
