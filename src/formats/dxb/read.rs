//! Reading DXB.

use std::f64::consts::TAU;

use anyhow::{Context, Result};

use super::items::{Dialect, Item, Items};
use crate::common::{Colour, Common, Symbology};
use crate::entity::levels::Levels;
use crate::entity::{
    Circle, Datum, Entity, Fill, Line, Mesh, Plane, Polyline, Retained, Shape, Smoothing,
    Subattribute, Vertex,
};
use crate::formats::dxf::{BASE_POINT, colour_from_number};
use crate::formats::{CodePage, ReadOptions, Report};
use crate::geometry::planar::CircularArc;
use crate::geometry::{Frame, Point, Point2, sweep_between};

const XY_PLANE: Plane = Plane { frame: Frame::MODEL, depth: 0.0 };

/// A 3DFACE in doubles. Stopping within this of the end may be the file's fault and not the dialect's.
const LONGEST_ITEM: usize = 97;

/// Better the nearer the end of the file it gets, and best if it finds the end mark there.
fn fitness(bytes: &[u8], dialect: Dialect) -> (std::cmp::Reverse<usize>, bool) {
    let mut items = Items::new(bytes, dialect);
    loop {
        let left = items.rest.len();
        match items.next() {
            // DOS pads a file with zeros or Ctrl-Z, but a zero in a number is no end mark.
            Some(Item::End) if items.rest.iter().all(|byte| matches!(byte, 0 | 0x1A)) => {
                return (std::cmp::Reverse(items.rest.len()), true);
            }
            Some(Item::End) | None => return (std::cmp::Reverse(left.max(LONGEST_ITEM)), false),
            Some(_) => {}
        }
    }
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Common, Report)> {
    let ranked = Dialect::all()
        .enumerate()
        .map(|(place, dialect)| (fitness(bytes, dialect), place, dialect));
    let best = ranked
        .max_by_key(|((left, is_whole), place, _)| (*is_whole, *left, std::cmp::Reverse(*place)));
    let ((_, is_whole), _, dialect) = best.context("there is no dialect")?;
    let mut common = Common::new();
    common.modals.units = None;
    let mut builder = Builder::new(common, options.encoding)?;
    let (mut items, mut meter) = (Items::new(bytes, dialect), options.progress.over(bytes.len()));
    loop {
        let offset = bytes.len() - items.rest.len();
        meter.reach(offset)?;
        match items.next() {
            Some(Item::End) if is_whole => break,
            Some(Item::End) | None => {
                builder.report.lost(
                    "files cut short or malformed, read as far as they were whole",
                    format!("byte {offset}"),
                );
                break;
            }
            Some(item) => builder.item(item, offset).with_context(|| format!("byte {offset}"))?,
        }
    }
    builder.end_polyline()?;
    Ok((builder.common, builder.report))
}

struct Builder {
    common: Common,
    report: Report,
    levels: Levels,
    encoding: Option<CodePage>,
    symbology: Symbology,
    /// Where the last line and the last trace ended, for those that extend them.
    line_end: Point,
    trace_end: [Point2; 2],
    polyline: Option<Polyline>,
    widths: [f64; 2],
}

impl Builder {
    fn new(common: Common, encoding: Option<CodePage>) -> Result<Self> {
        Ok(Self {
            levels: Levels::of(&common)?,
            common,
            report: Report::default(),
            encoding,
            symbology: Symbology::default(),
            line_end: Point::origin(),
            trace_end: [Point2::origin(); 2],
            polyline: None,
            widths: [0.0; 2],
        })
    }

    fn add(&mut self, shape: impl Into<Shape>) -> Result<()> {
        self.common.add(&Entity::new(shape, self.symbology)).map(drop)
    }

