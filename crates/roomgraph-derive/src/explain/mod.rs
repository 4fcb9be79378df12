//! Draws the result of each stage as a [`Sketch`], for `--explain`. It changes no result.

mod panels;

use crate::classify::{Classified, Ground, TypedSpace};
use crate::connect::{Connections, Well};
use crate::georeference::{Scene, System};
use crate::primal::PrimalSpace;
use crate::recognise::{Body, Elements};
use crate::spaces::{Space, SpaceId};
use crate::topology::{Side, Topology};
use panels::{Marks, Storey};
use roomgraph_geometry::crs::METRES_PER_DEGREE;
use roomgraph_geometry::planar::shadow::shadow;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::polygon::{from_rings, hull};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Face, Mesh, Segment, Shape, Vector, Xy, Xyz};
use roomgraph_model::indoor::{Evidence, Node};
use roomgraph_model::report::sketch::{Figure, Panel, Sketch};
use roomgraph_model::{
    Boundary, Building, Cell, CellKind, Connection, Feature, Geometry, IndoorModel, Role, Source,
};
use std::collections::BTreeMap;

/// Receives the number of a stage, counted from 1, its name and its sketch.
type Listener<'a> = &'a mut dyn FnMut(usize, &'static str, Sketch);

/// By default nothing is sketched.
#[derive(Default)]
pub struct Explain<'a> {
    listener: Option<Listener<'a>>,
    /// The output's height at the working frame's zero.
    zero: f64,
}

impl<'a> Explain<'a> {
    pub fn to(listener: Listener<'a>) -> Self {
        Self { listener: Some(listener), zero: 0.0 }
    }

    fn show(&mut self, number: usize, stage: &'static str, draw: impl FnOnce(&mut Marks)) {
        if let Some(listener) = &mut self.listener {
            let mut marks = Marks::default();
            draw(&mut marks);
            listener(number, stage, marks.into_sketch(self.zero));
        }
    }

    pub(crate) fn is_on(&self) -> bool {
        self.listener.is_some()
    }

    /// Empty sketches for one building, which record nothing unless there is a listener.
    pub(crate) fn sketches(&self) -> Sketches {
        Sketches(self.is_on().then(BTreeMap::new))
    }

    /// Shows what the buildings have sketched so far, with one picture for each stage.
    pub(crate) fn publish<'b>(&mut self, buildings: impl Iterator<Item = &'b mut Sketches>) {
        let mut stages: BTreeMap<_, Marks> = BTreeMap::new();
        for (stage, marks) in
            buildings.filter_map(|sketches| sketches.0.as_mut()).flat_map(std::mem::take)
        {
            stages.entry(stage).or_default().append(marks);
        }
        for ((number, stage), all) in stages {
            self.show(number, stage, |marks| *marks = all);
        }
    }

    pub(crate) fn linework(&mut self, panels: Vec<Panel>) {
        if let Some(listener) = self.listener.as_mut().filter(|_| !panels.is_empty()) {
            listener(1, "linework", Sketch { panels });
        }
    }

    /// The drawings, and then what the other inputs state.
    pub(crate) fn survey<'b>(
        &mut self,
        mut panels: Vec<Panel>,
        inputs: impl Iterator<Item = (&'b Building, &'b System)>,
    ) {
        let Some(listener) = &mut self.listener else { return };
        let mut marks = Marks::default();
        for (input, system) in inputs.filter(|(input, _)| input.cad_layers.is_empty()) {
            let scale =
                system.units.map_or(1.0, |units| units.metres().unwrap_or(METRES_PER_DEGREE));
            for mut scaled in input.features.iter().cloned() {
                scaled.geometry.transform(|point| (point.xy() * scale).at(point.z));
                feature(&scaled, &mut marks);
            }
        }
        panels.extend(marks.into_sketch(0.0).panels);
        listener(1, "linework", Sketch { panels });
    }

    pub(crate) fn georeference(&mut self, scene: &Scene) {
        self.zero = scene.frame.to_world(Xyz::default()).z;
        self.show(2, "georeference", |marks| scene.features.iter().for_each(|f| feature(f, marks)));
    }

    pub(crate) fn primal(&mut self, primal: &PrimalSpace) {
        let finest = primal.subspace.as_ref().map_or(&primal.building, |divided| &divided.primal);
        self.show(8, "primal", |marks| cells(&finest.cells, &finest.boundaries, marks));
    }

    pub(crate) fn import(&mut self, model: IndoorModel) -> IndoorModel {
        self.show(3, "import", |marks| cells(model.building().0, model.building().1, marks));
        model
    }

    pub(crate) fn dual(&mut self, model: &IndoorModel) {
        self.show(9, "dual", |marks| {
            cells(model.building().0, model.building().1, marks);
            for layer in &model.layers {
                let level = |node: &Node| &model.cell(node.cell).level;
                for edge in &layer.edges {
                    let line = Figure::Line(edge.line.iter().map(|point| point.xy()).collect());
                    marks.add(level(&layer.nodes[edge.ends[0]]), "edge", line);
                }
                for node in &layer.nodes {
                    marks.add(level(node), "node", Figure::Dot(node.point.xy()));
                }
            }
        });
    }
}

