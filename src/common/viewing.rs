//! The viewing modals, IVIEW and MVIEW: the view areas on the screen, and what is kept about each view.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::{ColourModel, Common, View};

/// A rectangle of the drawing area, and the view that it shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Area {
    pub view: u32,
    /// The left, the bottom, the right and the top, in hundredths of the drawing area.
    pub sides: [f64; 4],
}

impl Area {
    pub const MOST: usize = 32;
    pub const WHOLE: [f64; 4] = [0.0, 0.0, 100.0, 100.0];
    const NARROWEST: f64 = 3.0;

    fn overlaps(&self, other: &Self) -> bool {
        let shared = |low: usize| {
            self.sides[low + 2].min(other.sides[low + 2]) - self.sides[low].max(other.sides[low])
        };
        shared(0) > 1e-6 && shared(1) > 1e-6
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Zoom {
    pub view: u32,
    /// In model space.
    pub corners: [[f64; 3]; 2],
}

/// A view's eye, where that is not far off.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Perspective {
    /// In model space. The picture plane goes through it.
    pub target: [f64; 3],
    /// From there to the eye, along the view's ZT.
    pub distance: f64,
}

/// What is done with a line that is behind a surface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum HiddenLines {
    #[default]
    Shown,
    Dropped,
    Dashed,
}

impl HiddenLines {
    pub const ALL: [Self; 3] = [Self::Shown, Self::Dropped, Self::Dashed];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 3] = ["SHOW", "DROP", "DASH"];
}

/// Filed by field name, as the other modals are. Names are kept in capitals.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Viewing {
    /// IVIEW(6): the view whose axes are worked along, if that is not the work view.
    pub work_space: Option<u32>,
    /// IVIEW(17) on. Empty for a single view. The work area shows the work view, whatever it says here.
    pub areas: Vec<Area>,
    /// IVIEW(3), counted from 0.
    pub work_area: usize,
    /// MVIEW(4), (5) and (6).
    pub has_borders: bool,
    pub has_names: bool,
    pub has_axes: bool,
    pub layouts: BTreeMap<String, Vec<Area>>,
    pub zooms: BTreeMap<String, Zoom>,
    /// By view, the sequence numbers of the entities that are blanked in it.
    pub blanked: BTreeMap<u32, Arc<BTreeSet<u32>>>,
    /// COLGRA: red, green and blue, for those of the first sixteen colours that have been changed.
    pub colours: BTreeMap<u8, [u8; 3]>,
    /// COLMOD.
    pub colour_model: ColourModel,
    pub hidden_lines: HiddenLines,
    /// For the views in which it is otherwise.
    pub hidden_lines_by_view: BTreeMap<u32, HiddenLines>,
    /// Whether surfaces keep their paths where lines are hidden, and do not show only edges and silhouettes.
    pub keeps_paths: bool,
    /// Whether silhouettes are drawn where no line is hidden.
    pub has_silhouettes: bool,
    /// For the views that are in perspective.
    pub perspectives: BTreeMap<u32, Perspective>,
}

impl Viewing {
    pub fn hidden_lines_in(&self, view: u32) -> HiddenLines {
        self.hidden_lines_by_view.get(&view).copied().unwrap_or(self.hidden_lines)
    }

    pub fn hide_everywhere(&mut self, hidden_lines: HiddenLines) {
        self.hidden_lines = hidden_lines;
        self.hidden_lines_by_view.clear();
    }
}

impl Default for Viewing {
    fn default() -> Self {
        Self {
            work_space: None,
            areas: Vec::new(),
            work_area: 0,
            has_borders: true,
            has_names: true,
            has_axes: false,
            layouts: BTreeMap::new(),
            zooms: BTreeMap::new(),
            blanked: BTreeMap::new(),
            colours: BTreeMap::new(),
            colour_model: ColourModel::default(),
            hidden_lines: HiddenLines::default(),
            hidden_lines_by_view: BTreeMap::new(),
            keeps_paths: false,
            has_silhouettes: true,
            perspectives: BTreeMap::new(),
        }
    }
}

impl Common {
    /// Those on the screen: at least one. A paper layout always has it to itself.
    pub fn view_areas(&self) -> Vec<Area> {
        let (mut areas, view) = (self.modals.viewing.areas.clone(), self.modals.work_view);
        match areas.get_mut(self.modals.viewing.work_area).filter(|_| self.modals.layout == 0) {
            Some(area) => area.view = view,
            None => areas = vec![Area { view, sides: Area::WHOLE }],
        }
        areas
    }

    /// Its place among [`Self::view_areas`].
    pub fn work_area(&self) -> usize {
        self.modals.viewing.work_area.min(self.view_areas().len() - 1)
    }

