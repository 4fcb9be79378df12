//! Makes a document of the elements.

use super::elements::{Element, Elements, Kind, MAX_COORDINATE};
use super::links::{Index, assign_layers};
use super::meaning;
use itertools::Itertools;
use roomgraph_geometry::crs::Crs;
use roomgraph_model::SiteId;
use roomgraph_model::indoor::Flow;
use roomgraph_model::options::Version;
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{
    Anchor, Boundary, Cell, Document, Edge, InterLayerConnection, Layer, Node, Shape,
};
use roomgraph_rules::descriptions::Notes;
use std::sync::Arc;

/// Takes each element's shape from it.
fn shapes(elements: &mut Elements) -> Vec<Shape> {
    let take = |element: &mut Element| {
        let shape = std::mem::take(&mut element.shape);
        if shape.points().all(|point| point.length() < MAX_COORDINATE) {
            return shape;
        }
        let cause = "has coordinates that are far out of range";
        elements.faults.push(element.head.fault(Rule::BadGeometry, cause));
        Shape::None
    };
    elements.all.iter_mut().map(take).collect()
}

/// The highest number of a building. A list of that length is made of them.
const MAX_SITE: usize = 1 << 20;

fn version(all: &[Element], is_json: bool) -> Version {
    if is_json || all.iter().any(|element| element.head.class == "ThematicLayer") {
        Version::V2_0
    } else if all.iter().any(|element| element.text(&["level"]).is_some()) {
        Version::V1_1
    } else {
        Version::V1_0
    }
}

pub(super) fn document(mut elements: Elements, file: &Arc<str>, is_json: bool) -> Document {
    assign_layers(&mut elements.all);
    let shapes = shapes(&mut elements);
    let all = &elements.all;
    let of_kind = |kind: Kind| all.iter().filter(move |element| element.kind == kind);
    let first = |kind: Kind| of_kind(kind).next().map(|element| element.head.id.as_str());
    let is_own =
        first(Kind::Root) == Some("model") && first(Kind::Layer).is_none_or(|id| id == "L1");
    let version = version(all, is_json);
    let format =
        if is_json { "IndoorJSON".to_owned() } else { format!("IndoorGML {}", version.name()) };
    let defined =
        of_kind(Kind::Root).next().and_then(|root| Crs::from_wkt(&root.notes().get("wkt")?));
    let named = elements.system.as_deref().map(roomgraph_rules::descriptions::percent_decoded);
    let crs = defined.or(named.as_deref().map(Crs::named));
    let (cells, boundaries, nodes, edges, layers, links, anchors) = Default::default();
    let named_site = |element: &Element| {
        Some((site(&element.notes()), element.notes().get("building-name")?.to_string()))
    };
    let site_names = of_kind(Kind::Cell).filter_map(named_site).unique().collect();
    let mut document = Document {
        site_names,
        file: file.clone(),
        format,
        version,
        is_own,
        has_rules: true,
        crs,
        cells,
        boundaries,
        nodes,
        edges,
        layers,
        links,
        anchors,
        faults: elements.faults,
    };
    let directed: Vec<bool> =
        of_kind(Kind::Layer).map(|layer| layer.truth("isdirected") == Some(true)).collect();
    let outdoors: Vec<&Element> = of_kind(Kind::Outdoors).collect();
    let mut index = Index::new(all, is_json);
    for (element, shape) in all.iter().zip(shapes) {
        match element.kind {
            Kind::Cell => {
                document.cells.push(cell(element, shape, (!is_own).then_some(file), &mut index))
            }
            Kind::Boundary => {
                let file = (!is_own && element.text(&["name"]).is_some()).then_some(file);
                document.boundaries.push(boundary(element, shape, file, &mut index));
            }
            Kind::Node => document.nodes.push(Node {
                head: element.head.clone(),
                name: element.text(&["name"]).map(str::to_owned),
                point: shape.line().first().copied(),
                cell: index.target(element, "duality", Kind::Cell),
                edges: index.targets(element, &["connects"], Kind::Edge),
            }),
            Kind::Edge => document.edges.push(Edge {
                head: element.head.clone(),
                ends: index.targets(element, &["connects"], Kind::Node),
                line: shape.line().to_vec(),
                weight: weight(element, &mut index.faults),
                boundary: index.target(element, "duality", Kind::Boundary),
                is_directed: element.head.layer.is_some_and(|layer| directed[layer])
                    || element.notes().get("oneway").is_some_and(|value| value == "true"),
                same: index.same(element, None),
            }),
            Kind::Layer => document.layers.push(layer(element, &mut index)),
            Kind::Link => document.links.push(InterLayerConnection {
                head: element.head.clone(),
                relation: meaning::relation(element),
                layers: index.targets(element, &["connectedlayers"], Kind::Layer),
                nodes: index.targets(element, &["interconnects", "connectednodes"], Kind::Node),
                cells: index.targets(element, &["connectedcells"], Kind::Cell),
            }),
            Kind::AnchorLink => {
                document.anchors.extend(anchor(element, &shape, &outdoors, file, &mut index))
            }
            Kind::Root | Kind::Outdoors => {}
        }
    }
    document.faults.append(&mut index.faults);
    document
}

