//! Paragraphs, leaders, multi-lines and the like. What ddn has no type for becomes plain geometry in
//! an anonymous template, so that it is still picked and moved as one.

use anyhow::{Context, Result, ensure};

use super::Reader;
use crate::entity::{
    Datum, Elevation, Fill, Justification, Note, Paragraph, Plane, Retained, Role, Shape, Spline,
};
use crate::formats::dxf::cursor::Cursor;
use crate::formats::dxf::groups::Group;
use crate::formats::dxf::record::Record;
use crate::formats::dxf::vocabulary::retained_prefix;
use crate::formats::dxf::{paragraphs, strings};
use crate::geometry::nurbs::Nurbs;
use crate::geometry::{Affine, Frame, Point, Vector};

/// Where and how a paragraph is set. The point and the direction are in world coordinates.
pub(super) struct Setting {
    pub frame: Frame,
    pub at: Point,
    pub direction: Vector,
    pub height: f64,
    pub width: f64,
    /// 1 to 9: left, centre and right along the top, the middle and the bottom.
    pub attachment: i64,
}

impl Setting {
    pub fn note(&self, formatted: String) -> Note {
        let plain = paragraphs::plain(&formatted, self.height);
        let (plane, along) =
            (Plane::through(self.frame, self.at), self.frame.vector_to_local(self.direction));
        let attachment = self.attachment.clamp(1, 9) as usize - 1;
        let text = strings::expand_symbols(plain.text.into()).into_owned();
        Note {
            angle: along.y.atan2(along.x),
            justification: Justification::ALL[attachment % 3],
            elevation: [Elevation::Top, Elevation::Middle, Elevation::Bottom][attachment / 3],
            role: Role::Paragraph(Paragraph {
                width: self.width.max(0.0),
                formatted,
                nominal_height: self.height,
            }),
            ..Note::new(plane, plane.to_local(self.at), plain.height, text)
        }
    }
}

/// A path from the tip of an arrow; no arrow if `size` is 0.
pub(super) fn arrowed(
    points: &[Point],
    is_curved: bool,
    size: f64,
    frame: Frame,
) -> Result<Vec<Shape>> {
    ensure!(points.len() >= 2, "it has fewer than two vertices");
    let curve = is_curved.then(|| Nurbs::through(points, [None; 2])).transpose()?;
    let towards = curve.as_ref().map_or(points[1], |curve| curve.controls[1]);
    let mut shapes = vec![curve.map_or_else(
        || Shape::polyline_through(points.to_vec(), None),
        |it| Spline::from(it).into(),
    )];
    if let Some(along) = (towards - points[0]).try_normalize(0.0).filter(|_| size > 0.0) {
        let (heel, across) = (points[0] + along * size, frame.z.cross(&along) * size / 6.0);
        shapes.push(
            Fill {
                frame,
                corners: [points[0], heel + across, heel - across, heel - across],
                is_trace: false,
            }
            .into(),
        );
    }
    Ok(shapes)
}

/// The groups from one that opens a bracket to the one that closes it, for each such bracket.
fn bracketed<'r, 'a>(
    groups: &'r [Group<'a>],
    opener: &'static str,
    closer: i16,
) -> impl Iterator<Item = &'r [Group<'a>]> {
    let insides = groups.split(move |group| group.value.is(opener)).skip(1);
    insides.filter_map(move |rest| rest.split(|group| group.code == closer).next())
}

