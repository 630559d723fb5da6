//! `docs/language.md` is made from the declarations of GRAPL's own words, and every example in it is run.

use std::fmt::Write;
use std::path::Path;

use super::PLAN;
use super::reference::assert_current;
use crate::common::Common;
use crate::function::Dispatcher;
use crate::grapl::Program;
use crate::grapl::builtins::FAMILIES;
use crate::grapl::words::WORDS;
use crate::overlays::TABLE;
use crate::tape3::PartId;

const INTRODUCTION: &str = "\
# Language reference

The statements and functions of [GRAPL](grapl.md) itself; [Functions](functions.md) has those that the menus
have too. This page is made from their declarations, by `UPDATE_DOCS=1 cargo test`, which also runs every
example. Those that read files find them in `tests/fixtures/`.
";

/// What the examples of functions are true of.
const PART: &str = "\
L = LINE/0, 0, 30, 40
COLOR/3
C = CIRCLE/20, 10, 5
ATTRIB/ADD, C, 'BOLT, SIZE=M8'
D = LINDIM/HORIZ, L, AT, 15, -10
B = HEXAHEDRON/0, 0, 0, 2, 4, 6
G = GROUP/L, C";

fn page() -> Result<String, std::fmt::Error> {
    let mut page = format!("{INTRODUCTION}\n## Statements\n");
    for word in &WORDS {
        writeln!(page, "\n### {}\n\n`{}`\n\n{}\n", word.word, word.form, word.help)?;
        writeln!(page, "```grapl\n{}\n```", word.example)?;
    }
    writeln!(page, "\n## Functions\n\nEach example is true after:\n\n```grapl\n{PART}\n```")?;
    for (heading, builtins) in FAMILIES {
        writeln!(page, "\n### {heading}\n\n| function | value | example |\n|---|---|---|")?;
        for builtin in builtins {
            writeln!(page, "| `{}` | {} | `{}` |", builtin.form, builtin.help, builtin.example)?;
        }
    }
    Ok(page)
}

/// Returns why it failed, if it did.
fn failure(source: &str) -> Option<String> {
    let (dispatcher, mut part) = (Dispatcher::new(TABLE), Common::new());
    let folder = Path::new(PLAN).parent().unwrap().display();
    let source = source.replace("'plan.", &format!("'{folder}/plan."));
    let program =
        Program::parse("example", source, &dispatcher, &part).map_err(anyhow::Error::from);
    let ran = program.and_then(|it| it.try_on(&mut part, &PartId::default(), &dispatcher, &[]));
    ran.err().map(|why| format!("{why:#}"))
}

#[test]
fn the_language_reference_is_current() {
    assert_current("language.md", &page().unwrap());
}

#[test]
fn every_example_in_the_language_reference_holds() {
    let builtins = FAMILIES.iter().flat_map(|(_, builtins)| *builtins);
    let claims = builtins.map(|builtin| format!("{PART}\nASSERT/{}", builtin.example));
    let sources = claims.chain(WORDS.iter().map(|word| word.example.to_owned()));
    let failures: Vec<String> = sources.filter_map(|source| failure(&source)).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
