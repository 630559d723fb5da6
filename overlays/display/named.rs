//! The named views of an imported design file.

use anyhow::{Context, Result};

use crate::formats::named_views;
use crate::function::{Function, Given, Kind, Parameter, Request, WindowChange, Work};
use crate::text::excerpt;

pub const VIEW: Function = Function {
    key: "view.named",
    major: "VIEW",
    help: "Shows what a named view of an imported DGN file shows, from the nearest of the eight views.",
    example: "IMPORT/'plan.dgn'\nVIEW/NAMED, 'DOOR'",
    parameters: &[Parameter::new("name", Kind::Word, "VIEW NAME =").after("NAMED")],
    core: show,
    key_in: Some("VI"),
    ..Function::PLAIN
};

fn show(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (name, views): (&str, _) = (given.get("name")?, named_views(work.common));
    let view =
        views.iter().find(|view| view.name.eq_ignore_ascii_case(name)).with_context(|| {
            let names: Vec<&str> = views.iter().map(|view| view.name.as_str()).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            format!("no view is named {}; the part has {known}", excerpt(name))
        })?;
    let facing = |number: &u32| work.common.view(*number).map_or(-1.0, |it| it.z.dot(&view.eye));
    let nearest = (1..=8).max_by(|first, second| facing(first).total_cmp(&facing(second)));
    work.common.modals.work_view = nearest.unwrap_or(1);
    work.request(Request::Window(WindowChange::Corners(view.corners)))
}
