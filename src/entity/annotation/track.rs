//! The dimension line, straight or curved: where its text and its arrowheads go.

use super::picture::{Block, Picture};
use super::{angle_of, towards};
use crate::common::drafting::{Arrowhead, Arrows};
use crate::geometry::planar::{CircularArc, Curve, Segment, left_of};
use crate::geometry::{Point2, Vector2, held_within};

/// Between text and the lines about it, in capital heights.
pub const CLEARANCE: f64 = 0.45;

/// A line or a circle, with a place on it from which distances are measured.
#[derive(Clone, Copy)]
pub enum Track {
    Straight {
        origin: Point2,
        direction: Vector2,
    },
    /// Counter-clockwise from the start of the arc.
    Round(CircularArc),
}

impl Track {
    pub fn at(&self, distance: f64) -> Point2 {
        match self {
            Self::Straight { origin, direction } => origin + direction * distance,
            Self::Round(arc) => arc.at(arc.start + distance / arc.radius),
        }
    }

    pub fn direction(&self, distance: f64) -> Vector2 {
        match self {
            Self::Straight { direction, .. } => *direction,
            Self::Round(arc) => left_of(towards(arc.start + distance / arc.radius)),
        }
    }

    pub fn between(&self, from: f64, to: f64) -> Curve {
        match *self {
            Self::Straight { .. } => {
                Curve::Segment(Segment { start: self.at(from), end: self.at(to) })
            }
            Self::Round(arc) => {
                let (start, sweep) = (arc.start + from / arc.radius, (to - from) / arc.radius);
                Curve::Arc(CircularArc { start, sweep, ..arc })
            }
        }
    }
}

/// The same line, in the direction in which text is read from the foot or the right of the sheet.
pub fn reading(direction: Vector2) -> Vector2 {
    let is_forwards = if direction.x.abs() < 1e-9 { direction.y > 0.0 } else { direction.x > 0.0 };
    if is_forwards { direction } else { -direction }
}

/// Distances are along the track. What is measured runs from 0 to `length`.
pub struct DimensionLine {
    pub track: Track,
    pub length: f64,
    /// Where the text is wanted.
    pub wanted: f64,
    /// Which halves are drawn, each with its arrowhead.
    pub halves: [bool; 2],
    /// The start is a centre, with no arrowhead.
    pub is_radius: bool,
    /// A centreline may cross the middle, so text is put to one side of that.
    pub shuns_middle: bool,
    pub arrows: Arrows,
}

struct Setting {
    /// The middle of the text.
    text: f64,
    /// How far the text reaches each way, with its clearance.
    reach: f64,
    are_arrows_out: bool,
}

impl DimensionLine {
    pub fn draw(&self, legend: Block, picture: &mut Picture) {
        let setting = self.set(&legend, picture);
        self.draw_lines(&setting, picture);
        let (arrow, first_end) = (picture.arrow_length(), usize::from(self.is_radius));
        for end in (first_end..2).filter(|end| self.halves[*end]) {
            let (tip, inwards) = [(0.0, arrow), (self.length, -arrow)][end];
            let tail = if setting.are_arrows_out { tip - inwards } else { tip + inwards };
            picture.arrow(self.track.at(tip), self.track.at(tail));
        }
        let on_line = self.track.at(setting.text);
        if !picture.rules.is_text_aligned {
            return picture.put(legend, on_line, 0.0);
        }
        let along = reading(self.track.direction(setting.text));
        let sag = match self.track {
            // Within the curve, the corners of the text would meet it.
            Track::Round(arc) if left_of(along).dot(&(arc.centre - on_line)) > 0.0 => {
                (setting.reach.powi(2) / (2.0 * arc.radius)).min(arc.radius / 2.0)
            }
            _ => 0.0,
        };
        let lift = (CLEARANCE + legend.size.y / 2.0) * picture.size + sag;
        picture.put(legend, on_line + left_of(along) * lift, angle_of(along));
    }

    /// Nothing may go outside its span, where its neighbours are. Arrows with no room become dots, and text
    /// with none stands off, towards `aside`.
    pub fn draw_in_chain(&self, legend: Block, aside: Point2, picture: &mut Picture) {
        let is_inside = |it: Setting| !it.are_arrows_out && (0.0..=self.length).contains(&it.text);
        if self.arrows != Arrows::Automatic || is_inside(self.set(&legend, picture)) {
            return self.draw(legend, picture);
        }
        if picture.has_pointed_arrows() && self.length < 2.6 * picture.arrow_length() {
            picture.arrowhead = Arrowhead::Dot;
        }
        let (middle, along) = (self.track.at(self.length / 2.0), self.track.direction(0.0));
        picture.curve(self.track.between(0.0, self.length));
        for end in (0..2).filter(|end| self.halves[*end]) {
            picture.arrow(self.track.at([0.0, self.length][end]), middle);
        }
        let is_aligned = picture.rules.is_text_aligned;
        let size = legend.size * picture.size;
        let [width, depth] = match is_aligned {
            true => size.into(),
            false => [along, left_of(along)].map(|way| way.abs().dot(&size)),
        };
        let (clear, stand_off) = (CLEARANCE * picture.size, along.perp(&(aside - middle)));
        let (outwards, gap) = match width + clear / 2.0 <= self.length {
            true if is_aligned => (left_of(along), clear),
            true => (left_of(along) * stand_off.signum(), clear),
            false => {
                let rows = stand_off.abs() / picture.size;
                (left_of(along) * stand_off.signum(), clear + rows * (depth + clear))
            }
        };
        if gap > 3.0 * clear {
            picture.line(middle, middle + outwards * (gap - clear / 2.0));
        }
        let angle = if is_aligned { angle_of(along) } else { 0.0 };
        picture.put(legend, middle + outwards * (gap + depth / 2.0), angle);
    }

