//! Type 19 form 80 (ours): a cone or a cylinder between two parallel circles.
//!
//! The manual's own cones are made from a line, and cannot be skewed.

use std::f64::consts::{PI, TAU};

use anyhow::{Result, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Circle, Line, Shape, Stroke};
use crate::geometry::span::Span;
use crate::geometry::surfaces::{Patch, Revolution, Sheet};
use crate::geometry::{Affine, EllipticArc, Frame, Point, Vector};
use crate::text::{number, numbers};

const FORM: u8 = 80;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cone {
    /// Both circles are parallel to its XY plane.
    pub frame: Frame,
    pub centres: [Point; 2],
    /// Either may be zero.
    pub radii: [f64; 2],
    /// Whether its ends are closed, to make a solid.
    pub capped: bool,
}

impl Cone {
    fn circles(&self) -> impl Iterator<Item = Circle> {
        let ends = self.centres.into_iter().zip(self.radii).filter(|(_, radius)| *radius > 0.0);
        ends.map(|(centre, radius)| Circle::whole(self.frame, centre, radius))
    }

    fn rules(&self) -> [Line; 4] {
        [self.frame.x, self.frame.y, -self.frame.x, -self.frame.y].map(|outwards| Line {
            start: self.centres[0] + outwards * self.radii[0],
            end: self.centres[1] + outwards * self.radii[1],
        })
    }

    /// From the first centre to the second, in its frame.
    fn axis(&self) -> Vector {
        self.frame.vector_to_local(self.centres[1] - self.centres[0])
    }
}

impl Figure for Cone {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        ensure!(heading.form == FORM, "form {} is not one that this version knows", heading.form);
        let mut centre = || words.point(["center X", "center Y", "center Z"]);
        Ok(Self {
            frame: heading.frame,
            centres: [centre()?, centre()?],
            radii: [words.real("first radius")?, words.real("second radius")?],
            capped: words.flag("capped flag")?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.reals(self.centres.iter().flat_map(|centre| centre.iter()));
        words.reals(&self.radii);
        words.integer(self.capped);
    }

    fn type_name(&self) -> &'static str {
        "cone"
    }

    fn facts(&self) -> Vec<Fact> {
        let [first, second] = self.radii;
        let volume = PI / 3.0 * self.axis().z.abs() * (first * (first + second) + second * second);
        let mut facts = vec![
            ("base", numbers(self.centres[0].iter())),
            ("top", numbers(self.centres[1].iter())),
            ("radii", numbers(&self.radii)),
        ];
        facts.extend(self.capped.then(|| ("volume", number(volume))));
        facts
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        self.circles().for_each(|circle| circle.strokes(draw));
        self.rules().iter().for_each(|rule| rule.strokes(draw));
    }

    fn transform(&mut self, by: &Affine) {
        self.frame = self.frame.following(by);
        by.place_all(&mut self.centres);
        self.radii = self.radii.map(|radius| radius * by.scale());
    }

    fn patches(&self) -> Vec<Patch> {
        let rim = |end: usize| {
            let [u, v] = [self.frame.x, self.frame.y].map(|axis| axis * self.radii[end]);
            Span::Arc(EllipticArc { centre: self.centres[end], u, v, start: 0.0, sweep: TAU })
        };
        let side = Patch {
            is_reversed: self.axis().z < 0.0,
            ..Sheet::Ruled([0, 1].map(|end| rim(end).into())).into()
        };
        let cap = |end: usize| {
            let radius = Span::Line([self.centres[end], rim(end).at(0.0)]);
            let disc = Revolution {
                profile: radius.into(),
                origin: self.centres[end],
                axis: self.frame.z,
                start: 0.0,
                sweep: TAU,
            };
            Patch { is_reversed: (end == 0) != side.is_reversed, ..Sheet::Revolved(disc).into() }
        };
        let caps = (0..2).filter(|end| self.capped && self.radii[*end] > 0.0).map(cap);
        [side.clone()].into_iter().chain(caps).collect()
    }

    fn location(&self) -> Option<Point> {
        Some(self.centres[0])
    }

    fn radius(&self) -> Option<f64> {
        Some(self.radii[0])
    }

    /// That of its side. The integrand is periodic, so even steps converge very fast.
    fn area(&self) -> Option<f64> {
        const STEPS: u32 = 256;
        let (axis, [first, second]) = (self.axis(), self.radii);
        let slant = |step: u32| {
            let (sine, cosine) = (TAU * f64::from(step) / f64::from(STEPS)).sin_cos();
            axis.z.hypot(second - first + axis.x * cosine + axis.y * sine)
        };
        Some(PI * (first + second) * (0..STEPS).map(slant).sum::<f64>() / f64::from(STEPS))
    }

    fn form(&self) -> Option<u8> {
        Some(FORM)
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.frame)
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        Ok(self.circles().map(Shape::from).chain(self.rules().map(Shape::from)).collect())
    }
}
