//! Pins, and the elements that have them.

use anyhow::{Result, bail, ensure};

use crate::common::{Common, Flags, Pointer};
use crate::entity::schematic::{self, NAME, Pin, VALUE};
use crate::entity::templates::Template;
use crate::entity::{Entity, Field, Instance, Justification, Note, Placement, Plane, Role, Shape};
use crate::function::{Filter, Function, Given, Kind, Parameter, Pick, Work, masters};
use crate::geometry::{Affine, Bounds, Point, Point2, Vector};
use crate::text::{excerpt, is_same_name};

/// Of labels and of the stubs at pins, in millimetres.
pub const MODULE: f64 = 2.5;
pub const ELEMENT: Filter = Filter::of("an element", &[41, 70]);

/// Any instance whose master has pins, so that a schematic is one still after it has been through DXF.
pub struct Element {
    pub pointer: Pointer,
    pub name: String,
    pub value: String,
    pub symbol: String,
    pub pins: Vec<Pin>,
}

pub fn all(common: &Common) -> Result<Vec<Element>> {
    let mut elements = Vec::new();
    for (pointer, entry) in common.drawn_entries().filter(|(_, it)| it.draws_template()) {
        let Shape::Instance(instance) = common.decode(&entry)?.shape else { continue };
        let pins = common.pins(&instance)?;
        if !pins.is_empty() && ELEMENT.check(common, pointer).is_ok() {
            let name = Some(common.field(&entry, NAME)?).filter(|it| !it.is_empty());
            let (value, symbol) =
                (common.field(&entry, VALUE)?, common.label(instance.placement.template));
            elements.push(Element {
                pointer,
                name: name.unwrap_or(common.label(pointer)),
                value,
                symbol,
                pins,
            });
        }
    }
    Ok(elements)
}

pub const PIN: Function = Function {
    key: "schematic.pin",
    major: "PIN",
    help: "Makes a point that is a pin, with its number or name. A master or a symbol that is made with pins among \
           its entities can be placed as an element.",
    example: "P1 = PIN/'1', AT, 10, 0",
    parameters: &[
        Parameter::new("name", Kind::Text, "PIN NUMBER OR NAME ="),
        Parameter::position("at", "INDICATE PIN").after("AT"),
    ],
    core: |work, given| {
        let name = given.get::<&str>("name")?.trim();
        ensure!(!name.is_empty(), "a pin needs a number or a name");
        let attributes = vec![schematic::pin_attribute(name)?];
        let flags = Flags::on_layout(work.common.modals.layout);
        let point = Entity::new(given.get::<Point>("at")?, work.common.modals.symbology);
        work.effects.created = Some(work.common.add(&Entity { attributes, flags, ..point })?);
        Ok(())
    },
    creates: true,
    ..Function::PLAIN
};

const LOGICAL_NAME: Parameter = Parameter::new("name", Kind::Text, "LOGICAL NAME =");
const ITS_VALUE: Parameter = Parameter::new("value", Kind::Text, "VALUE, OR - FOR NONE =")
    .after("VALUE")
    .optional()
    .defaulting_to(|_| "-".to_owned());

pub const PLACE: Function = Function {
    key: "schematic.element",
    major: "ELEMENT",
    help: "Places a symbol that has pins, under a logical name such as R1. 5.5.1 lists the built-in symbols.",
    example: "R1 = ELEMENT/'RESISTOR', 'R1', AT, 30, 20, ATANGL, 90, VALUE, '10k'",
    parameters: &[
        Parameter::new("symbol", Kind::Text, "SYMBOL NAME =")
            .checked_by(|common, name| masters::find(common, name.trim()).map(drop)),
        LOGICAL_NAME,
        Parameter::position("origin", "INDICATE ORIGIN").after("AT"),
        Parameter::number("angle", "ANGLE =")
            .after("ATANGL")
            .optional()
            .defaulting_to(|_| "0".to_owned()),
        ITS_VALUE,
    ],
    core: place,
    ..PIN
};

