"""Goes just past each limit of docs/limits.md, with 1 GB of memory and 10 seconds, and expects to be told which it was.

usage: python checks/limits.py DDN [WORD]

DDN should be a release build. WORD keeps only the cases that mention it. Needs Linux.
"""

import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from limit_cases import CASES, Case

MEMORY = 1_000_000_000
SECONDS = 10


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))


def complaint(ddn: Path, case: Case, folder: Path) -> str | None:
    for name, text in case.files().items():
        (folder / name).write_text(text)
    for name, size in case.sizes.items():
        with open(folder / name, "ab") as file:
            file.truncate(size)
    call = [str(ddn), *case.command.split()]
    try:
        ran = subprocess.run(call, cwd=folder, capture_output=True, text=True, timeout=SECONDS, preexec_fn=cap_memory)
    except subprocess.TimeoutExpired:
        return "too slow"
    # Without the line of a macro that a message quotes.
    said = re.sub(r"(?m)^ *\d+ \| .*", "", ran.stderr + ran.stdout)
    if ran.returncode in case.codes and case.phrase in said:
        return None
    return f"exit code {ran.returncode}: {said[:400]!r}"


def main() -> int:
    ddn, word = Path(sys.argv[1]).resolve(), "".join(sys.argv[2:])
    chosen = {name: case for name, case in CASES.items() if word in name}
    failures = 0
    for name, case in chosen.items():
        with tempfile.TemporaryDirectory() as folder:
            start = time.monotonic()
            wrong = complaint(ddn, case, Path(folder))
        print(f"{time.monotonic() - start:5.1f} s  {name}: {wrong or 'refused'}", flush=True)
        failures += wrong is not None
    print(f"{len(chosen) - failures} of {len(chosen)} limits are named")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
