//! Trimming, extending and breaking. Each changes the curve itself, and follows its boundary.

use anyhow::{Result, bail, ensure};

use crate::common::Pointer;
use crate::function::{
    Answer, Draft, Filter, Function, Given, NEAR, Overlay, Parameter, Pick, Value, WHICH,
};
use crate::geometry::contact::{self, Spot};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::{Point, loops};
use crate::text::number;

pub static OVERLAY: Overlay =
    Overlay { coreload: 51, name: "TRIM CURVE", functions: &[&TRIM, &EXTEND, &LENGTHEN, &BREAK] };

const CUTTING: Function = Function { repeats: true, ..Function::PLAIN };
/// Stations nearer than this are one.
const SLIVER: f64 = 1e-7;

/// Keeps the first stretch as the curve itself, and makes a curve like it of each other.
fn keep(draft: &mut Draft<'_>, curve: Pointer, path: &Path, stretches: &[[f64; 2]]) -> Result<()> {
    let shape = draft.shape(curve)?;
    draft.outlives_outputs = true;
    draft.alter(curve, shape.portion(path, stretches[0]))?;
    stretches[1..]
        .iter()
        .try_for_each(|stretch| draft.create_like(curve, shape.portion(path, *stretch)))
}

/// The stations of its ends, which are infinite where it has none.
fn limits(path: &Path) -> [f64; 2] {
    [
        if path.endless[0] { f64::NEG_INFINITY } else { 0.0 },
        if path.endless[1] { f64::INFINITY } else { path.last_station() },
    ]
}

const TRIM: Function = Function {
    key: "trim.by-boundaries",
    major: "TRIM",
    help: "Cuts away the piece of a curve that you pick, as far as the boundaries that cross it. \
           A minor word or NEAR also chooses the piece that goes.",
    example: "L1 = LINE/0, 0, 40, 0\nL2 = LINE/30, -5, 30, 5\nTRIM/L1, BY, L2, XLARGE",
    parameters: &[
        Parameter::pick("curve", Filter::CURVE, "INDICATE PIECE TO REMOVE"),
        Parameter::pick("boundary", Filter::CURVE, "INDICATE BOUNDARY; ] ENDS")
            .after("BY")
            .many(&[]),
        Parameter { prompt: "REMOVE WHICH PIECE?", ..WHICH },
        NEAR,
    ],
    build: Some(trim),
    ..CUTTING
};

/// A station at which a boundary crosses, and a number for that boundary and the way that it crosses.
#[derive(Clone, Copy)]
struct Crossing {
    station: f64,
    mark: i64,
}

/// In order along the first path. Boundaries are extended only if none of them reaches it.
fn crossings_along(paths: &[Path]) -> Vec<Crossing> {
    let (curve, mut found) = (&paths[0], Vec::new());
    let ([first, last], is_closed) = (limits(curve), loops::is_nearly_closed(curve));
    let is_inner = |spot: &Spot| {
        if is_closed {
            spot.is_within
        } else {
            (first + SLIVER..last - SLIVER).contains(&spot.station)
        }
    };
    for (index, boundary) in (0..).zip(&paths[1..]) {
        for [ours, theirs] in
            contact::crossings([curve, boundary]).into_iter().filter(|[ours, _]| is_inner(ours))
        {
            let mark = 1 + 2 * index + i64::from(ours.direction.perp(&theirs.direction) > 1e-6);
            found.push((theirs.is_within, Crossing { station: ours.station, mark }));
        }
    }
    let any_reaches = found.iter().any(|(reaches, _)| *reaches);
    let mut crossings: Vec<Crossing> =
        found.into_iter().filter(|it| it.0 == any_reaches).map(|it| it.1).collect();
    crossings.sort_by(|a, b| a.station.total_cmp(&b.station));
    crossings.dedup_by(|a, b| a.station - b.station < SLIVER);
    crossings
}

