//! Menu 6.3: templates.

use anyhow::{Context, Result};

use crate::common::{Common, NameSpace, Pointer};
use crate::entity::templates::Template;
use crate::entity::{Construction, Instance, Placement};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::geometry::{Affine, Vector};
use crate::text::{excerpt, suggestion};

pub static OVERLAY: Overlay =
    Overlay { coreload: 196, name: "TEMPLATE MANAGEMENT", functions: &[&PLACE, &LIST] };

const PLACE: Function = Function {
    key: "templates.place",
    major: "PLACE",
    help: "Places an instance of a template (block or cell), at the active angle (AA=) and scale (AS=).",
    example: "IMPORT/'plan.dxf'\nPLACE/'DOOR', 30, 20",
    parameters: &[
        Parameter::new("template", Kind::Word, "TEMPLATE NAME =")
            .checked_by(|common, name| find(common, name).map(drop)),
        Parameter::position("origin", "INDICATE ORIGIN"),
    ],
    core: place,
    creates: true,
    key_in: Some("AC"),
    ..Function::PLAIN
};

fn find(common: &Common, name: &str) -> Result<Pointer> {
    common.find(NameSpace::Template, name).with_context(|| {
        let hint =
            suggestion(name, common.names(NameSpace::Template).into_iter().map(|name| name.text));
        format!("the part has no template named {} (6.3.2 lists them){hint}", excerpt(name))
    })
}

fn place(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let template = find(work.common, given.get("template")?)?;
    let base = work.common.record::<Template>(template)?.base;
    let (frame, modals) = (work.common.work_view(), &work.common.modals);
    let (angle, scale) =
        ((modals.active_angle % 360.0).to_radians(), Vector::repeat(modals.active_scale));
    let matrix = Affine::placing(&frame, given.get("origin")?, angle, scale);
    let placement = Placement::single(template, matrix.moved(-matrix.vector(base.coords)));
    work.create(Instance { frame, placement, fields: Vec::new() }, Construction::default())
}

const LIST: Function = Function {
    key: "templates.list",
    major: "LIST",
    help: "Lists the part's templates (blocks and cells).",
    example: "IMPORT/'plan.dxf'\nLIST/TEMPLATES",
    parameters: &[Parameter::word("TEMPLATES")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    work.say("ENTITIES NAME")?;
    for template in
        work.common.records::<Template>()?.iter().filter(|template| !template.name.starts_with('*'))
    {
        work.say(format!("{:8} {}", template.record.members.len(), template.name))?;
    }
    Ok(())
}
