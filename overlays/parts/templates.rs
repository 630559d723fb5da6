//! Menu 6.3: templates, and the cell library that they can be taken from.

use anyhow::{Context, Result};

use super::masters as edits;
use crate::entity::templates::Template;
use crate::entity::{Instance, Placement};
use crate::files;
use crate::formats::CellLibrary;
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work, masters};
use crate::geometry::{Affine, Vector};
use crate::text::counted;

pub static OVERLAY: Overlay = Overlay {
    coreload: 196,
    name: "TEMPLATE MANAGEMENT",
    functions: &[
        &PLACE,
        &LIST,
        &LIBRARY,
        &edits::CREATE,
        &edits::EDIT,
        &edits::END,
        &edits::MIRROR,
        &edits::UNLINK,
        &edits::EXPLODE,
        &edits::DELETE,
    ],
};

const PLACE: Function = Function {
    key: "templates.place",
    major: "PLACE",
    help: "Places an instance of a template (block or cell), at the active angle (AA=) and scale \
           (AS=). One that the part lacks is copied from the cell library (RC=), or is a built-in symbol.",
    example: "IMPORT/'plan.dxf'\nPLACE/'DOOR', 30, 20",
    parameters: &[
        Parameter::new("template", Kind::Word, "TEMPLATE NAME =")
            .checked_by(|common, name| masters::find(common, name).map(drop)),
        Parameter::position("origin", "INDICATE ORIGIN"),
    ],
    core: place,
    creates: true,
    key_in: Some("AC"),
    ..Function::PLAIN
};

fn place(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let template = masters::fetch(work.common, given.get("template")?, &mut work.effects.warnings)?;
    let base = work.common.record::<Template>(template)?.base;
    let (frame, modals) = (work.common.work_frame(), &work.common.modals);
    let (angle, scale) =
        ((modals.active_angle % 360.0).to_radians(), Vector::repeat(modals.active_scale));
    let matrix = Affine::placing(&frame, given.get("origin")?, angle, scale);
    let placement = Placement::single(template, matrix.moved(-matrix.vector(base.coords)));
    work.create(Instance::of(frame, placement))
}

const LIST: Function = Function {
    key: "templates.list",
    major: "LIST",
    help: "Lists the part's templates (blocks and cells), and the cells of its library.",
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
    let Some((library, path)) = masters::cell_library(work.common)? else { return Ok(()) };
    work.say(format!("ELEMENTS CELL   DESCRIPTION, IN {}", files::shown(path)))?;
    for cell in library.cells() {
        work.say(format!("{:8} {:6} {}", cell.elements, cell.name, cell.description))?;
    }
    Ok(())
}

const LIBRARY: Function = Function {
    key: "templates.library",
    major: "LIBRARY",
    help: "Attaches a cell library (.cel), whose cells AC= can then place. EXPORT writes one.",
    example: "LIBRARY/'plan.cel'",
    parameters: &[Parameter::new("file", Kind::InputFile, "CELL LIBRARY =")],
    core: attach,
    key_in: Some("RC"),
    ..Function::PLAIN
};

fn attach(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let path = files::typed_path(given.get("file")?);
    let cells = CellLibrary::open(&path)?.cells().len();
    // The part may be opened again from another folder.
    let whole = std::path::absolute(&path)?.into_os_string().into_string();
    work.common.modals.cell_library = Some(whole.ok().context("its path is not Unicode")?);
    work.confirm(format!("{} ATTACHED", counted(cells, "CELL", "CELLS")))
}
