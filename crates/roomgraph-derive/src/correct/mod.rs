//! Applies the user's corrections. This is their one interpreter, for derived and stated graphs alike.
//!
//! [`route`] first gives each entry to the building that it concerns.
//!
//! There are two steps. [`rooms`] changes the spaces, after which the doors and passages between them
//! are derived again: an added room gets the door that led nowhere, and a room that is retyped as
//! stairs joins its floors. [`links`] then changes the connections. Entries still act in their
//! order, because the first step records which rooms each name meant at its turn.
//!
//! The graph of an IndoorGML file or a pedestrian network comes in as stated [`Link`]s. They follow
//! their rooms through the first step, and only new rooms and doors get derived connections.
//!
//! Invariant: each entry is reported once, with what it did or with why it does not apply.

mod accounts;
mod additions;
mod apertures;
mod connections;
mod doors;
mod link;
mod links;
mod rooms;
mod routing;
mod shapes;
mod suggestions;
#[cfg(test)]
mod tests;

pub(crate) use accounts::describe;
pub(crate) use additions::Additions;
pub(crate) use apertures::door_sites;
pub(crate) use link::{Link, Location};
pub(crate) use links::apply as links;
pub(crate) use rooms::{Plan, Uncorrected, apply as rooms};
pub(crate) use routing::{Addressee, route};
pub(crate) use suggestions::suggest;
