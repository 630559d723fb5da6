//! The TABLES section.

use std::collections::{BTreeSet, HashSet};

use anyhow::Result;

use super::names::legal;
use super::{Usage, Writer};
use crate::common::Font;
use crate::entity::fonts::{Fonts, LineFont};
use crate::entity::levels::Levels;
use crate::entity::{Datum, Subattribute};
use crate::formats::dxf::vocabulary::{RETAINED_TABLES, colour_number, retained_prefix};

type Groups = Vec<Subattribute>;

fn text(code: i16, text: &str) -> Subattribute {
    Subattribute { code, datum: Datum::Text(text.to_owned()) }
}

fn real(code: i16, real: f64) -> Subattribute {
    Subattribute { code, datum: Datum::Real(real) }
}

fn integer(code: i16, integer: i64) -> Subattribute {
    Subattribute { code, datum: Datum::Integer(integer) }
}

impl Writer<'_> {
    pub(super) fn tables(&mut self, levels: &Levels, fonts: &Fonts, usage: &Usage) -> Result<()> {
        self.table("LTYPE", self.line_type_entries(fonts));
        self.table("LAYER", self.layer_entries(levels));
        for table in RETAINED_TABLES {
            let mut entries = self.retained_entries(table);
            let plain_style =
                [real(40, 0.0), real(41, 1.0), real(50, 0.0), integer(71, 0), text(3, "txt")];
            match table {
                "VPORT" if entries.is_empty() => entries.extend(self.fitted_viewport()),
                "STYLE" => add_missing(&mut entries, &usage.styles, &plain_style),
                "APPID" => add_missing(&mut entries, &usage.applications, &[]),
                "DIMSTYLE" => add_missing(&mut entries, &usage.dimension_styles, &[]),
                _ => {}
            }
            self.table(table, entries);
        }
        Ok(())
    }

    fn table(&mut self, name: &str, entries: Vec<Groups>) {
        self.out.text(0, "TABLE");
        self.out.text(2, name);
        self.out.integer(70, entries.len().min(i16::MAX as usize) as i64);
        for groups in entries {
            self.out.text(0, name);
            self.out.retained(&groups);
        }
        self.out.text(0, "ENDTAB");
    }

    fn line_type_entries(&self, fonts: &Fonts) -> Vec<Groups> {
        let entry = |font: &LineFont| {
            let name = self.line_types.get(&font.definition.font)?;
            let pattern = &font.definition.pattern;
            let mut groups = vec![
                text(2, name),
                integer(70, 0),
                text(3, &font.definition.description),
                integer(72, 65),
            ];
            groups.push(integer(73, pattern.len() as i64));
            groups.push(real(40, pattern.iter().map(|length| length.abs()).sum()));
            groups.extend(pattern.iter().map(|length| real(49, *length)));
            Some(groups)
        };
        fonts.all().filter_map(entry).collect()
    }

    fn layer_entries(&self, levels: &Levels) -> Vec<Groups> {
        let entry = |(level, name): (&_, &String)| {
            let definition = levels.definition(*level);
            let flags = i64::from(definition.frozen) | i64::from(definition.locked) << 2;
            let colour = colour_number(definition.colour) * if definition.off { -1 } else { 1 };
            let line_type =
                self.line_types.get(&definition.font).unwrap_or(&self.line_types[&Font::SOLID]);
            vec![text(2, name), integer(70, flags), integer(62, colour), text(6, line_type)]
        };
        self.layers.iter().map(entry).collect()
    }

    fn retained_entries(&self, table: &str) -> Vec<Groups> {
        let prefix = retained_prefix(table);
        let entries = self.retained.iter().filter(|retained| retained.name.starts_with(&prefix));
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
        let (centre, size) = (self.extents.centre(), self.extents.size());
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
