#!/usr/bin/env python3
"""Writes each building of a corpus in each format that roomgraph also reads, and reads it again.

Each profile has to enter and to leave the same rooms and corridors as before. The one exception
is a way that obstacles narrow: no output holds them, so it may open, if the report says so.
The OSM file also has to give the same connections, and the glTF file to pass the Khronos validator.
"""

from __future__ import annotations

import json
import sys
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from buildings import BUILDINGS
from harness import ROOT, Setting, expect, run
from imdf import CONFIG, unit_id

PROFILES = ("walk", "wheelchair", "evacuation")
OUTPUTS = ("out.gml", "out.json", "out.gpkg", "out.geojson")
ARCHIVE = "out.imdf.zip"
MAP = "out.osm"
SCENE = "out.glb"
DOORS = ("door", "opening", "exit")
FLIGHTS = ("stairs", "escalator")

# A profile, `enters` or `leaves`, and the key of a space.
Reach = set[tuple[str, str, str]]
Row = dict[str, Any]


def reach(setting: Setting, source: list[str | Path], name: str) -> tuple[set[str], Reach]:
    """All spaces, and those that each profile reaches, by the field `name`."""
    spaces, found = set(), set()
    for profile in PROFILES:
        said = run(setting.binary, "analyse", *source, "--profile", profile, "--json")
        for room in (own for own in json.loads(said)["rooms"] if own["type"] not in FLIGHTS):
            spaces.add(room[name])
            ways = {"enters": room["reachable"], "leaves": room["egress"] is not None}
            found |= {(profile, way, room[name]) for way, is_open in ways.items() if is_open}
    return spaces, found


def connections(table: Path, space: Callable[[Row], str]) -> set[frozenset[str]]:
    """The pairs of spaces that are joined, whatever the door model, and the spaces with an exit."""
    rows = [feature["properties"] for feature in json.loads(table.read_text())["features"]]
    nodes = {row["id"]: row for row in rows if row["feature"] == "node"}
    ends = [(row["source"], row["target"]) for row in rows if row["feature"] == "edge"]
    found, beside = set(), defaultdict(set)
    for a, b in ends + [(b, a) for a, b in ends]:
        if nodes[a]["type"] in DOORS:
            beside[a].add(space(nodes[b]))
        elif nodes[b]["type"] not in DOORS:
            found.add(frozenset((space(nodes[a]), space(nodes[b]))))
    found |= {frozenset(spaces) for spaces in beside.values()}
    return {pair for pair in found if len(pair) == 2}


def check_map(setting: Setting, folder: Path) -> int:
    """Returns the number of connections. A shaft has a space `KEY@LEVEL` on each further level."""
    expected = connections(folder / "out.geojson", lambda row: str(row["key"]))
    keys = set().union(*expected)
    run(setting.binary, "convert", folder / MAP, "-o", folder / "again.geojson")
    found = connections(
        folder / "again.geojson",
        lambda row: str(row["ref"] if row["ref"] in keys else row["ref"].rsplit("@", 1)[0]),
    )
    lost, gained = ([sorted(pair) for pair in own] for own in (expected - found, found - expected))
    said = f"{MAP} loses {len(lost)} connections, {lost[:3]}, and gains {len(gained)}, {gained[:3]}"
    expect(found == expected, said)
    return len(found)


def round_trips(setting: Setting, path: Path, folder: Path) -> str:
    config = folder / "venue.toml"
    config.write_text(CONFIG)
    is_placed = (
        json.loads(run(setting.binary, "convert", path, "--json", "-o", folder / "plain.csv"))[
            "crs"
        ]
        is not None
    )
    source: list[str | Path] = [path] if is_placed else [path, "--reference-point=8.43,49.09"]
    targets = [
        part for name in (*OUTPUTS, ARCHIVE, MAP, SCENE) for part in ("-o", str(folder / name))
    ]
    options: list[str | Path] = ["--config", config, "--ids=stable", "--json"]
    notes = json.loads(run(setting.binary, "convert", *source, *options, *targets))["diagnostics"]
    has_obstacles = any(
        own["code"] == "not-kept" and "obstacles" in own["message"] for own in notes
    )
    keys, expected = reach(setting, source, "key")
    found = {name: reach(setting, [folder / name], "key")[1] for name in OUTPUTS}
    of_unit = {unit_id(key): key for key in keys}
    units = reach(setting, [folder / ARCHIVE], "ref")[1]
    found[ARCHIVE] = {(who, way, of_unit[ref]) for who, way, ref in units if ref in of_unit}
    found[MAP] = {own for own in reach(setting, [folder / MAP], "ref")[1] if own[2] in keys}
    gains = set().union(*found.values()) - expected
    opened = {own for own in gains if has_obstacles and own[0] != "walk"}
    faults = [
        f"{name} {verb} {len(own)}: {sorted(own)[:3]}"
        for name, again in found.items()
        for verb, own in (("loses", expected - again), ("gains", again - expected - opened))
        if own
    ]
    expect(not faults, "\n     ".join(faults))
    count = check_map(setting, folder)
    scene = run("node", ROOT / "scripts/validate-gltf.js", folder / SCENE).strip()
    widened = len({own[2] for own in opened})
    return f"{len(keys)} spaces, of which {widened} gain a way; {count} connections; {scene}"


def main() -> int:
    setting = Setting.from_arguments(__doc__)
    return setting.judge(
        (own.path, partial(round_trips, setting, setting.corpus / own.path)) for own in BUILDINGS
    )


if __name__ == "__main__":
    sys.exit(main())
