//! Type 91 (ours): the border of a sheet of paper, with its zones and its title block.

use super::callouts::ratio;
use super::picture::{Block, Picture};
use super::{Annotation, Kind};
use crate::common::Units;
use crate::entity::{Attribute, Entity, Shape};
use crate::geometry::{Point2, Vector2, symbols};
use crate::text::is_same_name;

/// Each with its long and its short side, in millimetres.
pub const PAPERS: [(&str, [f64; 2]); 10] = [
    ("A4", [297.0, 210.0]),
    ("A3", [420.0, 297.0]),
    ("A2", [594.0, 420.0]),
    ("A1", [841.0, 594.0]),
    ("A0", [1189.0, 841.0]),
    ("A", [279.4, 215.9]),
    ("B", [431.8, 279.4]),
    ("C", [558.8, 431.8]),
    ("D", [863.6, 558.8]),
    ("E", [1117.6, 863.6]),
];

/// The attribute of a sheet whose sub-attributes fill its title block.
pub const TITLE_ATTRIBUTE: &str = "TITLE";
pub const TITLE_FIELDS: [&str; 10] = [
    "NAME",
    "NUMBER",
    "REVISION",
    "SHEET",
    "COMPANY",
    "MATERIAL",
    "TOLERANCE",
    "DRAWN",
    "CHECKED",
    "DATE",
];

/// The rest of this file is in millimetres on the paper.
const TEXT_HEIGHT: f64 = 3.5;
const MARGIN: f64 = 10.0;
const BINDING_MARGIN: f64 = 20.0;
const TITLE_BLOCK: [f64; 2] = [180.0, 36.0];
const ZONE: f64 = 50.0;

/// A caption, the field that it is for, and its box: left, foot, width and height.
const BOXES: [(&str, &str, [f64; 4]); 13] = [
    ("COMPANY", "COMPANY", [0.0, 18.0, 60.0, 18.0]),
    ("TITLE", "NAME", [60.0, 18.0, 120.0, 18.0]),
    ("MATERIAL", "MATERIAL", [0.0, 9.0, 60.0, 9.0]),
    ("DRAWING NUMBER", "NUMBER", [100.0, 9.0, 64.0, 9.0]),
    ("REVISION", "REVISION", [164.0, 9.0, 16.0, 9.0]),
    ("GENERAL TOLERANCE", "TOLERANCE", [60.0, 9.0, 40.0, 9.0]),
    ("DRAWN", "DRAWN", [0.0, 0.0, 30.0, 9.0]),
    ("CHECKED", "CHECKED", [30.0, 0.0, 30.0, 9.0]),
    ("DATE", "DATE", [60.0, 0.0, 40.0, 9.0]),
    ("SCALE", "SCALE", [100.0, 0.0, 22.0, 9.0]),
    ("SIZE, UNITS", "SIZE", [122.0, 0.0, 22.0, 9.0]),
    ("", "PROJECTION", [144.0, 0.0, 20.0, 9.0]),
    ("SHEET", "SHEET", [164.0, 0.0, 16.0, 9.0]),
];

impl Annotation {
    /// The size of text for a sheet on which a millimetre is so long.
    pub fn sheet_text_size(millimetre: f64) -> f64 {
        TEXT_HEIGHT * millimetre
    }

    /// For a sheet, its width and its height in millimetres.
    pub fn paper(&self) -> Vector2 {
        let own = self.upright();
        ((own.at - own.points[0]).abs() * TEXT_HEIGHT / self.style.size)
            .map(|side| (side * 1e6).round() / 1e6)
    }

    fn field(&self, name: &str) -> String {
        let (paper, millimetres) = (self.paper(), self.style.millimetres);
        match name {
            "SCALE" => ratio(TEXT_HEIGHT / (self.style.size * millimetres)),
            "SIZE" => {
                let size = PAPERS.iter().find(|(_, sides)| *sides == [paper.max(), paper.min()]);
                let units = Units::ALL.into_iter().find(|it| it.millimetres() == millimetres);
                format!("{} {}", size.map_or("", |it| it.0), units.map_or("", |it| it.name()))
            }
            _ => TITLE_FIELDS
                .iter()
                .zip(&self.texts)
                .find(|it| *it.0 == name)
                .map(|it| it.1.clone())
                .unwrap_or_default(),
        }
    }
}

impl Entity {
    /// Copies a sheet's attributes into its title block.
    pub fn fill_title_block(&mut self) {
        let Shape::Annotation(sheet) = &mut self.shape else { return };
        if sheet.kind == Kind::Sheet {
            let title = self.attributes.iter().find(|it| is_same_name(&it.name, TITLE_ATTRIBUTE));
            let values = title.map(Attribute::label).map(|label| label.values).unwrap_or_default();
            let value = |field: &&str| {
                values.iter().find(|it| is_same_name(&it.name, field)).map(|it| &*it.value)
            };
            sheet.texts = TITLE_FIELDS
                .iter()
                .map(|field| symbols::expand(value(field).unwrap_or_default()))
                .collect();
        }
    }
}

