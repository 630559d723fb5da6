//! Plots, measured against closed forms.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::plot_readers::{PdfPage, Png, Svg, hpgl, tektronix_addresses};
use crate::support::*;

const EXTENSIONS: [&str; 5] = ["svg", "pdf", "png", "hpgl", "tek"];
/// Makes the part's coordinates those of the paper.
const AS_DRAWN: &str = "--paper 200x100 --scale 1:1 --window 0,0,200,100";

/// Plots are rounded to a thousandth of a millimetre.
#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() < 2e-3;
    let agree = found.len() == expected.len() && found.iter().zip(expected).all(is_close);
    assert!(agree, "{found:?} is not {expected:?}");
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// Also returns the warnings.
#[track_caller]
fn plotted(source: impl AsRef<[u8]>, options: &str) -> (Svg, String) {
    let folder = Folder::new();
    let ran = folder.write("part", source).ddn(&words(&format!("convert part a.svg {options}")));
    assert_eq!(ran.code, Some(0), "{}", ran.err);
    (Svg::read(&folder, "a.svg"), ran.err)
}

#[track_caller]
fn svg(source: &str, options: &str) -> Svg {
    plotted(source, options).0
}

fn in_every_format(source: &str, options: &str) -> Folder {
    let outputs = EXTENSIONS.map(|extension| format!("-o a.{extension}")).join(" ");
    let folder = Folder::new();
    folder.run(source, &words(&format!("{outputs} {options}"))).succeeds();
    folder
}

/// A square of 40 from the origin, with a hole of 20 in its middle.
fn hatch(pattern: &str) -> String {
    let square = |low, high| {
        let corners = [[low, low], [high, low], [high, high], [low, high]];
        let corners = corners.map(|[x, y]| format!("10 {x} 20 {y}")).join(" ");
        format!("92 2 72 0 73 1 93 4 {corners} 97 0")
    };
    let (solid, outer, inner) = (u8::from(pattern.is_empty()), square(0, 40), square(10, 30));
    dxf("", &format!("0 HATCH 2 P 70 {solid} 71 0 91 2 {outer} {inner} 75 0 76 1 {pattern}"))
}

fn level_lines(spacing: f64) -> String {
    hatch(&format!("52 0 41 1 77 0 78 1 53 0 43 0 44 {} 45 0 46 {spacing} 79 0", spacing / 2.0))
}

#[test]
fn a_line_of_100_mm_measures_100_mm_in_every_format() {
    let folder = in_every_format("LINE/7, 3, 107, 3", "--scale 1:1 --dpi 254");
    let svg = Svg::read(&folder, "a.svg");
    assert_eq!(svg.paper, [297.0, 210.0]);
    assert_close(&svg.ends(), &[98.5, 105.0, 198.5, 105.0]);
    let page = &PdfPage::read_all(&folder, "a.pdf")[0];
    assert_close(&page.paper, &svg.paper);
    assert_close(&[page.lengths("m"), page.lengths("l")].concat(), &svg.ends());
    assert_close(&page.lengths("w"), &[0.35]);
    assert_eq!(hpgl(&folder, "a.hpgl", "PU"), [3940.0, 4200.0]);
    assert_eq!(hpgl(&folder, "a.hpgl", "PD"), [7940.0, 4200.0]);
    let png = Png::read(&folder, "a.png");
    assert_eq!((png.size, png.pixels_per_metre), ([2970, 2100], 10_000));
    let greys = [98.1, 98.55, 198.45, 198.9].map(|x| png.colour_at([x, 105.0])[0]);
    assert_eq!(greys, [255, 0, 0, 255]);
    // The paper's 297 mm are 4095 addresses.
    let addresses = tektronix_addresses(&folder.read("a.tek"));
    assert_eq!([addresses[0][0], addresses[1][0]], [1358, 2737]);
}

