//! Where a point or a room is.

use crate::{Bearing, Candidate, Error, Model, Options};
use roomgraph_model::answers::location;
use roomgraph_query::{fingerprint_lookup, locate};
use std::fmt;
use std::ops::Deref;

/// A location in every layer, and as GB/T 35627 describes it. It displays as text.
#[derive(Clone, Debug)]
pub struct Location(location::Location);

impl Model {
    /// Where a point is. It is in the output's coordinates, or else in the input's.
    ///
    /// `references` are the ids or names of rooms to take bearings from; by default, the point's room.
    pub fn locate(
        &self,
        point: [f64; 3],
        references: &[&str],
        options: &Options,
    ) -> Result<Location, Error> {
        options.validate()?;
        locate::point(&self.inner, point, references, roomgraph_derive::neighbours, options)
            .map(Location)
    }

    /// Where the middle of a room is. The default references are its neighbours.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
    /// let model = roomgraph::convert(path)?;
    /// let location = model.locate_room("Triage", &["Pharmacy"], &roomgraph::Options::default())?;
    /// let bearing = location.relative[0].bearing;
    /// assert_eq!((bearing.horizontal_angle, bearing.distance), (90.0, 4.5));
    /// assert!((model.resolve("Pharmacy", bearing)?[0] - 6.65).abs() < 1e-6);
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn locate_room(
        &self,
        room: &str,
        references: &[&str],
        options: &Options,
    ) -> Result<Location, Error> {
        options.validate()?;
        locate::room(&self.inner, room, references, roomgraph_derive::neighbours, options)
            .map(Location)
    }

    /// The point, in the output's coordinates, at a bearing from the middle of a room.
    pub fn resolve(&self, reference: &str, bearing: Bearing) -> Result<[f64; 3], Error> {
        locate::resolve(&self.inner, reference, bearing)
    }

    /// The spaces in which these sensors, and no others of their layers, are received. Those with
    /// the largest such floor area come first.
    pub fn rooms_receiving(
        &self,
        sensors: &[&str],
        options: &Options,
    ) -> Result<Vec<Candidate>, Error> {
        options.validate()?;
        fingerprint_lookup::rooms(&self.inner, sensors, options)
    }
}

impl Location {
    /// All its fields as JSON.
    pub fn to_json(&self) -> String {
        crate::view::report::json(&self.0)
    }

    /// An IndoorLocationGML document.
    pub fn to_gml(&self) -> String {
        roomgraph_write::location::indoor_location_gml(&self.0)
    }
}

impl Deref for Location {
    type Target = location::Location;
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut row = |key: &str, value: String| {
            let line = format!("{:<14}{value}", format!("{key}: "));
            writeln!(f, "{}", line.replace(char::is_control, " "))
        };
        let called = |ids: String, name: &Option<String>| match name {
            Some(name) if *name != ids => format!("{name} ({ids})"),
            _ => ids,
        };
        for layer in &self.layers {
            let cell = match layer.index.map(|_| called(layer.cells.join(" + "), &layer.name)) {
                None => "none".to_owned(),
                Some(cell) if cell.is_empty() => "wall".to_owned(),
                Some(cell) => cell,
            };
            row(&layer.layer, cell)?;
        }
        let [x, y, z] = self.absolute.position;
        let crs = self.absolute.crs.as_deref().unwrap_or("local metres");
        row("position", format!("{x:.2}, {y:.2}, {z:.2} in {crs}"))?;
        if let Some([east, north]) = self.absolute.degrees {
            row("lon, lat", format!("{east:.7}, {north:.7}"))?;
        }
        if let Some(room) = &self.semantic {
            row("floor", room.floor.clone())?;
            row("function", room.function.to_owned())?;
            room.name.iter().try_for_each(|name| row("name", name.clone()))?;
            room.room_number.iter().try_for_each(|number| row("room number", number.clone()))?;
        }
        for relative in &self.relative {
            let Bearing { horizontal_angle, vertical_angle, distance, .. } = relative.bearing;
            let topology = relative.topology.unwrap_or("not joined");
            let words = [relative.direction, relative.order, topology].join(", ").to_lowercase();
            let reference = called(relative.reference.clone(), &relative.name);
            let angles = format!("{horizontal_angle:.1}° from north and {vertical_angle:.1}° up");
            row("relative", format!("{distance:.2} m from {reference}, at {angles}: {words}"))?;
        }
        Ok(())
    }
}
