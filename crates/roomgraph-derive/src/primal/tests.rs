use super::*;
use crate::connect::Way;
use crate::samples::{aperture, source, typed};
use crate::spaces::SpaceId;
use roomgraph_geometry::xy;
use roomgraph_model::indoor::{ConnectionKind, Evidence};
use roomgraph_model::options::Doors;
use roomgraph_model::{BoundaryKind, CellKind, Connection};

/// A corridor of 24 m and a room, with a door in the wall of 0.2 m between them.
fn shaped(options: &Options) -> Cells {
    let spaces = vec![
        typed("way", CellKind::Corridor, [0., 0., 2., 24.], 0.),
        typed("room", CellKind::Room, [2.2, 0., 6., 4.], 0.),
    ];
    let plain = Connection::new([0, 1].map(SpaceId), ConnectionKind::Door, Evidence::Door);
    let connection = Connection { sources: vec![source("d")], ..plain };
    let doors = vec![Way { connection, place: aperture(xy(2., 1.), 2.2, 0.) }];
    let connections =
        Connections { doors, passages: Vec::new(), vertical: Vec::new(), has_thick_walls: true };
    let contacts = Contacts { adjacency: Adjacency::new(&spaces, 0.75), walled_shares: vec![1.0] };
    shape(spaces, contacts, connections, &[], options, &mut Vec::new())
}

fn kinds(primal: &Primal) -> Vec<BoundaryKind> {
    primal.boundaries.iter().map(|boundary| boundary.kind).collect()
}

#[test]
fn a_thick_door_fills_its_wall() {
    let Cells { primal, thick_doors } = shaped(&Options::default());
    assert!(thick_doors && (primal.cells[2].footprint().area() - 0.2).abs() < 1e-9);
    assert_eq!(kinds(&primal), [BoundaryKind::Open; 2]);
}

#[test]
fn rooms_grow_to_a_thin_door() {
    let mut options = Options::default();
    options.doors = Doors::Thin;
    let Cells { primal, .. } = shaped(&options);
    assert_eq!(kinds(&primal), [BoundaryKind::Door]);
    assert!((primal.boundaries[0].crossing.x - 2.1).abs() < 1e-9);
}

#[test]
fn parts_replace_their_corridor() {
    let mut options = Options::default();
    options.subdivide = Some(Subdivide::Replace);
    let PrimalSpace { building, replaced, .. } = complete(shaped(&options), &options).unwrap();
    let parts = Vec::from_iter(building.cells.iter().filter(|cell| cell.part.is_some()));
    let area: f64 = parts.iter().map(|cell| cell.footprint().area()).sum();
    assert!(parts.len() >= 4 && (area - 48.0).abs() < 1e-6);
    assert_eq!(replaced.unwrap().cells.len(), 3);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "is not at")]
fn the_invariant_rejects_a_boundary_away_from_its_cells() {
    let Cells { mut primal, .. } = shaped(&Options::default());
    primal.boundaries[0].crossing.x += 50.0;
    check(&primal);
}
