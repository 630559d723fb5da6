//! Tools and holders, and libraries of them.

use anyhow::{Context, Result, bail, ensure};

use super::{A_TOOL, tools_of};
use crate::common::{Common, Pointer, Units};
use crate::entity::Shape;
use crate::entity::nc::{Size, Tool, ToolForm};
use crate::files;
use crate::formats::library::{self, Item};
use crate::function::{
    Decision, Draft, Filter, Function, Given, Kind, Overlay, Parameter, Pick, Value, Work,
};
use crate::geometry::loops;
use crate::text::{excerpt, is_same_name, suggestion};

pub static OVERLAY: Overlay = Overlay {
    coreload: 177,
    name: "TOOL MANAGEMENT",
    functions: &[
        &MILL,
        &DRILL,
        &CENTRE_DRILL,
        &BORE,
        &REAM,
        &TAP,
        &COUNTERSINK,
        &TURNING,
        &THREADING,
        &PUNCH,
        &SHAPED_PUNCH,
        &NOTCHING,
        &NIBBLING,
        &HOLDER,
        &FROM_LIBRARY,
        &MOUNT,
        &SHOW,
        &LIST,
        &LIST_LIBRARY,
        &SAVE,
    ],
};

/// What each size is called in a statement's form, in the order of [`Size::ALL`].
const NAMES: [&str; 11] = [
    "diameter", "corner", "included", "flute", "gage", "y_gage", "pilot", "body", "sink", "pitch",
    "breadth",
];

const fn size(size: Size, prompt: &'static str) -> Parameter {
    Parameter::number(NAMES[size as usize], prompt).after(size.word())
}

/// One that may be left unstated.
const fn free(which: Size, prompt: &'static str) -> Parameter {
    size(which, prompt).optional().defaulting_to(|_| "0".to_owned())
}

const DIAMETER: Parameter = size(Size::Diameter, "DIAMETER =");
const LENGTH: Parameter = free(Size::Length, "CUTTING LENGTH; 0 IF UNKNOWN =");
const GAUGE: Parameter = free(Size::Gauge, "GAGE LENGTH; 0 IF UNKNOWN =");
const GAUGE_ACROSS: Parameter = free(Size::GaugeAcross, "Y GAGE LENGTH; 0 IF UNKNOWN =");
const POINT_ANGLE: Parameter =
    size(Size::Angle, "TIP ANGLE =").optional().defaulting_to(|_| "118".to_owned());
const NUMBER: Parameter = Parameter::new(
    "number",
    Kind::Integer { least: 0, most: Tool::HIGHEST_NUMBER },
    "TOOL NUMBER; 0 IS THE NEXT =",
)
.after("NUMBER")
.optional()
.defaulting_to(|_| "0".to_owned());
const IN_HOLDER: Parameter = Parameter::pick("holder", A_TOOL, "WHICH HOLDER?").after("HOLDER");
const AT: Parameter = Parameter::position("at", "POSITION OF ITS IMAGE").after("AT");

/// Declares the function for a form of tool. One that rotates may be given its holder.
macro_rules! tool {
    ($name:ident, $form:ident, $key:literal, $sample:literal, [$($parameter:expr),*], [$($holder:expr)?], $help:literal) => {
        const $name: Function = Function {
            key: concat!("tool.", $key),
            major: "TOOL",
            help: $help,
            example: concat!("T1 = TOOL/", $sample),
            parameters: &[Parameter::word(ToolForm::$form.word()), $($parameter,)* NUMBER, $($holder.optional(),)? AT.optional()],
            build: Some(|draft, given| define(draft, given, Tool::blank(ToolForm::$form, 0))),
            ..Function::CONSTRUCTION
        };
    };
}

