//! Running ddn on a real pseudo-terminal, and playing the terminal's part.

use std::io::{Read, Write};
use std::num::NonZero;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use memchr::memmem;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

use crate::support::*;

/// Only ever waited out by a test that is failing.
const PATIENCE: Duration = Duration::from_secs(30);

const ATTRIBUTES: &[u8] = b"\x1b[c";

#[derive(Clone, Copy)]
pub struct Model {
    pub columns: u16,
    pub rows: u16,
    /// In pixels.
    pub cell: [u16; 2],
    /// All that it says when it is asked for its attributes, which is the last of any questions.
    pub answer: &'static str,
}

impl Model {
    pub const PLAIN: Self = Self { columns: 80, rows: 24, cell: [0; 2], answer: "\x1b[?62;22c" };
    pub const SILENT: Self = Self { answer: "", ..Self::PLAIN };
    pub const SIXEL: Self = Self { cell: [8, 17], answer: "\x1b[?62;4;22c", ..Self::PLAIN };
    pub const KITTY: Self = Self { answer: "\x1b_Gi=31;OK\x1b\\\x1b[?62;c", ..Self::SIXEL };

    fn size(self) -> PtySize {
        let Self { columns: cols, rows, cell: [width, height], .. } = self;
        PtySize { rows, cols, pixel_width: cols * width, pixel_height: rows * height }
    }
}

pub struct Terminal {
    model: Model,
    /// Every byte so far.
    pub received: Vec<u8>,
    master: Box<dyn MasterPty>,
    pub keyboard: Box<dyn Write>,
    pub child: Box<dyn Child>,
    output: Receiver<Vec<u8>>,
    pub parser: vt100::Parser,
    settings_before: String,
}

impl Terminal {
    pub fn start(folder: &Folder, arguments: &[&str]) -> Self {
        Self::start_with(folder, arguments, &[])
    }

    pub fn start_with(folder: &Folder, arguments: &[&str], variables: &[(&str, &str)]) -> Self {
        let mut terminal = Self::spawn(folder, arguments, variables);
        terminal.wait_for("DDN L=");
        terminal
    }

    pub fn spawn(folder: &Folder, arguments: &[&str], variables: &[(&str, &str)]) -> Self {
        Self::of(Model::PLAIN, folder, arguments, variables)
    }

    pub fn of(
        model: Model,
        folder: &Folder,
        arguments: &[&str],
        variables: &[(&str, &str)],
    ) -> Self {
        let pty = portable_pty::native_pty_system().openpty(model.size()).unwrap();
        let settings_before = format!("{:?}", pty.master.get_termios());
        let mut command = CommandBuilder::new(DDN);
        command.args(arguments);
        command.cwd(folder.root());
        command.env_clear();
        command.env("XDG_STATE_HOME", folder.root());
        command.env("XDG_CONFIG_HOME", folder.root());
        [("TERM", "xterm-256color")]
            .iter()
            .chain(variables)
            .for_each(|(name, value)| command.env(name, value));
        let child = pty.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) =
            (pty.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let keyboard = Box::new(pty.master.take_writer().unwrap());
        Self {
            model,
            received: Vec::new(),
            master: pty.master,
            keyboard,
            child,
            output,
            parser: vt100::Parser::new(cells(model.rows), cells(model.columns), 0),
            settings_before,
        }
    }

    fn receive(&mut self, bytes: &[u8]) {
        let unseen = self.received.len().saturating_sub(ATTRIBUTES.len() - 1);
        self.received.extend(bytes);
        self.parser.process(bytes);
        for _ in memmem::find_iter(&self.received[unseen..], ATTRIBUTES) {
            self.keyboard.write_all(self.model.answer.as_bytes()).unwrap();
        }
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        self.model = Model { columns, rows, ..self.model };
        self.parser.screen_mut().set_size(cells(rows), cells(columns));
        self.master.resize(self.model.size()).unwrap();
    }

    pub fn has_received(&self, bytes: impl AsRef<[u8]>) -> bool {
        memmem::find(&self.received, bytes.as_ref()).is_some()
    }

    /// Returns what was sent for the keys. A letter typed and rubbed out shows that all of it has come.
    pub fn type_and_settle(&mut self, keys: &str) -> Vec<u8> {
        let start = self.received.len();
        self.send(&format!("{keys}~"), "~");
        self.keyboard.write_all(b"\x7f").unwrap();
        self.wait_until(|it| {
            let is_frame_over =
                it.received.ends_with(b"H") || it.received.ends_with(b"\x1b[?2026l");
            is_frame_over && !it.text().contains('~')
        });
        self.received[start..].to_vec()
    }

    /// A slow machine can only make this true.
    pub fn stays_silent(&self) -> bool {
        self.output.recv_timeout(Duration::from_millis(300)).is_err()
    }

    /// Takes all that is left, checks that the terminal's settings are back, and gives the exit code.
    pub fn end(&mut self) -> u32 {
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.receive(&bytes);
        }
        let code = self.child.wait().unwrap().exit_code();
        assert_eq!(format!("{:?}", self.master.get_termios()), self.settings_before);
        code
    }

    pub fn text(&self) -> String {
        self.parser.screen().contents()
    }

    #[track_caller]
    pub fn wait_until(&mut self, is_ready: impl Fn(&Self) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !is_ready(self) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => self.receive(&bytes),
                Err(_) => panic!("the screen stayed:\n{}", self.text()),
            }
        }
    }

    #[track_caller]
    pub fn wait_for(&mut self, phrase: &str) {
        self.wait_until(|terminal| terminal.text().contains(phrase));
    }

    #[track_caller]
    pub fn send(&mut self, keys: &str, then_expect: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self.wait_for(then_expect);
    }

    pub fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Waits for the end, and checks that the terminal is as it was found.
    #[track_caller]
    pub fn finish(mut self, keys: &str) -> u32 {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self.wait_until(|terminal| !terminal.parser.screen().alternate_screen());
        let code = self.child.wait().unwrap().exit_code();
        self.wait_until(|terminal| !terminal.parser.screen().hide_cursor());
        assert_eq!(self.parser.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(format!("{:?}", self.master.get_termios()), self.settings_before);
        code
    }

    pub fn braille_cells(&self) -> usize {
        self.text().chars().filter(|character| ('⠁'..='⣿').contains(character)).count()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn cells(count: u16) -> NonZero<u16> {
    NonZero::new(count).unwrap()
}

/// Counted from 0.
pub fn click(column: u16, row: u16) -> String {
    format!("\x1b[<0;{0};{1}M\x1b[<0;{0};{1}m", column + 1, row + 1)
}
