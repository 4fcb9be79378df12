use super::repair::{Draft, on_levels};
use super::*;
use crate::samples::{reported, source, volume};
use roomgraph_geometry::crs::frame::SourceCrs;
use roomgraph_geometry::{Xyz, xy};
use roomgraph_model::indoor::{Evidence, Flow};
use roomgraph_model::source::building::{PathPart, Side};
use roomgraph_model::{CellKind, Feature, Geometry, SiteId};
use roomgraph_rules::level_label;

fn levels(cells: &[(f64, Option<&str>)]) -> Vec<String> {
    let draft = |&(floor, label): &(f64, Option<&str>)| Draft {
        kind: CellKind::Room,
        purpose: None,
        sources: Vec::new(),
        site: SiteId::FIRST,
        level: label.map(level_label::parse),
        volume: volume([0., 0., 4., 4.], floor),
        part: None,
    };
    let cells = on_levels(cells.iter().map(draft).collect());
    cells.iter().map(|cell| format!("{} {}", cell.level.label, cell.level.ordinal)).collect()
}

#[test]
fn a_cell_with_no_level_takes_that_of_its_floor() {
    let found = levels(&[(-3., None), (0., None), (3., Some("Attic")), (3.2, None)]);
    assert_eq!(found, ["-1 -1", "0 0", "Attic 1", "Attic 1"]);
}

#[test]
fn a_half_landing_stays_with_its_floor_and_joins_no_two() {
    assert_eq!(levels(&[(0., None), (1.5, None), (3., None)]), ["0 0", "0 0", "1 1"]);
    assert_eq!(levels(&[(0., None), (1., None), (2., None)]), ["0 0", "0 0", "1 1"]);
}

#[test]
fn a_network_keeps_the_links_that_resolve() {
    let part = |id, x: f64, part| Feature {
        path: Some(Box::new(part)),
        ..Feature::new(source(id), Role::Path, Geometry::Points(vec![xy(x, 0.)]))
    };
    let link = |id, ends: [&str; 2]| {
        let (ends, kind, flow) = (ends.map(str::to_owned), CellKind::Corridor, Flow::Both);
        part(id, 0., PathPart::Link { ends, kind, has_step: false, flow, is_indoors: true })
    };
    let node = |id, x| part(id, x, PathPart::Node(Side::Indoors));
    let features =
        vec![node("a", 0.), node("b", 5.), link("ab", ["a", "b"]), link("bc", ["b", "c"])];
    let frame = Frame::new(None, SourceCrs::of(None), Xyz::default());
    let (scene, notes) = (
        Scene {
            document: None,
            frame,
            placement: None,
            features,
            underlays: Vec::new(),
            sites: Vec::new(),
        },
        &mut Vec::new(),
    );
    let model = network(scene, &Options::default(), notes).unwrap().model;
    assert_eq!(
        Vec::from_iter(model.connections.iter().map(|way| way.evidence)),
        [Evidence::Stated]
    );
    assert_eq!(reported(notes, Code::DanglingLink), ["bc"]);
}
