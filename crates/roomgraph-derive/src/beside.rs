//! Brings a file that goes with the building, a layer or an outdoor network, into its frame.
//!
//! The file is in the system that it states, or else in the building's, or else in degrees. If it
//! lies nowhere near the building, other readings are tried, only to tell the user the likely cause.

use crate::frame::{middle, move_features};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::frame::{Frame, Reading};
use roomgraph_geometry::vector::range;
use roomgraph_geometry::{Bounds, Vector, Xy, Xyz, xy};
use roomgraph_model::{Building, Code, Diagnostic, Feature};

/// A plan in degrees is smaller than this, and no plan in any unit of length is.
const DEGREES_ACROSS: f64 = 0.1;

/// A building, and how far (m) beyond its box a file may lie.
pub(crate) struct Surroundings<'a> {
    pub frame: &'a Frame,
    pub bounds: Bounds,
    pub reach: f64,
}

/// The box of each feature in its file's coordinates, with its radius.
type Boxes = Vec<(Bounds, f64)>;

impl Surroundings<'_> {
    /// The file's features in the working frame, or why they miss the building.
    pub fn bring_in(
        &self,
        mut file: Building,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Feature>, String> {
        // Whatever the file holds is wanted, so nothing in it is ignored and nothing is a room.
        for note in file
            .diagnostics
            .drain(..)
            .filter(|note| !matches!(note.code, Code::Ignored | Code::TypeAssumed))
        {
            notes.push(if note.code == Code::RoomDropped {
                note.as_code(Code::BadGeometry)
            } else {
                note
            });
        }
        let boxes = file
            .features
            .iter()
            .map(|f| (Bounds::flat(f.geometry.parts().concat()), f.radius.unwrap_or(0.0)));
        let boxes: Boxes = boxes.filter(|(bounds, _)| !bounds.is_empty()).collect();
        let near = middle(&file).ok_or("it has no usable feature")?;
        let all = boxes.iter().fold(Bounds::EMPTY, |all, (bounds, _)| all.join(*bounds));
        let is_degrees =
            near.x.abs() <= 180.0 && near.y.abs() <= 90.0 && all.size().length() < DEGREES_ACROSS;

        let own = &self.frame.input;
        let stated = file.crs.filter(|crs| {
            (is_degrees || !crs.is_geographic() || own.crs.is_some())
                && own.crs.as_ref() != Some(crs)
        });
        let degrees =
            (stated.is_none() && near.x.abs() <= 180.0).then(|| Reading::of(Some(Crs::epsg(4326))));
        let first = stated.map_or(own.clone(), |crs| Reading::of(Some(crs)));
        let mut readings = if is_degrees {
            [degrees, Some(first.clone())]
        } else {
            [Some(first.clone()), degrees]
        }
        .into_iter()
        .flatten();
        let reading = readings.find(|reading| self.meets(&boxes, reading, |p| p));
        let to_local = reading.and_then(|reading| self.frame.reader(&reading));
        let to_local = to_local.ok_or_else(|| self.cause(&boxes, &first, near, is_degrees))?;
        move_features(&mut file.features, near, to_local, notes);
        Ok(file.features)
    }

    /// Whether a feature comes near the building, and is more than a speck, if read so after `change`.
    fn meets(&self, boxes: &Boxes, reading: &Reading, change: impl Fn(Xy) -> Xy) -> bool {
        let Some(to_local) = self.frame.reader(reading) else { return false };
        let local = |bounds: Bounds| {
            Bounds::flat(bounds.corners().map(|p| to_local(change(p).at(0.0)).xy()))
        };
        let target = self.bounds.with_heights(0.0, 0.0).widened(self.reach);
        let span = local(boxes.iter().fold(Bounds::EMPTY, |all, (bounds, _)| all.join(*bounds)))
            .size()
            .length();
        let is_near = |&(bounds, radius): &(Bounds, f64)| {
            // A radius in the thousands is in millimetres.
            let (bounds, radius) =
                (local(bounds), if radius > 300.0 { radius / 1000.0 } else { radius });
            bounds.widened(radius).meets(target)
                && (self.reach > 0.0 || bounds.size().length() < 100.0 * target.size().length())
        };
        !(span > 0.0 && span < 0.2) && boxes.iter().any(is_near)
    }

    fn cause(&self, boxes: &Boxes, reading: &Reading, near: Xy, is_degrees: bool) -> String {
        let name = |crs: &Option<Crs>| {
            crs.as_ref().map_or("local coordinates".to_owned(), |crs| crs.name.clone())
        };
        let wgs84 = Reading::of(Some(Crs::epsg(4326)));
        let swapped = |reading: &Reading| self.meets(boxes, reading, |p| xy(p.y, p.x));
        let factors = [
            (1e-3, "1000 times too large"),
            (1e3, "1000 times too small"),
            (1e-2, "100 times too large"),
            (1e2, "100 times too small"),
        ];
        if self.frame.crs.is_none() && (is_degrees || reading.crs.is_some()) {
            let own = if is_degrees { "degrees".to_owned() } else { name(&reading.crs) };
            return format!(
                "its CRS is not the building's: it is in {own}, and the building is in local coordinates. Place the building with --reference-point, or name its system with --crs"
            );
        }
        let Some(to_local) = self.frame.reader(reading) else {
            return format!(
                "its CRS, {}, cannot be projected to {}",
                name(&reading.crs),
                name(&self.frame.crs)
            );
        };
        if (reading.crs.is_some() && swapped(reading)) || (is_degrees && swapped(&wgs84)) {
            return "its x and y seem to be swapped: the CRS is read with the longitude or easting first".to_owned();
        }
        let distance = |point: Xyz| point.xy().distance(self.bounds.centre().xy());
        let nearest = range(boxes.iter().map(|(bounds, _)| distance(to_local(bounds.centre())))).0;
        // Shrunk enough, anything near the origin meets a building there; it has to keep some size too.
        let size =
            boxes.iter().fold(Bounds::EMPTY, |all, (bounds, _)| all.join(*bounds)).size().length()
                * reading.factor;
        let is_sized = |factor: f64| {
            (size == 0.0 && near.length() < 2e5)
                || (size * factor > 2.0 && size * factor < 20.0 * self.bounds.size().length())
        };
        match factors
            .into_iter()
            .find(|&(factor, _)| is_sized(factor) && self.meets(boxes, reading, |p| p * factor))
        {
            Some((_, how)) => {
                format!("its units seem not to be the building's: its coordinates are about {how}")
            }
            None if nearest < 1000.0 => format!(
                "it lies {nearest:.0} m away, read in {}; is its CRS or origin another?",
                name(&reading.crs)
            ),
            None if nearest.is_finite() => format!(
                "it lies {:.0} km away, read in {}; is its CRS another?",
                nearest / 1000.0,
                name(&reading.crs)
            ),
            None => {
                format!("its coordinates are none of {}; is its CRS another?", name(&reading.crs))
            }
        }
    }
}
