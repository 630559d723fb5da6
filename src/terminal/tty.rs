//! Taking the terminal over, and giving it back whatever happens.

use std::io::{self, Write};
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
use crossterm::terminal::{
    self, EndSynchronizedUpdate, EnterAlternateScreen, LeaveAlternateScreen,
};
use crossterm::{Command, cursor, execute, style};

use super::Message;
use super::graphics::{Graphics, Protocol};
use crate::device::{Grid, kitty};

/// For a terminal that does not know its size.
pub const USUAL_SCREEN: Grid = Grid { columns: 80, rows: 24, cell_aspect: Grid::USUAL_ASPECT };

/// Those in force. The panic hook and the thread that takes signals need them too.
static MODES: Mutex<Modes> = Mutex::new(Modes { enter: String::new(), leave: String::new() });

/// What is sent to take a terminal, and to give it back.
#[derive(Default)]
pub struct Modes {
    pub enter: String,
    pub leave: String,
}

fn spelt(command: impl Command) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = command.write_ansi(&mut text);
    text
}

impl Modes {
    pub fn for_cells(graphics: Option<Graphics>, has_mouse: bool) -> Self {
        let mut modes = Self::default();
        modes.add(&spelt(EnterAlternateScreen), &spelt(LeaveAlternateScreen));
        modes.leave += &spelt(cursor::Show);
        modes.add("", &spelt(style::ResetColor));
        if has_mouse {
            modes.add(&spelt(EnableMouseCapture), &spelt(DisableMouseCapture));
        }
        let Some(graphics) = graphics else { return modes };
        if has_mouse && graphics.has_pixel_mouse {
            modes.add("\x1b[?1016h", "\x1b[?1016l");
        }
        if graphics.protocol == Protocol::Kitty {
            modes.add("", kitty::DELETE_ALL);
        }
        modes.add("", &spelt(EndSynchronizedUpdate));
        modes
    }

    /// Modes are left in the opposite order.
    fn add(&mut self, enter: &str, leave: &str) {
        self.enter += enter;
        self.leave.insert_str(0, leave);
    }

    fn in_force() -> MutexGuard<'static, Self> {
        MODES.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// In one piece, so that another thread that gives the terminal back cannot cut into a picture.
pub fn send(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush())
}

/// The width and height of a cell in pixels, if the terminal has told the system.
pub fn cell_size() -> Option<[usize; 2]> {
    let size = terminal::window_size().ok()?;
    cell_in([size.width, size.height].map(usize::from))
}

/// Likewise, from the size of all its text.
pub fn cell_in([width, height]: [usize; 2]) -> Option<[usize; 2]> {
    let (columns, rows) = terminal::size().ok()?;
    Some([width.checked_div(columns.into())?, height.checked_div(rows.into())?])
}

/// `None` if there is no terminal, or it does not know its size.
pub fn screen_size() -> Option<Grid> {
    let (columns, rows) =
        terminal::size().ok().filter(|(columns, rows)| *columns > 0 && *rows > 0)?;
    let aspect = terminal::window_size().ok().map(|size| {
        let aspect =
            f64::from(size.height) * f64::from(columns) / (f64::from(size.width) * f64::from(rows));
        (aspect * 100.0).round() / 100.0
    });
    Some(Grid {
        columns: columns.min(Grid::LONGEST_SIDE),
        rows: rows.min(Grid::LONGEST_SIDE),
        cell_aspect: aspect
            .filter(|aspect| Grid::ASPECTS.contains(aspect))
            .unwrap_or(Grid::USUAL_ASPECT),
    })
}

/// Goes straight to the prompt's row, since no frame is drawn while a function is at work.
pub fn show_progress(share: f64) {
    let Some(size) = screen_size() else { return };
    let row = size.rows.saturating_sub(2);
    let clear = terminal::Clear(terminal::ClearType::CurrentLine);
    let words = if share < 1.0 {
        format!("READING {:.0}%; Ctrl-C stops", share * 100.0)
    } else {
        String::new()
    };
    let _ = execute!(io::stdout(), cursor::MoveTo(0, row), clear, style::Print(words));
}

