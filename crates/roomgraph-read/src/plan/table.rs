//! The records of a plan, independent of the file format.

use super::column_types::ColumnTypes;
use roomgraph_geometry::Xy;
use roomgraph_geometry::crs::{Crs, local_unit};
use roomgraph_model::options::Units;
use roomgraph_model::source::attributes::Attributes;
use roomgraph_model::source::building::Entry;
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Diagnostic, Geometry, LevelName, Options, Place, Role, SiteId};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A file of records, or one table of a file.
#[derive(Default)]
pub struct Table<'a> {
    pub file: Arc<str>,
    /// The name of the layer within the file.
    pub layer: Option<String>,
    pub format: String,
    pub crs: Option<Crs>,
    /// The unit of the coordinates, if they are local.
    pub units: Option<Units>,
    pub records: Vec<Record<'a>>,
    pub notes: Vec<Diagnostic>,
    pub venue: Box<roomgraph_model::options::venue::Venue>,
    /// Whether it follows a known specification, so that nothing is to be guessed.
    pub is_translated: bool,
    /// Whether it is an outdoor network, in which a closed line is a loop and not an area.
    pub is_outdoor: bool,
}

impl Table<'_> {
    pub fn new(file: Arc<str>, format: &str) -> Self {
        Self { file, format: format.to_owned(), ..Self::default() }
    }

    /// Sets the coordinate system from its WKT definition, or the unit if the system is local.
    pub(crate) fn in_system(self, text: &str) -> Self {
        let is_it = |units: &Units| {
            units.metres().zip(local_unit(text)).is_some_and(|(a, b)| (a / b - 1.0).abs() < 1e-4)
        };
        let units = Units::NAMES.iter().filter_map(|name| name.parse().ok()).find(is_it);
        Self { crs: Crs::from_wkt(text), units, ..self }
    }

    /// For a format without types: gives each column the type that fits all its values.
    pub fn infer_types(&mut self, has_decimal_commas: bool, options: &Options) {
        let cells = self.records.iter().flat_map(|record| texts(&record.attributes));
        let types = ColumnTypes::of(cells, has_decimal_commas, options);
        for record in &mut self.records {
            record.typed_attributes = types.typed(texts(&record.attributes));
        }
    }

    /// The file's name without its folders and extensions.
    pub(crate) fn stem(&self) -> &str {
        let name = self.file.rsplit(['/', '\\']).next().unwrap_or_default().trim_end_matches(".gz");
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }

    /// Whether one of its first records has all these attributes.
    pub(crate) fn has(&self, names: &[&str]) -> bool {
        let has_all = |record: &Record| names.iter().all(|name| record.get(name).is_some());
        self.records.iter().take(100).any(has_all)
    }
}

/// A shape with its attributes as text.
pub struct Record<'a> {
    pub place: Place,
    /// An id that the format keeps apart from the attributes.
    pub id: Option<Cow<'a, str>>,
    pub attributes: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    /// The attributes with their types, as the file has them. Dialects do not rewrite these.
    pub typed_attributes: Attributes,
    /// The geometry, or the reason why it cannot be used.
    pub geometry: Result<Geometry, String>,
    /// The lowest height in the coordinates, if they have any.
    pub z: Option<f64>,
    /// The level that a separate table lists for it.
    pub level: Option<LevelName>,
    /// The record's meaning according to the specification that its table follows.
    pub stated: Option<Box<Stated>>,
}

/// Facts that a specification fixes, so that they need not be guessed from attributes.
pub struct Stated {
    pub role: Role,
    pub levels: Vec<LevelName>,
    pub entry: Entry,
    pub site: Option<SiteId>,
    pub one_way: Option<OneWay>,
    /// The ids of the spaces that it leads to.
    pub leads_to: Vec<String>,
    pub assumed: roomgraph_model::Assumed,
    pub level_signs: Option<Arc<BTreeMap<Arc<str>, String>>>,
}

impl Record<'_> {
    pub fn new(place: Place, geometry: Result<Geometry, String>) -> Self {
        Self {
            place,
            id: None,
            attributes: Vec::new(),
            typed_attributes: Attributes::default(),
            geometry,
            z: None,
            level: None,
            stated: None,
        }
    }

    /// The attribute with this name in any case, or cut to ten letters as a Shapefile has it.
    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        let is_it = |key: &str| {
            key.eq_ignore_ascii_case(name)
                || (key.len() == 10
                    && name.get(..10).is_some_and(|cut| key.eq_ignore_ascii_case(cut)))
        };
        let found = self.attributes.iter().find(|(key, _)| is_it(key));
        found.map(|(_, value)| value.trim()).filter(|value| !value.is_empty())
    }

    /// Whether the attribute has a value other than `no`.
    pub(crate) fn is_set(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value != "no")
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = Xy> {
        self.geometry.iter().flat_map(Geometry::parts).flatten()
    }

    pub(crate) fn number(&self, name: &str) -> Option<f64> {
        self.get(name)?.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
    }
}

fn texts<'r>(attributes: &'r [(Cow<str>, Cow<str>)]) -> impl Iterator<Item = (&'r str, &'r str)> {
    attributes.iter().map(|(name, value)| (&**name, &**value))
}
