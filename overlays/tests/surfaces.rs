//! Surfaces and solids against closed forms, wherever they are placed.

use std::f64::consts::{PI, SQRT_2};
use std::path::Path;

use rustc_hash::FxHashMap;

use super::placed::run;
use crate::common::{Common, NameSpace, Symbology};
use crate::entity::{Entity, Shape, Surface, integrity};
use crate::geometry::surfaces::facets::Facets;
use crate::geometry::surfaces::nearest::Target;
use crate::geometry::surfaces::solid::Mass;
use crate::geometry::surfaces::{Face, Skin};
use crate::geometry::{Point, Point2, Vector, Vector2};
use crate::session::Workspace;
use crate::tape3::PartId;

#[track_caller]
pub fn part(source: &str) -> Common {
    let mut workspace = Workspace::new(PartId::default(), Path::new("unused"));
    let warnings = run(&mut workspace, source);
    assert!(warnings.is_empty(), "{warnings:?} from {source}");
    integrity::check(&workspace.common).unwrap();
    workspace.common
}

pub fn shape(part: &Common, name: &str) -> Shape {
    part.entity(part.find(NameSpace::Entity, name).unwrap()).unwrap().shape
}

/// Each scales by a factor. The last is far from the origin, and all must survive regeneration.
pub const PLACINGS: [(&str, f64); 3] = [
    ("", 1.0),
    (
        ";VIEW/8;ROTATE/ALL,ABOUT,3,4,ANGLE,37;MIRROR/ALL,ABOUT,0,0,5,2,MOVE;SCALE/ALL,ABOUT,0,0,BY,0.001",
        0.001,
    ),
    (";SCALE/ALL,ABOUT,0,0,BY,1000;TRANSLATE/ALL,3E7,-2E7,1E7;REGEN", 1000.0),
];

/// Runs them all, so that one failure does not hide the rest.
pub fn check_all<T>(cases: impl IntoIterator<Item = T>, check: impl Fn(&T)) {
    let fails =
        |case: &T| std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(case))).is_err();
    assert_eq!(cases.into_iter().filter(fails).count(), 0);
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, share: f64, what: &str) {
    assert!(
        (found - expected).abs() <= share * expected.abs(),
        "{found} is not {expected}: {what}"
    );
}

const AXIS: &str = "AX=LINE/0,0,0,9";

