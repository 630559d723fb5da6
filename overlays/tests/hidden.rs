//! Hidden lines against rays that are marched through the solids' own equations.

use super::surfaces::{check_all, part};
use crate::common::Common;
use crate::display::hidden::Gatherer;
use crate::entity::Shape;
use crate::geometry::span::Span;
use crate::geometry::surfaces::picture;
use crate::geometry::{Point, Vector, steps};

const SOLIDS: &str = "SPHERE/CENTER,-22,5,0,RADIUS,14;TORUS/CENTER,0,0,-8,RADIUS,25,6;\
                      CYLINDER/15,-25,9,15,30,9,RADIUS,7,CAPPED;HEXAHEDRON/-8,-30,-20,6,-12,22";

/// Negative inside any of them.
fn distance(at: Point) -> f64 {
    let each = [
        (at - Point::new(-22.0, 5.0, 0.0)).norm() - 14.0,
        (at.x.hypot(at.y) - 25.0).hypot(at.z + 8.0) - 6.0,
        ((at.x - 15.0).hypot(at.z - 9.0) - 7.0).max((at.y - 2.5).abs() - 27.5),
        ((at - Point::new(-1.0, -21.0, 1.0)).abs() - Vector::new(7.0, 9.0, 21.0)).max(),
    ];
    each.into_iter().fold(f64::INFINITY, f64::min)
}

/// `None` where the ray only grazes a solid.
fn is_hidden(point: Point, eye: Vector) -> Option<bool> {
    let along = |range: [f64; 2]| {
        steps(range, 600).map(|far| distance(point + eye * far)).fold(f64::INFINITY, f64::min)
    };
    let (deepest, nearest) = (along([0.0, 120.0]), along([1.5, 120.0]));
    if deepest < -0.05 {
        Some(true)
    } else {
        (deepest > -1e-6 && nearest > 0.05 && distance(point + eye * 0.05) > 2e-5).then_some(false)
    }
}

#[test]
fn hidden_lines_agree_with_rays_in_every_view() {
    let part = part(SOLIDS);
    check_all(1..=8, |view| {
        let frame = part.view(*view).unwrap().frame;
        let (projection, entries) =
            (frame.model_to_local(), part.drawn_entries().map(|(_, entry)| entry));
        let hider =
            Gatherer::new(&part, &|_| true, None, 0.004).hider(entries, projection).unwrap();
        let patches: Vec<_> = part
            .drawn_entries()
            .flat_map(|(it, _)| part.entity(it).unwrap().shape.patches())
            .collect();
        let mut curves = picture(&patches, Some([6, 7])).unwrap();
        curves.extend(patches.iter().flat_map(|patch| patch.silhouettes(frame.z)));
        let mut counts = [0, 0];
        for (stretch, verdict) in
            curves.iter().flat_map(|curve| hider.split(&curve.placed(&projection)))
        {
            for share in [0.1, 0.5, 0.9].into_iter().filter(|_| stretch.length() > 0.5) {
                let point = projection.undone().point(stretch.at(share * stretch.last_station()));
                if let Some(truth) = is_hidden(point, frame.z) {
                    assert_eq!(verdict, truth, "{point} in view {view}");
                    counts[usize::from(truth)] += 1;
                }
            }
        }
        assert!(counts.iter().all(|count| *count > 50), "{counts:?} in view {view}");
    });
}

#[test]
fn a_silhouette_is_where_the_normal_is_square_to_the_eye() {
    let part = part("TORUS/CENTER,0,0,0,RADIUS,25,6");
    let (patches, eye) = (
        part.entity(part.drawn_entries().next().unwrap().0).unwrap().shape.patches(),
        Vector::new(0.3, -0.8, 0.52).normalize(),
    );
    let curves = patches[0].silhouettes(eye);
    for point in curves.iter().flat_map(|curve| curve.flattened(1e-3)) {
        let normal = (point - Point::from(point.coords.xy().normalize().push(0.0) * 25.0)) / 6.0;
        assert!((normal.norm() - 1.0).abs() < 1e-4 && normal.dot(&eye).abs() < 1e-3, "{point}");
    }
    assert!(
        curves.iter().map(|curve| curve.length()).sum::<f64>() > 2.0 * std::f64::consts::TAU * 24.0
    );
}

/// For the visible and for the hidden: the lengths of the lines and the radii of the circles, in order.
fn kept(part: &Common) -> [Vec<f64>; 2] {
    [0, 1].map(|font| {
        let flat =
            part.drawn_entries().filter(|(_, it)| !it.is_surface() && it.symbology.font.0 == font);
        let size = |shape: Shape| match shape.path().unwrap().spans[..] {
            [Span::Arc(arc)] if arc.is_closed() => -arc.u.norm(),
            _ => shape.length().unwrap(),
        };
        let mut sizes: Vec<f64> = flat
            .map(|(it, _)| (size(part.entity(it).unwrap().shape) * 1e6).round() / 1e6)
            .collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    })
}

#[test]
fn a_kept_drawing_has_each_line_once_and_follows_the_model() {
    let sleeve = "BORE=4;AX=LINE/0,0,0,9;R=RECT/BORE,0,10,30;E=REVSRF/R,AXIS,AX;DELETE/AX;BLANK/R";
    let drawn = |more: &str| {
        let mut part = part(&format!("{}{more}", sleeve.replace(";DELETE/AX", ";BLANK/AX")));
        let helpers: Vec<_> = part.drawn_entries().map(|(pointer, _)| pointer).take(2).collect();
        helpers.into_iter().for_each(|pointer| part.remove(pointer).unwrap());
        kept(&part)
    };
    assert_eq!(drawn(";HLVIEW/E,VIEW,1,AT,50,0"), [vec![20.0, 20.0, 30.0, 30.0], vec![30.0, 30.0]]);
    assert_eq!(drawn(";HLVIEW/E,VIEW,TOP,AT,50,0;REDEF/BORE=7"), [vec![-10.0, -7.0], vec![]]);
    let side = (1e7 * (2.0f64 / 3.0).sqrt()).round() / 1e6;
    assert_eq!(
        kept(&part("E=HEXAHEDRON/0,0,0,10,10,10;HLVIEW/E,VIEW,8,AT,50,0")),
        [vec![side; 9], vec![side; 3]]
    );
}
