//! B-spline curves and surfaces, and the type 11 curves that were read as B-splines.

use super::Writer;
use super::curves::Piece;
use super::draft::{Built, Heading, LONGEST_ELEMENT_BYTES};
use super::entities::Subject;
use crate::entity::{Spline, Surface};
use crate::formats::dgn::curve::{self, HIDDEN};
use crate::formats::dgn::element::{HEADER_BYTES, MOST_VERTICES, kind};
use crate::formats::dgn::knots::{self, RATIONAL_BIT, Stored};
use crate::geometry::nurbs::{HIGHEST_DEGREE, Nurbs, Weighted, unweighted};
use crate::geometry::region::Outline;
use crate::geometry::surface::Basis;
use crate::geometry::{Bounds, Point, Vector};

/// Shows the curve or surface, and not only its poles.
const DISPLAY_BIT: u16 = 0x10;
const MOST_KNOTS: usize = (LONGEST_ELEMENT_BYTES - HEADER_BYTES) / 4;
const MOST_BOUNDARY_VERTICES: usize = 151;
const MOST_RULES: u16 = 256;

fn stored_form(curve: &Nurbs) -> Option<Stored> {
    let basis = Basis { degree: curve.degree, knots: curve.knots.clone() };
    let control = |index: usize| (curve.controls[index], curve.weights.get(index));
    let stored = Stored::of_basis(&basis, |first, second| control(first) == control(second));
    stored.filter(|stored| stored.poles <= MOST_VERTICES)
}

/// The same curve as clamped curves that each have few enough poles.
fn split(curve: &Nurbs) -> Vec<Nurbs> {
    let pieces: Vec<_> = curve.pieces().collect();
    let join = |run: &[crate::geometry::bezier::Bezier]| {
        let rest = run.iter().flat_map(|piece| &piece.controls()[1..]);
        let controls: Vec<&Weighted> = run[0].controls()[..1].iter().chain(rest).collect();
        let weights =
            controls.iter().map(|control| control.w).filter(|_| !curve.weights.is_empty());
        Nurbs {
            degree: curve.degree,
            knots: knots::of_pieces(curve.degree, run.len()),
            weights: weights.collect(),
            controls: controls.into_iter().map(unweighted).collect(),
        }
    };
    pieces.chunks((MOST_VERTICES - 1) / curve.degree.min(HIGHEST_DEGREE)).map(join).collect()
}

/// The flags word of a header: `former` has the type number that its source gave it.
fn flags(stored: &Stored, weights: &[f64], former: &[u8]) -> u16 {
    let rational = if weights.is_empty() { 0 } else { RATIONAL_BIT };
    stored.flags() | DISPLAY_BIT | rational | u16::from(former.first().copied().unwrap_or(0)) << 8
}

/// Weights are stored as fractions, and only their ratios matter.
fn fractions(weights: &[f64]) -> Vec<f64> {
    let heaviest = weights.iter().copied().fold(0.0, f64::max);
    weights.iter().map(|weight| weight / heaviest).collect()
}

