//! Every construction, with its answer worked out by hand. `placed` explains the notation.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2};

pub struct Case {
    pub source: String,
    /// Whether it depends on the view's axes, and so cannot be turned or mirrored.
    pub is_upright: bool,
    pub expected: Vec<Expected>,
}

pub struct Expected {
    pub name: &'static str,
    /// Points on it. Those of an open curve start with its two ends.
    pub points: Vec<[f64; 2]>,
    pub length: Option<f64>,
}

fn case(source: &str) -> Case {
    let given = [
        ("ELLIPSE;", "E = ELLIPS/CENTER, {0 0}, [5], [3], <0>;"),
        // y^2 = 4x
        ("PARABOLA;", "K = PARAB/{0 0}, [1], [-6], [6], <0>;"),
        // By the manual's equations, y = x - x^2 / 4.
        ("ARCH;", "A = SPLINE/{0 0}, {4 0}, GOANG, <45>, ENDANG, <-45>;"),
        ("CORNER;", "A = LINE/{0 0|8 0};B = LINE/{0 6|0 0};"),
    ];
    let source =
        given.iter().fold(source.to_owned(), |source, (short, long)| source.replace(short, long));
    Case { source, is_upright: false, expected: Vec::new() }
}

fn upright(source: &str) -> Case {
    Case { is_upright: true, ..case(source) }
}

impl Case {
    fn point(self, name: &'static str, point: [f64; 2]) -> Self {
        self.through(name, &[point])
    }

    fn through(mut self, name: &'static str, points: &[[f64; 2]]) -> Self {
        self.expected.push(Expected { name, points: points.to_vec(), length: None });
        self
    }

    fn curve(mut self, name: &'static str, points: &[[f64; 2]], length: f64) -> Self {
        self.expected.push(Expected { name, points: points.to_vec(), length: Some(length) });
        self
    }

    fn line(self, name: &'static str, from: [f64; 2], to: [f64; 2]) -> Self {
        self.curve(name, &[from, to], (to[0] - from[0]).hypot(to[1] - from[1]))
    }

    fn circle(self, name: &'static str, [x, y]: [f64; 2], radius: f64) -> Self {
        self.curve(name, &[[x + radius, y], [x, y + radius], [x - radius, y]], 2.0 * PI * radius)
    }
}

/// Along y^2 = 4x, from its vertex.
fn parabola_length(y: f64) -> f64 {
    let t = y / 2.0;
    t * t.hypot(1.0) + t.asinh()
}

