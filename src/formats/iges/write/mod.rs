//! Writing IGES 5.3.

mod dimensions;
mod geometry;
mod output;
mod pictures;

use std::io::Write;

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::vocabulary::{COLOURS, FONTS, HEAVIEST, LEVEL_PROPERTY, NAME_PROPERTY, kind};
use crate::common::{Colour, Common, Flags, Font, Pointer, Symbology, Units};
use crate::entity::levels::Levels;
use crate::entity::templates::{Template, shows_in_instances};
use crate::entity::{Entity, Grouping, Placement, Ray, Shape, extents};
use crate::formats::Report;
use crate::geometry::surfaces::Skin;
use crate::geometry::{Affine, Bounds, Point, Point2};
use output::{Fields, Heading, Output, Standing, in_latin};

pub fn write(common: &Common, name: &str, sink: &mut dyn Write, report: &mut Report) -> Result<()> {
    let mut writer = Writer {
        common,
        output: Output::default(),
        report,
        levels: Levels::of(common)?,
        colours: FxHashMap::default(),
        subfigures: FxHashMap::default(),
    };
    writer.name_levels();
    for (pointer, entry) in
        common.drawn_entries().filter(|(_, entry)| !entry.flags.contains(Flags::DORMANT))
    {
        if entry.flags.contains(Flags::PAPER_SPACE) {
            writer.report.lost("paper-space entities, skipped", entry.sequence);
        } else {
            writer.entity(pointer, Standing::Alone)?;
        }
    }
    let units = common.modals.units.unwrap_or_else(|| {
        writer.report.repaired("parts with no unit, written as millimetres", "");
        Units::Millimetre
    });
    let reach = Some(extents::of_model(common)?)
        .filter(|it| !it.is_empty())
        .as_ref()
        .map_or(0.0, Bounds::reach);
    writer.output.finish(name, units, reach, sink)
}

struct Writer<'a> {
    common: &'a Common,
    output: Output,
    report: &'a mut Report,
    levels: Levels,
    /// The entries of the colors that have been defined.
    colours: FxHashMap<[u8; 3], usize>,
    /// Each template's entry, with how deep it nests.
    subfigures: FxHashMap<Pointer, (usize, usize)>,
}

