//! Sorts the marks of a sketch into a panel for each level.

use roomgraph_model::report::sketch::{Figure, Mark, Panel, Sketch};
use roomgraph_model::{Level, LevelName};
use roomgraph_rules::storeys::storeys;
use std::sync::Arc;

/// A thing that starts this much (m) under a floor still stands on it.
const SUNK: f64 = 0.6;

/// Where a mark belongs. Before classification, many things have only a height.
#[derive(Clone)]
pub(super) enum Storey {
    Level(Arc<str>, f64),
    /// The height of a floor.
    Floor(f64),
    /// The height of the foot of something that stands on one.
    On(f64),
}

impl From<&Level> for Storey {
    fn from(level: &Level) -> Self {
        Self::Level(level.label.clone(), level.ordinal)
    }
}

impl From<&LevelName> for Storey {
    fn from(name: &LevelName) -> Self {
        Self::from(&name.or_number(f64::MAX))
    }
}

#[derive(Default)]
pub(super) struct Marks(Vec<(Storey, Mark)>);

impl Marks {
    /// Gives the new mark, so that it can be named.
    pub fn add(&mut self, on: impl Into<Storey>, class: &'static str, figure: Figure) -> &mut Mark {
        let last = self.0.len();
        self.0.push((on.into(), Mark { figure, class, name: None }));
        &mut self.0[last].1
    }

    pub fn append(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }

    /// `zero` is the output's height at the working frame's zero.
    pub fn into_sketch(self, zero: f64) -> Sketch {
        let floor = |storey: &Storey| if let Storey::Floor(z) = *storey { Some(z) } else { None };
        let mut heights = Vec::from_iter(self.0.iter().filter_map(|(storey, _)| floor(storey)));
        heights.sort_by(f64::total_cmp);
        let floors: Vec<f64> = storeys(&heights, |z| *z).map(|storey| storey[0]).collect();
        let under = |z: f64| {
            let floor = floors.get(floors.partition_point(|&floor| floor <= z).saturating_sub(1));
            match floor {
                Some(&floor) => (floor, format!("Floor at {:.1}", floor + zero)),
                None => (0.0, "All heights".to_owned()),
            }
        };
        let place = |(storey, mark): (Storey, Mark)| match storey {
            Storey::Level(label, ordinal) => ((ordinal, Level::title(&label)), mark),
            Storey::Floor(z) => (under(z), mark),
            Storey::On(z) => (under(z + SUNK), mark),
        };
        let mut placed: Vec<_> = self.0.into_iter().map(place).collect();
        placed.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
        let mut panels: Vec<Panel> = Vec::new();
        for ((_, title), mark) in placed {
            match panels.last_mut().filter(|panel| panel.title == title) {
                Some(panel) => panel.marks.push(mark),
                None => panels.push(Panel { title, marks: vec![mark], underlays: Vec::new() }),
            }
        }
        Sketch { panels }
    }
}
