//! Classes of entities: from what is typed, against an entity, and back into words.

use std::collections::BTreeSet;

use anyhow::{Context, Result};

use crate::common::{Aspect, Class, Colour, Common, Constraint, Entry, Level, Pen};
use crate::display::Scene;
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::text::{excerpt, suggestion};

/// These can be asked for before the part has one, and any other type once it has.
const USUAL_TYPES: [&str; 36] = [
    "point",
    "line",
    "arc",
    "circle",
    "ellipse",
    "spline",
    "cubic_spline",
    "parabola",
    "hyperbola",
    "triangle",
    "rectangle",
    "hexagon",
    "infinite_line",
    "group",
    "rectangular_array",
    "circular_array",
    "string",
    "composite",
    "note",
    "dimension",
    "hatch",
    "label",
    "balloon",
    "centerline",
    "feature_frame",
    "detail",
    "sheet",
    "instance",
    "surface",
    "mesh",
    "plane",
    "vector",
    "bezier",
    "machining_curve",
    "tool",
    "toolpath",
];

/// From a list such as `1,5-9,WALLS` or `LINE,ARC`.
pub fn class(common: &Common, aspect: Aspect, list: &str) -> Result<Class> {
    let items = list.split(',').map(str::trim);
    Ok(match aspect {
        Aspect::Level => {
            Class::Levels(Levels::of(common)?.find_all(common, list)?.into_iter().collect())
        }
        Aspect::Pen => Class::Pens(items.map(pens).collect::<Result<Vec<_>>>()?.concat()),
        Aspect::Colour => Class::Colours(items.map(Colour::parse).collect::<Result<_>>()?),
        Aspect::Type => {
            Class::Types(items.map(|name| type_named(common, name)).collect::<Result<_>>()?)
        }
        Aspect::Font => {
            let fonts = Fonts::of(common)?;
            Class::Fonts(items.map(|word| fonts.parse(common, word)).collect::<Result<_>>()?)
        }
    })
}

/// `2`, `1-3`, or a width as it is shown: `0.25 mm`.
fn pens(text: &str) -> Result<Vec<Pen>> {
    let by_width = || {
        let millimetres: f64 = text.to_lowercase().strip_suffix("mm")?.trim().parse().ok()?;
        let hundredths = u8::try_from((millimetres * 100.0).round() as i64).ok()?;
        Some(vec![Pen::of_width(hundredths)])
    };
    let by_number = || {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let (first, last): (u8, u8) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
        Some((first.min(last)..=first.max(last)).map(|pen| Pen(pen.into())).collect())
    };
    by_number().or_else(by_width).with_context(|| {
        format!("expected a pen from 0 to 255, a range, or a width in mm, not '{}'", excerpt(text))
    })
}

fn type_named(common: &Common, word: &str) -> Result<String> {
    let name = word.to_lowercase();
    let mut known = BTreeSet::from(USUAL_TYPES);
    if !known.contains(&*name) {
        for (_, entry) in common.drawn_entries() {
            known.insert(common.type_name(&entry)?);
        }
    }
    known.contains(&*name).then_some(name).with_context(|| {
        let all = Vec::from_iter(known.iter().copied()).join(", ").to_uppercase();
        let hint = suggestion(word, known.iter().map(|name| name.to_uppercase()));
        format!("'{}' is not one of the types {all}{hint}", excerpt(word))
    })
}

/// What is by level belongs both to the class "by level" and to that of what the level gives it.
pub(super) fn is_member(class: &Class, entry: &Entry, scene: &Scene<'_>) -> Result<bool> {
    let own = entry.symbology;
    let both = || [own, scene.resolve(own)].into_iter();
    Ok(match class {
        Class::Levels(levels) => levels.contains(&own.level),
        Class::Pens(pens) => both().any(|it| pens.contains(&it.pen)),
        Class::Colours(colours) => both().any(|it| colours.contains(&it.colour)),
        Class::Fonts(fonts) => both().any(|it| fonts.contains(&it.font)),
        Class::Types(names) => {
            let name = scene.common.type_name(entry)?;
            names.iter().any(|wanted| {
                wanted == name
                    || wanted == "surface"
                        && entry.is_surface()
                        && name != "plane"
                        && name != "mesh"
            })
        }
    })
}

/// `INCLUDE LEVEL 1, 5-9`.
pub fn spell_constraint(common: &Common, constraint: &Constraint) -> Result<String> {
    let members: Vec<String> = match &constraint.class {
        Class::Levels(levels) => spell_levels(&Levels::of(common)?, levels),
        Class::Pens(pens) => pens.iter().map(Pen::to_string).collect(),
        Class::Colours(colours) => colours.iter().map(Colour::to_string).collect(),
        Class::Types(names) => names.iter().map(|name| name.to_uppercase()).collect(),
        Class::Fonts(chosen) => {
            let fonts = Fonts::of(common)?;
            chosen.iter().map(|font| fonts.name(*font).to_owned()).collect()
        }
    };
    let verb = if constraint.excludes { "EXCLUDE" } else { "INCLUDE" };
    Ok(format!("{verb} {} {}", constraint.class.aspect().word(), members.join(", ")))
}

fn spell_levels(levels: &Levels, chosen: &BTreeSet<Level>) -> Vec<String> {
    let chosen = Vec::from_iter(chosen.iter().copied());
    let spell_run = |run: &[Level]| match run {
        [first, _, .., last] => vec![format!("{}-{}", first.0, last.0)],
        few => few.iter().map(|level| levels.name(*level)).collect(),
    };
    chosen.chunk_by(|level, next| next.0 - level.0 == 1).flat_map(spell_run).collect()
}
