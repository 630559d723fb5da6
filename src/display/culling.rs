//! Choosing which entities of a large part need be painted, or be tried for a pick.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::Scene;
use crate::common::{Entry, HiddenLines, Item, Pointer};
use crate::geometry::{Affine, Bounds, Point2, Vector2};

/// Below this many entries, sifting them saves nothing.
const LEAST_TO_SIFT: usize = 20_000;

impl Scene<'_> {
    /// As [`crate::common::Common::near`], for an area of the window.
    pub(super) fn near(&self, area: &Bounds) -> Option<Vec<Pointer>> {
        self.meeting(|seen| seen.overlaps_in_plan(area))
    }

    /// Likewise about a pixel. If so many as a `crowd` are within a pixel of it, specks further off are left out.
    pub(super) fn near_pixel(
        &self,
        pixel: Point2,
        reach: f64,
        crowd: usize,
    ) -> Option<Vec<Pointer>> {
        let spot = Bounds::around([pixel.coords.push(0.0).into()]);
        let (close, whole) = (spot.grown(1.0), spot.grown(reach));
        // The tree's boxes are three times as wide as what they hold.
        let area_for = |seen: &Bounds| if seen.size().x < 3.0 { &close } else { &whole };
        let nearest = self.meeting(|seen| seen.overlaps_in_plan(area_for(seen)));
        let is_crowded = || self.near(&close).is_some_and(|near| near.len() >= crowd);
        nearest.filter(|it| it.len() >= crowd && is_crowded()).or_else(|| self.near(&whole))
    }

    fn meeting(&self, meets: impl Fn(&Bounds) -> bool) -> Option<Vec<Pointer>> {
        let projection = self.projection();
        let is_parallel = self.lens(&projection).is_none();
        is_parallel.then(|| self.common.near(|it| meets(&it.placed(&projection))))?
    }

    /// In order, the entities that may be in the window. Of the specks that fall on one dot, only the last is
    /// among them, since it would cover the others. `None` if they are not to be sifted.
    pub(super) fn sifted(
        &self,
        dot: Vector2,
        abandon: Option<&AtomicBool>,
    ) -> Option<Vec<Pointer>> {
        let is_plain = self.lens(&self.projection()).is_none()
            && self.slab().is_none()
            && self.hidden_lines == HiddenLines::Shown;
        (is_plain && self.common.entry_count() >= LEAST_TO_SIFT).then_some(())?;
        let by_entries = || {
            let take = |sieve: &mut Sieve<'_>, (pointer, entry)| sieve.take(pointer, &entry);
            Some(self.sieve(self.common.batches(), dot, abandon, take)?.into_pointers())
        };
        self.sifted_by_overview(dot, abandon).or_else(by_entries)
    }

    /// Several times quicker, but blind to what is blanked in one view alone.
    fn sifted_by_overview(
        &self,
        dot: Vector2,
        abandon: Option<&AtomicBool>,
    ) -> Option<Vec<Pointer>> {
        let common = self.common;
        let overview = common.overview().filter(|_| self.blanked.is_none_or(|it| it.is_empty()))?;
        let mut sieve = self.sieve(overview.batches(), dot, abandon, Sieve::take_item)?;
        let changed = common.in_hand_among(Some(overview.changed()));
        changed.for_each(|(pointer, entry)| sieve.take(pointer, &entry));
        Some(sieve.into_pointers())
    }

    fn sieve<'s, T>(
        &'s self,
        batches: impl IndexedParallelIterator<Item = impl Iterator<Item = T> + Send>,
        dot: Vector2,
        abandon: Option<&AtomicBool>,
        take: impl Fn(&mut Sieve<'s>, T) + Sync,
    ) -> Option<Sieve<'s>> {
        let goes_on = || abandon.is_none_or(|flag| !flag.load(Ordering::Relaxed));
        // Each share needs a sieve as large as the screen.
        let share = batches.len().div_ceil(rayon::current_num_threads()).max(1);
        let sieves = batches.chunks(share).map(|batches| {
            let mut sieve = Sieve::new(self, dot);
            for batch in batches.into_iter().take_while(|_| goes_on()) {
                batch.for_each(|it| take(&mut sieve, it));
            }
            sieve
        });
        sieves.reduce_with(Sieve::joined)
    }
}

struct Sieve<'a> {
    scene: &'a Scene<'a>,
    projection: Affine,
    /// How many dots there are to a pixel, each way.
    density: Vector2,
    columns: usize,
    /// The last entity on each dot, or 0.
    specks: Vec<u32>,
    others: Vec<Pointer>,
}

impl<'a> Sieve<'a> {
    fn new(scene: &'a Scene<'a>, dot: Vector2) -> Self {
        let density = dot.map(f64::recip);
        let dots = scene.window.size.component_mul(&density).map(|count| count as usize + 1);
        let specks = vec![0; dots.x * dots.y];
        Self {
            scene,
            projection: scene.projection(),
            density,
            columns: dots.x,
            specks,
            others: Vec::new(),
        }
    }

    #[inline(always)]
    fn take(&mut self, pointer: Pointer, entry: &Entry) {
        if entry.bounds.is_empty() {
            return;
        }
        let centre = self.projection.point(entry.bounds.centre()).xy();
        let size = (self.projection.linear.abs() * entry.bounds.size()).xy();
        if size.x >= 1.0 || size.y >= 1.0 || entry.is_point() || entry.is_viewport() {
            self.others.extend(self.is_within(centre, size.max() + 2.0).then_some(pointer));
        } else {
            self.take_speck(centre, pointer, entry);
        }
    }

    #[inline(always)]
    fn take_item(&mut self, item: &Item) {
        let (centre, entry) = (self.projection.point(item.centre.cast()).xy(), item.outline());
        let size = f64::from(item.size()) * self.scene.window.scale;
        if size >= 1.0 || entry.is_point() || entry.is_viewport() {
            self.others.extend(self.is_within(centre, size + 2.0).then_some(item.pointer));
        } else {
            self.take_speck(centre, item.pointer, &entry);
        }
    }

    #[inline(always)]
    fn is_within(&self, pixel: Point2, margin: f64) -> bool {
        let window = self.scene.window.size;
        (0..2).all(|axis| -margin <= pixel[axis] && pixel[axis] <= window[axis] + margin)
    }

    #[inline(always)]
    fn take_speck(&mut self, pixel: Point2, pointer: Pointer, entry: &Entry) {
        if !self.is_within(pixel, 0.0) {
            return;
        }
        let [column, row] = [0, 1].map(|axis| (pixel[axis] * self.density[axis]) as u32 as usize);
        let (last, scene) = (&mut self.specks[row * self.columns + column], self.scene);
        if pointer.0 > *last && scene.common.is_in_hand(entry) && scene.shows_entry(entry) {
            *last = pointer.0;
        }
    }

    fn joined(mut self, other: Self) -> Self {
        self.specks
            .iter_mut()
            .zip(other.specks)
            .for_each(|(ours, theirs)| *ours = theirs.max(*ours));
        self.others.extend(other.others);
        self
    }

    fn into_pointers(mut self) -> Vec<Pointer> {
        self.others.extend(self.specks.into_iter().filter(|it| *it != 0).map(Pointer));
        self.others.sort_unstable();
        self.others
    }
}
