//! The namespace attributes of a 1.x root element.

use crate::markup::{Markup, put};
use roomgraph_model::options::Version;

/// 1.1 keeps the namespaces of 1.0, and has its schemas in a folder of their own.
pub(super) fn namespaces(version: Version) -> Markup {
    let (mut out, folder) = (Markup::new(), version.name());
    put!(
        &mut out,
        " xmlns:core=\"http://www.opengis.net/indoorgml/1.0/core\"",
        " xmlns:navi=\"http://www.opengis.net/indoorgml/1.0/navigation\"",
        " xmlns:gml=\"http://www.opengis.net/gml/3.2\"",
        " xmlns:xlink=\"http://www.w3.org/1999/xlink\"",
        " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"",
        " xsi:schemaLocation=\"http://www.opengis.net/indoorgml/1.0/core",
    );
    put!(&mut out, " http://schemas.opengis.net/indoorgml/", folder, "/indoorgmlcore.xsd");
    put!(&mut out, " http://www.opengis.net/indoorgml/1.0/navigation");
    put!(&mut out, " http://schemas.opengis.net/indoorgml/", folder, "/indoorgmlnavi.xsd\"");
    out
}