#[test]
fn a_true_scale_goes_by_the_units_and_takes_paper_that_holds_it() {
    let cases = [
        ("UNITS/M\nLINE/0, 0, 5, 0", "--scale 1:50", 100.0, [297.0, 210.0]),
        ("UNITS/INCH\nLINE/0, 0, 0, 2", "--scale 2:1 --paper b", 101.6, [279.4, 431.8]),
        ("LINE/0, 0, 1000, 0", "--scale 0.5", 500.0, [594.0, 420.0]),
        ("LINE/0, 0, 9, 0", "--paper A3 --orientation portrait", 277.0, [297.0, 420.0]),
        ("LINE/0, 0, 9, 0", "--paper 10x20in", 234.0, [254.0, 508.0]),
    ];
    for (source, options, length, paper) in cases {
        let (plot, warnings) = plotted(source, options);
        assert_close(&plot.lengths(), &[length]);
        assert_eq!((plot.paper, warnings), (paper.to_vec(), String::new()));
    }
}

#[test]
fn unknown_units_an_overrun_and_an_empty_page_are_warned_of() {
    let line = dxf("", "0 LINE 10 0 20 0 11 400 21 0");
    let (plot, warnings) = plotted(&line, "--scale 1:1 --paper A4");
    assert_has(&warnings, "units are unknown");
    assert_has(&warnings, "it is 400.0 by 0.0 mm, on 297.0 by 210.0 mm");
    assert_close(&plot.lengths(), &[297.0]);
    assert_has(&plotted(&line, "--window -9,-9,-1,-1").1, "nothing on them");
    assert_has(&plotted("LEVEL/2", "").1, "nothing on them");
    let folder = Folder::new();
    let call = words("convert a.dxf a.pdf --strict --scale 1:1 --paper A4");
    folder.write("a.dxf", line).ddn(&call).fails_with("wrote nothing");
    assert_eq!(folder.names(), ["a.dxf"]);
}

#[test]
fn arcs_stay_arcs() {
    let folder = in_every_format(
        "CIRCLE/50, 50, 20\nCIRCLE/CENTER, 120, 50, RADIUS, 30, ENDANG, 90",
        AS_DRAWN,
    );
    let svg = Svg::read(&folder, "a.svg");
    assert_eq!(svg.letters(), "MAAAAMA");
    assert_eq!(svg.steps[6].numbers, [30.0, 30.0, 0.0, 0.0, 0.0, 120.0, 20.0]);
    assert_eq!(hpgl(&folder, "a.hpgl", "CI")[0], 800.0);
    assert_eq!(hpgl(&folder, "a.hpgl", "AA")[..3], [4800.0, 2000.0, 90.0]);
    let curves = PdfPage::read_all(&folder, "a.pdf")[0].lengths("c");
    let handle = 20.0 * 4.0 / 3.0 * 11.25f64.to_radians().tan();
    let diagonal = 50.0 + 20.0 * FRAC_1_SQRT_2;
    assert_close(
        &[&curves[..2], &curves[4..6]].concat(),
        &[70.0, 50.0 + handle, diagonal, diagonal],
    );
}

#[test]
fn a_circle_in_an_isometric_view_is_an_ellipse() {
    let plot = svg("CIRCLE/0, 0, 30", "--view 7 --scale 1:1");
    assert_eq!(plot.letters(), "MAAAA");
    assert_close(&plot.steps[1].numbers[..2], &[30.0, 30.0 / 3f64.sqrt()]);
    assert_eq!(plot.steps[1].numbers[2] % 180.0, 0.0);
}

#[test]
fn a_window_cuts_lines_and_arcs_at_its_edges_and_keeps_what_lies_on_them() {
    let plot = svg("CIRCLE/0, -30, 50\nLINE/-9, 70, 900, 70\nLINE/0, 100, 200, 100", AS_DRAWN);
    assert_eq!(plot.letters(), "MAMLML");
    assert_close(&plot.ends(), &[40., 0., 0., 20., 0., 70., 200., 70., 0., 100., 200., 100.]);
}

