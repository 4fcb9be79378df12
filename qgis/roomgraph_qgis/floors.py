"""The floor selector. It sets the project variable that tells the styles which floor to show."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsExpressionContextUtils, QgsFeatureRequest, QgsProject, QgsVectorLayer
from qgis.PyQt.QtWidgets import QComboBox

VARIABLE = "roomgraph_level"
COLUMNS = {"gml_id", "key", "level", "ordinal"}


def roomgraph_layers() -> list[Any]:
    layers = QgsProject.instance().mapLayers().values()
    return [
        layer
        for layer in layers
        if isinstance(layer, QgsVectorLayer) and set(layer.fields().names()) >= COLUMNS
    ]


def floors() -> dict[str, float]:
    """The label and the ordinal of each floor, from the highest down."""
    found = {}
    for layer in roomgraph_layers():
        request = QgsFeatureRequest().setFlags(QgsFeatureRequest.NoGeometry)
        for row in layer.getFeatures(
            request.setSubsetOfAttributes(["level", "ordinal"], layer.fields())
        ):
            if isinstance(row["ordinal"], float):
                found[row["level"]] = row["ordinal"]
    return dict(sorted(found.items(), key=lambda floor: -floor[1]))


class FloorSelector(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setToolTip("The floor to show")
        self.setSizeAdjustPolicy(QComboBox.AdjustToContents)
        self.textActivated.connect(self.show_floor)
        project = QgsProject.instance()
        for signal in (project.layersAdded, project.layersRemoved, project.readProject):
            signal.connect(self.refill)
        self.refill()

    def refill(self, *_: object) -> None:
        known = floors()
        self.clear()
        self.addItems(list(known))
        self.setEnabled(bool(known))
        chosen = QgsProject.instance().customVariables().get(VARIABLE)
        if known:
            self.show_floor(
                chosen if chosen in known else min(known, key=lambda label: abs(known[label]))
            )

    def show_floor(self, label: str) -> None:
        self.setCurrentText(label)
        QgsExpressionContextUtils.setProjectVariable(QgsProject.instance(), VARIABLE, label)
        for layer in roomgraph_layers():
            layer.triggerRepaint()
