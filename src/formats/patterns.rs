//! Whatever can serve as a library of patterns.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::archive::Archive;
use super::{CellLibrary, Format, ReadOptions, Report};
use crate::common::{Common, NameSpace};
use crate::entity::templates::Template;
use crate::files;
use crate::geometry::Affine;
use crate::tape3::{Library, PartId, Selector};
use crate::text::is_same_name;

pub enum PatternSource {
    Archive(Archive),
    Cells(CellLibrary),
    /// The first sheet of each part.
    Parts(Box<Path>, Vec<PartId>),
    /// The templates of a drawing.
    Blocks(Box<Common>),
}

impl PatternSource {
    pub fn open(path: &Path) -> Result<Self> {
        Ok(match Format::of_file(path) {
            Some(Format::Archive(layout)) => Self::Archive(Archive::open(path, layout)?),
            Some(Format::Cel) => Self::Cells(CellLibrary::open(path)?),
            Some(Format::Tape3) => {
                let parts = Library::at(path).list()?.parts.into_iter().map(|part| part.id);
                Self::Parts(path.into(), parts.filter(|id| id.sheet == 1).collect())
            }
            _ => {
                let blocks =
                    Self::Blocks(super::open(path, &ReadOptions::default())?.common.into());
                ensure!(
                    !blocks.names().is_empty(),
                    "{} has no blocks to serve as patterns",
                    files::shown(path)
                );
                blocks
            }
        })
    }

    pub fn names(&self) -> Vec<String> {
        match self {
            Self::Archive(archive) => archive.members.iter().map(|it| it.id.name.clone()).collect(),
            Self::Cells(cells) => cells.cells().into_iter().map(|cell| cell.name).collect(),
            Self::Parts(_, parts) => parts.iter().map(|id| id.name.clone()).collect(),
            Self::Blocks(drawing) => {
                let names = drawing.names(NameSpace::Template).into_iter().map(|name| name.text);
                names.filter(|name| !name.starts_with('*')).collect()
            }
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.names().iter().any(|known| is_same_name(known, name))
    }

    /// As a part whose origin is the pattern's. A cell takes its units from `host`.
    pub fn pattern(&self, name: &str, host: &Common, report: &mut Report) -> Result<Common> {
        let selector = Selector { name: Some(name.to_owned()), sheet: None };
        let whole = match self {
            Self::Archive(archive) => archive.choose(&selector)?.part(report)?,
            Self::Parts(path, _) => {
                Library::at(path).load(&Selector { sheet: Some(1), ..selector })?.1
            }
            Self::Blocks(drawing) => return contents_of_template(drawing, name),
            Self::Cells(cells) => {
                let (mut cell, remarks) = cells.extract(name, host)?;
                (*report, cell.modals.units) = (remarks, host.modals.units);
                return contents_of_template(&cell, name);
            }
        };
        whole.excerpt(&whole.model().map(|(pointer, _)| pointer).collect::<Vec<_>>())
    }
}

fn contents_of_template(drawing: &Common, name: &str) -> Result<Common> {
    let template: Template = drawing.find_record(name).context("it could not be read")?;
    let mut part = drawing.excerpt(&template.members)?;
    let members: Vec<_> = part.model().map(|(pointer, _)| pointer).collect();
    part.move_entities(&members, &Affine::IDENTITY.moved(-template.base.coords))?;
    for member in members {
        part.restyle(member, &|own| {
            *own = crate::entity::walk::inherit(*own, &Default::default())
        })?;
    }
    Ok(part)
}
