//! Braille characters as pixels: two dots across and four down in each cell.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::display::{Device, Ink};
use crate::geometry::region::{Outline, level_crossings};
use crate::geometry::{Point2, Vector2};
use crate::text::printable;

/// The bit for each dot of a cell, by row from the top and then by column.
const DOT_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// A rectangle of character cells, and how it maps to a window's square pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub columns: u16,
    pub rows: u16,
    /// A cell's height over its width. Allowing for it keeps circles round.
    pub cell_aspect: f64,
}

impl Grid {
    pub const USUAL_ASPECT: f64 = 2.0;
    pub const ASPECTS: std::ops::RangeInclusive<f64> = 0.5..=4.0;
    pub const LONGEST_SIDE: u16 = 2000;

    /// In pixels, each as wide as a dot.
    pub fn cell_size(&self) -> Vector2 {
        Vector2::new(2.0, 2.0 * self.cell_aspect)
    }

    pub fn size(&self) -> Vector2 {
        self.cell_size().component_mul(&Vector2::new(self.columns.into(), self.rows.into()))
    }

    /// Rows count from the top.
    pub fn middle_of(&self, column: u16, row: u16) -> Point2 {
        let cells =
            Vector2::new(f64::from(column) + 0.5, f64::from(self.rows) - f64::from(row) - 0.5);
        cells.component_mul(&self.cell_size()).into()
    }

    /// The column and row that hold a pixel.
    pub fn cell_at(&self, pixel: Point2) -> Option<(u16, u16)> {
        let dot = self.to_dots(pixel);
        let (column, row) = (dot.x / 2.0, dot.y / 4.0);
        let inside =
            (0.0..self.columns.into()).contains(&column) && (0.0..self.rows.into()).contains(&row);
        inside.then_some((column as u16, row as u16))
    }

