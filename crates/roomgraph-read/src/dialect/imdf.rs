//! The Indoor Mapping Data Format, OGC 20-094.

use super::floors::Floors;
use super::imdf_listings::{self, object};
use super::relationships::{Member, Relationships};
use super::translation::{Translation, rewrite, space, subject, text_value};
use crate::plan::{Record, Table};
use roomgraph_geometry::primitives::polygon::from_rings;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::{Bounds, Polygon, Segment, Shape};
use roomgraph_model::answers::imdf::{EXTENSION, EXTENSION_PROPERTY, GENERATOR};
use roomgraph_model::answers::imdf_categories::CREDENTIAL;
use roomgraph_model::dimensions::DOOR_WIDTH;
use roomgraph_model::options::venue::Venue;
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Assumed, Fact, Geometry};
use roomgraph_model::{CellKind, Code, Diagnostic, LevelName, Options, Role, SiteId, Source};
use rustc_hash::FxHashMap;
use std::path::Path;

const USED: [&str; 5] = ["level", "unit", "opening", "fixture", "kiosk"];
const UNUSED: [&str; 11] = [
    "venue",
    "building",
    "footprint",
    "address",
    "anchor",
    "occupant",
    "amenity",
    "detail",
    "section",
    "geofence",
    "relationship",
];

/// The attributes of a plan that our extension may hold.
const EXTENDED: [&str; 7] =
    ["access", "wheelchair", "step", "slope", "hours", "doortype", "constructionstatus"];

fn kind(table: &Table) -> String {
    let stated = table.records.first().and_then(|record| record.get("feature_type"));
    let singular = stated.map(|kind| kind.to_lowercase().trim_end_matches('s').to_owned());
    let singular = singular.unwrap_or_else(|| subject(table));
    if singular == "addre" { "address".to_owned() } else { singular }
}

pub(super) fn id<'r>(record: &'r Record, kind: &str) -> Option<&'r str> {
    record.id.as_deref().or(record.get("id")).or(record.get(&format!("{kind}_id")))
}

