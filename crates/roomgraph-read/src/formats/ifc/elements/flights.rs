//! Reads stairs, ramps, lifts and escalators.

use super::upright_box::UprightBox;
use crate::formats::ifc::facts;
use crate::formats::ifc::project::{Notes, Project, box_of, faces};
use crate::formats::ifc::spaces::Space;
use crate::formats::ifc::step::Entity;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_geometry::{Face, Shape};
use roomgraph_model::{CellKind, Code, Diagnostic, Feature, Geometry, Role};
use roomgraph_rules::lexicon::vocabulary;

/// A lift that is taller than this (m) is modelled with its shaft, not as a car alone.
const SHAFT: f64 = 2.5 * HEADROOM;

const CLASSES: [&str; 6] =
    ["STAIR", "RAMP", "STAIRFLIGHT", "RAMPFLIGHT", "SLAB", "TRANSPORTELEMENT"];

pub(crate) fn read(project: &Project, spaces: &[Space], notes: &mut Notes) -> Vec<Feature> {
    project.each(&CLASSES, notes, |product, notes| {
        let whole = project.relations.parts.owner(product.id).map(|id| project.step.class_of(id));
        let kind = kind(project, product).filter(|_| !matches!(whole, Some("STAIR" | "RAMP")))?;
        let Some(body) = project.body(product, notes) else {
            let source = project.source(product);
            let message = format!("{} {source} has no shape that can be read", kind.name());
            notes.push(Diagnostic::new(Code::StairsUnused, message).about(&source));
            return None;
        };
        let shaft = (kind == CellKind::Elevator).then(|| bare_shaft(&body, spaces)).flatten();
        let mut feature = project.feature(product, Role::Flight(kind), &body);
        if let Some(shaft) = shaft
            && let Some(beside) = nearest(&shaft, spaces)
        {
            feature.role = Role::Space(Some(kind));
            feature.geometry = Geometry::solid(&shaft.faces());
            feature.site = beside.feature.site;
        }
        Some(facts::stated(project, product, feature, notes))
    })
}

fn kind(project: &Project, product: &Entity) -> Option<CellKind> {
    let is = |word| project.is_predefined(product, word);
    match product.class {
        "STAIR" | "STAIRFLIGHT" => (!is("LADDER")).then_some(CellKind::Stairs),
        "RAMP" | "RAMPFLIGHT" => Some(CellKind::Ramp),
        "SLAB" => is("LANDING").then_some(CellKind::Stairs),
        _ => {
            let names = [2, 4].into_iter().filter_map(|position| product.text(position));
            let mut names = names.chain(project.type_names(product));
            match () {
                () if is("ELEVATOR") => Some(CellKind::Elevator),
                () if is("ESCALATOR") => Some(CellKind::Escalator),
                () if is("MOVINGWALKWAY") => Some(CellKind::Ramp),
                () => names.find_map(|n| vocabulary::kind(&n).filter(|k| k.is_vertical())),
            }
        }
    }
}

/// The box of a lift that passes several floors and stands in no space. Its doors lead into it.
fn bare_shaft(body: &[Face], spaces: &[Space]) -> Option<UprightBox> {
    let block = UprightBox::around(body).filter(|block| block.high - block.low > SHAFT)?;
    let is_round = |face: Face| {
        (block.low - HEADROOM..block.high - HEADROOM).contains(&face.heights().0)
            && face.bounds().covers(block.plan.centre)
            && !face.is_vertical()
            && face.plan().contains_point(block.plan.centre)
    };
    (!spaces.iter().flat_map(|space| faces(&space.feature)).any(is_round)).then_some(block)
}

fn nearest<'a>(block: &UprightBox, spaces: &'a [Space]) -> Option<&'a Space> {
    least(spaces, |space| (box_of(&space.feature).centre() - block.bounds().centre()).length())
}
