//! A picture in pixels, drawn with smooth edges. It knows of no file format or terminal.

use std::ops::Range;

use anyhow::{Context, Result};
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform,
};

use super::surface::{Nib, Piece, Rgb, Surface, Trail, cubics};
use crate::geometry::Point2;
use crate::geometry::region::Outline;

const BYTES_PER_PIXEL: usize = 4;

/// A rectangle of a canvas, counted from its top left.
#[derive(Clone, Debug)]
pub struct Pixels {
    pub across: Range<usize>,
    pub down: Range<usize>,
}

/// A copy of such a rectangle, by rows from the top.
pub struct Patch {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Rgb>,
}

#[derive(Clone)]
pub struct Canvas {
    pixmap: Pixmap,
    /// Pixels for each unit of the surface.
    scale: f64,
}

impl Canvas {
    pub fn new([width, height]: [u32; 2], scale: f64, background: Rgb) -> Result<Self> {
        let mut pixmap = Pixmap::new(width, height)
            .with_context(|| format!("there can be no picture of {width} by {height} pixels"))?;
        pixmap.fill(opaque(background));
        Ok(Self { pixmap, scale })
    }

    pub fn size(&self) -> [u32; 2] {
        [self.pixmap.width(), self.pixmap.height()]
    }

    /// From the top.
    pub fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = Rgb>> {
        let rows = self.pixmap.pixels().chunks(self.pixmap.width() as usize);
        rows.map(|row| row.iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]))
    }

    pub fn cut(&self, area: &Pixels) -> Patch {
        let (width, height) = (area.across.len(), area.down.len());
        let mut pixels = Vec::with_capacity(width * height);
        for row in area.down.clone() {
            let (stored, _) = self.pixmap.data()[self.bytes(area, row)].as_chunks();
            pixels.extend(stored.iter().map(|&[red, green, blue, _]| [red, green, blue]));
        }
        Patch { width, height, pixels }
    }

    /// `other` is of the same size.
    pub fn differs_from(&self, other: &Self, area: &Pixels) -> bool {
        let mut rows = area.down.clone().map(|row| self.bytes(area, row));
        rows.any(|bytes| self.pixmap.data()[bytes.clone()] != other.pixmap.data()[bytes])
    }

    pub fn wipe(&mut self, area: &Pixels, [red, green, blue]: Rgb) {
        for row in area.down.clone() {
            let bytes = self.bytes(area, row);
            self.pixmap.data_mut()[bytes].as_chunks_mut().0.fill([red, green, blue, u8::MAX]);
        }
    }

    fn bytes(&self, area: &Pixels, row: usize) -> Range<usize> {
        let offset = |column| (row * self.pixmap.width() as usize + column) * BYTES_PER_PIXEL;
        offset(area.across.start)..offset(area.across.end)
    }

    /// From the top left.
    fn pixel(&self, point: Point2) -> tiny_skia::Point {
        let down = f64::from(self.pixmap.height()) - point.y * self.scale;
        tiny_skia::Point::from_xy((point.x * self.scale) as f32, down as f32)
    }

    fn move_to(&self, path: &mut PathBuilder, point: Point2) {
        let start = self.pixel(point);
        path.move_to(start.x, start.y);
    }

    fn line_to(&self, path: &mut PathBuilder, point: Point2) {
        let end = self.pixel(point);
        path.line_to(end.x, end.y);
    }

    fn curve_to(&self, path: &mut PathBuilder, controls: [Point2; 3]) {
        let [first, second, end] = controls.map(|point| self.pixel(point));
        path.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
    }
}

fn opaque([red, green, blue]: Rgb) -> Color {
    Color::from_rgba8(red, green, blue, u8::MAX)
}

fn paint(colour: Rgb) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(opaque(colour));
    paint
}

impl Surface for Canvas {
    fn stroke(&mut self, trail: &Trail, nib: Nib) {
        // A line that is finer than this would fade away.
        const FINEST_PIXELS: f64 = 0.7;
        let mut path = PathBuilder::new();
        self.move_to(&mut path, trail.start);
        for piece in &trail.pieces {
            match piece {
                Piece::LineTo(end) => self.line_to(&mut path, *end),
                Piece::Arc(arc) => cubics(arc).for_each(|curve| self.curve_to(&mut path, curve)),
            }
        }
        let Some(path) = path.finish() else { return };
        let stroke = Stroke {
            width: (nib.width * self.scale).max(FINEST_PIXELS) as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        self.pixmap.stroke_path(&path, &paint(nib.colour), &stroke, Transform::identity(), None);
    }

    fn fill(&mut self, outlines: &[Outline], colour: Rgb) {
        let mut path = PathBuilder::new();
        for corners in outlines {
            self.move_to(&mut path, corners[0]);
            corners[1..].iter().for_each(|corner| self.line_to(&mut path, *corner));
            path.close();
        }
        let Some(path) = path.finish() else { return };
        self.pixmap.fill_path(
            &path,
            &paint(colour),
            FillRule::EvenOdd,
            Transform::identity(),
            None,
        );
    }
}