/// The sketches of one building's stages. Buildings are derived in parallel, and drawn together later.
#[derive(Default)]
pub(crate) struct Sketches(Option<BTreeMap<(usize, &'static str), Marks>>);

impl Sketches {
    fn show(&mut self, number: usize, stage: &'static str, draw: impl FnOnce(&mut Marks)) {
        if let Some(stages) = &mut self.0 {
            draw(stages.entry((number, stage)).or_default());
        }
    }

    pub(crate) fn recognise(&mut self, elements: &Elements) {
        self.show(3, "recognise", |marks| {
            for (room, body) in &elements.rooms {
                let (floor, plans) = match body {
                    Body::Extruded(all, (floor, _)) => (*floor, polygons(all)),
                    Body::Solid(mesh) | Body::Surfaces(mesh) => {
                        (mesh.heights().0, seen_from_above(mesh))
                    }
                    Body::NoArea => continue,
                };
                for plan in plans {
                    marks.add(Storey::Floor(floor), class(room.kind), plan).name =
                        name(&room.source);
                }
            }
            for wall in &elements.walls {
                marks.add(Storey::On(wall.bounds().min.z), "wall", Figure::Area(wall.plan.clone()));
            }
            for (foot, z) in elements.barriers.feet() {
                marks.add(Storey::On(z), "wall", line(&[foot]));
            }
            for obstacle in &elements.obstacles {
                let plan = Figure::Area(obstacle.volume.footprint().clone());
                marks.add(Storey::On(obstacle.volume.floor()), "obstacle", plan);
            }
            for flight in &elements.flights {
                let plan = hull(flight.faces.iter().flat_map(Face::exterior).map(|p| p.xy()));
                marks.add(Storey::On(flight.bounds.min.z), flight.kind.name(), Figure::Area(plan));
            }
            for doorway in &elements.doorways {
                let class = doorway.kind.name();
                for leaf in &doorway.leaves {
                    marks.add(Storey::On(leaf.sill), class, line(&[leaf.outline.spine()]));
                }
            }
        });
    }

    pub(crate) fn spaces(&mut self, spaces: &[Space]) {
        self.show(4, "spaces", |marks| spaces.iter().for_each(|each| space(each, marks)));
    }

    pub(crate) fn topology(&mut self, spaces: &[Space], Topology { contacts, doors }: &Topology) {
        self.show(5, "topology", |marks| {
            spaces.iter().for_each(|each| space(each, marks));
            let storey = |id: SpaceId| Storey::Floor(spaces[id].volume.floor());
            for contact in contacts.all() {
                let [a, b] = contacts.spaces(contact);
                if a < b {
                    marks.add(storey(a), "contact", line(&[contacts.centre_line(contact)]));
                }
            }
            for door in doors {
                let class = match door.behind {
                    Side::Space(_) => "door",
                    Side::OpenAir => "to open air",
                    Side::Enclosed => "to no space",
                };
                let place = &door.aperture;
                marks.add(Storey::On(place.sill().z), class, line(&[place.centre_line()]));
            }
        });
    }

    pub(crate) fn classify(&mut self, Classified { spaces, grounds }: &Classified) {
        self.show(6, "classify", |marks| {
            spaces.iter().for_each(|each| typed(each, marks));
            for space in spaces {
                let ground = grounds[space.site];
                if ground != Ground::Unknown && ground.reaches(space.volume.floor()) {
                    let spot = Figure::Dot(space.volume.inner_point().xy());
                    marks.add(&space.level, "at or below ground", spot);
                }
            }
        });
    }

    pub(crate) fn connect(&mut self, Classified { spaces, .. }: &Classified, all: &Connections) {
        self.show(7, "connect", |marks| {
            spaces.iter().for_each(|each| typed(each, marks));
            let middles: Vec<Xy> =
                spaces.iter().map(|space| space.volume.inner_point().xy()).collect();
            // Each half is drawn on the level of its own space.
            let mut way = |way: &Connection<SpaceId>, at: Xy| {
                for id in way.spaces() {
                    let level = &spaces[id].level;
                    marks.add(level, evidence(way), Figure::Line(vec![middles[id], at]));
                    marks.add(level, way.kind.name(), Figure::Dot(at));
                }
            };
            all.doors.iter().for_each(|door| way(&door.connection, door.place.sill().xy()));
            for open in &all.passages {
                way(&open.connection, chain::halfway(&open.place.line));
            }
            for up in &all.vertical {
                let at = match &up.place {
                    Well::Within(plan) | Well::Lapped(plan) => plan.centre(),
                    Well::Shared => middles[up.connection.space] + Xy { x: 0.5, y: 0.5 },
                };
                way(&up.connection, at);
            }
        });
    }
}

fn class(kind: Option<CellKind>) -> &'static str {
    kind.map_or("untyped", CellKind::name)
}

/// These differ from the names of the cell kinds, since both appear in one legend.
fn evidence(way: &Connection<SpaceId>) -> &'static str {
    match way.evidence {
        Evidence::Door => "by a door",
        Evidence::Opening => "by an opening",
        other => other.name(),
    }
}

