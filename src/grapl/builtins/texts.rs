//! Functions of texts and arrays. Places are counted from 1.

use anyhow::{Context, Result, bail, ensure};

use super::Action::Other;
use super::{Arguments, Builtin, builtin};
use crate::common::{Modals, Units};
use crate::entity::Shape;
use crate::grapl::datum::{Datum, LONGEST_TEXT};
use crate::text::excerpt;

pub const ALL: &[Builtin] = &[
    builtin(
        "SIZE(text or array)",
        "How many characters or items it has.",
        "SIZE('Größe') == 5",
        Other(size),
    ),
    builtin(
        "TEXT(value)",
        "A value as PRINT shows it, or what a note says.",
        "TEXT(1 / 4) == '0.25'",
        Other(text),
    ),
    builtin(
        "FORMAT(value, layout)",
        "A value in a FORTRAN layout: Fw.d, Ew.d, Iw, Iw.d with leading zeros, or Aw. A width of 0 is as wide as it needs.",
        "FORMAT(PI, 'F6.2') + FORMAT(7, 'I0.3') == '  3.14007'",
        Other(format),
    ),
    builtin(
        "FTIN(inches)",
        "A length in feet and inches.",
        "FTIN(66.5) == '5''-6 1/2\"'",
        Other(feet_and_inches),
    ),
    builtin(
        "NUMBER(text)",
        "The number that a text spells.",
        "NUMBER(' 2.5') == 2.5",
        Other(number),
    ),
    builtin(
        "CHAR(code)",
        "The character with a Unicode number. CHAR(10) parts the lines of a note.",
        "CHAR(216) == 'Ø'",
        Other(character),
    ),
    builtin(
        "UPPER(text)",
        "In capitals.",
        "UPPER('m8') == 'M8'",
        Other(|it| Datum::text(it.text(0)?.to_uppercase())),
    ),
    builtin(
        "LOWER(text)",
        "In small letters.",
        "LOWER('M8') == 'm8'",
        Other(|it| Datum::text(it.text(0)?.to_lowercase())),
    ),
    builtin(
        "STRIP(text)",
        "Without spaces at its ends.",
        "STRIP(' a ') == 'a'",
        Other(|it| Datum::text(it.text(0)?.trim())),
    ),
    builtin(
        "SLICE(text or array, from [, count])",
        "Part of it, as far as there is any.",
        "SLICE('FLANGE', 2, 3) == 'LAN'",
        Other(slice),
    ),
    builtin(
        "INDEX(text or array, wanted)",
        "Where something first is in it, or 0.",
        "INDEX([5, 7], 7) == 2",
        Other(index),
    ),
    builtin(
        "REPLACE(text, old, new)",
        "With every old made new.",
        "REPLACE('1.5', '.', ',') == '1,5'",
        Other(replace),
    ),
    builtin(
        "SPLIT(text, separator)",
        "The array of its parts.",
        "SPLIT('M8x20', 'x') == ['M8', '20']",
        Other(split),
    ),
    builtin(
        "JOIN(array, separator)",
        "Its items as one text.",
        "JOIN([1, 2], '-') == '1-2'",
        Other(join),
    ),
    builtin(
        "FILL(count, value)",
        "An array of one value.",
        "FILL(2, 0) == [0, 0]",
        Other(|it| Datum::list(std::iter::repeat_n(it.values[1].clone(), it.count(0)?))),
    ),
    builtin(
        "SORT(array)",
        "Numbers or texts in order, or arrays by their first items.",
        "SORT([3, 1, 2]) == [1, 2, 3]",
        Other(sort),
    ),
];

fn size(arguments: &Arguments<'_>) -> Result<Datum> {
    let size = match &arguments.values[0] {
        Datum::Text(text) => text.chars().count(),
        _ => arguments.list(0)?.items().len(),
    };
    Ok((size as f64).into())
}

fn text(arguments: &Arguments<'_>) -> Result<Datum> {
    match arguments
        .entity(0)
        .and_then(|pointer| arguments.common.entity(pointer))
        .map(|it| it.shape)
    {
        Ok(Shape::Note(note)) => Datum::text(note.text),
        Ok(Shape::Annotation(it)) => Datum::text(it.wording()),
        _ => Datum::text(arguments.values[0].spelt(arguments.common)),
    }
}

fn nudged(value: f64, digits: usize) -> f64 {
    if (value * 10f64.powi(digits as i32)).fract() == 0.5 { value.next_up() } else { value }
}

