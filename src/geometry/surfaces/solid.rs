//! The area of a skin, and the volume and the moments of what it encloses.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};
use nalgebra::Matrix3;

use super::Skin;
use super::facets::Facets;
use super::grid::Flatness;
use super::integrals::{Gauge, Sums};
use super::nearest::Target;
use super::sewing::{Flaw, Panel, Sewn, Shell};
use crate::geometry::{Bounds, Point, Vector};
use crate::text::numbers;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mass {
    pub area: f64,
    pub volume: f64,
    pub weight: f64,
    pub centre: Point,
    /// The integrals of weight times XX, XY and so on, about the centre.
    pub spread: Matrix3<f64>,
}

impl Mass {
    fn of_sums(sums: &Sums, Gauge { origin, unit }: Gauge) -> Self {
        let (volume, arm) = (sums[1], Vector::new(sums[2], sums[3], sums[4]) / sums[1]);
        let [xx, yy, zz, xy, xz, yz] = [5, 6, 7, 8, 9, 10].map(|index| sums[index]);
        let spread =
            Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz) - arm * arm.transpose() * volume;
        let (spread, volume) =
            (spread * volume.signum() * unit.powi(5), volume.abs() * unit.powi(3));
        Self {
            area: sums[0] * unit.powi(2),
            volume,
            weight: volume,
            centre: origin + arm * unit,
            spread,
        }
    }

    pub fn at_density(self, density: f64) -> Self {
        Self { weight: self.weight * density, spread: self.spread * density, ..self }
    }

    /// As a hollow in something else, whose walls still have an area.
    pub fn taken_away(self) -> Self {
        Self { volume: -self.volume, ..self.at_density(-1.0) }
    }

    pub fn spread_about(&self, point: Point) -> Matrix3<f64> {
        self.spread + (self.centre - point) * (self.centre - point).transpose() * self.weight
    }

    /// The inertia tensor.
    pub fn inertia_about(&self, point: Point) -> Matrix3<f64> {
        let spread = self.spread_about(point);
        Matrix3::identity() * spread.trace() - spread
    }

    /// The radius of gyration for a moment of inertia.
    pub fn gyration(&self, moment: f64) -> f64 {
        (moment / self.weight).max(0.0).sqrt()
    }

    /// Fails if nothing would be left to have a centre.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        let weight = self.weight + other.weight;
        ensure!(weight > 1e-9 * self.weight.abs(), "no weight would be left");
        let centre = other.centre + (self.centre - other.centre) * (self.weight / weight);
        let spread = self.spread_about(centre) + other.spread_about(centre);
        Ok(Self {
            area: self.area + other.area,
            volume: self.volume + other.volume,
            weight,
            centre,
            spread,
        })
    }

    /// Of what some skins enclose between them, at a density of 1. A shell within another is a hollow.
    pub fn of(skins: &[Skin]) -> Result<Self> {
        let mut all = Skin::default();
        skins.iter().for_each(|skin| all.merge(skin.clone()));
        let sewn = Sewn::of(&all);
        let (place, fault) = match sewn.shells() {
            (shells, None) => return combined(sewn.solids(&shells)?),
            // Solids that touch at an edge are each whole.
            (_, Some(Flaw::Branching(_)))
                if skins.len() > 1 && skins.iter().all(|it| Sewn::of(it).shells().1.is_none()) =>
            {
                let each = skins.iter().map(Sewn::of).map(|sewn| sewn.solids(&sewn.shells().0));
                return combined(each.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect());
            }
            (_, Some(Flaw::Open(place))) => {
                (place, "the surface is open, so it has no volume: it has a free edge")
            }
            (_, Some(Flaw::Branching(place))) => {
                (place, "it has no one inside: more than two surfaces share an edge")
            }
            (_, Some(Flaw::OneSided(place))) => {
                (place, "the surface has only one side, and so no volume: it turns over")
            }
        };
        bail!("{fault} at {}", numbers(place.iter()))
    }
}

/// What one shell encloses.
struct Solid {
    mass: Mass,
    skin: Skin,
    /// Points all over it.
    samples: Vec<Point>,
    bounds: Bounds,
}

impl Solid {
    /// A sample of another that is inside it, and one that is outside. Those that are on it say nothing.
    fn sides_of(&self, other: &Self) -> Result<[Option<Point>; 2]> {
        let (patches, mut sides) = (self.skin.clone().into_patches(), [None; 2]);
        let (target, slanting) =
            (Target::of_patches(&patches), Vector::new(0.534, 0.371, 0.759).normalize());
        for point in other.samples.iter().step_by(other.samples.len().div_ceil(250).max(1)) {
            if (target.nearest_to(*point)?.point - point).norm() > 1e-5 * self.bounds.diagonal() {
                let walls = target
                    .pierced(*point, slanting)
                    .iter()
                    .filter(|(distance, _)| *distance > 0.0)
                    .count();
                sides[1 - walls % 2] = Some(*point);
            }
        }
        Ok(sides)
    }

    /// Whether a smaller one is a hollow in it, which may be flush with it. Fails if they cross.
    fn holds(&self, smaller: &Self) -> Result<bool> {
        if self.bounds.gap_to(&smaller.bounds) > 0.1 * self.bounds.diagonal() {
            return Ok(false);
        }
        let place = match self.sides_of(smaller)? {
            [Some(_), None] => return Ok(true),
            [None, Some(_)] => match smaller.sides_of(self)? {
                [Some(place), _] => place,
                _ => return Ok(false),
            },
            [place, _] => place.unwrap_or(smaller.mass.centre),
        };
        bail!(
            "two solids overlap at {}, and neither is a hollow in the other; measure them one by \
             one, or in the accumulator",
            numbers(place.iter())
        )
    }
}

