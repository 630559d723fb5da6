//! What is drawn, read back from the braille dot by dot.

use crate::support::*;

/// The column and row of each raised dot.
pub fn dots(picture: &str) -> Vec<(f64, f64)> {
    const BITS: [(u32, u32); 8] = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
    let mut dots = Vec::new();
    for (row, line) in (0..).zip(picture.lines()) {
        for (column, character) in
            (0..).zip(line.chars()).filter(|(_, it)| ('⠁'..='⣿').contains(it))
        {
            let raised = (0..).zip(BITS).filter(|(bit, _)| u32::from(character) >> bit & 1 == 1);
            dots.extend(
                raised.map(|(_, (x, y))| (f64::from(2 * column + x), f64::from(4 * row + y))),
            );
        }
    }
    dots
}

pub fn width_and_height(picture: &str) -> (f64, f64) {
    let span = |values: Vec<f64>| {
        values.iter().fold(0.0, |a: f64, b| a.max(*b))
            - values.iter().fold(1e9, |a: f64, b| a.min(*b))
    };
    let (xs, ys) = dots(picture).into_iter().unzip();
    (span(xs), span(ys))
}

pub fn shown(source: &str, options: &[&str]) -> String {
    Folder::new().write("a.grapl", source).ddn(&[&["show", "a.grapl"], options].concat()).succeeds()
}

#[test]
fn a_circle_is_round_and_fills_the_picture() {
    let dots = dots(&shown("CIRCLE/1000, -500, 7", &["--size", "100x30"]));
    let radii: Vec<f64> =
        dots.iter().map(|(x, y)| (x + 0.5 - 100.0).hypot(y + 0.5 - 60.0)).collect();
    assert!(
        radii.len() > 300 && radii.iter().all(|radius| (radius - 56.6).abs() < 1.0),
        "{radii:?}"
    );
}

#[test]
fn a_circle_is_round_in_cells_of_another_shape() {
    // In square cells, a dot is twice as wide as it is high.
    let (width, height) = width_and_height(&shown("CIRCLE/0, 0, 7", &["--size", "100x30 1"]));
    assert!((height / width - 2.0).abs() < 0.05);
}

#[test]
fn a_view_shows_its_own_face_of_the_part() {
    for (view, ratio) in [("1", 2.0), ("2", 4.0), ("3", 0.5)] {
        let (width, height) = width_and_height(&shown("LINE/0,0,0, 40,20,10", &["--view", view]));
        assert!((width / height / ratio - 1.0).abs() < 0.03, "view {view}");
    }
}

#[test]
fn a_dashed_line_has_gaps_and_a_hidden_level_is_not_drawn() {
    let count = |modals: &str| dots(&shown(&format!("{modals}\nLINE/0,0,55,0"), &[])).len() as f64;
    // Dashes of 4 and gaps of 1.5.
    assert!((count("FONT/DASHED") / count("") - 4.0 / 5.5).abs() < 0.08);
    assert_eq!(count("LEVEL/0, FONT, DASHED"), count("FONT/DASHED"));
    assert_eq!(count("BLANK/LEVEL, 0"), 0.0);
}

#[test]
fn small_text_is_shown_as_characters_and_large_text_is_stroked() {
    assert_has(&shown("LINE/0,0,200,0\nNOTE/50,20,'Größe 5'", &[]), "Größe 5");
    let large = shown("NOTE/0,0,'HELLO'", &[]);
    assert!(!large.contains('H') && dots(&large).len() > 300);
}

#[test]
fn a_deep_zoom_into_a_dashed_circle_shows_a_straight_run() {
    let keys = "LC=2|:FONT/SCALE, 1E-9|:CIRCLE/0,0,100|:ZOOM/CENTER,0,100|:ZOOM/1E9";
    let (width, height) = width_and_height(&Folder::new().replay(keys, &[]).succeeds());
    assert!(width > 170.0 && height <= 1.0, "{width} by {height}");
}

#[test]
fn a_rubber_band_follows_the_crosshair() {
    let keys = "F.1.7|OFF|F.10.1|<Click 40,30>|<Move 80,20>";
    let (width, height) = width_and_height(&Folder::new().replay(keys, &[]).succeeds());
    assert!((width - 80.0).abs() < 4.0 && (height - 40.0).abs() < 4.0, "{width} by {height}");
}

#[test]
fn a_string_is_shown_while_it_is_being_drawn() {
    let screen = Folder::new().replay("F.12.14|0,0|90,0|90,60", &[]).succeeds();
    assert!(dots(&screen).len() > 100, "{screen}");
}

#[test]
fn what_lies_at_the_limit_of_coordinates_is_drawn() {
    assert!(!dots(&shown("LINE/-9E29, 0, 9E29, 9E29", &[])).is_empty());
    assert!(!dots(&shown("POINT/9E29, 9E29", &[])).is_empty());
}
