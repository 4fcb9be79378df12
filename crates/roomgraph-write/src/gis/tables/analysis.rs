//! The tables of an analysis: its rooms, its doors and its longest paths.

use super::builder::{ASSUMED, Tables};
use super::building::{outline, room_number};
use super::table::{Row, Table, Value, assumed, optional, optional_real, real, text};
use crate::id::Ids;
use roomgraph_geometry::Shape;
use roomgraph_model::answers::analysis::{Analysis, DoorAnalysis, RoomAnalysis};
use roomgraph_model::answers::route::Route;
use roomgraph_model::source::attributes::Type;

const ROOM_COLUMNS: [(&str, Type); 16] = [
    ("number", Type::Text),
    ("building", Type::Text),
    ("area", Type::Real),
    ("reachable", Type::Boolean),
    ("blocked_by", Type::Text),
    ("egress", Type::Real),
    ("exit", Type::Text),
    ("common_path", Type::Real),
    ("ways_out", Type::Integer),
    ("by_elevator", Type::Boolean),
    ("stair_distance", Type::Real),
    ("stair", Type::Text),
    ("narrowest_door", Type::Real),
    ("result", Type::Text),
    ("verified", Type::Boolean),
    ASSUMED,
];

impl Tables<'_> {
    pub(super) fn analysis<'t>(&'t self, analysis: &'t Analysis) -> Vec<Table<'t>> {
        let rooms = self.analysed_rooms(analysis);
        let doors = self.analysed_doors(analysis, rooms.count);
        let paths = self.paths(analysis, rooms.count + doors.count);
        vec![rooms, doors, paths]
    }

    fn of_room<'t>(&'t self, before: usize, room: &'t RoomAnalysis) -> Vec<Value<'t>> {
        let (model, cell) = (self.model, &self.model.undivided().0[room.cell]);
        let id = Ids::undivided(model).cell(room.cell);
        let mut values = self.of_cell(before, id, &model.layers[0].name, cell);
        values.extend([
            room_number(cell),
            optional(model.building_of(cell)),
            real(cell.footprint().area()),
            Value::Boolean(room.reachable),
            optional(room.blocked_by.as_deref()),
            optional_real(room.egress),
            optional(room.exit.as_deref()),
            optional_real(room.common_path),
            Value::Integer(room.ways_out as i64),
            Value::Boolean(room.by_elevator),
            optional_real(room.stair_distance),
            optional(room.stair.as_deref()),
            optional_real(room.narrowest_door),
            optional(room.result),
            Value::Boolean(room.verified),
            assumed(room.assumed()),
            text(&room.key),
        ]);
        values
    }

    /// With the columns of joined tables.
    fn analysed_rooms<'t>(&'t self, analysis: &'t Analysis) -> Table<'t> {
        let cells = self.model.undivided().0;
        let row = move |i, &room: &&'t RoomAnalysis| Row {
            values: self.of_room(i, room),
            geometry: outline(&cells[room.cell]),
        };
        let sources = |room: &&RoomAnalysis| &cells[room.cell].sources[..];
        let is_joined = |name: &str| self.model.joined_columns.iter().any(|column| column == name);
        let rooms = analysis.rooms.iter().collect();
        self.table_of(["room", "Polygon"], &ROOM_COLUMNS, rooms, sources, is_joined, row)
    }

    fn analysed_doors<'t>(&'t self, analysis: &'t Analysis, before: usize) -> Table<'t> {
        let ((cells, boundaries), ids) = (self.model.undivided(), Ids::undivided(self.model));
        let columns =
            [("rooms", Type::Integer), ("area", Type::Real), ("width", Type::Real), ASSUMED];
        let row = move |i, &door: &&'t DoorAnalysis| {
            let way = &boundaries[door.boundary];
            let id =
                way.thick_door(cells).map_or(ids.boundary(door.boundary), |cell| ids.cell(cell.0));
            let mut values =
                self.of_cell(before + i, id, &self.model.layers[0].name, &cells[way.cell.0]);
            let (reference, name) = (optional(door.id.as_deref()), optional(door.name.as_deref()));
            values.splice(3..6, [text(door.kind), reference, name]);
            values.extend([Value::Integer(door.rooms.len() as i64), real(door.area)]);
            values.extend([optional_real(door.width), assumed(door.assumed), text(&door.key)]);
            Row { values, geometry: vec![vec![way.crossing]] }
        };
        self.table(["door", "Point"], &columns, analysis.doors.iter().collect(), |_| &[], row)
    }

    /// A path has the columns of its room, and a sequential `id`.
    fn paths<'t>(&'t self, analysis: &'t Analysis, before: usize) -> Table<'t> {
        let row = move |i, &(room, route): &&'t (usize, Route)| {
            let mut values = self.of_room(before + i, &analysis.rooms[*room]);
            values[0] = Value::Integer((before + i + 1) as i64);
            Row { values, geometry: vec![route.path()] }
        };
        let paths = analysis.paths.iter().collect();
        self.table(["path", "LineString"], &ROOM_COLUMNS, paths, |_| &[], row)
    }
}
