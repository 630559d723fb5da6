//! A historical file has no checksum for each entity, so any real of one may come as any number.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicBool;

use super::Bench;
use crate::common::{Common, Entry, Pointer};
use crate::device::{Braille, Grid};
use crate::entity::{integrity, mending, templates};
use crate::function::Dispatcher;
use crate::overlays::TABLE;
use crate::session::Sight;

/// Their sums or their squares overflow, and then differences are not numbers.
const WILD: [f64; 3] = [f64::MAX, f64::MIN, 1e200];
/// Later reals are more points of the same sort.
const MOST_REALS: usize = 30;
const SCREEN: Grid = Grid { columns: 20, rows: 8, cell_aspect: Grid::USUAL_ASPECT };

#[test]
fn no_real_of_any_kind_of_entity_can_cause_a_panic() {
    let (mut kinds, mut failures) = (HashSet::new(), Vec::new());
    for part in examples() {
        for (pointer, entry) in part.drawn_entries() {
            if kinds.insert((entry.kind, entry.form)) {
                failures.extend(panics_of(&part, pointer, entry));
            }
        }
    }
    assert!(kinds.len() > 30, "{kinds:?}");
    assert!(failures.is_empty(), "{failures:#?}");
}

/// What the example of each function makes, where it needs no file.
fn examples() -> Vec<Common> {
    let dispatcher = Dispatcher::new(TABLE);
    let needs_no_file = |example: &&str| !example.contains("plan.") && !example.contains("out.");
    let made_by = |example: &str| {
        let folder = tempfile::tempdir().unwrap();
        let mut bench = Bench::new(folder.path());
        // So that there is a zoom to go back to.
        bench.line("<PgDn>");
        example.lines().for_each(|line| bench.line(&format!(":{line}")));
        bench.part()
    };
    dispatcher
        .functions()
        .map(|it| it.function.example)
        .filter(needs_no_file)
        .map(made_by)
        .collect()
}

fn panics_of(part: &Common, pointer: Pointer, entry: Entry) -> Vec<String> {
    let (integers, reals) = (part.integers(&entry).unwrap(), part.reals(&entry).unwrap());
    let mut failures = Vec::new();
    for place in 0..reals.len().min(MOST_REALS) {
        for wild in WILD {
            let (mut damaged, mut reals) = (part.clone(), reals.to_vec());
            reals[place] = wild.to_bits();
            damaged.store(Some(pointer), entry, &integers, &reals).unwrap();
            if catch_unwind(AssertUnwindSafe(|| restore_and_paint(damaged))).is_err() {
                let Entry { kind, form, .. } = entry;
                failures.push(format!("type {kind}, form {form}, real {place} = {wild:e}"));
            }
        }
    }
    failures
}

fn restore_and_paint(mut part: Common) -> anyhow::Result<()> {
    mending::drop_unsound(&mut part, |_| false)?;
    templates::measure_all(&mut part)?;
    integrity::check(&part)?;
    let sight = Sight::fitted(SCREEN, &part)?;
    sight.paint(&part, &mut Braille::new(SCREEN), 1.0, &AtomicBool::new(false)).map(drop)
}
