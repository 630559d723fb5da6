//! The pen plotter: it chooses pens, and joins the display file's vectors into trails on a surface.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};

use super::pens::{self, Coverage};
use super::surface::{Nib, Piece, Surface, Trail, heights};
use crate::common::{LineFonts, Modals, Pen};
use crate::display::{Device, Duty, Ink, Window};
use crate::geometry::region::Outline;
use crate::geometry::{EllipticArc, Point2, Vector2, font};

/// The size of the window's pixels. Chords stray by a fifth of one, which is 0.01 mm.
pub const PIXELS_PER_MILLIMETRE: f64 = 20.0;
/// Lines, arcs and corners on one page, which most formats hold in memory.
pub const MOST_MARKS: usize = 30_000_000;
/// Before more than these are kept, it is worth finding out whether they will all fit.
const MANY_MARKS: usize = 12_000_000;
/// Readers have small buffers for one path.
const LONGEST_TRAIL: usize = 1000;
/// Ends that are nearer than this, in millimetres, meet.
const JOINING_DISTANCE: f64 = 5e-4;
/// The arms of the cross that shows a point, in millimetres.
const POINT_MARK: f64 = 0.75;

/// How a view lies on the paper.
#[derive(Clone, Copy, Debug)]
pub struct Framing {
    /// In millimetres.
    pub paper: Vector2,
    /// What is drawn, in the plotter's pixels. It is in the middle of the paper.
    pub window: Window,
}

impl Framing {
    pub fn to_paper(self, pixel: Point2) -> Point2 {
        Point2::from(self.paper / 2.0) + (pixel - self.window.middle()) / PIXELS_PER_MILLIMETRE
    }
}

/// What could not be plotted as it is.
#[derive(Debug, Default)]
pub struct Shortfalls {
    pub lacking_characters: BTreeSet<char>,
    pub dense_hatches: usize,
}

pub struct Plotter<'a, S> {
    surface: &'a mut S,
    modals: &'a Modals,
    framing: Framing,
    shortfalls: &'a mut Shortfalls,
    /// Set once there are too many marks, so that painting can be abandoned.
    is_full: &'a AtomicBool,
    marks: usize,
    /// Goes through the plot on no paper, and says whether it is within the limit.
    pub rehearsal: Option<&'a dyn Fn() -> bool>,
    /// That of the pen that was last taken.
    width: f64,
    trail: Trail,
    /// How the trail so far was drawn, and where it ends.
    drawn_with: Option<(Ink, f64)>,
    position: Point2,
}

impl<'a, S: Surface> Plotter<'a, S> {
    pub fn new(
        surface: &'a mut S,
        modals: &'a Modals,
        framing: Framing,
        shortfalls: &'a mut Shortfalls,
        is_full: &'a AtomicBool,
    ) -> Self {
        Self {
            surface,
            modals,
            framing,
            shortfalls,
            is_full,
            marks: 0,
            rehearsal: None,
            width: modals.plot.pen_width(Pen::default()),
            trail: Trail::default(),
            drawn_with: None,
            position: Point2::origin(),
        }
    }

    /// Puts the trail so far on the surface. A plot must end with this.
    pub fn lift_pen(&mut self) {
        if let Some((ink, width)) = self.drawn_with.take() {
            let colour = pens::colour(ink, self.modals.plot.inks, Coverage::Line);
            self.surface.stroke(&self.trail, Nib { colour, width });
            self.trail.pieces.clear();
        }
    }

    /// Clipping what reaches vastly far leaves errors, which must not send the pen off the paper.
    fn on_paper(&self, pixel: Point2) -> Point2 {
        self.framing.to_paper(pixel.sup(&Point2::origin()).inf(&self.framing.window.size.into()))
    }

    fn has_room_for(&mut self, marks: usize) -> bool {
        self.marks += marks;
        if self.marks > MANY_MARKS && self.rehearsal.take().is_some_and(|fits| !fits()) {
            self.marks += MOST_MARKS;
        }
        if self.marks > MOST_MARKS {
            self.is_full.store(true, Ordering::Relaxed);
        }
        self.marks <= MOST_MARKS
    }