/// The source of a surface E, its area, and its volume if it is closed.
fn closed_forms() -> Vec<(String, f64, Option<f64>)> {
    let bend = 40.0 + 5.0 * PI;
    let cases = [
        ("E=SPHERE/CENTER,1,2,3,RADIUS,10", 400.0 * PI, Some(4000.0 * PI / 3.0)),
        ("E=TORUS/CENTER,1,2,3,RADIUS,30,8,AXIS,1,2,2", 960.0 * PI * PI, Some(3840.0 * PI * PI)),
        ("E=CYLINDER/0,0,0,2,3,6,RADIUS,5", 70.0 * PI, None),
        ("E=CYLINDER/0,0,0,2,3,6,RADIUS,5,CAPPED", 120.0 * PI, Some(175.0 * PI)),
        (
            "A=CIRCLE/CENTER,0,0,RADIUS,4,GOANG,30,ENDANG,120;E=CYLINDER/A,HEIGHT,-5",
            10.0 * PI,
            None,
        ),
        ("E=CONE/0,0,0,0,4,0,RADIUS,3,CAPPED", 24.0 * PI, Some(12.0 * PI)),
        ("C=CONE/0,0,0,0,4,0,RADIUS,6,3;E=CAP/C", 90.0 * PI, Some(84.0 * PI)),
        ("E=HEXAHEDRON/1,1,1,5,4,3", 52.0, Some(24.0)),
        ("E=HEXAHEDRON/CENTER,0,0,0,AXES,1,0,0,3,4,0,0,0,-1", 80.0, Some(32.0)),
        ("AXIS;R=RECT/2,0,5,4;E=REVSRF/R,AXIS,AX", 98.0 * PI, Some(84.0 * PI)),
        ("AXIS;R=RECT/0,0,5,4;E=REVSRF/R,AXIS,AX", 90.0 * PI, Some(100.0 * PI)),
        (
            "AXIS;R=RECT/2,0,5,4;E=REVSRF/R,AXIS,AX,GOANG,10,ENDANG,100,CAPPED",
            24.5 * PI + 24.0,
            Some(21.0 * PI),
        ),
        (
            "AXIS;S=STRING/0,0,10,0,10,20,0,20;E=REVSRF/S,AXIS,AX,ENDANG,90,CAPPED",
            150.0 * PI + 400.0,
            Some(500.0 * PI),
        ),
        // Mitred at one end, and at both; and a cap of a sphere that is on its seam.
        (
            "A=CYLINDER/0,0,0,0,0,50,RADIUS,20;P=PLANE/0,1,2,-40;C=MCURVE/INTOF,A,P;E=TRIMSRF/A,BY,C,OUTSIDE",
            800.0 * PI,
            None,
        ),
        (
            "A=CYLINDER/0,0,0,0,0,50,RADIUS,4;P=PLANE/0,3,4,-40;Q=PLANE/3,0,4,-160;\
             C=MCURVE/INTOF,A,P;D=MCURVE/INTOF,A,Q;T=TRIMSRF/A,BY,C,D,INSIDE;E=CAP/T",
            280.0 * PI,
            Some(480.0 * PI),
        ),
        (
            "S=SPHERE/CENTER,0,0,0,RADIUS,10;P=PLANE/1,0,0,-8;C=MCURVE/INTOF,S,P;E=TRIMSRF/S,BY,C,OUTSIDE",
            360.0 * PI,
            None,
        ),
        ("R=RECT/0,0,4,3;E=TABCYL/R,0,0,-2,CAPPED", 52.0, Some(24.0)),
        ("A=CIRCLE/0,0,6;DEPTH/4;B=CIRCLE/0,0,3;E=RULED/A,B,CAPPED", 90.0 * PI, Some(84.0 * PI)),
        ("R=RECT/-3,-3,3,3;P=POINT/0,0,4;E=RULED/R,P,CAPPED", 96.0, Some(48.0)),
        (
            "A=CIRCLE/0,0,6;DEPTH/4;B=CIRCLE/CENTER,0,0,RADIUS,3;ROTATE/B,ABOUT,0,0,ANGLE,70;E=DEVSRF/A,B",
            45.0 * PI,
            None,
        ),
        ("S=SPHERE/CENTER,0,0,0,RADIUS,10;E=OFFSRF/S,-4", 144.0 * PI, Some(288.0 * PI)),
        (
            "T=TORUS/CENTER,0,0,0,RADIUS,30,8;O=OFFSRF/T,1;E=OFFSRF/O,1",
            1200.0 * PI * PI,
            Some(6000.0 * PI * PI),
        ),
        ("C=CIRCLE/0,0,30;E=DRIVEN/ALONG,C,RADIUS,8", 960.0 * PI * PI, Some(3840.0 * PI * PI)),
        (
            "A=LINE/0,0,30,0;B=LINE/30,0,30,30;F=FILLET/A,B,RADIUS,10;K=COMPOS/A,F,B;E=DRIVEN/ALONG,K,RADIUS,2,CAPPED",
            4.0 * PI * bend + 8.0 * PI,
            Some(4.0 * PI * bend),
        ),
        ("R=RECT/0,0,40,30;C=CIRCLE/10,15,5;E=FACE/R,C", 1200.0 - 25.0 * PI, None),
        (
            "L=LINE/0,0,40,0;S=TABCYL/L,0,30;C=CIRCLE/20,15,5;E=TRIMSRF/S,BY,C,OUTSIDE",
            1200.0 - 25.0 * PI,
            None,
        ),
        // A cap of a sphere, 2 high.
        (
            "S=SPHERE/CENTER,0,0,0,RADIUS,10;P=PLANE/1,0,0,8;C=MCURVE/INTOF,S,P;T=TRIMSRF/S,BY,C,INSIDE;E=CAP/T",
            76.0 * PI,
            Some(112.0 * PI / 3.0),
        ),
        (
            "L=LINE/0,0,40,0;A=TABCYL/L,0,20,0;B=TABCYL/L,0,0,20;E=FILSRF/A,B,RADIUS,3",
            60.0 * PI,
            None,
        ),
        // By Pappus: a quarter circle whose centroid is 6/pi inside a ring of 13.
        (
            "P=PLANE/0,0,1,0;C=CYLINDER/0,0,0,0,0,30,RADIUS,10;E=FILSRF/P,C,RADIUS,3,NEAR,13,0,3",
            3.0 * PI * PI * (13.0 - 6.0 / PI),
            None,
        ),
        ("L=LINE/0,0,40,0;A=TABCYL/L,0,20,0;B=TABCYL/L,0,0,20;E=COMPSRF/A,B", 1600.0, None),
        (
            "A=LINE/0,0,9,0;B=LINE/9,5,0,5;C=LINE/0,9,9,9;D=LINE/7,-1,7,10;F=LINE/1,0,1,9;E=MESHSRF/C,A,B,ACROSS,D,F",
            54.0,
            None,
        ),
        ("E=BEZSRF/COLUMNS,3,POLES,0,0,0,1,0,0,4,0,0,0,3,3,3,3,3,4,3,3", 12.0 * SQRT_2, None),
    ];
    cases
        .map(|(source, area, volume)| (source.replace("AXIS;", &format!("{AXIS};")), area, volume))
        .into()
}

