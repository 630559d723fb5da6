//! Where two surfaces meet: every branch, and the points at which they only touch.

use anyhow::{Result, ensure};

use super::grid::Cell;
use super::marching::{March, Run};
use super::nearest::facing;
use super::pair::{Contact, Node, Pair};
use super::patch::faces_of;
use super::{Face, Patch};
use crate::geometry::boxes::Boxes;
use crate::geometry::path::Path;
use crate::geometry::{Bounds, Point, Vector, fitting, least_by, tolerance};

const MOST_RUNS: usize = 100_000;
/// Of the smaller surface's size: ends that are nearer are joined.
const JOINING_SHARE: f64 = 3e-5;

#[derive(Debug, Default)]
pub struct Meeting {
    pub curves: Vec<Path>,
    /// Those that are on none of the curves.
    pub points: Vec<Point>,
    /// Whether they also lie on one another somewhere.
    pub overlaps: bool,
}

pub fn meet(first: &[Patch], second: &[Patch]) -> Result<Meeting> {
    let faces = [faces_of(first), faces_of(second)];
    let search = Search::between([&faces[0], &faces[1]])?;
    let (exact, paths) = (search.exact(), search.paths());
    let curve = |chain: &Vec<Link>| {
        let spans = chain
            .iter()
            .flat_map(|link| fitting::simplified(link.of(&paths[link.run].1), exact).spans);
        fitting::simplified(Path::of(spans.collect()), exact)
    };
    let curves = search.chains(&paths).iter().map(curve).collect();
    Ok(Meeting { curves, points: search.lone_points(), overlaps: search.overlaps })
}

/// A run's place among those with a length, and which way it is followed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub run: usize,
    pub is_reversed: bool,
}

impl Link {
    fn of(self, path: &Path) -> Path {
        if self.is_reversed { path.reversed() } else { path.clone() }
    }
}

#[derive(Default)]
pub(super) struct Search {
    runs: Vec<Run>,
    /// Runs that take no notice of trimming.
    scouts: Vec<Run>,
    points: Vec<Point>,
    overlaps: bool,
    /// Of each face of each surface.
    pub bounds: [Vec<Bounds>; 2],
    size: f64,
    reach: f64,
}

