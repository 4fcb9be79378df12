//! Reads IFC 2X3, 4 and 4X3 in their STEP form.
//!
//! The file is indexed once, and geometry is built only for products that affect the network. Geometry
//! alone is sufficient; space boundaries are used where they agree with it.

mod demolition;
mod elements;
mod enclosing_spaces;
mod facts;
mod georeference;
mod limits;
mod project;
mod properties;
mod relations;
mod shape;
mod space_elevations;
mod spaces;
mod step;
mod storeys;
mod units;

use crate::file::text::TextFile;
use crate::plan::attributes::mapped;
use elements::walls::Walls;
use elements::{closures, doors, flights, proxies, structure};
use georeference::Georeference;
use project::{Notes, Project, box_of};
use relations::Relations;
use roomgraph_geometry::{Bounds, Xyz};
use roomgraph_model::options::Units;
use roomgraph_model::{
    Building, Code, Diagnostic, Error, ErrorKind, Feature, Options, Place, Role, SiteId,
};
use shape::ShapeContext;
use step::{Fault, Step};

const FURNITURE: [&str; 5] =
    ["FURNISHINGELEMENT", "FURNITURE", "SYSTEMFURNITUREELEMENT", "SANITARYTERMINAL", "COLUMN"];

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    let mut notes = Vec::new();
    let text = file.decode(None, options, &mut notes)?;
    let step = Step::index(text.trim_start_matches('\u{feff}'))
        .map_err(|(line, cause)| file.error_at(line, cause))?;
    let format = format(&step).map_err(|cause| file.error(cause))?;
    for (id, line) in &step.repeated {
        let message = format!("#{id} is defined again here, and this definition is left out");
        notes.push(file.note(Code::BadValue, Place::Line(*line), message));
    }
    let context = context(file, &step, options, &mut notes)?;
    let relations = Relations::new(&step);
    let demolished = Default::default();
    let mut project =
        Project { file: &file.name, step: &step, options, relations, context, demolished };
    project.demolished = demolition::find(&project, &mut notes);
    let mut building = Building { format, ..interior(&project, &mut notes) };
    if project.context.is_over_budget() {
        let limit = limits::MAX_VERTICES;
        return Err(file.error(format!("its shapes are over the limit of {limit} vertices")));
    }
    // A part of a federated model may have only the stairs or the slabs.
    let is_interior = |role: Role| {
        role.is_space() || role.is_doorway() || matches!(role, Role::Wall | Role::Flight(_))
    };
    if !building.features.iter().any(|feature| is_interior(feature.role)) {
        let cause = notes.iter().find(|note| note.feature.is_some());
        return Err(match cause.filter(|_| !step.instances("SPACE").is_empty()) {
            Some(note) => note.to_error("no room is usable"),
            None => file.error(
                "this IFC has no interior: it has no IfcSpace, and no walls that could enclose rooms",
            ).of_kind(ErrorKind::NoInterior),
        });
    }
    let mut diagnostics = Vec::new();
    match Georeference::read(&step, project.context.metres, options, &mut diagnostics) {
        Ok(Some(Georeference { crs, map })) => {
            transform(&mut building, |point| map.apply(point));
            notes.extend(diagnostics.into_iter().map(|note| note.in_file(&file.name)));
            building.crs = crs;
        }
        Ok(None) => {}
        Err(Fault { line, cause, .. }) => {
            let message = format!("the map conversion is left out: {cause}");
            notes.push(file.note(Code::BadValue, Place::Line(line), message));
        }
    }
    // The derivation applies `--units` itself, and so has to be given coordinates in that unit.
    if let Some(metres) = options.units.and_then(Units::metres) {
        transform(&mut building, |point| point * (1.0 / metres));
        building.features.iter_mut().filter_map(|f| f.width.as_mut()).for_each(|w| *w /= metres);
    }
    Ok(Building { diagnostics: notes, ..building })
}

