"""The output tables, as GeoDataFrames and as a NetworkX graph."""

from __future__ import annotations

import importlib
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from networkx import MultiGraph

DTYPES = {"INTEGER": "Int64", "REAL": "float64", "BOOLEAN": "boolean"}


def optional(module: str, extra: str = "geopandas") -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {module}: pip install 'roomgraph[{extra}]'") from error


class Table(NamedTuple):
    #: The name, the SQL type and the values of each column.
    columns: list[tuple[str, str, list[Any]]]
    geometry_type: str
    #: For each point, line or ring: its row, and x, y and z of each vertex in turn.
    parts: list[tuple[int, list[float]]]
    crs: str | None

    def frame(self) -> GeoDataFrame:
        geopandas, pandas = optional("geopandas"), optional("pandas")
        columns = {
            "source_geometry" if name == "geometry" else name: pandas.Series(
                values, dtype=DTYPES.get(kind, object)
            )
            for name, kind, values in self.columns
        }
        return geopandas.GeoDataFrame(columns, geometry=self.geometries(), crs=self.crs)

    def geometries(self) -> Any:
        """An array of Shapely geometries, with None for a row that has none."""
        numpy, shapely = optional("numpy"), optional("shapely")
        out = numpy.full(len(self.columns[0][2]), None)
        if not self.parts:
            return out
        rows, parts = zip(*self.parts, strict=True)
        points = numpy.fromiter(chain.from_iterable(parts), float).reshape(-1, 3)
        part_of_point = numpy.repeat(range(len(parts)), [len(part) // 3 for part in parts])
        if self.geometry_type == "Polygon":
            rings = shapely.linearrings(points, indices=part_of_point)
            return shapely.polygons(rings, indices=rows, out=out)
        build = shapely.points if self.geometry_type == "Point" else shapely.linestrings
        return build(points, indices=numpy.take(rows, part_of_point), out=out)

    def rows(self, layer: str) -> dict[int, dict[str, Any]]:
        """The rows of a layer by their position, without their null values."""
        rows = (
            {name: values[i] for name, _, values in self.columns if values[i] is not None}
            for i in range(len(self.columns[0][2]))
        )
        return {i: row for i, row in enumerate(rows) if row["layer"] == layer}


def graph_of(nodes: Table, edges: Table, layer: str) -> MultiGraph[int]:
    networkx = optional("networkx", "networkx")
    points, edge_rows = dict(nodes.parts), edges.rows(layer).values()
    is_directed = any(edge["reverse_cost"] < 0 for edge in edge_rows)
    kind = networkx.MultiDiGraph if is_directed else networkx.MultiGraph
    graph: MultiGraph[int] = kind(crs=nodes.crs)
    for i, node in nodes.rows(layer).items():
        graph.add_nodes_from([(node["id"], node | dict(zip("xyz", points[i], strict=True)))])
    for edge in edge_rows:
        ends = edge["source"], edge["target"]
        for a, b in [ends, ends[::-1]] if is_directed and edge["reverse_cost"] >= 0 else [ends]:
            graph.add_edge(a, b, edge["id"])
            graph[a][b][edge["id"]].update(edge, weight=edge["cost"])
    return graph
