//! `ddn check`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::output::{self, WrongCall, print};
use super::source::Choices;
use crate::common::Common;
use crate::entity::integrity;
use crate::files;
use crate::formats::{self, Format};
use crate::function::Dispatcher;
use crate::tape3::{Library, PartId, Salvage, Shelf};
use crate::text::counted;

#[derive(Args)]
pub struct Check {
    file: PathBuf,
    /// Copy every sound part and page of a damaged part file into this new one
    #[arg(long, value_name = "NEW.tape3")]
    salvage: Option<PathBuf>,
    #[command(flatten)]
    choices: Choices,
}

impl Check {
    pub fn run(&self, dispatcher: &Dispatcher) -> Result<()> {
        if let Some(target) = &self.salvage {
            return self.salvage_into(target);
        }
        if Format::of_file(&self.file) == Some(Format::Tape3)
            && self.choices.selector().name.is_none()
        {
            return self.every_part();
        }
        let opened = self.choices.open(&self.file, dispatcher)?;
        integrity::check(&opened.common).with_context(|| files::shown(&self.file))?;
        report_sound(&opened.id, &opened.common)?;
        match Format::of_file(&self.file) {
            Some(Format::Dgn | Format::Cel) => self.ranges(dispatcher),
            _ => Ok(()),
        }
    }

    /// An element outside its range is drawn wrongly, or else its author stored a wrong range.
    fn ranges(&self, dispatcher: &Dispatcher) -> Result<()> {
        let check = formats::check_ranges(&self.file, &self.choices.read_options(dispatcher))?;
        let (inside, stale, outside) = (check.inside, check.stale, check.strays.len());
        print(&format!("stored ranges: {inside} elements inside, {outside} outside"))?;
        if stale > 0 {
            print(&format!("headers whose range the file's own components leave: {stale}"))?;
        }
        check.strays.iter().try_for_each(|stray| print(stray))?;
        ensure!(
            check.strays.is_empty(),
            "{}: some elements are drawn outside their ranges",
            files::shown(&self.file)
        );
        Ok(())
    }

    /// Loading a part checks it. One that is damaged does not stop the rest being checked.
    fn every_part(&self) -> Result<()> {
        let (mut library, file) = (Library::at(&self.file), files::shown(&self.file));
        let (index, mut damaged) = (library.index()?, 0);
        for entry in index.entries() {
            match library.load_entry(entry) {
                Ok(common) if entry.is_on(Shelf::Parts) => report_sound(&entry.id, &common)?,
                Ok(_) => {}
                Err(why) => {
                    output::remark(&format!("{why:#}"));
                    damaged += 1;
                }
            }
        }
        if library.list()?.running_on_spare {
            output::warn(&format!(
                "{file}: one copy of sector zero is damaged; nothing is lost, and the next filing mends it"
            ));
        }
        ensure!(damaged == 0, "{file}: damaged parts: {damaged} of {}", index.0.len());
        Ok(())
    }

    fn salvage_into(&self, target: &Path) -> Result<()> {
        let is_part_file = files::extension(target) == Format::Tape3.name();
        ensure!(is_part_file, WrongCall("the name of a part file ends in .tape3".to_owned()));
        let Salvage { parts, account, is_whole } = Salvage::of(&self.file)?;
        Library::at(target).create_with(parts)?;
        account.iter().try_for_each(|line| print(line))?;
        if !is_whole {
            output::warn(&format!("{} holds less than was filed", files::shown(target)));
        }
        Ok(())
    }
}

fn report_sound(id: &PartId, common: &Common) -> Result<()> {
    print(&format!("{id}: sound, {}", counted(common.model().count(), "entity", "entities")))
}
