#!/usr/bin/env python3
"""Measures whole conversions of generated buildings beside other tools, and prints the ratios.

Each time is the least of a few runs, with 3D IndoorGML written to a new file. It needs xmllint,
a Python with the packages of benchmark-requirements.txt, and the corpus's folder for its Shapely
script and its IFC model.
"""

from __future__ import annotations

import argparse
import filecmp
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import campus
import shapes
from harness import ROOT

Command = list[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s and {self.megabytes:.0f} MB"


# A child's peak memory starts at that of its parent, and this process grows as it generates plans.
LAUNCHER = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def cost(*command: str | Path) -> Cost:
    return LAUNCHER.submit(launch, list(command)).result()


def launch(command: Command) -> Cost:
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
    shared: Path
    folder: Path
    runs: int

    @property
    def output(self) -> Path:
        return self.folder / "out.gml"

    def best(self, *commands: Command) -> list[Cost]:
        """The commands take turns, so that a busy spell of the machine falls on all of them.

        The output that is left is that of the last one.
        """
        costs: list[list[Cost]] = [[] for _ in commands]
        for _ in range(self.runs):
            for command, own in zip(commands, costs, strict=True):
                self.output.unlink(missing_ok=True)
                own.append(cost(*command))
        return [min(own, key=lambda each: each.seconds) for own in costs]

    def convert(self, *arguments: str | Path) -> Command:
        return [self.binary, "convert", *arguments, "-q", "-o", self.output]

    def plan(self, offices: int, is_flat: bool = False) -> Path:
        path = self.folder / f"{'ground' if is_flat else 'campus'}{'x' * len(str(offices))}.geojson"
        if not path.exists():
            campus.write_plan(path, offices, is_flat)
        return path

    def combs(self, offices: int) -> Path:
        path = self.folder / f"combs{'x' * len(str(offices))}.geojson"
        if not path.exists():
            campus.write_combs(path, offices)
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
    for name, plan in (("the campus", bench.plan(100)), ("the combs", bench.combs(100))):
        shapely: Command = [sys.executable, "-B", bench.shared / "tools/shapely_baseline.py", plan]
        peer, own = bench.best(shapely, bench.convert(plan, "--strict"))
        print(f"100,000 rooms, {name}: {own}; the floor is {bench.floor(plan)}")
        show(f"times faster than Shapely, with {peer}", peer.seconds / own.seconds, least=6)
        show("gigabytes", own.megabytes / 1000, most=1)


def beside_ifcopenshell(bench: Bench) -> None:
    with zipfile.ZipFile(bench.shared / "corpus/ifc/institute/AC20-Institute-Var-2.ifczip") as file:
        model = Path(file.extract(file.namelist()[0], bench.folder))
    meshing: Command = [sys.executable, ROOT / "scripts/peers.py", "ifcopenshell", model]
    peer, own = bench.best(meshing, bench.convert(model))
    print(f"The institute, IFC: {own}; the floor is {bench.floor(model)}")
    show(f"times faster than IfcOpenShell, with {peer}", peer.seconds / own.seconds, least=10)


def beside_topologicpy(bench: Bench) -> None:
    plan = bench.folder / "blocks.geojson"
    campus.write_blocks(plan)
    [own] = bench.best(bench.convert(plan, "--graph", "adjacency"))
    print(f"1,000 boxes, their adjacency graph: {own}; the floor is {bench.floor(plan)}")
    peer = cost(sys.executable, ROOT / "scripts/peers.py", "topologicpy", plan)
    show(f"times faster than topologicpy, with {peer}", peer.seconds / own.seconds, least=300)


def beside_xmllint(bench: Bench) -> None:
    city = bench.folder / "city.gml"
    campus.write_citygml(city, 20)
    peer, own = bench.best(
        ["xmllint", "--stream", "--noout", city], bench.convert(city, "--strict")
    )
    print(f"20,000 rooms, CityGML: {own}; the floor is {bench.floor(city)}")
    show(f"times the time of xmllint, with {peer}", own.seconds / peer.seconds, most=1.5)
    show("memory over the file's size", own.megabytes * 1e6 / city.stat().st_size, most=1)


def beside_rstar(bench: Bench) -> None:
    """Builds the command again, with `rstar` in place of its own R-tree."""
    target = ROOT / "target/rstar"
    build = ["cargo", "build", "--release", "-q", "--features", "roomgraph-geometry/rstar-index"]
    subprocess.run([*build, "--target-dir", target], cwd=ROOT, check=True)
    for name, plan in (("ten storeys", bench.plan(100)), ("one floor", bench.plan(100, True))):
        command = bench.convert(plan)
        peer, own = bench.best([target / "release/roomgraph", *command[1:]], command)
        print(f"100,000 rooms on {name}: {own}")
        show(f"times faster than with rstar, at {peer}", peer.seconds / own.seconds, least=1.1)


def growth(bench: Bench) -> None:
    def layered(offices: int) -> Command:
        sensors = bench.folder / f"wifi-{offices}.geojson"
        campus.write_sensors(sensors, offices)
        return [bench.plan(offices), "--subdivide", f"--layer=wifi={sensors}"]

    kinds: dict[str, Callable[[int], Command]] = {
        "on ten storeys": lambda offices: [bench.plan(offices)],
        "on one floor": lambda offices: [bench.plan(offices, is_flat=True)],
        "subdivided, with sensors": layered,
    }
    for name, arguments in kinds.items():
        small, large = bench.best(*(bench.convert(*arguments(n), "--strict") for n in (10, 100)))
        print(f"10,000 and 100,000 rooms {name}: {small}; {large}")
        show("times the time", large.seconds / small.seconds, most=12)
        show("times the memory", large.megabytes / small.megabytes, most=12)


def million(bench: Bench) -> None:
    small, large = bench.best(*(bench.convert(bench.plan(n), "--strict") for n in (100, 1000)))
    print(f"100,000 and a million rooms: {small}; {large}")
    print(f"  the floor of the million is {bench.floor(bench.plan(1000))}")
    show("times the time", large.seconds / small.seconds, most=11)
    show("gigabytes", large.megabytes / 1000, most=4)
    bench.plan(1000).unlink()


def subdivided(bench: Bench) -> None:
    plan = bench.combs(100)
    whole, parts = bench.best(bench.convert(plan), bench.convert(plan, "--subdivide"))
    print(f"The combs, and with --subdivide: {whole}; {parts}; the floor is {bench.floor(plan)}")
    show("times the time", parts.seconds / whole.seconds, most=2)


def threads(bench: Bench) -> None:
    single, double = (bench.convert(bench.combs(100), "-j", jobs) for jobs in "12")
    one, two = bench.best(single, double)
    first = bench.output.replace(bench.folder / "two.gml")
    cost(*single)
    print(f"The combs on one thread and on two: {one}; {two}")
    if not filecmp.cmp(first, bench.output, shallow=False):
        sys.exit("error: the two outputs differ")
    first.unlink()
    show("times faster, with the same bytes", one.seconds / two.seconds, least=1.7)


def hard_shapes(bench: Bench) -> None:
    jobs: dict[str, Command] = {
        "convert": ["-o", bench.output],
        "route": ["--from", "start", "--to", "end"],
        "analyse": ["-o", bench.folder / "egress.json"],
    }
    for shape, (_, size) in shapes.SHAPES.items():
        plans = [bench.folder / f"{name}.geojson" for name in ("small", "large")]
        for plan, count in zip(plans, (size, 10 * size), strict=True):
            shapes.write(plan, shape, count)
        print(f"{size:,} and {10 * size:,} {shape}")
        for job, rest in jobs.items():
            small, large = bench.best(*([bench.binary, job, plan, "-q", *rest] for plan in plans))
            show(f"{job}, {small}; {large}; times the time", large.seconds / small.seconds, most=15)


def questions(bench: Bench) -> None:
    plan, table = bench.plan(1), bench.folder / "trips.csv"
    route, matrix = bench.best(
        [bench.binary, "route", plan, "-q", "--from", "r0.0.99", "--to", "r0.9.99"],
        [bench.binary, "matrix", plan, "-q", "-o", table],
    )
    print(f"1,000 rooms, one route and all pairs: {route}; {matrix}")
    show("times the time", matrix.seconds / route.seconds, most=20)
    for offices in (1, 10):
        plan, found = bench.plan(offices), bench.folder / "egress.json"
        analyse: Command = [bench.binary, "analyse", plan, "-q", "-o", found]
        converted, analysed = bench.best(bench.convert(plan), analyse)
        print(f"{offices * 1000:,} rooms, convert and analyse: {converted}; {analysed}")
        show("times the time", analysed.seconds / converted.seconds, most=5)
    outwards, inwards = bench.best(
        [bench.binary, "matrix", plan, "-q", "--to", "exit", "-o", table],
        [bench.binary, "matrix", plan, "-q", "--from", "exit", "-o", table],
    )
    print(f"10,000 rooms, a matrix to the exit and from it: {outwards}; {inwards}")
    show("times the time", outwards.seconds / inwards.seconds, most=2)


def main() -> None:
    peers = (beside_shapely, beside_xmllint, beside_ifcopenshell, beside_topologicpy, beside_rstar)
    own = (subdivided, threads, growth, million, hard_shapes, questions)
    parts = {part.__name__: part for part in (*peers, *own)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/roomgraph")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", choices=parts, action="append")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in args.only or parts:
            parts[name](Bench(args.binary, args.shared, Path(folder), args.runs))


if __name__ == "__main__":
    main()
