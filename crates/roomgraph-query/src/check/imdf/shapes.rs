//! The rules for geometry. It is measured in metres, on a plane that touches the earth at the venue.

use super::archive::{Archive, Feature, Findings};
use itertools::Itertools;
use rayon::prelude::*;
use roomgraph_geometry::crs::METRES_PER_DEGREE;
use roomgraph_geometry::primitives::polygon::{from_rings, ring_area};
use roomgraph_geometry::primitives::vector::{legs, range};
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Segment, Shape, Vector, Xy, xy};
use roomgraph_model::report::fault::{Fault, Rule};
use serde_json::Value;
use std::collections::BTreeMap;

/// The specification finds an opening suspicious outside these widths (m).
const OPENINGS: std::ops::RangeInclusive<f64> = 0.8382..=45.0;

#[derive(Default)]
struct Geometry {
    polygons: Vec<Polygon>,
    /// The sides of those, or the legs of lines. A point is one of no length.
    edges: Vec<Segment>,
}

struct Shapes<'a> {
    archive: &'a Archive<'a>,
    origin: Xy,
    tolerance: f64,
    /// The geometry of each feature, empty if it is missing or unreadable.
    all: Vec<Geometry>,
}

fn degrees(position: &Value) -> Option<Xy> {
    let (x, y) = (position[0].as_f64()?, position[1].as_f64()?);
    (x.abs() <= 180.0 && y.abs() <= 90.0).then(|| xy(x, y))
}

fn first_position(coordinates: &Value) -> Option<Xy> {
    std::iter::successors(Some(coordinates), |list| list.get(0)).find_map(degrees)
}

pub(super) fn check(archive: &Archive, tolerance: f64, found: &mut Findings) {
    let mut coordinates = archive.features.iter().map(|feature| &feature.geometry["coordinates"]);
    let origin = coordinates.find_map(first_position).unwrap_or_default();
    let mut shapes = Shapes { archive, origin, tolerance, all: Vec::new() };
    let read: Vec<_> = archive.features.par_iter().map(|feature| shapes.of(feature)).collect();
    for result in read {
        shapes.all.push(result.map_err(|fault| found.faults.push(*fault)).unwrap_or_default());
    }
    let judged: Vec<Findings> =
        (0..shapes.all.len()).into_par_iter().map(|i| shapes.placing(i)).collect();
    for mut part in judged {
        found.faults.append(&mut part.faults);
        found.warnings.append(&mut part.warnings);
    }
    shapes.neighbours(found);
}

impl Geometry {
    fn bounds(&self) -> Bounds {
        Bounds::flat(self.edges.iter().flat_map(|edge| [edge.a, edge.b]))
    }

    fn probes(&self) -> impl Iterator<Item = Xy> {
        self.edges.iter().flat_map(|edge| [edge.a, edge.middle(), edge.b])
    }

    /// A point of the other that lies outside this one, or one of this outline that lies inside the other.
    fn gap(&self, other: &Self, tolerance: f64) -> Option<Xy> {
        let is_outside = |&at: &Xy| {
            let holds = |part: &Polygon| part.contains_point(at) || part.depth(at) > -tolerance;
            !self.polygons.iter().any(holds)
        };
        let bounds = other.bounds();
        let is_inside = |&at: &Xy| {
            bounds.covers(at) && other.polygons.iter().any(|polygon| polygon.depth(at) > tolerance)
        };
        let corners = || self.polygons.iter().flat_map(Shape::vertices).find(is_inside);
        other.probes().find(is_outside).or_else(corners).filter(|_| !self.polygons.is_empty())
    }

    fn is_like(&self, other: &Self, tolerance: f64) -> bool {
        self.gap(other, tolerance).or_else(|| other.gap(self, tolerance)).is_none()
    }
}

