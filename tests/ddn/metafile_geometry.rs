//! 3DMF: each geometric object and transform against its closed form, as read and again as written.

use std::f64::consts::PI;

use crate::support::*;

pub fn metafile(objects: &str) -> String {
    format!("3DMetafile ( 1 6 Normal toc> )\n{objects}\n")
}

pub fn holding(objects: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.3dmf", metafile(objects));
    folder
}

/// To within single precision.
#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], what: &str) {
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= 2e-6 * b.abs().max(1.0);
    let are_near = found.len() == expected.len() && found.iter().zip(expected).all(is_near);
    assert!(are_near, "{what}: {found:?} is not {expected:?}");
}

pub fn printed(folder: &Folder, file: &str, expressions: &str) -> String {
    folder.run(&format!("PRINT/{expressions}"), &["--open", file]).succeeds().trim().to_owned()
}

/// The object makes one entity of a type, with some measure and some extents.
#[track_caller]
fn check(object: &str, kind: &str, (measure, value): (&str, f64), bounds: &str) {
    let folder = holding(object);
    folder.ddn(&["convert", "a.3dmf", "b.3dmf", "--strict"]).succeeds();
    for file in ["a.3dmf", "b.3dmf"] {
        let info = folder.info(file);
        assert_eq!(info["types"], serde_json::json!({kind: 1}), "{object}");
        assert_close(&extents(&info), &numbers_in(bounds), object);
        assert_close(
            &numbers_in(&printed(&folder, file, &format!("{measure}(#1)"))),
            &[value],
            object,
        );
    }
}

#[test]
fn points_and_curves() {
    check("Point ( 1 2 3 )", "point", ("Z", 3.0), "1 2 3 1 2 3");
    check("Marker ( 1 2 3 -4 -4 8 2 1 BigEndian 0xFF81 )", "point", ("X", 1.0), "1 2 3 1 2 3");
    check("Marker ( 1 2 3 8 2 1 -4 -4 0xFF81 )", "point", ("Y", 2.0), "1 2 3 1 2 3");
    check("Line ( 0 0 0 2 3 6 )", "line", ("LENGTH", 7.0), "0 0 0 2 3 6");
    check("PolyLine ( 3 0 0 0 3 4 0 3 4 2 )", "polyline_3d", ("LENGTH", 7.0), "0 0 0 3 4 2");
    check("Ellipse ( )", "ellipse", ("AREA", 2.0 * PI), "-2 -1 0 2 1 0");
    check("Ellipse ( 0 2 0 0 0 2 5 0 0 0.75 0.25 )", "arc", ("LENGTH", 2.0 * PI), "5 0 -2 5 2 2");
    check("Ellipse ( 3 0 0 4 1 0 0 0 0 )", "ellipse", ("AREA", 3.0 * PI), "-5 -1 0 5 1 0");
    let quarter = "NURBCurve ( 3 3  2 0 0 1  2 2 0 1  0 4 0 2  0 0 0 1 1 1 )";
    check(quarter, "spline", ("LENGTH", PI), "0 0 0 2 2 0");
}

#[test]
fn polygons_keep_what_is_inside_an_odd_number_of_contours() {
    let cases = [
        ("Triangle ( 0 0 0 4 0 0 0 4 0 )", 8.0),
        ("Polygon ( 4 0 0 0 4 0 0 4 4 0 0 4 0 )", 16.0),
        ("GeneralPolygon ( 1 5 0 0 0 4 0 0 4 4 0 2 1 0 0 4 0 )", 10.0),
        ("GeneralPolygon ( 1 4 0 0 0 4 4 0 4 0 0 0 4 0 )", 8.0),
        ("GeneralPolygon ( 2 4 0 0 0 3 0 0 3 3 0 0 3 0 4 1 1 0 4 1 0 4 4 0 1 4 0 )", 10.0),
        ("Mesh ( 7 0 0 0 4 0 0 4 4 0 0 4 0 1 1 0 3 1 0 1 3 0 1 1 4 0 1 2 3 -3 4 6 5 )", 14.0),
        ("TriGrid ( 2 3 0 0 0 1 0 0 4 0 0 0 4 0 1 4 0 4 4 0 )", 16.0),
        (
            "TriMesh ( 2 0 1 0 4 0 0 1 2 0 2 3 0 1 0 -1 0 0 0 4 0 0 4 4 0 0 2 0 0 0 0 4 4 0 False )",
            12.0,
        ),
    ];
    for (object, area) in cases {
        check(object, "mesh", ("AREA", area), "0 0 0 4 4 0");
    }
}

