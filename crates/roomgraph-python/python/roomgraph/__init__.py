"""Turns building interiors and floor plans into indoor navigation networks.

model = roomgraph.convert("building.ifc", subdivide=True)
model.save("building.gml")
print(model.route("Reception", "exit"))
"""

from ._answers import Analysis, Matrix, Route, Trip
from ._convert import convert, info
from ._model import Model, check, diff
from ._native import __version__
from .errors import (
    CrsError,
    Error,
    InputError,
    ModelWarning,
    NoInteriorError,
    NoRoomsError,
    NoRouteError,
    OptionsError,
    ReadError,
    StrictError,
    UnknownFormatError,
    UnknownPlaceError,
    WriteError,
)

__all__ = [
    "Analysis",
    "CrsError",
    "Error",
    "InputError",
    "Matrix",
    "Model",
    "ModelWarning",
    "NoInteriorError",
    "NoRoomsError",
    "NoRouteError",
    "OptionsError",
    "ReadError",
    "Route",
    "StrictError",
    "Trip",
    "UnknownFormatError",
    "UnknownPlaceError",
    "WriteError",
    "__version__",
    "check",
    "convert",
    "diff",
    "info",
]
