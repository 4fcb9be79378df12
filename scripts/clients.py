#!/usr/bin/env python3
"""Compares `matrix` with NetworkX, pgRouting and Valhalla on the exported networks.

It needs the PostgreSQL server with PostGIS and pgRouting, which it starts in a temporary folder
with no TCP port; osmium; and Valhalla's Python package in target/valhalla, as .ci/run installs it.
"""

from __future__ import annotations

import csv
import json
import os
import random
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import networkx
from harness import ROOT, Case, Setting, expect, run

DRESDEN = "osm/tu-dresden/APBorig.osm"
BUILDINGS = ("citygml/institute/institute.gml", DRESDEN, "imdf/spbstu/IMDFData.zip")
VALHALLA = ROOT / "target/valhalla/valhalla"

# The metres from one place to another. A pair with no way is left out.
Lengths = dict[tuple[str, str], float]


def matrix(
    setting: Setting, source: list[str | Path], profile: str, places: list[str] | None = None
) -> Lengths:
    """Between the given places, or else between all rooms."""
    sets = [f"--{end}={place}" for end in ("from", "to") for place in places or ["type=room"]]
    said = run(setting.binary, "matrix", *source, "--profile", profile, *sets)
    rows = (row for row in csv.DictReader(said.splitlines()) if row["from"] != row["to"])
    return {(row["from"], row["to"]): float(row["length"]) for row in rows if row["length"]}


def compare(found: Lengths, expected: Lengths, within: float = 0.05, slack: float = 0.0) -> str:
    """The same pairs must have a way, and 95% of the lengths must agree."""
    differing = sorted(found.keys() ^ expected.keys())
    expect(not differing, f"{len(differing)} pairs have a way in only one: {differing[:3]}")
    expect(bool(expected), "no pair has a way")
    errors = sorted(
        max(abs(found[k] - length) - slack, 0) / length for k, length in expected.items()
    )
    share = sum(error <= within for error in errors) / len(errors)
    said = f"{share:.1%} of {len(errors)} pairs within {within:.0%}, the worst {errors[-1]:.1%} off"
    expect(share >= 0.95, said)
    return said


def from_open_rooms(lengths: Lengths) -> Lengths:
    """A room that a profile may not enter can be left, but the column `profiles` omits that."""
    entered = {goal for _, goal in lengths}
    return {pair: length for pair, length in lengths.items() if pair[0] in entered}


def by_networkx(graph: Any, places: set[str], profile: str | None = None) -> Lengths:
    """Dijkstra's algorithm on the routing layer, with the edges that list the profile, or all."""
    routing: networkx.DiGraph[str] = networkx.DiGraph()
    for a, b, edge in graph.to_directed(as_view=True).edges(data=True):
        if edge["layer"] == "routing" and profile in (None, *edge.get("profiles", "").split(",")):
            routing.add_edge(a, b, weight=edge["weight"])
    keys = {node: key for node, key in graph.nodes("key") if key in places and node in routing}
    return {
        (keys[start], keys[goal]): length
        for start in keys
        for goal, length in networkx.single_source_dijkstra_path_length(routing, start).items()
        if goal in keys and goal != start
    }


def with_networkx(setting: Setting, path: Path, folder: Path) -> str:
    graphs, said = {}, []
    for profile in ("walk", "wheelchair"):
        output = folder / f"{profile}.graphml"
        run(setting.binary, "convert", path, "--graph=routing", "--profile", profile, "-o", output)
        graph = graphs[profile] = networkx.read_graphml(output)
        rooms = {node["key"] for _, node in graph.nodes(data=True) if node["type"] == "room"}
        expected = matrix(setting, [path], profile)
        said.append(f"{profile}: {compare(by_networkx(graph, rooms), expected)}")
    # The paths of a walker's graph keep less clearance than a wheelchair does.
    filtered = compare(
        from_open_rooms(by_networkx(graphs["walk"], rooms, "wheelchair")), from_open_rooms(expected)
    )
    return "\n     ".join([*said, f"wheelchair, by the column profiles: {filtered}"])


