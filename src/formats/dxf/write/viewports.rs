//! VIEWPORT.

use super::Writer;
use super::entities::Subject;
use super::output::degrees;
use super::plan::Layer;
use crate::entity::Viewport;
use crate::geometry::Point2;

/// In millimetres. It matters only in perspective.
const LENS: f64 = 50.0;
const CIRCLE_ZOOM_PERCENT: i64 = 100;

impl Writer<'_> {
    pub(super) fn viewport(&mut self, subject: &Subject<'_>, viewport: &Viewport) {
        self.viewports += i64::from(!viewport.is_overall);
        let number = if viewport.is_overall { 1 } else { self.viewports + 1 };
        self.begin_plain(subject, ["VIEWPORT", "AcDbViewport"]);
        self.out.point_at(10, viewport.centre, 0.0);
        self.out.reals(&[(40, viewport.size.x), (41, viewport.size.y)]);
        self.out.integer(68, if viewport.is_on { number } else { 0 });
        self.out.integer(69, number);
        let plan = self.plan;
        let layer = |name: &String| plan.layers.get(&plan.levels.find(self.common, name).ok()?);
        let frozen: Vec<&Layer> = viewport.frozen.iter().filter_map(layer).collect();
        if self.out.is_2000() {
            self.view_as_groups(viewport, &frozen);
        } else {
            self.view_as_extended_data(viewport, &frozen);
        }
        self.end(subject);
    }

    fn view_as_groups(&mut self, viewport: &Viewport, frozen: &[&Layer]) {
        const ALWAYS_SET: i64 = 0x8000;
        const OFF: i64 = 0x20000;
        let out = &mut self.out;
        out.point2(12, viewport.view_centre);
        out.point2(13, Point2::origin());
        [14, 15].into_iter().for_each(|code| out.point2(code, Point2::new(10.0, 10.0)));
        out.point(16, viewport.direction.into());
        out.point(17, viewport.target);
        out.reals(&[
            (42, LENS),
            (43, 0.0),
            (44, 0.0),
            (45, viewport.view_height),
            (50, 0.0),
            (51, degrees(viewport.twist)),
        ]);
        out.integer(72, CIRCLE_ZOOM_PERCENT);
        frozen.iter().for_each(|layer| out.handle(331, layer.handle));
        out.integer(90, if viewport.is_on { ALWAYS_SET } else { ALWAYS_SET | OFF });
        out.text(1, "");
    }

    /// In the fixed order of the reference's table 11-16, with snap and grid off.
    fn view_as_extended_data(&mut self, viewport: &Viewport, frozen: &[&Layer]) {
        let (out, centre) = (&mut self.out, viewport.view_centre);
        out.text(1001, "ACAD");
        out.text(1000, "MVIEW");
        out.text(1002, "{");
        out.integer(1070, 16);
        out.point(1010, viewport.target);
        out.point(1010, viewport.direction.into());
        for value in
            [degrees(viewport.twist), viewport.view_height, centre.x, centre.y, LENS, 0.0, 0.0]
        {
            out.real(1040, value);
        }
        [0, CIRCLE_ZOOM_PERCENT, 1, 1, 0, 0, 0, 0]
            .into_iter()
            .for_each(|value| out.integer(1070, value));
        [0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0].into_iter().for_each(|value| out.real(1040, value));
        out.integer(1070, 0);
        out.text(1002, "{");
        frozen.iter().for_each(|layer| out.text(1003, &layer.name));
        out.text(1002, "}");
        out.text(1002, "}");
    }
}
