//! `ddn diff`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Args;
use clap::builder::PossibleValuesParser;
use serde_json::{Value, json};

use super::output::{self, print_if_read};
use super::plotting::Plotting;
use super::source::{Choices, above_zero};
use crate::common::{Common, Pointer};
use crate::comparison::{ASPECTS, Change, Comparison, Difference, compare};
use crate::entity::extents;
use crate::entity::levels::Levels;
use crate::files;
use crate::formats::{self, Format, Opened};
use crate::function::{Dispatcher, Outputs, Overlay};
use crate::geometry::{Bounds, Point};
use crate::tape3::PartId;
use crate::text::{excerpt, number, numbers};

const DIFFERENT: u8 = 1;
const TROUBLE: u8 = 2;
/// In the readable report. JSON has them all.
const MOST_LISTED: usize = 1000;

#[derive(Args)]
pub struct Diff {
    /// The earlier drawing, part file or macro
    old: PathBuf,
    /// The later one
    new: PathBuf,
    /// Print the differences as JSON
    #[arg(long)]
    json: bool,
    /// Plot them: grey is the same, red removed, green added; what changed is orange before and blue after
    #[arg(short, long = "output", value_name = "OUT")]
    outputs: Vec<PathBuf>,
    /// Leave some symbology out of the comparison
    #[arg(long, value_name = "WHAT", value_delimiter = ',', value_parser = PossibleValuesParser::new(ASPECTS))]
    ignore: Vec<String>,
    /// The part of NEW to compare, if it is not the one that --part names
    #[arg(long, value_name = "NAME")]
    new_part: Option<String>,
    /// How far apart two points may be and still be the same [default: what the two formats can hold]
    #[arg(long, value_name = "LENGTH", value_parser = above_zero)]
    tolerance: Option<f64>,
    #[command(flatten)]
    choices: Choices,
    #[command(flatten)]
    plotting: Plotting,
}

/// The parts of one name in the two files.
struct Pair {
    /// `None` if only one part of each file is compared.
    id: Option<PartId>,
    parts: [Common; 2],
    tolerance: f64,
    comparison: Comparison,
}

