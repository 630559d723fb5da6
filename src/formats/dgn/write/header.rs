//! The elements that come before the drawing: its settings, tables, and all that was kept.

use super::Writer;
use super::draft::{Draft, Heading};
use crate::entity::levels::LevelDefinition;
use crate::formats::dgn::element::{Element, kind};
use crate::formats::dgn::numbers::{double_bytes, long_bytes};
use crate::formats::dgn::palette::{Look, Palette};
use crate::formats::dgn::settings::{
    self, DesignPlane, FLAGS_AT, LevelMask, ORIGIN_AT, SETTINGS_BYTES, SPACE_BIT, UNITS_AT,
    VIEW_BYTES, VIEW_IS_ON, VIEWS_AT,
};
use crate::geometry::{Bounds, Point};

const DIGITIZER_BYTES: usize = 356;
const LEVEL_SYMBOLOGY_BYTES: usize = 156;
/// Weights, patterns, enter-data fields, construction elements and dimensions are shown.
const VIEW_FLAGS: u16 = 0xB05C;
/// The active scale along each axis.
const SCALES_AT: usize = 1132;

fn put(element: &mut [u8], at: usize, bytes: &[u8]) {
    element[at..at + bytes.len()].copy_from_slice(bytes);
}

fn blank(first_byte: u8, kind: u8, length: usize) -> Vec<u8> {
    let mut element = vec![0; length];
    put(&mut element, 0, &[first_byte, kind]);
    put(&mut element, 2, &(length as u16 / 2 - 2).to_le_bytes());
    element
}

/// A view from the top that takes in the drawing.
fn top_view(plane: &DesignPlane, drawing: &Bounds, flags: u16) -> Vec<u8> {
    let drawing =
        if drawing.is_empty() { Bounds::around([Point::origin()]).grown(50.0) } else { *drawing };
    let in_file = drawing.placed(&plane.placement());
    let window = in_file.grown(1.0 + in_file.size().amax() / 20.0);
    let mut view = [&flags.to_le_bytes()[..], &LevelMask::ALL.0.to_le_bytes()].concat();
    view.extend(window.min.iter().flat_map(|value| long_bytes(*value as i32)));
    view.extend(window.size().iter().flat_map(|value| long_bytes(*value as u32 as i32)));
    let diagonal: &[usize] = if plane.is_3d { &[0, 4, 8] } else { &[0, 3] };
    view.extend((0..9).flat_map(|index| double_bytes(diagonal.contains(&index).into())));
    view.extend(double_bytes(1.0));
    view.extend(long_bytes((window.size().z / 2.0) as i32));
    view
}

fn new_settings(plane: &DesignPlane, drawing: &Bounds) -> Vec<u8> {
    let mut element = blank(if plane.is_3d { 0xC8 } else { 0x08 }, kind::SETTINGS, SETTINGS_BYTES);
    for view in 0..8 {
        let flags = if view == 0 { VIEW_FLAGS | VIEW_IS_ON } else { VIEW_FLAGS };
        put(&mut element, VIEWS_AT + view * VIEW_BYTES, &top_view(plane, drawing, flags));
    }
    // Each count must fit a long, and a thousand sub-units is the custom.
    let is_decimal = plane.resolution % 1e3 == 0.0;
    let sub_units = if plane.resolution > 1e12 {
        1e6
    } else if is_decimal {
        1e3
    } else {
        1.0
    };
    let counts = [sub_units, plane.resolution / sub_units].map(|count| long_bytes(count as i32));
    put(&mut element, UNITS_AT, counts.as_flattened());
    put(&mut element, UNITS_AT + 8, &[settings::letters_of(plane.units), *b"SU"].concat());
    put(&mut element, SCALES_AT, [double_bytes(1.0); 3].as_flattened());
    element[FLAGS_AT] = if plane.is_3d { SPACE_BIT } else { 0 };
    put(&mut element, ORIGIN_AT, <[f64; 3]>::from(plane.origin).map(double_bytes).as_flattened());
    element
}

