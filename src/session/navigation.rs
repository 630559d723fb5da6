//! Going through the menus.

use anyhow::{Context, Result, anyhow};

use super::answers::split_key_in;
use super::dialogue::Dialogue;
use super::help;
use super::menus::parse_path;
use super::prompt::{Expecting, Leave, Outcome, Prompt, Reply, choice};
use super::station::Tone;
use crate::function::{Filter, Given, Kind, Pick, Value};
use crate::text::excerpt;

/// What a reply to a menu can be.
enum Choice {
    Path(Vec<u32>),
    /// The crosshair, and what is under it.
    Pointing(Option<Pick>),
}

impl Dialogue {
    /// The whole of a session after its start-up. Returns when it is over.
    pub(super) async fn menus(&self) {
        let mut path = Vec::new();
        loop {
            let (menu, outcome) = self.step(&path).await;
            path = match outcome {
                Ok(next) | Err(Leave::Jump(next)) => next,
                Err(Leave::Reject | Leave::Complete) => {
                    path[..path.len().saturating_sub(1).min(menu)].to_vec()
                }
                Err(Leave::Interrupt) if path.is_empty() && self.offer_to_quit().await => return,
                Err(Leave::Interrupt) => Vec::new(),
                Err(Leave::End) => return,
            };
        }
    }

    /// Shows the menu or runs the function at `path`. Returns how much of the path is menus, and
    /// where to go next.
    async fn step(&self, path: &[u32]) -> (usize, Outcome<Vec<u32>>) {
        let is_menu = |length: &usize| {
            self.menus.item(&path[..*length]).is_some_and(|item| item.function.is_none())
        };
        let menu = &path[..(1..=path.len()).take_while(is_menu).count()];
        self.station().menu = menu.to_vec();
        if menu.len() == path.len() {
            return (menu.len(), self.choose(menu).await);
        }
        (menu.len(), self.run_path(path).await.map(|()| menu.to_vec()))
    }

    /// A menu or function reached by its letter: one function is run, and that is all.
    pub(super) async fn excursion(&self, mut path: Vec<u32>) -> Outcome<()> {
        while self.menus.item(&path).is_some_and(|item| item.function.is_none()) {
            path = self.choose(&path).await?;
        }
        self.run_path(&path).await
    }

    async fn run_path(&self, path: &[u32]) -> Outcome<()> {
        let (path, given) = self.split_path(path);
        match self.menus.item(path).and_then(|item| item.function) {
            Some(located) => self.run(located, given).await,
            None => Ok(()),
        }
    }

    /// A path may go one step past a function whose first prompt is a numbered choice, and answer it.
    fn split_path<'a>(&self, path: &'a [u32]) -> (&'a [u32], Given) {
        if let Some((number, to_function)) = path.split_last()
            && let Some(located) = self.menus.item(to_function).and_then(|item| item.function)
            && let Some(first) = located.function.parameters.first().filter(|first| !first.optional)
        {
            let value = match first.kind {
                Kind::Choice(words) if (1..=words.len()).contains(&(*number as usize)) => {
                    Value::Number(f64::from(number - 1))
                }
                Kind::Integer { .. } if first.answers.is_some() => Value::Number((*number).into()),
                _ if first.answers.is_some() => Value::Text(number.to_string()),
                _ => return (path, Given::default()),
            };
            return (to_function, Given(vec![(first.name, value)]));
        }
        (path, Given::default())
    }

    pub(super) fn check_path(&self, path: &[u32]) -> Result<()> {
        self.menus.check(self.split_path(path).0)
    }

    async fn choose(&self, menu: &[u32]) -> Outcome<Vec<u32>> {
        loop {
            self.station().dispatcher.load_main_menu();
            let choice = self.ask(self.menu_prompt(menu), |station, reply| match reply {
                Reply::Line(line) => {
                    let path =
                        [menu, &parse_path(line).with_context(|| not_a_choice(line))?].concat();
                    self.check_path(&path).map(|()| Choice::Path(path))
                }
                _ => station.pick_at_crosshair(Filter::ANY).map(Choice::Pointing),
            });
            match choice.await? {
                Choice::Path(path) => return Ok(path),
                Choice::Pointing(Some(pick)) => self.identify(pick),
                Choice::Pointing(None) => {}
            }
        }
    }

    fn identify(&self, pick: Pick) {
        let mut station = self.station();
        match station.workspace.common.describe(pick.pointer) {
            Ok(lines) => station.tell(Tone::Plain, &lines[0]),
            Err(why) => station.refuse(&why),
        }
    }

    fn menu_prompt(&self, menu: &[u32]) -> Prompt {
        let mut listing = Vec::new();
        for (number, item) in self.menus.within(menu) {
            listing.resize(number as usize - 1, (String::new(), None));
            listing.push(choice(number, &item.name));
        }
        Prompt {
            title: self.menus.item(menu).map(|item| item.name.clone()).unwrap_or_default(),
            listing,
            help: help::for_menu(&self.menus, menu),
            ..Prompt::new("CHOICE =", Expecting::MenuChoice)
        }
    }

    pub(super) fn menu_as_text(&self) -> String {
        let menu = self.station().menu.clone();
        let Prompt { title, listing, .. } = self.menu_prompt(&menu);
        let title = format!("--- {}", if title.is_empty() { "MAIN MENU" } else { &title });
        listing
            .into_iter()
            .filter(|(line, _)| !line.is_empty())
            .fold(title, |text, (line, _)| text + "\n" + &line)
    }

    async fn offer_to_quit(&self) -> bool {
        let unfiled = self.station().workspace.has_unfiled_changes();
        let question = if unfiled { "QUIT SESSION WITHOUT FILING?" } else { "QUIT SESSION?" };
        let answer = self.ask_yes_or_no(Prompt::new(question, Expecting::YesOrNo)).await;
        if answer == Ok(true) || answer == Err(Leave::Interrupt) && !unfiled {
            self.station().quit();
        }
        self.station().ending.is_some()
    }

    pub(super) async fn key_in(&self, letters: &str, value: &str) -> Outcome<()> {
        let dispatcher = self.station().dispatcher.clone();
        let prepared = match dispatcher.by_key_in(letters) {
            Some(located) if value.is_empty() => Ok((located, Given::default())),
            Some(located) => {
                let first = &located.function.parameters[0];
                let answer = self.station().answer_to(first, &Reply::Line(value.to_owned()));
                answer.map(|value| (located, Given(vec![(first.name, value)])))
            }
            None => {
                let known: Vec<&str> =
                    dispatcher.functions().filter_map(|located| located.function.key_in).collect();
                Err(anyhow!(
                    "{letters}= is not a key-in; they are XY= DL= DX= DI= {}=",
                    known.join("= ")
                ))
            }
        };
        match prepared {
            Ok((located, given)) => return self.run(located, given).await,
            Err(why) => self.station().refuse(&why),
        }
        Ok(())
    }
}

fn not_a_choice(line: &str) -> String {
    let is_position = line.contains(',') || split_key_in(line).is_some();
    let hint = if is_position {
        "choose a function before giving a position"
    } else {
        "? gives help, and /word finds a function"
    };
    format!("expected a number from the menu, not '{}'; {hint}", excerpt(line.trim()))
}
