//! Reversing a milling toolpath.
//!
//! To run it backwards from its end would start at its deepest level. So its cuts keep their order, and each is turned
//! round and given a plunge of its own.

use anyhow::{Context, Result, bail, ensure};

use crate::entity::nc::{Action, Machine, Move, Rate, Statement, Toolpath, Turn};
use crate::geometry::Point;
use crate::geometry::strands::raised;

/// Moves at one feed, one after another.
struct Stretch {
    moves: Vec<Move>,
    lines: [usize; 2],
}

impl Stretch {
    fn only_descends(&self) -> bool {
        self.moves.iter().all(|step| step.from.is_some_and(|from| step.to.point.z <= from.z))
            && self.moves.iter().any(|step| step.from.is_some_and(|from| step.to.point.z < from.z))
    }
}

/// A rapid move or a FEDRAT ends one.
fn stretches(toolpath: &Toolpath) -> Result<Vec<Stretch>> {
    let mut all: Vec<Stretch> = Vec::new();
    toolpath.perform(&mut |line, action| {
        let step = match action {
            Action::Move(step) if step.rate != Rate::Rapid => step,
            Action::Hole(..) => bail!("a cycle cannot be reversed"),
            _ => return Ok(()),
        };
        let is_unbroken = |last: &&mut Stretch| {
            toolpath.statements[last.lines[1]..line - 1]
                .iter()
                .all(|it| matches!(it, Statement::Circle(_)))
        };
        match all.last_mut().filter(is_unbroken) {
            Some(last) => {
                last.moves.push(step);
                last.lines[1] = line;
            }
            None => all.push(Stretch { moves: vec![step], lines: [line; 2] }),
        }
        Ok(())
    })?;
    Ok(all)
}

pub fn reversed(toolpath: &Toolpath) -> Result<Toolpath> {
    ensure!(
        toolpath.machine == Machine::Mill,
        "only a three-axis milling toolpath can be reversed"
    );
    let is_motion = |it: &Statement| !matches!(it, Statement::Command(command) if !["RAPID", "FEDRAT"].contains(&&*command.major));
    let statements = &toolpath.statements;
    let first = statements.iter().position(is_motion).context("it has no moves")?;
    let last = statements.iter().rposition(is_motion).unwrap_or(first);
    if let Some(other) = statements[first..last].iter().find(|it| !is_motion(it)) {
        bail!("it has {other} among its moves, which would lose its place");
    }
    let (all, mut moves) = (stretches(toolpath)?, Vec::new());
    let travel = toolpath.poses().map(|pose| pose.point.z).fold(f64::NEG_INFINITY, f64::max);
    let clearance =
        all.iter().filter_map(|it| Some(it.moves[0].from?.z)).fold(f64::NEG_INFINITY, f64::max);
    let mut plunge = None;
    for (index, stretch) in all.iter().enumerate() {
        let end = stretch.moves[stretch.moves.len() - 1].to.point;
        let leads_on = all.get(index + 1).is_some_and(|next| next.moves[0].from == Some(end));
        if stretch.only_descends() && leads_on {
            plunge = Some(stretch.moves[0].rate);
            continue;
        }
        let is_hole =
            stretch.moves.iter().all(|step| step.from.is_none_or(|from| from.xy() == end.xy()));
        ensure!(
            !is_hole,
            "line {} goes straight down, as into a hole, and cannot be reversed",
            stretch.lines[0]
        );
        let rates = [plunge.unwrap_or(stretch.moves[0].rate), stretch.moves[0].rate];
        moves.extend(turned_round(stretch, [travel, clearance], rates, toolpath.millimetres)?);
    }
    Ok(Toolpath {
        statements: [&statements[..first], &moves, &statements[last + 1..]].concat(),
        shown_line: 0,
        ..toolpath.clone()
    })
}

fn turned_round(
    stretch: &Stretch,
    [travel, clearance]: [f64; 2],
    rates: [Rate; 2],
    millimetres: f64,
) -> Result<Vec<Statement>> {
    let rapid = |to: Point| [Statement::command("RAPID", []), Statement::Goto(to.into())];
    let feed = |rate: Rate| {
        let (unit, feed) = rate.stated(millimetres).context("a move has no feed")?;
        anyhow::Ok(Statement::command("FEDRAT", [feed.into(), unit.into()]))
    };
    let mut at = stretch.moves[stretch.moves.len() - 1].to.point;
    let mut statements =
        [rapid(raised(at.xy(), travel)), rapid(raised(at.xy(), clearance))].concat();
    statements.extend([feed(rates[0])?, Statement::Goto(at.into()), feed(rates[1])?]);
    for step in stretch.moves.iter().rev() {
        at = step.from.context("it starts with a cut, from nowhere")?;
        let turn = step.arc.map(|arc| Turn {
            centre: raised(arc.centre, at.z),
            radius: arc.radius,
            is_clockwise: arc.sweep > 0.0,
        });
        statements
            .extend(turn.map(Statement::Circle).into_iter().chain([Statement::Goto(at.into())]));
    }
    statements.extend(rapid(raised(at.xy(), travel)));
    Ok(statements)
}
