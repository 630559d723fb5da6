//! Each DGN element against a closed form, both as it is read and after a part file and the writer.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use serde_json::json;

use crate::isff::*;
use crate::support::*;

/// Checks the extents of a file and of its round trip, and describes its last entity.
#[track_caller]
fn survives(bytes: Vec<u8>, expected: [f64; 6]) -> (Folder, String) {
    let folder = Folder::new();
    assert_eq!(folder.round_trip(bytes), "");
    for name in ["in.dgn", "out.dgn"] {
        assert_within(&extents(&folder.info(name)), &expected, 1e-6);
    }
    let description = folder.last_entity("out.dgn");
    (folder, description)
}

#[test]
fn coordinates_are_in_master_units_about_the_global_origin() {
    let moved = settings(3).with(1240, doubles(&[-1000.0, 200.0, 50.0]));
    let bytes = design_with(moved, &[line(&[0, 0, 0, 70_000, 500, 150])]);
    let (folder, _) = survives(bytes, [10.0, -2.0, -0.5, 710.0, 3.0, 1.0]);
    assert_eq!(folder.info("in.dgn")["units"], "foot");
    assert_eq!(folder.graphics("out.dgn")[0].longs(36, 6), [0, 0, 0, 70_000, 500, 150]);
}

#[test]
fn a_sweep_is_sign_and_magnitude_and_zero_is_a_full_turn() {
    let clockwise = arc(degrees(90), degrees(90) | i32::MIN, 200.0, [100.0, 0.0]);
    let (folder, _) =
        survives(design(2, std::slice::from_ref(&clockwise)), [1.0, 0.0, 0.0, 3.0, 2.0, 0.0]);
    assert_eq!(folder.graphics("out.dgn")[0].contents(), clockwise.contents());
    survives(design(2, &[arc(0, 0, 200.0, [0.0; 2])]), [-2.0, -2.0, 0.0, 2.0, 2.0, 0.0]);
}

#[test]
fn an_ellipse_is_turned_by_its_angle() {
    let ellipse =
        element(15, &[doubles(&[400.0, 100.0]), longs(&[degrees(30)]), doubles(&[0.0; 2])]);
    let (x, y) = (12.25f64.sqrt(), 4.75f64.sqrt());
    let (_, facts) = survives(design(2, &[ellipse]), [-x, -y, 0.0, x, y, 0.0]);
    assert_within(&[fact(&facts, "AREA")], &[4.0 * PI], 1e-5);
}

#[test]
fn an_orientation_is_the_inverse_of_its_quaternion() {
    // A quarter turn about X takes Y to Z, so its inverse takes Y to minus Z.
    let quaternion = fractions(&[FRAC_1_SQRT_2, FRAC_1_SQRT_2, 0.0, 0.0]);
    let fields = [longs(&[0, degrees(90)]), doubles(&[100.0; 2]), quaternion, doubles(&[0.0; 3])];
    survives(design(3, &[element(16, &fields)]), [0.0, 0.0, -1.0, 1.0, 0.0, 0.0]);
}

#[test]
fn a_curve_follows_the_references_cubics_and_hides_its_end_points() {
    // The middle chord is level and 400 long, and the others rise or fall by 4 in 5, or are level.
    // Each derivative is then the mean of two slopes, 0.4 in Y, so the top is at 400 × 0.4 / 4.
    let points = [[-700, -400], [-300, -400], [0, 0], [400, 0], [700, -400], [1100, -400]];
    let shifted = [[-600, 0], [-300, -400], [0, 0], [400, 0], [700, -400], [1000, 0]];
    let (folder, _) = survives(design(2, &[vertices(11, &points)]), [0.0, 0.0, 0.0, 4.0, 0.4, 0.0]);
    assert_eq!(folder.graphics("out.dgn")[0].contents(), vertices(11, &points).contents());
    // With twice the bend outside, the level chord has two thirds of the weight.
    survives(design(2, &[vertices(11, &shifted)]), [0.0, 0.0, 0.0, 4.0, 0.8 / 3.0, 0.0]);
}

