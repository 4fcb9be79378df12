//! Decides which features form a building, so that each building can be derived by itself.
//!
//! Takes a scene, and gives an [`Estate`]. Features belong together if the input says so or if they
//! touch ([`clusters`]). Stated buildings that lie over or within each other are linked models of one
//! ([`sites`]). Inputs that claim the same place are told apart first ([`overlaps`]).
//!
//! Invariant: each space is in exactly one building, and each feature names a site of its building.

mod clusters;
mod floors;
mod names;
mod overlaps;
mod rooms;
mod sites;
#[cfg(test)]
mod tests;

use roomgraph_geometry::crs::frame::Frame;
use roomgraph_model::source::correction::{Correction, Fix};
use roomgraph_model::source::site::Site;
use roomgraph_model::{Diagnostic, Error, Feature, Options, SiteId};
use roomgraph_rules::names::resolver::from_source;

pub(crate) struct Estate {
    /// In the order of their first features.
    pub buildings: Vec<BuildingScene>,
    /// The name of each site of the model.
    pub site_names: Vec<Option<String>>,
}

/// One building; or several that a bridge, a tunnel or a party wall joins, each on its own site.
pub(crate) struct BuildingScene {
    /// Their sites are positions in `sites`. The first is that of features that name none.
    pub features: Vec<Feature>,
    pub sites: Vec<Site>,
    /// The id of each site in the model.
    pub site_ids: Vec<SiteId>,
}

/// A room that a correction adds may join two buildings.
pub(crate) fn split(
    mut features: Vec<Feature>,
    sites: &[Site],
    corrections: &[Correction],
    frame: &Frame,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<Estate, Error> {
    overlaps::resolve(&mut features, frame.crs.is_none(), options, notes)?;
    let spaces = |features: &[Feature]| features.iter().filter(|f| f.role.is_space()).count();
    let expected = cfg!(debug_assertions).then(|| spaces(&features));
    let added = corrections.iter().filter_map(|entry| match &entry.fix {
        Fix::AddRoom(rings) => {
            rings.first()?.iter().map(|&point| from_source(point, frame).ok()).collect()
        }
        _ => None,
    });
    let clusters = clusters::find(features, added.collect(), options);
    let (mut site_names, is_alone) =
        (Vec::from_iter(sites.iter().map(|site| site.name.clone())), clusters.len() == 1);
    let mut new_site = || match is_alone {
        true => SiteId::SHARED,
        false => {
            site_names.push(None);
            SiteId(site_names.len() - 1)
        }
    };
    let building = |features| sites::assign(features, sites, &mut new_site, options);
    let mut buildings = Vec::from_iter(clusters.into_iter().map(building));
    names::assign(&mut buildings, &mut site_names);
    if let Some(expected) = expected {
        assert_eq!(
            buildings.iter().map(|building| spaces(&building.features)).sum::<usize>(),
            expected
        );
        buildings.iter().for_each(check);
    }
    Ok(Estate { buildings, site_names })
}

fn check(BuildingScene { features, sites, .. }: &BuildingScene) {
    for feature in features {
        assert!(
            feature.site.is_none_or(|site| site.0 < sites.len()),
            "{} has no site",
            feature.source
        );
    }
}
