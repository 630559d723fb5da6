//! Vectors, planes, Bezier curves and Bezier surfaces, each against its closed form or its defining property.

use super::surfaces::{check_all, part, shape};
use crate::common::Common;
use crate::entity::Shape;
use crate::geometry::{Point, Vector};

#[track_caller]
fn assert_at(found: Point, expected: [f64; 3], what: &str) {
    assert!((found - Point::from(expected)).norm() < 1e-8, "{found} is not {expected:?}: {what}");
}

const BALL: &str = "S=SPHERE/CENTER,0,0,0,RADIUS,10";
const TWO: &str = "A=VECTOR/1,1,4,1;B=VECTOR/0,0,0,4";
const ARCH: &str = "B=BEZIER/0,0,10,20,30,20,40,0";

#[test]
fn each_vector_has_its_tail_and_its_head() {
    let cases = [
        ("E=VECTOR/1,2,3,DELTA,4,5,6".to_owned(), [1.0, 2.0, 3.0], [5.0, 7.0, 9.0]),
        (format!("{BALL};E=VECTOR/PERPTO,S,AT,3,0,4,LENGTH,5"), [6.0, 0.0, 8.0], [9.0, 0.0, 12.0]),
        (
            format!("{BALL};FLIP/S;E=VECTOR/PERPTO,S,PARAM,0.5,0.25"),
            [0.0, 10.0, 0.0],
            [0.0, 9.0, 0.0],
        ),
        (format!("{BALL};E=VECTOR/PERPTO,S,PARAM,0,0.3"), [0.0, 0.0, 10.0], [0.0, 0.0, 11.0]),
        (format!("{TWO};E=VECTOR/A,TIMES,-2"), [1.0, 1.0, 0.0], [-5.0, 1.0, 0.0]),
        (format!("{TWO};E=VECTOR/A,CROSS,B"), [1.0, 1.0, 0.0], [1.0, 1.0, 12.0]),
        (format!("{TWO};E=VECTOR/A,MINUS,B"), [1.0, 1.0, 0.0], [4.0, -3.0, 0.0]),
        (format!("{TWO};E=VECTOR/UNIT,B,AT,5,5"), [5.0, 5.0, 0.0], [5.0, 6.0, 0.0]),
        (format!("{TWO};E=VECTOR/2,0,ATANGL,90,B,3"), [2.0, 0.0, 0.0], [-1.0, 0.0, 0.0]),
        ("VIEW/2;E=VECTOR/0,0,POLAR,2,90".to_owned(), [0.0; 3], [0.0, 0.0, -2.0]),
        (
            "P=PLANE/1,0,0,-5;Q=PLANE/0,1,0,-7;E=VECTOR/INTOF,P,Q".to_owned(),
            [5.0, 7.0, 0.0],
            [5.0, 7.0, 1.0],
        ),
    ];
    check_all(cases, |(source, tail, head)| {
        let [start, end] = shape(&part(source), "E").path().unwrap().ends();
        assert_at(start, *tail, source);
        assert_at(end, *head, source);
    });
}

#[test]
fn each_plane_has_its_coefficients() {
    let floor = "P=PLANE/0,0,2,-4";
    let cases = [
        ("E=PLANE/3,0,4,-10".to_owned(), [0.6, 0.0, 0.8], -2.0),
        ("E=PLANE/0,0,5,1,0,5,0,1,5".to_owned(), [0.0, 0.0, 1.0], -5.0),
        (format!("{floor};E=PLANE/1,1,9,PARLEL,P"), [0.0, 0.0, 1.0], -9.0),
        (format!("{floor};E=PLANE/PARLEL,P,-3"), [0.0, 0.0, 1.0], 1.0),
        ("L=LINE/0,0,3,4;E=PLANE/6,8,PERPTO,L".to_owned(), [0.6, 0.8, 0.0], -10.0),
        (format!("{floor};E=PLANE/0,2,5,2,PERPTO,P"), [0.0, -1.0, 0.0], 2.0),
        (format!("{floor};Q=PLANE/1,0,0,0;E=PLANE/0,3,PERPTO,P,Q"), [0.0, 1.0, 0.0], -3.0),
        ("A=LINE/0,0,1,9,0,1;B=LINE/0,3,5,9,3,5;E=PLANE/A,B".to_owned(), [0.0, -0.8, 0.6], -0.6),
    ];
    check_all(cases, |(source, normal, constant)| {
        let Shape::Body(body) = shape(&part(source), "E") else { panic!("{source}") };
        let (point, frame) = body.plane().unwrap();
        assert_at(frame.z.into(), *normal, source);
        assert!((frame.z.dot(&point.coords) + constant).abs() < 1e-9, "{source}");
    });
}

