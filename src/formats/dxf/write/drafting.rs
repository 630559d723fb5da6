//! Our own drafting entities. A dimension that DXF has is a DIMENSION, with a style from which another
//! program would draw much the same. The rest are anonymous blocks.

use anyhow::Result;

use super::Writer;
use super::entities::Subject;
use super::output::{degrees, tidy};
use super::tables::{integer, real};
use crate::common::drafting::{Arrowhead, Drafting, Dual, Notation, Presentation};
use crate::entity::annotation::{Annotation, Kind};
use crate::entity::{Dimension, Subattribute};
use crate::formats::dxf::strings;
use crate::geometry::{Point2, Vector, Vector2};

/// Flags of a dimension's type.
const OWNS_ITS_BLOCK: u8 = 32;
const IS_ALONG_X: u8 = 64;
const HAS_TEXT_PLACED: u8 = 128;

pub fn is_dimension(annotation: &Annotation) -> bool {
    let has_type = matches!(
        annotation.kind,
        Kind::Linear(_) | Kind::Coordinate | Kind::Radius | Kind::Diameter | Kind::Angular
    );
    has_type && !annotation.is_isometric()
}

/// The name and the groups of its DIMSTYLE. The name comes from the groups, so that it never clashes.
pub fn style_of(dimension: &Annotation, is_2000: bool) -> (String, Vec<Subattribute>) {
    let (style, rules, (decimals, keeps_zeros)) =
        (&dimension.style, dimension.style.rules(), dimension.precision());
    let (own, size) = (&style.drafting, style.size);
    let has_tolerance = own.deviations != [0.0; 2];
    let is_inch = style.millimetres == 25.4;
    let to_inches =
        if own.notation == Notation::FeetAndInches { style.millimetres / 25.4 } else { 1.0 };
    let reals = [
        (40, 1.0),
        (41, rules.arrow_length * size),
        (42, rules.extension_gap * size),
        (44, rules.extension_past * size),
        (47, own.deviations[0]),
        (48, -own.deviations[1]),
        (140, size),
        (142, if own.arrowhead == Arrowhead::Tick { 0.35 * size } else { 0.0 }),
        (143, if is_inch { 25.4 } else { style.millimetres / 25.4 }),
        (144, dimension.length_factor() * to_inches),
        (146, 0.7),
        (147, if own.presentation == Presentation::Basic { -0.45 * size } else { 0.45 * size }),
    ];
    let flags = [
        (
            71,
            has_tolerance
                && matches!(own.presentation, Presentation::Plain | Presentation::NotToScale),
        ),
        (72, has_tolerance && own.presentation == Presentation::Limits),
        (73, !rules.is_text_aligned),
        (74, !rules.is_text_aligned),
        (75, !own.extension_lines.ends()[0]),
        (76, !own.extension_lines.ends()[1]),
        (77, rules.is_text_aligned),
        (170, own.dual != Dual::Off),
        (172, rules.is_text_aligned),
    ];
    let zeros =
        8 * i64::from(!keeps_zeros) + 4 * i64::from(is_inch && !rules.has_zero_before_inches);
    let later = [
        (79, 2 * i64::from(!keeps_zeros)),
        (179, decimals.into()),
        (271, decimals.into()),
        (272, decimals.into()),
        (275, (own.angles as u8 > 1).into()),
        (
            277,
            match own.notation {
                Notation::Fraction => 5,
                Notation::FeetAndInches => 4,
                _ => 2,
            },
        ),
        (278, u32::from(rules.decimal_sign).into()),
        (281, (!own.dimension_lines.ends()[0]).into()),
        (282, (!own.dimension_lines.ends()[1]).into()),
    ];
    let integers = flags
        .into_iter()
        .map(|(code, flag)| (code, flag.into()))
        .chain([(78, zeros)])
        .chain(later.into_iter().filter(|_| is_2000));
    let groups: Vec<Subattribute> = reals
        .into_iter()
        .map(|(code, value)| real(code, tidy(value)))
        .chain(integers.map(|(code, value)| integer(code, value)))
        .collect();
    let spelt: String =
        groups.iter().map(|group| format!("{} {} ", group.code, group.datum)).collect();
    let hash = xxhash_rust::xxh3::xxh3_64(spelt.as_bytes()) as u32;
    (format!("DDN_{}_{hash:08X}", style.standard.word()), groups)
}

