//! Rewrites the records of a known specification with the attributes of a generic plan.

use crate::plan::{Record, Stated, Table};
use crate::syntax::json;
use roomgraph_model::source::building::Entry;
use roomgraph_model::{CellKind, Code, Diagnostic, LevelName, Options, Role};

pub(super) const fn space(kind: CellKind) -> Role {
    Role::Space(Some(kind))
}

/// The translation of one record.
pub(super) struct Translation {
    pub stated: Stated,
    /// The attributes under their generic names.
    attributes: Vec<(&'static str, String)>,
}

impl Translation {
    pub fn new(role: Role, levels: Vec<LevelName>) -> Self {
        let stated = Stated {
            role,
            levels,
            entry: Entry::Unstated,
            site: None,
            one_way: None,
            leads_to: Vec::new(),
            assumed: roomgraph_model::Assumed::NONE,
            level_signs: None,
        };
        Self { stated, attributes: Vec::new() }
    }

    pub fn with(mut self, name: &'static str, value: Option<impl Into<String>>) -> Self {
        self.attributes.extend(value.map(|value| (name, value.into())));
        self
    }

    /// Keeps the attributes that mean the same as in a plain plan.
    pub fn keeping(self, record: &Record, names: &[&'static str]) -> Self {
        names.iter().fold(self, |this, name| this.with(name, record.get(name)))
    }

    pub fn entered(mut self, entry: Entry, applies: bool) -> Self {
        self.stated.entry = if applies { entry } else { Entry::Unstated };
        self
    }
}

/// Replaces the records of a table by their translations, and reports how many have none.
pub(super) fn rewrite(
    table: &mut Table,
    specification: &str,
    options: &Options,
    translate: impl Fn(&mut Record) -> Option<Translation>,
) {
    let count = table.records.len();
    table.records.retain_mut(|record| {
        let Some(Translation { stated, attributes }) = translate(record) else { return false };
        // What the user has mapped stays as it is.
        let is_mapped =
            |key: &str| options.attributes.values().any(|name| name.eq_ignore_ascii_case(key));
        record.attributes.retain(|(key, _)| is_mapped(key));
        let attributes = attributes.into_iter().map(|(name, value)| (name.into(), value.into()));
        record.attributes.extend(attributes);
        record.stated = Some(Box::new(stated));
        true
    });
    if (1..count).contains(&table.records.len()) {
        let left_out = count - table.records.len();
        let message = format!("features that are no part of an interior are left out: {left_out}");
        table.notes.push(Diagnostic::new(Code::Ignored, message).in_file(&table.file));
    }
    if !table.format.starts_with(specification) {
        table.format = format!("{specification} as {}", table.format);
    }
    table.is_translated = true;
}

/// The last word of a table's name, in lower case and in the singular.
pub(super) fn subject(table: &Table) -> String {
    let name =
        table.layer.as_deref().filter(|_| table.format == "GeoPackage").unwrap_or(table.stem());
    let word = name.rsplit(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
    word.unwrap_or_default().to_lowercase().trim_end_matches('s').to_owned()
}

/// A value that a table of flat attributes may hold as JSON text.
pub(super) fn text_value(record: &Record, name: &str) -> Option<String> {
    let in_english = |separator: char| record.get(&format!("{name}{separator}en"));
    let text = record.get(name).or(in_english('_')).or(in_english('.'))?;
    match serde_json::from_str(text).ok().filter(|_| text.starts_with(['{', '['])) {
        Some(value) => json::text(value).map(String::from),
        None => Some(text.to_owned()),
    }
}
