//! A part that is written as GRAPL, and run, is the same part.

use crate::common::{Common, NameSpace, Pointer};
use crate::entity::integrity;
use crate::function::Dispatcher;
use crate::grapl::{self, Program};
use crate::overlays::TABLE;
use crate::tape3::PartId;

struct Rebuilt {
    part: Common,
    script: String,
    warnings: Vec<String>,
}

#[track_caller]
fn rebuild(original: &Common) -> Rebuilt {
    let (folder, dispatcher) = (tempfile::tempdir().unwrap(), Dispatcher::new(TABLE));
    let (path, id, mut part) = (folder.path().join("a.grapl"), PartId::default(), Common::new());
    let (staged, report) = grapl::stage_part(original, &id, &path, &dispatcher).unwrap();
    staged.commit().unwrap();
    let script = std::fs::read_to_string(&path).unwrap();
    Program::read(&path, &dispatcher, &part)
        .and_then(|program| program.try_on(&mut part, &id, &dispatcher, &[]))
        .unwrap_or_else(|why| panic!("{why:#}\n{script}"));
    integrity::check(&part).unwrap();
    Rebuilt { part, script, warnings: report.warnings() }
}

/// Pairs each entity with one that is like it. They may have been made in another order.
#[track_caller]
fn pairs(original: &Common, Rebuilt { part, script, .. }: &Rebuilt) -> Vec<[Pointer; 2]> {
    let mut unpaired: Vec<Pointer> = part.drawn_entries().map(|(pointer, _)| pointer).collect();
    let mut pairs = Vec::new();
    for (pointer, _) in original.drawn_entries() {
        let (wanted, name) = (original.entity(pointer).unwrap(), original.name_of(pointer));
        let is_it = |other: &Pointer| {
            let found = part.entity(*other).unwrap();
            found.shape.is_like(&wanted.shape)
                && (found.symbology, found.flags) == (wanted.symbology, wanted.flags)
                && found.attributes == wanted.attributes
                && name.as_ref().is_none_or(|name| {
                    !grapl::is_name(name) || part.find(NameSpace::Entity, name) == Some(*other)
                })
        };
        let Some(index) = unpaired.iter().position(is_it) else {
            panic!("nothing is like {}: {wanted:?}\n{script}", original.label(pointer));
        };
        pairs.push([pointer, unpaired.remove(index)]);
    }
    assert!(unpaired.is_empty(), "{unpaired:?} should not be there\n{script}");
    pairs
}

#[track_caller]
pub fn check(original: &Common) {
    pairs(original, &rebuild(original));
}

/// Also that no construction has been given up.
#[track_caller]
pub fn check_whole(original: &Common) {
    let rebuilt = rebuild(original);
    assert!(rebuilt.warnings.is_empty(), "{:?}\n{}", rebuilt.warnings, rebuilt.script);
    for [ours, theirs] in pairs(original, &rebuilt) {
        assert_eq!(
            original.parents(ours).unwrap().len(),
            rebuilt.part.parents(theirs).unwrap().len(),
            "the parents of {}\n{}",
            original.label(ours),
            rebuilt.script
        );
    }
}
