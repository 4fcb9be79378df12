"""Paths and GeoDataFrames, as the library takes them."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._options import Path


def geojson(frame: Any) -> bytes:
    """An index that has a name holds ids; any other only counts the rows."""
    collection = frame.to_geo_dict(na="drop", drop_id=frame.index.name is None)
    if frame.crs is not None:
        code = frame.crs.to_authority(min_confidence=100)
        name = ":".join(code) if code else frame.crs.to_wkt()
        collection["crs"] = {"type": "name", "properties": {"name": name}}
    return json.dumps(
        collection, default=lambda value: value.tolist() if hasattr(value, "tolist") else str(value)
    ).encode()


def flattened(inputs: Iterable[Any], name: str = "") -> Iterator[Path | tuple[str, bytes]]:
    for number, item in enumerate(inputs, 1):
        if isinstance(item, str | os.PathLike):
            yield item
        elif isinstance(item, bytes):
            yield name or f"input-{number}", item
        elif hasattr(item, "to_geo_dict"):
            yield name or f"frame-{number}", geojson(item)
        elif isinstance(item, Mapping):
            for key, value in item.items():
                yield from flattened([value], key)
        elif isinstance(item, list | tuple | Iterator):
            yield from flattened(item, name)
        else:
            raise TypeError(
                f"an input is a path, bytes or a GeoDataFrame, not a {type(item).__name__}"
            )
