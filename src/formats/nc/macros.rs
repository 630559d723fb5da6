//! N/C macros: APT's `NAME = MACRO/A, B = 2` to `TERMAC`, in a file of their own.

use anyhow::{Context, Result, bail, ensure};

use super::apt::statements;
use crate::text::{excerpt, suggestion};

/// The name and the parameters in the first line of a macro.
fn heading(line: &str) -> Option<(String, String)> {
    let line = line.to_uppercase();
    let (name, rest) = line.split_once('=')?;
    let rest = rest.trim().strip_prefix("MACRO")?.trim_start();
    Some((
        name.trim().to_owned(),
        rest.strip_prefix('/').or(rest.is_empty().then_some(""))?.to_owned(),
    ))
}

/// Each is a name and perhaps a value.
fn settings(list: &str) -> Vec<(&str, Option<&str>)> {
    let items = list.split(',').filter(|item| !item.trim().is_empty());
    items
        .map(|item| {
            item.split_once('=')
                .map_or((item.trim(), None), |(name, value)| (name.trim(), Some(value.trim())))
        })
        .collect()
}

/// The lines that a call such as `PARK, Z = 50` stands for, between two comments that mark them.
pub fn expanded(source: &str, call: &str) -> Result<Vec<String>> {
    let (lines, call) = (statements(source), call.to_uppercase());
    let (name, given) =
        call.split_once(',').map_or((call.trim(), ""), |(name, rest)| (name.trim(), rest));
    let headings =
        || lines.iter().enumerate().filter_map(|(index, (_, line))| Some((index, heading(line)?)));
    let (start, (_, parameters)) =
        headings().find(|(_, (own, _))| own == name).with_context(|| {
            format!(
                "it has no macro called {}{}",
                excerpt(name),
                suggestion(name, headings().map(|(_, (own, _))| own))
            )
        })?;
    let values = values(&settings(&parameters), &settings(given))?;
    let mut body = vec![format!("PPRINT CALL/{}", call.trim())];
    for (number, line) in &lines[start + 1..] {
        if line.eq_ignore_ascii_case("TERMAC") {
            return Ok([body, vec!["PPRINT TERMAC".to_owned()]].concat());
        }
        ensure!(
            heading(line).is_none() && !line.to_uppercase().starts_with("CALL"),
            "line {number}: macros cannot be nested"
        );
        let value = |item: &'_ str| {
            let found = values.iter().find(|(name, _)| name.eq_ignore_ascii_case(item.trim()));
            found.map_or(item, |(_, value)| value).to_owned()
        };
        body.push(match line.split_once('/') {
            Some((major, rest)) => {
                format!("{major}/{}", Vec::from_iter(rest.split(',').map(value)).join(","))
            }
            None => line.clone(),
        });
    }
    bail!("the macro at line {} has no TERMAC", lines[start].0)
}

fn values<'a>(
    parameters: &[(&'a str, Option<&'a str>)],
    given: &[(&'a str, Option<&'a str>)],
) -> Result<Vec<(&'a str, &'a str)>> {
    if let Some((name, _)) =
        given.iter().find(|(name, _)| parameters.iter().all(|(own, _)| own != name))
    {
        bail!("the macro has no parameter {}; give each as NAME = value", excerpt(name));
    }
    let value = |&(name, default): &(&'a str, Option<&'a str>)| {
        let own = given.iter().find(|(own, _)| *own == name).and_then(|(_, value)| *value);
        Ok((
            name,
            own.or(default)
                .with_context(|| format!("the macro needs a value for {}", excerpt(name)))?,
        ))
    };
    parameters.iter().map(value).collect()
}