    pub fn check_areas(&self, areas: &[Area]) -> Result<()> {
        ensure!(areas.len() <= Area::MOST, "a layout has at most {} view areas", Area::MOST);
        for (index, area) in areas.iter().enumerate() {
            self.view(area.view)?;
            let [left, bottom, right, top] = area.sides;
            let is_on_screen = area.sides.iter().all(|side| (0.0..=100.0).contains(side));
            ensure!(
                is_on_screen && (right - left).min(top - bottom) >= Area::NARROWEST,
                "a view area lies between 0 and 100 each way, and is at least {} across",
                Area::NARROWEST
            );
            if let Some(other) = areas[..index].iter().position(|other| other.overlaps(area)) {
                anyhow::bail!("view areas {} and {} would overlap", other + 1, index + 1);
            }
        }
        Ok(())
    }

    /// Puts areas on the screen, and works in one of them.
    pub fn lay_out(&mut self, areas: Vec<Area>, work_area: usize) -> Result<()> {
        ensure!(
            self.modals.layout == 0,
            "a paper layout has no view areas; LAYOUT/MODEL or 8.6.1 goes back to the model"
        );
        self.check_areas(&areas)?;
        ensure!(
            work_area < areas.len(),
            "there is no view area {}: there are {}",
            work_area + 1,
            areas.len()
        );
        self.modals.work_view = areas[work_area].view;
        let is_single = areas[0].sides == Area::WHOLE;
        (self.modals.viewing.areas, self.modals.viewing.work_area) =
            (if is_single { Vec::new() } else { areas }, work_area);
        Ok(())
    }

    /// Works in the area that shows a view, or if none does, shows it in the work area.
    pub fn change_view(&mut self, number: u32) -> Result<()> {
        let (areas, own) = (self.view_areas(), self.work_area());
        match areas
            .iter()
            .position(|area| area.view == number)
            .filter(|_| areas[own].view != number)
        {
            Some(area) => self.lay_out(areas, area),
            None => self.view(number).map(drop).map(|()| self.modals.work_view = number),
        }
    }

    /// What showed it shows view 1 instead, and its saved zooms go with it.
    pub fn delete_view(&mut self, number: u32) -> Result<()> {
        let mut view: View = self.view(number)?.clone();
        ensure!(!view.is_standard(), "views 1 to 8 cannot be deleted");
        view.number = 0;
        self.update_view(&view);
        let (modals, viewing) = (&mut self.modals.work_view, &mut self.modals.viewing);
        let areas = viewing.layouts.values_mut().chain([&mut viewing.areas]).flatten();
        let shown = areas.map(|area| &mut area.view).chain([modals]);
        shown.filter(|view| **view == number).for_each(|view| *view = 1);
        viewing.work_space.take_if(|space| *space == number);
        viewing.zooms.retain(|_, zoom| zoom.view != number);
        viewing.blanked.remove(&number);
        viewing.perspectives.remove(&number);
        viewing.hidden_lines_by_view.remove(&number);
        self.modals.plot.view.take_if(|view| *view == number);
        Ok(())
    }

    /// Defines another part's own views here, each with its perspective and the zoom that has its name.
    pub fn adopt_views(&mut self, other: &Self) -> Result<()> {
        let theirs = &other.modals.viewing;
        for view in other.views().filter(|view| !view.is_standard()) {
            let name = self.unused_view_name(&view.name);
            let (number, ours) =
                (self.define_view(&name, &view.frame, None)?, &mut self.modals.viewing);
            ours.perspectives.extend(theirs.perspectives.get(&view.number).map(|it| (number, *it)));
            if let Some(zoom) = theirs.zooms.get(&view.name.to_uppercase()) {
                ours.zooms.entry(name.to_uppercase()).or_insert(Zoom { view: number, ..*zoom });
            }
        }
        Ok(())
    }

    /// For when the whole model is scaled about the origin.
    pub fn scale_viewing(&mut self, factor: f64) {
        for mut view in self.views().filter(|view| view.clip.is_some()).cloned().collect::<Vec<_>>()
        {
            view.clip = view.clip.map(|depths| depths.map(|depth| depth * factor));
            self.update_view(&view);
        }
        let corners =
            self.modals.viewing.zooms.values_mut().flat_map(|zoom| zoom.corners.as_flattened_mut());
        corners.for_each(|length| *length *= factor);
        for Perspective { target, distance } in self.modals.viewing.perspectives.values_mut() {
            target.iter_mut().chain([distance]).for_each(|length| *length *= factor);
        }
    }
}