    fn draw(&mut self, [from, to]: [Point2; 2], piece: Piece, ink: Ink) {
        if !self.has_room_for(1) {
            return;
        }
        let carries_on = self.drawn_with == Some((ink, self.width))
            && (from - self.position).amax() < JOINING_DISTANCE
            && self.trail.pieces.len() < LONGEST_TRAIL;
        if !carries_on {
            self.lift_pen();
            (self.trail.start, self.drawn_with) = (from, Some((ink, self.width)));
        } else if from == to && matches!(piece, Piece::LineTo(_)) {
            return;
        }
        self.trail.pieces.push(piece);
        self.position = to;
    }
}

impl<S: Surface> Device for Plotter<'_, S> {
    fn vector(&mut self, from: Point2, to: Point2, ink: Ink) {
        let ends = [from, to].map(|end| self.on_paper(end));
        self.draw(ends, Piece::LineTo(ends[1]), ink);
    }

    fn area(&mut self, outlines: &[Outline], ink: Ink) {
        let placed = |corners: &Outline| corners.iter().map(|at| self.on_paper(*at)).collect();
        let outlines: Vec<Outline> =
            outlines.iter().filter(|corners| corners.len() >= 3).map(placed).collect();
        let [bottom, top] = heights(&outlines);
        let shading = ((top - bottom) / self.surface.shading_spacing()) as u16;
        let marks = outlines.iter().map(Vec::len).sum::<usize>() + usize::from(shading);
        if !outlines.is_empty() && self.has_room_for(marks) {
            let colour = pens::colour(ink, self.modals.plot.inks, Coverage::Area);
            self.lift_pen();
            self.surface.fill(&outlines, colour);
        }
    }

    fn legible_height(&self) -> f64 {
        0.0
    }

    fn label(&mut self, _: &str, _: Point2, _: f64, _: Ink) -> bool {
        false
    }

    fn is_plotter(&self) -> bool {
        true
    }

    fn take_pen(&mut self, pen: Pen, duty: Duty<'_>) {
        if let Duty::Lettering { text, .. } = duty {
            let lacking = text.chars().filter(|character| font::lacks(*character));
            self.shortfalls.lacking_characters.extend(lacking);
        }
        self.width = pens::width(pen, duty, &self.modals.plot);
    }

    fn arc(&mut self, arc: &EllipticArc, ink: Ink) {
        let [u, v] = [arc.u, arc.v].map(|axis| axis.xy().push(0.0) / PIXELS_PER_MILLIMETRE);
        let centre = self.framing.to_paper(arc.centre.xy()).coords.push(0.0).into();
        let arc = EllipticArc { centre, u, v, ..*arc };
        let ends = [0.0, 1.0].map(|share| arc.along(share).xy());
        // Once rounded, the ends of a speck of an arc would not say where it runs.
        let is_speck = u.norm().max(v.norm()) * arc.sweep.abs() * PIXELS_PER_MILLIMETRE < 1.0;
        self.draw(ends, if is_speck { Piece::LineTo(ends[1]) } else { Piece::Arc(arc) }, ink);
    }

    fn dense_hatch(&mut self, outlines: &[Outline], ink: Ink) {
        self.shortfalls.dense_hatches += 1;
        self.area(outlines, ink);
    }

    fn point_mark(&self) -> f64 {
        POINT_MARK * PIXELS_PER_MILLIMETRE
    }

    fn pattern_scale(&self, _: &[f64], true_scale: f64) -> f64 {
        match self.modals.plot.line_fonts {
            LineFonts::Scaled => true_scale,
            LineFonts::Fixed => PIXELS_PER_MILLIMETRE / self.modals.length_of_millimetres(1.0),
            LineFonts::Solid => 0.0,
        }
    }
}
