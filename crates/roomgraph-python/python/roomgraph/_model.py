"""Conversions, and the model that they give."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._answers import Analysis, Matrix, Pictured, Route
from ._inputs import flattened
from ._options import Options, Path, listed, place
from ._tables import Tables
from .errors import ModelWarning, OptionsError

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from networkx import MultiGraph

Place: TypeAlias = str | int | tuple[float, float] | tuple[float, float, str | float]

# Any other option shapes the model, and so cannot be changed in a question to it.
FOR_QUESTIONS = {"egress_profile", "profile",  "profiles", "time", "clearance", "by", "closed", "max_egress"}


class Model(Pictured):
    """Cells with their graphs. It prints as its report, and shows its page in a notebook."""

    def __init__(self, native: _native.Model, options: Options) -> None:
        fields, text = native.report()
        super().__init__(native.write, text)
        self._native, self._options = native, options
        #: What `roomgraph convert --json` prints.
        self.report: dict[str, Any] = json.loads(fields)

    @cached_property
    def _tables(self) -> Tables:
        return Tables(self.save)

    @cached_property
    def cells(self) -> GeoDataFrame:
        return self._tables.frame("cells")

    @cached_property
    def doors(self) -> GeoDataFrame:
        """Doors and exits: lines if they are thin, and their cells if they are thick."""
        if self.report["doors"] == "thin":
            return self._tables.frame("doors")
        is_door = self.cells["type"].isin(["door", "opening", "exit"])
        is_first = self.cells["layer"] == self.report["layers"][0]["name"]
        return self.cells[is_door & is_first].reset_index(drop=True)

    @cached_property
    def nodes(self) -> GeoDataFrame:
        return self._tables.frame("nodes")

    @cached_property
    def edges(self) -> GeoDataFrame:
        return self._tables.frame("edges")

    @cached_property
    def diagnostics(self) -> GeoDataFrame:
        return self._tables.frame("diagnostics")

    def to_networkx(self, layer: str | None = None) -> MultiGraph[int]:
        """The graph of a layer, by default the first. It is directed if any edge is one-way."""
        names = [own["name"] for own in self.report["layers"]]
        if layer is not None and layer not in names:
            raise OptionsError(f"layer is {layer!r}, which is not one of {', '.join(names)}")
        return self._tables.graph(layer or names[0])

    def _asking(self, options: Mapping[str, Any]) -> tuple[Path | None, str]:
        for name in options.keys() - FOR_QUESTIONS:
            raise OptionsError(f"{name} is not one of {', '.join(sorted(FOR_QUESTIONS))}")
        return self._options.updated(options).native

    def route(self, start: Place, goal: Place = "exit", **options: Any) -> Route:
        """The best way between two ids, names or points, or to the nearest exit."""
        question = (place(start), place(goal)), self._asking(options)
        return Route(partial(self._native.write_route, *question), *self._native.route(*question))

    def matrix(
        self,
        starts: str | Iterable[Place] = "all",
        goals: str | Iterable[Place] = "all",
        **options: Any,
    ) -> Matrix:
        """Each entry is a place, `all`, or `ATTRIBUTE=VALUE`."""
        sets = [place(own) for own in listed(starts)], [place(own) for own in listed(goals)]
        question = sets, self._asking(options)
        return Matrix(
            partial(self._native.write_matrix, *question), *self._native.matrix(*question)
        )

    def analyse(self, **options: Any) -> Analysis:
        """The way out of every room, and what depends on every door."""
        settings = self._asking(options)
        return Analysis(
            partial(self._native.write_analysis, settings), *self._native.analyse(settings)
        )

    def diff(self, new: Model) -> dict[str, Any]:
        """What `roomgraph diff --json` prints for the change from this model to another."""
        return dict(json.loads(self._native.diff(new._native)))

    def check(self, exact: bool = False) -> dict[str, Any]:
        """What `roomgraph check --json` prints for its IndoorGML."""
        return dict(json.loads(self._native.check(exact)))


def convert(*inputs: Any, **options: Any) -> Model:
    """Makes one model of any number of paths and GeoDataFrames, or of lists or dicts of those.

    The keys of a dict stand for file names, such as `doors`. Options have the names of the
    command's, with `_` for `-`; the config file's tables can be given as dicts.
    """
    settings = Options().updated(options)
    model = Model(_native.Model(list(flattened(inputs)), settings.native), settings)
    found = [note for note in model.report["diagnostics"] if note["severity"] == "warning"]
    if found:
        message = f"warnings in the model's report: {len(found)}; the first: {found[0]['message']}"
        warnings.warn(message, ModelWarning, stacklevel=2)
    return model


def diff(old: Model, new: Model) -> dict[str, Any]:
    """The same as `old.diff(new)`."""
    return old.diff(new)


def check(path: Path, tolerance: float | None = None, exact: bool = False) -> dict[str, Any]:
    """What `roomgraph check --json` prints for an IndoorGML file or an IMDF archive."""
    settings = Options().updated({"tolerance": tolerance}).native
    return dict(json.loads(_native.check(path, settings, exact)))
