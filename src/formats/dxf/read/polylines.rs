//! POLYLINE and its vertices: a string, a polyline in space, a grid mesh or a polyface mesh.

use super::Reader;
use crate::common::Colour;
use crate::entity::{
    Corner, Face, Grid, Mesh, Plane, Polyline, Shape, Smoothing, SpacePolyline, Topology, Vertex,
};
use crate::formats::dxf::record::Record;
use crate::formats::dxf::vocabulary::{SMOOTHING, colour_from_number, polyline_flag, vertex_flag};
use crate::geometry::{Frame, Point};

/// The VERTEX records that follow a POLYLINE, sorted by what they are for.
#[derive(Default)]
struct Followers {
    points: Vec<Point>,
    /// The same points, as a string would have them.
    vertices: Vec<Vertex>,
    control_points: Vec<Point>,
    /// Vertex numbers, from 1, and negative before a hidden edge.
    faces: Vec<([i64; 4], Colour)>,
}

impl Followers {
    fn add(&mut self, polyline: &Record<'_>, vertex: &Record<'_>) {
        let (flags, point) = (vertex.flags(70), vertex.point(10));
        let is_face =
            flags & (vertex_flag::OF_POLYFACE | vertex_flag::OF_MESH) == vertex_flag::OF_POLYFACE;
        if is_face && vertex.integer(71).is_some() {
            let colour = vertex.integer(62).map_or(Colour::ByLevel, colour_from_number);
            self.faces.push(([71, 72, 73, 74].map(|code| vertex.flags(code)), colour));
        } else if flags & vertex_flag::CONTROL_POINT != 0 {
            self.control_points.push(point);
        } else {
            let width = |code| vertex.real(code).or_else(|| polyline.real(code)).unwrap_or(0.0);
            let bulge = vertex.real(42).unwrap_or(0.0);
            self.points.push(point);
            self.vertices.push(Vertex { at: point.xy(), bulge, widths: [width(40), width(41)] });
        }
    }
}

impl<'a> Reader<'a> {
    pub(super) fn polyline(&mut self, record: &Record<'a>, frame: Frame) -> Option<Shape> {
        let mut followers = self.followers(record)?;
        if followers.points.is_empty() && !followers.control_points.is_empty() {
            self.report
                .repaired("smoothed polylines with only a frame, drawn by that", record.place);
            followers.points = std::mem::take(&mut followers.control_points);
            let corner = |point: &Point| Vertex { at: point.xy(), ..Vertex::default() };
            followers.vertices = followers.points.iter().map(corner).collect();
        }
        if followers.points.is_empty() {
            self.report.lost("POLYLINE entities with no vertices, skipped", record.place);
            return None;
        }
        let flags = record.flags(70);
        let closed = flags & polyline_flag::CLOSED != 0;
        let kind = SMOOTHING
            .iter()
            .find(|(number, _)| *number == record.flags(75))
            .map_or(0, |(_, kind)| *kind);
        let smoothing =
            Smoothing { kind, control_points: std::mem::take(&mut followers.control_points) };
        Some(if flags & polyline_flag::POLYFACE != 0 {
            self.polyface(record, followers).into()
        } else if flags & polyline_flag::GRID != 0 {
            self.grid(record, followers.points, smoothing)?.into()
        } else if flags & polyline_flag::IN_SPACE != 0 {
            SpacePolyline { points: followers.points, closed, smoothing }.into()
        } else {
            self.string_of(record, frame, followers, smoothing).into()
        })
    }

    /// `None` if one of them is malformed: the shape would be wrong without it.
    fn followers(&mut self, polyline: &Record<'a>) -> Option<Followers> {
        let mut vertex = std::mem::replace(&mut self.follower, Record::empty());
        let (mut followers, mut whole) = (Followers::default(), true);
        while self.records.next_is("VERTEX") && self.records.read(&mut vertex) {
            whole = whole && self.is_whole(&vertex);
            let is_face = vertex.integer(71).is_some();
            if is_face
                && vertex
                    .bytes(8)
                    .is_some_and(|layer| Some(layer) != polyline.bytes(8) && layer != b"0")
            {
                self.report
                    .repaired("faces with a layer of their own, put on their mesh's", vertex.place);
            }
            followers.add(polyline, &vertex);
        }
        self.follower = vertex;
        if !whole {
            self.report.lost("POLYLINE entities with a bad vertex, skipped", polyline.place);
        }
        whole.then_some(followers)
    }

    fn string_of(
        &mut self,
        record: &Record<'a>,
        frame: Frame,
        followers: Followers,
        mut smoothing: Smoothing,
    ) -> Polyline {
        let depth = record.real(30).or(record.real(38)).unwrap_or(followers.points[0].z);
        if followers.points.iter().any(|point| point.z != 0.0 && (point.z - depth).abs() > 1e-6) {
            self.report.repaired(
                "flat polylines whose vertices stray in Z, put at their elevation",
                record.place,
            );
        }
        let plane = Plane { frame, depth };
        smoothing.control_points.iter_mut().for_each(|point| *point = plane.to_model(point.xy()));
        let closed = record.flags(70) & polyline_flag::CLOSED != 0;
        Polyline { plane, vertices: followers.vertices, closed, smoothing }
    }

    fn polyface(&mut self, record: &Record<'a>, followers: Followers) -> Mesh {
        let corner = |number: &i64| {
            let exists = number.unsigned_abs() <= followers.points.len() as u64;
            exists.then(|| Corner {
                vertex: number.unsigned_abs() as u32 - 1,
                edge_hidden: *number < 0,
            })
        };
        let mut faces = Vec::new();
        for (numbers, colour) in &followers.faces {
            match numbers.iter().take_while(|number| **number != 0).map(corner).collect() {
                Some(corners) => faces.push(Face { corners, colour: *colour }),
                None => self.report.lost("faces that name a missing vertex, skipped", record.place),
            }
        }
        Mesh { vertices: followers.points, topology: Topology::Faces(faces) }
    }

    fn grid(
        &mut self,
        record: &Record<'a>,
        vertices: Vec<Point>,
        smoothing: Smoothing,
    ) -> Option<Mesh> {
        // A smoothed mesh has its own count of columns, beside that of its control points.
        let smoothed = !smoothing.control_points.is_empty();
        let count = |code| u32::try_from(record.flags(code)).unwrap_or(0);
        let columns = count(if smoothed { 74 } else { 72 });
        if columns == 0 || !vertices.len().is_multiple_of(columns as usize) {
            self.report.lost("meshes whose vertices do not fill their rows, skipped", record.place);
            return None;
        }
        let closed = [polyline_flag::CLOSED, polyline_flag::COLUMNS_CLOSED]
            .map(|flag| record.flags(70) & flag != 0);
        let grid = Grid {
            columns,
            closed,
            smoothing,
            control_columns: if smoothed { count(72) } else { 0 },
        };
        Some(Mesh { vertices, topology: Topology::Grid(grid) })
    }
}
