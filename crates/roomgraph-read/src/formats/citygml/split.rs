//! Splits a CityGML file into a small document for each building, streaming.
//!
//! Top-level groups and rooms go with the preceding building. Terrain, roads and the like are skipped.

use super::codes::Class;
use crate::file::text::{TextFile, count_lines};
use crate::syntax::xml::{Tag, Xml};
use itertools::Itertools;
use quick_xml::escape::escape;
use roomgraph_model::Error;
use std::sync::Arc;

/// One building of a CityGML file, not yet read.
#[derive(Clone, Debug)]
pub struct CityBuilding {
    id: Option<String>,
    file: Arc<str>,
    first_line: u64,
    text: Vec<u8>,
}

impl CityBuilding {
    /// Its `gml:id`.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// The size of its XML in bytes.
    pub fn size(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn as_file(&self) -> Result<TextFile, Error> {
        let mut file = TextFile::from_bytes(self.file.clone(), self.text.clone())?;
        file.first_line = self.first_line;
        Ok(file)
    }
}

struct Splitter<'a> {
    xml: Xml<'a>,
    file: &'a TextFile,
    /// What each small file starts with: the root element, and the system of the whole.
    head: String,
    /// The building so far, whether it has its building element, and the line that it has reached.
    open: Option<(CityBuilding, bool, u64)>,
    each: &'a mut dyn FnMut(CityBuilding),
}

pub(crate) fn split(file: &TextFile, each: &mut dyn FnMut(CityBuilding)) -> Result<(), Error> {
    let mut this = Splitter { xml: Xml::open(file)?, file, head: String::new(), open: None, each };
    let result = this.children(0);
    this.close();
    result
}

impl Splitter<'_> {
    fn children(&mut self, depth: usize) -> Result<(), Error> {
        loop {
            let line = self.xml.start_copy();
            let Some(tag) = self.xml.child()? else { return Ok(()) };
            if depth == 0 {
                let declare = |(i, name)| format!(" xmlns:n{i}=\"{}\"", escape(name));
                self.head =
                    format!("<CityModel{}>", tag.namespaces().enumerate().map(declare).join(""));
            }
            match Class::of(&tag.name) {
                Some(class) => self.object(&tag, class == Class::Building, line)?,
                None if tag.name == "Envelope" && depth <= 2 => {
                    let kept = ["srsName", "srsDimension"]
                        .map(|key| Some(format!(" {key}=\"{}\"", escape(tag.attribute(key)?))));
                    self.head += &format!("<Envelope{}/>", kept.iter().flatten().join(""));
                    self.xml.skip()?;
                }
                // The root, a member, and what that holds.
                None if depth < 2 => self.children(depth + 1)?,
                None => {
                    self.xml.end_copy();
                    self.xml.skip()?;
                }
            }
        }
    }

    fn object(&mut self, tag: &Tag, is_building: bool, line: u64) -> Result<(), Error> {
        self.xml.skip()?;
        let copy = self.xml.end_copy();
        if is_building && self.open.as_ref().is_some_and(|(_, has_building, _)| *has_building) {
            self.close();
        }
        let (file, text) = (self.file.name.clone(), self.head.clone().into_bytes());
        let empty = CityBuilding { id: None, file, first_line: line, text };
        let (building, has_building, reached) = self.open.get_or_insert((empty, false, line));
        if is_building {
            (building.id, *has_building) = (tag.attribute("id").map(str::to_owned), true);
        }
        // Blank lines keep the numbers of those that follow.
        building.text.resize(building.text.len() + line.saturating_sub(*reached) as usize, b'\n');
        *reached = line + count_lines(&copy);
        building.text.extend(copy);
        Ok(())
    }

    fn close(&mut self) {
        if let Some((mut building, ..)) = self.open.take() {
            building.text.extend(b"</CityModel>");
            (self.each)(building);
        }
    }
}
