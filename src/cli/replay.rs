//! `ddn replay`.

use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Context, Result, bail};
use clap::Args;

use super::output;
use super::recording::Recording;
use super::script::Script;
use crate::device::Grid;
use crate::files;
use crate::function::{Dispatcher, Outputs};
use crate::session::{Event, Session, Settings, Start, keystrokes};
use crate::terminal;
use crate::text::excerpt;

#[derive(Args)]
pub struct Replay {
    #[arg(value_name = "KEYS")]
    file: PathBuf,
    /// The size of the screen
    #[arg(long, value_name = "COLUMNSxROWS", default_value = "120x40")]
    size: Grid,
    #[command(flatten)]
    script: Script,
    #[command(flatten)]
    recording: Recording,
}

struct Line<'a> {
    number: usize,
    text: &'a str,
    events: Vec<Event>,
}

impl Replay {
    pub fn run(&self, dispatcher: &Rc<Dispatcher>) -> Result<()> {
        let workspace = self.script.begin(&self.file, "a keystroke file", dispatcher)?;
        let source = files::read_script(&self.file)?;
        let parse = |(number, text)| {
            let events = keystrokes::parse_line(text).with_context(|| self.place(number))?;
            anyhow::Ok(Line { number, text, events })
        };
        let lines = (1..).zip(source.lines()).map(parse).collect::<Result<Vec<Line<'_>>>>()?;
        let settings = Settings {
            record_to: self.recording.begin(Some(&self.file), dispatcher)?,
            journal: self.recording.journal(),
            ..Settings::unattended(self.size, Start::NamedPart)
        };
        let mut session = Session::new(workspace, dispatcher.clone(), settings)?;
        let played = lines.into_iter().try_for_each(|line| self.play(line, &mut session));
        terminal::screen_as_text(&session)?.lines().try_for_each(output::print_if_read)?;
        session.stop_journal();
        session.take_warnings().iter().for_each(|warning| output::warn(warning));
        played?;
        let mut workspace = session.into_workspace();
        let mut outputs = Outputs::default();
        self.script.add_outputs(&mut outputs, &workspace.id, &workspace.common, dispatcher)?;
        outputs.commit(Some(&mut workspace.library))
    }

    fn place(&self, number: usize) -> String {
        format!("{}: line {number}", files::shown(&self.file))
    }

    fn play(&self, line: Line<'_>, session: &mut Session) -> Result<()> {
        for event in line.events {
            if session.is_over() && !line.text.trim().is_empty() {
                bail!(
                    "{}: the session has ended, so '{}' cannot be typed",
                    self.place(line.number),
                    excerpt(line.text)
                );
            }
            if let Some(why) = session.feed(event) {
                bail!("{}: '{}' was refused: {why}", self.place(line.number), excerpt(line.text));
            }
            session.take_warnings().iter().for_each(|warning| output::warn(warning));
        }
        Ok(())
    }
}
