//! True weights, and the routing graph: a plain search on it gives the answers of `route`.

use crate::support::*;
use roomgraph::{Doors, Feature, Format, Graph, Model, Options};

/// The least length between two nodes over the directions that are open to a profile, by Bellman and
/// Ford's method. A node is named by its id or its kind.
fn distance(model: &Model, profile: &str, [from, to]: [&str; 2]) -> Option<f64> {
    let graph = model.routing_graph().unwrap();
    let is =
        |name: &str| Vec::from_iter(graph.nodes().map(|n| n.id == Some(name) || n.kind == name));
    let mut costs = Vec::from_iter(is(from).iter().map(|&is| if is { 0. } else { f64::INFINITY }));
    let edges = Vec::from_iter(graph.edges(profile).unwrap());
    for edge in edges.iter().cycle().take(edges.len() * costs.len()) {
        for k in (0..2).filter(|&k| edge.obstacles[k].is_none()) {
            let (here, there) = (edge.ends[k], edge.ends[1 - k]);
            costs[there] = costs[there].min(costs[here] + edge.length);
        }
    }
    let goals = costs.into_iter().zip(is(to)).filter(|(cost, is)| *is && cost.is_finite());
    goals.map(|(cost, _)| cost).reduce(f64::min)
}

/// Two floors of an L-shaped corridor with two rooms, a stair and a lift. `n` has a narrow door.
pub fn two_floors() -> Vec<Feature> {
    let floor = |level: i32| {
        let id = |name: &str| format!("{name}{level}");
        let ell = [[0., 0.], [20., 0.], [20., 16.], [18., 16.], [18., 2.], [0., 2.]];
        let features = [
            Feature::polygon(ell).id(id("hall")).kind("corridor"),
            room(&id("a"), [0., 2., 6., 6.]),
            room(&id("n"), [20., 12., 24., 16.]),
            room(&id("stair"), [6., 2., 9., 8.]).kind("stairs"),
            room(&id("lift"), [20., 0., 22., 2.]).kind("elevator"),
            door(3., 2.).with("width", 1.),
            door(20., 14.).with("width", 0.7),
            door(7.5, 2.),
            door(20., 1.),
        ];
        features.map(|feature| feature.level(level.to_string()))
    };
    (0..2).flat_map(floor).chain([door(0., 1.).level("0")]).collect()
}

#[test]
fn a_search_on_it_agrees_with_route_in_every_door_model() {
    let places = ["a0", "a1", "n0", "n1", "hall1", "exit"];
    for model in models().map(|options| plan_with(&options, two_floors())) {
        for (name, (i, from)) in ["walk", "wheelchair"]
            .into_iter()
            .flat_map(|name| places.into_iter().enumerate().map(move |place| (name, place)))
        {
            for to in &places[i + 1..] {
                let route = model.route(from, *to, &profile(name)).ok().map(|route| route.length());
                match (route, distance(&model, name, [from, to])) {
                    (Some(route), Some(found)) => assert_near(found, route, 0.04 * route),
                    (route, found) => assert_eq!(found, route, "{name} from {from} to {to}"),
                }
            }
        }
        assert_eq!(distance(&model, "wheelchair", ["a0", "n0"]), None);
    }
}

#[test]
fn one_way_and_restricted_doors_are_closed_in_their_directions() {
    let rooms = ["a", "b", "c"].into_iter().zip([0., 4., 8.]);
    let doors = [door(4., 2.).with("oneway", "b"), door(8., 2.).with("access", "staff")];
    let features = Vec::from_iter(rooms.map(|(id, x)| room(id, [x, 0., x + 4., 4.])).chain(doors));
    for model in models().map(|options| plan_with(&options, features.clone())) {
        let is_open = |(profile, ends)| distance(&model, profile, ends).is_some();
        let trips = [
            ("walk", ["a", "b"]),
            ("walk", ["b", "a"]),
            ("walk", ["b", "c"]),
            ("evacuation", ["b", "c"]),
        ];
        assert_eq!(trips.map(is_open), [true, false, false, true]);
    }
}

#[test]
fn its_size_is_linear_in_the_doors_of_a_corridor() {
    let edges = |count: u32| {
        let pair = |i: u32| {
            let x = 3. * f64::from(i);
            let rooms = [
                room(&format!("n{i}"), [x, 2.5, x + 3., 6.]),
                room(&format!("s{i}"), [x, -4., x + 3., 0.]),
            ];
            rooms.into_iter().chain([door(x + 1., 2.5), door(x + 2., 0.)])
        };
        let hall = corridor("hall", [0., 0., 3. * f64::from(count), 2.5]);
        let model = plan((0..count).flat_map(pair).chain([hall]));
        model.routing_graph().unwrap().edges("walk").unwrap().len() as f64 / f64::from(2 * count)
    };
    let [few, many] = [25, 100].map(edges);
    assert!(many < 9. && many < 1.05 * few, "{few} and {many} edges for each door");
}