pub(super) fn translate(tables: &mut [Table], manifest: &serde_json::Value, options: &Options) {
    let kinds: Vec<String> = tables.iter().map(kind).collect();
    let all = |wanted: &'static str| {
        let untranslated = tables.iter().zip(&kinds).filter(|(table, _)| !table.is_translated);
        untranslated.filter(move |(_, kind)| *kind == wanted).flat_map(|(table, _)| &table.records)
    };
    let levels = || all("level").filter_map(|record| Some((id(record, "level")?, record)));
    let floors =
        Floors::new(levels().map(|(id, record)| (id, record, text_value(record, "short_name"))));
    let is_units = |(table, kind): &(&Table, &String)| {
        *kind == "unit"
            && table.has(&["level_id"])
            && (!floors.is_empty() || table.has(&["feature_type"]))
    };
    let folder = |table: &Table| Path::new(&*table.file).parent().map(Path::to_owned);
    let folders: Vec<_> =
        tables.iter().zip(&kinds).filter(is_units).map(|(table, _)| folder(table)).collect();
    if folders.is_empty() {
        return;
    }
    let sites = sites(levels());
    let generator = manifest["generated_by"].as_str().and_then(|name| name.split(' ').next());
    let is_complete = generator == Some(GENERATOR);
    let mut venue = all("venue").next().map(|record| venue(record, all("address"), manifest));
    let is_extended = manifest["extensions"]
        .as_array()
        .is_some_and(|all| all.iter().any(|name| name == EXTENSION));
    let (features, listed) = imdf_listings::read(all);
    let works = Vec::from_iter(all("geofence").filter_map(Works::of));
    let mut features = Some(features);
    let of_kind = |kind| all(kind).map(move |record| (kind, record));
    let members = of_kind("unit").chain(of_kind("opening")).filter_map(|(kind, record)| {
        let role = role(kind, &record.get("category").unwrap_or_default().to_lowercase(), record)?;
        let (level, bounds) = (floors.get(record.get("level_id")), Bounds::flat(record.points()));
        let has_facts = record.typed_attributes.get(EXTENSION_PROPERTY).is_some()
            || ["accessibility", "access_control"].iter().any(|name| record.get(name).is_some());
        let is_conveyor = record.get("category") == Some("movingwalkway");
        Some((id(record, kind)?, Member { role, level, bounds, has_facts, is_conveyor }))
    });
    let mut related = Relationships::read(all("relationship"), members, is_complete);
    for (table, kind) in tables.iter_mut().zip(&kinds).filter(|(table, _)| !table.is_translated) {
        if kind == "relationship" {
            let note = |(source, cause): (Source, String)| {
                let source = Source { file: table.file.clone(), ..source };
                let message = format!("relationship {source} is not used: {cause}");
                Diagnostic::new(Code::DanglingLink, message).about(&source)
            };
            table.notes.extend(related.faults.drain(..).map(note));
        }
        // An archive may hold further types of its own, such as paths or trees.
        let is_extension = folders.contains(&folder(table))
            && (table.has(&["feature_type"]) || table.records.is_empty());
        let is_used = USED.contains(&kind.as_str());
        if !is_used && !UNUSED.contains(&kind.as_str()) && !is_extension {
            continue;
        }
        *table.venue = venue.take_if(|_| kind == "unit").unwrap_or_default();
        table.venue.features = features.take_if(|_| kind == "unit").unwrap_or_default();
        if kind == "unit" && floors.is_empty() {
            let message = "the levels are missing, so their order is not known; add level.geojson";
            table.notes.push(Diagnostic::new(Code::LevelMissing, message).in_file(&table.file));
        }
        // In our own archives these only fill the level between the spaces.
        table.records.retain(|record| !is_complete || record.get("category") != Some("structure"));
        rewrite(table, "IMDF", options, |record| {
            let extension =
                if is_extended { object(record, EXTENSION_PROPERTY) } else { Default::default() };
            let extended = |name: &str| extension[name].as_str();
            let category = record.get("category").filter(|_| is_used);
            let level = record.get("level_id").or(id(record, kind).filter(|_| kind == "level"));
            let role = role(kind, &category.unwrap_or_default().to_lowercase(), record)?;
            let role = match role {
                Role::Space(None) if is_complete => space(CellKind::Room),
                Role::Outline if is_complete => return None,
                _ if role.is_doorway() && extended("exit").is_some() => Role::Entrance,
                _ => role,
            };
            let unknown = level
                .filter(|_| floors.is_empty())
                .map(|id| LevelName { label: id.into(), ordinal: None });
            let id = id(record, kind);
            let listed = id.and_then(|id| listed.get(id)).cloned().unwrap_or_default();
            let facts = id.and_then(|id| related.facts.get(id)).cloned().unwrap_or_default();
            let role = Some(facts.kind.map_or(role, space)).filter(|_| !facts.is_frontage)?;
            let levels = floors.get(level).or(unknown).into_iter().chain(facts.further_level);
            let entry = if is_complete { Entry::AsStated } else { Entry::ByDoors };
            let alt_name = text_value(record, "alt_name");
            let name = text_value(record, "name").or(listed.name).or(alt_name.clone());
            let is_number =
                |text: &String| is_complete || text.contains(|c: char| c.is_ascii_digit());
            let is_restroom = category.is_some_and(|category| category.starts_with("restroom"));
            let is_accessible = lists(record, "accessibility", "wheelchair")
                || is_restroom
                    && (listed.has_accessible_restroom || lists(record, "category", "wheelchair"));
            let is_in_works = kind == "unit" && works.iter().any(|works| works.covers(record));
            let width = (is_complete && kind == "opening").then(|| length(record));
            let assumed = match width {
                _ if is_extended => Assumed::parse(extended("assumed").unwrap_or_default()),
                // Earlier archives do not mark a default width or a doubtful exit.
                Some(width) => {
                    Assumed::when((width / DOOR_WIDTH - 1.0).abs() < 0.01, Fact::Width)
                        | Assumed::when(category == Some("pedestrian"), Fact::Exit)
                }
                None => Assumed::NONE,
            };
            let standard = [
                ("access", access(record, is_complete).map(String::from)),
                ("wheelchair", is_accessible.then(|| "yes".to_owned())),
                ("hours", listed.hours.or(facts.hours)),
                ("doortype", door(record)),
                ("constructionstatus", is_in_works.then(|| "under construction".to_owned())),
            ];
            let translation = Translation::new(role, levels.collect())
                .entered(entry, is_complete || role != space(CellKind::Corridor))
                .with("id", id)
                .with("name", name)
                .with("number", alt_name.filter(|_| kind == "unit").filter(is_number))
                .with("type", category)
                .with("width", width.map(|width| format!("{width:.3}")))
                .with(
                    "restriction",
                    record.get("restriction").filter(|_| extended("access").is_none()),
                );
            let standard = standard.into_iter().filter(|(name, _)| extended(name).is_none());
            let all = standard.chain(EXTENDED.map(|name| (name, extended(name).map(String::from))));
            let mut translation = all.fold(translation, |all, (name, value)| all.with(name, value));
            translation.stated.site = level.and_then(|level| sites.get(level)).copied();
            let is_for_escape = category == Some("emergencyexit");
            translation.stated.one_way =
                facts.one_way.unwrap_or(is_for_escape.then_some(OneWay::OutIfExit));
            translation.stated.leads_to = facts.leads_to;
            translation.stated.assumed = assumed;
            if !listed.attributes.is_empty() {
                record.typed_attributes = record.typed_attributes.updated(&listed.attributes);
            }
            Some(translation)
        });
    }
}

