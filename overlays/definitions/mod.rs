//! What entities depend on, and changing it: variables, redefinition, canonical data, regeneration.

mod canon;
mod variables;

use anyhow::{Result, bail};
use rustc_hash::FxHashSet;

use crate::common::{Pointer, Relation};
use crate::entity::steps::Step;
use crate::function::{Filter, Function, Given, Overlay, Parameter, Pick, Work};
use crate::text::listed;

pub use canon::OVERLAY as CANON;
pub use variables::OVERLAY as VARIABLES;

pub static REGENERATION: Overlay = Overlay {
    coreload: 54,
    name: "REGENERATION",
    functions: &[&REDEFINE, &REGENERATE, &DEPENDANTS],
};

const ENTITY: Parameter = Parameter::pick("entity", Filter::ANY_OR_MEMBER, "INDICATE ENTITY");

const REDEFINE: Function = Function {
    key: "definition.replace",
    major: "REDEF",
    help: "Gives an entity a new definition by any construction. It keeps its name and symbology, and all that depends on it follows.",
    example: "P1 = POINT/0, 0\nC1 = CIRCLE/CENTER, P1, RADIUS, 5\nREDEF/P1 = POINT/30, 20",
    spelling: Some("REDEF/entity = statement"),
    parameters: &[ENTITY],
    core: |_, _| bail!("a construction must be given"),
    dialogue: Some(|dialogue| Box::pin(dialogue.redefine(&REDEFINE))),
    ..Function::PLAIN
};

const REGENERATE: Function = Function {
    key: "definition.regenerate",
    major: "REGEN",
    help: "Builds every entity again from its definition, and names those that cannot be built.",
    example: "P1 = POINT/0, 0\nC1 = CIRCLE/CENTER, P1, RADIUS, 5\nREGEN",
    core: regenerate,
    ..Function::PLAIN
};

fn regenerate(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let mut links = work.common.steps()?;
    links.retain(|link| work.common.step(link.step).is_ok_and(|step| step.key != Step::STEERING));
    if links.is_empty() {
        return work.confirm("NO ENTITY DEPENDS ON ANOTHER");
    }
    work.regenerate(links)
}

const DEPENDANTS: Function = Function {
    key: "definition.dependants",
    major: "DEPENDS",
    help: "Lists what an entity depends on, and all that depends on it.",
    example: "P1 = POINT/0, 0\nC1 = CIRCLE/CENTER, P1, RADIUS, 5\nDEPENDS/P1",
    parameters: &[ENTITY],
    core: dependants,
    repeats: true,
    ..Function::PLAIN
};

fn dependants(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (pointer, common) = (given.get::<Pick>("entity")?.pointer, &*work.common);
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut waiting = common.steps_that(Relation::Reads, pointer);
    while let Some(link) = waiting.pop() {
        if seen.insert(link) {
            let step = common.step(link.step)?;
            found.extend(common.results(&step).into_iter().filter(|result| *result != pointer));
            waiting.extend(common.successors(&step));
        }
    }
    found.sort();
    found.dedup();
    let line = |heading: &str, pointers: &[Pointer]| match pointers {
        [] => format!("{heading} = NONE"),
        _ => format!(
            "{heading} = {}",
            listed(&pointers.iter().map(|it| common.label(*it)).collect::<Vec<_>>())
        ),
    };
    let lines = [line("PARENTS", &common.parents(pointer)?), line("DEPENDANTS", &found)];
    lines.into_iter().try_for_each(|line| work.say(line))
}
