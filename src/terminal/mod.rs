//! The workstation on a terminal: the only code that touches the tty.

mod answers;
mod cells;
mod choice;
mod colours;
mod graphics;
mod input;
#[cfg_attr(not(unix), path = "console.rs")]
mod keyboard;
mod look;
mod picture;
mod printing;
mod render;
#[cfg(unix)]
mod sequences;
mod storage;
mod tiles;
mod tty;
mod watching;

use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::rc::Rc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

pub use choice::{TerminalKind, Wishes};
pub use look::Scheme;
pub use printing::Printer;
pub use render::screen_as_text;
pub use tty::{USUAL_SCREEN, screen_size};

use self::cells::Cells;
use self::choice::{Choice, Manner};
use self::input::Input;
use self::keyboard::Keyboard;
use self::picture::{Easel, Medium, Picture};
use self::storage::{Crosshair, Storage};
use self::tty::{Modes, Takeover};
use crate::device::Grid;
use crate::session::{Event, Key, Session};

/// How long a frame waits for its picture. A slower one appears when it is ready.
const PICTURE_PATIENCE: Duration = Duration::from_millis(40);
/// How long a flood of input may put off the next frame.
const LONGEST_BURST: Duration = Duration::from_millis(50);

/// Everything that the workstation waits for comes down one channel, so it sleeps when idle.
enum Message {
    Input(Input),
    Painted(u64, Result<Picture>),
    /// The number of a signal. A lost terminal counts as a hang-up.
    Stopped(i32),
    /// The process is back in the foreground, on an empty screen.
    Continued,
    /// A file that is being watched has changed.
    Saved,
}

/// A way of showing a session, and of understanding what the terminal sends back.
trait Screen {
    /// As the session is to see it.
    fn grid(&self) -> Grid;

    fn medium(&self, session: &Session) -> Medium;

    fn events(&mut self, input: Input, session: &Session) -> Vec<Event>;

    /// Returns why the event was refused, if it was.
    fn feed(&mut self, event: Event, session: &mut Session) -> Result<Option<String>> {
        Ok(session.feed(event))
    }

    /// `is_afresh` if what the terminal shows is not to be relied on.
    fn draw(
        &mut self,
        session: &Session,
        picture: Option<&Rc<Picture>>,
        is_afresh: bool,
    ) -> Result<()>;

    /// For a screen that sends a frame little by little: how soon to call again, if at all.
    fn send_more(&mut self) -> Result<Option<Duration>> {
        Ok(None)
    }
}

pub fn check_is_terminal(wishes: &Wishes) -> Result<()> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "the workstation needs a terminal; in a script, use ddn show, run or replay"
    );
    ensure!(
        wishes.is_for_tektronix() || !std::env::var("TERM").is_ok_and(|term| term == "dumb"),
        "the workstation needs a terminal that can move its cursor, and TERM is dumb; \
         ddn show, run and replay work on any"
    );
    Ok(())
}

/// Runs a session to its end. Returns the signal that stopped it first, if one did.
pub fn run(session: &mut Session, wishes: &Wishes, is_watching: bool) -> Result<Option<i32>> {
    let (sender, messages) = mpsc::channel();
    let interrupt = session.station().dispatcher.interrupt.clone();
    tty::forward_signals(sender.clone(), interrupt.clone())?;
    let (takeover, mut keyboard) = (Takeover::begin()?, Keyboard::default());
    let choice = wishes.choose(&wishes.ask(&mut keyboard)?);
    let (screen, modes, crosshair) = screen_for(&choice, wishes);
    takeover.enter(modes)?;
    if screen.grid() != session.station().layout.screen {
        session.feed(Event::Resize(screen.grid()));
    }
    choice.apology.iter().for_each(|apology| session.warn(apology));
    let is_scribbled_on = show_progress(session, choice.manner);
    if is_watching {
        watching::watch(session.station().dispatcher.inputs.clone(), sender.clone());
    }
    input::forward(keyboard, crosshair, sender.clone(), interrupt);
    Workstation {
        session,
        screen,
        messages,
        easel: Easel::new(sender),
        repaints: 0,
        is_scribbled_on,
        has_been_interrupted: false,
    }
    .serve()
}

