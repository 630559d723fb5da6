//! Hidden lines. Surfaces are faceted as finely as the picture needs, and each curve is cut where it passes behind a facet.

use anyhow::{Result, ensure};

use super::lens::Lens;
use super::slab::Slab;
use crate::common::{Common, Entry, Symbology};
use crate::entity::walk::{Surfaces, Visit, Visitor, Walk};
use crate::entity::{Entity, Stroke};
use crate::geometry::occlusion::{Occluders, Screens, joined, without};
use crate::geometry::overdraw::{Trace, tidied};
use crate::geometry::path::Path;
use crate::geometry::surfaces::facets::{Facets, MOST_FACETS};
use crate::geometry::{Affine, Bounds, Point, Vector};

/// However deep the zoom, no surface is faceted more finely than this share of its size.
const FINEST_SHARE: f64 = 3e-5;

/// Which entities hide others.
pub type Wanted<'a> = dyn Fn(&Visit<'_>) -> bool + 'a;

/// Gathers facets. Its coordinates are a view's, with Z towards the eye.
pub struct Gatherer<'a> {
    common: &'a Common,
    is_wanted: &'a Wanted<'a>,
    slab: Option<Slab>,
    lens: Option<Lens>,
    tolerance: f64,
    screens: Screens,
    /// The greatest tolerance to which a curved surface was faceted.
    coarsest: f64,
}

impl<'a> Gatherer<'a> {
    pub fn new(
        common: &'a Common,
        is_wanted: &'a Wanted<'a>,
        slab: Option<Slab>,
        tolerance: f64,
    ) -> Self {
        Self {
            common,
            is_wanted,
            slab,
            lens: None,
            tolerance,
            screens: Screens::default(),
            coarsest: 0.0,
        }
    }

    pub(super) fn through(self, lens: Option<Lens>) -> Self {
        Self { lens, ..self }
    }

    pub fn hider(
        mut self,
        entries: impl Iterator<Item = Entry>,
        projection: Affine,
    ) -> Result<Hider> {
        let walk = Walk::new(self.common, Some(projection));
        for entry in entries {
            walk.entity(&entry, &mut self)?;
        }
        let crumb = (4.0 * self.coarsest).max(0.1 * self.tolerance);
        Ok(Hider { occluders: self.screens.indexed(), tolerance: self.tolerance, crumb })
    }
}

impl Visitor for Gatherer<'_> {
    const TAKES_STROKES: bool = false;

    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        visit.bounds.size().xy().max() > self.tolerance
            && !visit.entry.is_annotation()
            && (self.is_wanted)(visit)
    }

    fn entity(&mut self, entity: &Entity, placement: Option<&Affine>) -> Result<()> {
        let (skin, by) = (self.common.skin(entity)?, placement.unwrap_or(&Affine::IDENTITY));
        if skin.is_empty() {
            return Ok(());
        }
        let scale = by.linear.column_iter().map(|axis| axis.norm()).fold(0.0, f64::max);
        let size = skin.rough_bounds().diagonal() * scale;
        let tolerance = self.tolerance.max(FINEST_SHARE * size);
        let facets = if skin.patches.is_empty() {
            skin.facets
        } else {
            Facets::of(&skin, tolerance / scale)?
        }
        .placed(by);
        let is_exact = facets.sag <= 1e-9 * size;
        self.coarsest = self.coarsest.max(if is_exact { 0.0 } else { tolerance });
        let bias = if is_exact { 0.1 * tolerance } else { 1.5 * tolerance };
        for corners in facets.corners() {
            let kept = self.slab.map_or(corners.to_vec(), |slab| slab.polygon(corners.to_vec()));
            let kept = if let Some(lens) = self.lens { lens.polygon(kept) } else { kept };
            for [second, third] in kept.get(1..).unwrap_or_default().array_windows() {
                self.screens.add([kept[0], *second, *third], bias, is_exact);
            }
        }
        ensure!(
            self.screens.count() <= MOST_FACETS,
            "hidden lines would pass the limit of {MOST_FACETS} facets; zoom in, or blank some surfaces"
        );
        Ok(())
    }

    fn stroke(&mut self, _: Stroke, _: &Symbology) {}
}

pub struct Hider {
    occluders: Occluders,
    tolerance: f64,
    /// A shorter stretch is only the difference between a surface and its facets.
    crumb: f64,
}

