//! The rules for the geometry of a feature, and for its place within those that it refers to.
//!
//! Geometry is measured in metres, on a plane that touches the earth at the venue.

use super::archive::{Archive, Feature, Findings};
use super::geojson::{self, Parts};
use super::geometry::Geometry;
use itertools::Itertools;
use rayon::prelude::*;
use roomgraph_geometry::crs::METRES_PER_DEGREE;
use roomgraph_geometry::primitives::polygon::from_rings;
use roomgraph_geometry::primitives::vector::legs;
use roomgraph_geometry::{Segment, Vector, Xy, xy};
use roomgraph_model::report::fault::{Fault, Rule};
use serde_json::Value;

/// The specification finds an opening suspicious outside these widths (m).
const OPENINGS: std::ops::RangeInclusive<f64> = 0.8382..=45.0;

pub(super) struct Shapes<'a> {
    pub archive: &'a Archive<'a>,
    pub tolerance: f64,
    origin: Xy,
    /// The geometry of each feature, empty if it is missing or invalid.
    all: Vec<Geometry>,
}

fn at_degrees(fault: Fault, position: Xy) -> Fault {
    fault.at(xy((position.x * 1e7).round() / 1e7, (position.y * 1e7).round() / 1e7).at(0.0))
}

fn first_position(coordinates: &Value) -> Option<Xy> {
    let lists = std::iter::successors(Some(coordinates), |list| list.get(0));
    lists.filter(|list| list[0].is_number()).find_map(|list| geojson::position(list).ok())
}

fn parts(feature: &Feature) -> Result<Parts, Box<Fault>> {
    let is_empty = geojson::is_empty(feature.geometry);
    let kind = feature.geometry["type"].as_str().unwrap_or("null");
    let wanted = feature.kind.geometry;
    let fits = match wanted {
        "Null" if !feature.geometry.is_null() => {
            return Err(feature.fault(Rule::BadGeometry, "", "must have a null geometry").into());
        }
        "" | "Null" => true,
        _ if is_empty => false,
        "Lineal" => kind == "LineString" || kind == "MultiLineString",
        "Polygonal" => kind == "Polygon" || kind == "MultiPolygon",
        _ => kind == wanted,
    };
    if !fits {
        let what = match is_empty {
            true => "has no geometry, or an empty one".to_owned(),
            false => format!("has a geometry of the type {kind}"),
        };
        let rule = format!("_MustHave{wanted}Geometry");
        return Err(feature.fault(Rule::BadGeometry, &rule, what).into());
    }
    geojson::read(feature.geometry).map_err(|(what, position)| {
        let fault = feature.fault(Rule::BadGeometry, "FileMustBeValidGeoJSON", what);
        position.into_iter().fold(fault, at_degrees).into()
    })
}

impl<'a> Shapes<'a> {
    /// Reads the geometry of each feature, and reports those that are invalid.
    pub fn read(archive: &'a Archive<'a>, tolerance: f64, found: &mut Findings) -> Self {
        let features = archive.all("Venue").chain(&archive.features);
        let mut coordinates = features.map(|feature| &feature.geometry["coordinates"]);
        let origin = coordinates.find_map(first_position).unwrap_or_default();
        let shapes = Self { archive, origin, tolerance, all: Vec::new() };
        let read = archive.features.par_iter().map(|feature| match parts(feature) {
            Ok(parts) => (shapes.projected(parts), None),
            Err(fault) => (shapes.projected(Parts::default()), Some(*fault)),
        });
        let (all, faults): (Vec<_>, Vec<_>) = read.unzip();
        found.faults.extend(faults.into_iter().flatten());
        Self { all, ..shapes }
    }

    fn local(&self, position: Xy) -> Xy {
        let offset = position - self.origin;
        xy(offset.x * self.origin.y.to_radians().cos(), offset.y) * METRES_PER_DEGREE
    }

    fn projected(&self, parts: Parts) -> Geometry {
        let line = |line: &Vec<Xy>| line.iter().map(|&at| self.local(at)).collect_vec();
        let polygons = parts.polygons.iter().map(|rings| from_rings(rings.iter().map(line)));
        let points = line(&parts.points).into_iter().map(|at| Segment::new(at, at));
        let legs = parts.lines.iter().flat_map(|part| legs(&line(part)).collect_vec());
        Geometry::new(polygons.collect(), points.chain(legs).collect(), self.tolerance)
    }

    pub fn of(&self, feature: &Feature) -> &Geometry {
        &self.all[feature.index]
    }

