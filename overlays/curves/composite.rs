//! Making one curve of several.

use anyhow::{Result, ensure};

use crate::entity::{Composite, crossing_of, describe_gap};
use crate::function::{Decision, Draft, Function, Given, Overlay, Parameter};
use crate::geometry::loops;
use crate::geometry::path::Path;
use crate::text::numbers;

pub static OVERLAY: Overlay =
    Overlay { coreload: 80, name: "COMPOSITE CURVE", functions: &[&COMPOSITE] };

const COMPOSITE: Function = Function {
    key: "composite.join",
    major: "COMPOS",
    help: "One curve from several that meet end to end, given in any order. They become its members until it is exploded.",
    example: "L1 = LINE/0, 0, 30, 0\nL2 = LINE/30, 20, 30, 0\nK1 = COMPOS/L1, L2",
    parameters: &[Parameter::selection("SELECT CURVES TO JOIN")],
    build: Some(composite),
    ..Function::CONSTRUCTION
};

fn composite(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let curves = given.selection()?;
    ensure!(!curves.is_empty(), "no curve was selected");
    let path_of = |curve: &_| {
        let (path, label) = (draft.path(*curve)?, draft.label(*curve));
        ensure!(!path.is_endless(), "{label} has no end");
        ensure!(
            !draft.common.entry(*curve)?.is_complex(),
            "{label} is a composite curve already; explode it first"
        );
        Ok(path)
    };
    let paths: Vec<Path> = curves.iter().map(path_of).collect::<Result<_>>()?;
    let chains = loops::chains(&paths);
    ensure!(
        chains.len() == 1,
        "a composite curve must be one chain, and {}",
        describe_gap(&chains)
    );
    let is_closed = chains[0].is_closed;
    if draft.decide(Decision::Branch, |_| Ok(is_closed.into()))? != 0.0 && !is_closed {
        draft.warn(format!("it is no longer closed: {}", describe_gap(&chains)));
    }
    if let Some(place) = crossing_of(&chains[0].path(&paths)).filter(|_| is_closed) {
        draft.warn(format!(
            "it crosses itself at {}, so its area means nothing",
            numbers(place.iter())
        ));
    }
    let links: Vec<_> = chains[0]
        .links
        .iter()
        .map(|&(index, reversed)| (curves[index], paths[index].clone(), reversed))
        .collect();
    draft.create_like(curves[0], Composite::of(draft.common, &links))
}
