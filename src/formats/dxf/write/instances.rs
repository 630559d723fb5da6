//! INSERT and DIMENSION.

use anyhow::{Context, Result};
use nalgebra::Matrix3;

use super::Writer;
use super::entities::Subject;
use super::names::legal;
use super::output::{degrees, tidy};
use crate::common::{Flags, Pointer, Symbology};
use crate::entity::{Circle, Dimension, Entity, Instance, Placement, Shape};
use crate::formats::dxf::vocabulary::DIMENSION_POINTS_IN_PLANE;
use crate::geometry::{Affine, Frame, Point};

/// By dimension type.
const DIMENSION_SUBCLASSES: [&str; 7] = [
    "AcDbAlignedDimension",
    "AcDbAlignedDimension",
    "AcDb2LineAngularDimension",
    "AcDbDiametricDimension",
    "AcDbRadialDimension",
    "AcDb3PointAngularDimension",
    "AcDbOrdinateDimension",
];

/// The groups that every type of dimension has, which come before its subclass.
const COMMON_TO_DIMENSIONS: [u8; 4] = [10, 11, 51, 53];

impl Writer<'_> {
    pub(super) fn insert(&mut self, subject: &Subject<'_>, instance: &Instance) -> Result<()> {
        let (frame, placement) = (subject.frame, &instance.placement);
        let axis =
            |index: usize| frame.vector_to_local(placement.matrix.linear.column(index).into());
        let (x_axis, y_axis) = (axis(0).xy(), axis(1).xy());
        // A mirror can be put in X or in Y; people put it in X.
        let (x_length, y_length) = (x_axis.x.hypot(x_axis.y), y_axis.x.hypot(y_axis.y));
        let x_scale = x_length * (x_axis / x_length).perp(&y_axis).signum();
        let along = x_axis / x_scale;
        let is_array = placement.copy_count() > 1;
        self.begin(
            subject,
            ["INSERT", if is_array { "AcDbMInsertBlock" } else { "AcDbBlockReference" }],
        );
        self.out.integer_unless_zero(66, !instance.fields.is_empty());
        let block =
            self.plan.blocks.get(&placement.template).context("an instance has no template")?;
        self.out.text(2, &block.name);
        self.out.point(10, frame.to_local(placement.matrix.point(block.base)).map(tidy));
        for (code, scale) in (41..).zip([x_scale, y_length, axis(2).z]) {
            self.out.real_unless(code, tidy(scale), 1.0);
        }
        self.out.real_unless(50, degrees(along.y.atan2(along.x)), 0.0);
        if is_array {
            let [columns, rows] = placement.array;
            self.out.integer(70, columns.count);
            self.out.integer(71, rows.count);
            self.out.real(44, tidy(along.dot(&frame.vector_to_local(columns.step).xy())));
            self.out.real(45, tidy(along.perp(&frame.vector_to_local(rows.step).xy())));
        }
        self.end(subject);
        if !instance.fields.is_empty() {
            let outer = std::mem::replace(&mut self.owner, self.latest);
            self.owned(subject)?;
            self.begin_follower(subject, "SEQEND", self.owner);
            self.owner = outer;
        }
        Ok(())
    }

    /// In Release 12, a hatch is an anonymous block of lines or solids. An ellipse is one of a
    /// circular arc, scaled unequally, which keeps it exact.
    pub(super) fn insert_stand_in(&mut self, subject: &Subject<'_>) -> Result<()> {
        let (mut frame, mut matrix) = (Frame::MODEL, Affine::IDENTITY);
        if let Shape::Ellipse(ellipse) = &subject.entity.shape {
            let arc = ellipse.arc();
            frame = subject.frame;
            matrix = Affine {
                linear: Matrix3::from_columns(&[arc.u, arc.v, frame.z]),
                translation: arc.centre.coords,
            };
        }
        let instance = Instance {
            is_element: false,
            frame,
            placement: Placement::single(subject.pointer, matrix),
            fields: Vec::new(),
        };
        self.insert(&Subject { frame, ..*subject }, &instance)
    }

    /// No entity has pointer 0, so the members take no name.
    pub(super) fn stand_in(&mut self, pointer: Pointer) -> Result<()> {
        let entity = &self.common.entity(pointer)?;
        let mut unit = Circle::whole(Frame::MODEL, Point::origin(), 1.0);
        let member = |circle: Circle| Entity {
            flags: Flags::DORMANT,
            ..Entity::new(circle, Symbology::BY_TEMPLATE)
        };
        if let Shape::Annotation(_) = entity.shape {
            let part = |shape| Entity { shape, ..member(unit) };
            return entity
                .shape
                .approximation()?
                .into_iter()
                .try_for_each(|shape| self.shape(Pointer(0), &part(shape)));
        }
        let Shape::Ellipse(ellipse) = &entity.shape else {
            return self.approximation(
                &Subject { pointer: Pointer(0), entity, frame: Frame::MODEL },
                &member(unit),
            );
        };
        self.report
            .repaired("ellipses, written as scaled blocks (see --polylines and --dxf-version)", "");
        (unit.arc.start, unit.arc.sweep) = (ellipse.start, ellipse.sweep);
        self.shape(Pointer(0), &member(unit))
    }

    pub(super) fn dimension(&mut self, subject: &Subject<'_>, dimension: &Dimension) -> Result<()> {
        const OWNS_ITS_BLOCK: u8 = 32;
        self.begin(subject, ["DIMENSION", "AcDbDimension"]);
        self.out.text(
            2,
            &self.plan.blocks.get(&dimension.picture).context("a dimension has no picture")?.name,
        );
        self.dimension_groups(subject, dimension, true);
        if dimension.offset.norm() > 0.0 {
            self.out.point(12, subject.frame.to_local(dimension.offset.into()));
        }
        self.out.integer(
            70,
            if self.out.is_2000() { dimension.kind } else { dimension.kind & !OWNS_ITS_BLOCK },
        );
        if !dimension.text.is_empty() {
            self.out.text(1, &dimension.text);
        }
        self.out.text(
            3,
            &if dimension.style.is_empty() {
                "STANDARD".to_owned()
            } else {
                legal(&dimension.style)
            },
        );
        let kind = usize::from(dimension.kind & 0x0F);
        self.out.subclass(DIMENSION_SUBCLASSES.get(kind).unwrap_or(&DIMENSION_SUBCLASSES[0]));
        self.dimension_groups(subject, dimension, false);
        if kind == 0 {
            self.out.subclass("AcDbRotatedDimension");
        }
        self.end(subject);
        Ok(())
    }

    fn dimension_groups(&mut self, subject: &Subject<'_>, dimension: &Dimension, common: bool) {
        let is_wanted = |code: &u8| COMMON_TO_DIMENSIONS.contains(code) == common;
        for (code, point) in dimension.points.iter().filter(|(code, _)| is_wanted(code)) {
            let in_plane = DIMENSION_POINTS_IN_PLANE.contains(&i16::from(*code));
            self.out.point(
                (*code).into(),
                if in_plane { subject.frame.to_local(*point) } else { *point },
            );
        }
        for (code, value) in dimension.values.iter().filter(|(code, _)| is_wanted(code)) {
            self.out.real((*code).into(), *value);
        }
    }
}
