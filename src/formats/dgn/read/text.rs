//! Text and text nodes.

use anyhow::Result;

use super::Reader;
use super::source::levelled;
use crate::entity::{Group, Grouping, Justification, Note, Plane, Shape};
use crate::formats::CodePage;
use crate::formats::dgn::details::{Details, checksum};
use crate::formats::dgn::element::{Element, Family, Fields};
use crate::formats::dgn::numbers::PER_MULTIPLIER;
use crate::geometry::{Affine, Bounds, Frame, Point, Vector, Vector2, font, sin_cos};

/// Starts text that has a word for each character.
const WIDE_MARK: &[u8] = &[0xFF, 0xFD];
/// The justification that needs no record, and no enter-data fields.
const LEFT_BOTTOM: [u8; 2] = [2, 0];

/// In UORs. It is written back as zero.
const LEAST_SIZE: f64 = 1e-3;

/// The fonts of IGDS have fractions from code 129 on: the half, the quarters, the eighths and so on.
/// Those past the thirty-seconds are left, as other fonts have the signs of Latin-1 there.
fn with_fractions(bytes: &[u8]) -> Vec<u8> {
    let mut spelt = Vec::new();
    for byte in bytes {
        let Some(place) = byte.checked_sub(0x80).filter(|place| (1..32).contains(place)) else {
            spelt.push(*byte);
            continue;
        };
        let first = 1 << place.ilog2();
        let gap = if spelt.last().is_some_and(u8::is_ascii_digit) { " " } else { "" };
        spelt.extend(format!("{gap}{}/{}", 2 * (place - first) + 1, 2 * first).bytes());
    }
    spelt
}

/// Where text starts and how large it is, in the file.
pub struct Lettering {
    /// Of a character, in UORs. Either is negative if the text is mirrored that way.
    pub width: f64,
    pub height: f64,
    pub frame: Frame,
    pub origin: Point,
}

impl Lettering {
    fn read(fields: &mut Fields<'_>) -> Result<Self> {
        let mut size = || fields.long().map(|multiplier| f64::from(multiplier) * PER_MULTIPLIER);
        let (width, height) = (size()?, size()?);
        // Text that was flattened edge-on has no width or no height.
        let [width, height] =
            [width, height].map(|size| if size == 0.0 { LEAST_SIZE } else { size });
        Ok(Self { width, height, frame: fields.orientation()?, origin: fields.point()? })
    }

    /// How long the line can be and stay inside the range; not above zero if that cannot be told.
    fn room(&self, range: &Bounds, axes: usize) -> f64 {
        let along = self.frame.x * self.width.signum();
        let top = self.origin + self.frame.y * self.height;
        let room = |axis: usize| {
            let wall = if along[axis] > 0.0 { range.max[axis] } else { range.min[axis] };
            ((wall - self.origin[axis]) / along[axis]).min((wall - top[axis]) / along[axis])
        };
        // Along a wall that the line barely leans towards, rounding would decide.
        (0..axes).filter(|axis| along[*axis].abs() > 0.1).map(room).fold(f64::INFINITY, f64::min)
    }
}

impl Reader {
    pub(super) fn decode(&mut self, bytes: &[u8], element: &Element<'_>) -> String {
        let narrow = match bytes.strip_prefix(WIDE_MARK) {
            Some(words) => {
                words.as_chunks().0.iter().flat_map(|[low, high]| [*high, *low]).collect()
            }
            None => bytes.split(|byte| *byte == 0).next().unwrap_or_default().to_vec(),
        };
        let mut narrow: Vec<u8> = narrow.into_iter().filter(|byte| *byte != 0).collect();
        let page = match self.encoding {
            Some(page) => page,
            None if str::from_utf8(&narrow).is_ok() => CodePage::UTF_8,
            None => {
                let what = "texts in an unstated code page, read as Latin-1 and fractions (see --encoding)";
                self.report.repaired(what, element);
                narrow = with_fractions(&narrow);
                CodePage::WESTERN
            }
        };
        let text = page.decode(&narrow).replace('\n', " ");
        if text.contains(char::REPLACEMENT_CHARACTER) {
            self.report
                .lost("texts with bytes that their code page lacks (see --encoding)", element);
        }
        text
    }

    /// Fonts differ in width, so text that would overrun the element's range is narrowed to fit.
    pub(super) fn note(&self, text: String, lettering: &Lettering, range: &Bounds) -> Note {
        let (frame, angle) = levelled(self.space.frame(lettering.frame));
        let origin = self.space.point(lettering.origin);
        let (plane, height) = (Plane::through(frame, origin), lettering.height.abs());
        let length = font::width(&text) * lettering.width.abs();
        let mut note = Note::new(plane, plane.to_local(origin), self.space.length(height), text);
        note.angle = angle;
        note.aspect =
            Some(lettering.width.abs() / height).filter(|it| it.is_normal()).unwrap_or(1.0);
        (note.backwards, note.upside_down) = (lettering.width < 0.0, lettering.height < 0.0);
        let room = lettering.room(range, 2 + usize::from(self.space.plane.is_3d));
        if (length / 5.0..length - 1.0).contains(&room) {
            let (sine, cosine) = sin_cos(angle);
            note.justification = Justification::Fit;
            note.anchor += Vector2::new(cosine, sine) * self.space.length(room);
        }
        note
    }

    pub(super) fn text(
        &mut self,
        element: &Element<'_>,
        mut fields: Fields<'_>,
        details: &mut Details,
    ) -> Result<Shape> {
        let [font, justification] = fields.array()?;
        let lettering = Lettering::read(&mut fields)?;
        let [length, blanks] = fields.array()?;
        let bytes = fields.bytes(length.into())?;
        let blank_places = fields.bytes(3 * usize::from(blanks)).unwrap_or_default();
        if [justification, blanks] != LEFT_BOTTOM {
            details.fields = [&[justification], blank_places].concat();
        }
        let text = self.decode(bytes, element);
        if bytes != text.as_bytes() || !bytes.is_ascii() {
            details.characters = [&checksum(&text), bytes].concat();
        }
        let mut note = self.note(text, &lettering, &element.range()?);
        details.narrowed = note.is_justified();
        if font != 0 {
            note.style = format!("FONT{font}");
        }
        Ok(note.into())
    }

    pub(super) fn text_node(
        &mut self,
        family: Family<'_>,
        mut fields: Fields<'_>,
        details: &mut Details,
    ) -> Result<Shape> {
        fields.bytes(4)?;
        // Its number, the longest line allowed and used, its font and its justification.
        details.fields = fields.bytes(6)?.to_vec();
        let spacing = f64::from(fields.long()?);
        let Lettering { width, height, frame, origin } = Lettering::read(&mut fields)?;
        details.reals.extend(Some(spacing / height.abs()).filter(|share| share.is_normal()));
        let size = Vector::new(self.space.length(width), self.space.length(height), 1.0);
        let node = Affine::placing(&self.space.frame(frame), self.space.point(origin), 0.0, size);
        let lines = self.components(family)?;
        Ok(Group { grouping: Grouping::TextNode(node), members: self.add_all(lines)? }.into())
    }
}
