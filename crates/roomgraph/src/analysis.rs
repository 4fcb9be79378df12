//! The ways out of a whole building.

use crate::{DoorAnalysis, Error, Format, Model, Options, RoomAnalysis};
use roomgraph_write::Overlay;
use std::fmt;
use std::io::{self, Write};
use std::path::Path;

/// So many rooms or doors are listed under each heading of the text.
const LISTED: usize = 10;

/// The result of [`Model::analyse`]. It displays as a summary. It is geometry, and no approval under
/// any building code.
#[derive(Clone, Debug)]
pub struct Analysis<'a> {
    model: &'a Model,
    inner: roomgraph_model::analysis::Analysis,
}

impl Model {
    /// The way out of every room, and what depends on every door, for the profile, time, clearance
    /// and closed places of `options`.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
    /// let mut options = roomgraph::Options::default();
    /// options.max_egress = Some(60.0);
    /// let model = roomgraph::convert(path)?;
    /// assert_eq!(model.analyse(&options)?.too_far().count(), 0);
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn analyse(&self, options: &Options) -> Result<Analysis<'_>, Error> {
        options.validate()?;
        Ok(Analysis { model: self, inner: roomgraph_query::analyse(&self.inner, options)? })
    }
}

impl Analysis<'_> {
    /// One for each room, corridor, stair and lift.
    pub fn rooms(&self) -> &[RoomAnalysis] {
        &self.inner.rooms
    }

    /// One for each door and exit.
    pub fn doors(&self) -> &[DoorAnalysis] {
        &self.inner.doors
    }

    /// The rooms and corridors whose way out is longer than [`Options::max_egress`], or that have none.
    pub fn too_far(&self) -> impl Iterator<Item = &RoomAnalysis> {
        self.rooms().iter().filter(|room| self.inner.exceeds(room))
    }

    /// `{"profile": ..., "max_egress": ..., "rooms": [...], "doors": [...]}`
    pub fn to_json(&self) -> String {
        // Plain data with string keys always serialises.
        serde_json::to_string_pretty(&self.inner).unwrap_or_default() + "\n"
    }

    /// Writes it as JSON, as tables, or as a coloured picture or page.
    pub fn write(&self, format: Format, mut out: impl Write + Send) -> io::Result<()> {
        format.write(
            &self.model.inner,
            &self.model.report().diagnostics,
            Overlay::Analysis(&self.inner),
            &mut out,
        )
    }

    /// Writes a file in the format of its extension. If that fails, an older file stays whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        crate::output::save(self.model.outputs(), path.as_ref(), |format, out| {
            self.write(format, out)
        })
    }

    fn called(&self, room: &RoomAnalysis) -> String {
        format!(
            "{}, {}",
            self.model.inner.undivided().0[room.cell],
            roomgraph_model::Level::called(&room.level)
        )
    }
}

fn list(
    f: &mut fmt::Formatter,
    heading: &str,
    lines: impl ExactSizeIterator<Item = String>,
) -> fmt::Result {
    let count = lines.len();
    if count > 0 {
        writeln!(f, "{heading}")?;
    }
    lines.take(LISTED).try_for_each(|line| writeln!(f, "  {line}"))?;
    if count > LISTED { writeln!(f, "  and {} more", count - LISTED) } else { Ok(()) }
}

impl fmt::Display for Analysis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (rooms, profile) = (self.rooms(), &self.inner.profile);
        let count =
            |test: fn(&RoomAnalysis) -> bool| rooms.iter().filter(|room| test(room)).count();
        writeln!(
            f,
            "For the profile {profile:?}, of {} spaces {} can be reached, {} have a way out, and {} have several.",
            rooms.len(),
            count(|room| room.reachable),
            count(|room| room.egress.is_some()),
            count(|room| room.ways_out > 1)
        )?;
        let mut farthest =
            Vec::from_iter(rooms.iter().filter_map(|room| Some((room.egress?, room))));
        farthest.sort_by(|a, b| b.0.total_cmp(&a.0));
        let line = |(egress, room): &(f64, &RoomAnalysis)| {
            let (lift, common) = (
                if room.by_elevator { ", by a lift" } else { "" },
                room.common_path.unwrap_or(0.0),
            );
            format!(
                "{egress:6.1} m  {}: {common:.1} m of it with no choice{lift}",
                self.called(room)
            )
        };
        list(f, "The longest ways out:", farthest.iter().map(line))?;
        let blocked =
            Vec::from_iter(rooms.iter().filter_map(|room| Some((room, room.blocked_by.as_ref()?))));
        list(
            f,
            "Blocked:",
            blocked.iter().map(|(room, cause)| format!("{}: {cause}", self.called(room))),
        )?;
        let mut doors = Vec::from_iter(self.doors().iter().filter(|door| door.rooms.len() > 1));
        doors.sort_by(|a, b| b.area.total_cmp(&a.area));
        let line = |door: &&DoorAnalysis| {
            format!(
                "{:8.1} m²  {} {:?}, for {} spaces",
                door.area,
                door.kind,
                door.id.as_ref().unwrap_or(&door.key),
                door.rooms.len()
            )
        };
        list(f, "The doors that several spaces depend on:", doors.iter().map(line))?;
        write!(f, "This is geometry, and no approval under any building code.")
    }
}