impl Diff {
    pub fn run(&self, overlays: &'static [&'static Overlay]) -> ExitCode {
        match self.differs(overlays) {
            Ok(differs) => ExitCode::from(if differs { DIFFERENT } else { 0 }),
            Err(why) => {
                output::remark(&format!("{why:#}"));
                ExitCode::from(TROUBLE)
            }
        }
    }

    fn differs(&self, overlays: &'static [&'static Overlay]) -> Result<bool> {
        let formats =
            self.outputs.iter().map(|it| Format::for_output(it)).collect::<Result<Vec<_>>>()?;
        self.plotting.check_use(formats.into_iter())?;
        let pairs = self.pairs(overlays)?;
        if self.json {
            print_if_read(&as_json(&pairs)?.to_string())?;
        } else {
            pairs.iter().try_for_each(report)?;
        }
        self.plot(&pairs, &Dispatcher::new(overlays))?;
        Ok(pairs.iter().any(|pair| !pair.comparison.differences.is_empty()))
    }

    /// Two files of many parts are compared part by part, unless one has been chosen.
    fn pairs(&self, overlays: &'static [&'static Overlay]) -> Result<Vec<Pair>> {
        let held = [formats::parts_in(&self.old)?, formats::parts_in(&self.new)?];
        let is_chosen = self.choices.selector().name.is_some() || self.new_part.is_some();
        if is_chosen || held.iter().any(Vec::is_empty) || held.iter().all(|ids| ids.len() == 1) {
            let new_choices = self.choices.with_part(self.new_part.as_deref(), None);
            return Ok(vec![self.pair(
                None,
                [Some(&self.choices), Some(&new_choices)],
                overlays,
            )?]);
        }
        let has = |side: usize, id: &PartId| held[side].iter().any(|known| known.is(id));
        let ids = held[0].iter().chain(held[1].iter().filter(|id| !has(0, id)));
        let pair = |id: &PartId| {
            let choices = self.choices.with_part(Some(&id.name), Some(id.sheet));
            self.pair(
                Some(id.clone()),
                [0, 1].map(|side| has(side, id).then_some(&choices)),
                overlays,
            )
        };
        ids.filter(|id| self.choices.selector().matches(id)).map(pair).collect()
    }

    /// A side with no choices is empty.
    fn pair(
        &self,
        id: Option<PartId>,
        [old, new]: [Option<&Choices>; 2],
        overlays: &'static [&'static Overlay],
    ) -> Result<Pair> {
        // git names the null device for a file that has been added or removed.
        let read = |path: &Path, choices: Option<&Choices>| {
            let choices = choices.filter(|_| path != Path::new("/dev/null"));
            choices.map(|it| it.read(path, &Dispatcher::new(overlays))).transpose()
        };
        let (old, new) = rayon::join(|| read(&self.old, old), || read(&self.new, new));
        let opened = [old?, new?];
        for (path, opened) in [&self.old, &self.new].into_iter().zip(&opened) {
            opened.iter().for_each(|it| output::warn_of(path, &it.report));
        }
        let tolerance = self.tolerance.unwrap_or_else(|| usual_tolerance(&opened));
        let parts = opened.map(|it| it.map_or_else(unitless_part, |it| it.common));
        let comparison = compare(&parts[0], &parts[1], tolerance, &self.ignore)?;
        Ok(Pair { id, parts, tolerance, comparison })
    }

    fn plot(&self, pairs: &[Pair], dispatcher: &Dispatcher) -> Result<()> {
        let mut outputs = Outputs::default();
        for path in &self.outputs {
            let [Pair { parts: [old, new], comparison, .. }] = pairs else {
                anyhow::bail!("the files hold several parts; choose the one to plot with --part");
            };
            let is_source = |source| same_file::is_same_file(source, path).unwrap_or(false);
            let name = files::shown(path);
            ensure!(
                ![&self.old, &self.new].into_iter().any(is_source),
                "{name} is being compared; name another file"
            );
            let picture = self.plotting.applied_to(&comparison.picture(old, new)?)?;
            let report = outputs.add(
                path,
                &PartId::after(path),
                &picture,
                Default::default(),
                dispatcher,
            )?;
            output::warn_of(path, &report);
        }
        outputs.commit(None)
    }
}

fn unitless_part() -> Common {
    let mut part = Common::new();
    part.modals.units = None;
    part
}

/// A share of the largest coordinate. Formats of integers, or of single precision, hold less.
fn usual_tolerance(opened: &[Option<Opened>; 2]) -> f64 {
    let share = |it: &Opened| match it.format_name {
        "dgn" | "cel" | "dxb" | "stl" | "3dmf" | "tek" => 1e-6,
        _ => 1e-10,
    };
    let reach = |it: &Opened| it.common.model().map(|(_, entry)| entry.bounds).collect::<Bounds>();
    let mut boxes = opened.iter().flatten().map(reach).filter(|it| !it.is_empty());
    let reach = boxes.find(|it| it.reach() > 0.0).map_or(1.0, |it| it.reach());
    let tolerance = reach * opened.iter().flatten().map(share).fold(1e-10, f64::max);
    // A power of ten reads better.
    format!("1e{}", tolerance.log10().ceil()).parse().unwrap_or(tolerance)
}

impl Difference {
    fn word(&self) -> &'static str {
        match (self.old, self.new) {
            (None, _) => "added",
            (_, None) => "removed",
            _ => "changed",
        }
    }
}

impl Pair {
    fn count(&self, word: &str) -> usize {
        self.comparison.differences.iter().filter(|it| it.word() == word).count()
    }

    /// The entity as it is now, or as it was if it has gone; and its side.
    fn subject(&self, difference: &Difference) -> Result<(usize, Pointer)> {
        difference
            .new
            .map(|it| (1, it))
            .or(difference.old.map(|it| (0, it)))
            .context("a difference has no entity")
    }

    fn levels(&self) -> Result<[Levels; 2]> {
        Ok([Levels::of(&self.parts[0])?, Levels::of(&self.parts[1])?])
    }
}

/// What is said of an entity.
struct Facts {
    kind: &'static str,
    label: String,
    level: String,
    bounds: Bounds,
}

