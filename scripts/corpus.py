#!/usr/bin/env python3
"""Converts the real buildings of a corpus in each model, and has igml-check judge the outputs.

Run it with the Python that has the checker's requirements. It fails on any fault, and on any
score below the building's target.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

BUILDINGS = [
    "citygml/fzk-haus/citygml2.gml",
    "citygml/fzk-haus/citygml3.gml",
    "citygml/institute/institute.gml",
    "citygml/plateau-underground/51324378_ubld_6697.gml",
    "citygml/fzk-zones/zones.gml",
    "citygml/ogc-examples/building-lod4.gml",
    "citygml/ogc-examples/units-storeys-v3.gml",
    "geojson/institute/institute.geojson",
]

MODELS = [
    "",
    "--doors thin",
    "--doors thick",
    "--walls thick",
    "--graph connectivity,adjacency",
    "--walls thick --graph connectivity,adjacency --geometry 2d",
    "--doors thin --geometry none",
    "--subdivide --graph connectivity,accessibility --profile wheelchair",
    "--subdivide --doors thin",
    "--subdivide --doors thick --geometry 2d",
    "--subdivide=replace",
    "--subdivide=replace --doors thin --geometry 2d --graph connectivity,adjacency",
    "--subdivide=replace --walls thick --max-cell-length 2",
]


@dataclass(frozen=True)
class Case:
    building: Path
    options: str

    @property
    def layer(self) -> str:
        """The layer to score: the finest."""
        return "subspace" if "--subdivide" in self.options.split() else "connectivity"


def judge(case: Case, binary: Path, shared: Path) -> tuple[bool, str]:
    """Whether the case passes, and what the converter or the checker said."""
    with tempfile.TemporaryDirectory() as folder:
        output = str(Path(folder) / "out.gml")
        convert = [str(binary), "convert", str(case.building), "-q", "-o", output]
        check = [sys.executable, "-B", str(shared / "tools/igml-check"), output]
        truth = case.building.with_name("truth.csv")
        if truth.exists():
            check += ["--truth", str(truth), "--layer", case.layer]
        for command in (convert + case.options.split(), check):
            run = subprocess.run(command, capture_output=True, text=True, check=False)
            if run.returncode:
                return False, (run.stdout + run.stderr).strip()
    return True, run.stdout.strip().splitlines()[-1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder that holds corpus/ and tools/")
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/roomgraph")
    parser.add_argument("--only", default="", help="run the cases whose line has this text")
    args = parser.parse_args()

    buildings = [args.shared / "corpus" / name for name in BUILDINGS]
    buildings += sorted((ROOT / "testdata").glob("*.g*"))
    cases = [Case(building, options) for building in buildings for options in MODELS]
    cases = [case for case in cases if args.only in f"{case.building} {case.options}"]
    failed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = pool.map(lambda case: judge(case, args.binary, args.shared), cases)
        for case, (passed, said) in zip(cases, results, strict=True):
            failed += not passed
            name = "/".join(case.building.parts[-2:])
            print(f"{'ok  ' if passed else 'FAIL'} {name} {case.options}: {said}", flush=True)
    print(f"corpus: {len(cases) - failed} passed, {failed} failed")
    return int(failed > 0 or not cases)


if __name__ == "__main__":
    sys.exit(main())
