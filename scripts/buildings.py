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
    # The least share of its spaces that reach an exit with --infer-doors.
    reached: float = 0.0
    # Whether it gets the long list of models, for which CI has no time with every building.
    in_all_models: bool = False


BUILDINGS = [
    Building("shapefile/shinjuku", "reachable.csv", 0.90),
    Building("imdf/spbstu/IMDFData.zip", "truth.csv", 0.99),
    Building("imdf/spbstu/unpacked", "truth.csv", 0.99),
    Building("osm/tu-dresden/APBorig.osm", "truth.csv", 0.99),
    Building("osm/tu-dresden/apb.geojson", "truth.csv", 0.99),
    Building("osm/berlin-hbf/berlin_hbf.osm", reached=0.85),
    Building("osm/gare-de-l-est/gare-de-l-est.geojson"),
    Building("geojson/westport-house", doors=300),
    Building("geojson/institute/institute.geojson", "truth.csv", in_all_models=True),
    Building("citygml/fzk-haus/citygml2.gml", "truth.csv", in_all_models=True),
    Building("citygml/fzk-haus/citygml3.gml", "truth.csv", in_all_models=True),
    Building("citygml/institute/institute.gml", "truth.csv", in_all_models=True),
    Building("citygml/plateau-underground/51324378_ubld_6697.gml", "truth.csv", in_all_models=True),
    Building("citygml/fzk-zones/zones.gml", in_all_models=True),
    Building("citygml/ogc-examples/building-lod4.gml", in_all_models=True),
    Building("citygml/ogc-examples/units-storeys-v3.gml", in_all_models=True),
    Building("ifc/fzk-haus/AC20-FZK-Haus.ifc", "truth.csv", in_all_models=True),
    Building("ifc/institute/AC20-Institute-Var-2.ifczip", "truth.csv"),
    Building("ifc/duplex/duplex.ifc"),
    Building("csv/archilyse/flat.csv", spaces=16, doors=13, in_all_models=True),
    Building("dxf/archilyse/AL_Sample building_1OG_DXF.dxf", spaces=49, doors=39),
    Building("dxf/archilyse/dxf_sample.dxf", spaces=18, doors=15),
    Building("dxf/archilyse/dxf_sample_compliant.dxf", spaces=61, doors=40),
    Building("as-found/ranch-house.dxf", spaces=20, doors=18),
    Building("as-found/offices.dxf"),
    Building("as-found/vogel.ifc", spaces=19, doors=13),
    Building("as-found/caserne.osm", reached=0.85),
    Building("as-found/grand-place.geojson", reached=0.85),
]