fn format(step: &Step) -> Result<String, String> {
    let schema = step.schema.as_deref().unwrap_or("IFC");
    match schema.strip_prefix("IFC") {
        Some(version) => Ok(format!("IFC {version}").trim_end().to_owned()),
        None => Err(format!("this STEP file is not IFC: its schema is {schema}")),
    }
}

fn context(
    file: &TextFile,
    step: &Step,
    options: &Options,
    notes: &mut Notes,
) -> Result<ShapeContext, Error> {
    let failure = |fault: Fault| {
        let cause = format!("the unit of length cannot be read: {}; set --units", fault.cause);
        file.error_at(fault.line, cause)
    };
    let metres = match options.units.and_then(Units::metres) {
        None => units::stated(step, "LENGTHUNIT").map_err(failure)?,
        given => given,
    };
    if metres.is_none() {
        let message = "the file states no unit of length, and is taken to be in metres";
        notes.push(Diagnostic::new(Code::Units, message).in_file(&file.name));
    }
    let radians = units::stated(step, "PLANEANGLEUNIT").ok().flatten().unwrap_or(1.0);
    Ok(ShapeContext { metres: metres.unwrap_or(1.0), radians, vertices: 0.into() })
}

/// The features, in metres in the project's own coordinates.
fn interior(project: &Project, notes: &mut Notes) -> Building {
    let ((mut spaces, labels), mut discarded_diagnostics) =
        (spaces::read(project, notes), Vec::new());
    enclosing_spaces::remove(&mut spaces, project.options.max_wall, notes);
    let walls = Walls::read(project, notes);
    space_elevations::align_with_storeys(project, &walls, &mut spaces, notes);
    let mut sites = storeys::assign(project, &mut spaces, notes);
    // Where there are spaces, a slab that cannot be read is seldom missed.
    let structure_notes = if spaces.is_empty() { &mut *notes } else { &mut discarded_diagnostics };
    let structure = structure::read(project, structure_notes);
    let slabs = structure.iter().filter(|feature| feature.role == Role::Slab).map(box_of);
    let rooms: Vec<Bounds> = spaces.iter().map(|space| box_of(&space.feature)).collect();
    let mut others = doors::doors(project, &walls, notes);
    others.extend(doors::doorways(project, &walls, &rooms, &Vec::from_iter(slabs), notes));
    others.extend(proxies::read(project, &walls, notes));
    others.extend(closures::elements(project, notes));
    others.extend(closures::boundaries(project, &spaces.iter().map(|s| s.id).zip(0..).collect()));
    others.extend(closures::wells(project, notes));
    others.extend(flights::read(project, &spaces, notes));
    if let Some(role) = project.options.furniture_role() {
        // Furniture that only routes use leaves the report as it is without it.
        let notes = if role == Role::Obstacle { &mut *notes } else { &mut discarded_diagnostics };
        others.extend(project.each(&FURNITURE, notes, |object, notes| {
            Some(project.feature(object, role, &project.body(object, notes)?))
        }));
    }
    let spaces = spaces.into_iter().map(|space| space.feature);
    let mut features: Vec<Feature> =
        spaces.chain(others).chain(walls.features).chain(structure).chain(labels).collect();
    if sites.is_empty() {
        sites.push(storeys::bare_site(project));
        let bodies = features.iter_mut().filter(|f| matches!(f.role, Role::Wall | Role::Slab));
        bodies.for_each(|body| body.site = Some(SiteId(0)));
    }
    let names = features.iter().flat_map(|feature| feature.source.attributes.iter());
    let attributes = names.filter_map(|(name, _)| mapped(name, project.options)).collect();
    let (file, units) = (project.file.clone(), Some(Units::Metres));
    Building { file, units, features, sites, attributes, ..Building::default() }
}

fn transform(building: &mut Building, change: impl Fn(Xyz) -> Xyz) {
    building.features.iter_mut().for_each(|feature| feature.geometry.transform(&change));
    for site in &mut building.sites {
        site.transform_heights(|z| change(Xyz::new(0.0, 0.0, z)).z);
    }
}
