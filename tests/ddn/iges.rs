//! IGES, on files that are laid out here from the specification's tables.

use std::f64::consts::PI;

use crate::support::*;

/// Each entity is its parameters, after its form and the entry of its transform. The first is D1, the next D3.
fn iges(entities: &[(u8, u8, &str)]) -> String {
    let (mut directory, mut parameters) = (Vec::new(), Vec::new());
    for (form, transform, text) in entities {
        let (kind, number, first) = (&text[..3], directory.len() + 1, parameters.len() + 1);
        let text = format!("{text};");
        parameters.extend(
            text.as_bytes()
                .chunks(64)
                .map(|line| format!("{:64}{number:8}", str::from_utf8(line).unwrap())),
        );
        directory.push(format!("{kind:>8}{first:8}{:32}{transform:8}{:8}00000000", "", ""));
        directory.push(format!("{kind:>8}{:16}{:8}{form:8}", "", parameters.len() + 1 - first));
    }
    let global = vec![",,,,,,32,38,6,308,15,,1.0,1,4HINCH;".to_owned()];
    let sections = [
        ('S', vec![String::new()]),
        ('G', global),
        ('D', directory),
        ('P', parameters),
        ('T', vec![String::new()]),
    ];
    let lines = sections.iter().flat_map(|(letter, lines)| {
        (1..).zip(lines).map(move |(number, line)| format!("{line:72}{letter}{number:7}\n"))
    });
    lines.collect()
}

fn plain(entities: &[&str]) -> String {
    iges(&entities.iter().map(|text| (0, 0, *text)).collect::<Vec<_>>())
}

/// The length or the area of the only entity of a file.
#[track_caller]
fn measure(folder: &Folder, name: &str, what: &str) -> f64 {
    let info = folder.info(name);
    assert_eq!(info["entities"], 1, "{info}");
    let source = format!("IMPORT/'{name}'\nFOREACH/E, ALL\nPRINT/{what}(E)\nEOFI");
    *numbers_in(&folder.run(&source, &[]).succeeds()).last().unwrap()
}

#[test]
fn curves_have_their_closed_forms() {
    let parabola = 5f64.sqrt() / 2.0 + 2f64.asinh() / 4.0;
    let cases: [(&[&str], f64); 8] = [
        (&["100,1.,0,0,2.,0,0,-2."], 3.0 * PI),
        (&["104,1.,0,0,0,-1.,0,0,0,0,1.,1."], parabola),
        (&["104,1.,0,1.,-2.,0,-3.,0,3.,0,-1.,0"], 2.0 * PI),
        (&["112,3,1,3,1,0,2.,0,.5,0,0,0,0,.25,0,0,0,0,0"], parabola),
        (&["126,2,2,1,0,0,0,0,0,0,1.,1.,1.,1.,1.,2.,1.,0,0,1.,1.,0,0,1.,0,0,1."], PI / 2.0),
        (&["126,1,1,1,0,1,0,0,0,4.,4.,1.,1.,0,0,0,0,0,8.,1.,2."], 2.0),
        (&["110,0,0,0,1.D0,0,0", "100,0,1.,1.,1.,0,1.,2.", "102,2,1,3"], 1.0 + PI),
        (&["110,0,0,0,3.,4.,12."], 13.0),
    ];
    for (entities, length) in cases {
        let folder = Folder::new();
        folder.write("a.igs", plain(entities)).ddn(&["convert", "a.igs", "b.igs"]).succeeds();
        for name in ["a.igs", "b.igs"] {
            assert!(
                (measure(&folder, name, "LENGTH") - length).abs() < 1e-8,
                "{name} of {entities:?}"
            );
        }
    }
}

