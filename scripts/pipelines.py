#!/usr/bin/env python3
"""Runs the example pipelines, and checks that each does its work once and again on a change."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness import ROOT, Setting, expect, run


def touch(path: Path) -> None:
    """Makes a file newer than all so far, also where times are coarse."""
    time.sleep(0.05)
    os.utime(path)


# Names with the characters that Make or the shell treat specially, and two with one stem.
AWKWARD = (
    "ward 3.geojson",
    "ward 3.GML",
    "50% [old] (2).geojson",
    "a#b$c=d;e:f|g&h.geojson",
    'it\'s "Zürich" *?.geojson',
)


def make(setting: Setting, folder: Path) -> str:
    plans = Path(shutil.copytree(ROOT / "testdata", folder / "plans"))
    shutil.copytree(ROOT / "examples/make", folder, dirs_exist_ok=True, ignore=lambda *_: ["out"])
    for name in AWKWARD:
        shutil.copy(plans / ("cottage.gml" if "GML" in name else "clinic.geojson"), plans / name)
    placed: list[str | Path] = [plans / "clinic.geojson", "--reference-point=8.43,49.09"]
    for name in ("map.osm", "tables.gpkg", "packed.gml.gz"):
        run(setting.binary, "convert", *placed, "-o", plans / name)
    shutil.copytree(setting.corpus / "imdf/spbstu/unpacked", plans / "venue (1)")
    everything = sorted([path.name for path in plans.glob("*.*")] + ["venue (1)"])

    def built() -> list[str]:
        said = run("make", "-j2", "-C", folder, f"ROOMGRAPH={setting.binary}", "PLANS=plans")
        return sorted(re.findall(r"converting (.*)", said))

    expect(built() == everything, "the first run does not build everything")
    expect(built() == [], "the second run builds something")
    for name in AWKWARD:
        touch(plans / name)
    expect(built() == sorted(AWKWARD), "touching inputs does not rebuild just their outputs")
    corrections = [(plans / name).with_suffix(".corrections.toml") for name in AWKWARD[1:]]
    for change in (Path.touch, touch, Path.unlink):
        time.sleep(0.05)
        for file in corrections:
            change(file)
        expect(built() == sorted(AWKWARD), f"corrections are not followed: {change.__name__}")
        expect(built() == [], f"a further run builds something: {change.__name__}")
    touch(folder / "roomgraph.toml")
    expect(built() == everything, "the depfiles do not name the config file")
    return f"{len(everything)} built, then only those whose files changed"


def snakemake(setting: Setting, folder: Path) -> str:
    workflow = [
        "--snakefile",
        str(ROOT / "examples/snakemake/Snakefile"),
        "--directory",
        str(folder),
    ]
    config = ["--config", f"plans={ROOT / 'testdata'}", f"roomgraph={setting.binary}"]

    def built() -> dict[Path, int]:
        run(sys.executable, "-m", "snakemake", "--cores", "2", *workflow, *config)
        return {path: path.stat().st_mtime_ns for path in folder.glob("out/*.gml.gz")}

    first = built()
    expect(len(first) == len(list(ROOT.glob("testdata/*.*"))), f"it makes only {list(first)}")
    expect(built() == first, "the second run builds something")
    for output in first:
        run(setting.binary, "check", output)
    return f"{len(first)} built, then 0"


def build_script(_: Path) -> str:
    def runs_script() -> bool:
        command = ["cargo", "test", "-v", "-p", "build-script-example", "--lib"]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
        expect(done.returncode == 0, done.stderr[-2000:])
        return bool(
            re.search(r"Running .*build-script-example-\w+/build-script-build", done.stderr)
        )

    runs_script()
    expect(not runs_script(), "the script runs again with no change")
    touch(ROOT / "examples/build-script/plan/doors.csv")
    expect(runs_script(), "the script does not run after a change")
    tree = run(
        "cargo", "tree", "--manifest-path", ROOT / "crates/roomgraph/Cargo.toml", "-e", "normal"
    )
    expect(not re.search(r"\b(clap|indicatif) v", tree), "the library pulls in clap or indicatif")
    return "it runs after a change, and only then"


if __name__ == "__main__":
    chosen = Setting.from_arguments(__doc__)
    cases: dict[str, Callable[[Path], str]] = {
        "build.rs": build_script,
        "make": partial(make, chosen),
        "snakemake": partial(snakemake, chosen),
    }
    sys.exit(chosen.judge(cases.items()))
