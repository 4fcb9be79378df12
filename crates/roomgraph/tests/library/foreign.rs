//! IndoorGML that other tools wrote.

use crate::support::city::cuboid;
use crate::support::indoor::{
    self, block, changed, document, edge, element, node, solid, two_rooms,
};
use crate::support::*;
use roomgraph::{Code, Doors, Graph, Options};

#[test]
fn its_graph_and_weights_are_kept_and_a_route_runs_on_it() {
    let model = text(&two_rooms());
    assert_eq!(edges(&model, "connectivity"), ["a-b"]);
    assert_eq!(texts(&gml(&model), "weight"), ["7"]);
    assert_eq!(model.route("a", "b", &Options::default()).unwrap().length(), 4.);
    assert_eq!(model.locate([5., 1., 1.], &[], &Options::default()).unwrap().cells, ["b"]);
}

#[test]
fn a_file_of_cells_alone_gets_a_graph() {
    let cells = [
        ("GeneralSpace", "a", [0., 0., 4., 4.]),
        ("GeneralSpace", "b", [4.2, 0., 8., 4.]),
        ("ConnectionSpace", "d", [4., 1., 4.2, 2.]),
        ("AnchorSpace", "x", [-0.2, 1., 0., 2.]),
    ];
    let model = text(&document(
        &cells.map(|(class, id, corners)| element(class, id, &block(corners))),
        &[],
    ));
    assert_eq!(graph(&model), ["a-b", "a-out"]);
}

#[test]
fn boundaries_tell_the_graph_where_it_is_missing() {
    let own = gml(&plan([room("a", [0., 0., 4., 4.]), room("b", [4., 0., 8., 4.]), door(4., 2.)]));
    let primal =
        own[..own.find("<core:multiLayeredGraph>").unwrap()].to_owned() + "</core:IndoorFeatures>";
    assert_eq!(edges(&text(&primal), "connectivity"), ["a-b"]);
}

#[test]
fn open_solids_overlaps_and_stray_nodes_are_mended() {
    let open = changed(
        &two_rooms(),
        &block([0., 0., 4., 4.]),
        &solid(&cuboid([0., 0., 4.5, 4.], 0., 3.)[..5]),
    );
    let model = text(&changed(&open, "<gml:Point><gml:pos>6 2 1", "<gml:Point><gml:pos>9 2 1"));
    assert_eq!(
        [Code::SolidClosed, Code::OverlapRemoved].map(|code| reported(&model, code)),
        [["a"], ["a"]]
    );
    assert_eq!(reported(&model, Code::NodeMoved), ["Nb"]);
    assert_eq!((cell(&model, "a").area(), model.check().unwrap().valid), (16., true));
}

#[test]
fn an_edge_and_its_reverse_are_one_and_a_broken_one_is_reported() {
    let more = edge("e-REVERSE", ["Nb", "Na"], &[]) + &edge("lost", ["Na", "gone"], &[]);
    let model = text(&changed(&two_rooms(), "</SpaceLayer>", &(more + "</SpaceLayer>")));
    assert_eq!(edges(&model, "connectivity"), ["a-b"]);
    assert_eq!(
        [Code::DanglingLink, Code::ConnectionLost].map(|code| reported(&model, code)),
        [["lost"], ["lost"]]
    );
}

#[test]
fn options_derive_further_graphs_or_another_door_model() {
    let both = options(|o| o.graph = vec![Graph::Connectivity, Graph::Adjacency]);
    assert_eq!(edges(&files(&both, &[("in", two_rooms())]).unwrap(), "adjacency"), ["a-b"]);
    let thin = gml(&plan([
        room("a", [0., 0., 4., 4.]),
        room("b", [4., 0., 8., 4.]),
        door(4., 2.).id("d"),
    ]));
    let thick = files(&options(|o| o.doors = Doors::Thick), &[("in", thin)]).unwrap();
    assert_eq!(
        (edges(&thick, "connectivity"), reported(&thick, Code::NotKept).len()),
        (vec!["a-d".into(), "b-d".into()], 1)
    );
}

#[test]
fn a_logical_network_stays_one() {
    let states = ["a", "b"].map(|id| element("State", id, ""));
    let model = roomgraph::Converter::new(Options::default())
        .bytes("in", document(&[], &[&[states.concat(), edge("e", ["a", "b"], &[])]]))
        .convert();
    let output = gml(&model.unwrap());
    assert_eq!(
        [
            texts(&output, "State").len(),
            texts(&output, "Transition").len(),
            texts(&output, "Point").len()
        ],
        [2, 1, 0]
    );
}