/// The length (m) of a line in degrees, on the WGS 84 ellipsoid.
fn length(opening: &Record) -> f64 {
    const RADIUS: f64 = 6_378_137.0;
    const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;
    let metres = |leg: Segment| {
        let (sin, cos) = leg.a.y.to_radians().sin_cos();
        let squared = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
        let north = (leg.b.y - leg.a.y) * (1.0 - ECCENTRICITY_SQUARED) / squared;
        north.hypot((leg.b.x - leg.a.x) * cos).to_radians() * RADIUS / squared.sqrt()
    };
    legs(&Vec::from_iter(opening.points())).map(metres).sum()
}

/// A geofence of the category `underconstruction`.
struct Works {
    levels: String,
    parts: Vec<Polygon>,
}

impl Works {
    fn of(geofence: &Record) -> Option<Self> {
        let Ok(Geometry::Polygons(parts)) = &geofence.geometry else { return None };
        let levels = text_value(geofence, "level_ids").unwrap_or_default();
        (geofence.get("category") == Some("underconstruction"))
            .then(|| Self { levels, parts: parts.iter().cloned().map(from_rings).collect() })
    }

    /// Whether the whole unit lies in it, to a hundredth of the unit's size. One that names no level is on all.
    fn covers(&self, unit: &Record) -> bool {
        let is_on_level = self.levels.is_empty()
            || self.levels.split(';').any(|id| Some(id) == unit.get("level_id"));
        let slack = Bounds::flat(unit.points()).size().x / 100.0;
        is_on_level
            && self.parts.iter().any(|part| unit.points().all(|point| part.depth(point) > -slack))
    }
}

fn venue<'r, 'a: 'r>(
    record: &Record,
    mut addresses: impl Iterator<Item = &'r Record<'a>>,
    manifest: &serde_json::Value,
) -> Venue {
    let address = addresses.find(|address| id(address, "address") == record.get("address_id"));
    let facts =
        |name: &str| address?.get(name).filter(|text| !text.trim().is_empty()).map(String::from);
    let mut venue = Venue::default();
    (venue.name, venue.category) =
        (text_value(record, "name"), record.get("category").map(String::from));
    (venue.address, venue.locality, venue.postal_code) =
        (facts("address"), facts("locality"), facts("postal_code"));
    (venue.province, venue.country) = (facts("province"), facts("country"));
    venue.language = manifest["language"].as_str().map(String::from);
    venue
}

