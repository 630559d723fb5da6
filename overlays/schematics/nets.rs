//! Nets, which are routed again whenever one of their elements moves.

use anyhow::{Context, Result, bail, ensure};

use super::elements::{self, ELEMENT, Element, MODULE};
use super::routing::{self, Route, Terminal, Wire};
use crate::entity::schematic::{Net, Pin};
use crate::entity::{Justification, Note, Plane, Shape};
use crate::function::{Draft, Function, Given, Kind, Parameter, Pick, Value, Work};
use crate::geometry::{Point, Vector2};
use crate::text::{excerpt, is_same_name, listed, numbers, suggestion};

/// Routing takes their cube.
const MOST_PINS: usize = 200;
const SIGNAL: Parameter = Parameter::new("signal", Kind::Text, "SIGNAL NAME =");

pub const NET: Function = Function {
    key: "schematic.net",
    major: "NET",
    help: "Joins a pin of each of some elements by wires, under a signal name. The wires follow the elements. \
           Nets with the same signal name are one net, so one of a single pin serves as a label.",
    example: "R1 = ELEMENT/'RESISTOR', 'R1', AT, 0, 0\nD1 = ELEMENT/'DIODE', 'D1', AT, 30, 10\nN1 = NET/'OUT', R1, D1, PINS, '2', 'A'",
    parameters: &[
        SIGNAL,
        Parameter::pick("element", ELEMENT, "INDICATE ELEMENT").many(&[]),
        Parameter::new("pin", Kind::Text, "PIN OF EACH, IN TURN =").after("PINS").many(&[]),
    ],
    build: Some(build),
    ..Function::CONSTRUCTION
};

fn build(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let signal = given.get::<&str>("signal")?.trim();
    ensure!(
        !signal.is_empty() && !signal.contains(char::is_control),
        "a net needs a signal name, on one line"
    );
    let picks: Vec<Pick> = given.all("element").filter_map(Value::pick).collect();
    let names: Vec<&str> = given.all("pin").filter_map(Value::text).collect();
    ensure!(
        picks.len() == names.len(),
        "there are {} elements, and {} pins",
        picks.len(),
        names.len()
    );
    ensure!(
        picks.len() <= MOST_PINS,
        "a net has at most {MOST_PINS} pins; give several the same signal name"
    );
    let (mut places, mut terminals) = (Vec::new(), Vec::new());
    for (pick, name) in picks.iter().zip(names) {
        let Shape::Instance(element) = draft.shape(pick.pointer)? else {
            bail!("expected an element")
        };
        let at = pin_named(&draft.common.pins(&element)?, name)
            .with_context(|| draft.label(pick.pointer))?
            .at;
        let to_view = draft.view().model_to_local().after(&element.placement.matrix);
        let body = draft.common.entry(element.placement.template)?.bounds.placed(&to_view);
        terminals.push(Terminal { at: draft.view().to_local(at).xy(), body });
        places.push(at);
    }
    let (plane, step) = (
        Plane::through(draft.view(), places[0]),
        draft.common.modals.length_of_millimetres(MODULE),
    );
    let route = routing::route(&terminals, step);
    draft.create(Net {
        label: label(signal, &route, plane, 0.8 * step),
        terminals: places,
        wires: route.wires.iter().map(|ends| ends.map(|it| plane.to_model(it))).collect(),
        junctions: route.junctions.iter().map(|it| plane.to_model(*it)).collect(),
    })
}

fn pin_named<'a>(pins: &'a [Pin], name: &str) -> Result<&'a Pin> {
    pins.iter().find(|pin| is_same_name(&pin.name, name.trim())).with_context(|| {
        let known: Vec<String> = pins.iter().map(|pin| pin.name.clone()).collect();
        format!(
            "it has no pin {}; its pins are {}",
            excerpt(name),
            if known.is_empty() { "none".to_owned() } else { listed(&known) }
        )
    })
}

