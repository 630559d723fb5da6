//! Punching, nibbling and flame cutting.

use anyhow::{Result, bail, ensure};

use super::holes::Site;
use super::milling::{Guard, in_cutting_order};
use super::{Job, Outlines, Side};
use crate::common::Setting;
use crate::entity::nc::{Rate, Size, Statement, ToolForm};
use crate::geometry::planar::{Curve, left_of};
use crate::geometry::strands::{Offsetter, Strand, Wall, raised};
use crate::geometry::{Point, Point2, steps};
use crate::text::number;

/// The radius of a torch's lead-in, in millimetres, unless the LEADIN modal says.
const USUAL_LEAD: f64 = 3.0;

impl Job {
    fn hit(&mut self, places: impl Iterator<Item = Point>) {
        self.command("PUNCH", ["ON".into()]);
        places.for_each(|place| self.push(Statement::Goto(place.into())));
        self.command("PUNCH", ["OFF".into()]);
    }

    /// The path of the centre of a round tool, innermost first.
    fn beside(&mut self, outlines: &Outlines) -> Result<Vec<Strand>> {
        if outlines.side == Side::On {
            return Ok(in_cutting_order(outlines.strands.clone()));
        }
        let (radius, mut offsetter) =
            (self.tool.radius(), Offsetter::of(&outlines.strands, self.tolerance()));
        let passes = outlines.passes(self, &mut offsetter, [radius; 2])?;
        outlines.report_misses(self, &passes, radius, true)?;
        Ok(in_cutting_order(passes))
    }
}

pub fn punch(job: &mut Job, sites: &[Site]) -> Result<()> {
    job.needs("punching", &[ToolForm::Punch, ToolForm::Notching, ToolForm::Nibbling])?;
    let width = job.tool.size(Size::Diameter) - job.tolerance();
    if let Some(site) = sites.iter().find(|site| site.diameter.is_some_and(|it| it < width)) {
        return Err(job.fault(site.top, |place| {
            format!("the punch is too large for the hole that is drawn at {place}")
        }));
    }
    job.begin_sheet()?;
    let route = job.route(sites)?;
    job.hit(route.iter().map(|site| site.top));
    Ok(())
}

/// No two hits are further apart than the step, and there is one in every corner.
pub fn nibble(job: &mut Job, outlines: &Outlines, step: f64) -> Result<()> {
    job.needs("nibbling", &[ToolForm::Nibbling, ToolForm::Notching])?;
    job.begin_sheet()?;
    let strands = match job.tool.form {
        ToolForm::Notching => vec![notch(job, outlines, step)?],
        _ => job.check_step(step).and_then(|()| job.beside(outlines))?,
    };
    for strand in strands {
        job.check_room((strand.length() / step) as usize)?;
        let is_smooth = |piece: &Curve, next: &Curve| {
            (piece.direction(1.0) - next.direction(0.0)).norm() < 0.05
        };
        let mut places =
            Vec::from_iter(strand.pieces.chunk_by(is_smooth).flat_map(|side| spaced(side, step)));
        places.extend((!strand.is_closed).then(|| strand.end()));
        job.hit(places.into_iter().map(|place| raised(place, outlines.height)));
    }
    Ok(())
}

/// Evenly along some pieces, from their start, and short of their end.
fn spaced(pieces: &[Curve], step: f64) -> Vec<Point2> {
    let path = Strand::open(pieces.to_vec()).path();
    let count = (path.length() / step - 1e-9).ceil().max(1.0) as usize;
    let stations = path.stations_at(steps([0.0, path.length()], count).take(count));
    stations.into_iter().map(|station| path.at(station).xy()).collect()
}

/// The path of a rectangular punch, whose length is along XT, that cuts a straight edge from end to end.
fn notch(job: &Job, outlines: &Outlines, step: f64) -> Result<Strand> {
    let line = match &outlines.strands[..] {
        [Strand { pieces, .. }] if let [line @ Curve::Segment(_)] = pieces[..] => line,
        _ => bail!("a notching punch follows one straight line"),
    };
    let (along, mut sizes) =
        (line.direction(0.0), [Size::Length, Size::Width].map(|it| job.tool.size(it)));
    ensure!(
        along.amin() < 1e-9,
        "a notching punch cannot turn, so the line must be along XT or YT"
    );
    sizes.rotate_left(along.iamax());
    let [length, width] = sizes;
    ensure!(
        length <= line.length() + job.tolerance(),
        "the punch is too large: it is longer than the line"
    );
    ensure!(
        step <= length,
        "a step of {} is wider than the punch, which is {} long",
        number(step),
        number(length)
    );
    ensure!(step >= job.tolerance(), "a step of {} is finer than the tolerance", number(step));
    let aside = left_of(along) * if outlines.side == Side::On { 0.0 } else { width / 2.0 };
    let [start, end] = line.ends().map(|end| end + aside);
    Ok(Strand::open(vec![Curve::line(start + along * length / 2.0, end - along * length / 2.0)]))
}

/// The job's tool is as wide as the kerf. Each cut is pierced in the scrap.
pub fn flame(job: &mut Job, outlines: &Outlines) -> Result<()> {
    job.begin_sheet()?;
    let wall = Wall::of(&outlines.strands);
    let guard = Guard {
        wall: &wall,
        distance: job.tool.radius() - (job.tolerance() / 2.0).min(job.tool.radius() / 2.0),
    };
    let radii =
        [job.get_or(Setting::LeadIn, USUAL_LEAD / job.millimetres()), job.get(Setting::LeadOut)];
    for strand in job.beside(outlines)? {
        let no_room = || {
            job.fault(raised(strand.start(), outlines.height), |at| {
                format!("there is no room for a lead-in at {at}")
            })
        };
        let cut = match outlines.side {
            Side::On => strand.clone(),
            _ => guard.with_leads(&strand, radii).ok_or_else(no_room)?.strand,
        };
        job.go(raised(cut.start(), outlines.height), Rate::Rapid);
        job.command("TORCH", ["ON".into(), job.get(Setting::Power).into()]);
        if job.get(Setting::Dwell) > 0.0 {
            job.command("DELAY", [job.get(Setting::Dwell).into()]);
        }
        cut.pieces.iter().for_each(|piece| job.follow(piece, outlines.height, job.cutting()));
        job.command("TORCH", ["OFF".into()]);
    }
    Ok(())
}
