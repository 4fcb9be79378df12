"""The real buildings of the corpus, each with what its conversion has to reach."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Building:
    path: str
    # The table of true connections, beside the path or in it, and the least score against that.
    truth: str | None = None
    score: float = 1.0
    # The number of spaces, and the least number of doors and exits.
    spaces: int | None = None
    doors: int = 0
    # Whether the checkers take seconds over it, so that it gets the short list of models.
    is_large: bool = False


BUILDINGS = [
    Building("shapefile/shinjuku", "reachable.csv", 0.90, is_large=True),
    Building("imdf/spbstu/IMDFData.zip", "truth.csv", 0.99, is_large=True),
    Building("imdf/spbstu/unpacked", "truth.csv", 0.99, is_large=True),
    Building("osm/tu-dresden/APBorig.osm", "truth.csv", 0.99, is_large=True),
    Building("osm/tu-dresden/apb.geojson", "truth.csv", 0.99, is_large=True),
    Building("osm/berlin-hbf/berlin_hbf.osm", is_large=True),
    Building("osm/gare-de-l-est/gare-de-l-est.geojson", is_large=True),
    Building("geojson/westport-house", doors=300, is_large=True),
    Building("geojson/institute/institute.geojson", "truth.csv"),
    Building("citygml/fzk-haus/citygml2.gml", "truth.csv"),
    Building("citygml/fzk-haus/citygml3.gml", "truth.csv"),
    Building("citygml/institute/institute.gml", "truth.csv"),
    Building("citygml/plateau-underground/51324378_ubld_6697.gml", "truth.csv"),
    Building("citygml/fzk-zones/zones.gml"),
    Building("citygml/ogc-examples/building-lod4.gml"),
    Building("citygml/ogc-examples/units-storeys-v3.gml"),
    Building("ifc/fzk-haus/AC20-FZK-Haus.ifc", "truth.csv"),
    Building("ifc/institute/AC20-Institute-Var-2.ifczip", "truth.csv", is_large=True),
    Building("ifc/duplex/duplex.ifc"),
    Building("csv/archilyse/flat.csv", spaces=16, doors=13),
    Building("dxf/archilyse/AL_Sample building_1OG_DXF.dxf", spaces=47, doors=30, is_large=True),
    Building("dxf/archilyse/dxf_sample.dxf", spaces=18, doors=15),
    Building("dxf/archilyse/dxf_sample_compliant.dxf", spaces=61, doors=40, is_large=True),
]
