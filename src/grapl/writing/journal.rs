//! Auto GRAPL: a session, recorded as the macro that makes the same changes to the part.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rustc_hash::FxHashSet;

use super::explicit::Trial;
use super::script::{Line, Made, Namer};
use super::spelling::{Speller, usable_name};
use super::{modals, viewing};
use crate::common::{Common, Modals, NameSpace, Pointer};
use crate::entity::steps::Step;
use crate::files::{self, Staged};
use crate::function::{Dispatcher, Function, Given, Value};
use crate::grapl::{Definition, Program};
use crate::tape3::PartId;
use crate::text::exact_number;

/// What the user did.
pub enum Deed<'a> {
    /// With the entity that it redefined, if it did.
    Call(&'a Function, &'a Given, Option<Pointer>),
    /// With the answers to its questions.
    Statement(&'a str, &'a [Definition]),
}

/// A state of the part, and how it was reached. Undo goes back to the parent, so they make a tree.
struct Stage {
    parent: Option<usize>,
    part: Common,
    line: Line,
    /// The variable that it sets to a plain number, and that number.
    setting: Option<(String, f64)>,
    answers: Vec<Definition>,
}

pub struct Journal {
    path: PathBuf,
    stages: Vec<Stage>,
    head: usize,
    /// Every name that the session has had, and every entity that has had one.
    taken: HashSet<String>,
    once_named: FxHashSet<Pointer>,
}

impl Journal {
    pub const HEADING: &str = "$$ Recorded by ddn.";