    fn reach(&self, legend: &Block, distance: f64, picture: &Picture) -> f64 {
        let along = if picture.rules.is_text_aligned {
            Vector2::x()
        } else {
            self.track.direction(distance).abs()
        };
        (along.dot(&legend.size) / 2.0 + CLEARANCE) * picture.size
    }

    fn set(&self, legend: &Block, picture: &Picture) -> Setting {
        let (length, is_aligned) = (self.length, picture.rules.is_text_aligned);
        let arrow = if picture.has_pointed_arrows() { picture.arrow_length() } else { 0.0 };
        let arrows_room = if self.is_radius { 1.3 * arrow } else { 2.6 * arrow };
        let are_out = |room: f64| match self.arrows {
            Arrows::Automatic => room < arrows_room,
            chosen => chosen == Arrows::Out,
        };
        let (middle, inside) = (length / 2.0, held_within(self.wanted, [0.0, length]));
        let reach = self.reach(legend, inside, picture);
        let room = if is_aligned { length } else { length - 2.0 * reach };
        let fits = 2.0 * reach <= length && (are_out(room) || room >= arrows_room);
        if fits && (inside - self.wanted).abs() <= 1e-9 * length {
            let margin = reach + if is_aligned || are_out(room) { 0.0 } else { arrows_room / 2.0 };
            let text = match inside - middle {
                off if self.shuns_middle => middle + off.abs().max(reach).copysign(off),
                off if off.abs() < length / 6.0 => middle,
                _ => inside,
            };
            return Setting {
                text: text.min(length - margin).max(margin),
                reach,
                are_arrows_out: are_out(room),
            };
        }
        let are_arrows_out = are_out(length);
        let tail = if are_arrows_out {
            1.7 * arrow
        } else if is_aligned {
            0.0
        } else {
            arrow
        };
        let is_after = self.is_radius || self.wanted >= middle - 1e-9 * length;
        let beyond = |reach: f64| {
            if is_after {
                self.wanted.max(length + tail + reach)
            } else {
                self.wanted.min(-tail - reach)
            }
        };
        let reach = self.reach(legend, beyond(reach), picture);
        Setting { text: beyond(reach), reach, are_arrows_out }
    }

    fn draw_lines(
        &self,
        &Setting { text, reach, are_arrows_out }: &Setting,
        picture: &mut Picture,
    ) {
        let (length, is_aligned) = (self.length, picture.rules.is_text_aligned);
        let tail = if are_arrows_out { 2.0 * picture.arrow_length() } else { 0.0 };
        let overrun = reach - CLEARANCE * picture.size;
        let from = if self.is_radius { 0.0 } else { (-tail).min(text - overrun) };
        let to = (length + tail).max(text + overrun);
        let parting =
            if (0.0..=length).contains(&text) && !is_aligned { text } else { length / 2.0 };
        let mut gaps = Vec::new();
        if !is_aligned {
            gaps.push([text - reach, text + reach]);
            gaps.extend((are_arrows_out && !self.is_radius).then_some([0.0, length]));
        }
        // The line still runs under text that is on a half which is not drawn.
        let under = if is_aligned { overrun } else { 0.0 };
        gaps.extend((!self.halves[0]).then_some([f64::NEG_INFINITY, (text - under).min(parting)]));
        gaps.extend((!self.halves[1]).then_some([(text + under).max(parting), f64::INFINITY]));
        gaps.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut pen = from;
        for [start, end] in gaps.into_iter().chain([[to; 2]]) {
            if start.min(to) > pen && self.halves != [false; 2] {
                picture.curve(self.track.between(pen, start.min(to)));
            }
            pen = pen.max(end);
        }
    }
}

impl Picture {
    /// From a point of the part, to a little past the dimension line at `end`.
    pub fn extension_line(&mut self, from: Point2, end: Point2) {
        let (gap, past) =
            (self.rules.extension_gap * self.size, self.rules.extension_past * self.size);
        if let Some(direction) = (end - from).try_normalize(gap + 1e-9 * self.size) {
            self.line(from + direction * gap, end + direction * past);
        }
    }
}
