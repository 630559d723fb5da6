"""Takes each 3DMF file of a folder through every form and back to text, which must not change.

Its entities and extents must not change either, nor may any kind of object be missing from the text.
Two files whose names differ only by `_as_text` must show the same shapes.

usage: python metafiles.py DDN FOLDER
"""
import json
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path

FORMS = [
    [],
    ["--byte-order", "little", "--metafile", "database"],
    ["--metafile", "stream"],
    ["--text", "--metafile", "database"],
]
# These say only where things are, or how the file is laid out.
REWRITTEN = {"reference", "tableofcontents", "translate", "scale", "rotate", "container"}

Shapes = tuple[dict[str, int], list[float]]


def run(ddn: str, *arguments: str | Path) -> str:
    return subprocess.run([ddn, *arguments], capture_output=True, text=True, check=True).stdout


def shapes(ddn: str, path: Path) -> Shapes:
    info = json.loads(run(ddn, "info", "--json", path))
    return info["types"], info["extents"]["min"] + info["extents"]["max"]


def are_alike(first: Shapes, second: Shapes) -> bool:
    slack = 1e-6 * max(map(abs, first[1]))
    return first[0] == second[0] and all(math.isclose(a, b, abs_tol=slack) for a, b in zip(first[1], second[1]))


def kinds(text: bytes) -> set[str]:
    uncommented = re.sub(r"#[^\r\n]*", "", text.decode("latin-1"))
    return {name.lower() for name in re.findall(r"(\w+)\s*\(", uncommented)} - REWRITTEN


def faults(ddn: str, source: Path, scratch: Path) -> list[str]:
    first, middle, last = (scratch / f"{name}.3dmf" for name in ("first", "middle", "last"))
    run(ddn, "convert", source, first, "--text", "--strict")
    found = [] if are_alike(shapes(ddn, source), shapes(ddn, first)) else ["its shapes change"]
    if source.read_bytes().startswith(b"3DMetafile"):
        found += [f"it loses {kind}" for kind in kinds(source.read_bytes()) - kinds(first.read_bytes())]
    for form in FORMS:
        run(ddn, "convert", first, middle, "--strict", *form)
        run(ddn, "convert", middle, last, "--text", "--strict")
        if last.read_bytes() != first.read_bytes():
            found.append(f"its text changes through {' '.join(form) or 'binary'}")
    twin = source.with_name(source.name.replace("_as_text", ""))
    if twin != source and not are_alike(shapes(ddn, source), shapes(ddn, twin)):
        found.append(f"it is not like {twin.name}")
    return found


def main() -> int:
    ddn, sources = sys.argv[1], sorted(Path(sys.argv[2]).glob("*.3dmf"))
    with tempfile.TemporaryDirectory() as scratch:
        found = [f"{source.name}: {fault}" for source in sources for fault in faults(ddn, source, Path(scratch))]
    print(*found, f"{len(sources)} metafiles, {len(found)} faults", sep="\n")
    return int(bool(found) or not sources)


if __name__ == "__main__":
    sys.exit(main())
