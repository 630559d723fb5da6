//! Taking the terminal over, and giving it back whatever happens.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::Sender;

use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};

use super::Message;
use crate::device::Grid;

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
    pub fn begin() -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            // Any thread's panic ends the session. The working part is on disk already.
            std::process::exit(101);
        }));
        let takeover = Self;
        take_over().map(|()| takeover)
    }
}

fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        terminal::Clear(terminal::ClearType::All),
        EnableMouseCapture
    )
}

impl Drop for Takeover {
    fn drop(&mut self) {
        restore();
    }
}

/// Errors are of no use here: they mean that the terminal has gone.
fn restore() {
    let _ = execute!(
        io::stdout(),
        DisableMouseCapture,
        style::ResetColor,
        LeaveAlternateScreen,
        cursor::Show
    );
    let _ = terminal::disable_raw_mode();
}

#[cfg(unix)]
pub fn forward_signals(sender: Sender<Message>, interrupt: Arc<AtomicBool>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
    // None of these calls can fail but by the terminal or the session having gone.
    std::thread::spawn(move || {
        for signal in &mut signals {
            match signal {
                SIGTSTP => {
                    restore();
                    let _ = signal_hook::low_level::emulate_default_handler(signal);
                }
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

    /// The test runs itself again on a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_gives_the_terminal_back_before_it_is_reported() {
        if std::env::var_os("DDN_PANIC_HERE").is_some() {
            let _takeover = super::Takeover::begin().unwrap();
            panic!("on purpose");
        }
        let pty = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
        let settings = pty.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_gives_the_terminal_back", "--nocapture"]);
        command.env("DDN_PANIC_HERE", "1");
        command.env("RUST_BACKTRACE", "0");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut output = Vec::new();
        let _ = pty.master.try_clone_reader().unwrap().read_to_end(&mut output);
        assert_eq!(child.wait().unwrap().exit_code(), 101);
        let output = String::from_utf8_lossy(&output);
        let (_, after_leaving) = output.split_once("\x1b[?1049l").unwrap();
        assert!(after_leaving.contains("on purpose"));
        assert_eq!(pty.master.get_termios(), settings);
    }
}
