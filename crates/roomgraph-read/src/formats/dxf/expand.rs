//! Walks the model space, and places the content of each block reference in it.

use super::document::{Block, Document, Entity};
use super::records::{Groups, Record};
use super::shapes::{self, Lines};
use super::text::{self, unescaped};
use super::transform::{Transform, direction, is_in_range};
use crate::formats::clip::Clip;
use roomgraph_geometry::{Segment, Vector, xy};
use roomgraph_model::source::attributes::{Attributes, Type};
use roomgraph_model::source::drawing::{
    Dimension, Drawing, Figure, Insert, Layer, Origin, Pen, Text,
};
use roomgraph_model::{Code, Diagnostic, Error};
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use std::hash::{Hash, Hasher};

/// How deep blocks may lie in blocks.
const MAX_DEPTH: usize = 64;

/// The entities of a drawing, and their vertices and values, with every block expanded.
const MAX_ENTITIES: usize = 2_000_000;
const MAX_VALUES: usize = 60_000_000;

/// The attributes of a room tag lie within this many letter heights of its insertion point.
const TAG_SIZE: f64 = 2.0;

/// The types that never draw a part of a building.
const ANNOTATION: &str = "ARC_DIMENSION TOLERANCE POINT RAY XLINE VIEWPORT IMAGE WIPEOUT \
    OLE2FRAME ACAD_TABLE ATTDEF SHAPE LIGHT";

pub(super) fn model_space(
    file: &str,
    document: &Document,
    notes: &mut Vec<Diagnostic>,
) -> Result<Drawing, Error> {
    let mut walk = Walk { file, ..Walk::default() };
    for record in &document.layers {
        let layer = walk.layer(record.text(2).unwrap_or_default());
        if record.text(6).is_some_and(|name| document.is_dashed(name)) {
            walk.dashed.insert(layer);
        }
        let layer = &mut walk.drawing.layers[layer];
        (layer.is_off, layer.is_frozen) = (record.integer(62) < 0, record.integer(70) & 1 != 0);
    }
    let top =
        Context { to_plan: Transform::NONE, insert: None, is_frozen: false, pen: Pen::default() };
    for &entity in document.entities.iter().filter(|entity| entity.record.integer(67) == 0) {
        walk.entity(document, entity, top)?;
    }
    notes.append(&mut walk.notes);
    Ok(walk.drawing)
}

#[derive(Default)]
struct Walk<'a> {
    file: &'a str,
    drawing: Drawing,
    notes: Vec<Diagnostic>,
    /// By name in lower case.
    layers: FxHashMap<String, usize>,
    /// The layers whose lines are dashed, unless they say otherwise.
    dashed: FxHashSet<usize>,
    /// The blocks that are being expanded.
    open: Vec<String>,
    /// The clipping boundaries of their references.
    clips: Vec<Clip>,
    /// The blocks for which a fault has been reported.
    reported: FxHashSet<String>,
    /// A hash of each figure, by which copies that lie on top of it are left out.
    drawn: FxHashSet<u64>,
    entities: usize,
    values: usize,
}

#[derive(Clone, Copy)]
struct Context {
    to_plan: Transform,
    insert: Option<usize>,
    /// Whether a reference round it is on a frozen layer, which hides all that is in it.
    is_frozen: bool,
    /// That of the innermost reference, for what is drawn `BYBLOCK`.
    pen: Pen,
}

