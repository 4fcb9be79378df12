//! Runs the stages from recognition to the dual graph, for one building or for a stated graph.

use crate::classify::{self, TypedSpace};
use crate::connect::{self, Connections, Findings};
use crate::correct::{self, Link, Plan, Uncorrected};
use crate::explain::{Explain, Sketches};
use crate::import::{self, Editable, Imported};

use crate::recognise::{self, Barriers, Elements, Obstacle, Surroundings};
use crate::shared::doubts::Doubts;
use crate::spaces::{self, Spaces};
use crate::topology::{self, Contacts, Topology};
use crate::{dual, primal};
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::{Adjacency, Bounds};
use roomgraph_model::indoor::{DoorSite, ways_of_cells};
use roomgraph_model::options::{Doors, Walls};
use roomgraph_model::source::correction::Correction;
use rustc_hash::FxHashSet;

use roomgraph_model::source::site::Site;
use roomgraph_model::{
    Cell, CellId, CellKind, Diagnostic, Error, Feature, IndoorModel, Options, Primal,
};
use std::sync::Arc;

pub(crate) struct Pipeline<'a> {
    pub corrections: Vec<Correction>,
    pub sites: Vec<Site>,
    pub frame: &'a Frame,
    pub options: &'a Options,
    pub notes: Vec<Diagnostic>,
    pub doubts: Doubts,
    pub sketches: Sketches,
}

/// The spaces of a building before any correction.
pub(crate) struct Draft {
    pub plan: Plan,
    /// What the user saw when writing the corrections, if there are any.
    pub uncorrected: Option<Uncorrected>,
    setting: Setting,
}

/// What surrounds the spaces of a plan, and bears on how they are connected.
#[derive(Default)]
struct Setting {
    barriers: Barriers,
    hatches: Vec<Bounds>,
    surroundings: Surroundings,
}

/// The spaces with their final connections.
pub(crate) struct Connected {
    pub spaces: Vec<TypedSpace>,
    contacts: Contacts,
    pub connections: Connections,
    /// The connections that have no shape. Only a stated graph has any.
    logical: Vec<Link>,
    obstacles: Vec<Obstacle>,
}

impl<'a> Pipeline<'a> {
    pub fn new(
        sites: Vec<Site>,
        frame: &'a Frame,
        options: &'a Options,
        sketches: Sketches,
    ) -> Self {
        let (corrections, notes, doubts) = Default::default();
        Self { corrections, sites, frame, options, notes, doubts, sketches }
    }

    pub fn recognise(&mut self, features: Vec<Feature>) -> Elements {
        recognise::recognise(features, self.options, &mut self.notes)
    }

    /// Entries name levels and doors as the user saw them, so if `is_corrected` those are first derived
    /// without any.
    pub fn draft(&mut self, elements: Elements, is_corrected: bool) -> Result<Draft, Error> {
        self.sketches.recognise(&elements);
        let options = self.options;
        let Elements {
            rooms,
            doorways,
            flights,
            walls,
            barriers,
            obstacles,
            hatches,
            surroundings,
            ..
        } = elements;
        let spaces = spaces::build(rooms, walls, flights, &doorways, options, &mut self.notes)?;
        let uncorrected = (is_corrected && !spaces.all.is_empty()).then(|| {
            let (doubts, discarded) = (&mut Doubts::default(), &mut Vec::new());
            let topology =
                topology::find(&spaces.all, doorways.clone(), options, doubts, discarded);
            let typed =
                classify::classify(spaces.all.clone(), &topology, &self.sites, options, discarded);
            let spaces = typed.spaces.into_iter().map(|space| (space.level, space.kind)).collect();
            Uncorrected { spaces, doors: topology.doors, stated: None }
        });
        Ok(Draft {
            plan: Plan { spaces, doorways, obstacles },
            uncorrected,
            setting: Setting { barriers, hatches, surroundings },
        })
    }