impl Shapes<'_> {
    fn local(&self, position: &Value) -> Result<Xy, String> {
        let offset = degrees(position).ok_or_else(|| {
            format!("has the position {position}, which is no longitude and latitude")
        })? - self.origin;
        Ok(xy(offset.x * self.origin.y.to_radians().cos(), offset.y) * METRES_PER_DEGREE)
    }

    fn at(&self, fault: Fault, point: Xy) -> Fault {
        let position = self.origin
            + xy(point.x / self.origin.y.to_radians().cos(), point.y) / METRES_PER_DEGREE;
        fault.at(xy((position.x * 1e7).round() / 1e7, (position.y * 1e7).round() / 1e7).at(0.0))
    }

    fn line(&self, positions: &Value, least: usize) -> Result<Vec<Xy>, String> {
        let positions = positions.as_array().into_iter().flatten();
        let mut line: Vec<Xy> = positions.map(|position| self.local(position)).try_collect()?;
        line.dedup();
        if line.len() < least {
            return Err(format!("has a line or ring of under {least} positions"));
        }
        Ok(line)
    }

    fn polygon(&self, rings: &Value) -> Result<Polygon, String> {
        let ring = |(i, positions): (usize, &Value)| {
            let mut ring = self.line(positions, 4)?;
            let sides = Vec::from_iter(legs(&ring));
            let index = BoxIndex::new(sides.iter().map(|&side| Bounds::of_segment(side)));
            let crosses = |(i, side): (usize, &Segment)| {
                let near = index.intersecting(Bounds::of_segment(*side)).into_iter();
                let mut others = near.filter(|&j| j > i + 1 && j + 1 - i < sides.len());
                others.any(|j| side.crossing(sides[j]).is_some())
            };
            match ring.pop() == Some(ring[0]) {
                false => return Err("has a ring that is not closed".to_owned()),
                true if sides.iter().enumerate().any(crosses) => {
                    return Err("has a ring that crosses or touches itself".to_owned());
                }
                true if (ring_area(&ring) > 0.0) != (i == 0) => ring.reverse(),
                true => {}
            }
            Ok(ring)
        };
        let rings =
            rings.as_array().filter(|all| !all.is_empty()).ok_or("has a polygon with no ring")?;
        Ok(from_rings(rings.iter().enumerate().map(ring).collect::<Result<Vec<_>, String>>()?))
    }

    fn of(&self, feature: &Feature) -> Result<Geometry, Box<Fault>> {
        let (kind, coordinates) =
            (feature.geometry["type"].as_str().unwrap_or("null"), &feature.geometry["coordinates"]);
        let parts = match kind.starts_with("Multi") {
            true => coordinates.as_array().map_or(&[][..], Vec::as_slice).iter(),
            false => std::slice::from_ref(coordinates).iter(),
        };
        let read = match (feature.kind.geometry, kind) {
            ("", _) => Ok(Geometry::default()),
            ("Point", "Point") => self
                .local(coordinates)
                .map(|at| Geometry { edges: vec![Segment::new(at, at)], polygons: Vec::new() }),
            ("Lineal" | "LineString", "LineString") | ("Lineal", "MultiLineString") => {
                let lines = parts.map(|part| self.line(part, 2)).collect::<Result<Vec<_>, _>>();
                let edges = lines.map(|lines| lines.iter().flat_map(|line| legs(line)).collect());
                edges.map(|edges| Geometry { edges, polygons: Vec::new() })
            }
            ("Polygonal", "Polygon" | "MultiPolygon") => {
                let polygons = parts.map(|part| self.polygon(part)).collect::<Result<Vec<_>, _>>();
                polygons.map(|polygons| Geometry {
                    edges: polygons.iter().flat_map(Shape::edges).collect(),
                    polygons,
                })
            }
            (wanted, _) => {
                let rule = format!("_MustHave{wanted}Geometry");
                let what = format!("has a geometry of the type {kind}");
                return Err(feature.fault(Rule::BadGeometry, &rule, what).into());
            }
        };
        read.map_err(|what| feature.fault(Rule::BadGeometry, "FileMustBeValidGeoJSON", what).into())
    }

    /// Checks that a feature lies within its parents, and that it contains its display point.
    fn placing(&self, i: usize) -> Findings {
        let (archive, mut found) = (self.archive, Findings::default());
        let (feature, shape) = (&archive.features[i], &self.all[i]);
        let outside = |parent: &Feature, rule: &str| {
            let at = self.all[*archive.by_id.get(parent.id)?].gap(shape, self.tolerance)?;
            let what = format!("reaches beyond {} {:?}", parent.kind.name(), parent.id);
            Some(self.at(feature.fault(Rule::NotCovered, rule, what).and(parent.id), at))
        };
        let parents = |name: &str| feature.ids(name).filter_map(|id| archive.find(id));
        for (name, rule) in [
            ("level_id", "_MustBeCoveredByReferencedLevel"),
            ("unit_id", "_MustBeCoveredByReferencedUnit"),
        ] {
            found.faults.extend(parents(name).filter_map(|parent| outside(parent, rule)));
        }
        let units =
            parents("unit_ids").map(|unit| outside(unit, "_ShouldBeCoveredByReferencedUnit"));
        found.warnings.extend(units.collect::<Option<Vec<_>>>().and_then(|mut all| all.pop()));
        if let Some(venue) = self.venue().filter(|_| !feature.is("Venue")) {
            found.faults.extend(outside(venue, "VenueMustCoverAllChildFeatures"));
        }
        let point = feature.get("display_point");
        let position = self.local(&point["coordinates"]).ok().filter(|_| point["type"] == "Point");
        if position.is_none() && !point.is_null() {
            let what = "has a display_point that is not a point";
            let rule = "DisplayPointMustBePointGeometry";
            found.faults.push(feature.fault(Rule::BadGeometry, rule, what));
        }
        if let Some(at) = position
            && !shape.polygons.is_empty()
            && shape.polygons.iter().all(|part| part.depth(at) < -self.tolerance)
        {
            let rule = "_GeometryMustContainDisplayPoint";
            let fault = feature.fault(Rule::NotCovered, rule, "has its display_point outside it");
            let list = if feature.is("Venue") { &mut found.faults } else { &mut found.warnings };
            list.push(self.at(fault, at));
        }
        let width: f64 = shape.edges.iter().map(|edge| edge.length()).sum();
        if feature.is("Opening") && width > 0.0 && !OPENINGS.contains(&width) {
            let size = if width < *OPENINGS.start() { "Small" } else { "Large" };
            let (rule, what) = (format!("_IsSuspiciously{size}"), format!("is {width:.2} m wide"));
            found.warnings.push(feature.fault(Rule::BadValue, &rule, what));
        }
        found
    }

    fn venue(&self) -> Option<&Feature<'_>> {
        // The files are in the order of their names, which puts the venue last.
        self.archive.features.iter().rev().find(|feature| feature.is("Venue"))
    }

    /// Checks the features of each level, and the footprints, against each other.
    fn neighbours(&self, found: &mut Findings) {
        let (features, mut groups) = (&self.archive.features, BTreeMap::<_, Vec<usize>>::new());
        let drawn = features.iter().enumerate().filter(|(i, _)| !self.all[*i].edges.is_empty());
        for (i, feature) in drawn {
            let group = feature.get(if feature.is("Footprint") { "category" } else { "level_id" });
            group.as_str().inspect(|&group| groups.entry(group).or_default().push(i));
        }
        for members in groups.values() {
            let index = BoxIndex::new(members.iter().map(|&i| self.all[i].bounds()));
            for &i in members {
                let around = self.all[i].bounds().widened(self.tolerance);
                let near = index.select(members, around).copied().collect_vec();
                near.iter().filter(|&&j| j != i).for_each(|&j| self.pair([i, j], found));
                let units = near.iter().filter(|&&j| features[j].is("Unit"));
                let outlines = units.flat_map(|&j| &self.all[j].edges);
                let is_off = |&at: &Xy| {
                    range(outlines.clone().map(|edge| edge.distance(at))).0 > self.tolerance
                };
                if features[i].is("Opening")
                    && let Some(at) = self.all[i].probes().find(is_off)
                {
                    let rule = "_MustBeCoveredByUnitBoundary";
                    let what = "lies on the outline of no unit";
                    let fault = features[i].fault(Rule::NotCovered, rule, what);
                    found.warnings.push(self.at(fault, at));
                }
            }
        }
    }

    fn pair(&self, [i, j]: [usize; 2], found: &mut Findings) {
        let ([feature, other], [a, b]) =
            ([i, j].map(|k| &self.archive.features[k]), [i, j].map(|k| &self.all[k]));
        let fault = |rule: &str, verb: &str| {
            let what = format!("{verb} {} {:?}", other.kind.name(), other.id);
            feature.fault(Rule::Overlap, rule, what).and(other.id)
        };
        let overlap = |rule: &str| {
            let pairs = a.polygons.iter().cartesian_product(&b.polygons);
            let mut pieces = pairs.flat_map(|(p, q)| common(p, q));
            let piece = pieces.find(|piece| piece.mean_width() > self.tolerance)?;
            Some(self.at(fault(rule, "overlaps"), piece.centre()))
        };
        match (feature.kind.title, other.kind.title, feature.get("category").as_str()) {
            ("Unit", "Unit", _) if i < j => found.warnings.extend(overlap("_sMustNotOverlap")),
            ("Fixture", "Fixture", _) | ("Kiosk", "Kiosk", _) if i < j => {
                found.faults.extend(overlap("_sMustNotOverlap"))
            }
            ("Fixture" | "Kiosk", "Unit", _) if a.is_like(b, self.tolerance) => {
                found.faults.push(fault("_MustNotEqualUnit", "equals"))
            }
            ("Footprint", _, Some(category @ ("aerial" | "ground")))
                if a.gap(b, self.tolerance).is_none() =>
            {
                let title = if category == "aerial" { "Aerial_" } else { "Ground_" };
                let rule = format!("{title}MustNotContainOrEqual{title}");
                found.faults.push(fault(&rule, "contains"));
            }
            _ => {}
        }
    }
}
