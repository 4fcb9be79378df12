//! The egress analysis of a whole building.

use crate::{
    BuildingAnalysis, DoorAnalysis, Error, Format, Model, Options, RoomAnalysis, Unverified,
};
use itertools::Itertools;
use roomgraph_write::Overlay;
use roomgraph_write::gis::{Subject, columns};
use std::fmt;
use std::io::{self, Write};
use std::path::Path;

/// The most rooms or doors that the text lists under one heading.
const LISTED: usize = 10;

/// The result of [`Model::analyse`]. It displays as a summary. It is a geometric analysis, not
/// a check of compliance with any building code.
#[derive(Clone, Debug)]
pub struct Analysis<'a> {
    model: &'a Model,
    inner: roomgraph_model::answers::analysis::Analysis,
    options: Box<Options>,
}

impl Model {
    /// The egress route of every room, and the rooms that depend on each door, for the profile, time,
    /// clearance and closed places of `options`. With the default profile, egress routes use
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
        let (mut inner, report) =
            (roomgraph_query::analyse(self.furnished(), options)?, self.report());
        for (i, row) in inner.buildings.iter_mut().enumerate() {
            row.trust = report
                .buildings
                .get(i)
                .map_or(report.trust.verdict, |building| building.trust.verdict)
                .to_owned();
        }
        Ok(Analysis { model: self, inner, options: Box::new(options.clone()) })
    }
}

/// Writes the [`Analysis::buildings`] of any number of analyses as one CSV table.
pub fn write_summary(buildings: &[BuildingAnalysis], mut out: impl Write + Send) -> io::Result<()> {
    roomgraph_write::gis::csv::write_summary(buildings, &mut out)
}