impl<'a> Reader<'a> {
    pub(super) fn paragraph(&mut self, record: &Record<'a>, frame: Frame) -> Note {
        // A piece may end in the middle of a character, so they are joined before they are decoded.
        let pieces = |code| {
            record
                .groups
                .iter()
                .filter(move |group| group.code == code)
                .filter_map(|group| group.value.bytes())
        };
        let bytes: Vec<u8> = pieces(3).chain(pieces(1)).flatten().copied().collect();
        let turned = || {
            Affine::placing(&frame, Point::origin(), record.angle(50), Vector::repeat(1.0))
                .vector(Vector::x())
        };
        let setting = Setting {
            frame,
            at: record.point(10),
            direction: record.optional_point(11).map_or_else(turned, |direction| direction.coords),
            height: self.text_height(record),
            width: record.real(41).unwrap_or(0.0),
            attachment: record.flags(71),
        };
        let mut note = setting.note(self.decode(&bytes).into_owned());
        note.downspace *=
            record.real(44).filter(|factor| (0.25..=4.0).contains(factor)).unwrap_or(1.0);
        note.style = self.name(record, 7);
        note.aspect = self
            .retained_real("STYLE", &note.style, 41)
            .filter(|aspect| *aspect > 0.0)
            .unwrap_or(1.0);
        note
    }

    pub(super) fn retained_real(&self, table: &str, name: &str, code: i16) -> Option<f64> {
        let Retained(groups) = self.common.find_record(&(retained_prefix(table) + name))?;
        groups.iter().find_map(|group| {
            if let (true, Datum::Real(real)) = (group.code == code, &group.datum) {
                Some(*real)
            } else {
                None
            }
        })
    }

    /// A size from the entity's dimension style, or from its own overrides of that.
    pub(super) fn dimension_size(&mut self, record: &Record<'a>, code: i16) -> f64 {
        const SCALE: i16 = 40;
        let style = self.name(record, 3);
        let value = |code: i16| {
            let overrides = record.extended.array_windows().find(|[key, value]| {
                key.value.integer() == Some(code.into()) && value.code == 1040
            });
            overrides
                .and_then(|[_, value]| value.value.real())
                .or_else(|| self.retained_real("DIMSTYLE", &style, code))
        };
        value(code).unwrap_or(0.18) * value(SCALE).filter(|scale| *scale > 0.0).unwrap_or(1.0)
    }

    pub(super) fn leader(&mut self, record: &Record<'a>, frame: Frame) -> Result<Vec<Shape>> {
        let size =
            if record.integer(71) == Some(0) { 0.0 } else { self.dimension_size(record, 41) };
        arrowed(&record.cursor().points(10), record.flags(72) == 1, size, frame)
    }

    /// The cells of a feature control frame, as text parted by bars.
    pub(super) fn tolerance(&mut self, record: &Record<'a>, frame: Frame) -> Vec<Shape> {
        let text = self.string(record, 1).replace("%%V", "%%v");
        let row = |row: &str| {
            row.split("%%v").filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" | ")
        };
        let rows: Vec<String> = text.lines().map(row).collect();
        let direction = record.optional_point(11).map_or(frame.x, |direction| direction.coords);
        let height = self.dimension_size(record, 140);
        vec![
            Setting { frame, at: record.point(10), direction, height, width: 0.0, attachment: 4 }
                .note(rows.join("\\P"))
                .into(),
        ]
    }

    pub(super) fn multileader(&mut self, record: &Record<'a>) -> Result<Vec<Shape>> {
        let context =
            bracketed(&record.groups, "CONTEXT_DATA{", 301).next().context("it has no geometry")?;
        let content = Cursor(context.split(|group| group.code == 302).next().unwrap_or_default());
        let real = |code| content.clone().seek(code).and_then(|value| value.real());
        let point = |code| content.points(code).first().copied();
        let normal = point(11).or(point(14)).and_then(|normal| Frame::about_normal(normal.coords));
        let frame = normal.unwrap_or(Frame::MODEL);
        let mut settings = record.cursor();
        settings.seek(301);
        let is_curved = settings.clone().seek(170).and_then(|kind| kind.integer()) == Some(2);

        let mut shapes = Vec::new();
        for leader in bracketed(context, "LEADER{", 303) {
            shapes.extend(leader_lines(leader, is_curved, real(140).unwrap_or(0.0), frame)?);
        }
        if let Some((text, at)) =
            content.clone().seek(304).and_then(|text| text.bytes()).zip(point(12))
        {
            let setting = Setting {
                frame,
                at,
                direction: point(13).map_or(frame.x, |direction| direction.coords),
                height: real(41).unwrap_or(1.0),
                width: real(43).unwrap_or(0.0),
                attachment: content
                    .clone()
                    .seek(171)
                    .and_then(|alignment| alignment.integer())
                    .unwrap_or(1),
            };
            shapes.push(setting.note(self.decode(text).into_owned()).into());
        } else if let Some((handle, at)) =
            content.clone().seek(341).and_then(|handle| handle.bytes()).zip(point(15))
        {
            let scale = point(16).map_or(Vector::repeat(1.0), |scale| scale.coords);
            shapes.extend(self.leader_block(
                handle,
                settings,
                frame,
                Affine::placing(&frame, at, real(46).unwrap_or(0.0), scale),
            )?);
        }
        Ok(shapes)
    }

    /// The block at the end of a leader, and the values of its attributes.
    fn leader_block(
        &mut self,
        handle: &[u8],
        mut values: Cursor<'_, 'a>,
        frame: Frame,
        matrix: Affine,
    ) -> Result<Vec<Shape>> {
        let name = self.handles.name(handle).context("its block is not defined")?.to_owned();
        let (block, mut notes) = (self.template_named(&name)?, Vec::new());
        while let Some((definition, text)) = values
            .seek(330)
            .and_then(|it| it.bytes())
            .zip(values.seek(302).and_then(|it| it.bytes()))
        {
            if let Some(Shape::Note(note)) = self
                .handles
                .entity(definition)
                .and_then(|it| self.common.entity(it).ok())
                .map(|it| it.shape)
            {
                notes.push(
                    Note { text: self.decode(text).into_owned(), role: Role::Plain, ..note }.into(),
                );
            }
        }
        let filled_in = (!notes.is_empty()).then(|| self.anonymous_template(notes)).transpose()?;
        Ok(std::iter::once(block)
            .chain(filled_in)
            .map(|template| super::blocks::instance(template, frame, matrix))
            .collect())
    }
}

