"""Open CASCADE reads ddn's IGES of each type of surface, and ddn reads Open CASCADE's solids. Areas must agree to 1e-4.

usage: python iges.py DDN
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepGProp import BRepGProp
from OCP.BRepPrimAPI import (
    BRepPrimAPI_MakeBox,
    BRepPrimAPI_MakeCone,
    BRepPrimAPI_MakeCylinder,
    BRepPrimAPI_MakeSphere,
    BRepPrimAPI_MakeTorus,
)
from OCP.GProp import GProp_GProps
from OCP.IGESControl import IGESControl_Reader, IGESControl_Writer
from OCP.Message import Message, Message_Gravity
from OCP.TopoDS import TopoDS_Shape

TOLERANCE = 1e-4
NET = "BEZSRF/COLUMNS,3,POLES,0,0,0,15,0,10,30,0,0,0,20,0,15,20,-10,30,20,0"
UNGROUP = "FOREACH/E,ALL;IF/TYPE(E)=='GROUP';EXPLODE/E;ENDIF;EOFI"
TOTAL = "SUM=0;FOREACH/E,ALL;SUM=SUM+AREA(E);EOFI;PRINT/SUM"
SURFACES = {
    "sphere": "S=SPHERE/CENTER,10,20,30,RADIUS,15",
    "torus": "S=TORUS/CENTER,0,0,0,RADIUS,30,8",
    "capped cylinder": "S=CYLINDER/0,0,0,5,30,0,RADIUS,10,CAPPED",
    "cone": "S=CONE/0,0,0,0,30,0,RADIUS,12,4",
    "hexahedron": "S=HEXAHEDRON/CENTER,0,0,0,AXES,20,0,0,5,15,0,0,0,10",
    "revolution": "L=LINE/0,0,0,30;C=SPLINE/10,0,16,10,8,30;S=REVSRF/C,AXIS,L",
    "tabulated cylinder": "R=RECT/0,0,30,20;S=TABCYL/R,0,0,15,CAPPED",
    "ruled": "A=LINE/0,0,0,30,0,0;B=LINE/0,20,0,30,20,15;S=RULED/A,B",
    "developable": "A=CIRCLE/0,0,20;DEPTH/30;B=CIRCLE/5,0,10;S=DEVSRF/A,B",
    "curve mesh": "A=SPLINE/0,0,15,8,30,0;B=LINE/0,20,5,30,20,0;C=LINE/0,0,0,0,20,5;D=LINE/30,0,30,20;S=MESHSRF/A,B,ACROSS,C,D",
    "driven": "C=SPLINE/0,0,30,10,60,0;S=DRIVEN/ALONG,C,RADIUS,4",
    "Bezier": f"S={NET}",
    "offset": f"B={NET};S=OFFSRF/B,2;DELETE/B",
    "fillet": "L=LINE/0,0,40,0;A=TABCYL/L,0,20,0;B=TABCYL/L,0,0,20;S=FILSRF/A,B,RADIUS,3,TO,8;DELETE/A,B",
    "flat face": "R=RECT/0,0,40,30;C=CIRCLE/10,15,5;S=FACE/R,C",
    "trimmed": "B=SPHERE/CENTER,0,0,0,RADIUS,10;C=CIRCLE/0,0,8,6;S=TRIMSRF/B,BY,C,OUTSIDE;BLANK/B",
}


def area_of(shape: TopoDS_Shape) -> float:
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(shape, properties, 1e-7)
    return abs(properties.Mass())


def printed(ddn: str, folder: Path, source: str) -> float:
    (folder / "a.grapl").write_text(source.replace(";", "\n"))
    run = subprocess.run([ddn, "run", "a.grapl"], cwd=folder, capture_output=True, text=True)
    if run.returncode:
        print(run.stderr.strip())
    return float("nan") if run.returncode else float(run.stdout.split()[-1])


def written(ddn: str, folder: Path, source: str) -> tuple[float, float]:
    """The source makes the surface S. Its curves go to the file too, and have no area."""
    ours = printed(ddn, folder, f"{source};EXPORT/'a.igs';PRINT/AREA(S)")
    reader = IGESControl_Reader()
    reader.SetReadVisible(True)
    reader.ReadFile(str(folder / "a.igs"))
    reader.TransferRoots()
    return ours, area_of(reader.OneShape())


def read(ddn: str, folder: Path, shape: TopoDS_Shape, as_solid: bool) -> tuple[float, float]:
    writer = IGESControl_Writer("MM", int(as_solid))
    writer.AddShape(shape)
    writer.Write(str(folder / "b.igs"))
    return printed(ddn, folder, f"IMPORT/'b.igs';{UNGROUP};{UNGROUP};{TOTAL}"), area_of(shape)


def solids() -> dict[str, TopoDS_Shape]:
    box, drill = BRepPrimAPI_MakeBox(10, 20, 30).Shape(), BRepPrimAPI_MakeCylinder(4, 40).Shape()
    return {
        "box": box,
        "cylinder": drill,
        "cone": BRepPrimAPI_MakeCone(5, 0, 12).Shape(),
        "sphere": BRepPrimAPI_MakeSphere(7).Shape(),
        "torus": BRepPrimAPI_MakeTorus(10, 3).Shape(),
        "notched box": BRepAlgoAPI_Cut(box, drill).Shape(),
        "drilled ball": BRepAlgoAPI_Cut(BRepPrimAPI_MakeSphere(7).Shape(), drill).Shape(),
    }


def main() -> int:
    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    ddn, results = str(Path(sys.argv[1]).resolve()), {}
    with tempfile.TemporaryDirectory() as name:
        for kind, source in SURFACES.items():
            results[f"written {kind}"] = written(ddn, Path(name), source)
        for kind, shape in solids().items():
            results[f"read {kind} as faces"] = read(ddn, Path(name), shape, False)
            results[f"read {kind} as a solid"] = read(ddn, Path(name), shape, True)
    errors = {case: abs(ours / theirs - 1) for case, (ours, theirs) in results.items()}
    wrong = [case for case, error in errors.items() if not error <= TOLERANCE]
    for case in wrong:
        print(f"FAIL {case}: ddn and Open CASCADE find {results[case]}")
    print(f"{len(errors) - len(wrong)} of {len(errors)} areas agree; the worst differs by {max(errors.values()):.1e}")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
