//! Turning and boring. The spindle is the XT axis, the chuck is to the left, and the profile is drawn above the axis.
//!
//! A bore is worked out upside down, so that the material is always below the tool. Paths are worked out for the centre of
//! the tool's nose, and written for its imaginary tip: the corner of the square round the nose, by which tools are set.

use anyhow::{Context, Result, bail, ensure};
use nalgebra::Matrix3;

use super::{Job, Outlines, Side};
use crate::common::Setting;
use crate::entity::nc::{Machine, Rate, Size, ToolForm};
use crate::geometry::planar::{Curve, left_of};
use crate::geometry::span::Span;
use crate::geometry::strands::{Offsetter, Strand, raised};
use crate::geometry::{Affine, Point2, Vector2, least_by};
use crate::text::number;

/// Of a roughing pass, in millimetres, unless the DOWN modal says.
const USUAL_DEPTH: f64 = 1.0;

pub struct Turning<'a> {
    job: &'a mut Job,
    /// From the face towards the chuck.
    profile: Strand,
    /// 1 outside, and -1 in a bore.
    side: f64,
    /// The height of the surface of the stock.
    stock: f64,
    nose: f64,
    depth: f64,
}

fn mirrored(curve: &Curve, side: f64) -> Curve {
    let by =
        Affine { linear: Matrix3::from_diagonal(&[1.0, side, 1.0].into()), ..Affine::IDENTITY };
    Span::flat(curve).placed(&by).plain().unwrap_or(*curve)
}

impl<'a> Turning<'a> {
    /// `diameter` is that of the bar, or of the hole that a bore starts from.
    pub fn begin(
        job: &'a mut Job,
        outlines: &Outlines,
        is_inside: bool,
        diameter: f64,
    ) -> Result<Self> {
        job.needs("turning", &[ToolForm::Turning])?;
        let [drawn] = &outlines.strands[..] else {
            bail!("the profile must be one chain of curves")
        };
        ensure!(!drawn.is_closed, "the profile must be open: only the surface that is to be cut");
        let (bounds, slack, side) =
            (drawn.bounds(), job.tolerance(), if is_inside { -1.0 } else { 1.0 });
        ensure!(
            bounds.min.y >= -slack,
            "the profile must be above the XT axis, which is the spindle"
        );
        let mut profile =
            Strand::open(drawn.pieces.iter().map(|piece| mirrored(piece, side)).collect());
        let onwards = profile.end() - profile.start();
        let is_backwards = if onwards.x.abs() > slack { onwards.x > 0.0 } else { onwards.y < 0.0 };
        if is_backwards {
            profile = profile.reversed();
        }
        let stock = side * diameter / 2.0;
        ensure!(
            profile.bounds().max.y <= stock + slack,
            "the profile is not within stock of diameter {}",
            number(diameter)
        );
        job.begin(Machine::Lathe, bounds.max.x)?;
        Ok(Self {
            nose: job.tool.size(Size::Corner),
            job,
            profile,
            side,
            stock,
            depth: outlines.height,
        })
    }

    /// Where the nose's centre starts, clear of the face.
    fn front(&self) -> f64 {
        self.job.clearance_height() + self.nose
    }

