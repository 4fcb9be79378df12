//! The tags of our OpenStreetMap output for what Simple Indoor Tagging cannot state. With them, the file
//! is read back to the same connections.

/// The key of a space or door. Such a space has no ways but its doors and those of [`LEADS_TO`].
pub const KEY: &str = "roomgraph:key";

/// Followed by a number: the key of a space that is reached without a door, on the same or a higher level.
pub const LEADS_TO: &str = "roomgraph:leads_to:";

/// The key of the space that a one-way door leads into, or `up` or `down` for a flight.
pub const ONE_WAY: &str = "roomgraph:oneway";

/// The assumed facts, as in the tables.
pub const ASSUMED: &str = "roomgraph:assumed";

/// It marks what follows from the spaces and doors, such as a footway. That is not read again.
pub const DERIVED: &str = "roomgraph:derived";
