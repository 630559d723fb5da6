//! Choosing and managing views, the work space, the depth and Z-clip.

use anyhow::{Result, bail, ensure};

use crate::common::{Perspective, View};
use crate::formats::named_views;
use crate::function::{Function, Given, Kind, Parameter, Request, WindowChange, Work};
use crate::geometry::Point;
use crate::text::{excerpt, is_same_name, listed, number, numbers};

pub const DEPTH: Function = Function {
    key: "view.depth",
    major: "DEPTH",
    help: "The depth of the work plane, towards you in the work view. A position given by two numbers lies on it.",
    example: "DEPTH/10",
    parameters: &[Parameter::new("depth", Kind::Number, "DEPTH =")
        .defaulting_to(|common| number(common.modals.depth))],
    core: |work, given| given.get("depth").map(|depth| work.common.modals.depth = depth),
    key_in: Some("AZ"),
    ..Function::PLAIN
};

const VIEW: Parameter = Parameter::view("VIEW =");
pub const NEW_NAME: Parameter = Parameter::new("name", Kind::Word, "NAME OF THE VIEW =")
    .checked_by(|common, name| common.check_view_name(name));
pub const ACROSS: Parameter =
    Parameter::number("round", "DEGREES ROUND TO THE RIGHT =").after("TURN");
pub const UP: Parameter = Parameter::number("up", "DEGREES UP =");

fn chosen(work: &Work<'_>, given: &Given) -> Result<View> {
    work.common.find_view(given.get("view")?).cloned()
}

/// Squarely, however it had been turned.
pub fn show(work: &mut Work<'_>, number: u32) -> Result<()> {
    work.common.change_view(number)?;
    work.request(Request::Window(WindowChange::Turn([0.0; 2])))
}

pub const CHANGE: Function = Function {
    key: "view.change",
    major: "VIEW",
    help: "Looks and works in another view, by number or name. View 1 is model space, with X right and Y up; \
           2 to 6 are the other faces of the same box; 7 and 8 are isometric, with Z up and with Y up.",
    example: "VIEW/8",
    parameters: &[VIEW],
    core: |work, given| show(work, chosen(work, given)?.number),
    ..Function::PLAIN
};

pub const NAMED: Function = Function {
    key: "view.named",
    help: "Goes to a view by its name. One from an imported DGN file has a window too, and is \
           seen from the nearest of the eight views.",
    example: "IMPORT/'plan.dgn'\nVIEW/NAMED, 'DOOR'",
    parameters: &[Parameter::new("view", Kind::Word, "VIEW NAME =").after("NAMED").listing(
        |common| {
            let own =
                common.views().filter(|view| !view.is_standard()).map(|view| view.name.clone());
            own.chain(named_views(common).into_iter().map(|view| view.name))
                .map(|name| (name, String::new()))
                .collect()
        },
    )],
    core: show_named,
    key_in: Some("VI"),
    ..CHANGE
};

fn show_named(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let name: &str = given.get("view")?;
    let imported = named_views(work.common);
    let Some(view) = imported.iter().find(|view| is_same_name(&view.name, name)) else {
        let names: Vec<String> = imported.iter().map(|view| excerpt(&view.name)).collect();
        return match chosen(work, given) {
            Err(why) if !names.is_empty() => bail!("{why}; its design file has {}", listed(&names)),
            own => show(work, own?.number),
        };
    };
    let facing = |it: &&View| it.frame.z.dot(&view.eye);
    let nearest = work
        .common
        .views()
        .filter(|it| it.is_standard())
        .max_by(|a, b| facing(a).total_cmp(&facing(b)));
    show(work, nearest.map_or(1, |it| it.number))?;
    work.request(Request::Window(WindowChange::Corners(view.corners)))
}

pub const TURN: Function = Function {
    key: "view.turn",
    help: "Looks at the work view from further round and further up; you still work in its plane. \
           Ctrl and the arrows turn it too, as does a drag with the right button.",
    example: "VIEW/TURN, 30, 20",
    parameters: &[ACROSS, UP],
    core: |work, given| {
        work.request(Request::Window(WindowChange::Turn([given.get("round")?, given.get("up")?])))
    },
    ..CHANGE
};

pub const RENAME: Function = Function {
    key: "view.rename",
    help: "Gives one of your own views another name.",
    example: "VIEW/DEFINE, 'A', EYE, 1, 2, 3\nVIEW/RENAME, 9, 'B'",
    parameters: &[VIEW.after("RENAME"), NEW_NAME],
    core: |work, given| {
        let (mut view, name): (_, &str) = (chosen(work, given)?, given.get("name")?);
        ensure!(!view.is_standard(), "views 1 to 8 keep their names");
        work.common.check_view_name(name)?;
        view.name = name.to_owned();
        work.common.update_view(&view);
        Ok(())
    },
    ..CHANGE
};

pub const DELETE: Function = Function {
    key: "view.delete",
    help: "Deletes one of your own views, and its saved zooms. What was drawn in it stays, and \
           areas that showed it show view 1.",
    example: "VIEW/DEFINE, 'A', EYE, 1, 2, 3\nVIEW/DELETE, 9",
    parameters: &[VIEW.after("DELETE")],
    core: |work, given| work.common.delete_view(chosen(work, given)?.number),
    ..CHANGE
};

