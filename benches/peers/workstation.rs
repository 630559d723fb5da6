//! The workstation on a pseudo-terminal. A time is from a key to the last byte of the screen that it leads to.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use anyhow::Result;
use portable_pty::{Child, CommandBuilder, PtySize};
use ratatui::layout::Rect;

use crate::timing::{DDN, median};
use crate::{Plan, canvas};

const ROUNDS: usize = 15;
/// The screen is taken to be finished after so long a silence.
const SILENCE: Duration = Duration::from_millis(100);
const PAN: [&str; 2] = ["\x1b[1;2C", "\x1b[1;2D"];
const EDIT: &str = ":TRANSLATE/#5000, 1, 0";

struct Terminal {
    keyboard: Box<dyn Write>,
    /// When each piece of output came.
    output: Receiver<Instant>,
    child: Box<dyn Child>,
}

impl Terminal {
    fn open(part_file: &str) -> Result<Self> {
        let size = PtySize { rows: 40, cols: 120, ..PtySize::default() };
        let pair = portable_pty::native_pty_system().openpty(size)?;
        let mut command = CommandBuilder::new(DDN);
        command.args([part_file, "--terminal", "braille"]);
        command.env("TERM", "xterm-256color");
        let (child, mut screen) =
            (pair.slave.spawn_command(command)?, pair.master.try_clone_reader()?);
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = vec![0; 1 << 16];
            while screen.read(&mut bytes).is_ok_and(|count| count > 0)
                && sender.send(Instant::now()).is_ok()
            {}
        });
        let terminal = Self { keyboard: pair.master.take_writer()?, output, child };
        terminal.last_output(Duration::from_secs(2))?;
        Ok(terminal)
    }

    fn last_output(&self, silence: Duration) -> Result<Instant> {
        let first = self.output.recv_timeout(Duration::from_secs(30))?;
        Ok(std::iter::from_fn(|| self.output.recv_timeout(silence).ok()).last().unwrap_or(first))
    }

    fn press(&mut self, keys: &str) -> Result<f64> {
        let start = Instant::now();
        self.keyboard.write_all(keys.as_bytes())?;
        Ok((self.last_output(SILENCE)? - start).as_secs_f64())
    }

    /// Only the Enter is timed.
    fn enter(&mut self, line: &str) -> Result<f64> {
        self.press(line)?;
        self.press("\r")
    }

    fn timed(&mut self, action: impl Fn(&mut Self, usize) -> Result<f64>) -> Result<f64> {
        Ok(median((0..ROUNDS).map(|round| action(self, round)).collect::<Result<_>>()?))
    }

    /// Moves the mouse about, at the first prompt of a function.
    fn pointing(&mut self, path: &str) -> Result<f64> {
        self.enter(path)?;
        let time = self
            .timed(|it, round| it.press(&format!("\x1b[<35;{};{}M", 50 + 3 * round, 10 + round)));
        self.enter("F").and(time)
    }

    /// In a window that holds some hundreds of entities.
    fn jobs(&mut self) -> Result<[(&'static str, f64); 6]> {
        self.enter(":ZOOM/WINDOW, 400, 400, 600, 600")?;
        Ok([
            ("pan", self.timed(|it, round| it.press(PAN[round % 2]))?),
            ("pick", self.pointing("F.14.1")?),
            ("snap", self.pointing("F.10.1")?),
            ("edit", self.timed(|it, _| it.enter(EDIT))?),
            ("undo", self.timed(|it, _| it.enter(EDIT).and_then(|_| it.press("\x1a")))?),
            ("file", self.timed(|it, _| it.enter(EDIT).and_then(|_| it.enter(":FILE")))?),
        ])
    }

    /// Looks away, and times the way back.
    fn repaint(&mut self) -> Result<f64> {
        self.timed(|it, _| it.press(PAN[0]).and_then(|_| it.press(PAN[1])))
    }

    /// If keys did not interrupt repaints, the last would wait for all the others.
    fn hurry(&mut self) -> Result<f64> {
        for key in PAN.repeat(5) {
            self.keyboard.write_all(key.as_bytes())?;
            std::thread::sleep(Duration::from_millis(2));
        }
        let time = self.press(PAN[0]);
        self.press(PAN[1]).and(time)
    }
}

pub fn growth(smaller: &Plan, larger: &Plan) -> Result<()> {
    println!("\nThe workstation with {} entities, and {}", smaller.entities, larger.entities);
    let (mut small, mut large) = (Terminal::open(&smaller.tape3)?, Terminal::open(&larger.tape3)?);
    for ((job, short), (_, long)) in small.jobs()?.into_iter().zip(large.jobs()?) {
        println!(
            "{job}: {:.2} ms, {:.2} ms: {:.1} times as long",
            1e3 * short,
            1e3 * long,
            long / short
        );
    }
    large.press("\x1b[H")?;
    let (whole, side) = (large.repaint()?, 10.0 * f64::from(larger.entities).sqrt());
    let (vectors, theirs) = canvas::repaint(&larger.dxf, side, Rect::new(0, 0, 74, 37))?;
    println!(
        "full repaint: ddn {:.1} ms, Canvas {:.1} ms for {vectors} vectors: {:.1} times faster",
        1e3 * whole,
        1e3 * theirs,
        theirs / whole
    );
    let hurried = large.timed(|it, _| it.hurry())?;
    println!("from the last of 11 pans, each during the repaint before: {:.1} ms", 1e3 * hurried);
    // So that there is something to see.
    large.enter(&format!(":LINE/0, 0, {side}, {side}"))?;
    large.enter(&format!(":ZOOM/CENTER, {0}, {0}", side / 2.0))?;
    large.enter(":ZOOM/1000000")?;
    println!("repaint a million-fold closer: {:.2} ms", 1e3 * large.repaint()?);
    Ok([small, large].iter_mut().try_for_each(|it| it.child.kill())?)
}
