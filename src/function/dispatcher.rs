//! The dispatcher: finds functions in the overlay table, and knows which coreload is in core.

use std::cell::{Cell, OnceCell, RefCell};
use std::io::Write;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;

use super::{Function, Overlay};
use crate::formats::{Progress, Watcher};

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

pub struct Dispatcher {
    overlays: &'static [&'static Overlay],
    keys: OnceCell<FxHashMap<&'static str, Located>>,
    in_core: Cell<u16>,
    trace: RefCell<Option<Box<dyn Write>>>,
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
            trace: RefCell::new(None),
            watcher: RefCell::new(None),
            interrupt: Arc::default(),
        }
    }

    /// Each load is logged to `trace` from now on: the manual's CT file.
    pub fn trace_to(&self, trace: Box<dyn Write>) {
        self.trace.replace(Some(trace));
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
        if self.in_core.replace(overlay.coreload) == overlay.coreload {
            return;
        }
        if let Some(trace) = self.trace.borrow_mut().as_mut() {
            // A trace that cannot be written is no reason to stop the work that it traces.
            let _ = writeln!(trace, "CORELOAD {:3} {}", overlay.coreload, overlay.name);
        }
    }

    pub fn load_main_menu(&self) {
        self.load(&MAIN_MENU);
    }

    pub fn load_grapl(&self) {
        self.load(&GRAPL_EXECUTIVE);
    }
}
