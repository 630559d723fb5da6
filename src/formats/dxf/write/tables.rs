//! The TABLES section.

use std::collections::{BTreeSet, HashSet};

use anyhow::Result;

use super::Writer;
use super::names::legal;
use super::output::Handle;
use super::plan::Block;
use crate::common::{Font, Level};
use crate::entity::{Datum, Subattribute};
use crate::formats::dxf::vocabulary::{
    RETAINED_TABLES, colour_number, retained_prefix, true_colour_number, weight_of,
};
use crate::geometry::region::period;

type Groups = Vec<Subattribute>;

fn text(code: i16, text: &str) -> Subattribute {
    Subattribute { code, datum: Datum::Text(text.to_owned()) }
}

pub(super) fn real(code: i16, real: f64) -> Subattribute {
    Subattribute { code, datum: Datum::Real(real) }
}

pub(super) fn integer(code: i16, integer: i64) -> Subattribute {
    Subattribute { code, datum: Datum::Integer(integer) }
}

fn reference(code: i16, handle: Handle) -> Subattribute {
    text(code, &format!("{:X}", handle.0))
}

fn subclass_of(table: &str) -> &'static str {
    match table {
        "VPORT" => "AcDbViewportTableRecord",
        "LTYPE" => "AcDbLinetypeTableRecord",
        "LAYER" => "AcDbLayerTableRecord",
        "STYLE" => "AcDbTextStyleTableRecord",
        "VIEW" => "AcDbViewTableRecord",
        "UCS" => "AcDbUCSTableRecord",
        "APPID" => "AcDbRegAppTableRecord",
        "DIMSTYLE" => "AcDbDimStyleTableRecord",
        _ => "AcDbBlockTableRecord",
    }
}

