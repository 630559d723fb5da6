//! Choosing the paper and the scale, and placing the picture in the middle.

use super::sheets::Page;
use crate::common::{Modals, Orientation, Paper, PlotModals};
use crate::device::{Framing, PIXELS_PER_MILLIMETRE};
use crate::display::Window;
use crate::formats::Report;
use crate::geometry::{Bounds, Vector2};

/// In millimetres: more than any printer leaves bare.
const MARGIN: f64 = 10.0;
/// In millimetres. It keeps a line on the very edge of a window from being lost to rounding.
const SLACK: f64 = 2e-4;

pub fn of_page(page: &Page) -> Framing {
    cropped(page, fitting_scale(page))
}

/// As the plot modals say. `picture` holds all that is visible.
pub fn chosen(picture: &Bounds, modals: &Modals, report: &mut Report) -> Framing {
    let plot = &modals.plot;
    let window = plot.window.map_or(*picture, |window| window.bounds());
    let true_scale = plot.scale.ratio().map(|ratio| ratio / modals.length_of_millimetres(1.0));
    let page = page_for(window, true_scale, plot);
    if let Some(scale) = true_scale {
        check_true_scale(&page, scale, modals, report);
    }
    let scale = true_scale.unwrap_or_else(|| fitting_scale(&page));
    match plot.window {
        Some(_) => cropped(&page, scale),
        // Tails of letters and marks of points reach beyond the picture's box.
        None => centred(&page, scale, page.paper),
    }
}

fn cropped(page: &Page, scale: f64) -> Framing {
    centred(page, scale, (page.window.size().xy() * scale).inf(&page.paper))
}

/// `scale` is millimetres for each unit of the part, and `shown` is how much paper is drawn on.
fn centred(page: &Page, scale: f64, shown: Vector2) -> Framing {
    let shown = shown.add_scalar(2.0 * SLACK);
    let window = Window {
        centre: page.window.centre().xy(),
        scale: scale * PIXELS_PER_MILLIMETRE,
        size: shown * PIXELS_PER_MILLIMETRE,
    };
    Framing { paper: page.paper, window }
}

/// A lone point fits at any scale.
fn fitting_scale(page: &Page) -> f64 {
    const LARGEST: f64 = 1e30;
    let room = page.paper.add_scalar(-2.0 * page.margin);
    let scale = room.component_div(&page.window.size().xy()).min();
    if scale <= LARGEST { scale } else { 1.0 }
}

/// The smallest of the allowed papers that holds the window within its margins, or else the largest.
fn page_for(window: Bounds, true_scale: Option<f64>, plot: &PlotModals) -> Page {
    let mut page = Page { window, paper: Vector2::zeros(), margin: 0.0 };
    for size in plot.paper.sizes() {
        page.paper = turned(size, window.size().xy(), plot);
        page.margin = MARGIN.min(size.min() / 10.0);
        if true_scale.is_none_or(|scale| holds(&page, scale, page.margin)) {
            break;
        }
    }
    page
}

fn holds(page: &Page, scale: f64, margin: f64) -> bool {
    (page.paper - page.window.size().xy() * scale).min() >= 2.0 * margin - SLACK
}

fn turned(paper: Vector2, picture: Vector2, plot: &PlotModals) -> Vector2 {
    let is_portrait = match (plot.orientation, plot.paper) {
        (Orientation::Auto, Paper::Custom(_)) => return paper,
        (Orientation::Auto, _) => picture.y > picture.x,
        (chosen, _) => chosen == Orientation::Portrait,
    };
    let landscape = Vector2::new(paper.max(), paper.min());
    if is_portrait { landscape.yx() } else { landscape }
}

fn check_true_scale(page: &Page, scale: f64, modals: &Modals, report: &mut Report) {
    if modals.units.is_none() {
        report.repaired("pages scaled as if in mm, since the part's units are unknown", "");
    }
    if !holds(page, scale, 0.0) {
        let spelt = |size: Vector2| format!("{:.1} by {:.1} mm", size.x, size.y);
        let (needed, paper) = (spelt(page.window.size().xy() * scale), spelt(page.paper));
        report.lost(
            "pages on which the drawing overruns the paper, and is cut off",
            format!("at {} it is {needed}, on {paper}", modals.plot.scale),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Point, Point2};

    #[test]
    fn a_page_with_no_margin_puts_the_corners_of_its_window_on_those_of_the_paper() {
        let window = Bounds::around([Point::new(100.0, 50.0, 0.0), Point::new(940.0, 644.0, 0.0)]);
        let paper = Vector2::new(420.0, 297.0);
        let framing = of_page(&Page { window, paper, margin: 0.0 });
        let on_paper = |x, y| framing.to_paper(framing.window.to_pixel(Point2::new(x, y)));
        assert!(on_paper(100.0, 50.0).coords.norm() < 1e-9);
        assert!((on_paper(940.0, 644.0).coords - paper).norm() < 1e-9);
    }
}
