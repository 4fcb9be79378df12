"""The exceptions, one for each kind of failure."""


class Error(Exception):
    """A failure, with the file and the place in it where there is one."""

    file: str | None = None
    place: str | None = None
    cause: str = ""


class OptionsError(Error, ValueError):
    """An option, or the config file, has a value that cannot be used."""


class ReadError(Error, OSError):
    """A file cannot be opened or read."""


class WriteError(Error, OSError):
    """An output cannot be written."""


class InputError(Error):
    """An input is damaged, over a limit, or unsuitable for the request."""


class UnknownFormatError(InputError):
    """An input is in no known format."""


class NoInteriorError(InputError):
    """A city model has only the outsides of its buildings."""


class NoRoomsError(InputError):
    """The inputs give no usable room."""


class CrsError(Error):
    """A coordinate system is unknown, or cannot be projected to another."""


class StrictError(Error):
    """There are warnings, and strict mode allows none."""


class UnknownPlaceError(Error, LookupError):
    """A name or a point matches no place, or several."""


class NoRouteError(Error):
    """There is no route between two places for the profile."""


class ModelWarning(UserWarning):
    """The model may be wrong or incomplete somewhere. Its report says where."""


def of_kind(kind: str, message: str, file: str | None, place: str | None, cause: str) -> Error:
    error: Error = globals().get(f"{kind}Error", Error)(message)
    error.file, error.place, error.cause = file, place, cause
    return error