    pub fn begin(path: &Path, part: &Common) -> Result<Self> {
        let mut journal = Self {
            path: path.to_owned(),
            stages: Vec::new(),
            head: 0,
            taken: HashSet::new(),
            once_named: FxHashSet::default(),
        };
        let heading = if part.entry_count() == 0 {
            let (usual, own) = (Common::new().modals, &part.modals);
            let views = part.views().filter(|view| !view.is_standard()).map(viewing::definition);
            let lines = [Self::HEADING.to_owned()].into_iter().chain(views);
            let seen = Modals {
                work_view: part
                    .views()
                    .last()
                    .filter(|it| !it.is_standard())
                    .map_or(1, |it| it.number),
                ..usual.clone()
            };
            lines
                .chain(modals::settings(&seen, own))
                .chain(viewing::state(part))
                .chain(modals::plotting(&usual.plot, &own.plot))
                .chain(modals::symbology(usual.symbology, own.symbology, part)?)
                .collect::<Vec<_>>()
                .join("\n")
        } else {
            format!(
                "{} Run it with --open, on the part as it was when the recording began.",
                Self::HEADING
            )
        };
        journal.push(Stage {
            parent: None,
            part: part.clone(),
            line: heading.into(),
            setting: None,
            answers: Vec::new(),
        });
        journal.write(&journal.script(false)).map(|()| journal)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn is_empty(&self) -> bool {
        self.head == 0
    }

    fn push(&mut self, stage: Stage) {
        if self
            .stages
            .get(self.head)
            .is_none_or(|head| head.part.tables().tab5 != stage.part.tables().tab5)
        {
            for name in [NameSpace::Entity, NameSpace::Variable]
                .into_iter()
                .flat_map(|space| stage.part.names(space))
            {
                self.taken.insert(name.text.to_uppercase());
                self.once_named.insert(name.pointer);
            }
        }
        self.head = self.stages.len();
        self.stages.push(stage);
    }

    /// Follows an undo or a redo. False if the part is in no state that the recording has seen.
    pub fn follow(&mut self, part: &Common) -> Result<bool> {
        if self.stages[self.head].part == *part {
            return Ok(true);
        }
        let Some(stage) = self.stages.iter().rposition(|stage| stage.part == *part) else {
            return Ok(false);
        };
        self.head = stage;
        self.write(&self.script(false)).map(|()| true)
    }

    /// The file is written at once, so that the record of a killed session is whole.
    pub fn note(&mut self, deed: Deed<'_>, after: &Common, dispatcher: &Dispatcher) -> Result<()> {
        let before = &self.stages[self.head].part;
        if before == after {
            return Ok(());
        }
        let (mut line, setting, answers) = match deed {
            Deed::Call(function, given, target) => {
                let (line, setting) = self.call(function, given, target, before)?;
                (line, setting, Vec::new())
            }
            Deed::Statement(text, answers) => {
                let program = Program::parse("", text.to_owned(), dispatcher, before)?;
                let (line, setting) = match program.lone_assignment().zip(text.split_once('=')) {
                    Some(((name, is_change), (_, value))) => {
                        assignment(name, value.trim(), is_change, before)
                    }
                    None => (text.trim().to_owned().into(), None),
                };
                (line, setting, answers.to_vec())
            }
        };
        for pointer in after.made_among(before.entry_count()..after.entry_count()) {
            let prefix = Made::prefix_for(after.entity(pointer)?.shape.type_name());
            line.made.push(Some(Made { pointer, name: None, prefix }));
        }
        self.push(Stage { parent: Some(self.head), part: after.clone(), line, setting, answers });
        self.write(&self.script(false))
    }

    fn call(
        &self,
        function: &Function,
        given: &Given,
        target: Option<Pointer>,
        before: &Common,
    ) -> Result<(Line, Option<(String, f64)>)> {
        // The name that a macro gives an entity would have gone with the one that the session gave it.
        let numbered = |pointer| {
            before
                .entry(pointer)
                .ok()
                .filter(|_| self.once_named.contains(&pointer))
                .map(|it| it.sequence.to_string())
        };
        let setting = Step::new(before, function.key, Vec::new());
        let speller = Speller {
            plane: setting.plane,
            name: &|pointer| usable_name(before, pointer).or_else(|| numbered(pointer)),
        };
        if let ("REDEF", Some(name)) = (function.major, given.optional::<&str>("name")) {
            let value =
                given.all("value").flat_map(Value::numbers).next().context("it has no value")?;
            let is_change = before.find(NameSpace::Variable, name.trim()).is_some();
            return Ok(assignment(
                &name.trim().to_uppercase(),
                &speller.quantity(&value),
                is_change,
                before,
            ));
        }
        let trial = Trial { common: before, function, setting };
        let explicit = function.build.and_then(|_| trial.build(given).ok()).and_then(|wanted| {
            trial.explicit(&given.overridden(&wanted.implied), wanted.places(), |built| {
                built.is_like(&wanted)
            })
        });
        let mut text = speller.statement(function, explicit.as_ref().unwrap_or(given), before);
        if let Ok(selection) = given.selection()
            && selection.len() > 8
            && selection == Value::everything(before)
        {
            let listed: Vec<String> =
                selection.iter().map(|pointer| speller.reference(*pointer)).collect();
            text = text.replacen(&listed.join(", "), "ALL", 1);
        }
        Ok(match target {
            Some(target) => (format!("REDEF/{} = {text}", speller.reference(target)).into(), None),
            None => (Line { takes_name: function.creates, ..text.into() }, None),
        })
    }

    fn route(&self) -> Vec<&Stage> {
        let mut route: Vec<&Stage> =
            std::iter::successors(Some(&self.stages[self.head]), |stage| {
                Some(&self.stages[stage.parent?])
            })
            .collect();
        route.reverse();
        route
    }

    /// If `is_folded`, each PARAM starts with the last number that it was given, so that -D is not overruled.
    fn script(&self, is_folded: bool) -> String {
        let (route, mut lines, mut parameters) = (self.route(), Vec::new(), HashSet::new());
        for stage in &route {
            match stage.setting.as_ref().filter(|_| is_folded) {
                Some((name, _)) if parameters.contains(name) => {}
                Some((name, _)) if stage.line.text.starts_with("PARAM/") => {
                    let last = route
                        .iter()
                        .filter_map(|it| it.setting.as_ref())
                        .rfind(|(other, _)| other == name);
                    lines.extend(last.map(|(_, value)| {
                        Line::from(format!("PARAM/{name} = {}", exact_number(*value)))
                    }));
                    parameters.insert(name);
                }
                _ => lines.push(stage.line.clone()),
            }
        }
        let start = &self.stages[0].part;
        let numbered = |pointer| {
            start
                .entry(pointer)
                .map_or_else(|_| "#0".to_owned(), |entry| entry.sequence.to_string())
        };
        Namer { taken: self.taken.clone(), names_all: true, otherwise: &numbered }.render(&lines)
    }

    fn write(&self, script: &str) -> Result<()> {
        let staged = Staged::write(&self.path, |out| Ok(out.write_all(script.as_bytes())?));
        staged.with_context(|| format!("cannot write {}", files::shown(&self.path)))?.commit()
    }

    /// Writes the macro for the last time, having run it. False if it does not rebuild the part.
    pub fn finish(self, id: &PartId, part_file: &Path, dispatcher: &Dispatcher) -> Result<bool> {
        let answers: Vec<Definition> =
            self.route().iter().flat_map(|stage| stage.answers.clone()).collect();
        let rebuilds = |script: &String| {
            let start = &self.stages[0].part;
            let mut part = if start.entry_count() == 0 { Common::new() } else { start.clone() };
            let program = Program::parse("", script.clone(), dispatcher, &part);
            program.is_ok_and(|it| {
                it.try_beside(part_file, &mut part, id, dispatcher, &answers).is_ok()
            }) && is_same_drawing(&part, &self.stages[self.head].part)
        };
        let sound =
            [true, false].map(|is_folded| self.script(is_folded)).into_iter().find(rebuilds);
        sound.as_ref().map_or(Ok(()), |script| self.write(script))?;
        Ok(sound.is_some())
    }
}

/// A new variable with a plain number is a parameter of the family.
fn assignment(
    name: &str,
    value: &str,
    is_change: bool,
    before: &Common,
) -> (Line, Option<(String, f64)>) {
    let setting = value
        .parse()
        .ok()
        .filter(|it: &f64| it.is_finite())
        .map(|number| (name.to_owned(), number));
    let word = match is_change {
        true => "REDEF/",
        false if setting.is_some() && before.find(NameSpace::Variable, name).is_none() => "PARAM/",
        false => "",
    };
    (format!("{word}{name} = {value}").into(), setting)
}

fn is_same_drawing(ours: &Common, theirs: &Common) -> bool {
    let are_alike = |((a, _), (b, _))| match (ours.entity(a), theirs.entity(b)) {
        (Ok(a), Ok(b)) => {
            a.shape.is_like(&b.shape)
                && (a.symbology, a.flags, &a.attributes) == (b.symbology, b.flags, &b.attributes)
        }
        _ => false,
    };
    ours.drawn_entries().count() == theirs.drawn_entries().count()
        && ours.drawn_entries().zip(theirs.drawn_entries()).all(are_alike)
}
