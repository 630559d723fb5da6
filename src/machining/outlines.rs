//! The boundaries that a tool follows, with the side that it is on.

use anyhow::{Context, Result, bail, ensure};

use super::Job;
use super::job::rounded;
use crate::entity::{Coplanar, FaultAt, describe_gap};
use crate::geometry::path::Path;
use crate::geometry::strands::{Offsetter, Strand, Wall, raised};
use crate::geometry::{Bounds, Frame, Point2, least_by, loops, section};
use crate::text::{counted, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Inside,
    Outside,
    Left,
    Right,
    On,
}

impl Side {
    pub const ALL: [Self; 5] = [Self::Inside, Self::Outside, Self::Left, Self::Right, Self::On];
    pub const WORDS: [&str; 5] = ["INSIDE", "OUTSIDE", "LEFT", "RIGHT", "ON"];
}

pub struct Outlines {
    /// Each has the tool on its left. They are all closed, or all open.
    pub strands: Vec<Strand>,
    pub height: f64,
    pub side: Side,
}

/// A stretch of a boundary that the tool does not touch.
struct Miss {
    place: Point2,
    thickness: f64,
}

impl Outlines {
    /// The curves are in model space, and may come in any order.
    pub fn of(curves: &[Path], view: &Frame, side: Side, tolerance: f64) -> Result<Self> {
        let chains = loops::chains(curves);
        let must_close =
            matches!(side, Side::Inside | Side::Outside) || chains.iter().any(|it| it.is_closed);
        if let Some(place) = chains.iter().find_map(|chain| chain.branch).filter(|_| !must_close) {
            bail!(FaultAt {
                place,
                message: format!("the curves branch: {}", describe_gap(&chains))
            });
        }
        let Coplanar { plane, paths } = match must_close {
            true => Coplanar::region(curves, view)?,
            false => {
                Coplanar::of(&Vec::from_iter(chains.iter().map(|it| it.path(curves))), &[], view)?
            }
        };
        ensure!(
            plane.frame == *view,
            "the boundary is not parallel to the work plane, which the tool is square to"
        );
        let size = paths.iter().map(Path::bounds).collect::<Bounds>().reach();
        ensure!(
            size < 1e8 * tolerance,
            "the boundary is too large or too far out for a tolerance of {}",
            number(tolerance)
        );
        let strand = |path: &Path| {
            Strand::of_path(path, must_close, tolerance / 4.0).context("a boundary has no length")
        };
        let mut strands: Vec<Strand> = paths.iter().map(strand).collect::<Result<_>>()?;
        let holes = if must_close { section::holes(&paths) } else { vec![false; paths.len()] };
        for (strand, is_hole) in strands.iter_mut().zip(holes) {
            let has_region_on_left = (strand.signed_area() > 0.0) != is_hole;
            let is_turned = match side {
                Side::Inside | Side::Outside => has_region_on_left != (side == Side::Inside),
                _ => side == Side::Right,
            };
            if is_turned {
                *strand = strand.reversed();
            }
        }
        let is_sided = matches!(side, Side::Left | Side::Right);
        ensure!(
            !is_sided || strands.len() == 1,
            "LEFT and RIGHT are for one chain of curves, and these make {}",
            strands.len()
        );
        Ok(Self { strands, height: plane.depth, side })
    }

    /// The passes at a distance, each shown to keep at least `clearance` from every boundary.
    pub fn passes(
        &self,
        job: &Job,
        offsetter: &mut Offsetter<'_>,
        [distance, clearance]: [f64; 2],
    ) -> Result<Vec<Strand>> {
        let passes = offsetter.at(distance).with_context(|| {
            format!(
                "its offset by {} will not close; try another tolerance or step",
                number(rounded(distance))
            )
        })?;
        let least = clearance - job.tolerance() / 2.0;
        match passes
            .iter()
            .flat_map(|pass| &pass.pieces)
            .find(|piece| !offsetter.wall.clears(piece, least))
        {
            Some(piece) => Err(job.fault(raised(piece.along(0.5), self.height), |place| {
                format!("the tool cannot be shown to clear the boundary near {place}")
            })),
            None => Ok(passes),
        }
    }

    /// Warns of what the passes at a distance leave. Refuses if a boundary that matters is not touched at all.
    pub fn report_misses(
        &self,
        job: &mut Job,
        passes: &[Strand],
        distance: f64,
        islands_matter: bool,
    ) -> Result<()> {
        let (path, mut misses) = (Wall::of(passes), Vec::new());
        for strand in &self.strands {
            let (own, is_touched) = misses_along(strand, &path, distance, job.tolerance());
            if !is_touched && (islands_matter || strand.signed_area() > 0.0) {
                let width = number(rounded(2.0 * distance));
                return Err(job.fault(raised(strand.start(), self.height), |place| {
                    format!("the tool is too large for the feature at {place}: it needs a width of {width}")
                }));
            }
            misses.extend(own);
        }
        let count = counted(misses.len(), "place", "places");
        if let Some(Miss { place, thickness }) = least_by(misses, |miss| -rounded(miss.thickness)) {
            let (thickness, place) = (number(rounded(thickness)), job.spell(place));
            job.warnings.push(format!("the tool cannot reach the material in {count}; it leaves up to {thickness}, at {place}"));
        }
        Ok(())
    }
}

/// Also whether any of the strand is touched.
fn misses_along(strand: &Strand, path: &Wall, distance: f64, tolerance: f64) -> (Vec<Miss>, bool) {
    let spacing = (distance / 4.0).max(strand.length() / 20_000.0);
    let places = strand.divided(spacing).flat_map(|part| [part.along(0.0), part.along(0.5)]);
    let miss = |place: Point2| {
        let thickness =
            || path.nearest(place).map_or(f64::INFINITY, |spot| spot.distance - distance);
        (!path.is_within(place, distance + tolerance))
            .then(|| Miss { place, thickness: thickness() })
    };
    let mut all: Vec<Option<Miss>> = places.map(miss).collect();
    let touched = all.iter().position(Option::is_none);
    all.rotate_left(touched.filter(|_| strand.is_closed).unwrap_or(0));
    let runs = all.split_mut(Option::is_none);
    let worst = runs
        .filter_map(|run| least_by(run.iter_mut().filter_map(Option::take), |it| -it.thickness));
    (worst.collect(), touched.is_some())
}
