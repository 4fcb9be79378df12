//! Profiles and footprints, as flat faces.

use super::builder::{ShapeBuilder, in_reach, mapped, ring};
use super::conic::Conic;
use super::placement::Placement;
use crate::formats::ifc::step::{Entity, Parsed};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Face, Shape, Xyz};

impl ShapeBuilder<'_> {
    pub(super) fn profile(&self, profile: &Entity, depth: usize) -> Parsed<Vec<Face>> {
        let depth = self.enter(profile, depth)?;
        let within = |place: Placement| -> Parsed<Vec<Face>> {
            let parent = self.profile(&profile.child(2)?, depth)?;
            Ok(parent.into_iter().map(|face| place.face(face)).collect())
        };
        match profile.class {
            "ARBITRARYCLOSEDPROFILEDEF" | "ARBITRARYPROFILEDEFWITHVOIDS" => {
                Ok(vec![self.enclosed_by(profile, 2, depth)?])
            }
            "COMPOSITEPROFILEDEF" => {
                let parts = profile.children(2).map(|part| self.profile(&part?, depth));
                Ok(parts.collect::<Parsed<Vec<_>>>()?.concat())
            }
            "DERIVEDPROFILEDEF" => within(Placement::of_operator(&profile.child(3)?)?),
            "MIRROREDPROFILEDEF" => {
                let [x, y, z] = Placement::IDENTITY.axes;
                within(Placement { axes: [x * -1.0, y, z], ..Placement::IDENTITY })
            }
            _ => {
                let rings = self.parametric(profile)?;
                Ok(vec![Placement::at(profile, 2)?.face(Face { rings: rings.into() })])
            }
        }
    }

    /// The face within the curve at `position`, less the curves in the attribute after it.
    pub(super) fn enclosed_by(
        &self,
        owner: &Entity,
        position: usize,
        depth: usize,
    ) -> Parsed<Face> {
        let curves = std::iter::once(owner.child(position)).chain(owner.children(position + 1));
        let rings = curves.map(|curve| self.curve(&curve?, depth).map(ring));
        Ok(Face { rings: rings.collect::<Parsed<_>>()? })
    }

    /// The rings of a profile that is given by its sizes, about the middle of its box. Fillets
    /// are left square.
    fn parametric(&self, profile: &Entity) -> Parsed<Vec<Vec<Xyz>>> {
        let size = |position: usize| profile.number(position);
        let flat =
            |corners: &[[f64; 2]]| corners.iter().map(|&[x, y]| Xyz::new(x, y, 0.0)).collect();
        let rect = |x: f64, y: f64| flat(&[[-x, -y], [x, -y], [x, y], [-x, y]]);
        let oval = |radii: [f64; 2]| {
            ring(Conic { place: Placement::IDENTITY, radii }.whole(self.context.metres))
        };
        let halves = || -> Parsed<(f64, f64)> { Ok((size(3)? / 2.0, size(4)? / 2.0)) };
        Ok(match profile.class {
            "RECTANGLEPROFILEDEF" | "ROUNDEDRECTANGLEPROFILEDEF" => {
                vec![rect(halves()?.0, halves()?.1)]
            }
            "RECTANGLEHOLLOWPROFILEDEF" => {
                let ((x, y), wall) = (halves()?, size(5)?);
                vec![rect(x, y), rect(x - wall, y - wall)]
            }
            "CIRCLEPROFILEDEF" => vec![oval([size(3)?; 2])],
            "CIRCLEHOLLOWPROFILEDEF" => vec![oval([size(3)?; 2]), oval([size(3)? - size(4)?; 2])],
            "ELLIPSEPROFILEDEF" => vec![oval([size(3)?, size(4)?])],
            "TRAPEZIUMPROFILEDEF" => {
                let (bottom, y, start) = (size(3)?, size(5)? / 2.0, size(6)?);
                let end = start + size(4)?;
                let middle = (start.min(0.0) + end.max(bottom)) / 2.0;
                let corners = [[0.0, -y], [bottom, -y], [end, y], [start, y]];
                vec![flat(&corners.map(|[x, y]| [x - middle, y]))]
            }
            "LSHAPEPROFILEDEF" => {
                let (x, y, t) = (profile.number_or(4, size(3)?)? / 2.0, size(3)? / 2.0, size(5)?);
                vec![flat(&[[-x, -y], [x, -y], [x, t - y], [t - x, t - y], [t - x, y], [-x, y]])]
            }
            // Steel sections occur in stairs and frames, where their extent is all that counts.
            "ISHAPEPROFILEDEF" if !self.is_exact => vec![rect(halves()?.0, halves()?.1)],
            "USHAPEPROFILEDEF" | "CSHAPEPROFILEDEF" | "TSHAPEPROFILEDEF" if !self.is_exact => {
                vec![rect(halves()?.1, halves()?.0)]
            }
            _ => return Err(profile.unsupported()),
        })
    }

    /// The floors that the curves of a representation enclose. A ring within another is a hole.
    pub(super) fn footprint(
        &self,
        representation: &Entity,
        place: &Placement,
    ) -> Parsed<Vec<Face>> {
        let mut lines = Vec::new();
        self.drawn(representation, 3, place, 0, &mut lines)?;
        let outlines = joined(lines).into_iter().map(|line| Face::simple(ring(line)));
        let mut outlines = in_reach(representation, outlines.collect())?;
        outlines.retain(|face| !face.is_vertical());
        outlines.sort_by(|a, b| b.area_vector().length().total_cmp(&a.area_vector().length()));
        let mut floors: Vec<Face> = Vec::new();
        for outline in outlines {
            self.spend(representation, floors.len())?;
            let contains = |floor: &&mut Face| {
                let plan = floor.plan();
                outline.exterior().iter().all(|point| plan.depth(point.xy()) > -SURVEY)
            };
            match floors.iter_mut().find(contains) {
                Some(floor) => floor.rings.extend(outline.rings),
                None => floors.push(outline),
            }
        }
        Ok(floors)
    }

    fn drawn(
        &self,
        owner: &Entity,
        position: usize,
        place: &Placement,
        depth: usize,
        lines: &mut Vec<Vec<Xyz>>,
    ) -> Parsed<()> {
        let depth = self.enter(owner, depth)?;
        for item in owner.children(position) {
            let item = item?;
            match item.class {
                "GEOMETRICCURVESET" | "GEOMETRICSET" => {
                    self.drawn(&item, 0, place, depth, lines)?
                }
                "MAPPEDITEM" => {
                    let (representation, within) = mapped(&item)?;
                    self.drawn(&representation, 3, &place.then(within), depth, lines)?
                }
                "ANNOTATIONFILLAREA" => {
                    lines.extend(place.face(self.enclosed_by(&item, 0, depth)?).rings)
                }
                "CARTESIANPOINT" | "TEXTLITERAL" | "TEXTLITERALWITHEXTENT" => {}
                _ => lines.push(place.line(self.curve(&item, depth)?)),
            }
        }
        Ok(())
    }
}

/// Joins each line to the one before it, where that is open and ends at it.
fn joined(lines: Vec<Vec<Xyz>>) -> Vec<Vec<Xyz>> {
    let meet = |a: Option<&Xyz>, b: Option<&Xyz>| {
        a.zip(b).is_some_and(|(a, b)| (*a - *b).length() <= SURVEY)
    };
    let mut chains: Vec<Vec<Xyz>> = Vec::new();
    for line in lines {
        match chains.last_mut().filter(|chain| !meet(chain.first(), chain.last())) {
            Some(chain) if meet(chain.last(), line.first()) => chain.extend(line),
            Some(chain) if meet(chain.last(), line.last()) => chain.extend(line.into_iter().rev()),
            _ => chains.push(line),
        }
    }
    chains
}
