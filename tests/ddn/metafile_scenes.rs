//! 3DMF: the forms of a file, groups and their scope, colours, names, cameras, and what is kept.

use crate::metafile_geometry::{assert_close, holding, metafile, printed};
use crate::support::*;

const YELLOW_BOX: &str = "Container ( Box ( 0 1 0 0 0 1 1 0 0 0 0 0 ) set: Container ( \
    AttributeSet ( ) DiffuseColor ( 1 0.8 0.2 ) ) )";

pub fn as_text(folder: &Folder, file: &str) -> String {
    folder.ddn(&["convert", file, "text.3dmf", "--text", "--metafile", "stream"]).succeeds();
    words(folder, "text.3dmf")
}

pub fn words(folder: &Folder, file: &str) -> String {
    String::from_utf8(folder.read(file)).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// An object of a binary file whose data is all words.
pub fn binary(tag: &[u8; 4], data: &[u32]) -> Vec<u32> {
    [&[u32::from_be_bytes(*tag), 4 * data.len() as u32], data].concat()
}

pub fn big_endian(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

#[test]
fn four_boxes_are_one_part_in_a_stream_a_normal_file_and_a_database() {
    let row = |again: &str| {
        format!(
            "box: {YELLOW_BOX} a: Translate ( 3 0 0 ) {again} b: Translate ( 0 3 0 ) {again} c: \
                Translate ( -3 0 0 ) {again}"
        )
    };
    let (referring, entries) = (row("Reference ( 1 )"), "1 box> 2 set> 3 a> 4 b> 5 c>");
    let forms = [
        format!("3DMF ( 1 0 Stream toc> ) {}", row(YELLOW_BOX)),
        format!(
            "3DMetafile ( 1 0 Normal toc> ) {referring} toc: TableOfContents ( 2 -1 0 12 1 1 box> )"
        ),
        format!(
            "3DMetafile ( 1 0 Database toc> ) {referring} toc: TableOfContents ( next> 6 -1 0 \
                12 5 {entries} )"
        ),
    ];
    let dumps = forms.map(|form| {
        let folder = Folder::new();
        let info = folder.write("a", form).info("a");
        assert_eq!((&info["format"], &info["units"]), (&"3dmf".into(), &serde_json::Value::Null));
        assert_eq!(
            (&info["types"], &info["warnings"]),
            (&serde_json::json!({"hexahedron": 4}), &serde_json::json!([]))
        );
        assert_near(&extents(&info), &[0.0, 0.0, 0.0, 4.0, 4.0, 1.0]);
        assert_eq!(printed(&folder, "a", "COLOR(#4)"), "#FFCC33");
        folder.ddn(&["dump", "a"]).succeeds()
    });
    assert!(dumps[0] == dumps[1] && dumps[1] == dumps[2]);
}

#[test]
fn binary_is_read_in_both_byte_orders_and_written_word_for_word() {
    let line = binary(b"line", &[0.0, 0.0, 0.0, 2.0, 3.0, 6.5f32].map(f32::to_bits));
    let red = [binary(b"attr", &[]), binary(b"kdif", &[1f32.to_bits(), 0, 0])].concat();
    let body = binary(b"cntr", &[line, binary(b"cntr", &red)].concat());
    let big = big_endian(&[binary(b"3DMF", &[0x0001_0006, 0, 0, 0]), body.clone()].concat());
    let little = [binary(b"3DMF", &[0x0006_0001, 0, 0, 0]), body].concat();
    let little: Vec<u8> = little.iter().flat_map(|word| word.to_le_bytes()).collect();
    let folder = Folder::new();
    folder.write("big", &big).write("little", &little);
    assert_near(&extents(&folder.info("little")), &[0.0, 0.0, 0.0, 2.0, 3.0, 6.5]);
    folder.ddn(&["convert", "little", "a.3dmf"]).succeeds();
    folder.ddn(&["convert", "big", "b.3DMF", "--byte-order", "little"]).succeeds();
    assert_eq!((folder.read("a.3dmf"), folder.read("b.3DMF")), (big, little));
}

#[test]
fn every_spelling_of_text_is_the_same_line() {
    let plain = metafile("# a (note\nstart:Line ( 0 0 0 # \"here\n 2 3 6.5 )");
    let spellings = [
        plain.replace('\n', "\r").into_bytes(),
        format!("\u{FEFF}{}", plain.to_uppercase().replace('\n', "\r\n")).into(),
        plain.replace("6.5", "6,5").into(),
        plain.replace("0 0 0", "0,0, 0,").replace(" ( ", "(").into(),
        [0xFEFF].into_iter().chain(plain.encode_utf16()).flat_map(u16::to_le_bytes).collect(),
    ];
    for bytes in spellings {
        let info = Folder::new().write("a", bytes).info("a");
        assert_eq!(info["warnings"], serde_json::json!([]));
        assert_near(&extents(&info), &[0.0, 0.0, 0.0, 2.0, 3.0, 6.5]);
    }
}

#[test]
fn a_group_is_the_scope_of_its_state_unless_it_is_inline() {
    let state = "Translate ( 5 0 0 ) Container ( AttributeSet ( ) DiffuseColor ( 1 0 0 ) )";
    let cases = [
        (format!("DisplayGroup ( ) ) {state} Point ( )"), "5 #FF0000 0 0"),
        (format!("Group ( ) ) Point ( ) {state}"), "0 0 0 0"),
        (format!("OrderedDisplayGroup ( ) ) Point ( ) {state}"), "5 #FF0000 0 0"),
        (
            format!("DisplayGroup ( ) DisplayGroupState ( IsInline ) ) Point ( ) {state}"),
            "0 0 5 #FF0000",
        ),
        ("IOProxyDisplayGroup ( ) ) Blob ( 1 ) Point ( 7 0 0 ) Box ( )".to_owned(), "7 0 0 0"),
    ];
    for (group, expected) in cases {
        let folder = holding(&format!("BeginGroup ( {group} EndGroup ( ) Point ( )"));
        assert_eq!(
            printed(&folder, "a.3dmf", "X(#1), COLOR(#1), X(#2), COLOR(#2)"),
            expected,
            "{group}"
        );
    }
}

#[test]
fn names_and_hidden_groups_survive() {
    let name = |name: &str| {
        format!("Container ( Apple Computer, Inc.:NameElement ( ) CString ( \"{name}\" ) )")
    };
    let folder = holding(&format!(
        "BeginGroup ( DisplayGroup ( ) {} ) Point ( ) Point ( 1 1 1 ) EndGroup ( )
         BeginGroup ( DisplayGroup ( ) DisplayGroupState ( DoNotDraw ) ) Container ( Box ( ) {} ) EndGroup ( )",
        name("pair"),
        name(r#"Düse \"7\""#)
    ));
    folder.ddn(&["convert", "a.3dmf", "b.3dmf", "--strict"]).succeeds();
    assert_eq!(printed(&folder, "b.3dmf", "TYPE(PAIR), NAME(#4)"), "GROUP Düse \"7\"");
    assert_has(&as_text(&folder, "b.3dmf"), "DisplayGroupState ( DoNotDraw ) ) Container ( Box");
    folder.ddn(&["convert", "b.3dmf", "c.stl"]).fails_with("shows none");
}

#[test]
fn what_has_no_entity_is_filed_with_the_part_and_written_back() {
    let kept = [
        "Container ( PointLight ( 1 2 3 InverseDistance True ) Light ( True 0.5 1 1 0.9 ) )",
        "SpotLight ( 0 9 0 0 1 0 True 0 0 1 0.3 0.5 Linear )",
        "BeginGroup ( InfoGroup ( ) ) CString ( \"by me\" ) EndGroup ( )",
        "Acme:Widget ( 1 ( two ) \"3)\" )",
        "SubdivisionStyle ( WorldSpace 0.25 )",
        "PhongIllumination ( )",
        "Container ( Triangle ( 0 0 0 1 0 0 0 1 0 ) Container ( VertexAttributeSetList ( 3 Include 1 2 ) \
         Container ( AttributeSet ( ) SurfaceUV ( 0.5 1 ) ) ) Container ( AttributeSet ( ) \
         DiffuseColor ( 0.19 0.21 0.6 ) Container ( TextureShader ( ) \
         PixmapTexture ( 1 1 3 24 RGB24 BigEndian BigEndian 0x12AB34 ) ) ) )",
        "UnknownBinary ( 2021161080 3 LittleEndian 0x010203 )",
        "FillStyle ( Edges )",
    ];
    let folder = holding(&kept.join("\n"));
    folder.ddn(&["convert", "a.3dmf", "b.3dmf", "--byte-order", "little", "--strict"]).succeeds();
    folder.run("IMPORT/'b.3dmf'", &["-o", "c.tape3"]).succeeds();
    let text = as_text(&folder, "c.tape3");
    kept.iter().for_each(|object| assert_has(&text, object));
}

const CAMERA: &str = "Container ( ViewHints ( ) Container ( ViewAngleAspectCamera ( 1.5707964 2 ) \
                      CameraPlacement ( 10 0 0 0 0 0 0 0 1 ) CameraRange ( 1 50 ) ) )";

/// The X and Y of each move of an HP-GL plot.
fn plotted(folder: &Folder, view: &str) -> Vec<f64> {
    folder.ddn(&["convert", "a.3dmf", "a.hpgl", "--view", view]).succeeds();
    let plot = String::from_utf8(folder.read("a.hpgl")).unwrap();
    let moves = plot
        .split(';')
        .filter_map(|it| it.trim().strip_prefix("PU").or(it.trim().strip_prefix("PD")));
    numbers_in(&moves.collect::<Vec<_>>().join(" ").replace(',', " "))
}

#[test]
fn a_camera_is_a_view_in_perspective() {
    // Twice as far from the eye, the second is half as long. The third is behind the eye.
    let lines = "Line ( 0 -4 1 0 4 1 ) Line ( -10 -4 -2 -10 4 -2 ) Line ( 20 -9 0 20 9 5 )";
    let folder = holding(&format!("{CAMERA} {lines}"));
    let list = folder.run("IMPORT/'a.3dmf'\nLIST/VIEWS", &[]).succeeds();
    assert_has(&list, "CAMERA    EYE 1, 0, 0; PERSPECTIVE 0, 0, 0 FROM 10");
    let [left, top, right, _, start, bottom, end, _] = plotted(&folder, "camera")[..] else {
        panic!()
    };
    let width = (right - left).abs();
    assert!(
        ((end - start).abs() / width - 0.5).abs() < 1e-3
            && ((top - bottom).abs() / width - 0.25).abs() < 1e-3
    );
    assert_has(
        &as_text(&folder, "a.3dmf"),
        &CAMERA.split_whitespace().collect::<Vec<_>>().join(" "),
    );
}

#[test]
fn a_sphere_in_perspective_has_the_outline_of_its_tangent_cone() {
    // From 10 away, a radius of 6 is seen as 7.5; the line is 30 long in the picture plane.
    let folder =
        holding(&format!("{CAMERA} Line ( 0 -15 -9 0 15 -9 ) Scale ( 6 6 6 ) Ellipsoid ( )"));
    let numbers = plotted(&folder, "camera");
    let span = |axis: usize| {
        let values = || numbers.iter().skip(axis).step_by(2).copied();
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    assert!((span(1) / span(0) - 16.5 / 30.0).abs() < 2e-3, "{} by {}", span(0), span(1));
}

#[test]
fn a_pick_takes_what_is_seen_in_perspective() {
    // The far line is seen at half its height, where the near one is not.
    let folder = holding("Line ( -40 40 -100 40 40 -100 ) Line ( -40 -40 0 40 -40 0 )");
    folder
        .replay("F.8.4.11|0,0,0|100|F.3.1|0,20|]", &["--open", "a.3dmf", "-o", "b.dxf"])
        .succeeds();
    assert_near(&extents(&folder.info("b.dxf")), &[-40.0, -40.0, 0.0, 40.0, -40.0, 0.0]);
}

#[test]
fn views_are_written_as_they_now_are() {
    let folder = holding(&format!("{CAMERA} Box ( )"));
    let source = "VIEW/DELETE, 9\nVIEW/DEFINE, 'ABOVE', EYE, 0, 1, 0\nVIEW/PERSPECTIVE, 1, 2, \
        3, DISTANCE, 20";
    folder.run(source, &["--open", "a.3dmf", "-o", "b.3dmf", "-o", "b.grapl"]).succeeds();
    assert_has(&as_text(&folder, "b.3dmf"), "CameraPlacement ( 1 22 3 1 2 3");
    for file in ["b.3dmf", "b.grapl"] {
        let list = folder.run("LIST/VIEWS", &["--open", file]).succeeds();
        assert_has(&list, "ABOVE     EYE 0, 1, 0; PERSPECTIVE 1, 2, 3 FROM 20");
        assert!(!list.contains("CAMERA"));
        assert_close(&extents(&folder.info(file)), &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0], file);
    }
}
