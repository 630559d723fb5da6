//! Start-up: offering back a working part, and asking which part to take up.

use anyhow::{Result, bail, ensure};

use super::dialogue::Dialogue;
use super::menus::parse_path;
use super::prompt::{Expecting, Leave, Outcome, Prompt, Reply};
use super::station::{Station, Tone};
use crate::common::{Common, DraftingStandard, Modals};
use crate::display::Window;
use crate::files;
use crate::function::Kind;
use crate::tape3::{Orphan, PartEntry, PartId, Selector};

/// How much was settled on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Nothing: ask for a part.
    Ask,
    /// A part file with one part, which is in hand. Any working part of that file is offered.
    OnlyPart,
    /// The part in hand. Only its own working part is offered.
    NamedPart,
}

impl Station {
    fn recover(&mut self, orphan: Orphan) -> Result<()> {
        let state = orphan.state.clone();
        let common = self.working.adopt(orphan)?;
        let filed = self.workspace.library.load(&Selector::of(&state.id)).ok();
        let baseline = match filed {
            _ if !state.unfiled => common.clone(),
            Some((entry, filed)) if Some(entry.fingerprint()) == state.filed_as => filed,
            _ => Common::new(),
        };
        self.workspace.take_up(state.id, common, state.filed_as);
        self.workspace.baseline = baseline;
        self.part_taken_up()?;
        if let Some([x, y, width]) = state.window {
            let window = Window { centre: [x, y].into(), ..self.viewport.work().window };
            self.viewport.work_mut().set(window.at_scale(window.size.x / width));
        }
        Ok(())
    }
}

impl Dialogue {
    /// An error means that the user has quit instead.
    pub(super) async fn start_up(&self, start: Start) -> Outcome<()> {
        if self.station().is_attended && self.offer_working_parts(start).await? {
            return Ok(());
        }
        if start != Start::Ask {
            let taken_up = self.station().part_taken_up();
            taken_up.unwrap_or_else(|why| self.station().refuse(&why));
            return Ok(());
        }
        loop {
            match self.choose_part().await {
                Err(Leave::Reject | Leave::Complete) => {}
                other => return other,
            }
        }
    }

    /// Returns whether one was taken up.
    async fn offer_working_parts(&self, start: Start) -> Outcome<bool> {
        let (orphans, faults) = self.station().working.orphans();
        for fault in faults {
            self.station().tell(
                Tone::Warning,
                &format!(
                    "a working part cannot be offered back, and its file can be deleted: {fault:#}"
                ),
            );
        }
        for orphan in orphans {
            let id = orphan.state.id.clone();
            if start == Start::NamedPart && !id.is(&self.station().workspace.id) {
                self.station().tell(
                    Tone::Warning,
                    &format!("unfiled work on {id} is waiting: open that part, or start ddn alone"),
                );
                continue;
            }
            let outcome = match self.ask_yes_or_no(offer(&orphan)).await {
                Ok(true) => self.station().recover(orphan).map(|()| true),
                Ok(false) => orphan.discard().map(|()| false),
                Err(Leave::Reject | Leave::Complete) => Ok(false),
                Err(leave) => return Err(leave),
            };
            match outcome {
                Ok(true) => return Ok(true),
                Ok(false) => {}
                Err(why) => self.station().refuse(&why),
            }
        }
        Ok(false)
    }

    /// Asks for a part and a sheet, and takes it up. Until then the part in hand is untouched.
    pub async fn choose_part(&self) -> Outcome<()> {
        let listed = self.station().workspace.library.list();
        let parts = listed.map_err(|why| self.give_up(&why))?.parts;
        let id = loop {
            let name = self.ask_for_known_name(&parts).await?;
            let latest =
                parts.iter().filter(|part| part.id.is_named(&name)).max_by_key(|part| part.date);
            let kind = Kind::Integer { least: 1, most: PartId::HIGHEST_SHEET };
            let prompt = self.part_prompt("SHEET NUMBER =", Expecting::Value(kind), &parts);
            match self
                .ask_number(prompt.or(latest.map_or(1, |part| part.id.sheet).to_string()), kind)
                .await
            {
                Err(Leave::Reject) => {}
                sheet => {
                    break PartId {
                        name: latest.map_or(name, |part| part.id.name.clone()),
                        sheet: sheet?,
                    };
                }
            }
        };
        if parts.iter().any(|part| part.id.is(&id)) {
            let got = self.station().workspace.get(&id);
            got.map_err(|why| self.give_up(&why))?;
        } else {
            let common = self.ask_for_new_part().await?;
            self.station().workspace.take_up(id, common, None);
        }
        let taken_up = self.station().part_taken_up();
        taken_up.map_err(|why| self.give_up(&why))
    }