tool!(
    MILL,
    Mill,
    "mill",
    "MILL, DIA, 6, CORNER, 1, LENGTH, 20",
    [DIAMETER, free(Size::Corner, "CORNER RADIUS ="), LENGTH, GAUGE],
    [IN_HOLDER],
    "An end mill: flat, bull-nosed, or with a corner of its whole radius a ball. No toolpath may go deeper than a length that is stated."
);
tool!(
    DRILL,
    Drill,
    "drill",
    "DRILL, DIA, 5",
    [DIAMETER, POINT_ANGLE, LENGTH, GAUGE],
    [IN_HOLDER],
    "A twist drill."
);
tool!(
    CENTRE_DRILL,
    CentreDrill,
    "centre-drill",
    "CDRILL, DIA, 2, PILOT, 2.5, BODY, 5",
    [
        DIAMETER,
        size(Size::PilotLength, "DRILL LENGTH ="),
        POINT_ANGLE,
        size(Size::BodyDiameter, "BODY DIAMETER ="),
        size(Size::BodyAngle, "BODY ANGLE =").optional().defaulting_to(|_| "60".to_owned()),
        LENGTH,
        GAUGE
    ],
    [IN_HOLDER],
    "A center drill. PILOT is from its tip to where its cone starts."
);
tool!(
    BORE,
    Bore,
    "bore",
    "BORE, DIA, 20",
    [DIAMETER, LENGTH, GAUGE],
    [IN_HOLDER],
    "A boring head, which is fed out of its hole."
);
tool!(
    REAM,
    Ream,
    "ream",
    "REAM, DIA, 8",
    [DIAMETER, LENGTH, GAUGE],
    [IN_HOLDER],
    "A reamer, which is fed out of its hole."
);
tool!(
    TAP,
    Tap,
    "tap",
    "TAP, DIA, 6, PITCH, 1",
    [DIAMETER, size(Size::Pitch, "PITCH ="), LENGTH, GAUGE],
    [IN_HOLDER],
    "A tap. Its pitch is a length in inches too, such as 1/20."
);
tool!(
    COUNTERSINK,
    Countersink,
    "countersink",
    "CSINK, DIA, 12",
    [DIAMETER, POINT_ANGLE.defaulting_to(|_| "90".to_owned()), LENGTH, GAUGE],
    [IN_HOLDER],
    "A countersink."
);
tool!(
    TURNING,
    Turning,
    "turning",
    "TURN, NOSE, 0.8, ANGLE, 30",
    [
        size(Size::Corner, "NOSE RADIUS =").after("NOSE"),
        free(Size::Angle, "BACK CLEARANCE ANGLE ="),
        GAUGE,
        GAUGE_ACROSS
    ],
    [],
    "A turning or boring tool. ANGLE is how steeply it can go into the work without its back rubbing."
);
tool!(
    THREADING,
    Threading,
    "threading",
    "THREAD, ANGLE, 55",
    [POINT_ANGLE.defaulting_to(|_| "60".to_owned()), GAUGE, GAUGE_ACROSS],
    [],
    "A threading tool for a lathe."
);
tool!(PUNCH, Punch, "punch", "PUNCH, DIA, 8", [DIAMETER], [], "A round punch.");
tool!(
    NOTCHING,
    Notching,
    "notching",
    "NOTCH, WIDTH, 5, LENGTH, 20",
    [size(Size::Width, "WIDTH ="), size(Size::Length, "LENGTH =")],
    [],
    "A rectangular notching punch, whose length is along XT."
);
tool!(
    NIBBLING,
    Nibbling,
    "nibbling",
    "NIBBLE, DIA, 6",
    [DIAMETER, LENGTH],
    [],
    "A round nibbling punch."
);
tool!(
    HOLDER,
    Holder,
    "holder",
    "HOLDER, DIA, 30, LENGTH, 40",
    [DIAMETER, size(Size::Length, "LENGTH =")],
    [],
    "A holder, for a tool that rotates."
);

