//! Reading DXF: forgiving, and it reports whatever it skipped or repaired.
//!
//! Records are told apart by name and not by section, so a file with sections missing, repeated or
//! out of order still reads.

mod annotations;
mod blocks;
mod curves;
mod entities;
mod handles;
mod hatches;
mod header;
mod paper;
mod polylines;
mod shapes;
mod sketches;
mod tables;

use std::borrow::Cow;

use anyhow::{Context, Result, bail};
use rustc_hash::FxHashMap;

use super::feed::Feed;
use super::groups::{self, Group, Value};
use super::record::{Record, Records};
use super::strings;
use super::vocabulary::RETAINED_TABLES;
use crate::common::{Common, Font, Level};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::entity::{Datum, Subattribute};
use crate::formats::progress::Meter;
use crate::formats::{CodePage, ReadOptions, Report};
use crate::text::excerpt;

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Common, Report)> {
    let (text, is_utf8) = groups::normalise(bytes);
    let (records, has_preamble) = Records::new(&text);
    let encoding = is_utf8.then_some(CodePage::UTF_8).or(options.encoding);
    std::thread::scope(|scope| {
        build(
            Feed::start(records, scope),
            encoding,
            has_preamble,
            options.progress.over(text.len()),
        )
    })
}

fn build(
    records: Feed<'_>,
    encoding: Option<CodePage>,
    has_preamble: bool,
    meter: Meter,
) -> Result<(Common, Report)> {
    let mut common = Common::new();
    common.modals.units = None;
    let mut reader = Reader {
        levels: Levels::of(&common)?,
        fonts: Fonts::of(&common)?,
        common,
        records,
        report: Report::default(),
        code_page: encoding,
        is_page_settled: encoding.is_some(),
        is_later_release: false,
        level_by_layer: FxHashMap::default(),
        level_by_name: FxHashMap::default(),
        font_by_name: FxHashMap::default(),
        blocks: blocks::Blocks::default(),
        follower: Record::empty(),
        sheets: Vec::new(),
        handles: handles::Handles::default(),
    };
    if has_preamble {
        reader.report.repaired("text before the drawing, passed over", "line 1");
    }
    reader.all_records(meter)?;
    Ok((reader.common, reader.report))
}

struct Reader<'a> {
    records: Feed<'a>,
    common: Common,
    report: Report,
    /// `None` until the file declares one, or has text that needs one.
    code_page: Option<CodePage>,
    /// The user, or a byte-order mark, has overruled the header.
    is_page_settled: bool,
    /// The file is from Release 13 or later.
    is_later_release: bool,
    levels: Levels,
    fonts: Fonts,
    /// By [`Record::layer`].
    level_by_layer: FxHashMap<usize, Level>,
    level_by_name: FxHashMap<&'a [u8], Level>,
    font_by_name: FxHashMap<&'a [u8], Font>,
    blocks: blocks::Blocks,
    /// A buffer for the vertices that follow a POLYLINE.
    follower: Record<'a>,
    /// The layouts that have entities, from number 1.
    sheets: Vec<paper::Sheet>,
    handles: handles::Handles,
}

impl<'a> Reader<'a> {
    fn all_records(&mut self, mut meter: Meter) -> Result<()> {
        let mut record = Record::empty();
        let mut section = String::new();
        while self.records.read(&mut record) {
            meter.reach(record.bytes_read)?;
            if record.has_mended_number {
                self.report.repaired(
                    "records with a decimal comma or stray letters in a number, mended",
                    record.place,
                );
            }
            match record.name.as_str() {
                "EOF" => break,
                "SECTION" => section = self.section(&record)?,
                "ENDSEC" => section.clear(),
                "LAYOUT" => self.layout_object(&record),
                _ if matches!(section.as_str(), "" | "TABLES" | "BLOCKS" | "ENTITIES") => {
                    self.record(&record)
                        .with_context(|| format!("{}: {}", record.place, excerpt(&record.name)))?;
                }
                // The other sections hold the settings of programs, and no part of the drawing.
                _ => {}
            }
        }
        if record.name != "EOF" {
            self.cut_short(!section.is_empty())?;
        }
        self.finish_layouts()?;
        self.finish_blocks()
    }

