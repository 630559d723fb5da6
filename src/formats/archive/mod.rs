//! The historical files that hold many parts: IPARTD, global part files and pattern libraries.
//! `docs/historical.md` says what follows the manual and what is reconstructed.

mod fields;
mod flat;
mod global;
mod independent;
mod item;
mod patterns;
mod supplement;

use std::fs::File;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use rustc_hash::FxHashMap;

use self::fields::Bits;
use self::flat::Flat;
use super::cyber::{tape, words};
use super::{Format, Report};
use crate::common::{Common, MOST_ENTITIES};
use crate::files;
use crate::tape3::{PartId, Selector};
use crate::text::excerpt;

/// A physical record unit, by which a directory counts its way through a file.
const PRU_WORDS: usize = 64;
const DIRECTORY_MARK: u64 = 0o7700_0016_0000_0000_0000;
const LARGEST_FILE: u64 = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Independent,
    Global,
    Patterns,
}

impl Layout {
    pub fn of_content(start: &[u8]) -> Option<Self> {
        let leading = |bytes: &[u8]| words::from_bytes(&bytes[..bytes.len().min(150)]);
        if patterns::is_library(&leading(start)) {
            return Some(Self::Patterns);
        }
        let record = leading(tape::first_record(start)?);
        [Self::Independent, Self::Global].into_iter().find(|layout| layout.id_of(&record).is_some())
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Independent => "an IPARTD file",
            Self::Global => "a global part file",
            Self::Patterns => "a pattern library",
        }
    }

    /// As many as its directory has room for.
    fn most_members(self) -> usize {
        match self {
            Self::Independent => 91,
            Self::Global => 100,
            Self::Patterns => 2048,
        }
    }

    fn id_of(self, record: &[u64]) -> Option<PartId> {
        match self {
            Self::Independent => independent::id_of(record),
            Self::Global => global::id_of(record),
            Self::Patterns => patterns::id_of(record),
        }
    }
}

/// A part or a pattern, in the file's words.
#[derive(Clone, Debug)]
pub struct Member {
    pub id: PartId,
    layout: Layout,
    words: Vec<u64>,
}

impl Member {
    pub fn of(layout: Layout, id: &PartId, common: &Common, report: &mut Report) -> Result<Self> {
        let is_pattern = layout == Layout::Patterns;
        let longest = if is_pattern { patterns::LONGEST_NAME } else { 10 * fields::NAME_WORDS };
        let name = fields::name_in(&fields::name_words(&id.name));
        ensure!(
            (1..=longest).contains(&name.len()) && name == id.name.trim_end().to_uppercase(),
            "a name in {} is 1 to {longest} of the letters A to Z, digits and common signs, and {} is not",
            layout.noun(),
            excerpt(&id.name)
        );
        let id = PartId { name, sheet: if is_pattern { 1 } else { id.sheet } };
        let flat = Flat::of(
            common,
            if is_pattern { patterns::MOST_ENTITIES } else { MOST_ENTITIES },
            report,
        )?;
        let words = match layout {
            Layout::Independent => independent::write(&id, &flat),
            Layout::Global => global::write(&id, &flat)?,
            Layout::Patterns => patterns::write(&id, &flat),
        };
        let (member, mut trial) = (Self { id, layout, words }, Report::default());
        member.part(&mut trial)?;
        ensure!(
            !trial.has_losses(),
            "it would not survive reals of 48 bits: {}",
            trial.warnings().join("; ")
        );
        Ok(member)
    }

    pub fn part(&self, report: &mut Report) -> Result<Common> {
        let flat = match self.layout {
            Layout::Independent => independent::read(&self.words),
            Layout::Global => global::read(&self.words),
            Layout::Patterns => patterns::read(&self.words),
        };
        flat.and_then(|flat| flat.into_part(report)).with_context(|| self.id.to_string())
    }
}

#[derive(Clone, Debug)]
pub enum Edit {
    /// Adds it, or takes the place of the one of that name and sheet.
    Put(Member),
    Remove(PartId),
}

#[derive(Debug)]
pub struct Archive {
    pub layout: Layout,
    pub members: Vec<Member>,
}

