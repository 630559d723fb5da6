//! The files that a transaction or a command writes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Dispatcher;
use crate::common::Common;
use crate::files::{self, Staged};
use crate::formats::archive::{Archive, Edit, Layout, Member};
use crate::formats::{self, Format, Report, WriteOptions};
use crate::grapl;
use crate::session::tablet::Tablet;
use crate::tape3::{Amendment, Library, PartEntry, PartId, Shelf};

/// Files that are written only if all of them can be.
#[derive(Debug, Default)]
pub struct Outputs {
    pub(super) drawings: Vec<Staged>,
    /// Files of many parts are added to, and so are read again when they are written.
    part_files: BTreeMap<PathBuf, Vec<Amendment>>,
    new_part_files: Vec<(PathBuf, Vec<(PartEntry, Common)>)>,
    archives: BTreeMap<PathBuf, (Layout, Vec<Edit>)>,
    /// As it has been edited so far.
    pub(super) tablet: Option<(PathBuf, Tablet)>,
}

impl Outputs {
    pub fn is_empty(&self) -> bool {
        self.drawings.is_empty()
            && self.part_files.is_empty()
            && self.new_part_files.is_empty()
            && self.archives.is_empty()
            && self.tablet.is_none()
    }

    pub fn add(
        &mut self,
        path: &Path,
        id: &PartId,
        common: &Common,
        options: WriteOptions,
        dispatcher: &Dispatcher,
    ) -> Result<Report> {
        let (staged, report) = match Format::for_output(path)? {
            Format::Tape3 => {
                self.amend(path, Amendment::File(Shelf::Parts, id.clone(), common.clone().into()));
                return Ok(Report::default());
            }
            Format::Archive(layout) => return self.add_member(path, layout, id, common),
            Format::Grapl => grapl::stage_part(common, id, path, dispatcher)?,
            format => formats::stage(common, format, path, options)?,
        };
        self.drawings.push(staged);
        Ok(report)
    }

    /// One PDF plot of them all.
    pub fn add_sheets(&mut self, path: &Path, sheets: &[Common]) -> Result<Report> {
        let (staged, report) = formats::stage_sheets(sheets, path)?;
        self.drawings.push(staged);
        Ok(report)
    }

    pub fn amend(&mut self, part_file: &Path, amendment: Amendment) {
        self.part_files.entry(part_file.to_owned()).or_default().push(amendment);
    }

    pub fn add_part_file(&mut self, path: &Path, parts: Vec<(PartEntry, Common)>) {
        self.new_part_files.push((path.to_owned(), parts));
    }

    pub fn add_member(
        &mut self,
        path: &Path,
        layout: Layout,
        id: &PartId,
        common: &Common,
    ) -> Result<Report> {
        let mut report = Report::default();
        let member = Member::of(layout, id, common, &mut report);
        let member = member.with_context(|| format!("cannot write {}", files::shown(path)))?;
        self.edit(path, layout, Edit::Put(member));
        Ok(report)
    }

    pub fn edit(&mut self, path: &Path, layout: Layout, edit: Edit) {
        self.archives.entry(whole(path)).or_insert((layout, Vec::new())).1.push(edit);
    }

    /// The layout of a file that has edits waiting, and may not exist yet.
    pub fn layout_of(&self, path: &Path) -> Option<Layout> {
        self.archives.get(&whole(path)).map(|(layout, _)| *layout)
    }

    /// As it will be, with the edits so far.
    pub fn archive(&self, path: &Path, layout: Layout) -> Result<Archive> {
        let mut archive = Archive::open(path, layout)?;
        if let Some((_, edits)) = self.archives.get(&whole(path)) {
            archive.edit(edits).with_context(|| files::shown(path))?;
        }
        Ok(archive)
    }

    /// `own` is the session's part file, whose lock it may hold.
    pub fn commit(mut self, mut own: Option<&mut Library>) -> Result<()> {
        let _locks = files::lock_folders_of(self.archives.keys());
        self.stage_the_rest()?;
        // Filing can be refused, and renaming hardly can, so filing goes first.
        for (path, parts) in self.new_part_files {
            Library::at(&path).create_with(parts)?;
        }
        for (path, amendments) in self.part_files {
            let is_own = |library: &&mut &mut Library| {
                same_file::is_same_file(library.path(), &path).unwrap_or(false)
            };
            match own.as_mut().filter(is_own) {
                Some(library) => library.amend(&amendments)?,
                None => Library::at(&path).amend(&amendments)?,
            };
        }
        self.drawings.into_iter().try_for_each(Staged::commit)
    }

    fn stage_the_rest(&mut self) -> Result<()> {
        let cannot_write = |path: &Path| format!("cannot write {}", files::shown(path));
        for (path, (layout, _)) in &self.archives {
            let archive = self.archive(path, *layout)?;
            let staged = Staged::write(path, |out| archive.write(out));
            self.drawings.push(staged.with_context(|| cannot_write(path))?);
        }
        if let Some((path, tablet)) = &self.tablet {
            std::fs::create_dir_all(files::folder_of(path)).with_context(|| cannot_write(path))?;
            let staged = Staged::write(path, |out| Ok(out.write_all(tablet.text.as_bytes())?));
            self.drawings.push(staged.with_context(|| cannot_write(path))?);
        }
        Ok(())
    }
}

/// One name for a file, however it was spelt.
fn whole(path: &Path) -> PathBuf {
    let in_folder = || Some(files::folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path.to_owned())
}
