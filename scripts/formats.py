#!/usr/bin/env python3
"""Checks every output format on a corpus: by its schema, by a round trip, and with real clients.

It also has `roomgraph check` judge the corpus's files from other tools, and converts those.
"""

from __future__ import annotations

import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx
from buildings import BUILDINGS
from harness import ROOT, Case, Setting, expect, run

NAVIGATION_1 = "ogc/indoorgml/1.0/indoorgmlnavi.xsd"
NAVIGATION_2 = "indoorgml-2.0-draft/xml/IndoorGML_navi.repaired.xsd"
CLINIC = ROOT / "testdata/clinic.geojson"
AWKWARD = "</script><b>&\"' 会議室"

# The faults that each file is known to have. Those of val3dity have no others.
VERDICTS = {
    "val3dity/igml_701.gml": {"overlap"},
    "val3dity/igml_702.gml": {"node-outside"},
    "val3dity/igml_703_1.gml": {"duality", "node-outside"},
    "val3dity/igml_703_2.gml": {"dangling-link", "edge-ends"},
    "val3dity/igml_704_1.gml": set(),
    "val3dity/igml_704_2.gml": {"cells-apart"},
    "val3dity/igml_v1.gml": set(),
    "val3dity/igml_v2.gml": set(),
    "aist.json": set(),
    "fjk-haus.gml": {"open-solid"},
    "pnu-201.gml": {"inside-out", "overlap", "dangling-link"},
    "pnu-201-storey-extension.gml": {"open-solid", "overlap"},
    "pnu-201.json": {"structure"},
}


def versions(setting: Setting, arguments: list[str | Path], folder: Path) -> str:
    """Each version is valid, and gives the same 1.0 file when it is read again."""
    first, again = folder / "1.0.gml", folder / "again.gml"
    files = [first, folder / "1.1.gml", folder / "2.0.gml", folder / "2.0.json"]
    convert = partial(run, setting.binary, "convert", "-q")
    convert(*arguments, "-o", first)
    convert(first, "--indoorgml", "1.1", "-o", files[1])
    convert(files[1], "--indoorgml", "2.0", "-o", files[2])
    convert(files[2], "-o", files[3])
    convert(files[3], "-o", again)
    expect(again.read_bytes() == first.read_bytes(), "the round trip changes the file")
    setting.validate(files[1], NAVIGATION_1, "indoorgml-1.1/catalog.xml")
    setting.validate(files[2], NAVIGATION_2)
    run(setting.binary, "check", files[2])
    return setting.tool("indoorjson-check", files[3])


def clients(setting: Setting, arguments: list[str | Path], folder: Path) -> str:
    """GDAL and NetworkX find every node and edge, and agree on their lengths."""
    files = [folder / f"out.{kind}" for kind in ("gpkg", "geojson", "graphml")]
    outputs = [part for file in files for part in ("-o", str(file))]
    report = json.loads(run(setting.binary, "convert", *arguments, "--json", *outputs))
    nodes, edges = (sum(layer[key] for layer in report["layers"]) for key in ("nodes", "edges"))

    def query(file: Path, sql: str) -> float:
        said = run("ogrinfo", "-ro", "-q", file, "-dialect", "sqlite", "-sql", sql)
        return float(re.findall(r"= (\S+)", said)[0])

    graph = nx.read_graphml(files[2])
    length = graph.size("weight")
    # The line of an edge between floors goes straight up, and so is shorter than its flights.
    walked = "iif(level = to_level, ST_3DLength(geom), max(cost, ST_3DLength(geom)))"
    found = [
        (query(files[0], "select count(geom) from nodes"), nodes),
        (query(files[0], "select count(geom) from edges"), edges),
        (query(files[0], f"select sum({walked}) as metres from edges"), length),
        (query(files[1], "select count(*) from out where feature = 'node'"), nodes),
        (query(files[1], "select sum(cost) from out where feature = 'edge'"), length),
        (graph.number_of_nodes(), nodes),
        (graph.number_of_edges(), edges),
    ]
    expect(all(abs(a - b) < 1e-4 * b for a, b in found), f"found and expected: {found}")
    if report["crs"]:
        expect("EPSG" in run("ogrinfo", "-ro", "-so", files[0], "cells"), "the CRS is lost")
        west = query(files[1], "select min(ST_MinX(geometry)) from out")
        expect(abs(west) <= 180, "the GeoJSON is not in degrees")
    return f"{nodes} nodes, {edges} edges"


def awkward_name(setting: Setting, folder: Path) -> str:
    plan = folder / "plan.geojson"
    plan.write_text(CLINIC.read_text().replace('"Triage"', json.dumps(AWKWARD)))
    files = [folder / f"out.{kind}" for kind in ("gpkg", "geojson", "graphml")]
    run(setting.binary, "convert", plan, *[part for file in files for part in ("-o", str(file))])
    for file in files[:2]:
        expect(f"= {AWKWARD}\n" in run("ogrinfo", "-ro", "-al", file), f"{file.name} changes it")
    names = nx.get_node_attributes(nx.read_graphml(files[2]), "name").values()
    expect(AWKWARD in names, "the GraphML changes it")
    return "it stays text"


def route(setting: Setting, folder: Path) -> str:
    ends = ["--from", "Meeting", "--to", "exit", "--indoorgml", "2.0"]
    run(setting.binary, "route", CLINIC, *ends, "-o", folder / "route.gml")
    setting.validate(folder / "route.gml", NAVIGATION_2)
    return "valid"


def foreign(setting: Setting, name: str, folder: Path) -> str:
    """The verdict is the known one, and a conversion mends the cells, nodes and links."""
    file, known, output = setting.corpus / "indoorgml" / name, VERDICTS[name], folder / "out.gml"
    verdict = json.loads(run(setting.binary, "check", file, "--json", status=int(bool(known))))
    found = Counter(fault["code"] for fault in verdict["faults"])
    is_right = set(found) == known if name.startswith("val3dity") else set(found) >= known
    expect(is_right, f"it finds {dict(found)}, not {known}")
    run(setting.binary, "convert", file, "-o", output)
    if "cells-apart" not in known:
        setting.tool("igml-check", output)
    return str(dict(found) or "valid")


def cases(setting: Setting) -> Iterator[Case]:
    wifi = f"--layer=wifi={ROOT / 'testdata/layers/wifi.geojson'}"
    rich: list[str | Path] = [CLINIC, wifi, "--subdivide", "--graph=connectivity,adjacency"]
    inputs: dict[str, list[str | Path]] = {b.path: [setting.corpus / b.path] for b in BUILDINGS}
    inputs["layers"] = rich
    inputs["layers in 2D"] = [*rich, "--geometry=2d", "--walls=thick"]
    for name, arguments in inputs.items():
        yield f"versions {name}", partial(versions, setting, arguments)
    for name in ("layers", "citygml/fzk-haus/citygml2.gml", "osm/tu-dresden/APBorig.osm"):
        yield f"clients {name}", partial(clients, setting, inputs[name])
    yield "clients, an awkward name", partial(awkward_name, setting)
    yield "a route in 2.0", partial(route, setting)
    for name in VERDICTS:
        yield f"foreign {name}", partial(foreign, setting, name)


if __name__ == "__main__":
    chosen = Setting.from_arguments(__doc__)
    sys.exit(chosen.judge(cases(chosen)))
