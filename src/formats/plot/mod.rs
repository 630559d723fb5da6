//! Plots: the picture of a part on paper, as its plot modals say. They are written and never read.

mod framing;
mod image;
mod pages;
mod sheets;

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};

use self::pages::Subject;
use super::Report;
use crate::common::Common;
use crate::device::{
    Hpgl, MOST_MARKS, NoPaper, PdfPage, Plotter, Shortfalls, Surface, Svg, Tube, bind_pdf,
};
use crate::display::{Painter, Scene};
use crate::text::listed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlotFormat {
    Svg,
    Pdf,
    Png,
    Hpgl,
    Tektronix,
}

/// `parts` are the sheets of one part. Only PDF has room for more than one page.
pub fn write(
    parts: &[Common],
    format: PlotFormat,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let subjects = pages::subjects(parts, format == PlotFormat::Pdf, report)?;
    let first = subjects.first().context("there is no part to plot")?;
    let (paper, shortfalls) = (first.framing.paper, &mut Shortfalls::default());
    let bytes = match format {
        PlotFormat::Svg => {
            // It is written as it is drawn.
            draw(first, Svg::new(paper, out), shortfalls)?.finish()?;
            Vec::new()
        }
        PlotFormat::Hpgl => draw(first, Hpgl::new(paper), shortfalls)?.finish(),
        PlotFormat::Tektronix => draw(first, Tube::new(paper), shortfalls)?.finish(),
        PlotFormat::Png => {
            let dots_per_inch = first.common.modals.plot.dots_per_inch;
            let canvas = draw(first, image::blank(paper, dots_per_inch)?, shortfalls)?;
            image::encode(&canvas, dots_per_inch)?
        }
        PlotFormat::Pdf => {
            let leaf = |subject: &Subject| {
                draw(subject, PdfPage::new(subject.framing.paper), shortfalls).map(PdfPage::finish)
            };
            bind_pdf(&subjects.iter().map(leaf).collect::<Result<Vec<_>>>()?)
        }
    };
    own_up(shortfalls, report);
    Ok(out.write_all(&bytes)?)
}

fn draw<S: Surface>(subject: &Subject, mut surface: S, shortfalls: &mut Shortfalls) -> Result<S> {
    let shading_spacing = surface.shading_spacing();
    let rehearsal = || {
        let blank = &mut NoPaper { shading_spacing };
        run_plotter(subject, blank, &mut Shortfalls::default(), None).is_ok_and(|fits| fits)
    };
    ensure!(
        run_plotter(subject, &mut surface, shortfalls, Some(&rehearsal))?,
        "a page would have more than the limit of {MOST_MARKS} lines; plot a window, or turn levels off"
    );
    Ok(surface)
}

/// Returns whether the page had room for it all.
fn run_plotter(
    Subject { common, framing }: &Subject,
    surface: &mut impl Surface,
    shortfalls: &mut Shortfalls,
    rehearsal: Option<&dyn Fn() -> bool>,
) -> Result<bool> {
    let (scene, is_full) = (Scene::new(common, framing.window)?, AtomicBool::new(false));
    let mut plotter = Plotter::new(surface, &common.modals, *framing, shortfalls, &is_full);
    plotter.rehearsal = rehearsal;
    Painter::new(&scene, &mut plotter).abandoned_by(&is_full).model()?;
    plotter.lift_pen();
    Ok(!is_full.load(Ordering::Relaxed))
}

fn own_up(shortfalls: &Shortfalls, report: &mut Report) {
    for _ in 0..shortfalls.dense_hatches {
        report.repaired("hatches with too many lines to rule, filled solid", "");
    }
    let named = |character: &char| format!("{character} U+{:04X}", u32::from(*character));
    let lacking: Vec<String> = shortfalls.lacking_characters.iter().map(named).collect();
    let what = format!("characters that the font lacks, drawn as boxes ({})", listed(&lacking));
    lacking.iter().for_each(|_| report.lost(&what, ""));
}
