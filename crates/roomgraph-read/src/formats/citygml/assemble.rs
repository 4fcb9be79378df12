//! Turns the city objects of a pass into features.

use super::codes::{Class, Shell, room_kind};
use super::objects::{Document, Member, Object, Wanted};
use crate::plan::rules;
use crate::syntax::gml::shapes::{Resolved, ShapeId};
use crate::unclassified;
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_geometry::{Bounds, Face};
use roomgraph_model::source::site::{Site, SiteId};
use roomgraph_model::{
    Building, Code, Diagnostic, Feature, Geometry, LevelName, Options, Place, Role, Source,
};
use roomgraph_rules::categories::mapped_role;
use roomgraph_rules::level_label;
use rustc_hash::FxHashMap;
use std::sync::Arc;

struct Assembler<'a> {
    document: &'a Document,
    building: Building,
    lacking: Wanted,
    /// The site of each object, if it is part of a building.
    sites: Vec<Option<SiteId>>,
}

/// The building, and what another pass would have to fetch to complete it.
pub(super) fn building(
    document: &Document,
    file: &Arc<str>,
    options: &Options,
) -> (Building, Wanted) {
    let building = Building { file: file.clone(), ..Building::default() };
    let mut this = Assembler { document, building, lacking: Wanted::default(), sites: Vec::new() };
    this.find_sites();
    let (room_class, storeys) = (this.room_class(), this.storeys());
    // Its rooms are then found between them.
    let has_only_walls =
        room_class == Class::Room && !document.has_rooms && document.has_interior_surfaces;
    for (i, object) in document.objects.iter().enumerate() {
        let role = match object.class {
            class if class == room_class => {
                this.room(i, storeys.get(&i), options);
                continue;
            }
            Class::Door => Role::Door,
            Class::Closure => Role::Closure,
            Class::Window if !object.skipped || has_only_walls => Role::Window,
            Class::Wall if has_only_walls => Role::Wall,
            Class::Horizontal if has_only_walls => Role::Slab,
            Class::Installation | Class::Furniture => {
                let flight = object.flight_kind().filter(|_| object.class == Class::Installation);
                let furniture = options.furniture_role().filter(|_| object.is_indoors);
                let role = object.opening().or(flight.map(Role::Flight)).or(furniture);
                let Some(role) = role else { continue };
                role
            }
            _ => continue,
        };
        // In 3.0 a door has the surfaces of its two sides as parts; those are its copies.
        let is_side = |j: &usize| document.objects[*j].class == object.class;
        if object.geometries.is_empty() && !object.skipped && this.members(i).iter().any(is_side) {
            continue;
        }
        let surfaces =
            this.members(i).into_iter().filter(|&j| document.objects[j].class.is_surface());
        let roots: Vec<ShapeId> =
            std::iter::once(i).chain(surfaces).flat_map(|j| this.shapes(j, None)).collect();
        let source = this.source(i);
        let faces = this.checked(&source, document.shapes.resolve(roots));
        if object.opening().is_some() && !unclassified::fits(role, &faces) {
            this.building.diagnostics.extend(unclassified::wrong_size(&source, role));
            continue;
        }
        this.add(i, Feature::new(source, role, Geometry::surfaces(&faces)));
    }
    (this.building, this.lacking)
}

