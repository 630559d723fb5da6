//! The items of a DXB file, as bytes.

use crate::geometry::{Point, Point2};

pub const HEADER: &[u8] = b"AutoCAD DXB 1.0\r\n\x1A\0";

pub mod code {
    pub const END: u8 = 0;
    pub const LINE: u8 = 1;
    pub const POINT: u8 = 2;
    pub const CIRCLE: u8 = 3;
    pub const ARC: u8 = 8;
    pub const TRACE: u8 = 9;
    pub const SOLID: u8 = 11;
    pub const SEQEND: u8 = 17;
    pub const POLYLINE: u8 = 19;
    pub const VERTEX: u8 = 20;
    pub const LINE_IN_SPACE: u8 = 21;
    pub const FACE: u8 = 22;
    pub const SCALE: u8 = 128;
    pub const LAYER: u8 = 129;
    pub const LINE_EXTENSION: u8 = 130;
    pub const TRACE_EXTENSION: u8 = 131;
    pub const BLOCK_BASE: u8 = 132;
    pub const BULGE: u8 = 133;
    pub const WIDTH: u8 = 134;
    pub const NUMBER_MODE: u8 = 135;
    pub const COLOUR: u8 = 136;
    pub const EXTENSION_IN_SPACE: u8 = 137;
}

pub fn is_dxb(start: &[u8]) -> bool {
    start.starts_with(HEADER)
}

/// What writers disagree about. Nothing in a file says which it is.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// The reference gives LINE both with and without Z.
    lines_have_z: bool,
    /// The reference has doubles, but some programs write singles.
    reals_are_single: bool,
}

impl Dialect {
    /// The likeliest first.
    pub fn all() -> impl Iterator<Item = Self> {
        [false, true].into_iter().flat_map(|reals_are_single| {
            [false, true].map(|lines_have_z| Self { lines_have_z, reals_are_single })
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    End,
    Line([Point; 2]),
    LineTo(Point),
    Point(Point2),
    /// With the start and end angles of an arc, in degrees.
    Circle {
        centre: Point2,
        radius: f64,
        angles: Option<[f64; 2]>,
    },
    /// The corners are in zigzag order.
    Solid {
        corners: [Point2; 4],
        is_trace: bool,
    },
    TraceTo([Point2; 2]),
    Face([Point; 4]),
    Polyline {
        closed: bool,
    },
    Vertex(Point2),
    Bulge(f64),
    Width([f64; 2]),
    SequenceEnd,
    Layer(&'a [u8]),
    Colour(i16),
    BlockBase(Point2),
    /// It changed how the numbers after it are read.
    Setting,
}

pub struct Items<'a> {
    pub rest: &'a [u8],
    dialect: Dialect,
    are_reals: bool,
    scale: f64,
}

impl<'a> Items<'a> {
    pub fn new(bytes: &'a [u8], dialect: Dialect) -> Self {
        Self {
            rest: bytes.get(HEADER.len()..).unwrap_or_default(),
            dialect,
            are_reals: false,
            scale: 1.0,
        }
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.rest.split_off(..N)?.try_into().ok()
    }

    fn word(&mut self) -> Option<i16> {
        self.take().map(i16::from_le_bytes)
    }

    fn real(&mut self) -> Option<f64> {
        let real = if self.dialect.reals_are_single {
            f32::from_le_bytes(self.take()?).into()
        } else {
            f64::from_le_bytes(self.take()?)
        };
        real.is_finite().then_some(real)
    }

    fn length(&mut self) -> Option<f64> {
        if self.are_reals { self.real() } else { Some(f64::from(self.word()?) * self.scale) }
    }

    /// An angle or a bulge, which as an integer counts in parts of `unit`.
    fn fraction(&mut self, unit: f64) -> Option<f64> {
        if self.are_reals {
            self.real()
        } else {
            Some(f64::from(i32::from_le_bytes(self.take()?)) / unit)
        }
    }

    fn flat(&mut self) -> Option<Point2> {
        Some(Point2::new(self.length()?, self.length()?))
    }

    fn point(&mut self, has_z: bool) -> Option<Point> {
        Some(self.flat()?.coords.push(if has_z { self.length()? } else { 0.0 }).into())
    }

    /// `None` if the item is cut short, or is of no known kind.
    pub fn next(&mut self) -> Option<Item<'a>> {
        let [kind] = self.take()?;
        Some(match kind {
            code::END => Item::End,
            code::LINE | code::LINE_IN_SPACE => {
                let has_z = kind == code::LINE_IN_SPACE || self.dialect.lines_have_z;
                Item::Line([self.point(has_z)?, self.point(has_z)?])
            }
            code::LINE_EXTENSION | code::EXTENSION_IN_SPACE => {
                Item::LineTo(self.point(kind == code::EXTENSION_IN_SPACE)?)
            }
            code::POINT => Item::Point(self.flat()?),
            code::CIRCLE | code::ARC => Item::Circle {
                centre: self.flat()?,
                radius: self.length()?,
                angles: if kind == code::ARC {
                    Some([self.fraction(1e6)?, self.fraction(1e6)?])
                } else {
                    None
                },
            },
            code::TRACE | code::SOLID => Item::Solid {
                corners: [self.flat()?, self.flat()?, self.flat()?, self.flat()?],
                is_trace: kind == code::TRACE,
            },
            code::TRACE_EXTENSION => Item::TraceTo([self.flat()?, self.flat()?]),
            code::FACE => Item::Face([
                self.point(true)?,
                self.point(true)?,
                self.point(true)?,
                self.point(true)?,
            ]),
            code::POLYLINE => Item::Polyline { closed: self.word()? != 0 },
            code::VERTEX => Item::Vertex(self.flat()?),
            code::BULGE => Item::Bulge(self.fraction(65536.0)?),
            code::WIDTH => Item::Width([self.length()?, self.length()?]),
            code::SEQEND => Item::SequenceEnd,
            code::LAYER => {
                Item::Layer(self.rest.split_off(..=memchr::memchr(0, self.rest)?)?.split_last()?.1)
            }
            code::COLOUR => Item::Colour(self.word()?),
            code::BLOCK_BASE => Item::BlockBase(self.flat()?),
            code::SCALE => {
                self.scale =
                    Some(f64::from_le_bytes(self.take()?)).filter(|scale| scale.is_finite())?;
                Item::Setting
            }
            code::NUMBER_MODE => {
                self.are_reals = self.word()? != 0;
                Item::Setting
            }
            _ => return None,
        })
    }
}
