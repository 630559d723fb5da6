//! The elements of a file, and the fields of one.

use anyhow::{Context, Result, ensure};
use nalgebra::Matrix3;

use super::numbers::{self, PER_DEGREE, WHOLE};
use crate::geometry::{Bounds, Frame, Point, Vector, sin_cos};

/// Element types.
pub mod kind {
    pub const LIBRARY_CELL: u8 = 1;
    pub const CELL: u8 = 2;
    pub const LINE: u8 = 3;
    pub const LINE_STRING: u8 = 4;
    pub const GROUP_DATA: u8 = 5;
    pub const SHAPE: u8 = 6;
    pub const TEXT_NODE: u8 = 7;
    pub const DIGITIZER: u8 = 8;
    pub const SETTINGS: u8 = 9;
    pub const LEVEL_SYMBOLOGY: u8 = 10;
    pub const CURVE: u8 = 11;
    pub const CHAIN: u8 = 12;
    pub const COMPLEX_SHAPE: u8 = 14;
    pub const ELLIPSE: u8 = 15;
    pub const ARC: u8 = 16;
    pub const TEXT: u8 = 17;
    pub const SURFACE: u8 = 18;
    pub const SOLID: u8 = 19;
    pub const POLES: u8 = 21;
    pub const POINT_STRING: u8 = 22;
    pub const CONE: u8 = 23;
    pub const SPLINE_SURFACE: u8 = 24;
    pub const BOUNDARY: u8 = 25;
    pub const KNOTS: u8 = 26;
    pub const SPLINE: u8 = 27;
    pub const WEIGHTS: u8 = 28;
    pub const DIMENSION: u8 = 33;
    pub const SHARED_DEFINITION: u8 = 34;
    pub const SHARED_CELL: u8 = 35;
    pub const MULTI_LINE: u8 = 36;
    pub const TAG: u8 = 37;
    pub const APPLICATION: u8 = 66;
    pub const RASTER: u8 = 87;
    pub const SCAN_LINE: u8 = 88;
}

/// Bits of the properties word.
pub mod property {
    pub const CLASS: u16 = 0x000F;
    pub const NEW: u16 = 0x0200;
    pub const MODIFIED: u16 = 0x0400;
    pub const HAS_LINKAGES: u16 = 0x0800;
    /// A hole; also a cell with no name, an endless line, and a point string that is not joined.
    pub const HOLE: u16 = 0x8000;
}

/// Where a reference attachment has its fields.
pub mod attachment {
    pub const DISPLAY_AT: usize = 106;
    pub const DISPLAY_BIT: u8 = 2;
    pub const LEVELS_AT: usize = 124;
    /// A point of the attached file; then a matrix, a scale, and where that point goes.
    pub const TRANSFORM_AT: usize = 188;
    pub const MATRIX_AT: usize = 200;
    pub const CLIPPING_AT: usize = 492;
}

/// The bytes of the element header and the display header.
pub const HEADER_BYTES: usize = 36;
pub const COMPONENT_BIT: u8 = 0x80;
pub const MOST_VERTICES: usize = 101;
const DELETED_BIT: u8 = 0x80;

/// At least four bytes long. Header fields that it is too short to have read as zero.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    pub offset: usize,
    pub bytes: &'a [u8],
}

impl std::fmt::Display for Element<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "type {} at byte {}", self.kind(), self.offset)
    }
}

impl<'a> Element<'a> {
    pub fn kind(&self) -> u8 {
        self.bytes[1] & !DELETED_BIT
    }

    pub fn level(&self) -> u8 {
        self.bytes[0] & 0x3F
    }

    pub fn is_component(&self) -> bool {
        self.bytes[0] & COMPONENT_BIT != 0
    }

    pub fn is_colour_table(&self) -> bool {
        (self.kind(), self.level()) == (kind::GROUP_DATA, 1)
    }

    pub fn is_attachment(&self) -> bool {
        matches!((self.kind(), self.level()), (kind::GROUP_DATA, 9) | (kind::APPLICATION, 5))
    }