pub fn cases() -> Vec<Case> {
    [
        points(),
        intersections(),
        lines(),
        circles(),
        corners(),
        curves(),
        offsets(),
        cuts(),
        copies(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn points() -> Vec<Case> {
    // The ellipse's normal at (3, 2.4) is along (0.12, 0.8 / 3), which is (9, 20).
    vec![
        case("R = POINT/{1 2}, POLAR, [5], <ATAN2(4, 3)>").point("R", [4.0, 6.0]),
        upright("P = POINT/{1 2};R = POINT/P, DELTA, [3], [-1]").point("R", [4.0, 1.0]),
        case("L = LINE/{0 0}, {3 4};R = POINT/{1 1}, ALONG, L, [10]").point("R", [7.0, 9.0]),
        case("ELLIPSE;R = POINT/CENTER, E").point("R", [0.0, 0.0]),
        case("T = TRIANG/{0 0}, {6 0|0 3};R = POINT/CENTER, T").point("R", [2.0, 1.0]),
        case("C = CIRCLE/{1 1}, [2];R = POINT/C, ATANGL, <60>")
            .point("R", [2.0, 1.0 + 3f64.sqrt()]),
        case("L = LINE/{0 0|3 4};R = POINT/ENDOF, L, NEAR, {3 3}").point("R", [3.0, 4.0]),
        upright("L = LINE/{0 0|3 4};R = POINT/L, XCOORD, [OX + 6];Q = POINT/YSMALL, ENDOF, L")
            .point("R", [6.0, 8.0])
            .point("Q", [0.0, 0.0]),
        case("L = LINE/{0 0|1 1};R = POINT/{6 2}, PERPTO, L").point("R", [4.0, 4.0]),
        case("ELLIPSE;R = POINT/{3.9 4.4}, PERPTO, E").point("R", [3.0, 2.4]),
        case("C = CIRCLE/{0 0}, [5];R = POINT/{6 8}, PERPTO, C, NEAR, {-3 -3}")
            .point("R", [-3.0, -4.0]),
        upright("R = POINT/{1 1}, BEARING, SOUTH, 29, 59, 60, WEST, [4]")
            .point("R", [-1.0, 1.0 - 12f64.sqrt()]),
        case("ARCH;R = POINT/A, PARAM, 0.25").point("R", [1.0, 0.75]),
        case("A = STRING/{0 0}, {6 0}, {6 2};R = POINT/A, PARAM, 7/8").point("R", [6.0, 1.0]),
        case("A = SPLINE/{0 0}, {2 1}, {5 0};POINT/POINTS, A")
            .point("#2", [0.0, 0.0])
            .point("#3", [2.0, 1.0])
            .point("#4", [5.0, 0.0]),
        case("L = LINE/{-9 2|9 2};POINT/FAN, L, {0 0}, GOANG, <45>, ENDANG, <135>, 3")
            .point("#2", [2.0, 2.0])
            .point("#3", [0.0, 2.0])
            .point("#4", [-2.0, 2.0]),
        case("A = CIRCLE/ARC, {2 0}, {0 2}, {-2 0};POINT/INCR, A, 3").point("#3", [0.0, 2.0]),
        case(&format!(
            "K = PARAB/{{0 0}}, [1], 0, ^[6]^, <0>;POINT/INCR, K, STEP, [{}]",
            parabola_length(4.0)
        ))
        .point("#3", [4.0, 4.0]),
    ]
}

fn intersections() -> Vec<Case> {
    // 9x^2 + 25 * 4x = 225
    let x = (-100.0 + 18100f64.sqrt()) / 18.0;
    vec![
        case("A = LINE/{0 0|1 1};B = LINE/{4 0|3 1};R = POINT/INTOF, A, B").point("R", [2.0, 2.0]),
        case("A = LINE/INFINITE, {0 3|1 3};B = CIRCLE/{0 0}, [5];R = POINT/INTOF, A, B, NEAR, {-3 3}").point("R", [-4.0, 3.0]),
        case("A = CIRCLE/{0 0}, [5];B = CIRCLE/{8 0}, [5];R = POINT/INTOF, A, B, NEAR, {4 1}").point("R", [4.0, 3.0]),
        case("A = CIRCLE/{0 0}, [5];B = LINE/{-1 5|4 5};R = POINT/INTOF, A, B").point("R", [0.0, 5.0]),
        case("ELLIPSE;B = LINE/{3 0|3 9};R = POINT/INTOF, E, B").point("R", [3.0, 2.4]),
        case("ELLIPSE;PARABOLA;R = POINT/INTOF, E, K, NEAR, {2 -2}").point("R", [x, -2.0 * x.sqrt()]),
        case("ARCH;C = CIRCLE/{0 0}, [1.25];R = POINT/INTOF, A, C").point("R", [1.0, 0.75]),
        case("H = HYPERB/CENTER, {0 0}, [3], [4], [-9], [9], <0>;L = LINE/{5 0|5 9};R = POINT/INTOF, H, L").point("R", [5.0, 16.0 / 3.0]),
        case("CORNER;K = COMPOS/A, B;T = STRING/{1 1}, {3 1}, {5 -1};R = POINT/INTOF, K, T").point("R", [4.0, 0.0]),
    ]
}

fn lines() -> Vec<Case> {
    vec![
        case("P = POINT/{1 1};Q = POINT/{4 5};R = LINE/P, Q").line("R", [1.0, 1.0], [4.0, 5.0]),
        case("A = CIRCLE/{0 0}, [4];B = CIRCLE/{5 0}, [1];R = LINE/LEFT, TANTO, A, LEFT, TANTO, B").line("R", [2.4, 3.2], [5.6, 0.8]),
        case("A = CIRCLE/{0 0}, [2];B = CIRCLE/{5 0}, [1];R = LINE/RIGHT, TANTO, A, LEFT, TANTO, B").line("R", [1.2, -1.6], [4.4, 0.8]),
        case("ELLIPSE;B = CIRCLE/{9 2}, [1];R = LINE/LEFT, TANTO, E, LEFT, TANTO, B").line("R", [0.0, 3.0], [9.0, 3.0]),
        case("ELLIPSE;F = ELLIPS/CENTER, {9 1}, [2], [1], <90>;R = LINE/LEFT, TANTO, E, LEFT, TANTO, F").line("R", [0.0, 3.0], [9.0, 3.0]),
        upright("R = LINE/{1 1}, VERT, [-3];Q = LINE/{1 1}, HORIZ, [2]").line("R", [1.0, 1.0], [1.0, -2.0]).line("Q", [1.0, 1.0], [3.0, 1.0]),
        case("C = CIRCLE/{0 0}, [3];R = LINE/{-5 0}, LEFT, TANTO, C").line("R", [-5.0, 0.0], [-1.8, 2.4]),
        case("PARABOLA;R = LINE/{-4 0}, RIGHT, TANTO, K").line("R", [-4.0, 0.0], [4.0, -4.0]),
        case("ARCH;R = LINE/{-1 1}, LEFT, TANTO, A").line("R", [-1.0, 1.0], [2.0, 1.0]),
        case("L = LINE/{0 0}, {1 1};R = LINE/{3 0}, ATANGL, ^45^, L, [2]").line("R", [3.0, 0.0], [3.0, 2.0]),
        case("R = LINE/{3 0}, ATANGL, <180>, [2]").line("R", [3.0, 0.0], [1.0, 0.0]),
        case("L = LINE/{0 0}, {1 2};R = LINE/{3 0}, PARLEL, L").line("R", [3.0, 0.0], [4.0, 2.0]),
        case("L = LINE/{0 0|1 1};R = LINE/{6 2}, PERPTO, L").line("R", [6.0, 2.0], [4.0, 4.0]),
        case("L = LINE/{0 0}, {4 0};R = LINE/{1 0}, PERPTO, L, ^[2]^").line("R", [1.0, 0.0], [1.0, 2.0]),
        case("L = LINE/{0 0}, {3 4};R = LINE/PARLEL, L, RIGHT, [5]").line("R", [4.0, -3.0], [7.0, 1.0]),
        case("L = LINE/{0 0|3 4};R = LINE/PARLEL, L, [5], NEAR, {0 1}").line("R", [-4.0, 3.0], [-1.0, 7.0]),
        case("ELLIPSE;L = LINE/{0 9|4 9};R = LINE/PARLEL, L, TANTO, E, NEAR, {0 -1}").line("R", [-2.0, -3.0], [2.0, -3.0]),
        case("ELLIPSE;L = LINE/{0 9|4 9};R = LINE/PERPTO, L, TANTO, E, NEAR, {4 0}").line("R", [5.0, 9.0], [5.0, 0.0]),
        case("L = LINE/{0 0|9 3};LINE/DIVIDE, L, 3").line("#3", [3.0, 1.0], [6.0, 2.0]),
        case("ARCH;L = LINE/{6 1|9 1};R = LINE/ENDOF, A, L").line("R", [4.0, 0.0], [6.0, 1.0]),
        case("R = LINE/INFINITE, {0 0|1 1}").through("R", &[[-9.0, -9.0], [9.0, 9.0]]),
    ]
}

fn circles() -> Vec<Case> {
    vec![
        case("L = LINE/{0 0|1 0};R = CIRCLE/CENTER, {4 3}, TANTO, L").circle("R", [4.0, 3.0], 3.0),
        case("C = CIRCLE/{0 0}, [2];R = CIRCLE/CENTER, {4 3}, TANTO, C").circle(
            "R",
            [4.0, 3.0],
            3.0,
        ),
        case("C = CIRCLE/{0 0}, [2];R = CIRCLE/CENTER, {4 3}, TANTO, C, NEAR, {-2 -2}").circle(
            "R",
            [4.0, 3.0],
            7.0,
        ),
        case("ELLIPSE;R = CIRCLE/CENTER, {3.9 4.4}, TANTO, E").circle(
            "R",
            [3.9, 4.4],
            0.9f64.hypot(2.0),
        ),
        case("R = CIRCLE/CENTER, {1 1}, THRU, {4 5}").circle("R", [1.0, 1.0], 5.0),
        case("R = CIRCLE/{0 0}, {6 0|0 8}").circle("R", [3.0, 4.0], 5.0),
        case("R = CIRCLE/ARC, {2 0|0 2|0 -2}").curve(
            "R",
            &[[2.0, 0.0], [0.0, -2.0], [-2.0, 0.0]],
            3.0 * PI,
        ),
        upright("C = CIRCLE/{0 0}, [2];R = CIRCLE/C, GOANG, 270, ENDANG, 90").curve(
            "R",
            &[[0.0, 2.0], [0.0, -2.0], [2.0, 0.0]],
            2.0 * PI,
        ),
        case("CORNER;C = LINE/{7 0.75|4 3};R = CIRCLE/TANTO, A, B, C").circle("R", [2.0, 2.0], 2.0),
        case("CORNER;C = LINE/{0 4|8 4};R = CIRCLE/TANTO, A, B, C").circle("R", [2.0, 2.0], 2.0),
        case("R = CIRCLE/NORMAL, CENTER, {0 0}, THRU, {3 4}").curve(
            "R",
            &[[3.0, 4.0], [-3.0, -4.0]],
            10.0 * PI,
        ),
    ]
}

fn corners() -> Vec<Case> {
    let quarter = [[2.0, 0.0], [0.0, 2.0], [2.0 - SQRT_2, 2.0 - SQRT_2]];
    let rounded = |words: &str| {
        case(&format!("CORNER;R = FILLET/A, B, RADIUS, [2]{words}")).curve("R", &quarter, PI)
    };
    // A radius of sqrt(2) on the parabola's normal at (1, 2) has its centre at (0, 3).
    let floor = format!("L = LINE/{{-9 {0}|9 {0}}}", 3.0 + SQRT_2);
    vec![
        rounded("").line("A", [2.0, 0.0], [8.0, 0.0]).line("B", [0.0, 2.0], [0.0, 6.0]),
        rounded(", TRIM, FIRST").line("A", [2.0, 0.0], [8.0, 0.0]).line("B", [0.0, 0.0], [0.0, 6.0]),
        rounded(", TRIM, SECOND").line("A", [0.0, 0.0], [8.0, 0.0]).line("B", [0.0, 2.0], [0.0, 6.0]),
        rounded(", TRIM, NONE").line("A", [0.0, 0.0], [8.0, 0.0]).line("B", [0.0, 0.0], [0.0, 6.0]),
        case("A = CIRCLE/{0 0}, [3];B = CIRCLE/{8 0}, [3];R = FILLET/A, B, RADIUS, [2], NEAR, {4 2}")
            .through("R", &[[2.4, 1.8], [5.6, 1.8], [4.0, 1.0]]),
        case(&format!("PARABOLA;{floor};R = FILLET/K, L, RADIUS, [SQRT(2)], NEAR, {{1 3.5}}"))
            .curve("R", &[[1.0, 2.0], [0.0, 3.0 + SQRT_2], [SQRT_2, 3.0]], SQRT_2 * 0.75 * PI)
            .curve("K", &[[1.0, 2.0], [9.0, -6.0]], parabola_length(2.0) + parabola_length(6.0)),
        case("ARCH;E = ELLIPS/CENTER, {5 2}, [2], [1], <0>;R = FILLET/A, E, RADIUS, [1], NEAR, {2.3 1.6}, TRIM, NONE")
            .curve("R", &[[2.0, 1.0], [3.0, 2.0], [2.0 + FRAC_1_SQRT_2, 2.0 - FRAC_1_SQRT_2]], PI / 2.0),
        case("CORNER;R = CHAMFER/A, B, [2]").line("R", [2.0, 0.0], [0.0, 2.0]).line("A", [2.0, 0.0], [8.0, 0.0]),
        case("CORNER;R = CHAMFER/A, B, [3], ATANGL, 30").line("R", [3.0, 0.0], [0.0, 3f64.sqrt()]),
        case("R = TRIANG/{0 0}, {8 0|0 6};FILLET/R, RADIUS, [1]").curve("R", &[[1.0, 0.0], [0.0, 1.0]], 12.0 + 2.0 * PI),
        case("R = STRING/{8 0|0 0|0 6|3 6};FILLET/R, RADIUS, [2], NEAR, {1 1}").curve("R", &[[8.0, 0.0], [3.0, 6.0], quarter[2]], 13.0 + PI),
    ]
}

fn curves() -> Vec<Case> {
    let (cosh, sinh) = (1f64.cosh(), 1f64.sinh());
    vec![
        // 4 a E(e), with E(0.8) from tables.
        case("ELLIPSE;").curve("E", &[[5.0, 0.0], [3.0, 2.4]], 20.0 * 1.276_349_943_169_906_4),
        upright("R = ELLIPS/CENTER, {0 0}, [5], [3], 0, GOANG, ATAN2(2.4, 3), ENDANG, 180")
            .through("R", &[[3.0, 2.4], [-5.0, 0.0], [0.0, 3.0]]),
        case("PARABOLA;").curve(
            "K",
            &[[9.0, 6.0], [9.0, -6.0], [1.0, 2.0]],
            2.0 * parabola_length(6.0),
        ),
        case("R = HYPERB/CENTER, {0 0}, [3], [4], [-16/3], [16/3], <0>")
            .through("R", &[[5.0, 16.0 / 3.0], [5.0, -16.0 / 3.0], [3.0 * cosh, 4.0 * sinh]]),
        case("R = CONIC/{4 4|-4 0|4 -4}, RHO, 0.5").curve(
            "R",
            &[[4.0, 4.0], [4.0, -4.0], [1.0, 2.0]],
            2.0 * parabola_length(4.0),
        ),
        case("R = CONIC/{2 0|2 2|0 2}, RHO, SQRT(2) - 1").curve(
            "R",
            &[[2.0, 0.0], [0.0, 2.0], [1.2, 1.6]],
            PI,
        ),
        case("R = CONIC/{0 0|1 5|6 0}, RHO, 0.8")
            .through("R", &[[0.0, 0.0], [6.0, 0.0], [1.4, 4.0]]),
        case("ARCH;").curve(
            "A",
            &[[0.0, 0.0], [4.0, 0.0], [1.0, 0.75], [2.0, 1.0]],
            2.0 * parabola_length(2.0),
        ),
        // By symmetry each side is the arch.
        case("R = SPLINE/{0 0|0 -4|4 -4|4 0}, CLOSE").curve(
            "R",
            &[[2.0, 1.0], [-0.75, -1.0]],
            8.0 * parabola_length(2.0),
        ),
        upright("R = RECT/{5 1|1 4}").curve("R", &[[1.0, 1.0], [5.0, 4.0]], 14.0),
        case("R = HEXAGON/CENTER, {0 0}, FLATS, [6], <0>").curve(
            "R",
            &[[0.0, 3.0], [12f64.sqrt(), 0.0]],
            12.0 * 3f64.sqrt(),
        ),
        case("R = STRING/{0 0}, {6 0}, ARC, {6 4}, {0 4}, THRU, {-2 2}, CLOSE").curve(
            "R",
            &[[8.0, 2.0], [-2.0, 2.0]],
            12.0 + 4.0 * PI,
        ),
        case("CORNER;F = FILLET/A, B, RADIUS, [2];R = COMPOS/B, A, F").curve(
            "R",
            &[[8.0, 0.0], [0.0, 6.0], [2.0, 0.0]],
            10.0 + PI,
        ),
    ]
}

fn offsets() -> Vec<Case> {
    let triangle =
        |words: &str| case(&format!("T = TRIANG/{{0 0}}, {{8 0|0 6}};R = OFFSET/T, {words}"));
    vec![
        triangle("OUTSIDE, [1]").curve("R", &[[0.0, -1.0], [-0.6, -0.8]], 24.0 + 2.0 * PI),
        triangle("OUTSIDE, [1], SHARP").curve(
            "R",
            &[[-1.0, -1.0], [11.0, -1.0], [-1.0, 8.0]],
            36.0,
        ),
        triangle("[1], NEAR, {2 2}").curve("R", &[[1.0, 1.0], [5.0, 1.0], [1.0, 4.0]], 12.0),
        case("C = CIRCLE/{1 1}, [3];R = OFFSET/C, INSIDE, [1]").circle("R", [1.0, 1.0], 2.0),
        case("L = STRING/{0 0}, {4 0}, {4 4};R = OFFSET/L, RIGHT, [1]").curve(
            "R",
            &[[0.0, -1.0], [5.0, 4.0], [4.6, -0.8]],
            8.0 + PI / 2.0,
        ),
        // Any convex curve grows by 2 pi d.
        case("ELLIPSE;R = OFFSET/E, OUTSIDE, [1]").curve(
            "R",
            &[[6.0, 0.0], [3.0 + 9.0 / 481f64.sqrt(), 2.4 + 20.0 / 481f64.sqrt()]],
            20.0 * 1.276_349_943_169_906_4 + 2.0 * PI,
        ),
        case("ARCH;R = OFFSET/A, LEFT, [SQRT(2)]").curve(
            "R",
            &[[-1.0, 1.0], [5.0, 1.0], [2.0, 1.0 + SQRT_2]],
            2.0 * parabola_length(2.0) + SQRT_2 * PI / 2.0,
        ),
        case("B = CIRCLE/{0 0}, [9];I = CIRCLE/{1 0}, [2];R = OFFSET/B, INSIDE, [1], ISLAND, I")
            .circle("R", [0.0, 0.0], 8.0)
            .circle("#4", [1.0, 0.0], 3.0),
    ]
}

fn cuts() -> Vec<Case> {
    vec![
        case("R = LINE/{-9 3|9 3};C = CIRCLE/{0 0}, [5];TRIM/R, BY, C, NEAR, {8 3}").line("R", [-9.0, 3.0], [4.0, 3.0]),
        case("L = LINE/{-9 0|9 0};R = CIRCLE/{0 0}, [2];TRIM/R, BY, L, NEAR, {0 -1}").curve("R", &[[2.0, 0.0], [-2.0, 0.0], [0.0, 2.0]], 2.0 * PI),
        case("R = LINE/INFINITE, {0 3|1 3};C = CIRCLE/{0 0}, [5];TRIM/R, BY, C, NEAR, {8 3};TRIM/R, BY, C, NEAR, {-8 3}").line("R", [-4.0, 3.0], [4.0, 3.0]),
        case("R = TRIANG/{0 0}, {8 0|0 6};L = LINE/{-1 3|9 3};TRIM/R, BY, L, NEAR, {0 5}").curve("R", &[[0.0, 3.0], [4.0, 3.0], [8.0, 0.0]], 16.0),
        case("ARCH;L = LINE/{2 -1|2 5};TRIM/A, BY, L, NEAR, {3 1}").curve("A", &[[0.0, 0.0], [2.0, 1.0], [1.0, 0.75]], parabola_length(2.0)),
        case("ELLIPSE;L = LINE/{3 -9|3 9};TRIM/E, BY, L, NEAR, {-5 0}").through("E", &[[3.0, 2.4], [3.0, -2.4], [5.0, 0.0]]),
        case("R = LINE/{-9 3|-8 3};C = CIRCLE/{0 0}, [5];EXTEND/R, TO, C").line("R", [-9.0, 3.0], [-4.0, 3.0]),
        case("R = CIRCLE/ARC, {5 0|4 3|3 4};L = LINE/{0 -9|0 -1};EXTEND/R, TO, L, NEAR, {3 5}").curve("R", &[[5.0, 0.0], [0.0, -5.0], [-5.0, 0.0]], 7.5 * PI),
        case("ARCH;L = LINE/{5 -9|5 9};EXTEND/A, TO, L").curve("A", &[[0.0, 0.0], [5.0, -1.0], [2.0, 1.0]], 2.0 * parabola_length(2.0) + SQRT_2),
        case("PARABOLA;L = LINE/{0 8|30 8};EXTEND/K, TO, L").through("K", &[[9.0, -6.0], [16.0, 8.0]]),
        case("R = CIRCLE/ARC, {2 0|1.2 1.6|0 2};EXTEND/R, BY, [PI], NEAR, {0 2}").curve("R", &[[2.0, 0.0], [-2.0, 0.0]], 2.0 * PI),
        case("R = STRING/{0 0|4 0|4 4};EXTEND/R, BY, [-5], NEAR, {0 0}").line("R", [4.0, 1.0], [4.0, 4.0]),
        case("R = LINE/{0 0}, {8 0};Q = BREAK/R, AT, {2 1}, {5 0}")
            .line("R", [0.0, 0.0], [2.0, 0.0])
            .line("Q", [2.0, 0.0], [5.0, 0.0])
            .line("#3", [5.0, 0.0], [8.0, 0.0]),
    ]
}

fn copies() -> Vec<Case> {
    vec![
        case("ARCH;L = LINE/{0 2|1 2};R = MIRROR/A, ABOUT, L").through("R", &[[0.0, 4.0], [4.0, 4.0], [1.0, 3.25]]),
        case("PARABOLA;R = MIRROR/K, ABOUT, {0 0|1 1}").through("R", &[[6.0, 9.0], [-6.0, 9.0], [2.0, 1.0]]),
        case("C = CIRCLE/{0 0}, [1];ARRAY/C, COLUMNS, 3, [4], ROWS, 2, ^[5]^, ATANGL, <0>, DONT, 2, 4")
            .circle("#2", [8.0, 0.0], 1.0)
            .circle("#3", [4.0, 5.0], 1.0),
        case("L = LINE/{2 0|4 0};ARRAY/L, ABOUT, {0 0}, COUNT, 4, ANGLE, ^90^, DO, 1, 4").line("#2", [0.0, -2.0], [0.0, -4.0]),
    ]
}
