//! Builds each closed-form case turned, mirrored, reversed, scaled, far off and in another view.
//!
//! In a case's source, `{x y}` is a position, `{x y|x y}` two that may be swapped, `[l]` a length,
//! `<a>` a direction, and `^a^` an angle that a mirror negates.

use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::closed_forms::{Case, Expected, cases};
use crate::common::{Common, NameSpace, Pointer, Sequence};
use crate::entity::{Shape, integrity};
use crate::function::Dispatcher;
use crate::geometry::{Point, Point2};
use crate::grapl::Program;
use crate::overlays::TABLE;
use crate::session::{Job, Workspace};
use crate::tape3::PartId;

#[derive(Clone, Copy, Debug)]
struct Setting {
    degrees: f64,
    is_mirrored: bool,
    is_reversed: bool,
    scale: f64,
    /// In multiples of the scale.
    origin: [f64; 3],
    view: u32,
    /// Whether it is built at the origin at full size, and brought to its place by changing variables.
    is_regenerated: bool,
    /// Whether it is also written as a macro.
    is_written: bool,
}

fn setting() -> impl Strategy<Value = Setting> {
    let far = || -3e4..3e4f64;
    (0.0..360.0, any::<[bool; 3]>(), -3.0..6.0f64, [far(), far(), far()], 1..=8u32).prop_map(
        |(degrees, [is_mirrored, is_reversed, is_regenerated], power, origin, view)| Setting {
            degrees,
            is_mirrored,
            is_reversed,
            scale: 10f64.powf(power),
            origin,
            view,
            is_regenerated,
            is_written: view <= 2,
        },
    )
}

/// Replaces each stretch of text between two marks.
fn fill(text: &str, [open, close]: [char; 2], replace: impl Fn(&str) -> String) -> String {
    let Some((before, rest)) = text.split_once(open) else { return text.to_owned() };
    let (inner, after) = rest.split_once(close).unwrap();
    format!("{before}{}{}", replace(inner), fill(after, [open, close], replace))
}

impl Setting {
    fn sign(&self) -> f64 {
        if self.is_mirrored { -1.0 } else { 1.0 }
    }

    fn turned(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let (sine, cosine) = self.degrees.to_radians().sin_cos();
        [x * cosine - self.sign() * y * sine, x * sine + self.sign() * y * cosine]
    }

    fn position(&self, text: &str) -> String {
        let numbers: Vec<f64> = text.split(' ').map(|it| it.parse().unwrap()).collect();
        let [x, y] = self.turned([numbers[0], numbers[1]]);
        format!("S * (OX + {x:?}), S * (OY + {y:?})")
    }

    fn source(&self, case: &Case) -> String {
        let positions = |text: &str| {
            let mut positions: Vec<String> = text.split('|').map(|it| self.position(it)).collect();
            if self.is_reversed {
                positions.reverse();
            }
            positions.join(", ")
        };
        let mut body = fill(&case.source, ['{', '}'], positions);
        body = fill(&body, ['[', ']'], |length| format!("S * ({length})"));
        body = fill(&body, ['<', '>'], |angle| {
            format!("{:?} + {} * ({angle})", self.degrees, self.sign())
        });
        body = fill(&body, ['^', '^'], |angle| format!("{} * ({angle})", self.sign()));
        if self.is_mirrored {
            body = body.replace("LEFT", "?").replace("RIGHT", "LEFT").replace('?', "RIGHT");
        }
        let ([x, y, z], Self { scale, view, .. }) = (self.origin, self);
        let values = format!("S = {scale:?};OX = {x:?};OY = {y:?}");
        let heading = format!("VIEW/{view};DEPTH/{:?}", z * scale);
        match self.is_regenerated {
            true => format!(
                "{heading};S = {:?};OX = 0;OY = 0;{body};REDEF/{}",
                scale * 3.0,
                values.replace(';', ";REDEF/")
            ),
            false => format!("{heading};{values};{body}"),
        }
    }

    fn place(&self, part: &Common, point: [f64; 2]) -> Point {
        let ([x, y], origin) = (self.turned(point), self.origin);
        part.work_frame().to_model(
            Point2::new(origin[0] + x, origin[1] + y) * self.scale,
            origin[2] * self.scale,
        )
    }
}