fn format(arguments: &Arguments<'_>) -> Result<Datum> {
    let layout = arguments.text(1)?.trim().to_uppercase();
    let wrong = || format!("'{}' is not a layout such as F8.3, E12.4, I5 or A10", excerpt(&layout));
    let (letter, sizes) = layout.split_at_checked(1).with_context(wrong)?;
    let (width, digits) = sizes.split_once('.').unwrap_or((sizes, "0"));
    let [width, digits] =
        [width, digits].map(|it| if it.is_empty() { Some(0) } else { it.parse::<u8>().ok() });
    let (width, digits) =
        width.zip(digits).map(|(a, b)| (usize::from(a), usize::from(b))).with_context(wrong)?;
    let spelt = match letter {
        "A" => {
            return Datum::text(format!("{:width$}", arguments.values[0].spelt(arguments.common)));
        }
        // The nudge takes an exact half away from zero, as ROUND does.
        "F" => format!("{:.digits$}", nudged(arguments.number(0)?.abs(), digits)),
        "E" => format!("{:.digits$E}", arguments.number(0)?.abs()),
        "I" => format!("{:0digits$}", arguments.number(0)?.abs().round()),
        _ => bail!(wrong()),
    };
    let is_negative = arguments.number(0)? < 0.0 && spelt.parse() != Ok(0.0);
    Datum::text(format!("{:>width$}", format!("{}{spelt}", if is_negative { "-" } else { "" })))
}

fn feet_and_inches(arguments: &Arguments<'_>) -> Result<Datum> {
    let modals = Modals { units: Some(Units::Inch), feet_and_inches: true, ..Modals::default() };
    Datum::text(modals.length(arguments.number(0)?))
}

fn number(arguments: &Arguments<'_>) -> Result<Datum> {
    let text = arguments.values[0].spelt(arguments.common);
    let value =
        arguments.number(0).ok().or(text.trim().parse().ok()).filter(|value| value.is_finite());
    value.map(Datum::Number).with_context(|| format!("'{}' is not a number", excerpt(&text)))
}

fn character(arguments: &Arguments<'_>) -> Result<Datum> {
    let character = u32::try_from(arguments.count(0)?).ok().and_then(char::from_u32);
    Datum::text(character.context("no character has that number")?.to_string())
}

fn slice(arguments: &Arguments<'_>) -> Result<Datum> {
    let skipped = arguments.count(1)?.checked_sub(1).context("places are counted from 1")?;
    let count = if arguments.values.len() > 2 { arguments.count(2)? } else { usize::MAX };
    match &arguments.values[0] {
        Datum::Text(text) => {
            Datum::text(text.chars().skip(skipped).take(count).collect::<String>())
        }
        _ => Datum::list(arguments.list(0)?.items().iter().skip(skipped).take(count).cloned()),
    }
}

fn index(arguments: &Arguments<'_>) -> Result<Datum> {
    let before = match &arguments.values[0] {
        Datum::Text(text) => text.find(arguments.text(1)?).map(|at| text[..at].chars().count()),
        _ => arguments.list(0)?.items().iter().position(|item| *item == arguments.values[1]),
    };
    Ok(before.map_or(0.0, |before| before as f64 + 1.0).into())
}

fn replace(arguments: &Arguments<'_>) -> Result<Datum> {
    let (text, old, new) = (arguments.text(0)?, arguments.text(1)?, arguments.text(2)?);
    ensure!(!old.is_empty(), "the text to replace is empty");
    ensure!(
        text.matches(old).count() * new.len() <= LONGEST_TEXT,
        "a text holds at most {LONGEST_TEXT} bytes"
    );
    Datum::text(text.replace(old, new))
}

fn split(arguments: &Arguments<'_>) -> Result<Datum> {
    ensure!(!arguments.text(1)?.is_empty(), "the separator is empty");
    Datum::list(arguments.text(0)?.split(arguments.text(1)?).map(|part| Datum::Text(part.into())))
}

fn join(arguments: &Arguments<'_>) -> Result<Datum> {
    let (items, separator) = (arguments.list(0)?.items(), arguments.text(1)?);
    ensure!(
        items.len() * separator.len() <= 2 * LONGEST_TEXT,
        "a text holds at most {LONGEST_TEXT} bytes"
    );
    Datum::text(
        items.iter().map(|item| item.spelt(arguments.common)).collect::<Vec<_>>().join(separator),
    )
}

fn sort(arguments: &Arguments<'_>) -> Result<Datum> {
    fn key(item: &Datum) -> &Datum {
        item.as_list().ok().and_then(|list| list.items().first()).unwrap_or(item)
    }
    let mut items = arguments.list(0)?.items().to_vec();
    let all = |test: fn(&Datum) -> bool| items.iter().map(key).all(test);
    ensure!(
        all(|it| matches!(it, Datum::Number(_))) || all(|it| matches!(it, Datum::Text(_))),
        "they must be all numbers, or all texts"
    );
    items.sort_by(|a, b| match (key(a), key(b)) {
        (Datum::Number(a), Datum::Number(b)) => a.total_cmp(b),
        (Datum::Text(a), Datum::Text(b)) => a.cmp(b),
        _ => std::cmp::Ordering::Equal,
    });
    Datum::list(items)
}