#[test]
fn points_on_surfaces_are_where_they_should_be() {
    let cases = [
        (format!("{BALL};E=POINT/12,0,16,PERPTO,S"), [6.0, 0.0, 8.0]),
        (format!("{BALL};E=POINT/0,0,3,PERPTO,S"), [0.0, 0.0, 10.0]),
        (format!("{BALL};E=POINT/6,0,PIERCE,S"), [6.0, 0.0, 8.0]),
        (format!("{BALL};V=VECTOR/0,0,1,0;E=POINT/30,6,PIERCE,S,ALONG,V"), [8.0, 6.0, 0.0]),
        (format!("{BALL};C=CIRCLE/12,0,10;E=POINT/YSMALL,INTOF,C,S"), [6.0, -8.0, 0.0]),
        (format!("{BALL};L=LINE/INFINITE,50,6,51,6;E=POINT/XSMALL,INTOF,L,S"), [-8.0, 6.0, 0.0]),
        ("P=PLANE/0,0,1,-2;L=LINE/900,0,0,904,0,4;E=POINT/INTOF,L,P".to_owned(), [902.0, 0.0, 2.0]),
        ("A=SPLINE3/0,0,0,9,4,3,20,0,9,30,5,0;B=SPLINE3/9,-9,0,9,4,3,5,15,20,0,20,20;E=POINT/INTOF,A,B".to_owned(), [9.0, 4.0, 3.0]),
        ("P=PLANE/0,0,1,-2;E=POINT/900,7,9,PERPTO,P".to_owned(), [900.0, 7.0, 2.0]),
        (
            "R=RECT/0,0,40,30;C=CIRCLE/10,15,5;F=FACE/R,C;E=POINT/13,15,9,PERPTO,F".to_owned(),
            [15.0, 15.0, 0.0],
        ),
        (
            "R=5;S=SPHERE/CENTER,0,0,0,RADIUS,R;E=POINT/S,PARAM,0.5,0.5;REDEF/R=8".to_owned(),
            [-8.0, 0.0, 0.0],
        ),
    ];
    check_all(cases, |(source, expected)| {
        assert_at(shape(&part(source), "E").location().unwrap(), *expected, source)
    });
}

