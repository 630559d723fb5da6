//! Cells, shared cells and library cells. Each becomes a template, in the cell's own coordinates.

use anyhow::{Context, Result};
use nalgebra::Matrix3;
use rustc_hash::FxHashMap;

use super::Reader;
use super::source::{Definition, Pose, Space};
use crate::common::{Common, NameSpace, Pointer};
use crate::entity::templates::Template;
use crate::entity::{Instance, Placement, Shape};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::{Element, Family, families, kind};
use crate::formats::dgn::numbers::{self, CELL_UNIT, radix_50};
use crate::formats::dgn::settings::{DesignPlane, SPACE_BIT, units_named};
use crate::formats::dgn::{kept, library, linkage};
use crate::geometry::{Affine, Frame, Point, Vector};
use crate::text::excerpt;

/// In a shared cell or its definition, as real files have them.
const OVERRIDES_AT: usize = 40;
const SHARED_MATRIX_AT: usize = 76;
const SHARED_NAME_AT: usize = 164;

/// The last number that was put after each name, so that a thousand alike are named quickly.
#[derive(Default)]
pub struct Names(FxHashMap<String, u64>);

impl Names {
    /// A name that no template has. A cell with none is anonymous.
    pub fn unused(&mut self, common: &Common, name: &str) -> String {
        let count = self.0.entry(name.to_owned()).or_default();
        loop {
            *count += 1;
            let candidate = match (name, *count) {
                ("", count) => format!("*U{count}"),
                (_, 1) => name.to_owned(),
                (_, count) => format!("{name}_{count}"),
            };
            if common.find(NameSpace::Template, &candidate).is_none() {
                return candidate;
            }
        }
    }
}

/// The frame of a matrix's first two columns, or the model's if they are level or span nothing.
pub fn plane_of(matrix: &Matrix3<f64>) -> Frame {
    Frame::MODEL.or_about(matrix.column(0).cross(&matrix.column(1))).unwrap_or(Frame::MODEL)
}

/// The nearest pose to a cell's matrix, which may also mirror, shear or stretch.
fn pose(matrix: &Matrix3<f64>, origin: Point, is_3d: bool) -> Pose {
    let x: Vector = matrix.column(0).into();
    let z = if is_3d { x.cross(&matrix.column(1)) } else { Vector::z() };
    let (Some(z), true) = (z.try_normalize(1e-12), x.norm() > 1e-4) else {
        return Pose { origin, frame: Frame::MODEL, scale: 1.0 };
    };
    // The matrix is good to only five or six places, so a round scale is the likelier one.
    let round = (x.norm() * 1e3).round() / 1e3;
    let scale = if (x.norm() - round).abs() < 2.0 / CELL_UNIT { round } else { x.norm() };
    Pose { origin, frame: Frame { x: x.normalize(), y: z.cross(&x.normalize()), z }, scale }
}

/// A cell header's name, matrix and origin.
fn read_header(head: &Element<'_>, is_3d: bool) -> Result<(String, Matrix3<f64>, Point)> {
    let mut fields = head.fields_at(38, is_3d);
    let name = radix_50(fields.bytes(4)?);
    let (_classes_and_levels, _low, _high) = (fields.bytes(10)?, fields.point()?, fields.point()?);
    Ok((name, fields.matrix(CELL_UNIT)?, fields.point()?))
}

fn shared_name(head: &Element<'_>) -> Result<String> {
    let bytes = head.fields_at(SHARED_NAME_AT, false).bytes(16)?;
    let name = bytes.iter().take_while(|byte| **byte != 0).map(|byte| char::from(*byte));
    Ok(name.collect::<String>().trim().to_owned())
}

pub fn instance(template: Pointer, matrix: Affine) -> Shape {
    let placement = Placement::single(template, matrix);
    Instance::of(plane_of(&matrix.linear), placement).into()
}

