//! One pass over a CityGML file: its city objects, with the geometry of those that matter.

use super::codes::{Class, Shell, flight_kind};
use crate::plan::attributes::{Meaning, mapped, meaning};
use crate::syntax::gml::geometry::{Parser, dimension, link, points};
use crate::syntax::gml::shapes::{ShapeId, Shapes};
use crate::syntax::xml::{Tag, Xml};
use crate::unclassified;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_model::source::attributes::{Attributes, Type};
use roomgraph_model::{CellKind, Error, Options, Role};
use rustc_hash::{FxHashMap, FxHashSet};

/// What an earlier pass skipped and turned out to need.
#[derive(Default)]
pub(super) struct Wanted {
    /// Ids of geometry.
    pub shapes: FxHashSet<String>,
    /// Positions in [`Document::objects`], which are the same in every pass.
    pub objects: FxHashSet<usize>,
}

impl Wanted {
    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty() && self.objects.is_empty()
    }

    /// Returns whether anything in `more` is new.
    pub fn add(&mut self, more: Self) -> bool {
        let before = self.shapes.len() + self.objects.len();
        self.shapes.extend(more.shapes);
        self.objects.extend(more.objects);
        self.shapes.len() + self.objects.len() > before
    }
}

#[derive(Default)]
pub(super) struct Object {
    pub class: Class,
    pub line: u64,
    pub id: Option<String>,
    pub name: Option<String>,
    pub parent: Option<usize>,
    /// For furniture and installations: whether it is stated to stand inside.
    pub is_indoors: bool,
    /// For a boundary surface: whether it is of a class that belongs to the outer shell.
    pub shell: Option<Shell>,
    /// Class, function and usage, as codes or as words; then descriptions.
    pub codes: Vec<String>,
    pub words: Vec<String>,
    pub level: Option<String>,
    /// Its other generic attributes that have a meaning.
    pub attributes: Vec<((Meaning, usize), String)>,
    /// All its generic attributes, and its class, function and usage.
    pub typed_attributes: Attributes,
    pub members: Vec<Member>,
    pub geometries: Vec<Representation>,
    /// Whether it has geometry that this pass left unread.
    pub skipped: bool,
    pub terrain: Option<(f64, f64)>,
    pub storeys_below_ground: Option<usize>,
}

impl Object {
    pub fn flight_kind(&self) -> Option<CellKind> {
        // Furniture has a list of its own, in which the same numbers are shelves and desks.
        let codes = if self.class == Class::Furniture { &[] } else { &self.codes[..] };
        flight_kind(codes, self.codes.iter().chain(&self.name).chain(&self.words))
    }

    /// A door or a window, if an installation is called one.
    pub fn opening(&self) -> Option<Role> {
        let role = unclassified::named(self.words.iter().chain(&self.codes).chain(&self.name));
        role.filter(|role| self.class == Class::Installation && !matches!(role, Role::Flight(_)))
    }
}

pub(super) enum Member {
    Inline(usize),
    Link(String),
}

pub(super) struct Representation {
    pub lod: u32,
    pub is_solid: bool,
    pub shape: ShapeId,
}

#[derive(Default)]
pub(super) struct Document {
    /// The attributes that the user has mapped and the file has, by their meanings.
    pub mapped: std::collections::BTreeMap<String, String>,
    pub version: &'static str,
    pub srs_name: Option<String>,
    pub objects: Vec<Object>,
    pub named: FxHashMap<String, usize>,
    pub shapes: Shapes,
    /// Whether an interior wall, floor or ceiling was seen.
    pub has_interior_surfaces: bool,
    /// Whether a room was seen.
    pub has_rooms: bool,
}

struct Pass<'a, 'x> {
    xml: &'a mut Xml<'x>,
    wanted: &'a Wanted,
    options: &'a Options,
    document: Document,
    dimension: Option<usize>,
    before_building: &'a mut dyn FnMut(&mut Document),
}

/// The properties through which an object may link to its parts.
const PARTS: [&str; 8] = [
    "boundedBy",
    "boundary",
    "groupMember",
    "buildingRoom",
    "buildingUnit",
    "interiorRoom",
    "opening",
    "fillingSurface",
];

