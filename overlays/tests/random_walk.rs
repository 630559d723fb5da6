//! A seeded random walk over the menus. `DDN_WALKS=0..500` takes more walks, or others.

use std::process::Command;
use std::rc::Rc;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::common::Common;
use crate::device::Grid;
use crate::entity::integrity;
use crate::function::{Dispatcher, Function, Kind};
use crate::overlays::TABLE;
use crate::session::menus::{Menus, spell_path};
use crate::session::{Expecting, Session, Settings, Start, Workspace, keystrokes};
use crate::tape3::PartId;

const STEPS: usize = 200;
const USUAL_WALKS: &str = "0..20";

const NUMBERS: &str = "1 2 3 5 0.5 10 30 45 90 180 360 0 -1 -7.5 1e-9 1e9 1e30 1/3";
const WORDS: &str = "1 2 A C1 R1 ALL DOOR FLAG RESISTOR RED DASHED 1,5-9 * Größe out.patlib";
const FILES: &str = "plan.dxf plan.csv plan.cel plan.grapl out.dxf out.dgn out.igs out.svg out.nc out.3dmf out.grapl out.tape3";
const NONSENSE: &str =
    "1e999 1/0 #0 #99999 ,, ( ' DL= XY=1 \u{1b}x \u{1F4D0} F.99 9999999999999999999999";
const KEYS: &str =
    "[ ] ] ] <Enter> <Enter> <C-z> <C-z> <C-y> <C-c> <PgUp> <PgDn> <Home> <Left> <Up> ? M";

struct Walker {
    random: TestRng,
    session: Session,
    /// Each function, with the reply that starts it.
    functions: Vec<(String, &'static Function)>,
    /// All that has been typed, as a keystroke file.
    typed: Vec<String>,
}

impl Walker {
    fn new(seed: u64) -> Self {
        let dispatcher = Rc::new(Dispatcher::new(TABLE));
        let menus = Menus::load(&dispatcher).unwrap();
        // Menu 4 would leave the part, and its history with it.
        let staying =
            menus.all().filter(|(path, _)| path[0] != 4 || [1, 5].contains(&path[path.len() - 1]));
        let functions =
            staying.filter_map(|(path, it)| Some((spell_path(path), it.function?.function)));
        let id = PartId { name: "WALK".to_owned(), sheet: 1 };
        let workspace = Workspace::new(id, format!("{seed}.tape3").as_ref());
        let settings = Settings::unattended(
            Grid { columns: 80, rows: 24, cell_aspect: 2.0 },
            Start::NamedPart,
        );
        Self {
            random: TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)),
            functions: functions.collect(),
            session: Session::new(workspace, dispatcher, settings).unwrap(),
            typed: Vec::new(),
        }
    }

    fn below(&mut self, count: usize) -> usize {
        self.random.next_u32() as usize % count.max(1)
    }

    fn one_of(&mut self, words: &str) -> String {
        let words: Vec<&str> = words.split(' ').collect();
        words[self.below(words.len())].to_owned()
    }

    /// What a user might type next. A function's example fills the part with entities of its kinds.
    fn next_lines(&mut self) -> Vec<String> {
        let expecting = self.session.station().prompt.expecting;
        let chosen = self.below(self.functions.len());
        let (path, function) = self.functions[chosen].clone();
        let is_between = expecting == Expecting::MenuChoice;
        vec![match (self.below(20), expecting) {
            (0, _) => self.one_of(NONSENSE),
            (1..=3, _) => self.one_of(KEYS),
            (4..=11, _) if is_between => {
                return function.example.lines().map(|line| format!(":{line}")).collect();
            }
            (4, _) => "<C-c>".to_owned(),
            (_, Expecting::MenuChoice) => path,
            (_, Expecting::YesOrNo) => self.one_of("Y N"),
            (_, Expecting::Value(kind)) => self.value(kind),
        }]
    }

    fn value(&mut self, kind: Kind) -> String {
        match kind {
            Kind::Position | Kind::Offset => {
                let count = 2 + self.below(5) / 4;
                (0..count).map(|_| self.one_of(NUMBERS)).collect::<Vec<_>>().join(",")
            }
            Kind::Selection if self.below(2) == 0 => self.one_of("] ] ] ALL"),
            Kind::Selection | Kind::Pick(_) => self.entity(kind),
            Kind::Choice(words) => words[self.below(words.len())].to_owned(),
            Kind::Word | Kind::Words | Kind::Text => self.one_of(WORDS),
            Kind::InputFile | Kind::OutputFile => self.one_of(FILES),
            _ => self.one_of(NUMBERS),
        }
    }

    fn entity(&mut self, kind: Kind) -> String {
        let (part, filter) = (self.part(), Expecting::Value(kind).filter().unwrap());
        let fitting: Vec<_> = part.in_hand().filter(|(_, entry)| filter.accepts(entry)).collect();
        fitting
            .get(self.below(fitting.len()))
            .map_or("#1".to_owned(), |it| it.1.sequence.to_string())
    }

    fn part(&self) -> Common {
        self.session.station().workspace.common.clone()
    }

    /// False if the part in hand is being left.
    fn enter(&mut self, line: String) -> bool {
        let before = self.part();
        println!("{line}");
        for event in keystrokes::parse_line(&line).unwrap_or_default() {
            self.session.feed(event);
        }
        self.typed.push(line);
        if self.part() != before {
            integrity::check(&self.part()).unwrap();
        }
        !self.session.is_over() && !self.session.station().prompt.is_between_parts
    }

    fn walk(mut self) {
        while self.typed.len() < STEPS {
            if !self
                .next_lines()
                .into_iter()
                .filter(|it| !it.starts_with(":GET"))
                .all(|line| self.enter(line))
            {
                break;
            }
        }
        crate::terminal::screen_as_text(&self.session).unwrap();
        let Workspace { mut common, mut history, .. } = self.session.into_workspace();
        while history.undo(&mut common).is_some() {}
        assert!(common == Common::new(), "undoing it all left something");
    }
}

/// Replies name files in the current folder, so each walk is a process in a folder of its own.
#[test]
fn a_random_walk_keeps_the_part_sound_and_can_be_undone() {
    if let Ok(seed) = std::env::var("DDN_WALK") {
        return Walker::new(seed.parse().unwrap()).walk();
    }
    let walks = std::env::var("DDN_WALKS").unwrap_or(USUAL_WALKS.to_owned());
    let (first, end) = walks.split_once("..").unwrap();
    let failures: Vec<String> =
        (first.parse().unwrap()..end.parse().unwrap()).filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn failure(seed: u64) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    for ending in ["dxf", "csv", "cel", "grapl"] {
        let name = format!("plan.{ending}");
        std::fs::copy(super::PLAN.replace("plan.dxf", &name), folder.path().join(name)).unwrap();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command
        .args(["a_random_walk", "--nocapture"])
        .current_dir(&folder)
        .env("DDN_WALK", seed.to_string());
    let output = command.output().unwrap();
    let [typed, complaint] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    (!output.status.success())
        .then(|| format!("walk {seed}: {complaint}after: {}", typed.replace('\n', " | ")))
}
