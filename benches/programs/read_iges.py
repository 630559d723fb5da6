"""Prints the seconds that Open CASCADE takes to read and transfer an IGES file."""

import sys
import time

from OCP.IGESControl import IGESControl_Reader


def main(path: str) -> None:
    reader = IGESControl_Reader()
    start = time.perf_counter()
    reader.ReadFile(path)
    reader.TransferRoots()
    seconds = time.perf_counter() - start
    if reader.OneShape().IsNull():
        sys.exit("nothing was read")
    print(seconds)


if __name__ == "__main__":
    main(sys.argv[1])