#[test]
fn the_tables_have_it_as_a_layer_with_exits_and_streets() {
    let asked = options(|o| (o.graph, o.doors) = (vec![Graph::Routing], Doors::Thin));
    let street = collection(&[(r#""name":"Mill Lane""#, line(&[[-5., -10.], [-5., 10.]]))]);
    let mut features = two_floors();
    features[1] = features[1].clone().with("step", "no");
    let model = anchored(&asked, &features, &[("paths.geojson", &street)]).unwrap();
    let of_layer = |table| {
        Vec::from_iter(rows(&model, table).into_iter().filter(|row| row["layer"] == "routing"))
    };
    let (nodes, edges) = (of_layer("node"), of_layer("edge"));
    let count = |kind: &str| nodes.iter().filter(|node| node["type"] == kind).count();
    assert_eq!(["room", "door", "exit"].map(count), [4, 8, 1]);
    let first = |kind: &str| edges.iter().find(|edge| edge["type"] == kind).unwrap();
    assert_eq!(
        [&first("link")["cost"], &first("street")["cost"]].map(|cost| cost.as_f64().unwrap() > 4.9),
        [true; 2]
    );
    assert_eq!(first("street")["name"], "Mill Lane");
    assert!(!first("stairs")["profiles"].as_str().unwrap().contains("wheelchair"));
    assert!(first("elevator")["profiles"].as_str().unwrap().contains("wheelchair"));
    assert!(nodes.iter().any(|node| node["source_step"] == "no"));
    let lost = model.report_for(&[Format::IndoorGml]).to_string();
    assert!(lost.contains("no place for the routing graph"), "{lost}");
}

#[test]
fn a_storey_of_stairs_weighs_its_flights_in_every_format() {
    let model = plan(two_floors());
    let stairs = model
        .edges("connectivity")
        .find(|edge| label(edge.cells[0]) == "stair0" && label(edge.cells[1]) == "stair1");
    let length = stairs.unwrap().length;
    // A rise of 3 m needs a run of 5.1 m, and a landing of 1.2 m at the turn.
    assert_near(length, f64::hypot(3., 5.1 + 1.2), 0.1);
    let row = rows(&model, "edge").into_iter().find(|row| row["type"] == "stairs").unwrap();
    assert_near(row["cost"].as_f64().unwrap(), length, 1e-3);
    let has_weight = |xml: &str| {
        texts(xml, "weight")
            .iter()
            .any(|weight| (weight.parse::<f64>().unwrap() - length).abs() < 1e-3)
    };
    assert!(has_weight(&gml(&model)) && has_weight(&gml(&text(&gml(&model)))));
}

#[test]
fn directions_and_the_picture_name_the_streets() {
    let houses = [
        room("A", [0., 0., 4., 4.]),
        room("B", [30., 20., 34., 24.]),
        door(2., 0.),
        door(34., 22.),
    ];
    let streets = collection(&[
        (r#""name":"Mill Lane""#, line(&[[-50., -3.], [37., -3.]])),
        (r#""name":"Park <Road>""#, line(&[[37., -3.], [37., 90.]])),
    ]);
    let model =
        anchored(&options(|o| o.doors = Doors::Thin), &houses, &[("paths.geojson", &streets)])
            .unwrap();
    let route = model.route("A", "B", &Options::default()).unwrap();
    let steps = route.steps().join("\n");
    let expected =
        "Turn left onto Mill Lane and go 35.0 m.\nTurn left onto Park <Road> and go 25.0 m.";
    assert!(steps.contains(expected), "{steps}");
    let mut picture = Vec::new();
    route.write(Format::Svg, &mut picture).unwrap();
    let picture = String::from_utf8(picture).unwrap();
    assert!(picture.contains("class=\"street\" d=\"M") && picture.contains(">Park &lt;Road&gt;<"));
}

#[test]
fn a_closed_street_is_a_loop_and_not_a_square() {
    let houses =
        [room("A", [0., 0., 4., 4.]), room("B", [4., 0., 8., 4.]), door(0., 2.), door(8., 2.)];
    let ring = line(&[[-2., -2.], [10., -2.], [10., 9.], [-2., 9.], [-2., -2.]]);
    let model = anchored(&options(|o| o.doors = Doors::Thin), &houses, &[("paths.geojson", &ring)])
        .unwrap();
    let around = 4. + 4. + 12. + 4. + 4.;
    assert_near(model.route("A", "B", &Options::default()).unwrap().length(), around, 0.1);
}
