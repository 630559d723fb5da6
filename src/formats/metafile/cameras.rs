//! Cameras as named views, and named views as cameras.

use anyhow::{Context, Result, ensure};

use super::object::{Field, Object, Shared};
use super::vocabulary::{Class, Kind};
use crate::common::{Common, Perspective, View, Zoom};
use crate::formats::{CodePage, Report};
use crate::geometry::{Bounds, Frame, Point, Point2, Vector2};

const USUAL_NAME: &str = "CAMERA";
/// As many as there may be saved zooms.
const MOST_CAMERAS: usize = 1000;

/// A camera, in the terms of a view.
struct Outlook {
    frame: Frame,
    perspective: Option<Perspective>,
    /// The lower left and the upper right of its picture, in the plane of its point of interest.
    corners: [[f64; 3]; 2],
}

impl Outlook {
    fn of(camera: &Object) -> Result<Self> {
        let usual = [Point::new(0.0, 0.0, 1.0), Point::origin(), Point::new(0.0, 1.0, 0.0)];
        let placement = camera.child(Kind::Placement).and_then(|it| it.points(0).try_into().ok());
        let [eye, target, up] = placement.unwrap_or(usual);
        let (back, distance) = (eye - target, (eye - target).norm());
        let frame = Frame::about_normal(back).context("it stands at its own point of interest")?;
        let has_up = frame.z.cross(&up.coords).norm() > 1e-6 * up.coords.norm();
        let frame = if has_up { Frame::looking_from(back, up.coords) } else { frame };
        let (middle, half) = picture(camera, distance);
        let port = camera.child(Kind::Viewport).and_then(|it| it.reals(0).try_into().ok());
        let [left, top, width, height] = port.unwrap_or([-1.0, 1.0, 2.0, 2.0]);
        let corners = [[left, top - height], [left + width, top]].map(|shares| {
            let offset = middle + half.component_mul(&Vector2::from(shares));
            (target + frame.vector_to_model(offset.push(0.0))).into()
        });
        let mut numbers = [up.into(), eye.into()].into_iter().chain(corners).flatten();
        let is_sound = numbers.all(|value: f64| value.abs() < 1e30) && corners[0] != corners[1];
        ensure!(is_sound, "its picture has no size, or no end");
        let perspective = Perspective { target: target.into(), distance };
        let perspective = (camera.kind != Kind::Orthographic).then_some(perspective);
        Ok(Self { frame, perspective, corners })
    }

    fn is_of(&self, view: &View, common: &Common) -> bool {
        view.frame == self.frame
            && common.modals.viewing.perspectives.get(&view.number) == self.perspective.as_ref()
            && saved_window(view, common).is_none_or(|corners| corners == self.corners)
    }
}

/// The middle of a camera's whole picture and half its size, at a distance from it.
fn picture(camera: &Object, distance: f64) -> (Vector2, Vector2) {
    match camera.reals(0)[..] {
        [left, top, right, bottom] => (
            Vector2::new(left + right, bottom + top) / 2.0,
            Vector2::new(right - left, top - bottom).abs() / 2.0,
        ),
        [plane, half_width, half_height, x, y] => (
            Vector2::new(x, y) * distance / plane,
            Vector2::new(half_width, half_height) * distance / plane,
        ),
        // QuickDraw 3D's angle spans the shorter side, though the reference says the longer.
        [angle, aspect] => {
            let sides = Vector2::new(aspect.max(1.0), aspect.recip().max(1.0));
            (Vector2::zeros(), sides * distance * (angle / 2.0).tan())
        }
        _ => Default::default(),
    }
}

fn saved_window(view: &View, common: &Common) -> Option<[[f64; 3]; 2]> {
    let zoom = common.modals.viewing.zooms.get(&view.name.to_uppercase())?;
    (zoom.view == view.number).then_some(zoom.corners)
}

/// As much of its name as a view can have, with room for a number.
fn view_name(camera: &Object, encoding: Option<CodePage>) -> String {
    let own = camera.clone().take_name(encoding).unwrap_or_default().replace(char::is_control, "");
    let name = match own.trim() {
        own if own.starts_with(char::is_alphabetic) => own.to_owned(),
        "" => USUAL_NAME.to_owned(),
        own => format!("{USUAL_NAME} {own}"),
    };
    name[..name.floor_char_boundary(View::LONGEST_NAME)].trim().to_owned()
}

/// Defines a view, and a saved zoom of the same name, for each camera that an object is or holds.
pub fn define_views(
    object: &Object,
    common: &mut Common,
    encoding: Option<CodePage>,
    report: &mut Report,
) {
    for inner in object.children.iter().chain(&object.members) {
        define_views(inner, common, encoding, report);
    }
    if object.class() == Class::Camera
        && let Err(why) = define_view(object, common, encoding)
    {
        report.lost("cameras that make no view", format_args!("{}: {why}", object.describe()));
    }
}

