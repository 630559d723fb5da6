//! APT source: cutter locations as text, in 72 columns.

use std::io::Write;

use anyhow::{Context, Result};

use super::Program;
use super::assembler::Assembler;
use crate::common::Common;
use crate::entity::nc::Command;
use crate::files;
use crate::formats::{ReadOptions, Report};

const COLUMNS: usize = 72;

/// GRAPL has a GOTO too, but that takes a label.
pub fn is_source(start: &[u8]) -> bool {
    let is_move = |line: &str| {
        Command::parse(line).is_ok_and(|it| {
            ["GOTO", "FROM"].contains(&&*it.major) && it.numbers().count() > 1 && it.has_only(&[])
        })
    };
    statements(&decoded(start)).iter().any(|(_, line)| is_move(line))
}

fn decoded(bytes: &[u8]) -> String {
    files::from_utf16(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into_owned())
}

/// Each with the number of its first line. A `$` goes on to the next line, and `$$` starts a comment.
pub(super) fn statements(text: &str) -> Vec<(usize, String)> {
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    let (mut all, mut goes_on) = (Vec::<(usize, String)>::new(), false);
    for (number, line) in (1..).zip(
        text.lines().map(|line| line.trim_matches(|it: char| it.is_whitespace() || it == '\x1A')),
    ) {
        let starts =
            |word: &&str| line.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
        let is_literal = !goes_on && Command::LITERAL.iter().any(starts);
        let own =
            if is_literal { line } else { line.split("$$").next().unwrap_or_default().trim_end() };
        let head = own.strip_suffix('$').filter(|_| !is_literal);
        match all.last_mut() {
            _ if own.is_empty() || starts(&"REMARK") => continue,
            Some((_, so_far)) if goes_on => *so_far += head.unwrap_or(own),
            _ => all.push((number, head.unwrap_or(own).to_owned())),
        }
        goes_on = head.is_some();
    }
    all
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Common, Report)> {
    let (mut assembler, mut report) = (Assembler::default(), Report::default());
    let parse = |(line, text): &(usize, String)| {
        Ok((*line, Command::parse(text).with_context(|| format!("line {line}"))?))
    };
    let commands: Vec<(usize, Command)> =
        statements(&decoded(bytes)).iter().map(parse).collect::<Result<_>>()?;
    for (index, (line, command)) in commands.iter().enumerate() {
        if assembler.is_finished {
            report.lost("statements after FINI, skipped", format_args!("line {line}"));
            continue;
        }
        if let Some((_, next)) = commands.get(index + 1) {
            assembler.turn_circle_towards(command, next);
        }
        assembler.add(command.clone()).with_context(|| format!("line {line}"))?;
    }
    Ok((assembler.finish(options.units, &mut report)?, report))
}

pub fn write(program: &Program, out: &mut dyn Write) -> Result<()> {
    program.check_safety()?;
    for statement in program.statements() {
        let text = crate::text::printable(&statement.to_string()).into_owned();
        let is_literal = Command::LITERAL.iter().any(|word| statement.as_command(word).is_some());
        let mut rest = &*text;
        while !is_literal
            && rest.len() > COLUMNS
            && let Some(comma) = rest[..COLUMNS - 2].rfind(',')
        {
            writeln!(out, "{} $", &rest[..=comma])?;
            rest = &rest[comma + 1..];
        }
        writeln!(out, "{rest}")?;
    }
    Ok(())
}
