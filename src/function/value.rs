//! The values that a core is given, whether they were asked for or written in a statement.

use anyhow::{Context, Result, bail};

use crate::common::{Common, Pointer};
use crate::entity::{Construction, Form, Shape};
use crate::geometry::{Point, Point2, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    /// In model space.
    pub point: Point,
    /// The point entity that gave it, if one did.
    pub source: Option<Pointer>,
}

impl Position {
    pub fn at(point: Point) -> Self {
        Self { point, source: None }
    }

    /// Two numbers are on the work plane, along the work view's axes. Three are in model space.
    pub fn from_numbers(common: &Common, numbers: &[f64]) -> Option<Self> {
        match *numbers {
            [x, y] => {
                Some(Self::at(common.work_view().to_model(Point2::new(x, y), common.modals.depth)))
            }
            [x, y, z] => Some(Self::at(Point::new(x, y, z))),
            _ => None,
        }
    }

    /// The form that is made from points, if every position is a point entity.
    pub fn construction(form: Form, positions: &[Self]) -> Construction {
        let parents: Option<Vec<Pointer>> =
            positions.iter().map(|position| position.source).collect();
        parents.map(|parents| Construction::of(form, &parents)).unwrap_or_default()
    }

    pub fn of_entity(common: &Common, pointer: Pointer) -> Result<Self> {
        super::Filter::POINT.check(common, pointer)?;
        let Shape::Point(point) = common.entity(pointer)?.shape else { bail!("expected a point") };
        Ok(Self { point, source: Some(pointer) })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub pointer: Pointer,
    /// Where it was pointed at, on the work plane; `None` if it was named.
    pub at: Option<Point>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Text(String),
    Position(Position),
    Offset(Vector),
    Pick(Pick),
    Selection(Vec<Pointer>),
}

impl Value {
    /// Two numbers are along the work view's axes, and three along the model's.
    pub fn offset(common: &Common, numbers: &[f64]) -> Option<Self> {
        match *numbers {
            [x, y] => {
                Some(Self::Offset(common.work_view().vector_to_model(Vector::new(x, y, 0.0))))
            }
            [x, y, z] => Some(Self::Offset(Vector::new(x, y, z))),
            _ => None,
        }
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
                if let Value::$variant($inner) = value { Some($conversion) } else { None }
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
