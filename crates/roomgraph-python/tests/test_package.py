"""The installed package, beside the command that it installs and the one that cargo builds."""

import html
import inspect
import json
import multiprocessing
import os
import re
import subprocess
import sys
import warnings
from pathlib import Path

import geopandas
import networkx
import pandas
import pytest
import roomgraph
from shapely import Point, box

DATA = Path(__file__).parents[3] / "testdata"
CLINIC = DATA / "clinic.geojson"
COMMANDS = [Path(sys.executable).with_name("roomgraph"), os.environ.get("ROOMGRAPH")]
PLACED = {"reference_point": "0,0=8.4301,49.0952"}


def command(*arguments, binary=COMMANDS[0]):
    return subprocess.run(
        [binary, *map(str, arguments), "-q"], check=True, capture_output=True
    ).stdout


@pytest.fixture(scope="module")
def clinic():
    return roomgraph.convert(CLINIC)


@pytest.mark.parametrize("binary", [binary for binary in COMMANDS if binary])
@pytest.mark.parametrize("name", ["a.gml", "a.json", "a.gpkg", "a.geojson.gz", "a.html"])
def test_outputs_have_the_bytes_of_the_commands(tmp_path, binary, name):
    model = roomgraph.convert(
        CLINIC, subdivide=True, graph="connectivity,adjacency", max_wall=0.6, **PLACED
    )
    model.save(tmp_path / name)
    flags = "--subdivide --graph connectivity,adjacency --max-wall 0.6"
    flags += " --reference-point " + PLACED["reference_point"]
    command("convert", CLINIC, *flags.split(), "-o", tmp_path / f"b{name}", binary=binary)
    assert (tmp_path / name).read_bytes() == (tmp_path / f"b{name}").read_bytes()


@pytest.mark.parametrize("doors", ["thin", "thick"])
def test_tables_have_their_system(doors):
    model = roomgraph.convert(CLINIC, doors=doors, **PLACED)
    assert {
        table.crs.to_epsg() for table in (model.cells, model.doors, model.nodes, model.edges)
    } == {32632}
    assert "d21" in set(model.doors["ref"]) and set(model.edges["source"]) <= set(model.nodes["id"])
    assert model.cells.area.to_list() == pytest.approx(model.cells["area"].to_list(), rel=0.01)


def test_frames_are_inputs_and_keep_their_attributes():
    rooms = {"id": ["a", "b"], "seats": [4, None], "geometry": [box(0, 0, 4, 4), box(4, 0, 8, 4)]}
    doors = {"oneway": ["b", None], "geometry": [Point(4, 2), Point(0, 2)]}
    frames = {"rooms": geopandas.GeoDataFrame(rooms), "doors": geopandas.GeoDataFrame(doors)}
    for frame in frames.values():
        frame.geometry = frame.translate(674000, 6580000)
        frame.set_crs(3006, inplace=True)
    model = roomgraph.convert(frames)
    assert model.cells.crs.to_epsg() == 3006 and model.cells.total_bounds[0] == 674000
    assert model.cells.set_index("ref")["seats"]["a"] == 4
    graph = model.to_networkx()
    assert [(graph.nodes[a]["ref"], graph.nodes[b]["ref"]) for a, b in graph.edges()] == [
        ("a", "b")
    ]
    assert graph.is_directed()


def test_the_graph_is_that_of_the_report(clinic):
    graph, layer = clinic.to_networkx(), clinic.report["layers"][0]
    assert (len(graph), graph.size()) == (layer["nodes"], layer["edges"])
    assert networkx.is_connected(graph) and clinic.cells.crs is None


def test_the_routing_graph_has_the_lengths_of_routes():
    model = roomgraph.convert(CLINIC, graph="routing")
    graph = model.to_networkx("routing")
    rooms = {node["name"]: id for id, node in graph.nodes(data=True) if node["type"] == "room"}
    length = networkx.shortest_path_length(graph, rooms["Pharmacy"], rooms["Meeting"], "weight")
    assert length == pytest.approx(model.route("Pharmacy", "Meeting").length, rel=0.03)


@pytest.mark.parametrize("name", ["a.osm", "a.glb"])
def test_a_map_and_a_scene_have_the_commands_bytes(name, tmp_path):
    roomgraph.convert(CLINIC, **PLACED).save(tmp_path / name)
    place = f"--reference-point={PLACED['reference_point']}"
    command("convert", CLINIC, place, "-o", tmp_path / f"b{name}")
    assert (tmp_path / name).read_bytes() == (tmp_path / f"b{name}").read_bytes()


