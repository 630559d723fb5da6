//! The N/C modals.

use anyhow::{Context, Result};

use super::TOOLPATH;
use crate::common::{Measure, Pointer, Setting};
use crate::function::{Function, Given, Kind, Overlay, Parameter, Pick, Work};
use crate::grapl::{Datum, evaluate};
use crate::text::excerpt;

/// Declares a function for each setting: from its name, its key, its example, its prompt and its help.
macro_rules! settings {
    ($($name:ident, $key:literal, $sample:literal, $prompt:literal, $help:literal;)*) => {
        pub static OVERLAY: Overlay = Overlay {
            coreload: 106,
            name: "N/C DEFINITIONS",
            functions: &[&LIST, &LIST_OWN, &RESET, &MODIFY, $(&Function {
                key: concat!("nc.", $key),
                major: "NCMODE",
                help: $help,
                example: concat!("NCMODE/", $sample),
                parameters: &[Parameter::new("value", kind_of(Setting::$name), $prompt)
                    .after(Setting::$name.word())
                    .defaulting_to(|common| common.modals.spell_setting(Setting::$name))],
                core: |work, given| set(work, Setting::$name, given.get("value")?),
                ..Function::PLAIN
            },)*],
        };
    };
}

settings! {
    Feed, "feed", "FEED, 450", "CUTTING FEED A MINUTE =",
    "The feed of mills, drills and torches, in the part's units a minute.";

    PlungeFeed, "plunge", "PLUNGE, 120", "PLUNGE FEED; 0 IS HALF =",
    "The feed of a mill on its way down. 0 is half the cutting feed.";

    FinishFeed, "finish-feed", "FINFEED, 300", "FINISH FEED; 0 IS THE SAME =",
    "The feed of finishing passes. 0 is the cutting feed.";

    TurnFeed, "turn-feed", "TURNFEED, 0.2", "LATHE FEED A TURN =",
    "The feed of a lathe, for each turn of its spindle.";

    RapidRate, "rapid", "RAPID, 5000", "RAPID RATE A MINUTE =",
    "How fast the machine's rapid moves are. It bears only on times.";

    Speed, "spindle", "SPINDLE, 8000", "TURNS A MINUTE =",
    "The spindle's speed. With a surface speed, it is the most that is allowed.";

    Rotation, "rotation", "ROTATION, CCLW", "WHICH WAY?",
    "The way that the spindle turns.";

    SurfaceSpeed, "surface-speed", "SURFACE, 180", "SURFACE SPEED; 0 FOR NONE =",
    "A constant surface speed for turning, in metres a minute, or feet in a part in inches. 0 is a constant \
     spindle speed.";

    Coolant, "coolant", "COOLANT, FLOOD", "WHICH COOLANT?",
    "The coolant.";

    Power, "power", "POWER, 800", "POWER =",
    "The power of a laser or a torch, as its S word.";

    Tolerance, "tolerance", "TOLERANCE, 0.02", "TOLERANCE =",
    "How far a cut may stray from the part, to either side.";

    Top, "top", "TOP, 5", "TOP OF STOCK =",
    "The ZT of the top of the stock, or on a lathe the XT of its face. If the work is higher, that is taken \
     instead.";

    Clearance, "clear", "CLEAR, 1", "CLEARANCE DISTANCE =",
    "How far above the stock feeds begin.";

    Retract, "retract", "RETRACT, 25", "RETRACT DISTANCE =",
    "How far above the stock the tool travels. It must clear the clamps.";

    Ramp, "ramp", "RAMP, 3", "RAMP ANGLE; 90 PLUNGES =",
    "How steeply a mill goes down along a profile or a pocket. 90 is a plunge.";

    LeadIn, "lead-in", "LEADIN, 2", "ENTRY RADIUS; 0 FOR NONE =",
    "The radius of the quarter turn by which a profile, a finishing pass or a torch's cut begins. For a \
     torch, 0 is 3 mm.";

    LeadOut, "lead-out", "LEADOUT, 2", "EXIT RADIUS; 0 FOR NONE =",
    "Likewise, for its end.";

    SideStock, "stock", "STOCK, 0.3", "SIDE STOCK LEFT =",
    "What is left on walls, and on a turned profile.";

    BaseStock, "base", "BASE, 0.2", "BASE STOCK LEFT =",
    "What is left on floors, and on a milled surface.";

    Down, "down", "DOWN, 1.5", "DEPTH OF A PASS; 0 IS USUAL =",
    "The deepest pass. 0 is a mill's diameter, 1 mm in turning, and 0.3 mm for a thread's first pass.";

    Finish, "finish", "FINISH, 0.25", "FINISH ALLOWANCE; 0 FOR NONE =",
    "What roughing leaves for a last pass.";

    Milling, "milling", "MILLING, CONVENTIONAL", "WHICH WAY OF MILLING?",
    "Whether profiles and pockets are climb milled.";

    Springs, "spring", "SPRING, 2", "SPRING PASSES =",
    "How often a thread's last pass is repeated.";

    Relief, "relief", "RELIEF, WITHDRAW", "WHICH CHIP RELIEF?",
    "What a drill does after each peck: backs off a little to break the chip, withdraws from the hole, or \
     dwells.";

    Peck, "peck", "PECK, 2", "PECK; 0 IS THE DIAMETER =",
    "How far a drill goes between chip reliefs. 0 is its diameter.";

    Dwell, "dwell", "DWELL, 0.5", "DWELL IN SECONDS =",
    "The pause at the bottom of a hole, and while a torch pierces.";

    Cycles, "cycles", "CYCLES, ON", "MACHINE CYCLES?",
    "Whether holes are CYCLE statements, which become canned cycles where the post has them.";

    Reference, "reference", "REFERENCE, LIP", "DEPTH OF TIP OR LIP?",
    "Whether a hole's depth is that of the drill's tip, or of its full diameter.";

    Order, "order", "ORDER, GIVEN", "WHICH ORDER?",
    "Whether holes are put in an order that shortens travel.";
}

