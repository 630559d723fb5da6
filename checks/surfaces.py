"""Compare the areas and the intersections of free-form surfaces with Open CASCADE's.

usage: python surfaces.py DDN [CASES]      (needs: pip install cadquery-ocp, version 8)
"""
import math
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from OCP.BRepAlgoAPI import BRepAlgoAPI_Section
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_NurbsConvert
from OCP.BRepGProp import BRepGProp
from OCP.Geom import (Geom_BezierCurve, Geom_BezierSurface, Geom_OffsetSurface, Geom_RectangularTrimmedSurface, Geom_Surface,
                      Geom_SurfaceOfLinearExtrusion, Geom_SurfaceOfRevolution, Geom_ToroidalSurface)
from OCP.gp import gp_Ax1, gp_Ax3, gp_Dir, gp_Pnt
from OCP.GProp import GProp_GProps
from OCP.collections import Array1_gp_Pnt, Array2_gp_Pnt
from OCP.TopoDS import TopoDS_Shape

ALLOWED = 1e-4
# Here the peer drops 0.19 of the curve. Contouring the torus's own equation on a fine grid gives 266.086, as ddn does.
PEER_FAULTS = {38}
Point = tuple[float, float, float]


@dataclass
class Surface:
    """The statements that make it under the name `{0}`, and the same for the peer."""
    source: str
    peer: Geom_Surface

    def face(self, as_spline: bool = False) -> TopoDS_Shape:
        face = BRepBuilderAPI_MakeFace(self.peer, 1e-7).Face()
        return BRepBuilderAPI_NurbsConvert(face).Shape() if as_spline else face


def spelt(points: list[Point]) -> str:
    return ", ".join(str(list(point)) for point in points)


def bezier_curve(poles: list[Point]) -> Geom_BezierCurve:
    array = Array1_gp_Pnt(1, len(poles))
    for index, pole in enumerate(poles, 1):
        array.SetValue(index, gp_Pnt(*pole))
    return Geom_BezierCurve(array)


def hills(chance: random.Random) -> Surface:
    rows = [[(20.0 * column - 40, 20.0 * row - 40, chance.uniform(-30, 30)) for column in range(5)] for row in range(5)]
    array = Array2_gp_Pnt(1, 5, 1, 5)
    for row, poles in enumerate(rows, 1):
        for column, pole in enumerate(poles, 1):
            array.SetValue(column, row, gp_Pnt(*pole))
    return Surface("{0} = BEZSRF/COLUMNS, 5, POLES, " + spelt(sum(rows, [])), Geom_BezierSurface(array))


def offset(chance: random.Random) -> Surface:
    base = hills(chance)
    return Surface(base.source + "\n{0} = OFFSRF/{0}, 1.5", Geom_OffsetSurface(base.peer, 1.5))


def vase(chance: random.Random) -> Surface:
    poles = [(chance.uniform(8, 35), 0.0, 20.0 * step - 30) for step in range(4)]
    source = f"C = BEZIER/{spelt(poles)}\nL = LINE/0, 0, 0, 0, 0, 1\n{{0}} = REVSRF/C, AXIS, L"
    return Surface(source, Geom_SurfaceOfRevolution(bezier_curve(poles), gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1))))


def wall(chance: random.Random) -> Surface:
    poles = [(25.0 * step - 50, chance.uniform(-30, 30), -40.0) for step in range(5)]
    endless = Geom_SurfaceOfLinearExtrusion(bezier_curve(poles), gp_Dir(0, 3, 40))
    source = f"C = BEZIER/{spelt(poles)}\n{{0}} = TABCYL/C, 0, 6, 80"
    return Surface(source, Geom_RectangularTrimmedSurface(endless, 0.0, 1.0, 0.0, math.hypot(6, 80)))


def ring(chance: random.Random) -> Surface:
    axis, tube = (chance.uniform(-1, 1), chance.uniform(-1, 1), 1.0), chance.uniform(4, 12)
    source = f"{{0}} = TORUS/CENTER, [2, 1, 0], RADIUS, 22, {tube}, AXIS, {list(axis)}"
    return Surface(source, Geom_ToroidalSurface(gp_Ax3(gp_Pnt(2, 1, 0), gp_Dir(*axis)), 22, tube))


def theirs(first: Surface, second: Surface) -> list[float]:
    """The first one's area, and the length of their intersection."""
    area = GProp_GProps()
    BRepGProp.SurfaceProperties_s(first.face(), area, 1e-9)
    # The peer now and then drops a piece of an intersection with a torus, which it finds when that is a B-spline.
    is_ring = isinstance(first.peer, Geom_ToroidalSurface)
    section = BRepAlgoAPI_Section(first.face(is_ring), second.face(), False)
    section.Approximation(True)
    section.Build()
    length = GProp_GProps()
    BRepGProp.LinearProperties_s(section.Shape(), length)
    return [area.Mass(), length.Mass()]


def ours(ddn: str, first: Surface, second: Surface) -> list[float]:
    measuring = "MCURVE/INTOF, A, B\nCURVES = MADE(0)\nT = 0\nFOR/I = 1, SIZE(CURVES)\nT = T + LENGTH(CURVES[I])\nEOFI\nPRINT/AREA(A), T"
    with tempfile.TemporaryDirectory() as folder:
        macro = Path(folder, "case.grapl")
        macro.write_text("\n".join([first.source.format("A"), second.source.format("B"), measuring]))
        run = subprocess.run([ddn, "run", macro], capture_output=True, text=True, timeout=60)
    if run.returncode:
        print(run.stderr.splitlines()[0])
        return [math.nan, math.nan]
    return [float(word) for word in run.stdout.split()]


def main() -> int:
    ddn, count = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 48
    pairs = [(hills, hills), (vase, hills), (offset, ring), (wall, vase), (ring, hills), (hills, wall), (ring, vase), (ring, ring)]
    worst, failures = [0.0, 0.0], 0
    cases = [case for case in range(count) if case not in PEER_FAULTS]
    for case in cases:
        chance, makers = random.Random(case), pairs[case % len(pairs)]
        first, second = (maker(chance) for maker in makers)
        found, expected = ours(ddn, first, second), theirs(first, second)
        errors = [abs(own - peer) / max(own, peer) for own, peer in zip(found, expected)]
        if all(error <= ALLOWED for error in errors):
            worst = [max(pair) for pair in zip(worst, errors)]
        else:
            failures += 1
            print(f"case {case}, {makers[0].__name__} and {makers[1].__name__}: {found} is not {expected}")
    print(f"{len(cases) - failures} of {len(cases)} agree: areas to {worst[0]:.1e}, and lengths of intersections to {worst[1]:.1e}")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
