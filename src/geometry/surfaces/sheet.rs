//! A surface by its definition.

use anyhow::Result;

use super::{Face, Gordon, Sweep, Track};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surface::NurbsSurface;
use crate::geometry::{Affine, Point, Point2, Vector, Vector2, sin_cos};

/// A point of a surface, with the derivatives along U and V.
#[derive(Clone, Copy, Debug)]
pub struct Tangent {
    pub point: Point,
    pub along: [Vector; 2],
}

impl Tangent {
    /// Along the normal, and as long as the area for each unit of U times V.
    pub fn stretch(&self) -> Vector {
        self.along[0].cross(&self.along[1])
    }

    /// `None` at a pole, where the derivatives span no plane.
    pub fn normal(&self) -> Option<Vector> {
        let longest = self.along[0].norm_squared().max(self.along[1].norm_squared());
        self.stretch().try_normalize(1e-9 * longest)
    }

    /// The change of place that comes nearest to a move in space.
    pub fn step(&self, offset: Vector) -> Vector2 {
        let [u, v] = self.along;
        let (stretch, longest) = (self.stretch(), u.norm_squared().max(v.norm_squared()));
        if stretch.norm() > 1e-11 * longest {
            let step = Vector2::new(offset.cross(&v).dot(&stretch), u.cross(&offset).dot(&stretch));
            return step / stretch.norm_squared();
        }
        let axis = usize::from(v.norm_squared() > u.norm_squared());
        Vector2::ith(axis, offset.dot(&self.along[axis]) / longest.max(f64::MIN_POSITIVE))
    }
}

/// U runs along the profile, and V round the axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Revolution {
    pub profile: Track,
    pub origin: Point,
    /// Of unit length.
    pub axis: Vector,
    pub start: f64,
    pub sweep: f64,
}

impl Revolution {
    fn tangent(&self, place: Point2) -> Tangent {
        let (sine, cosine) = sin_cos(self.start + self.sweep * place.y);
        let turned = |vector: Vector| {
            let axial = self.axis * self.axis.dot(&vector);
            axial + (vector - axial) * cosine + self.axis.cross(&vector) * sine
        };
        let jet = self.profile.jet(place.x);
        let arm = turned(jet.point - self.origin);
        Tangent {
            point: self.origin + arm,
            along: [turned(jet.first), self.axis.cross(&arm) * self.sweep],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Sheet {
    Revolved(Revolution),
    /// U runs along the curve, and V along the offset.
    Extruded {
        curve: Track,
        offset: Vector,
    },
    /// V runs from the first curve to the second.
    Ruled([Track; 2]),
    Mesh(Gordon),
    Swept(Sweep),
    Spline(NurbsSurface),
    /// Along the normal of its base.
    Offset {
        base: Box<Sheet>,
        distance: f64,
    },
}

impl Sheet {
    pub fn parallelogram(corner: Point, [u, v]: [Vector; 2]) -> Self {
        Self::Extruded { curve: Span::Line([corner, corner + u]).into(), offset: v }
    }

    pub fn is_parallelogram(&self) -> bool {
        matches!(self, Self::Extruded { curve, .. } if matches!(curve.path.spans[..], [Span::Line(_)]))
    }

    pub fn extruded(path: Path, offset: Vector) -> Self {
        Self::Extruded { curve: path.into(), offset }
    }

    /// An offset of an offset is one offset.
    pub fn offset(self, more: f64) -> Self {
        match self {
            Self::Offset { base, distance } => Self::Offset { base, distance: distance + more },
            base => Self::Offset { base: base.into(), distance: more },
        }
    }

    pub fn tangent(&self, place: Point2) -> Tangent {
        match self {
            Self::Revolved(revolution) => revolution.tangent(place),
            Self::Extruded { curve, offset } => {
                let jet = curve.jet(place.x);
                Tangent { point: jet.point + offset * place.y, along: [jet.first, *offset] }
            }
            Self::Ruled(curves) => {
                let [first, second] = [0, 1].map(|curve| curves[curve].jet(place.x));
                let along = [first.first.lerp(&second.first, place.y), second.point - first.point];
                Tangent { point: first.point + along[1] * place.y, along }
            }
            Self::Mesh(mesh) => mesh.tangent(place),
            Self::Swept(sweep) => sweep.tangent(place),
            Self::Spline(spline) => spline.tangent(place),
            Self::Offset { .. } => Face::whole(self).tangent(place),
        }
    }

    /// The rising shares of one parameter between which it is smooth, from 0 to 1.
    pub fn breaks(&self, axis: usize) -> Vec<f64> {
        let mut breaks = match (self, axis) {
            (
                Self::Revolved(Revolution { profile: curve, .. }) | Self::Extruded { curve, .. },
                0,
            ) => curve.breaks(),
            (Self::Ruled(curves), 0) => curves.iter().flat_map(Track::breaks).collect(),
            (Self::Mesh(mesh), _) => mesh.curves[axis].iter().flat_map(Track::breaks).collect(),
            (Self::Swept(sweep), _) => [&sweep.profile, &sweep.spine][axis].breaks(),
            (Self::Spline(spline), _) => spline.bases[axis].breaks(),
            (Self::Offset { base, .. }, _) => base.breaks(axis),
            _ => Vec::new(),
        };
        breaks.retain(|share| (1e-8..1.0 - 1e-8).contains(share));
        breaks.extend([0.0, 1.0]);
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|share, kept| *share - *kept < 1e-8);
        breaks
    }

    /// Each place stays the same point of it. The placement must do the same to all lengths.
    pub fn placed(&self, by: &Affine) -> Self {
        let hand = by.linear.determinant().signum();
        match self {
            Self::Revolved(own) => Self::Revolved(Revolution {
                profile: own.profile.placed(by),
                origin: by.point(own.origin),
                axis: by.vector(own.axis) * hand / by.scale(),
                ..*own
            }),
            Self::Extruded { curve, offset } => {
                Self::Extruded { curve: curve.placed(by), offset: by.vector(*offset) }
            }
            Self::Ruled(curves) => Self::Ruled(curves.each_ref().map(|curve| curve.placed(by))),
            Self::Mesh(mesh) => Self::Mesh(mesh.placed(by)),
            Self::Swept(sweep) => Self::Swept(sweep.placed(by)),
            Self::Spline(spline) => {
                let mut spline = spline.clone();
                by.place_all(&mut spline.controls);
                Self::Spline(spline)
            }
            Self::Offset { base, distance } => base.placed(by).offset(distance * by.scale() * hand),
        }
    }

    /// Likewise for any placement. What that would change the kind of becomes a B-spline first.
    pub fn stretched(&self, by: &Affine) -> Result<Self> {
        let is_rigid = matches!(self, Self::Revolved(_) | Self::Swept(_) | Self::Offset { .. });
        Ok(match is_rigid && !by.is_similarity() {
            true => Self::Spline(self.fitted(1e-8)?).placed(by),
            false => self.placed(by),
        })
    }
}
