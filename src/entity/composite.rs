//! Type 6, the composite curve: curves joined end to end. IGDS calls it a complex chain or shape.

use anyhow::{Context, Result};

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use crate::common::{Common, Pointer};
use crate::geometry::path::Path;
use crate::geometry::{Affine, loops, section};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Composite {
    /// Dormant entities, in order along it.
    pub curves: Vec<Pointer>,
    /// One for each curve.
    pub links: Vec<Link>,
    /// The area that it encloses, if it is closed.
    pub enclosed: Option<f64>,
}

/// A curve's part in the whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub reversed: bool,
    /// Whether the curve always runs counter-clockwise, so that a mirror turns it round.
    pub is_round: bool,
    /// The length from the start of the first curve to the end of this one.
    pub reach: f64,
}

impl Composite {
    /// From each curve in turn, with its path and whether that is travelled backwards.
    pub fn of(common: &Common, links: &[(Pointer, Path, bool)]) -> Self {
        let (mut composite, mut spans, mut reach) = (Self::default(), Vec::new(), 0.0);
        for (curve, path, reversed) in links {
            reach += path.length();
            composite.curves.push(*curve);
            let is_round = common.entity(*curve).is_ok_and(|entity| entity.shape.is_round());
            composite.links.push(Link { reversed: *reversed, is_round, reach });
            spans.extend(if *reversed { path.reversed() } else { path.clone() }.spans);
        }
        let whole = Path::collected(spans.into_iter()).filter(loops::is_unbroken_loop);
        Self { enclosed: whole.map(|path| section::area_in_space(&path)), ..composite }
    }
}

impl Figure for Composite {
    fn read(words: &mut Reader<'_>, _: &Heading) -> Result<Self> {
        words.point2(["start parameter", "end parameter"])?;
        let pieces = words.list("number of subcurves", |words| {
            let signed: i64 = words.integer("pointer to subcurve, negative if reversed")?;
            let pointer =
                signed.unsigned_abs().try_into().ok().context("a pointer is too large")?;
            let reach = words.real("length to end of subcurve")?;
            Ok((
                Pointer(pointer),
                Link { reversed: signed < 0, is_round: words.flag("round flag")?, reach },
            ))
        })?;
        let (curves, links) = pieces.into_iter().unzip();
        let enclosed = words.flag("closed flag")?.then(|| words.real("area")).transpose()?;
        Ok(Self { curves, links, enclosed })
    }

    fn write(&self, words: &mut Writer) {
        words.reals(&[0.0, self.length().unwrap_or(0.0)]);
        words.count(self.curves.len());
        for (curve, link) in self.curves.iter().zip(&self.links) {
            words.integer(i64::from(curve.0) * if link.reversed { -1 } else { 1 });
            words.integer(link.is_round);
            words.real(link.reach);
        }
        words.integer(self.enclosed.is_some());
        words.reals(&self.enclosed);
    }

    fn type_name(&self) -> &'static str {
        "composite"
    }

    fn facts(&self) -> Vec<Fact> {
        vec![("curves", self.curves.len().to_string())]
    }

    fn strokes(&self, _: &mut dyn FnMut(Stroke)) {}

    fn transform(&mut self, by: &Affine) {
        for link in &mut self.links {
            link.reach *= by.scale();
            link.reversed ^= link.is_round && by.linear.determinant() < 0.0;
        }
        self.enclosed = self.enclosed.map(|area| area * by.scale().powi(2));
    }

    fn length(&self) -> Option<f64> {
        self.links.last().map(|link| link.reach)
    }

    fn area(&self) -> Option<f64> {
        self.enclosed
    }

    fn owned(&self) -> &[Pointer] {
        &self.curves
    }

    fn owned_mut(&mut self) -> Option<&mut Vec<Pointer>> {
        Some(&mut self.curves)
    }

    fn visit_pointers(&mut self, visit: &mut dyn FnMut(&mut Pointer)) {
        self.curves.iter_mut().for_each(visit);
    }
}