fn combined(mut solids: Vec<Solid>) -> Result<Mass> {
    ensure!(!solids.is_empty(), "it has no surface");
    solids.sort_by(|a, b| b.mass.volume.total_cmp(&a.mass.volume));
    solids.iter().enumerate().try_fold(Mass::default(), |sum, (rank, own)| {
        let is_hollow = solids[..rank].iter().try_fold(false, |is_hollow, larger| {
            larger.holds(own).map(|holds| is_hollow != holds)
        })?;
        sum.plus(&if is_hollow { own.mass.taken_away() } else { own.mass })
    })
}

fn gauge(bounds: &Bounds) -> Gauge {
    Gauge { origin: bounds.centre(), unit: bounds.diagonal().max(f64::MIN_POSITIVE.sqrt()) }
}

impl Skin {
    pub fn area(&self) -> Result<f64> {
        let gauge = gauge(&self.rough_bounds());
        let mut area: f64 =
            self.facets.corners().map(|corners| gauge.over_triangle(corners)[0]).sum();
        for panel in self
            .patches
            .iter()
            .flat_map(|patch| Panel::all_of(patch, Flatness::by_turn(f64::INFINITY)))
        {
            area += gauge.over_panel(&panel, 1)?[0];
        }
        Ok(area * gauge.unit.powi(2))
    }

    /// Makes the patches that are joined face alike, and outwards if they are closed. Returns how many shells they make.
    pub fn orient(&mut self) -> Result<usize> {
        let sides = Sewn::of(self).sides();
        self.patches
            .iter_mut()
            .zip(&sides)
            .for_each(|(patch, (_, is_reversed))| patch.is_reversed = *is_reversed);
        let sewn = Sewn::of(self);
        let (shells, flaw) = sewn.shells();
        let mut is_inwards = Vec::new();
        for shell in shells.iter().filter(|_| flaw.is_none()) {
            let side = sewn
                .panels
                .get(shell[0].0)
                .map_or(1.0, |panel| self.patches[panel.face.patch].side());
            is_inwards.push(sewn.sums(shell, &gauge(&self.rough_bounds()), 2)?[1] * side < 0.0);
        }
        for (patch, (shell, _)) in self.patches.iter_mut().zip(sides) {
            patch.is_reversed ^= is_inwards.get(shell) == Some(&true);
        }
        Ok(shells.len())
    }
}

impl Sewn<'_> {
    fn corners(&self, piece: usize) -> Option<[Point; 3]> {
        let triangle = self.triangles.get(piece.checked_sub(self.panels.len())?)?;
        Some(triangle.map(|vertex| self.vertices[vertex as usize]))
    }

    fn sums(&self, shell: &Shell, gauge: &Gauge, wanted: usize) -> Result<Sums> {
        let of_piece = |&(piece, is_turned): &(usize, bool)| {
            let mut sums = match self.corners(piece) {
                Some(corners) => gauge.over_triangle(corners),
                None => gauge.over_panel(&self.panels[piece], wanted)?,
            };
            sums.rows_mut(1, 10).scale_mut(if is_turned { -1.0 } else { 1.0 });
            Ok(sums)
        };
        shell.iter().map(of_piece).sum()
    }

    /// Some points of a shell, all over it.
    fn samples(&self, shell: &Shell) -> Vec<Point> {
        let on = |piece: usize| match self.corners(piece) {
            Some([a, b, c]) => vec![a, a + ((b - a) + (c - a)) / 3.0],
            None => {
                let Panel { face, rims, .. } = &self.panels[piece];
                let marks = rims
                    .iter()
                    .flat_map(|rim| &rim.marks)
                    .map(|mark| self.vertices[mark.vertex as usize]);
                face.lattice(6)
                    .filter(|place| face.holds(*place))
                    .map(|place| face.point(place))
                    .chain(marks)
                    .collect()
            }
        };
        shell.iter().flat_map(|(piece, _)| on(*piece)).collect()
    }

    fn skin_of(&self, shell: &Shell) -> Skin {
        let patches: BTreeSet<usize> = shell
            .iter()
            .filter_map(|(piece, _)| Some(self.panels.get(*piece)?.face.patch))
            .collect();
        let vertices: Vec<Point> =
            shell.iter().filter_map(|(piece, _)| self.corners(*piece)).flatten().collect();
        let triangles = (0..vertices.len() as u32)
            .step_by(3)
            .map(|first| [first, first + 1, first + 2])
            .collect();
        Skin {
            patches: patches.iter().map(|patch| self.skin.patches[*patch].clone()).collect(),
            facets: Facets { vertices, triangles, sag: 0.0 },
        }
    }

    fn solids(&self, shells: &[Shell]) -> Result<Vec<Solid>> {
        let solid = |shell: &Shell| {
            let samples = self.samples(shell);
            let bounds = Bounds::around(samples.iter().copied());
            let sums = self.sums(shell, &gauge(&bounds), 11)?;
            ensure!(
                sums[1].abs() > 1e-9 * sums[0],
                "the surface is flat against itself, and encloses nothing"
            );
            Ok(Solid {
                mass: Mass::of_sums(&sums, gauge(&bounds)),
                skin: self.skin_of(shell),
                samples,
                bounds,
            })
        };
        shells.iter().map(solid).collect()
    }
}