    pub fn is_drawn(&self, feature: &Feature) -> bool {
        !self.of(feature).edges.is_empty()
    }

    pub fn at(&self, fault: Fault, point: Xy) -> Fault {
        let offset = xy(point.x / self.origin.y.to_radians().cos(), point.y) / METRES_PER_DEGREE;
        at_degrees(fault, self.origin + offset)
    }

    pub fn display_point(&self, feature: &Feature) -> Option<Xy> {
        let point = Some(feature.get("display_point")).filter(|point| point["type"] == "Point")?;
        geojson::position(&point["coordinates"]).ok().map(|position| self.local(position))
    }

    pub fn check(&self, found: &mut Findings) {
        let venue = self.archive.all("Venue").exactly_one().ok();
        found.judge_each(&self.archive.features, |feature, found| {
            self.parents(feature, venue, found);
            self.label_position(feature, found);
            self.form(feature, found);
        });
    }

    fn outside(&self, feature: &Feature, parent: &Feature, rule: &str) -> Option<Fault> {
        let at = self.of(parent).gap(self.of(feature))?;
        let what = format!("reaches beyond {parent}");
        Some(self.at(feature.fault(Rule::NotCovered, rule, what).and(parent.id), at))
    }

    fn parents(&self, feature: &Feature, venue: Option<&Feature>, found: &mut Findings) {
        let beyond = |name: &'static str, rule: &'static str| {
            let parents = self.archive.targets(feature, name);
            parents.map(move |parent| self.outside(feature, parent, rule))
        };
        found.faults.extend(beyond("level_id", "_MustBeCoveredByReferencedLevel").flatten());
        found.faults.extend(beyond("unit_id", "_MustBeCoveredByReferencedUnit").flatten());
        found.warnings.extend(beyond("level_ids", "_NotCoveredByReferencedLevel").flatten());
        let units = beyond("unit_ids", "_ShouldBeCoveredByReferencedUnit");
        found.warnings.extend(units.collect::<Option<Vec<_>>>().and_then(|mut all| all.pop()));
        if let Some(venue) = venue.filter(|_| !feature.is("Venue")) {
            found.faults.extend(self.outside(feature, venue, "VenueMustCoverAllChildFeatures"));
        }
        for anchor in self.archive.targets(feature, "anchor_id") {
            if self.of(feature).gap(self.of(anchor)).is_some() {
                let what = format!("does not contain {anchor}");
                found.warn(feature, Rule::NotCovered, "_MustContainReferencedAnchor", what);
            }
        }
    }

    fn label_position(&self, feature: &Feature, found: &mut Findings) {
        let Some(at) = self.display_point(feature) else {
            if !feature.get("display_point").is_null() {
                let what = "has a display_point that is not a point";
                found.refuse(feature, Rule::BadGeometry, "DisplayPointMustBePointGeometry", what);
            }
            return;
        };
        let shape = self.of(feature);
        let (rule, is_near) = match feature.is("Opening") {
            // The specification names no distance, so the opening's width serves as one.
            true => (
                "_DisplayPointShouldBeWithinBufferedDistanceOf_",
                shape.edges.iter().any(|edge| edge.distance(at) <= length(shape)),
            ),
            false => ("_GeometryMustContainDisplayPoint", shape.covers_point(at)),
        };
        if self.is_drawn(feature) && !is_near {
            let fault = feature.fault(Rule::NotCovered, rule, "has its display_point outside it");
            let list = if feature.is("Venue") { &mut found.faults } else { &mut found.warnings };
            list.push(self.at(fault, at));
        }
    }

    fn form(&self, feature: &Feature, found: &mut Findings) {
        let (shape, hole) = (self.of(feature), "has a hole");
        match feature.kind.title {
            "Opening" if self.is_drawn(feature) && !OPENINGS.contains(&length(shape)) => {
                let width = length(shape);
                let size = if width < *OPENINGS.start() { "Small" } else { "Large" };
                let rule = format!("_IsSuspiciously{size}");
                found.warn(feature, Rule::BadValue, &rule, format!("is {width:.2} m wide"));
            }
            "Fixture" | "Footprint" | "Kiosk" | "Level" if shape.has_hole() => {
                found.warn(feature, Rule::BadGeometry, "_HasInteriorRing", hole)
            }
            "Venue" if shape.has_hole() => {
                found.warn(feature, Rule::BadGeometry, "_GeometryShouldNotHaveInteriorRing", hole)
            }
            _ => {}
        }
    }
}

fn length(line: &Geometry) -> f64 {
    line.edges.iter().map(|edge| edge.length()).sum()
}
