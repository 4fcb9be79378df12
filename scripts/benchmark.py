#!/usr/bin/env python3
"""Times whole conversions of generated offices, and prints how the time grows with their size.

Each figure is the least of three runs, with 3D IndoorGML written to a file. Further arguments
go to `roomgraph convert`.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROOMS_IN_ROW = 50
STOREYS = 10
ROOMS_IN_OFFICE = 2 * ROOMS_IN_ROW * STOREYS

Feature = dict[str, object]


def feature(kind: str, level: int, name: str, x: float, y: float, dx: float, dy: float) -> Feature:
    ring = [[x, y], [x + dx, y], [x + dx, y + dy], [x, y + dy], [x, y]]
    return {
        "type": "Feature",
        "properties": {"id": name, "type": kind, "level": level},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }


def office(number: int) -> Iterator[Feature]:
    """On each storey, two rows of rooms with a door each to the corridor between them."""
    south = 40.0 * number
    for level in range(STOREYS):
        floor = f"{number}.{level}"
        yield feature("corridor", level, floor, 0, south + 5.2, 4 * ROOMS_IN_ROW - 0.2, 2)
        for i in range(2 * ROOMS_IN_ROW):
            x, is_north = 4.0 * (i // 2), i % 2
            kind = "room" if i else "stairs"
            yield feature(kind, level, f"{floor}.{i}", x, south + 7.4 * is_north, 3.8, 5)
            door = south + 5 + 2.2 * is_north
            yield feature("door", level, f"{floor}.{i}d", x + 0.5 + is_north, door, 0.9, 0.2)
    yield feature("door", 0, f"{number}.exit", -0.2, south + 5.7, 0.2, 1)


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/roomgraph")
    args, options = parser.parse_known_args()
    before = None
    with tempfile.TemporaryDirectory() as folder:
        plan, output = Path(folder) / "campus.geojson", Path(folder) / "campus.gml"
        for offices in (1, 10, 100):
            features = [part for number in range(offices) for part in office(number)]
            plan.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
            command = [str(args.binary), "convert", str(plan), "-q", "--strict", "-o", str(output)]
            took = min(seconds(command + options) for _ in range(3))
            growth = f", {took / before:.1f} times the last" if before else ""
            size = output.stat().st_size / 1e6
            print(f"{offices * ROOMS_IN_OFFICE:>7} rooms: {took:.2f} s, {size:.0f} MB{growth}")
            before = took


if __name__ == "__main__":
    main()
