"""Draw by crosshair in real terminals, and check the part and the screen that result.

    apt-get install xterm xvfb xdotool imagemagick tmux kitty
    python checks/terminals.py target/debug/ddn [FOLDER FOR THE SCREENSHOTS]

Each case opens a plate, joins two of its corners by clicking near them, and files the part. The
line must have snapped to the corners, and the screenshot must have ink along it.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

Pixel = tuple[int, int]

WIDTH, HEIGHT = 1280, 900
PATIENCE = 30.0
PLATE = """LINE/0, 0, 80, 0
LINE/80, 0, 80, 50
LINE/80, 50, 0, 50
LINE/0, 50, 0, 0
COLOR/RED
PEN/8
CIRCLE/60, 15, 8
PEN/0
COLOR/0
"""
XTERM = ["xterm", "-fa", "DejaVu Sans Mono", "-fs", "11", "-geometry", "130x45+0+0"]
KITTY = ["kitty", "--config", "NONE", "-o", "remember_window_size=no"]
KITTY += ["-o", "initial_window_width=1170", "-o", "initial_window_height=800"]


@dataclass
class Case:
    name: str
    terminal: list[str]
    options: list[str]
    # Left, top, right and bottom of a part of the screen that holds the plate and nothing else.
    search: tuple[int, int, int, int]


CASES = [
    Case("tek4014", [*XTERM, "%1180x900+0+0", "-e"], ["--terminal", "tek4014"], (350, 30, 1168, 860)),
    Case("sixel", [*XTERM, "-ti", "vt340", "-e"], [], (250, 30, 1170, 730)),
    Case("phosphor", [*XTERM, "-ti", "vt340", "-e"], ["--scheme", "phosphor"], (250, 30, 1170, 730)),
    Case("kitty", KITTY, [], (250, 30, 1168, 720)),
    Case("no-sixel", [*XTERM, "-e"], ["--terminal", "sixel"], (250, 30, 1170, 730)),
    Case("tmux", [*XTERM, "-ti", "vt340", "-e", "tmux", "-f", "/dev/null", "-S", "socket", "new"], [], (250, 30, 1170, 730)),
]


class Screenshot:
    def __init__(self, grey: bytes, case: Case) -> None:
        self.grey, self.search = grey, case.search
        self.ground = grey[case.search[1] * WIDTH + case.search[0]]

    def is_inked(self, x: int, y: int) -> bool:
        return abs(self.grey[y * WIDTH + x] - self.ground) > 50

    def is_inked_near(self, x: int, y: int, reach: int) -> bool:
        steps = range(-reach, reach + 1)
        return any(self.is_inked(x + across, y + down) for across in steps for down in steps)

    def plate(self) -> tuple[Pixel, Pixel] | None:
        """Its lower left and upper right corners: the outermost rows and columns with much ink."""
        left, top, right, bottom = self.search
        across, down = range(left, right), range(top, bottom)
        rows = [y for y in down if sum(self.is_inked(x, y) for x in across) > 200]
        columns = [x for x in across if sum(self.is_inked(x, y) for y in down) > 120]
        is_found = len(rows) > 1 and len(columns) > 1 and columns[-1] - columns[0] > 500
        return ((columns[0], rows[-1]), (columns[-1], rows[0])) if is_found else None

    def has_line(self, start: Pixel, end: Pixel, reach: int) -> bool:
        shares = [step / 20 for step in range(1, 20)]
        places = [[round(a + (b - a) * share) for a, b in zip(start, end)] for share in shares]
        return all(self.is_inked_near(x, y, reach) for x, y in places)


class Desk:
    """An X display with one terminal on it."""

    def __init__(self, display: str, folder: Path) -> None:
        self.folder = folder
        self.environment = {"PATH": os.environ["PATH"], "DISPLAY": display, "LANG": "C.UTF-8"}
        self.environment |= dict.fromkeys(["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"], str(folder))

    def run(self, *command: str | int | Path) -> bytes:
        words = [str(word) for word in command]
        return subprocess.check_output(words, env=self.environment, cwd=self.folder)

    def type(self, text: str) -> None:
        self.run("xdotool", "type", "--delay", 60, text.replace("\n", "\r"))

    def point(self, x: int, y: int) -> None:
        self.run("xdotool", "mousemove", x, y, "sleep", 0.4)

    def click(self) -> None:
        self.run("xdotool", "click", 1, "sleep", 0.4)

    def look(self, case: Case) -> Screenshot:
        return Screenshot(self.run("import", "-window", "root", "-depth", 8, "gray:-"), case)


@contextmanager
def started(command: list[str], **options: object) -> Iterator[subprocess.Popen[bytes]]:
    process = subprocess.Popen(command, **options)  # type: ignore[call-overload]
    try:
        yield process
    finally:
        process.terminate()
        process.wait()


def wait_for(what: str, is_there: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not is_there():
        if time.monotonic() > deadline:
            raise AssertionError(f"{what} never came")
        time.sleep(0.3)


def draw_diagonal(case: Case, desk: Desk, keep: Callable[[str], object]) -> None:
    wait_for("the plate", lambda: desk.look(case).plate())
    corners = desk.look(case).plate()
    assert corners
    start, end = corners
    reach = 8 if case.name in ("no-sixel", "tmux") else 2
    assert not desk.look(case).has_line(start, end, reach)
    desk.point(start[0] + 4, start[1] - 4)
    desk.type("F.10.1\n")
    desk.point(start[0] + 3, start[1] - 3)
    desk.click()
    desk.point(end[0] - 3, end[1] + 3)
    keep("placing")
    desk.click()
    desk.point(end[0] - 100, start[1] - 30)
    wait_for("the new line", lambda: desk.look(case).has_line(start, end, reach))
    keep("drawn")
    desk.type("]F.4.3\n")


def check(case: Case, ddn: Path, desk: Desk, pictures: Path) -> None:
    def keep(stage: str) -> None:
        desk.run("import", "-window", "root", pictures / f"{case.name}-{stage}.png")

    (desk.folder / "plate.grapl").write_text(PLATE)
    (desk.folder / "length.grapl").write_text("PRINT/LENGTH(#6) ** 2")
    command = [*case.terminal, str(ddn), "plate.grapl", *case.options]
    with started(command, env=desk.environment, cwd=desk.folder, stderr=subprocess.DEVNULL) as terminal:
        try:
            draw_diagonal(case, desk, keep)
            wait_for("the end", lambda: terminal.poll() is not None)
        except AssertionError:
            keep("failed")
            raise
    square = float(desk.run(ddn, "run", "length.grapl", "--open", "parts.tape3"))
    assert abs(square - (80**2 + 50**2)) < 1e-6, f"the line missed the corners: {square}"


def main() -> None:
    ddn = Path(sys.argv[1]).resolve()
    pictures = Path(sys.argv[2] if len(sys.argv) > 2 else tempfile.mkdtemp()).resolve()
    pictures.mkdir(parents=True, exist_ok=True)
    server = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
    with started(server, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as xvfb:
        assert xvfb.stdout
        display = ":" + xvfb.stdout.readline().decode().strip()
        for case in CASES:
            if not shutil.which(case.terminal[0]):
                print(f"{case.name}: skipped, for want of {case.terminal[0]}")
                continue
            with tempfile.TemporaryDirectory() as folder:
                check(case, ddn, Desk(display, Path(folder)), pictures)
            print(f"{case.name}: drawn and filed")
    print(f"screenshots are in {pictures}")


if __name__ == "__main__":
    main()
