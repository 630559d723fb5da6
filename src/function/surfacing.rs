//! What constructions in space need of a draft.

use anyhow::{Context, Result, ensure};

use super::{Answer, Draft, Given, Pick, Value};
use crate::common::{Entry, Flags, Pointer};
use crate::display::hidden;
use crate::entity::walk::Visit;
use crate::entity::{Body, Circle, Shape, Sort};
use crate::geometry::least_squares::Datum;
use crate::geometry::overdraw::Trace;
use crate::geometry::path::Path;
use crate::geometry::surfaces::nearest::{Spot, Target};
use crate::geometry::surfaces::{Patch, Skin, picture};
use crate::geometry::{Affine, Bounds, Frame, Point, Vector};
use crate::text::listed;

impl Draft<'_> {
    /// All the surface of an entity; a plane's is its square.
    pub fn skin(&self, pointer: Pointer) -> Result<Skin> {
        let skin = self.skin_if_any(pointer)?;
        ensure!(!skin.is_empty(), "{} is not a surface, and holds none", self.label(pointer));
        Ok(skin)
    }

    fn skin_if_any(&self, pointer: Pointer) -> Result<Skin> {
        let (entry, mut skin) = (self.common.entry(pointer)?, Skin::default());
        match entry.is_surface() && !entry.draws_others() {
            true => skin = self.shape(pointer)?.skin(),
            false => {
                self.common.skins(&entry, self.back)?.into_iter().for_each(|more| skin.merge(more))
            }
        }
        Ok(skin)
    }

    /// Those of a selection, as one. Warns of what has none.
    pub fn skins(&mut self, selection: &[Pointer]) -> Result<Skin> {
        let (mut all, mut others) = (Skin::default(), Vec::new());
        for pointer in selection {
            match self.skin_if_any(*pointer)? {
                skin if skin.is_empty() || self.common.entry(*pointer)?.kind == 18 => {
                    others.push(self.label(*pointer))
                }
                skin => all.merge(skin),
            }
        }
        ensure!(!all.is_empty(), "no surface was selected");
        if self.is_first_time && !others.is_empty() {
            self.warn(format!(
                "left out, as they are not surfaces with an area: {}",
                listed(&others)
            ));
        }
        Ok(all)
    }

    pub fn patches(&self, surface: Pick) -> Result<Vec<Patch>> {
        Ok(self.skin(surface.pointer)?.into_patches())
    }

    /// Likewise, but a plane goes on far enough to meet whatever is in a box.
    pub fn patches_over(&self, surface: Pick, bounds: &Bounds) -> Result<Vec<Patch>> {
        match self.plane_of(surface) {
            Ok((point, frame)) => {
                let least = self.skin(surface.pointer)?.rough_bounds().diagonal() * 1e-3;
                Ok(vec![Body::plane_over(
                    point,
                    &frame,
                    &bounds.grown(least + 0.2 * bounds.diagonal()),
                )])
            }
            Err(_) => self.patches(surface),
        }
    }

    /// Its middle and its axes.
    pub fn plane_of(&self, plane: Pick) -> Result<(Point, Frame)> {
        let own =
            if let Shape::Body(body) = self.shape(plane.pointer)? { body.plane() } else { None };
        own.with_context(|| format!("{} is not a plane", self.label(plane.pointer)))
    }

    pub fn at_parameters(&self, surface: Pick, [u, v]: [f64; 2]) -> Result<(Point, Vector)> {
        self.shape(surface.pointer)?
            .at_parameters([u, v])
            .with_context(|| self.label(surface.pointer))
    }

    /// A whole circle starts at the same place however it has been turned, so that a surface's seam does.
    pub fn finite_path(&self, curve: Pointer) -> Result<Path> {
        if let Shape::Circle(circle) = self.shape(curve)?
            && let Some(frame) =
                Frame::about_normal(circle.plane.frame.z).filter(|_| circle.arc.is_closed())
        {
            return self
                .common
                .path_of(curve, &Circle::whole(frame, circle.centre(), circle.arc.radius).into());
        }
        let path = self.path(curve)?;
        ensure!(!path.is_endless(), "{} has no end", self.label(curve));
        Ok(path)
    }

    pub fn finite_paths(&self, curves: &[Pointer]) -> Result<Vec<Path>> {
        ensure!(!curves.is_empty(), "no curve was selected");
        curves.iter().map(|curve| self.finite_path(*curve)).collect()
    }

    /// Those of a selection, and of the groups in it. Warns of what is no curve.
    pub fn boundary_curves(&mut self, selection: &[Pointer]) -> Result<Vec<Path>> {
        let (mut paths, mut others) = (Vec::new(), Vec::new());
        for (pointer, _) in
            selection.iter().map(|it| self.leaves(*it)).collect::<Result<Vec<_>>>()?.concat()
        {
            match self.path(pointer) {
                Ok(path) if !path.is_endless() => paths.push(path),
                _ => others.push(self.label(pointer)),
            }
        }
        ensure!(!paths.is_empty(), "no curve with a length was selected");
        if !others.is_empty() && self.is_first_time {
            self.warn(format!(
                "left out of the boundary, as they are not curves with ends: {}",
                listed(&others)
            ));
        }
        Ok(paths)
    }

    /// The start of a line or a vector, and its step to its end.
    pub fn arrow(&self, pick: Pick) -> Result<(Point, Vector)> {
        self.line(pick).map(|line| (line.start, line.end - line.start))
    }

    /// With as many paths as the modals say.
    pub fn body(&self, sort: Sort, patches: Vec<Patch>) -> Result<Body> {
        ensure!(
            patches.iter().any(|patch| !patch.faces().is_empty()),
            "the surface would have no area"
        );
        let paths = self.common.modals.surface_paths;
        picture(&patches, None).map(|_| Body { sort, patches, paths })
    }

    pub fn create_surface(&mut self, sort: Sort, patches: Vec<Patch>) -> Result<()> {
        self.create(self.body(sort, patches)?)
    }

    /// What a view sees of some entities, with what is hidden marked, in that view's XT and YT.
    pub fn hidden_line_drawing(
        &self,
        selection: &[Pointer],
        view: &Frame,
    ) -> Result<Vec<Trace<()>>> {
        let is_drawn = |entry: &Entry| {
            !entry.is_annotation() && !matches!(entry.kind, 1 | 7 | 18 | 32..=40 | 86..=89)
        };
        let mut entries: Vec<Entry> =
            selection.iter().map(|it| self.common.entry(*it)).collect::<Result<_>>()?;
        entries.retain(is_drawn);
        ensure!(!entries.is_empty(), "no surface or curve was selected");
        let is_wanted = |visit: &Visit<'_>| {
            is_drawn(visit.entry) && !visit.entry.flags.contains(Flags::BLANKED | Flags::DORMANT)
        };
        let projection = view.model_to_local().after(&self.back.unwrap_or(Affine::IDENTITY));
        hidden::drawing(self.common, &entries, projection, &is_wanted)
    }
}

