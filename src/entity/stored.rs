//! Shapes, appendices and records as bare words, for carrying them exactly through text.

use anyhow::{Result, bail, ensure};

use super::fonts::FontDefinition;
use super::levels::LevelDefinition;
use super::record::Record;
use super::shape::Heading;
use super::words::{Reader, Writer};
use super::{Entity, Layout, Retained, Shape};
use crate::common::{Common, ConstraintSet, Name, NameSpace, Pointer};
use crate::geometry::surfaces::solid::Mass;
use crate::geometry::{Frame, Point};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Words {
    pub kind: u8,
    pub form: u8,
    pub frame: Option<Frame>,
    pub integers: Vec<u64>,
    pub reals: Vec<f64>,
}

impl Words {
    fn of(kind: u8, form: u8, words: Writer) -> Self {
        Self {
            kind,
            form,
            frame: None,
            integers: words.integers,
            reals: words.reals.into_iter().map(f64::from_bits).collect(),
        }
    }

    fn read<T>(&self, read: impl FnOnce(&mut Reader<'_>) -> Result<T>) -> Result<T> {
        let reals: Vec<u64> = self.reals.iter().map(|real| real.to_bits()).collect();
        let mut words = Reader { integers: &self.integers, reals: &reals, meanings: None };
        let value = read(&mut words)?;
        ensure!(
            words.integers.is_empty() && words.reals.is_empty(),
            "it has more words than its type takes"
        );
        Ok(value)
    }
}

impl Shape {
    /// What it points to is numbered from 1, in the order of [`super::shape::Figure::visit_pointers`].
    pub fn to_words(&self) -> Words {
        let (mut shape, mut words, mut count) = (self.clone(), Writer::default(), 0);
        shape.visit_pointers(&mut |pointer| {
            count += 1;
            *pointer = Pointer(count);
        });
        shape.write(&mut words);
        Words {
            frame: shape.frame(),
            ..Words::of(shape.type_number(), shape.form().unwrap_or(1), words)
        }
    }

    pub fn from_words(words: &Words) -> Result<Self> {
        let frame = words.frame.unwrap_or(Frame::MODEL);
        let error = (frame.x.cross(&frame.y) - frame.z).norm()
            + (frame.x.norm() - 1.0).abs()
            + (frame.y.norm() - 1.0).abs();
        ensure!(error < 1e-6, "its axes are not a rotation");
        words.read(|reader| {
            Self::read(reader, &Heading { kind: words.kind, form: words.form, frame })
        })
    }

    /// Whether they differ by no more than rounding, apart from what they point to.
    pub fn is_like(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.to_words(), other.to_words());
        let slack = 1e-11 * ours.reals.iter().fold(0.0f64, |most, real| most.max(real.abs()));
        let is_near = |a: Point, b: Point| (a - b).amax() <= slack;
        match (self, other, self.path(), other.path()) {
            (Self::Circle(a), Self::Circle(b), ..) if a.arc.is_closed() && b.arc.is_closed() => {
                is_near(a.centre(), b.centre())
                    && (a.arc.radius - b.arc.radius).abs() <= slack
                    && a.plane.frame.faces(b.plane.frame.z)
            }
            (Self::Body(a), Self::Body(b), ..) => a.is_like(b, 1e3 * slack),
            // Their words hold angles, which may be a whole turn apart.
            (
                Self::Circle(_) | Self::Ellipse(_) | Self::CubicSpline(_) | Self::Polyline(_),
                _,
                Some(a),
                Some(b),
            ) => {
                let stations = (0..=3 * a.spans.len()).map(|third| third as f64 / 3.0);
                let widths = |shape: &Self| {
                    if let Self::Polyline(it) = shape {
                        it.vertices.iter().map(|it| it.widths).collect()
                    } else {
                        Vec::new()
                    }
                };
                (ours.kind, ours.reals.len(), widths(self))
                    == (theirs.kind, theirs.reals.len(), widths(other))
                    && stations.into_iter().all(|station| is_near(a.at(station), b.at(station)))
            }
            _ => {
                let axes = |words: &Words| {
                    words
                        .frame
                        .map_or([0.0; 6], |it| [it.x.x, it.x.y, it.x.z, it.y.x, it.y.y, it.y.z])
                };
                (ours.kind, ours.form, &ours.integers, ours.reals.len())
                    == (theirs.kind, theirs.form, &theirs.integers, theirs.reals.len())
                    && ours.reals.iter().zip(&theirs.reals).all(|(a, b)| (a - b).abs() <= slack)
                    && axes(&ours).iter().zip(axes(&theirs)).all(|(a, b)| (a - b).abs() < 1e-11)
            }
        }
    }
}

impl Entity {
    /// Its thickness and its attributes.
    pub fn appendix(&self) -> Words {
        let mut words = Writer::default();
        self.write_appendix(&mut words);
        Words::of(0, 0, words)
    }

    pub fn set_appendix(&mut self, words: &Words) -> Result<()> {
        (self.thickness, self.attributes) = (None, Vec::new());
        if words.integers.is_empty() {
            Ok(())
        } else {
            words.read(|reader| self.read_appendix(reader))
        }
    }
}

impl Common {
    /// The records that point to nothing, each with its name.
    pub fn plain_records(&self) -> Result<Vec<(String, Words)>> {
        let spaces = [
            NameSpace::Font,
            NameSpace::Level,
            NameSpace::Layout,
            NameSpace::Retained,
            NameSpace::ConstraintSet,
            NameSpace::Accumulator,
        ];
        let words_of = |name: Name| {
            let entry = self.entry(name.pointer)?;
            let words = Writer {
                integers: self.integers(&entry)?.to_vec(),
                reals: self.reals(&entry)?.to_vec(),
            };
            Ok((name.text, Words::of(entry.kind, entry.form, words)))
        };
        spaces.into_iter().flat_map(|space| self.names(space)).map(words_of).collect()
    }

    pub fn put_plain_record(&mut self, name: &str, words: &Words) -> Result<()> {
        fn put<R: Record>(common: &mut Common, name: &str, words: &Words) -> Result<()> {
            common.put_record(name, &words.read(R::read)?).map(drop)
        }
        ensure!(!name.is_empty(), "a record needs a name");
        match (words.kind, words.form) {
            FontDefinition::TYPE_AND_FORM => put::<FontDefinition>(self, name, words),
            LevelDefinition::TYPE_AND_FORM => put::<LevelDefinition>(self, name, words),
            Mass::TYPE_AND_FORM => put::<Mass>(self, name, words),
            Layout::TYPE_AND_FORM => put::<Layout>(self, name, words),
            Retained::TYPE_AND_FORM => put::<Retained>(self, name, words),
            ConstraintSet::TYPE_AND_FORM => put::<ConstraintSet>(self, name, words),
            (kind, form) => bail!("type {kind} form {form} is not a record that can be stored"),
        }
    }
}