/// Each makes a surface E that has no closed form.
pub const FREE_FORMS: [&str; 10] = [
    "L=LINE/0,0,0,9;S=SPLINE3/10,0,16,10,8,20,9,30;E=REVSRF/S,AXIS,L,ENDANG,200",
    "K=ELLIPS/CENTER,0,0,20,10,15;E=TABCYL/K,3,4,12",
    "A=SPLINE/0,0,10,2,20,-1,30,0;B=SPLINE3/0,20,5,15,22,12,30,18,3;E=RULED/A,B",
    "A=ELLIPS/CENTER,0,0,20,12;DEPTH/25;B=CIRCLE/4,3,8;E=DEVSRF/A,B",
    "A=SPLINE3/0,0,0,15,0,6,30,0,0;B=SPLINE3/0,10,2,15,12,9,30,10,1;\
     C=SPLINE3/0,25,0,15,25,2,30,25,4;F=SPLINE3/0,0,0,0,10,2,0,25,0;\
     G=SPLINE3/15,0,6,15,12,9,15,25,2;H=SPLINE3/30,0,0,30,10,1,30,25,4;\
     E=MESHSRF/A,B,C,ACROSS,F,G,H",
    "A=SPLINE3/0,0,0,15,0,6,30,0,0;C=SPLINE3/0,25,0,15,25,2,30,25,4;F=SPLINE3/0,0,0,0,10,2,0,25,0;\
     G=SPLINE3/15,0,6,15,12,9,15,25,2;H=LINE/30,0,0,30,25,4;E=MESHSRF/A,C,ACROSS,F,G,H,LINEAR",
    "K=ELLIPS/CENTER,0,0,3,2;S=SPLINE3/0,0,0,TOWARD,0,0,1,10,5,20,30,-5,30,40,15,45;E=DRIVEN/K,ALONG,S",
    "B=BEZSRF/COLUMNS,3,POLES,0,0,0,15,0,10,30,0,0,0,15,5,15,15,-5,30,15,8,0,30,0,15,30,6,30,30,-3;E=OFFSRF/B,2",
    "A=CYLINDER/-30,0,0,30,0,0,RADIUS,12;B=CYLINDER/0,0,0,0,30,0,RADIUS,6;E=FILSRF/A,B,RADIUS,2,TO,3,NEAR,8,14,0",
    "S=SPLINE3/20,0,0,0,20,8,-20,0,0,0,-20,-3,CLOSE;E=DRIVEN/ALONG,S,RADIUS,3",
];

fn every_source() -> impl Iterator<Item = String> {
    closed_forms().into_iter().map(|case| case.0).chain(FREE_FORMS.map(str::to_owned))
}

#[test]
fn areas_and_volumes_match_closed_forms_wherever_they_are() {
    check_all(closed_forms(), |(source, area, volume)| {
        for (placing, scale) in PLACINGS {
            let what = format!("{source}{placing}");
            let skin = shape(&part(&what), "E").skin();
            assert_close(skin.area().unwrap(), area * scale.powi(2), 1e-7, &what);
            match (Mass::of(&[skin]), volume) {
                (Ok(mass), Some(volume)) => {
                    assert_close(mass.volume, volume * scale.powi(3), 1e-7, &what)
                }
                (Err(why), None) => assert!(why.to_string().contains("is open"), "{why}: {what}"),
                (found, _) => panic!("{found:?}: {what}"),
            }
        }
    });
}

