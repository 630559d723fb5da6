//! Where a function of U and V is zero, by marching squares.

use std::collections::BTreeMap;

use crate::geometry::Point2;

/// A value up to this counts as below zero, so that rounding draws nothing where all is zero.
const NOISE: f64 = 1e-9;

pub type Field<'a> = dyn Fn(Point2) -> f64 + 'a;

/// The column and the row of its first node, and the axis that it runs along.
type Edge = (usize, usize, usize);

/// Between two places, at one of which it is above zero. By the Illinois rule.
pub fn root(field: &Field<'_>, [mut old, mut new]: [Point2; 2]) -> Point2 {
    let (mut before, mut after) = (field(old), field(new));
    if before.abs() < after.abs() {
        ((old, before), (new, after)) = ((new, after), (old, before));
    }
    for _ in 0..40 {
        if after.abs() <= 1e-14 || before * after >= 0.0 {
            break;
        }
        let place = new.lerp(&old, after / (after - before));
        let value = field(place);
        (old, before) = if value * after < 0.0 { (new, after) } else { (old, before / 2.0) };
        (new, after) = (place, value);
    }
    new
}

/// Rows of places, one for each crossing of the grid. A loop ends with its first place again.
pub fn contours(field: &Field<'_>, [us, vs]: &[Vec<f64>; 2]) -> Vec<Vec<Point2>> {
    let node = |column: usize, row: usize| Point2::new(us[column], vs[row]);
    let row = |row: usize| (0..us.len()).map(|column| field(node(column, row)) > NOISE).collect();
    let above: Vec<Vec<bool>> = (0..vs.len()).map(row).collect();
    let far_end = |(column, row, axis): Edge| (column + 1 - axis, row + axis);
    let is_crossed =
        |edge: &Edge| above[edge.1][edge.0] != above[far_end(*edge).1][far_end(*edge).0];
    let mut links: BTreeMap<Edge, Vec<Edge>> = BTreeMap::new();
    for (column, row) in
        (0..vs.len() - 1).flat_map(|row| (0..us.len() - 1).map(move |it| (it, row)))
    {
        let sides =
            [(column, row, 0), (column + 1, row, 1), (column, row + 1, 0), (column, row, 1)];
        let mut crossed: Vec<Edge> = sides.into_iter().filter(is_crossed).collect();
        let middle = || nalgebra::center(&node(column, row), &node(column + 1, row + 1));
        if crossed.len() == 4 && (field(middle()) > NOISE) != above[row][column] {
            crossed.rotate_left(1);
        }
        for [from, to] in crossed.as_chunks().0 {
            links.entry(*from).or_default().push(*to);
            links.entry(*to).or_default().push(*from);
        }
    }
    let crossing =
        |edge: Edge| root(field, [node(edge.0, edge.1), node(far_end(edge).0, far_end(edge).1)]);
    chains(links).into_iter().map(|chain| chain.into_iter().map(crossing).collect()).collect()
}

fn chains(mut links: BTreeMap<Edge, Vec<Edge>>) -> Vec<Vec<Edge>> {
    let mut starts: Vec<Edge> = links.keys().copied().collect();
    // Those with loose ends come first.
    starts.sort_by_key(|edge| links[edge].len());
    let follow = |start: Edge| {
        let mut chain = vec![start];
        while let Some(next) = links.get_mut(&chain[chain.len() - 1]).and_then(Vec::pop) {
            links.entry(next).or_default().retain(|back| *back != chain[chain.len() - 1]);
            chain.push(next);
        }
        chain
    };
    starts.into_iter().map(follow).filter(|chain| chain.len() > 1).collect()
}

/// Puts a place of the contour between two of them, and so on for as long as `is_coarse` says of the three.
pub fn refined(
    field: &Field<'_>,
    contour: &[Point2],
    is_coarse: &dyn Fn([Point2; 3]) -> bool,
) -> Vec<Point2> {
    const DEEPEST: u32 = 6;
    let mut places = vec![contour[0]];
    let mut waiting: Vec<(Point2, u32)> =
        contour[1..].iter().rev().map(|place| (*place, 0)).collect();
    while let Some((to, depth)) = waiting.pop() {
        let from = places[places.len() - 1];
        match between(field, [from, to]) {
            Some(middle) if depth < DEEPEST && is_coarse([from, middle, to]) => {
                waiting.extend([(to, depth + 1), (middle, depth + 1)])
            }
            middle => places.extend(middle.into_iter().chain([to])),
        }
    }
    places
}

fn between(field: &Field<'_>, [from, to]: [Point2; 2]) -> Option<Point2> {
    let (middle, across) =
        (nalgebra::center(&from, &to), crate::geometry::planar::left_of(to - from));
    if field(middle).abs() <= 1e-13 {
        return Some(middle);
    }
    let ends = |reach: f64| {
        [-reach, reach].map(|way| (middle + across * way).map(|it| it.clamp(0.0, 1.0)))
    };
    let bracket = [0.05, 0.5, 2.0]
        .into_iter()
        .map(ends)
        .find(|[left, right]| field(*left) * field(*right) < 0.0)?;
    Some(root(field, bracket))
}
