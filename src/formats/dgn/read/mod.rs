//! Reading design files and cell libraries: forgiving, and it reports whatever it skipped.

mod cells;
mod complex;
mod fills;
mod primitives;
mod raster;
mod references;
mod source;
mod splines;
mod tags;
mod text;

use std::path::Path;

use anyhow::{Context, Result, bail};

use self::source::{Source, Space};
use super::details::Details;
use super::element::{self, COMPONENT_BIT, Element, Family, families, kind, property};
use super::palette::{Look, Palette};
use super::settings::{self, DesignPlane, LevelMask};
use super::{kept, library};
use crate::common::{Common, Flags, Level, Pointer, Symbology};
use crate::entity::levels::{LevelDefinition, Levels};
use crate::entity::templates::{self, DEEPEST_NESTING};
use crate::entity::{Entity, LARGEST_COORDINATE, Line, Shape};
use crate::formats::progress::Meter;
use crate::formats::{CodePage, ReadOptions, Report};
use crate::geometry::{Affine, Bounds};

pub fn read(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<(Common, Report)> {
    let mut reader = Reader::new(bytes, path, options);
    reader.file(bytes)?;
    Ok((reader.common, reader.report))
}

/// An entity, and the range of the element that it was made from.
pub struct Placed {
    pub pointer: Pointer,
    pub to_file: Affine,
    pub range: Bounds,
    pub is_3d: bool,
    pub offset: usize,
}

pub fn read_noting_ranges(
    bytes: &[u8],
    path: &Path,
    options: &ReadOptions,
) -> Result<(Common, Vec<Placed>)> {
    let mut reader = Reader { placed: Some(Vec::new()), ..Reader::new(bytes, path, options) };
    reader.file(bytes)?;
    Ok((reader.common, reader.placed.unwrap_or_default()))
}

pub fn read_cell(bytes: &[u8], name: &str, host: &Common) -> Result<(Common, Report)> {
    let mut reader = Reader::new(bytes, Path::new(""), &ReadOptions::default());
    reader.common.modals.units = host.modals.units;
    let run = kept::elements(host).into_iter().next().unwrap_or_default();
    let (settings, _) = element::scan(&run);
    reader.source = Source::new(Palette::among(&settings).unwrap_or_default());
    let plane = settings.first().and_then(|settings| DesignPlane::read(settings).ok());
    let resolution = plane.map(|plane| plane.resolution).filter(|resolution| *resolution >= 1.0);
    let elements = reader.scan(bytes)?;
    reader.library(&elements, Some(name), resolution)?;
    templates::settle(&mut reader.common)?;
    Ok((reader.common, reader.report))
}

/// What must be known before a design file's elements are read, found in one pass.
struct Outline<'a> {
    /// The settings first; then tables, application elements and the headers of shared cells.
    tables: Vec<Element<'a>>,
    /// A bit for each level that has graphic elements.
    levels_used: u64,
}

impl<'a> Outline<'a> {
    fn of(elements: &[Element<'a>]) -> Self {
        let mut outline = Self { tables: Vec::new(), levels_used: 0 };
        for element in elements {
            match element.kind() {
                kind::GROUP_DATA
                | kind::SETTINGS
                | kind::LEVEL_SYMBOLOGY
                | kind::APPLICATION
                | kind::SHARED_DEFINITION => outline.tables.push(*element),
                3 | 4 | 6 | 7 | 11..=37 | 87 => outline.levels_used |= 1 << element.level(),
                _ => {}
            }
        }
        outline
    }
}

/// An entity that is not in the part yet, though all that it owns is.
struct Made<'a> {
    element: Element<'a>,
    entity: Entity,
    details: Details,
}

struct Reader {
    common: Common,
    report: Report,
    meter: Meter,
    encoding: Option<CodePage>,
    /// The file whose elements are being read: the drawing, or one that is attached to it.
    source: Source,
    space: Space,
    /// How many complex elements and attachments are open.
    depth: usize,
    /// Whether what is being read is a definition, whose elements have no place in the drawing.
    in_definition: bool,
    kept: Vec<u8>,
    names: cells::Names,
    attachments: references::Attachments,
    placed: Option<Vec<Placed>>,
}