#[test]
fn consecutive_strokes_are_one_polyline() {
    let folder = in_every_format("LINE/0, 0, 9, 0\nLINE/9, 0, 9, 9\nLINE/9, 9, 0, 9", AS_DRAWN);
    assert_eq!(Svg::read(&folder, "a.svg").letters(), "MLLL");
    assert_eq!(hpgl(&folder, "a.hpgl", "PU"), [0.0, 0.0]);
}

#[test]
fn dashes_are_scaled_fixed_or_solid_and_those_of_a_circle_are_arcs() {
    let line = "FONT/DASHED\nLINE/0, 0, 10, 0";
    assert_close(&svg(line, "--scale 2:1").lengths(), &[8.0, 8.0]);
    assert_close(&svg(line, "--scale 2:1 --line-fonts fixed").lengths(), &[4.0, 4.0, 4.0, 3.5]);
    assert_close(&svg(line, "--scale 2:1 --line-fonts solid").lengths(), &[20.0]);
    let circle = svg("FONT/DASHED\nCIRCLE/50, 50, 10", AS_DRAWN);
    assert_eq!(circle.letters(), "MA".repeat(12));
    assert_close(&circle.steps[1].end, &[50.0 + 10.0 * 0.4f64.cos(), 50.0 + 10.0 * 0.4f64.sin()]);
}

#[test]
fn pens_have_their_widths_and_the_default_one_suits_its_duty() {
    let pens = "LINE/0, 0, 9, 0\nPEN/2\nLINE/0, 1, 9, 1\nPEN/200\nLINE/0, 2, 9, 2";
    assert_eq!(svg(pens, "").widths(), [0.35, 0.5, 2.0]);
    assert_eq!(svg(pens, "--pen 0=0.25 --pen 2=1").widths(), [0.25, 1.0, 2.0]);
    let entities = "0 LINE 370 13 10 0 20 0 11 9 21 0  0 TEXT 10 5 20 5 40 2.5 1 A \
                    0 TEXT 10 5 20 9 40 50 1 A  0 TEXT 370 100 10 5 20 5 40 2.5 1 A \
                    0 INSERT 2 B 10 0 20 0";
    let blocks = "0 BLOCK 2 *D1 0 LINE 10 0 20 5 11 9 21 5 0 POINT 370 70 10 1 20 1 0 ENDBLK \
                  0 BLOCK 2 B 0 DIMENSION 2 *D1 0 LINE 10 0 20 7 11 9 21 7 0 ENDBLK";
    assert_eq!(svg(&dxf(blocks, entities), AS_DRAWN).widths(), [0.13, 0.25, 0.7, 0.5, 0.175, 0.35]);
}

#[test]
fn the_foreground_is_black_and_pale_colours_are_darkened() {
    let line = |colour| format!("COLOR/{colour}\nPOINT/0, 0\n");
    let source = ["7", "RED", "YELLOW", "'#FFFFFF'"].map(line).concat();
    let colours = |options| {
        let mut colours: Vec<_> =
            svg(&source, options).steps.into_iter().map(|it| it.colour).collect();
        colours.dedup();
        colours
    };
    assert_eq!(colours(""), ["#000000", "#ff0000", "#979700", "#8c8c8c"]);
    assert_eq!(colours("--ink black"), ["#000000"]);
    assert_eq!(hpgl(&in_every_format(&source, ""), "a.hpgl", "SP"), [1.0, 2.0, 4.0, 1.0, 0.0]);
}

#[test]
fn a_hatch_has_every_line_unless_there_are_too_many() {
    let plot = svg(&level_lines(0.05), AS_DRAWN);
    assert_eq!((plot.lengths().len(), plot.widths()), (800 + 400, vec![0.175]));
    assert_close(&[plot.lengths().iter().sum::<f64>() * 0.05], &[1600.0 - 400.0]);
    let (plot, warnings) = plotted(level_lines(1e-6), AS_DRAWN);
    assert_has(&warnings, "hatches with too many lines to rule, filled solid: 1");
    assert_eq!((plot.letters().matches('M').count(), plot.widths()), (2, vec![]));
}