/// Returns the warnings.
#[track_caller]
pub fn run(workspace: &mut Workspace, source: &str) -> Vec<String> {
    let dispatcher = &Dispatcher::new(TABLE);
    let program = Program::parse("case", source.replace(';', "\n"), dispatcher, &workspace.common)
        .unwrap_or_else(|why| panic!("{why}"));
    let job = Job { label: "", print: &mut |_| Ok(()), confined: true, dispatcher };
    workspace
        .perform(job, |work| program.run(work, &[]))
        .unwrap_or_else(|why| panic!("{why}\n{source}"))
        .warnings
}

fn find(part: &Common, name: &str) -> Pointer {
    let numbered =
        name.strip_prefix('#').and_then(|it| part.with_sequence(Sequence(it.parse().unwrap())));
    numbered.or(part.find(NameSpace::Entity, name)).unwrap()
}

/// The greatest error, in units of the case.
fn error(part: &Common, expected: &Expected, place: &dyn Fn([f64; 2]) -> Point, scale: f64) -> f64 {
    let (pointer, points) =
        (find(part, expected.name), expected.points.iter().map(|it| place(*it)));
    if let Shape::Point(point) = part.entity(pointer).unwrap().shape {
        return (point - place(expected.points[0])).norm() / scale;
    }
    let path = part.path(pointer).unwrap();
    let mut errors: Vec<f64> =
        points.map(|point| (path.at(path.nearest(point)) - point).norm()).collect();
    errors.extend(
        expected.length.map(|length| (path.length() - length * scale).abs() / length.max(1.0)),
    );
    if !path.is_closed() && !path.is_endless() {
        let ([start, end], [first, second]) =
            (path.ends(), [0, 1].map(|it| place(expected.points[it])));
        errors.push(
            ((start - first).norm() + (end - second).norm())
                .min((start - second).norm() + (end - first).norm()),
        );
    }
    errors.into_iter().fold(0.0, |most, it| if it.is_nan() { f64::INFINITY } else { most.max(it) })
        / scale
}

fn check(case: &Case, mut setting: Setting) -> Result<(), TestCaseError> {
    // The cases are about ten units across.
    const ALLOWED: f64 = 1e-8;
    if case.is_upright {
        (setting.degrees, setting.is_mirrored) = (0.0, false);
    }
    let mut workspace = Workspace::new(PartId::default(), Path::new("unused"));
    let warnings = run(&mut workspace, &setting.source(case));
    prop_assert!(warnings.is_empty(), "{}: {warnings:?}", case.source);
    let built = workspace.common.clone();
    integrity::check(&built).unwrap();
    if setting.is_written {
        super::written::check_whole(&built);
    }
    for expected in &case.expected {
        let error = error(&built, expected, &|point| setting.place(&built, point), setting.scale);
        prop_assert!(error < ALLOWED, "{} is out by {error:e} in {}", expected.name, case.source);
    }

    // Moved as a whole and built again, it must be where the move put it.
    let depth = setting.origin[2] * setting.scale;
    let warnings = run(
        &mut workspace,
        "MIRROR/ALL, ABOUT, 0, 0, 1E5 * S, 1E5 * S, MOVE;ROTATE/ALL, ABOUT, 0, 0, ANGLE, 90;SCALE/ALL, ABOUT, 0, 0, BY, 2;REGEN",
    );
    prop_assert!(warnings.is_empty(), "{}: {warnings:?}", case.source);
    if setting.is_written {
        super::written::check(&workspace.common);
    }
    let moved = |point| {
        let seen = built.work_frame().to_local(setting.place(&built, point));
        built.work_frame().to_model(Point2::new(-2.0 * seen.x, 2.0 * seen.y), depth)
    };
    for expected in &case.expected {
        let error = error(&workspace.common, expected, &moved, 2.0 * setting.scale);
        prop_assert!(
            error < ALLOWED,
            "once moved, {} is out by {error:e} in {}",
            expected.name,
            case.source
        );
    }
    Ok(())
}

#[test]
fn each_form_matches_its_closed_form() {
    let plain = Setting {
        degrees: 0.0,
        is_mirrored: false,
        is_reversed: false,
        scale: 1.0,
        origin: [0.0; 3],
        view: 1,
        is_regenerated: false,
        is_written: true,
    };
    let failures: Vec<String> = cases()
        .iter()
        .filter_map(|case| check(case, plain).err())
        .map(|it| it.to_string())
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

proptest! {
    #![proptest_config(Config { cases: 12, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(1986), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_form_matches_however_it_is_placed(setting in setting()) {
        cases().iter().try_for_each(|case| check(case, setting))?;
    }
}
