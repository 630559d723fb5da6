//! The user's own symbols, which are templates.

use anyhow::{Context, Result, ensure};

use crate::common::{Flags, NameSpace};
use crate::entity::templates::Template;
use crate::entity::{Instance, Placement};
use crate::function::{Draft, Function, Given, Kind, Overlay, Parameter, Work};
use crate::geometry::{Affine, Bounds, Point, Vector};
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
    const LONGEST_NAME: usize = 255;
    let (name, origin): (&str, Point) = (given.get::<&str>("name")?.trim(), given.get("origin")?);
    let is_name = (1..=LONGEST_NAME).contains(&name.chars().count())
        && !name.starts_with('*')
        && !name.contains(char::is_control);
    ensure!(
        is_name,
        "a symbol's name has 1 to {LONGEST_NAME} characters, and does not start with *"
    );
    ensure!(
        work.common.find(NameSpace::Template, name).is_none(),
        "there is a symbol {} already",
        excerpt(name)
    );
    ensure!(!given.selection()?.is_empty(), "no entity was selected");
    // It is kept as the work view sees it, so that it looks the same in any view that it is placed in.
    let to_own =
        work.common.work_frame().model_to_local().after(&Affine::IDENTITY.moved(-origin.coords));
    let (mut members, mut bounds) = (Vec::new(), Bounds::EMPTY);
    for pointer in given.selection()? {
        let mut copy = work.common.detach(*pointer)?.placed(&to_own);
        copy.entity.flags = (copy.entity.flags - Flags::on_layout(u8::MAX)) | Flags::DORMANT;
        let member = work.attach(copy)?;
        bounds.merge(&work.common.entry(member)?.bounds);
        members.push(member);
    }
    work.confirm(format!(
        "{} HAS {}",
        excerpt(name),
        counted(members.len(), "ENTITY", "ENTITIES")
    ))?;
    let template = work.common.put_record(name, &Template { members, ..Template::default() })?;
    work.common.update(template, |entry| entry.bounds = bounds)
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
    draft.create(Instance {
        frame: draft.view(),
        placement: Placement::single(template, matrix),
        fields: Vec::new(),
    })
}
