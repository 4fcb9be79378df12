//! Derives each building of a scene by itself, in parallel, and combines the results.
//!
//! The buildings meet in four places only: a joined table and the corrections are matched against all
//! of them, they take one door model, and their cells go into one model.

use crate::correct::{self, Addressee};
use crate::explain::Explain;
use crate::georeference::Scene;
use crate::join;
use crate::no_rooms::NoRooms;
use crate::pipeline::{self, Connected, Pipeline};
use crate::primal::Cells;
use crate::recognise::{self, Obstacle};
use crate::shared::causes;
use crate::split::{self, BuildingScene, Estate};
use itertools::Itertools;
use rayon::prelude::*;
use roomgraph_model::indoor::DoorSite;
use roomgraph_model::source::correction::Correction;
use roomgraph_model::source::join::Join;
use roomgraph_model::source::site::Site;
use roomgraph_model::{CellId, Code, Diagnostic, Error, IndoorModel, Options, Primal, SiteId};
use roomgraph_rules::names::resolver::LISTED;
use std::borrow::Cow;

/// The user's additions to the inputs.
pub(crate) struct Amendments<'a> {
    pub joins: &'a [Join],
    pub corrections: &'a [Correction],
}

/// A building on its way through the stages.
struct Run<'a> {
    pipeline: Pipeline<'a>,
    site_ids: Vec<SiteId>,
}

