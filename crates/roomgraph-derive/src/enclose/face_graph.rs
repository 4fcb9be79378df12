//! The planar arrangement of the evidence. Its faces are the candidate rooms.
//!
//! Two faces are related in three ways. A *border* is a line between them, which vanishes if they
//! merge. A *wall* is masonry between them. An *opening* relates the faces a step before and behind
//! it, whatever sills and thresholds lie between: it is a lifted edge, in the terms of multicuts.

use super::costs::{self, Tally};
use super::evidence::{
    Evidence, JAMB_REACH, Line, Opening, Origin, SLIT, Sign, THICKEST_WALL, edges,
};
use crate::shared::nearby::Nearby;
use rayon::prelude::*;
use roomgraph_geometry::planar::enclosure::HAIR;
use roomgraph_geometry::planar::subdivision::{PolygonIndex, Subdivision};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};

use std::collections::BTreeMap;

/// The face of the open air round everything. The stated rooms follow it, in their order.
pub(super) const OUTSIDE: usize = 0;

pub(super) struct FaceGraph {
    plane: Subdivision,
    /// For each face of the plane, its face in the graph. Masonry has none.
    faces: Vec<Option<usize>>,
    /// The first face that is not stated.
    pub first_free: usize,
    pub tallies: Vec<Tally>,
    pub borders: Vec<Border>,
    /// Pairs of faces, each with a length of the wall between them.
    pub walls: Vec<([usize; 2], f64)>,
    /// For each opening of the evidence, the faces on its sides.
    pub sides: Vec<[Option<usize>; 2]>,
}

pub(super) struct Border {
    pub line: Segment,
    pub faces: [usize; 2],
    pub kind: Line,
    /// The position of the line that it is a part of.
    pub whole: usize,
}

impl FaceGraph {
    pub fn new(evidence: &Evidence) -> Self {
        let closures = evidence.openings.iter().map(|opening| (opening.gap.line, closure(opening)));
        let mut lines = Vec::from_iter(closures.chain(evidence.lines.iter().copied()));
        lines.extend(joints(evidence, &lines).into_iter().map(|joint| (joint, Line::Screen)));
        let outlines = evidence.masonry.iter().chain(&evidence.rooms).flat_map(Shape::edges);
        let plane = Subdivision::new(outlines.chain(lines.iter().map(|(line, _)| *line)));

        let (masonry, rooms) =
            (PolygonIndex::new(&evidence.masonry), PolygonIndex::new(&evidence.rooms));
        let first_free = evidence.rooms.len() + 1;
        let (mut faces, mut tallies) = (vec![Some(OUTSIDE)], vec![Tally::default(); first_free]);
        for face in 1..plane.face_count() {
            let sample = plane.sample(face);
            faces.push(rooms.at(sample).map(|room| room + 1).or_else(|| {
                masonry.at(sample).is_none().then(|| {
                    tallies.push(tally(evidence, &plane, face));
                    tallies.len() - 1
                })
            }));
        }
        let (borders, walls, sides) = (Vec::new(), Vec::new(), Vec::new());
        let mut graph = Self { plane, faces, first_free, tallies, borders, walls, sides };
        graph.add_borders(&lines);
        graph.sides = evidence.openings.iter().map(|opening| graph.sides_of(opening)).collect();
        for (opening, sides) in evidence.openings.iter().zip(&graph.sides) {
            let is_way = opening.has_leaf()
                || (opening.has(Sign::Jambs) || opening.has(Sign::Customary))
                    && costs::odds_of_way(opening) > 0.0;
            sides.iter().flatten().for_each(|&face| graph.tallies[face].ways += f64::from(is_way));
        }
        let walls = edges(&evidence.masonry);
        for &(point, mark) in &evidence.marks {
            // A label may run over a wall.
            let nearest =
                || least(walls.within(JAMB_REACH, point), |(edge, _)| edge.distance(point));
            let beside = || {
                nearest().and_then(|(edge, _)| {
                    graph.face_at(edge.nearest(point) + edge.outward() * HAIR)
                })
            };
            graph
                .face_at(point)
                .or_else(beside)
                .inspect(|&face| graph.tallies[face].marks[mark as usize] += 1.0);
        }
        graph
    }

    /// The polygons of groups of the faces that are not stated.
    pub fn polygons(&self, group: impl Fn(usize) -> Option<usize>) -> Vec<Polygon> {
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (i, face) in self.faces.iter().enumerate() {
            let group = face.filter(|&face| face >= self.first_free).and_then(&group);
            group.inspect(|&group| groups.entry(group).or_default().push(i));
        }
        groups.values().flat_map(|faces| self.plane.polygons(faces)).collect()
    }

    /// Masonry is no face.
    pub fn face_at(&self, point: Xy) -> Option<usize> {
        self.faces[self.plane.locate(point)]
    }

    /// The first face that one reaches from a point, through any masonry.
    fn face_beyond(&self, start: Xy, direction: Xy) -> Option<usize> {
        let steps = (1..).map(|step| f64::from(step) * JAMB_REACH);
        let mut steps = steps.take_while(|&distance| distance < THICKEST_WALL + JAMB_REACH);
        steps.find_map(|distance| self.face_at(start + direction * distance))
    }

