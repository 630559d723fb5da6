//! Strings, polylines in space and meshes.

use super::Writer;
use super::entities::Subject;
use crate::common::{Colour, Flags};
use crate::entity::{
    Corner, Face, Grid, Mesh, Polyline, Smoothing, SpacePolyline, Topology, Vertex,
};
use crate::formats::dxf::vocabulary::{SMOOTHING, colour_number, polyline_flag, vertex_flag};
use crate::geometry::{Point, Point2};

/// A polyface mesh numbers its vertices in sixteen bits.
const MOST_POLYFACE_ITEMS: usize = i16::MAX as usize;

fn flag_if(condition: bool, flag: i64) -> i64 {
    if condition { flag } else { 0 }
}

fn string_flags(subject: &Subject<'_>, closed: bool) -> i64 {
    let is_unbroken = subject.entity.flags.contains(Flags::UNBROKEN_FONT);
    flag_if(closed, polyline_flag::CLOSED) | flag_if(is_unbroken, polyline_flag::UNBROKEN_FONT)
}

impl Writer<'_> {
    fn begin_polyline(
        &mut self,
        subject: &Subject<'_>,
        flags: i64,
        depth: f64,
        smoothing: &Smoothing,
    ) {
        let subclass = match flags {
            _ if flags & polyline_flag::POLYFACE != 0 => "AcDbPolyFaceMesh",
            _ if flags & polyline_flag::GRID != 0 => "AcDbPolygonMesh",
            _ if flags & polyline_flag::IN_SPACE != 0 => "AcDb3dPolyline",
            _ => "AcDb2dPolyline",
        };
        self.begin(subject, ["POLYLINE", subclass]);
        self.out.integer(66, 1);
        self.out.point_at(10, Point2::origin(), depth);
        let is_smoothed = !smoothing.control_points.is_empty();
        self.out.integer_unless_zero(70, flags | flag_if(is_smoothed, polyline_flag::SPLINE_FIT));
        if let Some((number, _)) =
            SMOOTHING.iter().find(|(_, kind)| is_smoothed && *kind == smoothing.kind)
        {
            self.out.integer(75, *number);
        }
    }

    fn vertex(&mut self, subject: &Subject<'_>, point: Point, flags: i64) {
        self.begin_follower(subject, "VERTEX", self.latest);
        let subclasses: &[&str] =
            match (flags & vertex_flag::OF_POLYFACE != 0, flags & vertex_flag::OF_MESH != 0) {
                (true, false) => &["AcDbFaceRecord"],
                (true, true) => &["AcDbVertex", "AcDbPolyFaceMeshVertex"],
                (false, true) => &["AcDbVertex", "AcDbPolygonMeshVertex"],
                _ if flags & vertex_flag::IN_SPACE != 0 => &["AcDbVertex", "AcDb3dPolylineVertex"],
                _ => &["AcDbVertex", "AcDb2dVertex"],
            };
        subclasses.iter().for_each(|subclass| self.out.subclass(subclass));
        self.out.point(10, point);
        self.out.integer_unless_zero(70, flags);
    }

    /// Writes the control points, and returns the flags for the vertices that follow them.
    fn control_points(&mut self, subject: &Subject<'_>, smoothing: &Smoothing, flags: i64) -> i64 {
        for point in &smoothing.control_points {
            self.vertex(
                subject,
                subject.frame.to_local(*point),
                flags | vertex_flag::CONTROL_POINT,
            );
        }
        flags | flag_if(!smoothing.control_points.is_empty(), vertex_flag::SPLINE_FIT)
    }

    pub(super) fn string(&mut self, subject: &Subject<'_>, polyline: &Polyline) {
        let Polyline { plane, vertices, closed, smoothing } = polyline;
        if self.out.is_2000() && smoothing.control_points.is_empty() {
            return self.light_polyline(subject, polyline);
        }
        self.begin_polyline(subject, string_flags(subject, *closed), plane.depth, smoothing);
        self.end(subject);
        let flags = self.control_points(subject, smoothing, 0);
        for vertex in vertices {
            self.vertex(
                subject,
                subject.in_plane(plane, vertex.at).coords.push(plane.depth).into(),
                flags,
            );
            self.piece(vertex);
        }
        self.begin_follower(subject, "SEQEND", self.latest);
    }

    fn piece(&mut self, vertex: &Vertex) {
        if vertex.widths != [0.0; 2] {
            self.out.reals(&[(40, vertex.widths[0]), (41, vertex.widths[1])]);
        }
        self.out.real_unless(42, vertex.bulge, 0.0);
    }

    fn light_polyline(
        &mut self,
        subject: &Subject<'_>,
        Polyline { plane, vertices, closed, .. }: &Polyline,
    ) {
        self.begin_plain(subject, ["LWPOLYLINE", "AcDbPolyline"]);
        self.out.count(90, vertices.len());
        self.out.integer(70, string_flags(subject, *closed));
        self.out.real_unless(38, plane.depth, 0.0);
        for vertex in vertices {
            self.out.point2(10, subject.in_plane(plane, vertex.at));
            self.piece(vertex);
        }
        self.extrusion(subject);
        self.end(subject);
    }

    pub(super) fn space_polyline(&mut self, subject: &Subject<'_>, polyline: &SpacePolyline) {
        let flags = polyline_flag::IN_SPACE | flag_if(polyline.closed, polyline_flag::CLOSED);
        self.begin_polyline(subject, flags, 0.0, &polyline.smoothing);
        self.finish_with_points(
            subject,
            &polyline.smoothing,
            &polyline.points,
            vertex_flag::IN_SPACE,
        );
    }

    fn finish_with_points(
        &mut self,
        subject: &Subject<'_>,
        smoothing: &Smoothing,
        points: &[Point],
        flags: i64,
    ) {
        self.end(subject);
        let flags = self.control_points(subject, smoothing, flags);
        points.iter().for_each(|point| self.vertex(subject, *point, flags));
        self.begin_follower(subject, "SEQEND", self.latest);
    }

    pub(super) fn mesh(&mut self, subject: &Subject<'_>, Mesh { vertices, topology }: &Mesh) {
        match topology {
            Topology::Grid(grid) => self.grid(subject, vertices, grid),
            Topology::Faces(faces) => {
                let is_lone_face =
                    faces.len() == 1 && faces[0].corners.len() == 4 && vertices.len() == 4;
                if !is_lone_face && vertices.len() <= MOST_POLYFACE_ITEMS {
                    return self.polyface(subject, vertices, faces);
                }
                if !is_lone_face {
                    self.report.repaired(
                        "meshes too large for a polyface, written as 3DFACE entities",
                        "",
                    );
                }
                faces
                    .iter()
                    .flat_map(quadrilaterals)
                    .for_each(|corners| self.face(subject, vertices, &corners));
            }
        }
    }

    fn grid(&mut self, subject: &Subject<'_>, vertices: &[Point], grid: &Grid) {
        let closed = flag_if(grid.closed[0], polyline_flag::CLOSED)
            | flag_if(grid.closed[1], polyline_flag::COLUMNS_CLOSED);
        self.begin_polyline(subject, polyline_flag::GRID | closed, 0.0, &grid.smoothing);
        let mut size = |code: i16, count: usize, columns: u32| {
            self.out.integer(code, count as i64 / i64::from(columns.max(1)));
            self.out.integer(code + 1, columns);
        };
        match grid.smoothing.control_points.len() {
            0 => size(71, vertices.len(), grid.columns),
            controls => {
                size(71, controls, grid.control_columns);
                size(73, vertices.len(), grid.columns);
            }
        }
        self.finish_with_points(subject, &grid.smoothing, vertices, vertex_flag::OF_MESH);
    }

    fn polyface(&mut self, subject: &Subject<'_>, vertices: &[Point], faces: &[Face]) {
        let face_count = faces.iter().flat_map(quadrilaterals).count();
        self.begin_polyline(subject, polyline_flag::POLYFACE, 0.0, &Smoothing::default());
        self.out.integer(71, vertices.len() as i64);
        self.out.integer(72, face_count.min(MOST_POLYFACE_ITEMS) as i64);
        self.end(subject);
        for point in vertices {
            self.vertex(subject, *point, vertex_flag::OF_POLYFACE | vertex_flag::OF_MESH);
        }
        for face in faces {
            for corners in quadrilaterals(face) {
                self.vertex(subject, Point::origin(), vertex_flag::OF_POLYFACE);
                if face.colour != Colour::ByLevel {
                    self.out.integer(62, colour_number(face.colour));
                }
                (71..)
                    .zip(corners)
                    .for_each(|(code, corner)| self.out.integer(code, corner.signed_number()));
            }
        }
        self.begin_follower(subject, "SEQEND", self.latest);
    }

    fn face(&mut self, subject: &Subject<'_>, vertices: &[Point], corners: &[Corner]) {
        self.begin_plain(subject, ["3DFACE", "AcDbFace"]);
        let mut hidden_edges = 0;
        for index in 0..4u8 {
            let corner = corners[usize::from(index).min(corners.len() - 1)];
            self.out.point(10 + i16::from(index), vertices[corner.vertex as usize]);
            hidden_edges |= u8::from(corner.edge_hidden) << index;
        }
        self.out.integer_unless_zero(70, hidden_edges);
        self.end(subject);
    }
}

/// A face as pieces of up to four corners that fan out from its first, with the cuts hidden.
fn quadrilaterals(face: &Face) -> Vec<Vec<Corner>> {
    let corners = &face.corners;
    let piece = |start: usize| {
        let end = (start + 3).min(corners.len());
        let mut piece = [&corners[..1], &corners[start..end]].concat();
        piece[0].edge_hidden |= start > 1;
        piece[end - start].edge_hidden |= end < corners.len();
        piece
    };
    let starts = (1..corners.len().saturating_sub(1).max(2)).step_by(2);
    starts.filter(|_| !corners.is_empty()).map(piece).collect()
}
