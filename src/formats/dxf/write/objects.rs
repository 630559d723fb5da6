//! The OBJECTS section: the dictionaries and layouts that a file of AutoCAD 2000 must have.

use anyhow::Result;

use super::Writer;
use super::output::Handle;
use super::plan::Space;
use crate::geometry::{Point, Point2};

impl Writer<'_> {
    pub(super) fn objects(&mut self) -> Result<()> {
        let plan = self.plan;
        let [root, groups, layouts, plot_styles] = [(); 4].map(|()| self.out.new_handle());
        let sections =
            [("ACAD_GROUP", groups), ("ACAD_LAYOUT", layouts), ("ACAD_PLOTSTYLENAME", plot_styles)];
        self.dictionary("DICTIONARY", root, Handle::default(), sections);
        self.dictionary("DICTIONARY", groups, root, []);
        self.dictionary(
            "DICTIONARY",
            layouts,
            root,
            plan.spaces.iter().map(|space| (&*space.name, space.handle)),
        );
        self.dictionary("ACDBDICTIONARYWDFLT", plot_styles, root, [("Normal", plan.plot_style)]);
        self.out.subclass("AcDbDictionaryWithDefault");
        self.out.handle(340, plan.plot_style);
        self.out.object("ACDBPLACEHOLDER", plan.plot_style, plot_styles);
        plan.spaces
            .iter()
            .enumerate()
            .for_each(|(place, space)| self.layout(space, place, layouts));
        Ok(())
    }

    fn dictionary<'n>(
        &mut self,
        kind: &str,
        handle: Handle,
        owner: Handle,
        entries: impl IntoIterator<Item = (&'n str, Handle)>,
    ) {
        self.out.object(kind, handle, owner);
        self.out.subclass("AcDbDictionary");
        self.out.integer(281, 1);
        for (name, entry) in entries {
            self.out.text(3, name);
            self.out.handle(350, entry);
        }
    }

    /// With no plotter and no paper chosen.
    fn layout(&mut self, space: &Space, place: usize, owner: Handle) {
        const IS_MODEL: i64 = 1024;
        let out = &mut self.out;
        out.object("LAYOUT", space.handle, owner);
        out.subclass("AcDbPlotSettings");
        [1, 2, 4, 6].into_iter().for_each(|code| out.text(code, ""));
        (40..=49).chain([140, 141]).for_each(|code| out.real(code, 0.0));
        out.reals(&[(142, 1.0), (143, 1.0)]);
        out.integer(70, if place == 0 { IS_MODEL } else { 0 });
        [(72, 1), (73, 0), (74, 1)].into_iter().for_each(|(code, value)| out.integer(code, value));
        out.text(7, "");
        out.integer(75, 0);
        out.reals(&[(147, 1.0), (148, 0.0), (149, 0.0)]);
        out.subclass("AcDbLayout");
        out.text(1, &space.name);
        out.integer(70, 1);
        out.count(71, place);
        out.point2(10, Point2::origin());
        out.point2(11, Point2::new(420.0, 297.0));
        [12, 14, 15].into_iter().for_each(|code| out.point(code, Point::origin()));
        out.real(146, 0.0);
        out.point(13, Point::origin());
        out.point(16, Point::new(1.0, 0.0, 0.0));
        out.point(17, Point::new(0.0, 1.0, 0.0));
        out.integer(76, 0);
        out.handle(330, space.block.handle);
    }
}