fn define_view(camera: &Object, common: &mut Common, encoding: Option<CodePage>) -> Result<()> {
    let (outlook, count) = (Outlook::of(camera)?, common.modals.viewing.zooms.len());
    ensure!(count < MOST_CAMERAS, "it is past the limit of {MOST_CAMERAS} cameras");
    let name = common.unused_view_name(&view_name(camera, encoding));
    let view = common.define_view(&name, &outlook.frame, None)?;
    let viewing = &mut common.modals.viewing;
    viewing.perspectives.extend(outlook.perspective.map(|perspective| (view, perspective)));
    viewing.zooms.insert(name.to_uppercase(), Zoom { view, corners: outlook.corners });
    Ok(())
}

/// Makes the cameras that were kept agree with the views as they now are.
pub struct Cameras<'a> {
    common: &'a Common,
    /// The part's own views that have no camera yet.
    waiting: Vec<&'a View>,
}

impl<'a> Cameras<'a> {
    pub fn of(common: &'a Common) -> Self {
        Self { common, waiting: common.views().filter(|view| !view.is_standard()).collect() }
    }

    /// Without the cameras whose views have been changed or deleted.
    pub fn revised(&mut self, objects: &[Shared]) -> Vec<Shared> {
        let mut revise = |object: &Shared| match object.class() {
            Class::Camera => self.camera(object),
            _ if object.summary().depth == 1 => Some(object.clone()),
            _ => {
                let (children, members) =
                    (self.revised(&object.children), self.revised(&object.members));
                Some(Object { children, members, ..object.unshared() }.shared())
            }
        };
        objects.iter().filter_map(&mut revise).collect()
    }

    fn camera(&mut self, camera: &Shared) -> Option<Shared> {
        let Ok(outlook) = Outlook::of(camera) else { return Some(camera.clone()) };
        let index = self.waiting.iter().position(|view| outlook.is_of(view, self.common))?;
        let (name, first_name) = (&self.waiting.remove(index).name, view_name(camera, None));
        let stem = name.trim_end_matches(|it: char| it.is_ascii_digit()).strip_suffix('_');
        if *name == first_name || stem == Some(&first_name) {
            return Some(camera.clone());
        }
        let mut renamed = camera.unshared();
        renamed.take_name(None);
        renamed.children.push(Object::name_element(name).shared());
        Some(renamed.shared())
    }

    /// View hints for each of the other views.
    pub fn rest(self, extents: &Bounds) -> Vec<Shared> {
        let unit = Bounds::around([Point::origin()]).grown(1.0);
        let extents = if extents.is_empty() || extents.diagonal() == 0.0 { &unit } else { extents };
        let hints = |view: &&View| {
            Object::holding(Kind::ViewHints, vec![new_camera(view, self.common, extents)]).shared()
        };
        self.waiting.iter().map(hints).collect()
    }
}

/// It shows the view's saved zoom, or else all of the part.
fn new_camera(view: &View, common: &Common, extents: &Bounds) -> Shared {
    let (frame, size) = (view.frame, extents.diagonal());
    let perspective = common.modals.viewing.perspectives.get(&view.number);
    let (target, distance) =
        perspective.map_or((extents.centre(), size), |it| (it.target.into(), it.distance));
    let seen = |corner: Point| Point2::from(frame.vector_to_local(corner - target).xy());
    let [first, second] = match saved_window(view, common) {
        Some(corners) => corners.map(|corner| seen(corner.into())),
        None => [-0.5, 0.5].map(|share| seen(extents.centre()) + Vector2::repeat(share * size)),
    };
    let (low, high) = (first.inf(&second), first.sup(&second));
    let (half, middle) = ((high - low) / 2.0, low.lerp(&high, 0.5));
    let (kind, data) = match perspective {
        Some(_) => (Kind::ViewPlane, vec![distance, half.x, half.y, middle.x, middle.y]),
        None => (Kind::Orthographic, vec![low.x, high.y, high.x, low.y]),
    };
    let eye = target + frame.z * distance;
    let furthest = (eye - extents.centre()).norm() + size;
    let children = [
        Object::new(Kind::Placement, vec![Field::points(&[eye, target, frame.y.into()])]),
        Object::new(Kind::Range, vec![Field::reals([distance / 100.0, furthest], 2)]),
        Object::new(Kind::Viewport, vec![Field::reals([-1.0, 1.0, 2.0, 2.0], 4)]),
        Object::name_element(&view.name),
    ];
    let children = children.map(Object::shared).to_vec();
    Object { children, ..Object::new(kind, vec![Field::reals(data, 5)]) }.shared()
}
