//! The elements of an IndoorGML file, in the same form whatever its version and encoding.

use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{Head, Shape};
use roomgraph_rules::descriptions::Notes;

/// A coordinate beyond this is in no system on the earth, even in millimetres.
pub(super) const MAX_COORDINATE: f64 = 1e11;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Root,
    Layer,
    Cell,
    Boundary,
    Node,
    Edge,
    Link,
    AnchorLink,
    Outdoors,
}

impl Kind {
    /// The kind of what a property holds. Its name is in lower case.
    pub fn within(property: &str) -> Option<Self> {
        Some(match property {
            "layers" | "spacelayermember" => Self::Layer,
            "cellspacemember" => Self::Cell,
            "cellboundarymember" | "cellspaceboundarymember" => Self::Boundary,
            "nodemember" | "statemember" => Self::Node,
            "edgemember" | "transitionmember" => Self::Edge,
            "layerconnections" | "interlayerconnectionmember" => Self::Link,
            _ => return None,
        })
    }

    pub fn of(class: &str) -> Option<Self> {
        Some(match class {
            "IndoorFeatures" => Self::Root,
            "SpaceLayer" | "ThematicLayer" => Self::Layer,
            "State" | "Node" | "AnchorState" => Self::Node,
            "Transition" | "Edge" => Self::Edge,
            "InterLayerConnection" => Self::Link,
            "AnchorLink" => Self::AnchorLink,
            "ExternalAnchorState" => Self::Outdoors,
            _ if !class.starts_with(char::is_uppercase) => return None,
            _ if class.ends_with("Space") => Self::Cell,
            _ if class.ends_with("Boundary") => Self::Boundary,
            _ => return None,
        })
    }
}

#[derive(Default)]
pub(super) struct Reference {
    pub system: String,
    pub name: String,
    pub uri: String,
}

pub(super) struct Element {
    pub kind: Kind,
    pub head: Head,
    /// The element that it is written in.
    pub parent: Option<usize>,
    /// The names of properties are in lower case.
    pub texts: Vec<(String, String)>,
    pub links: Vec<(String, String)>,
    pub references: Vec<Reference>,
    pub shape: Shape,
}

impl Element {
    /// The first of these properties that is not empty.
    pub fn text(&self, keys: &[&str]) -> Option<&str> {
        let find =
            |key: &&str| self.texts.iter().find(|(name, text)| name == key && !text.is_empty());
        keys.iter().find_map(find).map(|(_, text)| text.as_str())
    }

    pub fn truth(&self, key: &str) -> Option<bool> {
        self.text(&[key]).map(|text| matches!(text.trim(), "true" | "1"))
    }

    pub fn notes(&self) -> Notes {
        Notes(self.text(&["description"]).unwrap_or_default().to_owned())
    }
}

#[derive(Default)]
pub(super) struct Elements {
    pub all: Vec<Element>,
    pub system: Option<String>,
    /// Such as `northing easting height`.
    pub axis_labels: Option<String>,
    pub faults: Vec<Fault>,
}

impl Elements {
    /// An element with no id goes by its class and place.
    pub fn open(&mut self, kind: Kind, mut head: Head, parent: Option<usize>) -> usize {
        if head.id.is_empty() {
            head.id = format!("{} {}", head.class, self.all.len() + 1);
        }
        let (texts, links, references) = Default::default();
        self.all.push(Element { kind, head, parent, texts, links, references, shape: Shape::None });
        self.all.len() - 1
    }

    pub fn fault(&mut self, index: usize, rule: Rule, message: impl std::fmt::Display) {
        self.faults.push(self.all[index].head.fault(rule, message));
    }
}