impl Answer<Point> {
    /// One for each place where a curve meets something in space.
    pub fn of_hits(target: &Target<'_>, path: &Path) -> Vec<Self> {
        let answer = |[along, spot]: [Spot; 2]| Self {
            item: spot.point,
            places: vec![spot.point; 2],
            branch: 0,
            share: along.station() / path.last_station(),
            is_within: true,
        };
        target.hits(path).into_iter().map(answer).collect()
    }
}

impl Given {
    /// After a point: the curve must pass through it.
    pub const FIX: &str = "FIX";
    /// After a point: the curve leaves it towards the position that follows.
    pub const TOWARD: &str = "TOWARD";

    /// The positions of a parameter that takes many, each with what the words after it say. CLOSE repeats the first.
    pub fn data(&self, name: &str) -> Result<Vec<Datum>> {
        let (mut values, mut data) = (self.all(name), Vec::<Datum>::new());
        while let Some(value) = values.next() {
            let Some(word) = value.text() else {
                data.extend(value.point().map(Datum::from));
                continue;
            };
            let first = data.first().copied();
            let last = data.last_mut().with_context(|| format!("{word} must follow a point"))?;
            match word {
                Self::FIX => last.is_fixed = true,
                Self::TOWARD => {
                    let direction = values
                        .next()
                        .and_then(Value::point)
                        .and_then(|it| (it - last.point).try_normalize(0.0));
                    last.direction =
                        Some(direction.context("TOWARD must be followed by another position")?);
                }
                _ => {
                    ensure!(values.next().is_none(), "CLOSE must come last");
                    let closing = first.filter(|first| first.point != last.point);
                    data.extend(closing);
                }
            }
        }
        Ok(data)
    }

    /// An offset, as a unit vector.
    pub fn direction(&self, name: &str) -> Result<Option<Vector>> {
        let unit =
            |offset: Vector| offset.try_normalize(0.0).context("the direction has no length");
        self.optional(name).map(unit).transpose()
    }
}