/// Applies a stage to the results of the one before, for all buildings in parallel.
fn each<'a, In: Send, Out: Send>(
    runs: &mut [Run<'a>],
    inputs: Vec<In>,
    stage: impl Fn(&mut Pipeline<'a>, In) -> Out + Sync,
) -> Vec<Out> {
    runs.par_iter_mut().zip(inputs).map(|(run, input)| stage(&mut run.pipeline, input)).collect()
}

/// The model of all buildings, and their obstacles for a further layer.
pub(crate) fn derive(
    Scene { frame, features, sites, .. }: Scene,
    Amendments { joins, corrections }: Amendments,
    no_rooms: &NoRooms,
    options: &Options,
    explain: &mut Explain,
    notes: &mut Vec<Diagnostic>,
) -> Result<(IndoorModel, Vec<Obstacle>), Error> {
    let Estate { buildings, site_names } =
        split::split(features, &sites, corrections, &frame, options, notes)?;
    let start = |BuildingScene { features, sites, site_ids }| {
        (
            Run { pipeline: Pipeline::new(sites, &frame, options, explain.sketches()), site_ids },
            features,
        )
    };
    let (mut runs, features): (Vec<Run>, Vec<_>) = buildings.into_iter().map(start).unzip();

    let mut elements = each(&mut runs, features, Pipeline::recognise);
    recognise::report_categories(
        &elements.iter().map(|all| &all.unused_categories).collect_vec(),
        options,
        notes,
    );
    let named = site_names.iter().map(|name| Site { name: name.clone(), ..Site::default() });
    let mut targets =
        elements.iter_mut().zip(runs.iter().map(|run| &run.site_ids[..])).collect_vec();
    join::elements(&mut targets, joins, &named.collect_vec(), notes);

    let drafts =
        each(&mut runs, elements, |pipeline, all| pipeline.draft(all, !corrections.is_empty()));
    let drafts = drafts.into_iter().collect::<Result<Vec<_>, Error>>()?;
    explain.publish(runs.iter_mut().map(|run| &mut run.pipeline.sketches));
    // Walls that enclose nothing are no building.
    let (filled, empty): (Vec<_>, Vec<_>) =
        runs.into_iter().zip(drafts).partition(|(_, draft)| !draft.plan.spaces.all.is_empty());
    empty
        .into_iter()
        .for_each(|(run, draft)| report_roomless(run.pipeline, draft.plan.doorways.len(), notes));
    let (mut runs, drafts): (Vec<Run>, Vec<_>) = filled.into_iter().unzip();
    if runs.is_empty() {
        return Err(no_rooms.error(notes));
    }

    let addressees = runs.iter().zip(&drafts).filter_map(|(run, draft)| {
        Some(Addressee {
            plan: &draft.plan,
            uncorrected: draft.uncorrected.as_ref()?,
            sites: &run.pipeline.sites,
        })
    });
    let routed = correct::route(corrections, &addressees.collect_vec(), &frame, notes);
    runs.iter_mut().zip(routed).for_each(|(run, entries)| run.pipeline.corrections = entries);
    let mut connected = each(&mut runs, drafts, Pipeline::connect);
    explain.publish(runs.iter_mut().map(|run| &mut run.pipeline.sketches));

    share_door_model(&mut connected);
    let shaped = each(&mut runs, connected, |pipeline, connected| {
        let mut door_sites = pipeline.door_sites(&connected);
        let (cells, obstacles) = pipeline.shape(connected);
        let building = (&cells.primal.cells[..], &cells.primal.boundaries[..]);
        let unused_doors = causes::report(
            building,
            || Cow::from(&door_sites),
            std::mem::take(&mut pipeline.doubts),
            options,
            &mut pipeline.notes,
        );
        door_sites.retain(|_| options.for_page);
        (cells, (obstacles, unused_doors, door_sites))
    });
    let (cells, rest): (Vec<Cells>, Vec<_>) = shaped.into_iter().unzip();
    let (obstacles, unused_doors, door_sites): (Vec<_>, Vec<_>, Vec<_>) =
        rest.into_iter().multiunzip();
    let door_sites = combined_sites(door_sites, &cells);
    gather_notes(&mut runs, &cells, notes);
    let model = pipeline::finish(combined(cells, &runs), frame.clone(), options, explain)?;
    Ok((
        IndoorModel { sites: site_names, unused_doors: unused_doors.concat(), door_sites, ..model },
        obstacles.into_iter().flatten().collect(),
    ))
}

fn report_roomless(mut pipeline: Pipeline, doors: usize, notes: &mut Vec<Diagnostic>) {
    notes.append(&mut pipeline.notes);
    let name = pipeline.sites.iter().find_map(|site| site.name.as_deref());
    if let Some(name) = name.filter(|_| doors > 0) {
        let message =
            format!("the building {name:?} has no rooms, so its doors are not used: {doors}");
        notes.push(Diagnostic::new(Code::DoorUnused, message));
    }
}

/// IndoorGML allows no mix of thin and thick doors, so the walls of most rooms decide for all.
fn share_door_model(buildings: &mut [Connected]) {
    let spaces = |is_thick: bool| -> usize {
        let alike =
            buildings.iter().filter(|building| building.connections.has_thick_walls == is_thick);
        alike.map(|building| building.spaces.len()).sum()
    };
    let is_thick = spaces(true) >= spaces(false);
    buildings.iter_mut().for_each(|building| building.connections.has_thick_walls = is_thick);
}

/// Names the building in each of its diagnostics, if there are several.
fn gather_notes(runs: &mut [Run], cells: &[Cells], notes: &mut Vec<Diagnostic>) {
    let (has_several, mut general) = (runs.len() > 1, Vec::new());
    let mut listed = Vec::new();
    for (Run { pipeline, .. }, Cells { primal, .. }) in runs.iter_mut().zip(cells) {
        let spaces = primal.cells.iter().filter(|cell| has_several && cell.kind.is_space());
        let names = spaces
            .filter_map(|cell| pipeline.sites[cell.site].building_of(&cell.sources))
            .dedup()
            .unique()
            .collect_vec();
        let name = names.iter().exactly_one().ok().map(|name| name.to_string());
        listed.extend(has_several.then(|| format!("{:?}", names.join(" + "))));
        for note in std::mem::take(&mut pipeline.notes) {
            match note.code {
                Code::Heights | Code::DoorModel if general.contains(&note) => {}
                Code::Heights | Code::DoorModel => general.push(note),
                _ => notes.push(note.in_building(name.clone())),
            }
        }
    }
    notes.append(&mut general);
    if has_several {
        let more = if listed.len() > LISTED { " and others" } else { "" };
        let (count, list) = (listed.len(), listed.iter().take(LISTED).join(", "));
        notes.push(Diagnostic::new(
            Code::Buildings,
            format!("{count} buildings stand apart, and each is derived by itself: {list}{more}"),
        ));
    }
}

/// With the cells as [`combined`] numbers them.
fn combined_sites(sites: Vec<Vec<DoorSite>>, buildings: &[Cells]) -> Vec<DoorSite> {
    let (mut all, mut first) = (Vec::new(), 0);
    for (sites, building) in sites.into_iter().zip(buildings) {
        let shifted = |id: CellId| CellId(first + id.0);
        all.extend(sites.into_iter().map(|site| DoorSite {
            cell: shifted(site.cell),
            other: site.other.map(shifted),
            ..site
        }));
        first += building.primal.cells.len();
    }
    all
}

fn combined(buildings: Vec<Cells>, runs: &[Run]) -> Cells {
    let (mut all, mut thick_doors) = (None::<Primal>, false);
    for (Cells { mut primal, thick_doors: is_thick }, run) in buildings.into_iter().zip(runs) {
        thick_doors = is_thick;
        primal.cells.iter_mut().for_each(|cell| cell.site = run.site_ids[cell.site]);
        let Some(all) = &mut all else {
            all = Some(primal);
            continue;
        };
        let shifted = |id: CellId| CellId(id.0 + all.cells.len());
        for boundary in &mut primal.boundaries {
            (boundary.cell, boundary.other) = (shifted(boundary.cell), boundary.other.map(shifted));
        }
        all.cells.append(&mut primal.cells);
        all.boundaries.append(&mut primal.boundaries);
    }
    Cells { primal: all.unwrap_or_default(), thick_doors }
}