const SHAPED_PUNCH: Function = Function {
    key: "tool.shaped-punch",
    help: "A punch with the shape of a closed curve. It is placed by the middle of that curve's box.",
    example: "R1 = RECT/0, 0, 12, 4\nT1 = TOOL/PUNCH, R1",
    parameters: &[
        Parameter::word("PUNCH"),
        Parameter::pick("outline", Filter::CURVE, "INDICATE ITS OUTLINE"),
        NUMBER,
        AT.optional(),
    ],
    build: Some(|draft, given| {
        let path = draft
            .finite_path(given.get::<Pick>("outline")?.pointer)?
            .placed(&draft.view().model_to_local());
        ensure!(loops::is_nearly_closed(&path), "a punch's outline must be closed");
        let corners = path.flattened(1e-3 * path.bounds().diagonal());
        let outline = corners[1..]
            .iter()
            .map(|corner| (corner - path.bounds().centre()).xy().into())
            .collect();
        define(draft, given, Tool { outline, ..Tool::blank(ToolForm::Punch, 0) })
    }),
    ..PUNCH
};

fn next_number(common: &Common) -> u32 {
    let numbers = tools_of(common).filter(|(_, tool)| tool.form != ToolForm::Holder);
    (numbers.map(|(_, tool)| tool.number).max().unwrap_or(0) + 1).min(Tool::HIGHEST_NUMBER)
}

fn define(draft: &mut Draft<'_>, given: &Given, mut tool: Tool) -> Result<()> {
    let own = tool.form.sizes();
    for (size, name) in Size::ALL.into_iter().zip(NAMES).filter(|(size, _)| own.contains(size)) {
        let usual = match (size, tool.form) {
            (Size::Angle, ToolForm::Drill | ToolForm::CentreDrill) => 118.0,
            (Size::Angle, ToolForm::Countersink) => 90.0,
            (Size::Angle, ToolForm::Threading) | (Size::BodyAngle, _) => 60.0,
            _ => 0.0,
        };
        tool.sizes[size as usize] = given.optional(name).unwrap_or(usual);
    }
    tool.number = match given.optional("number").filter(|number| *number > 0) {
        Some(number) => number,
        None => {
            let next =
                draft.decide(Decision::Branch, |draft| Ok(next_number(draft.common).into()))?;
            draft.imply("number", Value::Number(next));
            next as u32
        }
    };
    tool.place = given.optional("at");
    if let Some(holder) = given.optional("holder") {
        put_in_holder(&mut tool, &draft.tool(holder)?)?;
    }
    tool.check()?;
    draft.create(tool)
}

fn put_in_holder(tool: &mut Tool, holder: &Tool) -> Result<()> {
    ensure!(holder.form == ToolForm::Holder, "{} is not a holder", holder.summary());
    ensure!(
        tool.form.sizes().contains(&Size::HolderLength),
        "only a tool that rotates has a holder"
    );
    tool.sizes[Size::HolderDiameter as usize] = holder.size(Size::Diameter);
    tool.sizes[Size::HolderLength as usize] = holder.size(Size::Length);
    Ok(())
}

const OWN_TOOL: Parameter = super::TOOL.after("");

fn picked(work: &Work<'_>, given: &Given, name: &str) -> Result<(Pointer, Tool)> {
    let pointer = given.get::<Pick>(name)?.pointer;
    let Shape::Tool(tool) = work.common.entity(pointer)?.shape else { bail!("expected a tool") };
    Ok((pointer, *tool))
}

const MOUNT: Function = Function {
    key: "tool.mount",
    major: "TOOL",
    help: "Puts a tool in a holder, which is then in its image. No toolpath may take the holder below the top of the stock.",
    example: "H1 = TOOL/HOLDER, DIA, 30, LENGTH, 40\nT1 = TOOL/MILL, DIA, 6, GAGE, 25\nTOOL/T1, HOLDER, H1",
    parameters: &[OWN_TOOL, Parameter { answers: OWN_TOOL.answers, ..IN_HOLDER }],
    core: |work, given| {
        let (pointer, mut tool) = picked(work, given, "tool")?;
        put_in_holder(&mut tool, &picked(work, given, "holder")?.1)?;
        tool.check()?;
        work.reshape(vec![(pointer, tool.into())])
    },
    ..Function::PLAIN
};