#[test]
fn centres_and_moments_match_closed_forms() {
    // For each unit of weight, about the centre.
    let cases = [
        ("E=SPHERE/CENTER,1,2,3,RADIUS,10", [1.0, 2.0, 3.0], [40.0; 3]),
        ("E=HEXAHEDRON/0,0,0,6,12,18", [3.0, 6.0, 9.0], [39.0, 30.0, 15.0]),
        ("E=CYLINDER/0,0,0,0,0,6,RADIUS,2,CAPPED", [0.0, 0.0, 3.0], [4.0, 4.0, 2.0]),
        ("E=CONE/5,0,0,5,0,20,RADIUS,10,CAPPED", [5.0, 0.0, 5.0], [30.0, 30.0, 30.0]),
        ("E=TORUS/CENTER,0,0,7,RADIUS,30,8", [0.0, 0.0, 7.0], [490.0, 490.0, 948.0]),
        ("B=HEXAHEDRON/0,0,0,6,12,18;E=FACET/B,TOLERANCE,1", [3.0, 6.0, 9.0], [39.0, 30.0, 15.0]),
    ];
    check_all(cases, |(source, centre, moments)| {
        let mass = Mass::of(&[shape(&part(source), "E").skin()]).unwrap();
        let inertia = mass.inertia_about(mass.centre) / mass.weight;
        assert!((mass.centre - Point::from(*centre)).norm() < 1e-7, "{source}: {mass:?}");
        assert!(
            (inertia - nalgebra::Matrix3::from_diagonal(&(*moments).into())).amax()
                < 1e-7 * moments[0],
            "{source}: {inertia}"
        );
    });
}

#[test]
fn a_shell_within_another_is_a_hollow_and_one_beside_it_is_not() {
    let part = part(
        "A=SPHERE/CENTER,0,0,0,RADIUS,10;B=SPHERE/CENTER,0,0,0,RADIUS,9.999;\
         C=HEXAHEDRON/-1,-1,-1,1,1,1;D=HEXAHEDRON/8,8,8,9,9,9;F=HEXAHEDRON/9,8,8,11,9,9",
    );
    let volume = |names: &[&str]| {
        Mass::of(&names.iter().map(|it| shape(&part, it).skin()).collect::<Vec<_>>())
            .unwrap()
            .volume
    };
    let wall = 4.0 * PI / 3.0 * (1000.0 - 9.999f64.powi(3));
    assert_close(volume(&["C", "B", "A", "D"]), wall + 9.0, 1e-7, "nested");
    assert_close(volume(&["D", "F"]), 3.0, 1e-9, "touching");
    let pipe = self::part(
        "A=CYLINDER/0,0,0,0,0,50,RADIUS,10,CAPPED;B=CYLINDER/0,0,0,0,0,50,RADIUS,8,CAPPED;C=SPHERE/CENTER,0,0,5,RADIUS,5",
    );
    let volume =
        |names: [&str; 2]| Mass::of(&names.map(|it| shape(&pipe, it).skin())).unwrap().volume;
    assert_close(volume(["B", "A"]), 1800.0 * PI, 1e-7, "flush");
    assert_close(volume(["A", "C"]), (5000.0 - 500.0 / 3.0) * PI, 1e-7, "tangent");
}

fn places() -> impl Iterator<Item = Point2> {
    [0.013, 0.29, 0.56, 0.87]
        .into_iter()
        .flat_map(|u| [0.04, 0.31, 0.62, 0.98].map(|v| Point2::new(u, v)))
}

#[test]
fn derivatives_match_differences_for_every_type() {
    const STEP: f64 = 1e-5;
    check_all(every_source(), |source| {
        for patch in shape(&part(source), "E").patches() {
            let face = Face::whole(&patch.sheet);
            for (place, axis) in places().flat_map(|place| [(place, 0), (place, 1)]) {
                let step = Vector2::ith(axis, STEP);
                let difference =
                    (face.point(place + step) - face.point(place - step)) / (2.0 * STEP);
                let error = (face.tangent(place).along[axis] - difference).norm()
                    / difference.norm().max(1.0);
                assert!(error < 1e-5, "{error} at {place} along {axis}: {source}");
            }
        }
    });
}

