//! The statements that take one set of modals to another.

use anyhow::Result;

use super::spelling::quoted;
use crate::common::drafting::Drafting;
use crate::common::{
    Colour, Common, DraftingStandard, Inks, LineFonts, Modals, Orientation, PlotModals, Setting,
    Symbology, TrimMode,
};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::text::exact_number;

/// Those that bear on what is made, apart from the symbology.
pub fn settings(from: &Modals, to: &Modals) -> Vec<String> {
    let spell = |modals: &Modals| {
        [
            Some(
                modals
                    .unit_word()
                    .map_or("STORED/UNITLESS".to_owned(), |word| format!("UNITS/{word}")),
            ),
            Some(format!(
                "STANDARD/{}",
                DraftingStandard::NAMES[modals.drafting_standard as usize]
            )),
            Some(format!("FONT/SCALE, {}", exact_number(modals.font_scale))),
            Some(format!("TRIMMODE/{}", TrimMode::WORDS[modals.trim_mode as usize])),
            Some(format!("CORNERS/{}", if modals.sharp_corners { "SHARP" } else { "ROUND" })),
            Some(format!("PATHS/{}, {}", modals.surface_paths[0], modals.surface_paths[1])),
            Some(format!("VIEW/{}", modals.work_view)),
            Some(format!("DEPTH/{}", exact_number(modals.depth))),
            Some(format!("ACTIVE/ANGLE, {}", exact_number(modals.active_angle))),
            Some(format!("ACTIVE/SCALE, {}", exact_number(modals.active_scale))),
            modals.text_size.map(|size| format!("TEXTSIZE/{}", exact_number(size))),
            Some(format!("CHAIN/TOLERANCE, {}", exact_number(modals.chain_tolerance))),
        ]
    };
    spell(from)
        .into_iter()
        .zip(spell(to))
        .filter(|(old, new)| old != new)
        .filter_map(|(_, new)| new)
        .chain(drafting(&from.drafting, &to.drafting).map(|words| format!("DRAFT/{words}")))
        .chain(machining(from, to).map(|words| format!("NCMODE/{words}")))
        .collect()
}

fn machining<'a>(from: &'a Modals, to: &'a Modals) -> impl Iterator<Item = String> + 'a {
    let (old, new) = (&from.machining, &to.machining);
    let changed = Setting::ALL.iter().filter(|it| old.get(**it) != new.get(**it));
    let post = (old.post != new.post).then(|| format!("POST, {}", quoted(new.post_name())));
    let layout = (old.cl_layout != new.cl_layout).then(|| format!("CL, {}", new.cl_layout.word()));
    changed.map(|it| format!("{}, {}", it.word(), to.spell_setting(*it))).chain(post).chain(layout)
}

/// The minor word and the value of each setting that differs.
pub fn drafting(from: &Drafting, to: &Drafting) -> impl Iterator<Item = String> + use<> {
    let changed = from.settings().into_iter().zip(to.settings()).filter(|(old, new)| old != new);
    changed.map(|(_, (word, value))| {
        format!("{word}, {}", if word == "TEXT" { quoted(&value) } else { value })
    })
}

/// A window is measured along the axes of the work view, whichever that is.
pub fn plotting(from: &PlotModals, to: &PlotModals) -> Vec<String> {
    let spell = |plot: &PlotModals| {
        let corners = plot.window.map(|window| window.0.map(exact_number).join(", "));
        [
            format!("PAPER, '{}'", plot.paper),
            format!("ORIENT, {}", Orientation::WORDS[plot.orientation as usize]),
            format!("SCALE, '{}'", plot.scale),
            corners.map_or("WHOLE".to_owned(), |corners| format!("WINDOW, {corners}")),
            format!("VIEW, {}", plot.view.unwrap_or(0)),
            format!("LAYOUT, {}", quoted(plot.layout_word())),
            format!("FONTS, {}", LineFonts::WORDS[plot.line_fonts as usize]),
            format!("INK, {}", Inks::WORDS[plot.inks as usize]),
            format!("DPI, {}", plot.dots_per_inch),
        ]
    };
    let changed = spell(from).into_iter().zip(spell(to)).filter(|(old, new)| old != new);
    let pens = to.pen_widths.iter().filter(|(pen, width)| from.pen_widths.get(pen) != Some(width));
    let pens = pens.map(|(pen, width)| format!("PEN, {pen}, {}", exact_number(*width)));
    changed.map(|(_, new)| new).chain(pens).map(|words| format!("PLOT/{words}")).collect()
}

/// `common` has the levels and the fonts.
pub fn symbology(from: Symbology, to: Symbology, common: &Common) -> Result<Vec<String>> {
    let (levels, fonts) = (Levels::of(common)?, Fonts::of(common)?);
    let (level, font) = (levels.name(to.level), fonts.name(to.font));
    let is_sayable = to.pen.0 < 256
        && to.colour != Colour::ByTemplate
        && levels.find(common, &level).is_ok_and(|it| it == to.level)
        && fonts.parse(common, font).is_ok_and(|it| it == to.font);
    if !is_sayable {
        return Ok(vec![format!(
            "STORED/SYMBOLOGY, {}, {}, {}, {}",
            to.level.0,
            to.pen.0,
            to.colour.to_word(),
            to.font.0
        )]);
    }
    let word = |text: &str| {
        if text.parse::<u32>().is_ok_and(|it| it.to_string() == text) {
            text.to_owned()
        } else {
            quoted(text)
        }
    };
    let lines = [
        (from.level != to.level).then(|| format!("LEVEL/{}", word(&level))),
        (from.pen != to.pen).then(|| format!("PEN/{}", to.pen.0)),
        (from.colour != to.colour).then(|| format!("COLOR/{}", word(&to.colour.to_string()))),
        (from.font != to.font).then(|| format!("FONT/{}", quoted(font))),
    ];
    Ok(lines.into_iter().flatten().collect())
}