pub struct Takeover;

impl Takeover {
    /// Only raw mode, in which the terminal can be asked what it is.
    pub fn begin() -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            // Any thread's panic ends the session. The working part is on disk already.
            std::process::exit(101);
        }));
        terminal::enable_raw_mode().map(|()| Self)
    }

    pub fn enter(&self, modes: Modes) -> io::Result<()> {
        *Modes::in_force() = modes;
        take_over()
    }
}

fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    send(Modes::in_force().enter.as_bytes())
}

impl Drop for Takeover {
    fn drop(&mut self) {
        restore();
        *Modes::in_force() = Modes::default();
    }
}

/// Errors are of no use here: they mean that the terminal has gone.
fn restore() {
    let _ = send(Modes::in_force().leave.as_bytes());
    let _ = terminal::disable_raw_mode();
}

/// A flag that is set, in place of the process ending, when it is told to stop.
pub fn note_signals() -> io::Result<Arc<AtomicBool>> {
    let is_stopped = Arc::<AtomicBool>::default();
    #[cfg(unix)]
    for signal in signal_hook::consts::TERM_SIGNALS {
        signal_hook::flag::register(*signal, is_stopped.clone())?;
    }
    Ok(is_stopped)
}

#[cfg(unix)]
pub fn forward_signals(sender: Sender<Message>, interrupt: Arc<AtomicBool>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
    let mut signals = signal_hook::iterator::Signals::new([
        SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT, SIGWINCH,
    ])?;
    // None of these calls can fail but by the terminal or the session having gone.
    std::thread::spawn(move || {
        for signal in &mut signals {
            match signal {
                SIGTSTP => {
                    restore();
                    let _ = signal_hook::low_level::emulate_default_handler(signal);
                }
                SIGWINCH => _ = sender.send(Message::Input(super::input::Input::Resized)),
                SIGCONT => {
                    let _ = terminal::disable_raw_mode().and_then(|()| take_over());
                    let _ = sender.send(Message::Continued);
                }
                _ => {
                    interrupt.store(true, std::sync::atomic::Ordering::Relaxed);
                    let _ = sender.send(Message::Stopped(signal));
                }
            }
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub fn forward_signals(_: Sender<Message>, _: Arc<AtomicBool>) -> io::Result<()> {
    Ok(())
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize};

    use super::{Modes, Takeover};
    use crate::terminal::colours::Palette;
    use crate::terminal::look::{Look, Scheme};
    use crate::terminal::storage;

    /// The test runs itself again on a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_gives_the_terminal_back_before_it_is_reported() {
        if let Ok(kind) = std::env::var("DDN_PANIC_HERE") {
            let look = Look { palette: Palette::None, scheme: Scheme::Terminal, is_ascii: false };
            let modes = match &*kind {
                "cells" => Modes::for_cells(None, true),
                _ => storage::modes(true, look),
            };
            let takeover = Takeover::begin().unwrap();
            takeover.enter(modes).unwrap();
            panic!("on purpose");
        }
        for (kind, leaving) in [("cells", "\x1b[?1049l"), ("storage", "\x1b\x03")] {
            let pty = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
            let settings = pty.master.get_termios();
            let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
            command.args(["a_panic_gives_the_terminal_back", "--nocapture"]);
            command.env("DDN_PANIC_HERE", kind);
            command.env("RUST_BACKTRACE", "0");
            let mut child = pty.slave.spawn_command(command).unwrap();
            drop(pty.slave);
            let mut output = Vec::new();
            let _ = pty.master.try_clone_reader().unwrap().read_to_end(&mut output);
            assert_eq!(child.wait().unwrap().exit_code(), 101);
            let output = String::from_utf8_lossy(&output);
            let (_, after_leaving) = output.split_once(leaving).unwrap();
            assert!(after_leaving.contains("on purpose"));
            assert_eq!(pty.master.get_termios(), settings);
        }
    }
}
