//! What is listed in the units: anchors, amenities and occupants.

use super::{Feature, Writer, category};
use crate::imdf::passage_facts::accessibility;
use crate::imdf::stated::{Stated, list};
use itertools::Itertools;
use roomgraph_model::CellKind;
use roomgraph_model::answers::imdf::Listing;
use roomgraph_model::answers::imdf_categories::{ACCESSIBILITY, AMENITY};
use serde_json::{Value, json};
use std::collections::HashSet;

impl<'a> Writer<'a> {
    pub(super) fn listed(
        &self,
        kind: &'static str,
    ) -> impl Iterator<Item = (&Listing<'a>, &String)> {
        self.all
            .listings
            .iter()
            .zip(&self.listings)
            .filter(move |(listing, _)| listing.stated.kind == kind)
    }

    /// One for each occupant, and one in each vacant room for an occupant to refer to.
    pub(super) fn anchors(&self) -> impl Iterator<Item = Feature> {
        let occupied: HashSet<usize> =
            self.listed("occupant").map(|(listing, _)| listing.units[0]).collect();
        let rooms = self.each_unit().enumerate().filter(move |(i, (unit, _))| {
            unit.cell.kind == CellKind::Room && !occupied.contains(i)
        });
        let rooms = rooms.map(|(_, (unit, id))| (id, id, unit.point));
        let occupants = self
            .listed("occupant")
            .map(|(listing, id)| (id, &self.units[listing.units[0]], listing.point));
        rooms.chain(occupants).map(|(key, unit, point)| {
            let properties = json!({"address_id": null, "unit_id": unit});
            (self.ids.hashed("anchor", key), self.point(point), properties)
        })
    }

    /// One in each restroom and each way between floors, unless the input has one of that kind there.
    pub(super) fn amenities(&self) -> impl Iterator<Item = Feature> {
        let stem = |category: &str| category.split('.').next().unwrap_or_default().to_owned();
        let stated = self.listed("amenity").flat_map(|(listing, _)| {
            let category =
                Stated(Some(&listing.stated.properties)).text("category").unwrap_or_default();
            listing.units.iter().map(move |&unit| (unit, stem(&category)))
        });
        let stated: HashSet<(usize, String)> = stated.collect();
        self.each_unit().enumerate().filter_map(move |(i, (unit, id))| {
            let kind = unit.cell.kind;
            let category = if kind.is_vertical() { kind.name() } else { category(unit) };
            let is_sought = kind.is_vertical() || category.starts_with("restroom");
            (is_sought && !stated.contains(&(i, stem(category)))).then(|| {
                let properties = json!({
                    "category": category, "accessibility": accessibility(&unit.rules, Stated(None)), "name": null,
                    "alt_name": null, "hours": null, "phone": null, "website": null, "unit_ids": [id],
                    "address_id": null, "correlation_id": null,
                });
                (self.ids.hashed("amenity", id), self.point(unit.point), properties)
            })
        })
    }

    pub(super) fn stated_amenities(&self) -> impl Iterator<Item = Feature> {
        self.listed("amenity").map(|(listing, id)| {
            let stated = Stated(Some(&listing.stated.properties));
            let properties = json!({
                "category": stated.one_of("category", AMENITY).as_deref().unwrap_or("unspecified"),
                "accessibility": list(stated.some_of("accessibility", ACCESSIBILITY)),
                "name": self.stated_label(stated, "name"), "alt_name": self.stated_label(stated, "alt_name"),
                "hours": stated.text("hours"), "phone": stated.phone(), "website": stated.website(),
                "unit_ids": listing.units.iter().map(|&unit| &self.units[unit]).collect_vec(),
                "address_id": null, "correlation_id": null,
            });
            (id.clone(), self.point(listing.point), properties)
        })
    }

    pub(super) fn occupants(&self) -> impl Iterator<Item = Feature> {
        self.listed("occupant").map(|(listing, id)| {
            let stated = Stated(Some(&listing.stated.properties));
            let properties = json!({
                "name": self.stated_label(stated, "name"), "category": stated.text("category"),
                "anchor_id": self.ids.hashed("anchor", id), "hours": stated.text("hours"), "phone": stated.phone(),
                "website": stated.website(), "validity": stated.json("validity"), "correlation_id": null,
            });
            (id.clone(), Value::Null, properties)
        })
    }
}
