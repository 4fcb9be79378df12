//! Guesses the unit of some lengths from the usual sizes of doors, rooms, storeys and stairs.

use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::options::Units;
use std::ops::Range;

/// The width (m) of most leaves of doors.
pub const USUAL_LEAF: Range<f64> = 0.55..1.35;

/// In the order that settles a tie.
pub const LENGTH_UNITS: [Units; 5] =
    [Units::Metres, Units::Millimetres, Units::Centimetres, Units::Inches, Units::Feet];

/// The area (m²) of most rooms, and of all but a few.
const USUAL_AREA: Range<f64> = 4.0..100.0;
const ANY_AREA: Range<f64> = 2.0..5000.0;

/// The diagonal (m) of a smallish room. That of a door is about 1.
const ROOM_DIAGONAL: f64 = 4.5;

/// A stated unit is often only a template's default. It is believed while it makes doors and rooms no
/// less, and no more, than these multiples of their usual size.
const BELIEVABLE: Range<f64> = 0.2..8.0;

/// Among candidates, another unit must fit this many times as many to overrule the stated one.
const MAJORITY: usize = 4;

/// This many doors rule out the units in which few of them have a door's width.
const SETTLING: usize = 3;

/// In the order that settles a tie.
const UNITS: [Units; 5] =
    [Units::Metres, Units::Millimetres, Units::Centimetres, Units::Inches, Units::Feet];

/// The sizes of things that are known to be doors and rooms, in the unit that is sought.
#[derive(Clone, Copy, Debug)]
pub struct KnownSizes {
    /// The median diagonal of the doors.
    pub door: Option<f64>,
    /// The diagonal of a smallish room.
    pub room: Option<f64>,
}

impl KnownSizes {
    /// How long a metre is.
    fn metre(self) -> Option<f64> {
        self.door.or(self.room.map(|diagonal| diagonal / ROOM_DIAGONAL))
    }

    pub fn bear_out(self, stated: Units) -> bool {
        let fits = |metre: f64| BELIEVABLE.contains(&(metre * stated.metres().unwrap_or(0.0)));
        self.metre().is_none_or(fits)
    }

    /// The unit that comes nearest to the usual sizes; none if nothing was measured.
    pub fn unit(self, could_be_degrees: bool) -> Option<Units> {
        Some(match self.metre()? {
            metre if metre < 0.01 && could_be_degrees => Units::Degrees,
            metre if metre > 320.0 => Units::Millimetres,
            // A hall of 100 m and a room of 100 cm differ only in whether doors bear them out.
            metre if metre > if self.door.is_some() { 25.0 } else { 45.0 } => Units::Centimetres,
            _ => Units::Metres,
        })
    }
}

/// The height (m) of a door for people, from one floor to the next, and of one step of a stair.
const USUAL_DOOR_HEIGHT: Range<f64> = 1.7..3.0;
const USUAL_STOREY: Range<f64> = 2.3..6.5;
const USUAL_RISER: Range<f64> = 0.1..0.25;
/// A plan shows no heights, so the width (m) of its doors has to be closer to the usual one.
const USUAL_PLAN_DOOR: Range<f64> = 0.68..1.25;

/// The sizes that the human body sets, and that are therefore alike in every building.
#[derive(Clone, Debug, Default)]
pub struct HumanSizes {
    /// The width of each door, and its height if it is modelled.
    pub doors: Vec<(f64, Option<f64>)>,
    pub storey: Option<f64>,
    pub riser: Option<f64>,
}

impl HumanSizes {
    /// The unit in which these sizes are usual, if they are not so at `metres` per unit. Doors decide
    /// where there are any.
    pub fn overruling(&self, metres: f64) -> Option<Units> {
        let doors = |metres: f64| {
            let fits = |&&(width, height): &&(f64, Option<f64>)| match height {
                Some(height) => {
                    USUAL_LEAF.contains(&(width * metres))
                        && USUAL_DOOR_HEIGHT.contains(&(height * metres))
                }
                None => USUAL_PLAN_DOOR.contains(&(width * metres)),
            };
            self.doors.iter().filter(fits).count()
        };
        let others = |metres: f64| {
            let sizes = [(self.storey, USUAL_STOREY), (self.riser, USUAL_RISER)].into_iter();
            sizes.filter_map(move |(size, usual)| Some(usual.contains(&(size? * metres))))
        };
        let needed = match self.doors.iter().all(|(_, height)| height.is_some()) {
            true => self.doors.len().div_ceil(3),
            false => SETTLING.max(self.doors.len().div_ceil(2)),
        };
        let fits = |other: f64| match self.doors.is_empty() {
            true => {
                others(other).next().is_some()
                    && others(other).all(|fits| fits)
                    && !others(metres).any(|fits| fits)
            }
            false => doors(other) >= needed && doors(other) > 2 * MAJORITY * doors(metres),
        };
        UNITS.into_iter().find(|units| units.metres().is_some_and(fits))
    }
}

