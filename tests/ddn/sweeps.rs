//! The tool, swept along G-code as it was written. `DDN_SEEDS=500` tries more cases than the usual few.

use std::f64::consts::TAU;

use crate::gcode::*;

/// The usual one of the N/C modals, and what the chords of the reader's own arcs add.
const TOLERANCE: f64 = 0.01 + 0.001;

/// SplitMix64.
struct Dice(u64);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        low + (high - low) * ((mixed ^ mixed >> 31) >> 11) as f64 / (1u64 << 53) as f64
    }

    fn among<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0.0, choices.len() as f64) as usize]
    }
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("DDN_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// A statement that makes a closed curve, and a polygon that is within a micrometre of that curve.
struct Outline {
    statement: String,
    corners: Vec<[f64; 2]>,
}

impl Outline {
    fn polygon(corners: Vec<[f64; 2]>) -> Self {
        let listed: String = corners.iter().map(|[x, y]| format!("{x}, {y}, ")).collect();
        Self { statement: format!("STRING/{listed}CLOSE"), corners }
    }

    fn star(dice: &mut Dice, [x, y]: [f64; 2], radii: [f64; 2], count: u32) -> Self {
        let corner = |index: u32| {
            let (angle, radius) = (
                TAU * (f64::from(index) + dice.between(0.0, 0.6)) / f64::from(count),
                dice.between(radii[0], radii[1]),
            );
            [x + radius * angle.cos(), y + radius * angle.sin()]
        };
        Self::polygon((0..count).map(corner).collect())
    }

    fn ellipse([x, y]: [f64; 2], [a, b]: [f64; 2]) -> Self {
        let count = (80.0 * a.sqrt()) as u32;
        let angles = (0..count).map(|index| TAU * f64::from(index) / f64::from(count));
        let statement = if a == b {
            format!("CIRCLE/{x}, {y}, {a}")
        } else {
            format!("ELLIPS/CENTER, {x}, {y}, {a}, {b}")
        };
        Self {
            statement,
            corners: angles.map(|angle| [x + a * angle.cos(), y + b * angle.sin()]).collect(),
        }
    }

    /// In whole numbers, so that slots are exactly as wide as tools and steps.
    fn comb(dice: &mut Dice) -> Self {
        let (mut corners, mut x) = (vec![[-28.0, -20.0], [28.0, -20.0]], 28.0);
        while x > -28.0 {
            let (height, next) = (
                dice.among(&[-14.0, -8.0, 0.0, 10.0, 22.0]),
                (x - dice.among(&[3.0, 4.0, 6.0, 8.0, 12.0f64])).max(-28.0),
            );
            corners.extend([[x, height], [next, height]]);
            x = next;
        }
        corners.dedup();
        Self::polygon(corners)
    }

    /// Negative outside it.
    fn depth(&self, [x, y]: [f64; 2]) -> f64 {
        let (mut distance, mut is_inside) = (f64::INFINITY, false);
        for (from, to) in self.corners.iter().zip(self.corners.iter().cycle().skip(1)) {
            distance = distance.min(nearest(from, to, [x, y]).1);
            is_inside ^= (from[1] > y) != (to[1] > y)
                && x < from[0] + (y - from[1]) / (to[1] - from[1]) * (to[0] - from[0]);
        }
        if is_inside { distance } else { -distance }
    }
}

/// The first is the boundary, and the rest are islands.
struct Region(Vec<Outline>);

impl Region {
    fn random(dice: &mut Dice) -> Self {
        let count = dice.among(&[5, 8, 13, 30]);
        let mut region = Self(vec![match dice.among(&[0, 0, 0, 1, 1, 2]) {
            0 => Outline::star(dice, [0.0; 2], [12.0, 29.0], count),
            1 => Outline::comb(dice),
            _ => Outline::ellipse([0.0; 2], [28.0, dice.among(&[28.0, 17.0])]),
        }]);
        for _ in 0..10 {
            let (centre, radius) =
                ([0; 2].map(|_| dice.between(-20.0, 20.0).round()), dice.between(1.0, 6.0).round());
            if region.0.len() < 5 && region.depth(centre) > radius + 0.2 {
                let is_round = dice.among(&[true, false]);
                region.0.push(if is_round {
                    Outline::ellipse(centre, [radius; 2])
                } else {
                    Outline::star(dice, centre, [radius / 2.0, radius], 5)
                });
            }
        }
        region
    }

    fn depth(&self, place: [f64; 2]) -> f64 {
        self.0[1..]
            .iter()
            .fold(self.0[0].depth(place), |depth, island| depth.min(-island.depth(place)))
    }

    fn source(&self) -> String {
        self.0
            .iter()
            .enumerate()
            .map(|(index, outline)| format!("B{index} = {}\n", outline.statement))
            .collect()
    }
}

/// Cuts a block whose top is at zero, and checks every leg on the way.
fn machined(source: &str, radius: f64, down: f64, clearance: &dyn Fn([f64; 2]) -> f64) -> Stock {
    let mut stock = Stock::new(30.0, 0.31, 0.0);
    for leg in legs(&program(source, &[])).iter().filter(|leg| leg.from[2].min(leg.to[2]) < 0.0) {
        let allowed = if leg.is_rapid { 0.0 } else { down + 1e-3 };
        // Less a little, so as not to graze the wall of the level above.
        assert!(stock.sweep(leg, radius - TOLERANCE) <= allowed, "{leg:?} cuts too deep\n{source}");
        let mut gone = 0.0;
        while gone <= leg.length() {
            let [x, y, _] = leg.along(gone / leg.length());
            let spare = clearance([x, y]) - radius + TOLERANCE;
            assert!(spare >= 0.0, "{leg:?} gouges\n{source}");
            gone += spare.max(0.2);
        }
    }
    stock
}

#[test]
fn pockets_are_cleared_with_no_gouge_and_no_rapid_move_through_stock() {
    for seed in seeds(12) {
        let dice = &mut Dice(seed);
        let (region, diameter) = (Region::random(dice), dice.among(&[3.0, 4.0, 6.0, 8.0]));
        let (step, radius) = (diameter * dice.among(&[0.3, 0.5, 0.75, 0.9, 0.9]), diameter / 2.0);
        let modal = dice.among(&[
            "RAMP, 5",
            "RAMP, 90",
            "MILLING, CONVENTIONAL",
            "FINISH, 0.3\nNCMODE/LEADIN, 2",
        ]);
        let islands: String =
            (1..region.0.len()).map(|island| format!(", ISLAND, B{island}")).collect();
        let source = format!(
            "{}NCMODE/DOWN, 1.5\nNCMODE/{modal}\nT = TOOL/MILL, DIA, {diameter}\nPOCKET/B0{islands}, TOOL, T, DEPTH, 3, STEP, {step}",
            region.source()
        );
        let stock = machined(&source, radius, 1.5, &|place| region.depth(place));
        let depths =
            Vec::from_iter((0..stock.heights.len()).map(|node| region.depth(stock.place(node))));
        assert!(stock.heights.iter().all(|height| *height >= -3.0), "{source}");
        for node in
            (0..depths.len()).filter(|node| depths[*node] > 0.0 && stock.heights[*node] > -3.0)
        {
            let place = stock.place(node);
            let reaches = |centre: usize| {
                let own = stock.place(centre);
                depths[centre] >= radius + 1e-3
                    && nearest(&own, &own, place).1 < radius - 3.0 * TOLERANCE
            };
            assert!(
                !stock.nodes(&place, &place, radius).any(reaches),
                "material is left at {place:?}\n{source}"
            );
        }
    }
}

#[test]
fn profiles_and_their_leads_stay_outside_the_part_and_touch_all_that_they_can() {
    for seed in seeds(6) {
        let dice = &mut Dice(1000 + seed);
        let region = Region(Region::random(dice).0.into_iter().take(1).collect());
        let rough = dice.among(&["", ", ROUGH, 4, STEP, 1.5"]);
        let modals = "NCMODE/DOWN, 2\nNCMODE/LEADIN, 3\nNCMODE/LEADOUT, 2";
        let source = format!(
            "{}{modals}\nT = TOOL/MILL, DIA, 4\nPROFIL/B0, OUTSIDE, TOOL, T, DEPTH, 4{rough}",
            region.source()
        );
        let stock = machined(&source, 2.0, 2.0, &|place| -region.depth(place));
        let is_on_path = |node: &usize| (region.depth(stock.place(*node)) + 2.5).abs() < 0.5;
        assert!(
            (0..stock.heights.len()).filter(is_on_path).all(|node| stock.heights[node] == -4.0),
            "{source}"
        );
    }
}

/// A bicubic over the square from -12 to 12, whose poles are evenly spaced in plan.
struct Landscape([[f64; 4]; 4]);

impl Landscape {
    fn height(&self, place: [f64; 2]) -> f64 {
        let [across, up] = place.map(|it| (it + 12.0) / 24.0).map(|t| {
            [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)]
        });
        (0..16).map(|pole| self.0[pole / 4][pole % 4] * up[pole / 4] * across[pole % 4]).sum()
    }

    /// The cosine of its slope.
    fn flatness(&self, [x, y]: [f64; 2]) -> f64 {
        let slopes = [[x + 1e-4, y], [x, y + 1e-4]]
            .map(|near| (self.height(near) - self.height([x, y])) / 1e-4);
        slopes[0].hypot(slopes[1]).atan().cos()
    }

    fn source(&self) -> String {
        let pole = |pole: usize| {
            format!(
                ", [{}, {}, {}]",
                (pole % 4 * 8) as f64 - 12.0,
                (pole / 4 * 8) as f64 - 12.0,
                self.0[pole / 4][pole % 4]
            )
        };
        format!("S = BEZSRF/COLUMNS, 4, POLES{}\n", (0..16).map(pole).collect::<String>())
    }
}

