//! The workstation's dialogue: prompts, replies and menus. It knows no terminal.

mod answers;
mod asking;
mod dialogue;
mod editor;
mod event;
mod finding;
mod form;
mod guide;
mod help;
mod input;
mod journalling;
pub mod keystrokes;
mod layout;
mod macros;
pub mod menus;
mod navigation;
mod pane;
mod pointing;
mod prompt;
mod recorder;
mod screen;
mod selecting;
mod sight;
mod start_up;
mod station;
pub mod tablet;
mod viewport;
mod ways;
mod workspace;

use std::cell::Ref;
use std::collections::VecDeque;
use std::io::Write;
use std::path::PathBuf;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Waker};

use anyhow::Result;

pub use dialogue::{Conversation, Dialogue};
pub use editor::Editor;
pub use event::{Direction, Event, Key, Mouse, Spot};
pub use layout::Layout;
pub use macros::Showing;
pub use prompt::{Expecting, Leave, Outcome, Prompt};
pub use screen::Aids;
pub use sight::Sight;
pub use start_up::Start;
pub use station::{Ending, Station, Tone};
pub use workspace::{DEFAULT_PART_FILE, Job, Workspace};

use self::prompt::Reply;
use self::recorder::{Consequence, Recorder};
use self::tablet::Tablet;
use self::viewport::Viewport;
use crate::device::Grid;
use crate::files;
use crate::function::Dispatcher;
use crate::tape3::WorkingStorage;

pub struct Settings {
    pub screen: Grid,
    pub start: Start,
    /// False for a replay.
    pub is_attended: bool,
    /// Shown on the first screen.
    pub message: Vec<(Tone, String)>,
    /// Each gets the session as a keystroke file.
    pub record_to: Vec<Box<dyn Write>>,
    /// It gets the session as a macro.
    pub journal: Option<PathBuf>,
    /// A macro to run once the session has started.
    pub showing: Option<Showing>,
}

impl Settings {
    /// With nothing shown first, and nothing recorded.
    pub fn unattended(screen: Grid, start: Start) -> Self {
        Self {
            screen,
            start,
            is_attended: false,
            message: Vec::new(),
            record_to: Vec::new(),
            journal: None,
            showing: None,
        }
    }
}

pub struct Session {
    dialogue: Rc<Dialogue>,
    /// The whole conversation, waiting for its next reply. `None` once it is over.
    talk: Option<Pin<Box<dyn Future<Output = ()>>>>,
    pub editor: Editor,
    /// Counts the replies that the dialogue has been given.
    pub replies: u64,
    recorder: Option<Recorder>,
}

impl Session {
    pub fn new(
        workspace: Workspace,
        dispatcher: Rc<Dispatcher>,
        settings: Settings,
    ) -> Result<Self> {
        let (layout, menus) =
            (Layout { screen: settings.screen, tablet: None }, menus::Menus::load(&dispatcher)?);
        if settings.is_attended {
            let own = files::configuration_folder().map(|folder| folder.join(Tablet::FILE_NAME));
            dispatcher.tablet_file.replace(own);
        }
        let station = Station {
            viewport: Viewport::fitted(layout.drawing(), &workspace.common)?,
            working: WorkingStorage::for_part_file(workspace.library.path()),
            workspace,
            dispatcher,
            is_attended: settings.is_attended,
            layout,
            prompt: Prompt::default(),
            mailbox: None,
            message: settings.message,
            message_page: 0,
            transcript: VecDeque::new(),
            refusal: None,
            for_recording: None,
            is_work_at_risk: false,
            warnings: Vec::new(),
            last_position: crate::function::Value::ORIGIN,
            menu: Vec::new(),
            edition: 0,
            repaints: 0,
            journal: None,
            showing: settings.showing,
            parked: None,
            pointer: Spot::default(),
            tablet: None,
            guide: None,
            has_started: false,
            ending: None,
        };
        let dialogue = Dialogue::new(station, menus);
        let talk = Box::pin(converse(dialogue.clone(), settings.start, settings.journal));
        let recorder =
            Some(settings.record_to).filter(|files| !files.is_empty()).map(Recorder::new);
        let mut session =
            Self { dialogue, talk: Some(talk), editor: Editor::default(), replies: 0, recorder };
        session.resume();
        session.begin_recording();
        Ok(session)
    }

