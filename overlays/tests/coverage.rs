//! `docs/coverage.md` sets the manual's coreloads and entity types beside the function table.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::reference::assert_current;
use crate::function::Dispatcher;
use crate::overlays::TABLE;
use crate::session::menus::{Menus, parse_path};

const INTRODUCTION: &str = "\
# What is here of ICEM DDN

The coreloads are those of chapter 1 of the System Programmer's Reference, in families; the types are those of its table 3-1.
Numbers that the manual leaves unused, or reserves and does not describe, are left out. This page is made from the function
table by `UPDATE_DOCS=1 cargo test`. [Functions](functions.md) has every statement in full.
";

/// The manual's numbers, what they are, and the menu paths that serve for them. What is absent follows a semicolon.
const CORELOADS: &str = "\
0-2, 31, 57, 167-168, 198-199, 253-254, 300, 411-412 | start, main menu, messages, tutorials and ending | 4 5.9
3 | delete | 3
4-5, 444, 472 | entity selection and constraint sets | 1.14
6-7, 50, 142, 182 | samplers and offset curves | 12.3 12.4
8, 175-176 | zoom and depth | 8.1 8.2
9-10, 173-174, 186 | views, layouts and Z-clip | 8.3 8.4 8.6 8.7 8.10
11 | arrays and groups | 13.8 13.9 13.10 13.11
12-15, 53 | translate, rotate, duplicate, stretch and mirror | 13.1 13.2 13.3 13.4 13.5 13.6 13.7
17-19 | data verification and canon | 14
20 | modals | 1
21 | SI/US/resize | 19
22-25, 75-76, 94, 156, 269 | part management, save, restore, merge, pack and integrity | 6.1
26-29 | patterns | 6.2
30, 32-33, 131-138, 231, 234, 238 | GRAPL, and its recording | 5.1
34 | user technology file | 6.5
35, 98, 473, 482 | attributes and their reports | 5.4
36-39, 95, 100 | analysis | 18
40 | bulk data input | 7.4
41, 130 | variables | 5.2
42-43, 85, 169 | points | 9
44 | lines | 10
45-46, 471 | circles and fillets | 11
47-49, 52, 55, 66 | conics, splines, strings and figures | 12.1 12.2 12.5 12.6 12.7 12.8 12.9 12.11 12.12 12.13 12.14
51, 184 | trimming | 12.15 12.16 12.17 12.18
54 | regeneration | 7.5
56, 58-59, 74, 78-79, 99 | display and plotting | 7.3
60-65, 67, 71-73, 170-171, 243-244, 479 | drafting | 16; pipe intersections as a drafting symbol
68 | user symbols | 5.5 16.10
80 | composite curves and vectors | 12.10 15.2
81-84, 90-93, 183, 460, 480 | surfaces and solids | 15.1 15.3 15.5 15.6
86-88, 194-195, 270, 443, 445-453 | curves in space, draft curves, slices and intersections | 15.4
89, 187 | flat layout | 15.9
97 | data base dump | 6.6 6.7; the debugger, which altered words
101-103, 124, 159, 178, 188-192, 255-257, 259, 400 | display and edit of toolpaths | 17.12
104-105, 143 | point-to-point | 17.3
106, 177, 299 | N/C definitions and tools | 17.1 17.2
107-108, 145, 179, 402 | profile and pocket | 17.4 17.5
109 | three-axis flange machining |
110-115, 128-129 | three-axis and five-axis milling | 17.6
116, 144 | three-surface profile |
117-119, 399, 413-416 | lathe | 17.8
120-121 | absolute paths | 17.7
122-123, 125-126, 258 | CL files | 17.14
127 | COMPACT II translator |
146-148 | flame cutting and nesting | 17.10 17.11
154 | composite toolpaths | 17.13
155, 326, 476-477 | updates of parts, patterns and macros from before version 1.6 |
158, 180 | schematics and electrical symbols, which the manual only reserves | 5.7
161-166, 241-242, 261-268, 271-278, 281-298 | DIN, French, British, Swedish and Japanese drafting | 16.1
181 | blank and unblank | 2
185, 250 | hidden lines | 8.8 15.11
196-197 | templates | 6.3
200-202, 225-230 | the GPL language |
251, 481 | tablet pages | 5.6
252 | UNISTRUC interface |
260 | punching | 17.9
301-318 | Bezier curves | 15.7
321-325 | work spaces | 8.5
329 | faceting | 15.10
330-354 | Bezier surfaces | 15.8; conversion of other surfaces (334)
478 | levels | 5.3";