fn name(source: &Source) -> Option<String> {
    source.name.clone().or_else(|| source.id.clone())
}

fn line(legs: &[Segment]) -> Figure {
    let points = legs.iter().map(|leg| leg.a).chain(legs.last().map(|leg| leg.b));
    match legs {
        [only] if only.length() < SURVEY => Figure::Dot(only.a),
        _ => Figure::Line(points.collect()),
    }
}

fn polygons(all: &[Vec<Vec<Xy>>]) -> Vec<Figure> {
    all.iter().map(|rings| Figure::Area(from_rings(rings.clone()))).collect()
}

fn seen_from_above(mesh: &Mesh) -> Vec<Figure> {
    let faces: Vec<Face> = mesh.faces().collect();
    match faces.iter().all(Face::is_vertical) {
        true => faces.iter().filter_map(Face::foot).map(|foot| line(&[foot])).collect(),
        false => shadow(&faces, SURVEY).into_iter().map(Figure::Area).collect(),
    }
}

fn feature(feature: &Feature, marks: &mut Marks) {
    let figures = match &feature.geometry {
        Geometry::Points(points) => points.iter().copied().map(Figure::Dot).collect(),
        Geometry::Lines(lines) => lines.iter().cloned().map(Figure::Line).collect(),
        Geometry::Polygons(all) => polygons(all),
        Geometry::Solid(mesh) | Geometry::Surfaces(mesh) => seen_from_above(mesh),
    };
    let z = feature.geometry.mesh().map_or(feature.elevation.unwrap_or(0.0), |m| m.heights().0);
    let (by_height, class, name) = match feature.role {
        Role::Space(kind) => (Storey::Floor(z), class(kind), name(&feature.source)),
        Role::Label => (Storey::On(z), "label", name(&feature.source)),
        role => (Storey::On(z), role.name(), None),
    };
    let levels = feature.levels.iter().filter(|_| feature.geometry.is_plan());
    let mut storeys: Vec<Storey> = levels.map(Storey::from).collect();
    storeys.extend(storeys.is_empty().then_some(by_height));
    for storey in storeys {
        for figure in &figures {
            marks.add(storey.clone(), class, figure.clone()).name = name.clone();
        }
    }
}

fn space(space: &Space, marks: &mut Marks) {
    let (storey, plan) = (Storey::Floor(space.volume.floor()), space.footprint().clone());
    marks.add(storey, class(space.kind), Figure::Area(plan)).name = name(&space.sources[0]);
}

fn typed(space: &TypedSpace, marks: &mut Marks) {
    let plan = Figure::Area(space.footprint().clone());
    marks.add(&space.level, space.kind.name(), plan).name = name(&space.sources[0]);
}

fn cells(cells: &[Cell], boundaries: &[Boundary], marks: &mut Marks) {
    for cell in cells {
        let mark = marks.add(&cell.level, cell.kind.name(), Figure::Area(cell.walkable().clone()));
        mark.name = cell.sources.first().filter(|_| cell.kind.is_space()).and_then(|s| name(s));
    }
    for way in boundaries.iter().filter(|way| way.kind.is_passable()) {
        let figure = match way.run() {
            [] => Figure::Dot(way.crossing.xy()),
            run => line(run),
        };
        marks.add(&cells[way.cell].level, way.kind.name(), figure);
    }
}