pub fn sheet(sheet: &Annotation, picture: &mut Picture) {
    let paper = sheet.paper();
    let frame = Block::blank(paper - Vector2::new(MARGIN + BINDING_MARGIN, 2.0 * MARGIN)).framed();
    let title_corner = [paper.x - MARGIN - TITLE_BLOCK[0], MARGIN];
    let whole = zones(trimming_marks(paper))
        .with(frame, [BINDING_MARGIN, MARGIN])
        .with(title_block(sheet), title_corner);
    picture.put(
        whole.scaled(TEXT_HEIGHT.recip()),
        Point2::from(sheet.at.coords.lerp(&sheet.points[0].coords, 0.5)),
        0.0,
    );
}

fn trimming_marks(paper: Vector2) -> Block {
    let corners = [[0.0, 0.0], [paper.x, 0.0], [paper.x, paper.y], [0.0, paper.y]];
    corners.into_iter().fold(Block::blank(paper), |block, [x, y]| {
        let inwards = |edge: f64| if edge == 0.0 { 5.0 } else { edge - 5.0 };
        block.ruled([x, y], [inwards(x), y]).ruled([x, y], [x, inwards(y)])
    })
}

/// Numbers run along the sheet from the left, and letters down it from the top.
fn zones(mut block: Block) -> Block {
    const LETTERS: &[u8] = b"ABCDEFGHJKLMNPQRSTUVWXYZ";
    const DEPTH: f64 = 5.0;
    let (low, high) = (Vector2::new(BINDING_MARGIN, MARGIN), block.size.add_scalar(-MARGIN));
    for axis in 0..2 {
        let (length, other) = (high[axis] - low[axis], 1 - axis);
        let count = 2 * (length / ZONE / 2.0).round().clamp(1.0, 12.0) as usize;
        let place = |zone: f64, across: f64| {
            let along = zone * length / count as f64;
            if axis == 0 { [low.x + along, across] } else { [across, high.y - along] }
        };
        for (zone, edge) in
            (0..count).flat_map(|zone| [low[other] - DEPTH, high[other]].map(|edge| (zone, edge)))
        {
            let name = if axis == 0 {
                (zone + 1).to_string()
            } else {
                char::from(LETTERS[zone]).to_string()
            };
            let (name, [x, y]) =
                (Block::text(&name).scaled(2.5), place(zone as f64 + 0.5, edge + DEPTH / 2.0));
            let corner = [x - name.size.x / 2.0, y - name.size.y / 2.0];
            block = block.with(name, corner);
            if zone > 0 {
                block = block.ruled(place(zone as f64, edge), place(zone as f64, edge + DEPTH));
            }
        }
    }
    block
}

fn title_block(sheet: &Annotation) -> Block {
    BOXES.into_iter().fold(
        Block::blank(TITLE_BLOCK.into()),
        |block, (caption, field, [x, y, width, height])| {
            let contents = match field {
                "PROJECTION" => projection_symbol(sheet.style.rules().is_third_angle),
                _ => {
                    let size = if field == "NAME" {
                        6.0
                    } else if height > 9.0 {
                        4.0
                    } else {
                        3.0
                    };
                    Block::text(&sheet.field(field)).scaled(size).within(width - 3.0, height - 5.0)
                }
            };
            let room = Vector2::new(width, if caption.is_empty() { height } else { height - 2.5 });
            let cell = Block::blank(Vector2::new(width, height))
                .with(Block::text(caption).scaled(1.6), [0.8, height - 2.4])
                .with(contents.in_box(room, [0.5; 2]), [0.0; 2]);
            // Its foot and its right side are those of its neighbours, or of the border.
            block.with(
                cell.ruled([0.0, 0.0], [0.0, height]).ruled([0.0, height], [width, height]),
                [x, y],
            )
        },
    )
}

/// A cone, and the view of its small end: beside that end in third angle, and beyond the other in first.
fn projection_symbol(is_third_angle: bool) -> Block {
    let (cone, rings) = if is_third_angle { (9.0, 3.5) } else { (0.5, 12.0) };
    let corners = [[cone, 1.5], [cone + 6.0, 0.0], [cone + 6.0, 6.0], [cone, 4.5], [cone, 1.5]];
    let block =
        Block::blank(Vector2::new(15.5, 6.0)).ringed([rings, 3.0], 3.0).ringed([rings, 3.0], 1.5);
    let block = block.ruled([-0.3, 3.0], [15.8, 3.0]).ruled([rings, -0.6], [rings, 6.6]);
    corners.array_windows().fold(block, |block, [from, to]| block.ruled(*from, *to))
}
