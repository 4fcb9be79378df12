//! Assigns persistent keys and ids, if the options ask for them or the input stores keys.

use crate::{Error, Ids, Options};
use roomgraph_model::IndoorModel;
use roomgraph_rules::names::keys;

pub(crate) fn assign(
    model: &mut IndoorModel,
    previous: Option<&IndoorModel>,
    options: &Options,
) -> Result<(), Error> {
    let mut sources = model.cells.iter().flat_map(|cell| cell.sources.first());
    let has_stored = sources.any(|source| source.stored_key.is_some());
    if previous.is_none() && options.ids == Ids::Position && !has_stored {
        return Ok(());
    }
    let carried = previous.map(|old| roomgraph_query::diff::carried(old, model)).transpose()?;
    let keys = keys::carrying(model, &carried.unwrap_or_default());
    model.stable_ids =
        (options.ids == Ids::Stable).then(|| roomgraph_rules::names::stable_ids::of(model, &keys));
    model.stored_keys = Some(keys);
    Ok(())
}