impl Reader {
    /// A matrix and an origin of the file, as they are in the present space.
    fn placement(&self, matrix: &Matrix3<f64>, origin: Point) -> Affine {
        let scale = self.space.cell.map_or(1.0, |cell| cell.scale);
        let columns =
            [0, 1, 2].map(|axis| self.space.direction(matrix.column(axis).into()) / scale);
        Affine {
            linear: Matrix3::from_columns(&columns),
            translation: self.space.point(origin).coords,
        }
    }

    /// The components of a family as dormant entities of another space.
    fn members_in(&mut self, space: Space, family: Family<'_>) -> Result<Vec<Pointer>> {
        let outer = std::mem::replace(&mut self.space, space);
        let members = self.components(family).and_then(|components| self.add_all(components));
        self.space = outer;
        members
    }

    pub(super) fn cell(&mut self, family: Family<'_>, details: &mut Details) -> Result<Shape> {
        let plane = self.space.plane;
        let (name, matrix, origin) = read_header(&family.head, plane.is_3d)?;
        if family.descendants.is_empty() {
            // In a library, a nested cell only names one that is defined elsewhere.
            if let Some(definition) = self.source.definitions.get(&name) {
                return Ok(instance(definition.template, self.placement(&matrix, origin)));
            }
            self.report
                .repaired("cells with nothing in them", format_args!("{name}, {}", family.head));
        }
        let pose = pose(&matrix, plane.to_master(origin), plane.is_3d);
        let members = self.members_in(Space { plane, cell: Some(pose) }, family)?;
        let template_name = self.names.unused(&self.common, &name);
        let template =
            self.common.put_record(&template_name, &Template { members, ..Template::default() })?;

        let posed = pose.placement().linear;
        let mut rest = posed.transpose() * matrix / pose.scale.powi(2);
        if !plane.is_3d {
            rest[(2, 2)] = 1.0;
        }
        if (rest - Matrix3::identity()).amax() > 1e-4 {
            details.reals = rest.as_slice().to_vec();
        }
        details.cell = (template_name != name && !name.is_empty()).then_some(name);
        Ok(instance(template, self.placement(&posed, origin)))
    }

    /// Makes an empty template for a definition, since a use may come before it.
    fn reserve(&mut self, name: &str, head: &Element<'_>) -> Result<()> {
        if self.source.definitions.contains_key(&name.to_uppercase()) {
            let place = format!("{}, {head}", excerpt(name));
            self.report.lost("cells defined twice, the later skipped", place);
            return Ok(());
        }
        let template_name = self.names.unused(&self.common, name);
        let template = self.common.put_record(&template_name, &Template::default())?;
        self.source
            .definitions
            .insert(name.to_uppercase(), Definition { template, offset: head.offset });
        if self.in_definition {
            return Ok(());
        }
        kept::put_definition(&mut self.common, &template_name, head.bytes)
    }

    fn define(&mut self, name: &str, family: Family<'_>, plane: DesignPlane) -> Result<()> {
        let definition = self.source.definitions.get(&name.to_uppercase()).copied();
        let Some(definition) = definition.filter(|it| it.offset == family.head.offset) else {
            return Ok(());
        };
        let outer = std::mem::replace(&mut self.in_definition, true);
        let members = self.members_in(Space::of(plane), family);
        self.in_definition = outer;
        let template = Template { members: members?, ..Template::default() };
        self.common.put_record(&self.common.label(definition.template), &template).map(drop)
    }

