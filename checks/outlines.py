"""Compare ddn's offsets and section properties with shapely's, on seeded outlines.

    pip install shapely ezdxf
    python checks/outlines.py target/release/ddn [COUNT]
"""

import math
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path

import ezdxf
import shapely
from ezdxf.math import bulge_to_arc
from shapely import Point, Polygon
from shapely.geometry.base import BaseGeometry

# Shapely has no arcs. Chords of this angle stray by about a millionth of the radius.
CHORD_ANGLE = 0.003
# On outlines 200 across: the distance between two offsets, and the relative error of a property.
ALLOWED_DISTANCE = 1e-3
ALLOWED_ERROR = 1e-5

# X, Y and the bulge of the piece that leaves it.
Vertex = tuple[float, float, float]


@dataclass
class Outline:
    kind: str
    boundary: list[Vertex]
    islands: list[list[Vertex]] = field(default_factory=list)

    def region(self) -> Polygon:
        return Polygon(flattened(self.boundary), [flattened(island) for island in self.islands])


def flattened(vertices: list[Vertex]) -> list[tuple[float, float]]:
    points = []
    for (x, y, bulge), (next_x, next_y, _) in zip(vertices, vertices[1:] + vertices[:1]):
        points.append((x, y))
        if abs(bulge) > 1e-12:
            centre, _, _, radius = bulge_to_arc((x, y), (next_x, next_y), bulge)
            start, sweep = math.atan2(y - centre.y, x - centre.x), 4 * math.atan(bulge)
            steps = max(100, math.ceil(abs(sweep) / CHORD_ANGLE))
            angles = (start + sweep * step / steps for step in range(1, steps))
            points += [(centre.x + radius * math.cos(a), centre.y + radius * math.sin(a)) for a in angles]
    return points


def star(chance: random.Random, centre: tuple[float, float], radius: float, has_arcs: bool) -> list[Vertex]:
    count = chance.randint(5, 14)
    vertices = []
    for index in range(count):
        angle = math.tau * (index + chance.uniform(-0.3, 0.3)) / count
        reach = radius * chance.uniform(0.45, 1)
        bulge = chance.uniform(-0.4, 0.6) if has_arcs and chance.random() < 0.6 else 0
        vertices.append((centre[0] + reach * math.cos(angle), centre[1] + reach * math.sin(angle), bulge))
    return vertices


def dumbbell(chance: random.Random) -> list[Vertex]:
    neck, waist = chance.uniform(1, 6), -chance.uniform(0, 0.04)
    return [(-15, -neck, waist), (15, -neck, 30 / neck), (15, neck, waist), (-15, neck, 20 / neck)]


def generated(chance: random.Random, kind: str) -> Outline:
    while True:
        outline = Outline(kind, dumbbell(chance) if kind == "neck" else star(chance, (0, 0), 100, kind != "sharp"))
        for _ in range(chance.randint(1, 4) if kind == "islands" else 0):
            centre = (chance.uniform(-45, 45), chance.uniform(-45, 45))
            outline.islands.append(star(chance, centre, chance.uniform(5, 20), True))
        if chance.random() < 0.5:
            corners = outline.boundary[::-1]
            outline.boundary = [(x, y, -after[2]) for (x, y, _), after in zip(corners, corners[1:] + corners[:1])]
        if outline.region().is_valid:
            return outline


def statement(name: str, vertices: list[Vertex]) -> str:
    words = []
    for (x, y, bulge), (next_x, next_y, _) in zip(vertices, vertices[1:] + vertices[:1]):
        words.append(f"{x!r}, {y!r}")
        if bulge:
            middle = ((x + next_x + bulge * (next_y - y)) / 2, (y + next_y - bulge * (next_x - x)) / 2)
            words.append(f"THRU, {middle[0]!r}, {middle[1]!r}")
    return f"{name} = STRING/{', '.join(words)}, CLOSE\n"


