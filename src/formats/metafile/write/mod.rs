//! Writing a part as a metafile of version 1.6.

mod curves;
mod meshes;
mod pictures;
mod quadrics;
mod restoring;
mod surfaces;

use std::io::Write;

use anyhow::{Context, Result, ensure};
use rustc_hash::FxHashMap;

use super::cameras::Cameras;
use super::colours::Rgb;
use super::kept::{self, Details, Kept};
use super::object::{Object, Shared};
use super::syntax;
use super::vocabulary::{Class, Kind, TRAVERSAL, traversal};
use crate::common::{Colour, Common, Entry, Flags, Font, Level, Pen, Pointer, Symbology};
use crate::entity::levels::Levels;
use crate::entity::templates::{Template, shows_in_instances};
use crate::entity::walk::inherit;
use crate::entity::{Entity, Grouping, Placement, Shape, extents};
use crate::formats::{Report, WriteOptions};
use crate::geometry::{Affine, Bounds};

pub fn write(
    common: &Common,
    options: WriteOptions,
    sink: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let (kept, extents) = (Kept::of(common, report), extents::of_model(common)?);
    check_precision(&extents, report);
    let mut model = Vec::new();
    for (pointer, entry) in
        common.drawn_entries().filter(|(_, it)| !it.flags.contains(Flags::DORMANT))
    {
        match entry.flags.contains(Flags::PAPER_SPACE) {
            true => report.lost("paper-space entities, skipped", entry.sequence),
            false => model.push(pointer),
        }
    }
    let (surroundings, levels) = (kept.surroundings(), Levels::of(common)?);
    let mut writer = Writer {
        common,
        kept,
        levels,
        extents,
        report,
        templates: FxHashMap::default(),
        level: None,
    };
    let mut cameras = Cameras::of(common);
    let before = cameras.revised(&surroundings.before_geometry);
    let after = cameras.revised(&surroundings.after_geometry);
    let objects = [before, cameras.rest(&extents), writer.list(&model, None)?, after].concat();
    let bytes = match options.text {
        true => syntax::to_text(&objects, options.organisation)?,
        false => syntax::to_binary(&objects, options.organisation, options.byte_order)?,
    };
    Ok(sink.write_all(&bytes)?)
}

fn check_precision(extents: &Bounds, report: &mut Report) {
    let rounding = extents.reach() * f64::from(f32::EPSILON) / 2.0;
    if !extents.is_empty() && extents.diagonal() > 0.0 && rounding > 1e-5 * extents.diagonal() {
        let what = "parts too far from the origin for 3DMF's seven digits, written rounded";
        report.lost(what, format_args!("by up to {rounding:.1e}"));
    }
}

/// An entity's objects, and what must be in force for them.
struct Written {
    object: Shared,
    styles: Option<Shared>,
    is_hidden: bool,
}

struct Writer<'a> {
    common: &'a Common,
    kept: Kept,
    levels: Levels,
    extents: Bounds,
    report: &'a mut Report,
    /// By the level and the colour that they are drawn in.
    templates: FxHashMap<(Pointer, Level, u32), Shared>,
    /// That of the first entity.
    level: Option<Level>,
}

