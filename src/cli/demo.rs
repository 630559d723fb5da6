//! `ddn demo`.

use std::path::Path;
use std::rc::Rc;

use anyhow::Result;
use clap::Args;
use clap::builder::PossibleValuesParser;

use super::source::Choices;
use super::workstation::{self, Options};
use crate::function::Dispatcher;
use crate::session::Start;

const SAMPLES: [(&str, &str); 16] = [
    ("bracket", include_str!("../../examples/bracket.grapl")),
    ("flange", include_str!("../../examples/flange.grapl")),
    ("flanges", include_str!("../../examples/flanges.grapl")),
    ("frame", include_str!("../../examples/frame.grapl")),
    ("housing", include_str!("../../examples/housing.grapl")),
    ("valve", include_str!("../../examples/valve.grapl")),
    ("cover", include_str!("../../examples/cover.grapl")),
    ("spindle", include_str!("../../examples/spindle.grapl")),
    ("mould", include_str!("../../examples/mould.grapl")),
    ("nest", include_str!("../../examples/nest.grapl")),
    ("amplifier", include_str!("../../examples/amplifier.grapl")),
    ("sampler", include_str!("../../examples/sampler.grapl")),
    ("gear", include_str!("../../examples/gear.grapl")),
    ("cam", include_str!("../../examples/cam.grapl")),
    ("airfoil", include_str!("../../examples/airfoil.grapl")),
    ("snowflake", include_str!("../../examples/snowflake.grapl")),
];
/// What the samples read.
const TABLES: [(&str, &str); 2] = [
    ("flanges.csv", include_str!("../../examples/flanges.csv")),
    ("cover.dxf", include_str!("../../examples/cover.dxf")),
];

#[derive(Args)]
pub struct Demo {
    #[arg(default_value = SAMPLES[0].0, ignore_case = true, value_parser = PossibleValuesParser::new(SAMPLES.map(|(name, _)| name)))]
    name: String,
    #[command(flatten)]
    choices: Choices,
    #[command(flatten)]
    workstation: Options,
}

impl Demo {
    pub fn run(&self, dispatcher: &Rc<Dispatcher>) -> Result<()> {
        let chosen = SAMPLES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(&self.name));
        let (name, source) = chosen.unwrap_or(SAMPLES[0]);
        let (folder, file) = (tempfile::tempdir()?, format!("{name}.grapl"));
        for (name, contents) in TABLES.into_iter().chain([(&*file, source)]) {
            std::fs::write(folder.path().join(name), contents)?;
        }
        let opened = self.choices.read(&folder.path().join(file), dispatcher)?;
        drop(folder);
        workstation::open_on(
            opened,
            Path::new(name),
            Start::NamedPart,
            &self.workstation,
            dispatcher,
        )
    }
}
