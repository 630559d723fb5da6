//! Macros at the workstation: their questions, and the one whose result is on show.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};

use super::dialogue::Dialogue;
use super::prompt::{Expecting, Leave, Outcome, Prompt, Reply, choice};
use super::station::{Station, Tone};
use crate::common::{Common, History};
use crate::formats::{Opened, Report};
use crate::function::{Dispatcher, Effects, Filter, Function, Given, Kind, Value};
use crate::grapl::{Deed, Definition, Interview, Mistakes, Program, Question, Wanted};
use crate::tape3::PartId;
use crate::text::{exact_number, excerpt};

/// A macro that is run to be looked at. It writes none of its files: that is for `ddn run`.
#[derive(Clone)]
pub struct Showing {
    pub path: PathBuf,
    pub definitions: Vec<Definition>,
    /// The part that it starts from.
    pub start: Common,
}

impl Showing {
    pub fn result(&self, id: PartId, dispatcher: &Dispatcher) -> Result<Opened> {
        let mut common = self.start.clone();
        let program = Program::read(&self.path, dispatcher, &common)?;
        program.check_definitions(&self.definitions)?;
        let (Effects { filings, outputs, warnings, .. }, printed) =
            program.try_on(&mut common, &id, dispatcher, &self.definitions)?;
        let mut report = Report::default();
        warnings.iter().for_each(|warning| report.repaired(warning, ""));
        if !outputs.is_empty() || !filings.amendments.is_empty() {
            report.repaired("macros whose files were not written, as only ddn run writes them", "");
        }
        Ok(Opened { common, id, format_name: "grapl", report, entry: None, printed })
    }
}

impl Station {
    /// Runs the macro that is on show again. If it fails, the last good picture stays.
    pub(super) fn rebuild(&mut self) {
        let Some(showing) = self.showing.as_ref().filter(|_| self.parked.is_none()) else { return };
        let result = showing.result(self.workspace.id.clone(), &self.dispatcher);
        self.message.clear();
        result
            .and_then(|opened| self.show_result(opened))
            .unwrap_or_else(|why| self.tell(Tone::Error, &format!("{why:#}")));
    }

    /// The view stays as it is, once there has been something to see.
    fn show_result(&mut self, Opened { mut common, report, printed, .. }: Opened) -> Result<()> {
        printed.iter().for_each(|line| self.tell(Tone::Plain, line));
        report.warnings().iter().for_each(|warning| self.tell(Tone::Warning, warning));
        let workspace = &mut self.workspace;
        let is_first = workspace.common.drawn_entries().next().is_none();
        let kept = workspace.common.modals.work_view;
        if !is_first && common.modals.viewing.areas.is_empty() && common.view(kept).is_ok() {
            common.modals.work_view = kept;
        }
        workspace.history.replace(&mut workspace.common, "RUNNING THE MACRO AGAIN", &common);
        workspace.baseline = common;
        self.edition += 1;
        self.forget_last_formula();
        let common = &self.workspace.common;
        if is_first { self.viewport.fit(common) } else { self.viewport.lay_out(common) }
    }

    /// Puts back the part in hand, after a question has been asked over a macro's unfinished one.
    pub(super) fn unpark(&mut self) {
        if let Some((common, history)) = self.parked.take() {
            (self.workspace.common, self.workspace.history) = (common, history);
            self.edition += 1;
        }
    }
}

impl Dialogue {
    /// Makes an attempt for each question that a macro stops at, with the answers so far. Returns them all.
    async fn interview(
        &self,
        asks_parameters: bool,
        attempt: impl Fn(&[Definition]) -> Outcome<Result<()>>,
    ) -> Outcome<Result<Vec<Definition>>> {
        let (dispatcher, mut answers) = (self.station().dispatcher.clone(), Vec::new());
        loop {
            dispatcher.interview.replace(Some(Interview {
                asks_parameters,
                answers_ahead: answers.len(),
                unanswered: None,
            }));
            let outcome = attempt(&answers);
            let Some((question, part)) = dispatcher.interview.take().and_then(|it| it.unanswered)
            else {
                return Ok(outcome?.map(|()| answers));
            };
            match self.put_over(&question, part).await {
                Ok(value) => answers.push(Definition { name: question.name, value }),
                Err(Leave::Reject) if answers.pop().is_some() => {}
                Err(leave) => return Err(leave),
            }
        }
    }

    /// Asks a question with the part on show as the macro has made it so far.
    async fn put_over(&self, question: &Question, part: Common) -> Outcome<String> {
        {
            let station = &mut *self.station();
            let was_empty = station.workspace.common.drawn_entries().next().is_none();
            let own = std::mem::replace(&mut station.workspace.common, part);
            station.parked = Some((own, std::mem::take(&mut station.workspace.history)));
            station.edition += 1;
            if was_empty && let Err(why) = station.viewport.refit(&station.workspace.common) {
                station.refuse(&why);
            }
        }
        let answer = self.put(question).await;
        self.station().unpark();
        answer
    }

