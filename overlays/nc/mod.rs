//! Menu 17, numerical control. The toolpaths themselves are worked out in the resident's `machining`.

mod contours;
mod editing;
mod holes;
mod lathe;
mod output;
mod settings;
mod sheet;
mod surfaces;
mod tools;

pub use contours::OVERLAY as CONTOURS;
pub use editing::OVERLAY as EDITING;
pub use holes::OVERLAY as HOLES;
pub use lathe::OVERLAY as LATHE;
pub use output::OVERLAY as OUTPUT;
pub use settings::OVERLAY as MODALS;
pub use sheet::{FLAME_CUTTING, NESTING, PUNCHING};
pub use surfaces::{ABSOLUTE, OVERLAY as SURFACES};
pub use tools::OVERLAY as TOOLS;

use anyhow::{Context, Result, bail, ensure};

use crate::common::{Common, Pointer};
use crate::entity::Shape;
use crate::entity::nc::{Tool, Toolpath};
use crate::function::{Draft, Filter, Given, Parameter, Pick};
use crate::machining::holes::Site;
use crate::machining::{Job, Outlines, Side};
use crate::text::listed;

const A_TOOL: Filter = Filter::of("a tool", &[Tool::TYPE_NUMBER]);
const A_TOOLPATH: Filter = Filter::of("a toolpath", &[Toolpath::TYPE_NUMBER]);

/// A tool need have no picture, so its prompt lists them all, and offers the newest.
const TOOL: Parameter = Parameter::pick("tool", A_TOOL, "WHICH TOOL? (17.2 MAKES ONE)")
    .after("TOOL")
    .listing(|common| {
        let named = |(pointer, tool): (Pointer, Tool)| (common.label(pointer), tool.summary());
        tools_of(common).map(named).collect()
    })
    .defaulting_to(|common| {
        tools_of(common).last().map(|(pointer, _)| common.label(pointer)).unwrap_or_default()
    });
const TOOLPATH: Parameter =
    Parameter::pick("toolpath", A_TOOLPATH, "INDICATE TOOLPATH").listing(toolpaths);
const DEPTH: Parameter = Parameter::length("depth", "DEPTH =").after("DEPTH");
const STEP: Parameter = Parameter::length("step", "STEP OVER =").after("STEP");
const CURVES: Parameter = Parameter::selection("SELECT CURVES");
const SIDE: Parameter = Parameter::choice("side", &Side::WORDS, "TOOL ON WHICH SIDE?");

/// They lie on one another and on their boundaries, and so are hard to point at.
fn toolpaths(common: &Common) -> Vec<(String, String)> {
    let entries = common.drawn_entries().filter(|(_, entry)| entry.kind == Toolpath::TYPE_NUMBER);
    let made_by =
        |pointer| Some(common.step(common.definition(pointer)?.step).ok()?.key.replace("nc.", ""));
    entries
        .map(|(it, _)| (common.label(it), made_by(it).unwrap_or_default().to_uppercase()))
        .collect()
}

fn tools_of(common: &Common) -> impl Iterator<Item = (Pointer, Tool)> {
    let entries = common.drawn_entries().filter(|(_, entry)| entry.kind == Tool::TYPE_NUMBER);
    entries.filter_map(|(pointer, entry)| match common.decode(&entry).ok()?.shape {
        Shape::Tool(tool) => Some((pointer, *tool)),
        _ => None,
    })
}

impl Draft<'_> {
    fn tool(&self, pick: Pick) -> Result<Tool> {
        let Shape::Tool(tool) = self.shape(pick.pointer)? else {
            bail!("{} is not a tool", self.label(pick.pointer))
        };
        Ok(*tool)
    }

    /// Makes a toolpath, for the tool that was given.
    fn generate(
        &mut self,
        given: &Given,
        work: impl FnOnce(&mut Self, &mut Job) -> Result<()>,
    ) -> Result<()> {
        self.generate_for(self.tool(given.get("tool")?)?, work)
    }

    fn generate_for(
        &mut self,
        tool: Tool,
        work: impl FnOnce(&mut Self, &mut Job) -> Result<()>,
    ) -> Result<()> {
        let mut job = Job::new(tool, self.generation()?, self.view());
        work(self, &mut job)?;
        let (toolpath, warnings) = job.finish()?;
        warnings.into_iter().for_each(|warning| self.warn(warning));
        self.create(toolpath)
    }

    fn outlines(&mut self, curves: &[Pointer], side: Side, job: &Job) -> Result<Outlines> {
        Outlines::of(&self.boundary_curves(curves)?, &self.view(), side, job.tolerance())
    }

    /// The points of a selection, and the centres of its circles.
    fn sites(&mut self, selection: &[Pointer]) -> Result<Vec<Site>> {
        let (view, mut sites, mut others) = (self.view(), Vec::new(), Vec::new());
        for (pointer, shape) in
            selection.iter().map(|it| self.leaves(*it)).collect::<Result<Vec<_>>>()?.concat()
        {
            match shape {
                Shape::Point(point) => {
                    sites.push(Site { top: view.to_local(point), diameter: None })
                }
                Shape::Circle(circle)
                    if circle.arc.is_closed() && view.faces(circle.plane.frame.z) =>
                {
                    sites.push(Site {
                        top: view.to_local(circle.centre()),
                        diameter: Some(2.0 * circle.arc.radius),
                    })
                }
                _ => others.push(self.label(pointer)),
            }
        }
        ensure!(
            !sites.is_empty(),
            "no point was selected, and no circle that is parallel to the work plane"
        );
        if !others.is_empty() && self.is_first_time {
            self.warn(format!(
                "left out, as they are not points or whole circles that face the tool: {}",
                listed(&others)
            ));
        }
        Ok(sites)
    }
}

fn side(given: &Given) -> Result<Side> {
    Side::ALL.get(given.get::<usize>("side")?).copied().context("it has no side")
}
