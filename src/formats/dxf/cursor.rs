//! Reading a record's groups in order, for the entities in which one code means several things.

use super::groups::{Group, Value};
use super::record::Record;
use crate::geometry::{Point, Point2};

#[derive(Clone, Copy)]
pub struct Cursor<'r, 'a>(pub &'r [Group<'a>]);

impl<'a> Record<'a> {
    pub fn cursor(&self) -> Cursor<'_, 'a> {
        Cursor(&self.groups)
    }
}

impl<'a> Cursor<'_, 'a> {
    pub fn is_at(&self, code: i16) -> bool {
        self.0.first().is_some_and(|group| group.code == code)
    }

    /// The next group's value, if it has this code.
    pub fn take(&mut self, code: i16) -> Option<Value<'a>> {
        self.is_at(code).then(|| self.0.split_off_first())?.map(|group| group.value)
    }

    /// Passes over groups up to one with this code, and takes that. Does not move if there is none.
    pub fn seek(&mut self, code: i16) -> Option<Value<'a>> {
        self.0 = &self.0[self.0.iter().position(|group| group.code == code)?..];
        self.take(code)
    }

    /// Moves to the groups of a subclass, if the record marks it.
    pub fn enter(mut self, subclass: &str) -> Self {
        let marks = |group: &Group<'_>| group.code == 100 && group.value.is(subclass);
        self.0 = &self.0[self.0.iter().position(marks).map_or(0, |marker| marker + 1)..];
        self
    }

    pub fn real(&mut self, code: i16) -> Option<f64> {
        self.take(code)?.real()
    }

    pub fn integer(&mut self, code: i16) -> Option<i64> {
        self.take(code)?.integer()
    }

    pub fn point2(&mut self, code: i16) -> Option<Point2> {
        self.point(code).map(|point| point.xy())
    }

    pub fn point(&mut self, code: i16) -> Option<Point> {
        Some(Point::new(
            self.real(code)?,
            self.real(code + 10)?,
            self.real(code + 20).unwrap_or(0.0),
        ))
    }

    /// Every point that starts with this code, from here on.
    pub fn points(mut self, code: i16) -> Vec<Point> {
        let mut points = Vec::new();
        while let Some(Value::Real(x)) = self.seek(code) {
            points.push(Point::new(
                x,
                self.real(code + 10).unwrap_or(0.0),
                self.real(code + 20).unwrap_or(0.0),
            ));
        }
        points
    }
}