#[test]
fn a_complex_shape_has_the_length_and_area_of_its_links() {
    let cap = arc(degrees(180), degrees(180) | i32::MIN, 100.0, [0.0; 2]);
    let sides = vertices(4, &[[100, 0], [100, -200], [-100, -200], [-100, 0]]);
    let bytes = design(2, &[chain(14, &[cap.clone(), sides])]);
    let (folder, facts) = survives(bytes, [-1.0, -2.0, 0.0, 1.0, 1.0, 0.0]);
    assert_within(
        &[fact(&facts, "LENGTH"), fact(&facts, "AREA")],
        &[6.0 + PI, 4.0 + PI / 2.0],
        1e-5,
    );
    assert_eq!(folder.kinds("out.dgn"), [14, 16, 4]);
    assert_eq!(folder.graphics("out.dgn")[1].contents(), cap.contents());
}

#[test]
fn a_fill_leaves_its_holes_clear() {
    let shapes = [square(0, 1000).filled(3), square(200, 600).flagged(HOLE)];
    let bytes = design(2, &[cell("", [1.0, 0.0, 0.0, 1.0], [0, 0], &shapes).flagged(HOLE)]);
    let (folder, _) = survives(bytes, [0.0, 0.0, 0.0, 10.0, 10.0, 0.0]);
    let written = folder.graphics("out.dgn");
    assert_eq!([written[1].contents(), written[2].contents()], shapes.map(|it| it.contents()));
    folder.ddn(&["convert", "in.dgn", "out.dxf"]).succeeds();
    let area = |solid: &Record| {
        let [x1, y1, x2, x3, y3, x4] = solid.numbers(&[10, 20, 11, 12, 22, 13]).try_into().unwrap();
        ((x2 - x1 + x4 - x3) * (y3 - y1) / 2.0).abs()
    };
    let solids = folder.records("out.dxf").into_iter().filter(|record| record.name == "SOLID");
    assert_near(&[solids.map(|solid| area(&solid)).sum()], &[100.0 - 16.0]);
}

#[test]
fn a_cone_has_the_area_and_volume_of_a_frustum() {
    let ends = doubles(&[0.0, 0.0, 0.0, 400.0, 0.0, 0.0, 400.0, 100.0]);
    let cone = element(23, &[words(&[5]), fractions(&[1.0, 0.0, 0.0, 0.0]), ends]);
    let (folder, facts) =
        survives(design(3, std::slice::from_ref(&cone)), [-4.0, -4.0, 0.0, 4.0, 4.0, 4.0]);
    assert_within(&[fact(&facts, "AREA"), fact(&facts, "VOLUME")], &[25.0 * PI, 28.0 * PI], 1e-4);
    assert_eq!(folder.graphics("out.dgn")[0].contents(), cone.contents());
}

fn spline(flags: u16, poles: &[[i32; 2]], knots: &[f64], weights: &[f64]) -> Element {
    let numbers =
        |kind, values: &[f64]| (!values.is_empty()).then(|| element(kind, &[fractions(values)]));
    let components = [numbers(26, knots), Some(vertices(21, poles)), numbers(28, weights)];
    let header = element(27, &[words(&[0, 0, flags, poles.len() as u16, knots.len() as u16])]);
    header.owning(&components.into_iter().flatten().collect::<Vec<_>>())
}

#[test]
fn a_rational_spline_with_knots_is_an_exact_half_circle() {
    let poles = [[100, 0], [100, 100], [0, 100], [-100, 100], [-100, 0]];
    let half = spline(0x51, &poles, &[0.5, 0.5], &[1.0, FRAC_1_SQRT_2, 1.0, FRAC_1_SQRT_2, 1.0]);
    let (folder, facts) = survives(design(2, &[half]), [-1.0, 0.0, 0.0, 1.0, 1.0, 0.0]);
    assert_within(&[fact(&facts, "LENGTH")], &[PI], 1e-5);
    assert_eq!(folder.kinds("out.dgn"), [27, 26, 21, 28]);
}

#[test]
fn a_closed_quadratic_spline_touches_the_middle_of_each_side() {
    let poles = [[0, 0], [200, 0], [200, 200], [0, 200]];
    let bytes = design(2, &[spline(0x91, &poles, &[], &[])]);
    let (folder, facts) = survives(bytes, [0.0, 0.0, 0.0, 2.0, 2.0, 0.0]);
    // Each parabola cuts a third off its corner's triangle.
    assert_within(&[fact(&facts, "AREA")], &[4.0 - 4.0 * 0.5 / 3.0], 1e-5);
    assert_eq!(folder.graphics("out.dgn")[1].contents(), vertices(21, &poles).contents());
}

