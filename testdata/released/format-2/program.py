"""Uses the Python package as its manual shows it, and prints an account of the results.

Usage: program.py SCRATCH_FOLDER
"""

import sys
import warnings
from pathlib import Path

import roomgraph

HERE = Path(__file__).parent
PLAN = HERE / "plan.geojson"


def main(scratch: Path) -> None:
    model = roomgraph.convert(PLAN, subdivide=True, doors="thin")
    model.save(scratch / "plan.gml")
    print(
        "checks:", roomgraph.check(scratch / "plan.gml")["valid"], model.check(exact=True)["valid"]
    )
    print("ground floor:", sorted(set(model.cells.query("level == '0'")["ref"])))
    print("tables:", len(model.doors), len(model.nodes), len(model.edges))
    print("verdict:", model.report["trust"]["verdict"], len(model.diagnostics) > 0)
    graph = model.to_networkx("connectivity")
    print("graph:", graph.number_of_nodes(), graph.number_of_edges())

    route = model.route("Meeting", "exit", profile="wheelchair")
    route.save(scratch / "route.svg")
    print("route:", round(route.length), round(route.seconds), route.cells, len(route.path))
    print("first step:", route.steps[0])
    print("from a point:", round(model.route((2, 2, 0), "Triage", by="time").length))

    analysis = model.analyse(max_egress=45)
    analysis.save(scratch / "egress.csv")
    ground = analysis.rooms.query("level == '0' and type == 'room'")
    print("egress:", dict(zip(ground["name"], map(round, ground["egress"]), strict=True)))
    print("too far:", analysis.too_far, len(analysis.doors), len(analysis.to_dict()["rooms"]))

    matrix = model.matrix("name=Office", ["exit", "Pharmacy"])
    matrix.save(scratch / "trips.csv")
    print("trips:", [(start, goal, round(length or 0)) for start, goal, length, _ in matrix])
    print("frame:", matrix.to_pandas()[["from", "to", "length", "seconds"]].shape)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", roomgraph.ModelWarning)
        corrected = roomgraph.convert(PLAN, config=HERE / "venue.toml", imdf={"name": "Clinic 2"})
    corrected.save(scratch / "plan.imdf.zip")
    print("joined:", corrected.cells.query("ref == '1.12'")["department"].tolist())
    print("system:", corrected.cells.crs.to_epsg())
    frames = roomgraph.convert(
        {"rooms": model.cells.query("layer == 'connectivity'")[["geometry"]][:3]}
    )
    print("from a frame:", len(frames.cells))
    print("difference:", model.diff(model)["cells"])
    try:
        model.route("Nowhere", "exit")
    except roomgraph.UnknownPlaceError as error:
        print("error:", isinstance(error, roomgraph.Error), "Nowhere" in error.cause)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
