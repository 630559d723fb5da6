//! The braille workstation on ratatui and crossterm: the only code that touches the tty.

mod colours;
mod input;
mod picture;
mod render;
mod tty;
mod watching;

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

pub use colours::Palette;
pub use render::{drawing_as_text, screen_as_text};
pub use tty::screen_size;

use self::picture::Canvas;
use crate::device::Braille;
use crate::session::{Event, Key, Session};

/// How long a frame waits for its picture. A slower one appears when it is ready.
const PICTURE_PATIENCE: Duration = Duration::from_millis(40);
/// How long a flood of input may put off the next frame.
const LONGEST_BURST: Duration = Duration::from_millis(50);

/// Everything that the workstation waits for comes down one channel, so it sleeps when idle.
enum Message {
    Input(Event),
    Painted(u64, Result<Braille>),
    /// The number of a signal. A lost terminal counts as a hang-up.
    Stopped(i32),
    /// The process is back in the foreground, on an empty screen.
    Continued,
    /// A file that is being watched has changed.
    Saved,
}

pub fn check_is_terminal() -> Result<()> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "the workstation needs a terminal; in a script, use ddn show, run or replay"
    );
    Ok(())
}

/// Runs a session to its end. Returns the signal that stopped it first, if one did.
pub fn run(session: &mut Session, is_watching: bool) -> Result<Option<i32>> {
    let (sender, messages) = mpsc::channel();
    let interrupt = session.station().dispatcher.interrupt.clone();
    tty::forward_signals(sender.clone(), interrupt.clone())?;
    let _restored_on_drop = tty::Takeover::begin()?;
    let is_scribbled_on = Rc::new(Cell::new(false));
    let flag = is_scribbled_on.clone();
    session.station().dispatcher.show_progress(move |share| {
        flag.set(true);
        tty::show_progress(share);
    });
    if is_watching {
        watching::watch(session.station().dispatcher.inputs.clone(), sender.clone());
    }
    input::forward(sender.clone(), interrupt);
    let out = io::BufWriter::with_capacity(1 << 16, io::stdout());
    // Its destructor prints if the terminal has gone, and printing would then panic.
    let terminal = ManuallyDrop::new(Terminal::new(CrosstermBackend::new(out))?);
    Workstation {
        session,
        terminal,
        messages,
        canvas: Canvas::new(sender),
        palette: Palette::detect(),
        repaints: 0,
        is_scribbled_on,
        has_been_interrupted: false,
    }
    .serve()
}

struct Workstation<'a, W: Write> {
    session: &'a mut Session,
    terminal: ManuallyDrop<Terminal<CrosstermBackend<W>>>,
    messages: Receiver<Message>,
    canvas: Canvas,
    palette: Palette,
    repaints: u64,
    /// Something was written to the screen behind ratatui's back.
    is_scribbled_on: Rc<Cell<bool>>,
    /// A Ctrl-C that is still on its way has stopped some work, and has no more to do.
    has_been_interrupted: bool,
}

impl<W: Write> Workstation<'_, W> {
    fn serve(&mut self) -> Result<Option<i32>> {
        let mut next = None;
        while !self.session.is_over() {
            if next.is_none() && self.canvas.refresh(&self.session.station()) {
                next = self.messages.recv_timeout(PICTURE_PATIENCE).ok();
            }
            if next.is_none() {
                self.draw()?;
                next = Some(self.messages.recv()?);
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
            Message::Painted(number, picture) => self.canvas.accept(number, picture?),
            Message::Input(event) => {
                // Ctrl-C stops what is running when it is pressed, and not what was typed ahead.
                let interrupt = self.session.station().dispatcher.interrupt.clone();
                interrupt.store(false, Ordering::Relaxed);
                if !(event == Event::Key(Key::Control('c'))
                    && std::mem::take(&mut self.has_been_interrupted))
                {
                    self.has_been_interrupted |=
                        self.session.feed(event).is_some() && interrupt.load(Ordering::Relaxed);
                }
            }
        }
        Ok(None)
    }

    fn draw(&mut self) -> Result<()> {
        let repaints = self.session.station().repaints;
        if std::mem::replace(&mut self.repaints, repaints) != repaints
            || self.is_scribbled_on.take()
        {
            let size = self.terminal.size()?;
            self.terminal.resize(size.into())?;
        }
        self.terminal.try_draw(|frame| {
            let drawn = render::screen(
                self.session,
                self.canvas.picture(),
                self.palette,
                frame.buffer_mut(),
            );
            frame.set_cursor_position(drawn.map_err(io::Error::other)?);
            io::Result::Ok(())
        })?;
        Ok(())
    }
}