#[test]
fn boxes_and_disks() {
    check("Box ( )", "hexahedron", ("VOLUME", 1.0), "0 0 0 1 1 1");
    check("Box ( 1 0 2 3 0 0 0 4 0 1 1 1 )", "hexahedron", ("VOLUME", 24.0), "1 1 1 5 5 3");
    check("Box ( 0 0 0 3 0 0 0 4 0 0 0 0 )", "mesh", ("AREA", 24.0), "0 0 0 3 4 0");
    check("Disk ( )", "trimmed_surface", ("AREA", PI), "-1 -1 0 1 1 0");
    check(
        "Disk ( 4 0 0 0 2 0 0 0 1 0 1 0.5 1 )",
        "trimmed_surface",
        ("AREA", 6.0 * PI),
        "-4 -2 1 4 2 1",
    );
    check(
        "Disk ( 2 0 0 0 2 0 0 0 0 0 0.25 0.5 1 )",
        "trimmed_surface",
        ("AREA", 0.75 * PI),
        "0 0 0 2 2 0",
    );
}

fn capped(object: &str, caps: &str) -> String {
    format!("Container ( {object} Caps ( {caps} ) )")
}

#[test]
fn cylinders_and_cones() {
    check("Cylinder ( )", "cylinder", ("AREA", 2.0 * PI), "0 -1 -1 1 1 1");
    let upright = "0 0 6 2 0 0 0 2 0 0 0 0";
    let can = capped(&format!("Cylinder ( {upright} )"), "Top | Bottom");
    check(&can, "cylinder", ("VOLUME", 24.0 * PI), "-2 -2 0 2 2 6");
    let cup = capped(&format!("Cylinder ( {upright} )"), "Bottom");
    check(&cup, "composite_surface", ("AREA", 28.0 * PI), "-2 -2 0 2 2 6");
    let slice = capped(&format!("Cylinder ( {upright} 0 0.25 0.5 1 )"), "Top|Bottom|Interior");
    check(&slice, "cylinder", ("VOLUME", 3.0 * PI), "0 0 3 2 2 6");
    let skewed = capped("Cylinder ( 1 0 6 3 0 0 0 2 0 0 0 0 )", "Top | Bottom");
    check(&skewed, "composite_surface", ("VOLUME", 36.0 * PI), "-3 -2 0 4 2 6");
    check(
        &capped(&format!("Cone ( {upright} )"), "Bottom"),
        "cone",
        ("VOLUME", 8.0 * PI),
        "-2 -2 0 2 2 6",
    );
    let frustum = capped(&format!("Cone ( {upright} 0 1 0 0.5 )"), "Bottom | Top");
    check(&frustum, "cone", ("VOLUME", 7.0 * PI), "-2 -2 0 2 2 3");
    check(
        "Cone ( 0 0 -4 3 0 0 0 3 0 0 0 0 0 0.5 0 1 )",
        "cone",
        ("AREA", 7.5 * PI),
        "-3 0 -4 3 3 0",
    );
}

