//! Runs the stages from recognition to the dual graph, for features or for a stated graph.

use crate::classify::{self, TypedSpace};
use crate::connect::{self, Connections, Findings};
use crate::correct::{self, Link, Plan, Uncorrected};
use crate::explain::Explain;
use crate::georeference::Scene;
use crate::import::{self, Editable, Imported};
use crate::no_rooms::NoRooms;
use crate::recognise::{self, Barriers, Elements, Obstacle, Surroundings};
use crate::shared::doubts::Doubts;
use crate::spaces::{self, Spaces};
use crate::topology::{self, Contacts, Topology};
use crate::{dual, join, primal};
use roomgraph_geometry::Bounds;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_model::options::{Doors, Walls};
use roomgraph_model::source::correction::Correction;
use roomgraph_model::source::join::Join;
use roomgraph_model::source::site::Site;
use roomgraph_model::{Cell, CellKind, Diagnostic, Error, IndoorModel, Options, Primal};
use std::sync::Arc;

pub(crate) struct Pipeline<'a, 'b> {
    pub corrections: &'a [Correction],
    pub options: &'a Options,
    pub notes: &'a mut Vec<Diagnostic>,
    pub doubts: &'a mut Doubts,
    pub explain: &'a mut Explain<'b>,
}

/// What surrounds the spaces of a plan, and bears on how they are connected.
#[derive(Default)]
struct Setting {
    sites: Vec<Site>,
    barriers: Barriers,
    hatches: Vec<Bounds>,
    surroundings: Surroundings,
}

/// The spaces with their final connections.
struct Connected {
    spaces: Vec<TypedSpace>,
    contacts: Contacts,
    connections: Connections,
    /// The connections that have no shape. Only a stated graph has any.
    logical: Vec<Link>,
    obstacles: Vec<Obstacle>,
}

impl Pipeline<'_, '_> {
    /// Derives the model of some features. The obstacles are returned for a further layer.
    pub fn features(
        &mut self,
        Scene { frame, features, sites, .. }: Scene,
        joins: &[Join],
        no_rooms: &NoRooms,
    ) -> Result<(IndoorModel, Vec<Obstacle>), Error> {
        let options = self.options;
        let elements = recognise::recognise(features, options, self.notes);
        let elements = join::elements(elements, joins, &sites, self.notes);
        self.explain.recognise(&elements);
        let Elements {
            rooms,
            doorways,
            flights,
            walls,
            barriers,
            obstacles,
            hatches,
            surroundings,
        } = elements;
        let spaces = spaces::build(rooms, walls, flights, &doorways, options, self.notes);
        if spaces.all.is_empty() {
            return Err(no_rooms.error(self.notes));
        }
        // Entries name levels and doors as the user saw them, so those are first derived uncorrected.
        let uncorrected = (!self.corrections.is_empty()).then(|| {
            let (doubts, discarded) = (&mut Doubts::default(), &mut Vec::new());
            let topology =
                topology::find(&spaces.all, doorways.clone(), options, doubts, discarded);
            let (all, is_local) = (spaces.all.clone(), frame.input.crs.is_none());
            let typed = classify::classify(all, &topology, &sites, is_local, options, discarded);
            let spaces = typed.spaces.into_iter().map(|space| (space.level, space.kind)).collect();
            Uncorrected { spaces, doors: topology.doors, stated: None }
        });
        let (plan, setting) = (
            Plan { spaces, doorways, obstacles },
            Setting { sites, barriers, hatches, surroundings },
        );
        let Connected { spaces, contacts, connections, obstacles, .. } =
            self.connect(plan, uncorrected, setting, &frame);
        let cells = primal::shape(spaces, contacts, connections, &obstacles, options, self.notes);
        Ok((self.dual(cells, frame, options)?, obstacles))
    }

    /// Keeps a stated graph as it is, unless it is corrected or further graphs are asked for.
    pub fn stated_graph(
        &mut self,
        Imported { model, lacks_graphs }: Imported,
        file: &Arc<str>,
    ) -> Result<IndoorModel, Error> {
        if self.corrections.is_empty() && !lacks_graphs {
            return Ok(self.explain.import(model));
        }
        let mut options = self.options.clone();
        options.geometry = model.geometry;
        import::report_losses(&model, &options, self.notes);
        if self.corrections.is_empty() {
            return self.dual(import::without_graphs(&model, &options), model.frame, &options);
        }
        let (mut editable, plan, uncorrected) = Editable::of(&model, file);
        let sites = vec![
            Site::default();
            model.cells.iter().map(|cell| cell.site.0 + 1).max().unwrap_or(0)
        ];
        let setting = Setting { sites, ..Setting::default() };
        let Connected { spaces, contacts, mut connections, logical, .. } =
            self.connect(plan, Some(uncorrected), setting, &model.frame);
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
            return Ok(self.explain.import(editable.with_stated_graph(primal)));
        }
        // The input's door and wall models stay.
        let has_walls =
            model.thick_doors && model.building().0.iter().any(|cell| cell.kind == CellKind::Wall);
        (options.doors, connections.has_thick_walls) = (Doors::Auto, model.thick_doors);
        options.walls = if has_walls { Walls::Thick } else { options.walls };
        let mut cells = primal::shape(spaces, contacts, connections, &[], &options, self.notes);
        editable.restore(&mut cells.primal, &origins, logical);
        self.dual(cells, model.frame.clone(), &options)
    }

    /// Corrects the spaces, finds their connections, and corrects those. `uncorrected` is given if
    /// there are corrections.
    fn connect(
        &mut self,
        plan: Plan,
        uncorrected: Option<Uncorrected>,
        setting: Setting,
        frame: &Frame,
    ) -> Connected {
        let (options, Setting { sites, barriers, hatches, surroundings }) = (self.options, setting);
        let is_stated = uncorrected.as_ref().is_some_and(|result| result.stated.is_some());
        let (plan, pending) = match uncorrected {
            Some(uncorrected) => {
                let (plan, pending) =
                    correct::rooms(plan, uncorrected, self.corrections, frame, options);
                (plan, Some(pending))
            }
            None => (plan, None),
        };
        let Plan { spaces: Spaces { all: spaces, runs }, doorways, obstacles } = plan;
        self.explain.spaces(&spaces);
        let topology = topology::find(&spaces, doorways, options, self.doubts, self.notes);
        self.explain.topology(&spaces, &topology);
        let is_local = frame.input.crs.is_none();
        let classified =
            classify::classify(spaces, &topology, &sites, is_local, options, self.notes);
        self.explain.classify(&classified);
        let Topology { contacts, doors } = topology;
        let pending = pending.map(|pending| (pending, doors.clone()));
        let findings =
            Findings { contacts: &contacts, doors, barriers, runs, hatches, surroundings };
        // A stated graph overrides what its shapes suggest, so that is not reported.
        let notes = if is_stated { &mut Vec::new() } else { &mut *self.notes };
        let derived = connect::connect(&classified, findings, options, self.doubts, notes);
        let (connections, logical) = match pending {
            Some((pending, doors)) => {
                let found = (&classified.spaces[..], &contacts);
                correct::links(pending, found, doors, derived, self.doubts, self.notes)
            }
            None => (derived, Vec::new()),
        };
        self.explain.connect(&classified, &connections);
        Connected { spaces: classified.spaces, contacts, connections, logical, obstacles }
    }

    fn dual(
        &mut self,
        cells: primal::Cells,
        frame: Frame,
        options: &Options,
    ) -> Result<IndoorModel, Error> {
        let primal = primal::complete(cells, options)?;
        self.explain.primal(&primal);
        dual::build(primal, frame, options)
    }
}
