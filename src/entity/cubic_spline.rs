//! Type 5, the rotated cubic spline.

use anyhow::{Result, bail, ensure};

use super::shape::{Fact, Figure, Heading};
use super::words::{Reader, Writer};
use super::{Plane, Shape, Spline, Stroke};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::path::{Path, station_among};
use crate::geometry::rotated_cubic::{self, NoFit, Segment};
use crate::geometry::span::Span;
use crate::geometry::{Affine, Frame, Point, Point2, section};
use crate::text::numbers;

/// Has at least one segment.
#[derive(Clone, Debug, PartialEq)]
pub struct CubicSpline {
    pub plane: Plane,
    pub segments: Vec<Segment>,
}

impl CubicSpline {
    /// The spline that a user expects through some points, with what must be said of it.
    pub fn or_else(
        plane: Plane,
        points: &[Point2],
        directions: [Option<f64>; 2],
    ) -> Result<(Shape, Option<&'static str>)> {
        const UNEVEN: &str = "the spline turns so sharply that its curvature jumps at some points; more points would cure that";
        const TOO_SHARP: &str =
            "the points turn too sharply for a rotated cubic spline, so this is a B-spline";
        /// A segment with this slope at both ends strays from its chord by the chord's length.
        const STEEPEST: f64 = 4.0;
        let (spline, is_even) = Self::through(plane, points, directions)?;
        let is_tame =
            spline.segments.iter().flat_map(|it| it.slopes).all(|it| it.abs() <= STEEPEST);
        if is_tame || directions != [None; 2] {
            return Ok((spline.into(), (!is_even).then_some(UNEVEN)));
        }
        let fit_points: Vec<Point> = points.iter().map(|point| plane.to_model(*point)).collect();
        let across = (fit_points[1] - fit_points[points.len() - 2]).try_normalize(0.0);
        let at_join = across.filter(|_| points.first() == points.last());
        let curve = Nurbs::through(&fit_points, [at_join; 2])?;
        let spline = Spline {
            curve,
            closed: at_join.is_some(),
            fit_points,
            fit_directions: Default::default(),
        };
        Ok((spline.into(), Some(TOO_SHARP)))
    }

    /// Also says whether its curvature is continuous. A direction is an angle in the plane.
    pub fn through(
        plane: Plane,
        points: &[Point2],
        directions: [Option<f64>; 2],
    ) -> Result<(Self, bool)> {
        ensure!(points.len() >= 2, "a spline needs at least two points");
        if let Some(index) = points.array_windows().position(|[from, to]| from == to) {
            bail!("points {} and {} of the spline are the same", index + 1, index + 2);
        }
        match rotated_cubic::fit(points, directions) {
            Ok(fit) => Ok((Self { plane, segments: fit.segments }, fit.has_even_curvature)),
            Err(NoFit::DoublesBack(index)) => {
                bail!("the spline would go straight back at point {}", index + 1)
            }
            Err(NoFit::Steep(end)) => {
                bail!(
                    "the {} angle is 90 degrees or more from the chord there; add a point",
                    ["start", "end"][end]
                )
            }
        }
    }

    pub fn points(&self) -> Vec<Point2> {
        let ends = self.segments.iter().map(|segment| segment.end);
        std::iter::once(self.segments[0].start).chain(ends).collect()
    }

    /// The station at a share of the manual's parameter, which is the length of the chords.
    pub fn station_at(&self, share: f64) -> f64 {
        station_among(&self.segments.iter().map(Segment::length).collect::<Vec<_>>(), share)
    }

    fn flat_path(&self) -> Path {
        Path::of(self.segments.iter().map(|segment| Span::Bezier(segment.to_bezier())).collect())
    }

    fn path_in_space(&self) -> Path {
        self.flat_path().placed(&self.plane.placement())
    }

    fn is_closed(&self) -> bool {
        self.segments[0].start == self.segments[self.segments.len() - 1].end
    }
}

impl Figure for CubicSpline {
    fn read(words: &mut Reader<'_>, heading: &Heading) -> Result<Self> {
        let count: usize = words.integer("number of points")?;
        ensure!(
            (2..words.reals.len()).contains(&count),
            "{count} is not a possible number of points"
        );
        words.point(["initial parameter", "final parameter", "final parameter of original"])?;
        words.point2(["start XT", "start YT"])?;
        let end = words.point2(["end XT", "end YT"])?;
        let depth = words.real("ZT")?;
        ensure!(words.real("offset distance")? == 0.0, "it is an offset spline");
        let mut segments: Vec<Segment> = Vec::new();
        for _ in 1..count {
            words.integer::<u64>("points to draw a segment with (not used)")?;
            words.real("initial parameter of segment")?;
            let start = words.point2(["XT", "YT"])?;
            words.real("rotation of segment in radians")?;
            segments.last_mut().into_iter().for_each(|last| last.end = start);
            segments.push(Segment {
                start,
                end,
                slopes: words.point2(["initial slope", "final slope"])?.into(),
            });
        }
        words.real("final parameter of original")?;
        Ok(Self { plane: Plane { frame: heading.frame, depth }, segments })
    }

    fn write(&self, words: &mut Writer) {
        let (points, whole) = (self.points(), self.segments.iter().map(Segment::length).sum());
        words.count(points.len());
        words.reals(&[0.0, whole, whole]);
        words.reals(points[0].iter().chain(points[points.len() - 1].iter()));
        words.reals(&[self.plane.depth, 0.0]);
        let mut parameter = 0.0;
        for segment in &self.segments {
            words.count(0);
            words.reals(&[parameter, segment.start.x, segment.start.y, segment.rotation()]);
            words.reals(&segment.slopes);
            parameter += segment.length();
        }
        words.real(whole);
    }

    fn type_name(&self) -> &'static str {
        "cubic_spline"
    }

    fn facts(&self) -> Vec<Fact> {
        let [start, end]: [Point; 2] = self.path_in_space().ends();
        vec![
            ("start", numbers(start.iter())),
            ("end", numbers(end.iter())),
            ("points", self.points().len().to_string()),
        ]
    }

    fn strokes(&self, draw: &mut dyn FnMut(Stroke)) {
        draw(Stroke::Spline(self.path_in_space().to_nurbs()));
    }

    fn path(&self) -> Option<Path> {
        Some(self.path_in_space())
    }

    fn transform(&mut self, by: &Affine) {
        let within = self.plane.transform(by);
        for segment in &mut self.segments {
            (segment.start, segment.end) = (within.point(segment.start), within.point(segment.end));
            segment.slopes =
                segment.slopes.map(|slope| if within.mirrors() { -slope } else { slope });
        }
    }

    fn length(&self) -> Option<f64> {
        Some(self.flat_path().length())
    }

    fn area(&self) -> Option<f64> {
        self.is_closed().then(|| section::signed_area(&self.flat_path()).abs())
    }

    /// The manual's form with no pointers to points: its step has those.
    fn form(&self) -> Option<u8> {
        Some(10)
    }

    fn frame(&self) -> Option<Frame> {
        Some(self.plane.frame)
    }

    fn equivalent(&self) -> Option<Shape> {
        Some(Spline { closed: self.is_closed(), ..self.path_in_space().to_nurbs().into() }.into())
    }
}
