//! The dialogue that a function's declaration gives it.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow};

use super::dialogue::Dialogue;
use super::form::Form;
use super::help;
use super::menus::{parse_path, spell_path};
use super::prompt::{Expecting, Leave, Outcome, Prompt, Reply};
use super::station::Station;
use crate::common::Pointer;
use crate::entity::steps::Step;
use crate::files;
use crate::formats::Format;
use crate::function::{Function, Given, Kind, Located, Parameter, Value};
use crate::grapl::Deed;

impl Station {
    /// A variable or a point may have changed, or gone, since an answer was given from it.
    fn up_to_date(&self, given: &Given) -> Given {
        let (common, now) =
            (&self.workspace.common, Step::new(&self.workspace.common, "", Vec::new()));
        let constant = |value: &Value| {
            value.with_numbers(value.numbers().iter().map(|it| it.value.into()).collect())
        };
        Given(
            given
                .0
                .iter()
                .map(|(name, value)| {
                    (*name, now.value_now(common, value).unwrap_or_else(|_| constant(value)))
                })
                .collect(),
        )
    }

    pub(super) fn answer_to(&self, parameter: &Parameter, reply: &Reply) -> Result<Value> {
        if let Reply::Line(line) = reply
            && let Some(word) =
                parameter.interjections.iter().find(|it| it.eq_ignore_ascii_case(line.trim()))
        {
            return Ok(Value::Text(word.to_string()));
        }
        let value = self.traced_answer(parameter.kind, reply)?;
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
        let asks = function.parameters.iter().filter(|it| it.is_asked()).count() > preset.0.len();
        loop {
            self.run_once(located, &preset, None).await?;
            if !(asks && (function.creates || function.repeats)) {
                return Ok(());
            }
        }
    }

    /// Asks for each parameter, then runs the core. If the core fails, the last is asked again.
    /// With a `target`, what a construction makes takes that entity's place.
    pub(super) async fn run_once(
        &self,
        located: Located,
        preset: &Given,
        target: Option<Pointer>,
    ) -> Outcome<()> {
        let function = located.function;
        let (mut form, mut withdrawn) = (Form::new(function, preset), None);
        loop {
            let failure = match form.next_parameter() {
                Some(parameter) => {
                    match self.ask_for(function, parameter, &form.given, withdrawn.take()).await {
                        Ok(value) => {
                            form.answer(value);
                            continue;
                        }
                        Err(Leave::Complete) if form.end_list() => continue,
                        Err(Leave::Reject) => None,
                        Err(leave) => return Err(leave),
                    }
                }
                None => match self.execute(located, &form.given, target)? {
                    Ok(()) => return Ok(()),
                    Err(why) => Some(why),
                },
            };
            if !failure.as_ref().is_some_and(|why| form.add_needed(why)) {
                failure.inspect(|why| self.station().refuse(why));
                withdrawn = Some(form.withdraw().ok_or(Leave::Reject)?);
            }
        }
    }

    fn execute(
        &self,
        Located { overlay, function }: Located,
        given: &Given,
        target: Option<Pointer>,
    ) -> Outcome<Result<()>> {
        self.station().dispatcher.load(overlay);
        let given = &self.station().up_to_date(given);
        self.perform(
            &self.title(function),
            Deed::Call(function, given, target),
            |work| match target {
                Some(target) => work.redefine(target, function, given),
                None => work.call(function, given),
            },
        )
    }

    /// Runs a core from an irregular dialogue. If it fails, says why and leaves that dialogue.
    pub fn carry_out(&self, function: &Function, given: &Given) -> Outcome<()> {
        self.perform(&self.title(function), Deed::Call(function, given, None), |work| {
            work.call(function, given)
        })?
        .map_err(|why| self.give_up(&why))
    }

    /// Asks for an entity, and then for the construction that is to define it from now on.
    pub async fn redefine(&self, function: &Function) -> Outcome<()> {
        let Value::Pick(pick) =
            self.ask_for(function, &function.parameters[0], &Given::default(), None).await?
        else {
            return Ok(());
        };
        let prompt = Prompt {
            title: self.title(function),
            help: help::for_function(function),
            default: self.usual_definition(pick.pointer),
            chosen: Arc::new(vec![pick.pointer]),
            ..Prompt::new("MENU PATH OF NEW DEFINITION =", Expecting::Value(Kind::Word))
        };
        let construction = |_: &Station, reply: &Reply| {
            let path = if let Reply::Line(line) = reply { parse_path(line.trim()) } else { None };
            let located = path.and_then(|path| self.menus.item(&path)?.function);
            located
                .filter(|it| it.function.build.is_some())
                .context("expected the path of a construction, such as 9.2; /word finds one")
        };
        let located = self.ask(prompt, construction).await?;
        self.run_once(located, &Given::default(), Some(pick.pointer)).await
    }

    /// The path of the function that made an entity, or of the one that keys in its type.
    fn usual_definition(&self, pointer: Pointer) -> Option<String> {
        let station = self.station();
        let common = &station.workspace.common;
        let key = match common.definition(pointer) {
            Some(link) => common.step(link.step).ok()?.key,
            None => format!("{}.key-in", common.entity(pointer).ok()?.shape.type_name()),
        };
        self.menus.path_of(&key).map(|path| spell_path(path).replace("F.", ""))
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
    pub(super) async fn ask_for(
        &self,
        function: &Function,
        parameter: &Parameter,
        given: &Given,
        withdrawn: Option<Value>,
    ) -> Outcome<Value> {
        let prompt = self.prompt_for(function, parameter, given);
        if let Some((_, last)) = given.0.iter().rfind(|(_, value)| value.point().is_some()) {
            self.station().last_position = last.clone();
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
            _ if value.point().is_some() => self.station().last_position = value.clone(),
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
            match value.plain() {
                Value::Position(position) => anchors.push(position.point),
                Value::Pick(pick) => chosen.push(pick.pointer),
                Value::Selection(pointers) => chosen.extend(pointers),
                _ => {}
            }
        }
        let (station, plain) =
            (self.station(), Prompt::new(parameter.prompt, Expecting::Value(parameter.kind)));
        let common = &station.workspace.common;
        let line = |(reply, name): (String, String)| match &*name {
            "" => (reply.clone(), Some(reply)),
            _ => (format!("{reply:>2}.{name}"), Some(reply)),
        };
        let on_screen =
            parameter.default_on_screen.map(|default| default(&station.viewport.glimpse()));
        Prompt {
            default: on_screen.or(parameter.default.map(|default| default(common))),
            listing: parameter.answers.map_or(plain.listing.clone(), |answers| {
                answers(common).into_iter().map(line).collect()
            }),
            title: self.title(function),
            help: help::for_function(function),
            wants_square: parameter.name == Parameter::SQUARE.name,
            band: parameter.band,
            among: parameter.among,
            anchors,
            chosen: Arc::new(chosen),
            ..plain
        }
    }

    /// A part file is added to, and only the part of the same name is at risk.
    async fn confirm_overwriting(&self, name: &str) -> Outcome<()> {
        let path = files::typed_path(name);
        let is_at_risk = match Format::for_output(&path) {
            Ok(Format::Tape3 | Format::Archive(_)) => {
                let parts = crate::formats::parts_in(&path).unwrap_or_default();
                parts.iter().any(|part| part.is(&self.station().workspace.id))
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