impl Writer<'_> {
    fn text_fields(&mut self, fields: Fields, text: &str) -> Fields {
        self.check_letters(text);
        fields.text(text)
    }

    fn check_letters(&mut self, text: &str) {
        if text.chars().any(|letter| in_latin(letter).is_none()) {
            self.report.lost(
                "texts with letters outside Latin-1, written with question marks",
                crate::text::excerpt(text),
            );
        }
    }

    fn name_levels(&mut self) {
        for level in self.levels.in_use(self.common) {
            let name = self.levels.name(level);
            if name != level.0.to_string() {
                let fields = self.text_fields(Fields::default().integers([2, 0]), &name);
                let heading = Heading { level: level_number(level.0), ..Heading::default() };
                self.output.add((kind::PROPERTY, LEVEL_PROPERTY), heading, fields);
            }
        }
    }

    /// A level has no looks of its own in IGES, so its entities take them.
    fn heading(&mut self, symbology: &Symbology, standing: Standing) -> Heading {
        let level = self.levels.definition(symbology.level);
        let font = if symbology.font == Font::BY_LEVEL { level.font } else { symbology.font };
        let known = FONTS.iter().position(|known| *known == font);
        let is_own = known.is_none() && font != Font::BY_TEMPLATE;
        if is_own {
            self.report.lost("line fonts that IGES lacks, written as dashed", "");
        }
        let colour = match symbology.colour {
            Colour::ByLevel if level.colour == Colour::Index(7) => 0,
            Colour::ByLevel => self.colour(level.colour),
            own => self.colour(own),
        };
        let font = if is_own { 2 } else { known.map_or(0, |index| index + 1) };
        let weight = Some(symbology.pen.0).filter(|pen| *pen <= HEAVIEST).unwrap_or(0);
        Heading {
            font,
            level: level_number(symbology.level.0),
            weight,
            colour,
            standing,
            ..Heading::default()
        }
    }

    fn colour(&mut self, colour: Colour) -> i64 {
        match colour {
            Colour::ByLevel | Colour::ByTemplate => 0,
            Colour::Index(index)
                if let Some(place) = COLOURS.iter().position(|it| *it == index) =>
            {
                place as i64 + 1
            }
            _ => {
                let entry = self.colours.entry(colour.rgb()).or_insert_with_key(|rgb| {
                    let fields =
                        Fields::default().reals(rgb.map(|part| f64::from(part) / 2.55)).text("");
                    self.output.add(
                        (kind::COLOUR, 0),
                        Heading { standing: Standing::Definition, ..Heading::default() },
                        fields,
                    )
                });
                -(*entry as i64)
            }
        }
    }

    /// The number of its entry, unless it has no picture.
    fn entity(&mut self, pointer: Pointer, standing: Standing) -> Result<Option<usize>> {
        self.output.check_room(0)?;
        let entry = self.common.entry(pointer)?;
        let entity = self.common.decode(&entry)?;
        let mut heading = Heading {
            is_blanked: entry.flags.contains(Flags::BLANKED),
            ..self.heading(&entry.symbology, standing)
        };
        if let Some(name) = self.common.name_of(pointer) {
            let fields = self.text_fields(Fields::default().integers([1]), &name);
            heading.name =
                self.output.add((kind::PROPERTY, NAME_PROPERTY), Heading::default().part(), fields);
        }
        if !self.common.labels(&entry)?.is_empty() {
            self.report.lost("entities written without their attributes", entry.sequence);
        }
        match self.exact(pointer, &entity, heading)? {
            Some(number) => Ok(Some(number)),
            None => self.picture(&entry, &entity, heading),
        }
    }

    /// `None` if IGES has nothing like it.
    fn exact(
        &mut self,
        pointer: Pointer,
        entity: &Entity,
        heading: Heading,
    ) -> Result<Option<usize>> {
        let skin = self.common.skin(entity)?;
        if !skin.is_empty() {
            return self.skin(&skin, heading).map(Some);
        }
        Ok(match &entity.shape {
            Shape::Point(point) if entity.thickness.is_none() => {
                Some(self.output.point(heading, *point))
            }
            Shape::Spline(spline) => Some(self.output.spline(heading, &spline.curve)),
            Shape::Ray(ray) => Some(self.ray(ray, heading)),
            Shape::Body(body) => body.plane().map(|(centre, frame)| {
                let side = body.patches[0].sheet.tangent(Point2::origin()).along[0].norm();
                let fields = Fields::default()
                    .points([&frame.z.into()])
                    .reals([frame.z.dot(&centre.coords)]);
                self.output.add(
                    (kind::PLANE, 0),
                    heading,
                    fields.integers([0]).points([&centre]).reals([side]),
                )
            }),
            Shape::Group(group) if group.grouping == Grouping::Plain => {
                self.members(&group.members, heading)?
            }
            Shape::Dimension(_) => None,
            shape if let Some(placement) = shape.placement() => {
                self.instance(&placement, shape.owned(), heading)?
            }
            shape => self
                .common
                .path_of(pointer, shape)
                .ok()
                .map(|path| self.output.curve(heading, &path)),
        })
    }

    fn ray(&mut self, ray: &Ray, heading: Heading) -> usize {
        let fields = Fields::default().points(&[ray.origin, ray.origin + ray.direction]);
        self.output.add((kind::LINE, 1 + i64::from(ray.both_ways)), heading, fields)
    }

    /// Of what is written as a member of a group with this heading.
    fn member_standing(heading: Heading) -> Standing {
        if heading.standing == Standing::Part { Standing::Part } else { Standing::Grouped }
    }

    fn members(&mut self, members: &[Pointer], heading: Heading) -> Result<Option<usize>> {
        let numbers = self.entities(members, Self::member_standing(heading))?;
        Ok(Some(self.output.group(heading, &numbers)))
    }

    fn entities(&mut self, pointers: &[Pointer], standing: Standing) -> Result<Vec<usize>> {
        pointers.iter().filter_map(|pointer| self.entity(*pointer, standing).transpose()).collect()
    }

    fn skin(&mut self, skin: &Skin, heading: Heading) -> Result<usize> {
        if let ([only], []) = (&skin.patches[..], &skin.facets.triangles[..]) {
            return self.output.patch(heading, only);
        }
        let own = Heading { standing: Self::member_standing(heading), name: 0, ..heading };
        let mut faces: Vec<usize> = skin
            .patches
            .iter()
            .map(|patch| self.output.patch(own, patch))
            .collect::<Result<_>>()?;
        if !skin.facets.triangles.is_empty() {
            self.report.repaired("meshes and fills, written as a surface for each triangle", "");
        }
        faces.extend(skin.facets.corners().map(|corners| self.output.triangle(own, corners)));
        Ok(self.output.group(heading, &faces))
    }

    /// `None` if it is scaled unequally, which a subfigure cannot be.
    fn instance(
        &mut self,
        placement: &Placement,
        fields: &[Pointer],
        heading: Heading,
    ) -> Result<Option<usize>> {
        if !placement.matrix.is_similarity() {
            return Ok(None);
        }
        // Each copy but the first has a transform too.
        self.output.check_room(2 * placement.copy_count() as usize)?;
        let (subfigure, _) = self.subfigure(placement.template)?;
        let (scale, is_single) =
            (placement.matrix.scale(), placement.copy_count() == 1 && fields.is_empty());
        let standing = Self::member_standing(heading);
        let mut numbers = self.entities(fields, standing)?;
        for copy in placement.copies() {
            let own = if is_single { heading } else { Heading { standing, name: 0, ..heading } };
            let own = self.output.transformed(own, &Affine { linear: copy.linear / scale, ..copy });
            let fields =
                Fields::default().integers([subfigure]).points([&Point::origin()]).reals([scale]);
            numbers.push(self.output.add((kind::INSTANCE, 0), own, fields));
        }
        Ok(if is_single { numbers.pop() } else { Some(self.output.group(heading, &numbers)) })
    }

    fn subfigure(&mut self, template: Pointer) -> Result<(usize, usize)> {
        if let Some(known) = self.subfigures.get(&template) {
            return Ok(*known);
        }
        let (mut members, mut depth) = (Vec::new(), 0);
        for member in self.common.record::<Template>(template)?.members {
            let entity = self.common.entity(member)?;
            if let Some(inner) = entity.shape.placement() {
                depth = depth.max(self.subfigure(inner.template)?.1 + 1);
            }
            members.extend(shows_in_instances(&entity).then_some(member));
        }
        let numbers = self.entities(&members, Standing::Part)?;
        let fields =
            self.text_fields(Fields::default().integers([depth]), &self.common.label(template));
        let heading = Heading { standing: Standing::Definition, ..Heading::default() };
        let made =
            (self.output.add((kind::SUBFIGURE, 0), heading, fields.counted(&numbers)), depth);
        self.subfigures.insert(template, made);
        Ok(made)
    }
}

/// The field has eight columns.
fn level_number(level: u32) -> u32 {
    level % 100_000_000
}
