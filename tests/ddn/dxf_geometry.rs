//! Where DXF entities land, judged by extents that are worked out by hand.

use crate::support::*;

const UNIT_LINE: &str = "0 BLOCK 2 UNIT 10 1 20 1 0 LINE 10 1 20 1 11 2 21 1 0 ENDBLK";

/// Both as read, and after a trip through a part file and back to each kind of DXF.
#[track_caller]
pub fn assert_extents(blocks: &str, entities: &str, expected: [f64; 6]) {
    assert_extents_in(&["r12", "r2000"], blocks, entities, expected);
}

#[track_caller]
pub fn assert_extents_in(releases: &[&str], blocks: &str, entities: &str, expected: [f64; 6]) {
    let folder = Folder::new();
    folder.write("a.dxf", dxf(blocks, entities)).ddn(&["convert", "a.dxf", "a.tape3"]).succeeds();
    assert_near(&extents(&folder.info("a.dxf")), &expected);
    for release in releases {
        for form in [&[][..], &["--binary"]] {
            folder
                .ddn(&[&["convert", "a.tape3", "b.dxf", "--dxf-version", release], form].concat())
                .succeeds();
            assert_near(&extents(&folder.info("b.dxf")), &expected);
        }
    }
}

#[test]
fn a_negative_or_tilted_extrusion_follows_the_arbitrary_axis_rule() {
    assert_extents(
        "",
        "0 ARC 10 10 30 2 40 1 50 0 51 90 230 -1",
        [-11.0, 0.0, -2.0, -10.0, 1.0, -2.0],
    );
    assert_extents(
        "",
        "0 CIRCLE 10 10 20 20 30 5 40 1 210 1 230 0",
        [5.0, 9.0, 19.0, 5.0, 11.0, 21.0],
    );
    assert_extents("", "0 SOLID 10 1 11 2 12 1 22 3 230 -1", [-2.0, 0.0, 0.0, -1.0, 3.0, 0.0]);
    assert_extents("", "0 LINE 10 1 11 2 230 -1", [1.0, 0.0, 0.0, 2.0, 0.0, 0.0]);
    assert_extents(UNIT_LINE, "0 INSERT 2 UNIT 10 5 230 -1", [-6.0, 0.0, 0.0, -5.0, 0.0, 0.0]);
}

#[test]
fn thickness_rises_along_the_extrusion_from_the_elevation() {
    assert_extents("", "0 CIRCLE 38 2 39 3 40 1", [-1.0, -1.0, 2.0, 1.0, 1.0, 5.0]);
    assert_extents("", "0 LINE 11 1 39 3 220 1 230 0", [0.0, 0.0, 0.0, 1.0, 3.0, 0.0]);
}

#[test]
fn inserts_are_scaled_mirrored_turned_arrayed_and_nested_about_their_base_points() {
    assert_extents(
        UNIT_LINE,
        "0 INSERT 2 unit 10 10 20 10 41 -3 50 90",
        [10.0, 7.0, 0.0, 10.0, 10.0, 0.0],
    );
    assert_extents(
        UNIT_LINE,
        "0 INSERT 2 UNIT 41 2 50 90 70 3 71 2 44 10 45 5",
        [-5.0, 0.0, 0.0, 0.0, 22.0, 0.0],
    );
    let used_before_defined =
        format!("0 BLOCK 2 OUTER 10 5 0 INSERT 2 UNIT 10 7 50 90 0 ENDBLK {UNIT_LINE}");
    assert_extents(
        &used_before_defined,
        "0 INSERT 2 OUTER 41 2 42 4",
        [4.0, 0.0, 0.0, 4.0, 4.0, 0.0],
    );
}

#[test]
fn a_circle_in_an_unequally_scaled_block_is_an_ellipse() {
    // Semi-axes of 4 and 3, turned by 45 degrees, reach sqrt((16 + 9) / 2) each way.
    let reach = 12.5f64.sqrt();
    let ring = "0 BLOCK 2 RING 0 CIRCLE 40 1 0 ENDBLK";
    assert_extents(
        ring,
        "0 INSERT 2 RING 41 4 42 3 50 45",
        [-reach, -reach, 0.0, reach, reach, 0.0],
    );
}