const SHOW: Function = Function {
    key: "tool.show",
    help: "Draws a tool's image in the part, as seen from the side. Otherwise a tool has no picture of its own.",
    example: "T1 = TOOL/DRILL, DIA, 5\nTOOL/T1, AT, 50, 0",
    parameters: &[OWN_TOOL, AT],
    core: |work, given| {
        let (pointer, tool) = picked(work, given, "tool")?;
        work.reshape(vec![(pointer, Tool { place: given.optional("at"), ..tool }.into())])
    },
    ..MOUNT
};

const LIBRARY: Parameter = Parameter::new("file", Kind::InputFile, "LIBRARY FILE =")
    .optional()
    .defaulting_to(|_| STANDARD.to_owned());
/// What the library that is built in is called.
const STANDARD: &str = "STANDARD";

fn items(work: &Work<'_>, given: &Given) -> Result<Vec<Item>> {
    let millimetres = work.common.modals.millimetres();
    let Some(name) = given.optional::<&str>("file").filter(|name| !is_same_name(name, STANDARD))
    else {
        return library::read(library::BUILT_IN, millimetres);
    };
    let path = work.find_input(&files::typed_path(name));
    files::read_table(&path)
        .and_then(|text| library::read(&text, millimetres))
        .with_context(|| files::shown(&path))
}

const FROM_LIBRARY: Function = Function {
    key: "tool.from-library",
    help: "A tool from a library file, or from the STANDARD one that is built in.",
    example: "T1 = TOOL/LIBRARY, 'BALL6'",
    parameters: &[
        Parameter::new("name", Kind::Text, "NAME IN THE LIBRARY =").after("LIBRARY"),
        LIBRARY,
    ],
    core: |work, given| {
        let (items, name) = (items(work, given)?, given.get::<&str>("name")?.trim());
        let item = items.iter().find(|item| is_same_name(&item.name, name)).with_context(|| {
            format!(
                "the library has no {}{}",
                excerpt(name),
                suggestion(name, items.iter().map(|it| &it.name))
            )
        })?;
        let number = Some(item.tool.number)
            .filter(|number| *number > 0)
            .unwrap_or_else(|| next_number(work.common));
        work.create(Tool { number, ..item.tool.clone() })
    },
    creates: true,
    ..MOUNT
};

const LIST: Function = Function {
    key: "tool.list",
    major: "TOOLS",
    help: "Lists the tools of the part.",
    example: "T1 = TOOL/MILL, DIA, 6\nTOOLS/LIST",
    parameters: &[Parameter::word("LIST")],
    core: |work, _| {
        let lines = Vec::from_iter(
            tools_of(work.common)
                .map(|(at, it)| format!("{}: {}", work.common.label(at), it.summary())),
        );
        if lines.is_empty() {
            work.say("NO TOOLS")
        } else {
            lines.iter().try_for_each(|line| work.say(line))
        }
    },
    ..Function::PLAIN
};

const LIST_LIBRARY: Function = Function {
    key: "tool.list-library",
    help: "Lists the names in a library.",
    example: "TOOLS/LIBRARY",
    parameters: &[Parameter::word("LIBRARY"), LIBRARY],
    core: |work, given| {
        let names = Vec::from_iter(items(work, given)?.iter().map(|item| excerpt(&item.name)));
        names.chunks(8).try_for_each(|row| work.say(row.join("  ")))
    },
    ..LIST
};

const SAVE: Function = Function {
    key: "tool.save",
    help: "Writes the part's tools as a library, which is a CSV file. One with no name is called by its number, as T3.",
    example: "T1 = TOOL/MILL, DIA, 6\nTOOLS/SAVE, 'out.csv'",
    parameters: &[Parameter::new("file", Kind::OutputFile, "LIBRARY FILE TO WRITE").after("SAVE")],
    core: |work, given| {
        let item = |(pointer, tool): (Pointer, Tool)| Item {
            name: work.common.name_of(pointer).unwrap_or(format!("T{}", tool.number)),
            tool,
        };
        let items = Vec::from_iter(tools_of(work.common).map(item));
        ensure!(!items.is_empty(), "the part has no tools");
        let table = library::write(&items, work.common.modals.units.unwrap_or(Units::Millimetre))?;
        work.write_file(&files::typed_path(given.get("file")?), &table)
    },
    ..LIST
};
