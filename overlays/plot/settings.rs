//! The plot modals.

use anyhow::Result;

use crate::common::{Inks, LineFonts, Orientation, Paper, PlotModals, PlotScale, PlotWindow, View};
use crate::function::{Band, Function, Given, Kind, Parameter, Work};
use crate::geometry::Point;

const MODAL: Function = Function { major: "PLOT", ..Function::PLAIN };

pub const PAPER: Function = Function {
    key: "plot.paper",
    help: "The paper: A0 to A4, ANSI A to E, or a size such as '600x400' (mm) or '24x18in'. \
           AUTO is A4, or at a true scale the smallest of A4 to A0 that holds the drawing.",
    example: "PLOT/PAPER, A3",
    parameters: &[Parameter::new("size", Kind::Word, "PAPER SIZE, AS A3 OR 600X400 =")
        .after("PAPER")
        .defaulting_to(|common| common.modals.plot.paper.to_string())],
    core: |work, given| {
        Paper::parse(given.get("size")?).map(|paper| work.common.modals.plot.paper = paper)
    },
    ..MODAL
};

pub const ORIENTATION: Function = Function {
    key: "plot.orientation",
    help: "How the paper lies. AUTO turns a standard size to suit the drawing.",
    example: "PLOT/ORIENT, PORTRAIT",
    parameters: &[Parameter::choice("way", &Orientation::WORDS, "ORIENTATION =").after("ORIENT")],
    core: |work, given| {
        work.common.modals.plot.orientation = Orientation::ALL[given.get::<usize>("way")?];
        Ok(())
    },
    ..MODAL
};

pub const SCALE: Function = Function {
    key: "plot.scale",
    help: "A true scale, such as '1:50', '2:1' or 0.5, which goes by the part's units; or FIT to fill the paper.",
    example: "PLOT/SCALE, '1:50'",
    parameters: &[Parameter::new("scale", Kind::Word, "PLOT SCALE =")
        .after("SCALE")
        .defaulting_to(|common| common.modals.plot.scale.to_string())],
    core: |work, given| {
        PlotScale::parse(given.get("scale")?).map(|scale| work.common.modals.plot.scale = scale)
    },
    ..MODAL
};

pub const WINDOW: Function = Function {
    key: "plot.window",
    help: "Plots only what lies between two corners.",
    example: "PLOT/WINDOW, 0, 0, 40, 30",
    parameters: &[
        Parameter::position("corner", "INDICATE FIRST CORNER").after("WINDOW"),
        Parameter::position("opposite", "INDICATE OPPOSITE CORNER").banded(Band::Box),
    ],
    core: set_window,
    ..MODAL
};

fn set_window(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let corners: [Point; 2] = [given.get("corner")?, given.get("opposite")?];
    let [first, second] = corners.map(|corner| work.common.sight().to_local(corner));
    work.common.modals.plot.window = Some(PlotWindow::new([first.x, first.y, second.x, second.y])?);
    Ok(())
}

pub const WHOLE: Function = Function {
    key: "plot.whole",
    help: "Plots the whole picture, and not a window.",
    example: "PLOT/WINDOW, 0, 0, 40, 30\nPLOT/WHOLE",
    parameters: &[Parameter::word("WHOLE")],
    core: |work, _| {
        work.common.modals.plot.window = None;
        work.confirm("THE WHOLE PICTURE WILL BE PLOTTED")
    },
    ..MODAL
};

pub const VIEW: Function = Function {
    key: "plot.view",
    help: "The view in which the model is plotted, by number; 0 for the work view.",
    example: "PLOT/VIEW, 8",
    parameters: &[Parameter::new(
        "view",
        Kind::Integer { least: 0, most: View::HIGHEST_NUMBER },
        "VIEW TO PLOT =",
    )
    .after("VIEW")
    .defaulting_to(|common| common.modals.plot.view.unwrap_or(0).to_string())],
    core: |work, given| {
        work.common.modals.plot.view = Some(given.get("view")?).filter(|view| *view != 0);
        work.common.modals.plot.view.iter().try_for_each(|view| work.common.view(*view).map(drop))
    },
    ..MODAL
};

pub const LAYOUT: Function = Function {
    key: "plot.layout",
    help: "Plots only one paper layout, by name or place, or only the MODEL. \
           With ALL, a PDF has a page for each, and other plots show the one that is being worked on.",
    example: "PLOT/LAYOUT, MODEL",
    parameters: &[Parameter::new("layout", Kind::Word, "LAYOUT TO PLOT =")
        .after("LAYOUT")
        .defaulting_to(|common| common.modals.plot.layout_word().to_owned())],
    core: set_layout,
    ..MODAL
};

fn set_layout(work: &mut Work<'_>, given: &Given) -> Result<()> {
    work.common.modals.plot.choose_layout(given.get("layout")?);
    // Turning a snapshot to it shows that there is such a layout.
    work.common.modals.plot.layout.iter().try_for_each(|word| work.common.clone().show_layout(word))
}

pub const PEN: Function = Function {
    key: "plot.pen",
    help: "The width of a pen on paper, in mm. Pen 0 is the default pen, and dimensions and \
           hatching take half its width.",
    example: "PLOT/PEN, 2, 0.25",
    parameters: &[
        Parameter::new("pen", Kind::Integer { least: 0, most: 255 }, "PEN =").after("PEN"),
        Parameter::number("width", "WIDTH IN MM ="),
    ],
    core: |work, given| {
        let width = PlotModals::check_pen_width(given.get("width")?)?;
        work.common.modals.plot.pen_widths.insert(given.get::<u32>("pen")? as u16, width);
        Ok(())
    },
    ..MODAL
};

pub const FONTS: Function = Function {
    key: "plot.fonts",
    help: "Whether dashes are SCALED with the drawing, as on the screen; FIXED at their defined \
           lengths on the paper; or drawn SOLID.",
    example: "PLOT/FONTS, FIXED",
    parameters: &[Parameter::choice("how", &LineFonts::WORDS, "LINE FONTS =").after("FONTS")],
    core: |work, given| {
        work.common.modals.plot.line_fonts = LineFonts::ALL[given.get::<usize>("how")?];
        Ok(())
    },
    ..MODAL
};

pub const INK: Function = Function {
    key: "plot.ink",
    help: "Whether a plot is in the colors of the screen, or all in black.",
    example: "PLOT/INK, BLACK",
    parameters: &[Parameter::choice("ink", &Inks::WORDS, "INK =").after("INK")],
    core: |work, given| {
        work.common.modals.plot.inks = Inks::ALL[given.get::<usize>("ink")?];
        Ok(())
    },
    ..MODAL
};

const RESOLUTIONS: Kind =
    Kind::Integer { least: *PlotModals::RESOLUTIONS.start(), most: *PlotModals::RESOLUTIONS.end() };

pub const RESOLUTION: Function = Function {
    key: "plot.resolution",
    help: "The pixels to the inch of a PNG plot.",
    example: "PLOT/DPI, 300",
    parameters: &[Parameter::new("dots", RESOLUTIONS, "DOTS PER INCH =")
        .after("DPI")
        .defaulting_to(|common| common.modals.plot.dots_per_inch.to_string())],
    core: |work, given| given.get("dots").map(|dots| work.common.modals.plot.dots_per_inch = dots),
    ..MODAL
};
