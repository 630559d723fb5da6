//! Menu 5.2: the part's variables.

use anyhow::{Context, Result, ensure};

use crate::common::{NameSpace, Relation};
use crate::entity::Variable;
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work};
use crate::text::{excerpt, number};

pub static OVERLAY: Overlay = Overlay {
    coreload: 41,
    name: "VARIABLE CALCULATION",
    functions: &[&SET, &LIST, &CALCULATE, &DELETE],
};

const SET: Function = Function {
    key: "variables.set",
    major: "REDEF",
    help: "Gives a variable a value, which may be an expression in others. All that was built from it follows.",
    example: "W = 5\nC1 = CIRCLE/0, 0, W\nREDEF/W = 8",
    spelling: Some("REDEF/variable = value"),
    parameters: &[
        Parameter::new("name", Kind::Text, "VARIABLE NAME =")
            .checked_by(|_, name| check_name(name.trim())),
        Parameter::number("value", "VALUE ="),
    ],
    core: set,
    ..Function::PLAIN
};

fn check_name(name: &str) -> Result<()> {
    ensure!(
        crate::grapl::is_name(name),
        "{} is not a name: a letter, and then letters, digits and _",
        excerpt(name)
    );
    Ok(())
}

fn set(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let quantity = given
        .all("value")
        .flat_map(|value| value.numbers())
        .next()
        .context("no value was given")?;
    work.set_variable(
        &given.get::<&str>("name")?.trim().to_uppercase(),
        quantity.without_measures(),
    )
}

const LIST: Function = Function {
    key: "variables.list",
    major: "LIST",
    help: "Lists the part's variables: the value of each, its formula, and how many definitions use it.",
    example: "W = 5\nH = W / 2\nLIST/VARIABLES",
    parameters: &[Parameter::word("VARIABLES")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let variables = work.common.records::<Variable>()?;
    work.say(if variables.is_empty() { "THE PART HAS NO VARIABLES" } else { "USES VARIABLE" })?;
    for variable in variables {
        let common = &*work.common;
        let value = match variable.record {
            Variable::Number(value) => number(value),
            Variable::Text(text) => format!("'{text}'"),
        };
        let step =
            common.definition(variable.pointer).map(|link| common.step(link.step)).transpose()?;
        let numbers =
            step.iter().flat_map(|step| &step.arguments).flat_map(|(_, value)| value.numbers());
        let formula: String =
            numbers.filter_map(|it| Some(format!(" = {}", it.formula?.shown(common)))).collect();
        let uses = common.steps_that(Relation::Reads, variable.pointer).len();
        work.say(format!("{uses:4} {} = {value}{formula}", variable.name))?;
    }
    Ok(())
}

const CALCULATE: Function = Function {
    key: "variables.calculate",
    major: "CALCULATE",
    help: "Shows what an expression comes to. It may use the part's variables, and measure its entities.",
    example: "C1 = CIRCLE/0, 0, 5\nCALCULATE/'AREA(C1) / 2'",
    parameters: &[Parameter::new("expression", Kind::Text, "EXPRESSION =")],
    core: |work, given| {
        let values = crate::grapl::evaluate(given.get("expression")?, work.common)?;
        work.say(format!(
            "= {}",
            values.iter().map(|value| value.spelt(work.common)).collect::<Vec<_>>().join(", ")
        ))
    },
    ..Function::PLAIN
};

const DELETE: Function = Function {
    key: "variables.delete",
    major: "DELETE",
    help: "Deletes a variable. What was built from it is freed, and stays as it is.",
    example: "W = 5\nC1 = CIRCLE/0, 0, W\nDELETE/VARIABLE, 'W'",
    parameters: &[Parameter::new("name", Kind::Text, "VARIABLE NAME =").after("VARIABLE")],
    core: |work, given| {
        let name = given.get::<&str>("name")?.trim();
        let variable = work
            .common
            .find(NameSpace::Variable, name)
            .with_context(|| format!("there is no variable {}", excerpt(name)))?;
        work.effects.has_changed_variables = true;
        work.confirm(format!("{} DELETED", name.to_uppercase()))?;
        work.common.remove(variable)
    },
    ..Function::PLAIN
};