    pub(super) fn reserve_shared_cells(&mut self, elements: &[Element<'_>]) -> Result<()> {
        for head in elements.iter().filter(|element| element.kind() == kind::SHARED_DEFINITION) {
            if let Ok(name) = shared_name(head) {
                self.reserve(&name, head)?;
            }
        }
        Ok(())
    }

    pub(super) fn shared_definition(&mut self, family: Family<'_>) -> Result<()> {
        self.define(&shared_name(&family.head)?, family, self.space.plane.about_zero())
    }

    pub(super) fn shared_cell(
        &mut self,
        head: &Element<'_>,
        details: &mut Details,
    ) -> Result<Shape> {
        let name = shared_name(head)?;
        let definition = self.source.definitions.get(&name.to_uppercase()).copied();
        let definition =
            definition.with_context(|| format!("no cell {} is defined", excerpt(&name)))?;
        let mut fields = head.fields_at(SHARED_MATRIX_AT, self.space.plane.is_3d);
        let (matrix, origin) = (fields.double_matrix()?, fields.plain_point()?);
        if head.word(OVERRIDES_AT) != 0 {
            details.fields = head.word(OVERRIDES_AT).to_le_bytes().to_vec();
            self.report.repaired("shared cells with overrides, drawn as they are defined", head);
        }
        Ok(instance(definition.template, self.placement(&matrix, origin)))
    }

    /// Reads all of a library, or one cell and those nested in it. A library has no working units:
    /// `resolution` is that of the drawing which is to take the cell.
    pub(super) fn library(
        &mut self,
        elements: &[Element<'_>],
        only: Option<&str>,
        resolution: Option<f64>,
    ) -> Result<()> {
        let is_cell = |family: &Family<'_>| family.head.kind() == kind::LIBRARY_CELL;
        let (mut cells, others): (Vec<_>, Vec<_>) = families(&elements[1..]).partition(is_cell);
        match only {
            Some(name) => cells = needed_by(name, &cells),
            None => others
                .iter()
                .for_each(|it| self.report.lost("elements in no cell, skipped", it.head)),
        }
        for cell in &cells {
            self.reserve(&library::name_of(&cell.head), &cell.head)?;
        }
        let is_3d = elements[0].bytes[0] & SPACE_BIT != 0;
        for cell in cells {
            self.meter.reach(cell.head.offset)?;
            let plane = self.plane_of_cell(&cell.head, is_3d, resolution);
            self.define(&library::name_of(&cell.head), cell, plane)?;
        }
        Ok(())
    }

    fn plane_of_cell(
        &mut self,
        head: &Element<'_>,
        is_3d: bool,
        of_host: Option<f64>,
    ) -> DesignPlane {
        let own = linkage::data(head.linkages(), linkage::CELL_UNITS).and_then(|data| {
            let (resolution, letters) = data.split_first_chunk()?;
            let resolution = Some(numbers::double(*resolution)).filter(|it| *it >= 1.0)?;
            Some((resolution, units_named(letters.get(..2)?)))
        });
        let (units, name) = (own.and_then(|(_, units)| units), library::name_of(head));
        match (self.common.modals.units, units) {
            (None, _) => self.common.modals.units = units,
            (Some(ours), Some(theirs)) if ours != theirs => {
                let what = format!("cells in {}, not scaled to {}", theirs.name(), ours.name());
                self.report.repaired(what, &name);
            }
            _ => {}
        }
        let resolution = own.map(|(resolution, _)| resolution).or(of_host).unwrap_or_else(|| {
            self.report.repaired("cells with no working units, taken as 1 UOR to the unit", name);
            1.0
        });
        DesignPlane { is_3d, resolution, origin: Vector::zeros(), units }
    }
}

/// The cell of this name, and all that are nested in it.
fn needed_by<'a>(name: &str, cells: &[Family<'a>]) -> Vec<Family<'a>> {
    let mut unread: FxHashMap<String, Family<'a>> =
        cells.iter().rev().map(|cell| (library::name_of(&cell.head), *cell)).collect();
    let (mut needed, mut waiting) = (Vec::new(), vec![name.to_uppercase()]);
    while let Some(name) = waiting.pop() {
        let Some(cell) = unread.remove(&name) else { continue };
        let nested = cell.descendants.iter().filter(|element| element.kind() == kind::CELL);
        waiting.extend(nested.filter_map(|head| head.bytes.get(38..42)).map(radix_50));
        needed.push(cell);
    }
    needed
}
