//! Paper space. Each layout's entities are in a block of its own, but for the layout that was last
//! open, whose entities are among the model's with a flag.

use anyhow::Result;

use super::Reader;
use crate::common::{Flags, NameSpace};
use crate::entity::{Layout, Viewport};
use crate::formats::dxf::cursor::Cursor;
use crate::formats::dxf::record::Record;
use crate::geometry::{Point, Point2, Vector};

/// The block of the layout that was last open, without its first character.
pub(super) const OPEN_LAYOUT: &str = "PAPER_SPACE";

#[derive(Default)]
pub(super) struct Sheet {
    /// In capitals, without its first character.
    block: String,
    /// With its place among the tabs.
    name: Option<(i64, String)>,
    has_viewport: bool,
}

impl<'a> Reader<'a> {
    /// The flags for an entity of the layout that has this block.
    pub(super) fn layout_flags(&mut self, block: &str) -> Flags {
        let known = self.sheets.iter().position(|sheet| sheet.block == block);
        if known.is_none() && self.sheets.len() < usize::from(u8::MAX) {
            self.sheets.push(Sheet { block: block.to_owned(), ..Sheet::default() });
        } else if known.is_none() {
            self.report.repaired(
                "entities of layouts past the 255th, put on that one",
                self.records.place,
            );
        }
        Flags::on_layout(known.map_or(self.sheets.len(), |index| index + 1) as u8)
    }

    pub(super) fn layout_object(&mut self, record: &Record<'a>) {
        let own = record.cursor().enter("AcDbLayout");
        let name = self
            .decode(own.clone().seek(1).and_then(|name| name.bytes()).unwrap_or_default())
            .into_owned();
        let place = own.clone().seek(71).and_then(|place| place.integer()).unwrap_or(0);
        let block =
            own.clone().seek(330).and_then(|handle| self.handles.name(handle.bytes()?)?.get(1..));
        if let Some(sheet) = self
            .sheets
            .iter_mut()
            .find(|sheet| block.is_some_and(|it| sheet.block.eq_ignore_ascii_case(it)))
        {
            sheet.name = Some((place, name));
        }
    }

    pub(super) fn finish_layouts(&mut self) -> Result<()> {
        let mut sheets: Vec<(u8, Sheet)> =
            (1..=u8::MAX).zip(std::mem::take(&mut self.sheets)).collect();
        sheets.sort_by_key(|(_, sheet)| sheet.name.as_ref().map(|(place, _)| *place));
        for (number, sheet) in sheets {
            let name = sheet.name.map_or_else(|| format!("Layout{number}"), |(_, name)| name);
            self.common
                .put_record(&self.common.unused_name(NameSpace::Layout, &name), &Layout(number))?;
        }
        Ok(())
    }

    pub(super) fn viewport(&mut self, record: &Record<'a>, flags: Flags) -> Viewport {
        // A layout that was not open has no numbers on its viewports, and the overall one is first.
        let sheet =
            usize::from(flags.layout()).checked_sub(1).and_then(|index| self.sheets.get_mut(index));
        let is_first = sheet.is_some_and(|sheet| !std::mem::replace(&mut sheet.has_viewport, true));
        let by_handle = record.groups.iter().filter(|group| matches!(group.code, 331 | 341));
        let frozen = by_handle
            .filter_map(|group| self.handles.name(group.value.bytes()?).map(str::to_owned));
        let mut viewport = Viewport {
            centre: record.point2(10),
            size: [40, 41].map(|code| record.real(code).unwrap_or(0.0).abs()).into(),
            is_overall: record.flags(69) == 1 || record.flags(69) < 1 && is_first,
            is_on: record.integer(90).map_or(record.flags(68) != 0, |status| status & 0x20000 == 0),
            target: record.point(17),
            direction: record.optional_point(16).map_or(Vector::z(), |direction| direction.coords),
            twist: record.angle(51),
            view_centre: record.point2(12),
            view_height: record.real(45).unwrap_or(1.0),
            frozen: frozen.collect(),
        };
        if record.bytes(340).is_some() && record.flags(90) & 0x10000 != 0 {
            self.report
                .repaired("viewports with a clipping outline, read as rectangles", record.place);
        }
        if record.real(45).is_none() {
            self.view_from_extended_data(record, &mut viewport);
        }
        viewport
    }

    /// Where it was kept before AutoCAD 2000.
    fn view_from_extended_data(&mut self, record: &Record<'a>, viewport: &mut Viewport) {
        let points: Vec<Point> = Cursor(&record.extended).points(1010);
        let with_code = |code| {
            record.extended.iter().filter(move |group| group.code == code).map(|group| group.value)
        };
        let reals: Vec<f64> = with_code(1040).filter_map(|value| value.real()).collect();
        if let ([target, direction, ..], [twist, height, x, y, ..]) = (&points[..], &reals[..]) {
            (viewport.target, viewport.direction) = (*target, direction.coords);
            (viewport.twist, viewport.view_height, viewport.view_centre) =
                (twist.to_radians(), *height, Point2::new(*x, *y));
        }
        viewport.frozen = with_code(1003)
            .filter_map(|name| Some(self.decode(name.bytes()?).into_owned()))
            .collect();
    }
}
