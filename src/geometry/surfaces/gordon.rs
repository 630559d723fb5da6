//! The curve mesh surface: two families of curves, each blended across, less the blend of their crossings.

use anyhow::{Result, bail, ensure};

use super::nearest::Target;
use super::track::{hermite, interval};
use super::{Tangent, Track, Warp};
use crate::geometry::path::Path;
use crate::geometry::{Affine, Bounds, Point, Point2, Vector};
use crate::text::{number, numbers};

/// Curves cross if they come within this share of the mesh's size.
const MEETING_SHARE: f64 = 1e-6;

/// Made by [`Gordon::new`], which checks that the fields agree.
#[derive(Clone, Debug, PartialEq)]
pub struct Gordon {
    /// Those along U, and those along V. The knots of each one's warp are where it crosses the others.
    pub curves: [Vec<Track>; 2],
    /// Whether the blend is cubic, with no crease at a curve, or linear.
    pub is_smooth: bool,
    /// For each curve along U.
    crossings: Vec<Vec<Point>>,
}

/// How much a curve counts at some share, and the derivative of that.
struct Weight {
    curve: usize,
    value: f64,
    slope: f64,
}

impl Gordon {
    pub const MOST_CURVES: usize = 100;

    pub fn new(curves: [Vec<Track>; 2], is_smooth: bool) -> Result<Self> {
        let is_whole = |axis: usize| {
            curves[axis].len() >= 2
                && curves[axis].iter().all(|curve| curve.warp.0.len() == curves[1 - axis].len())
        };
        ensure!(is_whole(0) && is_whole(1), "its curves do not make a mesh");
        let along =
            |curve: &Track| curve.warp.0.iter().map(|knot| curve.jet(knot.share).point).collect();
        Ok(Self { crossings: curves[0].iter().map(along).collect(), curves, is_smooth })
    }

    /// The curves of a family may come in any order, and run either way. `label` names one by its family and its place.
    pub fn through(
        families: [Vec<Path>; 2],
        is_smooth: bool,
        label: &dyn Fn(usize, usize) -> String,
    ) -> Result<Self> {
        let is_enough =
            families.iter().all(|family| (2..=Self::MOST_CURVES).contains(&family.len()));
        ensure!(is_enough, "a mesh has from 2 to {} curves each way", Self::MOST_CURVES);
        let stations = stations_of_crossings(&families, label)?;
        // Each family is in the order in which the first curve of the other meets it.
        let orders = [1, 0].map(|other| {
            let mut order: Vec<usize> = (0..stations[other][0].len()).collect();
            order.sort_by(|a, b| stations[other][0][*a].total_cmp(&stations[other][0][*b]));
            order
        });
        let family = |axis: usize| {
            let cut = |curve: &usize| {
                let stations = orders[1 - axis].iter().map(|other| stations[axis][*curve][*other]);
                match between_crossings(&families[axis][*curve], stations.collect()) {
                    Some(cut) => Ok(cut),
                    None => bail!(
                        "{} crosses the other curves in a different order, or two of them at one place",
                        label(axis, *curve)
                    ),
                }
            };
            orders[axis].iter().map(cut).collect::<Result<Vec<_>>>().map(warped)
        };
        Self::new([family(0)?, family(1)?], is_smooth)
    }

    pub fn placed(&self, by: &Affine) -> Self {
        let mut crossings = self.crossings.clone();
        crossings.iter_mut().for_each(|row| by.place_all(row));
        let curves =
            self.curves.each_ref().map(|family| family.iter().map(|it| it.placed(by)).collect());
        Self { curves, crossings, is_smooth: self.is_smooth }
    }

    /// Those of the curves that lie across an axis.
    fn weights(&self, axis: usize, share: f64) -> Vec<Weight> {
        let knots: Vec<f64> = self.curves[axis][0].warp.0.iter().map(|knot| knot.share).collect();
        let index = interval(&knots, share, |knot| *knot);
        let width = knots[index + 1] - knots[index];
        let weight = |curve: usize| {
            let ends = [index, index + 1].map(|end| f64::from(end == curve));
            let slopes = match self.is_smooth && knots.len() > 2 {
                true => [index, index + 1].map(|end| parabola_slope(&knots, end, curve) * width),
                false => [ends[1] - ends[0]; 2],
            };
            let [value, slope, _] = hermite(ends, slopes, (share - knots[index]) / width);
            Weight { curve, value, slope: slope / width }
        };
        (index.saturating_sub(1)..knots.len().min(index + 3)).map(weight).collect()
    }

