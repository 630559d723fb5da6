//! The dispatcher: finds functions in the overlay table, and knows which coreload is in core.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Function, Glimpse, Overlay};
use crate::common::Common;
use crate::formats::{Progress, Watcher};
use crate::grapl::{Interview, Limits, Question};
use crate::session::tablet::Tablet;
use crate::text::printable;

/// The resident's own coreloads, which hold no functions.
static MAIN_MENU: Overlay = Overlay { coreload: 2, name: "MAIN MENU", functions: &[] };
static GRAPL_EXECUTIVE: Overlay =
    Overlay { coreload: 138, name: "GRAPL EXECUTION CONTROLLER", functions: &[] };

/// A function, and the overlay that holds it.
#[derive(Clone, Copy)]
pub struct Located {
    pub overlay: &'static Overlay,
    pub function: &'static Function,
}

/// Three of the manual's four trace files. The fourth, IT, is a keystroke file.
#[derive(Clone, Copy)]
pub enum Trace {
    /// OT: every prompt and message.
    Output,
    /// CT.
    Coreloads,
    /// MT: each function that is run, and each statement of a macro.
    Menus,
}

impl Trace {
    pub const WRITTEN_HERE: [&str; 3] = ["ddn.ot", "ddn.ct", "ddn.mt"];
}

pub struct Dispatcher {
    overlays: &'static [&'static Overlay],
    keys: OnceCell<FxHashMap<&'static str, Located>>,
    in_core: Cell<u16>,
    /// In the order of [`Trace`]; empty unless trace mode is on.
    traces: RefCell<Vec<Box<dyn Write>>>,
    pub limits: Cell<Limits>,
    /// `None` if there is no screen.
    pub glimpse: Cell<Option<Glimpse>>,
    /// `None` for the TFILE beside the part file.
    pub tablet_file: RefCell<Option<PathBuf>>,
    pub interview: RefCell<Option<Interview>>,
    /// The macros and tables that have been read, for whoever watches them.
    pub inputs: Arc<Mutex<BTreeSet<PathBuf>>>,
    watcher: RefCell<Option<Watcher>>,
    /// Set from another thread to stop the work in progress.
    pub interrupt: Arc<AtomicBool>,
}

impl Dispatcher {
    pub fn new(overlays: &'static [&'static Overlay]) -> Self {
        Self {
            overlays,
            keys: OnceCell::new(),
            in_core: Cell::new(0),
            traces: RefCell::default(),
            limits: Cell::default(),
            glimpse: Cell::default(),
            tablet_file: RefCell::default(),
            interview: RefCell::default(),
            inputs: Arc::default(),
            watcher: RefCell::new(None),
            interrupt: Arc::default(),
        }
    }

    pub fn tablet_path(&self, part_file: &Path) -> PathBuf {
        self.tablet_file
            .borrow()
            .clone()
            .unwrap_or_else(|| part_file.with_file_name(Tablet::FILE_NAME))
    }

    /// Turns trace mode on, with a file for each of [`Trace::WRITTEN_HERE`].
    pub fn trace_to(&self, traces: Vec<Box<dyn Write>>) {
        self.traces.replace(traces);
    }

    pub fn is_traced(&self) -> bool {
        !self.traces.borrow().is_empty()
    }

    pub fn trace(&self, trace: Trace, line: &str) {
        if let Some(file) = self.traces.borrow_mut().get_mut(trace as usize) {
            // A trace that cannot be written is no reason to stop the work that it traces.
            let _ = writeln!(file, "{}", printable(line));
        }
    }

    pub fn note_input(&self, path: &Path) {
        self.inputs.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
    }

    pub fn asks_parameters(&self) -> bool {
        self.interview.borrow().as_ref().is_some_and(|interview| interview.asks_parameters)
    }

    /// Whether a macro is doing again what it did before its last question.
    pub fn is_catching_up(&self) -> bool {
        self.interview.borrow().as_ref().is_some_and(|interview| interview.answers_ahead > 0)
    }

    pub fn note_answer_used(&self) {
        if let Some(interview) = self.interview.borrow_mut().as_mut() {
            interview.answers_ahead = interview.answers_ahead.saturating_sub(1);
        }
    }

    /// False if there is nobody to ask it.
    pub fn leave_question(&self, question: &Question, common: &Common) -> bool {
        let mut interview = self.interview.borrow_mut();
        interview
            .as_mut()
            .map(|it| it.unanswered = Some((question.clone(), common.clone())))
            .is_some()
    }

    /// Long reads report to `watcher` from now on.
    pub fn show_progress(&self, watcher: impl Fn(f64) + 'static) {
        self.watcher.replace(Some(Rc::new(watcher)));
    }

    pub fn progress(&self) -> Progress {
        Progress { watcher: self.watcher.borrow().clone(), interrupt: self.interrupt.clone() }
    }

    pub fn functions(&self) -> impl Iterator<Item = Located> + use<> {
        let located = |overlay: &&'static Overlay| {
            let overlay = *overlay;
            overlay.functions.iter().map(move |function| Located { overlay, function })
        };
        self.overlays.iter().flat_map(located)
    }

    pub fn by_key(&self, key: &str) -> Option<Located> {
        let index = || self.functions().map(|located| (located.function.key, located)).collect();
        self.keys.get_or_init(index).get(key).copied()
    }

    pub fn by_key_in(&self, letters: &str) -> Option<Located> {
        self.functions().find(|located| located.function.key_in == Some(letters))
    }

    pub fn by_major(&self, major: &str) -> Vec<Located> {
        self.functions().filter(|located| located.function.major == major).collect()
    }

    pub fn in_core(&self) -> u16 {
        self.in_core.get()
    }

    pub fn load(&self, overlay: &Overlay) {
        if self.in_core.replace(overlay.coreload) != overlay.coreload && self.is_traced() {
            self.trace(
                Trace::Coreloads,
                &format!("CORELOAD {:3} {}", overlay.coreload, overlay.name),
            );
        }
    }

    pub fn load_main_menu(&self) {
        self.load(&MAIN_MENU);
    }

    pub fn load_grapl(&self) {
        self.load(&GRAPL_EXECUTIVE);
    }
}