fn is_watertight(facets: &Facets) -> bool {
    let mut sides: FxHashMap<[u32; 2], usize> = FxHashMap::default();
    for [a, b, c] in &facets.triangles {
        [[*a, *b], [*b, *c], [*c, *a]]
            .into_iter()
            .for_each(|side| *sides.entry(side).or_default() += 1);
    }
    sides.iter().all(|([from, to], count)| *count == 1 && sides.contains_key(&[*to, *from]))
}

#[test]
fn facets_are_within_their_tolerance_and_watertight_and_outward_where_the_surface_is_closed() {
    check_all(every_source(), |source| {
        let skin = shape(&part(source), "E").skin();
        let (size, target, mass) = (
            skin.rough_bounds().diagonal(),
            Target::of_patches(&skin.patches),
            Mass::of(std::slice::from_ref(&skin)),
        );
        for tolerance in [0.03 * size, 4e-4 * size] {
            let facets = Facets::of(&skin, tolerance).unwrap();
            for [a, b, c] in facets.corners().step_by(facets.triangles.len().div_ceil(40)) {
                let inner = a + (b - a) * 0.45 + (c - a) * 0.2;
                let stray = (target.nearest_to(inner).unwrap().point - inner).norm();
                assert!(stray <= 1.1 * tolerance, "{stray} at {tolerance}: {source}");
            }
            assert_eq!(is_watertight(&facets), mass.is_ok(), "at {tolerance}: {source}");
            let volume: f64 = facets
                .corners()
                .map(|[a, b, c]| a.coords.dot(&b.coords.cross(&c.coords)) / 6.0)
                .sum();
            assert!(
                mass.iter().all(|mass| (volume - mass.volume).abs() <= mass.area * tolerance),
                "{volume}: {source}"
            );
            if tolerance < 0.01 * size {
                assert_close(
                    Skin { patches: Vec::new(), facets }.area().unwrap(),
                    skin.area().unwrap(),
                    0.01,
                    source,
                );
            }
        }
    });
}

#[test]
fn the_front_of_a_closed_surface_is_its_outside_even_in_a_mirror() {
    let closed = closed_forms().into_iter().filter(|case| case.2.is_some());
    check_all(closed, |(source, ..)| {
        let skin = shape(&part(&format!("{source}{}", PLACINGS[1].0)), "E").skin();
        let (target, size) = (Target::of_patches(&skin.patches), skin.rough_bounds().diagonal());
        for (patch, face) in skin
            .patches
            .iter()
            .flat_map(|patch| patch.faces().into_iter().map(move |face| (patch, face)))
        {
            let Some(place) = places().find(|place| face.contains(*place)) else { continue };
            let (point, normal) = patch.at(place);
            let walls = target
                .pierced(point, normal)
                .iter()
                .filter(|(distance, _)| *distance > 1e-5 * size)
                .count();
            assert_eq!(walls % 2, 0, "{source}");
        }
    });
}

#[test]
fn a_surface_comes_back_from_its_macro_with_its_definition() {
    check_all(every_source(), |source| super::written::check_whole(&part(source)));
}

#[test]
fn a_flat_layout_keeps_lengths_and_areas() {
    let cases = [
        "E=CYLINDER/0,0,0,2,3,6,RADIUS,5",
        "E=CONE/0,0,0,0,4,0,RADIUS,3",
        "E=CONE/0,0,0,0,4,0,RADIUS,6,3",
        "R=RECT/0,0,4,3;E=TABCYL/R,0,0,2",
        "C=CIRCLE/0,0,9;P=POINT/7,2,12;E=RULED/C,P",
        "R=RECT/-20,-20,20,20;DEPTH/30;C=RECT/-5,-10,15,10;E=RULED/R,C",
        "R=RECT/-20,-20,20,20;DEPTH/30;C=CIRCLE/3,0,15;E=DEVSRF/R,C",
        "A=CIRCLE/0,0,5;B=CIRCLE/0,0,10;E=RULED/A,B",
        "A=CYLINDER/-30,0,0,30,0,0,RADIUS,12;B=CYLINDER/0,0,0,0,30,0,RADIUS,6;C=MCURVE/INTOF,A,B;E=TRIMSRF/B,BY,C,INSIDE",
        FREE_FORMS[1],
        FREE_FORMS[3],
    ];
    check_all(cases, |source| {
        let part = part(&format!("{source};F=FLAT/E,AT,50,0"));
        assert_close(
            shape(&part, "F").area().unwrap(),
            shape(&part, "E").area().unwrap(),
            1e-5,
            source,
        );
    });
    // The cone's is a sector of radius 5, with an arc as long as its base.
    let sector = shape(&part(&format!("{};F=FLAT/E,AT,50,0", cases[1])), "F");
    assert_eq!(sector.type_name(), "string");
    assert_close(sector.length().unwrap(), 10.0 + 6.0 * PI, 1e-6, "sector");
}