/// Flat, and 4 feet by 2.
fn patch(boundaries: &[Element]) -> Element {
    let header = words(&[0, 0, 0x10, 2, 0, 3, 0, 2, 0, 3, boundaries.len() as u16]);
    let rows = [0, 200].map(|y| vertices(21, &[[0, y, 0], [400, y, 0]]));
    element(24, &[header]).owning(&[boundaries, &rows].concat())
}

#[test]
fn a_boundary_cuts_a_hole_in_a_surface_or_is_its_edge() {
    let corners = fractions(&[0.25, 0.25, 0.75, 0.25, 0.75, 0.75, 0.25, 0.75, 0.25, 0.25]);
    let boundary = [element(25, &[words(&[1, 5]), corners])];
    let whole = [0.0, 0.0, 0.0, 4.0, 2.0, 0.0];
    for (surface, expected, area) in [
        (patch(&[]), whole, 8.0),
        (patch(&boundary), whole, 6.0),
        (patch(&boundary).flagged(HOLE), [1.0, 0.5, 0.0, 3.0, 1.5, 0.0], 2.0),
    ] {
        let (_, facts) = survives(design(3, &[surface]), expected);
        assert_within(&[fact(&facts, "AREA")], &[area], 1e-4);
    }
}

#[test]
fn a_quarter_cylinder_is_rational_along_its_rows() {
    let row = |z| {
        let weights = element(28, &[fractions(&[1.0, FRAC_1_SQRT_2, 1.0])]);
        [vertices(21, &[[100, 0, z], [100, 100, z], [0, 100, z]]), weights]
    };
    let header = element(24, &[words(&[0, 0, 0x51, 3, 0, 4, 0, 2, 0, 4, 0])]);
    let bytes = design(3, &[header.owning(&[row(0), row(300)].concat())]);
    let (_, facts) = survives(bytes, [0.0, 0.0, 0.0, 1.0, 1.0, 3.0]);
    assert_within(&[fact(&facts, "AREA")], &[1.5 * PI], 1e-4);
}

fn raster(format: u16, lines: [Vec<u8>; 2]) -> Element {
    let start = words(&[4 | format << 3, 0x0003]);
    let sizes = [words(&[10, 2, 0, 0]), doubles(&[0.0, 100.0]), longs(&[50, -50, 0]), words(&[0])];
    let line =
        |row: usize| element(88, &[start.clone(), words(&[0, row as u16, 10]), lines[row].clone()]);
    let start_of_header = [longs(&[0]), start.clone()];
    element(87, &[&start_of_header[..], &sizes].concat()).owning(&[line(0), line(1)])
}

#[test]
fn the_three_raster_formats_give_the_same_pixels() {
    let bits = raster(1, [vec![0b0011_1000, 0], vec![0b1000_0000, 0b0100_0000]]);
    let bytes = raster(2, [vec![0, 0, 3, 3, 3, 0, 0, 0, 0, 0], vec![3, 0, 0, 0, 0, 0, 0, 0, 0, 3]]);
    let runs = raster(9, [words(&[2, 3, 5]), words(&[0, 1, 8, 1])]);
    for picture in [bits, bytes, runs] {
        let (folder, _) = survives(design(2, &[picture]), [0.0, -2.0, 0.0, 10.0, 0.0, 0.0]);
        folder.ddn(&["convert", "out.dgn", "out.dxf"]).succeeds();
        let solids = folder.entities("out.dxf").into_iter().filter(|it| it.name == "SOLID");
        let corners: Vec<f64> = solids.flat_map(|solid| solid.numbers(&[10, 20, 11])).collect();
        assert_near(&corners, &[2.0, -1.0, 5.0, 0.0, -2.0, 1.0, 9.0, -2.0, 10.0]);
    }
}