/// Its type, and its points by their group codes.
fn definition(dimension: &Annotation) -> (u8, Vec<(u8, Point2)>) {
    let (points, at) = (&dimension.points, dimension.at);
    let unit = |vector: Vector2| vector.try_normalize(0.0).unwrap_or(Vector2::x());
    match dimension.kind {
        Kind::Linear(_) => {
            let along = unit(points[2] - points[0]);
            (
                0,
                vec![
                    (10, at + along * along.dot(&(points[1] - at))),
                    (13, points[0]),
                    (14, points[1]),
                ],
            )
        }
        Kind::Coordinate => {
            let axis = (points[2] - points[1]).abs();
            (
                6 | if axis.x >= axis.y { IS_ALONG_X } else { 0 },
                vec![(10, points[1]), (13, points[0]), (14, at)],
            )
        }
        Kind::Angular => {
            let (arc, radius) = (dimension.arc(), (at - points[0]).norm());
            let [start, middle, end] =
                [0.0, 0.5, 1.0].map(|share| arc.at(arc.start + share * arc.sweep));
            // Each extension line starts at one of these.
            let foot = |arm: Point2| {
                let own = usize::from(
                    unit(arm - arc.centre).dot(&unit(points[1] - arc.centre)) < 1.0 - 1e-9,
                );
                let along = dimension.foot_of_extension(own).max(0.01 * dimension.style.size);
                arc.centre + unit(arm - arc.centre) * along
            };
            let [start, end] = [start, end].map(foot);
            (
                5,
                vec![
                    (10, arc.centre + unit(middle - arc.centre) * radius),
                    (13, start),
                    (14, end),
                    (15, arc.centre),
                ],
            )
        }
        _ => {
            let radial = dimension.radial_tip() - points[0];
            let (kind, from) = if dimension.kind == Kind::Radius {
                (4, points[0])
            } else {
                (3, points[0] - radial)
            };
            (kind, vec![(10, from), (15, points[0] + radial)])
        }
    }
}

/// Other programs add the sign of a radius or a diameter themselves.
fn text_of(dimension: &Annotation) -> String {
    let Drafting { text, presentation, .. } = &dimension.style.drafting;
    let value = if matches!(dimension.kind, Kind::Linear(_) | Kind::Coordinate) {
        dimension.symbol_form()
    } else {
        Drafting::VALUE.to_owned()
    };
    let form = if *presentation == Presentation::Reference {
        dimension.style.rules().reference
    } else {
        Drafting::VALUE
    };
    let text = text.replacen(Drafting::VALUE, &form.replace(Drafting::VALUE, &value), 1);
    if text == Drafting::VALUE {
        String::new()
    } else {
        strings::contract_symbols(&text).replace('\n', "\\P")
    }
}

impl Writer<'_> {
    pub(super) fn annotation(
        &mut self,
        subject: &Subject<'_>,
        annotation: &Annotation,
    ) -> Result<()> {
        if !is_dimension(annotation) {
            self.report
                .repaired("drafting symbols and sheets, written as blocks of lines and text", "");
            return self.insert_stand_in(subject);
        }
        let (plane, (kind, mut points)) = (annotation.plane, definition(annotation));
        points.insert(1, (11, annotation.text_centre()));
        let angle = |direction: Vector2| subject.angle(&plane, direction.y.atan2(direction.x));
        let values = match annotation.kind {
            Kind::Linear(_) => vec![(50, angle(annotation.points[2] - annotation.points[0]))],
            Kind::Radius | Kind::Diameter => vec![(40, 0.0)],
            Kind::Coordinate => {
                let turn =
                    (angle(annotation.points[2] - annotation.points[1]) + 45.0) % 90.0 - 45.0;
                vec![(51, degrees(-turn.to_radians()))]
            }
            _ => Vec::new(),
        };
        let dimension = Dimension {
            frame: subject.frame,
            picture: subject.pointer,
            offset: Vector::zeros(),
            kind: kind | OWNS_ITS_BLOCK | HAS_TEXT_PLACED,
            points: points.into_iter().map(|(code, point)| (code, plane.to_model(point))).collect(),
            values,
            text: text_of(annotation),
            style: style_of(annotation, self.out.is_2000()).0,
        };
        self.dimension(subject, &dimension)
    }
}
