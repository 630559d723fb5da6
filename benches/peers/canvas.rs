//! The peer for a repaint: ratatui's Canvas, given a drawing's vectors ready made.

use std::time::Instant;

use anyhow::Result;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{Canvas, Line};

use crate::timing::{ROUNDS, median};

/// As few as will do: a chord for each quarter of a turn, and one bar for a text.
fn vectors(dxf: &str) -> Result<Vec<Line>> {
    let text = std::fs::read_to_string(dxf)?;
    let (mut vectors, mut vertex) = (Vec::new(), None);
    for record in text.split("\n  0\n") {
        let lines: Vec<&str> = record.lines().collect();
        let value = |code: &str| {
            lines[1..].chunks(2).find(|it| it[0].trim() == code)?[1].parse::<f64>().ok()
        };
        let point = |x, y| [x, y].map(|code| value(code).unwrap_or(0.0));
        let at @ [x, y] = point("10", "20");
        let points = match lines[0] {
            "LINE" => vec![at, point("11", "21")],
            "TEXT" => vec![at, [x + 10.0, y]],
            "VERTEX" => vertex.replace(at).into_iter().chain([at]).collect(),
            "ARC" | "CIRCLE" => {
                let angles = [value("50").unwrap_or(0.0), value("51").unwrap_or(360.0)];
                round(at, value("40").unwrap_or(0.0), angles)
            }
            _ => Vec::new(),
        };
        vertex = vertex.filter(|_| lines[0] == "VERTEX");
        let line =
            |[from, to]: &[[f64; 2]; 2]| Line::new(from[0], from[1], to[0], to[1], Color::White);
        vectors.extend(points.array_windows().map(line));
    }
    Ok(vectors)
}

fn round([x, y]: [f64; 2], radius: f64, [start, end]: [f64; 2]) -> Vec<[f64; 2]> {
    let chords = ((end - start) / 90.0).ceil();
    let angles =
        (0..=chords as u32).map(|it| (start + (end - start) * f64::from(it) / chords).to_radians());
    angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect()
}

/// The count of vectors, and the time to draw them in a buffer. `side` is that of the plan.
pub fn repaint(dxf: &str, side: f64, area: Rect) -> Result<(usize, f64)> {
    let vectors = vectors(dxf)?;
    let once = |_| {
        let (start, mut buffer) = (Instant::now(), Buffer::empty(area));
        let canvas = Canvas::default().x_bounds([0.0, side]).y_bounds([0.0, side]);
        canvas
            .paint(|context| vectors.iter().for_each(|it| context.draw(it)))
            .render(area, &mut buffer);
        std::hint::black_box(buffer);
        start.elapsed().as_secs_f64()
    };
    Ok((vectors.len(), median((0..ROUNDS).map(once).collect())))
}
