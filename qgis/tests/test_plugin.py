"""The GeoPackage and the plug-in in QGIS itself, with no screen.

Run it with the Python that QGIS uses. ROOMGRAPH names the command, and PICTURES a folder to keep
the maps in.
"""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtWidgets import QMainWindow

ROOT = Path(__file__).resolve().parents[2]
CLINIC = str(ROOT / "testdata/clinic.geojson")
FOLDER = tempfile.TemporaryDirectory()

os.environ["QT_QPA_PLATFORM"] = "offscreen"
APPLICATION = QgsApplication([], True, FOLDER.name)
APPLICATION.initQgis()
PROJECT = QgsProject.instance()
sys.path.insert(0, str(ROOT / "qgis"))


def render(name):
    """The colours and the labels of the project's map of the clinic."""
    settings, layers = QgsMapSettings(), PROJECT.layerTreeRoot().layerOrder()
    settings.setLayers(layers)
    settings.setOutputSize(QSize(1100, 800))
    settings.setExtent(QgsRectangle(-1, -1, 25, 17))
    settings.setExpressionContext(PROJECT.createExpressionContext())
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image, results = job.renderedImage(), job.takeLabelingResults()
    if "PICTURES" in os.environ:
        image.save(str(Path(os.environ["PICTURES"], name + ".png")))
    colours = {image.pixelColor(x, y).name() for x in range(0, 1100, 2) for y in range(0, 800, 2)}
    return colours, {
        label.labelText for label in results.labelsWithinRect(settings.visibleExtent())
    }


class Case(unittest.TestCase):
    def setUp(self):
        PROJECT.clear()
        self.output = str(Path(FOLDER.name, self.id() + ".gpkg"))


class GeoPackage(Case):
    def test_it_opens_styled_on_the_ground_floor_and_a_filter_shows_another(self):
        fixes = Path(FOLDER.name, "fixes.toml")
        fixes.write_text("[[fix]]\nremove = 'd2'\n")
        command = [
            os.environ.get("ROOMGRAPH", "roomgraph"),
            "convert",
            CLINIC,
            "--subdivide",
            "-q",
            "-o",
            self.output,
        ]
        subprocess.run([*command, "--corrections", fixes], check=True)
        for table in ("cells", "edges", "nodes", "diagnostics"):
            layer = PROJECT.addMapLayer(
                QgsVectorLayer(f"{self.output}|layername={table}", table), False
            )
            PROJECT.layerTreeRoot().insertLayer(0, layer)
        colours, labels = render("geopackage")
        self.assertLessEqual({"#d6ebf7", "#f6e27f", "#009e73", "#0059a0", "#d55e00"}, colours)
        self.assertEqual(
            labels & {"Pharmacy", "unreachable", "Meeting"}, {"Pharmacy", "unreachable"}
        )
        for layer in PROJECT.mapLayers().values():
            layer.setSubsetString("\"level\" = '1'")
        self.assertEqual(render("filtered")[1] & {"Pharmacy", "Meeting"}, {"Meeting"})


class Plugin(Case):
    @classmethod
    def setUpClass(cls):
        import roomgraph_qgis

        cls.window = QMainWindow()
        cls.plugin = roomgraph_qgis.classFactory(cls.window)
        cls.plugin.initGui()

    @classmethod
    def tearDownClass(cls):
        cls.plugin.unload()

    def process(self, name, **parameters):
        algorithm = QgsApplication.processingRegistry().createAlgorithmById("roomgraph:" + name)
        context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
        context.setProject(PROJECT)
        _, is_done = algorithm.run(
            {"INPUT": CLINIC, "OUTPUT": self.output, **parameters}, context, feedback
        )
        return is_done, feedback.textLog()

    def test_a_conversion_is_loaded_and_the_selector_changes_the_floor(self):
        self.assertTrue(self.process("convert", SUBDIVIDE=True, MORE="--doors thin")[0])
        names = [layer.name() for layer in PROJECT.layerTreeRoot().layerOrder()]
        self.assertEqual(names[-4:], ["nodes", "edges", "doors", "cells"])
        selector = self.plugin.selector
        self.assertEqual([selector.itemText(i) for i in range(selector.count())], ["1", "0"])
        self.assertIn("Pharmacy", render("ground")[1])
        selector.textActivated.emit("1")
        self.assertEqual(render("upstairs")[1] & {"Pharmacy", "Meeting"}, {"Meeting"})

    def test_an_analysis_over_its_limit_is_loaded_with_a_warning(self):
        is_done, log = self.process("analyse", MAX_EGRESS=30)
        self.assertTrue(is_done and "no way out within 30 m" in log, log)
        self.plugin.selector.textActivated.emit("1")
        colours, labels = render("egress")
        # By the stairs, as the default profile for ways out takes no lift.
        self.assertTrue("#f08a5d" in colours and "Meeting\n43 m" in labels, labels)

    def test_a_failure_tells_its_cause_and_loads_nothing(self):
        is_done, log = self.process("convert", INPUT=str(ROOT / "LICENSE-MIT"))
        self.assertTrue(not is_done and "LICENSE-MIT" in log and not PROJECT.mapLayers(), log)


if __name__ == "__main__":
    unittest.main()