impl Search {
    /// Starts from every two cells whose boxes meet, so that no loop is too small to be found.
    pub fn between(faces: [&[Face<'_>]; 2]) -> Result<Self> {
        let cells = faces
            .map(|faces| faces.iter().map(|face| face.untrimmed().cells()).collect::<Vec<_>>());
        let of_face = |cells: &Vec<Cell>| cells.iter().map(|cell| cell.bounds).collect();
        let bounds: [Vec<Bounds>; 2] =
            cells.each_ref().map(|cells| cells.iter().map(of_face).collect());
        let [first, second]: [Bounds; 2] =
            bounds.each_ref().map(|all| all.iter().copied().collect());
        let (size, reach) =
            (first.diagonal().min(second.diagonal()), first.reach().min(second.reach()));
        let mut search = Self { bounds, size, reach, ..Self::default() };
        let [ours, theirs] = cells.map(|cells| {
            let numbered = cells.into_iter().enumerate();
            numbered
                .flat_map(|(face, cells)| cells.into_iter().map(move |cell| (face, cell)))
                .collect::<Vec<_>>()
        });
        let boxes = Boxes::in_space(theirs.iter().map(|(_, cell)| cell.bounds).collect());
        for (face, cell) in &ours {
            let mut near = boxes.meeting(&cell.bounds);
            near.sort_unstable();
            for (other_face, other_cell) in near.into_iter().map(|index| &theirs[index]) {
                let pair =
                    search.pair([&faces[0][*face], &faces[1][*other_face]], [*face, *other_face]);
                let whole = pair.faces.map(Face::untrimmed);
                let places = facing([cell, other_cell], &|side, place| whole[side].tangent(place));
                if let Some(contact) =
                    search.pair([&whole[0], &whole[1]], [*face, *other_face]).contact_near(places)
                {
                    search.take(contact, &pair, [*face, *other_face])?;
                }
            }
        }
        Ok(search)
    }

    pub fn pair<'a>(&self, faces: [&'a Face<'a>; 2], places: [usize; 2]) -> Pair<'a> {
        Pair::new(faces, [0, 1].map(|side| self.bounds[side][places[side]]))
    }

    /// What is this near a line or a circle is one.
    fn exact(&self) -> f64 {
        2.0 * super::EXACT * self.size + 100.0 * tolerance(0.0, self.reach)
    }

    fn take(&mut self, contact: Contact, pair: &Pair<'_>, faces: [usize; 2]) -> Result<()> {
        match contact {
            Contact::Crossing(node) => {
                self.follow(node, &March { pair, is_touching: false }, faces)?
            }
            Contact::Touching(node) => {
                self.follow(node, &March { pair, is_touching: true }, faces)?
            }
            Contact::Point(node) => {
                self.points.extend(pair.holds(node.places).then_some(node.point))
            }
            Contact::Overlap => self.overlaps = true,
        }
        Ok(())
    }

    /// On a trimmed face a curve may be in many pieces. It is first followed as if nothing were trimmed, to find them all.
    fn follow(&mut self, seed: Node, march: &March<'_>, faces: [usize; 2]) -> Result<()> {
        let (pair, margin) = (march.pair, JOINING_SHARE * march.pair.size);
        let is_on = |runs: &[Run], node: &Node| {
            // The first surface's faces are searched in order.
            let mut latest = runs.iter().rev().take_while(|run| run.faces[0] == faces[0]);
            latest.any(|run| run.faces == faces && run.passes(node.point, margin))
        };
        let mut seeds = vec![seed];
        if pair.faces.iter().any(|face| face.domain.is_some()) {
            if is_on(&self.scouts, &seed) {
                return Ok(());
            }
            let whole = pair.faces.map(Face::untrimmed);
            let scout = March { pair: &self.pair([&whole[0], &whole[1]], faces), ..*march }
                .run_through(seed, faces)?;
            seeds.extend(march.seeds_along(&scout));
            self.scouts.push(scout);
        }
        for seed in seeds {
            if pair.holds(seed.places) && !is_on(&self.runs, &seed) {
                self.runs.push(march.run_through(seed, faces)?);
            }
        }
        ensure!(
            self.runs.len() <= MOST_RUNS,
            "the intersection passes the limit of {MOST_RUNS} pieces"
        );
        Ok(())
    }

    /// The runs that have a length, but for those that are found again on both sides of an edge.
    pub fn paths(&self) -> Vec<(&Run, Path)> {
        let margin = JOINING_SHARE * self.size;
        let least = |run: &Run| if run.is_touching { 30.0 * margin } else { margin };
        let long = self.runs.iter().filter(|run| run.bounds.diagonal() > least(run));
        let mut all: Vec<(&Run, Path)> = long.filter_map(|run| Some((run, run.path()?))).collect();
        let rank = |run: &Run| (run.bounds.diagonal() / margin).round() as u64;
        all.sort_by_key(|(run, _)| std::cmp::Reverse(rank(run)));
        let (boxes, mut is_kept) = (
            Boxes::in_space(all.iter().map(|(run, _)| run.bounds.grown(margin)).collect()),
            Vec::new(),
        );
        for (_, path) in &all {
            let is_known = |share: f64| {
                let point = path.at(share * path.last_station());
                let mut near = boxes.meeting(&Bounds::around([point])).into_iter();
                near.any(|other| {
                    is_kept.get(other) == Some(&true) && all[other].0.passes(point, margin / 3.0)
                })
            };
            is_kept.push(![0.0, 0.29, 0.63, 1.0].into_iter().all(is_known));
        }
        all.into_iter().zip(is_kept).filter_map(|(item, is_kept)| is_kept.then_some(item)).collect()
    }

    fn lone_points(&self) -> Vec<Point> {
        let (paths, margin) = (self.paths(), 40.0 * JOINING_SHARE * self.size);
        let mut lone: Vec<Point> = Vec::new();
        for point in
            self.points.iter().copied().chain(self.runs.iter().map(|run| run.nodes[0].point))
        {
            let is_known = lone.iter().any(|known| (known - point).norm() <= margin);
            lone.extend(
                (!is_known && !paths.iter().any(|(run, _)| run.passes(point, margin)))
                    .then_some(point),
            );
        }
        lone
    }

    /// Puts runs end to end. Where several meet, each goes on as straight as it can.
    pub fn chains(&self, paths: &[(&Run, Path)]) -> Vec<Vec<Link>> {
        let margin = JOINING_SHARE * self.size;
        let entry = |link: Link| -> (Point, Vector) {
            let nodes = &paths[link.run].0.nodes;
            let node = nodes[if link.is_reversed { nodes.len() - 1 } else { 0 }];
            (node.point, if link.is_reversed { -node.direction } else { node.direction })
        };
        let turned = |link: Link| Link { is_reversed: !link.is_reversed, ..link };
        let links: Vec<Link> = (0..2 * paths.len())
            .map(|end| Link { run: end / 2, is_reversed: end % 2 == 1 })
            .collect();
        let boxes =
            Boxes::in_space(links.iter().map(|link| Bounds::around([entry(*link).0])).collect());
        let following = |link: Link| {
            let (point, backwards) = entry(turned(link));
            let near = boxes
                .meeting(&Bounds::around([point]).grown(margin))
                .into_iter()
                .map(|index| links[index]);
            let others =
                near.filter(|other| other.run != link.run || other.is_reversed == link.is_reversed);
            least_by(others, |other| entry(*other).1.dot(&backwards))
        };
        let (mut is_used, mut chains) = (vec![false; paths.len()], Vec::new());
        for run in 0..paths.len() {
            if std::mem::replace(&mut is_used[run], true) {
                continue;
            }
            let mut chain = vec![Link { run, is_reversed: true }];
            for _ in 0..2 {
                while let Some(next) =
                    following(chain[chain.len() - 1]).filter(|next| !is_used[next.run])
                {
                    is_used[next.run] = true;
                    chain.push(next);
                }
                chain = chain.into_iter().rev().map(turned).collect();
            }
            chains.push(chain.into_iter().rev().map(turned).collect());
        }
        chains
    }
}
