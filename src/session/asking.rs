//! The dialogue that a function's declaration gives it.

use std::sync::Arc;

use anyhow::{Result, anyhow};

use super::dialogue::Dialogue;
use super::help;
use super::prompt::{Expecting, Leave, Outcome, Prompt, Reply};
use super::station::Station;
use crate::files;
use crate::formats::Format;
use crate::function::{Function, Given, Kind, Located, Needs, Parameter, Value};
use crate::tape3::Library;

impl Station {
    pub(super) fn answer_to(&self, parameter: &Parameter, reply: &Reply) -> Result<Value> {
        let value = self.answer(parameter.kind, reply)?;
        if let (Some(check), Value::Text(text)) = (parameter.check, &value) {
            check(&self.workspace.common, text)?;
        }
        Ok(value)
    }
}

impl Dialogue {
    /// Runs a function whose first answers may be given already.
    pub(super) async fn run(&self, located: Located, preset: Given) -> Outcome<()> {
        let function = located.function;
        self.station().dispatcher.load(located.overlay);
        self.station().transcript.clear();
        if let Some(conversation) = function.dialogue {
            return conversation(self).await;
        }
        loop {
            self.run_once(located, &preset).await?;
            if !(function.creates || function.repeats) {
                return Ok(());
            }
        }
    }

    /// Asks for each parameter, then runs the core. If the core fails, the last is asked again.
    async fn run_once(&self, located: Located, preset: &Given) -> Outcome<()> {
        let function = located.function;
        let is_asked =
            |parameter: &&Parameter| !parameter.optional && parameter.kind != Kind::Nothing;
        let mut asked: Vec<&Parameter> = function.parameters.iter().filter(is_asked).collect();
        let (required, mut given, mut withdrawn) = (asked.len(), preset.clone(), None);
        loop {
            let failure = match asked.get(given.0.len()) {
                Some(parameter) => {
                    match self.ask_for(function, parameter, &given, withdrawn.take()).await {
                        Ok(value) => {
                            given.0.push((parameter.name, value));
                            continue;
                        }
                        Err(Leave::Reject) => None,
                        Err(leave) => return Err(leave),
                    }
                }
                None => match self.execute(located, &given)? {
                    Ok(()) => return Ok(()),
                    Err(why) => Some(why),
                },
            };
            match failure {
                Some(why) if let Some(parameter) = needed(function, &why, &given) => {
                    asked.push(parameter)
                }
                failure => {
                    failure.inspect(|why| self.station().refuse(why));
                    if given.0.len() == preset.0.len() {
                        return Err(Leave::Reject);
                    }
                    withdrawn = given.0.pop().map(|(_, value)| value);
                    asked.truncate(required.max(given.0.len() + 1));
                }
            }
        }
    }

    fn execute(
        &self,
        Located { overlay, function }: Located,
        given: &Given,
    ) -> Outcome<Result<()>> {
        self.station().dispatcher.load(overlay);
        self.perform(&self.title(function), |work| (function.core)(work, given))
    }

    /// Runs a core from an irregular dialogue. If it fails, says why and leaves that dialogue.
    pub fn carry_out(&self, function: &Function, given: &Given) -> Outcome<()> {
        self.perform(&self.title(function), |work| (function.core)(work, given))?
            .map_err(|why| self.give_up(&why))
    }

    /// Refuses the last reply, and returns the way out of a dialogue that cannot go on.
    pub fn give_up(&self, why: &anyhow::Error) -> Leave {
        self.station().refuse(why);
        Leave::Reject
    }

    fn title(&self, function: &Function) -> String {
        self.menus.path_of(function.key).map(|path| self.menus.trail(path)).unwrap_or_default()
    }

    /// `withdrawn` is the answer that the user has just come back to.
    async fn ask_for(
        &self,
        function: &Function,
        parameter: &Parameter,
        given: &Given,
        withdrawn: Option<Value>,
    ) -> Outcome<Value> {
        let prompt = self.prompt_for(function, parameter, given);
        if let Some(last) = prompt.anchors.last() {
            self.station().last_position = *last;
        }
        if parameter.kind == Kind::Selection {
            let so_far = if let Some(Value::Selection(pointers)) = withdrawn {
                pointers
            } else {
                Vec::new()
            };
            return self.select(prompt, so_far).await.map(Value::Selection);
        }
        let value = self.ask(prompt, |station, reply| station.answer_to(parameter, reply)).await?;
        match &value {
            Value::Position(position) => self.station().last_position = position.point,
            Value::Text(name) if parameter.kind == Kind::OutputFile => {
                self.confirm_overwriting(name).await?
            }
            _ => {}
        }
        Ok(value)
    }

    fn prompt_for(&self, function: &Function, parameter: &Parameter, given: &Given) -> Prompt {
        let (mut anchors, mut chosen) = (Vec::new(), Vec::new());
        for (_, value) in &given.0 {
            match value {
                Value::Position(position) => anchors.push(position.point),
                Value::Pick(pick) => chosen.push(pick.pointer),
                Value::Selection(pointers) => chosen.extend(pointers),
                _ => {}
            }
        }
        Prompt {
            default: parameter.default.map(|default| default(&self.station().workspace.common)),
            title: self.title(function),
            help: help::for_function(function),
            band: parameter.band,
            among: parameter.among,
            anchors,
            chosen: Arc::new(chosen),
            ..Prompt::new(parameter.prompt, Expecting::Value(parameter.kind))
        }
    }

    /// A part file is added to, and only the part of the same name is at risk.
    async fn confirm_overwriting(&self, name: &str) -> Outcome<()> {
        let path = files::typed_path(name);
        let is_at_risk = match Format::for_output(&path) {
            Ok(Format::Tape3) => {
                let parts = Library::at(&path).list().unwrap_or_default().parts;
                parts.iter().any(|part| part.id.is(&self.station().workspace.id))
            }
            format => (format.is_ok() || files::extension(&path) == "csv") && path.exists(),
        };
        if !is_at_risk
            || self.safeguard(format!("REPLACE WHAT IS IN {}?", files::shown(&path))).await?
        {
            return Ok(());
        }
        Err(self.give_up(&anyhow!("nothing was written")))
    }

    /// Asks before something is overwritten. With nobody there to ask, the answer is yes.
    pub async fn safeguard(&self, question: String) -> Outcome<bool> {
        if !self.station().is_attended {
            return Ok(true);
        }
        let prompt = Prompt { is_safeguard: true, ..Prompt::new(question, Expecting::YesOrNo) };
        self.ask_yes_or_no(prompt.or("N"))
            .await
            .map_err(|_| self.give_up(&anyhow!("nothing was written")))
    }
}

/// The optional parameter that a failed core has asked for.
fn needed(function: &Function, why: &anyhow::Error, given: &Given) -> Option<&'static Parameter> {
    let name = why.downcast_ref::<Needs>()?.parameter;
    let is_new = given.0.iter().all(|(known, _)| *known != name);
    function.parameters.iter().find(|parameter| is_new && parameter.name == name)
}
