//! What is in force at a place in a scene: a transform, styles, shaders and attributes.

use anyhow::{Context, Result, ensure};
use nalgebra::{Matrix3, Matrix4, Quaternion, UnitQuaternion};

use crate::formats::Report;
use crate::formats::metafile::object::{Object, Shared};
use crate::formats::metafile::vocabulary::{Class, Kind, TRAVERSAL};
use crate::geometry::{Affine, Frame, Point, Vector};

/// Of different types. QuickDraw 3D has about a dozen of each.
const MOST_IN_FORCE: usize = 256;

#[derive(Clone)]
pub struct State {
    pub matrix: Affine,
    pub is_hidden: bool,
    /// The flags of the groups that it is in, but for those that have been acted on.
    pub traversal: u32,
    styles: Vec<Shared>,
    attributes: Vec<Shared>,
}

/// A style that is not known is still one by its name.
pub fn is_style(object: &Object) -> bool {
    matches!(object.class(), Class::Style | Class::Shader)
        || object.kind == Kind::UnknownText && object.text(0).ends_with(b"Style")
}

/// Whether one takes the place of the other.
fn are_rivals(first: &Object, second: &Object) -> bool {
    let lights = |object: &Object| matches!(object.kind, Kind::Phong | Kind::Lambert | Kind::Unlit);
    match first.kind {
        _ if first.kind != second.kind => lights(first) && lights(second),
        Kind::UnknownText | Kind::Element => first.text(0) == second.text(0),
        Kind::UnknownBinary => {
            (first.wholes(0), first.text(4)) == (second.wholes(0), second.text(4))
        }
        _ => true,
    }
}

fn put(in_force: &mut Vec<Shared>, new: &Shared) -> Result<()> {
    in_force.retain(|old| !are_rivals(old, new));
    in_force.push(new.clone());
    ensure!(
        in_force.len() <= MOST_IN_FORCE,
        "{}: more than {MOST_IN_FORCE} types of attribute or style are in force",
        new.describe()
    );
    Ok(())
}

impl State {
    pub const START: Self = Self {
        matrix: Affine::IDENTITY,
        is_hidden: false,
        traversal: 0,
        styles: Vec::new(),
        attributes: Vec::new(),
    };

    pub fn take_style(&mut self, style: &Shared) -> Result<()> {
        // A texture is both a shader and an attribute.
        self.attributes.retain(|attribute| !are_rivals(attribute, style));
        put(&mut self.styles, style)
    }

    pub fn take_attributes(&mut self, set: &Object) -> Result<()> {
        set.children.iter().try_for_each(|attribute| put(&mut self.attributes, attribute))
    }

    /// The attributes in force, with an object's own sets over them.
    pub fn set_with(&self, own: &[Shared]) -> Result<Option<Shared>> {
        let mut attributes = self.attributes.clone();
        own.iter().flat_map(|set| &set.children).try_for_each(|it| put(&mut attributes, it))?;
        Ok((!attributes.is_empty())
            .then(|| Object::holding(Kind::AttributeSet, attributes).shared()))
    }

    /// A group that would put the same styles in force.
    pub fn styles(&self) -> Option<Shared> {
        let flags = (self.traversal != 0)
            .then(|| Object::choosing(Kind::GroupState, self.traversal, &TRAVERSAL).shared());
        (flags.is_some() || !self.styles.is_empty()).then(|| {
            Object { children: Vec::from_iter(flags), ..Object::group(self.styles.clone()) }
                .shared()
        })
    }

    /// Each transform acts on what follows before the earlier ones do.
    pub fn transform(&mut self, object: &Object, report: &mut Report) {
        match placement(object, report) {
            _ if object.kind == Kind::Reset => self.matrix = Affine::IDENTITY,
            Ok(inner) => self.matrix = self.matrix.after(&inner),
            Err(why) => report.lost(
                "transforms that mean nothing, skipped",
                format!("{}: {why}", object.describe()),
            ),
        }
    }
}

fn placement(object: &Object, report: &mut Report) -> Result<Affine> {
    let is_about_named_axis = matches!(object.kind, Kind::Rotate | Kind::RotateAboutPoint);
    let data = object.reals(usize::from(is_about_named_axis));
    ensure!(data.iter().all(|value| value.is_finite()), "it has a number that is not one");
    let named_axis = Vector::from_fn(|axis, _| f64::from(axis == object.choice(0) as usize));
    let linear = |linear: Matrix3<f64>| Affine { linear, ..Affine::IDENTITY };
    Ok(match (object.kind, &data[..]) {
        (Kind::Translate, &[x, y, z]) => Affine::IDENTITY.moved(Vector::new(x, y, z)),
        (Kind::Scale, &[x, y, z]) => linear(Matrix3::from_diagonal(&Vector::new(x, y, z))),
        (Kind::Rotate, &[angle]) => rotation(Point::origin(), named_axis, angle)?,
        (Kind::RotateAboutPoint, &[angle, x, y, z]) => {
            rotation(Point::new(x, y, z), named_axis, angle)?
        }
        (Kind::RotateAboutAxis, &[x, y, z, along_x, along_y, along_z, angle]) => {
            rotation(Point::new(x, y, z), Vector::new(along_x, along_y, along_z), angle)?
        }
        (Kind::Quaternion, &[w, x, y, z]) => {
            let turn =
                UnitQuaternion::try_new(Quaternion::new(w, x, y, z), 0.0).context("it is zero")?;
            linear(turn.to_rotation_matrix().into())
        }
        (Kind::Matrix, _) => matrix(Matrix4::from_column_slice(&data), object, report)?,
        _ => Affine::IDENTITY,
    })
}

/// An angle that is a number of right angles but for its rounding is taken to be that.
fn rotation(centre: Point, axis: Vector, angle: f64) -> Result<Affine> {
    let square = (angle / std::f64::consts::FRAC_PI_2).round() * std::f64::consts::FRAC_PI_2;
    let angle = if (angle - square).abs() < 2e-7 * square.abs() { square } else { angle };
    Ok(Affine::turning(&Frame::about_normal(axis).context("it has no axis")?, centre, angle))
}

fn matrix(matrix: Matrix4<f64>, object: &Object, report: &mut Report) -> Result<Affine> {
    ensure!(matrix.m44 != 0.0, "it takes the origin to infinity");
    let matrix = matrix / matrix.m44;
    if matrix.fixed_view::<1, 3>(3, 0).amax() > 1e-7 {
        report.lost("matrices with perspective, read without it", object.describe());
    }
    let (linear, translation) = (matrix.fixed_view::<3, 3>(0, 0), matrix.fixed_view::<3, 1>(0, 3));
    Ok(Affine { linear: linear.into(), translation: translation.into() })
}