/// The sizes of things that may be doors and rooms, as the arcs and outlines of a drawing. Many are
/// neither, so they are counted and not averaged.
#[derive(Clone, Debug)]
pub struct CandidateSizes {
    pub leaf_widths: Vec<f64>,
    pub areas: Vec<f64>,
}

impl CandidateSizes {
    /// The units that are worth a trial, the likeliest first. Doors of a door's width settle it.
    pub fn units(&self, stated: Option<Units>) -> Vec<Units> {
        let metres = |units: Units| units.metres().unwrap_or(1.0);
        let doors = |units: Units| {
            self.leaf_widths.iter().filter(|&w| USUAL_LEAF.contains(&(w * metres(units)))).count()
        };
        let rooms = |units: Units, sizes: Range<f64>| {
            self.areas.iter().filter(|&a| sizes.contains(&(a * metres(units).powi(2)))).count()
        };
        // Rooms vary too much in size to tell feet from metres, or inches from centimetres.
        let is_told =
            |&units: &Units| !matches!(units, Units::Inches | Units::Feet) || doors(units) > 0;
        let most = LENGTH_UNITS.map(doors).into_iter().max().unwrap_or(0);
        let is_open = |&units: &Units| most < SETTLING || MAJORITY * doors(units) >= most;
        let fit =
            |&units: &Units| 2 * doors(units) + rooms(units, USUAL_AREA) + rooms(units, ANY_AREA);
        let open = || LENGTH_UNITS.into_iter().filter(is_open);
        let best = least(open().filter(is_told), |units| -(fit(units) as f64));
        let best = best.unwrap_or(Units::Metres);
        let is_believed = |&stated: &Units| match (doors(stated), doors(best)) {
            (in_stated, other) if in_stated > 0 || other > 1 => MAJORITY * in_stated >= other,
            _ => MAJORITY * rooms(stated, ANY_AREA) >= rooms(best, ANY_AREA),
        };
        let first = stated.filter(is_believed).unwrap_or(best);
        std::iter::once(first).chain(open().filter(|&units| units != first)).collect()
    }
}

/// The factor that takes one attribute of a plan to metres, given its largest value and the metres
/// in the plan's own unit. Plans in millimetres give heights and widths in millimetres or in metres:
/// it is the plan's unit, unless all values are under 100 and that would make them tiny.
pub fn of_attribute(largest: f64, plan_unit: f64) -> f64 {
    if largest * plan_unit >= 0.5_f64.min(plan_unit * 100.0) { plan_unit } else { 1.0 }
}

/// How many of its units make a metre, for a width or height that is too large to be in metres.
/// Plans in metres often give those in centimetres or millimetres.
pub fn of_oversize(value: f64, is_door: bool) -> Option<f64> {
    // Nothing of the kind is larger than the first in metres, or than the second in centimetres.
    let (metres, centimetres) = if is_door { (30.0, 450.0) } else { (150.0, 1500.0) };
    (value > metres).then_some(if value > centimetres { 1000.0 } else { 100.0 })
}

/// The reach of a sensor in metres. One of over 300 is in millimetres.
pub fn radius_in_metres(radius: f64) -> f64 {
    if radius > 300.0 { radius / 1000.0 } else { radius }
}

#[test]
fn sizes_tell_the_unit() {
    let unit = |door, room| KnownSizes { door, room }.unit(true);
    assert_eq!(unit(Some(900.0), None), Some(Units::Millimetres));
    assert_eq!(unit(None, Some(150.0)), Some(Units::Metres));
    assert_eq!(unit(Some(90.0), Some(150.0)), Some(Units::Centimetres));
    let drawn = CandidateSizes { leaf_widths: vec![32.0, 36.0], areas: vec![20_000.0] };
    assert_eq!(drawn.units(Some(Units::Millimetres))[0], Units::Inches);
}

#[test]
fn doors_storeys_and_stairs_overrule_a_stated_unit() {
    let of_doors = |doors: &[(f64, Option<f64>)]| {
        HumanSizes { doors: doors.to_vec(), ..HumanSizes::default() }.overruling(1.0)
    };
    assert_eq!(of_doors(&[(3.0, Some(6.9))]), Some(Units::Feet));
    assert_eq!(of_doors(&[(36.0, None); 3]), Some(Units::Inches));
    // A hangar's gate, a hall with one door for people among its gates, and two wide doors in a plan.
    assert_eq!(of_doors(&[(6.0, Some(7.0))]), None);
    assert_eq!(of_doors(&[(4.0, Some(6.0)), (4.0, Some(6.0)), (0.9, Some(2.1))]), None);
    assert_eq!(of_doors(&[(3.0, None); 2]), None);
    let doorless =
        |riser| HumanSizes { storey: Some(10.5), riser, doors: Vec::new() }.overruling(1.0);
    assert_eq!([Some(0.58), Some(0.17)].map(doorless), [Some(Units::Feet), None]);
}