    pub fn word(&self, at: usize) -> u16 {
        let bytes = self.bytes.get(at..).and_then(<[u8]>::first_chunk);
        bytes.map_or(0, |bytes| u16::from_le_bytes(*bytes))
    }

    pub fn graphic_group(&self) -> u16 {
        self.word(28)
    }

    pub fn properties(&self) -> u16 {
        self.word(32)
    }

    pub fn is_hole(&self) -> bool {
        self.properties() & property::HOLE != 0
    }

    pub fn symbology(&self) -> u16 {
        self.word(34)
    }

    pub fn linkages(&self) -> &'a [u8] {
        let start = 32 + 2 * usize::from(self.word(30));
        let is_flagged = self.properties() & property::HAS_LINKAGES != 0;
        let is_present = start >= HEADER_BYTES && (is_flagged || self.kind() == kind::LIBRARY_CELL);
        self.bytes.get(start..).filter(|_| is_present).unwrap_or_default()
    }

    /// The box that its author says holds it. The numbers are offset binary.
    pub fn range(&self) -> Result<Bounds> {
        let mut fields = self.fields_at(4, true);
        let mut corner = || {
            let mut next = || fields.long().map(|value| f64::from(value ^ i32::MIN));
            anyhow::Ok(Point::new(next()?, next()?, next()?))
        };
        Ok(Bounds { min: corner()?, max: corner()? })
    }

    /// Where its components end, if it is the header of a complex element.
    pub fn end_of_components(&self) -> Option<usize> {
        use kind::*;
        let (counted_from, words) = match self.kind() {
            LIBRARY_CELL | CELL | TEXT_NODE | CHAIN | COMPLEX_SHAPE | SURFACE | SOLID
            | SHARED_DEFINITION => (38, usize::from(self.word(36))),
            SPLINE | SPLINE_SURFACE | RASTER => {
                (40, usize::from(self.word(36)) << 16 | usize::from(self.word(38)))
            }
            _ => return None,
        };
        Some(self.offset + counted_from + 2 * words)
    }

    pub fn fields_at(&self, at: usize, is_3d: bool) -> Fields<'a> {
        Fields { rest: self.bytes.get(at..).unwrap_or_default(), is_3d }
    }
}

/// The elements that have not been deleted, and where the file breaks off if it does.
pub fn scan(bytes: &[u8]) -> (Vec<Element<'_>>, Option<usize>) {
    // A line in the plane, which is the commonest of the short elements, has 52 bytes.
    let (mut elements, mut offset) = (Vec::with_capacity(bytes.len() / 52), 0);
    loop {
        let rest = &bytes[offset..];
        let length = match *rest {
            // The end marker may be missing, and the last block is padded with zeros.
            [] | [0xFF, 0xFF, ..] => return (elements, None),
            [0, 0, ..] if rest.iter().all(|byte| *byte == 0) => return (elements, None),
            [0, 0, 0, 0, ..] => return (elements, Some(offset)),
            [_, _, low, high, ..] => 4 + 2 * usize::from(u16::from_le_bytes([low, high])),
            _ => return (elements, Some(offset)),
        };
        let Some(bytes) = rest.get(..length) else { return (elements, Some(offset)) };
        if bytes[1] & DELETED_BIT == 0 {
            elements.push(Element { offset, bytes });
        }
        offset += length;
    }
}

/// An element, with the components and their components that follow it.
#[derive(Clone, Copy, Debug)]
pub struct Family<'a> {
    pub head: Element<'a>,
    pub descendants: &'a [Element<'a>],
}

/// Parts a run of elements into whole ones. A header owns what both its length and the
/// components' own flags say that it does.
pub fn families<'a>(mut elements: &'a [Element<'a>]) -> impl Iterator<Item = Family<'a>> {
    std::iter::from_fn(move || {
        let (head, rest) = elements.split_first()?;
        let end = head.end_of_components().unwrap_or(0);
        let is_owned = |element: &&Element<'_>| match head.kind() {
            kind::LIBRARY_CELL => element.kind() != kind::LIBRARY_CELL,
            _ => element.offset < end && element.is_component(),
        };
        let descendants;
        (descendants, elements) = rest.split_at(rest.iter().take_while(is_owned).count());
        Some(Family { head: *head, descendants })
    })
}

