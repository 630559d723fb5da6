//! What must be known of a file to make sense of its elements.

use rustc_hash::FxHashMap;

use super::tags::TagNames;
use crate::common::{Colour, Pointer};
use crate::formats::dgn::palette::Palette;
use crate::formats::dgn::settings::{DesignPlane, LevelMask};
use crate::geometry::{Affine, Frame, Point, Vector};

pub struct Source {
    palette: Palette,
    colours: Vec<Option<(Colour, bool)>>,
    /// The template of each cell that is defined once and used by name, by that name in capitals.
    pub definitions: FxHashMap<String, Definition>,
    pub tag_names: TagNames,
    /// The levels that its attachment shows.
    pub shown: LevelMask,
}

#[derive(Clone, Copy)]
pub struct Definition {
    pub template: Pointer,
    /// Where its header is in the file.
    pub offset: usize,
}

impl Source {
    pub fn new(palette: Palette) -> Self {
        Self {
            palette,
            colours: vec![None; 256],
            definitions: FxHashMap::default(),
            tag_names: TagNames::default(),
            shown: LevelMask::ALL,
        }
    }

    /// The colour of a number, and whether that is the first number to have it.
    pub fn colour(&mut self, number: u8) -> (Colour, bool) {
        *self.colours[usize::from(number)].get_or_insert_with(|| {
            let colour = self.palette.colour(number);
            (colour, self.palette.nearest(colour.rgb()) == number)
        })
    }
}

/// Where a cell is: a turn and one scale, so that circles and text keep their shape inside it.
#[derive(Clone, Copy)]
pub struct Pose {
    pub origin: Point,
    pub frame: Frame,
    pub scale: f64,
}

impl Pose {
    pub fn placement(&self) -> Affine {
        Affine::placing(&self.frame, self.origin, 0.0, Vector::repeat(self.scale))
    }
}

/// From the file's UORs to the coordinates of the model, or of the template that is being made.
#[derive(Clone, Copy)]
pub struct Space {
    pub plane: DesignPlane,
    /// In master units.
    pub cell: Option<Pose>,
}

impl Default for Space {
    fn default() -> Self {
        Self::of(DesignPlane {
            is_3d: false,
            resolution: 1.0,
            origin: Vector::zeros(),
            units: None,
        })
    }
}

impl Space {
    pub fn of(plane: DesignPlane) -> Self {
        Self { plane, cell: None }
    }

    pub fn point(&self, in_file: Point) -> Point {
        let point = self.plane.to_master(in_file);
        self.cell.map_or(point, |cell| (self.direction(point - cell.origin) / cell.scale).into())
    }

    pub fn points(&self, mut points: Vec<Point>) -> Vec<Point> {
        points.iter_mut().for_each(|point| *point = self.point(*point));
        points
    }

    pub fn length(&self, uors: f64) -> f64 {
        uors / self.plane.resolution / self.cell.map_or(1.0, |cell| cell.scale)
    }

    pub fn direction(&self, in_file: Vector) -> Vector {
        self.cell.map_or(in_file, |cell| cell.frame.vector_to_local(in_file))
    }

    pub fn vector(&self, in_file: Vector) -> Vector {
        self.direction(in_file) * self.length(1.0)
    }

    pub fn frame(&self, Frame { x, y, z }: Frame) -> Frame {
        Frame { x: self.direction(x), y: self.direction(y), z: self.direction(z) }
    }

    pub fn to_file(self) -> Affine {
        let to_file = self.plane.placement();
        self.cell.map_or(to_file, |cell| to_file.after(&cell.placement()))
    }
}

/// The model's own frame and an angle in it, if they can stand for `frame`.
pub fn levelled(frame: Frame) -> (Frame, f64) {
    // A quaternion in longs is good to about this.
    if frame.z.z > 0.0 && frame.z.xy().norm() < 2e-9 {
        (Frame::MODEL, frame.x.y.atan2(frame.x.x))
    } else {
        (frame, 0.0)
    }
}
