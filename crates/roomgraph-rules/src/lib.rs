//! What words and attributes mean. Readers, the derivation, queries and writers all ask here, so
//! that they agree.
//!
//! | Module | Decides |
//! |---|---|
//! | [`lexicon`] | What a word in a name, a category, a CAD layer or a caption stands for |
//! | [`level_label`] | Which storey a label such as `B1` or `2.OG` means |
//! | [`storeys`] | Which floor heights belong to one storey |
//! | [`categories`] | What the user's `[categories]` map to |
//! | [`access`] | Who may pass a door or enter a space, and how long that takes |
//! | [`names`] | Keys, stable ids, and which room or door a name means |
//! | [`wording`] | The phrases of directions, and what they call a room |
//! | [`descriptions`] | The `key="value"` pairs in an IndoorGML description |
//!
//! This crate depends only on `roomgraph-geometry` and `roomgraph-model`, and does no I/O.

pub mod access;
pub mod categories;
pub mod descriptions;
pub mod level_label;
pub mod lexicon;
pub mod names;
pub mod storeys;
pub mod wording;
