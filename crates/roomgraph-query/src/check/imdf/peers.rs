//! The rules that compare the properties of several features.

use super::archive::{Archive, Feature, Findings};
use itertools::Itertools;
use roomgraph_model::answers::imdf_categories::has;
use roomgraph_model::report::fault::Fault;
use roomgraph_model::report::fault::Rule::{BadValue, DanglingLink, Structure};
use std::collections::HashMap;
use std::hash::Hash;

const GATES: &str = "arrivalgate boardinggate.aircraft boardinggate.bus boardinggate.train";

pub(super) fn check(archive: &Archive, found: &mut Findings) {
    addresses(archive, found);
    names(archive, found);
    correlations(archive, found);
}

/// A finding for each feature that has a key in common with an earlier one.
fn repeats<'a, K: Eq + Hash, Keys: IntoIterator<Item = K>>(
    features: impl Iterator<Item = &'a Feature<'a>>,
    keys: impl Fn(&'a Feature<'a>) -> Keys,
    rule: &str,
    shared: &str,
) -> Vec<Fault> {
    let mut first = HashMap::new();
    let repeat = |feature: &'a Feature<'a>| {
        let holders = keys(feature).into_iter().map(|key| *first.entry(key).or_insert(feature));
        let other = holders.filter(|other| other.index != feature.index).min_by_key(|o| o.index)?;
        Some(feature.fault(BadValue, rule, format!("has the {shared} of {other}")).and(other.id))
    };
    features.filter_map(repeat).collect()
}

fn addresses(archive: &Archive, found: &mut Findings) {
    let addresses = || archive.all("Address");
    let province = addresses().find_map(|address| address.get("province").as_str());
    for address in addresses() {
        if archive.referrers(address, "").next().is_none() {
            found.refuse(address, Structure, "_MustBeReferenced", "is referred to by no feature");
        }
        if address.get("province").as_str().is_some_and(|code| Some(code) != province) {
            let what = "is in another province than an earlier address";
            found.warn(address, BadValue, "_HasDissimilarProvinceCode", what);
        }
        for building in archive.referrers(address, "Building").filter(|_| !address.lacks("unit")) {
            let what = format!("refers to {address}, which is that of a unit");
            found.warn(building, BadValue, "_ReferencesUnitQualifiedAddress", what);
        }
    }
    let content = |address: &Feature| {
        [address.kind.properties.split(' ').map(|name| address.get(name)).join(",")]
    };
    found.warnings.extend(repeats(addresses(), content, "_MustBeDistinct", "content"));
    let (buildings, rule) = (archive.all("Building"), "_sHaveSameAddress");
    found.warnings.extend(repeats(
        buildings,
        |building| building.ids("address_id"),
        rule,
        "address",
    ));
}

fn names<'a>(archive: &'a Archive<'a>, found: &mut Findings) {
    let buildings = |feature: &Feature| {
        let levels = archive.levels(feature).into_iter().filter_map(|id| archive.find(id));
        levels.flat_map(|level| archive.targets(level, "building_ids")).collect_vec()
    };
    // Names that must be distinct only within a scope.
    let scoped = |feature: &Feature<'a>, scopes: Vec<&'a str>| {
        feature.labels("name").cartesian_product(scopes).collect_vec()
    };
    let amenities = |list| archive.all("Amenity").filter(move |it| has(list, it.category()));
    let duplicates = [
        repeats(archive.all("Building"), |it| it.labels("name"), "_NameIsNotDistinct", "name"),
        repeats(
            archive.all("Building"),
            |it| it.labels("alt_name"),
            "_AltNameShouldBeDistinct",
            "alt_name",
        ),
        repeats(
            amenities(GATES),
            |it| scoped(it, vec![it.category()]),
            "_NameShouldNotBeDuplicate",
            "name",
        ),
        repeats(
            amenities("baggagecarousel"),
            |it| scoped(it, buildings(it).iter().map(|building| building.id).collect()),
            "BaggageCarousel_NameIsDuplicateInSameBuilding",
            "name",
        ),
        repeats(
            archive.all("Occupant"),
            |it| scoped(it, it.ids("anchor_id").collect()),
            "Similar_sShouldNotRefSameAnchor",
            "name and anchor",
        ),
    ];
    found.warnings.extend(duplicates.into_iter().flatten());
    for occupant in archive.all("Occupant") {
        let is_namesake = |building: &&Feature| {
            building.labels("name").any(|name| occupant.labels("name").any(|other| other == name))
        };
        for building in buildings(occupant).into_iter().filter(is_namesake) {
            let what = format!("has the name of {occupant}");
            found.warn(building, BadValue, "_NameMatchesOccupantName", what);
        }
    }
}

fn correlations<'a>(archive: &'a Archive<'a>, found: &mut Findings) {
    let key =
        |feature: &Feature<'a>| Some((feature.kind.title, feature.get("correlation_id").as_str()?));
    let correlated = || archive.features.iter().filter(|feature| key(feature).is_some());
    let groups = correlated().into_group_map_by(|feature| key(feature));
    for feature in correlated() {
        let group = &groups[&key(feature)];
        if group.len() == 1 {
            let what = "is the only one with its correlation_id";
            found.refuse(feature, DanglingLink, "CorrelationIdMustBeMatched", what);
        } else if group[0].category() != feature.category() {
            let what = format!("has the correlation_id of {}, but another category", group[0]);
            found.warn(feature, BadValue, "CategoryShouldBeSameForCorrelationID", what);
        }
    }
    found.faults.extend(repeats(
        correlated(),
        |feature| archive.levels(feature).into_iter().map(move |level| (key(feature), level)),
        "LevelIDsMustBeDissimilarForCorrelationID",
        "correlation_id and the level",
    ));
}