impl Archive {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let layout = Layout::of_content(bytes).context("it is not one of ICEM DDN's files")?;
        let records = match layout {
            Layout::Patterns => patterns::patterns_in(&words::from_bytes(bytes))?,
            _ => {
                let mut records: Vec<_> =
                    tape::records(bytes)?.into_iter().map(words::from_bytes).collect();
                let directory = records.pop().filter(|last| last.first() == Some(&DIRECTORY_MARK));
                directory.map(|_| records).context("it ends before its directory")?
            }
        };
        let member = |(number, words): (u32, Vec<u64>)| {
            let id =
                layout.id_of(&words).with_context(|| format!("record {number} is not a part"))?;
            Ok(Member { id, layout, words })
        };
        Ok(Self { layout, members: (1..).zip(records).map(member).collect::<Result<_>>()? })
    }

    /// An empty one, if there is no such file yet.
    pub fn open(path: &Path, layout: Layout) -> Result<Self> {
        let read = || {
            let mut bytes = Vec::new();
            if path.exists() {
                files::read_rest(&mut File::open(path)?, &mut bytes, LARGEST_FILE)?;
            }
            match Format::of_file(path) {
                _ if bytes.is_empty() => Ok(Self { layout, members: Vec::new() }),
                Some(Format::Archive(found)) if found == layout => Self::parse(&bytes),
                _ => bail!("it is not {}", layout.noun()),
            }
        };
        read().with_context(|| files::shown(path))
    }

    pub fn choose(&self, selector: &Selector) -> Result<&Member> {
        Ok(&self.members
            [selector.choose(&self.members.iter().map(|it| &it.id).collect::<Vec<_>>())?])
    }

    pub fn edit(&mut self, edits: &[Edit]) -> Result<()> {
        let key = |member: &Member| (member.id.name.to_uppercase(), member.id.sheet);
        let places_in = |members: &[Member]| -> FxHashMap<_, usize> {
            members.iter().map(key).zip(0..members.len()).rev().collect()
        };
        let (noun, most) = (self.layout.noun(), self.layout.most_members());
        let mut places = places_in(&self.members);
        for edit in edits {
            match edit {
                Edit::Remove(id) => {
                    self.members.retain(|member| !member.id.is(id));
                    places = places_in(&self.members);
                }
                Edit::Put(new) if let Some(place) = places.get(&key(new)) => {
                    self.members[*place] = new.clone()
                }
                Edit::Put(new) => {
                    let count = self.members.len();
                    ensure!(count < most, "{noun} holds at most {most}; use another file");
                    places.insert(key(new), count);
                    self.members.push(new.clone());
                }
            }
        }
        Ok(())
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        let records: Vec<&[u64]> = self.members.iter().map(|member| &member.words[..]).collect();
        if self.layout == Layout::Patterns {
            return Ok(out.write_all(&words::to_bytes(&patterns::library_of(&records)))?);
        }
        for record in records.into_iter().chain([&self.directory()[..]]) {
            tape::write_record(out, &words::to_bytes(record))?;
        }
        tape::write_end(out)
    }

    fn directory(&self) -> Vec<u64> {
        let is_global = self.layout == Layout::Global;
        let (mut entries, mut next) = (Vec::new(), 1);
        for Member { id, words, .. } in &self.members {
            let name = fields::name_words(&id.name);
            if is_global {
                entries.extend(
                    name.into_iter().chain([Bits(30..=59).put(next) | u64::from(id.sheet)]),
                );
            } else {
                let three_characters = Bits(42..=59).put(name[1] >> 42);
                entries.extend([name[0], three_characters | Bits(30..=41).put(id.sheet) | next]);
            }
            // A record ends with a unit that is not full.
            next += (words.len() / PRU_WORDS + 1) as u64;
        }
        entries.resize(self.layout.most_members() * if is_global { 8 } else { 2 }, 0);
        let mut heading = [0; 18];
        // These names are filled with zeros, as the operating system's are.
        let label = |name: &str| words::of_text(&format!("{name::<10}"));
        heading[..2]
            .copy_from_slice(&[DIRECTORY_MARK, label(if is_global { "GPARTS" } else { "IPARTD" })]);
        heading[3] = if is_global { 0o140 } else { 0 };
        let count = 2 + entries.len() as u64;
        heading[15..].copy_from_slice(&[
            if is_global { count } else { 7 << 54 | count },
            label("DIRECTORY"),
            next,
        ]);
        [&heading[..], &entries].concat()
    }
}
