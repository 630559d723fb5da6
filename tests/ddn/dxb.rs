//! DXB, on files that are laid out here from the reference's table.

use crate::support::*;

fn words(code: u8, values: &[i16]) -> Vec<u8> {
    std::iter::once(code).chain(values.iter().flat_map(|value| value.to_le_bytes())).collect()
}

fn doubles(code: u8, values: &[f64]) -> Vec<u8> {
    std::iter::once(code).chain(values.iter().flat_map(|value| value.to_le_bytes())).collect()
}

fn longs(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn dxb(items: &[Vec<u8>]) -> Vec<u8> {
    [b"AutoCAD DXB 1.0\r\n\x1A\0".to_vec(), items.concat(), vec![0]].concat()
}

fn every_item() -> Vec<u8> {
    dxb(&[
        words(132, &[7, 8]),
        doubles(128, &[0.5]),
        b"\x81WALLS\0".to_vec(),
        words(136, &[3]),
        words(1, &[2, 4, 6, 8]),
        words(130, &[10, 12]),
        words(137, &[2, 2, 2]),
        words(21, &[0, 0, 2, 0, 0, 4]),
        words(2, &[6, 6]),
        words(3, &[0, 0, 8]),
        [words(8, &[0, 0, 4]), longs(&[30_000_000, 270_000_000])].concat(),
        words(9, &[0, 0, 0, 2, 8, 0, 8, 2]),
        words(131, &[12, 0, 12, 2]),
        words(11, &[0, 0, 2, 0, 0, 2, 0, 2]),
        words(22, &[0, 0, 0, 2, 0, 0, 2, 2, 2, 0, 2, 2]),
        words(19, &[1]),
        words(20, &[0, 0]),
        words(134, &[2, 4]),
        [vec![133], longs(&[-32768])].concat(),
        words(20, &[8, 0]),
        vec![17],
        words(135, &[1]),
        doubles(2, &[0.1, 0.2]),
    ])
}

#[test]
fn every_item_is_read_and_survives_being_written() {
    let folder = Folder::new();
    folder.write("a.dxb", every_item()).ddn(&["convert", "--strict", "a.dxb", "a.dxf"]).succeeds();
    let entities = folder.entities("a.dxf");
    let expected: [(&str, &[i32], &[f64]); 16] = [
        ("LINE", &[10, 20, 11, 21, 62], &[1.0, 2.0, 3.0, 4.0, 3.0]),
        ("LINE", &[10, 20, 11, 21], &[3.0, 4.0, 5.0, 6.0]),
        ("LINE", &[10, 20, 11, 31], &[5.0, 6.0, 1.0, 1.0]),
        ("LINE", &[30, 31], &[1.0, 2.0]),
        ("POINT", &[10, 20], &[3.0, 3.0]),
        ("CIRCLE", &[40], &[4.0]),
        ("ARC", &[40, 50, 51], &[2.0, 30.0, 270.0]),
        ("TRACE", &[21, 12, 13, 23], &[1.0, 4.0, 4.0, 1.0]),
        ("TRACE", &[10, 11, 21, 12], &[4.0, 4.0, 1.0, 6.0]),
        ("SOLID", &[11, 22, 23], &[1.0, 1.0, 1.0]),
        ("3DFACE", &[11, 32, 33], &[1.0, 1.0, 1.0]),
        ("POLYLINE", &[70], &[1.0]),
        ("VERTEX", &[40, 41, 42], &[1.0, 2.0, -0.5]),
        ("VERTEX", &[10, 40, 41, 42], &[4.0, 1.0, 2.0, 0.0]),
        ("SEQEND", &[], &[]),
        ("POINT", &[10, 20], &[0.1, 0.2]),
    ];
    assert_eq!(entities.len(), expected.len());
    for (entity, (name, codes, values)) in entities.iter().zip(expected) {
        assert_eq!((&*entity.name, entity.text(8)), (name, Some("WALLS")));
        assert_near(&entity.numbers(codes), values);
    }
    folder.ddn(&["convert", "--strict", "a.dxb", "b.dxb"]).succeeds();
    folder.ddn(&["convert", "b.dxb", "b.dxf"]).succeeds();
    assert_eq!(folder.records("b.dxf"), folder.records("a.dxf"));
}

#[test]
fn lines_with_z_and_single_precision_are_told_by_the_files_length() {
    let singles = std::iter::once(1)
        .chain([1f32, 2.0, 3.0, 4.0, 5.0, 6.0].into_iter().flat_map(f32::to_le_bytes))
        .collect();
    for items in [vec![words(1, &[1, 2, 3, 4, 5, 6])], vec![words(135, &[1]), singles]] {
        assert_near(
            &extents(&Folder::new().write("a.dxb", dxb(&items)).info("a.dxb")),
            &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
        );
    }
}

#[test]
fn a_file_cut_short_gives_what_was_whole() {
    let bytes = every_item();
    let info = Folder::new().write("a.dxb", &bytes[..bytes.len() - 5]).info("a.dxb");
    assert_eq!(info["entities"], 12);
    assert_has(&info["warnings"].to_string(), &format!("byte {}", bytes.len() - 18));
}

#[test]
fn what_dxb_lacks_goes_out_as_its_picture_and_is_reported() {
    let folder = Folder::new();
    let warnings = folder.ddn(&["convert", PLAN, "a.dxb"]).err;
    for phrase in [
        "instance entities, written as the strokes",
        "note entities",
        "paper-space entities",
        "without their attributes",
    ] {
        assert_has(&warnings, phrase);
    }
    let written = folder.info("a.dxb");
    assert_near(&extents(&written), &extents(&folder.info(PLAN)));
    assert_eq!((&written["types"]["arc"], &written["types"]["circle"]), (&1.into(), &2.into()));
}
