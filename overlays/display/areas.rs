//! Changing the view areas one by one, and what is drawn round them.

use anyhow::{Result, ensure};

use crate::common::{Area, Viewing};
use crate::function::{Function, Given, Kind, Parameter, Work};
use crate::text::numbers;

const AREA: Parameter =
    Parameter::new("area", Kind::Integer { least: 1, most: Area::MOST as u32 }, "AREA NUMBER =")
        .listing(|common| {
            let name = |area: Area| {
                common.view(area.view).map(|view| view.name.clone()).unwrap_or_default()
            };
            (1..)
                .zip(common.view_areas())
                .map(|(number, area): (u32, _)| (number.to_string(), name(area)))
                .collect()
        });
const SIDES: [Parameter; 4] = [
    Parameter::number("left", "LEFT, FROM 0 TO 100 ="),
    Parameter::number("bottom", "BOTTOM ="),
    Parameter::number("right", "RIGHT ="),
    Parameter::number("top", "TOP ="),
];

fn sides(given: &Given) -> Result<[f64; 4]> {
    Ok([given.get("left")?, given.get("bottom")?, given.get("right")?, given.get("top")?])
}

/// The areas, and the place of the one that was asked for.
fn chosen(work: &Work<'_>, given: &Given) -> Result<(Vec<Area>, usize)> {
    let (areas, number): (_, usize) = (work.common.view_areas(), given.get("area")?);
    ensure!(
        (1..=areas.len()).contains(&number),
        "there is no view area {number}: there are {}",
        areas.len()
    );
    Ok((areas, number - 1))
}

/// The new one becomes the work area.
fn add(work: &mut Work<'_>, given: &Given, mut areas: Vec<Area>, sides: [f64; 4]) -> Result<()> {
    areas.push(Area { view: work.common.find_view(given.get("view")?)?.number, sides });
    let last = areas.len() - 1;
    work.common.lay_out(areas, last)
}

pub const SPLIT: Function = Function {
    key: "areas.split",
    major: "AREAS",
    help: "Gives half of the work area to another view.",
    example: "AREAS/SPLIT, RIGHT, 8",
    parameters: &[
        Parameter::choice("half", &["LEFT", "BOTTOM", "RIGHT", "TOP"], "WHICH HALF?")
            .after("SPLIT"),
        Parameter::view("VIEW TO SHOW THERE ="),
    ],
    core: |work, given| {
        let (mut areas, half): (_, usize) = (work.common.view_areas(), given.get("half")?);
        let (old, opposite) = (&mut areas[work.common.work_area()].sides, (half + 2) % 4);
        let (mut new, middle) = (*old, old[half].midpoint(old[opposite]));
        (old[half], new[opposite]) = (middle, middle);
        add(work, given, areas, new)
    },
    ..Function::PLAIN
};

pub const ADD: Function = Function {
    key: "areas.add",
    help: "Shows a view in a free rectangle, given in hundredths of the drawing area. From a \
           single view, it starts a new layout.",
    example: "AREAS/ADD, 1, 0, 0, 70, 100",
    parameters: &[Parameter::view("VIEW =").after("ADD"), SIDES[0], SIDES[1], SIDES[2], SIDES[3]],
    core: |work, given| {
        let others = work.common.view_areas().into_iter().filter(|area| area.sides != Area::WHOLE);
        add(work, given, others.collect(), sides(given)?)
    },
    ..SPLIT
};

pub const RESIZE: Function = Function {
    key: "areas.resize",
    help: "Moves the sides of a view area, in hundredths of the drawing area.",
    example: "AREAS/RESIZE, 1, 0, 0, 70, 100",
    parameters: &[AREA.after("RESIZE"), SIDES[0], SIDES[1], SIDES[2], SIDES[3]],
    core: |work, given| {
        let (mut areas, index) = chosen(work, given)?;
        areas[index].sides = sides(given)?;
        work.common.lay_out(areas, work.common.work_area())
    },
    ..SPLIT
};

pub const REMOVE: Function = Function {
    key: "areas.remove",
    help: "Takes a view area off the screen. If only one is left, it fills the screen.",
    example: "AREAS/FOUR\nAREAS/REMOVE, 2",
    parameters: &[AREA.after("REMOVE")],
    core: |work, given| {
        let ((mut areas, index), own) = (chosen(work, given)?, work.common.work_area());
        areas.remove(index);
        ensure!(!areas.is_empty(), "that is the only view area");
        if let [only] = &mut areas[..] {
            only.sides = Area::WHOLE;
        }
        work.common.lay_out(areas, own.saturating_sub((index <= own).into()))
    },
    ..SPLIT
};

pub const WORK: Function = Function {
    key: "areas.work",
    help: "Works in another view area. So does a click in it, at a menu or as the first answer to a function.",
    example: "AREAS/FOUR\nAREAS/WORK, 2",
    parameters: &[AREA.after("WORK")],
    core: |work, given| {
        chosen(work, given).and_then(|(areas, index)| work.common.lay_out(areas, index))
    },
    ..SPLIT
};

pub const LIST: Function = Function {
    key: "areas.list",
    major: "LIST",
    help: "Lists the view areas with their views and their sides. A star marks the work area.",
    example: "LIST/AREAS",
    parameters: &[Parameter::word("AREAS")],
    core: |work, _| {
        for (index, area) in work.common.view_areas().into_iter().enumerate() {
            let mark = if index == work.common.work_area() { '*' } else { ' ' };
            let sides = numbers(&area.sides.map(|side| (side * 10.0).round() / 10.0));
            work.say(format!("{mark}{:2} VIEW {} AT {sides}", index + 1, area.view))?;
        }
        Ok(())
    },
    ..Function::PLAIN
};

const fn switch(minor: &'static str) -> Parameter {
    Parameter::choice("state", &["ON", "OFF"], "ON OR OFF?").after(minor)
}

fn set(work: &mut Work<'_>, given: &Given, modal: fn(&mut Viewing) -> &mut bool) -> Result<()> {
    given.get("state").map(|state: usize| *modal(&mut work.common.modals.viewing) = state == 0)
}

pub const BORDERS: Function = Function {
    key: "viewing.borders",
    help: "Whether each of several view areas has a border.",
    example: "AREAS/BORDERS, OFF",
    parameters: &[switch("BORDERS")],
    core: |work, given| set(work, given, |viewing| &mut viewing.has_borders),
    ..SPLIT
};

pub const NAMES: Function = Function {
    key: "viewing.names",
    help: "Whether a view's name is shown, where there are several or it is turned or clipped.",
    example: "AREAS/NAMES, OFF",
    parameters: &[switch("NAMES")],
    core: |work, given| set(work, given, |viewing| &mut viewing.has_names),
    ..SPLIT
};

pub const AXES: Function = Function {
    key: "viewing.axes",
    help: "Whether each view shows the directions of the model's axes in its corner.",
    example: "AREAS/AXES, ON",
    parameters: &[switch("AXES")],
    core: |work, given| set(work, given, |viewing| &mut viewing.has_axes),
    ..SPLIT
};
