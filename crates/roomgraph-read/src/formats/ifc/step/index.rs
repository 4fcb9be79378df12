//! Indexes a STEP file: the line and class of each instance, and the text of its attributes.

use super::value::{blanks_end, string_end};
use rustc_hash::FxHashMap;

pub(crate) struct Step<'a> {
    /// As the header names it, such as `IFC2X3`.
    pub schema: Option<String>,
    /// The number and line of each instance whose number was taken already.
    pub repeated: Vec<(u64, u64)>,
    records: FxHashMap<u64, Record<'a>>,
    classes: Vec<Class>,
}

struct Record<'a> {
    class: usize,
    line: u64,
    attributes: &'a str,
}

struct Class {
    /// In capitals, without `IFC`.
    name: String,
    instances: Vec<u64>,
}

impl<'a> Step<'a> {
    /// Fails with a line and a cause.
    pub fn index(text: &'a str) -> Result<Self, (u64, String)> {
        let mut records = FxHashMap::default();
        records.reserve(text.len() / 80);
        let mut this = Self { schema: None, repeated: Vec::new(), records, classes: Vec::new() };
        let mut spellings = FxHashMap::default();
        let (bytes, mut end, mut counted, mut line) = (text.as_bytes(), 0, 0, 1);
        let mut is_closed = false;
        loop {
            let start = blanks_end(bytes, end);
            line += line_ends(bytes.get(counted..start).unwrap_or_default());
            counted = start;
            let rest = text.get(start..).unwrap_or_default();
            if begins(rest, "END-ISO") || (rest.is_empty() && is_closed) {
                return Ok(this);
            }
            let length = statement_length(rest.as_bytes()).map_err(|cause| (line, cause.into()))?;
            let statement = rest.get(..length).unwrap_or_default();
            end = start + length + 1;
            is_closed = begins(statement, "ENDSEC");
            if statement.starts_with('#') {
                let (id, class, attributes) = instance(statement)
                    .ok_or_else(|| (line, "this is no instance like #1=IFCSPACE(...);".into()))?;
                let class = *spellings.entry(class).or_insert_with(|| this.class(class));
                this.add(id, Record { class, line, attributes });
            } else if begins(statement, "FILE_SCHEMA") {
                this.schema = statement.split('\'').nth(1).map(|name| name.trim().to_uppercase());
            } else if statement.contains('=') && !this.records.is_empty() {
                return Err((line, "an instance must begin with its number, like #1=".into()));
            }
        }
    }

    fn class(&mut self, spelling: &str) -> usize {
        let upper = spelling.to_ascii_uppercase();
        let name = upper.strip_prefix("IFC").unwrap_or(&upper);
        // Subtypes that only promise a simple shape are their supertypes here.
        let plain = name.trim_end_matches("STANDARDCASE").trim_end_matches("ELEMENTEDCASE");
        let name = if plain == "OPENING" { "OPENINGELEMENT" } else { plain };
        let known = self.classes.iter().position(|class| class.name == name);
        known.unwrap_or_else(|| {
            self.classes.push(Class { name: name.to_owned(), instances: Vec::new() });
            self.classes.len() - 1
        })
    }

    fn add(&mut self, id: u64, record: Record<'a>) {
        match self.records.entry(id) {
            std::collections::hash_map::Entry::Occupied(_) => self.repeated.push((id, record.line)),
            std::collections::hash_map::Entry::Vacant(place) => {
                self.classes[record.class].instances.push(id);
                place.insert(record);
            }
        }
    }

    /// The instances of a class, in the order of the file.
    pub fn instances(&self, class: &str) -> &[u64] {
        self.classes.iter().find(|known| known.name == class).map_or(&[], |known| &known.instances)
    }

    /// Empty if there is no such instance.
    pub fn class_of(&self, id: u64) -> &str {
        self.records.get(&id).map_or("", |record| &self.classes[record.class].name)
    }

    /// The line, the class and the unparsed attributes of an instance.
    pub(super) fn record(&self, id: u64) -> Option<(u64, &str, &str)> {
        let record = self.records.get(&id)?;
        Some((record.line, &self.classes[record.class].name, record.attributes))
    }
}

fn begins(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

fn line_ends(bytes: &[u8]) -> u64 {
    let count = |end: u8| bytes.iter().filter(|&&byte| byte == end).count() as u64;
    match count(b'\n') {
        0 => count(b'\r'),
        feeds => feeds,
    }
}

/// The bytes up to the semicolon that ends the first statement.
fn statement_length(bytes: &[u8]) -> Result<usize, &'static str> {
    let (mut at, mut is_named) = (0, false);
    while let Some(byte) = bytes.get(at) {
        at = match byte {
            b';' => return Ok(at),
            b'\'' => string_end(bytes, at),
            b'/' => blanks_end(bytes, at).max(at + 1),
            b'=' if std::mem::replace(&mut is_named, true) => {
                return Err("this instance lacks its closing semicolon");
            }
            _ => at + 1,
        };
    }
    Err("the file is cut short here; export or copy it again")
}

/// The number, the class and the attributes of `#1=CLASS(...)`.
fn instance(statement: &str) -> Option<(u64, &str, &str)> {
    let (number, rest) = statement.strip_prefix('#')?.split_once('=')?;
    let rest = rest.get(blanks_end(rest.as_bytes(), 0)..)?;
    let length = rest.bytes().position(|byte| !byte.is_ascii_alphanumeric() && byte != b'_')?;
    let (class, rest) = rest.split_at_checked(length)?;
    let attributes = rest.get(blanks_end(rest.as_bytes(), 0)..)?.strip_prefix('(')?;
    Some((number.split('/').next()?.trim().parse().ok()?, class, attributes))
}