#[test]
fn surfaces_have_their_closed_forms() {
    let sheet =
        "128,1,1,1,1,0,0,1,0,0,0,0,2.,2.,0,0,2.,2.,1,1,1,1,0,0,0,4.,0,0,0,4.,0,4.,4.,0,0,2.,0,2.";
    let bicubic = format!(
        "114,3,1,1,1,0,2.,0,1.,0,1.{0},0,0,0,0,3.{1}{0},0,0",
        ",0".repeat(14),
        ",0".repeat(11)
    );
    let (origin, up) = ("116,0,0,0", "123,0,0,1.");
    let cases: [(&[&str], f64); 11] = [
        (
            &[
                origin,
                up,
                "192,1,3,2.",
                "100,0,0,0,0,2.,0,2.",
                "100,5.,0,0,-2.,0,-2.,0",
                "504,2,7,0,0,0,0,9,0,0,0,0",
                "508,1,0,11,1,1,0",
                "508,1,0,11,2,0,0",
                "510,5,2,0,13,15",
                "514,1,17,1",
            ],
            20.0 * PI,
        ),
        (&["110,0,0,0,0,0,1.", "110,2.,0,0,2.,0,5.", "120,1,3,0,1.5"], 15.0),
        (&["100,0,0,0,2.,0,2.,0", "122,1,2.,0,5."], 20.0 * PI),
        (&["110,0,0,0,4.,0,0", "110,2.,3.,0,0,3.,0", "118,1,3,1,0"], 9.0),
        (&[&bicubic], 6.0),
        (&["100,0,0,0,2.,0,2.,0", "122,1,2.,0,5.", "140,-1.,0,0,1.,3"], 30.0 * PI),
        (&[sheet, "100,0,1.,1.,1.5,1.,1.5,1.", "142,0,1,3,0,1", "144,1,0,1,0,5"], 16.0 - PI),
        (&[sheet, "100,0,2.,2.,3.,2.,3.,2.", "141,0,1,1,1,3,1,0", "143,0,1,1,5"], PI),
        (&["100,0,0,0,2.,0,2.,0", "108,0,0,1.,0,1,0,0,0,0"], 4.0 * PI),
        (&[origin, "196,1,2."], 16.0 * PI),
        (
            &[
                origin,
                up,
                "192,1,3,2.",
                "100,0,0,0,0,-2.,0,2.",
                "110,0,2.,0,0,2.,5.",
                "100,5.,0,0,0,-2.,0,2.",
                "110,0,-2.,0,0,-2.,5.",
                "504,4,7,0,0,0,0,9,0,0,0,0,11,0,0,0,0,13,0,0,0,0",
                "508,4,0,15,1,1,0,0,15,2,1,0,0,15,3,0,0,0,15,4,0,0",
                "510,5,1,1,17",
                "514,1,19,1",
            ],
            10.0 * PI,
        ),
    ];
    for (entities, area) in cases {
        let folder = Folder::new();
        folder.write("a.igs", plain(entities)).ddn(&["convert", "a.igs", "b.igs"]).succeeds();
        for name in ["a.igs", "b.igs"] {
            let found = measure(&folder, name, "AREA");
            assert!((found / area - 1.0).abs() < 1e-5, "{name} of {entities:?}: {found}");
        }
    }
}

fn with_subfigure() -> String {
    iges(&[
        (0, 0, "124,0,-1.,0,10.,1.,0,0,0,0,0,1.,0"),
        (0, 0, "110,0,0,0,1.5E0,0,0"),
        (0, 0, "308,0,7HA,B;C D,1,3"),
        (0, 1, "408,5,0,2.,0,2.,0,1,9"),
        (15, 0, "406,1,5HFIRST"),
    ])
}

#[test]
fn every_spelling_reads_like_the_clean_file() {
    let clean = with_subfigure();
    let trimmed = |line: &str| {
        format!("{} {}{}\n", line[..64].trim_end(), line[64..73].trim(), line[73..].trim())
    };
    let spellings = [
        clean.clone(),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', ""),
        clean.replace("E0", "D0"),
        clean
            .replace(
                ",,,,,,32,38,6,308,15,,1.0,1,4HINCH;      ",
                "1H/,1H#,,,,,32,38,6,308,15,,1.0,1,4HINCH;",
            )
            .replace(',', "/")
            .replace(';', "#"),
        clean
            .lines()
            .map(|line| if &line[72..73] == "P" { trimmed(line) } else { format!("{line}\n") })
            .collect(),
    ];
    for text in spellings {
        let folder = Folder::new();
        folder.write("a", &text).ddn(&["convert", "a", "b.igs"]).succeeds();
        for info in [folder.info("a"), folder.info("b.igs")] {
            assert_near(&extents(&info), &[8.0, 0.0, 0.0, 8.0, 3.0, 0.0]);
            assert_eq!((&info["units"], &info["entities"]), (&"inch".into(), &1.into()), "{text}");
        }
        assert_has(&String::from_utf8(folder.read("b.igs")).unwrap(), "5HFIRST");
    }
}

