//! Instances as cells, shared cells and reference attachments.

use anyhow::{Context, Result};
use nalgebra::Matrix3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{self, Built, Draft, Heading};
use super::entities::{DIMENSION_CLASS, Setting, Subject};
use super::{Writer, held_element};
use crate::common::{Common, Flags, Pointer};
use crate::entity::templates::{Template, shows_in_instances};
use crate::entity::{Entity, Instance, Named, Shape};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::attachment::{DISPLAY_AT, DISPLAY_BIT, MATRIX_AT};
use crate::formats::dgn::element::{kind, property};
use crate::formats::dgn::kept;
use crate::formats::dgn::numbers::{self, CELL_UNIT, radix_50, radix_50_bytes};
use crate::geometry::{Affine, Bounds, Point};
use crate::text::excerpt;

const LONGEST_NAME: usize = 6;
const LONGEST_SHARED_NAME: usize = 15;
const LARGEST_SCALE: f64 = 9999.0;

/// The part's templates, and the names that they take.
pub struct Cells {
    pub templates: Vec<Named<Template>>,
    places: FxHashMap<Pointer, usize>,
    /// The templates that were shared cells, and are written so again.
    shared: FxHashSet<Pointer>,
    short_names: FxHashMap<String, String>,
    taken: FxHashSet<String>,
    /// Those of which nothing is lost: they have been written, or belong to a reference.
    accounted_for: FxHashSet<Pointer>,
}

impl Cells {
    pub fn of(common: &Common) -> Result<Self> {
        let templates = common.records::<Template>()?;
        let is_shared = |template: &&Named<Template>| {
            let header = kept::definition(common, &template.name, kind::SHARED_DEFINITION);
            header.is_some()
                && template.record.base == Point::origin()
                && template.name.is_ascii()
                && template.name.len() <= LONGEST_SHARED_NAME
        };
        let names = templates.iter().map(|template| template.name.to_uppercase());
        Ok(Self {
            places: templates.iter().enumerate().map(|(place, it)| (it.pointer, place)).collect(),
            shared: templates.iter().filter(is_shared).map(|template| template.pointer).collect(),
            short_names: FxHashMap::default(),
            taken: names.filter(|name| name.len() <= LONGEST_NAME).collect(),
            accounted_for: FxHashSet::default(),
            templates,
        })
    }

    pub fn share_none(&mut self) {
        self.shared.clear();
    }

    pub fn is_shared(&self, shape: &Shape) -> bool {
        shape.placement().is_some_and(|placement| self.shared.contains(&placement.template))
    }

    fn template(&self, pointer: Pointer) -> Result<Named<Template>> {
        let place = self.places.get(&pointer).context("an instance has no template")?;
        Ok(self.templates[*place].clone())
    }

    fn account_for(&mut self, template: Pointer, common: &Common) {
        if !self.accounted_for.insert(template) {
            return;
        }
        for member in self.template(template).map_or(Vec::new(), |it| it.record.members) {
            let placement = common.entity(member).ok().and_then(|entity| entity.shape.placement());
            placement.iter().for_each(|inner| self.account_for(inner.template, common));
        }
    }

    /// The named templates that have entities and have not been written.
    pub fn unwritten(&self) -> Vec<String> {
        let is_lost = |template: &&Named<Template>| {
            let is_known = !template.name.starts_with('*') && !template.record.members.is_empty();
            is_known && !self.accounted_for.contains(&template.pointer)
        };
        self.templates.iter().filter(is_lost).map(|template| excerpt(&template.name)).collect()
    }
}

fn cell_header(
    draft: &mut Draft,
    name: &str,
    components: &Built,
    matrix: &Matrix3<f64>,
    origin: Point,
) {
    // Its own range is in the cell's coordinates.
    let inverse = matrix.try_inverse().unwrap_or_else(Matrix3::identity);
    let mut own =
        components.range.placed(&Affine { linear: inverse, translation: inverse * -origin.coords });
    if own.is_empty() || own.reach() > numbers::WHOLE {
        own = Bounds::around([Point::origin()]);
    }
    draft.word(0);
    draft.bytes(&radix_50_bytes(name, 2));
    draft.word(components.classes);
    draft.bytes(&components.levels.to_le_bytes());
    draft.hidden_point(own.min);
    draft.hidden_point(own.max);
    draft.matrix(matrix, CELL_UNIT);
    draft.hidden_point(origin);
}