const fn kind_of(setting: Setting) -> Kind {
    if let Measure::Choice(words) = setting.measure() { Kind::Choice(words) } else { Kind::Number }
}

fn set(work: &mut Work<'_>, setting: Setting, typed: f64) -> Result<()> {
    let modals = &mut work.common.modals;
    modals.machining.set(setting, setting.check(typed * setting.factor(modals.millimetres()))?);
    Ok(())
}

const LIST: Function = Function {
    key: "nc.list-modals",
    major: "NCMODE",
    help: "Lists the N/C modals, which each new toolpath takes a copy of.",
    example: "NCMODE/LIST",
    parameters: &[Parameter::word("LIST")],
    core: |work, _| {
        let modals = work.common.modals.clone();
        list(work, |setting| Some(modals.machining.get(setting)))?;
        work.say(format!(
            "POST {}  CL {}",
            modals.machining.post_name(),
            modals.machining.cl_layout.word()
        ))
    },
    ..Function::PLAIN
};

const LIST_OWN: Function = Function {
    key: "nc.list-parameters",
    help: "Lists the generation parameters of a toolpath.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCMODE/TP1, LIST",
    parameters: &[TOOLPATH, Parameter::word("LIST")],
    core: |work, given| {
        let step = work
            .common
            .definition(toolpath(given)?)
            .map(|link| work.common.step(link.step))
            .transpose()?;
        let step = step.filter(|step| step.setting(Setting::Feed).is_some());
        let step =
            step.context("it has no generation parameters: it was read, copied or edited")?;
        list(work, |setting| step.setting(setting))
    },
    ..LIST
};

fn list(work: &mut Work<'_>, value: impl Fn(Setting) -> Option<f64>) -> Result<()> {
    let millimetres = work.common.modals.millimetres();
    let spelt =
        |it: &Setting| Some(format!("{} {}", it.word(), it.spell(value(*it)?, millimetres)));
    Setting::ALL
        .chunks(5)
        .try_for_each(|row| work.say(Vec::from_iter(row.iter().filter_map(spelt)).join("  ")))
}

const RESET: Function = Function {
    key: "nc.reset",
    help: "Puts all the N/C modals back as they are in a new part.",
    example: "NCMODE/FEED, 450\nNCMODE/RESET",
    parameters: &[Parameter::word("RESET")],
    core: |work, _| {
        work.common.modals.machining = Default::default();
        Ok(())
    },
    ..LIST
};

fn toolpath(given: &Given) -> Result<Pointer> {
    Ok(given.get::<Pick>("toolpath")?.pointer)
}

const MODIFY: Function = Function {
    key: "nc.modify",
    help: "Changes one generation parameter of a toolpath, which is then made again.",
    example: "T1 = TOOL/MILL, DIA, 6\nTP1 = MOVES/TOOL, T1, [0, 0, -1], [40, 0, -1]\n\
              NCMODE/TP1, DOWN, 1",
    parameters: &[
        TOOLPATH,
        Parameter::choice("setting", Setting::WORDS, "WHICH PARAMETER?"),
        Parameter::new("value", Kind::Word, "NEW VALUE ="),
    ],
    core: modify,
    ..LIST
};

fn modify(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (setting, word) =
        (Setting::ALL[given.get::<usize>("setting")?], given.get::<&str>("value")?.trim());
    let typed = match setting.measure() {
        Measure::Choice(words) => {
            let place = words.iter().position(|known| known.eq_ignore_ascii_case(word));
            place.with_context(|| format!("expected one of {}", words.join(", ")))? as f64
        }
        _ => match evaluate(word, work.common)?[..] {
            [Datum::Number(value)] => value,
            _ => anyhow::bail!("expected a number, not '{}'", excerpt(word)),
        },
    };
    let kept = setting.check(typed * setting.factor(work.common.modals.millimetres()))?;
    work.change_setting(toolpath(given)?, setting, kept)
}