fn poles(part: &Common, name: &str) -> Vec<Point> {
    match shape(part, name) {
        Shape::SpaceCurve(curve) => curve.poles().unwrap(),
        Shape::Body(body) => body.net().unwrap().0.concat(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn bezier_curves_have_the_poles_that_de_casteljau_gives() {
    let cases: [(String, &[[f64; 2]]); 10] = [
        (
            format!("{ARCH};E=BEZIER/SPLIT,B,AT,0.5"),
            &[[20.0, 15.0], [27.5, 15.0], [35.0, 10.0], [40.0, 0.0]],
        ),
        (
            format!("{ARCH};H=BEZIER/B,FROM,0,TO,0.5;E=BEZIER/H,FROM,0,TO,2"),
            &[[0.0, 0.0], [10.0, 20.0], [30.0, 20.0], [40.0, 0.0]],
        ),
        (
            "E=BEZIER/[0,0],[3,6],[6,0];BEZIER/E,DEGREE,3".to_owned(),
            &[[0.0, 0.0], [2.0, 4.0], [4.0, 4.0], [6.0, 0.0]],
        ),
        (
            "E=BEZIER/0,0,2,4,4,4,6,0;BEZIER/E,DEGREE,2".to_owned(),
            &[[0.0, 0.0], [3.0, 6.0], [6.0, 0.0]],
        ),
        ("E=BEZIER/THRU,[0,0],[3,3],[6,0]".to_owned(), &[[0.0, 0.0], [3.0, 6.0], [6.0, 0.0]]),
        ("E=BEZIER/DEGREE,1,FIT,0,0,1,5,2,-5,3,1,9,0".to_owned(), &[[0.0, 0.0], [9.0, 0.0]]),
        // The middle pole is on both tangents.
        (
            "E=BEZIER/DEGREE,2,FIT,[0,0],TOWARD,[1,2],[3,1],[8,0],TOWARD,[9,-2]".to_owned(),
            &[[0.0, 0.0], [4.0, 8.0], [8.0, 0.0]],
        ),
        (
            "A=LINE/-5,0,0,0;B=LINE/9,20,9,12;E=BEZIER/BLEND,A,TANGENT,B,TANGENT".to_owned(),
            &[[0.0, 0.0], [5.0, 0.0], [9.0, 7.0], [9.0, 12.0]],
        ),
        (
            "B=BEZIER/0,0,10,9,30,9,40,0;E=BEZIER/B,FROM,0,TO,1;BEZIER/B,POLE,4,TO,50,5".to_owned(),
            &[[0.0, 0.0], [10.0, 9.0], [30.0, 9.0], [50.0, 5.0]],
        ),
        (
            "L=LINE/60,0,45,0;E=BEZIER/0,0,10,20,37,4,40,0;BEZIER/MATCH,E,TO,L,TANGENT".to_owned(),
            &[[0.0, 0.0], [10.0, 20.0], [40.0, 0.0], [45.0, 0.0]],
        ),
    ];
    check_all(cases, |(source, expected)| {
        let found = poles(&part(source), "E");
        assert_eq!(found.len(), expected.len(), "{source}");
        found
            .iter()
            .zip(*expected)
            .for_each(|(pole, [x, y])| assert_at(*pole, [*x, *y, 0.0], source));
    });
}

#[test]
fn a_fit_is_the_least_squares_one_and_keeps_its_fixed_point() {
    // The inner chords are equal, so the data are at the quarters. With the basis 3/8, 1/2, 3/8 the middle pole's height is sum(b y) / sum(b b).
    let part = part(
        "E=BEZIER/DEGREE,2,FIT,0,0,4,3,8,6,12,3,16,0;F=BEZIER/DEGREE,2,FIT,0,0,4,3,8,6,FIX,12,3,16,0",
    );
    assert_at(poles(&part, "E")[1], [8.0, 5.25 / (17.0 / 32.0), 0.0], "free");
    assert_at(poles(&part, "F")[1], [8.0, 12.0, 0.0], "fixed");
}

#[test]
fn blends_matches_and_conversions_keep_curvature() {
    let arc = "A=CIRCLE/CENTER,0,0,RADIUS,20,GOANG,0,ENDANG,90";
    let sources = [
        format!("{arc};L=LINE/-30,10,-40,0;E=BEZIER/BLEND,A,CURVATURE,L,CURVATURE"),
        format!("{arc};E=BEZIER/-1,21,-10,22,-20,15,-30,0;BEZIER/MATCH,E,TO,A,CURVATURE"),
    ];
    check_all(sources, |source| {
        let start = shape(&part(source), "E").path().unwrap().jet(0.0);
        assert_at(start.point, [0.0, 20.0, 0.0], source);
        assert_at(start.direction().into(), [-1.0, 0.0, 0.0], source);
        assert_at(start.bending().into(), [0.0, 0.0, 0.05], source);
    });
    let ring = shape(&part("C=CIRCLE/0,0,20;E=BEZIER/CONVERT,C"), "E").path().unwrap();
    assert!(ring.flattened(1e-3).iter().all(|point| (point.coords.norm() - 20.0).abs() < 6e-5));
}

#[test]
fn a_spline_in_space_has_continuous_curvature_through_its_points() {
    for source in [
        "E=SPLINE3/20,0,0,0,20,8,-20,0,0,0,-20,-3,CLOSE",
        "E=SPLINE/[20,0,0],[0,20,8],[-20,0,0],[0,-20,-3],CLOSE",
    ] {
        let spans = shape(&part(source), "E").path().unwrap().spans;
        assert_at(spans[1].at(0.0), [0.0, 20.0, 8.0], source);
        for (span, next) in spans.iter().zip(spans.iter().cycle().skip(1)) {
            let (end, start) = (span.jet(1.0), next.jet(0.0));
            assert!(
                end.turn_to(&start) + (end.bending() - start.bending()).norm() < 1e-9,
                "{source}"
            );
        }
    }
}

#[test]
fn bezier_surfaces_hold_their_curves_and_match_their_neighbours() {
    let rails = "A=BEZIER/0,0,0,15,0,10,30,0,0;B=LINE/30,0,30,20;C=LINE/0,20,30,20;D=LINE/0,0,0,20";
    let cases = [
        (format!("{rails};E=BEZSRF/BOUNDS,A,C,D,B"), [15.0, 10.0, 2.5]),
        (format!("{rails};E=BEZSRF/A,ALONG,D"), [15.0, 10.0, 5.0]),
        (format!("{rails};M=LINE/30,-20,0,-20;E=BEZSRF/THRU,C,A,M"), [15.0, 0.0, 5.0]),
        (
            format!("{rails};E=BEZSRF/A,ALONG,D;BEZSRF/E,V,DEGREE,2;BEZSRF/E,POLE,2,2,TO,15,10,30"),
            [15.0, 10.0, 10.0],
        ),
        (format!("{rails};S=BEZSRF/A,ALONG,D;E=BEZSRF/SPLIT,S,V,AT,0.5"), [15.0, 15.0, 5.0]),
        (format!("{rails};S=BEZSRF/A,ALONG,D;E=BEZSRF/S,U,FROM,1,TO,2"), [45.0, 10.0, -15.0]),
    ];
    check_all(cases, |(source, middle)| {
        assert_at(shape(&part(source), "E").at_parameters([0.5; 2]).unwrap().0, *middle, source)
    });

    let flat = "BEZSRF/COLUMNS,2,POLES,32,20,0,32,0,0,60,20,0,60,0,0";
    let part = part(&format!("{rails};S=BEZSRF/A,ALONG,D;E={flat};BEZSRF/MATCH,E,TO,S,CURVATURE"));
    let [own, other] = ["E", "S"].map(|name| shape(&part, name).patches().remove(0));
    let (ours, theirs) = ([0.25, 0.0].into(), [1.0, 0.75].into());
    assert_at(own.at(ours).0, [30.0, 15.0, 0.0], "edge");
    assert!(own.at(ours).1.cross(&Vector::new(2.0, 0.0, 3.0)).norm() < 1e-9);
    assert!((own.curvatures(ours)[0].abs() - other.curvatures(theirs)[0].abs()).abs() < 1e-6);
    assert_at(own.at([0.0, 1.0].into()).0, [60.0, 20.0, 0.0], "far corner");
}