#[test]
fn a_solid_area_is_filled_and_its_hole_is_not() {
    let folder = Folder::new();
    folder.write("a.dxf", hatch(""));
    for plot in ["a.png", "a.plt"] {
        folder.ddn(&words(&format!("convert a.dxf {plot} {AS_DRAWN}"))).succeeds();
    }
    let png = Png::read(&folder, "a.png");
    assert_eq!([5.0, 20.0, 35.0, 45.0].map(|x| png.colour_at([x, 20.0])[0]), [0, 255, 0, 255]);
    let stops = hpgl(&folder, "a.plt", "PD");
    let half_way_up = stops.as_chunks().0.iter().filter(|[_, y]| *y == 800.0);
    assert_eq!(half_way_up.map(|[x, _]| *x).collect::<Vec<_>>(), [400.0, 1600.0]);
}

#[test]
fn what_is_blanked_or_on_a_level_that_is_off_is_neither_plotted_nor_fitted() {
    let source = "LINE/0, 0, 9, 0\nC = CIRCLE/0, 0, 99\nBLANK/C\n\
                  LEVEL/5\nCIRCLE/0, 0, 50\nLEVEL/0\nBLANK/LEVEL, 5";
    assert_close(&svg(source, "").ends(), &[10.0, 105.0, 287.0, 105.0]);
}

#[test]
fn text_is_only_strokes_and_lacking_characters_are_named_once() {
    let note = "NOTE/0, 0, '</g><script>INJECT;LB' + CHAR(27) + '図図'\nNOTE/0, 9, '図é'";
    let folder = in_every_format(note, "");
    for extension in EXTENSIONS {
        let bytes = folder.read(&format!("a.{extension}"));
        assert_eq!(memchr::memmem::find(&bytes, b"INJECT"), None, "{extension}");
    }
    assert_eq!(memchr::memchr_iter(0x1B, &folder.read("a.tek")).count(), 1);
    let warnings = plotted(note, "").1;
    assert_eq!(warnings.lines().count(), 1);
    assert_has(&warnings, "U+001B, 図 U+56F3): 2");
}

#[test]
fn a_pdf_has_a_page_for_each_sheet_as_its_own_modals_say() {
    let folder = Folder::new();
    for (sheet, paper) in [("2", "A3"), ("1", "A2")] {
        let source = format!("LINE/0, 0, 9, 0\nPLOT/PAPER, {paper}");
        folder.run(&source, &["-o", "a.tape3", "--sheet", sheet]).succeeds();
    }
    let widths = |options: &str| {
        folder.ddn(&words(&format!("convert a.tape3 a.pdf {options}"))).succeeds();
        PdfPage::read_all(&folder, "a.pdf").iter().map(|page| page.paper[0]).collect::<Vec<_>>()
    };
    assert_close(&widths(""), &[594.0, 420.0]);
    assert_close(&widths("--sheet 2"), &[420.0]);
    assert_close(&widths("--paper A4"), &[297.0, 297.0]);
    folder.ddn(&words("convert a.tape3 a.svg")).fails_with("choose one");
}

#[test]
fn a_layout_is_a_page_that_shows_the_model_through_its_viewport() {
    let viewport = "0 VIEWPORT 67 1 10 100 20 50 40 80 41 60 68 2 69 2 12 0 22 0 36 1 45 120";
    let drawing = dxf("", &format!("0 CIRCLE 10 0 20 0 40 20 {viewport}"));
    let (model, warnings) = plotted(&drawing, "");
    assert_eq!(model.letters(), "MAAAA");
    assert_has(&warnings, "other layouts, left out");
    let layout = svg(&drawing, &format!("--layout 1 {AS_DRAWN}"));
    assert_eq!(layout.letters(), "MLLLLMAAAA");
    assert_close(&layout.steps[6].numbers, &[10.0, 10.0, 0.0, 0.0, 0.0, 100.0, 40.0]);
    let folder = Folder::new();
    folder.write("a.dxf", drawing).ddn(&words("convert a.dxf a.pdf --strict")).succeeds();
    assert_eq!(PdfPage::read_all(&folder, "a.pdf").len(), 2);
    folder.ddn(&words("convert a.dxf a.pdf --layout 2")).fails_with("there is no layout 2");
}

