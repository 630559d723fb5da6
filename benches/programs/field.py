"""A field of marks, as field.grapl makes it. Usage: field.py OUT.dxf"""

import math
import sys

import ezdxf

MARKS: int = 25_000


def main(path: str) -> None:
    drawing = ezdxf.new("R12")
    model = drawing.modelspace()
    for index in range(MARKS):
        x, y, angle = 10 * (index % 200), 10 * (index // 200), 7 * index
        turn = math.radians(angle)
        model.add_line((x, y), (x + 4 * math.cos(turn), y + 4 * math.sin(turn)))
        model.add_circle((x, y), 1 + index % 3)
        model.add_arc((x, y), 4.5, angle % 360, (angle + 90) % 360)
        model.add_point((x + 5, y + 5))
    drawing.saveas(path)


if __name__ == "__main__":
    main(sys.argv[1])
