//! Writing curves, surfaces and text. Each function returns the number of the entry that it adds last.

use std::f64::consts::FRAC_PI_2;

use anyhow::Result;
use nalgebra::Matrix3;

use super::output::{Fields, Heading, Output, Standing};
use crate::formats::iges::vocabulary::kind;
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surface::{Basis, NurbsSurface};
use crate::geometry::surfaces::{Patch, Revolution, Sheet, Track};
use crate::geometry::{Affine, EllipticArc, Frame, Point, Point2, Vector, fitting, font};

/// How near, as a share of its size, a B-spline is to a surface that IGES has no type for.
const FITTED_SHARE: f64 = 1e-7;

fn weights_of(weights: &[f64], count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(|index| weights.get(index).copied().unwrap_or(1.0))
}

impl Output {
    pub fn transformed(&mut self, heading: Heading, by: &Affine) -> Heading {
        if *by == Affine::IDENTITY {
            return heading;
        }
        let rows = (0..3).flat_map(|row| {
            [by.linear[(row, 0)], by.linear[(row, 1)], by.linear[(row, 2)], by.translation[row]]
        });
        let form = i64::from(by.linear.determinant() < 0.0);
        Heading {
            transform: self.add(
                (kind::TRANSFORM, form),
                Heading::default(),
                Fields::default().reals(rows),
            ),
            ..heading
        }
    }

    pub fn point(&mut self, heading: Heading, point: Point) -> usize {
        self.add((kind::POINT, 0), heading, Fields::default().points([&point]).integers([0]))
    }

    pub fn curve(&mut self, heading: Heading, path: &Path) -> usize {
        match &path.spans[..] {
            [Span::Line(ends)] => {
                self.add((kind::LINE, 0), heading, Fields::default().points(ends))
            }
            [Span::Arc(arc)] if let Some(number) = self.arc(heading, arc) => number,
            [_] => self.spline(heading, &path.to_nurbs()),
            spans => {
                let members: Vec<_> = spans
                    .iter()
                    .map(|span| self.curve(heading.part(), &span.clone().into()))
                    .collect();
                self.add((kind::COMPOSITE, 0), heading, Fields::default().counted(&members))
            }
        }
    }

    /// `None` if its axes are not square to each other.
    fn arc(&mut self, heading: Heading, arc: &EllipticArc) -> Option<usize> {
        let way = arc.sweep.signum();
        let (x, y) = (arc.u.try_normalize(0.0)?, arc.v.try_normalize(0.0)? * way);
        if x.dot(&y).abs() > 1e-12 || heading.standing == Standing::Parametric {
            return None;
        }
        let placement = Affine {
            linear: Matrix3::from_columns(&[x, y, x.cross(&y)]),
            translation: arc.centre.coords,
        };
        let last = if arc.is_closed() { 0.0 } else { 1.0 };
        let ends = [0.0, last]
            .map(|share| arc.along(share) - arc.centre)
            .map(|arm| [arm.dot(&x), arm.dot(&y)]);
        let (heading, ends) = (self.transformed(heading, &placement), ends.into_iter().flatten());
        if arc.is_circular() {
            return Some(self.add(
                (kind::ARC, 0),
                heading,
                Fields::default().reals([0.0; 3]).reals(ends),
            ));
        }
        let (across, up) = (arc.u.norm(), arc.v.norm());
        let coefficients = [up / across, 0.0, across / up, 0.0, 0.0, -across * up, 0.0];
        Some(self.add((kind::CONIC, 1), heading, Fields::default().reals(coefficients).reals(ends)))
    }

    pub fn spline(&mut self, heading: Heading, curve: &Nurbs) -> usize {
        let (count, [start, end]) = (curve.controls.len(), curve.ends());
        let flags = [false, start == end, curve.weights.is_empty(), false].map(usize::from);
        let fields = Fields::default()
            .integers([count - 1, curve.degree])
            .integers(flags)
            .reals(curve.knots.iter().copied());
        let fields = fields.reals(weights_of(&curve.weights, count)).points(&curve.controls);
        self.add(
            (kind::SPLINE, 0),
            heading,
            fields.reals([curve.knots[curve.degree], curve.knots[count], 0.0, 0.0, 0.0]),
        )
    }