impl Document {
    /// `before_building` may take what has been read so far.
    pub fn read(
        xml: &mut Xml,
        root: &Tag,
        wanted: &Wanted,
        options: &Options,
        before_building: &mut dyn FnMut(&mut Document),
    ) -> Result<Self, Error> {
        let of_citygml = |version: &&str| {
            root.namespaces().any(|n| n.contains("opengis.net/citygml") && n.ends_with(version))
        };
        let version = ["3.0", "2.0", "1.0"].into_iter().find(of_citygml).unwrap_or("");
        let document = Self { version, ..Self::default() };
        let mut pass = Pass { xml, wanted, options, document, dimension: None, before_building };
        pass.element(root, None)?;
        Ok(pass.document)
    }

    /// Whether each link to an object leads to one that is here.
    pub fn has_all_members(&self) -> bool {
        self.objects.iter().all(|object| self.missing_members(object).next().is_none())
    }

    /// The ids that an object links to, and that no object here has.
    pub fn missing_members<'a>(&self, object: &'a Object) -> impl Iterator<Item = &'a String> {
        object.members.iter().filter_map(|member| match member {
            Member::Link(id) if !self.named.contains_key(id) => Some(id),
            _ => None,
        })
    }

    /// Forgets its objects and their geometry.
    pub fn clear(&mut self) {
        self.objects.clear();
        self.named.clear();
        self.shapes.clear();
    }
}

