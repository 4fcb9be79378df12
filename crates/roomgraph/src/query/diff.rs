//! The differences between two models.

use crate::{Difference, Error, Model};
use std::io::{self, Write};

/// What was added, removed and changed from one model to another. Rooms are matched by their ids, and
/// else by their places. It fails only if the two coordinate systems cannot be related.
///
/// ```
/// use roomgraph::{Converter, Feature};
/// let office = || Feature::rectangle([0., 0.], [4., 4.]).id("office");
/// let old = Converter::new(Default::default()).plan([office(), Feature::point([0., 2.])]).convert()?;
/// let new = Converter::new(Default::default()).plan([office()]).convert()?;
/// assert_eq!(roomgraph::diff(&old, &new)?.cut_off, ["office"]);
/// # Ok::<(), roomgraph::Error>(())
/// ```
pub fn diff(old: &Model, new: &Model) -> Result<Difference, Error> {
    roomgraph_query::diff::diff(&old.inner, &new.inner)
}

/// Writes a difference as a page that marks each change on the plan, with its old and new values.
pub fn write_difference(difference: &Difference, mut out: impl Write + Send) -> io::Result<()> {
    roomgraph_write::html::difference::write(difference, &mut out)
}