#[test]
fn text_is_decoded_and_goes_back_as_the_bytes_that_it_came_in() {
    let folder = Folder::new();
    let note = text(b"\xC4\xEE\xEC", 60, [100, 200]);
    folder.write("in.dgn", design(2, std::slice::from_ref(&note)));
    folder.ddn(&["convert", "--encoding", "cp1251", "in.dgn", "part.tape3"]).succeeds();
    let facts = folder.last_entity("part.tape3");
    assert_has(&facts, "TEXT = Дом");
    assert_has(&facts, "ORIGIN = 1, 2, 0");
    assert_eq!(fact(&facts, "HEIGHT"), 60.0 / RESOLUTION);
    folder.ddn(&["convert", "--strict", "part.tape3", "out.dgn"]).succeeds();
    assert_eq!(folder.graphics("out.dgn")[0].contents(), note.contents());

    folder.write("in.dgn", design(2, &[text(b"1\x83 \x8A", 60, [0, 0])]));
    assert_has(&folder.last_entity("in.dgn"), "TEXT = 1 3/4 5/16");
}

#[test]
fn text_is_narrowed_to_stay_inside_its_range() {
    let note = text(b"WWWW", 60, [0, 0]).ranged([0, 0, 0, 150, 60, 0]);
    let (folder, _) =
        survives(design(2, std::slice::from_ref(&note)), [0.0, 0.0, 0.0, 1.5, 0.6, 0.0]);
    assert_eq!(folder.graphics("out.dgn")[0].contents(), note.contents());
}

#[test]
fn complex_elements_are_moved_merged_and_deleted_whole() {
    let section = chain(14, &[vertices(4, &[[0, 0, 0], [100, 0, 0], [0, 100, 0], [0, 0, 0]])]);
    let rule = line(&[0, 0, 0, 0, 0, 300]).flagged(4);
    let solid = element(19, &[words(&[0, 3, 0])]).owning(&[section, rule]);
    let dots = element(22, &[words(&[1]), longs(&[500, 0, 0]), fractions(&[1.0, 0.0, 0.0, 0.0])]);
    let folder = Folder::new();
    folder.write("in.dgn", design(3, &[solid, dots.flagged(HOLE), patch(&[])]));
    let source = "POINT/9, 9\nIMPORT/'in.dgn'\nDELETE/#1\nTRANSLATE/ALL, 10, 20, 30";
    folder.run(source, &["-o", "moved.dgn", "-o", "moved.tape3"]).succeeds();
    let info = folder.info("moved.dgn");
    assert_eq!(info["types"], json!({"point_string": 1, "solid": 1, "surface": 1}));
    assert_near(&extents(&info), &[10.0, 20.0, 30.0, 15.0, 22.0, 33.0]);
    assert_eq!(folder.kinds("moved.dgn"), [19, 14, 4, 3, 22, 24, 21, 21]);

    folder.replay("F.3.1|10.5,20.5|]", &["--open", "moved.tape3", "-o", "less.tape3"]).succeeds();
    folder.run("DELETE/ALL", &["--open", "moved.tape3", "-o", "none.tape3"]).succeeds();
    assert_eq!(folder.info("less.tape3")["types"], json!({"point_string": 1, "surface": 1}));
    assert!(!folder.ddn(&["dump", "none.tape3"]).succeeds().contains("string"));
}

#[test]
fn symbology_linkages_and_unknown_elements_go_back_as_they_came() {
    let mut colours = vec![0; 3 * 256];
    colours[3 * 6..3 * 7].copy_from_slice(&[10, 20, 30]);
    let table = element(5, &[words(&[0]), colours]);
    let marked = line(&[0, 0, 100, 0]).on_level(7).with(28, words(&[12])).flagged(0x102);
    let marked = marked.with(34, vec![4 << 3 | 2, 5]).linked(&[0x8000, 27, 19, 512]);
    let (application, dimension) =
        (element(66, &[words(&[77, 1, 2])]).on_level(20), element(33, &[]));
    let all = [table.clone(), application.clone(), dimension.clone(), marked.clone()];
    let folder = Folder::new();
    folder.round_trip(design(2, &all));
    let facts = folder.last_entity("in.dgn");
    assert_has(&facts, "ON LEVEL 7");
    assert_has(&facts, "4, #0A141E, DASHED");
    assert_has(&facts, "GROUP=12");
    let written = folder.elements("out.dgn");
    assert_eq!(written[3..6], [table, application, dimension]);
    assert_eq!(written[6].contents(), marked.contents());
    folder.ddn(&["convert", "--strict", "in.dgn", "out.dxf"]).fails_with("dimension elements");
}

