//! The curve-driven surface: a profile that is carried along a spine without twisting.

use anyhow::{Result, bail};

use super::track::{hermite, interval};
use super::{Tangent, Track};
use crate::geometry::path::Path;
use crate::geometry::span::Jet;
use crate::geometry::{Affine, Frame, Point2, Vector, sin_cos, steps};
use crate::text::numbers;

/// A plane spine needs none, as its normal stays the same. With these, one in space twists by under 1e-6.
const STATIONS_IN_A_SPAN: usize = 24;

/// U runs along the profile, and V along the spine.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    /// Where it is at the start of the spine.
    pub profile: Track,
    pub spine: Track,
    stations: Vec<Station>,
}

/// A direction square to the spine, and its derivative.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Station {
    share: f64,
    side: Vector,
    rate: Vector,
}

/// Of the unit tangent.
fn turning(jet: &Jet) -> Vector {
    let along = jet.direction();
    (jet.second - along * along.dot(&jet.second)) / jet.first.norm().max(f64::MIN_POSITIVE.sqrt())
}

impl Sweep {
    pub fn along(profile: Path, spine: Path) -> Result<Self> {
        let [start, end] = [0.0, spine.last_station()].map(|station| spine.jet(station));
        let closing =
            (spine.is_closed() && end.turn_to(&start) > Jet::SMOOTH).then_some(start.point);
        if let Some(corner) = spine.corner().or(closing) {
            bail!("the center line has a corner at {}; round it first", numbers(corner.iter()));
        }
        Ok(Self::new(profile.into(), spine.into()))
    }

    pub fn new(profile: Track, spine: Track) -> Self {
        let spans = spine.joints.array_windows();
        let shares =
            spans.flat_map(|range| steps(*range, STATIONS_IN_A_SPAN).take(STATIONS_IN_A_SPAN));
        let jets: Vec<(f64, Jet)> =
            shares.chain([1.0]).map(|share| (share, spine.jet(share))).collect();
        let mut stations = untwisted(&jets);
        if spine.path.is_closed() {
            close(&mut stations, &jets);
        }
        Self { profile, spine, stations }
    }

    pub fn placed(&self, by: &Affine) -> Self {
        Self::new(self.profile.placed(by), self.spine.placed(by))
    }

    /// The moving axes, the spine's direction last, and their derivatives.
    fn axes(&self, share: f64, jet: &Jet) -> [Frame; 2] {
        let index = interval(&self.stations, share, |station| station.share);
        let (from, to) = (self.stations[index], self.stations[index + 1]);
        let width = to.share - from.share;
        let [side, rate, _] = hermite(
            [from.side, to.side],
            [from.rate * width, to.rate * width],
            (share - from.share) / width,
        );
        let (z, z_rate, rate) = (jet.direction(), turning(jet), rate / width);
        let square = side - z * z.dot(&side);
        let square_rate = rate - z_rate * z.dot(&side) - z * (z_rate.dot(&side) + z.dot(&rate));
        let x = square.normalize();
        let x_rate = (square_rate - x * x.dot(&square_rate)) / square.norm();
        [
            Frame { x, y: z.cross(&x), z },
            Frame { x: x_rate, y: z_rate.cross(&x) + z.cross(&x_rate), z: z_rate },
        ]
    }

    pub fn tangent(&self, place: Point2) -> Tangent {
        let (start, spine, profile) =
            (self.spine.jet(0.0), self.spine.jet(place.y), self.profile.jet(place.x));
        let (side, along) = (self.stations[0].side, start.direction());
        let first = Frame { x: side, y: along.cross(&side), z: along };
        let [arm, slope] =
            [profile.point - start.point, profile.first].map(|it| first.vector_to_local(it));
        let [axes, rates] = self.axes(place.y, &spine);
        Tangent {
            point: spine.point + axes.vector_to_model(arm),
            along: [axes.vector_to_model(slope), spine.first + rates.vector_to_model(arm)],
        }
    }
}

/// By Wang's double reflection, from the normal of the spine's first bend.
fn untwisted(jets: &[(f64, Jet)]) -> Vec<Station> {
    let reflected = |vector: Vector, normal: Vector| {
        normal
            .try_normalize(0.0)
            .map_or(vector, |normal| vector - normal * (2.0 * normal.dot(&vector)))
    };
    let mut last = jets[0].1;
    let bend = jets
        .iter()
        .find_map(|(_, jet)| last.direction().cross(&jet.direction()).try_normalize(1e-3));
    let mut side =
        bend.or(Frame::about_normal(last.direction()).map(|frame| frame.x)).unwrap_or(Vector::x());
    let station = |&(share, jet): &(f64, Jet)| {
        let chord = jet.point - last.point;
        if share > 0.0 {
            side = reflected(
                reflected(side, chord),
                jet.direction() - reflected(last.direction(), chord),
            );
        }
        last = jet;
        Station { share, side, rate: -jet.direction() * side.dot(&turning(&jet)) }
    };
    jets.iter().map(station).collect()
}

/// Spreads along a closed spine the twist with which the profile comes back.
fn close(stations: &mut [Station], jets: &[(f64, Jet)]) {
    let (first, last) = (stations[0].side, stations[stations.len() - 1].side);
    let twist = jets[0].1.direction().dot(&last.cross(&first)).atan2(last.dot(&first));
    for (station, (share, jet)) in stations.iter_mut().zip(jets) {
        let ((sine, cosine), along) = (sin_cos(twist * share), jet.direction());
        station.side = station.side * cosine + along.cross(&station.side) * sine;
        station.rate = along.cross(&station.side) * twist - along * station.side.dot(&turning(jet));
    }
}