/// Reads an element's fields in order. Nothing is allocated for what the element does not hold.
pub struct Fields<'a> {
    pub rest: &'a [u8],
    is_3d: bool,
}

const TOO_SHORT: &str = "it is too short for what it says it holds";

impl<'a> Fields<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).context(TOO_SHORT)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk().context(TOO_SHORT)?;
        self.rest = rest;
        Ok(*bytes)
    }

    /// Text up to a null, which is passed over.
    pub fn terminated(&mut self) -> Result<&'a [u8]> {
        let text = self.bytes(memchr::memchr(0, self.rest).context(TOO_SHORT)?)?;
        self.bytes(1).map(|_| text)
    }

    pub fn word(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn long(&mut self) -> Result<i32> {
        self.array().map(numbers::long)
    }

    /// The elements that came with MicroStation 4 have their longs in a PC's order.
    pub fn plain_long(&mut self) -> Result<i32> {
        self.array().map(i32::from_le_bytes)
    }

    pub fn double(&mut self) -> Result<f64> {
        self.array().map(numbers::double)
    }

    pub fn fraction(&mut self) -> Result<f64> {
        Ok(f64::from(self.long()?) / WHOLE)
    }

    /// In radians.
    pub fn angle(&mut self) -> Result<f64> {
        Ok((f64::from(self.long()?) / PER_DEGREE).to_radians())
    }

    fn coordinates(&mut self, next: impl Fn(&mut Self) -> Result<f64>) -> Result<Point> {
        Ok(Point::new(next(self)?, next(self)?, if self.is_3d { next(self)? } else { 0.0 }))
    }

    #[inline]
    pub fn point(&mut self) -> Result<Point> {
        self.coordinates(|fields| fields.long().map(f64::from))
    }

    pub fn plain_point(&mut self) -> Result<Point> {
        self.coordinates(|fields| fields.plain_long().map(f64::from))
    }

    pub fn double_point(&mut self) -> Result<Point> {
        self.coordinates(Self::double)
    }

    /// A count, and that many points.
    pub fn points(&mut self) -> Result<Vec<Point>> {
        let count = usize::from(self.word()?);
        let mut points = Vec::with_capacity(count.min(self.rest.len() / 8));
        for _ in 0..count {
            points.push(self.point()?);
        }
        Ok(points)
    }

    /// A quaternion in space, and an angle in the plane.
    pub fn orientation(&mut self) -> Result<Frame> {
        if self.is_3d {
            let mut next = || self.fraction();
            return Ok(numbers::frame_of_quaternion([next()?, next()?, next()?, next()?]));
        }
        let (sine, cosine) = sin_cos(self.angle()?);
        let (x, y) = (Vector::new(cosine, sine, 0.0), Vector::new(-sine, cosine, 0.0));
        Ok(Frame { x, y, z: Vector::z() })
    }

    /// Row by row, two by two or three by three, in longs of which `unit` stands for 1.
    pub fn matrix(&mut self, unit: f64) -> Result<Matrix3<f64>> {
        let (size, mut matrix) = (2 + usize::from(self.is_3d), Matrix3::identity());
        for index in 0..size * size {
            matrix[(index / size, index % size)] = f64::from(self.long()?) / unit;
        }
        Ok(matrix)
    }

    /// Nine doubles, row by row. A matrix for the plane may use only the first four.
    pub fn double_matrix(&mut self) -> Result<Matrix3<f64>> {
        let values: Vec<f64> = (0..9).map(|_| self.double()).collect::<Result<_>>()?;
        ensure!(
            values.iter().all(|value| value.abs() <= WHOLE),
            "its scale is too large for any design plane"
        );
        Ok(match values[..] {
            [a, b, c, d, 0.0, 0.0, 0.0, 0.0, 0.0] => {
                Matrix3::new(a, b, 0.0, c, d, 0.0, 0.0, 0.0, 1.0)
            }
            _ => Matrix3::from_row_slice(&values),
        })
    }
}
