//! The user's own symbols, which are templates.

use anyhow::{Context, Result};

use crate::common::NameSpace;
use crate::entity::templates::Template;
use crate::entity::{Instance, Placement};
use crate::function::{Draft, Function, Given, Kind, Overlay, Parameter, Work, masters};
use crate::geometry::{Affine, Vector};
use crate::text::{counted, excerpt, suggestion};

pub static OVERLAY: Overlay =
    Overlay { coreload: 68, name: "USER GENERATED SYMBOLS", functions: &[&DEFINE, &PLACE] };

const NAME: Parameter = Parameter::new("name", Kind::Text, "SYMBOL NAME =");

const DEFINE: Function = Function {
    key: "symbol.define",
    major: "SYMBOL",
    help: "Makes a symbol from copies of entities, with the position by which it is to be placed. \
           It is a template, and a block in DXF.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nSYMBOL/DEFINE, 'FLAG', T1, AT, 3, 0",
    parameters: &[
        NAME.after("DEFINE"),
        Parameter::selection("SELECT ENTITIES OF SYMBOL"),
        Parameter::position("origin", "INDICATE ITS ORIGIN").after("AT"),
    ],
    core: define,
    ..Function::PLAIN
};

fn define(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (name, selection) = (given.get::<&str>("name")?.trim(), given.selection()?);
    masters::check_new_name(work.common, name, "symbol")?;
    work.define_template(name, selection, &work.about(given.get("origin")?))?;
    work.confirm(format!(
        "{} HAS {}",
        excerpt(name),
        counted(selection.len(), "ENTITY", "ENTITIES")
    ))
}

const PLACE: Function = Function {
    key: "symbol.place",
    major: "SYMBOL",
    help: "Places a symbol, or any other template, at an angle and a scale. It follows the point \
           or the formulas that it is placed by.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\n\
              SYMBOL/DEFINE, 'FLAG', T1, AT, 3, 0\n\
              S1 = SYMBOL/'FLAG', AT, 30, 20, ATANGL, 90, SCALE, 2",
    parameters: &[
        NAME,
        Parameter::position("origin", "INDICATE ORIGIN").after("AT"),
        Parameter::number("angle", "ANGLE =")
            .after("ATANGL")
            .optional()
            .defaulting_to(|_| "0".to_owned()),
        Parameter::new("factor", Kind::Factor, "SCALE =")
            .after("SCALE")
            .optional()
            .defaulting_to(|_| "1".to_owned()),
    ],
    build: Some(place),
    ..Function::CONSTRUCTION
};

fn place(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (name, common) = (given.get::<&str>("name")?.trim(), draft.common);
    let template = common.find(NameSpace::Template, name).with_context(|| {
        let known = common.names(NameSpace::Template).into_iter().map(|it| it.text);
        format!(
            "the part has no symbol {} (6.3.2 lists them){}",
            excerpt(name),
            suggestion(name, known)
        )
    })?;
    let scale = Vector::repeat(given.optional("factor").unwrap_or(1.0));
    let matrix = Affine::placing(&draft.view(), given.get("origin")?, given.angle("angle"), scale);
    let matrix =
        matrix.after(&Affine::IDENTITY.moved(-common.record::<Template>(template)?.base.coords));
    draft.create(Instance::of(draft.view(), Placement::single(template, matrix)))
}
