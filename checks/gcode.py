"""Has LinuxCNC's own interpreter run each program, and compares its moves with ddn's APT source.

usage: python checks/gcode.py DDN [RS274]

rs274 is in Debian's linuxcnc-uspace.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
PLATE = "R = RECT/0, 0, 40, 30\nC = CIRCLE/20, 15, 4\nT = TOOL/MILL, DIA, 6\n"
HOLE = "P = POINT/5, 5\nQ = POINT/25, 5, -3\nNCMODE/CYCLES, ON\n"
POCKET = PLATE + "NCMODE/COOLANT, FLOOD\nPOCKET/R, ISLAND, C, TOOL, T, DEPTH, 7, STEP, 5.4\n"

# Each is a post and a macro.
CASES: dict[str, tuple[str, str]] = {
    "cover": ("linuxcnc-mill", (EXAMPLES / "cover.grapl").read_text()),
    "mould": ("linuxcnc-mill", (EXAMPLES / "mould.grapl").read_text()),
    "spindle": ("linuxcnc-lathe", (EXAMPLES / "spindle.grapl").read_text()),
    "nest": ("grbl-laser", (EXAMPLES / "nest.grapl").read_text()),
    "pocket for GRBL": ("grbl-mill", POCKET),
    "pocket in inches": ("linuxcnc-mill", POCKET + "CONVERT/INCH"),
    "spline": ("linuxcnc-mill", PLATE + "E = ELLIPS/CENTER, 0, 0, 30, 9\nPOCKET/E, TOOL, T, DEPTH, 1, STEP, 4"),
    "dwell": ("linuxcnc-mill", HOLE + "NCMODE/DWELL, 1\nT = TOOL/DRILL, DIA, 5\nDRILL/P, Q, TOOL, T, DEPTH, 9"),
    "chips": ("linuxcnc-mill", HOLE + "NCMODE/RELIEF, BREAK\nT = TOOL/DRILL, DIA, 2\nDRILL/P, Q, TOOL, T, DEPTH, 9"),
    "ream": ("linuxcnc-mill", HOLE + "T = TOOL/REAM, DIA, 5\nDRILL/P, Q, TOOL, T, DEPTH, 9"),
    "tap": ("linuxcnc-mill", HOLE + "T = TOOL/TAP, DIA, 6, PITCH, 1\nDRILL/P, Q, TOOL, T, DEPTH, 9"),
    "bore": (
        "linuxcnc-lathe",
        "S = STRING/0, 12, -8, 12, ARC, -11, 9, -11, 7, -20, 7\nT = TOOL/TURN, NOSE, 0.4\n"
        "LATHE/ROUGH, S, INSIDE, TOOL, T, BAR, 10\nLATHE/CONTOUR, S, INSIDE, TOOL, T, BAR, 10",
    ),
    "punch and torch": (
        "linuxcnc-sheet",
        PLATE + "U = TOOL/PUNCH, DIA, 8\nPUNCH/C, TOOL, U\nNCMODE/DWELL, 0.5\nFLAME/R, OUTSIDE, KERF, 1.5",
    ),
}

Point = tuple[float, ...]
NUMBER = re.compile(r"-?\d+\.?\d*(?:e-?\d+)?")
MOVE = re.compile(r"(STRAIGHT_TRAVERSE|STRAIGHT_FEED|ARC_FEED)\((.*)\)")


def stated(source: str) -> list[tuple[Point, int]]:
    """Where each GOTO leaves the tool, and which way its arc turns, or 0."""
    moves: list[tuple[Point, int]] = []
    upwards, lift, turn = (0 if "MODE/TURN" in source else 2), 0.0, 0
    for line in source.replace(" $\n", "").splitlines():
        if line.startswith("CYCLE/"):
            lift = 0.0 if "OFF" in line else float(line.split("RTRCTO,")[1].split(",")[0])
        elif line.startswith("CIRCLE/"):
            turn = 1 if line.endswith("CCLW") else -1
        elif line.startswith("GOTO/"):
            point = [float(number) for number in NUMBER.findall(line)]
            point[upwards] += lift
            moves.append((tuple(point), turn))
            turn = 0
    return moves


def interpreted(canon: str, is_lathe: bool) -> list[tuple[Point, int]]:
    """Likewise, from the interpreter's calls, along the axes of the drawing."""
    moves: list[tuple[Point, int]] = []
    for kind, listed in MOVE.findall(canon):
        values = [float(number) for number in NUMBER.findall(listed)]
        if kind == "ARC_FEED":
            moves.append(((values[0], values[1], values[5]), int(values[4])))
        else:
            moves.append(((values[2], values[0], 0.0) if is_lathe else tuple(values[:3]), 0))
    return moves


def fault(ddn: str, rs274: str, post: str, source: str, folder: Path) -> str | None:
    (folder / "a.grapl").write_text(source)
    shutil.copy(EXAMPLES / "cover.dxf", folder)
    (folder / "tools.tbl").write_text("".join(f"T{tool} P{tool}\n" for tool in range(1, 10)))
    made = subprocess.run(
        [ddn, "run", "a.grapl", "-o", "a.nc", "-o", "a.apt", "--post", post], cwd=folder, capture_output=True, text=True
    )
    if made.returncode:
        return made.stderr
    ran = subprocess.run([rs274, "-t", "tools.tbl", "-g", "a.nc"], cwd=folder, capture_output=True, text=True)
    if ran.returncode or "PROGRAM_END" not in ran.stdout:
        return ran.stderr
    ours, theirs = stated((folder / "a.apt").read_text()), interpreted(ran.stdout, "lathe" in post)

    def is_at(own: Point, other: Point) -> bool:
        return all(abs(a - b) <= 2e-4 for a, b in zip(own, other))

    # The interpreter has more moves than we state: those of cycles, and of the first approach.
    place = 0
    for point, turn in ours:
        while place < len(theirs) and not is_at(point, theirs[place][0]):
            place += 1
        if place == len(theirs):
            return f"it never reaches {point}"
        if turn * theirs[place][1] < 0:
            return f"it turns the wrong way to {point}"
    return None if is_at(ours[-1][0], theirs[-1][0]) else f"it ends at {theirs[-1][0]}, not {ours[-1][0]}"


def main() -> int:
    ddn, rs274 = str(Path(sys.argv[1]).resolve()), (sys.argv[2:] or ["rs274"])[0]
    faults = {}
    for name, (post, source) in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            if why := fault(ddn, rs274, post, source, Path(folder)):
                faults[name] = why
                print(f"FAIL {name}: {why}")
    print(f"rs274 accepts {len(CASES) - len(faults)} of {len(CASES)} programs, and goes where they say")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
