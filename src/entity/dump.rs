//! The data base dump (the manual's coreload 97): every table, word by word, with meanings.

use std::io::Write;

use anyhow::Result;

use super::words::Meanings;
use crate::common::{
    Common, ENTRY_MEANINGS, ENTRY_WORDS, Entry, Pointer, VIEW_WORDS, name_entries,
    view_word_meaning,
};
use crate::text::{number, printable};

pub fn write(common: &Common, out: &mut dyn Write) -> Result<()> {
    let tables = common.tables();
    for (number, table) in (1..).zip(tables.each()) {
        writeln!(out, "TAB{number}: {} words in {} pages", table.len(), table.page_count())?;
    }
    for (pointer, entry) in common.all_entries() {
        write_entity(common, pointer, &entry, out)?;
    }
    for start in (0..tables.tab4.len()).step_by(VIEW_WORDS) {
        writeln!(out, "\nVIEW BLOCK {}", start / VIEW_WORDS)?;
        for (offset, word) in
            tables.tab4.read(start, VIEW_WORDS).unwrap_or_default().iter().enumerate()
        {
            let meaning = view_word_meaning(offset);
            if *word != 0 || meaning != "reserved" {
                write_word(out, 4, start + offset, &real(*word), meaning)?;
            }
        }
    }
    for name in name_entries(&tables.tab5) {
        writeln!(out, "\nNAME {}", printable(&name.text))?;
        let meanings = ["TAB1 pointer (0 once dropped)", "length in bytes, name space"];
        let words = tables.tab5.read(name.start, name.end() - name.start).unwrap_or_default();
        for (offset, word) in words.iter().enumerate() {
            write_word(
                out,
                5,
                name.start + offset,
                &integer(*word),
                meanings.get(offset).unwrap_or(&"name"),
            )?;
        }
    }
    Ok(())
}

fn write_entity(
    common: &Common,
    pointer: Pointer,
    entry: &Entry,
    out: &mut dyn Write,
) -> Result<()> {
    let mut meanings = Meanings::default();
    let noun =
        if entry.is_deleted() { "deleted" } else { common.inspect(entry, Some(&mut meanings))? };
    let has_label =
        !entry.is_deleted() && (entry.sequence.0 != 0 || common.name_of(pointer).is_some());
    let label = if has_label { common.label(pointer) } else { String::new() };
    let (kind, form) = (entry.kind, entry.form);
    writeln!(out, "\nENTRY {}: type {kind} form {form}, {noun} {}", pointer.0, printable(&label))?;

    let start = (pointer.0 as usize - 1) * ENTRY_WORDS;
    let words = common.tables().tab1.read(start, ENTRY_WORDS).unwrap_or_default();
    for (offset, (word, values)) in words.iter().zip(entry_values(entry)).enumerate() {
        let meaning = format!("{} = {values}", ENTRY_MEANINGS[offset]);
        write_word(out, 1, start + offset, &format!("{word:#018x}"), &meaning)?;
    }
    for (offset, (meaning, word)) in
        meanings.integers.iter().zip(&*common.integers(entry)?).enumerate()
    {
        write_word(out, 2, entry.integers.start + offset, &integer(*word), meaning)?;
    }
    for (offset, (meaning, word)) in meanings.reals.iter().zip(&*common.reals(entry)?).enumerate() {
        write_word(out, 3, entry.reals.start + offset, &real(*word), meaning)?;
    }
    Ok(())
}

fn entry_values(entry: &Entry) -> [String; ENTRY_WORDS] {
    let Entry { kind, form, flags, symbology, integers, reals, bounds, .. } = entry;
    let range = |axis: usize| format!("{}, {}", bounds.min[axis] as f32, bounds.max[axis] as f32);
    [
        format!("{kind}, {form}, {}, {}", flags.bits(), entry.view_of_definition.0),
        format!("{}, {}", symbology.level.0, symbology.colour),
        format!("{}, {}, {}", symbology.pen.0, symbology.font.0, entry.sequence.0),
        format!("{}, {}", integers.start, integers.count),
        format!("{}, {}", reals.start, reals.count),
        range(0),
        range(1),
        range(2),
    ]
}

fn write_word(
    out: &mut dyn Write,
    table: u8,
    address: usize,
    value: &str,
    meaning: &str,
) -> Result<()> {
    Ok(writeln!(out, "  TAB{table} {address:>9}  {value:>22}  {meaning}")?)
}

/// A word too large for a count or a pointer is packed, and reads better in hexadecimal.
fn integer(word: u64) -> String {
    i32::try_from(word as i64).map_or_else(|_| format!("{word:#018x}"), |small| small.to_string())
}

fn real(word: u64) -> String {
    number(f64::from_bits(word))
}
