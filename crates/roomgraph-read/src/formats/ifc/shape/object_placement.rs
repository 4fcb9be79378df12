//! `IfcObjectPlacement`: relative to another placement, or at the intersection of two grid axes.

use super::builder::{ShapeBuilder, ShapeContext};
use super::conic::Conic;
use super::placement::{Placement, point};
use crate::formats::ifc::limits::MAX_DEPTH;
use crate::formats::ifc::step::{Entity, Parsed};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Segment, Vector, Xy, Xyz};

impl Placement {
    /// Where a product stands, in metres.
    pub fn of_product(product: &Entity, context: &ShapeContext) -> Parsed<Self> {
        let metres = context.metres;
        let (mut whole, mut next) = (Self::IDENTITY, product.optional(5)?);
        for _ in 0..MAX_DEPTH {
            let Some(placement) = next else {
                let axes = Self::IDENTITY.axes.map(|axis| axis * metres);
                return Ok(Self { axes, ..Self::IDENTITY }.then(whole));
            };
            let (relative, within) = match placement.class {
                "LOCALPLACEMENT" => (Self::at(&placement, 1)?, placement.optional(0)?),
                "GRIDPLACEMENT" => on_grid(&placement, &ShapeBuilder::new(context, true))?,
                _ => return Err(placement.unsupported()),
            };
            (whole, next) = (relative.then(whole), within);
        }
        Err(next.as_ref().unwrap_or(product).fault("is placed relative to itself"))
    }
}

/// The placement within its grid, and the placement of that grid.
fn on_grid<'a>(
    stated: &Entity<'a>,
    builder: &ShapeBuilder,
) -> Parsed<(Placement, Option<Entity<'a>>)> {
    // IFC 4.3 has put `PlacementRelTo` before the other attributes.
    let is_crossing = |id| stated.step.class_of(id) == "VIRTUALGRIDINTERSECTION";
    let first = usize::from(!stated.references(0).any(is_crossing));
    let location = stated.child(first)?;
    let (origin, tangent) = crossing(&location, builder)?;
    let towards = match stated.optional(first + 1)? {
        Some(other) if other.class == "DIRECTION" => point(&other)?.xy(),
        Some(other) => (crossing(&other, builder)?.0 - origin).xy(),
        None => tangent,
    };
    let x = if towards.length() > 0.0 { towards.unit() } else { tangent };
    let axis = location.references(0).next();
    let is_its_grid =
        |grid: &Entity| (7..10).flat_map(|row| grid.references(row)).any(|id| Some(id) == axis);
    let within = match stated.step.all("GRID").find(is_its_grid) {
        Some(grid) => grid.optional(5)?,
        None if first == 1 && stated.is_set(0) => stated.optional(0)?,
        None => return Err(location.fault("has an axis of no grid")),
    };
    let axes = [x.at(0.0), x.left().at(0.0), Xyz::new(0.0, 0.0, 1.0)];
    Ok((Placement { origin, axes }, within))
}

/// Where two axes cross, each moved to its left by its offset, and the direction of the first there.
fn crossing(stated: &Entity, builder: &ShapeBuilder) -> Parsed<(Xyz, Xy)> {
    let (axes, offsets) = (stated.children(0).collect::<Parsed<Vec<_>>>()?, stated.numbers(1)?);
    let [first, second] = &axes[..] else { return Err(stated.fault("needs two axes")) };
    let offset = |i: usize| offsets.get(i).copied().unwrap_or(0.0);
    let (a, b) = (legs(first, offset(0), builder)?, legs(second, offset(1), builder)?);
    builder.spend(stated, a.len() * b.len())?;
    // Axes need not be drawn as far as their crossing.
    let meet = |(a, b): (&Segment, &Segment)| {
        let turn = Some(a.direction().cross(b.direction())).filter(|turn| turn.abs() > 1e-9)?;
        let at = a.along((b.a - a.a).cross(b.direction()) / turn);
        Some((at, a.direction(), a.distance(at) + b.distance(at)))
    };
    let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
    let found = least(pairs.filter_map(meet), |(_, _, beyond)| *beyond);
    let (at, chord, _) = found.ok_or_else(|| stated.fault("has axes that do not cross"))?;
    let tangent = centre(&first.child(1)?)?.map_or(chord, |centre| {
        let across = (at - centre).left().unit();
        across * across.dot(chord).signum()
    });
    Ok((at.at(offset(2)), tangent))
}

fn legs(axis: &Entity, offset: f64, builder: &ShapeBuilder) -> Parsed<Vec<Segment>> {
    let curve = axis.child(1)?;
    let mut line = match curve.class {
        "LINE" => {
            let start = point(&curve.child(0)?)?;
            vec![start, start + point(&curve.child(1)?.child(0)?)?]
        }
        _ => builder.curve(&curve, 0)?,
    };
    if axis.is(2, "F") {
        line.reverse();
    }
    let legs = line.windows(2).map(|leg| Segment::new(leg[0].xy(), leg[1].xy()));
    let moved = |leg: Segment| {
        let aside = leg.direction().left() * offset;
        Segment::new(leg.a + aside, leg.b + aside)
    };
    Ok(legs.filter(|leg| leg.length() > 0.0).map(moved).collect())
}

/// The centre of a circle or of an arc of one.
fn centre(curve: &Entity) -> Parsed<Option<Xy>> {
    let basis = if curve.class == "TRIMMEDCURVE" { curve.child(0)? } else { curve.clone() };
    let circle = Conic::of(&basis)?.filter(|_| basis.class == "CIRCLE");
    Ok(circle.map(|circle| circle.place.origin.xy()))
}