impl Hider {
    pub fn hides(&self, point: Point) -> bool {
        !self.occluders.hidden([point; 2]).is_empty()
    }

    /// The stretches of a curve, each with whether it is hidden.
    pub fn split(&self, path: &Path) -> Vec<(Path, bool)> {
        let tolerance = (0.3 * self.tolerance).max(0.1 * FINEST_SHARE * path.bounds().diagonal());
        let (mut marks, mut hidden, mut last) = (vec![(0.0, 0.0)], Vec::new(), path.at(0.0));
        for (index, span) in path.spans.iter().enumerate() {
            for share in &span.shares_within(tolerance)[1..] {
                let (point, passed) = (span.at(*share), marks[marks.len() - 1].0);
                let length = (point - last).norm();
                hidden.extend(
                    self.occluders
                        .hidden([last, point])
                        .iter()
                        .map(|it| it.map(|share| passed + share * length)),
                );
                marks.push((passed + length, index as f64 + share));
                last = point;
            }
        }
        let whole = marks[marks.len() - 1].0;
        let hidden = self.swept_up(hidden, whole);
        if hidden.is_empty() || hidden == [[0.0, whole]] {
            return vec![(path.clone(), !hidden.is_empty())];
        }
        let station = |distance: f64| {
            let next =
                marks.partition_point(|(passed, _)| *passed < distance).clamp(1, marks.len() - 1);
            let ((near, from), (far, to)) = (marks[next - 1], marks[next]);
            from + (to - from) * (distance - near) / (far - near).max(f64::MIN_POSITIVE)
        };
        let visible = without([0.0, whole], &hidden).into_iter().map(|range| (range, false));
        let all = visible.chain(hidden.iter().map(|range| (*range, true)));
        all.map(|([from, to], is_hidden)| (path.portion(station(from), station(to)), is_hidden))
            .collect()
    }

    /// The hidden distances along a curve, with the crumbs of both kinds gone.
    fn swept_up(&self, hidden: Vec<[f64; 2]>, whole: f64) -> Vec<[f64; 2]> {
        let crumb = self.crumb.min(whole / 3.0);
        let long = joined(hidden, crumb).into_iter().filter(|[from, to]| to - from >= crumb);
        long.map(|[from, to]| {
            [if from < crumb { 0.0 } else { from }, if to > whole - crumb { whole } else { to }]
        })
        .collect()
    }

    /// As [`tidied`], for curves that are not flat yet.
    pub fn flat_drawing<T: Copy>(mut traces: Vec<Trace<T>>, slack: f64) -> Vec<Trace<T>> {
        let mut flat = Affine::IDENTITY;
        flat.linear.m33 = 0.0;
        traces.iter_mut().for_each(|trace| trace.path = trace.path.placed(&flat));
        tidied(traces, slack)
    }
}

struct Draughtsman<'a> {
    hider: &'a Hider,
    is_wanted: &'a Wanted<'a>,
    traces: Vec<Trace<()>>,
}

impl Visitor for Draughtsman<'_> {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        (self.is_wanted)(visit)
    }

    fn stroke(&mut self, stroke: Stroke, _: &Symbology) {
        let stretches = stroke.path().into_iter().flat_map(|path| self.hider.split(&path));
        self.traces.extend(stretches.map(|(path, is_hidden)| Trace { path, is_hidden, tag: () }));
    }
}

/// The curves, edges and silhouettes of some entities, in the XY plane of a view.
pub fn drawing(
    common: &Common,
    entries: &[Entry],
    projection: Affine,
    is_wanted: &Wanted<'_>,
) -> Result<Vec<Trace<()>>> {
    let bounds: Bounds = entries.iter().map(|entry| entry.bounds.placed(&projection)).collect();
    let tolerance = FINEST_SHARE * bounds.diagonal();
    let hider = Gatherer::new(common, is_wanted, None, tolerance)
        .hider(entries.iter().copied(), projection)?;
    let mut draughtsman = Draughtsman { hider: &hider, is_wanted, traces: Vec::new() };
    let walk = Walk::new(common, Some(projection))
        .with(Surfaces::Seen { eye: Some(Vector::z()), has_paths: false });
    entries.iter().try_for_each(|entry| walk.entity(entry, &mut draughtsman))?;
    Ok(Hider::flat_drawing(draughtsman.traces, tolerance / 2.0))
}
