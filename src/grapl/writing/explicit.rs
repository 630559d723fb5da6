//! Turning picks into minor words: the plainest arguments with which a construction gives the same answer.

use anyhow::Result;

use crate::common::{Common, Pointer};
use crate::entity::steps::Step;
use crate::entity::{Detached, Shape};
use crate::function::{Built, Function, Given, Kind, Parameter, Pick, Position, Value, build};
use crate::geometry::Point;

/// The parameters that choose among answers, those that read best first.
const CHOOSERS: [&[&str]; 4] = [&["hand"], &["side"], &["hand_a", "hand_b"], &["which"]];

/// A construction that is tried, and changes nothing.
pub struct Trial<'a> {
    pub common: &'a Common,
    pub function: &'a Function,
    /// Its time and its plane, as if it had never been done.
    pub setting: Step,
}

pub fn is_like(ours: &Detached, theirs: &Detached) -> bool {
    let (Some(our_owned), Some(their_owned)) = (&ours.owned, &theirs.owned) else {
        return ours.entity.shape.is_like(&theirs.entity.shape);
    };
    // An array that has only been built does not point to its copies yet.
    let [our_shape, their_shape] = [ours, theirs].map(|it| {
        let mut shape = it.entity.shape.clone();
        shape.owned_mut().into_iter().for_each(|owned| owned.resize(our_owned.len(), Pointer(0)));
        shape
    });
    our_shape.is_like(&their_shape)
        && our_owned.len() == their_owned.len()
        && our_owned.iter().zip(their_owned).all(|(ours, theirs)| is_like(ours, theirs))
}

impl Built {
    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.made.len(), self.altered.len()) == (other.made.len(), other.altered.len())
            && self.made.iter().zip(&other.made).all(|(a, b)| is_like(a, b))
            && self.altered.iter().zip(&other.altered).all(|(a, b)| a.0 == b.0 && a.1.is_like(&b.1))
    }

    /// The middle and the ends of the first things that it made or altered.
    pub(super) fn places(&self) -> Vec<Point> {
        places(
            self.made
                .iter()
                .map(|made| &made.entity.shape)
                .chain(self.altered.iter().map(|it| &it.1)),
        )
    }
}

pub fn places<'a>(shapes: impl Iterator<Item = &'a Shape>) -> Vec<Point> {
    let on = |shape: &Shape| match shape.path() {
        Some(path) => [0.5, 0.0, 1.0].map(|share| path.at(share * path.last_station())).to_vec(),
        None => shape.anchor().into_iter().collect(),
    };
    shapes.take(2).flat_map(on).collect()
}

impl Trial<'_> {
    pub fn build(&self, given: &Given) -> Result<Built> {
        build(self.common, self.function, given, &mut self.setting.clone())
    }

    fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.function.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// Every way of adding these choices to some arguments.
    fn with_choices(&self, given: &Given, names: &[&str]) -> Vec<Given> {
        names.iter().fold(vec![given.clone()], |so_far, name| {
            let Some(Parameter { name, kind: Kind::Choice(words), .. }) =
                self.parameter(name).filter(|_| given.all(name).next().is_none())
            else {
                return Vec::new();
            };
            let mut order: Vec<usize> = (0..words.len()).collect();
            order.sort_by_key(|index| !["INSIDE", "OUTSIDE"].contains(&words[*index]));
            so_far
                .iter()
                .flat_map(|given| {
                    order.iter().map(move |index| given.with(name, Value::Number(*index as f64)))
                })
                .collect()
        })
    }

    /// `places` are where NEAR is tried, if no minor word will do. `None` if nothing gives the answer.
    pub fn explicit(
        &self,
        given: &Given,
        places: Vec<Point>,
        is_wanted: impl Fn(&Built) -> bool,
    ) -> Option<Given> {
        let unpointed = |(name, value): &(&'static str, Value)| {
            (
                *name,
                value.pick().map_or(value.clone(), |pick| Value::Pick(Pick { at: None, ..pick })),
            )
        };
        let named = Given(given.0.iter().map(unpointed).collect());
        let has_own_near =
            given.all("near").any(|near| near.numbers().iter().any(|it| it.formula.is_some()));
        let is_loose = !has_own_near && self.parameter("near").is_some_and(|near| near.optional);
        let mut bare = named.clone();
        bare.0.retain(|(name, _)| !(is_loose && *name == "near"));

        let by_one = CHOOSERS.iter().flat_map(|names| self.with_choices(&bare, names));
        let by_two = CHOOSERS
            .iter()
            .flat_map(|names| self.with_choices(&bare, names))
            .flat_map(|it| self.with_choices(&it, &["which"]));
        let pointed = given.0.iter().filter_map(|(_, value)| value.pick()?.at);
        let near = places
            .into_iter()
            .chain(pointed)
            .filter(|_| is_loose)
            .map(|place| bare.with("near", Value::Position(Position::at(place))));
        let mut candidates =
            std::iter::once(bare.clone()).chain(by_one).chain(by_two).chain([named]).chain(near);
        candidates.find(|candidate| self.build(candidate).is_ok_and(|built| is_wanted(&built)))
    }
}