    fn cut_short(&mut self, within_section: bool) -> Result<()> {
        let place = self.records.place;
        if !within_section {
            self.report.repaired("missing EOF markers", format!("the file ends at {place}"));
        } else if self.common.modals.last_sequence == 0 && self.report.has_losses() {
            bail!("it ends at {place}, cut short before any entity is whole");
        } else {
            self.report.lost(
                "files cut short, read as far as they were whole",
                format!("it ends at {place}"),
            );
        }
        Ok(())
    }

    fn section(&mut self, record: &Record<'a>) -> Result<String> {
        self.end_block()?;
        if let Some(fault) = &record.fault {
            self.report.repaired("malformed header values, passed over", fault);
        }
        self.header(record)?;
        Ok(self.name(record, 2).to_uppercase())
    }

    fn record(&mut self, record: &Record<'a>) -> Result<()> {
        match record.name.as_str() {
            "TABLE" | "ENDTAB" | "SEQEND" => Ok(()),
            "BLOCK_RECORD" => {
                let name = self.name(record, 2);
                self.handles.note_name(record, name);
                Ok(())
            }
            "BLOCK" => self.begin_block(record),
            "ENDBLK" => self.end_block(),
            "LAYER" => self.layer(record),
            "LTYPE" => self.line_type(record),
            table if RETAINED_TABLES.contains(&table) => self.retain_entry(record),
            _ => self.entity(record),
        }
    }

    fn decode<'b>(&mut self, bytes: &'b [u8]) -> Cow<'b, str> {
        if bytes.is_ascii() {
            return strings::decode(bytes, CodePage::UTF_8);
        }
        let place = self.records.place;
        let is_utf8 = std::str::from_utf8(bytes).is_ok();
        let page = match self.code_page {
            None if is_utf8 => CodePage::UTF_8,
            None => {
                self.report.repaired(
                    "texts in an unstated code page, read as 1252 (see --encoding)",
                    place,
                );
                CodePage::WESTERN
            }
            Some(page) if page == CodePage::WESTERN && is_utf8 && !self.is_page_settled => {
                self.report.repaired(
                    "texts read as code page 1252 that may be UTF-8 (see --encoding)",
                    place,
                );
                CodePage::WESTERN
            }
            Some(page) => page,
        };
        let text = strings::decode(bytes, page);
        if text.contains(char::REPLACEMENT_CHARACTER) {
            self.report.lost("texts with bytes that their code page lacks (see --encoding)", place);
        }
        text
    }

    /// A string group; empty if it is missing.
    fn string(&mut self, record: &Record<'a>, code: i16) -> Cow<'a, str> {
        self.decode(record.bytes(code).unwrap_or_default())
    }

    /// A string group in which space at the ends means nothing.
    fn name(&mut self, record: &Record<'a>, code: i16) -> String {
        self.string(record, code).trim().to_owned()
    }

    fn subattributes<'g>(
        &mut self,
        groups: impl IntoIterator<Item = &'g Group<'a>>,
    ) -> Vec<Subattribute>
    where
        'a: 'g,
    {
        let convert = |group: &Group<'a>| {
            let datum = match group.value {
                Value::Text(bytes) | Value::Malformed(bytes) => {
                    Datum::Text(self.decode(bytes).into_owned())
                }
                Value::Binary(bytes) => {
                    Datum::Text(bytes.iter().map(|byte| format!("{byte:02X}")).collect())
                }
                Value::Real(real) => Datum::Real(real),
                Value::Integer(integer) => Datum::Integer(integer),
            };
            Subattribute { code: group.code, datum }
        };
        groups.into_iter().map(convert).collect()
    }
}
