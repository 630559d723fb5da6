//! A region of a plane, with holes, filled solid or with lines. With the pattern of one of the manual's
//! materials it is type 39, section lining, and otherwise type 87 (ours).
//! The lines are worked out as they are drawn, and never stored.

use anyhow::{Result, bail};

use super::Stroke;
use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Fill, Line, MATERIALS, Plane, Shape};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::Path;
use crate::geometry::region::{self, Outline, Ruling};
use crate::geometry::span::Span;
use crate::geometry::{Affine, Bounds, EllipticArc, Frame, Point, Point2};

/// A piece of a boundary, in the XT and YT of the hatch's plane, with Z zero.
#[derive(Clone, Debug, PartialEq)]
pub enum Edge {
    Line([Point2; 2]),
    Arc(EllipticArc),
    Spline(Nurbs),
}

impl Edge {
    /// From a span in the XY plane.
    pub fn of(span: &Span) -> Self {
        match span {
            Span::Line(ends) => Self::Line(ends.map(|end| end.xy())),
            Span::Arc(arc) => Self::Arc(*arc),
            other => Self::Spline(Path::from(other.clone()).to_nurbs()),
        }
    }

    fn flattened(&self) -> Vec<Point> {
        match self {
            Self::Line(ends) => ends.map(|end| end.coords.push(0.0).into()).to_vec(),
            Self::Arc(arc) => arc.flattened(super::CHORD_SHARE * arc.u.norm().max(arc.v.norm())),
            Self::Spline(curve) => curve.flattened(curve.usual_tolerance()),
        }
    }

    fn read(words: &mut Reader<'_>) -> Result<Self> {
        Ok(match words.integer::<u8>("kind of edge: line, arc or spline")? {
            0 => Self::Line([words.point2(["XT1", "YT1"])?, words.point2(["XT2", "YT2"])?]),
            1 => Self::Arc(EllipticArc {
                centre: words.point(["center XT", "center YT", "zero"])?,
                u: words.vector("first semi-axis")?,
                v: words.vector("second semi-axis")?,
                start: words.real("start parameter")?,
                sweep: words.real("sweep")?,
            }),
            2 => Self::Spline(Nurbs::read(words)?),
            other => bail!("{other} is not a kind of edge"),
        })
    }

    fn write(&self, words: &mut Writer) {
        match self {
            Self::Line(ends) => {
                words.integer(0);
                words.reals(ends.iter().flat_map(|end| end.iter()));
            }
            Self::Arc(arc) => {
                words.integer(1);
                words.reals(
                    arc.centre.iter().chain(&arc.u).chain(&arc.v).chain(&[arc.start, arc.sweep]),
                );
            }
            Self::Spline(curve) => {
                words.integer(2);
                curve.write(words);
            }
        }
    }
}

/// Which islands are left unfilled. The numbers are filed, and are DXF's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Islands {
    /// Filled and unfilled by turns, going inwards.
    #[default]
    Alternate = 0,
    /// Only the outermost band is filled.
    Outermost = 1,
    Ignored = 2,
}

impl Islands {
    pub const ALL: [Self; 3] = [Self::Alternate, Self::Outermost, Self::Ignored];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub name: String,
    /// The angle, in degrees, and the scale that the rulings already have.
    pub angle: f64,
    pub scale: f64,
    /// In the XT and YT of the hatch's plane.
    pub rulings: Vec<Ruling>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hatch {
    pub plane: Plane,
    /// Each goes round once, either way.
    pub boundaries: Vec<Vec<Edge>>,
    pub islands: Islands,
    /// `None` for a solid fill.
    pub pattern: Option<Pattern>,
}

/// An edge that is given backwards is turned round, since some writers do not care.
pub fn outline(edges: &[Edge]) -> Outline {
    let mut corners: Outline = Vec::new();
    for (index, edge) in edges.iter().enumerate() {
        let mut points: Outline = edge.flattened().iter().map(|point| point.xy()).collect();
        let gap =
            |from: &Point2| [points[0], points[points.len() - 1]].map(|end| (end - from).norm());
        if index == 1
            && gap(&corners[0])
                .iter()
                .any(|near| gap(&corners[corners.len() - 1]).iter().all(|far| near < far))
        {
            corners.reverse();
        }
        if corners.last().map(gap).is_some_and(|[to_start, to_end]| to_end < to_start) {
            points.reverse();
        }
        corners.extend(points);
    }
    corners.dedup();
    corners
}

fn nesting(outlines: &[Outline]) -> Vec<usize> {
    let in_space = |corners: &Outline| {
        Bounds::around(corners.iter().map(|corner| corner.coords.push(0.0).into()))
    };
    let boxes: Vec<Bounds> = outlines.iter().map(in_space).collect();
    let is_within = |inner: usize, outer: usize| {
        let corner = outlines[inner]
            .first()
            .filter(|_| boxes[outer] != boxes[inner] && boxes[outer].contains(&boxes[inner]));
        corner.is_some_and(|corner| region::contains(&outlines[outer..=outer], *corner))
    };
    (0..outlines.len())
        .map(|inner| (0..outlines.len()).filter(|outer| is_within(inner, *outer)).take(2).count())
        .collect()
}

impl Hatch {
    pub const SECTION_LINING: u8 = 39;

    /// Its place in [`MATERIALS`].
    fn material(&self) -> Option<u8> {
        let name = &self.pattern.as_ref()?.name;
        MATERIALS.iter().position(|material| material == name).map(|index| index as u8)
    }

