//! Reads IMDF relationships as facts about each unit and opening on their path.
//!
//! A relationship leads from its origin through its intermediaries to its destination. Each unit on that
//! path is connected to the next, and a directed relationship makes the path one-way.

use super::translation::text_value;
use crate::plan::Record;
use itertools::Itertools;
use roomgraph_geometry::Bounds;
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{CellKind, LevelName, Role, Source};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A unit or an opening.
pub(super) struct Member {
    pub role: Role,
    pub level: Option<LevelName>,
    pub bounds: Bounds,
    /// Whether it states who may pass it.
    pub has_facts: bool,
    /// Whether it is a moving walkway, which a directed relationship makes one-way.
    pub is_conveyor: bool,
}

/// What the relationships state about one unit or opening.
#[derive(Clone, Default)]
pub(super) struct Facts {
    /// The kind of a unit that has no category.
    pub kind: Option<CellKind>,
    /// `Some(None)` if it is passed both ways.
    pub one_way: Option<Option<OneWay>>,
    pub hours: Option<String>,
    pub leads_to: Vec<String>,
    /// Whether an opening only traces where two units are open to each other, and so is no door.
    pub is_frontage: bool,
    /// The level at the other end of a flight that is drawn once.
    pub further_level: Option<LevelName>,
}

#[derive(Default)]
pub(super) struct Relationships {
    pub facts: FxHashMap<String, Facts>,
    /// The relationships that are not used, each with the cause.
    pub faults: Vec<(Source, String)>,
    /// Whether the relationships list every connection, so that all units that they relate are
    /// connected.
    is_complete: bool,
}

type Members<'r> = FxHashMap<&'r str, Member>;
type Stop<'w> = (&'w str, &'w Member);

fn ordinal((_, member): &Stop) -> Option<f64> {
    member.level.as_ref()?.ordinal
}

impl Relationships {
    pub fn read<'r, 'a: 'r>(
        records: impl Iterator<Item = &'r Record<'a>>,
        members: impl Iterator<Item = (&'r str, Member)>,
        is_complete: bool,
    ) -> Self {
        let (mut this, mut records) = (Self { is_complete, ..Self::default() }, records.peekable());
        let members: Members = records.peek().map(|_| members.collect()).unwrap_or_default();
        for record in records {
            if let Err(cause) = this.add(record, &members) {
                let id = record.id.as_deref().or(record.get("id")).map(String::from);
                this.faults.push((Source::new(Arc::default(), record.place, id, None), cause));
            }
        }
        this
    }

    fn of(&mut self, id: &str) -> &mut Facts {
        self.facts.entry(id.to_owned()).or_default()
    }

    /// Two relationships in opposite directions make a way two-way.
    fn direct(&mut self, id: &str, way: Option<OneWay>) {
        let known = &mut self.of(id).one_way;
        let is_opposed = match (known.as_ref(), &way) {
            (Some(Some(OneWay::Into(a))), Some(OneWay::OutOf(b)))
            | (Some(Some(OneWay::OutOf(a))), Some(OneWay::Into(b))) => a == b,

            (known, _) => known.is_some_and(|known| *known != way),
        };
        *known = Some(way.filter(|_| !is_opposed));
    }

