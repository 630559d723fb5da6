//! Which pages a plot has: the model, the paper layouts, and the drawing sheets on either.

use anyhow::Result;

use super::framing;
use super::sheets::{report_strays, sheets_on};
use crate::common::Common;
use crate::device::Framing;
use crate::display::{Scene, Window, picture_bounds};
use crate::entity::Layout;
use crate::formats::Report;
use crate::geometry::{Bounds, Point};

/// One page.
pub struct Subject {
    /// With the layout and the view that are to be drawn in hand.
    pub common: Common,
    pub framing: Framing,
}

/// The model or a layout, in the view in which it is plotted.
struct Space {
    common: Common,
    picture: Bounds,
}

/// At least one for each part. Unless `takes_many`, only one in all.
pub fn subjects(parts: &[Common], takes_many: bool, report: &mut Report) -> Result<Vec<Subject>> {
    let mut subjects = Vec::new();
    for part in parts {
        let mut spaces = spaces(part)?;
        if !takes_many {
            keep_one(&mut spaces, part.modals.layout, report);
        }
        for space in spaces {
            let subject = |framing| Subject { common: space.common.clone(), framing };
            subjects.extend(framings(&space, report)?.into_iter().map(subject));
        }
    }
    if !takes_many && subjects.len() > 1 {
        let what = "drawing sheets after the first, which only PDF has pages for";
        subjects.drain(1..).for_each(|_| report.lost(what, ""));
    }
    Ok(subjects)
}

fn spaces(part: &Common) -> Result<Vec<Space>> {
    if let Some(word) = &part.modals.plot.layout {
        let mut chosen = part.clone();
        chosen.show_layout(word)?;
        return Ok(vec![Space::of(part, chosen.modals.layout)?]);
    }
    let mut spaces = Vec::new();
    // A window was measured on what is in hand, and means nothing elsewhere.
    if part.modals.plot.window.is_none() {
        let layouts = part.records::<Layout>()?.into_iter().map(|named| named.record.0);
        for layout in std::iter::once(0).chain(layouts) {
            spaces.push(Space::of(part, layout)?);
        }
        spaces.retain(|space| !space.picture.is_empty());
    }
    if spaces.is_empty() {
        spaces.push(Space::of(part, part.modals.layout)?);
    }
    Ok(spaces)
}

/// That which is in hand if it is among them, and otherwise the first.
fn keep_one(spaces: &mut Vec<Space>, in_hand: u8, report: &mut Report) {
    let place = spaces.iter().position(|space| space.common.modals.layout == in_hand);
    spaces[..=place.unwrap_or(0)].rotate_right(1);
    for space in spaces.drain(1..) {
        let what = "other layouts, left out; choose one, or plot them all as PDF";
        report.lost(what, space.name());
    }
}

fn framings(space: &Space, report: &mut Report) -> Result<Vec<Framing>> {
    let modals = &space.common.modals;
    let sheets =
        if modals.plot.leaves_framing_open() { sheets_on(&space.common)? } else { Vec::new() };
    if !sheets.is_empty() {
        report_strays(&space.common, &sheets, report)?;
        return Ok(sheets.iter().map(framing::of_page).collect());
    }
    let is_in_window = |bounds: Bounds| bounds.overlaps_in_plan(&space.picture);
    if space.picture.is_empty() || modals.plot.window.is_some_and(|it| !is_in_window(it.bounds())) {
        report.repaired("pages with nothing on them", space.name());
    }
    let picture = Some(space.picture).filter(|picture| !picture.is_empty());
    Ok(vec![framing::chosen(&picture.unwrap_or(Bounds::around([Point::origin()])), modals, report)])
}

impl Space {
    /// A layout is always seen face on.
    fn of(part: &Common, layout: u8) -> Result<Self> {
        let mut common = part.clone();
        let view = part.modals.plot.view.unwrap_or(part.modals.work_view);
        part.view(view)?;
        common.modals.layout = layout;
        common.modals.work_view = if layout == 0 { view } else { 1 };
        let picture = picture_bounds(&Scene::new(&common, Window::UNIT)?)?;
        Ok(Self { common, picture })
    }

    fn name(&self) -> String {
        let mut layouts = self.common.records::<Layout>().unwrap_or_default().into_iter();
        let own = layouts.find(|named| named.record.0 == self.common.modals.layout);
        own.map_or("MODEL".to_owned(), |named| named.name)
    }
}
