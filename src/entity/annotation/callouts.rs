//! Laying out labels, balloons, surface texture symbols, and other text that points at something.

use std::f64::consts::FRAC_PI_2;

use super::picture::{Block, Picture};
use super::track::CLEARANCE;
use super::{Annotation, Kind, Texture, angle_of, towards, unit};
use crate::common::drafting::Arrowhead;
use crate::geometry::planar::left_of;
use crate::geometry::{Point2, Vector2, font};
use crate::text::number;

/// To the right or to the left, away from what is pointed at.
pub fn away(tip: Point2, elbow: Point2) -> Vector2 {
    if elbow.x < tip.x { -Vector2::x() } else { Vector2::x() }
}

impl Picture {
    /// A leader ends in an arrow, or in a dot, and never in a tick.
    pub fn leader(&mut self, tip: Point2, tail: Point2) {
        if self.arrowhead == Arrowhead::Tick {
            self.arrowhead = self.rules.arrowhead;
        }
        self.line(tip, tail);
        self.arrow(tip, tail);
    }

    /// A leader with a level shoulder, which runs under the text or up to the middle of its first line.
    pub fn label(&mut self, tip: Point2, elbow: Point2, text: Block) {
        let (onwards, size) = (away(tip, elbow) * self.size, text.size);
        self.leader(tip, elbow);
        let (shoulder, indent, lift) = match self.rules.is_text_aligned {
            true => (size.x + CLEARANCE, CLEARANCE, size.y / 2.0 + CLEARANCE),
            false if text.is_plain_text() => (1.0, 1.0 + CLEARANCE, (1.0 - size.y) / 2.0),
            false => (1.0, 1.0 + CLEARANCE, 0.0),
        };
        self.line(elbow, elbow + onwards * shoulder);
        let centre = elbow + onwards * (indent + size.x / 2.0) + Vector2::y() * lift * self.size;
        self.put(text, centre, 0.0);
    }
}

impl Block {
    fn is_plain_text(&self) -> bool {
        let lines = self.wording.split('\n').count() as f64;
        (self.size.y - (lines + (lines - 1.0) * Self::LINE_GAP)).abs() < 1e-9
    }
}

impl Annotation {
    /// A leader that ends within an outline, and not on one, ends in a dot.
    fn choose_tip(&self, picture: &mut Picture) {
        if self.points.len() == 1 && self.style.drafting.arrowhead == Arrowhead::Standard {
            picture.arrowhead = Arrowhead::Dot;
        }
    }
}

pub fn label(label: &Annotation, picture: &mut Picture) {
    label.choose_tip(picture);
    picture.label(label.points[0], label.at, label.legend());
}

/// A datum target is a balloon in two halves, whose leader ends at a cross.
pub fn balloon(balloon: &Annotation, picture: &mut Picture) {
    let (tip, centre, size) = (balloon.points[0], balloon.at, picture.size);
    let name = balloon.legend();
    let is_target = balloon.kind == Kind::DatumTarget;
    let area = Block::text(if is_target { &balloon.texts[1] } else { "" });
    let radius = match is_target {
        true => (name.size.x.max(area.size.x) / 2.0 + 0.2).hypot(1.5).max(1.9),
        false => (name.size.norm() / 2.0 + 0.3).max(1.5),
    } * size;
    let rim = centre + unit(tip - centre) * radius;
    picture.circle(centre, radius);
    if is_target {
        picture.put(name, centre - Vector2::y() * 0.85 * size, 0.0);
        picture.put(area, centre + Vector2::y() * 0.85 * size, 0.0);
        picture.line(centre - Vector2::x() * radius, centre + Vector2::x() * radius);
        [Vector2::new(0.5, 0.5), Vector2::new(0.5, -0.5)]
            .into_iter()
            .for_each(|arm| picture.line(tip - arm * size, tip + arm * size));
        return picture.line(tip, rim);
    }
    picture.put(name, centre, 0.0);
    if (tip - centre).norm() > radius {
        balloon.choose_tip(picture);
        picture.leader(tip, rim);
    }
}