fn trim(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let picks: Vec<Pick> =
        given.all("curve").chain(given.all("boundary")).filter_map(Value::pick).collect();
    let (curves, path) = (draft.coplanar(&picks, &[])?, draft.path(picks[0].pointer)?);
    let (mut cuts, is_closed, [first, last]) =
        (crossings_along(&curves.paths), loops::is_nearly_closed(&path), limits(&path));
    ensure!(!cuts.is_empty(), "no boundary crosses the curve between its ends");
    ensure!(!is_closed || cuts.len() > 1, "a closed curve must be crossed twice to be trimmed");
    if is_closed {
        cuts.push(Crossing { station: cuts[0].station + last, ..cuts[0] });
    } else {
        cuts.insert(0, Crossing { station: first, mark: 0 });
        cuts.push(Crossing { station: last, mark: 0 });
    }
    let pointed = given
        .optional("near")
        .or(picks[0].at)
        .map(|at| path.nearest(curves.plane.to_model(curves.plane.seen_from(&draft.view(), at))));
    let answers = cuts.array_windows().map(|ends| piece(&path, ends, pointed)).collect();
    let [from, to] = draft.choose(given, &picks, answers)?;
    let wrapped = if to >= last { [to - last, from] } else { [to, from + last] };
    let mut stretches = if is_closed { vec![wrapped] } else { vec![[first, from], [to, last]] };
    stretches.retain(|[from, to]| from < to);
    keep(draft, picks[0].pointer, &path, &stretches)
}

/// Its place is where it was pointed at if it was, so that no shorter piece's middle is nearer.
fn piece(path: &Path, [from, to]: &[Crossing; 2], pointed: Option<f64>) -> Answer<[f64; 2]> {
    let (last, range) = (path.last_station(), from.station..to.station);
    let middle = match [from.station, to.station].map(f64::is_finite) {
        [false, _] => to.station - 1.0,
        [_, false] => from.station + 1.0,
        _ => from.station.midpoint(to.station),
    };
    let wraps = loops::is_nearly_closed(path);
    let middle = if wraps { middle % last } else { middle };
    let holds = |station: &f64| {
        range.contains(station)
            || *station == to.station
            || wraps && range.contains(&(station + last))
    };
    Answer {
        item: [from.station, to.station],
        places: vec![path.at(pointed.filter(holds).unwrap_or(middle))],
        branch: (from.mark << 20) + to.mark,
        share: middle / last,
        is_within: true,
    }
}

/// The same path, with a straight piece to extend at each end that is a spline's.
fn extensible(path: &Path, end: usize) -> Path {
    let mut path = if end == 0 { path.reversed() } else { path.clone() };
    if let Some(last @ Span::Bezier(_)) = path.spans.last() {
        let (jet, length) = (last.jet(1.0), last.length_to(1.0));
        path.spans.push(Span::Line([jet.point, jet.point + jet.direction() * length]));
    }
    if end == 0 { path.reversed() } else { path }
}

/// The stretch of an extensible path that keeps its other end.
fn reaching(path: &Path, end: usize, station: f64) -> [f64; 2] {
    let mut stretch = limits(path);
    stretch[end] = station;
    stretch
}

const EXTEND: Function = Function {
    key: "trim.extend",
    major: "EXTEND",
    help: "Carries the end of a curve that is nearer the pick on to a boundary. A spline goes straight on.",
    example: "L1 = LINE/0, 0, 20, 0\nL2 = LINE/30, -5, 30, 5\nEXTEND/L1, TO, L2",
    parameters: &[
        Parameter::pick("curve", Filter::CURVE, "INDICATE END TO EXTEND"),
        Parameter::pick("boundary", Filter::CURVE, "INDICATE BOUNDARY").after("TO"),
        Parameter { prompt: "EXTEND WHICH END?", ..WHICH },
        NEAR,
    ],
    build: Some(extend),
    ..CUTTING
};

fn extend(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let picks = given.picks(["curve", "boundary"])?;
    let (curves, mut ends) = (draft.coplanar(&picks, &[])?, draft.ends(picks[0])?);
    let reach = |end: &Answer<Point>| {
        first_beyond(&curves.paths[0], &curves.paths[1], end.branch as usize - 1)
    };
    if picks[0].at.is_none() && ends.iter().any(|end| reach(end).is_some()) {
        ends.retain(|end| reach(end).is_some());
    }
    let answers = ends.iter().map(|end| end.with((end.branch as usize - 1, reach(end)))).collect();
    let (end, Some(station)) = draft.choose(given, &picks[..1], answers)? else {
        bail!("the curve does not meet the boundary beyond that end")
    };
    let path = extensible(&draft.path(picks[0].pointer)?, end);
    keep(draft, picks[0].pointer, &path, &[reaching(&path, end, station)])
}

