//! Reads what separates adjacent spaces: walls, curtain walls and windows.
//!
//! Spaces that are drawn to the centre line of a wall, or up to a glass screen, leave no gap from which
//! the wall could be inferred.

use super::upright_box::UprightBox;
use crate::formats::ifc::project::{Notes, Project};
use crate::formats::ifc::step::Entity;
use crate::formats::ifc::storeys::{name_of, storey_of};
use roomgraph_geometry::{Bounds, BoxIndex, Face, Segment, Vector};
use roomgraph_model::{Feature, Role};
use rustc_hash::FxHashMap;

/// A face this near (m) to a point stands at it.
const NEAR: f64 = 0.1;

pub(crate) struct Walls {
    pub features: Vec<Feature>,
    /// Those of each feature, at hand for slicing.
    faces: Vec<Vec<Face>>,
    /// The instance that each was read from.
    ids: Vec<u64>,
    /// The position of each wall among the features.
    positions: FxHashMap<u64, usize>,
    /// The feature and the position of each face.
    owners: Vec<(usize, usize)>,
    index: BoxIndex,
}

impl Walls {
    pub fn read(project: &Project, notes: &mut Notes) -> Self {
        let mut walls = project.each(&["WALL", "CURTAINWALL"], notes, |wall, notes| {
            let mut faces = project.body(wall, notes)?;
            let block =
                UprightBox::around(&faces).filter(|b| b.plan.width <= project.options.max_wall);
            faces.retain(Face::is_vertical);
            // Spaces meet in the middle of a wall. A curtain wall is thin, and has gaps for doors.
            faces.extend(block.filter(|_| wall.class == "WALL").map(|block| block.panel()));
            let levels =
                Vec::from_iter(storey_of(project, wall.id).and_then(|id| name_of(project, id)));
            Some((wall.id, Feature { levels, ..project.feature(wall, Role::Wall, &faces) }, faces))
        });
        walls.extend(project.each(&["WINDOW"], notes, |window, notes| {
            let pane = vec![pane(project, window, notes)?];
            Some((window.id, project.feature(window, Role::Window, &pane), pane))
        }));
        let positions = walls.iter().enumerate().map(|(i, wall)| (wall.0, i)).collect();
        let (ids, features, faces): (Vec<u64>, Vec<Feature>, Vec<Vec<Face>>) =
            walls.into_iter().collect();
        let places = |(i, faces): (usize, &Vec<Face>)| (0..faces.len()).map(move |j| (i, j));
        let owners = faces.iter().enumerate().flat_map(places).collect();
        let index = BoxIndex::new(faces.iter().flatten().map(Face::bounds));
        Self { features, faces, ids, positions, owners, index }
    }

    /// The upright faces of a wall, with no opening cut out.
    pub fn sides(&self, id: u64) -> Option<&[Face]> {
        self.positions.get(&id).map(|&i| self.faces[i].as_slice())
    }

    /// The walls and windows that run along the middle of `line` at height `z`, within `reach`.
    pub fn along(&self, line: Segment, z: f64, reach: f64) -> impl Iterator<Item = u64> {
        let (middle, reach) = (line.middle(), reach + NEAR);
        let near = self.index.intersecting(Bounds::of([middle.at(z)]).widened(reach));
        near.into_iter().filter_map(move |k| {
            let (i, j) = self.owners[k];
            let runs_along = |cut: &Segment| {
                cut.distance(middle) <= reach && cut.direction().dot(line.direction()).abs() > 0.9
            };
            self.faces[i][j].slice(z).iter().any(runs_along).then(|| self.ids[i])
        })
    }
}

/// A window's opening is as good as its body, and far simpler.
fn pane(project: &Project, window: &Entity, notes: &mut Notes) -> Option<Face> {
    let opening = project.relations.fills.owner(window.id).and_then(|id| project.step.get(id));
    let hole = opening.and_then(|opening| project.extent(&opening).ok());
    let block = hole.and_then(|faces| UprightBox::around(&faces));
    let block = block.filter(|block| 2.0 * block.plan.width < block.plan.length);
    block.or_else(|| UprightBox::around(&project.body(window, notes)?)).map(|block| block.panel())
}
