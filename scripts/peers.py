#!/usr/bin/env python3
"""What the benchmark measures roomgraph beside: `peers.py shapely|topologicpy PLAN`."""

from __future__ import annotations

import importlib
import json
import sys
from pathlib import Path

import shapely
from shapely.geometry import shape


def with_shapely(plan: Path) -> int:
    """Loads the plan, and lists the shapes of each level that share an edge."""
    levels: dict[int, list[shapely.Geometry]] = {}
    for feature in json.loads(plan.read_bytes())["features"]:
        levels.setdefault(feature["properties"]["level"], []).append(shape(feature["geometry"]))
    pairs = 0
    for shapes in levels.values():
        tree = shapely.STRtree(shapes)
        first, second = tree.query(shapes, predicate="intersects")
        a, b = tree.geometries[first[first < second]], tree.geometries[second[first < second]]
        pairs += int((shapely.length(shapely.intersection(a, b)) > 0).sum())
    return pairs


def with_topologicpy(plan: Path) -> int:
    """Builds the cell complex from the faces of the boxes, and its dual graph."""
    cell, complex_, graph, topology, vertex = (
        getattr(importlib.import_module(f"topologicpy.{name}"), name)
        for name in ("Cell", "CellComplex", "TGraph", "Topology", "Vertex")
    )
    faces = []
    for feature in json.loads(plan.read_bytes())["features"]:
        x0, y0, x1, y1 = shape(feature["geometry"]).bounds
        corner = vertex.ByCoordinates(x0, y0, 3 * feature["properties"]["level"])
        box = cell.Prism(corner, x1 - x0, y1 - y0, 3, placement="lowerleft")
        faces += topology.Faces(box)
    return int(graph.Size(graph.ByTopology(complex_.ByFaces(faces))))


if __name__ == "__main__":
    print(
        {"shapely": with_shapely, "topologicpy": with_topologicpy}[sys.argv[1]](Path(sys.argv[2]))
    )
