//! B-spline curves and surfaces, each a header and the components that hold its numbers.

use anyhow::{Context, Result, ensure};

use super::source::Space;
use crate::entity::{Shape, Spline, Surface, TrimmedSurface};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::{Element, Family, Fields, HEADER_BYTES, kind};
use crate::formats::dgn::knots::{RATIONAL_BIT, Stored};
use crate::formats::dgn::numbers::WHOLE;
use crate::geometry::nurbs::Nurbs;
use crate::geometry::region::Outline;
use crate::geometry::surface::NurbsSurface;
use crate::geometry::{Point, Point2};

/// After the header's count of words.
const FLAGS_AT: usize = 40;

fn components<'a>(family: Family<'a>, wanted: u8) -> impl Iterator<Item = &'a Element<'a>> {
    family.descendants.iter().filter(move |element| element.kind() == wanted)
}

fn fractions(fields: &mut Fields<'_>, count: usize) -> Result<Vec<f64>> {
    (0..count).map(|_| fields.fraction()).collect()
}

/// Gives each direction its inner knots, if the header counts any for it.
fn read_knots(family: Family<'_>, directions: &mut [(&mut Stored, u16)]) -> Result<()> {
    let mut fields =
        components(family, kind::KNOTS).next().map(|it| it.fields_at(HEADER_BYTES, false));
    for (stored, _) in directions.iter_mut().filter(|(_, count)| *count > 0) {
        let fields = fields.as_mut().context("it lacks its knots")?;
        stored.inner_knots = fractions(fields, stored.inner_count())?;
    }
    Ok(())
}

/// The weights, row by row. One that was rounded to zero is given the least that can be stored.
fn read_weights(family: Family<'_>, flags: u16, columns: usize, rows: usize) -> Result<Vec<f64>> {
    let mut weights = Vec::new();
    if flags & RATIONAL_BIT != 0 {
        for row in components(family, kind::WEIGHTS).take(rows) {
            let row = fractions(&mut row.fields_at(HEADER_BYTES, false), columns)?;
            weights.extend(
                row.into_iter().map(|weight| if weight == 0.0 { 1.0 / WHOLE } else { weight }),
            );
        }
        ensure!(weights.len() == columns * rows, "it lacks some of its weights");
    }
    Ok(weights)
}

/// Elements that follow each other with one number are one boundary.
fn read_boundaries(family: Family<'_>) -> Result<Vec<Outline>> {
    let mut boundaries: Vec<(u16, Outline)> = Vec::new();
    for element in components(family, kind::BOUNDARY) {
        let mut fields = element.fields_at(HEADER_BYTES, false);
        let number = fields.word()?;
        let share = |point: Point| Point2::from(point.xy().coords.map(|it| (it / WHOLE).max(0.0)));
        let corners = fields.points()?.into_iter().map(share);
        match boundaries.last_mut().filter(|(last, _)| *last == number) {
            Some((_, outline)) => outline.extend(corners),
            None => boundaries.push((number, corners.collect())),
        }
    }
    let tidied = |(_, mut outline): (u16, Outline)| {
        outline.dedup();
        if outline.first() == outline.last() {
            outline.pop();
        }
        outline
    };
    Ok(boundaries.into_iter().map(tidied).filter(|outline| outline.len() > 2).collect())
}

fn chosen<T: Copy>(values: &[T], numbers: &[usize]) -> Vec<T> {
    numbers.iter().filter_map(|number| values.get(*number).copied()).collect()
}

impl Space {
    fn poles(&self, family: Family<'_>, count: usize) -> Result<Vec<Point>> {
        let mut poles = Vec::new();
        for row in components(family, kind::POLES) {
            poles.extend(row.fields_at(HEADER_BYTES, self.plane.is_3d).points()?);
        }
        ensure!(poles.len() == count, "it has {} poles, and its header says {count}", poles.len());
        Ok(self.points(poles))
    }

    pub fn spline(&self, family: Family<'_>, details: &mut Details) -> Result<Shape> {
        let mut fields = family.head.fields_at(FLAGS_AT, false);
        let flags = fields.word()?;
        let mut stored = Stored::of_flags(flags, fields.word()?);
        read_knots(family, &mut [(&mut stored, fields.word()?)])?;
        let (basis, poles) = (stored.basis()?, self.poles(family, stored.poles)?);
        let weights = read_weights(family, flags, stored.poles, 1)?;
        let numbers: Vec<usize> = stored.pole_numbers().collect();
        let (controls, weights) = (chosen(&poles, &numbers), chosen(&weights, &numbers));
        details.fields.extend(Some((flags >> 8) as u8).filter(|curve_type| *curve_type != 0));
        let curve = Nurbs::new(basis.degree, basis.knots, controls, weights)?;
        Ok(Spline { closed: stored.closed, ..curve.into() }.into())
    }

    pub fn spline_surface(&self, family: Family<'_>, details: &mut Details) -> Result<Shape> {
        let mut fields = family.head.fields_at(FLAGS_AT, false);
        let flags = fields.word()?;
        let mut u = Stored::of_flags(flags, fields.word()?);
        let (u_knots, u_paths) = (fields.word()?, fields.word()?);
        let mut v = Stored::of_flags(fields.word()?, fields.word()?);
        let (v_knots, v_paths) = (fields.word()?, fields.word()?);
        read_knots(family, &mut [(&mut u, u_knots), (&mut v, v_knots)])?;
        let (bases, poles) = ([u.basis()?, v.basis()?], self.poles(family, u.poles * v.poles)?);
        let weights = read_weights(family, flags, u.poles, v.poles)?;
        let row = |row: usize| u.pole_numbers().map(move |column| row * u.poles + column);
        let numbers: Vec<usize> = v.pole_numbers().flat_map(row).collect();
        let sheet = NurbsSurface::new(bases, chosen(&poles, &numbers), chosen(&weights, &numbers))?;
        details.fields.extend(Some((flags >> 8) as u8).filter(|surface_type| *surface_type != 0));

        let surface = Surface { sheet, paths: [u_paths, v_paths] };
        let boundaries = read_boundaries(family)?;
        Ok(match boundaries.is_empty() {
            true => surface.into(),
            false => {
                TrimmedSurface { surface, boundaries, keeps_inside: family.head.is_hole() }.into()
            }
        })
    }
}