impl Writer<'_> {
    /// Six characters of Radix-50, different for each name. An anonymous template has none.
    pub(super) fn short_name(&mut self, name: &str) -> String {
        if let Some(known) = self.cells.short_names.get(name) {
            return known.clone();
        }
        let stem = radix_50(&radix_50_bytes(name, 2));
        if stem.eq_ignore_ascii_case(name) {
            return stem;
        }
        let numbered = (1..1_000_000u32).map(|number| {
            let digits = number.to_string();
            format!("{}{digits}", &stem[..stem.len().min(LONGEST_NAME - digits.len())])
        });
        let mut candidates = std::iter::once(stem.clone()).chain(numbered);
        let short = candidates
            .find(|it| !it.is_empty() && !self.cells.taken.contains(it))
            .unwrap_or_default();
        self.report
            .repaired("cell names cut to six characters", format!("{} is {short}", excerpt(name)));
        self.cells.taken.insert(short.clone());
        self.cells.short_names.insert(name.to_owned(), short.clone());
        short
    }

    /// Groups elements in cells with no name, unless there is only one.
    pub(super) fn orphan_cells(&mut self, components: Vec<Built>, heading: &Heading) -> Vec<Built> {
        if components.len() <= 1 {
            return components;
        }
        let heading = Heading { level: 0, ..heading.flagged_as_hole(true) };
        let origin = components[0].range.centre();
        self.cell("", components, &Matrix3::identity(), origin, &heading)
    }

    fn cell(
        &mut self,
        name: &str,
        components: Vec<Built>,
        matrix: &Matrix3<f64>,
        origin: Point,
        heading: &Heading,
    ) -> Vec<Built> {
        let mut matrix = *matrix;
        if matrix.amax() > LARGEST_SCALE {
            self.report.repaired("cells scaled past 9,999, recorded as unscaled", name);
            matrix /= matrix.amax();
        }
        let mut all = Vec::new();
        for batch in self.batches(components) {
            if !draft::fits_under_header(&batch) {
                all.extend(batch);
                continue;
            }
            let (components, mut header) = (Built::joined(batch), self.draft(kind::CELL));
            let is_on_plane = origin.coords.amax() <= numbers::WHOLE || components.range.is_empty();
            if !is_on_plane {
                self.report
                    .repaired("cell origins off the design plane, moved into the cell", name);
            }
            let origin = if is_on_plane { origin } else { components.range.centre() };
            cell_header(&mut header, name, &components, &matrix, origin);
            if components.range.is_empty() {
                header.range.include(origin);
            }
            all.push(self.complex(header, heading, components));
        }
        all
    }

    /// The members of a template that its instances show.
    pub(super) fn members(
        &mut self,
        template: &Named<Template>,
        setting: &Setting,
    ) -> Result<Vec<Built>> {
        self.cells.accounted_for.insert(template.pointer);
        if !template.record.external.is_empty() {
            self.report
                .lost("external references to other formats, skipped", &template.record.external);
        }
        let mut built = Vec::new();
        for member in &template.record.members {
            let entity = self.common.entity(*member)?;
            if shows_in_instances(&entity) {
                built.extend(self.decoded(&entity, setting, &[])?);
            }
        }
        Ok(built)
    }

    /// A cell for each copy of a template, the first with the entities that the instance owns.
    pub(super) fn cells(&mut self, shape: &Shape, subject: &Subject<'_>) -> Result<Vec<Built>> {
        let placement = shape.placement().context("it draws no template")?;
        let template = self.cells.template(placement.template)?;
        let is_anonymous = template.name.starts_with('*');
        let by_name = self.cells.is_shared(shape) || self.in_library && !is_anonymous;
        let class = if matches!(shape, Shape::Dimension(_)) {
            Some(DIMENSION_CLASS)
        } else {
            subject.inner.class
        };
        let (mut owned, mut all) = (self.entities(shape.owned(), &subject.inner)?, Vec::new());
        let (start, count) = (self.bytes_built, placement.copy_count() as usize);
        for (done, copy) in placement.copies().enumerate() {
            // Those to come will be as long as those so far.
            self.check_room((self.bytes_built - start) / done.max(1) * (count - done))?;
            let to_file = subject.setting.to_file.after(&copy);
            let (matrix, origin) =
                (to_file.linear / self.plane.resolution, to_file.point(template.record.base));
            if by_name {
                let range = self.common.entry(template.pointer)?.bounds.placed(&to_file);
                all.push(self.cell_by_name(&template, &matrix, origin, range, subject));
                all.append(&mut owned);
                continue;
            }
            let mut components =
                self.members(&template, &Setting { to_file, class, ..subject.inner })?;
            components.append(&mut owned);
            let name = match &subject.details.cell {
                Some(name) => name.clone(),
                None if is_anonymous => String::new(),
                None => self.short_name(&template.name),
            };
            let rest = <[f64; 9]>::try_from(&subject.details.reals[..]);
            let matrix = rest.map_or(matrix, |rest| matrix * Matrix3::from_column_slice(&rest));
            let orphan = if name.is_empty() { property::HOLE } else { 0 };
            let heading = Heading {
                properties: subject.heading.properties | orphan,
                ..subject.heading.clone()
            };
            all.extend(self.cell(&name, components, &matrix, origin, &heading));
        }
        Ok(all)
    }

    /// A shared cell, or in a library the header of a nested cell.
    fn cell_by_name(
        &mut self,
        template: &Named<Template>,
        matrix: &Matrix3<f64>,
        origin: Point,
        range: Bounds,
        subject: &Subject<'_>,
    ) -> Built {
        let contents = Built { elements: 0, ..Built::verbatim(Vec::new(), range) };
        let draft = if self.in_library {
            let mut draft = self.draft(kind::CELL);
            cell_header(&mut draft, &self.short_name(&template.name), &contents, matrix, origin);
            draft
        } else {
            let overrides = subject.details.fields.first_chunk().copied().unwrap_or_default();
            let draft = self.draft(kind::SHARED_CELL);
            shared_header(
                draft,
                &template.name,
                overrides,
                &contents,
                &Affine { linear: *matrix, translation: origin.coords },
            )
        };
        self.complex(draft, &subject.heading, contents)
    }

    /// All come before the drawing, used or not.
    pub(super) fn shared_definitions(&mut self) -> Result<Vec<u8>> {
        let (mut bytes, setting) = (Vec::new(), Setting::of(self.plane.about_zero()));
        for place in 0..self.cells.templates.len() {
            let template = self.cells.templates[place].clone();
            if !self.cells.shared.contains(&template.pointer) {
                continue;
            }
            let components = self.members(&template, &setting)?;
            if !draft::fits_under_header(&components) {
                // It will be written out at each use, even in the definitions that are done.
                self.cells.shared.remove(&template.pointer);
                return self.shared_definitions();
            }
            let components = Built::joined(components);
            let former = kept::definition(self.common, &template.name, kind::SHARED_DEFINITION)
                .unwrap_or_default();
            let heading = held_element(&former).map_or_else(Heading::default, |former| Heading {
                level: former.level(),
                properties: former.properties() & !property::HAS_LINKAGES,
                linkages: former.linkages().to_vec(),
                ..Heading::default()
            });
            let header = shared_header(
                self.draft(kind::SHARED_DEFINITION),
                &template.name,
                [0; 2],
                &components,
                &Affine::IDENTITY,
            );
            bytes.extend(self.complex(header, &heading, components).bytes);
        }
        Ok(bytes)
    }

    /// The attachment that an instance was read from, brought up to date with where it is now.
    pub(super) fn attachment(
        &mut self,
        entity: &Entity,
        instance: &Instance,
        details: &Details,
        setting: &Setting,
    ) -> Option<Built> {
        let element =
            held_element(&details.element).filter(|it| it.is_attachment() && !self.in_library)?;
        let [x, y, z, their_resolution] = details.reals[..].try_into().ok()?;
        let to_file = setting.to_file.after(&instance.placement.matrix);
        let scale = to_file.linear.column(0).norm();
        let (turn, origin) = (to_file.linear / scale, to_file.point(Point::new(x, y, z)));
        let mut transform: Vec<u8> =
            turn.transpose().iter().flat_map(|it| numbers::double_bytes(*it)).collect();
        if element
            .fields_at(MATRIX_AT, true)
            .double_matrix()
            .is_ok_and(|former| (former - turn).amax() < 1e-12)
        {
            transform = element.bytes[MATRIX_AT..][..transform.len()].to_vec();
        }
        transform.extend(numbers::double_bytes(scale / their_resolution));
        transform.extend(origin.iter().flat_map(|it| numbers::long_bytes(it.round() as i32)));
        let mut bytes = element.bytes.to_vec();
        bytes.get_mut(MATRIX_AT..MATRIX_AT + transform.len())?.copy_from_slice(&transform);
        bytes[DISPLAY_AT] &= !DISPLAY_BIT;
        if !entity.flags.contains(Flags::BLANKED) {
            bytes[DISPLAY_AT] |= DISPLAY_BIT;
        }
        self.cells.account_for(instance.placement.template, self.common);
        Some(Built::verbatim(bytes, Bounds::EMPTY))
    }
}

/// The fields that a shared cell and its definition have alike. Their longs are in a PC's order.
fn shared_header(
    mut draft: Draft,
    name: &str,
    overrides: [u8; 2],
    contents: &Built,
    placement: &Affine,
) -> Draft {
    draft.bytes(&[0; 4]);
    draft.bytes(&overrides);
    draft.word(contents.classes.max(1));
    draft.bytes(&contents.levels.to_le_bytes());
    let inverse = placement.linear.try_inverse().unwrap_or_else(Matrix3::identity);
    let own = contents
        .range
        .placed(&Affine { linear: inverse, translation: inverse * -placement.translation });
    let own = if own.is_empty() { Bounds::around([Point::origin()]) } else { own };
    own.min.iter().chain(own.max.iter()).for_each(|value| draft.plain_long(*value));
    draft.double_matrix(&placement.linear);
    placement.translation.iter().for_each(|value| draft.plain_long(*value));
    let mut name = name.as_bytes().to_vec();
    name.resize(LONGEST_SHARED_NAME + 1, 0);
    draft.bytes(&[0; 4]);
    draft.bytes(&name);
    draft
}