    fn item(&mut self, item: Item<'_>, offset: usize) -> Result<()> {
        match item {
            Item::Line([start, end]) => self.line(start, end)?,
            Item::LineTo(end) => self.line(self.line_end, end)?,
            Item::Point(point) => self.add(XY_PLANE.to_model(point))?,
            Item::Circle { centre, radius, angles } => {
                let [start, end] = angles.map_or([0.0, TAU], |angles| {
                    angles.map(|degrees| (degrees % 360.0).to_radians())
                });
                let arc = CircularArc {
                    centre,
                    radius: radius.abs(),
                    start,
                    sweep: sweep_between(start, end),
                };
                self.add(Circle { plane: XY_PLANE, arc })?;
            }
            Item::Solid { corners, is_trace } => self.solid(corners, is_trace)?,
            Item::TraceTo([third, fourth]) => {
                self.solid([self.trace_end[0], self.trace_end[1], third, fourth], true)?
            }
            Item::Face(corners) => self.add(Mesh::of_one_face(corners, 0))?,
            Item::Polyline { closed } => {
                self.end_polyline()?;
                self.polyline = Some(Polyline {
                    plane: XY_PLANE,
                    vertices: Vec::new(),
                    closed,
                    smoothing: Smoothing::default(),
                });
            }
            Item::Vertex(_) | Item::Bulge(_) | Item::Width(_) => self.shape_polyline(item, offset),
            Item::SequenceEnd => self.end_polyline()?,
            Item::Layer(name) => self.layer(name, offset)?,
            Item::Colour(number @ 0..=256) => {
                self.symbology.colour = colour_from_number(number.into())
            }
            Item::Colour(_) => self.symbology.colour = Colour::ByLevel,
            Item::BlockBase(base) => {
                let groups = [(10, base.x), (20, base.y), (30, 0.0)]
                    .map(|(code, value)| Subattribute { code, datum: Datum::Real(value) });
                self.common.put_record(BASE_POINT, &Retained(groups.to_vec()))?;
            }
            Item::Setting | Item::End => {}
        }
        Ok(())
    }

    fn line(&mut self, start: Point, end: Point) -> Result<()> {
        self.line_end = end;
        self.add(Line { start, end })
    }

    fn solid(&mut self, [first, second, third, fourth]: [Point2; 4], is_trace: bool) -> Result<()> {
        self.trace_end = [third, fourth];
        let corners = [first, second, fourth, third].map(|corner| XY_PLANE.to_model(corner));
        self.add(Fill { frame: Frame::MODEL, corners, is_trace })
    }

    fn layer(&mut self, name: &[u8], offset: usize) -> Result<()> {
        let page = self
            .encoding
            .or(std::str::from_utf8(name).ok().map(|_| CodePage::UTF_8))
            .unwrap_or_else(|| {
                self.report.repaired(
                    "layer names read as code page 1252 (see --encoding)",
                    format!("byte {offset}"),
                );
                CodePage::WESTERN
            });
        let name = page.decode(if name.is_empty() { b"0" } else { name });
        self.symbology.level = self.levels.find_or_make(&mut self.common, &name)?;
        Ok(())
    }

    /// A bulge or a width is for the piece that leaves the last vertex, and a width for those after.
    fn shape_polyline(&mut self, item: Item<'_>, offset: usize) {
        let Some(polyline) = &mut self.polyline else {
            return self.report.lost(
                "vertices, bulges and widths outside a polyline, skipped",
                format!("byte {offset}"),
            );
        };
        match (item, polyline.vertices.last_mut()) {
            (Item::Vertex(at), _) => {
                polyline.vertices.push(Vertex { at, bulge: 0.0, widths: self.widths })
            }
            (Item::Bulge(bulge), Some(last)) => last.bulge = bulge,
            (Item::Width(widths), last) => {
                self.widths = widths;
                last.into_iter().for_each(|last| last.widths = widths);
            }
            _ => {}
        }
    }

    fn end_polyline(&mut self) -> Result<()> {
        self.widths = [0.0; 2];
        match self.polyline.take() {
            Some(polyline) if polyline.vertices.is_empty() => {
                self.report.lost("polylines with no vertices, skipped", "")
            }
            Some(polyline) => self.add(polyline)?,
            None => {}
        }
        Ok(())
    }
}