#[test]
fn notes_keep_their_text_and_their_box() {
    let folder = Folder::new();
    folder.write("a.igs", plain(&["212,1,5,8.,2.,1,1.5708,0,0,0,1.,1.,0,5HM6,X;"]));
    folder.ddn(&["convert", "a.igs", "b.igs"]).succeeds();
    folder.ddn(&["convert", "b.igs", "c.dxf"]).succeeds();
    assert_near(&extents(&folder.info("b.igs")), &[1.0, 1.0, 0.0, 9.0, 3.0, 0.0]);
    assert_eq!(folder.entities("c.dxf")[0].text(1), Some("M6,X;"));
}

#[test]
fn a_bad_entity_is_named_and_the_rest_is_read() {
    let cases = [
        ("102,1,3", "D3 refers to itself"),
        ("102,1,4", "points to D4, where no entry starts"),
        ("102,900000000,1", "a count of 900000000"),
        ("110,0,0,0,1.,x,0", "parameter 5 is"),
        ("126,1,1,0,0,1,0,0,0,1.", "its parameters end early"),
        ("150,1.,1.,1.", "CSG"),
    ];
    for (entity, phrase) in cases {
        let folder = Folder::new();
        let info = folder.write("a.igs", plain(&["116,1.,2.,3.", entity])).info("a.igs");
        assert_has(&info["warnings"].to_string(), phrase);
        assert_near(&extents(&info), &[1.0, 2.0, 3.0, 1.0, 2.0, 3.0]);
    }
}

#[test]
fn curves_that_double_at_every_step_are_refused() {
    let doubling = (0..60).rev().map(|step| format!("102,2,{0},{0}", 121 - 2 * step));
    let entities: Vec<String> = doubling.chain(["110,0,0,0,1.,0,0".to_owned()]).collect();
    let folder = Folder::new();
    folder.write("a.igs", plain(&entities.iter().map(String::as_str).collect::<Vec<_>>()));
    folder.ddn(&["info", "a.igs"]).fails_with("times over");
}

#[test]
fn a_dimension_measures_between_its_arrowheads() {
    let folder = Folder::new();
    let drawing = iges(&[
        (0, 0, "212,1,2,2.,1.,1,,0,0,0,14.,9.5,0,2H30"),
        (3, 0, "214,1,1.,.4,0,0,10.,13.,10."),
        (3, 0, "214,1,1.,.4,0,30.,10.,17.,10."),
        (40, 0, "106,1,3,0,0,0,0,1.,0,11."),
        (0, 0, "216,1,3,5,7,0"),
    ]);
    folder.write("a.igs", drawing).ddn(&["convert", "a.igs", "b.dxf"]).succeeds();
    assert_eq!(measure(&folder, "a.igs", "VALUE"), 30.0);
    let written = &folder.entities("b.dxf")[0];
    assert_eq!((&*written.name, written.text(1)), ("DIMENSION", Some("30")));
    assert_near(&written.numbers(&[13, 23, 14, 24]), &[0.0, 0.0, 30.0, 10.0]);
}

#[test]
fn dimensions_are_written_as_dimensions_and_keep_their_values_and_their_extents() {
    let cases = [
        ("LINDIM/PARLEL, 0, 0, 30, 40, AT, 5, 30", "216", 50.0),
        ("LINDIM/HORIZ, 0, 0, 3, 1, AT, 20, 12", "216", 3.0),
        ("RADDIM/C, AT, 30, 30", "222", 20.0),
        ("ANGDIM/0, 0, 40, 0, 30, 30, AT, 40, 15", "202", 45.0),
    ];
    for setting in ["STANDARD/ANSI82", "STANDARD/DIN", "DRAFT/HEAD, OPEN", "VIEW/2"] {
        for (statement, kind, value) in cases {
            let source = format!("{setting}\nC = CIRCLE/0, 0, 20\n{statement}\nDELETE/C");
            let folder = Folder::new();
            folder.run(&source, &["-o", "a.igs", "-o", "a.tape3"]).succeeds();
            folder.ddn(&["convert", "a.igs", "b.igs"]).succeeds();
            for name in ["a.igs", "b.igs"] {
                assert_has(&String::from_utf8_lossy(&folder.read(name)), &format!("\n{kind},"));
                let ungroup = "FOREACH/G, TYPE, GROUP\nEXPLODE/G\nEOFI";
                let print = "FOREACH/E, TYPE, DIMENSION\nPRINT/VALUE(E)\nEOFI";
                let found =
                    folder.run(&format!("IMPORT/'{name}'\n{ungroup}\n{print}"), &[]).succeeds();
                assert_near(&numbers_in(&found), &[value]);
                assert_near(&extents(&folder.info(name)), &extents(&folder.info("a.tape3")));
            }
        }
    }
}
