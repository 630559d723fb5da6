//! Menu 5.4: the bill of materials, which counts the entities whose attributes are alike.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use crate::common::{Common, Pointer};
use crate::entity::labels::{Label, NamedValue};
use crate::files;
use crate::function::{Function, Given, Kind, Parameter, Work};
use crate::selection::Query;
use crate::text::{counted, excerpt, is_same_name};

const SELECTION: Parameter = Parameter::selection("SELECT ENTITIES TO COUNT");
const ATTRIBUTES: Parameter = Parameter::new("attribute", Kind::Text, "ATTRIBUTES TO COUNT =")
    .defaulting_to(|_| "*".to_owned())
    .checked_by(|_, text| Query::parse(text).map(drop));

pub const SHOW: Function = Function {
    key: "attributes.bill",
    major: "REPORT",
    help: "Shows a bill of materials: how many of the selected entities have each attribute with the same \
           sub-attributes. * counts every attribute, and BOLT, SIZE=M8 only those.",
    example: "CIRCLE/0, 0, 4\nATTRIB/ADD, ALL, 'BOLT, SIZE=M8'\nREPORT/ALL, '*'",
    parameters: &[SELECTION, ATTRIBUTES],
    core: show,
    ..Function::PLAIN
};

fn show(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let items = items(work, given)?;
    work.say("ITEM  COUNT ATTRIBUTE")?;
    for (number, Item { label, count }) in (1..).zip(items) {
        work.say(format!("{number:4} {count:6} {label}"))?;
    }
    Ok(())
}

pub const WRITE: Function = Function {
    key: "attributes.bill-csv",
    help: "Writes the bill of materials to a CSV file, with a column for each sub-attribute.",
    example: "CIRCLE/0, 0, 4\nATTRIB/ADD, ALL, 'BOLT, SIZE=M8'\nREPORT/ALL, '*', 'out.csv'",
    parameters: &[
        SELECTION,
        ATTRIBUTES,
        Parameter::new("file", Kind::OutputFile, "CSV FILE TO WRITE"),
    ],
    core: write,
    ..SHOW
};

fn write(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let path = files::typed_path(given.get("file")?);
    let shown = files::shown(&path);
    ensure!(files::extension(&path) == "csv", "a report's name ends in .csv, and {shown} does not");
    let items = items(work, given)?;
    work.write_file(&path, &as_csv(&items)?)?;
    work.confirm(format!("WROTE {} TO {shown}", counted(items.len(), "ITEM", "ITEMS")))
}

struct Item {
    label: Label,
    count: u64,
}

/// In the order in which each is first met in the selection.
fn items(work: &mut Work<'_>, given: &Given) -> Result<Vec<Item>> {
    let text: &str = given.get("attribute")?;
    let (query, mut items, mut places) = (Query::parse(text)?, Vec::new(), HashMap::new());
    let mut found = Vec::new();
    given.selection()?.iter().try_for_each(|it| gather(work.common, *it, &query, &mut found))?;
    for Item { label, count } in found {
        let place = *places.entry(identity(&label)).or_insert_with(|| {
            items.push(Item { label, count: 0 });
            items.len() - 1
        });
        items[place].count += count;
    }
    if items.is_empty() {
        work.effects
            .warnings
            .push(format!("no selected entity has an attribute {}", excerpt(text)));
    }
    Ok(items)
}

/// The case of names and the order of sub-attributes make no difference; the case of values does.
fn identity(label: &Label) -> (String, Vec<(String, String)>) {
    let mut values: Vec<(String, String)> =
        label.values.iter().map(|it| (it.name.to_uppercase(), it.value.clone())).collect();
    values.sort();
    (label.name.to_uppercase(), values)
}

/// An attribute that a group or an array shares with what is in it stands only for those.
fn gather(common: &Common, pointer: Pointer, query: &Query, found: &mut Vec<Item>) -> Result<()> {
    let (entry, first) = (common.entry(pointer)?, found.len());
    let shape = common.decode(&entry)?.shape;
    if shape.placement().is_none() {
        shape.owned().iter().try_for_each(|owned| gather(common, *owned, query, found))?;
    }
    let mut labels = common.labels(&entry)?;
    labels.retain(|label| {
        query.finds(label)
            && !found[first..].iter().any(|it| is_same_name(&it.label.name, &label.name))
    });
    // An instance may be an array.
    let count = shape.placement().map_or(1, |placement| placement.copy_count());
    found.splice(first..first, labels.into_iter().map(|label| Item { label, count }));
    Ok(())
}

fn as_csv(items: &[Item]) -> Result<Vec<u8>> {
    let (mut headings, mut columns) = (vec!["ITEM", "COUNT", "ATTRIBUTE"], HashMap::new());
    for NamedValue { name, .. } in items.iter().flat_map(|item| &item.label.values) {
        columns.entry(name.to_uppercase()).or_insert_with(|| {
            headings.push(name);
            headings.len() - 1
        });
    }
    let mut rows = vec![headings.iter().map(|heading| heading.to_string()).collect()];
    for (number, Item { label, count }) in (1u64..).zip(items) {
        let mut row = vec![number.to_string(), count.to_string(), label.name.clone()];
        row.resize(headings.len(), String::new());
        for NamedValue { name, value } in &label.values {
            // An imported instance may have two fields with one tag.
            let cell = &mut row[columns[&name.to_uppercase()]];
            *cell = if cell.is_empty() { value.clone() } else { format!("{cell}; {value}") };
        }
        rows.push(row);
    }
    crate::formats::table::csv_of(rows)
}