    fn spline_surface(&mut self, heading: Heading, surface: &NurbsSurface) -> usize {
        let [u, v] = &surface.bases;
        let flags = [0, 0, usize::from(surface.weights.is_empty()), 0, 0];
        let fields = Fields::default()
            .integers([u.count() - 1, v.count() - 1, u.degree, v.degree])
            .integers(flags);
        let fields = fields.reals(u.knots.iter().chain(&v.knots).copied());
        let fields = fields
            .reals(weights_of(&surface.weights, surface.controls.len()))
            .points(&surface.controls);
        self.add((kind::SPLINE_SURFACE, 0), heading, fields.reals(u.range()).reals(v.range()))
    }

    /// As a flat B-spline, one side of which has no length.
    pub fn triangle(&mut self, heading: Heading, [first, second, third]: [Point; 3]) -> usize {
        let bases = [0, 1].map(|_| Basis::of_pieces(1, &[0.0, 1.0]));
        self.spline_surface(
            heading,
            &NurbsSurface {
                bases,
                controls: vec![first, second, third, third],
                weights: Vec::new(),
            },
        )
    }

    pub fn patch(&mut self, heading: Heading, patch: &Patch) -> Result<usize> {
        if patch.loops.is_empty() {
            return self.sheet(heading, &patch.sheet);
        }
        let spline = as_spline(&patch.sheet)?;
        let surface = self.spline_surface(heading.part(), &spline);
        // Here a surface has one outer boundary, and our first need not be that.
        let islands = patch.islands();
        let own = if islands.len() == 1 { heading } else { heading.part() };
        let mut faces = Vec::new();
        for outlines in islands {
            let boundaries =
                outlines.iter().map(|it| self.boundary(heading.part(), surface, &spline, it));
            let boundaries: Vec<usize> = boundaries.collect::<Result<_>>()?;
            let fields =
                Fields::default().integers([surface, 1, boundaries.len() - 1]).integers(boundaries);
            faces.push(self.add((kind::TRIMMED, 0), own, fields));
        }
        Ok(if let [only] = faces[..] { only } else { self.group(heading, &faces) })
    }

    fn boundary(
        &mut self,
        heading: Heading,
        surface: usize,
        spline: &NurbsSurface,
        outline: &Path,
    ) -> Result<usize> {
        const PREFERS_PARAMETERS: usize = 1;
        let [u, v] = spline.bases.each_ref().map(Basis::range);
        let to_knots = Affine::placing(
            &Frame::MODEL,
            Point::new(u[0], v[0], 0.0),
            0.0,
            Vector::new(u[1] - u[0], v[1] - v[0], 1.0),
        );
        let flat = self.curve(
            Heading { standing: Standing::Parametric, ..heading },
            &outline.placed(&to_knots),
        );
        let mut edges = Vec::new();
        for span in &outline.spans {
            let point =
                |share: f64| Ok(spline.tangent(Point2::from(span.at(share).coords.xy())).point);
            edges.extend(fitting::traced(&point, &[0.0, 1.0], 10.0 * FITTED_SHARE)?);
        }
        let edges: Vec<usize> = edges
            .iter()
            .map(|edge| {
                if edge.spans.len() == 1 {
                    self.curve(heading, edge)
                } else {
                    self.spline(heading, &edge.to_nurbs())
                }
            })
            .collect();
        let spatial = self.add((kind::COMPOSITE, 0), heading, Fields::default().counted(&edges));
        Ok(self.add(
            (kind::CURVE_ON_SURFACE, 0),
            heading,
            Fields::default().integers([0, surface, flat, spatial, PREFERS_PARAMETERS]),
        ))
    }

