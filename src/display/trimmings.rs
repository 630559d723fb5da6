//! What is drawn round a view: its border, its name and the model's axes.

use super::grid::GREY;
use super::tracer::Tracer;
use super::{Device, Ink, Scene};
use crate::common::Colour;
use crate::entity::Stroke;
use crate::geometry::{Affine, Frame, Point2, Vector, Vector2};

/// In the pixels of the session.
const AXIS_LENGTH: f64 = 10.0;
const LEAST_LETTERING: f64 = 2.5;
const AXES: [(&str, u8); 3] = [("X", 1), ("Y", 3), ("Z", 5)];

pub struct Trimmings<'a, D> {
    pub scene: &'a Scene<'a>,
    pub device: &'a mut D,
}

impl<D: Device> Trimmings<'_, D> {
    pub fn border(&mut self) {
        let [right, top] = self.scene.window.size.add_scalar(-0.5).into();
        let corners =
            [[0.5, 0.5], [right, 0.5], [right, top], [0.5, top], [0.5, 0.5]].map(Point2::from);
        corners.array_windows().for_each(|[from, to]| self.device.vector(*from, *to, GREY));
    }

    pub fn name(&mut self, text: &str, ink: Ink) {
        let inset = 2.0 * self.scene.fineness;
        self.letter(
            text,
            Point2::new(inset * 1.5, self.scene.window.size.y - inset - self.lettering() / 2.0),
            ink,
        );
    }

    /// At the lower left. One that points along the line of sight is left out.
    pub fn axes(&mut self) {
        let length = AXIS_LENGTH * self.scene.fineness;
        let origin = Point2::from(Vector2::repeat(1.6 * length));
        for (index, (letter, colour)) in AXES.into_iter().enumerate() {
            let (seen, ink) = (
                self.scene.view.vector_to_local(Vector::ith(index, 1.0)).xy(),
                Ink::Colour(Colour::Index(colour)),
            );
            let Some(direction) = seen.try_normalize(0.2) else { continue };
            let tip = origin + seen * length;
            self.trace(&Stroke::Segment([origin, tip].map(|end| end.coords.push(0.0).into())), ink);
            self.letter(
                letter,
                tip + direction * 2.5 * self.scene.fineness
                    - Vector2::x() * self.scene.fineness / 2.0,
                ink,
            );
        }
    }

    /// Small enough that a device with characters of its own uses those.
    fn lettering(&self) -> f64 {
        (0.99 * self.device.legible_height()).max(LEAST_LETTERING * self.scene.fineness)
    }

    /// `start` is half-way up the capitals.
    fn letter(&mut self, text: &str, start: Point2, ink: Ink) {
        let height = self.lettering();
        let origin = (start - Vector2::y() * height / 2.0).coords.push(0.0).into();
        let placement = Affine::placing(&Frame::MODEL, origin, 0.0, Vector::repeat(height));
        self.trace(&Stroke::Text { text: text.to_owned(), placement }, ink);
    }

    fn trace(&mut self, stroke: &Stroke, ink: Ink) {
        let (device, window, travelled) = (&mut *self.device, &self.scene.window, &mut 0.0);
        Tracer { device, window, ink, pattern: &[], pattern_scale: 1.0, travelled }.stroke(stroke);
    }
}
