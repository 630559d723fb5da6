//! Finding a template, and making one.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::Work;
use crate::common::{Common, Flags, NameSpace, Pointer};
use crate::entity::merge::merge;
use crate::entity::symbols::{self, Symbol};
use crate::entity::templates::Template;
use crate::files;
use crate::formats::CellLibrary;
use crate::geometry::{Affine, Bounds, Point};
use crate::text::{excerpt, suggestion};

const LONGEST_NAME: usize = 255;

/// Where a template is to be had.
pub enum Found<'a> {
    InPart(Pointer),
    InLibrary(CellLibrary, &'a Path),
    BuiltIn(Symbol),
}

pub fn cell_library(common: &Common) -> Result<Option<(CellLibrary, &Path)>> {
    let Some(path) = common.modals.cell_library.as_ref().map(Path::new) else { return Ok(None) };
    let library =
        CellLibrary::open(path).context("cannot read the cell library (RC= attaches another)")?;
    Ok(Some((library, path)))
}

/// The part's own comes first, then its cell library's, and then the built-in symbol.
pub fn find<'a>(common: &'a Common, name: &str) -> Result<Found<'a>> {
    if let Some(template) = common.find(NameSpace::Template, name) {
        return Ok(Found::InPart(template));
    }
    let mut known: Vec<String> =
        common.names(NameSpace::Template).into_iter().map(|it| it.text).collect();
    let mut nor = "";
    if let Some((library, path)) = cell_library(common)? {
        let cells = library.cells();
        if cells.iter().any(|cell| cell.name.eq_ignore_ascii_case(name)) {
            return Ok(Found::InLibrary(library, path));
        }
        known.extend(cells.into_iter().map(|cell| cell.name));
        nor = ", nor has its cell library";
    }
    let mut built_in = symbols::built_in()?;
    if let Some(symbol) = built_in.remove(&name.to_uppercase()) {
        return Ok(Found::BuiltIn(symbol));
    }
    let hint = suggestion(name, known.into_iter().chain(built_in.into_keys()));
    bail!("the part has no template named {}{nor} (6.3.2 lists them){hint}", excerpt(name))
}

/// The template of this name, copied into the part now if need be. Warnings go to `warnings`.
pub fn fetch(common: &mut Common, name: &str, warnings: &mut Vec<String>) -> Result<Pointer> {
    let (library, path) = match find(common, name)? {
        Found::InPart(template) => return Ok(template),
        Found::BuiltIn(symbol) => return symbol.add_to(common, &name.to_uppercase()),
        Found::InLibrary(library, path) => (library, files::shown(path)),
    };
    let (cells, report) = library.extract(name, common).context(path.clone())?;
    warnings.extend(report.warnings().iter().map(|warning| format!("{path}: {warning}")));
    warnings.extend(merge(common, &cells)?);
    common.find(NameSpace::Template, name).context("the cell could not be read")
}

pub fn check_new_name(common: &Common, name: &str, noun: &str) -> Result<()> {
    let is_name = (1..=LONGEST_NAME).contains(&name.chars().count())
        && !name.starts_with('*')
        && !name.contains(char::is_control);
    ensure!(
        is_name,
        "a {noun}'s name has 1 to {LONGEST_NAME} characters, and does not start with *"
    );
    ensure!(
        common.find(NameSpace::Template, name).is_none(),
        "there is a {noun} {} already",
        excerpt(name)
    );
    Ok(())
}

impl Work<'_> {
    /// Takes the model to coordinates about `origin`, as the work view sees it. What is kept in those looks
    /// the same in any view that it is placed in.
    pub fn about(&self, origin: Point) -> Affine {
        self.common.work_frame().model_to_local().after(&Affine::IDENTITY.moved(-origin.coords))
    }

    /// Makes a template, or gives one new members, from copies of entities. `to_own` takes them to its coordinates.
    pub fn define_template(
        &mut self,
        name: &str,
        entities: &[Pointer],
        to_own: &Affine,
    ) -> Result<Pointer> {
        ensure!(!entities.is_empty(), "no entity was selected");
        let (mut members, mut bounds) = (Vec::new(), Bounds::EMPTY);
        for pointer in entities {
            let mut copy = self.common.detach(*pointer)?.placed(to_own);
            copy.entity.flags = (copy.entity.flags - Flags::on_layout(u8::MAX)) | Flags::DORMANT;
            let member = self.attach(copy)?;
            bounds.merge(&self.common.entry(member)?.bounds);
            members.push(member);
        }
        let old = self.common.find_record::<Template>(name).unwrap_or_default();
        let template = self.common.put_record(name, &Template { members, ..old })?;
        self.common.update(template, |entry| entry.bounds = bounds).map(|()| template)
    }
}
