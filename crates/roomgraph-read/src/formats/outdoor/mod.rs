//! Reads the outdoor networks that come as XML.

mod gdf;
mod transportation;

use crate::axes::{self, Convention};
use crate::file::text::TextFile;
use crate::syntax::xml::Xml;
use roomgraph_model::{Building, Error, Options};

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    let mut xml = Xml::open(file)?;
    let root = xml.child()?.ok_or_else(|| file.error("the file has no XML element"))?;
    let mut network = Building { file: file.name.clone(), ..Building::default() };
    if root.name.eq_ignore_ascii_case("gdf") {
        gdf::read(&mut xml, &mut network)?;
    } else {
        transportation::read(&mut xml, &root, &mut network)?;
        axes::normalise(&mut network, Convention::Gml, options);
    }
    if network.features.is_empty() {
        return Err(file.error("this XML has no network: expected a tran:lod0Network of CityGML, or point features of GDF"));
    }
    Ok(network)
}