pub const PERSPECTIVE: Function = Function {
    key: "view.perspective",
    help: "Shows the work view in perspective, from an eye that is some distance in front of a position. \
           What is as deep as that position keeps its size.",
    example: "VIEW/PERSPECTIVE, 0, 0, 0, DISTANCE, 200",
    parameters: &[
        Parameter::position("target", "INDICATE WHAT IS LOOKED AT").after("PERSPECTIVE"),
        Parameter::length("distance", "DISTANCE OF THE EYE =").after("DISTANCE"),
    ],
    core: |work, given| {
        ensure!(work.common.modals.layout == 0, "a paper layout has no perspective");
        let (target, modals): (Point, _) = (given.get("target")?, &mut work.common.modals);
        let perspective = Perspective { target: target.into(), distance: given.get("distance")? };
        modals.viewing.perspectives.insert(modals.work_view, perspective);
        Ok(())
    },
    ..CHANGE
};

pub const PARALLEL: Function = Function {
    key: "view.parallel",
    help: "Shows the work view without perspective again.",
    example: "VIEW/PERSPECTIVE, 0, 0, 0, DISTANCE, 200\nVIEW/PERSPECTIVE, OFF",
    parameters: &[Parameter::word("PERSPECTIVE"), Parameter::word("OFF")],
    core: |work, _| {
        let modals = &mut work.common.modals;
        modals.viewing.perspectives.remove(&modals.work_view);
        Ok(())
    },
    ..CHANGE
};

pub const LIST: Function = Function {
    key: "view.list",
    major: "LIST",
    help: "Lists the views, with the direction of each one's eye, its Z-clip, and what is blanked in it.",
    example: "LIST/VIEWS",
    parameters: &[Parameter::word("VIEWS")],
    core: list,
    ..Function::PLAIN
};

fn list(work: &mut Work<'_>, _: &Given) -> Result<()> {
    let viewing = &work.common.modals.viewing;
    let line = |view: &View| {
        let eye = numbers(view.frame.z.map(|part| (part * 1e4).round() / 1e4 + 0.0).iter());
        let clip = view.clip.map(|depths| format!("; CLIP {}", numbers(&depths)));
        let blanked =
            viewing.blanked.get(&view.number).map(|set| format!("; {} BLANKED", set.len()));
        let perspective = viewing.perspectives.get(&view.number).map(|it| {
            format!("; PERSPECTIVE {} FROM {}", numbers(&it.target), number(it.distance))
        });
        format!(
            "{:3} {:9} EYE {eye}{}{}{}",
            view.number,
            view.name,
            perspective.unwrap_or_default(),
            clip.unwrap_or_default(),
            blanked.unwrap_or_default()
        )
    };
    let lines: Vec<String> = work.common.views().map(line).collect();
    lines.into_iter().try_for_each(|line| work.say(line))
}

pub const SPACE: Function = Function {
    key: "space.view",
    major: "WSPACE",
    help: "Works along the axes of one view, whichever views are on the screen. The header shows it as W.",
    example: "WSPACE/TOP",
    parameters: &[Parameter::view("WORK SPACE OF VIEW =")],
    core: |work, given| {
        chosen(work, given).map(|view| work.common.modals.viewing.work_space = Some(view.number))
    },
    ..Function::PLAIN
};

pub const SPACE_OFF: Function = Function {
    key: "space.off",
    help: "Works along the axes of the work view again.",
    example: "WSPACE/TOP\nWSPACE/OFF",
    parameters: &[Parameter::word("OFF")],
    core: |work, _| {
        work.common.modals.viewing.work_space = None;
        Ok(())
    },
    ..SPACE
};

pub const CLIP: Function = Function {
    key: "view.clip",
    major: "ZCLIP",
    help: "Shows, picks and plots only what lies between two depths of the work view.",
    example: "ZCLIP/-5, 10",
    parameters: &[
        Parameter::number("back", "DEPTH OF THE BACK ="),
        Parameter::number("front", "DEPTH OF THE FRONT ="),
    ],
    core: |work, given| {
        let [back, front]: [f64; 2] = [given.get("back")?, given.get("front")?];
        clip(work, Some([back.min(front), back.max(front)]))
    },
    ..Function::PLAIN
};

pub const UNCLIP: Function = Function {
    key: "view.unclip",
    help: "Shows the work view at all depths again.",
    example: "ZCLIP/-5, 10\nZCLIP/OFF",
    parameters: &[Parameter::word("OFF")],
    core: |work, _| clip(work, None),
    ..CLIP
};

fn clip(work: &mut Work<'_>, depths: Option<[f64; 2]>) -> Result<()> {
    ensure!(work.common.modals.layout == 0, "a paper layout has no depths to clip");
    let mut view = work.common.view(work.common.modals.work_view)?.clone();
    view.clip = depths;
    work.common.update_view(&view);
    Ok(())
}