@contextmanager
def postgresql(folder: Path) -> Iterator[dict[str, str]]:
    """A new server on a socket in the folder, with the variables that name it."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    # The server refuses to run as root.
    as_user = ["runuser", "-u", "postgres", "--"] if os.getuid() == 0 else []
    if as_user:
        shutil.chown(folder, "postgres")
    run(*as_user, programs / "initdb", "--no-sync", "--auth=trust", "-U", "test", folder / "data")
    control: list[str | Path] = [*as_user, programs / "pg_ctl", "-D", folder / "data"]
    settings = f"-k {folder} -c listen_addresses= -c fsync=off -c port=5432"
    run(*control, "-l", folder / "log", "-o", settings, "start")
    try:
        yield {"PGHOST": str(folder), "PGPORT": "5432", "PGUSER": "test", "PGDATABASE": "postgres"}
    finally:
        run(*control, "-m", "immediate", "stop")


COSTS = """
SELECT a.key, b.key, agg_cost FROM pgr_dijkstraCostMatrix(
    $$SELECT id, source, target, cost, reverse_cost FROM roomgraph.edges WHERE profiles ~ '{}'$$,
    ARRAY(SELECT id FROM roomgraph.nodes WHERE type = 'room')
) JOIN roomgraph.nodes a ON a.id = start_vid JOIN roomgraph.nodes b ON b.id = end_vid
"""


def with_pgrouting(setting: Setting, folder: Path) -> str:
    """Runs the example, and then asks its tables for the lengths between all rooms."""
    path, ends, said = setting.corpus / DRESDEN, ("3055", "E001"), []
    route = run(setting.binary, "route", path, "--from", ends[0], "--to", ends[1], "--json")
    with postgresql(folder) as env:
        example = ROOT / "examples/pgrouting/route.sh"
        table = run(example, path, *ends, env={**env, "ROOMGRAPH": str(setting.binary)})
        metres = float([row for row in table.splitlines() if "|" in row][-1].split("|")[-1])
        compare({ends: metres}, {ends: json.loads(route)["length"]})
        for profile in ("walk", "wheelchair"):
            rows = run("psql", "--csv", "-t", "-c", COSTS.format(profile), env=env).splitlines()
            found = {(a, b): float(length) for a, b, length in csv.reader(rows)}
            expected = from_open_rooms(matrix(setting, [path], profile))
            said.append(f"{profile}: {compare(found, expected)}")
    return "\n     ".join([f"the example: {metres} m", *said])


def routing_nodes(table: Path) -> list[dict[str, Any]]:
    features = json.loads(table.read_text())["features"]
    return [
        own["properties"] | {"at": own["geometry"]["coordinates"]}
        for own in features
        if (own["properties"]["feature"], own["properties"]["layer"]) == ("node", "routing")
    ]


def ring_road(nodes: list[dict[str, Any]]) -> str:
    """GeoJSON of a street about 15 m outside the box of some nodes."""
    xs, ys = ([node["at"][axis] for node in nodes] for axis in (0, 1))
    west, east, south, north = min(xs) - 2e-4, max(xs) + 2e-4, min(ys) - 15e-5, max(ys) + 15e-5
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    geometry = {"type": "LineString", "coordinates": ring}
    tags = {"highway": "residential", "name": "Ring Road"}
    return json.dumps({"type": "Feature", "properties": tags, "geometry": geometry})


def build_tiles(osm: Path, folder: Path) -> Path:
    """Returns Valhalla's config file. It reads only PBF with positive ids."""
    config = json.loads(run(sys.executable, "-B", VALHALLA / "valhalla_build_config.py"))
    config["logging"]["type"] = ""
    for name in ("tile_extract", "traffic_extract", "admin", "timezone", "landmarks"):
        del config["mjolnir"][name]
    config["mjolnir"] |= {"tile_dir": str(folder / "tiles"), "id_table_size": 100_000}
    (folder / "valhalla.json").write_text(json.dumps(config))
    run("osmium", "renumber", osm, "-o", folder / "map.pbf")
    build = VALHALLA / "bin/valhalla_build_tiles"
    run(build, "-j1", "-c", folder / "valhalla.json", folder / "map.pbf")
    return folder / "valhalla.json"


