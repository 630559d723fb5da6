//! `ddn demo`.

use std::path::Path;
use std::rc::Rc;

use anyhow::Result;
use clap::Args;
use clap::builder::PossibleValuesParser;

use super::source::Choices;
use super::workstation::{self, Options};
use crate::common::Common;
use crate::function::Dispatcher;
use crate::grapl::Program;
use crate::session::Start;

const SAMPLES: [(&str, &str); 3] = [
    ("bracket", include_str!("../../examples/bracket.grapl")),
    ("flange", include_str!("../../examples/flange.grapl")),
    ("frame", include_str!("../../examples/frame.grapl")),
];

#[derive(Args)]
pub struct Demo {
    #[arg(default_value = SAMPLES[0].0, ignore_case = true, value_parser = PossibleValuesParser::new(SAMPLES.map(|(name, _)| name)))]
    name: String,
    #[command(flatten)]
    workstation: Options,
}

impl Demo {
    pub fn run(&self, dispatcher: &Rc<Dispatcher>) -> Result<()> {
        let chosen = SAMPLES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(&self.name));
        let (name, source) = chosen.unwrap_or(SAMPLES[0]);
        let program = Program::parse(name, source.to_owned(), dispatcher, &Common::new())?;
        let opened = Choices::default().result_of(&program, Path::new(name), dispatcher)?;
        workstation::open_on(
            opened,
            Path::new(name),
            Start::NamedPart,
            &self.workstation,
            dispatcher,
        )
    }
}
