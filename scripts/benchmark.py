#!/usr/bin/env python3
"""Measures whole conversions of generated buildings beside other tools, and prints the ratios.

Each time is the least of a few runs, with 3D IndoorGML written to a new file. It needs xmllint,
and a Python with the packages of benchmark-requirements.txt.
"""

from __future__ import annotations

import argparse
import filecmp
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import campus
from harness import ROOT


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s and {self.megabytes:.0f} MB"


def cost(*command: str | Path) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"error: {' '.join(map(str, command))} failed")
    return Cost(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6)


def show(what: str, value: float, least: float = 0, most: float = float("inf")) -> None:
    target = f"at least {least:g}" if least else f"at most {most:g}"
    print(
        f"  {what}: {value:.2f}, target {target}: {'met' if least <= value <= most else 'MISSED'}",
        flush=True,
    )


@dataclass(frozen=True)
class Bench:
    binary: Path
    folder: Path
    runs: int

    @property
    def output(self) -> Path:
        return self.folder / "out.gml"

    def best(self, *command: str | Path) -> Cost:
        costs = []
        for _ in range(self.runs):
            self.output.unlink(missing_ok=True)
            costs.append(cost(*command))
        return min(costs, key=lambda each: each.seconds)

    def convert(self, *arguments: str | Path) -> Cost:
        return self.best(self.binary, "convert", *arguments, "-q", "-o", self.output)

    def plan(self, offices: int, is_flat: bool = False) -> Path:
        path = self.folder / f"{'ground' if is_flat else 'campus'}{'x' * len(str(offices))}.geojson"
        if not path.exists():
            campus.write_plan(path, offices, is_flat)
        return path

    def floor(self, source: Path) -> str:
        """The time to read the input's bytes, and to write as many as the output has."""
        size, block, start = self.output.stat().st_size, bytes(1 << 20), time.perf_counter()
        with source.open("rb") as file, (self.folder / "floor").open("wb") as copy:
            while file.read(len(block)):
                pass
            for written in range(0, size, len(block)):
                copy.write(block[: size - written])
        took = time.perf_counter() - start
        (self.folder / "floor").unlink()
        given = source.stat().st_size
        return f"{took:.3f} s to read {given / 1e6:.1f} MB and write {size / 1e6:.1f} MB"


def beside_shapely(bench: Bench) -> None:
    plan = bench.plan(100)
    own = bench.convert(plan, "--strict")
    print(f"100,000 rooms, GeoJSON: {own}; the floor is {bench.floor(plan)}")
    peer = bench.best(sys.executable, ROOT / "scripts/peers.py", "shapely", plan)
    show(f"times faster than Shapely, with {peer}", peer.seconds / own.seconds, least=3)
    show("gigabytes", own.megabytes / 1000, most=1)


def beside_topologicpy(bench: Bench) -> None:
    plan = bench.folder / "blocks.geojson"
    campus.write_blocks(plan)
    own = bench.convert(plan, "--graph", "adjacency")
    print(f"1,000 boxes, their adjacency graph: {own}; the floor is {bench.floor(plan)}")
    peer = cost(sys.executable, ROOT / "scripts/peers.py", "topologicpy", plan)
    show(f"times faster than topologicpy, with {peer}", peer.seconds / own.seconds, least=300)


def beside_xmllint(bench: Bench) -> None:
    city = bench.folder / "city.gml"
    campus.write_citygml(city, 20)
    own = bench.convert(city, "--strict")
    print(f"20,000 rooms, CityGML: {own}; the floor is {bench.floor(city)}")
    peer = bench.best("xmllint", "--stream", "--noout", city)
    show(f"times the time of xmllint, with {peer}", own.seconds / peer.seconds, most=3)
    show("memory over the file's size", own.megabytes * 1e6 / city.stat().st_size, most=1)


def growth(bench: Bench) -> None:
    def layered(offices: int) -> list[str | Path]:
        campus.write_sensors(bench.folder / "wifi.geojson", offices)
        return [bench.plan(offices), "--subdivide", f"--layer=wifi={bench.folder}/wifi.geojson"]

    kinds: dict[str, Callable[[int], list[str | Path]]] = {
        "on ten storeys": lambda offices: [bench.plan(offices)],
        "on one floor": lambda offices: [bench.plan(offices, is_flat=True)],
        "subdivided, with sensors": layered,
    }
    for name, arguments in kinds.items():
        small, large = (bench.convert(*arguments(offices), "--strict") for offices in (10, 100))
        print(f"10,000 and 100,000 rooms {name}: {small}; {large}")
        show("times the time", large.seconds / small.seconds, most=12)
        show("times the memory", large.megabytes / small.megabytes, most=12)


def threads(bench: Bench) -> None:
    one = bench.convert(bench.plan(100), "-j", "1")
    first = bench.output.replace(bench.folder / "one.gml")
    two = bench.convert(bench.plan(100), "-j", "2")
    print(f"100,000 rooms on one thread and on two: {one}; {two}")
    if not filecmp.cmp(first, bench.output, shallow=False):
        sys.exit("error: the two outputs differ")
    show("times faster, with the same bytes", one.seconds / two.seconds, least=1.6)


def main() -> None:
    parts = {
        part.__name__: part
        for part in (beside_shapely, beside_topologicpy, beside_xmllint, growth, threads)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/roomgraph")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", choices=parts, action="append")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in args.only or parts:
            parts[name](Bench(args.binary, Path(folder), args.runs))


if __name__ == "__main__":
    main()
