//! A function and its values, as a statement.

use super::script::mark;
use crate::common::{Common, Pointer};
use crate::entity::Plane;
use crate::entity::steps::{Quantity, Reference};
use crate::function::{Function, Given, Kind, Numbers, Parameter, Value};
use crate::geometry::{Frame, Point, Point2};
use crate::grapl::is_name;
use crate::text::{exact_number, printable};

/// In quotes, with CHAR for what cannot be typed.
pub fn quoted(text: &str) -> String {
    let mut spelt = "'".to_owned();
    for character in text.chars() {
        match character {
            '\'' => spelt += "''",
            _ if printable(character.encode_utf8(&mut [0; 4])).starts_with(character)
                && character != '\u{FEFF}' =>
            {
                spelt.push(character)
            }
            _ => spelt += &format!("' + CHAR({}) + '", u32::from(character)),
        }
    }
    spelt + "'"
}

pub fn array(values: &[f64]) -> String {
    format!("[{}]", values.iter().map(|value| exact_number(*value)).collect::<Vec<_>>().join(", "))
}

/// Its name, if a macro can use that.
pub fn usable_name(common: &Common, pointer: Pointer) -> Option<String> {
    common.name_of(pointer).filter(|name| is_name(name) && name.len() == name.to_uppercase().len())
}

pub struct Speller<'a> {
    /// The work plane on which the statement will be run.
    pub plane: Plane,
    /// `None` to leave a mark for the name.
    pub name: &'a dyn Fn(Pointer) -> Option<String>,
}

impl Speller<'_> {
    pub fn reference(&self, pointer: Pointer) -> String {
        (self.name)(pointer).unwrap_or_else(|| mark(pointer))
    }

    pub fn quantity(&self, Quantity { value, formula }: &Quantity) -> String {
        let spell = |Reference { pointer, measure }: &Reference| {
            let name = self.reference(*pointer);
            Ok(if measure.is_empty() { name } else { format!("{measure}({name})") })
        };
        formula
            .as_ref()
            .and_then(|formula| formula.spelt(spell).ok())
            .unwrap_or_else(|| exact_number(*value))
    }

    /// Two numbers if they give exactly the same point, and otherwise three in brackets.
    pub fn coordinates(&self, numbers: &[Quantity], depth: f64) -> String {
        let spelt: Vec<String> = numbers.iter().map(|number| self.quantity(number)).collect();
        let (frame, point) =
            (self.plane.frame, Point::new(numbers[0].value, numbers[1].value, numbers[2].value));
        if frame == Frame::MODEL && numbers[2] == depth.into() {
            return spelt[..2].join(", ");
        }
        let seen = frame.to_local(point);
        let tidied = Point2::new(tidy(seen.x), tidy(seen.y));
        match numbers.iter().all(|number| number.formula.is_none())
            && frame.to_model(tidied, depth) == point
        {
            true => format!("{}, {}", exact_number(tidied.x), exact_number(tidied.y)),
            false => format!("[{}]", spelt.join(", ")),
        }
    }

    pub fn position(&self, point: Point) -> String {
        self.coordinates(&[point.x.into(), point.y.into(), point.z.into()], self.plane.depth)
    }

    fn value(&self, parameter: &Parameter, value: &Value) -> String {
        match (value.plain(), parameter.kind) {
            (Value::Number(index), Kind::Choice(words)) => {
                words.get(*index as usize).copied().unwrap_or_default().to_owned()
            }
            (Value::Text(word), _) if parameter.interjections.contains(&&**word) => word.clone(),
            (Value::Text(word), Kind::Word | Kind::Words)
                if word.parse::<u32>().is_ok_and(|it| it.to_string() == *word) =>
            {
                word.clone()
            }
            (Value::Text(text), _) => quoted(text),
            (Value::Position(position), _) if let Some(source) = position.source => {
                self.reference(source)
            }
            (Value::Position(_), _) => self.coordinates(&value.numbers(), self.plane.depth),
            (Value::Offset(_), _) => self.coordinates(&value.numbers(), 0.0),
            (Value::Pick(pick), _) => self.reference(pick.pointer),
            (Value::Selection(all), _) if all.is_empty() => "[]".to_owned(),
            (Value::Selection(all), _) => {
                all.iter().map(|it| self.reference(*it)).collect::<Vec<_>>().join(", ")
            }
            _ => value.numbers().iter().map(|number| self.quantity(number)).collect(),
        }
    }

    pub fn statement(&self, function: &Function, given: &Given, common: &Common) -> String {
        let mut words = Vec::new();
        for parameter in function.parameters {
            let spell = |value: &Value| match self.value(parameter, value) {
                bare if function.numbers != Numbers::InTwos
                    && value.point().is_some()
                    && bare.contains(',')
                    && !bare.starts_with('[') =>
                {
                    format!("[{bare}]")
                }
                spelt => spelt,
            };
            let values: Vec<String> = given.all(parameter.name).map(spell).collect();
            let is_usual = parameter.optional
                && parameter.default.is_some_and(|default| values == [default(common)]);
            // An arc reads better with both its angles.
            let is_left_out =
                values.is_empty() || is_usual && !["start", "end"].contains(&parameter.name);
            if parameter.kind == Kind::Nothing || !is_left_out {
                words.extend(Some(parameter.minor.to_owned()).filter(|minor| !minor.is_empty()));
                words.extend(values);
            }
        }
        if words.is_empty() {
            function.major.to_owned()
        } else {
            format!("{}/{}", function.major, words.join(", "))
        }
    }
}

/// Without what rounding has added.
pub fn tidy(value: f64) -> f64 {
    crate::text::number(value).parse().unwrap_or(value)
}