impl Writer<'_> {
    /// Neighbours that have the same styles go in one group. `holder` is the symbology that they inherit.
    fn list(&mut self, pointers: &[Pointer], holder: Option<&Symbology>) -> Result<Vec<Shared>> {
        let written =
            pointers.iter().filter_map(|pointer| self.entity(*pointer, holder).transpose());
        let written: Vec<Written> = written.collect::<Result<_>>()?;
        let setting = |it: &Written| (it.styles.as_ref().map(Shared::digest), it.is_hidden);
        let mut list = Vec::new();
        for run in written.chunk_by(|first, second| setting(first) == setting(second)) {
            let objects = run.iter().map(|written| written.object.clone());
            if run[0].styles.is_none() && !run[0].is_hidden {
                list.extend(objects);
                continue;
            }
            let styles = run[0].styles.as_deref();
            let hiding = if run[0].is_hidden { traversal::DO_NOT_DRAW } else { 0 };
            let flags = styles.map_or(0, |styles| styles.flags(Kind::GroupState)) | hiding;
            let members = styles.iter().flat_map(|styles| styles.members.clone()).chain(objects);
            let state = (flags != 0)
                .then(|| Object::choosing(Kind::GroupState, flags, &TRAVERSAL).shared());
            list.push(
                Object { children: Vec::from_iter(state), ..Object::group(members.collect()) }
                    .shared(),
            );
        }
        Ok(list)
    }

    /// `None` if it has no picture.
    fn entity(&mut self, pointer: Pointer, holder: Option<&Symbology>) -> Result<Option<Written>> {
        let entry = self.common.entry(pointer)?;
        let mut entity = self.common.decode(&entry)?;
        if holder.is_some() && !shows_in_instances(&entity) {
            return Ok(None);
        }
        entity.symbology =
            holder.map_or(entry.symbology, |holder| inherit(entry.symbology, holder));
        self.report_losses(&entry, &entity);
        let details = self.kept.details(&entity);
        let made = self.object(pointer, &entity, &details);
        let made = made.with_context(|| format!("entity {}", entry.sequence))?;
        let Some((mut object, matrix)) = made else {
            self.report.lost("entities that draw nothing, skipped", entry.sequence);
            return Ok(None);
        };
        object
            .children
            .extend(self.common.name_of(pointer).map(|it| Object::name_element(&it).shared()));
        let level = self.levels.definition(entity.symbology.level);
        let is_off = level.frozen || level.off && !entry.draws_template();
        Ok(Some(Written {
            object: placed(object.shared(), &matrix),
            styles: details.styles,
            is_hidden: is_off || entry.flags.contains(Flags::BLANKED),
        }))
    }

    fn report_losses(&mut self, entry: &Entry, entity: &Entity) {
        let Symbology { level, pen, font, .. } = entity.symbology;
        let usual = self.levels.definition(level);
        let font = if font == Font::BY_LEVEL { usual.font } else { font };
        let pen = if pen == Pen::default() { usual.pen } else { pen };
        let losses = [
            (*self.level.get_or_insert(level) != level, "levels"),
            (![Font::SOLID, Font::BY_LEVEL, Font::BY_TEMPLATE].contains(&font), "line fonts"),
            (![Pen::default(), Pen::BY_TEMPLATE].contains(&pen), "pens"),
            (entity.attributes.iter().any(|it| it.name != kept::ATTRIBUTE_NAME), "attributes"),
        ];
        for (_, what) in losses.into_iter().filter(|(is_lost, _)| *is_lost) {
            self.report.lost(format!("entities written without their {what}"), entry.sequence);
        }
    }

    /// `None` for the foreground of a plain level, which leaves the colour to the reader.
    fn colour(&self, symbology: &Symbology) -> Option<Rgb> {
        let colour = match symbology.colour {
            Colour::ByLevel => Some(self.levels.definition(symbology.level).colour)
                .filter(|it| *it != Colour::FOREGROUND)?,
            own => own,
        };
        match colour {
            Colour::ByLevel | Colour::ByTemplate => None,
            Colour::Index(index)
                if let Some(own) = self.common.modals.viewing.colours.get(&index) =>
            {
                Some(*own)
            }
            _ => Some(colour.rgb()),
        }
    }

    /// Without its name; and what places it.
    fn object(
        &mut self,
        pointer: Pointer,
        entity: &Entity,
        details: &Details,
    ) -> Result<Option<(Object, Affine)>> {
        let colour = self.colour(&entity.symbology);
        let source = details.source.as_ref().filter(|_| entity.thickness.is_none());
        let restored =
            source.and_then(|source| restoring::restored(source, details.matrix, &entity.shape));
        if let Some((object, matrix)) = restored {
            return Ok(Some((restoring::dressed(object, details.set.as_ref(), colour), matrix)));
        }
        let mut object = match self.geometry(pointer, entity)? {
            Some(pieces) => {
                let set = restoring::set_for(details.set.as_ref(), colour);
                one_of(pieces, set)
            }
            None => self.group(pointer, entity)?,
        };
        if let (Some(object), Some(source)) = (&mut object, &details.source) {
            let (elements, rest): (Vec<_>, Vec<_>) =
                source.children.iter().cloned().partition(is_element);
            object.children.extend(elements);
            if rest
                .iter()
                .any(|child| !matches!(child.kind, Kind::Caps | Kind::TrimLoop | Kind::PolygonHint))
            {
                let what = "reshaped objects, written without the attributes of their parts";
                self.report.lost(what, self.common.entry(pointer)?.sequence);
            }
        }
        Ok(object.map(|object| (object, Affine::IDENTITY)))
    }

    /// `None` unless it is a point, a curve or a surface.
    fn geometry(&mut self, pointer: Pointer, entity: &Entity) -> Result<Option<Vec<Object>>> {
        if let Shape::Mesh(mesh) = &entity.shape {
            return Ok(Some(vec![meshes::of_mesh(mesh, self.report)]));
        }
        let skin = self.common.skin(entity)?;
        if !skin.is_empty() {
            return surfaces::of_skin(&entity.shape, &skin, self.report).map(Some);
        }
        Ok(match &entity.shape {
            _ if entity.thickness.is_some() => None,
            Shape::Polyline(string) if string.vertices.iter().any(|it| it.widths != [0.0; 2]) => {
                None
            }
            Shape::Point(point) => Some(vec![curves::point(*point)]),
            Shape::Line(line) => Some(vec![curves::line([line.start, line.end])]),
            Shape::Spline(spline) => Some(vec![curves::spline(&spline.curve)]),
            Shape::SpacePolyline(own) if own.points.len() > 1 => {
                let closing = own.points.first().filter(|_| own.closed);
                Some(vec![curves::polyline(
                    &own.points.iter().chain(closing).copied().collect::<Vec<_>>(),
                )])
            }
            Shape::Arrow(_) | Shape::Annotation(_) => None,
            shape => {
                let path = self.common.path_of(pointer, shape).ok();
                path.filter(|path| !path.is_endless()).map(|path| curves::of_path(&path))
            }
        })
    }

    /// Of its members, its template's copies, or else what it draws.
    fn group(&mut self, pointer: Pointer, entity: &Entity) -> Result<Option<Object>> {
        let mut handed_down = entity.symbology;
        if handed_down.colour == Colour::ByLevel {
            handed_down.colour = self.colour(&handed_down).map_or(Colour::ByTemplate, Colour::Rgb);
        }
        let is_group =
            matches!(&entity.shape, Shape::Group(group) if group.grouping == Grouping::Plain);
        let members = match entity.shape.placement() {
            Some(placement) => {
                let fields = self.list(entity.shape.owned(), Some(&handed_down))?;
                [self.copies(&placement, &handed_down)?, fields].concat()
            }
            None if is_group => self.list(entity.shape.owned(), Some(&handed_down))?,
            None => self.picture(pointer, entity)?,
        };
        Ok((!members.is_empty()).then(|| Object::group(members)))
    }

    fn copies(&mut self, placement: &Placement, symbology: &Symbology) -> Result<Vec<Shared>> {
        const MOST_COPIES: u64 = 2_000_000;
        ensure!(
            placement.copy_count() <= MOST_COPIES,
            "an array is written with at most {MOST_COPIES} copies"
        );
        let key = (placement.template, symbology.level, symbology.colour.to_word());
        let template = match self.templates.get(&key) {
            Some(known) => known.clone(),
            None => {
                let members = self.common.record::<Template>(placement.template)?.members;
                let made = Object::group(self.list(&members, Some(symbology))?).shared();
                self.templates.entry(key).or_insert(made).clone()
            }
        };
        let copies = placement.copies().take_while(|_| !template.members.is_empty());
        Ok(copies.map(|copy| placed(template.clone(), &copy)).collect())
    }
}

/// Whether a child means the same whatever the shape of its parent.
fn is_element(child: &Shared) -> bool {
    child.class() != Class::Data || child.kind == Kind::Element
}

fn placed(object: Shared, by: &Affine) -> Shared {
    if *by == Affine::IDENTITY {
        return object;
    }
    Object::group(vec![Object::matrix(by).shared(), object]).shared()
}

/// The only one, or else a group of them; with an attribute set. `None` if there are none.
fn one_of(mut pieces: Vec<Object>, set: Option<Shared>) -> Option<Object> {
    if pieces.len() > 1 {
        return Some(Object::group(
            set.into_iter().chain(pieces.into_iter().map(Object::shared)).collect(),
        ));
    }
    let mut only = pieces.pop()?;
    only.children.extend(set);
    Some(only)
}
