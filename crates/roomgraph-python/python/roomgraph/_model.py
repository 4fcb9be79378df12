"""A converted model, and the queries on it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from . import _native
from ._answers import Analysis, Matrix, Route, Viewable
from ._options import Measure, Options, Path, Place, Places, Profiles, listed, place
from ._tables import Table, graph_of
from .errors import OptionsError

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from networkx import MultiGraph


class Model(Viewable):
    """Cells with their graphs. It prints as its report, and shows its page in a notebook."""

    def __init__(self, native: _native.Model, options: Options) -> None:
        fields, text = native.report()
        super().__init__(native.write, text)
        self._native, self._options = native, options
        #: What `roomgraph convert --json` prints.
        self.report: dict[str, Any] = json.loads(fields)

    def _tables(self, *names: str) -> list[Table]:
        return [Table(*table) for table in self._native.tables(list(names))]

    @cached_property
    def cells(self) -> GeoDataFrame:
        return self._tables("cell")[0].frame()

    @cached_property
    def doors(self) -> GeoDataFrame:
        """Doors and exits: lines if they are thin, and their cells if they are thick."""
        if self.report["doors"] == "thin":
            return self._tables("door")[0].frame()
        is_door = self.cells["type"].isin(["door", "opening", "exit"])
        is_first = self.cells["layer"] == self.report["layers"][0]["name"]
        return self.cells[is_door & is_first].reset_index(drop=True)

    @cached_property
    def nodes(self) -> GeoDataFrame:
        return self._tables("node")[0].frame()

    @cached_property
    def edges(self) -> GeoDataFrame:
        return self._tables("edge")[0].frame()

    @cached_property
    def diagnostics(self) -> GeoDataFrame:
        return self._tables("diagnostic")[0].frame()

    def to_networkx(self, layer: str | None = None) -> MultiGraph[int]:
        """The graph of a layer, by default the first. It is directed if any edge is one-way."""
        names = [summary["name"] for summary in self.report["layers"]]
        if layer is not None and layer not in names:
            raise OptionsError(f"layer is {layer!r}, which is not one of {', '.join(names)}")
        nodes, edges = self._tables("node", "edge")
        return graph_of(nodes, edges, layer or names[0])

    def _settings(self, arguments: Mapping[str, Any]) -> tuple[Path | None, str]:
        """The conversion's options, overridden by the options among a query's arguments."""
        others = "self", "start", "goal", "starts", "goals"
        given = {name: value for name, value in arguments.items() if name not in others}
        return self._options.updated(given).native

    def route(
        self,
        start: Place,
        goal: Place = "exit",
        *,
        profile: str | None = None,
        profiles: Profiles | None = None,
        time: str | datetime | None = None,
        closed: Places | None = None,
        clearance: float | None = None,
        by: Measure | None = None,
        max_egress: float | None = None,
    ) -> Route:
        """The best route between two ids, names or points, or to the nearest exit."""
        query = (place(start), place(goal)), self._settings(locals())
        return Route(partial(self._native.write_route, *query), *self._native.route(*query))

    def matrix(
        self,
        starts: Places = "all",
        goals: Places = "all",
        *,
        profile: str | None = None,
        profiles: Profiles | None = None,
        time: str | datetime | None = None,
        closed: Places | None = None,
        clearance: float | None = None,
        by: Measure | None = None,
        max_egress: float | None = None,
    ) -> Matrix:
        """The trips between many places. Each entry is a place, `all`, or `ATTRIBUTE=VALUE`."""
        settings = self._settings(locals())
        query = (list(map(place, listed(starts))), list(map(place, listed(goals)))), settings
        return Matrix(partial(self._native.write_matrix, *query), *self._native.matrix(*query))

    def analyse(
        self,
        *,
        profile: str | None = None,
        profiles: Profiles | None = None,
        time: str | datetime | None = None,
        closed: Places | None = None,
        clearance: float | None = None,
        by: Measure | None = None,
        max_egress: float | None = None,
        egress_profile: str | None = None,
    ) -> Analysis:
        """The egress route of every room, and the rooms that depend on each door."""
        settings = self._settings(locals())
        write = partial(self._native.write_analysis, settings)
        tables = partial(self._native.analysis_tables, settings)
        return Analysis(write, tables, *self._native.analyse(settings))

    def locate(
        self,
        target: str | int | Sequence[float],
        *,
        reference: str | Iterable[str] = (),
        facing: float | None = None,
    ) -> dict[str, Any]:
        """What `roomgraph locate --json` prints for a room, or for a point `(x, y, z)`."""
        where = str(target) if isinstance(target, str | int) else list(map(float, target))
        if isinstance(where, list) and len(where) != 3:
            raise OptionsError("a point to locate is (x, y, z), where z is its height")
        references, settings = list(map(str, listed(reference))), self._settings({"facing": facing})
        return dict(json.loads(self._native.locate(where, references, settings)))

    def diff(self, new: Model, html: Path | None = None) -> dict[str, Any]:
        """What `roomgraph diff --json` prints for the change from this model to another.

        With `html`, it also writes the page that marks the changes on the plan.
        """
        return dict(json.loads(self._native.diff(new._native, html)))

    def check(self, exact: bool = False) -> dict[str, Any]:
        """What `roomgraph check --json` prints for its IndoorGML."""
        return dict(json.loads(self._native.check(exact)))


def diff(old: Model, new: Model, html: Path | None = None) -> dict[str, Any]:
    """The same as `old.diff(new, html)`."""
    return old.diff(new, html)


def check(path: Path, tolerance: float | None = None, exact: bool = False) -> dict[str, Any]:
    """What `roomgraph check --json` prints for an IndoorGML file or an IMDF archive."""
    settings = Options().updated({"tolerance": tolerance}).native
    return dict(json.loads(_native.check(path, settings, exact)))