    /// The path of the nose's centre that leaves some stock, from the front.
    fn envelope(&mut self, stock: f64, reports: bool) -> Result<Strand> {
        let (distance, start) = (self.nose + stock, self.profile.start());
        let mut profile = self.profile.clone();
        let front = self.front() + stock;
        // Unless it starts up a face, the tool comes along a cylinder as wide as its start.
        if profile.pieces[0].direction(0.0).y < 0.999 {
            profile.pieces.insert(0, Curve::line(Point2::new(front, start.y), start));
        }
        let outlines =
            Outlines { strands: vec![profile.reversed()], height: self.depth, side: Side::Left };
        let mut offsetter = Offsetter::of(&outlines.strands, self.job.tolerance());
        let mut passes = outlines.passes(self.job, &mut offsetter, [distance; 2])?;
        passes.retain(|pass| !pass.is_closed);
        let [only] = &passes[..] else {
            bail!("the tool's nose is too large to follow the profile in one pass")
        };
        let mut pieces = only.reversed().pieces;
        pieces.insert(0, Curve::line(Point2::new(front, only.end().y), only.end()));
        pieces.retain(|piece| piece.length() > 1e-3 * self.job.tolerance());
        let bridged = self.bridged(pieces)?;
        // The nose must not run on past the end of the profile.
        let end = self.profile.bounds().min.x + self.nose - 1e-3 * self.job.tolerance();
        let pieces = Vec::from_iter(
            cut_at(&bridged, 0, end).into_iter().filter(|piece| piece.along(0.5).x >= end),
        );
        let envelope = Strand::open(
            Some(pieces)
                .filter(|it| !it.is_empty())
                .context("the profile is too short for the tool")?,
        );
        if reports {
            let upright = |strand: &Strand| {
                Strand::open(strand.pieces.iter().map(|it| mirrored(it, self.side)).collect())
            };
            let drawn = Outlines { strands: vec![upright(&self.profile)], ..outlines };
            drawn.report_misses(self.job, &[upright(&envelope)], distance, true)?;
        }
        Ok(envelope)
    }

    /// Where the path falls more steeply than the back of the tool allows, it goes straight on at that slope.
    fn bridged(&self, pieces: Vec<Curve>) -> Result<Vec<Curve>> {
        let (sine, cosine) = self.job.tool.size(Size::Angle).to_radians().sin_cos();
        let (steepest, reach) =
            (Vector2::new(-cosine, -sine), Strand::open(pieces.clone()).length() / cosine);
        let parted = pieces.iter().flat_map(|piece| parted_at_direction(piece, steepest));
        let (mut waiting, mut kept) = (Vec::from_iter(parted.rev()), Vec::new());
        while let Some(piece) = waiting.pop() {
            let direction = piece.direction(0.5);
            if direction.y > -1e-9 && direction.x > 1e-6 {
                let place = raised(mirrored(&piece, self.side).along(0.0), self.depth);
                return Err(self
                    .job
                    .fault(place, |place| format!("the profile overhangs near {place}")));
            }
            if direction.y > -1e-9 || steepest.perp(&direction) <= 1e-9 {
                kept.push(piece);
                continue;
            }
            let bridge = Curve::line(piece.along(0.0), piece.along(0.0) + steepest * reach);
            let landings = waiting
                .iter()
                .enumerate()
                .flat_map(|(index, it)| bridge.crossings(it, 0.0).map(move |at| (index, at)));
            let landings = landings.filter(|(_, [along, _])| along * reach > self.job.tolerance());
            let Some((index, [along, share])) = least_by(landings, |(_, [along, _])| *along) else {
                return Ok([kept, vec![bridge]].concat());
            };
            kept.push(bridge.portion(0.0, along));
            waiting.truncate(index + 1);
            waiting[index] = waiting[index].portion(share, 1.0);
        }
        Ok(kept)
    }

    fn tip(&self, centre: Point2) -> Point2 {
        Point2::new(centre.x - self.nose, self.side * (centre.y - self.nose))
    }

    fn go(&mut self, centre: Point2, rate: Rate) {
        self.job.go(raised(self.tip(centre), self.depth), rate);
    }

    /// The height of the nose's centre at which it can travel along the stock.
    fn travel(&self) -> f64 {
        let gap = self.job.get(Setting::Clearance);
        // In a small bore there is no room for all of the clearance.
        self.stock + self.nose + if self.side < 0.0 { gap.min(-self.stock / 10.0) } else { gap }
    }

    /// Comes in from the front, or else down from above the stock, and leaves by way of above the stock.
    fn pass(&mut self, pieces: &[Curve]) {
        let (start, end, rate) =
            (pieces[0].along(0.0), pieces[pieces.len() - 1].along(1.0), self.job.cutting());
        let travel = self.travel().max(end.y);
        if self.job.position().is_none() {
            self.go(Point2::new(self.parking(), travel), Rate::Rapid);
        }
        self.go(Point2::new(start.x, travel), Rate::Rapid);
        self.go(
            start,
            if start.x >= self.front() - self.job.tolerance() { Rate::Rapid } else { rate },
        );
        for piece in pieces {
            let shift = self.tip(Point2::origin()).coords;
            let moved = Span::flat(&mirrored(piece, self.side))
                .placed(&Affine::IDENTITY.moved(shift.push(0.0)));
            self.job.follow(&moved.plain().unwrap_or(*piece), self.depth, rate);
        }
        self.go(Point2::new(end.x, travel), rate);
    }

