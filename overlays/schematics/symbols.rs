//! Menu 5.5: the built-in symbols, and the user's own character sets. A character is a template of unit height.

use anyhow::{Context, Result, ensure};

use crate::common::Flags;
use crate::entity::templates::{character_name, character_set};
use crate::entity::{Detached, Entity, Group, Grouping, Instance, Placement, symbols};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Work, masters};
use crate::geometry::{Affine, Frame, Point, Vector};
use crate::text::excerpt;

pub static OVERLAY: Overlay =
    Overlay { coreload: 180, name: "SYMBOLS", functions: &[&LIST, &PREVIEW, &CHARACTER, &LETTER] };

/// Between characters, and for a blank that the set lacks; in heights.
const GAP: f64 = 0.2;
const BLANK: f64 = 0.6;

const LIST: Function = Function {
    key: "symbols.list",
    major: "LIST",
    help: "Lists the built-in symbols and their pins. 6.3.1 and 5.7.2 place them.",
    example: "LIST/SYMBOLS",
    parameters: &[Parameter::word("SYMBOLS")],
    core: |work, _| {
        work.say("SYMBOL     PINS")?;
        symbols::built_in()?.into_iter().try_for_each(|(name, symbol)| {
            let pins: Vec<String> = symbol.pins.into_iter().map(|pin| pin.0).collect();
            work.say(format!("{name:10} {}", pins.join(" ")))
        })
    },
    ..Function::PLAIN
};

const PREVIEW: Function = Function {
    key: "symbols.preview",
    major: "MASTER",
    help: "Shows a small picture of a template: the part's own, a cell of its library, or a built-in symbol.",
    example: "MASTER/SHOW, 'DIODE'",
    parameters: &[Parameter::new("name", Kind::Text, "TEMPLATE NAME =").after("SHOW")],
    core: |work, given| {
        let mut part = work.common.clone();
        let template = masters::fetch(
            &mut part,
            given.get::<&str>("name")?.trim(),
            &mut work.effects.warnings,
        )?;
        let instance = Instance::of(Frame::MODEL, Placement::single(template, Affine::IDENTITY));
        let instance = part.add(&Entity::new(instance, Default::default()))?;
        work.preview(&part.excerpt(&[instance])?)
    },
    ..Function::PLAIN
};

const SET: Parameter = Parameter::new("set", Kind::Text, "CHARACTER SET =");
const HEIGHT: Parameter = Parameter::length("height", "HEIGHT =").after("HEIGHT");

const CHARACTER: Function = Function {
    key: "characters.define",
    major: "CHARSET",
    help: "Makes a character of a set of your own from copies of entities, given the start of its baseline and \
           the height at which it was drawn.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nCHARSET/'RUNES', 'A', T1, AT, 0, 0, HEIGHT, 5",
    parameters: &[
        SET,
        Parameter::new("character", Kind::Text, "CHARACTER ="),
        Parameter::selection("SELECT ITS ENTITIES"),
        Parameter::position("origin", "INDICATE START OF BASELINE").after("AT"),
        HEIGHT,
    ],
    core: define,
    ..Function::PLAIN
};

fn define(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let character =
        given.get::<&str>("character")?.parse().ok().context("expected one character")?;
    let name = character_name(given.get::<&str>("set")?.trim(), character);
    masters::check_new_name(work.common, &name, "character")?;
    let to_unit = Affine::scaling(Point::origin(), 1.0 / given.get::<f64>("height")?);
    work.define_template(
        &name,
        given.selection()?,
        &to_unit.after(&work.about(given.get("origin")?)),
    )?;
    work.confirm(format!("{} DEFINED", excerpt(&name)))
}

const LETTER: Function = Function {
    key: "characters.letter",
    major: "LETTER",
    help: "Sets a line of text in a character set of your own, at the active angle, as a group of instances.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nCHARSET/'RUNES', 'A', T1, AT, 0, 0, HEIGHT, 5\nG1 = LETTER/'RUNES', 'AA A', AT, 0, 20, HEIGHT, 10",
    parameters: &[
        SET,
        Parameter::new("text", Kind::Text, "TEXT ="),
        Parameter::position("origin", "INDICATE START OF BASELINE").after("AT"),
        HEIGHT,
    ],
    core: letter,
    creates: true,
    ..Function::PLAIN
};

fn letter(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (name, modals, frame) =
        (given.get::<&str>("set")?.trim(), &work.common.modals, work.common.work_frame());
    let (set, symbology) = (character_set(work.common, name), modals.symbology);
    ensure!(
        !set.is_empty(),
        "the part has no character set {}; 5.5.3 makes one, and 6.5.3 gets one",
        excerpt(name)
    );
    let (angle, size) =
        ((modals.active_angle % 360.0).to_radians(), Vector::repeat(given.get("height")?));
    let (line, mut along, mut owned) =
        (Affine::placing(&frame, given.get("origin")?, angle, size), 0.0, Vec::new());
    for character in given.get::<&str>("text")?.chars() {
        let Some(&template) = set.get(&character) else {
            ensure!(
                character == ' ',
                "{} has no character {}",
                excerpt(name),
                excerpt(&character.to_string())
            );
            along += BLANK;
            continue;
        };
        let placement = Placement::single(template, line.moved(line.vector(Vector::x() * along)));
        owned.push(Detached {
            entity: Entity::new(Instance::of(frame, placement), symbology),
            owned: None,
        });
        along += work.common.entry(template)?.bounds.max.x.max(0.0) + GAP;
    }
    ensure!(!owned.is_empty(), "there is no text");
    let group = Entity::new(Group { grouping: Grouping::Plain, members: Vec::new() }, symbology);
    let entity = Entity { flags: Flags::on_layout(modals.layout), ..group };
    work.effects.created = Some(work.attach(Detached { entity, owned: Some(owned) })?);
    Ok(())
}
