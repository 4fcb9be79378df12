"""The results of queries on a model."""

from __future__ import annotations

import html
import json
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from ._options import Path
from ._tables import Table, optional

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame


class Viewable:
    """A result that can be saved, and that shows its page in a notebook."""

    def __init__(self, write: Callable[[Path | None], str], text: str) -> None:
        self._write, self._text = write, text

    def save(self, path: Path) -> None:
        """Writes a file in the format of its extension. If that fails, an old file is unchanged."""
        self._write(path)

    def _repr_html_(self) -> str:
        page, size = html.escape(self._write(None)), "width: 100%; height: 600px; border: 0"
        rights = "allow-scripts allow-downloads"
        return f'<iframe sandbox="{rights}" style="{size}" srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        return self._text


class Route(Viewable):
    """A route between two places. It prints as numbered steps."""

    def __init__(self, write: Callable[[Path | None], str], fields: str, text: str) -> None:
        super().__init__(write, text)
        route = json.loads(fields)
        #: In metres.
        self.length: float = route["length"]
        self.seconds: float = route["seconds"]
        self.steps: list[str] = route["steps"]
        #: The ids of the spaces and thick doors that it passes.
        self.cells: list[str] = route["cells"]
        #: Its points, in the model's coordinates.
        self.path: list[list[float]] = route["path"]
        #: The assumed facts that it depends on, each with `key` and `fact`.
        self.assumes: list[dict[str, str]] = route["assumes"]
        self.verified: bool = route["verified"]


class Analysis(Viewable):
    """Egress from every room. A geometric analysis, not a check of building code compliance."""

    def __init__(
        self,
        write: Callable[[Path | None], str],
        tables: Callable[[], list[Any]],
        fields: str,
        text: str,
        too_far: list[str],
    ) -> None:
        super().__init__(write, text)
        self._fields, self._read_tables = fields, tables
        #: The keys of the rooms that have no way out within `max_egress`.
        self.too_far = too_far

    @property
    def buildings(self) -> list[dict[str, Any]]:
        """The figures and the trust verdict of each building."""
        return list(self.to_dict()["buildings"])

    @property
    def to_verify(self) -> list[dict[str, Any]]:
        """The assumed facts that the answers depend on, the most important first."""
        return list(self.to_dict()["to_verify"])

    def to_dict(self) -> dict[str, Any]:
        """What `roomgraph analyse --json` prints."""
        return dict(json.loads(self._fields))

    @cached_property
    def _tables(self) -> list[Table]:
        return [Table(*table) for table in self._read_tables()]

    @cached_property
    def rooms(self) -> GeoDataFrame:
        return self._tables[0].frame()

    @cached_property
    def doors(self) -> GeoDataFrame:
        return self._tables[1].frame()


class Trip(NamedTuple):
    """`length` and `seconds` are None where there is no route."""

    start: str
    goal: str
    length: float | None
    seconds: float | None


class Matrix:
    """The trip from each start to each goal."""

    def __init__(
        self,
        write: Callable[[Path], str],
        starts: list[str],
        goals: list[str],
        trips: list[tuple[float, float, str] | None],
        may_assume_passage: bool,
    ) -> None:
        self._write, self._trips, self._may_assume_passage = write, trips, may_assume_passage
        #: For each trip, the kinds of assumed fact that it depends on, separated by commas.
        self.assumed = [trip[2] if trip else "" for trip in trips]
        self.starts, self.goals = starts, goals

    def __len__(self) -> int:
        return len(self._trips)

    def __iter__(self) -> Iterator[Trip]:
        for (start, goal), trip in zip(product(self.starts, self.goals), self._trips, strict=True):
            length, seconds = (round(trip[0], 2), round(trip[1], 2)) if trip else (None, None)
            yield Trip(start, goal, length, seconds)

    def to_pandas(self) -> DataFrame:
        """With the columns of the CSV. `assumed` is there if a guess decides who can pass."""
        frame = optional("pandas").DataFrame(
            list(self), columns=["from", "to", "length", "seconds"]
        )
        if self._may_assume_passage:
            frame["assumed"] = self.assumed
        return frame.astype({"length": float, "seconds": float})

    def save(self, path: Path) -> None:
        """Writes it as CSV."""
        self._write(path)

    def __repr__(self) -> str:
        return f"<a matrix of {len(self.starts)} by {len(self.goals)} places>"
