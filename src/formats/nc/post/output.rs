//! Filling in a post-processor's blocks.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use rustc_hash::FxHashMap;

use super::definition::{Piece, Post};

/// With its brackets, a comment fits the 80 characters of GRBL's line.
const LONGEST_COMMENT: usize = 66;
/// No machine travels a kilometre, and longer numbers would overrun a controller's line.
const LARGEST: f64 = 1e6;

pub struct Output<'a> {
    pub post: &'a Post,
    pub sink: &'a mut dyn Write,
    pub decimals: usize,
    /// What each value was when it was last written.
    pub known: FxHashMap<&'static str, String>,
}

impl Output<'_> {
    /// As it will be written.
    pub fn rounded(&self, value: f64) -> f64 {
        let scale = 10f64.powi(self.decimals as i32);
        (value * scale).round() / scale + 0.0
    }

    pub fn resolution(&self) -> f64 {
        10f64.powi(-(self.decimals as i32))
    }

    /// A whole length keeps its point, without which some controllers read it in their smallest unit.
    fn spell(&self, name: &str, value: f64) -> Result<String> {
        ensure!(value.abs() < LARGEST, "its {name} is past the limit of {LARGEST}");
        let is_lost = self.rounded(value) == 0.0 && ["feed", "pitch", "peck"].contains(&name);
        ensure!(!is_lost, "its {name} is too small for the post's decimals");
        Ok(match name {
            "tool" | "speed" | "power" | "surface_speed" => format!("{value:.0}"),
            "axis_x" | "axis_y" | "axis_z" => format!("{value:.7}"),
            _ => {
                let digits = format!("{:.*}", self.decimals, self.rounded(value));
                let short = digits.trim_end_matches('0');
                if short.ends_with('.') { format!("{short}0") } else { short.to_owned() }
            }
        })
    }

    fn fill(
        &mut self,
        block: &str,
        value_of: &dyn Fn(&Self, &str) -> Result<String>,
    ) -> Result<()> {
        let post = self.post;
        let pieces = post.block(block).with_context(|| {
            format!("the post for {} cannot express this: it has no block {block}", post.name)
        })?;
        let mut text = String::new();
        for piece in pieces {
            match piece {
                Piece::Text(own) => text += own,
                Piece::Value { name, letter } => {
                    let value = value_of(self, name)?;
                    if letter.is_none() || self.known.get(name) != Some(&value) {
                        text.extend([letter.as_deref().unwrap_or_default(), &value]);
                    }
                    self.known.insert(name, value);
                }
            }
        }
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            writeln!(self.sink, "{}", Vec::from_iter(line.split_whitespace()).join(" "))?;
        }
        Ok(())
    }

    pub fn block(&mut self, block: &str, values: &[(&str, f64)]) -> Result<()> {
        self.fill(block, &|output, name| {
            let value =
                values.iter().find(|(own, _)| *own == name).map_or(0.0, |(_, value)| *value);
            output.spell(name, value)
        })
    }

    /// Only what no controller acts on is kept: brackets end a comment, and GRBL obeys `!`, `?` and `~` within one.
    pub fn comment(&mut self, text: &str) -> Result<()> {
        let harmless = |it: char| {
            if it.is_ascii_alphanumeric() || " .,:+-=_/'#".contains(it) { it } else { '_' }
        };
        let text: String = text.chars().map(harmless).take(LONGEST_COMMENT).collect();
        self.post
            .block("comment")
            .map_or(Ok(()), |_| self.fill("comment", &|_, _| Ok(text.clone())))
    }

    pub fn insert(&mut self, code: &str) -> Result<()> {
        ensure!(
            code.chars().all(|it| it == ' ' || it.is_ascii_graphic()),
            "inserted code must be plain ASCII"
        );
        self.fill("insert", &|_, _| Ok(code.to_owned()))
    }
}
