//! Transforms an auxiliary file (a thematic layer or an outdoor network) into the building's frame.
//!
//! The file is read in its stated CRS, else in the building's, else in WGS 84. If it then lies far
//! from the building, other units and axis orders are tried, only to tell the user the likely
//! cause.

use super::systems::median_point;
use super::transform::move_features;
use crate::shared::units;
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::crs::frame::{Frame, SourceCrs};
use roomgraph_geometry::primitives::vector::{quantile, range};
use roomgraph_geometry::{Bounds, Vector, Xy, Xyz, xy};
use roomgraph_model::{Building, Code, Diagnostic, Feature, Role};
use std::sync::Arc;

/// A plan in degrees is smaller than this, and no plan in any unit of length is.
const DEGREES_ACROSS: f64 = 0.1;

/// A file that spans less than `SPECK` (m) is too small to be meant. Features over `VAST` times the
/// size of the building are too large.
const SPECK: f64 = 0.5;
const VAST: f64 = 12.0;

/// An auxiliary input: a thematic layer or an outdoor network.
pub(crate) struct Companion {
    pub file: Arc<str>,
    /// The features in the working frame, or the reason why they do not meet the building.
    pub features: Result<Vec<Feature>, String>,
}

/// The files may lie `reach` metres beyond the `bounds` of the building.
pub(crate) fn companions(
    files: Vec<Building>,
    frame: &Frame,
    bounds: Bounds,
    reach: f64,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Companion> {
    let surroundings = Surroundings { frame, bounds, reach };
    let companion = |file: Building| Companion {
        file: file.file.clone(),
        features: surroundings.transform(file, notes),
    };
    files.into_iter().map(companion).collect()
}

/// A building, and how far (m) beyond its box a file may lie.
struct Surroundings<'a> {
    frame: &'a Frame,
    bounds: Bounds,
    reach: f64,
}

/// The box of each feature in its file's coordinates, with its radius.
type Boxes = Vec<(Bounds, f64)>;