#[test]
fn floors_without_heights_are_raised_to_their_levels() {
    let cell = |id: &str, level: &str| {
        let plan = r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,4],[0,4],[0,0]]]}"#;
        format!(
            r#"{{"id":"{id}","featureType":"CellSpace","level":"{level}","duality":"T:D:n{id}","cellSpaceGeom":{{"geometry2D":{plan}}}}}"#
        )
    };
    let node = |id: &str| {
        format!(
            r#"{{"id":"n{id}","featureType":"Node","duality":"T:P:{id}","geometry":{{"type":"Point","coordinates":[2,2]}}}}"#
        )
    };
    let primal = format!(r#"{{"cellSpaceMember":[{},{}]}}"#, cell("a", "0"), cell("b", "2"));
    let dual = format!(
        r#"{{"isDirected":true,"nodeMember":[{},{}],"edgeMember":[{{"id":"e","featureType":"Edge","connects":["na","nb"]}}]}}"#,
        node("a"),
        node("b")
    );
    let model = text(&format!(
        r#"{{"id":"x","featureType":"IndoorFeatures","layers":[{{"id":"T","featureType":"ThematicLayer","primalSpace":{primal},"dualSpace":{dual}}}]}}"#
    ));
    let edge = model.edges("connectivity").next().unwrap();
    assert_eq!((edge.length, edge.is_one_way, edge.cells[1].level()), (6., true, "2"));
}

#[test]
fn an_earlier_output_in_a_folder_is_not_read_with_its_input() {
    let lone =
        document(&[indoor::cell("old", [9., 0., 12., 4.])], &[&[node("old", [10., 2., 1.])]]);
    let counts = |indoorgml: String| {
        let model =
            folder(&[("plan", rectangle([0., 0., 4., 4.])), ("out.gml", indoorgml)]).unwrap();
        (model.cells().count(), reported(&model, Code::FilesIgnored).len())
    };
    assert_eq!(counts(gml(&text(&lone))), (1, 1));
    // That of another tool is a source.
    assert_eq!(counts(lone), (2, 0));
}

#[test]
fn a_node_with_no_cell_makes_no_storey() {
    let door = element(
        "State",
        "d",
        "<geometry><gml:Point><gml:pos>4 2 1.5</gml:pos></gml:Point></geometry>",
    );
    let graph = [
        node("a", [2., 2., 1.5]),
        node("b", [6., 2., 1.5]),
        door,
        edge("e", ["Na", "d"], &[]),
        edge("f", ["d", "Nb"], &[]),
    ];
    let file = document(
        &[indoor::cell("a", [0., 0., 4., 4.]), indoor::cell("b", [4., 0., 8., 4.])],
        &[&graph],
    );
    let model = roomgraph::Converter::new(Options::default()).bytes("in", file).convert().unwrap();
    assert_eq!(model.report().levels, ["0"]);
    assert_near(model.route("a", "b", &Options::default()).unwrap().length(), 4., 0.01);
}

#[test]
fn a_cell_that_another_covers_loses_only_its_shape() {
    let model = text(&changed(&two_rooms(), &block([4., 0., 8., 4.]), &block([0., 0., 4., 4.])));
    assert_eq!(
        (reported(&model, Code::BadGeometry), edges(&model, "connectivity")),
        (vec!["b".into()], vec!["a-b".into()])
    );
}

#[test]
fn a_layer_for_each_wing_is_one_building() {
    let cells =
        [("a", 0.), ("b", 9.), ("c", 13.)].map(|(id, x)| indoor::cell(id, [x, 0., x + 4., 4.]));
    let east = [node("b", [11., 2., 1.]), node("c", [15., 2., 1.]), edge("e", ["Nb", "Nc"], &[])];
    let model = text(&document(&cells, &[&[node("a", [2., 2., 1.])], &east]));
    assert_eq!(way(&model, ["b", "c"], &Options::default()), "b c");
}

#[test]
fn the_accessibility_graph_is_that_of_the_profile_asked_for() {
    let mut chosen = options(|o| o.graph = vec![Graph::Connectivity, Graph::Accessibility]);
    let rooms =
        [room("a", [0., 0., 4., 4.]), room("b", [4., 0., 8., 4.]), door(4., 2.).with("width", 0.6)];
    let walked = gml(&plan_with(&chosen, rooms));
    chosen.profile = "wheelchair".to_owned();
    assert_eq!(edges(&files(&chosen, &[("in", walked)]).unwrap(), "accessibility"), [""; 0]);
}

#[test]
fn an_edge_through_a_wall_is_led_through_the_nearest_opening() {
    // The rooms touch at both ends of their wall, and the edge cuts through near the north one.
    let notched =
        [[4., 0.], [8., 0.], [8., 4.], [4., 4.], [4., 3.2], [4.3, 3.2], [4.3, 1.], [4., 1.]];
    let file =
        changed(&two_rooms(), &block([4., 0., 8., 4.]), &solid(&city::prism(&notched, 0., 3.)));
    let model = text(&changed(
        &file,
        "<gml:LineString><gml:pos>2 2 1</gml:pos>",
        "<gml:LineString><gml:pos>2 2 1</gml:pos><gml:pos>4 3 1</gml:pos>",
    ));
    assert_eq!(model.edges("connectivity").next().unwrap().line[1], [4., 3.6, 1.]);
}
