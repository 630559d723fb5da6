//! Sheets, and their title blocks.

use anyhow::Result;

use super::placing::Sketch;
use crate::entity::annotation::{Annotation, Kind as Form, PAPERS, TITLE_ATTRIBUTE, TITLE_FIELDS};
use crate::entity::labels::NamedValue;
use crate::entity::{Attribute, Plane};
use crate::function::{Decision, Draft, Filter, Function, Given, Kind, Parameter, Pick, Work};
use crate::geometry::{Point2, Vector2};
use crate::text::is_same_name;

const SIZES: [&str; PAPERS.len()] = {
    let (mut names, mut index) = ([""; PAPERS.len()], 0);
    while index < names.len() {
        names[index] = PAPERS[index].0;
        index += 1;
    }
    names
};

pub const SHEET: Function = Function {
    key: "sheet.border",
    major: "SHEET",
    help: "The border and the title block of an ISO or ANSI sheet, by its lower left corner. A scale of 1/2 makes it twice as large in the part. \
           A plot is then of that sheet, at that scale.",
    example: "S1 = SHEET/A3, AT, -100, -80",
    parameters: &[
        Parameter::choice("size", &SIZES, "WHICH SIZE OF PAPER?"),
        Parameter::choice("orientation", &["LANDSCAPE", "PORTRAIT"], "WHICH WAY UP?")
            .optional()
            .defaulting_to(|_| "LANDSCAPE".to_owned()),
        Parameter::position("corner", "INDICATE LOWER LEFT CORNER")
            .after("AT")
            .optional()
            .defaulting_to(|_| "0, 0".to_owned()),
        Parameter::new("scale", Kind::Factor, "SCALE OF DRAWING =")
            .after("SCALE")
            .optional()
            .defaulting_to(|_| "1".to_owned()),
    ],
    build: Some(sheet),
    ..Function::CONSTRUCTION
};

fn sheet(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let paper = Vector2::from(PAPERS[given.get::<usize>("size")?].1);
    let paper = if given.optional::<usize>("orientation") == Some(1) { paper.yx() } else { paper };
    let corner = given.optional("corner").unwrap_or(draft.plane.to_model(Point2::origin()));
    let plane = Plane::through(draft.view(), corner);
    let unit =
        draft.decide(Decision::Mode, |draft| Ok(draft.common.modals.length_of_millimetres(1.0)))?;
    let (corner, millimetre) =
        (plane.to_local(corner), unit / given.optional("scale").unwrap_or(1.0));
    let mut sheet = Sketch::new(plane, Form::Sheet, vec![corner])
        .annotation(draft, corner + paper * millimetre)?;
    sheet.style.size = Annotation::sheet_text_size(millimetre);
    draft.create(sheet)
}

pub const TITLE: Function = Function {
    key: "sheet.title",
    major: "TITLE",
    help: "Fills a field of a sheet's title block. The fields are the sub-attributes of its attribute TITLE, which 5.4 can change too.",
    example: "S1 = SHEET/A4\nTITLE/S1, NAME, 'BEARING HOUSING'",
    parameters: &[
        Parameter::pick("sheet", Filter::of("a sheet", &[91]), "INDICATE SHEET"),
        Parameter::choice("field", &TITLE_FIELDS, "WHICH FIELD?"),
        Parameter::new("value", Kind::Text, "TEXT ="),
    ],
    core: title,
    repeats: true,
    ..Function::PLAIN
};

fn title(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let value =
        NamedValue::checked(TITLE_FIELDS[given.get::<usize>("field")?], given.get("value")?)?;
    work.common.edit_attributes(given.get::<Pick>("sheet")?.pointer, |attributes| {
        let index = attributes
            .iter()
            .position(|it| is_same_name(&it.name, TITLE_ATTRIBUTE))
            .unwrap_or_else(|| {
                attributes.push(Attribute { name: TITLE_ATTRIBUTE.to_owned(), values: Vec::new() });
                attributes.len() - 1
            });
        attributes[index].set(&value)
    })?;
    work.confirm(format!("{} = {}", value.name, value.value))
}