impl Surroundings<'_> {
    /// The file's features in the working frame, or why they miss the building.
    fn transform(
        &self,
        mut file: Building,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Feature>, String> {
        notes.append(&mut file.diagnostics);
        // Of a model in three dimensions, the spaces are the zones.
        file.features.retain(|f| f.geometry.is_plan() || f.role.is_space());
        file.features.iter_mut().for_each(|feature| feature.role = Role::Other);
        let extent = |f: &Feature| Bounds::flat(f.geometry.parts().concat());
        let boxes = file.features.iter().map(|f| (extent(f), f.radius.unwrap_or(0.0)));
        let boxes: Boxes = boxes.filter(|(bounds, _)| !bounds.is_empty()).collect();
        let near = median_point(&file).ok_or("it has no usable feature")?;

        let is_degrees = near.x.abs() <= 180.0
            && near.y.abs() <= 90.0
            && whole(&boxes).size().length() < DEGREES_ACROSS;

        let building_crs = &self.frame.input;
        let stated = file.crs.filter(|crs| {
            (is_degrees || !crs.is_geographic() || building_crs.crs.is_some())
                && building_crs.crs.as_ref() != Some(crs)
        });
        let degrees = (stated.is_none() && near.x.abs() <= 180.0)
            .then(|| SourceCrs::of(Some(Crs::epsg(4326))));
        let first = stated.map_or(building_crs.clone(), |crs| SourceCrs::of(Some(crs)));
        let prefers_degrees = is_degrees && self.frame.crs.is_some();
        let candidates =
            if prefers_degrees { [degrees, Some(first)] } else { [Some(first), degrees] };
        let candidates: Vec<SourceCrs> = candidates.into_iter().flatten().collect();
        let cause = || self.cause(&boxes, &candidates[0], near, is_degrees);
        let fitting = candidates.iter().find(|crs| self.intersects(&boxes, crs, |p| p));
        let source_crs = fitting.ok_or_else(cause)?;
        let to_local = self.frame.transform_from(source_crs).ok_or_else(cause)?;

        let (mut features, mut said) = (file.features, Vec::new());
        move_features(&mut features, near, &to_local, &mut said);
        if features.is_empty() {
            return Err(cause());
        }
        notes.append(&mut said);
        // Elevations get the same vertical offset as the placed plan.
        if features.iter().any(|feature| feature.elevation.is_some_and(|z| z != 0.0)) {
            let offset = to_local(near.at(0.0)).z;
            features.iter_mut().filter_map(|f| f.elevation.as_mut()).for_each(|z| *z += offset);
        }
        // A file in too small a unit still covers a building at its origin.
        let size = quantile(features.iter().map(|f| extent(f).size().length()), 0.5);
        let is_vast =
            size.is_some_and(|size| size > VAST * (self.bounds.size().length() + self.reach));
        if is_vast && let Some(how) = self.other_unit(&boxes, source_crs, near) {
            let message = format!("the features dwarf the building: {how}");
            notes.push(Diagnostic::new(Code::BadValue, message).in_file(&file.file));
        }
        Ok(features)
    }

    /// Says by which power of ten the file would fit the building, if there is one.
    fn other_unit(&self, boxes: &Boxes, source_crs: &SourceCrs, near: Xy) -> Option<String> {
        let factors = [
            (1e-3, "1000 times too large"),
            (1e3, "1000 times too small"),
            (1e-2, "100 times too large"),
            (1e2, "100 times too small"),
        ];
        // Shrunk enough, anything near the origin meets a building there; it has to keep some size
        // too.
        let size = whole(boxes).size().length() * source_crs.factors().0;
        let is_sized = |factor: f64| {
            (size == 0.0 && near.length() < 2e5)
                || (size * factor > 2.0 && size * factor < 20.0 * self.bounds.size().length())
        };
        let (_, how) = factors.into_iter().find(|&(factor, _)| {
            is_sized(factor) && self.intersects(boxes, source_crs, |p| p * factor)
        })?;
        Some(format!("its units seem not to be the building's: its coordinates are about {how}"))
    }

    /// Whether a feature comes near the building, and is more than a speck, if read so after
    /// `change`.
    fn intersects(&self, boxes: &Boxes, source_crs: &SourceCrs, change: impl Fn(Xy) -> Xy) -> bool {
        let Some(to_local) = self.frame.transform_from(source_crs) else { return false };
        let corner = |p: Xy| to_local(change(p).at(0.0)).xy();
        let local = |bounds: Bounds| Bounds::flat(bounds.corners().map(corner));
        let target = self.bounds.with_heights(0.0, 0.0).widened(self.reach);
        let span = local(whole(boxes)).size().length();
        let is_near = |&(bounds, radius): &(Bounds, f64)| {
            local(bounds).widened(units::radius_in_metres(radius)).intersects(target)
        };
        !(span > 0.0 && span < SPECK) && boxes.iter().any(is_near)
    }

    fn cause(&self, boxes: &Boxes, source_crs: &SourceCrs, near: Xy, is_degrees: bool) -> String {
        let systems = [&source_crs.crs, &self.frame.crs].map(Option::as_ref);
        let [from, to] = systems.map(|crs| crs.map_or("local coordinates", |crs| &crs.name));
        let wgs84 = SourceCrs::of(Some(Crs::epsg(4326)));
        let swapped = |source_crs: &SourceCrs| self.intersects(boxes, source_crs, |p| xy(p.y, p.x));
        if self.frame.crs.is_none() && (is_degrees || source_crs.crs.is_some()) {
            let file_crs = if is_degrees { "degrees" } else { from };
            return format!(
                "its CRS is not the building's: it is in {file_crs}, and the building is in local coordinates. Place the building with --reference-point, or name its system with --crs"
            );
        }
        let Some(to_local) = self.frame.transform_from(source_crs) else {
            return format!("its CRS, {from}, cannot be projected to {to}");
        };
        if (source_crs.crs.is_some() && swapped(source_crs)) || (is_degrees && swapped(&wgs84)) {
            return "its x and y seem to be swapped: the CRS is read with the longitude or easting first".to_owned();
        }
        let distance = |point: Xyz| point.xy().distance(self.bounds.centre().xy());
        let nearest = range(boxes.iter().map(|(bounds, _)| distance(to_local(bounds.centre())))).0;
        match self.other_unit(boxes, source_crs, near).filter(|_| !is_degrees) {
            Some(how) => how,
            None if nearest < 1000.0 => format!(
                "it lies {nearest:.0} m away, read in {from}; is its CRS or origin another?"
            ),
            None if nearest.is_finite() => format!(
                "it lies {:.0} km away, read in {from}; is its CRS another?",
                nearest / 1000.0
            ),
            None => format!("its coordinates are not valid in {from}; is its CRS another?"),
        }
    }
}

fn whole(boxes: &Boxes) -> Bounds {
    boxes.iter().fold(Bounds::EMPTY, |all, (bounds, _)| all.join(*bounds))
}