    /// For each boundary, how many others it lies within, up to two.
    pub fn nesting(&self) -> Vec<usize> {
        nesting(&self.boundaries.iter().map(|edges| outline(edges)).collect::<Vec<_>>())
    }

    /// The boundaries that count, as polygons.
    pub fn outlines(&self) -> Vec<Outline> {
        let all: Vec<Outline> = self.boundaries.iter().map(|edges| outline(edges)).collect();
        let deepest = match self.islands {
            Islands::Alternate => return all,
            Islands::Outermost => 1,
            Islands::Ignored => 0,
        };
        nesting(&all)
            .into_iter()
            .zip(all)
            .filter(|(depth, _)| *depth <= deepest)
            .map(|(_, outline)| outline)
            .collect()
    }
}

impl Pattern {
    fn read(words: &mut Reader<'_>) -> Result<Self> {
        let ruling = |words: &mut Reader<'_>| {
            Ok(Ruling {
                origin: words.point2(["origin XT", "origin YT"])?,
                direction: words.point2(["direction"; 2])?.coords,
                step: words.point2(["step to next line"; 2])?.coords,
                dashes: words
                    .list("number of dashes and gaps", |words| words.real("dash or gap"))?,
            })
        };
        Ok(Self {
            name: words.text("pattern name")?,
            angle: words.real("pattern angle in degrees")?,
            scale: words.real("pattern scale")?,
            rulings: words.list("number of rulings", ruling)?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.text(&self.name);
        words.reals(&[self.angle, self.scale]);
        words.count(self.rulings.len());
        for ruling in &self.rulings {
            words.reals(ruling.origin.iter().chain(&ruling.direction).chain(&ruling.step));
            words.counted_reals(&ruling.dashes);
        }
    }
}

impl Figure for Hatch {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        Ok(Self {
            plane: Plane { frame: heading.frame, depth: words.real("depth")? },
            boundaries: words
                .list("number of boundaries", |words| words.list("number of edges", Edge::read))?,
            islands: words.choice(&Islands::ALL, "treatment of islands")?,
            pattern: (heading.form == 2 || heading.kind == Self::SECTION_LINING)
                .then(|| Pattern::read(words))
                .transpose()?,
        })
    }

    fn write(&self, words: &mut Writer) {
        words.real(self.plane.depth);
        words.count(self.boundaries.len());
        for edges in &self.boundaries {
            words.count(edges.len());
            edges.iter().for_each(|edge| edge.write(words));
        }
        words.integer(self.islands as u8);
        self.pattern.iter().for_each(|pattern| pattern.write(words));
    }

    fn type_name(&self) -> &'static str {
        "hatch"
    }

    fn facts(&self) -> Vec<Fact> {
        let pattern = self.pattern.as_ref().map_or("SOLID", |pattern| &pattern.name);
        vec![("pattern", pattern.to_owned()), ("boundaries", self.boundaries.len().to_string())]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Region {
            outlines: self.outlines(),
            rulings: self.pattern.as_ref().map(|pattern| pattern.rulings.clone()),
            placement: self.plane.placement(),
        });
    }

    fn transform(&mut self, by: &Affine) {
        let within = self.plane.transform(by);
        for edge in self.boundaries.iter_mut().flatten() {
            match edge {
                Edge::Line(ends) => *ends = ends.map(|end| within.point(end)),
                Edge::Arc(arc) => *arc = arc.placed(&within.in_space()),
                Edge::Spline(curve) => within.in_space().place_all(&mut curve.controls),
            }
        }
        let Some(pattern) = &mut self.pattern else { return };
        if !by.is_plain_move() {
            pattern.angle = within.angle(pattern.angle.to_radians()).to_degrees();
        }
        pattern.scale *= by.scale();
        for ruling in &mut pattern.rulings {
            ruling.origin = within.point(ruling.origin);
            ruling.direction = within.vector(ruling.direction) / by.scale();
            ruling.step = within.vector(ruling.step);
            ruling.dashes.iter_mut().for_each(|dash| *dash *= by.scale());
        }
    }

    /// As near as the polygons of its boundaries come.
    fn area(&self) -> Option<f64> {
        let area = |[a, b, c, d]: [Point2; 4]| (b.x - a.x + c.x - d.x) * (c.y - a.y) / 2.0;
        Some(region::trapezia(&self.outlines()).into_iter().map(area).sum())
    }

    fn own_type_number(&self) -> Option<u8> {
        self.material().map(|_| Self::SECTION_LINING)
    }

    fn form(&self) -> Option<u8> {
        self.material().or(Some(1 + u8::from(self.pattern.is_some())))
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }

    fn approximation(&self) -> Result<Vec<Shape>> {
        let outlines = self.outlines();
        let Some(pattern) = &self.pattern else {
            let fill = |corners: [Point2; 4]| Fill {
                frame: self.plane.frame,
                corners: corners.map(|corner| self.plane.to_model(corner)),
                is_trace: false,
            };
            return Ok(region::trapezia(&outlines)
                .into_iter()
                .map(fill)
                .map(Shape::from)
                .collect());
        };
        let line = |ends: [Point2; 2]| {
            Line { start: self.plane.to_model(ends[0]), end: self.plane.to_model(ends[1]) }.into()
        };
        Ok(region::ruled_lines(&outlines, &pattern.rulings)?.into_iter().map(line).collect())
    }
}