impl Reader {
    fn new(bytes: &[u8], path: &Path, options: &ReadOptions) -> Self {
        let mut common = Common::new();
        common.modals.units = None;
        Self {
            common,
            report: Report::default(),
            meter: options.progress.over(bytes.len()),
            encoding: options.encoding,
            source: Source::new(Palette::default()),
            space: Space::default(),
            depth: 0,
            in_definition: false,
            kept: Vec::new(),
            names: cells::Names::default(),
            attachments: references::Attachments::of(path),
            placed: None,
        }
    }

    fn file(&mut self, bytes: &[u8]) -> Result<()> {
        let elements = self.scan(bytes)?;
        if super::is_library(bytes) {
            self.library(&elements, None, None)?;
        } else {
            let outline = Outline::of(&elements);
            self.begin_design(&outline.tables)?;
            self.common.modals.units = self.space.plane.units;
            self.levels(&outline)?;
            self.members(&elements, Flags::empty())?;
            kept::put_elements(&mut self.common, &self.kept)?;
        }
        templates::settle(&mut self.common)
    }

    /// There is at least one element in the result.
    fn scan<'a>(&mut self, bytes: &'a [u8]) -> Result<Vec<Element<'a>>> {
        let (elements, broken_at) = element::scan(bytes);
        let Some(last) = elements.last() else {
            bail!("it ends at byte {}, cut short within its header", bytes.len());
        };
        let end = last.offset + last.bytes.len();
        let lacks_components = || {
            let last = (end == bytes.len()).then(|| families(&elements).last())??;
            (last.head.end_of_components()? > end).then_some(end)
        };
        if let Some(offset) = broken_at.or_else(lacks_components) {
            self.report.lost(
                "files cut short or damaged, read as far as they were whole",
                format!("the elements end at byte {offset}"),
            );
        }
        Ok(elements)
    }

    fn begin_design(&mut self, elements: &[Element<'_>]) -> Result<()> {
        let mut plane = DesignPlane::read(&elements[0]).context("its settings at byte 0")?;
        if plane.resolution < 1.0 {
            let place = format!("byte {}", settings::UNITS_AT);
            self.report.repaired("missing working units, taken as 1 UOR to the unit", place);
            plane.resolution = 1.0;
        }
        self.space = Space::of(plane);
        self.source = Source::new(Palette::among(elements).unwrap_or_default());
        self.source.tag_names = tags::names(elements);
        self.reserve_shared_cells(elements)
    }

    /// Levels take their colour and font from the level symbology, and are off if they are in the
    /// first view.
    fn levels(&mut self, outline: &Outline<'_>) -> Result<()> {
        let (elements, used) = (&outline.tables, outline.levels_used);
        let view = settings::first_view(&elements[0]);
        let shown = view.map_or(LevelMask::ALL, |view| LevelMask::at(&elements[0], view + 2));
        let symbology = elements.iter().find(|element| element.kind() == kind::LEVEL_SYMBOLOGY);
        let mut levels = Levels::of(&self.common)?;
        for number in (1..64).filter(|number| used >> number & 1 != 0) {
            let word = symbology.map_or(0, |it| it.word(settings::level_symbology_at(number)));
            let (look, plain) = (Look::of_word(word), LevelDefinition::plain(Level(number.into())));
            let colour = self.source.colour(look.colour).0;
            let level =
                LevelDefinition { colour, font: look.font(), off: !shown.shows(number), ..plain };
            if level != plain {
                levels.define(&mut self.common, level)?;
            }
        }
        Ok(())
    }

    /// Adds the entities that a run of elements makes.
    fn members(&mut self, elements: &[Element<'_>], flags: Flags) -> Result<Vec<Pointer>> {
        let mut pointers = Vec::new();
        for family in families(elements) {
            self.meter.reach(family.head.offset)?;
            if let Some(pointer) = self.plain_line(&family.head, flags) {
                pointers.push(pointer?);
            } else if let Some(made) = &mut self.entity(family)? {
                pointers.extend(self.add(made, &[], flags)?);
            }
        }
        Ok(pointers)
    }

    /// A quick path for most of most files: a line with nothing to say but its ends and symbology.
    fn plain_line(&mut self, element: &Element<'_>, flags: Flags) -> Option<Result<Pointer>> {
        let has_flags = element.properties() & !(property::NEW | property::MODIFIED) != 0;
        if element.kind() != kind::LINE
            || has_flags
            || element.graphic_group() != 0
            || self.placed.is_some()
        {
            return None;
        }
        let (symbology, None) = self.symbology(element) else { return None };
        let mut fields = element.fields_at(element::HEADER_BYTES, self.space.plane.is_3d);
        let [start, end] =
            [fields.point().ok()?, fields.point().ok()?].map(|end| self.space.point(end));
        let line = Line { start, end };
        let is_sound = start != end && start.coords.amax() < LARGEST_COORDINATE;
        (is_sound && self.source.shown.shows(element.level()))
            .then(|| self.common.add_line(&line, symbology, flags))
    }

    /// With the colour's number, if the colour alone does not tell it.
    fn symbology(&mut self, element: &Element<'_>) -> (Symbology, Option<u8>) {
        let look = Look::of_word(element.symbology());
        let (colour, is_first) = self.source.colour(look.colour);
        let level = Level(if element.is_attachment() { 0 } else { element.level().into() });
        (
            Symbology { level, pen: look.pen(), colour, font: look.font() },
            (!is_first).then_some(look.colour),
        )
    }

    /// As [`Self::members`], but they are not added yet.
    fn components<'a>(&mut self, family: Family<'a>) -> Result<Vec<Made<'a>>> {
        self.depth += 1;
        let all = families(family.descendants).filter_map(|child| self.entity(child).transpose());
        let all = all.collect();
        self.depth -= 1;
        all
    }

    /// A malformed element is reported and skipped. Only passing a limit is an error.
    fn entity<'a>(&mut self, family: Family<'a>) -> Result<Option<Made<'a>>> {
        let head = family.head;
        if self.depth >= DEEPEST_NESTING {
            bail!(TooDeep(head.to_string()));
        }
        let mut details = self.details(&head);
        match self.shape(family, &mut details) {
            Ok(shape) => Ok(shape.map(|shape| self.made(head, shape, details))),
            Err(why) if why.is::<TooDeep>() => Err(why),
            Err(why) => {
                self.report.lost("malformed elements, skipped", format_args!("{head}: {why}"));
                Ok(None)
            }
        }
    }

    fn shape(&mut self, family: Family<'_>, details: &mut Details) -> Result<Option<Shape>> {
        let head = &family.head;
        let fields = head.fields_at(element::HEADER_BYTES, self.space.plane.is_3d);
        let space = self.space;
        Ok(Some(match head.kind() {
            kind::LINE => space.line(fields, head.is_hole())?,
            kind::LINE_STRING => space.line_string(fields, false)?,
            kind::SHAPE => space.line_string(fields, true)?,
            kind::CURVE => space.curve(fields, details)?,
            kind::ELLIPSE => space.ellipse(fields)?,
            kind::ARC => space.arc(fields, details)?,
            kind::POINT_STRING => space.point_string(fields, !head.is_hole())?,
            kind::CONE => space.cone(head, details)?,
            kind::TEXT => self.text(head, fields, details)?,
            kind::TEXT_NODE => self.text_node(family, fields, details)?,
            kind::CHAIN | kind::COMPLEX_SHAPE => self.chain(family, details)?,
            kind::SURFACE | kind::SOLID => self.swept(family, details)?,
            kind::SPLINE => space.spline(family, details)?,
            kind::SPLINE_SURFACE => space.spline_surface(family, details)?,
            kind::RASTER => self.raster(family, details)?,
            kind::CELL => self.cell(family, details)?,
            kind::SHARED_CELL => self.shared_cell(head, details)?,
            kind::SHARED_DEFINITION => return self.shared_definition(family).map(|()| None),
            kind::TAG => return Ok(self.tag(family, details)),
            _ if head.is_attachment() => return self.attachment(family, details),
            _ => {
                self.keep(family);
                return Ok(None);
            }
        }))
    }

    fn details(&self, element: &Element<'_>) -> Details {
        let marks = property::NEW | property::MODIFIED | property::HAS_LINKAGES;
        // Zeros only bring a header up to the least length.
        let linkages = Some(element.linkages()).filter(|bytes| bytes.iter().any(|byte| *byte != 0));
        Details {
            graphic_group: element.graphic_group(),
            properties: element.properties() & !marks,
            linkages: linkages.unwrap_or_default().to_vec(),
            ..Details::default()
        }
    }

    fn made<'a>(&mut self, element: Element<'a>, shape: Shape, mut details: Details) -> Made<'a> {
        let symbology;
        (symbology, details.colour) = self.symbology(&element);
        let mut entity = Entity::new(shape, symbology);
        let is_shown =
            self.source.shown.shows(symbology.level.0 as u8) && references::is_displayed(&element);
        entity.flags.set(Flags::BLANKED, !is_shown);
        Made { element, entity, details }
    }

    /// `holes` are the closed elements that its fill, if it has one, must leave clear.
    fn add(
        &mut self,
        made: &mut Made<'_>,
        holes: &[Shape],
        flags: Flags,
    ) -> Result<Option<Pointer>> {
        let element = made.element;
        let added = self.filled(made, holes).and_then(|()| self.store(made, flags));
        match added {
            Err(why) if why.is::<crate::entity::OutOfRange>() => {
                self.report.lost("malformed elements, skipped", format_args!("{element}: {why}"));
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    fn store(&mut self, made: &mut Made<'_>, flags: Flags) -> Result<Pointer> {
        made.entity.flags |= flags;
        made.entity.attributes.extend(made.details.attribute());
        let pointer = self.common.add(&made.entity)?;
        if let Some(placed) = self.placed.as_mut().filter(|_| !made.element.is_attachment()) {
            placed.push(Placed {
                pointer,
                to_file: self.space.to_file(),
                range: made.element.range()?,
                is_3d: self.space.plane.is_3d,
                offset: made.element.offset,
            });
        }
        Ok(pointer)
    }

    /// Keeps an element that makes no entity, to be written back.
    fn keep(&mut self, Family { head, descendants }: Family<'_>) {
        let undrawn = match head.kind() {
            kind::DIMENSION => Some("dimension elements"),
            kind::MULTI_LINE => Some("multi-line elements"),
            kind::TAG => Some("tags of unknown kinds"),
            kind::POLES | kind::BOUNDARY | kind::KNOTS | kind::WEIGHTS | kind::SCAN_LINE => {
                Some("components with no header")
            }
            kind::LIBRARY_CELL => Some("library cells in a design file"),
            13 | 20 | 29..=32 | 89..=95 => Some("graphic elements of unknown types"),
            _ => None,
        };
        let place = match head.kind() {
            kind::LIBRARY_CELL => format!("{} at byte {}", library::name_of(&head), head.offset),
            _ => head.to_string(),
        };
        if self.in_definition {
            if undrawn.is_some() || head.is_component() {
                let what = undrawn.unwrap_or("application elements");
                self.report
                    .lost(format!("{what} in cell definitions or references, skipped"), place);
            }
            return;
        }
        if let Some(what) = undrawn {
            self.report.lost(format!("{what}, not drawn, and kept only for DGN"), &place);
        }
        let start = self.kept.len();
        std::iter::once(&head).chain(descendants).for_each(|it| self.kept.extend(it.bytes));
        if self.depth > 0 {
            self.kept[start] &= !COMPONENT_BIT;
            self.report.repaired("uninterpreted components, kept apart from their headers", place);
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{0}: complex elements are nested more than {DEEPEST_NESTING} deep")]
struct TooDeep(String);