fn screen_for(choice: &Choice, wishes: &Wishes) -> (Box<dyn Screen>, Modes, Crosshair) {
    match choice.manner {
        Manner::Cells(graphics) => {
            let modes = Modes::for_cells(graphics, wishes.has_mouse);
            (Box::new(Cells::new(choice.look, graphics)), modes, Crosshair::default())
        }
        Manner::Storage { is_window } => {
            // An emulator's reports come at once, however slowly it is drawn on.
            let crosshair = Crosshair::on_line_of(wishes.baud.filter(|_| !is_window));
            let screen = Storage::new(wishes.baud, crosshair.clone());
            (Box::new(screen), storage::modes(is_window, choice.look), crosshair)
        }
    }
}

/// Returns a flag that is set whenever it has written on the screen. A tube could not rub it out.
fn show_progress(session: &Session, manner: Manner) -> Rc<Cell<bool>> {
    let has_written = Rc::new(Cell::new(false));
    let flag = has_written.clone();
    session.station().dispatcher.show_progress(move |share| {
        if let Manner::Cells(_) = manner {
            flag.set(true);
            tty::show_progress(share);
        }
    });
    has_written
}

struct Workstation<'a> {
    session: &'a mut Session,
    screen: Box<dyn Screen>,
    messages: Receiver<Message>,
    easel: Easel,
    repaints: u64,
    /// Something was written to the terminal that the screen does not know of.
    is_scribbled_on: Rc<Cell<bool>>,
    /// A Ctrl-C that is still on its way has stopped some work, and has no more to do.
    has_been_interrupted: bool,
}

impl Workstation<'_> {
    fn serve(&mut self) -> Result<Option<i32>> {
        let mut next = None;
        while !self.session.is_over() {
            let medium = self.screen.medium(self.session);
            if next.is_none() && self.easel.refresh(&self.session.station(), medium) {
                next = self.messages.recv_timeout(PICTURE_PATIENCE).ok();
            }
            if next.is_none() {
                self.draw()?;
                next = Some(self.wait()?);
            }
            let deadline = Instant::now() + LONGEST_BURST;
            while let Some(message) = next.take().filter(|_| !self.session.is_over()) {
                if let Some(signal) = self.receive(message)? {
                    return Ok(Some(signal));
                }
                next = (Instant::now() < deadline).then(|| self.messages.try_recv().ok()).flatten();
            }
        }
        Ok(None)
    }

    fn receive(&mut self, message: Message) -> Result<Option<i32>> {
        match message {
            Message::Stopped(signal) => return Ok(Some(signal)),
            Message::Continued => self.is_scribbled_on.set(true),
            Message::Saved => {
                self.session.station().dispatcher.interrupt.store(false, Ordering::Relaxed);
                self.session.rebuild();
            }
            Message::Painted(number, picture) => self.easel.accept(number, picture?),
            Message::Input(input) => {
                let events = self.screen.events(input, self.session);
                events.into_iter().try_for_each(|event| self.feed(event))?;
            }
        }
        Ok(None)
    }

    fn feed(&mut self, event: Event) -> Result<()> {
        // Ctrl-C stops what is running when it is pressed, and not what was typed ahead.
        let interrupt = self.session.station().dispatcher.interrupt.clone();
        interrupt.store(false, Ordering::Relaxed);
        let is_spent = event == Event::Key(Key::Control('c'))
            && std::mem::take(&mut self.has_been_interrupted);
        if !is_spent && !self.session.is_over() {
            let refusal = self.screen.feed(event, self.session)?;
            self.has_been_interrupted |= refusal.is_some() && interrupt.load(Ordering::Relaxed);
        }
        Ok(())
    }

    fn wait(&mut self) -> Result<Message> {
        while let Some(pause) = self.screen.send_more()? {
            if let Ok(message) = self.messages.recv_timeout(pause) {
                return Ok(message);
            }
        }
        Ok(self.messages.recv()?)
    }

    fn draw(&mut self) -> Result<()> {
        let repaints = self.session.station().repaints;
        let is_asked = std::mem::replace(&mut self.repaints, repaints) != repaints;
        let is_afresh = self.is_scribbled_on.take() || is_asked;
        self.screen.draw(self.session, self.easel.picture(), is_afresh)
    }
}
