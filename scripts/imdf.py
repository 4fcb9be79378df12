#!/usr/bin/env python3
"""Writes each building of a corpus that has a place on the earth as IMDF, and reads it again.

The archive has to pass `roomgraph check`, GEOS has to find its shapes valid and within their
levels, and the same pairs of spaces have to be joined as before. Units have to cover their level.
"""

from __future__ import annotations

import json
import sys
import uuid
import zipfile
from collections import defaultdict
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

from buildings import BUILDINGS
from harness import Setting, expect, run
from shapely import geometry, union_all

CONFIG = """[imdf]
name = "Venue"
category = "businesscampus"
address = "Street 1"
locality = "Town"
province = "DE-BW"
country = "DE"
"""
DOORS = ("door", "opening", "exit")
# Units may leave a strip of this width open (degrees; about 5 cm).
SLIVER = 5e-7
NAMESPACE = uuid.uuid5(uuid.NAMESPACE_URL, "roomgraph:")

Pairs = set[frozenset[str]]


def unit_id(key: str) -> str:
    try:
        if uuid.UUID(key).version == 4 and len(key) == 36:
            return key.lower()
    except ValueError:
        pass
    return str(uuid.UUID(bytes=uuid.uuid5(NAMESPACE, f"unit:{key}").bytes, version=4))


def rows(tables: Path) -> list[dict[str, Any]]:
    return [feature["properties"] for feature in json.loads(tables.read_text())["features"]]


def joined(tables: list[dict[str, Any]], names: dict[int, str]) -> Pairs:
    """The pairs of spaces that an edge or a thick door joins, by the names of their nodes."""
    pairs, beside = set(), defaultdict(list)
    for edge in (row for row in tables if row["feature"] == "edge"):
        a, b = edge["source"], edge["target"]
        if a in names and b in names:
            pairs.add(frozenset((names[a], names[b])))
        else:
            beside[b if a in names else a].append(names.get(a) or names[b])
    for node in (row for row in tables if row["feature"] == "node" and row["type"] in DOORS):
        ends = beside[node["id"]]
        pairs |= set(map(frozenset, combinations(ends, 2)))
    return {pair for pair in pairs if len(pair) == 2}


def judge_shapes(archive: Path) -> None:
    with zipfile.ZipFile(archive) as files:
        named = (name for name in files.namelist() if name.endswith(".geojson"))
        features = [own for name in named for own in json.loads(files.read(name))["features"]]
    shapes = {own["id"]: geometry.shape(own["geometry"]) for own in features if own["geometry"]}
    for own in (own for own in features if own["geometry"]):
        shape, called = shapes[own["id"]], f"{own['feature_type']} {own['id']}"
        expect(shape.is_valid, f"{called} is invalid")
        parent = shapes.get(own["properties"].get("level_id") or own["properties"].get("unit_id"))
        expect(parent is None or parent.covers(shape), f"{called} is not covered")
    units = defaultdict(list)
    for unit in (feature for feature in features if feature["feature_type"] == "unit"):
        units[unit["properties"]["level_id"]].append(shapes[unit["id"]])
    for level, parts in units.items():
        bare = shapes[level].difference(union_all(parts)).buffer(-SLIVER)
        expect(bare.is_empty, f"the units of level {level} do not cover it")


def round_trip(setting: Setting, path: Path, folder: Path) -> str:
    config, archive = folder / "venue.toml", folder / "venue.imdf.zip"
    before, after = folder / "before.geojson", folder / "after.geojson"
    config.write_text(CONFIG)
    first = json.loads(run(setting.binary, "convert", path, "--json", "-o", before))
    if first["crs"] is None:
        run(setting.binary, "convert", path, "--config", config, "-o", archive, status=1)
        return "it has no place, and is refused"
    run(setting.binary, "convert", path, "--config", config, "-o", archive)
    run(setting.binary, "check", archive)
    judge_shapes(archive)
    second = json.loads(run(setting.binary, "convert", archive, "--json", "-o", after))

    old, new = rows(before), rows(after)
    spaces = [row for row in old if row["feature"] == "node" and row["type"] not in DOORS]
    # A shaft has a further unit on each level that it reaches.
    suffixes = ["", *(f"@{level}" for level in first["levels"])]
    keys = {unit_id(row["key"] + end): row["key"] for end in suffixes[::-1] for row in spaces}
    units = [row for row in new if row["feature"] == "node" and row["type"] not in DOORS]
    expected = joined(old, {row["id"]: row["key"] for row in spaces})
    found = joined(new, {row["id"]: keys[row["ref"]] for row in units})
    lost, gained = ([sorted(pair) for pair in own] for own in (expected - found, found - expected))
    counts = f"{len(expected)} connections and {first['exits']} exits"
    said = f"of {counts}, {len(lost)} lost: {lost[:6]}; {len(gained)} gained: {gained[:6]}"
    expect(
        found == expected and first["exits"] == second["exits"], f"{said}; {second['exits']} exits"
    )
    return f"the same {counts}"


def main() -> int:
    setting = Setting.from_arguments(__doc__)
    cases = [
        (own.path, partial(round_trip, setting, setting.corpus / own.path)) for own in BUILDINGS
    ]
    return setting.judge(cases)


if __name__ == "__main__":
    sys.exit(main())
