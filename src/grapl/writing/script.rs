//! Statements in which entities have no names yet, and the naming of them.

use std::collections::HashSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::common::Pointer;

const OPENING: char = '\u{1}';
const CLOSING: char = '\u{2}';
const WIDEST: usize = 100;

/// Stands in a statement for whatever an entity or a variable comes to be called.
pub fn mark(pointer: Pointer) -> String {
    format!("{OPENING}{}{CLOSING}", pointer.0)
}

/// Something that a statement makes.
#[derive(Clone, Debug)]
pub struct Made {
    pub pointer: Pointer,
    /// Its own name, if a macro can use that.
    pub name: Option<String>,
    /// What the name that it is given starts with.
    pub prefix: &'static str,
}

impl Made {
    pub fn prefix_for(type_name: &str) -> &'static str {
        match type_name {
            "point" => "P",
            "line" | "ray" | "infinite_line" => "L",
            "circle" => "C",
            "arc" => "A",
            "ellipse" | "parabola" | "hyperbola" => "K",
            "string" | "spline" | "cubic_spline" | "composite" => "S",
            "rectangle" | "triangle" | "hexagon" => "R",
            "note" | "label" => "N",
            "dimension" => "D",
            "hatch" => "H",
            "group" | "rectangular_array" | "circular_array" => "G",
            "spline_3d" | "machining_curve" | "bezier" => "S",
            "tool" => "T",
            "toolpath" | "composite_toolpath" => "TP",
            "vector" => "V",
            "plane" => "PL",
            _ => "E",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    pub text: String,
    /// In order. `None` for one that is made only to be deleted.
    pub made: Vec<Option<Made>>,
    /// Whether `name =` may go before it.
    pub takes_name: bool,
    /// Whether it is the default of a PARAM.
    pub is_parameter: bool,
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

fn marks_in(text: &str) -> impl Iterator<Item = Pointer> {
    text.split(OPENING)
        .skip(1)
        .filter_map(|rest| rest.split_once(CLOSING)?.0.parse().ok().map(Pointer))
}

pub struct Namer<'a> {
    /// Names that must not be given.
    pub taken: HashSet<String>,
    /// Whether to name what no later statement refers to.
    pub names_all: bool,
    /// How to refer to what no statement makes.
    pub otherwise: &'a dyn Fn(Pointer) -> String,
}

impl Namer<'_> {
    pub fn render(&self, lines: &[Line]) -> String {
        let wanted: FxHashSet<Pointer> =
            lines.iter().flat_map(|line| marks_in(&line.text)).collect();
        let (mut names, mut counts, mut script) =
            (FxHashMap::default(), FxHashMap::default(), String::new());
        for line in lines {
            let mut text = self.filled(&line.text, &names);
            for (index, made) in line
                .made
                .iter()
                .enumerate()
                .filter_map(|(index, made)| Some((index, made.as_ref()?)))
            {
                let is_direct = index == 0 && line.takes_name;
                let is_named = wanted.contains(&made.pointer) || is_direct && self.names_all;
                let Some(name) = made
                    .name
                    .clone()
                    .or_else(|| is_named.then(|| self.new_name(made.prefix, &mut counts)))
                else {
                    continue;
                };
                let word = if line.is_parameter { "PARAM/" } else { "" };
                text = if is_direct {
                    format!("{word}{name} = {text}")
                } else {
                    format!("{text}\n{name} = MADE({})", index + 1)
                };
                names.insert(made.pointer, name);
            }
            text.split('\n').for_each(|statement| script += &(wrapped(statement) + "\n"));
        }
        script
    }

    fn new_name(
        &self,
        prefix: &'static str,
        counts: &mut FxHashMap<&'static str, usize>,
    ) -> String {
        loop {
            let count = counts.entry(prefix).or_default();
            *count += 1;
            let name = format!("{prefix}{count}");
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }

    fn filled(&self, text: &str, names: &FxHashMap<Pointer, String>) -> String {
        let mut parts = text.split(OPENING);
        let mut filled = parts.next().unwrap_or_default().to_owned();
        for (pointer, part) in marks_in(text).zip(parts) {
            filled += &names.get(&pointer).cloned().unwrap_or_else(|| (self.otherwise)(pointer));
            filled += part.split_once(CLOSING).map_or("", |(_, rest)| rest);
        }
        filled
    }
}

/// Continues a long statement on further lines, after commas that are outside quotes.
fn wrapped(statement: &str) -> String {
    if statement.len() <= WIDEST || statement.contains("$$") {
        return statement.to_owned();
    }
    let (mut text, mut width, mut is_quoted) = (String::new(), 0, false);
    for piece in statement.split_inclusive(", ") {
        if width > 0 && width + piece.len() > WIDEST && !is_quoted {
            text += "$\n    ";
            width = 4;
        }
        text += piece;
        width += piece.len();
        is_quoted ^= piece.matches(['\'', '‘', '’']).count() % 2 == 1;
    }
    text
}