impl Assembler<'_> {
    fn find_sites(&mut self) {
        for object in &self.document.objects {
            let mut site = object.parent.and_then(|parent| self.sites[parent]);
            if object.class == Class::Building && site.is_none() {
                site = Some(SiteId(self.building.sites.len()));
                let name = object.name.clone().or(object.id.clone());
                self.building.sites.push(Site { name, ..Site::default() });
            }
            if let Some(known) = site.map(|site| &mut self.building.sites[site]) {
                known.terrain = known.terrain.or(object.terrain);
                known.storeys_below_ground =
                    known.storeys_below_ground.or(object.storeys_below_ground);
            }
            self.sites.push(site);
        }
    }

    /// Rooms; or, in a file that has none, the units or parts that have interior surfaces.
    fn room_class(&mut self) -> Class {
        let has = |class: Class| self.document.objects.iter().any(|object| object.class == class);
        let substitute = [Class::Unit, Class::Part].into_iter().find(|&class| has(class));
        let lacks_rooms = !self.document.has_rooms && self.document.has_interior_surfaces;
        let Some(class) = substitute.filter(|_| lacks_rooms) else { return Class::Room };
        let message = "the file has no rooms, so its building parts or units are taken for rooms";
        let note = Diagnostic::new(Code::PartsAsRooms, message).in_file(&self.building.file);
        self.building.diagnostics.push(note);
        class
    }

    /// The level of each object that a storey holds, directly or through a unit.
    fn storeys(&self) -> FxHashMap<usize, LevelName> {
        let mut levels: FxHashMap<usize, LevelName> = FxHashMap::default();
        let objects = &self.document.objects;
        for (i, level) in objects.iter().enumerate().filter_map(|(i, o)| Some((i, storey(o)?))) {
            let direct = self.members(i);
            let units =
                direct.iter().filter(|&&j| matches!(objects[j].class, Class::Unit | Class::Group));
            for member in units.flat_map(|&j| self.members(j)).chain(direct.iter().copied()) {
                let known = levels.entry(member).or_insert_with(|| level.clone());
                if level.ordinal < known.ordinal {
                    *known = level.clone();
                }
            }
        }
        levels
    }

    fn members(&self, i: usize) -> Vec<usize> {
        let find = |member: &Member| match member {
            Member::Inline(j) => Some(*j),
            Member::Link(id) => self.document.named.get(id).copied(),
        };
        self.document.objects[i].members.iter().filter_map(find).collect()
    }

    /// An object's shapes at its highest level of detail: all, or only those that are solids or not.
    fn shapes(&mut self, i: usize, solid: Option<bool>) -> Vec<ShapeId> {
        let object = &self.document.objects[i];
        if object.skipped {
            self.lacking.objects.insert(i);
        }
        let best = object.geometries.iter().map(|geometry| geometry.lod).max();
        let detailed = object.geometries.iter().filter(|geometry| Some(geometry.lod) == best);
        let chosen = detailed.filter(|g| solid.is_none_or(|solid| g.is_solid == solid));
        chosen.map(|geometry| geometry.shape).collect()
    }

    /// A room is its solid. Failing that it is its boundary surfaces, and only failing those its
    /// multi-surface, which often holds more than the room.
    fn room(&mut self, i: usize, storey: Option<&LevelName>, options: &Options) {
        let (document, source) = (self.document, self.source(i));
        let object = &document.objects[i];
        let surfaces = self.room_surfaces(i, options);
        let boundary: Vec<ShapeId> = surfaces.iter().flat_map(|&j| self.shapes(j, None)).collect();
        let solid = self.shapes(i, Some(true));
        let mut resolved = document.shapes.resolve(solid.iter().copied());
        let is_solid = resolved.is_whole();
        if !is_solid {
            resolved = document.shapes.resolve(solid.into_iter().chain(boundary.iter().copied()));
        }
        if resolved.faces.iter().all(Face::is_vertical) {
            resolved = document.shapes.resolve(self.shapes(i, None).into_iter().chain(boundary));
        }
        resolved.missing.extend(document.missing_members(object).cloned());
        let faces = self.checked(&source, resolved);

        let words: Vec<String> = object.codes.iter().chain(&object.words).cloned().collect();
        let mapped = words.iter().find_map(|word| mapped_role(word, options));
        let uniclass = object.words.iter().filter(|class| class.starts_with("SL_"));
        let kind = object.codes.iter().chain(uniclass).find_map(|code| room_kind(code));
        let role = mapped.unwrap_or(Role::Space(kind));
        let level = storey.cloned().or_else(|| object.level.as_deref().map(level_label::parse));
        let geometry = if is_solid { Geometry::solid(&faces) } else { Geometry::surfaces(&faces) };
        let room = Feature::new(source.clone(), role, geometry);
        self.add(i, Feature { words, levels: Vec::from_iter(level), ..room });

        let walls = surfaces.into_iter().filter(|&j| document.objects[j].class == Class::Wall);
        let walls =
            document.shapes.resolve(walls.flat_map(|j| self.shapes(j, None)).collect::<Vec<_>>());
        self.lacking.shapes.extend(walls.missing);
        if !walls.faces.is_empty() {
            self.add(i, Feature::new(source, Role::Wall, Geometry::surfaces(&walls.faces)));
        }
    }

    /// The boundary surfaces of a room. Some files list the outer shell of the whole storey among them.
    /// If the room has its own floor, shell surfaces are dropped that extend beyond this floor, or that
    /// are horizontal but classed as walls. A roof is kept if the room has no ceiling.
    fn room_surfaces(&mut self, i: usize, options: &Options) -> Vec<usize> {
        let (objects, mut surfaces) = (&self.document.objects, self.members(i));
        surfaces.retain(|&j| objects[j].class.is_surface());
        let is_floor_or_ceiling =
            |j: &&usize| objects[**j].class == Class::Horizontal && objects[**j].shell.is_none();
        if surfaces.iter().all(|&j| objects[j].shell.is_none()) {
            return surfaces;
        }
        let mut faces = |j: usize| {
            let shapes = self.shapes(j, None);
            self.document.shapes.resolve(shapes).faces
        };
        let horizontals = surfaces.iter().filter(is_floor_or_ceiling).flat_map(|&j| faces(j));
        let extent = horizontals.map(|face| face.bounds()).fold(Bounds::EMPTY, Bounds::join);
        let (has_ceiling, reach) = (extent.size().z >= HEADROOM, extent.widened(options.max_wall));
        surfaces.retain(|&j| match objects[j].shell.filter(|_| !extent.is_empty()) {
            None => true,
            Some(Shell::Roof) if !has_ceiling => true,
            Some(_) => faces(j).iter().all(|face| {
                (face.is_vertical() || objects[j].class == Class::Horizontal || !has_ceiling)
                    && face.exterior().iter().all(|point| reach.covers(point.xy()))
            }),
        });
        surfaces
    }

    fn source(&mut self, i: usize) -> Arc<Source> {
        let Object { line, id, name, attributes, typed_attributes, .. } = &self.document.objects[i];
        let source =
            Source::new(self.building.file.clone(), Place::Line(*line), id.clone(), name.clone());
        let source = Source { attributes: typed_attributes.clone(), ..source };
        let values = attributes.iter().map(|(meaning, value)| (*meaning, value.as_str()));
        Arc::new(rules::apply(source, values, &mut self.building.diagnostics))
    }

    fn add(&mut self, i: usize, feature: Feature) {
        self.building.features.push(Feature { site: self.sites[i], ..feature });
    }

    /// The faces, with a note of whatever could not be read.
    fn checked(&mut self, source: &Source, resolved: Resolved) -> Vec<Face> {
        let more = |count: usize| {
            if count > 1 { format!(", and {} more", count - 1) } else { String::new() }
        };
        let notes = &mut self.building.diagnostics;
        if let Some(id) = resolved.missing.first() {
            let more = more(resolved.missing.len());
            let message = format!("{source} links to {id:?}, which is not in the file{more}");
            notes.push(Diagnostic::new(Code::DanglingLink, message).about(source));
        }
        if let Some(fault) = resolved.faults.first() {
            let message =
                format!("part of {source} is left out: {fault}{}", more(resolved.faults.len()));
            notes.push(Diagnostic::new(Code::BadGeometry, message).about(source));
        }
        self.lacking.shapes.extend(resolved.missing);
        resolved.faces
    }
}

/// The level that an object stands for, if it is a storey with a name or number.
fn storey(object: &Object) -> Option<LevelName> {
    let mut texts = object.name.iter().chain(&object.codes).chain(&object.words);
    let is_group = object.class == Class::Group
        && (object.level.is_some() || texts.any(|text| level_label::names_storey(text)));
    if object.class != Class::Storey && !is_group {
        return None;
    }
    let name =
        object.name.as_deref().map(|name| level_label::parse(name.trim_start_matches("storeyNo_")));
    let number = object.level.as_deref().map(level_label::parse);
    match (name, number) {
        (Some(name), Some(number)) => {
            Some(LevelName { ordinal: name.ordinal.or(number.ordinal), ..name })
        }
        (name, number) => name.or(number),
    }
}
