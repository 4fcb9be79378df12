//! The constrained Delaunay triangulation of a face. It uses all the face's vertices, and adds
//! none.

use super::triangle::{Triangle, turn, view};
use crate::{Face, Xyz};
use spade::{ConstrainedDelaunayTriangulation as Cdt, HasPosition, Point2, Triangulation};

struct Vertex(Point2<f64>, Xyz);

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.0
    }
}

/// The triangles have the face's orientation. `None` if its rings cross or it has no area.
pub(super) fn triangles(face: &Face) -> Option<Vec<Triangle>> {
    let flat = view(face.area_vector());
    if let ([_], &[a, b, c, d]) = (&face.rings[..], face.exterior())
        && [[a, b, c], [b, c, d], [c, d, a], [d, a, b]]
            .iter()
            .all(|corners| turn(corners.map(flat)) > 0.0)
    {
        return Some(vec![Triangle([a, b, c]), Triangle([a, c, d])]);
    }
    let (mut vertices, mut edges) = (Vec::new(), Vec::new());
    for ring in &face.rings {
        let first = vertices.len();
        let place = |&p: &Xyz| Vertex(spade::mitigate_underflow(flat(p).x_y().into()), p);
        vertices.extend(ring.iter().map(place));
        let ends = (0..ring.len()).map(|i| [i, (i + 1) % ring.len()]);
        edges.extend(ends.filter(|&[a, b]| ring[a] != ring[b]).map(|ends| ends.map(|i| first + i)));
    }
    let mut is_crossed = false;
    let mesh = Cdt::<Vertex>::try_bulk_load_cdt(vertices, edges, |_| is_crossed = true);
    let mesh = mesh.ok().filter(|_| !is_crossed)?;
    // From the outside in, each ring that is crossed turns inside to outside.
    let mut is_inside = vec![None; mesh.num_all_faces()];
    let mut open = Vec::from_iter(mesh.convex_hull().map(|edge| (edge.rev(), false)));
    while let Some((edge, was_inside)) = open.pop() {
        let unseen = edge.face().as_inner().filter(|face| is_inside[face.index()].is_none());
        let Some(triangle) = unseen else { continue };
        let is_in = was_inside != edge.is_constraint_edge();
        is_inside[triangle.index()] = Some(is_in);
        open.extend(triangle.adjacent_edges().map(|edge| (edge.rev(), is_in)));
    }
    let inner = mesh.inner_faces().filter(|triangle| is_inside[triangle.index()] == Some(true));
    let all =
        Vec::from_iter(inner.map(|triangle| Triangle(triangle.vertices().map(|v| v.data().1))));
    (!all.is_empty()).then_some(all)
}
