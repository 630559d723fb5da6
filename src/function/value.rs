//! Values as functions take them.

use anyhow::{Context, Result, bail};

use crate::common::{Common, Pointer};
use crate::entity::Shape;
pub use crate::entity::steps::{Pick, Position, Quantity, Value};
use crate::geometry::{Frame, Point, Vector};

impl Position {
    pub fn at(point: Point) -> Self {
        Self { point, source: None }
    }

    pub fn of_entity(common: &Common, pointer: Pointer) -> Result<Self> {
        super::Filter::POINT.check(common, pointer)?;
        let Shape::Point(point) = common.entity(pointer)?.shape else { bail!("expected a point") };
        Ok(Self { point, source: Some(pointer) })
    }
}

/// Distances along a frame's axes, as distances along the model's.
pub fn along_model_axes(frame: &Frame, local: [Quantity; 3]) -> Vec<Quantity> {
    if *frame == Frame::MODEL {
        return local.into();
    }
    let component = |axis: usize| {
        let parts = local.iter().zip([frame.x, frame.y, frame.z]);
        let parts =
            parts.map(|(distance, direction)| distance.clone().times(direction[axis].into()));
        parts.fold(Quantity::default(), Quantity::plus)
    };
    (0..3).map(component).collect()
}

fn in_model_space(common: &Common, numbers: &[Quantity], depth: f64) -> Option<Vec<Quantity>> {
    match numbers {
        [x, y] => {
            Some(along_model_axes(&common.work_frame(), [x.clone(), y.clone(), depth.into()]))
        }
        [_, _, _] => Some(numbers.to_vec()),
        _ => None,
    }
}

impl Value {
    pub const ORIGIN: Self =
        Self::Position(Position { point: Point::new(0.0, 0.0, 0.0), source: None });
    pub const NO_OFFSET: Self = Self::Offset(Vector::new(0.0, 0.0, 0.0));

    /// Two numbers are on the work plane, along the work view's axes. Three are in model space.
    pub fn position(common: &Common, numbers: &[Quantity]) -> Option<Self> {
        Some(Self::ORIGIN.with_numbers(in_model_space(common, numbers, common.modals.depth)?))
    }

    /// Two numbers are along the work view's axes, and three along the model's.
    pub fn offset(common: &Common, numbers: &[Quantity]) -> Option<Self> {
        Some(Self::NO_OFFSET.with_numbers(in_model_space(common, numbers, 0.0)?))
    }

    /// Where it is, if it is a position.
    pub fn point(&self) -> Option<Point> {
        Point::from_value(self)
    }

    pub fn text(&self) -> Option<&str> {
        FromValue::from_value(self)
    }

    pub fn pick(&self) -> Option<Pick> {
        Pick::from_value(self)
    }

    pub fn everything(common: &Common) -> Vec<Pointer> {
        common.in_hand().map(|(pointer, _)| pointer).collect()
    }
}

/// A type that a core can ask for a value as.
pub trait FromValue<'a>: Sized {
    fn from_value(value: &'a Value) -> Option<Self>;
}

macro_rules! from_value {
    ($($variant:ident($inner:ident) => $target:ty = $conversion:expr;)*) => {$(
        impl<'a> FromValue<'a> for $target {
            fn from_value(value: &'a Value) -> Option<Self> {
                if let Value::$variant($inner) = value.plain() { Some($conversion) } else { None }
            }
        }
    )*};
}

from_value! {
    Number(number) => f64 = *number;
    Number(number) => u32 = *number as u32;
    Number(number) => usize = *number as usize;
    Text(text) => &'a str = text;
    Position(position) => Position = *position;
    Position(position) => Point = position.point;
    Offset(offset) => Vector = *offset;
    Pick(pick) => Pick = *pick;
    Selection(pointers) => &'a [Pointer] = pointers;
}

/// A function's values, by the names of its parameters.
#[derive(Clone, Debug, Default)]
pub struct Given(pub Vec<(&'static str, Value)>);

impl Given {
    pub fn get<'a, T: FromValue<'a>>(&'a self, name: &str) -> Result<T> {
        self.optional(name).with_context(|| format!("the function was given no {name}"))
    }

    pub fn with(&self, name: &'static str, value: Value) -> Self {
        Self(self.0.iter().cloned().chain([(name, value)]).collect())
    }

    /// With others in place of those of the same names.
    pub fn overridden(&self, others: &Self) -> Self {
        let kept = self.0.iter().filter(|(name, _)| others.all(name).next().is_none());
        Self(kept.chain(&others.0).cloned().collect())
    }

    /// Every value of a parameter that takes many.
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Value> {
        self.0.iter().filter(move |(known, _)| *known == name).map(|(_, value)| value)
    }

    /// An angle that was given in degrees, in radians; zero if it was left out.
    pub fn angle(&self, name: &str) -> f64 {
        (self.optional::<f64>(name).unwrap_or(0.0) % 360.0).to_radians()
    }

    pub fn selection(&self) -> Result<&[Pointer]> {
        self.get("selection")
    }

    pub fn optional<'a, T: FromValue<'a>>(&'a self, name: &str) -> Option<T> {
        self.0.iter().find(|(known, _)| *known == name).and_then(|(_, value)| T::from_value(value))
    }
}

/// A core's way of saying that it cannot go on without an optional parameter. A dialogue then asks
/// for it; a statement fails with the reason.
#[derive(Debug, thiserror::Error)]
#[error("{reason}")]
pub struct Needs {
    pub parameter: &'static str,
    pub reason: &'static str,
}