    /// The walls of a building that can take a door, if a page or a suggestion needs them. Its first
    /// cells will be its spaces, in their order.
    pub fn door_sites(
        &self,
        Connected { spaces, contacts, connections, .. }: &Connected,
    ) -> Vec<DoorSite> {
        let (outside, mut joined) = (spaces.len(), UnionFind::<usize>::new(spaces.len() + 1));
        for way in connections.all() {
            joined.union(way.space.0, way.other.map_or(outside, |id| id.0));
        }
        let is_cut_off = |i: usize| spaces[i].kind.is_space() && !joined.equiv(i, outside);
        if !self.options.for_page && !(0..outside).any(is_cut_off) {
            return Vec::new();
        }
        let pairs =
            connections.all().map(|way| ordered([Some(way.space.0), way.other.map(|id| id.0)]));
        let (pairs, spaces) = (FxHashSet::from_iter(pairs), spaces.iter().enumerate());
        let spaces = Vec::from_iter(
            spaces.map(|(i, space)| (&space.volume, space.kind.is_space().then_some(CellId(i)))),
        );
        let is_connected =
            |a: CellId, b: Option<CellId>| pairs.contains(&ordered([Some(a.0), b.map(|b| b.0)]));
        correct::door_sites(&spaces, contacts, is_connected, self.options)
    }

    /// The cells of the building, and its obstacles for a further layer.
    pub fn shape(&mut self, connected: Connected) -> (primal::Cells, Vec<Obstacle>) {
        let Connected { spaces, contacts, connections, obstacles, .. } = connected;
        (
            primal::shape(spaces, contacts, connections, &obstacles, self.options, &mut self.notes),
            obstacles,
        )
    }

    /// Keeps a stated graph as it is, unless it is corrected or further graphs are asked for.
    pub fn stated_graph(
        &mut self,
        Imported { model, lacks_graphs }: Imported,
        file: &Arc<str>,
        explain: &mut Explain,
    ) -> Result<IndoorModel, Error> {
        if self.corrections.is_empty() && !lacks_graphs {
            return Ok(explain.import(model));
        }
        let mut options = self.options.clone();
        options.geometry = model.geometry;
        import::report_losses(&model, &options, &mut self.notes);
        if self.corrections.is_empty() {
            return finish(
                import::without_graphs(&model, &options),
                model.frame,
                &options,
                explain,
            );
        }
        let (mut editable, plan, uncorrected) = Editable::of(&model, file);
        let count = model.cells.iter().map(|cell| cell.site.0 + 1).max().unwrap_or(0);
        self.sites.resize(count, Site::default());
        for (site, number) in self.sites.iter_mut().zip(0..) {
            site.name.get_or_insert_with(|| number.to_string());
        }
        let draft = Draft { plan, uncorrected: Some(uncorrected), setting: Setting::default() };
        let Connected { spaces, contacts, mut connections, logical, .. } = self.connect(draft);
        explain.publish(std::iter::once(&mut self.sketches));
        let origins = Vec::from_iter(spaces.iter().map(|space| space.origin));
        if model.is_network() {
            let cell = |TypedSpace { kind, purpose, level, sources, site, volume, .. }| Cell {
                purpose,
                site,
                ..Cell::new(kind, sources, level, volume)
            };
            let mut primal =
                Primal { cells: spaces.into_iter().map(cell).collect(), boundaries: Vec::new() };
            editable.restore(&mut primal, &origins, logical);
            return Ok(explain.import(editable.with_stated_graph(primal)));
        }
        // The input's door and wall models stay.
        let has_walls =
            model.thick_doors && model.building().0.iter().any(|cell| cell.kind == CellKind::Wall);
        (options.doors, connections.has_thick_walls) = (Doors::Auto, model.thick_doors);
        options.anchors = false;
        options.walls = if has_walls { Walls::Thick } else { options.walls };
        let mut cells =
            primal::shape(spaces, contacts, connections, &[], &options, &mut self.notes);
        editable.restore(&mut cells.primal, &origins, logical);
        finish(cells, model.frame.clone(), &options, explain)
    }

