//! 3DMF: damaged and hostile files.

use crate::metafile_geometry::{holding, metafile, printed};
use crate::metafile_scenes::{big_endian, binary};
use crate::support::*;

#[test]
fn a_fault_is_a_warning_beside_something_sound_and_otherwise_the_error() {
    let table = "toc: TableOfContents ( next> 3 -1 0 12 2 1 a> 2 b> )";
    let faults = [
        ("PolyLine ( 4000000000 0 0 0 )".to_owned(), "line 3: it needs 12000000000 more numbers"),
        ("Line ( 0 0 0 1 x 1 )".to_owned(), "Line at line 3: 'x' is not a number"),
        ("Reference ( 9 )".to_owned(), "Reference 9 at line 3: no table of contents"),
        (
            format!("a: Reference ( 2 ) b: Reference ( 1 ) {table}"),
            "inside the object that it refers to",
        ),
        (
            format!("a: BeginGroup ( Group ( ) ) b: Reference ( 1 ) EndGroup ( ) {table}"),
            "Reference 1 at line 3: it is inside",
        ),
        (
            "toc: TableOfContents ( next> 3 -1 0 12 99999999 )".to_owned(),
            "it counts 99999999 entries",
        ),
        ("Container ( Line ( 0 0".to_owned(), "the file ends inside Line at line 3"),
        ("rubbish".to_owned(), "line 3: 'rubbish' is not an object"),
    ];
    for (fault, message) in faults {
        let info = holding(&format!("Point ( )\n{fault}")).info("a.3dmf");
        assert_eq!(info["entities"], 1);
        assert_has(&info["warnings"].to_string(), message);
        holding(&format!("\n{fault}")).ddn(&["info", "a.3dmf"]).fails_with(message);
    }
}

#[test]
fn geometry_that_makes_no_shape_is_kept_with_a_warning() {
    let faults = [
        ("Mesh ( 3 0 0 0 1 0 0 0 1 0 1 0 3 0 1 7 )", "names vertex 7"),
        ("Cone ( 0 0 0 1 0 0 0 1 0 0 0 0 )", "axes lie in one plane"),
        ("Point ( nan 0 0 )", "a number that is not one"),
        ("NURBCurve ( 2 2 0 0 0 1 1 1 1 0 0 0 1 1 )", "weights"),
        ("Container ( Reference ( 1 ) UnixPath ( \"b.3dmf\" ) )", "other files"),
    ];
    for (object, message) in faults {
        let folder = holding(object);
        assert_has(&folder.info("a.3dmf")["warnings"].to_string(), message);
        folder.ddn(&["convert", "a.3dmf", "b.3dmf"]).succeeds();
        assert_has(&folder.info("b.3dmf")["warnings"].to_string(), message);
    }
}

#[test]
fn the_colour_of_a_skipped_object_goes_to_nothing_else() {
    let folder = holding(
        "Container ( Line ( 1 ) Container ( AttributeSet ( ) DiffuseColor ( 1 0 0 ) ) ) Point ( )",
    );
    assert_eq!(printed(&folder, "a.3dmf", "COLOR(#1)"), "0");
}

#[test]
fn nesting_and_expansion_are_limited() {
    let groups = |depth: usize| {
        format!(
            "{}Point ( ) {}",
            "BeginGroup ( Group ( ) ) ".repeat(depth),
            "EndGroup ( ) ".repeat(depth)
        )
    };
    assert_eq!(holding(&groups(250)).info("a.3dmf")["entities"], 1);
    for objects in [groups(100_000), "Container ( ".repeat(100_000)] {
        holding(&objects)
            .ddn(&["info", "a.3dmf"])
            .fails_with("line 2: containers, groups and references are nested");
    }
    let double = |number: usize| {
        format!(
            "g{}: BeginGroup ( Group ( ) ) Reference ( {number} ) Reference ( {number} ) EndGroup ( )\n",
            number + 1
        )
    };
    let entries: String = (1..=70).map(|number| format!("{number} g{number}> ")).collect();
    let doubles: String = (1..70).map(double).collect();
    let bomb = metafile(&format!(
        "g1: Point ( )\n{doubles} toc: TableOfContents ( n> 71 -1 0 12 70 {entries} )"
    ));
    Folder::new()
        .write("a", bomb)
        .ddn(&["info", "a"])
        .fails_with("past the limit of 2000000 objects");
}

#[test]
fn sizes_counts_and_pointers_of_a_binary_file_are_checked() {
    let header = |table: u32| binary(b"3DMF", &[0x0001_0006, 0, 0, table]);
    let (point, reference) = (binary(b"pnt ", &[0; 3]), binary(b"rfrn", &[1]));
    let table =
        |next: u32, target: u32| binary(b"toc ", &[0, next, 2, u32::MAX, 0, 12, 1, 1, 0, target]);
    let cases = [
        ([header(56), reference.clone(), table(56, 24)], 2, ""),
        ([header(32), reference.clone(), table(0, 0)], 2, ""),
        ([header(9999), reference.clone(), table(0, 24)], 2, "lead to no table of contents"),
        ([header(56), reference, table(0, 27)], 1, "Reference 1 at byte 44"),
        (
            [header(0), binary(b"tmsh", &[u32::MAX, 0, 0, 0, 3, 0]), vec![]],
            1,
            "TriMesh at byte 44: it needs",
        ),
        (
            [header(0), vec![u32::from_be_bytes(*b"line"), u32::MAX], vec![]],
            1,
            "ends inside Line at byte 44",
        ),
    ];
    for ([header, middle, end], entities, message) in cases {
        let bytes = big_endian(&[header, point.clone(), middle, end].concat());
        let info = Folder::new().write("a", bytes).info("a");
        assert_eq!(info["entities"], entities, "{message}");
        assert_has(&info["warnings"].to_string(), message);
        assert_eq!(info["warnings"] == serde_json::json!([]), message.is_empty());
    }
}
