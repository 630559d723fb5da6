//! Bulk data input, from tables as people save them.

use crate::support::*;

const LIST: &str = "FOREACH/P, ALL\nPRINT/X(P), Y(P), Z(P)\nEOFI";

fn read(table: impl AsRef<[u8]>, statement: &str, then: &str) -> Ran {
    Folder::new().write("a.csv", table).run(&format!("{statement}\n{then}"), &[])
}

fn points(table: impl AsRef<[u8]>) -> Ran {
    read(table, "BULK/POINTS, 'a.csv'", LIST)
}

#[test]
fn the_same_points_are_read_however_the_table_was_saved() {
    let tables = [
        "1.5,2\n-3,4.25\n50,6",
        "1.5, 2\r\n-3, 4.25\r\n50, 6\r\n",
        "1.5,2\r-3,4.25\r50,6\r",
        "1,5;2\n-3;4,25\n50;6",
        "1,5\t2\n-3\t4,25\n50\t6",
        "  1.5   2\n -3    4.25\n 50 6",
        "1,5 2\n-3 4,25\n50 6",
        "\"1,5\",2\n-3,\"4,25\"\n50,6",
        "\u{FEFF}X,Y\n1.5,2\n-3,4.25\n50,6",
        "Plate holes\n\nx;y;\n1.5;2;\n;;\n-3;4.25;\n\n50;6;\n;;",
        "sep=;\n1,5;2\n−3;4,25\n5E1;6",
        "PosY,PosX\nmm,mm\n2,1.5\n4.25,-3\n006,050",
        "# from the gauge\n0.15D+01 2\n-3 4.25\n50 6",
        "Northing (mm),Easting (mm)\n2,1.5\n4.25,-3\n6,50",
    ];
    for table in tables {
        let ran = points(table);
        assert_eq!((&*ran.out, &*ran.err), ("1.5 2 0\n-3 4.25 0\n50 6 0\n", ""), "{table:?}");
    }
    let wide = |order: fn(u16) -> [u8; 2]| -> Vec<u8> {
        "\u{FEFF}X\tY\r\n1,5\t2\r\n".encode_utf16().flat_map(order).collect()
    };
    for table in [wide(u16::to_le_bytes), wide(u16::to_be_bytes), b"Ma\xDFe\n1.5,2".to_vec()] {
        assert_eq!(points(table).succeeds(), "1.5 2 0\n");
    }
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused_with_its_cause() {
    let faults = [
        ("1,5;2\n3.5;4", "the decimal sign is not clear"),
        ("1.234,5;2\n3;4", "thousands separators"),
        ("1,5,2,5\n7,25,4,5", "its commas are decimal signs too"),
        ("1,2\n3,5,4\n5,6", "line 2 has 3 numbers"),
        ("1,10,20\n2,30,40\n3,50,60", "it may number the rows"),
        ("1,2\n3,four\n5,6\n7,8", "line 2: column 2 has 'four'"),
        ("N,X,Y\nA,n/a,2\nB,3,4\nC,5,6", "line 2: column 2 has 'n/a'"),
        ("X,Y\n10mm,20mm\n1,2\n3,4", "line 2: column 1 has '10mm'"),
        ("X,Y,Z\n1,2,\n3,4,5", "line 2: column 3 is empty"),
        ("", "it has no rows"),
    ];
    for (table, cause) in faults {
        assert_has(&points(table).fails_with(cause), "a.csv");
    }
    assert_has(&points("n/a,2\n3,4\n5,6").err, "line 1 was taken for a title");
    assert_eq!(points("A,1,2\nTotal,1,2").out, "1 2 0\n");
    assert_has(&points("X (in),Y (in)\n1,2").err, "is in inch and this part in mm");
    assert_has(&points("U,V\n1,2").err, "taken in order");
    assert_has(&points("1,500\t2,250").err, "taken for a decimal sign");
}

#[test]
fn columns_can_be_chosen_and_labels_become_names() {
    let table = "1,10,20\n2,30,40\n3,50,60";
    let chosen = read(table, "BULK/POINTS, 'a.csv', COLUMNS, 3, 2", LIST);
    assert_eq!(chosen.succeeds(), "20 10 0\n40 30 0\n60 50 0\n");
    let labelled = read("A1,1,2,3\nB2,4,5,6", "BULK/POINTS, 'a.csv'", "PRINT/Z(A1), X(B2)");
    assert_eq!(labelled.succeeds(), "3 4\n");
}

#[test]
fn rows_become_lines_strings_and_splines() {
    let lengths = "FOREACH/C, ALL\nPRINT/TYPE(C), ROUND(LENGTH(C), 9)\nEOFI";
    let made = |table, words| read(table, &format!("BULK/{words}"), lengths);
    let parted = "0,0\n3,4\n\n3,10\n3,12";
    assert_eq!(made("0,0,3,4\n9,0,9,2", "LINES, 'a.csv'").succeeds(), "LINE 5\nLINE 2\n");
    assert_eq!(made(parted, "LINES, 'a.csv', SPLIT").succeeds(), "LINE 5\nLINE 2\n");
    assert_eq!(made(parted, "STRING, 'a.csv', JOIN").succeeds(), "STRING 13\n");
    made(parted, "STRING, 'a.csv'").fails_with("say JOIN or SPLIT");
    let through = "ASSERT/DISTANCE([10, 10, 0], S) < 1E-9\nPRINT/END(S)";
    for (table, end) in
        [("0,0\n10,10\n30,0", "30 0 0"), ("0 0 0\n10 10 0\n20 0 5\n30 5 9", "30 5 9")]
    {
        assert_eq!(read(table, "S = BULK/SPLINE, 'a.csv'", through).succeeds().trim(), end);
    }
}

#[test]
fn the_menu_asks_only_about_what_is_unclear() {
    let folder = Folder::new();
    folder.write("a.csv", "1,10,20\n2,30,40\n3,50,60");
    folder.replay("F.7.4.1|a.csv|2,3", &["-o", "a.dxf"]).succeeds();
    assert_near(&extents(&folder.info("a.dxf")), &[10.0, 20.0, 0.0, 50.0, 60.0, 0.0]);
}