#[test]
fn levels_take_their_symbology_and_are_off_if_the_first_view_has_them_off() {
    let view = settings(2).with(46, words(&[0x80, 0b101]));
    let symbology = element(10, &[vec![0; 120]]).with(28, words(&[0, 0x0302]));
    let folder = Folder::new();
    folder.round_trip(design_with(view, &[symbology, line(&[0, 0, 100, 0]).on_level(2)]));
    folder.ddn(&["convert", "out.dgn", "out.dxf"]).succeeds();
    let records = folder.records("out.dxf");
    let layer = records.iter().find(|it| it.name == "LAYER" && it.text(2) == Some("2")).unwrap();
    // Colour 3 is red, and DXF negates the colour of a layer that is off.
    assert_eq!((layer.numbers(&[62]), layer.text(6)), (vec![-1.0], Some("DASHED")));
}

#[test]
fn a_named_view_sets_the_work_view() {
    let front = doubles(&[1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, -1.0, 0.0]);
    let view = element(5, &[vec![0; 30], longs(&[0, 0, 0, 400, 300, 10]), front, vec![0; 12]]);
    let view = view.on_level(3).linked(&[0x1003, 0x16, 0, 0]).with(178, radix_50("FRONT"));
    let folder = Folder::new();
    folder.write("in.dgn", design(3, &[view]));
    let listed = folder.run("VIEW/NAMED, 'front'\nLIST/MODALS", &["--open", "in.dgn"]).succeeds();
    assert_has(&listed, "VIEW = 4");
    folder.run("VIEW/NAMED, 'roof'", &["--open", "in.dgn"]).fails_with("file has FRONT");
}

#[test]
fn a_tag_is_a_field_with_the_name_that_its_set_gives_it() {
    let definition = [b"parcel\0\0lot\0".to_vec(), words(&[1]), b"Which?\0".to_vec(), words(&[3])];
    let set = element(66, &[vec![0; 8], words(&[1, 0]), definition.concat(), vec![0; 9]]);
    let tag = element(37, &[vec![0; 122]]).with(68, words(&[9, 0, 1, 3])).with(154, words(&[4711]));
    let tag = tag.with(108, words(&[10_000, 0, 10_000, 0])).ranged([0, 0, 0, 400, 120, 0]);
    let folder = Folder::new();
    folder.round_trip(design(2, &[set.on_level(24).linked(&[0x1003, 0x7D2F, 9, 0]), tag.clone()]));
    let facts = folder.last_entity("out.dgn");
    assert_has(&facts, "TEXT = 4711");
    assert_has(&facts, "TAG = lot");
    assert_eq!(folder.graphics("out.dgn")[1], tag);
}

#[test]
fn a_new_level_reaches_the_links_of_a_chain() {
    let folder = Folder::new();
    folder.write("in.dgn", design(2, &[chain(12, &[line(&[0, 0, 1, 1]), line(&[1, 1, 2, 0])])]));
    folder.replay("LV=9|F.1.5|1|#3|]", &["--open", "in.dgn", "-o", "out.dgn"]).succeeds();
    assert!(folder.graphics("out.dgn").iter().all(|element| element.0[0] & 0x3F == 9));
}

#[test]
fn a_closed_spline_with_knots_starts_half_its_order_before_its_first_pole() {
    // A whole circle in three arcs, whose first pole is also the last.
    let poles = [[0, 0], [1732, 0], [866, 1500], [0, 3000], [-866, 1500], [-1732, 0], [0, 0]];
    let (third, weights) = (1.0 / 3.0, [1.0, 0.5, 1.0, 0.5, 1.0, 0.5, 1.0]);
    let knots = [0.0, third, third, 2.0 * third, 2.0 * third, 1.0];
    let folder = Folder::new();
    folder.round_trip(design(2, &[spline(0xD1, &poles, &knots, &weights)]));
    assert_within(&[fact(&folder.last_entity("out.dgn"), "LENGTH")], &[20.0 * PI], 1e-2);
}
