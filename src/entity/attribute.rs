//! Attributes: named lists of values that ride on an entity.

use anyhow::{Result, bail};

use super::words::{Reader, Writer};

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Text(String),
    Real(f64),
    Integer(i64),
}

impl std::fmt::Display for Datum {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Text(text) => text.fmt(out),
            Self::Real(value) => crate::text::number(*value).fmt(out),
            Self::Integer(value) => value.fmt(out),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Subattribute {
    /// The DXF group code that it came under, or 0.
    pub code: i16,
    pub datum: Datum,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attribute {
    pub name: String,
    pub values: Vec<Subattribute>,
}

impl Subattribute {
    pub(super) fn read_list(words: &mut Reader<'_>) -> Result<Vec<Self>> {
        words.list("number of subattributes", |words| {
            let code = words.integer("subattribute code")?;
            let datum = match words.integer::<u8>("kind: text, real or integer")? {
                0 => Datum::Text(words.text("subattribute text")?),
                1 => Datum::Real(words.real("subattribute number")?),
                2 => Datum::Integer(words.integer("subattribute integer")?),
                other => bail!("{other} is not a kind of subattribute"),
            };
            Ok(Self { code, datum })
        })
    }

    pub(super) fn write_list(list: &[Self], words: &mut Writer) {
        words.count(list.len());
        for Self { code, datum } in list {
            words.integer(*code);
            match datum {
                Datum::Text(text) => {
                    words.integer(0);
                    words.text(text);
                }
                Datum::Real(value) => {
                    words.integer(1);
                    words.real(*value);
                }
                Datum::Integer(value) => {
                    words.integer(2);
                    words.integer(*value);
                }
            }
        }
    }
}
