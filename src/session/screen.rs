//! What the screen should show, in words and cells that any terminal can draw.

use anyhow::Result;
use unicode_width::UnicodeWidthStr;

use super::layout::Layout;
use super::prompt::Expecting;
use super::station::{Station, Tone};
use crate::common::Pointer;
use crate::display::Scene;
use crate::display::pick::SnapKind;
use crate::entity::levels::Levels;
use crate::entity::{Circle, Plane, Stroke};
use crate::function::{Band, Kind};
use crate::geometry::planar::circumcentre;
use crate::geometry::{Point, Point2};
use crate::text::{excerpt, printable};

/// What follows the crosshair, drawn over the picture without repainting it.
#[derive(Default)]
pub struct Aids {
    /// The entity that a pick would take.
    pub candidate: Option<Pointer>,
    /// The rubber band, in model space.
    pub strokes: Vec<Stroke>,
    /// The feature that the crosshair has snapped to, in pixels.
    pub caught: Option<Point2>,
    /// The crosshair's coordinates, and what it has caught.
    pub readout: String,
}

fn wrapped(text: &str, width: usize) -> Vec<String> {
    let text = printable(text);
    if text.width() <= width {
        return vec![text.into_owned()];
    }
    textwrap::wrap(&text, textwrap::Options::new(width).subsequent_indent("  "))
        .into_iter()
        .map(String::from)
        .collect()
}

impl Station {
    /// The modals, and then the state of the part.
    pub fn header(&self) -> Result<[String; 2]> {
        let workspace = &self.workspace;
        let modals = &workspace.common.modals;
        let symbology = modals.symbology;
        let level = excerpt(&Levels::of(&workspace.common)?.name(symbology.level));
        let (view, depth, pen, colour) = (
            modals.work_view,
            modals.rounded_length(modals.depth, 2),
            symbology.pen.0,
            symbology.colour,
        );
        let space =
            modals.viewing.work_space.map(|space| format!("  W={space}")).unwrap_or_default();
        let left = format!("DDN L={level:<4} V={view}  D={depth:<7} P={pen:<2} C={colour}{space}");
        let coreload = self.dispatcher.in_core();
        if !self.has_started {
            return Ok([left, format!("CL{coreload}")]);
        }
        let units = modals.units_name().unwrap_or("no units");
        let unfiled = if workspace.has_unfiled_changes() { " *UNFILED" } else { "" };
        let (name, sheet) = (printable(&workspace.id.name), workspace.id.sheet);
        Ok([left, format!("{name}/{sheet} {units}{unfiled} CL{coreload}")])
    }

    fn title_lines(&self) -> Vec<String> {
        match &*self.prompt.title {
            "" => Vec::new(),
            title => wrapped(&format!("--- {title}"), usize::from(Layout::COLUMN_WIDTH) - 1),
        }
    }

    /// The title, the listing, and as much of the transcript as there is room for.
    pub fn column(&self) -> Vec<(Tone, String)> {
        let titles = self.title_lines().into_iter().map(|line| (Tone::Title, line));
        let listing =
            self.prompt.listing.iter().map(|(line, _)| (Tone::Plain, printable(line).into_owned()));
        let mut lines: Vec<(Tone, String)> = titles.chain(listing).collect();
        let rows = usize::from(self.layout.drawing().rows);
        if lines.len() > rows {
            let hidden = lines.drain(rows - 1..).count();
            lines.push((Tone::Warning, format!("and {hidden} more")));
        }
        if self.prompt.listing.is_empty() {
            let width = usize::from(Layout::COLUMN_WIDTH) - 1;
            let answered = self.transcript.iter().map(|line| (Tone::Plain, line.as_str()));
            let all = answered.chain([(Tone::Title, self.prompt.text.as_str())]);
            let all: Vec<_> = all
                .flat_map(|(tone, line)| {
                    wrapped(line, width).into_iter().map(move |line| (tone, line))
                })
                .collect();
            lines.extend_from_slice(&all[all.len().saturating_sub(rows - lines.len())..]);
        }
        lines
    }

    pub(super) fn reply_in_column(&self, row: usize) -> Option<String> {
        self.prompt.listing.get(row.checked_sub(self.title_lines().len())?)?.1.clone()
    }

    fn message_lines(&self) -> Vec<(Tone, String)> {
        let width = usize::from(self.layout.drawing().columns).max(4);
        let lines = |(tone, line): &(Tone, String)| {
            let tone = *tone;
            wrapped(line, width).into_iter().map(move |line| (tone, line))
        };
        self.message.iter().chain(&self.guidance()).flat_map(lines).collect()
    }

    fn page_length(&self) -> usize {
        usize::from(self.layout.drawing().rows).max(2) - 1
    }

    pub(super) fn message_pages(&self) -> usize {
        self.message_lines().len().div_ceil(self.page_length())
    }

    /// Goes over the foot of the drawing.
    pub fn message_panel(&self) -> Vec<(Tone, String)> {
        let (lines, length) = (self.message_lines(), self.page_length());
        let pages = lines.len().div_ceil(length);
        let page = self.message_page.min(pages.saturating_sub(1));
        let mut panel: Vec<_> = lines.into_iter().skip(page * length).take(length).collect();
        if pages > 1 {
            panel
                .push((Tone::Title, format!("PAGE {} OF {pages}: PgDn, PgUp; R CLOSES", page + 1)));
        }
        panel
    }

