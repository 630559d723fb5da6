//! What a metafile says that entities have no fields for.
//!
//! It is kept in the part as one retained record for each file, which is itself a binary metafile. An
//! entity's attribute `3DMF` gives the numbers of its own objects there.

use anyhow::{Context, Result};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use nalgebra::Matrix3;
use rustc_hash::FxHashMap;

use super::object::{Object, Shared};
use super::syntax::{self, Faults};
use super::{ByteOrder, Organisation};
use crate::common::{Common, NameSpace};
use crate::entity::{Attribute, Datum, Entity, Retained, Subattribute};
use crate::formats::{Progress, Report};
use crate::geometry::{Affine, Vector};
use crate::text::exact_number;

pub const ATTRIBUTE_NAME: &str = "3DMF";
/// A checksum follows, so that those of two imported files stay apart.
const RECORD: &str = "3DMF OBJECTS ";
/// DXF's group code for text in extended data.
const TEXT_CODE: i16 = 1000;
const OBJECT_KEYS: [&str; 3] = ["SOURCE", "SET", "STYLES"];
const MATRIX_KEYS: [&str; 4] = ["X", "Y", "Z", "ORIGIN"];

/// What is kept of one entity.
#[derive(Clone, Default)]
pub struct Details {
    /// The object that it was made from, without its name and its attribute set.
    pub source: Option<Shared>,
    /// What placed that, unless nothing did.
    pub matrix: Option<Affine>,
    /// With what it inherited.
    pub set: Option<Shared>,
    /// A group of the styles and shaders that were in force.
    pub styles: Option<Shared>,
}

/// What belongs to no entity: lights, view hints, unknown objects and the like.
#[derive(Default)]
pub struct Surroundings {
    pub before_geometry: Vec<Shared>,
    pub after_geometry: Vec<Shared>,
}

/// Gathers the objects of a file that is being read.
pub struct Keeper {
    file: String,
    objects: Vec<Shared>,
    numbers: FxHashMap<u128, usize>,
}

impl Keeper {
    /// The surroundings come first in the record.
    const FIRST_NUMBER: usize = 2;

    /// `checksum` tells the file from any that says something else.
    pub fn new(checksum: u64) -> Self {
        Self {
            file: format!("{checksum:016X}"),
            objects: Vec::new(),
            numbers: FxHashMap::default(),
        }
    }

    fn number(&mut self, object: Shared) -> usize {
        *self.numbers.entry(object.digest()).or_insert_with(|| {
            self.objects.push(object);
            Self::FIRST_NUMBER + self.objects.len() - 1
        })
    }

    /// `None` if there is nothing to keep.
    pub fn attribute(
        &mut self,
        Details { source, matrix, set, styles }: Details,
    ) -> Option<Attribute> {
        let mut items = vec![format!("FILE={}", self.file)];
        for (key, object) in OBJECT_KEYS.into_iter().zip([source, set, styles]) {
            items.extend(object.map(|object| format!("{key}={}", self.number(object))));
        }
        if let Some(Affine { linear, translation }) = matrix {
            let columns = linear.column_iter().map(Vector::from).chain([translation]);
            for (key, column) in MATRIX_KEYS.into_iter().zip(columns) {
                items.push(format!(
                    "{key}={}",
                    [0, 1, 2].map(|row| exact_number(column[row])).join(" ")
                ));
            }
        }
        let value = |item| Subattribute { code: TEXT_CODE, datum: Datum::Text(item) };
        let values: Vec<_> = items.into_iter().map(value).collect();
        (values.len() > 1).then(|| Attribute { name: ATTRIBUTE_NAME.to_owned(), values })
    }

    pub fn put(self, common: &mut Common, surroundings: Surroundings) -> Result<()> {
        let lists = [surroundings.before_geometry, surroundings.after_geometry];
        if self.objects.is_empty() && lists.iter().all(Vec::is_empty) {
            return Ok(());
        }
        let groups = lists.map(|list| Object::group(list).shared());
        let objects: Vec<Shared> = groups.into_iter().chain(self.objects).collect();
        let bytes = syntax::to_binary(&objects, Organisation::Normal, ByteOrder::Big)?;
        let value = Subattribute { code: 0, datum: Datum::Text(BASE64_STANDARD.encode(bytes)) };
        common.put_record(&format!("{RECORD}{}", self.file), &Retained(vec![value])).map(drop)
    }
}

/// The objects of every metafile that has gone into a part, the earliest file first.
pub struct Kept(Vec<(String, Vec<Shared>)>);

impl Kept {
    pub fn of(common: &Common, report: &mut Report) -> Self {
        let mut files = Vec::new();
        for name in common.names(NameSpace::Retained) {
            let Some(file) = name.text.strip_prefix(RECORD) else { continue };
            match common.record(name.pointer).and_then(|record| objects_of(&record)) {
                Ok(objects) => files.push((file.to_owned(), objects)),
                Err(why) => report.lost("records of kept 3DMF objects that cannot be read", why),
            }
        }
        Self(files)
    }

    pub fn surroundings(&self) -> Surroundings {
        let list = |number: usize| {
            let groups = self.0.iter().filter_map(|(_, objects)| objects.get(number));
            groups.flat_map(|group| group.members.clone()).collect()
        };
        Surroundings { before_geometry: list(0), after_geometry: list(1) }
    }

    /// None are found if the entity has come here without its record, as it can through DXF.
    pub fn details(&self, entity: &Entity) -> Details {
        let ours = || entity.attributes.iter().filter(|it| it.name == ATTRIBUTE_NAME);
        let value = |key: &str| {
            ours().flat_map(|attribute| &attribute.values).find_map(|item| match &item.datum {
                Datum::Text(text) => text.strip_prefix(key)?.strip_prefix('='),
                _ => None,
            })
        };
        let file = self.0.iter().find(|(file, _)| Some(file.as_str()) == value("FILE"));
        let [source, set, styles] =
            OBJECT_KEYS.map(|key| file?.1.get(value(key)?.parse::<usize>().ok()?).cloned());
        let column = |key: &str| {
            let numbers: Vec<f64> =
                value(key)?.split(' ').map_while(|it| it.parse().ok()).collect();
            Some(Vector::from(*numbers.first_chunk::<3>()?))
        };
        let matrix = match MATRIX_KEYS.map(column) {
            [Some(x), Some(y), Some(z), Some(translation)] => {
                Some(Affine { linear: Matrix3::from_columns(&[x, y, z]), translation })
            }
            _ => None,
        };
        Details { source, matrix, set, styles }
    }
}

fn objects_of(record: &Retained) -> Result<Vec<Shared>> {
    let text = record.0.first().context("it is empty")?.datum.to_string();
    syntax::parse(&BASE64_STANDARD.decode(text)?, &Progress::default(), &mut Faults::default())
}
