//! The flags that take the place of a part's N/C modals.

use anyhow::{Context, Result};
use clap::Args;

use crate::common::{ClLayout, Common};

const HEADING: &str = "Toolpaths (each defaults to the part's own modal)";

#[derive(Args, Clone, Debug)]
pub struct Machining {
    /// For .nc: linuxcnc-mill, linuxcnc-lathe, linuxcnc-sheet, grbl-mill, grbl-laser, or a file
    #[arg(long, value_name = "POST", help_heading = HEADING)]
    post: Option<String>,
    /// For .cl: apt4, apt3m, apt3s, ibm360 or aptac
    #[arg(long, value_name = "LAYOUT", value_parser = layout, help_heading = HEADING)]
    cl_layout: Option<ClLayout>,
}

fn layout(word: &str) -> Result<ClLayout> {
    let found = ClLayout::ALL.iter().find(|layout| layout.word().eq_ignore_ascii_case(word));
    found
        .copied()
        .with_context(|| format!("expected one of {}", ClLayout::WORDS.join(", ").to_lowercase()))
}

impl Machining {
    pub fn applied_to(&self, common: &Common) -> Common {
        let mut common = common.clone();
        let modals = &mut common.modals.machining;
        modals.post = self.post.clone().or(modals.post.take());
        modals.cl_layout = self.cl_layout.unwrap_or(modals.cl_layout);
        common
    }
}