def test_questions_have_the_commands_answers(clinic, tmp_path):
    route = clinic.route("Meeting", profile="wheelchair")
    said = json.loads(
        command("route", CLINIC, "--from=Meeting", "--to=exit", "--profile=wheelchair", "--json")
    )
    assert (route.length, route.steps) == (said["length"], said["steps"])
    analysis = clinic.analyse(closed="Lift", max_egress=40)
    # Some rooms are over the limit, so the command fails, but it still prints its analysis.
    with pytest.raises(subprocess.CalledProcessError) as failure:
        command("analyse", CLINIC, "--closed=Lift", "--max-egress=40", "--json")
    assert analysis.to_dict() == json.loads(failure.value.stdout)
    assert list(analysis.rooms.query("egress > 40")["key"]) == analysis.too_far != []
    matrix = clinic.matrix("type=room", ["exit", (2, 2, 0)])
    matrix.save(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_bytes() == command(
        "matrix", CLINIC, "--from=type=room", "--to=exit", "--to=2,2,0"
    )
    assert matrix.to_pandas().shape == (2 * len(matrix.starts), 4)


def test_options_lie_over_the_config_file(tmp_path, monkeypatch):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/a.toml").write_text('doors = "thin"\n[profiles.slow]\nspeed = 0.5')
    (tmp_path / "fix.toml").write_text("[[fix]]\nremove = 'd21'")
    monkeypatch.chdir(tmp_path)
    with pytest.warns(roomgraph.ModelWarning, match="1.11"):
        model = roomgraph.convert(CLINIC, config="own/a.toml", corrections="fix.toml")
    assert model.route((1, 2, 0), (3, 2, 0), profile="slow").seconds == 4
    assert roomgraph.convert(CLINIC, doors="thin").diff(model)["cut_off"] == ["1.11"]


def test_each_failure_has_its_exception(clinic, tmp_path):
    failures = [
        (roomgraph.ReadError, "none.ifc", lambda: roomgraph.convert("none.ifc")),
        (roomgraph.UnknownFormatError, "note", lambda: roomgraph.convert({"note": b"\0\1"})),
        (TypeError, "max_wal", lambda: roomgraph.convert(CLINIC, max_wal=1)),
        (roomgraph.OptionsError, "height", lambda: clinic.locate((2, 2))),
        (roomgraph.OptionsError, "doors", lambda: roomgraph.convert(CLINIC, doors="wide")),
        (TypeError, "doors", lambda: clinic.route("Lobby", doors="thin")),
        (roomgraph.OptionsError, "reference-point", lambda: clinic.save(tmp_path / "a.imdf.zip")),
        (roomgraph.UnknownPlaceError, "Lobby", lambda: clinic.route("Loby")),
        (roomgraph.NoRouteError, "d21", lambda: clinic.route("1.11", profile="wheelchair")),
        (roomgraph.WriteError, "folder", lambda: clinic.save(tmp_path / "no/a.gml")),
    ]
    for kind, words, attempt in failures:
        with pytest.raises(kind, match=words):
            attempt()
    assert list(tmp_path.iterdir()) == []


def test_a_notebook_gets_the_page(clinic, tmp_path):
    clinic.save(tmp_path / "a.html")
    assert html.escape((tmp_path / "a.html").read_text()) in clinic._repr_html_()


def test_the_visitors_page_and_that_of_a_difference_are_written(clinic, tmp_path):
    public = roomgraph.convert(CLINIC, page="visitor", page_words={"step_free": "Stufenlos"})
    public.save(tmp_path / "a.html")
    assert '"step_free":"Stufenlos"' in (tmp_path / "a.html").read_text()
    assert clinic.diff(public, html=tmp_path / "b.html")["details"] == []
    assert '"changes":[]' in (tmp_path / "b.html").read_text()


def test_other_threads_run_meanwhile(tmp_path):
    # The conversion can end only if this thread runs while it waits for its input.
    script = (
        "import os, sys, threading, time, roomgraph\n"
        "source, sink = os.pipe(); os.dup2(source, 0)\n"
        "work = lambda: print(len(roomgraph.convert('-').report['levels']))\n"
        "worker = threading.Thread(target=work)\n"
        "worker.start(); time.sleep(0.3)\n"
        "os.write(sink, open(sys.argv[1], 'rb').read()); os.close(sink); worker.join()"
    )
    assert subprocess.check_output([sys.executable, "-c", script, CLINIC], timeout=60) == b"2\n"


def exits(path):
    return roomgraph.convert(path).report["exits"]


def test_a_forked_process_converts_too(clinic):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(exits, [CLINIC]).get(timeout=60) == clinic.report["exits"]


def test_the_released_program_prints_what_it_printed(tmp_path):
    release = DATA / "released" / "format-2"
    run = [sys.executable, "-B", release / "program.py", tmp_path]
    printed = subprocess.run(run, check=True, capture_output=True, text=True).stdout
    assert printed == (release / "program.txt").read_text()


def test_a_route_is_the_commands_with_no_further_option():
    street = DATA / "layers" / "street.geojson"
    for path, start, flags, options in [
        (DATA / "cottage.gml", "exit", [], {}),
        (CLINIC, "Meeting", ["--outdoor", street, "--doors", "thin"], {"outdoor": street}),
    ]:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", roomgraph.ModelWarning)
            model = roomgraph.convert(path, **options, doors="thin" if options else None)
        goal = model.cells.query("type == 'room'")["key"].iloc[-1]
        told = json.loads(command("route", path, *flags, "--from", start, "--to", goal, "--json"))
        route = model.route(start, goal)
        assert (route.length, route.assumes, route.verified) == (
            told["length"],
            told["assumes"],
            told["verified"],
        )


def test_a_page_holds_the_attributes_that_are_chosen(tmp_path):
    (tmp_path / "t.csv").write_text("room,phone\n0.02,555-0100\n")
    pages = [
        roomgraph.convert(CLINIC, join=tmp_path / "t.csv", attributes=chosen)._repr_html_()
        for chosen in (None, "all", ["phone"])
    ]
    assert ["555-0100" in page for page in pages] == [False, True, True]


def test_info_and_locate_have_the_commands_answers(clinic):
    assert roomgraph.info(CLINIC, units="m") == json.loads(
        command("info", CLINIC, "--units=m", "--json")
    )
    assert clinic.locate((2, 2, 1)) == json.loads(command("locate", CLINIC, "--at=2,2,1", "--json"))
    flags = "--room=Triage", "--reference=Pharmacy", "--facing=90", "--json"
    assert clinic.locate("Triage", reference="Pharmacy", facing=90) == json.loads(
        command("locate", CLINIC, *flags)
    )


def test_convert_has_a_keyword_for_every_key_of_the_config_file(tmp_path):
    (tmp_path / "a.toml").write_text("unknown = 1")
    with pytest.raises(roomgraph.OptionsError) as failure:
        roomgraph.convert(CLINIC, config=tmp_path / "a.toml")
    keys = {key.replace("-", "_") for key in re.findall("`(.*?)`", str(failure.value))}
    assert len(keys) > 40
    assert keys - inspect.signature(roomgraph.convert).parameters.keys() == {"unknown"}


def test_corrections_beside_an_input_apply_unless_turned_off(tmp_path):
    (tmp_path / "a.geojson").write_bytes(CLINIC.read_bytes())
    (tmp_path / "a.corrections.toml").write_text("[[fix]]\nroom = 'Meeting'\nset.name = 'Board'")
    models = [
        roomgraph.convert(tmp_path / "a.geojson", corrections_beside=on) for on in (None, False)
    ]
    assert ["Board" in set(model.cells["name"]) for model in models] == [True, False]


@pytest.mark.parametrize("source", [CLINIC, DATA / "studio.dxf"])
@pytest.mark.filterwarnings("ignore::roomgraph.ModelWarning")
def test_tables_are_those_of_the_geopackage(tmp_path, source):
    model = roomgraph.convert(source, doors="thin", **PLACED)
    model_tables = "cells", "doors", "nodes", "edges", "diagnostics"
    for result, names in [(model, model_tables), (model.analyse(), ("rooms", "doors"))]:
        result.save(tmp_path / "a.gpkg")
        for name in names:
            stored = geopandas.read_file(tmp_path / "a.gpkg", layer=name, fid_as_index=True)
            frame = getattr(result, name).set_index("id")
            assert frame.crs == stored.crs and list(frame.index) == list(stored.index)
            assert list(frame.columns) == list(stored.columns)
            for column in frame.columns:
                ours, theirs = (
                    [None if pandas.isna(value) else value for value in table[column]]
                    for table in (frame, stored)
                )
                assert ours == theirs, (name, column)