    pub fn question(&self) -> String {
        let choices = if self.prompt.expecting == Expecting::YesOrNo { " (Y/N)" } else { "" };
        let default = self.prompt.default.as_ref().filter(|default| !default.is_empty());
        let default = default.map(|default| format!(" [{default}]"));
        printable(&format!("{}{choices}{} ", self.prompt.text, default.unwrap_or_default()))
            .into_owned()
    }

    /// The keys that work now. Each fits in 80 columns.
    pub fn keys(&self) -> &'static str {
        match self.prompt.expecting {
            _ if self.prompt.is_between_parts => {
                "Enter takes the [default]   Esc back   ? help   Ctrl-C quit"
            }
            Expecting::MenuChoice if self.prompt.title.is_empty() => {
                "number, Enter: choose  4 file/exit  ? help  /find  U undo  PgUp PgDn Home zoom"
            }
            Expecting::MenuChoice => {
                "number, Enter: choose  [ back  F main menu  ? help  U undo  PgUp PgDn Home zoom"
            }
            Expecting::YesOrNo => "Y or N, then Enter   [ back",
            Expecting::Value(Kind::Pick(_)) => {
                "arrows, Enter or click: pick  name or #number  [ back  ] done  Z zoom  ? help"
            }
            Expecting::Value(Kind::Selection) => {
                "Enter, click: pick  name, #number or a way at left  [ take back  ] done  ? help"
            }
            Expecting::Value(Kind::Position) => {
                "x,y or arrows, Enter or click  [ back  ] done  U undo  Z zoom  F menu  ? help"
            }
            expecting if expecting.is_file_name() => {
                "type a file name, then Enter   Tab completes   [ back   ? help"
            }
            expecting if expecting.is_text() => {
                "type the text, then Enter   [ back   ] done   ? help"
            }
            Expecting::Value(Kind::Choice(_)) => {
                "a number or a word from the left, then Enter   [ back   ] done   ? help"
            }
            Expecting::Value(_) if self.prompt.default.is_some() => {
                "type the value; Enter alone takes the [default]   [ back   ] done   ? help"
            }
            Expecting::Value(_) => {
                "type the value, then Enter   [ back   ] done   F main menu   ? help"
            }
        }
    }

    pub fn aids(&self) -> Result<Aids> {
        let (common, (scene, _)) = (&self.workspace.common, self.aim()?);
        let (position, snap) = self.crosshair()?;
        let seen = scene.plane.to_local(position.point);
        let decimals = (scene.window.scale.log10().ceil() as i32 + 1).clamp(2, 12) as usize;
        let [x, y] = [seen.x, seen.y].map(|value| common.modals.rounded_length(value, decimals));
        let mut aids = Aids { readout: format!("X={x} Y={y}"), ..Aids::default() };
        if self.prompt.takes_position() {
            aids.strokes = self.band(position.point, &scene);
            if let Some(snap) = snap {
                aids.readout = format!("{} {}", snap.kind.name(), aids.readout);
                let corner = self.viewport.panes[self.viewport.pointed()].corner;
                aids.caught =
                    (snap.kind != SnapKind::Grid).then(|| scene.to_pixel(position.point) + corner);
            }
        } else if let Some(filter) = self.prompt.expecting.filter() {
            aids.candidate = self.pick_at_crosshair(filter)?.map(|pick| pick.pointer);
            if let Some(pointer) = aids.candidate {
                let noun = common.entity(pointer)?.shape.type_name().to_uppercase();
                aids.readout =
                    format!("{noun} {} {}", excerpt(&common.label(pointer)), aids.readout);
            }
        }
        Ok(aids)
    }

    fn band(&self, to: Point, scene: &Scene<'_>) -> Vec<Stroke> {
        let frame = if self.prompt.band == Band::Window {
            scene.view
        } else {
            self.workspace.common.work_frame()
        };
        let plane = Plane::through(frame, to);
        let ring = |centre: Point2| {
            let circle = Circle::whole(
                plane.frame,
                plane.to_model(centre),
                (plane.to_local(to) - centre).norm(),
            );
            Stroke::Arc(plane.arc_in_space(&circle.arc))
        };
        let mut strokes = match (self.prompt.band, &self.prompt.anchors[..]) {
            (Band::Line, [.., from]) => vec![Stroke::Segment([*from, to])],
            (Band::Circle, [.., centre]) => vec![ring(plane.to_local(*centre))],
            (Band::CircleThrough, [.., first, second]) => {
                circumcentre([*first, *second, to].map(|point| plane.to_local(point)))
                    .map(ring)
                    .into_iter()
                    .collect()
            }
            (Band::Trail, corners) => joining(&[corners, &[to]].concat()),
            (Band::Polygon, corners @ [first, ..]) => joining(&[corners, &[to, *first]].concat()),
            (Band::Box | Band::Window, [.., from]) => {
                let (near, far) = (plane.to_local(*from), plane.to_local(to));
                let corners =
                    [near, Point2::new(far.x, near.y), far, Point2::new(near.x, far.y), near];
                joining(&corners.map(|corner| plane.to_model(corner)))
            }
            _ => Vec::new(),
        };
        strokes.extend(self.prompt.anchors.iter().copied().map(Stroke::Dot));
        strokes
    }
}

fn joining(points: &[Point]) -> Vec<Stroke> {
    points.array_windows().copied().map(Stroke::Segment).collect()
}