impl Writer<'_> {
    /// Written last of all, when the levels and colours in use are known.
    pub(super) fn header(&mut self, kept: &[Element<'_>], drawing: &Bounds) -> Vec<u8> {
        let first = |wanted: u8| kept.iter().find(|element| element.kind() == wanted);
        let mut header = self.settings(first(kind::SETTINGS).filter(|_| self.keeps_plane), drawing);
        header.extend(match first(kind::DIGITIZER) {
            Some(digitizer) => digitizer.bytes.to_vec(),
            None => blank(1, kind::DIGITIZER, DIGITIZER_BYTES),
        });
        header.extend(self.level_symbology(first(kind::LEVEL_SYMBOLOGY)));
        if self.colours.palette != Palette::among(kept).unwrap_or_default() {
            header.extend(self.colour_table());
        }
        let written = [kind::SETTINGS, kind::DIGITIZER, kind::LEVEL_SYMBOLOGY]
            .map(|kind| Some(first(kind)?.offset));
        for element in kept.iter().filter(|element| !written.contains(&Some(element.offset))) {
            let is_tag_set = (element.kind(), element.level()) == (kind::APPLICATION, 24);
            if self.keeps_plane || element.is_colour_table() || is_tag_set {
                header.extend(element.bytes);
            } else {
                let place = format!("type {}", element.kind());
                self.report
                    .lost("uninterpreted elements, skipped as the design plane has changed", place);
            }
        }
        header
    }

    fn level_definitions(&self) -> Vec<(u8, LevelDefinition)> {
        self.level_numbers
            .owners()
            .map(|(number, level)| (number, self.levels.definition(level)))
            .collect()
    }

    fn settings(&self, kept: Option<&Element<'_>>, drawing: &Bounds) -> Vec<u8> {
        let whole = kept.filter(|kept| kept.bytes.len() == SETTINGS_BYTES);
        let mut element =
            whole.map_or_else(|| new_settings(&self.plane, drawing), |it| it.bytes.to_vec());
        if settings::units_named(&element[UNITS_AT + 8..][..2]) != self.plane.units {
            put(&mut element, UNITS_AT + 8, &settings::letters_of(self.plane.units));
        }
        let read = Element { offset: 0, bytes: &element };
        let at = settings::first_view(&read).unwrap_or(VIEWS_AT) + 2;
        let mut shown = LevelMask::at(&read, at);
        for (number, level) in self.level_definitions() {
            shown.set(number, !level.is_hidden());
        }
        self.level_numbers.for_blanked.iter().for_each(|number| shown.set(*number, false));
        put(&mut element, at, &shown.0.to_le_bytes());
        element
    }

    fn level_symbology(&mut self, kept: Option<&Element<'_>>) -> Vec<u8> {
        let whole = kept.filter(|kept| kept.bytes.len() >= LEVEL_SYMBOLOGY_BYTES);
        let new = || blank(0, kind::LEVEL_SYMBOLOGY, LEVEL_SYMBOLOGY_BYTES);
        let mut element = whole.map_or_else(new, |kept| kept.bytes.to_vec());
        for (number, level) in self.level_definitions() {
            let name = self.levels.name(level.level);
            if level.level.0 == u32::from(number) && name != number.to_string() {
                self.report.repaired("names of levels, left off", name);
            }
            let at = settings::level_symbology_at(number);
            let old = Look::of_word(whole.map_or(0, |kept| kept.word(at)));
            let colour = self.colours.number(level.colour, Some(old.colour), self.report);
            put(
                &mut element,
                at,
                &Look { colour, style: self.style(level.font), ..old }.word().to_le_bytes(),
            );
        }
        element
    }

    fn colour_table(&self) -> Vec<u8> {
        let mut draft = Draft::new(kind::GROUP_DATA, true);
        draft.range = Bounds::around([Point::origin()]).grown(f64::from(u32::MAX));
        draft.word(0);
        draft.bytes(&self.colours.palette.bytes());
        draft.finish(&Heading { level: 1, ..Heading::default() }).bytes
    }
}
