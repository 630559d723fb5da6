//! An entity as something to measure a distance to.

use anyhow::{Context, Result};

use super::{Body, Shape};
use crate::common::{Common, Pointer};
use crate::geometry::path::Path;
use crate::geometry::surfaces::nearest::Target;
use crate::geometry::surfaces::{Patch, Skin};
use crate::geometry::{Bounds, Frame, Point};
use crate::text::excerpt;

#[derive(Clone, Debug)]
pub enum Place {
    Point(Point),
    Curve(Path),
    Surface(Vec<Patch>),
    Plane(Point, Frame),
}

impl Common {
    pub fn place(&self, pointer: Pointer) -> Result<Place> {
        let (entry, mut skin) = (self.entry(pointer)?, Skin::default());
        self.skins(&entry, None)?.into_iter().for_each(|more| skin.merge(more));
        Ok(match self.decode(&entry)?.shape {
            Shape::Point(point) => Place::Point(point),
            Shape::Body(body) if let Some((point, frame)) = body.plane() => {
                Place::Plane(point, frame)
            }
            shape if let Ok(path) = self.path_of(pointer, &shape) => Place::Curve(path),
            _ => Place::Surface(
                Some(skin)
                    .filter(|skin| !skin.is_empty())
                    .with_context(|| {
                        format!(
                            "{} is not a point, a curve or a surface",
                            excerpt(&self.label(pointer))
                        )
                    })?
                    .into_patches(),
            ),
        })
    }
}

impl Place {
    fn bounds(&self) -> Bounds {
        match self {
            Self::Point(point) | Self::Plane(point, _) => Bounds::around([*point]),
            Self::Curve(path) => path.bounds(),
            Self::Surface(patches) => Skin::from(patches.clone()).rough_bounds(),
        }
    }

    /// What has no end is cut off far beyond a box.
    fn reaching(&self, bounds: &Bounds) -> Self {
        match self {
            Self::Curve(path) => Self::Curve(path.reaching(bounds)),
            Self::Plane(point, frame) => {
                Self::Surface(vec![Body::plane_over(*point, frame, bounds)])
            }
            _ => self.clone(),
        }
    }

    fn target(&self) -> Target<'_> {
        match self {
            Self::Point(point) | Self::Plane(point, _) => Target::of_point(*point),
            Self::Curve(path) => Target::of_path(path),
            Self::Surface(patches) => Target::of_patches(patches),
        }
    }

    /// A point of each, as near as any.
    pub fn nearest(&self, other: &Self) -> Result<[Point; 2]> {
        match (self, other) {
            (Self::Point(from), Self::Point(to)) => return Ok([*from, *to]),
            (Self::Point(from), Self::Curve(path)) => {
                return Ok([*from, path.at(path.nearest(*from))]);
            }
            _ => {}
        }
        let is_endless = |place: &Self| {
            matches!(place, Self::Plane(..))
                || matches!(place, Self::Curve(path) if path.is_endless())
        };
        let between = |first: &Self, second: &Self| {
            Ok(first.target().nearest(&second.target())?.map(|spot| spot.point))
        };
        if !is_endless(self) && !is_endless(other) {
            return between(self, other);
        }
        let both: Bounds = [self.bounds(), other.bounds()].into_iter().collect();
        // Two that have no ends may meet a long way off.
        let margin = if is_endless(self) && is_endless(other) { 1e4 } else { 1.0 };
        let around = both.grown(margin * both.diagonal().max(1e-9 * both.reach()).max(1e-12));
        between(&self.reaching(&around), &other.reaching(&around))
    }
}