#[test]
fn surfaces_are_milled_with_no_gouge_and_no_scallop_higher_than_was_asked() {
    for seed in seeds(3) {
        let dice = &mut Dice(2000 + seed);
        let land = Landscape([0; 4].map(|_| [0; 4].map(|_| dice.between(-9.0, -1.0))));
        let (corner, angle) = ([2.0, 0.8, 0.0][seed as usize % 3], dice.among(&[0, 30, 90]));
        let source = format!(
            "{}T = TOOL/MILL, DIA, 4, CORNER, {corner}\nSRFMIL/S, TOOL, T, SCALLOP, 0.1, ATANGL, {angle}",
            land.source()
        );
        let mut stock = Stock::new(12.0, 0.3, 0.0);
        for leg in legs(&program(&source, &[])) {
            let deepest =
                leg.places(0.08).map(|tip| stock.press(tip, 2.0, corner)).fold(0.0, f64::max);
            assert!(!leg.is_rapid || deepest < 1e-3, "{leg:?} runs through stock\n{source}");
        }
        for (node, height) in stock.heights.iter().enumerate() {
            let place = stock.place(node);
            let left = (height - land.height(place)) * land.flatness(place);
            assert!(left >= -TOLERANCE, "it gouges by {left} at {place:?}\n{source}");
            // A flat end cannot reach into every hollow, nor any tool the edge that its axis may not pass.
            let is_reached = corner == 2.0 && place.iter().all(|it| it.abs() < 10.0);
            assert!(
                left <= if is_reached { 0.1 + 2.0 * TOLERANCE } else { 2.5 },
                "it leaves {left} at {place:?}\n{source}"
            );
        }
    }
}

