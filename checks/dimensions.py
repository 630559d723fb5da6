"""Has ezdxf measure ddn's dimensions, and compares that with the values that ddn prints.

Usage: dimensions.py DDN. Needs `pip install ezdxf`.
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

import ezdxf
from ezdxf.entities import Dimension
from ezdxf.math import Vec3

SAMPLER: Path = Path(__file__).resolve().parent.parent / "examples" / "sampler.grapl"
STANDARDS: list[str] = ["ANSI82", "ANSI73", "DIN", "FRENCH", "BRITISH", "SWEDISH", "JIS"]
MOVES: list[str] = ["", "ROTATE/ALL, ABOUT, 5, 7, ANGLE, 90", "MIRROR/ALL, ABOUT, 0, 0, 1, 0, MOVE"]
IS_ALONG_X: int = 64

# Each dimension carries its value into the file as an attribute.
LABELLING: str = """
FOREACH/D, TYPE, DIMENSION
  ATTRIB/ADD, D, 'CHECK, VALUE=' + VALUE(D)
EOFI
"""


def measurement(dimension: Dimension) -> float:
    measured = dimension.get_measurement()
    if isinstance(measured, Vec3):
        return abs(measured.x if dimension.dxf.dimtype & IS_ALONG_X else measured.y)
    return float(measured)


def check(ddn: str, folder: Path, standard: str, release: str, move: str) -> int:
    """Returns how many dimensions agree, and fails if any does not."""
    macro, output = folder / "check.grapl", folder / "check.dxf"
    macro.write_text(f"INCLUDE/'{SAMPLER}'\n{move}\n{LABELLING}")
    options = ["-D", f"STANDARD={standard}", "--dxf-version", release, "-o", str(output)]
    subprocess.run([ddn, "run", str(macro), *options], check=True, capture_output=True)
    drawing = ezdxf.readfile(output)
    audit = drawing.audit()
    assert not audit.errors and not audit.fixes, [it.message for it in audit.errors + audit.fixes]
    dimensions = drawing.modelspace().query("DIMENSION")
    for dimension in dimensions:
        stated = float(dimension.get_xdata("CHECK")[0].value.removeprefix("VALUE="))
        assert math.isclose(measurement(dimension), stated, rel_tol=1e-9, abs_tol=1e-9), dimension.dxfattribs()
        assert drawing.dimstyles.get(dimension.dxf.dimstyle).dxf.dimtxt == 3.5
        assert len(dimension.get_geometry_block()) > 0
    assert len(dimensions) > 20
    return len(dimensions)


def main(ddn: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        runs = [(standard, MOVES[index % len(MOVES)]) for index, standard in enumerate(STANDARDS)]
        count = sum(
            check(ddn, Path(folder), standard, release, move)
            for standard, move in runs
            for release in ("r12", "r2000")
        )
    print(f"ezdxf measures {count} dimensions as ddn does")


if __name__ == "__main__":
    main(sys.argv[1])
