//! Surface-surface intersection. Each surface is also given by its own equation, on which the curves must lie.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::surfaces::{FREE_FORMS, PLACINGS, assert_close, check_all, part, shape};
use crate::common::Common;
use crate::entity::Shape;
use crate::geometry::path::Path;
use crate::geometry::surfaces::nearest::Target;
use crate::geometry::{Point, steps};

/// A statement, and the distance from what it makes.
type Solid = (&'static str, fn(Point) -> f64);

const SPHERE: Solid = ("SPHERE/CENTER,0,0,0,RADIUS,10", |it| it.coords.norm() - 10.0);
const TORUS: Solid =
    ("TORUS/CENTER,0,0,0,RADIUS,50,30", |it| (it.x.hypot(it.y) - 50.0).hypot(it.z) - 30.0);
const UPRIGHT: Solid = ("CYLINDER/0,0,-30,0,0,30,RADIUS,10", |it| it.x.hypot(it.y) - 10.0);
const BOX: Solid = ("HEXAHEDRON/-8,-8,-8,8,8,8", |it| it.coords.amax() - 8.0);

struct Case {
    solids: [Solid; 2],
    /// Of each curve, the longest first.
    lengths: Vec<f64>,
    points: Vec<[f64; 3]>,
}

fn curves(solids: [Solid; 2], lengths: &[f64]) -> Case {
    Case { solids, lengths: lengths.to_vec(), points: Vec::new() }
}

fn contact(solids: [Solid; 2], point: [f64; 3]) -> Case {
    Case { solids, lengths: Vec::new(), points: vec![point] }
}

/// By the midpoint rule, which is exact to rounding for a periodic integrand.
fn round_length(speed: impl Fn(f64) -> f64) -> f64 {
    (0..2000).map(|step| speed((f64::from(step) + 0.5) * TAU / 2000.0)).sum::<f64>() * TAU / 2000.0
}

fn cases() -> Vec<Case> {
    let ellipse = |a: f64, b: f64| round_length(|t| (a * t.sin()).hypot(b * t.cos()));
    let saddle = round_length(|t| {
        6.0 * (1.0 + 36.0 * (t.sin() * t.cos()).powi(2) / (100.0 - 36.0 * t.cos().powi(2))).sqrt()
    });
    let viviani = 2.0 * round_length(|t| 5.0 * (1.0 + t.cos().powi(2)).sqrt());
    vec![
        curves(
            [
                SPHERE,
                ("SPHERE/CENTER,12,0,0,RADIUS,10", |it| {
                    (it.x - 12.0).hypot(it.y).hypot(it.z) - 10.0
                }),
            ],
            &[16.0 * PI],
        ),
        // Through both poles: along the seam, and across it.
        curves([SPHERE, ("PLANE/0,1,0,0", |it| it.y)], &[20.0 * PI]),
        curves([SPHERE, ("PLANE/3,4,0,0", |it| 0.6 * it.x + 0.8 * it.y)], &[20.0 * PI]),
        curves([SPHERE, ("PLANE/1,0,0,-0.01", |it| it.x - 0.01)], &[TAU * 99.9999f64.sqrt()]),
        // A loop that is far smaller than any cell.
        curves(
            [SPHERE, ("PLANE/0.6,0,0.8,-9.9995", |it| 0.6 * it.x + 0.8 * it.z - 9.9995)],
            &[TAU * (100.0 - 9.9995f64.powi(2)).sqrt()],
        ),
        curves(
            [UPRIGHT, ("PLANE/1,0,1,0", |it| (it.x + it.z) / SQRT_2)],
            &[ellipse(10.0 * SQRT_2, 10.0)],
        ),
        curves([UPRIGHT, ("PLANE/1,0,0,-6", |it| it.x - 6.0)], &[60.0, 60.0]),
        curves([UPRIGHT, ("PLANE/0,0,1,-30", |it| it.z - 30.0)], &[20.0 * PI]),
        curves(
            [UPRIGHT, ("CYLINDER/-30,0,0,30,0,0,RADIUS,6", |it| it.y.hypot(it.z) - 6.0)],
            &[saddle, saddle],
        ),
        // Equal cylinders cross in two ellipses, which cross one another: off the seams, and on them.
        curves(
            [UPRIGHT, ("CYLINDER/-30,0,0,30,0,0,RADIUS,10", |it| it.y.hypot(it.z) - 10.0)],
            &[ellipse(10.0 * SQRT_2, 10.0); 2],
        ),
        curves(
            [UPRIGHT, ("CYLINDER/0,-30,0,0,30,0,RADIUS,10", |it| it.x.hypot(it.z) - 10.0)],
            &[ellipse(10.0 * SQRT_2, 10.0); 2],
        ),
        // Villarceau's circles, in the bitangent plane.
        curves([TORUS, ("PLANE/-3,0,4,0", |it| 0.8 * it.z - 0.6 * it.x)], &[100.0 * PI; 2]),
        curves(
            [TORUS, ("PLANE/-1.8,-2.4,4,0", |it| 0.8 * it.z - 0.36 * it.x - 0.48 * it.y)],
            &[100.0 * PI; 2],
        ),
        curves([TORUS, ("PLANE/0,0,1,0", |it| it.z)], &[160.0 * PI, 40.0 * PI]),
        curves([TORUS, ("PLANE/0,1,0,0", |it| it.y)], &[60.0 * PI; 2]),
        curves(
            [SPHERE, ("CYLINDER/0,5,-20,0,5,20,RADIUS,5", |it| it.x.hypot(it.y - 5.0) - 5.0)],
            &[viviani],
        ),
        curves([BOX, ("PLANE/1,1,1,0", |it| it.coords.sum() / 3f64.sqrt())], &[48.0 * SQRT_2]),
        curves([BOX, SPHERE], &[12.0 * PI; 6]),
        // Tangent along a curve, and at a point.
        curves([SPHERE, UPRIGHT], &[20.0 * PI]),
        curves([TORUS, ("PLANE/0,0,1,-30", |it| it.z - 30.0)], &[100.0 * PI]),
        curves([UPRIGHT, ("PLANE/0.6,0.8,0,-10", |it| 0.6 * it.x + 0.8 * it.y - 10.0)], &[60.0]),
        contact([SPHERE, ("PLANE/0,0,1,10", |it| it.z + 10.0)], [0.0, 0.0, -10.0]),
        contact(
            [
                SPHERE,
                ("SPHERE/CENTER,9,12,0,RADIUS,5", |it| {
                    (it.x - 9.0).hypot(it.y - 12.0).hypot(it.z) - 5.0
                }),
            ],
            [6.0, 8.0, 0.0],
        ),
        contact(
            [
                UPRIGHT,
                ("CYLINDER/-30,14,3,30,14,3,RADIUS,4", |it| (it.y - 14.0).hypot(it.z - 3.0) - 4.0),
            ],
            [0.0, 10.0, 3.0],
        ),
    ]
}

/// The machining curves, and the points.
fn results(part: &Common) -> (Vec<Path>, Vec<Point>) {
    let (mut paths, mut points) = (Vec::new(), Vec::new());
    for (pointer, entry) in part.drawn_entries() {
        match part.entity(pointer).unwrap().shape {
            Shape::SpaceCurve(curve) if entry.kind == 10 => paths.push(curve.path),
            Shape::Point(point) => points.push(point),
            _ => {}
        }
    }
    (paths, points)
}

fn points_along(path: &Path) -> impl Iterator<Item = Point> {
    steps([0.0, path.last_station()], 601).map(|station| path.at(station))
}

#[test]
fn every_branch_is_found_whole_and_lies_on_both_surfaces() {
    check_all(cases(), |Case { solids, lengths, points }| {
        for (placing, scale) in PLACINGS {
            let again = if placing.is_empty() { "" } else { ";REGEN" };
            let source =
                format!("A={};B={}{placing};MCURVE/INTOF,A,B{again}", solids[0].0, solids[1].0);
            let (paths, found) = results(&part(&source));
            let own: Vec<f64> = paths.iter().map(|path| path.length() / scale).collect();
            assert_eq!(
                (own.len(), found.len()),
                (lengths.len(), points.len()),
                "{own:?} {found:?}: {source}"
            );
            own.iter()
                .zip(lengths)
                .for_each(|(own, length)| assert_close(*own, *length, 2e-6, &source));
            if placing.is_empty() {
                let stray = |point: Point| solids[0].1(point).abs().max(solids[1].1(point).abs());
                let worst = paths.iter().flat_map(points_along).map(stray).fold(0.0, f64::max);
                assert!(worst < 1e-6, "{worst}: {source}");
                assert!(
                    found
                        .iter()
                        .zip(points)
                        .all(|(own, point)| (own - Point::from(*point)).norm() < 1e-6),
                    "{found:?}"
                );
            }
        }
    });
}

#[test]
fn every_type_of_surface_can_be_cut() {
    check_all(FREE_FORMS, |source| {
        let part = part(&format!(
            "{source};Q=ONSURF(E,0.4,0.45);K=SPHERE/CENTER,Q,RADIUS,7;MCURVE/INTOF,E,K"
        ));
        let (centre, patches) =
            (shape(&part, "K").location().unwrap(), shape(&part, "E").patches());
        let (target, (paths, _)) = (Target::of_patches(&patches), results(&part));
        assert!(!paths.is_empty());
        for point in paths.iter().flat_map(points_along).step_by(23) {
            let stray = (target.nearest_to(point).unwrap().point - point).norm();
            assert!(stray.max(((point - centre).norm() - 7.0).abs()) < 1e-6, "{stray}: {source}");
        }
    });
}

#[test]
fn draft_curves_projections_and_slices_match_closed_forms() {
    let (slope, ball) = (5f64.to_radians().tan(), "S=SPHERE/CENTER,0,0,-30,RADIUS,20");
    let cases = [
        (
            "C=CIRCLE/0,0,20;E=MCURVE/DRAFT,C,DEPTH,-30,ANGLE,5".to_owned(),
            TAU * (20.0 + 30.0 * slope),
        ),
        ("C=RECT/0,0,40,30;E=MCURVE/DRAFT,C,DEPTH,20,ANGLE,-5".to_owned(), 140.0 - 160.0 * slope),
        (
            "C=RECT/0,0,40,30;P=PLANE/0,0,1,20;E=MCURVE/DRAFT,C,ONTO,P,ANGLE,5".to_owned(),
            140.0 + 160.0 * slope,
        ),
        // Where r = 3 + d, at a depth d of 9, as 12, 16 and 20 are a right triangle.
        (
            "C=CIRCLE/0,0,3;S=SPHERE/CENTER,0,0,-25,RADIUS,20;E=MCURVE/DRAFT,C,ONTO,S,ANGLE,45"
                .to_owned(),
            TAU * 12.0,
        ),
        (format!("{ball};C=CIRCLE/0,0,8;E=MCURVE/PROJECT,C,ONTO,S,ALONG,0,0,1"), TAU * 8.0),
        (format!("{ball};C=LINE/-40,12,40,12;E=MCURVE/PROJECT,C,ONTO,S,ALONG,0,0,-1"), PI * 16.0),
        (format!("{ball};C=CIRCLE/0,0,40;E=MCURVE/PROJECT,C,ONTO,S"), TAU * 16.0),
        (format!("{ball};P=PLANE/0,0,1,18;E=SLICE/S,BY,P"), TAU * 16.0),
        (
            "B=HEXAHEDRON/0,0,0,4,5,6;M=FACET/B,TOLERANCE,1;P=PLANE/0,0,1,-2;E=SLICE/M,BY,P"
                .to_owned(),
            18.0,
        ),
        (format!("{ball};E=MCURVE/S,U,1/6"), TAU * 10.0),
    ];
    check_all(cases, |(source, length)| {
        let part = part(&format!("{source};ASSERT/SIZE(MADE(0))==1"));
        assert_close(shape(&part, "E").length().unwrap(), *length, 3e-5, source);
    });
    let front = part(&format!("{ball};C=CIRCLE/0,0,12;E=MCURVE/DRAFT,C,ONTO,S"));
    assert!((shape(&front, "E").location().unwrap() - Point::new(0.0, 0.0, -14.0)).norm() < 1e-6);
}

#[test]
fn trimming_and_facets_lose_no_piece_of_a_section() {
    let drum = "D=CYLINDER/0,0,0,0,0,50,RADIUS,10,CAPPED";
    let channel = "R=STRING/0,0,40,0,40,30,35,30,35,5,5,5,5,30,0,30,CLOSE;D=TABCYL/R,0,0,10,CAPPED";
    let cases = [
        (
            "R=RECT/0,0,40,30;C=CIRCLE/20,15,5;F=FACE/R,C;P=PLANE/0,1,0,-15;SLICE/F,BY,P"
                .to_owned(),
            2,
            15.0,
        ),
        (format!("{channel};P=PLANE/0,1,0,-15;SLICE/D,BY,P"), 2, 30.0),
        (format!("{channel};F=FACET/D,TOLERANCE,1;P=PLANE/0,1,0,-15;SLICE/F,BY,P"), 2, 30.0),
        (format!("{channel};F=FACET/D,TOLERANCE,1;P=PLANE/0,1,0,-15;MCURVE/INTOF,F,P"), 2, 30.0),
        (format!("{drum};P=PLANE/0,1,0,-9.99;SLICE/D,BY,P"), 1, 100.0 + 4.0 * 0.1999f64.sqrt()),
        (format!("{drum};F=FACET/D,TOLERANCE,1E-3;P=PLANE/0,1,0,0;SLICE/F,BY,P"), 1, 140.0),
    ];
    check_all(cases, |(source, count, length)| {
        let allowed = if source.contains("1E-3") { 4e-3 } else { 1e-6 * length };
        part(&format!(
            "{source};M=MADE(0);ASSERT/SIZE(M)=={count};FOR/I=1,{count};ASSERT/ABS(LENGTH(M[I])-{length})<{allowed};EOFI"
        ));
    });
    assert_eq!(
        shape(&part(&format!("{drum};P=PLANE/0,0,1,-5;E=SLICE/D,BY,P")), "E").type_name(),
        "circle"
    );
}