    fn sides_of(&self, opening: &Opening) -> [Option<usize>; 2] {
        let (line, clear) = (opening.gap.line, opening.gap.depth / 2.0 + JAMB_REACH / 2.0);
        let side = |sign: f64, clear: f64| {
            self.face_beyond(line.middle() + line.outward() * (sign * clear), line.outward() * sign)
        };
        // A gap that runs through a stated room is none.
        let is_within_room = |share: f64| {
            let [a, b] = [clear, -clear]
                .map(|aside| self.face_at(line.a.lerp(line.b, share) + line.outward() * aside));
            a == b && a.is_some_and(|face| face != OUTSIDE && face < self.first_free)
        };
        if !matches!(opening.origin, Origin::Symbol(_))
            && [0.25, 0.5, 0.75].into_iter().any(is_within_room)
        {
            return [None; 2];
        }
        let near = [1.0, -1.0].map(|sign| side(sign, clear));
        // A door may be drawn a little inside its room.
        if near[0] == near[1] && opening.has_leaf() {
            [1.0, -1.0].map(|sign| side(sign, clear + JAMB_REACH))
        } else {
            near
        }
    }

    fn add_borders(&mut self, lines: &[(Segment, Line)]) {
        let index =
            Nearby::strokes(lines.iter().zip(0..).map(|(&(line, kind), i)| (line, (kind, i))));
        for (line, sides) in Vec::from_iter(self.plane.borders()) {
            let (faces, length) = (sides.map(|side| self.faces[side]), line.length());
            faces.iter().flatten().for_each(|&face| self.tallies[face].perimeter += length);
            let is_free = |face: usize| face == OUTSIDE || face >= self.first_free;
            match faces {
                [Some(a), Some(b)] if a == b => {}
                [Some(a), Some(b)] if is_free(a) && is_free(b) => {
                    let along = index.within(HAIR, line.middle());
                    let along = along.filter(|(whole, _)| {
                        whole.distance(line.a).max(whole.distance(line.b)) <= HAIR
                    });
                    let (kind, whole) =
                        along.map(|(_, found)| *found).max().unwrap_or((Line::Screen, 0));
                    self.borders.push(Border { line, faces: [a, b], kind, whole });
                }
                [Some(a), Some(b)] => self.walls.push(([a, b], length)),
                [Some(face), None] => self.add_wall(face, line),
                [None, Some(face)] => self.add_wall(face, line.reversed()),
                [None, None] => {}
            }
        }
    }

    /// `line` has the face on its left, and masonry on its right. Each side adds half of a wall.
    fn add_wall(&mut self, face: usize, line: Segment) {
        let pieces = (line.length() / THICKEST_WALL).round();
        for piece in 0..pieces as u32 {
            let start = line.a.lerp(line.b, (f64::from(piece) + 0.5) / pieces);
            let other = self.face_beyond(start, line.outward()).filter(|&other| other != face);
            self.walls.extend(other.map(|other| ([face, other], line.length() / pieces / 2.0)));
        }
    }
}

fn tally(evidence: &Evidence, plane: &Subdivision, face: usize) -> Tally {
    let area = plane.area(face);
    let cover = evidence.survey.and_then(|survey| plane.polygons(&[face]).first().map(survey));
    Tally { area, indoors: area * cover.unwrap_or(0.0), ..Tally::default() }
}

/// The line that closes an opening.
fn closure(opening: &Opening) -> Line {
    match () {
        () if opening.has(Sign::Panes) && opening.has(Sign::Jambs) => Line::Glazing,
        () if opening.is_bare() && !opening.has(Sign::Barred) => Line::Gap,
        () => Line::Screen,
    }
}

/// Short lines across the slits that nobody can pass: from the loose end of a line to the masonry
/// and to other lines, and from the corners of the masonry to the lines that are drawn.
fn joints(evidence: &Evidence, lines: &[(Segment, Line)]) -> Vec<Segment> {
    let masonry = edges(&evidence.masonry);
    let drawn = lines.iter().filter(|(_, kind)| *kind != Line::Gap);
    let drawn = Nearby::strokes(drawn.map(|(line, _)| (*line, ())));
    // An end that touches its target gets no length, which the arrangement ignores.
    let joint = |from: Xy, targets: &Nearby<()>, is_wanted: &dyn Fn(Segment, Xy) -> bool| {
        let near = targets.within(SLIT, from).map(|(line, _)| (*line, line.nearest(from)));
        let near = near.filter(|&(line, to)| is_wanted(line, to)).map(|(_, to)| to);
        least(near, |to| to.distance(from)).map(|to| Segment::new(from, to))
    };
    let (masonry, drawn, joint) = (&masonry, &drawn, &joint);
    let of_line = |&(line, _): &(Segment, Line)| {
        [line, line.reversed()].into_iter().flat_map(move |Segment { a, b: end }| {
            let to_wall = joint(end, masonry, &|_, _| true);
            let to_line = joint(end, drawn, &|other, _| other != line);
            let is_loose =
                [to_wall, to_line].iter().flatten().all(|joint| joint.length() > 2.0 * HAIR);
            let ahead = |_, to: Xy| (to - end).dot((end - a).unit()) > HAIR;
            let onwards =
                is_loose.then(|| [joint(end, drawn, &ahead), joint(end, masonry, &ahead)]);
            [to_wall, to_line.filter(|joint| is_loose || joint.length() <= 2.0 * HAIR)]
                .into_iter()
                .chain(onwards.into_iter().flatten())
                .flatten()
        })
    };
    let mut all: Vec<Segment> = lines.par_iter().flat_map_iter(of_line).collect();
    let corners = evidence.masonry.iter().flat_map(Shape::corners);
    let corners = corners.filter(|[a, b, c]| (*b - *a).cross(*c - *b) > 0.0);
    let is_apart = |corner: Xy| move |_, to: Xy| !masonry.reaches(2.0 * HAIR, corner.lerp(to, 0.5));
    all.extend(corners.filter_map(|[_, corner, _]| joint(corner, drawn, &is_apart(corner))));
    all
}
