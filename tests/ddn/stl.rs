//! STL: files that are laid out here, and meshes that are read back by hand.

use std::collections::HashMap;
use std::f64::consts::PI;

use crate::support::*;

type Facet = [[f32; 3]; 3];

const CORNER: [Facet; 4] = [
    [[0.0, 0.0, 0.0], [0.0, 3.0, 0.0], [2.5, 0.0, 0.0]],
    [[0.0, 0.0, 0.0], [2.5, 0.0, 0.0], [0.0, 0.0, 4.0]],
    [[0.0, 0.0, 0.0], [0.0, 0.0, 4.0], [0.0, 3.0, 0.0]],
    [[2.5, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 4.0]],
];

fn text() -> String {
    let vertex = |[x, y, z]: [f32; 3]| format!("vertex {x} {y} {z}\n");
    let facet = |it: Facet| {
        format!("facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n", it.map(vertex).concat())
    };
    format!("solid my corner\n{}endsolid my corner\n", CORNER.map(facet).concat())
}

fn binary(count: u32) -> Vec<u8> {
    let mut bytes =
        [format!("{:80}", "solid facets, though binary").as_bytes(), &count.to_le_bytes()].concat();
    for facet in CORNER {
        bytes.extend([0; 12]);
        bytes.extend(facet.as_flattened().iter().flat_map(|value| value.to_le_bytes()));
        bytes.extend([0; 2]);
    }
    bytes
}

fn facets_of(bytes: &[u8]) -> Vec<Facet> {
    let facet = |bytes: &[u8; 50]| {
        [3, 6, 9].map(|first| {
            [0, 1, 2].map(|axis| f32::from_le_bytes(bytes.as_chunks().0[first + axis]))
        })
    };
    bytes[84..].as_chunks().0.iter().map(facet).collect()
}

fn volume(facets: &[Facet]) -> f64 {
    let sixfold = |facet: &Facet| {
        let [a, b, c] = facet.map(|corner| corner.map(f64::from));
        (0..3)
            .map(|x| a[x] * (b[(x + 1) % 3] * c[(x + 2) % 3] - b[(x + 2) % 3] * c[(x + 1) % 3]))
            .sum::<f64>()
    };
    facets.iter().map(sixfold).sum::<f64>() / 6.0
}

#[test]
fn every_spelling_is_one_solid() {
    let spellings = [
        binary(4),
        text().into(),
        text().to_uppercase().replace('\n', "\r\n").into(),
        text().replace('\n', "\r").into(),
        format!("\u{FEFF}{}", text().replace('.', ",").replace(' ', "\t")).into(),
    ];
    for bytes in spellings {
        let folder = Folder::new();
        let info = folder.write("a", bytes).info("a");
        assert_eq!((&info["format"], &info["entities"]), (&"stl".into(), &1.into()));
        assert_eq!(info["warnings"].as_array().unwrap().len(), 0);
        folder.ddn(&["convert", "a", "b.stl"]).succeeds();
        assert_near(&[volume(&facets_of(&folder.read("b.stl")))], &[5.0]);
    }
}

#[test]
fn closed_surfaces_are_watertight_and_within_the_tolerance() {
    let solids = [
        ("SPHERE/CENTER, 0, 0, 0, RADIUS, 10", 4000.0 * PI / 3.0, 400.0 * PI),
        ("CYLINDER/0, 0, 0, 0, 0, 30, RADIUS, 10, CAPPED", 3000.0 * PI, 800.0 * PI),
        ("HEXAHEDRON/0, 0, 0, 4, 3, 2", 24.0, 52.0),
    ];
    for (source, exact, area) in solids {
        let folder = Folder::new();
        folder.run(source, &["-o", "a.stl", "--tolerance", "0.05"]).succeeds();
        let (facets, mut uses) = (facets_of(&folder.read("a.stl")), HashMap::new());
        for [a, b, c] in facets.iter().map(|facet| facet.map(|corner| corner.map(f32::to_bits))) {
            [[a, b], [b, c], [c, a]]
                .into_iter()
                .for_each(|side| *uses.entry(side).or_insert(0) += 1);
        }
        assert!(
            uses.iter().all(|([from, to], count)| *count == 1 && uses.contains_key(&[*to, *from])),
            "{source}"
        );
        assert!((volume(&facets) - exact).abs() < 0.05 * area, "{source}");
    }
}

#[test]
fn a_macro_writes_text() {
    let folder = Folder::new();
    folder
        .run("HEXAHEDRON/0, 0, 0, 4, 3, 2\nEXPORT/STL_TEXT, 'a.stl', TOLERANCE, 1", &[])
        .succeeds();
    assert!(folder.read("a.stl").starts_with(b"solid"));
    assert_near(&extents(&folder.info("a.stl")), &[0.0, 0.0, 0.0, 4.0, 3.0, 2.0]);
}

#[test]
fn faults_are_named() {
    let folder = Folder::new();
    assert_has(
        &folder.write("a", binary(90_000_000)).info("a")["warnings"].to_string(),
        "says 90000000 and holds 4",
    );
    assert_has(
        &folder.write("a", text().replace("endsolid my corner", "")).info("a")["warnings"]
            .to_string(),
        "cut short",
    );
    folder.write("a", text().replacen("2.5", "x", 1)).ddn(&["info", "a"]).fails_with("line 6");
    folder.run("LINE/0, 0, 1, 1", &["-o", "b.stl"]).fails_with("STL holds only surfaces");
}