impl Analysis<'_> {
    /// One for each building.
    pub fn buildings(&self) -> &[BuildingAnalysis] {
        &self.inner.buildings
    }

    /// One for each room, corridor, stair and lift.
    pub fn rooms(&self) -> &[RoomAnalysis] {
        &self.inner.rooms
    }

    /// One for each door and exit.
    pub fn doors(&self) -> &[DoorAnalysis] {
        &self.inner.doors
    }

    /// The rooms and corridors whose egress route is longer than [`Options::max_egress`], or that have none.
    pub fn too_far(&self) -> impl Iterator<Item = &RoomAnalysis> {
        self.rooms().iter().filter(|room| room.fails())
    }

    /// The assumed facts that the answers depend on. Those that most spaces depend on come first.
    pub fn to_verify(&self) -> &[Unverified] {
        &self.inner.to_verify
    }

    /// An object with `profile`, `egress_profile`, `max_egress`, `buildings`, `rooms`, `doors` and `to_verify`.
    pub fn to_json(&self) -> String {
        crate::view::report::json(&self.inner)
    }

    /// Writes it as JSON, as tables, or as a coloured picture or page.
    pub fn write(&self, format: Format, mut out: impl Write + Send) -> io::Result<()> {
        let diagnostics = &self.model.report().diagnostics;
        format.write(
            &self.model.inner,
            diagnostics,
            Overlay::Analysis(&self.inner),
            Some(&self.options),
            &mut out,
        )
    }

    /// Writes a file in the format of its extension. If that fails, an existing file is unchanged.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.model.outputs().save(path.as_ref(), |format, out| self.write(format, out))
    }

    /// The tables with these names, for the Python package.
    #[doc(hidden)]
    pub fn tables(&self, names: &[String]) -> Vec<columns::Columns> {
        columns::of(&self.model.inner, Subject::Analysis(&self.inner), names)
    }

    fn describe(&self, room: &RoomAnalysis) -> String {
        let name = self.model.inner.undivided().0[room.cell].to_string();
        let number = room.number.as_ref().filter(|number| !name.contains(*number));
        let number = number.map(|number| format!(", number {}", number.escape_debug()));
        let level = roomgraph_model::Level::called(&room.level);
        format!("{name}{}, {level}", number.unwrap_or_default())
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
        let (spaces, reachable) = (rooms.len(), count(|room| room.reachable));
        writeln!(
            f,
            "Of {spaces} spaces, {reachable} can be reached with the profile {profile:?}."
        )?;
        let (one, several) = (count(|room| room.egress.is_some()), count(|room| room.ways_out > 1));
        writeln!(f, "With the profile {egress_profile:?}, {one} have an egress route.")?;
        writeln!(f, "Spaces with two or more independent egress routes: {several}.")?;
        if let Some(most) = self.inner.max_egress {
            let passing = count(|room| room.result == Some("pass"));
            let failing = self.too_far().count();
            writeln!(f, "Egress limit of {most} m: {passing} rooms pass and {failing} fail.")?;
        }
        match count(|room| !room.verified) {
            0 => writeln!(f, "No answer depends on an assumed fact.")?,
            some => writeln!(
                f,
                "The answers for {some} spaces are unverified: they depend on assumed facts."
            )?,
        }
        let line = |row: &BuildingAnalysis| {
            let longest = row
                .longest_egress
                .map(|metres| format!(", the longest {metres:.1} m"))
                .unwrap_or_default();
            let failing =
                row.failing.map(|count| format!("; rooms that fail: {count}")).unwrap_or_default();
            format!(
                "{:?} ({}): {} of {} spaces have an egress route{longest}{failing}",
                row.building, row.trust, row.with_egress, row.spaces
            )
        };
        if self.buildings().len() > 1 {
            list(f, "Buildings:", self.buildings().iter().map(line))?;
        }
        let farthest = rooms.iter().filter_map(|room| Some((room.egress?, room)));
        let farthest = farthest.sorted_by(|a, b| b.0.total_cmp(&a.0));
        let line = |(egress, room): (f64, &RoomAnalysis)| {
            let remarks = [
                room.common_path.map(|length| format!("common path of travel: {length:.1} m")),
                room.stair_distance
                    .map(|length| format!("distance to an enclosed stair: {length:.1} m")),
                room.by_elevator.then(|| "uses a lift".to_owned()),
                (!room.verified).then(|| "unverified".to_owned()),
            ];
            let result = room.result.map(|result| format!("{result}  ")).unwrap_or_default();
            let remarks = remarks.into_iter().flatten().join("; ");
            format!("{egress:6.1} m  {result}{} ({remarks})", self.describe(room))
        };
        list(f, "Longest egress routes:", farthest.map(line))?;
        let blocked = rooms.iter().filter_map(|room| Some((room, room.blocked_by.as_ref()?)));
        let line = |(room, cause)| format!("{}: {cause}", self.describe(room));
        list(f, "Blocked spaces:", blocked.collect_vec().into_iter().map(line))?;
        let doors = self.doors().iter().filter(|door| door.rooms.len() > 1);
        let doors = doors.sorted_by(|a, b| b.area.total_cmp(&a.area));
        let line = |door: &DoorAnalysis| {
            let width = match door.width.filter(|_| !door.assumed.contains(crate::Fact::Width)) {
                Some(width) => format!("{width:.2} m wide"),
                None => "width not known".to_owned(),
            };
            let name = door.id.as_ref().unwrap_or(&door.key);
            let (area, kind, spaces) = (door.area, door.kind, door.rooms.len());
            format!("{area:8.1} m²  {kind} {name:?}, {width}, serves {spaces} spaces")
        };
        list(f, "Doors that are the only way out for several spaces:", doors.map(line))?;
        let line = |entry: &Unverified| {
            format!("{:6}  {}: {}", entry.rooms, entry.fact.name(), entry.description)
        };
        let heading = "Assumed facts to verify, with the number of spaces that depend on each:";
        list(f, heading, self.to_verify().iter().map(line))?;
        write!(f, "This is a geometric analysis, not a check of compliance with any building code.")
    }
}
