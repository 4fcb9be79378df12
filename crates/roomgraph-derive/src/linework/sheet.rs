//! A drawing, with what the user and the names say of its layers and blocks.

use crate::shared::nearby::Nearby;
use roomgraph_geometry::{Bounds, Vector};
use roomgraph_model::Source;
use roomgraph_model::source::drawing::{Drawing, Figure, Origin};
use roomgraph_model::source::layer_meaning::{Meaning, Stated};
use roomgraph_rules::lexicon::cad_layers;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A block that is larger than this (m) is a part of the plan, whatever its name, and no symbol.
const LARGEST_SYMBOL: f64 = 8.0;

/// A swing ends within this share of its chord from its jamb.
const JAMB_SLACK: f64 = 0.15;

#[derive(Clone)]
pub(super) struct Sheet {
    pub drawing: Drawing,
    pub file: Arc<str>,
    /// For each layer.
    pub stated: Vec<Option<Vec<Meaning>>>,
    pub named: Vec<Option<Meaning>>,
    /// For each block reference, what it is a symbol of. Empty until the scale is known.
    symbols: Vec<Option<Meaning>>,
    is_small: Vec<bool>,
}

/// How strongly something is held to have a meaning, before its shape is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    /// It is said to be something else.
    Denied,
    /// Nothing is said.
    Open,
    Named,
    Stated,
}

impl Sheet {
    pub fn new(drawing: Drawing, file: Arc<str>, stated: &Stated) -> Self {
        let names = || drawing.layers.iter().map(|layer| &layer.name);
        let mut sheet = Self {
            stated: names().map(|name| stated.0.get(&name.to_lowercase()).cloned()).collect(),
            named: names().map(|name| cad_layers::meaning(name)).collect(),
            symbols: Vec::new(),
            is_small: Vec::new(),
            drawing,
            file,
        };
        sheet.show_hidden_building();
        sheet.show_hidden_doors();
        sheet
    }

    /// Space management saves a drawing with only its outlines switched on. If the hidden walls outnumber
    /// all that is shown, the layers that are named for parts of the building count as shown.
    fn show_hidden_building(&mut self) {
        let Drawing { layers, figures, .. } = &mut self.drawing;
        let of_figures = || figures.iter().map(|figure| figure.origin.layer);
        let shown = of_figures().filter(|&layer| !layers[layer].is_hidden()).count();
        let is_wall = |&layer: &usize| self.named[layer] == Some(Meaning::Wall);
        let (hidden, others): (Vec<_>, Vec<_>) =
            of_figures().filter(is_wall).partition(|&layer| layers[layer].is_hidden());
        if others.is_empty() && hidden.len() > shown {
            let named = layers.iter_mut().zip(&self.named).filter(|(_, named)| named.is_some());
            named.for_each(|(layer, _)| (layer.is_off, layer.is_frozen) = (false, false));
        }
    }

    /// Key plans are printed without their doors. If all layers of doors are hidden, and most of their
    /// swings end at the jambs of what is shown, they count as shown.
    fn show_hidden_doors(&mut self) {
        let Drawing { layers, figures, .. } = &mut self.drawing;
        let used = FxHashSet::from_iter(figures.iter().map(|figure| figure.origin.layer));
        let is_door =
            |&layer: &usize| matches!(self.named[layer], Some(Meaning::Door | Meaning::Swing));
        let doors = Vec::from_iter(used.into_iter().filter(is_door));
        if doors.is_empty() || !doors.iter().all(|&layer| layers[layer].is_hidden()) {
            return;
        }
        let shown = figures.iter().filter(|figure| !layers[figure.origin.layer].is_hidden());
        let corners =
            Nearby::spots(shown.flat_map(|figure| &figure.points).map(|&point| (point, ())));
        let swings = figures.iter().filter(|figure| doors.contains(&figure.origin.layer));
        let at_jambs = swings.filter_map(|figure| {
            let [a, _, _, _, _, .., b] = figure.points[..] else { return None };
            Some([a, b].into_iter().any(|end| corners.reaches(JAMB_SLACK * a.distance(b), end)))
        });
        if at_jambs.map(|is_at| if is_at { 1 } else { -1 }).sum::<i64>() > 0 {
            doors
                .into_iter()
                .for_each(|layer| (layers[layer].is_off, layers[layer].is_frozen) = (false, false));
        }
    }

