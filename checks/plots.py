"""Have other programs render ddn's plots, and compare their ink with the shapes that were drawn.

    apt-get install poppler-utils hp2xx plotutils librsvg2-bin
    pip install numpy pillow scipy
    python checks/plots.py target/release/ddn
"""

import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy.spatial import KDTree

# Rows of X and Y, in millimetres from the lower left of the paper.
Points = NDArray[np.float64]

WIDTH, HEIGHT = 297.0, 210.0
DPI = 254
PIXEL = 25.4 / DPI
PEN = 0.2
# Half the pen, and two pixels for the rounding of the renderer.
ALLOWED_DISTANCE = PEN / 2 + 2 * PIXEL
ALLOWED_LENGTH_ERROR = 2 * PIXEL
# So that the part's coordinates are the paper's.
FRAMING = ["--paper", "A4", "--scale", "1:1", "--window", f"0,0,{WIDTH},{HEIGHT}", "--pen", f"0={PEN}"]


@dataclass
class Figure:
    name: str
    # Codes and values of DXF.
    entities: str
    expected: Points


def line(start: tuple[float, float], end: tuple[float, float]) -> Points:
    return np.linspace(start, end, math.ceil(math.dist(start, end) * 50) + 1)


def arc(x: float, y: float, radii: tuple[float, float], degrees: tuple[float, float], tilt: float = 0) -> Points:
    turns = np.radians(np.linspace(*degrees, 50_000))
    places = (radii[0] * np.cos(turns) + 1j * radii[1] * np.sin(turns)) * np.exp(1j * tilt)
    return np.column_stack([x + places.real, y + places.imag])


def on_paper(points: Points) -> Points:
    return points[((points >= 0) & (points <= (WIDTH, HEIGHT))).all(axis=1)]


def holed_square() -> Points:
    x, y = np.meshgrid(np.arange(50, 90.01, 0.05), np.arange(50, 90.01, 0.05))
    is_solid = np.maximum(abs(x - 70), abs(y - 70)) >= 10
    return np.column_stack([x[is_solid], y[is_solid]])


def square(low: float, high: float) -> str:
    return f"92 2 72 0 73 1 93 4 10 {low} 20 {low} 10 {high} 20 {low} 10 {high} 20 {high} 10 {low} 20 {high} 97 0"


RULE = Figure("100 mm line", "0 LINE 10 50 20 60 11 150 21 60", line((50, 60), (150, 60)))
FIGURES = [
    RULE,
    Figure("slanted line", "0 LINE 10 13.3 20 190.7 11 281.1 21 7.9", line((13.3, 190.7), (281.1, 7.9))),
    Figure("circle", "0 CIRCLE 10 120 20 100 40 90", arc(120, 100, (90, 90), (0, 360))),
    Figure("arc", "0 ARC 10 200 20 80 40 60 50 20 51 250", arc(200, 80, (60, 60), (20, 250))),
    Figure("cut circle", "0 CIRCLE 10 30 20 40 40 80", on_paper(arc(30, 40, (80, 80), (0, 360)))),
    Figure(
        "clockwise bulge",
        "0 LWPOLYLINE 90 3 10 20 20 50 10 60 20 50 42 -1 10 140 20 50",
        np.vstack([line((20, 50), (60, 50)), arc(100, 50, (40, 40), (0, 180))]),
    ),
    Figure(
        "tilted ellipse",
        f"0 ELLIPSE 10 150 20 100 11 80 21 60 40 0.4 41 0 42 {1.5 * math.pi}",
        arc(150, 100, (100, 40), (0, 270), math.atan2(60, 80)),
    ),
    Figure("solid with a hole", f"0 HATCH 2 SOLID 70 1 71 0 91 2 {square(50, 90)} {square(60, 80)} 75 0", holed_square()),
]


def run(*call: str | Path) -> bytes:
    return subprocess.run(call, check=True, stdout=subprocess.PIPE).stdout


def ink(picture: Path, pixel: float = PIXEL) -> Points:
    grey = np.asarray(Image.open(picture).convert("L"))
    rows, columns = np.nonzero(grey < 160)
    return np.column_stack([columns + 0.5, len(grey) - rows - 0.5]) * pixel


def read_svg(plot: Path, picture: Path) -> Points:
    run("rsvg-convert", "--dpi-x", str(DPI), "--dpi-y", str(DPI), "-o", picture, plot)
    return ink(picture)


def read_pdf(plot: Path, picture: Path) -> Points:
    run("pdftoppm", "-png", "-singlefile", "-r", str(DPI), plot, picture.with_suffix(""))
    return ink(picture)


def read_png(plot: Path, _picture: Path) -> Points:
    return ink(plot, 25.4 / Image.open(plot).info["dpi"][0])


def read_hpgl(plot: Path, _picture: Path) -> Points:
    """From hp2xx's list of vectors, since its pictures are a few pixels out."""
    strokes: list[Points] = []
    place, is_down = (0.0, 0.0), False
    for row in run("hp2xx", "-q", "-t", "-m", "gpt", "-f", "-", plot).decode().splitlines():
        if row in ("#PU", "#PD"):
            is_down = row == "#PD"
        elif row and not row.startswith("#"):
            x, y = map(float, row.split())
            if is_down:
                strokes.append(line(place, (x, y)))
            place = (x, y)
    return np.vstack(strokes)


def read_tek(plot: Path, picture: Path) -> Points:
    picture.write_bytes(run("tek2plot", "-T", "png", "--bitmap-size", "4096x4096", plot))
    # It centers 3120 rows of addresses in its square, and ddn centers the paper on the lower 3072.
    scale = 4095 / WIDTH
    return (ink(picture, 1) - (0, (4096 - 3120) / 2 + (3071 - HEIGHT * scale) / 2)) / scale


READERS: dict[str, Callable[[Path, Path], Points]] = {
    "svg": read_svg,
    "pdf": read_pdf,
    "png": read_png,
    "hpgl": read_hpgl,
    "tek": read_tek,
}


def distance(first: Points, second: Points) -> float:
    """Hausdorff's: the furthest that either strays from the other."""
    if len(first) == 0:
        return math.inf
    return float(max(KDTree(first).query(second)[0].max(), KDTree(second).query(first)[0].max()))


def agrees(ddn: str, figure: Figure, extension: str, folder: Path) -> bool:
    drawing, plot = folder / "figure.dxf", folder / f"plot.{extension}"
    drawing.write_text("\n".join(f"0 SECTION 2 ENTITIES {figure.entities} 0 ENDSEC 0 EOF".split()) + "\n")
    run(ddn, "convert", drawing, plot, "--units", "mm", "--dpi", str(DPI), *FRAMING)
    found = READERS[extension](plot, folder / "picture.png")
    stray = distance(found, figure.expected)
    is_right, remark = stray <= ALLOWED_DISTANCE, f"within {stray:.2f} mm"
    if figure is RULE and is_right:
        # The round ends of the pen add its width to both the length and the height.
        length = float(np.ptp(found[:, 0]) - np.ptp(found[:, 1]))
        is_right, remark = abs(length - 100) <= ALLOWED_LENGTH_ERROR, f"{remark}, {length:.2f} mm long"
    print(f"{'ok' if is_right else 'WRONG':5} {extension:4} {figure.name}: {remark}")
    return is_right


def main(ddn: str) -> int:
    with tempfile.TemporaryDirectory() as folder:
        verdicts = [agrees(ddn, figure, extension, Path(folder)) for figure in FIGURES for extension in READERS]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