    fn parking(&self) -> f64 {
        self.job.retract_height() + self.nose
    }

    fn leave(&mut self) {
        self.go(Point2::new(self.parking(), self.travel()), Rate::Rapid);
    }

    pub fn contour(mut self) -> Result<()> {
        let envelope = self.envelope(self.job.get(Setting::SideStock), true)?;
        self.pass(&envelope.pieces);
        self.leave();
        Ok(())
    }

    /// Level passes, each of which climbs the profile as far as the one before, so that no steps are left.
    pub fn rough(mut self) -> Result<()> {
        let envelope =
            self.envelope(self.job.get(Setting::SideStock) + self.job.get(Setting::Finish), false)?;
        let face = self.job.top() + self.nose - self.job.tolerance();
        let in_stock = Vec::from_iter(
            cut_at(&envelope.pieces, 0, face).into_iter().filter(|it| it.along(0.5).x < face),
        );
        let (top, lowest) = (self.stock + self.nose, Strand::open(in_stock).bounds().min.y);
        ensure!(
            lowest < top - self.job.tolerance(),
            "there is nothing to rough between the stock and the profile"
        );
        for [above, level] in
            self.job.levels([top, lowest], USUAL_DEPTH / self.job.millimetres())?.array_windows()
        {
            self.job.check_room(envelope.pieces.len())?;
            let pieces = cut_at(&cut_at(&envelope.pieces, 1, *level), 1, *above);
            let cleared = above - 1e-3 * self.job.tolerance();
            for run in pieces.split(|piece| piece.along(0.5).y >= cleared) {
                let pass = held_up(run, *level);
                if pass.last().is_some_and(|piece| piece.along(1.0).x < face) {
                    self.pass(&pass);
                }
            }
        }
        self.leave();
        Ok(())
    }
}

/// With one level line in place of each stretch that is below a height.
fn held_up(pieces: &[Curve], height: f64) -> Vec<Curve> {
    let is_below = |piece: &Curve| piece.along(0.5).y < height;
    let held = |run: &[Curve]| match is_below(&run[0]) {
        true => {
            let ends = [run[0].along(0.0), run[run.len() - 1].along(1.0)];
            vec![Curve::line(Point2::new(ends[0].x, height), Point2::new(ends[1].x, height))]
        }
        false => run.to_vec(),
    };
    pieces.chunk_by(|a, b| is_below(a) == is_below(b)).flat_map(held).collect()
}

/// The same pieces, parted wherever one coordinate passes a value.
fn cut_at(pieces: &[Curve], axis: usize, value: f64) -> Vec<Curve> {
    let parted = |piece: &Curve| {
        let (mut middle, reach) = (piece.along(0.5), Vector2::ith(1 - axis, piece.length()));
        middle[axis] = value;
        parted_at(
            piece,
            piece.crossings(&Curve::line(middle - reach, middle + reach), 0.0).map(|[own, _]| own),
        )
    };
    pieces.iter().flat_map(parted).collect()
}

/// An arc is parted where it runs in a direction.
fn parted_at_direction(piece: &Curve, direction: Vector2) -> Vec<Curve> {
    let Curve::Arc(arc) = piece else { return vec![*piece] };
    parted_at(
        piece,
        [piece.share_at(arc.centre - left_of(direction) * arc.sweep.signum())].into_iter(),
    )
}

fn parted_at(piece: &Curve, shares: impl Iterator<Item = f64>) -> Vec<Curve> {
    let mut shares =
        Vec::from_iter(shares.filter(|share| (1e-9..1.0 - 1e-9).contains(share)).chain([0.0, 1.0]));
    shares.sort_by(f64::total_cmp);
    shares.array_windows().map(|[from, to]| piece.portion(*from, *to)).collect()
}