    /// The drawing in metres, from a unit of this length.
    pub fn in_metres(&self, unit: f64) -> Self {
        let mut sheet = self.clone();
        sheet.scale(unit);
        sheet
    }

    fn scale(&mut self, unit: f64) {
        let drawing = &mut self.drawing;
        for Figure { points, holes, pen, .. } in &mut drawing.figures {
            pen.width *= unit;
            points.iter_mut().chain(holes.iter_mut().flatten()).for_each(|p| *p = *p * unit);
        }
        for text in &mut drawing.texts {
            (text.spots, text.height) = (text.spots.map(|spot| spot * unit), text.height * unit);
            text.half_line = text.half_line * unit;
        }
        drawing.lettering.iter_mut().for_each(|spot| *spot = *spot * unit);
        let mut extents = vec![Bounds::flat([]); drawing.inserts.len()];
        for figure in &drawing.figures {
            let bounds = figure.bounds();
            drawing
                .inserts_round(&figure.origin)
                .for_each(|i| extents[i] = extents[i].join(bounds));
        }
        self.is_small = extents.iter().map(|e| e.size().xy().length() < LARGEST_SYMBOL).collect();
        let mut known = FxHashMap::default();
        let symbols = drawing.inserts.iter().zip(&self.is_small).map(|(insert, &is_small)| {
            let named =
                *known.entry(&insert.block).or_insert_with(|| cad_layers::meaning(&insert.block));
            let is_part = |meaning: &Meaning| {
                matches!(
                    meaning,
                    Meaning::Door | Meaning::Swing | Meaning::Window | Meaning::Ignore
                )
            };
            // The lines of a door often lie on layers of their own, and only the reference on that
            // of the doors.
            let layer = insert.origin.layer;
            let stated = self.stated[layer].as_ref().map(|all| all.iter().copied().find(is_part));
            let own = named.filter(is_part).or(self.named[layer].filter(is_part));
            stated.unwrap_or(own).filter(|_| is_small)
        });
        self.symbols = symbols.collect();
    }

    /// The outermost block reference round something that is a symbol, and what it shows.
    pub fn symbol(&self, origin: &Origin) -> Option<(usize, Meaning)> {
        let round = self.drawing.inserts_round(origin);
        round.filter_map(|insert| Some((insert, (*self.symbols.get(insert)?)?))).last()
    }

    /// The innermost block reference round something, if it has the size of a symbol.
    pub fn small_insert(&self, origin: &Origin) -> Option<usize> {
        origin.insert.filter(|&insert| self.is_small.get(insert) == Some(&true))
    }

    /// What the name of its block, or else of its layer, makes of something.
    pub fn name_of(&self, origin: &Origin) -> Option<Meaning> {
        self.symbol(origin).map(|(_, meaning)| meaning).or(self.named[origin.layer])
    }

    /// The claim of something to have a meaning that `is_wanted`. What is hidden has none, unless
    /// the user states its layer.
    pub fn claim(&self, origin: &Origin, is_wanted: impl Fn(Meaning) -> bool) -> Claim {
        let layer = origin.layer;
        match (&self.stated[layer], self.name_of(origin)) {
            (Some(stated), _) if stated.iter().any(|&meaning| is_wanted(meaning)) => Claim::Stated,
            (Some(_), _) => Claim::Denied,
            _ if self.drawing.layers[layer].is_hidden() => Claim::Denied,
            (None, Some(named)) if is_wanted(named) => Claim::Named,
            (None, Some(_)) => Claim::Denied,
            (None, None) => Claim::Open,
        }
    }

    /// The figures that are stated or named to have this meaning.
    pub fn figures_of(&self, meaning: Meaning) -> impl Iterator<Item = &Figure> {
        let all = self.drawing.figures.iter();
        all.filter(move |figure| self.claim(&figure.origin, |m| m == meaning) >= Claim::Named)
    }

    pub fn source(&self, origin: &Origin) -> Source {
        let attributes = origin.attributes.as_deref().cloned().unwrap_or_default();
        Source {
            attributes,
            has_handle_id: true,
            ..Source::new(self.file.clone(), origin.place, origin.id.clone(), None)
        }
    }

    pub fn layer_name(&self, origin: &Origin) -> &str {
        &self.drawing.layers[origin.layer].name
    }
}