/// Returns the block, and how far its point is from its left side.
fn texture_symbol(symbol: &Annotation) -> (Block, f64) {
    const SHORT_LEG: f64 = 1.4;
    const LONG_LEG: f64 = 3.0;
    let lean = 30f64.to_radians().tan();
    let (roughness, process) = (symbol.legend(), Block::text(&symbol.texts[1]));
    // The roughness stands over the notch, clear of the long leg.
    let point = (roughness.size.x - lean * SHORT_LEG + 0.1).max(lean * SHORT_LEG);
    let (short, top) = ([point - lean * SHORT_LEG, SHORT_LEG], [point + lean * LONG_LEG, LONG_LEG]);
    let bar = if symbol.texts[1].is_empty() { 0.0 } else { process.size.x + 0.4 };
    let size = Vector2::new(
        top[0] + bar,
        (LONG_LEG + 0.4 + process.size.y).max(SHORT_LEG + 0.35 + roughness.size.y),
    );
    let roughness_corner = [point + lean * SHORT_LEG - 0.1 - roughness.size.x, SHORT_LEG + 0.35];
    let mut block = Block::blank(size)
        .with(roughness, roughness_corner)
        .ruled(short, [point, 0.0])
        .ruled([point, 0.0], top);
    if bar > 0.0 {
        block = block.with(process, [top[0] + 0.2, LONG_LEG + 0.4]).ruled(top, [size.x, LONG_LEG]);
    }
    let block = match symbol.kind {
        Kind::SurfaceTexture(Texture::Machined) => {
            block.ruled(short, [point + lean * SHORT_LEG, SHORT_LEG])
        }
        Kind::SurfaceTexture(Texture::Unmachined) => {
            block.ringed([point, SHORT_LEG * 2.0 / 3.0], SHORT_LEG / 3.0)
        }
        _ => block,
    };
    (block, point)
}

/// It stands on a surface where it can be read from the foot or the right, and otherwise on a leader.
pub fn surface_texture(symbol: &Annotation, picture: &mut Picture) {
    let (tip, at, size) = (symbol.points[0], symbol.at, picture.size);
    let (normal, (block, point)) = (unit(symbol.points[1] - tip), texture_symbol(symbol));
    let is_readable = normal.y > 0.4 || normal.x < -0.9 && normal.y > -1e-9;
    let (foot, up) = if is_readable && (at - tip).norm() <= 3.0 * size {
        (tip, normal)
    } else {
        let (elbow, width) =
            (tip + unit(at - tip) * (at - tip).norm().max(2.0 * size), block.size.x * size);
        // Under a surface, the symbol stands up towards it and must stop short.
        let needed = (block.size.y + CLEARANCE) * size * -normal.y;
        let elbow = elbow
            + normal * (needed - normal.dot(&(elbow - tip))).max(0.0) * f64::from(normal.y < 0.0);
        let onwards = away(tip, elbow);
        picture.leader(tip, elbow);
        picture.line(elbow, elbow + onwards * (width + CLEARANCE * size));
        let left = if onwards.x > 0.0 { CLEARANCE * size } else { -width - CLEARANCE * size };
        (elbow + Vector2::x() * (left + point * size), Vector2::y())
    };
    let along = -left_of(up);
    let centre = foot + (along * (block.size.x / 2.0 - point) + up * block.size.y / 2.0) * size;
    picture.put(block, centre, angle_of(along));
}

/// Each line reads from left to right, with the middle of the first one's baseline at `at`.
pub fn arc_note(note: &Annotation, picture: &mut Picture) {
    let (centre, size) = (note.points[0], picture.size);
    let (middle, outwards) =
        (angle_of(note.at - centre), if note.at.y >= centre.y { 1.0 } else { -1.0 });
    for (index, line) in note.legend().wording.split('\n').enumerate() {
        let drop = index as f64 * (1.0 + Block::LINE_GAP);
        let radius = ((note.at - centre).norm() + outwards * (0.5 - drop) * size).max(size);
        // Characters are spaced along their inner edges, so that they never touch.
        let per_height = -outwards * size / (radius - size / 2.0);
        let mut pen = -font::width(line) / 2.0;
        for character in line.chars() {
            let block = Block::text(character.encode_utf8(&mut [0; 4]));
            let angle = middle + (pen + block.size.x / 2.0) * per_height;
            pen += block.size.x;
            picture.put(block, centre + towards(angle) * radius, angle - outwards * FRAC_PI_2);
        }
    }
}

/// `2:1`, `1:1` or `1:50`.
pub fn ratio(scale: f64) -> String {
    let spelt = |value: f64| number((value * 1000.0).round() / 1000.0);
    if scale >= 1.0 { format!("{}:1", spelt(scale)) } else { format!("1:{}", spelt(scale.recip())) }
}

pub fn detail(detail: &Annotation, picture: &mut Picture) {
    let (centre, size, name) = (detail.points[0], picture.size, detail.legend().wording);
    let (radius, large) =
        ((detail.points[1] - centre).norm(), (detail.points[2] - detail.at).norm());
    let scale = ratio(large / radius.max(f64::MIN_POSITIVE));
    let caption = if picture.rules.is_text_aligned {
        format!("{name} ({scale})")
    } else {
        format!("DETAIL {name} ({scale})")
    };
    picture.circle(detail.at, large);
    picture.put(
        Block::text(&caption).scaled(1.2),
        detail.at - Vector2::y() * (large + 1.8 * size),
        0.0,
    );
    picture.circle(centre, radius);
    let letter = Block::text(&name).scaled(1.2);
    let reach = radius + (letter.size.norm() / 2.0 + CLEARANCE) * size;
    picture.put(letter, centre + unit(detail.at - centre) * reach, 0.0);
}
