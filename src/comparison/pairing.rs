//! Telling which of the entities that differ are one entity, changed. This only words the report: it has
//! no say in whether the parts differ.

use std::collections::{BTreeMap, VecDeque};

use super::looks::{ASPECTS, Register};
use super::marks::{Form, Mark};
use super::{Change, Difference};
use crate::common::{Common, Pointer};
use crate::geometry::{Bounds, Point, Vector};

/// An entity that differs, with all of its marks.
struct Suspect<'a> {
    pointer: Pointer,
    name: Option<String>,
    marks: &'a [Mark],
    bounds: Bounds,
}

/// Entities with the same clue are taken for the same. An empty one says nothing.
type Clue = fn(&Suspect<'_>, f64) -> String;

/// The surest first.
const CLUES: [Clue; 6] = [
    |it, grain| outline(it, Point::origin(), grain),
    |it, _| it.name.clone().unwrap_or_default(),
    |it, grain| format!("{}{}{:?}", outline(it, it.bounds.min, grain), it.marks[0].look, texts(it)),
    |it, grain| anchor(it, it.marks[0].points[0], grain),
    |it, grain| {
        anchor(
            it,
            it.marks.last().and_then(|it| it.points.last().copied()).unwrap_or_default(),
            grain,
        )
    },
    |it, grain| anchor(it, it.bounds.centre(), grain),
];

fn rounded(offset: Vector, grain: f64) -> [i64; 3] {
    // Round numbers would otherwise fall on the very edge between two grains.
    offset.map(|it| (it / grain + 0.381).floor() as i64).into()
}

fn outline(suspect: &Suspect<'_>, origin: Point, grain: f64) -> String {
    let points = suspect.marks.iter().flat_map(|mark| &mark.points);
    let mut points: Vec<[i64; 3]> = points.map(|it| rounded(it - origin, grain)).collect();
    points.sort_unstable();
    format!("{:x}", std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, points))
}

fn anchor(suspect: &Suspect<'_>, point: Point, grain: f64) -> String {
    format!(
        "{:?}{:?}",
        std::mem::discriminant(&suspect.marks[0].form),
        rounded(point.coords, grain)
    )
}

fn texts(suspect: &Suspect<'_>) -> String {
    let text =
        |mark: &Mark| if let Form::Text(text) = &mark.form { Some(text.clone()) } else { None };
    suspect.marks.iter().filter_map(text).collect::<Vec<_>>().join(" ")
}

/// Each side's marks are in the order of their owners.
pub fn differences(
    sides: [(&Common, &[Mark]); 2],
    register: &Register,
    tolerance: f64,
) -> Vec<Difference> {
    let [mut old, mut new] = sides.map(|(common, marks)| {
        let suspect = |marks| suspect(common, marks);
        marks.chunk_by(|a, b| a.owner == b.owner).map(suspect).map(Some).collect::<Vec<_>>()
    });
    let (grain, mut found) = (16.0 * tolerance, Vec::new());
    for clue in CLUES {
        let mut waiting: BTreeMap<String, VecDeque<usize>> = BTreeMap::new();
        for (place, suspect) in
            new.iter().enumerate().filter_map(|(place, it)| Some((place, it.as_ref()?)))
        {
            waiting.entry(clue(suspect, grain)).or_default().push_back(place);
        }
        waiting.remove("");
        for slot in &mut old {
            let partner =
                slot.as_ref().and_then(|it| waiting.get_mut(&clue(it, grain))?.pop_front());
            if let Some((new, old)) = partner.and_then(|place| new[place].take().zip(slot.take())) {
                let changes = changes(&old, &new, register, tolerance);
                found.push(Difference { old: Some(old.pointer), new: Some(new.pointer), changes });
            }
        }
    }
    let lone = |old, new| Difference { old, new, changes: Vec::new() };
    found.extend(old.into_iter().flatten().map(|it| lone(Some(it.pointer), None)));
    found.sort_by_key(|it| it.old);
    found.extend(new.into_iter().flatten().map(|it| lone(None, Some(it.pointer))));
    found
}

fn suspect<'a>(common: &Common, marks: &'a [Mark]) -> Suspect<'a> {
    let pointer = marks[0].owner;
    let name = common.name_of(pointer).map(|name| name.to_uppercase());
    Suspect { pointer, name, marks, bounds: marks.iter().map(Mark::bounds).collect() }
}

fn changes(
    old: &Suspect<'_>,
    new: &Suspect<'_>,
    register: &Register,
    tolerance: f64,
) -> Vec<Change> {
    let (mut changes, grain) = (Vec::new(), 16.0 * tolerance);
    let mut offset = new.bounds.min - old.bounds.min;
    let mut keeps_shape =
        outline(old, old.bounds.min, grain) == outline(new, new.bounds.min, grain);
    if texts(old) != texts(new) {
        changes.push(Change::Restated { aspect: "text", from: texts(old), to: texts(new) });
        // Other words have another length, which is no change of shape.
        if let ([a], [b]) = (old.marks, new.marks)
            && let ([a, _, a_top], [b, _, b_top]) = (&a.points[..], &b.points[..])
        {
            (offset, keeps_shape) = (b - a, ((a_top - a) - (b_top - b)).norm() <= grain);
        }
    }
    for (index, aspect) in ASPECTS.into_iter().enumerate() {
        let [from, to] = [old, new].map(|it| {
            let mut values: Vec<&str> =
                it.marks.iter().map(|it| &*register.looks[it.look as usize][index]).collect();
            values.sort_unstable();
            values.dedup();
            values.join(" ")
        });
        changes.extend((from != to).then_some(Change::Restated { aspect, from, to }));
    }
    if keeps_shape && offset.norm() > tolerance {
        changes.insert(0, Change::Moved(offset));
    } else if !keeps_shape || changes.is_empty() {
        changes.insert(0, Change::Reshaped);
    }
    changes
}