    pub fn tangent(&self, place: Point2) -> Tangent {
        let weights = [0, 1].map(|axis| self.weights(axis, place[axis]));
        let origin = self.crossings[0][0];
        let mut sum = Tangent { point: origin, along: [Vector::zeros(); 2] };
        for axis in 0..2 {
            for Weight { curve, value, slope } in &weights[1 - axis] {
                let jet = self.curves[axis][*curve].jet(place[axis]);
                sum.point += (jet.point - origin) * *value;
                sum.along[axis] += jet.first * *value;
                sum.along[1 - axis] += (jet.point - origin) * *slope;
            }
        }
        for (row, column) in
            weights[1].iter().flat_map(|row| weights[0].iter().map(move |it| (row, it)))
        {
            let crossing = self.crossings[row.curve][column.curve] - origin;
            sum.point -= crossing * (row.value * column.value);
            sum.along[0] -= crossing * (row.value * column.slope);
            sum.along[1] -= crossing * (row.slope * column.value);
        }
        sum
    }
}

/// The slope at one knot of the parabola through the three nearest, where knot `unit` has 1 and the rest 0.
fn parabola_slope(knots: &[f64], at: usize, unit: usize) -> f64 {
    let first = at.saturating_sub(1).min(knots.len() - 3);
    let others: Vec<f64> =
        (first..first + 3).filter(|it| *it != unit).map(|it| knots[it]).collect();
    match others[..] {
        [a, b] => (2.0 * knots[at] - a - b) / ((knots[unit] - a) * (knots[unit] - b)),
        _ => 0.0,
    }
}

/// By family, by curve, and by the curve that it crosses.
fn stations_of_crossings(
    families: &[Vec<Path>; 2],
    label: &dyn Fn(usize, usize) -> String,
) -> Result<[Vec<Vec<f64>>; 2]> {
    let bounds: Bounds = families.iter().flatten().map(Path::bounds).collect();
    let slack = MEETING_SHARE * bounds.diagonal() + crate::geometry::tolerance(0.0, bounds.reach());
    let targets =
        families.each_ref().map(|family| family.iter().map(Target::of_path).collect::<Vec<_>>());
    let mut stations = families.each_ref().map(|family| vec![Vec::new(); family.len()]);
    for (row, along) in targets[0].iter().enumerate() {
        for (column, across) in targets[1].iter().enumerate() {
            let [ours, theirs] = along.nearest(across)?;
            let gap = (ours.point - theirs.point).norm();
            ensure!(
                gap <= slack,
                "{} and {} do not meet: they pass {} apart at {}",
                label(0, row),
                label(1, column),
                number(gap),
                numbers(ours.point.iter())
            );
            stations[0][row].push(ours.station());
            stations[1][column].push(theirs.station());
        }
    }
    Ok(stations)
}

/// The curve as it runs through some stations, and their shares of it. `None` if they are out of order.
fn between_crossings(path: &Path, stations: Vec<f64>) -> Option<(Track, Vec<f64>)> {
    let last = path.last_station();
    let backwards = (path.reversed(), stations.iter().map(|station| last - station).collect());
    let onwards = |(path, stations): (Path, Vec<f64>)| {
        if !path.is_closed() {
            return (path, stations);
        }
        let started = super::track::started_at(&path, stations[0]);
        let again = |station: &f64| {
            if *station == stations[0] { 0.0 } else { started.nearest(path.at(*station)) }
        };
        let stations = stations.iter().map(again).collect();
        (started, stations)
    };
    let mut ways = [(path.clone(), stations), backwards].into_iter().map(onwards);
    let (path, stations) = ways.find(|(_, stations)| stations.is_sorted_by(|a, b| b - a > 1e-9))?;
    let track = Track::from(path);
    let shares = stations.iter().map(|station| track.share_at(*station)).collect();
    Some((track, shares))
}

/// Gives a family one parameter, so that each crosses a curve of the other at the same share.
fn warped(family: Vec<(Track, Vec<f64>)>) -> Vec<Track> {
    let mut knots = vec![0.0; family[0].1.len()];
    for (_, shares) in &family {
        let whole = shares[shares.len() - 1] - shares[0];
        knots.iter_mut().zip(shares).for_each(|(knot, share)| *knot += (share - shares[0]) / whole);
    }
    let count = family.len() as f64;
    let warp = |(track, shares): (Track, Vec<f64>)| {
        let pairs: Vec<[f64; 2]> =
            knots.iter().zip(shares).map(|(knot, share)| [knot / count, share]).collect();
        Track { warp: Warp::through(&pairs), ..track }
    };
    family.into_iter().map(warp).collect()
}