#[test]
fn polylines_have_bulges_widths_and_frames_that_are_not_drawn() {
    let closing_bulge = "0 POLYLINE 30 3 70 1 0 VERTEX 0 VERTEX 10 4 42 1 0 SEQEND";
    assert_extents("", closing_bulge, [0.0, 0.0, 3.0, 4.0, 2.0, 3.0]);
    assert_extents(
        "",
        "0 POLYLINE 40 2 41 6 0 VERTEX 0 VERTEX 10 4 0 SEQEND",
        [0.0, -3.0, 0.0, 4.0, 3.0, 0.0],
    );
    let framed =
        "0 POLYLINE 70 4 75 6 0 VERTEX 20 99 70 16 0 VERTEX 70 8 0 VERTEX 10 4 70 8 0 SEQEND";
    assert_extents("", framed, [0.0, 0.0, 0.0, 4.0, 0.0, 0.0]);
}

#[test]
fn meshes_and_lines_in_space_keep_their_heights() {
    let grid = "0 POLYLINE 70 16 71 2 72 2 0 VERTEX 0 VERTEX 10 1 0 VERTEX 20 1 0 VERTEX 10 1 20 1 30 7 0 SEQEND";
    assert_extents("", grid, [0.0, 0.0, 0.0, 1.0, 1.0, 7.0]);
    let corners = "0 VERTEX 70 192 0 VERTEX 10 2 70 192 0 VERTEX 20 3 30 4 70 192";
    let polyface =
        format!("0 POLYLINE 70 64 {corners} 0 VERTEX 10 99 70 128 71 1 72 -2 73 3 0 SEQEND");
    assert_extents("", &polyface, [0.0, 0.0, 0.0, 2.0, 3.0, 4.0]);
    assert_extents("", "0 3DLINE 30 1 11 1 31 2", [0.0, 0.0, 1.0, 1.0, 0.0, 2.0]);
}

#[test]
fn text_is_placed_by_its_justification() {
    assert_extents("", "0 TEXT 10 2 11 12 40 3 72 5 1 FIT", [2.0, 0.0, 0.0, 12.0, 3.0, 0.0]);
    let folder = Folder::new();
    let found = extents(
        &folder.write("a.dxf", dxf("", "0 TEXT 11 50 21 20 40 4 72 2 73 3 1 ABC")).info("a.dxf"),
    );
    assert_near(&[found[3], found[1], found[4]], &[50.0, 16.0, 20.0]);
}

#[test]
fn a_dimension_is_its_picture_and_paper_space_is_no_part_of_the_model() {
    let picture = "0 BLOCK 2 *D1 70 1 0 LINE 10 1 11 9 21 2 0 ENDBLK";
    assert_extents(
        picture,
        "0 DIMENSION 2 *D1 10 500 0 LINE 67 1 11 900",
        [1.0, 0.0, 0.0, 9.0, 2.0, 0.0],
    );
}

#[test]
fn layer_zero_in_a_block_follows_the_insert_and_frozen_hides_more_than_off() {
    let is_drawn = |layer: &str, member_layer: &str| {
        let blocks =
            format!("0 LAYER 2 A {layer} 0 BLOCK 2 B 0 LINE 8 {member_layer} 11 9 0 ENDBLK");
        let folder = Folder::new();
        !folder
            .write("a.dxf", dxf(&blocks, "0 INSERT 8 A 2 B"))
            .ddn(&["show", "a.dxf"])
            .succeeds()
            .trim()
            .is_empty()
    };
    let (on, off, frozen) = ("62 7", "62 -7", "70 1");
    assert!(is_drawn(on, "0") && is_drawn(off, "OTHER"));
    assert!(!is_drawn(off, "0") && !is_drawn(frozen, "OTHER"));
}