    fn add(&mut self, record: &Record, members: &Members) -> Result<(), String> {
        let ids = ["origin", "intermediary", "destination"]
            .map(|end| text_value(record, end).unwrap_or_default());
        let ids: Vec<&str> =
            ids.iter().flat_map(|ids| ids.split(';')).filter(|id| !id.is_empty()).collect();
        let kind = match record.get("category").unwrap_or_default() {
            "elevator" => Some(CellKind::Elevator),
            "escalator" => Some(CellKind::Escalator),
            "stairs" => Some(CellKind::Stairs),
            "ramp" => Some(CellKind::Ramp),
            _ => None,
        };
        // Others relate anchors, amenities and the like, which are no part of a way.
        let way: Vec<Stop> = ids.iter().filter_map(|&id| Some((id, members.get(id)?))).collect();
        let unknown = ids.iter().find(|id| !members.contains_key(**id));
        if let Some(id) = unknown.filter(|_| kind.is_some()) {
            return Err(format!("{id:?} is no unit or opening of the input"));
        }
        let (Some(first), Some(last)) = (way.first(), way.last()) else { return Ok(()) };
        let is_directed = record.get("direction") == Some("directed");
        let between = text_value(record, "intermediary").unwrap_or_default();
        let is_between = |id: &str| between.split(';').any(|other| other == id);
        let hours = record.get("hours");
        for (id, member) in way.iter().filter(|(id, _)| is_between(id)) {
            self.of(id).is_frontage =
                self.is_complete && !is_directed && hours.is_none() && !member.has_facts;
            self.of(id).hours = hours.map(String::from);
        }
        // A traversal may cross a hall that is used in every direction.
        let is_guided = !record.get("category").unwrap_or("traversal").starts_with("traversal");
        let mut units: Vec<Stop> =
            way.iter().copied().filter(|(_, member)| member.role.is_space()).collect();
        let rise = ordinal(last).zip(ordinal(first)).map(|(to, from)| to - from);
        if way.iter().all(|stop| ordinal(stop) == ordinal(first)) {
            self.along_level(&way, is_directed);
            self.through_units(&units, is_directed, |(id, member)| {
                member.is_conveyor || is_guided && is_between(id)
            });
        } else {
            units.retain(|(id, member)| match member.role {
                _ if self.is_complete => true,
                Role::Space(Some(kind)) => kind.is_vertical(),
                _ => is_between(id) && kind.is_some(),
            });
            if units.is_empty() {
                let cause =
                    "it changes level, but names no unit that is a stair, lift, escalator or ramp";
                return Err(cause.to_owned());
            }
            let is_up = rise.filter(|rise| is_directed && *rise != 0.0).map(|rise| rise > 0.0);
            for (id, member) in &units {
                self.of(id).kind =
                    kind.filter(|_| member.role == Role::Space(None) && is_between(id));
                self.direct(id, is_up.map(|is_up| if is_up { OneWay::Up } else { OneWay::Down }));
            }
            self.reach_other_end(&units, [first, last], members);
            units.sort_by(|a, b| ordinal(a).unwrap_or(0.0).total_cmp(&ordinal(b).unwrap_or(0.0)));
            // A bank of lifts lists several units on each level, without saying which share a shaft.
            if units.windows(2).any(|pair| ordinal(&pair[0]) == ordinal(&pair[1])) {
                return Ok(());
            }
        }
        units.windows(2).for_each(|pair| self.of(pair[0].0).leads_to.push(pair[1].0.to_owned()));
        Ok(())
    }

    /// Each opening leads into the unit after it, or out of the one before.
    fn along_level(&mut self, way: &[Stop], is_directed: bool) {
        let unit = |i: Option<usize>| {
            Some(way.get(i?).filter(|(_, member)| member.role.is_space())?.0.to_owned())
        };
        for i in way.iter().positions(|(_, member)| member.role.is_doorway()) {
            let towards =
                unit(Some(i + 1)).map(OneWay::Into).or(unit(i.checked_sub(1)).map(OneWay::OutOf));
            if towards.is_some() {
                self.direct(way[i].0, towards.filter(|_| is_directed));
            }
        }
    }

    /// Each unit that the direction `applies` to leads into the unit after it, or out of the one before.
    /// Our own archives state each direction at an opening.
    fn through_units(
        &mut self,
        units: &[Stop],
        is_directed: bool,
        applies: impl Fn(&Stop) -> bool,
    ) {
        let id = |i: Option<usize>| Some(units.get(i?)?.0.to_owned());
        for i in units.iter().positions(applies) {
            let towards =
                id(Some(i + 1)).map(OneWay::Into).or(id(i.checked_sub(1)).map(OneWay::OutOf));
            if towards.is_some() && is_directed && !self.is_complete {
                self.direct(units[i].0, towards);
            }
        }
    }

    /// A flight that is one unit stands on the level of each of its ends.
    fn reach_other_end(&mut self, units: &[Stop], ends: [&Stop; 2], members: &Members) {
        let [unit @ (id, member)] = units else { return };
        let Some((_, end)) = ends.into_iter().find(|end| ordinal(end) != ordinal(unit)) else {
            return;
        };
        let is_drawn = members.values().any(|other| {
            other.level == end.level
                && other.role == member.role
                && other.bounds.covers(member.bounds.centre().xy())
        });
        self.of(id).further_level = end.level.clone().filter(|_| !is_drawn);
    }
}