#[test]
fn ellipsoids_and_tori() {
    check("Ellipsoid ( )", "sphere", ("AREA", 4.0 * PI), "-1 -1 -1 1 1 1");
    check(
        "Ellipsoid ( 0 0 3 1 0 0 0 2 0 0 0 0 )",
        "surface",
        ("VOLUME", 8.0 * PI),
        "-1 -2 -3 1 2 3",
    );
    let dome = capped("Ellipsoid ( 0 0 6 1 0 0 0 1 0 0 0 0 0 1 0.5 1 )", "Bottom");
    check(&dome, "revolved_surface", ("VOLUME", 4.0 * PI), "-1 -1 0 1 1 6");
    let ring = "0 0 1 5 0 0 0 5 0 0 0 0";
    check(&format!("Torus ( {ring} 1 )"), "torus", ("AREA", 20.0 * PI * PI), "-6 -6 -1 6 6 1");
    check(
        &format!("Torus ( {ring} 2 )"),
        "revolved_surface",
        ("VOLUME", 20.0 * PI * PI),
        "-7 -7 -1 7 7 1",
    );
    check(
        &format!("Torus ( {ring} 1 0 1 0 0.5 )"),
        "torus",
        ("AREA", 10.0 * PI * PI),
        "-6 -6 -1 6 6 0",
    );
    let elbow = capped(&format!("Torus ( {ring} 1 0 0.25 0 1 )"), "Interior");
    check(&elbow, "torus", ("VOLUME", 2.5 * PI * PI), "0 0 -1 6 6 1");
    let oval = holding("Torus ( 0 0 1 8 0 0 0 5 0 0 0 0 1 )").info("a.3dmf");
    assert_close(&extents(&oval), &numbers_in("-9 -6 -1 9 6 1"), "an elliptical ring");
}

#[test]
fn patches_and_their_trim_loops() {
    let patch = "NURBPatch ( 3 2 2 3  0 0 0 1  3 0 0 1  6 0 0 1  0 4 0 1  3 4 0 1  6 4 0 1  0 0 \
        0 2 2 2  5 5 6 6 )";
    check(patch, "surface", ("AREA", 24.0), "0 0 0 6 4 0");
    let trimmed = |corners: &str| {
        format!(
            "Container ( {patch} Container ( TrimLoop ( ) NURBCurve2D ( 2 4 {corners} 0 0 1 2 3 3 ) ) )"
        )
    };
    let island = trimmed("0.5 5.25 1  1.5 5.25 1  0.5 5.75 1  0.5 5.25 1");
    check(&island, "trimmed_surface", ("AREA", 3.0), "1.5 1 0 4.5 3 0");
    let hole = trimmed("0.5 5.25 1  0.5 5.75 1  1.5 5.25 1  0.5 5.25 1");
    check(&hole, "trimmed_surface", ("AREA", 21.0), "0 0 0 6 4 0");
}

#[test]
fn every_transform_moves_a_point() {
    let cases = [
        ("Translate ( 10 20 30 )", "11 22 33"),
        ("Scale ( 2 -1 3 )", "2 -2 9"),
        ("Rotate ( Z 1.5707964 )", "-2 1 3"),
        ("Rotate ( x 1.5707964 )", "1 -3 2"),
        ("RotateAboutPoint ( Y 1.5707964 1 0 0 )", "4 2 0"),
        ("RotateAboutAxis ( 0 0 0 1 1 1 2.0943951 )", "3 1 2"),
        ("Quaternion ( 0.5 0.5 0.5 0.5 )", "3 1 2"),
        ("Matrix ( 0 1 0 0 -1 0 0 0 0 0 1 0 5 6 7 1 )", "3 7 10"),
        ("Translate ( 10 0 0 ) Scale ( 2 2 2 )", "12 4 6"),
        ("Scale ( 2 2 2 ) Reset ( ) Translate ( 1 0 0 )", "2 2 3"),
        ("Translate ( 1 0 0 ) Push ( ) Scale ( 2 2 2 ) Pop ( )", "2 2 3"),
    ];
    for (transform, place) in cases {
        let first = numbers_in(place)[0];
        check(
            &format!("{transform} Point ( 1 2 3 )"),
            "point",
            ("X", first),
            &format!("{place} {place}"),
        );
    }
    check("Scale ( 1 2 -3 ) Ellipsoid ( )", "surface", ("VOLUME", 8.0 * PI), "-1 -2 -3 1 2 3");
}