fn site(notes: &Notes) -> SiteId {
    meaning::number(notes, "building")
        .map_or(SiteId::FIRST, |site| SiteId((site as usize).min(MAX_SITE)))
}

fn cell(element: &Element, shape: Shape, file: Option<&Arc<str>>, index: &mut Index) -> Cell {
    let notes = element.notes();
    Cell {
        head: element.head.clone(),
        shape,
        kind: meaning::cell_kind(element, &notes),
        purpose: meaning::purpose(element, &notes),
        sources: meaning::sources(element, &notes, file),
        level: meaning::level(element, &notes),
        site: site(&notes),
        is_part: notes.get("part").is_some(),
        node: index.target(element, "duality", Kind::Node),
        boundaries: index.targets(element, &["partialboundedby", "boundedby"], Kind::Boundary),
        same: index.same(element, notes.get("same")),
    }
}

fn boundary(
    element: &Element,
    shape: Shape,
    file: Option<&Arc<str>>,
    index: &mut Index,
) -> Boundary {
    let notes = element.notes();
    Boundary {
        head: element.head.clone(),
        shape,
        kind: meaning::boundary_kind(element, &notes),
        sources: meaning::sources(element, &notes, file),
        level: notes.get("storey"),
        width: meaning::number(&notes, "width"),
        assumed: meaning::assumed(element, &notes),
        flow: match notes.get("oneway").as_deref() {
            Some("out") => Flow::Forward,
            Some("in") => Flow::Backward,
            _ => Flow::Both,
        },
        edge: index.target(element, "duality", Kind::Edge),
        same: index.same(element, notes.get("same")),
    }
}

fn weight(element: &Element, faults: &mut Vec<Fault>) -> Option<f64> {
    let text = element.text(&["weight"])?;
    let weight = text.parse().ok().filter(|weight: &f64| weight.abs() < MAX_COORDINATE);
    if weight.is_none() {
        let cause = format!("has the weight {text:?}, which is no usable number");
        faults.push(element.head.fault(Rule::Structure, cause));
    }
    weight
}

fn layer(element: &Element, index: &mut Index) -> Layer {
    for key in element.links.iter().map(|(key, _)| key.as_str()).sorted().dedup() {
        Kind::within(key).map(|kind| index.targets(element, &[key], kind));
    }
    Layer {
        head: element.head.clone(),
        name: element.text(&["name"]).map(str::to_owned),
        class: meaning::layer_class(element),
        is_core_only: element.truth("semanticextension") == Some(false),
        is_logical: element.truth("islogical") == Some(true),
    }
}

fn anchor(
    element: &Element,
    shape: &Shape,
    outdoors: &[&Element],
    file: &Arc<str>,
    index: &mut Index,
) -> Option<Anchor> {
    let node = index.target(element, "connecttoindoor", Kind::Node);
    let state = outdoors[index.target(element, "connecttooutdoor", Kind::Outdoors)?];
    let outdoor =
        state.references.first().map_or_else(|| state.head.source(file, None), meaning::referred);
    Some(Anchor { node: node?, outdoor: Arc::new(outdoor), line: shape.line().to_vec() })
}