impl Writer<'_> {
    pub(super) fn spline(&mut self, spline: &Spline, subject: &Subject<'_>) -> Vec<Built> {
        let curve = spline.curve.clone().placed(&subject.setting.to_file);
        if let Some(built) = self.curve_element(&curve, subject) {
            return vec![built];
        }
        match stored_form(&curve) {
            Some(stored) => {
                vec![self.stored_spline(&curve, &stored, &subject.details.fields, &subject.heading)]
            }
            None => self.path(&[Piece::Spline(spline.curve.clone())], false, subject),
        }
    }

    /// Type 11, if it was read from one and those points still give the same curve.
    fn curve_element(&mut self, in_file: &Nurbs, subject: &Subject<'_>) -> Option<Built> {
        let offsets: &[[f64; 3]; 2 * HIDDEN] =
            subject.details.reals.as_chunks().0.try_into().ok()?;
        let hidden = offsets.map(|offset| {
            in_file.controls[0] + subject.setting.to_file.vector(Vector::from(offset))
        });
        let shown = in_file.controls.iter().step_by(3);
        let all = hidden[..HIDDEN].iter().chain(shown).chain(&hidden[HIDDEN..]);
        let points: Vec<Point> = all.map(|point| point.map(f64::round)).collect();
        let again = curve::through(&points).ok().filter(|_| points.len() <= MOST_VERTICES)?;
        let is_near = |(ours, theirs): (&Point, &Point)| (ours - theirs).amax() <= 2.0;
        if again.knots != in_file.knots
            || !again.controls.iter().zip(&in_file.controls).all(is_near)
        {
            return None;
        }
        let mut draft = self.draft(kind::CURVE);
        draft.points(&points);
        draft.range = Bounds::EMPTY;
        again.extend(&mut draft.range);
        Some(self.finish(draft, &subject.heading))
    }

    /// For the links of a chain.
    pub(super) fn open_splines(&mut self, in_file: &Nurbs, heading: &Heading) -> Vec<Built> {
        let is_whole = stored_form(in_file).is_some_and(|stored| !stored.closed);
        let mut built = Vec::new();
        for curve in if is_whole { vec![in_file.clone()] } else { split(in_file) } {
            if let Some(stored) = stored_form(&curve) {
                built.push(self.stored_spline(&curve, &stored, &[], heading));
            } else {
                self.report.repaired("splines of a degree above 16, written as line strings", "");
                let points = Piece::Points(curve.flattened(curve.usual_tolerance()));
                built.extend(self.pieces(&[points], &crate::geometry::Affine::IDENTITY, heading));
            }
        }
        built
    }

    /// A knot element or a weight element; none for no values.
    fn fraction_element(
        &mut self,
        kind: u8,
        values: &[f64],
        range: Bounds,
        heading: &Heading,
    ) -> Option<Built> {
        let mut draft = self.draft(kind);
        draft.range = range;
        values.iter().for_each(|value| draft.fraction(*value));
        (!values.is_empty()).then(|| self.finish(draft, heading))
    }

    /// The poles of a row, and their weights if it has any.
    fn pole_row(&mut self, poles: &[Point], weights: &[f64], heading: &Heading) -> Vec<Built> {
        let poles = self.vertices(kind::POLES, poles, heading);
        let weights = self.fraction_element(kind::WEIGHTS, weights, poles.range, heading);
        std::iter::once(poles).chain(weights).collect()
    }

    fn stored_spline(
        &mut self,
        in_file: &Nurbs,
        stored: &Stored,
        former: &[u8],
        heading: &Heading,
    ) -> Built {
        let (part, numbers) = (heading.of_component(), stored.control_numbers());
        let weights = fractions(in_file.weights.get(numbers.clone()).unwrap_or_default());
        let row = self.pole_row(&in_file.controls[numbers], &weights, &part);
        let knots = self.fraction_element(kind::KNOTS, &stored.inner_knots, row[0].range, &part);
        let mut header = self.draft(kind::SPLINE);
        header.long(0.0);
        header.word(flags(stored, &weights, former));
        header.word(stored.poles as u16);
        header.word(stored.inner_knots.len() as u16);
        self.complex(header, heading, Built::joined(knots.into_iter().chain(row).collect()))
    }

    fn boundaries(
        &mut self,
        boundaries: &[Outline],
        range: Bounds,
        heading: &Heading,
    ) -> Vec<Built> {
        let mut built = Vec::new();
        for (number, corners) in (1..=u16::MAX).zip(boundaries) {
            for run in [&corners[..], &corners[..1]].concat().chunks(MOST_BOUNDARY_VERTICES) {
                let mut draft = self.draft(kind::BOUNDARY);
                draft.range = range;
                draft.word(number);
                draft.word(run.len() as u16);
                run.iter()
                    .flat_map(|corner| corner.iter())
                    .for_each(|share| draft.fraction(*share));
                built.push(self.finish(draft, heading));
            }
        }
        built
    }

    /// `None` if it passes the limits on poles, knots or order.
    pub(super) fn surface(
        &mut self,
        surface: &Surface,
        boundaries: &[Outline],
        subject: &Subject<'_>,
    ) -> Option<Built> {
        let sheet = &surface.sheet;
        let [columns, rows] = [0, 1].map(|direction| sheet.bases[direction].count());
        let control = |column: usize, row: usize| {
            (sheet.controls[row * columns + column], sheet.weights.get(row * columns + column))
        };
        let u = Stored::of_basis(&sheet.bases[0], |a, b| {
            (0..rows).all(|row| control(a, row) == control(b, row))
        })?;
        let v = Stored::of_basis(&sheet.bases[1], |a, b| {
            (0..columns).all(|it| control(it, a) == control(it, b))
        })?;
        let knots = [&u.inner_knots[..], &v.inner_knots].concat();
        let counts_fit = v.poles.max(boundaries.len()) <= i16::MAX as usize;
        if u.poles > MOST_VERTICES || knots.len() > MOST_KNOTS || !counts_fit || !self.plane.is_3d {
            return None;
        }
        let in_file: Vec<Point> =
            sheet.controls.iter().map(|it| subject.setting.to_file.point(*it)).collect();
        let (range, weights) = (Bounds::around(in_file.iter().copied()), fractions(&sheet.weights));
        let part = subject.heading.of_component();
        let mut components =
            Vec::from_iter(self.fraction_element(kind::KNOTS, &knots, range, &part));
        components.extend(self.boundaries(boundaries, range, &part));
        for row in v.control_numbers() {
            let start = row * columns + u.control_numbers().start;
            let places = start..start + u.poles;
            components.extend(self.pole_row(
                &in_file[places.clone()],
                weights.get(places).unwrap_or_default(),
                &part,
            ));
        }
        let mut header = self.draft(kind::SPLINE_SURFACE);
        header.long(0.0);
        let directions = [(flags(&u, &weights, &subject.details.fields), &u), (v.flags(), &v)];
        for ((flags, stored), paths) in directions.into_iter().zip(surface.paths) {
            let (poles, knots) = (stored.poles as u16, stored.inner_knots.len() as u16);
            [flags, poles, knots, paths.min(MOST_RULES)]
                .into_iter()
                .for_each(|word| header.word(word));
        }
        header.word(boundaries.len() as u16);
        Some(self.complex(header, &subject.heading, Built::joined(components)))
    }
}