/// The station, on the extensible path, at which the curve first meets the boundary past one of its ends.
fn first_beyond(curve: &Path, boundary: &Path, end: usize) -> Option<f64> {
    let path = extensible(curve, end);
    let (tip, onwards) = if end == 0 {
        ((path.spans.len() - curve.spans.len()) as f64, -1.0)
    } else {
        (curve.last_station(), 1.0)
    };
    // What lies behind the start of an arc also lies ahead of its end.
    let turn = if let [Span::Arc(arc)] = &path.spans[..] {
        std::f64::consts::TAU / arc.sweep.abs()
    } else {
        f64::INFINITY
    };
    let beyond = |spot: &Spot| match (spot.station - tip) * onwards {
        behind if behind < -1.0 - SLIVER => behind + turn,
        distance => distance,
    };
    let hits = contact::crossings([&path, boundary])
        .into_iter()
        .map(|[ours, theirs]| (!theirs.is_within, beyond(&ours)));
    let hits = hits.filter(|(_, distance)| *distance > SLIVER && distance.is_finite());
    hits.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
        .map(|(_, distance)| tip + distance * onwards)
}

const LENGTHEN: Function = Function {
    key: "trim.lengthen",
    major: "EXTEND",
    help: "Makes a curve longer at the end nearer the pick, or by a negative length shorter.",
    example: "L1 = LINE/0, 0, 20, 0\nEXTEND/L1, BY, 5, XLARGE",
    parameters: &[
        Parameter::pick("curve", Filter::CURVE, "INDICATE END TO MOVE"),
        Parameter::number("length", "LENGTH TO ADD =").after("BY"),
        Parameter { prompt: "MOVE WHICH END?", ..WHICH },
        NEAR,
    ],
    build: Some(lengthen),
    ..CUTTING
};

fn lengthen(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (curve, length): (Pick, f64) = (given.get("curve")?, given.get("length")?);
    let ends = draft.ends(curve)?.iter().map(|end| end.with(end.branch as usize - 1)).collect();
    let (end, whole) = (draft.choose(given, &[curve], ends)?, draft.path(curve.pointer)?);
    ensure!(!whole.is_endless(), "a line with no end has no length");
    ensure!(
        whole.length() + length > whole.tolerance(),
        "the curve is only {} long",
        number(whole.length())
    );
    let path = if length > 0.0 { extensible(&whole, end) } else { whole.clone() };
    let onwards = if end == 0 { path.reversed() } else { path.clone() };
    let Some(station) = onwards.station_beyond(whole.length() + length) else {
        bail!("the curve cannot be made so long")
    };
    let station = if end == 0 { path.last_station() - station } else { station };
    keep(draft, curve.pointer, &path, &[reaching(&path, end, station)])
}

const BREAK: Function = Function {
    key: "trim.break",
    major: "BREAK",
    help: "Parts a curve at its points nearest to some positions. The first piece keeps the curve's name.",
    example: "L1 = LINE/0, 0, 40, 0\nL2 = BREAK/L1, AT, 10, 0",
    parameters: &[
        Parameter::pick("curve", Filter::CURVE, "INDICATE CURVE"),
        Parameter::position("at", "INDICATE WHERE; ] ENDS").after("AT").many(&[]),
    ],
    build: Some(part),
    ..Function::CONSTRUCTION
};

fn part(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let curve = given.get::<Pick>("curve")?.pointer;
    let path = draft.path(curve)?;
    let ([first, last], is_closed) = (limits(&path), loops::is_nearly_closed(&path));
    let station =
        |place: Point| if is_closed { path.nearest(place) % last } else { path.nearest(place) };
    let mut stations: Vec<f64> = given.all("at").filter_map(Value::point).map(station).collect();
    stations.sort_by(f64::total_cmp);
    ensure!(!is_closed || stations.len() > 1, "a closed curve must be broken in two places");
    if is_closed {
        stations.push(stations[0] + last);
    } else {
        stations = [&[first], &stations[..], &[last]].concat();
    }
    let stretches: Vec<[f64; 2]> = stations.array_windows().copied().collect();
    ensure!(
        stretches.iter().all(|[from, to]| to - from > SLIVER),
        "a piece would have no length: a position is at an end, or given twice"
    );
    keep(draft, curve, &path, &stretches)
}