const TYPES: &str = "\
1 | point | 9
2 | line | 10
3 | circle | 11
4 | conic | 12.5 12.6 12.7 12.8 12.9
5 | spline | 12.1 12.2
6 | composite curve | 12.10
7 | vector | 15.2
8 | point set | 7.4
9, 10 | spline in space, and machining curve | 15.4
11 | string | 12.14
12, 13 | rectangular and circular array | 13.8 13.9
14, 45, 48, 60, 61 | copious data, generation parameters and data sets | 15.7.2 17.1; as entities: their data is in the curve, the toolpath or its step
15 | group | 13.11
16 | variable | 5.2
18 | plane | 15.3
19 | surface of revolution | 15.5.1 15.6.1 15.6.2 15.6.5 15.6.6
20 | tabulated cylinder | 15.5.2
21 | ruled or developable surface | 15.5.3 15.5.4
22 | curve mesh surface | 15.5.5
23 | fillet surface | 15.5.6 15.5.7
26 | Bezier surface | 15.8
28 | offset surface | 15.5.8
29 | composite surface | 15.5.9
30 | curve driven surface | 15.5.10 15.5.11
31 | Bezier curve | 15.7
32, 33, 35, 36 | linear, radius, diameter and angular dimension | 16.3
34 | label, and taper dimension | 16.4 16.3.15
37 | note | 16.2
38 | centerline | 16.6
39 | section lining | 16.7
40 | feature frame | 16.9
41 | template | 6.3
46 | toolpath | 17.3 17.4 17.5 17.6 17.7 17.8
47 | composite toolpath | 17.13
49 | tool | 17.2
50 | systems entity: level, constraint set, accumulator | 5.3 1.14 18.10
52 | hexahedron | 15.6.7 15.6.8
70 | schematic element | 5.7.2
71 | schematic net | 5.7.4 5.7.5 5.7.6";

/// The menu paths and the statements, as two cells.
fn served_by(menus: &Menus, places: &str) -> String {
    let mut statements = BTreeSet::new();
    for place in places.split_whitespace() {
        let menu = parse_path(place).unwrap();
        let items = menus.all().filter(|(path, _)| path.starts_with(&menu));
        let majors: Vec<_> =
            items.filter_map(|(_, it)| Some(it.function?.function.major)).collect();
        assert!(!majors.is_empty(), "there is no function at {place}");
        statements.extend(majors);
    }
    let quoted =
        |words: Vec<&str>| words.iter().map(|it| format!("`{it}`")).collect::<Vec<_>>().join(" ");
    format!(
        "{} | {}",
        quoted(places.split_whitespace().collect()),
        quoted(Vec::from_iter(statements))
    )
}

fn table(page: &mut String, menus: &Menus, heading: &str, rows: &str) -> std::fmt::Result {
    writeln!(
        page,
        "\n## {heading}\n\n| in the manual | what | menu | statements | absent |\n|---|---|---|---|---|"
    )?;
    for row in rows.lines() {
        let (manual, ours) = row.rsplit_once(" |").unwrap();
        let (places, absent) = ours.split_once("; ").unwrap_or((ours, ""));
        let absent = if ours.is_empty() { "**all of it**" } else { absent };
        writeln!(page, "| {manual} | {} | {absent} |", served_by(menus, places))?;
    }
    Ok(())
}

#[test]
fn the_coverage_page_is_current() {
    let (menus, mut page) =
        (Menus::load(&Dispatcher::new(TABLE)).unwrap(), INTRODUCTION.to_owned());
    table(&mut page, &menus, "Coreloads", CORELOADS).unwrap();
    table(&mut page, &menus, "Entity types", TYPES).unwrap();
    assert_current("coverage.md", &page);
}