    /// Dots, from the top left.
    fn to_dots(self, pixel: Point2) -> Point2 {
        Point2::new(
            pixel.x,
            4.0 * f64::from(self.rows) - pixel.y * Self::USUAL_ASPECT / self.cell_aspect,
        )
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Lettering {
    #[default]
    None,
    Character(char),
    /// The right half of a wide character.
    Covered,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cell {
    dots: u8,
    lettering: Lettering,
    /// That of whatever was drawn last. `None` if nothing was.
    pub ink: Option<Ink>,
}

impl Cell {
    /// `None` if the character to the left takes this cell too.
    pub fn character(&self) -> Option<char> {
        match self.lettering {
            Lettering::Character(character) => Some(character),
            Lettering::Covered => None,
            Lettering::None if self.dots == 0 => Some(' '),
            Lettering::None => char::from_u32(0x2800 + u32::from(self.dots)),
        }
    }

    /// This cell, drawn over another.
    pub fn over(self, below: Self) -> Self {
        Self {
            dots: self.dots | below.dots,
            lettering: if self.lettering == Lettering::None {
                below.lettering
            } else {
                self.lettering
            },
            ink: self.ink.or(below.ink),
        }
    }
}

/// The ASCII character that looks most like a pattern of dots; `None` for what is not braille.
pub fn likeness(character: char) -> Option<char> {
    let bits = u8::try_from(u32::from(character).checked_sub(0x2800)?).ok()?;
    let rows = DOT_BITS.map(|row| row.map(|bit| bits & bit != 0));
    let top = rows.iter().position(|row| row.contains(&true))?;
    let bottom = rows.iter().rposition(|row| row.contains(&true))?;
    let is_wide = [0, 1].iter().all(|column| rows.iter().any(|row| row[*column]));
    Some(match (bottom - top, rows[top], rows[bottom]) {
        _ if bits.count_ones() > 6 => '#',
        _ if bits.count_ones() > 4 => '+',
        (2.., [true, false], [false, true]) => '\\',
        (2.., [false, true], [true, false]) => '/',
        (2.., ..) => '|',
        _ if is_wide && top == 3 => '_',
        _ if is_wide => '-',
        _ if bottom < 2 => '\'',
        _ => '.',
    })
}

#[derive(Clone, Debug)]
pub struct Braille {
    pub grid: Grid,
    cells: Vec<Cell>,
}

impl Braille {
    pub fn new(grid: Grid) -> Self {
        Self {
            grid,
            cells: vec![Cell::default(); usize::from(grid.columns) * usize::from(grid.rows)],
        }
    }

    /// Blank outside the grid.
    pub fn cell(&self, column: u16, row: u16) -> Cell {
        self.index(column.into(), row.into()).map(|index| self.cells[index]).unwrap_or_default()
    }

    fn index(&self, column: usize, row: usize) -> Option<usize> {
        let (columns, rows) = (usize::from(self.grid.columns), usize::from(self.grid.rows));
        (column < columns && row < rows).then(|| row * columns + column)
    }

    fn dot(&mut self, x: usize, y: usize, ink: Ink) {
        if let Some(index) = self.index(x / 2, y / 4) {
            let cell = &mut self.cells[index];
            cell.dots |= DOT_BITS[y % 4][x % 2];
            if cell.lettering == Lettering::None {
                cell.ink = Some(ink);
            }
        }
    }
}

impl Device for Braille {
    fn vector(&mut self, from: Point2, to: Point2, ink: Ink) {
        let (from, to) = (self.grid.to_dots(from), self.grid.to_dots(to));
        // One dot for each step along the longer axis, which gives a line with no clumps.
        let run = to - from;
        let (long, short) = if run.x.abs() >= run.y.abs() { (0, 1) } else { (1, 0) };
        let (first, last) = (from[long].min(to[long]), from[long].max(to[long]));
        for step in first as usize..=(last as usize).min(4 * usize::from(u16::MAX)) {
            let along = (step as f64 + 0.5).max(first).min(last) - from[long];
            let across =
                from[short] + if along == 0.0 { 0.0 } else { along * run[short] / run[long] };
            let [x, y] = if long == 0 { [step, across as usize] } else { [across as usize, step] };
            self.dot(x, y, ink);
        }
    }

    fn area(&mut self, outlines: &[Outline], ink: Ink) {
        let in_dots =
            |corners: &Outline| corners.iter().map(|corner| self.grid.to_dots(*corner)).collect();
        let outlines: Vec<Outline> = outlines.iter().map(in_dots).collect();
        let heights = outlines.iter().flatten().map(|corner| corner.y);
        let top = heights.clone().fold(f64::INFINITY, f64::min) as usize;
        let bottom = heights.fold(0.0, f64::max).min(4.0 * f64::from(self.grid.rows)) as usize;
        let width = 2.0 * f64::from(self.grid.columns);
        for y in top..=bottom {
            let mut crossings: Vec<f64> = level_crossings(&outlines, y as f64 + 0.5).collect();
            crossings.sort_by(f64::total_cmp);
            for [left, right] in crossings.as_chunks().0 {
                (left.round() as usize..right.min(width).round() as usize)
                    .for_each(|x| self.dot(x, y, ink));
            }
        }
    }

    fn dot_size(&self) -> Vector2 {
        self.grid.cell_size().component_div(&Vector2::new(2.0, 4.0))
    }

    fn legible_height(&self) -> f64 {
        7.0
    }

    fn label(&mut self, text: &str, start: Point2, width: f64, ink: Ink) -> bool {
        // Running a little over is better than not being read at all.
        const OVERRUN: f64 = 1.5;
        let text = printable(text.trim_end());
        let length = text.width();
        let fits = length as f64 * self.grid.cell_size().x <= width * OVERRUN;
        let Some((column, row)) = self.grid.cell_at(start).filter(|_| fits) else { return false };
        let (Some(first), Some(last)) = (
            self.index(column.into(), row.into()),
            self.index(usize::from(column) + length.max(1) - 1, row.into()),
        ) else {
            return false;
        };
        let cells = &mut self.cells[first..=last];
        if cells.iter().any(|cell| cell.lettering != Lettering::None) {
            return false;
        }
        let letterings = text.chars().flat_map(|character| {
            [Lettering::Character(character), Lettering::Covered]
                .into_iter()
                .take(character.width().unwrap_or(0))
        });
        for (cell, lettering) in cells.iter_mut().zip(letterings) {
            *cell = Cell { dots: 0, lettering, ink: Some(ink) };
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row_after(draw: impl FnOnce(&mut Braille)) -> String {
        let mut braille = Braille::new(Grid { columns: 4, rows: 1, cell_aspect: 2.0 });
        draw(&mut braille);
        (0..4).filter_map(|column| braille.cell(column, 0).character()).collect()
    }

    #[test]
    fn dots_are_numbered_as_unicode_has_them() {
        let vector = |from: [f64; 2], to: [f64; 2]| {
            row_after(|it| it.vector(from.into(), to.into(), Ink::Highlight))
        };
        assert_eq!(vector([0.5, 0.5], [7.5, 0.5]), "⣀⣀⣀⣀");
        assert_eq!(vector([3.5, 3.5], [0.5, 0.5]), "⡠⠊  ");
        assert_eq!(vector([2.5, 0.5], [2.5, 3.5]), " ⡇  ");
    }

    #[test]
    fn an_area_is_filled_however_far_it_reaches() {
        let corners = [[2.0, -1e9], [1e9, -1e9], [1e9, 1e9], [2.0, 1e9]].map(Point2::from);
        assert_eq!(row_after(|it| it.area(&[corners.to_vec()], Ink::Highlight)), " ⣿⣿⣿");
    }

    #[test]
    fn a_label_is_shown_only_where_it_fits() {
        let label = |text, width| {
            row_after(|it| _ = it.label(text, Point2::new(0.5, 2.0), width, Ink::Highlight))
        };
        assert_eq!(label("図\x1b", 8.0), "図\u{FFFD} ");
        assert_eq!(label("ABC", 2.0), "    ");
    }
}
