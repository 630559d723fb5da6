//! A large part is culled before it is painted or picked from, and nobody should be able to tell.

use std::sync::atomic::AtomicBool;

use super::{Painter, Scene, Window, pick};
use crate::common::{Colour, Common, Flags, History, Pointer, Symbology};
use crate::device::{Braille, Grid};
use crate::entity::{Entity, Line};
use crate::geometry::{Affine, Bounds, Point, Vector};

const SCREEN: Grid = Grid { columns: 60, rows: 20, cell_aspect: 2.0 };

/// Lines of one length, in many colours, scattered over a square of 1000.
fn scattered(count: u32, length: f64) -> Common {
    let mut common = Common::new();
    for number in 0..count {
        let along = |step: f64| (f64::from(number) * step).fract() * 1000.0;
        let start = Point::new(along(0.754_877_666), along(0.569_840_291), 0.0);
        let line = Line { start, end: start + Vector::new(0.8, 0.6, 0.0) * length };
        let colour = Colour::Index(1 + (number % 6) as u8);
        common.add(&Entity::new(line, Symbology { colour, ..Symbology::default() })).unwrap();
    }
    common
}

fn looking_at(common: &Common, [low, high]: [f64; 2]) -> Scene<'_> {
    let square = Bounds::around([Point::new(low, low, 0.0), Point::new(high, high, 0.0)]);
    Scene::new(common, Window { size: SCREEN.size(), ..Window::UNIT }.fitted(&square)).unwrap()
}

fn painted(scene: &Scene<'_>, paint: impl FnOnce(Painter<'_, Braille>)) -> Vec<Option<char>> {
    let mut braille = Braille::new(SCREEN);
    paint(Painter::new(scene, &mut braille));
    let places = (0..SCREEN.rows).flat_map(|row| (0..SCREEN.columns).map(move |it| (it, row)));
    places.map(|(column, row)| braille.cell(column, row).character()).collect()
}

#[track_caller]
fn assert_nothing_is_missing(scene: &Scene<'_>) {
    let whole = painted(scene, |mut painter| {
        scene.common.in_hand().for_each(|(_, entry)| painter.entity(&entry).unwrap())
    });
    assert!(whole.iter().any(|it| *it != Some(' ')));
    assert_eq!(painted(scene, |mut painter| painter.model().unwrap()), whole);
}

#[test]
fn the_tree_follows_edits_and_their_undoing() {
    let (mut common, mut history) = (scattered(5000, 9.0), History::default());
    let (close, place) = ([450.0, 550.0], Point::new(2000.0, 2000.0, 0.0));
    let picked = |common: &Common| {
        let scene = looking_at(common, [1990.0, 2010.0]);
        pick::pick(&scene, scene.to_pixel(place), |_| true).unwrap()
    };
    assert_eq!(picked(&common), None);
    assert!(common.near(|_| false).is_some(), "the second question grows the tree");

    // The first line starts at the origin. Moving them all outgrows the tree.
    let all: Vec<Pointer> = common.model().map(|(pointer, _)| pointer).collect();
    for (pointers, by) in [(&all[..1], place.coords), (&all[1..], Vector::new(70.0, 30.0, 0.0))] {
        let edit =
            |common: &mut Common| common.move_entities(pointers, &Affine::IDENTITY.moved(by));
        history.transact(&mut common, "move", edit).unwrap();
        assert_eq!(picked(&common), Some(all[0]));
        assert_nothing_is_missing(&looking_at(&common, close));
    }
    while history.undo(&mut common).is_some() {
        assert_nothing_is_missing(&looking_at(&common, close));
    }
    assert_eq!(picked(&common), None);
}

#[test]
fn specks_that_are_sifted_out_would_have_been_covered() {
    let (mut common, whole) = (scattered(21_000, 1e-4), [-3000.0, 3000.0]);
    // By the entries, and then by the tree.
    (0..2).for_each(|_| assert_nothing_is_missing(&looking_at(&common, whole)));
    assert!(common.overview().is_some());
    let away = Affine::IDENTITY.moved(Vector::new(-2000.0, 0.0, 0.0));
    common.move_entities(&[Pointer(9), Pointer(20_999)], &away).unwrap();
    assert_nothing_is_missing(&looking_at(&common, whole));

    for number in 100..=21_000 {
        common.update(Pointer(number), |entry| entry.flags |= Flags::BLANKED).unwrap();
    }
    assert_nothing_is_missing(&looking_at(&common, whole));
}

#[test]
fn a_repaint_that_is_abandoned_draws_no_more() {
    let (common, abandon) = (scattered(21_000, 9.0), AtomicBool::new(true));
    let scene = looking_at(&common, [0.0, 1000.0]);
    let mut braille = Braille::new(SCREEN);
    Painter::new(&scene, &mut braille).abandoned_by(&abandon).model().unwrap();
    assert_eq!(braille.cell(30, 10).character(), Some(' '));
    assert_ne!(painted(&scene, |mut painter| painter.model().unwrap())[630], Some(' '));
}

#[test]
fn a_pick_in_a_crowd_of_specks_takes_the_nearest() {
    let common = scattered(21_000, 1e-4);
    let scene = looking_at(&common, [-3000.0, 3000.0]);
    for pointer in [7, 5000, 20_000].map(Pointer) {
        let pixel = scene.to_pixel(common.entry(pointer).unwrap().bounds.centre());
        assert_eq!(pick::pick(&scene, pixel, |_| true).unwrap(), Some(pointer));
    }
}