    /// Returns the answer as it would be typed after `-D`.
    async fn put(&self, question: &Question) -> Outcome<String> {
        let expecting = match question.wanted {
            Wanted::YesOrNo => Expecting::YesOrNo,
            Wanted::Number => Expecting::Value(Kind::Number),
            Wanted::Text => Expecting::Value(Kind::Text),
            Wanted::Choice => Expecting::Value(Kind::Word),
            Wanted::Position => Expecting::Value(Kind::Position),
            Wanted::Entity => Expecting::Value(Kind::Pick(Filter::ANY_OR_MEMBER)),
            Wanted::Selection => Expecting::Value(Kind::Selection),
        };
        let prompt = Prompt {
            title: "MACRO".to_owned(),
            help: "A macro is asking. [ goes back to its last question, and ] gives it up."
                .to_owned(),
            default: question.default.clone().filter(|_| question.wanted != Wanted::Selection),
            listing: (1..)
                .zip(&question.choices)
                .map(|(number, name)| choice(number, name))
                .collect(),
            ..Prompt::new(&question.text, expecting)
        };
        if question.wanted == Wanted::Selection {
            let selection = self.select(prompt, Vec::new()).await?;
            return Ok(self.station().as_typed(&Value::Selection(selection)));
        }
        self.ask(prompt, |station, reply| {
            let answer = match (expecting, reply) {
                (Expecting::Value(kind @ (Kind::Position | Kind::Pick(_))), _) => {
                    station.as_typed(&station.answer(kind, reply)?)
                }
                (_, Reply::Line(line)) => line.clone(),
                (Expecting::Value(Kind::Text), _) => String::new(),
                _ => bail!("nothing was typed"),
            };
            question.understand(&answer, &station.workspace.common).map(|_| answer)
        })
        .await
    }

    /// One statement, typed after `:`.
    pub(super) async fn statement(&self, text: &str) -> Outcome<()> {
        let attempt = |answers: &[Definition]| {
            self.perform(&excerpt(text.trim()), Deed::Statement(text, answers), |work| {
                let program = Program::parse("", text.to_owned(), work.dispatcher, work.common)
                    .map_err(anyhow::Error::from);
                program.and_then(|program| program.run(work, answers)).map_err(|why| {
                    why.downcast::<Mistakes>().map_or_else(|other| other, |it| anyhow!(it.in_brief))
                })
            })
        };
        if let Err(why) = self.interview(false, attempt).await? {
            self.station().refuse(&why);
        }
        Ok(())
    }

    /// The dialogue of the function that runs a macro, whose second parameter takes the answers.
    pub async fn run_macro(&self, function: &Function) -> Outcome<()> {
        let file = self.ask_for(function, &function.parameters[0], &Given::default(), None).await?;
        let attempt = |answers: &[Definition]| {
            let mut given = Given(vec![(function.parameters[0].name, file.clone())]);
            given.0.extend(answers.iter().map(|it| {
                (function.parameters[1].name, Value::Text(format!("{}={}", it.name, it.value)))
            }));
            self.perform("MACRO", Deed::Call(function, &given, None), |work| {
                work.call(function, &given)
            })
        };
        self.interview(true, attempt).await?.map(drop).map_err(|why| self.give_up(&why))
    }

    /// Runs the macro that the workstation was opened on, if it has yet to be run.
    pub(super) async fn open_macro(&self) {
        let Some(showing) = self.station().showing.clone() else { return };
        let attempt = |answers: &[Definition]| {
            let (station, definitions) =
                (&mut *self.station(), [&showing.definitions, answers].concat());
            let result = Showing { definitions, ..showing.clone() }
                .result(station.workspace.id.clone(), &station.dispatcher);
            Ok(result.and_then(|opened| station.show_result(opened)))
        };
        match self.interview(false, attempt).await {
            Ok(Ok(answers)) => self
                .station()
                .showing
                .iter_mut()
                .for_each(|it| it.definitions.extend_from_slice(&answers)),
            Ok(Err(why)) => self.station().tell(Tone::Error, &format!("{why:#}")),
            Err(_) => self.station().tell(Tone::Warning, "the macro was given up"),
        }
        self.station().workspace.history = History::default();
    }
}

impl Station {
    fn as_typed(&self, value: &Value) -> String {
        let label = |pointer| {
            self.workspace
                .common
                .entry(pointer)
                .map(|entry| entry.sequence.to_string())
                .unwrap_or_default()
        };
        let words: Vec<String> = match value {
            Value::Pick(pick) => vec![label(pick.pointer)],
            Value::Selection(pointers) => pointers.iter().copied().map(label).collect(),
            other => other.numbers().iter().map(|number| exact_number(number.value)).collect(),
        };
        words.join(", ")
    }
}