fn place(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let symbol = given.get::<&str>("symbol")?.trim();
    let template = masters::fetch(work.common, symbol, &mut work.effects.warnings)?;
    let (master, frame) = (work.common.record::<Template>(template)?, work.common.work_frame());
    let has_pins = !work.common.pins_of_symbol(&master)?.is_empty();
    ensure!(
        has_pins,
        "{} has no pins; 5.7.1 makes them, and 6.3.1 places any template",
        excerpt(symbol)
    );
    let matrix =
        Affine::placing(&frame, given.get("origin")?, given.angle("angle"), Vector::repeat(1.0));
    let placement = Placement::single(template, matrix.moved(-matrix.vector(master.base.coords)));
    let mut element = Instance { is_element: true, ..Instance::of(frame, placement) };
    element.fields = labels(work.common, given, &element, None)?;
    work.create(element)
}

/// The logical name and the value, as fields that read along the view: above the symbol, or beside one whose
/// pins are at its top or its bottom.
fn labels(
    common: &mut Common,
    given: &Given,
    element: &Instance,
    own: Option<Pointer>,
) -> Result<Vec<Pointer>> {
    let name = given.get::<&str>("name")?.trim();
    let is_plain =
        !name.is_empty() && !name.contains(|it: char| it == '.' || it == ',' || it.is_control());
    ensure!(is_plain, "a logical name has at least one character, and no full stop or comma");
    let is_taken =
        all(common)?.iter().any(|it| is_same_name(&it.name, name) && Some(it.pointer) != own);
    ensure!(!is_taken, "there is an element {} already", excerpt(name));
    let value = given.optional::<&str>("value").map(str::trim).filter(|it| !["", "-"].contains(it));
    let (frame, height) = (element.frame, common.modals.length_of_millimetres(MODULE));
    let to_view = frame.model_to_local().after(&element.placement.matrix);
    let body: Bounds = common.entry(element.placement.template)?.bounds.placed(&to_view);
    let is_upright = common
        .pins(element)?
        .iter()
        .any(|pin| (frame.to_local(pin.at).y - body.centre().y).abs() > 0.49 * body.size().y);
    let lines: Vec<_> =
        [(NAME, name)].into_iter().chain(value.map(|value| (VALUE, value))).collect();
    let rise = 1.5 * height * (lines.len() - 1) as f64;
    let (first, justification) = match is_upright {
        true => (
            Point2::new(body.max.x + height / 2.0, body.centre().y + (rise - height) / 2.0),
            Justification::Left,
        ),
        false => {
            (Point2::new(body.centre().x, body.max.y + height / 2.0 + rise), Justification::Centre)
        }
    };
    let plane = Plane::through(frame, element.placement.matrix.translation.into());
    let field = |(index, (tag, text)): (usize, &(&str, &str))| {
        let at = Point2::new(first.x, first.y - 1.5 * height * index as f64);
        let role = Role::Field(Field { tag: tag.to_string(), ..Field::default() });
        let note = Note { justification, role, ..Note::new(plane, at, height, text.to_string()) };
        common.add(&Entity { flags: Flags::DORMANT, ..Entity::new(note, common.modals.symbology) })
    };
    lines.iter().enumerate().map(field).collect()
}

pub const RELABEL: Function = Function {
    key: "schematic.relabel",
    help: "Gives an element another logical name and value, and sets them upright again. Its nets stay as they are.",
    example: "R1 = ELEMENT/'RESISTOR', 'R1', AT, 30, 20\nELEMENT/RENAME, R1, 'R7', VALUE, '4k7'",
    parameters: &[
        Parameter::pick("element", ELEMENT, "INDICATE ELEMENT").after("RENAME"),
        LOGICAL_NAME,
        ITS_VALUE,
    ],
    core: |work, given| {
        let pointer = given.get::<Pick>("element")?.pointer;
        let Shape::Instance(mut element) = work.common.entity(pointer)?.shape else {
            bail!("expected an element")
        };
        let fields = labels(work.common, given, &element, Some(pointer))?;
        for old in std::mem::replace(&mut element.fields, fields) {
            match work.common.entity(old)?.shape {
                Shape::Note(Note { role: Role::Field(it), .. })
                    if [NAME, VALUE].contains(&&*it.tag) =>
                {
                    work.common.delete(old)?
                }
                _ => element.fields.push(old),
            }
        }
        work.reshape(vec![(pointer, element.into())])
    },
    creates: false,
    ..PLACE
};