/// By the longest wire, for choice a level one; or past the end of a lone stub.
fn label(signal: &str, Route { wires, junctions }: &Route, plane: Plane, height: f64) -> Note {
    let weight = |[a, b]: &&Wire| 4.0 * (a.x - b.x).abs() + (a.y - b.y).abs();
    let [from, to] =
        wires.iter().max_by(|a, b| weight(a).total_cmp(&weight(b))).copied().unwrap_or_default();
    let places = [0.5, 0.75, 0.25].map(|share| from.lerp(&to, share));
    let is_clear =
        |place: &_| junctions.iter().all(|it| nalgebra::distance(it, place) > 2.0 * height);
    let (middle, way) =
        (places.into_iter().find(is_clear).unwrap_or(places[0]), (to - from).normalize());
    let (at, justification) = match (wires.len(), way.x.abs() > 0.5) {
        (1, true) if way.x < 0.0 => (to + Vector2::new(-0.3, -0.5) * height, Justification::Right),
        (1, true) => (to + Vector2::new(0.3, -0.5) * height, Justification::Left),
        (1, false) => (to + Vector2::new(0.0, 0.8 * way.y - 0.5) * height, Justification::Centre),
        (_, true) => (middle + Vector2::new(0.0, 0.35 * height), Justification::Centre),
        (_, false) => (middle + Vector2::new(0.35, -0.5) * height, Justification::Left),
    };
    Note { justification, ..Note::new(plane, at, height, signal.to_owned()) }
}

/// The pin that a value means, given the elements and how near a position must be.
type Finder = for<'a> fn(&'a [Element], &Value, f64) -> Result<(&'a Element, &'a Pin)>;

/// Makes the net of the pin that `find` takes each of a parameter's values to.
fn join(work: &mut Work<'_>, given: &Given, find: Finder) -> Result<()> {
    let (all, reach) =
        (elements::all(work.common)?, work.common.modals.length_of_millimetres(MODULE));
    let pins =
        given.all("pin").map(|value| find(&all, value, reach)).collect::<Result<Vec<_>>>()?;
    let mut values = vec![("signal", Value::Text(given.get::<&str>("signal")?.to_owned()))];
    values.extend(
        pins.iter().map(|(it, _)| ("element", Value::Pick(Pick { pointer: it.pointer, at: None }))),
    );
    values.extend(pins.iter().map(|(_, pin)| ("pin", Value::Text(pin.name.clone()))));
    work.call(&NET, &Given(values))
}

pub const BY_NAMES: Function = Function {
    key: "schematic.net-by-names",
    major: "NET",
    help: "Makes a net of pins that are named by a logical name, a full stop and the pin, such as R1.2.",
    example: "ELEMENT/'RESISTOR', 'R1', AT, 0, 0\nELEMENT/'DIODE', 'D1', AT, 30, 10\nN1 = NET/'OUT', 'R1.2', 'D1.A'",
    parameters: &[SIGNAL, Parameter::new("pin", Kind::Text, "PIN, SUCH AS R1.2 =").many(&[])],
    core: |work, given| join(work, given, named),
    creates: true,
    ..Function::PLAIN
};

fn named<'a>(all: &'a [Element], value: &Value, _: f64) -> Result<(&'a Element, &'a Pin)> {
    let text = value.text().unwrap_or_default().trim();
    let (name, pin) = text
        .split_once('.')
        .with_context(|| format!("expected a pin such as R1.2, not {}", excerpt(text)))?;
    let element = all.iter().find(|it| is_same_name(&it.name, name)).with_context(|| {
        format!(
            "there is no element {}{}",
            excerpt(name),
            suggestion(name, all.iter().map(|it| &it.name))
        )
    })?;
    Ok((element, pin_named(&element.pins, pin).context(element.name.clone())?))
}

pub const BY_POINTING: Function = Function {
    key: "schematic.net-by-pointing",
    help: "Makes a net of the pins that are nearest to some positions.",
    example: "ELEMENT/'RESISTOR', 'R1', AT, 0, 0\nELEMENT/'DIODE', 'D1', AT, 30, 10\nN1 = NET/'OUT', AT, 7.5, 0, 25, 10",
    parameters: &[SIGNAL, Parameter::position("pin", "INDICATE PIN").after("AT").many(&[])],
    core: |work, given| join(work, given, nearest),
    ..BY_NAMES
};

fn nearest<'a>(all: &'a [Element], value: &Value, reach: f64) -> Result<(&'a Element, &'a Pin)> {
    let place: Point = value.point().context("expected a position")?;
    let distance = |(_, pin): &(&Element, &Pin)| (pin.at - place).norm();
    let pins = all.iter().flat_map(|element| element.pins.iter().map(move |pin| (element, pin)));
    let found = pins
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .filter(|it| distance(it) <= 2.0 * reach);
    found.with_context(|| format!("there is no pin near {}", numbers(place.iter())))
}
