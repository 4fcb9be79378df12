//! Walks the model space, and places the content of each block reference in it.

use super::document::{Block, Document, Entity};
use super::records::{Groups, Record};
use super::shapes::{self, Lines};
use super::text::{self, unescaped};
use super::transform::{Transform, is_in_range};
use roomgraph_geometry::{Vector, Xy, xy};
use roomgraph_model::source::attributes::{Attributes, Type};
use roomgraph_model::source::drawing::{Drawing, Figure, Insert, Layer, Origin, Pen};
use roomgraph_model::{Code, Diagnostic, Error};
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use std::hash::{Hash, Hasher};

/// How deep blocks may lie in blocks.
const MAX_DEPTH: usize = 64;

/// The entities of a drawing, and their vertices and values, with every block expanded.
const MAX_ENTITIES: usize = 2_000_000;
const MAX_VALUES: usize = 60_000_000;

/// The types that never draw a part of a building.
const ANNOTATION: &str = "DIMENSION ARC_DIMENSION LEADER MLEADER MULTILEADER TOLERANCE POINT RAY \
    XLINE VIEWPORT IMAGE WIPEOUT OLE2FRAME ACAD_TABLE ATTDEF SHAPE LIGHT";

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
    let top = Context { to_plan: Transform::NONE, insert: None, is_frozen: false };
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
                self.text(record, origin, context, None)?;
            }
            kind => match shapes::figures(entity, context.to_plan) {
                Some(Ok(figures)) => {
                    self.count(record, 0, figures.iter().flatten().map(Vec::len).sum())?;
                    let pen = self.pen(document, entity, &origin, context);
                    self.figures(figures, origin, matches!(kind, "HATCH" | "SOLID" | "TRACE"), pen);
                }
                Some(Err(cause)) => self.drawing.faults.push((origin, cause)),
                None if ANNOTATION.split_whitespace().any(|known| known == kind) => {}
                None => self.drawing.unread.push((origin, kind.to_owned())),
            },
        }
        Ok(())
    }

    fn text(
        &mut self,
        record: &Record,
        origin: Origin,
        context: Context,
        stamp: Option<Xy>,
    ) -> Result<(), Error> {
        let mut text = text::read(record, origin, context.to_plan);
        // The insertion point of a room tag is inside its room, even if the text extends beyond it.
        text.spots = stamp.map_or(text.spots, |stamp| [stamp, text.spots[0]]);
        self.count(record, 0, text.content.len())?;
        if !text.content.trim().is_empty() && text.spots.into_iter().all(is_in_range) {
            self.drawing.texts.push(text);
        }
        Ok(())
    }

    fn pen(&self, document: &Document, entity: Entity, origin: &Origin, context: Context) -> Pen {
        let line_type = entity.record.text(6).filter(|name| !name.eq_ignore_ascii_case("bylayer"));
        let is_dashed =
            line_type.map_or(self.dashed.contains(&origin.layer), |n| document.is_dashed(n));
        Pen {
            // The numbers 0 and 256 stand for the colours of its block and its layer.
            colour: Some(entity.record.integer(62)).filter(|colour| (1..256).contains(colour)),
            is_dashed,
            width: context.to_plan.turn(xy(shapes::width(entity), 0.0)).length(),
        }
    }

    fn figures(&mut self, figures: Vec<Lines>, origin: Origin, is_fill: bool, pen: Pen) {
        for (i, lines) in figures.into_iter().enumerate() {
            let mut hasher = FxHasher::default();
            origin.layer.hash(&mut hasher);
            // As bytes, which are mixed better than integers: the hash alone tells figures apart.
            let coordinates =
                lines.iter().flatten().flat_map(|point| <[u64; 2]>::from(point.key()));
            coordinates.for_each(|bits| hasher.write(&bits.to_le_bytes()));
            let mut lines = lines.into_iter();
            if let Some(points) = lines.next().filter(|_| self.drawn.insert(hasher.finish())) {
                let (origin, holes) = (numbered(&origin, i), lines.collect());
                self.drawing.figures.push(Figure { origin, points, holes, is_fill, pen });
            }
        }
    }

    fn insert(
        &mut self,
        document: &Document,
        Entity { record, parts }: Entity,
        mut origin: Origin,
        outer: Context,
    ) -> Result<(), Error> {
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
        self.open.push(record.text(2).unwrap_or_default().to_lowercase());
        self.count(record, columns.saturating_mul(rows) - 1, 0)?;
        for copy in 0..columns * rows {
            let [across, up] = [44, 45].map(|code| record.number_or(code, 0.0));
            let offset = xy((copy % columns) as f64 * across, (copy / columns) as f64 * up);
            let to_plan = Transform::of_insert(record, block.base, offset).then(outer.to_plan);
            let inner = Context { to_plan, insert: Some(self.drawing.inserts.len()), is_frozen };
            let (origin, name) = (numbered(&origin, copy), unescaped(block.name));
            self.drawing.inserts.push(Insert { origin, block: name });
            for &entity in &block.entities {
                self.entity(document, entity, inner)?;
            }
            // Attributes are in the coordinates of the reference, not in those of its block.
            for part in parts.iter().filter(|_| copy == 0) {
                let origin = self.origin(part, inner);
                self.text(part, origin, outer, Some(to_plan.apply(block.base)))?;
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

/// The origin of one of the several things that an entity makes. The first keeps the plain id.
fn numbered(origin: &Origin, index: usize) -> Origin {
    let id = |id: &String| if index == 0 { id.clone() } else { format!("{id}.{}", index + 1) };
    Origin { id: origin.id.as_ref().map(id), ..origin.clone() }
}