impl Walk<'_> {
    fn layer(&mut self, name: &str) -> usize {
        let name = if name.contains('\\') { unescaped(name) } else { name.to_owned() };
        *self.layers.entry(name.to_lowercase()).or_insert_with(|| {
            self.drawing.layers.push(Layer { name, is_off: false, is_frozen: false });
            self.drawing.layers.len() - 1
        })
    }

    fn origin(&mut self, record: &Record, context: Context) -> Origin {
        let outer = context.insert.map(|insert| self.drawing.inserts[insert].origin.clone());
        let (name, handle) = (record.text(8).unwrap_or("0"), record.text(5));
        let attributes = outer.as_ref().and_then(|outer| outer.attributes.clone());
        let (layer, id) = match outer {
            None => (self.layer(name), handle.map(str::to_owned)),
            Some(outer) => (
                if name == "0" || context.is_frozen { outer.layer } else { self.layer(name) },
                outer.id.zip(handle).map(|(outer, inner)| format!("{outer}/{inner}")),
            ),
        };
        Origin { id, place: record.place, layer, insert: context.insert, attributes }
    }

    fn count(&mut self, record: &Record, entities: usize, values: usize) -> Result<(), Error> {
        self.entities = self.entities.saturating_add(entities);
        self.values += values;
        let limit = match (self.entities > MAX_ENTITIES, self.values > MAX_VALUES) {
            (true, _) => format!("{MAX_ENTITIES} entities"),
            (_, true) => format!("{MAX_VALUES} vertices and values"),
            _ => return Ok(()),
        };
        let block = self.open.first().map(|name| format!(", in the block {name:?}"));
        let cause = format!(
            "the drawing expands to over the limit of {limit}{}; export one floor, without its detail",
            block.unwrap_or_default()
        );
        Err(Error::in_file(self.file, record.place, cause))
    }

    fn entity(
        &mut self,
        document: &Document,
        entity: Entity,
        context: Context,
    ) -> Result<(), Error> {
        let record = entity.record;
        self.count(record, 1, record.groups.len() + entity.parts.len())?;
        if record.integer(60) == 1 {
            return Ok(());
        }
        let origin = self.origin(record, context);
        let is_constant = record.kind == "ATTDEF" && record.integer(70) & 2 != 0;
        match record.kind {
            "INSERT" => self.insert(document, entity, origin, context)?,
            kind if is_constant || matches!(kind, "TEXT" | "MTEXT") => {
                self.text(record, text::read(record, origin, context.to_plan))?;
            }
            "MULTILEADER" | "MLEADER" => {
                self.text(record, text::of_leader(record, origin, context.to_plan))?;
            }
            "LEADER" => {
                if let [tip, .., tail] = record.points(10)[..] {
                    let [tail, tip] = [tail, tip].map(|end| context.to_plan.apply(end));
                    self.drawing.leaders.extend(
                        (is_in_range(tail) && is_in_range(tip)).then(|| Segment::new(tail, tip)),
                    );
                }
            }
            "DIMENSION" => {
                self.drawing.dimensions.extend(dimension(document, record, origin, context.to_plan))
            }
            kind => match shapes::figures(entity, context.to_plan) {
                Some(Ok(figures)) => {
                    let pen = self.pen(document, entity, &origin, context);
                    self.figures(record, figures, &origin, pen)?;
                }
                Some(Err(cause)) => self.drawing.faults.push((origin, cause)),
                None if ANNOTATION.split_whitespace().any(|known| known == kind) => {}
                None => {
                    #[cfg(feature = "dwg")]
                    if let Some(graphics) = super::proxy::read(record, &origin, context.to_plan) {
                        let pen = self.pen(document, entity, &origin, context);
                        let figures = graphics.lines.into_iter().map(|line| vec![line]).collect();
                        self.figures(record, figures, &origin, pen)?;
                        graphics.texts.into_iter().try_for_each(|text| self.text(record, text))?;
                        if !graphics.is_partial {
                            return Ok(());
                        }
                    }
                    self.drawing.unread.push((origin, kind.to_owned()));
                }
            },
        }
        Ok(())
    }

    fn text(&mut self, record: &Record, text: Text) -> Result<(), Error> {
        self.count(record, 0, text.content.len())?;
        if !text.content.trim().is_empty()
            && text.spots.into_iter().all(is_in_range)
            && self.clips.iter().all(|clip| clip.shows(text.spots[0]))
        {
            self.drawing.texts.push(text);
        }
        Ok(())
    }

    fn pen(&self, document: &Document, entity: Entity, origin: &Origin, context: Context) -> Pen {
        let is_dashed = match entity.record.text(6) {
            Some(name) if name.eq_ignore_ascii_case("byblock") => context.pen.is_dashed,
            Some(name) if !name.eq_ignore_ascii_case("bylayer") => document.is_dashed(name),
            _ => self.dashed.contains(&origin.layer),
        };
        // The numbers 0 and 256 stand for the colours of its block and its layer.
        let colour = match entity.record.number_or(62, 256.0) as i64 {
            0 => context.pen.colour,
            colour => (1..256).contains(&colour).then_some(colour),
        };
        Pen {
            colour,
            is_dashed,
            width: context.to_plan.turn(xy(shapes::width(entity), 0.0)).length(),
        }
    }

    fn figures(
        &mut self,
        record: &Record,
        mut figures: Vec<Lines>,
        origin: &Origin,
        pen: Pen,
    ) -> Result<(), Error> {
        self.count(record, 0, figures.iter().flatten().map(Vec::len).sum())?;
        let is_fill = matches!(record.kind, "HATCH" | "SOLID" | "TRACE");
        for clip in &self.clips {
            figures = figures.into_iter().flat_map(|lines| clip.cut(lines, is_fill)).collect();
        }
        for (i, lines) in figures.into_iter().enumerate() {
            let mut hasher = FxHasher::default();
            origin.layer.hash(&mut hasher);
            // As bytes, which are mixed better than integers: the hash alone tells figures apart.
            let coordinates =
                lines.iter().flatten().flat_map(|point| <[u64; 2]>::from(point.key()));
            coordinates.for_each(|bits| hasher.write(&bits.to_le_bytes()));
            let mut lines = lines.into_iter();
            if let Some(points) = lines.next().filter(|_| self.drawn.insert(hasher.finish())) {
                let (origin, holes) = (numbered(origin, i), lines.collect());
                self.drawing.figures.push(Figure { origin, points, holes, is_fill, pen });
            }
        }
        Ok(())
    }

    fn insert(
        &mut self,
        document: &Document,
        entity: Entity,
        mut origin: Origin,
        outer: Context,
    ) -> Result<(), Error> {
        let Entity { record, parts } = entity;
        let Some(block) = self.block(document, record) else { return Ok(()) };
        let mut attributes = Attributes::default();
        for part in parts {
            let text = text::read(part, origin.clone(), outer.to_plan);
            attributes.push(&text.tag.unwrap_or_default(), Type::Text, text.content.trim());
        }
        if !attributes.is_empty() {
            origin.attributes = Some(attributes.into());
        }
        let [columns, rows] = [70, 71].map(|code| record.integer(code).max(1) as usize);
        let is_frozen = outer.is_frozen || self.drawing.layers[origin.layer].is_frozen;
        let pen = self.pen(document, entity, &origin, outer);
        let filter = record.text(5).and_then(|handle| document.clips.get(handle));
        self.open.push(record.text(2).unwrap_or_default().to_lowercase());
        self.count(record, columns.saturating_mul(rows) - 1, 0)?;
        for copy in 0..columns * rows {
            let [across, up] = [44, 45].map(|code| record.number_or(code, 0.0));
            let offset = xy((copy % columns) as f64 * across, (copy / columns) as f64 * up);
            let to_plan = Transform::of_insert(record, block.base, offset).then(outer.to_plan);
            let inner =
                Context { to_plan, insert: Some(self.drawing.inserts.len()), is_frozen, pen };
            let (origin, name) = (numbered(&origin, copy), unescaped(block.name));
            self.drawing.inserts.push(Insert { origin, block: name });
            let outer_clips = self.clips.len();
            self.clips.extend(filter.and_then(|filter| super::clip::read(filter, to_plan)));
            for &entity in &block.entities {
                self.entity(document, entity, inner)?;
            }
            self.clips.truncate(outer_clips);
            // Attributes are in the coordinates of the reference, not in those of its block.
            for part in parts.iter().filter(|_| copy == 0) {
                let mut text = text::read(part, self.origin(part, inner), outer.to_plan);
                // The insertion point of a room tag is inside its room, even if the text extends beyond it.
                // But text that has been moved away from that point labels the place where it is seen.
                let (point, middle) = (to_plan.apply(block.base), text.spots[0]);
                let is_moved = text.is_visible
                    && part.text(10).is_some()
                    && point.distance(middle) > text.half_line.length() + TAG_SIZE * text.height;
                text.spots = if is_moved { [middle, point] } else { [point, middle] };
                self.text(part, text)?;
            }
        }
        self.open.pop();
        Ok(())
    }

    /// The block that a reference names, if it can be expanded here.
    fn block<'d>(&mut self, document: &'d Document, record: &Record) -> Option<&'d Block<'d>> {
        let name = record.text(2).unwrap_or_default();
        let key = name.to_lowercase();
        let (code, cause) = match document.blocks.get(&key) {
            None => (Code::DanglingLink, "the file does not define it".to_owned()),
            Some(block) if block.is_external => (
                Code::DanglingLink,
                "it is an external reference; bind it before export".to_owned(),
            ),
            Some(_) if self.open.contains(&key) => {
                (Code::BadGeometry, "it contains itself".to_owned())
            }
            Some(_) if self.open.len() >= MAX_DEPTH => {
                (Code::BadGeometry, format!("it lies over {MAX_DEPTH} blocks deep"))
            }
            block => return block,
        };
        if self.reported.insert(key) {
            let message = format!("a reference to the block {name:?} is left out: {cause}");
            let mut note = Diagnostic::new(code, message).in_file(self.file);
            note.place = record.place.describe();
            self.notes.push(note);
        }
        None
    }
}

/// A linear or aligned dimension. Its block holds the text as it is displayed.
fn dimension(
    document: &Document,
    record: &Record,
    origin: Origin,
    to_plan: Transform,
) -> Option<Dimension> {
    let (from, to) = (record.point(13), record.point(14));
    let axis = match record.integer(70) & 7 {
        0 => direction(record.number_or(50, 0.0).to_radians()),
        1 => (to - from).unit(),
        _ => return None,
    };
    let line = Segment::new(to_plan.apply(from), to_plan.apply(from + axis * axis.dot(to - from)));
    let block = document.blocks.get(&record.text(2)?.to_lowercase())?;
    let shown = block.entities.iter().find(|entity| entity.record.kind.ends_with("TEXT"))?;
    let text = text::read(shown.record, origin, to_plan).content;
    (is_in_range(line.a) && is_in_range(line.b)).then(|| Dimension { length: line.length(), text })
}

/// The origin of one of the several things that an entity makes. The first keeps the plain id.
fn numbered(origin: &Origin, index: usize) -> Origin {
    let id = |id: &String| if index == 0 { id.clone() } else { format!("{id}.{}", index + 1) };
    Origin { id: origin.id.as_ref().map(id), ..origin.clone() }
}
