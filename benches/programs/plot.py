"""Plot a DXF file's model on A0 as SVG, with ezdxf's drawing add-on: plot.py IN OUT"""

import sys
from pathlib import Path

from ezdxf.addons.drawing import Frontend, RenderContext, config, layout, svg
from ezdxf.filemanagement import readfile


def main(source: str, target: str) -> None:
    drawing = readfile(source)
    backend = svg.SVGBackend()
    on_white = config.Configuration(background_policy=config.BackgroundPolicy.WHITE)
    Frontend(RenderContext(drawing), backend, on_white).draw_layout(drawing.modelspace())
    page = layout.Page(1189, 841, layout.Units.mm, layout.Margins.all(10))
    Path(target).write_text(backend.get_string(page), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
