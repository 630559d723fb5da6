//! Defining Bezier surfaces.

use anyhow::{Result, bail, ensure};

use super::{CURVE, poles};
use crate::entity::{Sort, describe_gap};
use crate::function::{Band, Draft, Filter, Function, Given, Kind, Numbers, Parameter, Pick};
use crate::geometry::net::{HIGHEST_DEGREE, Net, check_degree};
use crate::geometry::path::Path;
use crate::geometry::surfaces::{Sheet, Track};
use crate::geometry::{Point, loops};

pub const SURFACE: Function =
    Function { major: "BEZSRF", numbers: Numbers::InThrees, ..Function::CONSTRUCTION };

fn create(draft: &mut Draft<'_>, net: &Net) -> Result<()> {
    draft.create_surface(Sort::BEZIER, vec![Sheet::Spline(net.surface()?).into()])
}

pub const POLYGON: Function = Function {
    key: "bezier-surface.polygon",
    help: "The Bezier surface with given poles, row by row. U runs along a row.",
    example: "E1 = BEZSRF/COLUMNS, 3, POLES, 0, 0, 0, 15, 0, 10, 30, 0, 0, 0, 20, 0, 15, 20, -10, 30, 20, 0",
    parameters: &[
        Parameter::new(
            "columns",
            Kind::Integer { least: 2, most: HIGHEST_DEGREE as u32 + 1 },
            "POLES IN A ROW =",
        )
        .after("COLUMNS"),
        Parameter::position("pole", "INDICATE POLE; ] ENDS")
            .after("POLES")
            .banded(Band::Trail)
            .many(&[]),
    ],
    build: Some(|draft, given| {
        let (columns, poles): (usize, Vec<Point>) =
            (given.get("columns")?, given.data("pole")?.iter().map(|it| it.point).collect());
        let is_whole = poles.len().is_multiple_of(columns) && poles.len() > columns;
        ensure!(is_whole, "{} poles do not make two or more rows of {columns}", poles.len());
        create(draft, &Net(poles.chunks(columns).map(<[_]>::to_vec).collect()))
    }),
    ..SURFACE
};

pub const CURVE_SET: Function = Function {
    key: "bezier-surface.curves",
    help: "The Bezier surface through curves, in the order in which they are given. U runs along them.",
    example: "L1 = LINE/0, 0, 30, 0\n\
              L2 = LINE/0, 15, 10, 30, 15, 5\n\
              L3 = LINE/0, 30, 30, 30\n\
              E1 = BEZSRF/THRU, L1, L2, L3",
    parameters: &[CURVE.after("THRU").many(&[])],
    build: Some(|draft, given| {
        let (mut rows, mut last) = (Vec::new(), None::<Path>);
        for Pick { pointer, .. } in given.all("curve").filter_map(|value| value.pick()) {
            let own = draft.finite_path(pointer)?;
            let path = last.map_or(own.clone(), |last| Track::aligned(last, own)[1].path.clone());
            rows.push(poles(draft, pointer, &path)?);
            last = Some(path);
        }
        ensure!(rows.len() >= 2, "a surface needs at least two curves");
        check_degree(rows.len() - 1)?;
        create(draft, &Net::of_rows(rows).lofted()?)
    }),
    ..SURFACE
};

pub const BOUNDED: Function = Function {
    key: "bezier-surface.boundaries",
    help: "The Bezier surface within three or four curves that meet end to end. U runs along the first.",
    example: "B1 = BEZIER/0, 0, 0, 15, 0, 10, 30, 0, 0\n\
              L1 = LINE/30, 0, 30, 20\n\
              L2 = LINE/0, 20, 30, 20\n\
              L3 = LINE/0, 0, 0, 20\n\
              E1 = BEZSRF/BOUNDS, B1, L1, L2, L3",
    parameters: &[Parameter::selection("SELECT BOUNDARY CURVES").after("BOUNDS")],
    build: Some(bounded),
    ..SURFACE
};

fn bounded(draft: &mut Draft<'_>, given: &Given) -> Result<()> {
    let (curves, paths) = (given.selection()?, draft.finite_paths(given.selection()?)?);
    ensure!(
        (3..=4).contains(&curves.len()),
        "a surface is bounded by three or four curves, and not {}",
        curves.len()
    );
    let chains = loops::chains(&paths);
    let [chain @ loops::Chain { is_closed: true, .. }] = &chains[..] else {
        bail!("the boundary is open: {}", describe_gap(&chains))
    };
    let (mut links, mut sides) = (chain.links.clone(), Vec::new());
    links.rotate_left(chain.links.iter().position(|(index, _)| *index == 0).unwrap_or(0));
    for (index, is_reversed) in links {
        sides.push(poles(
            draft,
            curves[index],
            &if is_reversed { paths[index].reversed() } else { paths[index].clone() },
        )?);
    }
    if sides.len() == 3 {
        sides.insert(2, vec![sides[2][0]; 2]);
    }
    sides[2..].iter_mut().for_each(|side| side.reverse());
    let [rows, columns] = [[0, 2], [3, 1]]
        .map(|pair| Net::of_rows(pair.map(|side: usize| sides[side].clone()).to_vec()));
    create(draft, &Net::bounded(&rows, &columns))
}

pub const SWEPT: Function = Function {
    key: "bezier-surface.swept",
    help: "The Bezier surface that a curve sweeps as it is moved along another without turning. U \
           runs along the first.",
    example: "B1 = BEZIER/0, 0, 0, 15, 0, 10, 30, 0, 0\n\
              B2 = BEZIER/0, 0, 0, 0, 15, 8, 0, 30, 0\n\
              E1 = BEZSRF/B1, ALONG, B2",
    parameters: &[CURVE, Parameter::pick("path", Filter::CURVE, "INDICATE PATH").after("ALONG")],
    build: Some(|draft, given| {
        let [profile, path] = given.picks(["curve", "path"])?.map(|pick| pick.pointer);
        let (profile, mut path) = (
            poles(draft, profile, &draft.finite_path(profile)?)?,
            poles(draft, path, &draft.finite_path(path)?)?,
        );
        let gap = |end: &Point| {
            profile.iter().map(|pole| (pole - end).norm()).fold(f64::INFINITY, f64::min)
        };
        if gap(&path[path.len() - 1]) < gap(&path[0]) {
            path.reverse();
        }
        create(draft, &Net::swept(&profile, &path))
    }),
    ..SURFACE
};
