"""What checks/limits.py tries: for each limit, a file or a macro that goes just past it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

REFUSED, WARNED = (1, 2), (0, 1)


@dataclass
class Case:
    phrase: str
    command: str
    files: Callable[[], dict[str, str]] = dict
    codes: tuple[int, ...] = REFUSED
    # Files that are padded to a size.
    sizes: dict[str, int] = field(default_factory=dict)


def macro(phrase: str, source: str, options: str = "", codes: tuple[int, ...] = REFUSED) -> Case:
    """Semicolons part its lines."""
    return Case(phrase, f"run m.grapl {options}", lambda: {"m.grapl": source.replace("; ", "\n")}, codes)


def times(count: int, body: str) -> str:
    return f"FOR/I = 1, {count}; {body}; EOFI"


def drawing(phrase: str, text: Callable[[], str], output: str = "", codes: tuple[int, ...] = WARNED) -> Case:
    return Case(phrase, f"convert in {output}" if output else "info in", lambda: {"in": text()}, codes)


def dxf(entities: str, blocks: str = "", tables: str = "") -> str:
    sections = zip(["TABLES", "BLOCKS", "ENTITIES"], [tables, blocks, entities])
    words = " ".join(f"0 SECTION 2 {name} {body} 0 ENDSEC" for name, body in sections)
    return "\n".join(f"{words} 0 EOF".split()) + "\n"


def block(name: str, entities: str = "0 LINE 10 0 20 0 11 1 21 1") -> str:
    return f"0 BLOCK 2 {name} {entities} 0 ENDBLK "


def nested_blocks(depth: int) -> str:
    inner = "".join(block(f"B{level + 1}", f"0 INSERT 2 B{level}") for level in range(1, depth))
    return dxf(f"0 INSERT 2 B{depth}", block("B1") + inner)


def array(columns: int, rows: int) -> str:
    return dxf(f"0 INSERT 2 B 70 {columns} 71 {rows} 44 2 45 2", block("B"))


def hatch(spacing: float, dashes: str = "79 0") -> str:
    square = "92 2 72 0 73 1 93 4 10 0 20 0 10 100 20 0 10 100 20 100 10 0 20 100 97 0"
    return dxf(f"0 HATCH 2 U 70 0 91 1 {square} 75 0 76 0 52 0 41 1 78 1 53 0 43 0 44 0 45 0 46 {spacing} {dashes}")


def spline(degree: int) -> str:
    knots = "40 0 " * (degree + 1) + "40 1 " * (degree + 1)
    return dxf(f"0 SPLINE 71 {degree} {knots}" + "".join(f"10 {x} 20 {x % 2} " for x in range(degree + 1)))


def metafile(objects: str) -> str:
    return f"3DMetafile ( 1 6 Normal toc> )\n{objects}\n"


def referring(target: str, reference: str, count: int) -> str:
    return metafile(f"a: {target}\n{reference * count}\ntoc: TableOfContents ( n> 2 -1 0 12 1 1 a> )")


def star(corners: int) -> str:
    """A polygon in which nearly every edge crosses nearly every other."""
    points = (f"{x if x % 2 else corners - x} {100 * (x % 2) + x * x % 7} 0" for x in range(corners))
    return metafile(f"GeneralPolygon ( 1 {corners} {' '.join(points)} )")


def on_patch(phrase: str, columns: int, rows: int, control: Callable[[int, int], str], source: str) -> Case:
    """A macro that starts with one NURB patch, which is cubic where it has the controls for that."""

    def knots(count: int) -> str:
        order = min(count, 4)
        return " ".join(str(min(max(knot + 1 - order, 0), count + 1 - order)) for knot in range(count + order))

    def files() -> dict[str, str]:
        controls = " ".join(f"{control(column, row)} 1" for row in range(rows) for column in range(columns))
        sizes = f"{min(columns, 4)} {min(rows, 4)} {rows} {columns}"
        patch = metafile(f"NURBPatch ( {sizes} {controls} {knots(columns)} {knots(rows)} )")
        return {"patch.3dmf": patch} | macro(phrase, f"IMPORT/'patch.3dmf'; {source}").files()

    return Case(phrase, "run m.grapl", files)


def scroll(column: int, row: int) -> str:
    radius, angle = 1 + column / 3000, 1.75 * column
    return f"{radius * math.cos(angle)} {radius * math.sin(angle)} {4 * row}"


def iges_groups(depth: int) -> str:
    records = ["116,0,0,0;"] + [f"402,1,{2 * level + 1};" for level in range(depth)]
    sections: dict[str, list[str]] = {"S": [""], "G": [",,;"], "D": [], "P": [], "T": [""]}
    for index, record in enumerate(records):
        kind, form = record[:3], 7 if index else 0
        sections["D"] += [f"{kind:>8}{index + 1:>8}{'':48}00000000", f"{kind:>8}{'':16}{1:>8}{form:>8}"]
        sections["P"].append(f"{record:64}{2 * index + 1:>8}")
    return "".join(
        f"{line:72}{letter}{number:>7}\n" for letter, lines in sections.items() for number, line in enumerate(lines, 1)
    )


def includes(count: int, is_nested: bool) -> Case:
    def files() -> dict[str, str]:
        calls = [f"INCLUDE/'{number}.grapl'\n" for number in range(1, count + 1)]
        texts = calls + [""] if is_nested else ["".join(calls)] + [""] * count
        return {f"{number}.grapl": text + "X = 1\n" for number, text in enumerate(texts)}

    return Case(str(count - 1), "run 0.grapl", files)


def oversized(phrase: str, command: str, start: str, size: int) -> Case:
    return Case(phrase, command, lambda: {"in": start, "m.keys": ":TABLET/FILE, 'in'"}, WARNED, {"in": size + 1})


def points(count: int) -> str:
    return "A = []; " + times(count, "A[I] = [I, MOD(I, 2)]")


LONG = "JOIN(FILL({}, 'A'), '')".format
POINT, PLATE = "P = POINT/0, 0", "R = RECT/0, 0, 40, 30; T = TOOL/MILL, DIA, 6"
FINE = "NCMODE/TOLERANCE, 0.001"
BALL = "S = SPHERE/CENTER, 0, 0, 0, RADIUS, 10"
BAR = "L = LINE/0, 5, -15, 5; T = TOOL/THREAD"
MEGABYTE = f"A = {LONG(1_000_000)}"

PARTS = {
    "a coordinate": macro("1e30", "POINT/1.01e30, 0"),
    "templates within templates": drawing("100", lambda: nested_blocks(101)),
    "entities of all instances": drawing("100000000", lambda: array(10_001, 10_000)),
    "groups within groups": macro("100", f"{POINT}; " + times(101, "P = GROUP/P")),
    "entities of one array": macro("1000000", f"{POINT}; ARRAY/P, COLUMNS, 1001, 1, ROWS, 1000, 1"),
    "entities of one duplication": macro("1000000", f"{POINT}; DUPLICATE/P, 1, 0, COUNT, 1000001"),
    "points of one series": macro("1000000", "L = LINE/0, 0, 9, 9; POINT/INCR, L, 1000001"),
    "a scale factor": macro("1e12", f"{POINT}; SCALE/P, ABOUT, 0, 0, BY, 1.01e12"),
    "line fonts": drawing("65518", lambda: dxf("", tables="".join(f"0 LTYPE 2 F{n} " for n in range(65_519)))),
    "paper layouts": drawing("255", lambda: dxf("", "".join(block(f"*Paper_Space{n}") for n in range(256)))),
    "a level number": macro("999999999", "LEVEL/1000000000"),
    "a sheet number": macro("999999", POINT, "--sheet 1000000 -o a.tape3"),
    "a part's name": macro("255", f"FILE/{LONG(256)}"),
    "a level's name": macro("255", f"LEVEL/5, NAME, {LONG(256)}"),
    "a constraint set's name": macro("255", f"CONSTRAIN/INCLUDE, TYPE, LINE; CONSTRAIN/SAVE, {LONG(256)}"),
    "an entity's name": macro("255", f"{POINT}; RENAME/P, {LONG(256)}"),
    "an attribute's name": macro("240", f"{POINT}; ATTRIB/ADD, P, {LONG(241)}"),
    "a sub-attribute": macro("255", f"{POINT}; ATTRIB/ADD, P, 'A, B=' + {LONG(254)}"),
    "the grid's spacing": macro("1e-12", "GRID/0.9e-12"),
    "the chain tolerance": macro("1e-12", "CHAIN/TOLERANCE, 0.9e-12"),
    "pins of a net": macro(
        "200",
        "A = []; " + times(201, "ELEMENT/'RESISTOR', 'R' + I, AT, 20 * I, 0; A[I] = 'R' + I + '.1'") + "; NET/'N', A",
    ),
    "views": macro("9999", times(9992, "VIEW/DEFINE, 'V' + I, EYE, 1, 2, I")),
    "a view's name": macro("32", f"VIEW/DEFINE, {LONG(33)}, EYE, 1, 2, 3"),
    "view areas": macro("32", "AREAS/COLUMNS, 11, ROWS, 3"),
    "saved zooms": macro("1000", times(1001, "ZOOM/SAVE, 'Z' + I, 0, 0, 4, 3")),
    "saved layouts of areas": macro("1000", times(1001, "AREAS/SAVE, 'A' + I")),
}

GEOMETRY = {
    "a B-spline's degree": drawing("31", lambda: spline(32)),
    "a Bezier curve's degree": macro("20", f"{points(22)}; BEZIER/A"),
    "points of a fit": macro("20000", f"{points(20_001)}; BEZIER/DEGREE, 3, FIT, A"),
    "curves of a mesh surface": macro(
        "100",
        "A = []; " + times(101, "L = LINE/0, I, 9, I; A[I] = L")
        + "; B = LINE/0, 1, 0, 101; C = LINE/9, 1, 9, 101; MESHSRF/A, ACROSS, B, C",
    ),
    "paths of a surface": macro("32", "PATHS/33, 5"),
    "planes of a slicing": macro("10000", f"{BALL}; P = PLANE/0, 0, 1, 0; SLICE/S, BY, P, COUNT, 10001, STEP, 1"),
    "facets": macro("4000000", f"{BALL}; FACET/S, TOLERANCE, 0.00001"),
    "a Bezier surface's degree": macro("2 to 21", f"{points(44)}; BEZSRF/COLUMNS, 22, POLES, A"),
    "pairs of a least distance": macro(
        "5000000",
        f"{BALL}; M = FACET/S, TOLERANCE, 0.004; T = SPHERE/CENTER, 0, 0, 0, RADIUS, 5; "
        "N = FACET/T, TOLERANCE, 0.002; ANALYZE/DISTANCE, M, N",
    ),
    "pieces of an intersection": macro(
        "100000",
        f"{points(320)}; C = STRING/A; E = TABCYL/C, 0, 0, 321; "
        + times(320, "A[I] = [0, 0.2 + 0.6 * MOD(I, 2), I]")
        + "; VIEW/5; C = STRING/A; F = TABCYL/C, 321, 0, 0; MCURVE/INTOF, E, F",
    ),
    "tries along an intersection": on_patch(
        "200000 tries", 3000, 2, scroll, "B = SPHERE/CENTER, 0.5, 0, -10, RADIUS, 12; MCURVE/INTOF, #1, B"
    ),
    # Each of 472 by 472 spans takes 15 by 15 points.
    "points of an integral": on_patch(
        "50000000 points", 475, 475, lambda x, y: f"{x} {y} {(x + y) % 2 / 10}", "ANALYZE/AREA, ALL"
    ),
    "section lining": macro("200000", "R = RECT/0, 0, 9, 200001; HATCH/R, IRON, ATANGL, 0, SPACING, 0.999"),
    "a hatch as lines": drawing("2000000", lambda: hatch(100 / 2_000_100), "out.dxf"),
}

PLOTS = {
    "a hatch in a plot": drawing("solid", lambda: hatch(100 / 100_100), "out.svg"),
    "dashes of a hatch in a plot": drawing("solid", lambda: hatch(0.1, "79 2 49 0.025 49 -0.024"), "out.svg --paper 5000x5000"),
    "marks on a page": drawing("30000000", lambda: array(5500, 5500), "out.hpgl"),
    "large paper": macro("5000", POINT, "-o a.svg --paper 5001x100"),
    "small paper": macro("10", POINT, "-o a.svg --paper 9x100"),
    "a plot's scale": macro("1e12", POINT, "-o a.svg --scale 1:1.01e12"),
    "a pen's width": macro("10", "PLOT/PEN, 2, 10.1"),
    "pixels of a PNG plot": macro("150", POINT, "-o a.png --paper A0 --dpi 312"),
    "dots to the inch": macro("2400", POINT, "-o a.png --dpi 2401"),
    "a screen": Case("2000", "show in --size 2001x24", lambda: {"in": array(1, 1)}),
    "a baud rate": Case("1000000", "show in --baud 1000001", lambda: {"in": array(1, 1)}),
}

FILES = {
    "a drawing file": oversized("4096 MiB", "info in", array(1, 1), 4 << 30),
    "a macro file": oversized("256 MiB", "run in", POINT, 256 << 20),
    "a keystroke file": oversized("256 MiB", "replay in", "9", 256 << 20),
    "a tablet file": oversized("4194304", "replay m.keys", "version = 1", 4 << 20),
    "a historical file": Case(
        "1024 MiB", "run m.grapl", lambda: {"m.grapl": "POINT/0, 0\nSAVE/GLOBAL, 'a.gparts'"}, sizes={"a.gparts": (1 << 30) + 1}
    ),
    "IGES nesting": drawing("100", lambda: iges_groups(101)),
    "IGES lines": drawing("9999999", lambda: array(1582, 1581), "out.igs"),
    "3DMF nesting": drawing("256", lambda: metafile("Container ( " * 257)),
    "3DMF expansion": drawing("2000000", lambda: referring("Box ( )", "Reference ( 1 ) ", 60_000)),
    "3DMF repeated data": drawing(
        "256 MiB", lambda: referring(f"PolyLine ( 50000 {'1 2 3 ' * 50_000})", "Container ( Reference ( 1 ) Unk ( ) )", 900)
    ),
    "3DMF types in force": drawing(
        "256", lambda: metafile(f"Container ( AttributeSet ( ) {''.join(f'Odd{n} ( ) ' for n in range(257))}) Point ( )")
    ),
    "3DMF cameras": drawing(
        "1000", lambda: metafile("".join(f"OrthographicCamera ( 0 {n} 1 0 ) " for n in range(1, 1002)) + "Point ( )")
    ),
    "3DMF crossings": drawing("100000", lambda: star(460)),
    "3DMF copies": drawing("2000000", lambda: array(2001, 1000), "out.3dmf"),
    "3DMF data written": drawing(
        "2 GiB",
        lambda: dxf("0 INSERT 2 B 70 300 71 300 44 2 45 2", block("B", "0 LINE 10 0 20 0 11 1 21 1 " * 1000)),
        "out.3dmf --metafile stream",
    ),
    "DGN data written": drawing("2 GiB", lambda: array(5000, 5000), "out.dgn"),
    "a DGN cell": drawing("65,535", lambda: dxf("", block("B", "0 LINE 10 0 20 0 11 1 21 1 " * 2600)), "out.cel"),
    "parts of an IPARTD file": macro("91", f"{POINT}; " + times(92, "PART/RENAME, 'P' + I, 1; SAVE/IPARTD, 'a.ipartd'")),
    "parts of a global file": macro("100", f"{POINT}; " + times(101, "PART/RENAME, 'P' + I, 1; SAVE/GLOBAL, 'a.gparts'")),
    "patterns of a library": macro("2048", f"{POINT}; " + times(2049, "PATTERN/CREATE, 'P' + I, P, AT, 0, 0")),
    "lines that diff looks into": Case("10000000", "diff a b", lambda: {"a": array(3163, 3163), "b": array(1, 1)}, (2,)),
}

MACHINING = {
    "levels of a toolpath": macro("10000", f"{PLATE}; NCMODE/DOWN, 0.000999; PROFIL/R, OUTSIDE, TOOL, T, DEPTH, 10"),
    "rings of a pocket": macro("10000", f"{PLATE}; {FINE}; POCKET/R, TOOL, T, DEPTH, 1, STEP, 0.0011"),
    "lines of a toolpath": macro(
        "5000000", f"{PLATE}; NCMODE/DOWN, 0.0011; PROFIL/R, OUTSIDE, TOOL, T, DEPTH, 10, ROUGH, 70, STEP, 1"
    ),
    "side passes": macro("1000", f"{PLATE}; PROFIL/R, OUTSIDE, TOOL, T, DEPTH, 1, ROUGH, 1001, STEP, 1"),
    "five-axis rows": macro(
        "10000", f"{PLATE}; {FINE}; L = LINE/0, 0, 20, 0; M = LINE/0, 20, 20, 20; S = RULED/L, M; MULTAX/S, TOOL, T, STEP, 0.00199"
    ),
    "pecks": macro(
        "10000", f"{POINT}; T = TOOL/DRILL, DIA, 5; NCMODE/RELIEF, BREAK; NCMODE/PECK, 0.00099; DRILL/P, TOOL, T, DEPTH, 10"
    ),
    "holes": macro("20000", times(20_001, "POINT/9 * I, 0") + "; T = TOOL/DRILL, DIA, 5; DRILL/TYPE, POINT, TOOL, T, DEPTH, 1"),
    "thread passes": macro("1000", f"{BAR}; NCMODE/DOWN, 0.0009; LATHE/THREAD, L, OUTSIDE, TOOL, T, PITCH, 1.5"),
    "points of a milled surface": macro(
        "5e7", f"{PLATE}; B = HEXAHEDRON/0, 0, -9, 9000, 9000, 0; SRFMIL/B, TOOL, T, STEP, 0.02"
    ),
    "parts of a nest": macro("2000", f"{PLATE}; NEST/R, SHEET, 100, 0, 9000, 9000, GAP, 4, COPIES, 2001"),
    "a tool's number": macro("9999", "T = TOOL/MILL, DIA, 6, NUMBER, 10000"),
    "a number in G-code": macro("1000000", f"{PLATE}; MOVES/TOOL, T, [0, 0, -1], [1000001, 0, -1]", "-o a.nc"),
}

MACROS = {
    "statements": macro("100000000", "WHILE/1; EOWH"),
    "subprograms": macro("10000", "PROC/F; CALL/F; ENDPROC; CALL/F"),
    "entities made": macro("5000000", times(5_000_001, "POINT/1, 2")),
    "items of an array": macro("10000000", "A = FILL(10000001, 0)"),
    "arrays within arrays": macro("32", "A = 1; " + times(33, "A = [A]")),
    "a text": macro("1000000", f"{MEGABYTE}; A = A + 'A'"),
    "includes": includes(1001, is_nested=False),
    "includes within includes": includes(33, is_nested=True),
    "macros that run macros": macro("16", "RUN/'m.grapl'"),
    "text written": macro("256 MiB", f"{MEGABYTE}; " + times(269, "WRITE/'a.txt', A")),
    "files written": macro("1000", times(1001, "WRITE/'a' + I + '.txt', I")),
    "operators": macro("400", "X = " + "(" * 401 + "1" + ")" * 401),
}

CASES: dict[str, Case] = PARTS | GEOMETRY | PLOTS | FILES | MACHINING | MACROS