    /// Corrects the spaces, finds their connections, and corrects those.
    pub fn connect(&mut self, Draft { plan, uncorrected, setting }: Draft) -> Connected {
        let (options, frame, Setting { barriers, hatches, surroundings }) =
            (self.options, self.frame, setting);
        let is_stated = uncorrected.as_ref().is_some_and(|result| result.stated.is_some());
        let (plan, pending) = match uncorrected.filter(|_| !self.corrections.is_empty()) {
            Some(uncorrected) => {
                let (plan, pending) = correct::rooms(
                    plan,
                    uncorrected,
                    &self.corrections,
                    &self.sites,
                    frame,
                    options,
                );
                (plan, Some(pending))
            }
            None => (plan, None),
        };
        let Plan { spaces: Spaces { all: spaces, runs }, doorways, obstacles } = plan;
        self.sketches.spaces(&spaces);
        let topology =
            topology::find(&spaces, doorways, options, &mut self.doubts, &mut self.notes);
        self.sketches.topology(&spaces, &topology);
        let classified =
            classify::classify(spaces, &topology, &self.sites, options, &mut self.notes);
        self.sketches.classify(&classified);
        let Topology { contacts, doors } = topology;
        let pending = pending.map(|pending| (pending, doors.clone()));
        let findings =
            Findings { contacts: &contacts, doors, barriers, runs, hatches, surroundings };
        // A stated graph overrides what its shapes suggest, so that is not reported.
        let notes = if is_stated { &mut Vec::new() } else { &mut self.notes };
        let derived = connect::connect(&classified, findings, options, &mut self.doubts, notes);
        let (connections, logical) = match pending {
            Some((pending, doors)) => {
                let found = (&classified.spaces[..], &contacts);
                correct::links(pending, found, doors, derived, &mut self.doubts, &mut self.notes)
            }
            None => (derived, Vec::new()),
        };
        self.sketches.connect(&classified, &connections);
        Connected { spaces: classified.spaces, contacts, connections, logical, obstacles }
    }
}

/// The walls that can take a door, in a model whose input states its graph.
pub(crate) fn stated_door_sites(model: &IndoorModel, options: &Options) -> Vec<DoorSite> {
    let (cells, boundaries) = model.undivided();
    let has_floor = |cell: &Cell| {
        !cell.volume.is_mark() && !cell.kind.is_doorway() && cell.kind != CellKind::Wall
    };
    let spaces = cells.iter().enumerate().filter(|(_, cell)| has_floor(cell));
    let spaces = Vec::from_iter(
        spaces.map(|(i, cell)| (&cell.volume, cell.kind.is_space().then_some(CellId(i)))),
    );
    let volumes = Vec::from_iter(spaces.iter().map(|(volume, _)| *volume));
    let contacts = Contacts {
        adjacency: Adjacency::new(&volumes, options.max_wall),
        walled_shares: Vec::new(),
    };
    let ways = ways_of_cells(cells.len(), boundaries);
    let beyond =
        |id: CellId| ways[id.0].iter().map(|&way| &boundaries[way]).map(move |way| way.beyond(id));
    let is_connected = |a: CellId, b: Option<CellId>| {
        let doors = beyond(a).flatten().filter(|&id| cells[id].kind.is_doorway());
        beyond(a).chain(doors.flat_map(beyond)).any(|end| end == b)
    };
    correct::door_sites(&spaces, &contacts, is_connected, options)
}

/// Completes the primal space of all buildings together, and builds its graphs.
pub(crate) fn finish(
    cells: primal::Cells,
    frame: Frame,
    options: &Options,
    explain: &mut Explain,
) -> Result<IndoorModel, Error> {
    let primal = primal::complete(cells, options)?;
    explain.primal(&primal);
    dual::build(primal, frame, options)
}