#[test]
fn flags_menus_and_filed_or_written_modals_all_give_the_same_bytes() {
    let shapes = "COLOR/RED\nFONT/DASHED\nCIRCLE/5, 5, 20";
    let flags = "--paper 80x60 --orientation portrait --scale 2:1 --window -9,-9,30,20 --view 8 \
                 --layout model --pen 0=0.5 --line-fonts fixed --ink black --dpi 50";
    let folder = in_every_format(shapes, flags);
    let keys = "F.7.3.2|80x60|F.7.3.3|portrait|F.7.3.4|2:1|F.7.3.5|-9,-9|30,20|F.7.3.7|8|\
                F.7.3.8|model|F.7.3.9|0|0.5|F.7.3.10|fixed|F.7.3.11|black|F.7.3.12|50|\
                F.7.3.1|menu.SVG|F.7.2|export.pdf";
    folder.replay(keys, &words("--open test.grapl -o filed.tape3 -o written.grapl")).succeeds();
    assert!(folder.read("menu.SVG") == folder.read("a.svg"));
    assert!(folder.read("export.pdf") == folder.read("a.pdf"));
    for extension in EXTENSIONS {
        let call = format!("convert --to {extension} --out-dir out filed.tape3 written.grapl");
        folder.ddn(&words(&call)).succeeds();
        for stem in ["filed", "written"] {
            let plot = folder.read(&format!("out/{stem}.{extension}"));
            assert!(plot == folder.read(&format!("a.{extension}")), "{stem}.{extension}");
        }
    }
}

#[test]
fn wrong_options_are_refused_with_their_cause() {
    let folder = Folder::new();
    let wrong_calls = [
        ("-o a.svg --paper A9", "expected A0 to A4"),
        ("-o a.svg --paper 5xnan", "from 10 to 5000 mm"),
        ("-o a.svg --scale 1:0", "a scale is from"),
        ("-o a.svg --scale big", "expected FIT"),
        ("-o a.svg --window 0,0,0,5", "both a width and a height"),
        ("-o a.svg --window 0,0,inf,5", "expected four numbers"),
        ("-o a.svg --pen 1=0", "from 0.05 to 10 mm"),
        ("-o a.png --dpi 0", "from 10 to 2400"),
        ("-o a.dxf --scale 2:1", "need an output that is .svg"),
    ];
    for (options, cause) in wrong_calls {
        let ran = folder.run("POINT/0, 0", &words(options));
        assert_eq!(ran.code, Some(2), "{options}");
        assert_has(&ran.err, cause);
    }
    folder.run("POINT/0, 0", &words("-o a.png --paper A0 --dpi 600")).fails_with("past the limit");
    folder.run("PLOT/'a.dxf'", &[]).fails_with("what kind of plot");
    folder.run("PLOT/LAYOUT, NONE", &[]).fails_with("there is no layout");
    folder.run("PLOT/'../a.svg'", &[]).fails_with("only below the current folder");
    assert_eq!(folder.names(), ["test.grapl"]);
}

#[test]
fn extreme_scales_and_windows_keep_every_mark_on_the_paper() {
    let source = "FONT/DOTTED\nCIRCLE/0, 0, 1e20\nCIRCLE/0, 1e6, 1e6\nLINE/-1e29, 0, 1e29, 0\n\
                  CIRCLE/0, 0, 1e-9\nNOTE/0, 0, 'A'\nPOINT/0, 0";
    for options in ["", "--scale 1e12", "--scale 1e-12", "--window 0,0,1e-300,1e-300", AS_DRAWN] {
        let plot = Svg::read(&in_every_format(source, &format!("--dpi 10 {options}")), "a.svg");
        let is_on_paper =
            |end: &[f64; 2]| (0..2).all(|axis| (0.0..=plot.paper[axis]).contains(&end[axis]));
        assert!(plot.steps.iter().all(|step| is_on_paper(&step.end)), "{options}");
    }
}