impl Writer<'_> {
    pub(super) fn tables(&mut self) -> Result<()> {
        let plan = self.plan;
        self.unreferenced_table("LTYPE", self.line_type_entries());
        let layers = plan
            .layers
            .iter()
            .map(|(level, layer)| (layer.handle, self.layer_entry(*level, &layer.name)))
            .collect();
        self.table("LAYER", layers);
        for table in RETAINED_TABLES {
            let mut entries = self.retained_entries(table);
            let plain_style = [
                real(40, 0.0),
                real(41, 1.0),
                real(50, 0.0),
                integer(71, 0),
                real(42, 2.5),
                text(3, "txt"),
                text(4, ""),
            ];
            match table {
                "VPORT" if entries.is_empty() => entries.extend(self.fitted_viewport()),
                "STYLE" => add_missing(&mut entries, &plan.usage.styles, &plain_style),
                "APPID" => add_missing(&mut entries, &plan.usage.applications, &[]),
                "DIMSTYLE" => {
                    for (name, groups) in &plan.usage.own_dimension_styles {
                        add_missing(&mut entries, &[name.clone()].into(), groups);
                    }
                    add_missing(&mut entries, &plan.usage.dimension_styles, &[])
                }
                _ => {}
            }
            if table == "DIMSTYLE" && self.out.is_2000() {
                // Arrow blocks were named in these, and are now referred to by handle.
                entries
                    .iter_mut()
                    .for_each(|groups| groups.retain(|group| !(5..=7).contains(&group.code)));
            }
            self.unreferenced_table(table, entries);
        }
        if self.out.is_2000() {
            let spaces = plan.spaces.iter().map(|space| (&space.block, space.handle));
            let blocks = spaces.chain(plan.blocks.values().map(|block| (block, Handle::default())));
            let entry = |(block, layout): (&Block, Handle)| {
                (block.handle, vec![text(2, &block.name), reference(340, layout)])
            };
            self.table("BLOCK_RECORD", blocks.map(entry).collect());
        }
        Ok(())
    }

    /// A table to whose entries nothing refers by handle.
    fn unreferenced_table(&mut self, name: &str, entries: Vec<Groups>) {
        let entries = entries.into_iter().map(|groups| (self.out.new_handle(), groups)).collect();
        self.table(name, entries);
    }

    fn table(&mut self, name: &str, entries: Vec<(Handle, Groups)>) {
        let (table, out) = (self.out.new_handle(), &mut self.out);
        out.text(0, "TABLE");
        out.text(2, name);
        out.handle(5, table);
        out.handle(330, Handle::default());
        out.subclass("AcDbSymbolTable");
        out.count(70, entries.len().min(i16::MAX as usize));
        if name == "DIMSTYLE" {
            out.subclass("AcDbDimStyleTable");
        }
        for (handle, groups) in entries {
            out.object(name, handle, table);
            out.subclass("AcDbSymbolTableRecord");
            out.subclass(subclass_of(name));
            out.retained(&groups);
        }
        out.text(0, "ENDTAB");
    }

    fn line_type_entries(&self) -> Vec<Groups> {
        let (fonts, is_2000) = (&self.plan.fonts, self.out.is_2000());
        let entry = |(font, name): (&Font, &String)| {
            let defined = fonts.all().find(|defined| defined.definition.font == *font);
            let (description, pattern) =
                (defined.map_or("", |it| &it.definition.description), fonts.pattern(*font));
            let mut groups =
                vec![text(2, name), integer(70, 0), text(3, description), integer(72, 65)];
            groups.extend([integer(73, pattern.len() as i64), real(40, period(pattern))]);
            for length in pattern {
                groups.push(real(49, *length));
                groups.extend(is_2000.then(|| integer(74, 0)));
            }
            groups
        };
        let (own, deferring): (Vec<_>, Vec<_>) =
            self.plan.line_types.iter().partition(|(font, _)| **font < Font::BY_TEMPLATE);
        deferring.into_iter().filter(|_| is_2000).chain(own).map(entry).collect()
    }

    fn layer_entry(&mut self, level: Level, name: &str) -> Groups {
        const DEFAULT_WEIGHT: i64 = -3;
        let (definition, line_types) = (self.plan.levels.definition(level), &self.plan.line_types);
        let flags = i64::from(definition.frozen) | i64::from(definition.locked) << 2;
        let colour = colour_number(definition.colour) * if definition.off { -1 } else { 1 };
        let line_type = line_types.get(&definition.font).unwrap_or(&line_types[&Font::SOLID]);
        let mut groups =
            vec![text(2, name), integer(70, flags), integer(62, colour), text(6, line_type)];
        let (weight, true_colour) =
            (weight_of(definition.pen), true_colour_number(definition.colour));
        if self.out.is_2000() {
            groups.extend(true_colour.map(|number| integer(420, number)));
            groups.extend([
                integer(370, weight.unwrap_or(DEFAULT_WEIGHT)),
                reference(390, self.plan.plot_style),
            ]);
        } else if weight.is_some() || true_colour.is_some() {
            self.report.repaired(
                "layers without their line weight or exact colour (--dxf-version r2000 keeps them)",
                "",
            );
        }
        groups
    }

    fn retained_entries(&self, table: &str) -> Vec<Groups> {
        let prefix = retained_prefix(table);
        let entries =
            self.plan.retained.iter().filter(|retained| retained.name.starts_with(&prefix));
        let with_legal_name = |group: &Subattribute| match &group.datum {
            Datum::Text(name) if group.code == 2 && table != "VPORT" && !name.is_empty() => {
                text(2, &legal(name.trim()))
            }
            _ => group.clone(),
        };
        entries.map(|retained| retained.record.0.iter().map(with_legal_name).collect()).collect()
    }

    /// So that other programs open on the drawing, and not on an empty corner of it.
    fn fitted_viewport(&self) -> Option<Groups> {
        const SCREEN_ASPECT: f64 = 1.5;
        let (centre, size) = (self.plan.extents.centre(), self.plan.extents.size());
        let height = 1.1 * size.y.max(size.x / SCREEN_ASPECT);
        let corners = [(10, 0.0), (20, 0.0), (11, 1.0), (21, 1.0), (12, centre.x), (22, centre.y)];
        let spacing = [(13, 0.0), (23, 0.0), (14, 1.0), (24, 1.0), (15, 0.0), (25, 0.0)];
        let sight = [(16, 0.0), (26, 0.0), (36, 1.0), (17, 0.0), (27, 0.0), (37, 0.0)];
        let lens = [
            (40, height),
            (41, SCREEN_ASPECT),
            (42, 50.0),
            (43, 0.0),
            (44, 0.0),
            (50, 0.0),
            (51, 0.0),
        ];
        let reals = corners
            .into_iter()
            .chain(spacing)
            .chain(sight)
            .chain(lens)
            .map(|(code, value)| real(code, value));
        (height > 0.0)
            .then(|| [text(2, "*ACTIVE"), integer(70, 0)].into_iter().chain(reals).collect())
    }
}

/// Adds a plain entry for each name that is used but has none.
fn add_missing(entries: &mut Vec<Groups>, used: &BTreeSet<String>, rest: &[Subattribute]) {
    let names = entries.iter().flatten().filter(|group| group.code == 2);
    let mut defined: HashSet<String> =
        names.map(|group| group.datum.to_string().to_uppercase()).collect();
    for name in used.iter().filter(|name| !name.is_empty()).map(|name| legal(name)) {
        if defined.insert(name.to_uppercase()) {
            entries.push([&[text(2, &name), integer(70, 0)], rest].concat());
        }
    }
}