impl<'x> Pass<'_, 'x> {
    fn parser(&mut self) -> Parser<'_, 'x> {
        let Document { shapes, srs_name, .. } = &mut self.document;
        Parser { xml: self.xml, shapes, srs_name, saw_solid: false, saw_open_ring: false }
    }

    /// Reads any element, looking for city objects and wanted geometry in it.
    fn element(&mut self, tag: &Tag, owner: Option<usize>) -> Result<(), Error> {
        if let Some(class) = Class::of(&tag.name) {
            return self.object(tag, class, owner);
        }
        if tag.attribute("id").is_some_and(|id| self.wanted.shapes.contains(id)) {
            let dimension = self.dimension;
            return self.parser().shape(tag, dimension).map(drop);
        }
        match tag.name.as_str() {
            "Appearance" | "Address" | "posList" => return self.xml.skip(),
            "Envelope" => {
                self.dimension = self.dimension.or(dimension(tag).filter(|&size| size == 3));
                self.document.srs_name =
                    self.document.srs_name.take().or(tag.attribute("srsName").map(str::to_owned));
            }
            _ => {}
        }
        while let Some(child) = self.xml.child()? {
            self.element(&child, owner)?;
        }
        Ok(())
    }

    fn object(&mut self, tag: &Tag, class: Class, parent: Option<usize>) -> Result<(), Error> {
        if class == Class::Building && parent.is_none() {
            (self.before_building)(&mut self.document);
        }
        let Document { objects, named, has_interior_surfaces, has_rooms, .. } = &mut self.document;
        *has_rooms |= class == Class::Room;
        let (index, id) = (objects.len(), tag.attribute("id").map(str::to_owned));
        *has_interior_surfaces |=
            matches!(tag.name.as_str(), "InteriorWallSurface" | "FloorSurface" | "CeilingSurface");
        id.clone().map(|id| named.entry(id).or_insert(index));
        parent.inspect(|&parent| objects[parent].members.push(Member::Inline(index)));
        let is_indoors = tag.name.starts_with("Int")
            || tag.name == "BuildingFurniture"
            || parent.is_some_and(|parent| objects[parent].class == Class::Room);
        let (shell, line) = (Shell::of(&tag.name), tag.line);
        objects.push(Object { class, is_indoors, shell, line, id, parent, ..Object::default() });
        while let Some(child) = self.xml.child()? {
            self.property(&child, index)?;
        }
        Ok(())
    }

    fn property(&mut self, tag: &Tag, index: usize) -> Result<(), Error> {
        let name = tag.name.as_str();
        let lod = name.strip_prefix("lod").and_then(|rest| rest.chars().next()?.to_digit(10));
        if let Some(lod) = lod {
            return self.geometry(tag, lod, index);
        }
        if (name.ends_with("Attribute") || name == "genericAttributeSet")
            && (tag.attribute("name").is_some() || name == "genericAttribute")
        {
            return self.generic_attribute(tag, index);
        }
        let object = &mut self.document.objects[index];
        match name {
            "name" => {
                object.name =
                    object.name.take().or(Some(self.xml.text()?).filter(|name| !name.is_empty()))
            }
            "description" => object.words.push(self.xml.text()?),
            "function" | "usage" | "class" => {
                let text = self.xml.text()?;
                object.typed_attributes.push(name, Type::Text, &text);
                if name == "class" { &mut object.words } else { &mut object.codes }.push(text);
            }
            "sortKey" => object.level = Some(self.xml.text()?),
            "storeysBelowGround" => {
                object.storeys_below_ground = self.xml.text()?.parse().ok().filter(|&n| n < 100)
            }
            _ => {
                let part = link(tag).filter(|_| PARTS.contains(&name));
                object.members.extend(part.map(|id| Member::Link(id.to_owned())));
                self.element(tag, Some(index))?;
            }
        }
        Ok(())
    }

    fn generic_attribute(&mut self, tag: &Tag, index: usize) -> Result<(), Error> {
        let mut name = tag.attribute("name").unwrap_or_default().to_owned();
        while let Some(child) = self.xml.child()? {
            match child.name.as_str() {
                "name" => name = self.xml.text()?,
                "value" => {
                    self.document.mapped.extend(mapped(&name, self.options));
                    let (value, object) = (self.xml.text()?, &mut self.document.objects[index]);
                    let kind = match tag.name.to_ascii_lowercase().as_str() {
                        "intattribute" => Type::Integer,
                        "doubleattribute" | "measureattribute" => Type::Real,
                        _ => Type::Text,
                    };
                    object.typed_attributes.push(&name, kind, &value);
                    match meaning(&name, self.options) {
                        Some((Meaning::Level, _)) => object.level = Some(value),
                        Some((Meaning::Type, _)) => object.words.insert(0, value),
                        Some((Meaning::Name, _)) => object.words.push(value),
                        _ if value.starts_with("Ifc") => object.words.push(value),
                        other => object.attributes.extend(other.map(|meaning| (meaning, value))),
                    }
                }
                _ => self.generic_attribute(&child, index)?,
            }
        }
        Ok(())
    }

    fn geometry(&mut self, tag: &Tag, lod: u32, index: usize) -> Result<(), Error> {
        let dimension = self.dimension;
        if tag.name.contains("TerrainIntersection") {
            let points = points(self.xml, tag, dimension)?.unwrap_or_default();
            self.document.objects[index].terrain =
                (!points.is_empty()).then(|| range(points.iter().map(|p| p.z)));
        } else if self.keeps_geometry(index) {
            let mut parser = self.parser();
            let shape = parser.shape(tag, dimension)?;
            let is_solid = parser.saw_solid || tag.name.ends_with("Solid");
            self.document.objects[index].geometries.push(Representation { lod, is_solid, shape });
        } else {
            self.document.objects[index].skipped = true;
            let is_needless = self.wanted.shapes.is_empty();
            return if is_needless { self.xml.skip() } else { self.element(tag, None) };
        }
        Ok(())
    }

    fn keeps_geometry(&self, index: usize) -> bool {
        let object = &self.document.objects[index];
        let parent = object.parent.map(|parent| self.document.objects[parent].class);
        let is_furniture = self.options.furniture_role().is_some() && object.is_indoors;
        self.wanted.objects.contains(&index)
            || match object.class {
                Class::Room | Class::Door | Class::Closure => true,
                Class::Wall | Class::Horizontal => parent == Some(Class::Room),
                Class::Window => object.parent.is_some_and(|wall| self.keeps_geometry(wall)),
                Class::Installation => {
                    object.flight_kind().is_some() || object.opening().is_some() || is_furniture
                }
                Class::Furniture => is_furniture,
                _ => false,
            }
    }
}
