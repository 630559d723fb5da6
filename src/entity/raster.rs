//! Type 85 (ours): a picture in pixels, held as runs along its rows.
//!
//! It is drawn in one ink: its border, and the runs that stand out from its background.

use anyhow::{Result, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Fill, Plane, Shape, Stroke};
use crate::common::{Colour, colour_distance};
use crate::geometry::{Affine, Frame, Point, Point2};
use crate::text::{number, numbers};

/// Pixels of one colour, side by side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelRun {
    /// Counted from 0 at the top left.
    pub row: u16,
    pub column: u16,
    pub length: u16,
    pub colour: Colour,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    /// Rows run along its XT axis.
    pub plane: Plane,
    /// The top left corner of the top left pixel.
    pub corner: Point2,
    pub pixel_size: f64,
    pub columns: u16,
    pub rows: u16,
    /// That of the pixels in no run.
    pub background: Colour,
    pub runs: Vec<PixelRun>,
}

impl Raster {
    /// The corners of a block of pixels, anticlockwise from the bottom left.
    fn block(&self, column: u16, row: u16, [columns, rows]: [u16; 2]) -> [Point; 4] {
        [(0, rows), (columns, rows), (columns, 0), (0, 0)].map(|(across, down)| {
            let x = self.corner.x + (f64::from(column) + f64::from(across)) * self.pixel_size;
            let y = self.corner.y - (f64::from(row) + f64::from(down)) * self.pixel_size;
            self.plane.to_model(Point2::new(x, y))
        })
    }

    pub fn border(&self) -> [Point; 4] {
        self.block(0, 0, [self.columns, self.rows])
    }

    /// The runs that differ from the background by at least half as much as any does.
    fn inked(&self) -> impl Iterator<Item = [Point; 4]> {
        let contrast = |run: &PixelRun| colour_distance(run.colour.rgb(), self.background.rgb());
        // The distances are squares.
        let least = self.runs.iter().map(contrast).max().unwrap_or(0) / 4;
        let runs = self.runs.iter().filter(move |run| contrast(run) >= least);
        runs.map(|run| self.block(run.column, run.row, [run.length, 1]))
    }
}

impl Figure for Raster {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let plane = Plane { frame: heading.frame, depth: words.real("depth")? };
        let corner = words.point2(["corner XT", "corner YT"])?;
        let pixel_size = words.real("pixel size")?;
        let (columns, rows) =
            (words.integer("number of columns")?, words.integer("number of rows")?);
        let background = Colour::from_word(words.integer("colour of background")?);
        let runs = words.list("number of runs", |words| {
            let place: i64 = words.integer("row, column and length of run")?;
            let [row, column, length] = [32, 16, 0].map(|shift| (place >> shift) as u16);
            let fits = row < rows && column.checked_add(length).is_some_and(|end| end <= columns);
            ensure!(fits, "a run of pixels lies outside it");
            let colour = Colour::from_word(words.integer("colour of run")?);
            Ok(PixelRun { row, column, length, colour })
        })?;
        Ok(Self { plane, corner, pixel_size, columns, rows, background, runs })
    }

    fn write(&self, words: &mut Writer) {
        words.reals(&[self.plane.depth, self.corner.x, self.corner.y, self.pixel_size]);
        words.integer(self.columns);
        words.integer(self.rows);
        words.integer(self.background.to_word());
        words.count(self.runs.len());
        for run in &self.runs {
            let [row, column, length] = [run.row, run.column, run.length].map(i64::from);
            words.integer(row << 32 | column << 16 | length);
            words.integer(run.colour.to_word());
        }
    }

    fn type_name(&self) -> &'static str {
        "raster"
    }

    fn facts(&self) -> Vec<Fact> {
        vec![
            ("top left", numbers(self.plane.to_model(self.corner).iter())),
            ("pixels", format!("{} by {}", self.columns, self.rows)),
            ("pixel size", number(self.pixel_size)),
        ]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        let border = self.border();
        (0..4).for_each(|side| draw(Stroke::Segment([border[side], border[(side + 1) % 4]])));
        self.inked().for_each(|corners| draw(Stroke::Area(corners.to_vec())));
    }

    fn transform(&mut self, by: &Affine) {
        let corner = by.point(self.plane.to_model(self.corner));
        let [x, y] =
            [self.plane.frame.x, self.plane.frame.y].map(|axis| by.vector(axis) / by.scale());
        self.plane = Plane::through(Frame { x, y, z: x.cross(&y) }, corner);
        self.corner = self.plane.to_local(corner);
        self.pixel_size *= by.scale();
    }

    fn area(&self) -> Option<f64> {
        Some(f64::from(self.columns) * f64::from(self.rows) * self.pixel_size.powi(2))
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        let border = self.border();
        let border =
            Shape::polyline_through([&border[..], &border[..1]].concat(), Some(self.plane));
        let fill = |corners| Fill { frame: self.plane.frame, corners, is_trace: false }.into();
        Ok(std::iter::once(border).chain(self.inked().map(fill)).collect())
    }
}