    pub fn station(&self) -> Ref<'_, Station> {
        self.dialogue.station.borrow()
    }

    pub fn into_workspace(self) -> Workspace {
        self.dialogue.station().unpark();
        let spare = Workspace::new(Default::default(), DEFAULT_PART_FILE.as_ref());
        std::mem::replace(&mut self.dialogue.station().workspace, spare)
    }

    /// Finishes the macro that is being recorded, if one is.
    pub fn stop_journal(&mut self) {
        self.dialogue.station().stop_journal();
    }

    /// Runs the macro that is on show again.
    pub fn rebuild(&mut self) {
        self.dialogue.station().rebuild();
    }

    /// Adds to the message on the screen.
    pub fn warn(&mut self, warning: &str) {
        self.dialogue.station().tell(Tone::Warning, warning);
    }

    /// The warnings since the last call, for an owner that does not show each screen.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.dialogue.station().warnings)
    }

    pub fn is_over(&self) -> bool {
        self.talk.is_none()
    }

    /// Returns why the event was refused, if it was. The screen says so too.
    pub fn feed(&mut self, event: Event) -> Option<String> {
        match self.expand(&event) {
            None => self.take(event),
            Some(Ok(events)) => events
                .into_iter()
                .find_map(|event| if self.is_over() { None } else { self.take(event) }),
            Some(Err(why)) => {
                let mut station = self.dialogue.station();
                station.message.clear();
                station.refuse(&why);
                station.refusal.take()
            }
        }
    }

    fn take(&mut self, event: Event) -> Option<String> {
        let (had_started, was_safeguard) =
            (self.station().has_started, self.station().prompt.is_safeguard);
        let replayable = self.handle(event);
        self.dialogue.station().follow_with_journal();
        self.dialogue.station().advance_guide();
        let refusal = self.dialogue.station().refusal.take();
        let awaits_safeguard = self.station().prompt.is_safeguard && !self.is_over();
        let instead = self.dialogue.station().for_recording.take();
        if let Some((statement, recorder)) = instead.zip(self.recorder.as_mut()) {
            recorder.put_before_held(Event::Line(statement));
        }
        match replayable {
            _ if !had_started => self.begin_recording(),
            Some(event) => self.record(
                event,
                Consequence { was_safeguard, awaits_safeguard, refused: refusal.is_some() },
            ),
            None => {}
        }
        refusal
    }

    fn reply(&mut self, reply: Reply) {
        let mut station = self.dialogue.station();
        // A result stays on show through the `]` that ends its function.
        if reply != Reply::Complete || station.message.iter().any(|(tone, _)| *tone == Tone::Error)
        {
            station.message.clear();
        }
        station.mailbox = Some(reply);
        drop(station);
        self.replies += 1;
        self.resume();
    }

    fn resume(&mut self) {
        let mut context = Context::from_waker(Waker::noop());
        self.talk.take_if(|talk| talk.as_mut().poll(&mut context).is_ready());
    }

    /// A replay starts at the main menu, so what start-up settled is recorded as its first lines.
    fn begin_recording(&mut self) {
        let station = self.station();
        if !station.has_started {
            return;
        }
        let mut events =
            vec![Event::Resize(station.layout.screen), Event::Part(station.workspace.id.clone())];
        if station.workspace.common.all_entries().next().is_none() {
            events
                .extend(start_up::as_statements(&station.workspace.common.modals).map(Event::Line));
        }
        drop(station);
        events.into_iter().for_each(|event| self.record(event, Consequence::default()));
    }

    fn record(&mut self, event: Event, consequence: Consequence) {
        if let Some(Err(why)) =
            self.recorder.as_mut().map(|recorder| recorder.record(event, consequence))
        {
            self.recorder = None;
            self.dialogue.station().tell(Tone::Warning, &format!("recording has stopped: {why}"));
        }
    }
}

async fn converse(dialogue: Rc<Dialogue>, start: Start, journal: Option<PathBuf>) {
    if dialogue.start_up(start).await.is_ok() {
        dialogue.station().has_started = true;
        dialogue.open_macro().await;
        let started = journal.map_or(Ok(()), |path| dialogue.station().start_journal(&path));
        started.unwrap_or_else(|why| dialogue.station().refuse(&why));
        dialogue.menus().await;
    }
}