/// In our own archives, `emergencyexit` is any exit that only leads out, and the extension says for whom.
fn access(record: &Record, is_own: bool) -> Option<&'static str> {
    let is_controlled = |credential| lists(record, "access_control", credential);
    match record.get("category") {
        _ if lists(record, "access_control", "outofservice") => Some("closed"),
        Some("nonpublic") => Some("restricted"),
        Some("emergencyexit") if !is_own => Some("emergency"),
        _ if CREDENTIAL.split(' ').any(is_controlled) => Some("restricted"),
        _ => None,
    }
}

fn door(record: &Record) -> Option<String> {
    text_value(record, "door")
        .or(record.get("door_type").or(record.get("door.type")).map(String::from))
}

/// Whether a list, in whatever notation a table keeps it, has this category.
pub(super) fn lists(record: &Record, name: &str, category: &str) -> bool {
    let words = record.get(name).unwrap_or_default().split(|c: char| !c.is_alphabetic());
    words.into_iter().any(|word| word.eq_ignore_ascii_case(category))
}

/// For each level, its building. Buildings that meet are one, as they share a ground floor.
fn sites<'r, 'a: 'r>(
    levels: impl Iterator<Item = (&'r str, &'r Record<'a>)>,
) -> FxHashMap<String, SiteId> {
    let mut sites: Vec<(Bounds, Vec<&str>)> = Vec::new();
    for (id, record) in levels.filter(|(_, record)| record.geometry.is_ok()) {
        let mut merged = (Bounds::flat(record.points()), vec![id]);
        let reach = |bounds: Bounds| bounds.widened(bounds.size().x / 100.0);
        while let Some(i) = sites.iter().position(|site| site.0.intersects(reach(merged.0))) {
            let (bounds, levels) = sites.remove(i);
            merged = (merged.0.join(bounds), [levels, merged.1].concat());
        }
        sites.push(merged);
    }
    let numbered = sites.into_iter().zip((0..).map(SiteId));
    numbered.flat_map(|((_, ids), site)| ids.into_iter().map(move |id| (id.into(), site))).collect()
}

fn role(kind: &str, category: &str, record: &Record) -> Option<Role> {
    Some(match (kind, category.replace([' ', '_'], "").as_str()) {
        ("unit", "brick" | "column" | "concrete" | "drywall" | "glass" | "structure" | "wood")
        | ("fixture", "wall") => Role::Wall,
        (
            "unit",
            "walkway" | "walkway.island" | "movingwalkway" | "footbridge" | "lobby" | "platform"
            | "unenclosedarea",
        ) => space(CellKind::Corridor),
        ("unit", "stairs" | "steps") => space(CellKind::Stairs),
        ("unit", "elevator") => space(CellKind::Elevator),
        ("unit", "escalator") => space(CellKind::Escalator),
        ("unit", "ramp") => space(CellKind::Ramp),
        ("unit", "opentobelow") => space(CellKind::Void),
        ("unit", "vegetation") | ("fixture" | "kiosk", _) => Role::Obstacle,
        ("unit", "room" | "unspecified" | "nonpublic" | "") => Role::Space(None),
        ("unit", _) => space(CellKind::Room),
        ("opening", "pedestrian.principal" | "emergencyexit") => Role::Entrance,
        ("opening", _) if door(record).as_deref() == Some("open") => Role::Opening,
        ("opening", _) => Role::Door,
        ("level", _)
            if record.geometry.is_ok() && !matches!(record.get("outdoor"), Some("true" | "1")) =>
        {
            Role::Outline
        }
        _ => return None,
    })
}
