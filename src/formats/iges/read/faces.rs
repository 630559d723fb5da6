//! Surfaces within their boundaries: trimmed and bounded surfaces, and the faces of solids.

use std::f64::consts::TAU;

use anyhow::{Context, Result, bail, ensure};

use super::curves::Curve;
use super::surfaces::Carrier;
use crate::entity::Body;
use crate::formats::iges::directory::{Directory, Entry};
use crate::formats::iges::parameters::Parameters;
use crate::formats::iges::vocabulary::kind;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surfaces::{Patch, inversion};
use crate::geometry::{Affine, Bounds, Point, Point2, Vector, fitting, loops};

/// One loop of a face, by the numbers of its curves. A file may give it in either space, or in both.
#[derive(Default)]
pub struct Boundary {
    /// Each with whether it runs backwards.
    in_model: Vec<(i64, bool)>,
    in_parameters: Vec<i64>,
}

pub struct Outlined<'a> {
    pub surface: &'a Entry,
    pub boundaries: Vec<Boundary>,
    /// Whether the surface's own edge is the outer boundary.
    pub has_own_rim: bool,
}

impl Directory {
    pub(super) fn outlined<'a>(
        &'a self,
        entry: &'a Entry,
        parameters: &mut Parameters<'_>,
    ) -> Result<Outlined<'a>> {
        let (surface, numbers, has_own_rim) = match entry.kind {
            kind::TRIMMED => {
                let (surface, has_outer, holes) =
                    (parameters.integer()?, parameters.integer()? != 0, parameters.count()?);
                let mut numbers = parameters.list(holes + 1, Parameters::integer)?;
                let has_own_rim = !has_outer || numbers[0] == 0;
                numbers.drain(..usize::from(has_own_rim));
                (surface, numbers, has_own_rim)
            }
            kind::BOUNDED => {
                (parameters.skip(1).integer()?, parameters.counted(Parameters::integer)?, false)
            }
            _ => {
                let (surface, count) = (parameters.integer()?, parameters.count()?);
                (surface, parameters.skip(1).list(count, Parameters::integer)?, false)
            }
        };
        let boundaries = numbers.into_iter().map(|number| self.boundary(self.entry(number)?));
        Ok(Outlined {
            surface: self.entry(surface)?,
            boundaries: boundaries.collect::<Result<_>>()?,
            has_own_rim,
        })
    }

    pub(super) fn boundary(&self, entry: &Entry) -> Result<Boundary> {
        let mut boundary = Boundary::default();
        self.within(entry, |parameters| match entry.kind {
            kind::CURVE_ON_SURFACE => {
                let [flat, spatial] = [parameters.skip(2).integer()?, parameters.integer()?];
                boundary.in_parameters.extend(Some(flat).filter(|number| *number != 0));
                boundary.in_model.extend((spatial != 0).then_some((spatial, false)));
                Ok(())
            }
            kind::BOUNDARY => (0..parameters.skip(3).count()?).try_for_each(|_| {
                boundary.in_model.push((parameters.integer()?, parameters.integer()? == 2));
                boundary.in_parameters.extend(parameters.counted(Parameters::integer)?);
                Ok(())
            }),
            kind::LOOP => self.edge_loop(parameters, &mut boundary),
            _ => bail!("it is not the boundary of a surface"),
        })?;
        let numbers =
            boundary.in_model.iter().map(|(number, _)| number).chain(&boundary.in_parameters);
        numbers.for_each(|number| self.mark_as_used(*number));
        Ok(boundary)
    }

    /// Only one of the two forms of a boundary is read, but neither is a curve in its own right.
    fn mark_as_used(&self, number: i64) {
        let Some(entry) = self.find(number).filter(|entry| !entry.is_used.replace(true)) else {
            return;
        };
        if entry.kind == kind::COMPOSITE {
            let members = self.within(entry, |parameters| parameters.counted(Parameters::integer));
            members
                .iter()
                .flatten()
                .filter_map(|member| self.find(*member))
                .for_each(|member| member.is_used.set(true));
        }
    }

    fn edge_loop(&self, parameters: &mut Parameters<'_>, boundary: &mut Boundary) -> Result<()> {
        let mut has_all_in_parameters = true;
        for _ in 0..parameters.count()? {
            let (is_edge, list, index) =
                (parameters.integer()? == 0, parameters.integer()?, parameters.integer()?);
            let is_reversed = parameters.integer()? == 0;
            let in_parameters = parameters.counted(|parameters| parameters.skip(1).integer())?;
            if is_edge {
                boundary.in_model.push((self.edge(list, index)?, is_reversed));
                has_all_in_parameters &= !in_parameters.is_empty();
            }
            boundary.in_parameters.extend(in_parameters);
        }
        boundary.in_parameters.retain(|_| has_all_in_parameters);
        Ok(())
    }

    /// The number of the curve of an edge. Its list is read once, however many loops use it.
    fn edge(&self, list: i64, index: i64) -> Result<i64> {
        let entry = self.entry_of_kind(list, kind::EDGES)?;
        let curves = entry.edge_curves.get_or_init(|| {
            let curve = |parameters: &mut Parameters<'_>| Ok(parameters.reals::<5>()?[0] as i64);
            self.within(entry, |parameters| parameters.counted(curve)).unwrap_or_default()
        });
        let found = usize::try_from(index - 1).ok().and_then(|index| curves.get(index));
        found.copied().with_context(|| format!("{entry} has no edge {index}"))
    }

    pub(super) fn edges(&self, boundary: &Boundary) -> Result<Vec<Path>> {
        ensure!(!boundary.in_model.is_empty(), "a boundary has no curve in model space");
        let edge = |&(number, is_reversed): &(i64, bool)| {
            self.curve(number).map(|curve| if is_reversed { curve.reversed() } else { curve }.path)
        };
        boundary.in_model.iter().map(edge).collect()
    }

    pub(super) fn face(&self, outlined: &Outlined<'_>) -> Result<Patch> {
        let Outlined { surface, boundaries, has_own_rim } = outlined;
        // A loop that is only a vertex, as at the apex of a cone, trims nothing.
        let boundaries: Vec<_> =
            boundaries.iter().filter(|it| it.in_model.len() + it.in_parameters.len() > 0).collect();
        let in_model = || boundaries.iter().map(|it| self.edges(it)).collect::<Result<Vec<_>>>();
        if let Some(plane) = self.plane(surface)? {
            let flattened = |edges: Vec<Path>| loops::bridged(edges).placed(&plane.flattening());
            return Body::face_in(
                &plane,
                &in_model()?.into_iter().map(flattened).collect::<Vec<_>>(),
            );
        }
        let is_endless = matches!(surface.kind, kind::CYLINDER | kind::CONE);
        let reach: Option<Bounds> = is_endless
            .then(in_model)
            .transpose()?
            .map(|all| all.iter().flatten().map(Path::bounds).collect());
        let carrier = self.carrier(surface, reach.as_ref())?;
        if boundaries.is_empty() {
            return Ok(carrier.patch);
        }
        let (sheet, mut outlines) = match self.outlines(&boundaries, &carrier)? {
            Some(outlines) => (carrier.patch.sheet, outlines),
            None => match inversion::outlines(carrier.patch.sheet.clone(), &in_model()?) {
                Ok(found) => found,
                // It may go right round its surface, with no edge along a seam.
                Err(why) => {
                    let rims: Vec<Path> = in_model()?.into_iter().map(loops::bridged).collect();
                    return carrier.patch.banded_by(&rims).map_err(|_| why);
                }
            },
        };
        ensure!(outlines.iter().all(is_on_sheet), "its boundary runs off its surface");
        outlines.extend(
            has_own_rim.then(|| carrier.patch.loops.first().cloned().unwrap_or_else(Patch::rim)),
        );
        let is_whole = matches!(&outlines[..], [only] if is_rim(only));
        Ok(if is_whole { sheet.into() } else { Patch::trimmed(sheet, &outlines) })
    }

    /// In U and V, if the file gives all of them in its parameters, and they lie on the surface.
    fn outlines(&self, boundaries: &[&Boundary], carrier: &Carrier) -> Result<Option<Vec<Path>>> {
        let are_given = boundaries.iter().all(|boundary| !boundary.in_parameters.is_empty());
        let Some(to_shares) = carrier.to_shares().filter(|_| are_given) else { return Ok(None) };
        let curve = |number: &i64| Ok(self.curve(*number)?.path.placed(&to_shares));
        let outline = |boundary: &&Boundary| {
            boundary.in_parameters.iter().map(curve).collect::<Result<_>>().map(loops::bridged)
        };
        let outlines: Vec<Path> = boundaries.iter().map(outline).collect::<Result<_>>()?;
        // Some programs give an arc that starts below its X axis a negative angle.
        let turn = Affine::IDENTITY.moved(to_shares.vector(Vector::x() * TAU));
        let turned = || outlines.iter().map(|outline| outline.placed(&turn)).collect();
        let outlines = if outlines.iter().all(is_on_sheet) { outlines } else { turned() };
        Ok(outlines.iter().all(is_on_sheet).then_some(outlines))
    }

    /// As a curve in its own right.
    pub(super) fn curve_on_surface(&self, parameters: &mut Parameters<'_>) -> Result<Curve> {
        let [surface, flat, spatial] =
            [parameters.skip(1).integer()?, parameters.integer()?, parameters.integer()?];
        if spatial != 0 {
            self.mark_as_used(flat);
            return self.curve(spatial);
        }
        let carrier = self.carrier(self.entry(surface)?, None)?;
        let path = self
            .curve(flat)?
            .path
            .placed(&carrier.to_shares().context("its surface has no parameters")?);
        let point = |station: f64| {
            Ok(carrier.patch.sheet.tangent(Point2::from(path.at(station).coords.xy())).point)
        };
        let joints: Vec<f64> = (0..=path.spans.len()).map(|joint| joint as f64).collect();
        let path = fitting::traced(&point, &joints, 1e-7)?.context("it has no length")?;
        Ok(Curve { knots: (0..=path.spans.len()).map(|joint| joint as f64).collect(), path })
    }
}

fn is_on_sheet(outline: &Path) -> bool {
    let is_on = |place: &Point| place.iter().all(|share| (-0.01..1.01).contains(share));
    let Bounds { min, max } = outline.bounds();
    [min, max].iter().all(is_on) || outline.flattened(1e-2).iter().all(is_on)
}

/// Whether a loop only goes round the edge of the whole sheet.
fn is_rim(outline: &Path) -> bool {
    let is_on_side = |span: &Span| {
        let Bounds { min, max } = span.bounds();
        (0..2).any(|axis| max[axis] < 1e-9 || min[axis] > 1.0 - 1e-9)
    };
    outline.spans.iter().all(is_on_side)
}