#[test]
fn a_cutter_climbs_over_cliffs_and_balls_and_keeps_within_its_containment() {
    let source = "B = HEXAHEDRON/[-8, -5, -6], [-2, 5, -1]\nS = SPHERE/CENTER, 4, 0, -6, RADIUS, 4\nC = CIRCLE/0, 0, 10\n";
    let height = |[x, y]: [f64; 2]| match 16.0 - (x - 4.0).powi(2) - y * y {
        _ if (x + 5.0).abs() < 3.0 - TOLERANCE && y.abs() < 5.0 - TOLERANCE => -1.0,
        square if square > 1.0 => square.sqrt() - 6.0 - 3.0 * TOLERANCE,
        _ => -10.0,
    };
    for corner in [0.0, 0.5, 1.5] {
        let source = format!(
            "{source}T = TOOL/MILL, DIA, 3, CORNER, {corner}\nSRFMIL/B, S, TOOL, T, STEP, 1.1, ATANGL, 20, WITHIN, C"
        );
        let mut stock = Stock::new(12.0, 0.23, 0.0);
        for tip in legs(&program(&source, &[]))
            .into_iter()
            .filter(|leg| !leg.is_rapid)
            .flat_map(|leg| leg.places(0.15))
        {
            assert!(tip[0].hypot(tip[1]) <= 10.0 + 1e-4);
            stock.press(tip, 1.5, corner);
        }
        let gouge = (0..stock.heights.len())
            .find(|node| stock.heights[*node] < height(stock.place(*node)) - TOLERANCE);
        assert_eq!(gouge.map(|node| stock.place(node)), None, "{source}");
    }
}