def ask_valhalla(config: Path, action: str, profile: str, **places: list[dict[str, Any]]) -> Any:
    def location(node: dict[str, Any]) -> dict[str, Any]:
        level = {} if node["type"] == "street" else {"search_filter": {"level": node["ordinal"]}}
        exact = {"node_snap_tolerance": 0.1, "minimum_reachability": 0}
        return {"lon": node["at"][0], "lat": node["at"][1], **level, **exact}

    free = {f"{cause}_penalty": 0 for cause in ("step", "elevator", "maneuver", "gate")}
    costing = {"shortest": True, "type": "foot" if profile == "walk" else profile, **free}
    request = {"costing": "pedestrian", "costing_options": {"pedestrian": costing}}
    located = {name: [location(node) for node in nodes] for name, nodes in places.items()}
    question = json.dumps(request | located)
    return json.loads(run(VALHALLA / "bin/valhalla_service", config, action, question))


def with_valhalla(setting: Setting, folder: Path) -> str:
    """Between rooms on all floors, and from the street to those rooms."""
    path, table, street = setting.corpus / DRESDEN, folder / "out.geojson", folder / "ring.geojson"
    run(setting.binary, "convert", path, "--graph=routing", "-o", table)
    street.write_text(ring_road(routing_nodes(table)))
    source: list[str | Path] = [path, "--outdoor", street]
    outputs = [f"--output={folder}/out.{kind}" for kind in ("osm", "geojson", "graphml")]
    run(setting.binary, "convert", *source, "--graph=routing", *outputs)
    config, nodes = build_tiles(folder / "out.osm", folder), routing_nodes(table)
    graph, said = networkx.read_graphml(folder / "out.graphml"), []
    rooms = random.Random(1).sample([node for node in nodes if node["type"] == "room"], 30)
    expect(len({room["level"] for room in rooms}) > 3, "the rooms are on few floors")
    outside = next(node for node in nodes if node["type"] == "street")
    for profile in ("walk", "wheelchair"):
        # Valhalla moves a place that the profile may not enter to the nearest open way.
        between = from_open_rooms(matrix(setting, source, profile, [room["key"] for room in rooms]))
        places = [
            outside,
            *(room for room in rooms if any(room["key"] in pair for pair in between)),
        ]
        keys = [place["key"] for place in places]
        expected = by_networkx(graph, set(keys), profile) | between
        answer = ask_valhalla(config, "sources_to_targets", profile, sources=places, targets=places)
        found = {
            (keys[trip["from_index"]], keys[trip["to_index"]]): trip["distance"] * 1000
            for row in answer["sources_to_targets"]
            for trip in row
            if trip["distance"] is not None and trip["from_index"] != trip["to_index"]
        }
        # Valhalla measures stairs in plan, and rounds each edge to whole metres.
        said.append(f"{profile}: {compare(found, expected, within=0.1, slack=2.0)}")
        top = max(places[1:], key=lambda room: room["ordinal"])
        trip = ask_valhalla(config, "route", profile, locations=[outside, top])["trip"]
        words = " ".join(step["instruction"] for step in trip["legs"][0]["maneuvers"])
        expect(profile == "walk" or "elevator" in words and "stairs" not in words, words)
        expect(f"Level {top['level']}" in words or "elevator" in words, words)
    return "\n     ".join(said)


def cases(setting: Setting) -> Iterator[Case]:
    yield "pgRouting", partial(with_pgrouting, setting)
    yield "Valhalla", partial(with_valhalla, setting)
    for path in BUILDINGS:
        yield f"NetworkX {path}", partial(with_networkx, setting, setting.corpus / path)


if __name__ == "__main__":
    chosen = Setting.from_arguments(__doc__)
    sys.exit(chosen.judge(cases(chosen)))
