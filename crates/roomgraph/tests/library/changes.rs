//! Keys outlast unrelated edits, and a diff lists the edits.

use crate::support::building::seeded;
use crate::support::*;
use proptest::prelude::*;
use roomgraph::{Feature, Format, Ids, Model, Options, Subdivide, diff};
use std::collections::BTreeSet;

/// A row of rooms on a hall, on each of two floors. When it is edited, the second room of the ground
/// floor is split, and the door of the fourth leads to the fifth.
fn school(widths: &[f64], wall: f64, has_ids: bool, is_edited: bool) -> Vec<Feature> {
    let mut all = Vec::new();
    for level in [0, 1] {
        let mut add = |name: String, feature: Feature| {
            let (name, feature) = (format!("{level}{name}"), feature.level(level));
            all.push(if has_ids { feature.id(name) } else { feature.name(name) });
        };
        let mut x = 0.;
        for (i, width) in widths.iter().enumerate() {
            let part = |from: f64, to: f64| Feature::rectangle([x + from, 0.], [x + to - wall, 5.]);
            let edit = (is_edited && level == 0).then_some(i);
            if edit == Some(1) {
                add("half".into(), part(0.6 * width, *width));
                add("dhalf".into(), door(x + 0.8 * width, -wall / 2.));
            }
            let whole = part(0., if edit == Some(1) { 0.6 * width } else { *width });
            add(format!("r{i}"), if i == 0 { whole.kind("stairs") } else { whole });
            let is_moved = edit == Some(3);
            add(
                format!("d{i}"),
                if is_moved { door(x + width - wall / 2., 2.) } else { door(x + 1., -wall / 2.) },
            );
            x += width;
        }
        add("hall".into(), Feature::rectangle([0., -2.], [x - wall, -wall]).kind("corridor"));
    }
    all.push(door(0., -1.).level(0));
    all
}

/// The keys of the cells and edges that the edits do not touch, each with what it is the key of.
fn untouched(model: &Model) -> BTreeSet<(String, String)> {
    let cells = model.cells().map(label).zip(model.cell_keys().to_vec());
    let edges = model.edges("connectivity").map(|edge| {
        let door = model.boundaries().nth(edge.boundary.index()).unwrap().id().unwrap_or_default();
        pair(&label(edge.cells[0]), &label(edge.cells[1])) + door
    });
    let all = cells.chain(edges.zip(model.edge_keys("connectivity")));
    all.filter(|(name, _)| {
        !["0r1", "half", "0r3", "0d3", "wall"].iter().any(|edit| name.contains(edit))
    })
    .collect()
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn edits_keep_other_keys_and_are_what_a_diff_lists(
        widths in proptest::collection::vec((20..32u8).prop_map(|steps| 0.25 * f64::from(steps)), 5..8),
        wall in prop_oneof![Just(0.), Just(0.1), Just(0.2)],
        (has_ids, model, seed) in (any::<bool>(), 0..4usize, 1..1000usize),
    ) {
        let old = plan_with(&models()[model], school(&widths, wall, has_ids, false));
        let mut edited = Vec::from_iter(school(&widths, wall, has_ids, true).into_iter().enumerate());
        edited.sort_by_key(|(i, _)| (i * 7919 * seed) % 1009);
        let new = plan_with(&models()[model], edited.into_iter().map(|(_, feature)| feature));
        prop_assert_eq!(untouched(&old), untouched(&new));

        let found = diff(&old, &new).unwrap();
        let (cells, ways) = (found.cells, found.connections);
        prop_assert_eq!([cells.added, cells.removed, cells.changed, found.cut_off].map(|list| list.join(" ")), ["0half", "", "0r1", ""]);
        let pairs = [ways.added, ways.removed, ways.changed].map(|list| Vec::from_iter(list.iter().map(|pair| pair.join("-"))).join(" "));
        prop_assert_eq!(pairs, ["0half-0hall 0r3-0r4", "0hall-0r3", ""]);
    }
}

#[test]
fn keys_tell_all_cells_and_edges_apart() {
    let lift = room("lift", [20., 0., 22., 2.]).kind("elevator").level("0;1");
    let twins = [30., 40.].map(|x| room("twin", [x, 0., x + 4., 4.]).level(0));
    let features = [school(&[5.; 3], 0.2, false, false), vec![lift], twins.into()].concat();
    let mut options = models()[3].clone();
    (options.subdivide, options.graph) =
        (Some(Subdivide::Layer), vec![roomgraph::Graph::Connectivity, roomgraph::Graph::Adjacency]);
    let model = plan_with(&options, features);
    for keys in
        [model.cell_keys().to_vec(), model.edge_keys("adjacency"), model.edge_keys("subspace")]
    {
        assert!(keys.len() > 10 && BTreeSet::from_iter(&keys).len() == keys.len());
    }
    for key in ["lift@1", "twin@42.0,2.0,0", "@7.4,2.5,1"] {
        assert!(model.cell_keys().contains(&key.to_owned()), "{key}");
    }
}

#[test]
fn a_row_number_makes_no_key() {
    let square = || Feature::rectangle([0., 0.], [4., 4.]);
    let keys = ["fid", "id"].map(|column| plan([square().with(column, 7)]).cell_keys()[0].clone());
    assert_eq!(keys, ["@2.0,2.0,0", "7"]);
}