#[test]
fn a_lathe_tools_nose_never_enters_the_profile_and_finishes_what_it_reaches() {
    for seed in seeds(8) {
        let dice = &mut Dice(3000 + seed);
        let (side, word, bar) = dice.among(&[(1.0, "OUTSIDE", 20.0), (-1.0, "INSIDE", 3.0)]);
        let mut corners = vec![[0.0, 11.0 - side * 4.0]];
        for _ in 0..6 {
            let ([x, y], length) = (corners[corners.len() - 1], dice.between(3.0, 8.0));
            let rise = side * dice.among(&[-0.8, 1.0, 1.9]);
            corners.extend([[x - length, y], [x - length - dice.among(&[0.0, 2.0]), y + rise]]);
        }
        let listed =
            corners.iter().map(|[x, y]| format!("{x}, {y}")).collect::<Vec<_>>().join(", ");
        let operation =
            |which: &str| format!("LATHE/{which}, S, {word}, TOOL, T, BAR, {}\n", 2.0 * bar);
        let source = format!(
            "S = STRING/{listed}\nT = TOOL/TURN, NOSE, 0.4, ANGLE, 30\nNCMODE/FINISH, 0.2\n{}{}",
            operation("ROUGH"),
            operation("CONTOUR")
        );
        let end = corners[corners.len() - 1];
        let part = Outline::polygon(
            [&corners[..], &[[end[0], 11.0 - side * 30.0], [0.0, 11.0 - side * 30.0]]].concat(),
        );
        let (mut stock, mut centres) = (Stock::new(62.0, 0.2, 1.0), Vec::new());
        for leg in legs(&program(&source, &["--post", "linuxcnc-lathe"])) {
            let centre = |[x, y, _]: Place| [x + 0.4, y + side * 0.4, 0.0];
            let leg = Leg { from: centre(leg.from), to: centre(leg.to), ..leg };
            for [x, y, _] in leg.places(0.1) {
                assert!(part.depth([x, y]) <= TOLERANCE - 0.4, "it gouges at {x}, {y}\n{source}");
                let is_in_bar = x < 0.4 && side * (y - bar) < 0.4;
                assert!(!(leg.is_rapid && is_in_bar), "{leg:?} runs through the bar\n{source}");
            }
            stock.sweep(&leg, 0.8);
            centres.push(leg);
        }
        let is_touched = |place: [f64; 2]| {
            centres.iter().any(|leg| nearest(&leg.from, &leg.to, place).1 <= 0.4 + TOLERANCE)
        };
        assert!(
            corners.chunks_exact(2).all(|land| is_touched([land[1][0] + 0.5, land[1][1]])),
            "{source}"
        );
        let is_scrap = |[x, y]: [f64; 2]| {
            (end[0] + 1.0..0.0).contains(&x)
                && (0.0..30.0).contains(&y)
                && side * (y - bar) < 0.0
                && part.depth([x, y]) < -1.0
        };
        assert!(
            (0..stock.heights.len())
                .all(|node| stock.heights[node] == 0.0 || !is_scrap(stock.place(node))),
            "{source}"
        );
    }
}
