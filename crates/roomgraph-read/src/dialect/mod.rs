//! Recognises the specification that a table follows, such as IMDF, and translates it to a generic plan.
//!
//! A specification is recognised from its attributes, whatever the file format.

mod floors;
mod imdf;
mod imdf_listings;
mod indoor_tagging;
mod japan;
pub(crate) mod level_table;
mod osm_extension;
mod osm_nodes;
mod osm_rules;
mod relationships;
mod swiss;
mod translation;

use crate::plan::Table;
use roomgraph_model::{Error, Options};

/// `manifest` is that of an IMDF archive, or null.
pub(crate) fn translate(
    tables: &mut [Table],
    manifest: &serde_json::Value,
    options: &Options,
) -> Result<(), Error> {
    japan::translate(tables, options);
    imdf::translate(tables, manifest, options);
    indoor_tagging::translate(tables, options)?;
    tables.iter_mut().try_for_each(|table| swiss::translate(table, options))?;
    level_table::translate(tables, options);
    Ok(())
}