#[test]
fn a_fillet_touches_both_surfaces_at_its_radii() {
    let part = part(FREE_FORMS[8]);
    let fillet = &shape(&part, "E").patches()[0];
    for u in [0.0, 0.1, 0.37, 0.5, 0.81] {
        let [(first, first_normal), (second, second_normal)] =
            [0.0, 1.0].map(|v| fillet.at([u, v].into()));
        assert!(
            (first_normal - Vector::new(0.0, first.y, first.z) / 12.0).norm() < 1e-5,
            "{first}"
        );
        assert!(
            (second_normal - Vector::new(second.x, 0.0, second.z) / 6.0).norm() < 1e-5,
            "{second}"
        );
        let radius = (second - first).norm() / (second_normal - first_normal).norm();
        assert_close(radius, 2.5 - (2.0 * PI * u).cos() / 2.0, 1e-3, "radius");
    }
    let open = self::part(
        "L=LINE/0,0,40,0;A=TABCYL/L,0,20,0;B=TABCYL/L,0,0,20;E=FILSRF/A,B,RADIUS,3,TO,8,NEAR,40,3,3",
    );
    let ends = [0.0, 1.0].map(|u| shape(&open, "E").patches()[0].at([u, 0.0].into()).0);
    assert!(
        (ends[0] - Point::new(40.0, 3.0, 0.0)).norm()
            + (ends[1] - Point::new(0.0, 8.0, 0.0)).norm()
            < 1e-6,
        "{ends:?}"
    );
}

#[test]
fn a_mesh_surface_passes_through_its_curves() {
    for source in &FREE_FORMS[4..6] {
        let part = part(source);
        let patches = shape(&part, "E").patches();
        let target = Target::of_patches(&patches);
        for path in ["A", "C", "F", "G", "H"].map(|name| shape(&part, name).path().unwrap()) {
            for point in [0.2, 0.45, 0.9].map(|share| path.at(share * path.last_station())) {
                assert!(
                    (target.nearest_to(point).unwrap().point - point).norm() < 1e-7,
                    "{source}"
                );
            }
        }
        assert_eq!(patches[0].faces().len(), if source.ends_with("LINEAR") { 2 } else { 1 });
    }
}

#[test]
fn an_imported_b_spline_is_measured_cut_and_offset_like_any_other() {
    let ring = shape(&part("E=TORUS/CENTER,0,0,0,RADIUS,30,8"), "E").patches().remove(0);
    let surface = Surface { sheet: ring.sheet.fitted(1e-7).unwrap(), paths: [4, 4] };
    let mut workspace = Workspace::new(PartId::default(), Path::new("unused"));
    workspace.common.add(&Entity::new(surface, Symbology::default())).unwrap();
    run(
        &mut workspace,
        "P=PLANE/0,0,1,-4.8;C=MCURVE/INTOF,#1,P;O=OFFSRF/#1,2;Q=POINT/0,50,0,PERPTO,O",
    );
    let part = &workspace.common;
    let spline = part.decode(&part.drawn_entries().next().unwrap().1).unwrap().shape;
    assert_close(Mass::of(&[spline.skin()]).unwrap().volume, 3840.0 * PI * PI, 1e-6, "volume");
    assert_close(shape(part, "C").length().unwrap(), 2.0 * PI * 36.4, 1e-6, "section");
    assert_close(shape(part, "Q").location().unwrap().y, 40.0, 1e-6, "offset");
}

#[test]
fn the_faces_of_an_exploded_solid_still_enclose_it() {
    let part = part("E=CYLINDER/0,0,0,2,3,6,RADIUS,5,CAPPED;EXPLODE/E");
    let skins: Vec<Skin> =
        part.drawn_entries().map(|(_, entry)| part.decode(&entry).unwrap().shape.skin()).collect();
    assert_eq!(skins.len(), 3);
    assert_close(Mass::of(&skins).unwrap().volume, 175.0 * PI, 1e-7, "volume");
}