    fn sheet(&mut self, heading: Heading, sheet: &Sheet) -> Result<usize> {
        // Readers differ on the parameter of an arc, which decides where the rulings go.
        let is_plain = |rail: &Track| {
            rail.warp.0.is_empty()
                && matches!(rail.path.spans[..], [Span::Line([from, to])] if from != to)
        };
        Ok(match sheet {
            Sheet::Revolved(own) if let Some(frame) = Frame::about_normal(own.axis) => {
                self.revolved(heading, own, &frame)
            }
            Sheet::Extruded { curve, offset } => {
                let directrix = self.curve(heading.part(), &curve.path);
                self.add(
                    (kind::TABULATED, 0),
                    heading,
                    Fields::default()
                        .integers([directrix])
                        .points([&(curve.path.at(0.0) + offset)]),
                )
            }
            Sheet::Ruled(rails) if rails.iter().all(is_plain) => {
                let rails = rails.each_ref().map(|rail| self.curve(heading.part(), &rail.path));
                self.add(
                    (kind::RULED, 1),
                    heading,
                    Fields::default().integers(rails).integers([0, 0]),
                )
            }
            Sheet::Offset { base, distance }
                if let Sheet::Spline(spline) = &**base
                    && spline.bases.iter().all(is_smooth) =>
            {
                let (_, normal) = Patch::from((**base).clone()).at(Point2::new(0.5, 0.5));
                let base = self.spline_surface(heading.part(), spline);
                self.add(
                    (kind::OFFSET_SURFACE, 0),
                    heading,
                    Fields::default().points([&normal.into()]).reals([*distance]).integers([base]),
                )
            }
            _ => self.spline_surface(heading, &as_spline(sheet)?),
        })
    }

    /// The profile is turned to where the sweep starts, as the angles must be within one turn.
    fn revolved(&mut self, heading: Heading, own: &Revolution, frame: &Frame) -> usize {
        let profile = own.profile.path.placed(&Affine::turning(frame, own.origin, own.start));
        let tip = own.origin + own.axis * own.sweep.signum() * profile.bounds().diagonal();
        let curves = [Span::Line([own.origin, tip]).into(), profile]
            .map(|path| self.curve(heading.part(), &path));
        self.add(
            (kind::REVOLVED, 0),
            heading,
            Fields::default().integers(curves).reals([0.0, own.sweep.abs()]),
        )
    }

    pub fn group(&mut self, heading: Heading, members: &[usize]) -> usize {
        const WITHOUT_BACK_POINTERS: i64 = 7;
        self.add(
            (kind::ASSOCIATIVITY, WITHOUT_BACK_POINTERS),
            heading,
            Fields::default().counted(members),
        )
    }

    /// One line of text, with what takes the font's coordinates to their place. `None` if that flattens it.
    pub fn text(&mut self, heading: Heading, text: &str, placement: &Affine) -> Option<usize> {
        let (across, up) = (placement.vector(Vector::x()), placement.vector(Vector::y()));
        let frame = Frame::MODEL.or_about(across.cross(&up))?;
        let heading = self.transformed(heading, &frame.model_to_local().undone());
        let fields = lettering(
            Fields::default().integers([1]),
            text,
            &frame.model_to_local().after(placement),
        );
        Some(self.add((kind::NOTE, 0), heading, fields))
    }
}

/// Adds one string of a note, which lies parallel to the XY plane and reads forwards.
pub fn lettering(fields: Fields, text: &str, placement: &Affine) -> Fields {
    let [across, up] = [Vector::x(), Vector::y()].map(|axis| placement.vector(axis).xy());
    let along = across.normalize();
    let (height, lean) = (along.perp(&up), along.dot(&up));
    fields
        .integers([text.chars().count()])
        .reals([across.norm() * font::width(text), height])
        .integers([1])
        .reals([FRAC_PI_2 - lean.atan2(height), along.y.atan2(along.x)])
        .integers([0, 0])
        .points([&placement.translation.into()])
        .text(text)
}

/// Whether its knots alone show that it has a normal everywhere, which readers ask of the base of an offset.
fn is_smooth(basis: &Basis) -> bool {
    basis.knots[basis.degree + 1..basis.count()]
        .chunk_by(|a, b| a == b)
        .all(|run| run.len() < basis.degree)
}

/// Each place stays the same point of it.
fn as_spline(sheet: &Sheet) -> Result<NurbsSurface> {
    if let Sheet::Spline(own) = sheet { Ok(own.clone()) } else { sheet.fitted(FITTED_SHARE) }
}