def run(ddn: str, source: str, folder: Path) -> subprocess.CompletedProcess[str]:
    (folder / "case.grapl").write_text(source)
    call = [ddn, "run", str(folder / "case.grapl"), "-o", str(folder / "case.dxf"), "--dxf-version", "r2000"]
    return subprocess.run(call, capture_output=True, text=True, check=False)


def region_in(drawing: Path) -> BaseGeometry:
    loops = [Polygon(flattened(list(it.get_points("xyb")))) for it in ezdxf.readfile(drawing).query("LWPOLYLINE")]
    return reduce(BaseGeometry.symmetric_difference, (loop.buffer(0) for loop in loops), Polygon())


def samples(region: BaseGeometry) -> list[Point]:
    places = shapely.get_coordinates(region)
    return list(shapely.points(places[:: 1 + len(places) // 600]))


def offset_error(ours: BaseGeometry, region: Polygon, distance: float) -> float:
    """The greatest distance of our outline from where it should be, or of shapely's from ours.

    GEOS cuts concave corners off finely divided arcs before it buffers them, so only those points of its
    buffer count that its own distance function confirms.
    """
    edge = region.boundary

    def error(point: Point) -> float:
        return abs(edge.distance(point) * (-1 if region.contains(point) else 1) - distance)

    theirs = [point for point in samples(region.buffer(distance, quad_segs=256)) if error(point) < 1e-5]
    outline = ours.boundary
    missed = [math.inf if ours.is_empty else outline.distance(point) for point in theirs]
    return max([*map(error, samples(ours)), *missed], default=0)


def section_error(report: str, region: Polygon) -> float:
    facts = dict(line.split(" = ") for line in report.splitlines())
    centroid = Point([float(it) for it in facts["CENTROID"].split(",")][:2])
    return max(
        abs(float(facts["AREA"]) / region.area - 1),
        abs(float(facts["PERIMETER"]) / region.length - 1),
        centroid.distance(region.centroid) / math.sqrt(region.area),
    )


def compare(ddn: str, outline: Outline, distance: float, folder: Path) -> tuple[float, float]:
    """Return the error of the section's properties, and the distance between the offsets."""
    names = [f"I{index}" for index in range(len(outline.islands))]
    source = statement("B", outline.boundary) + "".join(map(statement, names, outline.islands))
    region = outline.region()
    error = section_error(run(ddn, source + "ANALYZE/SECTION, ALL", folder).stdout, region)

    words = ["B", "OUTSIDE" if distance > 0 else "INSIDE", repr(abs(distance))] + [f"ISLAND, {it}" for it in names]
    words += ["SHARP"] if outline.kind == "sharp" else []
    ran = run(ddn, f"{source}OFFSET/{', '.join(words)}\nDELETE/{', '.join(['B', *names])}", folder)
    if ran.returncode and "nothing would be left" not in ran.stderr:
        print(ran.stderr)
        return error, math.inf
    ours = Polygon() if ran.returncode else region_in(folder / "case.dxf")
    if outline.kind != "sharp":
        return error, offset_error(ours, region, distance)
    theirs = region.buffer(distance, join_style="mitre", mitre_limit=50)
    return error, math.nan if "left round" in ran.stderr else ours.hausdorff_distance(theirs)


def main() -> int:
    ddn, count = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 50
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for kind in ["arcs", "neck", "islands", "sharp"]:
            results = []
            for seed in range(count):
                chance = random.Random(f"{kind} {seed}")
                outline = generated(chance, kind)
                distance = chance.choice([-1, 1]) * chance.uniform(0.5, 8 if kind in ("neck", "sharp") else 30)
                error, apart = compare(ddn, outline, distance, Path(folder))
                if error > ALLOWED_ERROR or apart > ALLOWED_DISTANCE:
                    failures += 1
                    print(f"WRONG: {kind} {seed}, by {distance:.3f}: properties {error:.1e}, offset {apart:.1e}")
                results.append((error, apart))
            distances = [apart for _, apart in results if not math.isnan(apart)]
            print(
                f"{kind}: {count} sections, worst error {max(error for error, _ in results):.1e}; "
                f"{len(distances)} offsets, worst distance {max(distances):.1e}"
            )
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
