//! The ways out of a whole building.

use crate::{DoorAnalysis, Error, Format, Model, Options, RoomAnalysis, Unverified};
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
    inner: roomgraph_model::answers::analysis::Analysis,
}

impl Model {
    /// The way out of every room, and what depends on every door, for the profile, time, clearance
    /// and closed places of `options`. With the default profile, the ways out are those of
    /// `evacuation`: see [`Options::egress_profile`].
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
        Ok(Analysis { model: self, inner: roomgraph_query::analyse(self.furnished(), options)? })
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
        self.rooms().iter().filter(|room| room.fails())
    }

    /// The assumed facts that the answers depend on. Those that most spaces depend on come first.
    pub fn to_verify(&self) -> &[Unverified] {
        &self.inner.to_verify
    }

    /// An object with `profile`, `egress_profile`, `max_egress`, `rooms`, `doors` and `to_verify`.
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
        let name = self.model.inner.undivided().0[room.cell].to_string();
        let number = room.number.as_ref().filter(|number| !name.contains(*number));
        let number = number.map(|number| format!(", number {}", number.escape_debug()));
        format!(
            "{name}{}, {}",
            number.unwrap_or_default(),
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
        let (rooms, profile, egress_profile) =
            (self.rooms(), &self.inner.profile, &self.inner.egress_profile);
        let count =
            |test: fn(&RoomAnalysis) -> bool| rooms.iter().filter(|room| test(room)).count();
        writeln!(
            f,
            "Of {} spaces, {} can be reached with the profile {profile:?}.",
            rooms.len(),
            count(|room| room.reachable)
        )?;
        writeln!(
            f,
            "With the profile {egress_profile:?}, {} have a way out, and {} have several.",
            count(|room| room.egress.is_some()),
            count(|room| room.ways_out > 1)
        )?;
        if let Some(most) = self.inner.max_egress {
            let passing = count(|room| room.result == Some("pass"));
            writeln!(
                f,
                "Against the limit of {most} m, {passing} pass and {} fail.",
                self.too_far().count()
            )?;
        }
        match count(|room| !room.verified) {
            0 => writeln!(f, "No answer depends on an assumed fact.")?,
            some => writeln!(
                f,
                "The answers for {some} spaces are unverified: they depend on assumed facts."
            )?,
        }
        let mut farthest =
            Vec::from_iter(rooms.iter().filter_map(|room| Some((room.egress?, room))));
        farthest.sort_by(|a, b| b.0.total_cmp(&a.0));
        let line = |(egress, room): &(f64, &RoomAnalysis)| {
            let remarks = [
                room.common_path.map(|length| format!("common path of travel: {length:.1} m")),
                room.stair_distance.map(|length| format!("to an enclosed stair: {length:.1} m")),
                room.by_elevator.then(|| "by a lift".to_owned()),
                (!room.verified).then(|| "unverified".to_owned()),
            ];
            let result = room.result.map(|result| format!("{result}  ")).unwrap_or_default();
            let remarks = Vec::from_iter(remarks.into_iter().flatten()).join("; ");
            format!("{egress:6.1} m  {result}{} ({remarks})", self.called(room))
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
            let width = match door.width.filter(|_| !door.assumed.contains(crate::Fact::Width)) {
                Some(width) => format!("{width:.2} m wide"),
                None => "width not known".to_owned(),
            };
            let name = door.id.as_ref().unwrap_or(&door.key);
            format!(
                "{:8.1} m²  {} {name:?}, {width}, for {} spaces",
                door.area,
                door.kind,
                door.rooms.len()
            )
        };
        list(f, "The doors that several spaces depend on:", doors.iter().map(line))?;
        let line = |entry: &Unverified| {
            format!("{:6}  {}: {}", entry.rooms, entry.fact.name(), entry.description)
        };
        list(
            f,
            "To measure or check, by the number of spaces that depend on it:",
            self.to_verify().iter().map(line),
        )?;
        write!(f, "This is geometry, and no approval under any building code.")
    }
}
