//! Notes as text and text nodes, and the tags that were read as notes.

use anyhow::Result;

use super::curves::frame_along;
use super::draft::{self, Built, Draft};
use super::entities::Subject;
use super::{Writer, held_element};
use crate::common::Pointer;
use crate::entity::{Note, Role, Shape, Stroke};
use crate::formats::dgn::details::checksum;
use crate::formats::dgn::element::kind;
use crate::formats::dgn::numbers::PER_MULTIPLIER;
use crate::geometry::{Affine, Bounds, Point, Vector, font};

const LONGEST_TEXT: usize = 255;
const LEFT_BOTTOM: u8 = 2;

fn font_number(note: &Note) -> u8 {
    note.style.strip_prefix("FONT").and_then(|number| number.parse().ok()).unwrap_or(0)
}

fn axes(placement: &Affine) -> [Vector; 2] {
    [0, 1].map(|axis| placement.linear.column(axis).into())
}

impl Writer<'_> {
    /// The size, orientation and origin of text whose characters are `width` UORs wide.
    fn lettering(&mut self, draft: &mut Draft, in_file: &Affine, width: f64) {
        let [along, up] = axes(in_file);
        let frame = frame_along(along, up);
        let height = frame.y.dot(&up);
        if frame.x.dot(&up).abs() > 1e-3 * height {
            self.report.repaired("slanted texts, written upright", "");
        }
        // In the plane there is no turning over, and a negative height does it.
        let mirror = if self.plane.is_3d { 1.0 } else { frame.z.z.signum() };
        draft.long(width / PER_MULTIPLIER);
        draft.long(mirror * height / PER_MULTIPLIER);
        draft.orientation(&frame);
        draft.point(in_file.translation.into());
    }

    /// Text from a design file goes back as the bytes that it came in. Other text is in 1252.
    fn encode(&mut self, text: &str, subject: &Subject<'_>) -> Vec<u8> {
        if let Some(bytes) = subject.details.characters.strip_prefix(&checksum(text)) {
            return bytes[..bytes.len().min(LONGEST_TEXT)].to_vec();
        }
        let mut has_loss = false;
        let byte = |character: char| match encoding_rs::WINDOWS_1252.encode(&character.to_string())
        {
            (bytes, _, false) => bytes[0],
            _ => {
                has_loss = true;
                b'?'
            }
        };
        let bytes = text.replace('⌀', "Ø").chars().map(byte).collect();
        if has_loss {
            self.report.lost("texts with characters that code page 1252 lacks, written as ?", text);
        }
        bytes
    }

    /// `in_file` takes the font's coordinates to UORs.
    fn text(&mut self, note: &Note, text: &str, in_file: &Affine, subject: &Subject<'_>) -> Built {
        let [along, up] = axes(in_file);
        let details = subject.details;
        let (justification, blanks) = details.fields.split_first().unwrap_or((&LEFT_BOTTOM, &[]));
        let blanks = &blanks[..(blanks.len() / 3).min(255) * 3];
        let bytes = self.encode(text, subject);
        let mut draft = self.draft(kind::TEXT);
        draft.bytes(&[font_number(note), *justification]);
        self.lettering(
            &mut draft,
            in_file,
            if details.narrowed { up.norm() * note.aspect } else { along.norm() },
        );
        draft.bytes(&[bytes.len() as u8, (blanks.len() / 3) as u8]);
        draft.bytes(&bytes);
        draft.bytes(blanks);
        // The range must hold it in a font whose characters all have the full width, and in ours.
        let in_others = if details.narrowed { 0.0 } else { text.chars().count() as f64 };
        let max = Point::new(font::width(text).max(in_others), 1.0, 0.0);
        draft.range.merge(&Bounds { min: Point::origin(), max }.placed(in_file));
        self.finish(draft, &subject.heading)
    }

    /// A tag goes back as it came, so long as it is where it was.
    fn tag(&mut self, note: &Note, subject: &Subject<'_>) -> Option<Built> {
        let element = held_element(&subject.details.element).filter(|it| it.kind() == kind::TAG)?;
        let (range, start) = (
            element.range().ok()?,
            subject.setting.to_file.point(note.plane.to_model(note.origin)),
        );
        let height = note.height * axes(&subject.setting.to_file)[1].norm();
        let shift = (start.x - range.min.x).hypot(start.y + height / 2.0 - range.centre().y);
        if shift > 1.0 || !self.keeps_plane {
            self.report.repaired("tags that have been moved, written as text", &note.text);
            return None;
        }
        let mut bytes = element.bytes.to_vec();
        bytes[0] = subject.heading.level;
        bytes.get_mut(34..36)?.copy_from_slice(&subject.heading.look.word().to_le_bytes());
        Some(Built::verbatim(bytes, range))
    }

    pub(super) fn note(&mut self, note: &Note, subject: &Subject<'_>) -> Vec<Built> {
        if let Some(tag) = self.tag(note, subject) {
            return vec![tag];
        }
        let (mut lines, mut rules) = (Vec::new(), Vec::new());
        Shape::from(note.clone()).strokes(&mut |stroke| match stroke {
            Stroke::Text { text, placement } => {
                lines.push((text, subject.setting.to_file.after(&placement)))
            }
            Stroke::Segment(ends) => rules.push(ends),
            _ => {}
        });
        if lines.is_empty() || note.role == Role::Symbol {
            self.report.lost("invisible fields and symbols from font files, skipped", &note.text);
            return Vec::new();
        }
        let part = subject.with_heading(subject.heading.of_component());
        // Text that goes back as its own bytes fits, however long it is when spelt out.
        let is_verbatim = subject.details.characters.starts_with(&checksum(&note.text));
        let longest = if is_verbatim { usize::MAX } else { LONGEST_TEXT };
        let mut built = Vec::new();
        for (text, in_file) in &lines {
            let mut in_file = *in_file;
            let characters: Vec<char> = text.chars().collect();
            // An empty line is still an element.
            for start in (0..characters.len().max(1)).step_by(longest) {
                let run: String = characters[start..].iter().take(longest).collect();
                built.push(self.text(
                    note,
                    &run,
                    &in_file,
                    if lines.len() > 1 { &part } else { subject },
                ));
                in_file = in_file.moved(axes(&in_file)[0] * font::width(&run));
            }
        }
        if lines.len() > 1 {
            self.text_nodes = self.text_nodes.wrapping_add(1);
            let [low, high] = self.text_nodes.to_le_bytes();
            let longest = lines.iter().map(|(text, _)| text.chars().count()).max().unwrap_or(0);
            let fields =
                [low, high, u8::MAX, longest.min(LONGEST_TEXT) as u8, font_number(note), 0];
            // The node is justified at its top left.
            let node = lines[0].1.moved(axes(&lines[0].1)[1]);
            built = self.nodes(&node, &fields, note.downspace - 1.0, built, subject);
        }
        built.extend(rules.into_iter().map(|ends| self.line(ends, &part)));
        built
    }

    pub(super) fn text_node(
        &mut self,
        node: &Affine,
        lines: &[Pointer],
        subject: &Subject<'_>,
    ) -> Result<Vec<Built>> {
        let fields = subject.details.fields.first_chunk().unwrap_or(&[0, 0, u8::MAX, 0, 0, 0]);
        let spacing = subject.details.reals.first().copied().unwrap_or(0.0);
        let lines = self.entities(lines, &subject.inner)?;
        Ok(self.nodes(&subject.setting.to_file.after(node), fields, spacing, lines, subject))
    }

    /// `spacing` is the gap between lines, as a share of their height.
    fn nodes(
        &mut self,
        in_file: &Affine,
        fields: &[u8; 6],
        spacing: f64,
        lines: Vec<Built>,
        subject: &Subject<'_>,
    ) -> Vec<Built> {
        let [along, up] = axes(in_file);
        let mut all = Vec::new();
        for batch in self.batches(lines) {
            if !draft::fits_under_header(&batch) {
                all.extend(batch);
                continue;
            }
            let mut header = self.draft(kind::TEXT_NODE);
            header.word(0);
            header.word(batch.len() as u16);
            header.bytes(fields);
            header.long(spacing * up.norm());
            self.lettering(&mut header, in_file, along.norm());
            all.push(self.complex(header, &subject.heading, Built::joined(batch)));
        }
        all
    }
}
