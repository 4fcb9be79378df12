"""Reads and converts inputs."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _native
from ._inputs import flattened
from ._model import Model
from ._options import Measure, Options, Path, Places, Profiles
from .errors import ModelWarning

if TYPE_CHECKING:
    from pyproj import CRS

Crs: TypeAlias = "str | int | CRS"
Paths: TypeAlias = Path | Iterable[Path]


def convert(
    *inputs: Any,
    config: Path | None = None,
    crs: Crs | None = None,
    axis_order: Literal["easting-first", "northing-first"] | None = None,
    units: Literal["degrees", "m", "cm", "mm", "ft", "in"] | None = None,
    drawing_scale: str | None = None,
    encoding: str | None = None,
    attributes: Mapping[str, str] | str | Iterable[str] | None = None,
    categories: Mapping[str, str] | None = None,
    cad_layers: Mapping[str, str] | None = None,
    cad_floors: Sequence[Mapping[str, Any]] | None = None,
    corrections: Path | None = None,
    corrections_beside: bool | None = None,
    join: Paths | None = None,
    previous: Path | None = None,
    ids: Literal["position", "stable"] | None = None,
    strict: bool | None = None,
    indoorgml: str | float | None = None,
    graph: str | Sequence[str] | None = None,
    doors: Literal["auto", "thin", "thick"] | None = None,
    walls: Literal["thin", "thick"] | None = None,
    geometry: Literal["3d", "2d", "none"] | None = None,
    subdivide: bool | Literal["layer", "replace"] | None = None,
    max_cell_length: float | None = None,
    infer_doors: bool | None = None,
    page_attributes: Sequence[str] | None = None,
    page: Literal["full", "visitor"] | None = None,
    page_words: Mapping[str, str] | None = None,
    imdf: Mapping[str, str] | None = None,
    layer: str | Iterable[str] | Mapping[str, Paths] | None = None,
    layer_class: Mapping[str, str] | None = None,
    objects: bool | None = None,
    outdoor: Paths | None = None,
    anchors: bool | None = None,
    anchor_to: Literal["edge", "node"] | None = None,
    max_anchor_distance: float | None = None,
    to_crs: Crs | None = None,
    tolerance: float | None = None,
    max_wall: float | None = None,
    wall_thickness: float | None = None,
    storey_height: float | None = None,
    ground_height: float | None = None,
    reference_point: str | tuple[float, ...] | None = None,
    rotation: float | None = None,
    scale: float | None = None,
    translation: str | Sequence[float] | None = None,
    control_point: Iterable[str] | None = None,
    earth_crs: Crs | None = None,
    placement: Mapping[str, Any] | None = None,
    placements: Mapping[str, Mapping[str, Any]] | None = None,
    profile: str | None = None,
    egress_profile: str | None = None,
    profiles: Profiles | None = None,
    time: str | datetime | None = None,
    closed: Places | None = None,
    clearance: float | None = None,
    by: Measure | None = None,
    max_egress: float | None = None,
    facing: float | None = None,
) -> Model:
    """Makes one model of any number of paths and GeoDataFrames, or of lists or dicts of those.

    The keys of a dict are used as file names, such as `doors`. The options are the command's,
    with `_` for `-`, and the config file's tables as dicts. None keeps the default.
    """
    settings = Options().updated({**locals(), "inputs": None})
    model = Model(_native.Model(list(flattened(inputs)), settings.native), settings)
    found = [note for note in model.report["diagnostics"] if note["severity"] == "warning"]
    if found:
        message = f"warnings in the model's report: {len(found)}; the first: {found[0]['message']}"
        warnings.warn(message, ModelWarning, stacklevel=2)
    return model


def info(
    *inputs: Any,
    config: Path | None = None,
    crs: Crs | None = None,
    axis_order: Literal["easting-first", "northing-first"] | None = None,
    units: Literal["degrees", "m", "cm", "mm", "ft", "in"] | None = None,
    drawing_scale: str | None = None,
    encoding: str | None = None,
    attributes: Mapping[str, str] | None = None,
    categories: Mapping[str, str] | None = None,
    cad_layers: Mapping[str, str] | None = None,
    cad_floors: Sequence[Mapping[str, Any]] | None = None,
) -> dict[str, Any]:
    """What `roomgraph info --json` prints: what is recognised in the inputs, without converting."""
    settings = Options().updated({**locals(), "inputs": None})
    return dict(json.loads(_native.info(list(flattened(inputs)), settings.native)))