#[test]
fn an_output_does_not_differ_from_its_source() {
    for (options, has_ids) in models().into_iter().zip([true, false, false, true]) {
        let source = plan_with(&options, school(&[5.; 5], 0.2, has_ids, false));
        for format in [Format::IndoorGml, Format::GeoJson] {
            let output = bytes("out", written(&source, format)).unwrap();
            assert_eq!(diff(&output, &source).unwrap().to_string(), "no difference", "{format:?}");
        }
        let thin = plan_with(&Options::default(), school(&[5.; 5], 0.2, has_ids, false));
        assert_eq!(diff(&thin, &source).unwrap().to_string(), "no difference");
    }
}

#[test]
fn a_door_that_turns_one_way_cuts_off_the_room_behind_it() {
    let flat = |inner: Feature| {
        plan([room("<a>", [0., 0., 4., 4.]), room("b", [4., 0., 8., 4.]), door(8., 2.), inner])
    };
    let found = diff(&flat(door(4., 1.)), &flat(door(4., 3.).with("oneway", "<a>"))).unwrap();
    assert_eq!(found.cut_off, ["<a>"]);
    assert_eq!(found.details, ["connection \"<a>\" - \"b\": its door has moved, its direction"]);
    let mut page = Vec::new();
    roomgraph::write_difference(&found, &mut page).unwrap();
    let page = String::from_utf8(page).unwrap();
    assert!(page.contains(r#"["direction","both ways","only into room \u003ca>"]"#));
    assert!(!page.contains("<a>"));
}

/// The key of each row with its two ids, but for what the edits of a [`school`] touch.
fn ids_by_key(model: &Model) -> BTreeSet<String> {
    let all = ["cell", "door", "node", "edge"].into_iter().flat_map(|table| rows(model, table));
    let upstairs = all.filter(|row| row["level"] == "1" && row["type"] != "wall");
    upstairs
        .map(|row| {
            format!(
                "{} {} {} {}",
                row["key"],
                row["id"],
                row["gml_id"],
                row["source"].as_u64().min(row["target"].as_u64()).unwrap_or(0)
            )
        })
        .collect()
}

#[test]
fn stable_ids_outlast_edits_and_a_round_trip() {
    for (mut options, has_ids) in models().into_iter().zip([false, true, false, true]) {
        (options.ids, options.subdivide) = (Ids::Stable, Some(Subdivide::Layer));
        let old = plan_with(&options, school(&[5.; 5], 0.2, has_ids, false));
        let new = plan_with(&options, school(&[5.; 5], 0.2, has_ids, true).into_iter().rev());
        assert!(ids_by_key(&old).len() > 20);
        assert_eq!(ids_by_key(&old), ids_by_key(&new));
        for format in [Format::IndoorGml, Format::IndoorJson] {
            let again = files(&options, &[("old", written(&old, format))]).unwrap();
            assert_eq!(ids_by_key(&again), ids_by_key(&old), "{format:?}");
            assert_eq!(again.check().unwrap().faults, []);
        }
    }
}

#[test]
fn a_redrawn_room_keeps_its_key_from_one_export_to_the_next() {
    let folder = tempfile::tempdir().unwrap();
    // Each export has new ids or none, and moves a wall and its door.
    let export = |n: u8, has_ids: bool| {
        let x = 4. + 0.5 * f64::from(n);
        let all = [
            Feature::rectangle([0., 0.], [x, 4.]),
            Feature::rectangle([x, 0.], [12., 4.]),
            door(x, 2.),
        ];
        let name = move |(i, own): (usize, Feature)| {
            if has_ids { own.id(format!("e{n}.{i}")) } else { own }
        };
        all.into_iter().enumerate().map(name)
    };
    let keys = |model: &Model| [model.cell_keys(), &model.edge_keys("connectivity")].concat();
    for (name, has_ids, model) in [
        ("old.gml", false, 0),
        ("old.json", true, 2),
        ("old.geojson", false, 1),
        ("old.geojson", true, 2),
    ] {
        let (mut options, path) = (models()[model].clone(), folder.path().join(name));
        let first = plan_with(&options, export(0, has_ids));
        assert_ne!(keys(&plan_with(&options, export(1, has_ids))), keys(&first));
        first.save(&path).unwrap();
        options.previous = Some(path.clone());
        for n in [1, 2] {
            let next = plan_with(&options, export(n, has_ids));
            assert_eq!(keys(&next), keys(&first), "{name}, export {n}");
            next.save(&path).unwrap();
        }
    }
}

#[test]
fn what_an_output_cannot_hold_is_no_difference() {
    let ways = [
        door(4., 1.).kind("opening"),
        door(4., 3.).with("access", "staff"),
        door(0., 2.).with("oneway", "out"),
    ];
    let rooms = [room("a", [0., 0., 4., 4.]), room("b", [4., 0., 8., 4.]).with("access", "staff")];
    let source = plan(rooms.into_iter().chain(ways));
    for format in [Format::IndoorGml, Format::GeoJson] {
        let output = bytes("out", written(&source, format)).unwrap();
        assert_eq!(diff(&output, &source).unwrap().to_string(), "no difference", "{format:?}");
    }
}
