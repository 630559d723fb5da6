//! A post-processor: the text of each block of code, with places for its numbers.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use crate::entity::nc::Machine;
use crate::files;
use crate::text::{excerpt, suggestion};

pub const BUILT_IN: [(&str, &str); 5] = [
    ("linuxcnc-mill", include_str!("../../../../posts/linuxcnc-mill.post")),
    ("linuxcnc-lathe", include_str!("../../../../posts/linuxcnc-lathe.post")),
    ("linuxcnc-sheet", include_str!("../../../../posts/linuxcnc-sheet.post")),
    ("grbl-mill", include_str!("../../../../posts/grbl-mill.post")),
    ("grbl-laser", include_str!("../../../../posts/grbl-laser.post")),
];

/// The blocks, each with the values that it can use.
const BLOCKS: &[(&[&str], &[&str])] = &[
    (&["start", "millimetres", "inches", "end", "per_minute", "per_turn"], &[]),
    (&["spindle_off", "flood", "mist", "coolant_off", "torch_off", "stop", "optional_stop"], &[]),
    (&["comment", "insert"], &["text"]),
    (&["tool", "first_tool"], &["tool"]),
    (&["spindle_clockwise", "spindle_counter_clockwise"], &["speed"]),
    (&["surface_speed_clockwise", "surface_speed_counter_clockwise"], &["speed", "surface_speed"]),
    (&["torch_on"], &["power"]),
    (&["dwell"], &["seconds"]),
    (&["approach", "rapid", "punch"], &["x", "y", "z", "diameter", "axis_x", "axis_y", "axis_z"]),
    (&["line"], &["x", "y", "z", "diameter", "axis_x", "axis_y", "axis_z", "feed"]),
    (
        &["arc_clockwise", "arc_counter_clockwise"],
        &["x", "y", "z", "diameter", "i", "j", "radius", "feed"],
    ),
    (&["thread"], &["x", "y", "z", "diameter", "pitch"]),
    (
        &["drill", "drill_dwell", "deep", "break_chip", "bore"],
        &["x", "y", "bottom", "clearance", "retract", "peck", "seconds", "feed"],
    ),
    (&["tap"], &["x", "y", "bottom", "clearance", "retract", "pitch"]),
];

#[derive(Clone, Debug)]
pub enum Piece {
    Text(String),
    /// With a letter, it is written after that, and only if it has changed.
    Value {
        name: &'static str,
        letter: Option<String>,
    },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Source {
    name: String,
    machines: Vec<String>,
    decimals: Decimals,
    blocks: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Decimals {
    pub millimetres: usize,
    pub inches: usize,
}

pub struct Post {
    pub name: String,
    machines: Vec<String>,
    pub decimals: Decimals,
    blocks: BTreeMap<String, Vec<Piece>>,
}

impl Post {
    /// One that is built in, or else a file.
    pub fn named(name: &str) -> Result<Self> {
        let load = || match Self::built_in(name) {
            Ok(text) => Self::parse(text),
            Err(why) if !files::typed_path(name).is_file() => {
                Err(why.context("there is no such file"))
            }
            Err(_) => Self::parse(&files::read_script(&files::typed_path(name))?),
        };
        load().with_context(|| format!("post-processor {}", crate::text::printable(name)))
    }

    pub fn built_in(name: &str) -> Result<&'static str> {
        let found = BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
        found
            .map(|(_, text)| *text)
            .with_context(|| format!("those built in are {}", BUILT_IN.map(|it| it.0).join(", ")))
    }

    fn parse(text: &str) -> Result<Self> {
        let Source { name, machines, decimals, blocks } = toml::from_str(text)?;
        let known =
            [Machine::Mill, Machine::Multiaxis, Machine::Sheet, Machine::Lathe].map(Machine::name);
        ensure!(
            machines.iter().all(|it| known.contains(&&**it)),
            "its machines must be among {}",
            known.join(", ")
        );
        ensure!(
            (2..=8).contains(&decimals.millimetres) && (3..=8).contains(&decimals.inches),
            "its decimals must be from 2 to 8 for millimetres, and from 3 to 8 for inches"
        );
        let block = |(name, text): (String, String)| {
            let pieces =
                pieces(&name, &text).with_context(|| format!("block {}", excerpt(&name)))?;
            Ok((name, pieces))
        };
        Ok(Self {
            name: excerpt(&name),
            machines,
            decimals,
            blocks: blocks.into_iter().map(block).collect::<Result<_>>()?,
        })
    }

    pub fn check_machine(&self, machine: Machine) -> Result<()> {
        let is_for_it = |post: &Self| post.machines.iter().any(|own| own == machine.name());
        if is_for_it(self) {
            return Ok(());
        }
        let others = BUILT_IN
            .iter()
            .filter(|(_, text)| Self::parse(text).is_ok_and(|post| is_for_it(&post)));
        let advice = match Vec::from_iter(others.map(|(name, _)| *name)).join(" or ") {
            none if none.is_empty() => "write .apt or .cl, or a post for your machine".to_owned(),
            names => format!("choose {names}, by --post or NCMODE/POST"),
        };
        bail!(
            "it is a {} toolpath, which the post for {} cannot express; {advice}",
            machine.name(),
            self.name
        )
    }

    pub fn block(&self, name: &str) -> Option<&[Piece]> {
        self.blocks.get(name).map(Vec::as_slice)
    }

    pub fn uses(&self, block: &str, value: &str) -> bool {
        self.block(block)
            .into_iter()
            .flatten()
            .any(|piece| matches!(piece, Piece::Value { name, .. } if *name == value))
    }
}

fn pieces(block: &str, text: &str) -> Result<Vec<Piece>> {
    let Some((_, values)) = BLOCKS.iter().find(|(names, _)| names.contains(&block)) else {
        bail!(
            "there is no such block{}",
            suggestion(block, BLOCKS.iter().flat_map(|(names, _)| *names))
        )
    };
    let mut parts = text.split('{');
    let mut pieces = vec![Piece::Text(parts.next().unwrap_or_default().to_owned())];
    for part in parts {
        let (inside, after) = part.split_once('}').context("a { has no }")?;
        let (letter, name) = inside
            .split_once(':')
            .map_or((None, inside), |(letter, name)| (Some(letter.to_owned()), name));
        let name = values.iter().find(|known| **known == name.trim());
        let name = name.with_context(|| {
            format!("it cannot use {{{}}}; its values are: {}", excerpt(inside), values.join(", "))
        })?;
        pieces.extend([Piece::Value { name, letter }, Piece::Text(after.to_owned())]);
    }
    Ok(pieces)
}
