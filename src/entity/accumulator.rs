//! Type 50 form 4, the analysis accumulator: the sum of the mass properties of several solids.

use anyhow::Result;
use nalgebra::Matrix3;

use super::record::{Record, SYSTEMS_TYPE};
use super::words::{Reader, Writer};
use crate::common::{Common, NameSpace};
use crate::geometry::Point;
use crate::geometry::surfaces::solid::Mass;

const NAME: &str = "ANALYSIS ACCUMULATOR";

/// The manual's words are about the model's axes. Ours follow, about the centre, as those lose no digits far from the origin.
impl Record for Mass {
    const TYPE_AND_FORM: (u8, u8) = (SYSTEMS_TYPE, 4);
    const SPACE: NameSpace = NameSpace::Accumulator;
    const NOUN: &'static str = "analysis accumulator";

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        let [area, volume, weight] = words.point(["surface area", "volume", "weight"])?.into();
        words.real("weight per unit length")?;
        words.vector("first moment of mass")?;
        let centre = words.point(["center of mass X", "center of mass Y", "center of mass Z"])?;
        for meaning in ["moment of inertia", "mixed moment", "radius of gyration"] {
            words.vector(meaning)?;
        }
        words.point2(["spherical moment of inertia", "spherical radius of gyration"])?;
        let mut column = || words.vector("second moment about the center");
        Ok(Self {
            area,
            volume,
            weight,
            centre,
            spread: Matrix3::from_columns(&[column()?, column()?, column()?]),
        })
    }

    fn write(&self, words: &mut Writer) {
        let (spread, moments) =
            (self.spread_about(Point::origin()), self.inertia_about(Point::origin()).diagonal());
        words.reals(&[self.area, self.volume, self.weight, 0.0]);
        words.reals(&(self.centre.coords.zyx() * self.weight));
        words
            .reals(self.centre.iter().chain(&moments).chain(&[spread.m12, spread.m13, spread.m23]));
        words.reals(&moments.map(|moment| self.gyration(moment)));
        words.reals([spread.trace(), self.gyration(spread.trace())].iter().chain(&self.spread));
    }
}

impl Common {
    /// `None` while it is empty.
    pub fn accumulator(&self) -> Option<Mass> {
        self.find_record(NAME)
    }

    pub fn set_accumulator(&mut self, total: Option<Mass>) -> Result<()> {
        match (total, self.find(NameSpace::Accumulator, NAME)) {
            (Some(total), _) => self.put_record(NAME, &total).map(drop),
            (None, known) => known.into_iter().try_for_each(|pointer| self.remove(pointer)),
        }
    }
}
