"""Translates keyword arguments into the keys and values of a config file."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal, TypeAlias

Path: TypeAlias = str | os.PathLike[str]
Place: TypeAlias = str | int | tuple[float, float] | tuple[float, float, str | float]
Places: TypeAlias = str | int | Iterable[Place]
Profiles: TypeAlias = Mapping[str, Mapping[str, float | bool]]
Measure: TypeAlias = Literal["length", "time"]

PLACING = {"reference-point", "rotation", "scale", "translation", "control-point", "earth-crs"}
REPEATABLE = {"join", "layer", "outdoor", "closed", "control-point"}
PATHS = {"corrections", "previous", "join", "outdoor"}

# The keys of these tables are option names. Those of other tables are the user's data.
OPTION_TABLES = {"imdf", "placement"}
NESTED_OPTION_TABLES = {"profiles", "placements"}


def listed(value: Any) -> list[Any]:
    """One value, or several."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def place(value: Any) -> str:
    """An id, a name, or a point as `(x, y, level)`."""
    return ",".join(map(str, value)) if isinstance(value, tuple) else str(value)


def dashed(table: Mapping[str, Any]) -> dict[str, Any]:
    return {name.replace("_", "-"): value for name, value in table.items() if value is not None}


def plain(value: Any) -> Any:
    """Converts a value that JSON has no type for."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, datetime):
        return value.strftime("%Y-%m-%dT%H:%M:%S")
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"an option cannot be a {type(value).__name__}")


def converted(name: str, value: Any) -> Any:
    """The value in the one form that the config file takes."""
    if name == "subdivide" and isinstance(value, bool):
        return "layer" if value else None
    if name == "graph" and isinstance(value, str):
        return value.split(",")
    if name == "translation" and isinstance(value, str):
        return [float(part) for part in value.split(",")]
    if name in ("crs", "to-crs", "earth-crs"):
        return f"EPSG:{value}" if isinstance(value, int) else str(value)
    if name == "indoorgml":
        return str(value)
    if name == "reference-point":
        return place(value)
    if name == "layer" and isinstance(value, Mapping):
        return [
            f"{key}={os.fspath(file)}" for key, files in value.items() for file in listed(files)
        ]
    if name == "closed":
        return [place(item) for item in listed(value)]
    if name in OPTION_TABLES:
        return dashed(value)
    if name in NESTED_OPTION_TABLES:
        return {key: dashed(table) for key, table in value.items()}
    return listed(value) if name in REPEATABLE else value


def absolute(name: str, value: Any) -> Any:
    """A relative path would be taken from the folder of the config file."""
    if name == "layer":
        pairs = (entry.partition("=") for entry in value)
        return [f"{key}={os.path.abspath(file)}" for key, _, file in pairs]
    if name in PATHS:
        return list(map(os.path.abspath, value)) if name in REPEATABLE else os.path.abspath(value)
    return value


@dataclass(frozen=True)
class Options:
    config: Path | None = None
    values: dict[str, Any] = field(default_factory=dict)

    def updated(self, given: Mapping[str, Any]) -> Options:
        """These options, overridden by the given ones. None leaves an option unchanged."""
        new, values = dashed(given), dict(self.values)
        config = os.path.abspath(new.pop("config")) if "config" in new else self.config
        # As a dict it is the config file's table; otherwise the command's option.
        if not isinstance(chosen := new.get("attributes", {}), Mapping):
            del new["attributes"]
            new["page-attributes"] = chosen.split(",") if isinstance(chosen, str) else list(chosen)
        for name, value in new.items():
            setting = absolute(name, converted(name, value)) if config else converted(name, value)
            if name in PLACING:
                values["placement"] = {**values.get("placement", {}), name: setting}
            elif isinstance(setting, dict):
                values[name] = {**values.get(name, {}), **setting}
            else:
                values[name] = setting
        return Options(config, values)

    @property
    def native(self) -> tuple[Path | None, str]:
        return self.config, json.dumps(self.values, default=plain)
