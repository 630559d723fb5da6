//! Menu 6.3: templates, and the cell library that they can be taken from.

use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::common::{Common, NameSpace, Pointer};
use crate::entity::merge::merge;
use crate::entity::templates::Template;
use crate::entity::{Instance, Placement};
use crate::files;
use crate::formats::CellLibrary;
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::geometry::{Affine, Vector};
use crate::text::{counted, excerpt, suggestion};

pub static OVERLAY: Overlay =
    Overlay { coreload: 196, name: "TEMPLATE MANAGEMENT", functions: &[&PLACE, &LIST, &LIBRARY] };

const PLACE: Function = Function {
    key: "templates.place",
    major: "PLACE",
    help: "Places an instance of a template (block or cell), at the active angle (AA=) and scale \
           (AS=). A cell that the part lacks is copied from the cell library (RC=).",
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

/// Where a template is to be had.
enum Found<'a> {
    InPart(Pointer),
    InLibrary(CellLibrary, &'a Path),
}

fn attached(common: &Common) -> Result<Option<(CellLibrary, &Path)>> {
    let Some(path) = common.modals.cell_library.as_ref().map(Path::new) else { return Ok(None) };
    let library =
        CellLibrary::open(path).context("cannot read the cell library (RC= attaches another)")?;
    Ok(Some((library, path)))
}

fn find<'a>(common: &'a Common, name: &str) -> Result<Found<'a>> {
    if let Some(template) = common.find(NameSpace::Template, name) {
        return Ok(Found::InPart(template));
    }
    let mut known: Vec<String> =
        common.names(NameSpace::Template).into_iter().map(|it| it.text).collect();
    let mut nor = "";
    if let Some((library, path)) = attached(common)? {
        let cells = library.cells();
        if cells.iter().any(|cell| cell.name.eq_ignore_ascii_case(name)) {
            return Ok(Found::InLibrary(library, path));
        }
        known.extend(cells.into_iter().map(|cell| cell.name));
        nor = ", nor has its cell library";
    }
    let hint = suggestion(name, known);
    bail!("the part has no template named {}{nor} (6.3.2 lists them){hint}", excerpt(name))
}

/// The template of this name, copied now from the cell library if that is where it is.
fn fetch(work: &mut Work<'_>, name: &str) -> Result<Pointer> {
    let (library, path) = match find(work.common, name)? {
        Found::InPart(template) => return Ok(template),
        Found::InLibrary(library, path) => (library, path.to_owned()),
    };
    let (cells, report) =
        library.extract(name, work.common).with_context(|| files::shown(&path))?;
    work.warn_of(&path, &report);
    work.effects.warnings.extend(merge(work.common, &cells)?);
    work.common.find(NameSpace::Template, name).context("the cell could not be read")
}

fn place(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let template = fetch(work, given.get("template")?)?;
    let base = work.common.record::<Template>(template)?.base;
    let (frame, modals) = (work.common.work_frame(), &work.common.modals);
    let (angle, scale) =
        ((modals.active_angle % 360.0).to_radians(), Vector::repeat(modals.active_scale));
    let matrix = Affine::placing(&frame, given.get("origin")?, angle, scale);
    let placement = Placement::single(template, matrix.moved(-matrix.vector(base.coords)));
    work.create(Instance { frame, placement, fields: Vec::new() })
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
    let Some((library, path)) = attached(work.common)? else { return Ok(()) };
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