/// The lines of one leader, which all end at its landing, and the short stroke from there.
fn leader_lines(
    leader: &[Group<'_>],
    is_curved: bool,
    arrow_size: f64,
    frame: Frame,
) -> Result<Vec<Shape>> {
    let mut heading = Cursor(leader.split(|group| group.code == 304).next().unwrap_or_default());
    let (landing, direction) =
        (heading.points(10).first().copied(), heading.points(11).first().copied());
    let mut shapes = Vec::new();
    for line in bracketed(leader, "LEADER_LINE{", 305) {
        let points: Vec<Point> = Cursor(line).points(10).into_iter().chain(landing).collect();
        shapes.extend(if points.len() > 1 {
            arrowed(&points, is_curved, arrow_size, frame)?
        } else {
            Vec::new()
        });
    }
    if let (Some(landing), Some(direction), Some(length)) =
        (landing, direction, heading.seek(40).and_then(|it| it.real()))
    {
        shapes.push(Shape::polyline_through(
            vec![landing, landing + direction.coords * length],
            None,
        ));
    }
    Ok(shapes)
}

/// Each vertex gives each line's distance along the mitre there.
pub(super) fn multiline(record: &Record<'_>) -> Result<Vec<Shape>> {
    let mut lines: Vec<Vec<Point>> = Vec::new();
    for vertex in
        record.groups.chunk_by(|_, next| next.code != 11).filter(|groups| groups[0].code == 11)
    {
        let mut cursor = Cursor(vertex);
        let (at, _, mitre) = (cursor.point(11), cursor.point(12), cursor.point(13));
        let (at, mitre) = at.zip(mitre).context("a vertex is incomplete")?;
        for index in 0.. {
            let Some(_) = cursor.seek(74) else { break };
            lines.resize(lines.len().max(index + 1), Vec::new());
            lines[index].push(at + mitre.coords * cursor.real(41).unwrap_or(0.0));
        }
    }
    ensure!(!lines.is_empty(), "it has no vertices");
    if record.flags(71) & 2 != 0 {
        lines.iter_mut().for_each(|points| points.push(points[0]));
    }
    Ok(lines.into_iter().map(|points| Shape::polyline_through(points, None)).collect())
}