impl Facts {
    fn of(part: &Common, levels: &Levels, pointer: Pointer) -> Result<Self> {
        let entry = part.entry(pointer)?;
        Ok(Self {
            kind: part.type_name(&entry)?,
            label: part.label(pointer),
            level: levels.name(entry.symbology.level),
            bounds: extents::of(part, [entry])?,
        })
    }
}

fn report(pair: &Pair) -> Result<()> {
    let (differences, levels) = (&pair.comparison.differences, pair.levels()?);
    pair.id.iter().try_for_each(|id| print_if_read(&format!("{id}:")))?;
    for difference in differences.iter().take(MOST_LISTED) {
        let (side, pointer) = pair.subject(difference)?;
        let Facts { kind, label, level, bounds } =
            Facts::of(&pair.parts[side], &levels[side], pointer)?;
        let (word, place) = (difference.word(), numbers(roughly(&bounds).iter()));
        let changes: Vec<String> = difference.changes.iter().map(spell).collect();
        let changes =
            if changes.is_empty() { String::new() } else { format!(": {}", changes.join("; ")) };
        print_if_read(&format!(
            "{word:7} {kind} {label} on level {level}, about {place}{changes}"
        ))?;
    }
    if let Some(rest @ 1..) = differences.len().checked_sub(MOST_LISTED) {
        print_if_read(&format!("... and {rest} more, which --json lists"))?;
    }
    let counts = ["changed", "removed", "added"]
        .map(|word| format!("{} {word}", pair.count(word)))
        .join(", ");
    let counts = if differences.is_empty() { "no differences" } else { &counts };
    print_if_read(&format!(
        "{counts}; {} the same, to within {}",
        pair.comparison.same,
        number(pair.tolerance)
    ))
}

/// The middle of a box, to about a thousandth of its size.
fn roughly(bounds: &Bounds) -> Point {
    let steps = 10f64.powf(-(bounds.diagonal() / 1000.0).log10().floor());
    bounds.centre().map(|it| if steps.is_finite() { (it * steps).round() / steps } else { it })
}

fn spell(change: &Change) -> String {
    match change {
        Change::Moved(by) => format!("moved by {}", numbers(by)),
        Change::Reshaped => "reshaped".to_owned(),
        Change::Restated { aspect, from, to } => {
            format!("{aspect} '{}' is now '{}'", excerpt(from), excerpt(to))
        }
    }
}

fn as_json(pairs: &[Pair]) -> Result<Value> {
    let mut differences = Vec::new();
    for pair in pairs {
        let levels = pair.levels()?;
        let entity = |side: usize, pointer: Option<Pointer>| {
            pointer
                .map(|it| Facts::of(&pair.parts[side], &levels[side], it).map(facts_as_json))
                .transpose()
        };
        for difference in &pair.comparison.differences {
            differences.push(json!({
                "change": difference.word(),
                "part": pair.id.as_ref().map(|id| json!({"name": id.name, "sheet": id.sheet})),
                "old": entity(0, difference.old)?,
                "new": entity(1, difference.new)?,
                "changes": difference.changes.iter().map(change_as_json).collect::<Vec<_>>(),
            }));
        }
    }
    let count = |word: &str| pairs.iter().map(|pair| pair.count(word)).sum::<usize>();
    Ok(json!({
        "identical": differences.is_empty(),
        "same": pairs.iter().map(|pair| pair.comparison.same).sum::<usize>(),
        "changed": count("changed"),
        "removed": count("removed"),
        "added": count("added"),
        "tolerance": pairs.iter().map(|pair| pair.tolerance).fold(0.0, f64::max),
        "differences": differences,
    }))
}

fn facts_as_json(Facts { kind, label, level, bounds }: Facts) -> Value {
    let [min, max] = [bounds.min, bounds.max].map(<[f64; 3]>::from);
    json!({"type": kind, "label": label, "level": level, "extents": {"min": min, "max": max}})
}

fn change_as_json(change: &Change) -> Value {
    match change {
        Change::Moved(by) => json!({"what": "position", "by": <[f64; 3]>::from(*by)}),
        Change::Reshaped => json!({"what": "shape"}),
        Change::Restated { aspect, from, to } => json!({"what": aspect, "from": from, "to": to}),
    }
}
