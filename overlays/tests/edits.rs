//! Seeded runs of edits: undo restores the part, and filing keeps it.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Bench, PLAN};
use crate::common::Common;
use crate::entity::integrity;
use crate::tape3::{Library, Selector};

/// The small letters stand for three names and a number.
const ON_OTHERS: [&str; 20] = [
    ":a = CIRCLE/0, 0, b",
    ":a = RECT/-n, -9, 30, b",
    ":a = OFFSET/b, LEFT, n",
    ":a = MIRROR/b, ABOUT, c",
    ":a = ARRAY/b, ABOUT, 0, 0, COUNT, n",
    ":a = GROUP/b, c",
    ":a = COMPOS/b",
    ":a = BREAK/b, AT, n, 1",
    ":a = POINT/INCR, b, n",
    ":TRIM/a, BY, b, XSMALL",
    ":EXTEND/a, BY, n, YLARGE",
    ":EXPLODE/a",
    ":ROTATE/a, b, ABOUT, 0, 0, ANGLE, n",
    ":STRETCH/ALL, BOX, 0, -99, 99, 99, BY, n, 0",
    ":REDEF/a = n",
    ":REDEF/a = LINE/n, -40, -n, 40",
    ":REDEF/a = OFFSET/b, RIGHT, n",
    ":REDEF/a = GROUP/b",
    ":CANON/a, 'RADIUS', n",
    ":REGEN",
];

/// Some will be refused, which must change nothing.
fn edit() -> impl Strategy<Value = String> {
    let (number, name) = (|| -50..50i32, || "[A-D]");
    prop_oneof![
        3 => (name(), number(), number()).prop_map(|(name, x, y)| format!(":{name} = POINT/{x}, {y}")),
        4 => (name(), [number(), number(), number(), number()])
            .prop_map(|(name, [a, b, c, d])| format!(":{name} = LINE/{a}, {b}, {c}, {d}")),
        2 => (name(), number(), number()).prop_map(|(name, x, r)| format!(":{name} = CIRCLE/{x}, 0, {r}")),
        2 => (name(), name(), 1..9).prop_map(|(a, b, r)| format!(":FILLET/{a}, {b}, RADIUS, {r}")),
        1 => (name(), name()).prop_map(|(a, b)| format!(":POINT/XSMALL, INTOF, {a}, {b}")),
        6 => (name(), name(), name(), prop::sample::select(&ON_OTHERS[..]), 1..20u8).prop_map(|(a, b, c, form, n)| {
            form.replace('a', &a).replace('b', &b).replace('c', &c).replace('n', &n.to_string())
        }),
        2 => (1..30).prop_map(|sequence| format!(":DELETE/#{sequence}")),
        1 => name().prop_map(|name| format!(":BLANK/{name}")),
        1 => (name(), number()).prop_map(|(name, value)| format!(":{name} = {value}")),
        1 => (0..4, name()).prop_map(|(level, name)| format!(":LEVEL/{level}, NAME, '{name}'")),
        1 => (0..4).prop_map(|level| format!("LV={level}")),
        1 => (1..=8).prop_map(|view| format!(":VIEW/{view}")),
        1 => (number(), number()).prop_map(|(x, z)| format!(":TRANSLATE/ALL, {x}, 0.1, {z}")),
        1 => (0..9000usize).prop_map(|length| format!(":NOTE/0, 0, '{}'", "é".repeat(length))),
        1 => Just(format!(":IMPORT/'{PLAN}'")),
        1 => Just("U".to_owned()),
        1 => Just("<C-y>".to_owned()),
        1 => Just(":FILE".to_owned()),
        1 => Just(":NOFILE/REVERT".to_owned()),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 96, rng_seed: RngSeed::Fixed(1986), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_run_of_edits_is_undone_redone_and_filed_exactly(edits in prop::collection::vec(edit(), 1..50)) {
        let folder = tempfile::tempdir().unwrap();
        let mut bench = Bench::new(folder.path());
        for edit in &edits {
            let before = bench.part();
            let was_refused = bench.try_line(edit).is_some();
            prop_assert!(!was_refused || bench.part() == before, "{edit}");
        }
        bench.line(":LAST = POINT/1, 1");
        let edited = bench.part();
        integrity::check(&edited).unwrap();
        bench.check_macros();

        bench.line(":FILE");
        let (_, reopened) = Library::at(&folder.path().join("parts.tape3")).load(&Selector::default()).unwrap();
        prop_assert!(reopened == edited);

        (0..=edits.len()).for_each(|_| bench.line("U"));
        prop_assert!(bench.part() == Common::new());
        prop_assert!(bench.try_line(":PRINT/LAST").is_some());
        (0..=edits.len()).for_each(|_| bench.line("<C-y>"));
        prop_assert!(bench.part() == edited);
        bench.line(":PRINT/LAST");
    }
}
