"""`roomgraph convert` and `roomgraph analyse`, each to a GeoPackage that is then loaded."""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProcessingProvider,
    QgsVectorLayer,
)

# From the lowest layer up.
TABLES = ["cells", "rooms", "doors", "edges", "nodes", "anchors", "diagnostics"]


def program() -> str:
    """QGIS is often started with a shorter PATH than a shell has."""
    folders = [os.environ.get("PATH", ""), Path.home() / ".local/bin", Path.home() / ".cargo/bin"]
    found = shutil.which(
        os.environ.get("ROOMGRAPH", "roomgraph"), path=os.pathsep.join(map(str, folders))
    )
    if found is None:
        raise QgsProcessingException(
            "The roomgraph command was not found. Install it, or set the environment variable "
            "ROOMGRAPH to its path, under Settings > Options > System."
        )
    return found


def run(arguments: list[str], feedback: Any) -> tuple[int, str]:
    """Runs roomgraph, and returns its exit status and its output."""
    hidden = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    with subprocess.Popen(
        [program(), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        creationflags=hidden,
    ) as process:
        while not feedback.isCanceled():
            try:
                messages = process.communicate(timeout=0.2)[0]
                return process.returncode, messages
            except subprocess.TimeoutExpired:
                pass
        process.terminate()
    raise QgsProcessingException("Cancelled.")


def written_at(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.exists() else None


class Command(QgsProcessingAlgorithm):
    def createInstance(self) -> Command:
        return type(self)()

    def name(self) -> str:
        return type(self).__name__.lower()

    def shortHelpString(self) -> str:
        return " ".join((self.__doc__ or "").split())

    def command_parameters(self) -> list[Any]:
        """The parameters of this command. Each has the name of its option, in capitals."""
        raise NotImplementedError

    def initAlgorithm(self, _: object = None) -> None:
        for parameter in (
            QgsProcessingParameterFile("INPUT", "Model, plan or zip archive"),
            *self.command_parameters(),
            QgsProcessingParameterFile("CONFIG", "Config file", extension="toml", optional=True),
            QgsProcessingParameterFile(
                "CORRECTIONS", "Corrections", extension="toml", optional=True
            ),
            QgsProcessingParameterString("MORE", "Further inputs and options", optional=True),
            QgsProcessingParameterFileDestination("OUTPUT", "Result", "GeoPackage (*.gpkg)"),
        ):
            self.addParameter(parameter)

    def arguments(self, parameters: dict[str, Any], context: Any) -> list[str]:
        found = [self.name(), os.path.abspath(self.parameterAsFile(parameters, "INPUT", context))]
        for parameter in self.parameterDefinitions():
            flag = "--" + parameter.name().lower().replace("_", "-")
            text = self.parameterAsString(parameters, parameter.name(), context)
            if parameter.type() == "boolean":
                found += [flag] * self.parameterAsBool(parameters, parameter.name(), context)
            elif parameter.name() == "MORE":
                found += shlex.split(text.replace(os.sep, "/"))
            elif text and parameter.name() not in ("INPUT", "OUTPUT"):
                found.append(f"{flag}={text}")
        return found

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, str]:
        output = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        before = written_at(output)
        status, messages = run(
            [*self.arguments(parameters, context), f"--output={output}"], feedback
        )
        # A way out that is too long fails the command, but leaves the result that shows it.
        if status and written_at(output) == before:
            raise QgsProcessingException(messages.strip())
        for line in messages.splitlines():
            is_warning = line.startswith(("warning", "error"))
            (feedback.pushWarning if is_warning else feedback.pushInfo)(line)
        self.output = output
        return {"OUTPUT": str(output)}

    def postProcessAlgorithm(self, context: Any, _: object) -> dict[str, str]:
        """Processing would load the layers in any order, and so could hide the network."""
        project = context.project()
        if project is not None:
            group = project.layerTreeRoot().insertGroup(0, self.displayName())
            for table in TABLES:
                layer = QgsVectorLayer(f"{self.output}|layername={table}", table, "ogr")
                if layer.isValid():
                    group.insertLayer(0, project.addMapLayer(layer, False))
        return {"OUTPUT": str(self.output)}


class Convert(Command):
    """Derives the rooms, the doors and the network of a building, and marks where it is unsure."""

    def displayName(self) -> str:
        return "Derive the indoor network"

    def command_parameters(self) -> list[Any]:
        return [
            QgsProcessingParameterBoolean("SUBDIVIDE", "Split corridors", False),
            QgsProcessingParameterBoolean("INFER_DOORS", "Give doorless rooms a door", False),
        ]


class Analyse(Command):
    """Colours each room by the walk from its farthest point to the nearest exit.

    This is a geometric measurement, not an approval under any building code.
    """

    def displayName(self) -> str:
        return "Analyse the ways out"

    def command_parameters(self) -> list[Any]:
        number = QgsProcessingParameterNumber
        return [
            QgsProcessingParameterString("PROFILE", "Profile, such as wheelchair", optional=True),
            QgsProcessingParameterString(
                "CLOSED", "A door or space to treat as closed", optional=True
            ),
            number("MAX_EGRESS", "Egress limit (m)", number.Double, optional=True, minValue=0.1),
        ]


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "roomgraph"

    def name(self) -> str:
        return "roomgraph"

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(Convert())
        self.addAlgorithm(Analyse())
