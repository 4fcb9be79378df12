//! Corrections that are built in code.

use crate::{CellKind, Place};
use geo_types::{LineString, Polygon};
use itertools::Itertools;
use roomgraph_model::source::correction::OUTSIDE;
use std::fmt;
use toml::{Table, Value};

/// One correction, for [`crate::Converter::correct`]. It displays as its entry in a corrections
/// file, and is validated as such an entry is. Coordinates are the source's, and lengths are metres.
///
/// ```
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
/// use roomgraph::{Converter, Correction};
///
/// let rename = Correction::room("Meeting").set("name", "Board room");
/// assert_eq!(rename.to_string(), "[[fix]]\nroom = \"Meeting\"\nset = { name = \"Board room\" }\n");
/// let model = Converter::new(Default::default()).file(path).correct([rename]).convert()?;
/// assert!(model.cells().any(|cell| cell.name() == Some("Board room")));
/// # Ok::<(), roomgraph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Correction {
    /// The action, and then its arguments.
    keys: Vec<(&'static str, Value)>,
    set: Table,
}

fn name(place: impl Into<Place>) -> Value {
    Value::String(match place.into() {
        Place::Name(name) => name,
        Place::Exit => OUTSIDE.to_owned(),
        place => place.into_text(),
    })
}

/// The coordinate list of well-known text.
fn coordinates(line: &LineString) -> String {
    format!("({})", line.coords().map(|point| format!("{} {}", point.x, point.y)).join(", "))
}

impl Correction {
    fn new(action: &'static str, value: impl Into<Value>) -> Self {
        Self { keys: vec![(action, value.into())], set: Table::new() }
    }

    fn argument(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.keys.retain(|(known, _)| *known != key);
        self.keys.push((key, value.into()));
        self
    }

    /// Changes the attributes of a room to those given with [`Self::set`].
    pub fn room(room: impl Into<Place>) -> Self {
        Self::new("room", name(room))
    }

    /// Changes the attributes of a door to those given with [`Self::set`].
    pub fn door(door: impl Into<Place>) -> Self {
        Self::new("door", name(door))
    }

    /// Removes a door, an open passage, or a room with its doors.
    pub fn remove(place: impl Into<Place>) -> Self {
        Self::new("remove", name(place))
    }

    /// Moves a door to the wall at a point.
    pub fn move_door(door: impl Into<Place>, [x, y]: [f64; 2]) -> Self {
        Self::new("move", name(door)).argument("to", format!("{x},{y}"))
    }

    /// Gives each room that has no door an inferred one, as [`crate::Options::infer_doors`] does.
    pub fn infer_doors() -> Self {
        Self::new("infer", "doors")
    }

    /// Adds a door between two rooms, or an exit if one of them is [`Place::Exit`].
    pub fn connect(room: impl Into<Place>, other: impl Into<Place>) -> Self {
        Self::new("connect", vec![name(room), name(other)])
    }

    /// Removes the connections between two rooms, or a room's exits if the other is [`Place::Exit`].
    pub fn disconnect(room: impl Into<Place>, other: impl Into<Place>) -> Self {
        Self::new("disconnect", vec![name(room), name(other)])
    }

    /// Merges rooms into the first of them.
    pub fn merge(rooms: impl IntoIterator<Item = impl Into<Place>>) -> Self {
        Self::new("merge", Vec::from_iter(rooms.into_iter().map(name)))
    }

    /// Splits a room along a line. The largest part keeps the room's id.
    pub fn split(room: impl Into<Place>, along: &LineString) -> Self {
        Self::new("split", name(room))
            .argument("along", format!("LINESTRING {}", coordinates(along)))
    }

    /// Adds a room. Rooms that it overlaps are cut back.
    pub fn add_room(floor: &Polygon) -> Self {
        let mut rings = std::iter::once(floor.exterior()).chain(floor.interiors()).map(coordinates);
        Self::new("add", format!("POLYGON ({})", rings.join(", ")))
    }

    /// Adds a door in the wall at a point.
    pub fn add_door([x, y]: [f64; 2]) -> Self {
        Self::new("add", format!("POINT ({x} {y})"))
    }

    /// Says where in the wall to [connect](Self::connect) or [disconnect](Self::disconnect).
    pub fn at(self, [x, y]: [f64; 2]) -> Self {
        self.argument("at", format!("{x},{y}"))
    }

    /// [Connects](Self::connect) rooms on different floors by stairs, a lift, an escalator or a ramp.
    pub fn by(self, kind: CellKind) -> Self {
        self.argument("by", kind.name())
    }

    /// Sets an attribute, such as `name`, `type`, `level`, `width` or `exit`, to a text, a number or
    /// a boolean.
    pub fn set(mut self, attribute: &str, value: impl ToString) -> Self {
        self.set.insert(attribute.to_owned(), value.to_string().into());
        self
    }
}

impl fmt::Display for Correction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "[[fix]]")?;
        self.keys.iter().try_for_each(|(key, value)| writeln!(f, "{key} = {value}"))?;
        if self.set.is_empty() {
            return Ok(());
        }
        writeln!(f, "set = {}", Value::from(self.set.clone()))
    }
}
