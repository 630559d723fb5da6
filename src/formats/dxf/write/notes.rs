//! TEXT, ATTRIB, ATTDEF, SHAPE and MTEXT.

use super::Writer;
use super::entities::Subject;
use super::names::legal;
use super::output::tidy;
use crate::common::Flags;
use crate::entity::{Elevation, Field, Justification, LINE_SPACING, Note, Paragraph, Role};
use crate::formats::dxf::{paragraphs, strings};
use crate::geometry::sin_cos;

/// The longest piece of an MTEXT, in bytes as written.
const LONGEST_PIECE: usize = 250;

impl Writer<'_> {
    pub(super) fn note(&mut self, subject: &Subject<'_>, note: &Note) {
        match &note.role {
            Role::Symbol => self.symbol(subject, note),
            Role::Paragraph(paragraph) if self.out.is_2000() => {
                self.paragraph(subject, note, paragraph)
            }
            Role::FieldDefinition(field) => {
                self.field(subject, note, field, ["ATTDEF", "AcDbAttributeDefinition"])
            }
            // Outside an insert, an ATTRIB is an error.
            Role::Field(field) if subject.entity.flags.contains(Flags::DORMANT) => {
                self.field(subject, note, field, ["ATTRIB", "AcDbAttribute"]);
            }
            Role::Paragraph(_) => {
                self.report.repaired(
                    "paragraphs, written as lines of text (--dxf-version r2000 keeps them)",
                    "",
                );
                note.lines().iter().for_each(|line| self.text(subject, line));
            }
            _ if note.text.contains('\n') => {
                note.lines().iter().for_each(|line| self.text(subject, line))
            }
            _ => self.text(subject, note),
        }
    }

    fn begin_text(&mut self, subject: &Subject<'_>, note: &Note, names: [&str; 2], text_code: i16) {
        self.begin(subject, names);
        self.out.point_at(10, subject.in_plane(&note.plane, note.origin), note.plane.depth);
        self.out.real(40, note.height);
        self.out.text(text_code, &strings::contract_symbols(&note.text));
        self.out.real_unless(50, subject.angle(&note.plane, note.angle), 0.0);
        self.out.real_unless(41, note.aspect, 1.0);
        self.out.real_unless(51, tidy(note.slant.to_degrees()), 0.0);
        self.style(note);
        self.out.integer_unless_zero(
            71,
            u8::from(note.backwards) << 1 | u8::from(note.upside_down) << 2,
        );
        if note.is_justified() {
            self.out.integer(72, note.justification as u8);
            self.out.point_at(11, subject.in_plane(&note.plane, note.anchor), note.plane.depth);
        }
    }

    /// A style is named only if the table has it.
    fn style(&mut self, note: &Note) {
        if !note.style.is_empty() && self.plan.usage.styles.contains(&note.style) {
            self.out.text(7, &legal(&note.style));
        }
    }

    fn text(&mut self, subject: &Subject<'_>, note: &Note) {
        self.begin_text(subject, note, ["TEXT", "AcDbText"], 1);
        self.out.subclass("AcDbText");
        self.out.integer_unless_zero(73, note.elevation as u8);
        self.end(subject);
    }

    fn symbol(&mut self, subject: &Subject<'_>, note: &Note) {
        self.begin_text(subject, note, ["SHAPE", "AcDbShape"], 2);
        self.end(subject);
    }

    fn field(
        &mut self,
        subject: &Subject<'_>,
        note: &Note,
        field: &Field,
        [name, subclass]: [&str; 2],
    ) {
        self.begin_text(subject, note, [name, "AcDbText"], 1);
        self.out.subclass(subclass);
        if name == "ATTDEF" {
            self.out.text(3, &field.prompt);
        }
        self.out.text(2, &field.tag);
        self.out.integer(70, field.flags);
        self.out.integer_unless_zero(73, field.length as i16);
        self.out.integer_unless_zero(74, note.elevation as u8);
        self.end(subject);
    }

    fn paragraph(&mut self, subject: &Subject<'_>, note: &Note, paragraph: &Paragraph) {
        let (text, height) = match &paragraph.formatted {
            kept if !kept.is_empty() => (kept.clone(), paragraph.nominal_height),
            _ => (
                strings::contract_symbols(&paragraphs::formatted(&note.text)).into_owned(),
                note.height,
            ),
        };
        let row = [Elevation::Top, Elevation::Middle]
            .iter()
            .position(|it| *it == note.elevation)
            .unwrap_or(2);
        let column =
            Justification::ALL[..3].iter().position(|it| *it == note.justification).unwrap_or(1);
        self.begin_plain(subject, ["MTEXT", "AcDbMText"]);
        self.out.point(10, note.plane.to_model(note.anchor));
        self.out.reals(&[(40, height), (41, paragraph.width)]);
        self.out.count(71, 3 * row + column + 1);
        self.out.integer(72, 1);
        let mut rest = &text[..];
        while let Some(length) = first_piece(rest) {
            self.out.text(3, &rest[..length]);
            rest = &rest[length..];
        }
        self.out.text(1, rest);
        self.style(note);
        let (frame, (sine, cosine)) = (note.plane.frame, sin_cos(note.angle));
        self.out.point(210, frame.z.into());
        self.out.point(11, (frame.x * cosine + frame.y * sine).into());
        self.out.real(44, tidy(note.downspace / LINE_SPACING));
        self.end(subject);
    }
}

/// How much of a text goes in one group; `None` if it all does.
fn first_piece(text: &str) -> Option<usize> {
    let mut written = Vec::new();
    let overflows = |(_, character): &(usize, char)| {
        strings::encode(character.encode_utf8(&mut [0; 4]), &mut written);
        written.len() > LONGEST_PIECE
    };
    text.char_indices().find(overflows).map(|(offset, _)| offset)
}