    fn part_prompt(&self, text: &str, expecting: Expecting, parts: &[PartEntry]) -> Prompt {
        let station = self.station();
        let line = |part: &PartEntry| {
            (part.id.to_string(), Some(part.id.name.clone()).filter(|_| expecting.is_text()))
        };
        let part_file = files::shown(station.workspace.library.path());
        Prompt {
            title: if parts.is_empty() { "NO PARTS ON FILE" } else { "PARTS ON FILE" }.to_owned(),
            listing: parts.iter().map(line).collect(),
            help: format!("Name a part in {part_file}, or give a new name to start a new part."),
            is_between_parts: true,
            ..Prompt::new(text, expecting)
        }
    }

    pub async fn ask_for_name(&self, prompt: Prompt) -> Outcome<String> {
        let name = self.ask(prompt, |_, reply| {
            let Reply::Line(name) = reply else { bail!("expected a name") };
            let is_path =
                name.trim().to_uppercase().strip_prefix("F.").and_then(parse_path).is_some();
            ensure!(!is_path, "expected a name, not a menu path; [ leaves this question");
            let id = PartId { name: name.trim().to_owned(), sheet: 1 };
            id.check().map(|()| id.name)
        });
        name.await
    }

    /// Offers the parts whose names start with what was typed.
    async fn ask_for_known_name(&self, parts: &[PartEntry]) -> Outcome<String> {
        let latest =
            parts.iter().max_by_key(|part| part.date).map_or("PART1", |part| &part.id.name);
        let name = self
            .ask_for_name(
                self.part_prompt("ENTER PART NAME", Expecting::Value(Kind::Text), parts).or(latest),
            )
            .await?;
        if parts.iter().any(|part| part.id.is_named(&name)) {
            return Ok(name);
        }
        let names = parts.iter().map(|part| &part.id.name);
        let partial: std::collections::BTreeSet<&String> =
            names.filter(|it| it.to_uppercase().starts_with(&name.to_uppercase())).collect();
        for candidate in partial {
            let prompt = self.part_prompt(
                &format!("PARTIAL MATCH: USE {candidate}?"),
                Expecting::YesOrNo,
                parts,
            );
            if self.ask_yes_or_no(prompt.or("Y")).await? {
                return Ok(candidate.clone());
            }
        }
        Ok(name)
    }

    async fn ask_for_new_part(&self) -> Outcome<Common> {
        let choose = async |text: &str, words: &'static [&'static str]| {
            let prompt = Prompt {
                title: "NEW PART ASSUMED".to_owned(),
                is_between_parts: true,
                ..Prompt::new(text, Expecting::Value(Kind::Choice(words)))
            };
            self.ask_number(prompt.or("1"), Kind::Choice(words)).await.map(|index| index as usize)
        };
        let mut common = Common::new();
        loop {
            common.modals.choose_units(choose("UNITS OF MEASURE =", &Modals::UNIT_WORDS).await?);
            match choose("DRAFTING STANDARD =", &DraftingStandard::NAMES).await {
                Err(Leave::Reject) => {}
                standard => {
                    common.modals.drafting_standard = DraftingStandard::ALL[standard?];
                    return Ok(common);
                }
            }
        }
    }
}

fn offer(orphan: &Orphan) -> Prompt {
    let (title, verb) = if orphan.state.suspended {
        ("SUSPENDED SESSION", "RESUME")
    } else {
        ("UNFILED WORK FOUND", "RECOVER")
    };
    let lines = [
        &orphan.state.id.to_string(),
        &files::local_time(orphan.entry.date),
        "",
        "Y  take it up",
        "N  discard it",
        "]  keep it for later",
    ];
    Prompt {
        title: title.to_owned(),
        listing: lines.map(|line| (line.to_owned(), None)).into(),
        is_between_parts: true,
        help: "N deletes this unfiled work for good; ] keeps it for another time.".to_owned(),
        ..Prompt::new(format!("{verb} WORKING PART {}?", orphan.state.id), Expecting::YesOrNo)
            .or("Y")
    }
}

/// The replies that would give a new part the units and standard that it was started with.
pub(super) fn as_statements(modals: &Modals) -> impl Iterator<Item = String> {
    let usual = Modals::default();
    let units = modals.unit_word().filter(|word| Some(*word) != usual.unit_word());
    let standard =
        Some(modals.drafting_standard).filter(|standard| *standard != usual.drafting_standard);
    let units = units.map(|word| format!(":UNITS/{word}"));
    units
        .into_iter()
        .chain(standard.map(|it| format!(":STANDARD/{}", DraftingStandard::NAMES[it as usize])))
}
