//! What CityGML's element names and code lists mean.

use roomgraph_model::CellKind;
use roomgraph_rules::lexicon::vocabulary;

/// The kinds of city object that matter for an interior.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Class {
    #[default]
    Building,
    Part,
    Room,
    Unit,
    Storey,
    Group,
    Door,
    Window,
    Closure,
    /// A wall surface of any kind.
    Wall,
    /// A floor, ceiling, roof or ground surface.
    Horizontal,
    Installation,
    Furniture,
}

impl Class {
    pub fn of(element: &str) -> Option<Self> {
        Some(match element {
            "Building" | "UndergroundBuilding" | "Tunnel" | "Bridge" | "OtherConstruction" => {
                Self::Building
            }
            "BuildingPart" | "TunnelPart" | "BridgePart" => Self::Part,
            "Room" | "BuildingRoom" | "BridgeRoom" | "HollowSpace" => Self::Room,
            "BuildingUnit" => Self::Unit,
            "Storey" => Self::Storey,
            "CityObjectGroup" => Self::Group,
            "Door" | "DoorSurface" => Self::Door,
            "Window" | "WindowSurface" => Self::Window,
            "ClosureSurface" => Self::Closure,
            "InteriorWallSurface" | "WallSurface" => Self::Wall,
            "FloorSurface"
            | "CeilingSurface"
            | "RoofSurface"
            | "GroundSurface"
            | "OuterFloorSurface"
            | "OuterCeilingSurface" => Self::Horizontal,
            "BuildingConstructiveElement" | "GenericCityObject" | "GenericOccupiedSpace" => {
                Self::Installation
            }
            _ if !element.starts_with(char::is_uppercase) => return None,
            _ if element.ends_with("Installation") => Self::Installation,
            _ if element.ends_with("Furniture") => Self::Furniture,
            _ => return None,
        })
    }

    pub fn is_surface(self) -> bool {
        matches!(self, Self::Wall | Self::Horizontal | Self::Closure)
    }
}

/// The parts of a building's outer shell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shell {
    Roof,
    Other,
}

impl Shell {
    pub fn of(element: &str) -> Option<Self> {
        match element {
            "RoofSurface" => Some(Self::Roof),
            "WallSurface" | "GroundSurface" | "OuterFloorSurface" | "OuterCeilingSurface" => {
                Some(Self::Other)
            }
            _ => None,
        }
    }
}

/// The kind that a room's function or usage code gives, in the lists of SIG 3D or Uniclass.
pub(crate) fn room_kind(code: &str) -> Option<CellKind> {
    // Uniclass codes are often followed by their titles.
    let code = code.split([' ', ':']).next()?;
    match code.strip_prefix("SL_90_10") {
        Some("_28") => Some(CellKind::Escalator),
        Some("_47") => Some(CellKind::Elevator),
        Some("_87") => Some(CellKind::Stairs),
        // The one circulation space that is not for people is a goods conveyor.
        Some("_34") => None,
        Some(_) => Some(CellKind::Corridor),
        None => match code {
            "1030" => Some(CellKind::Corridor),
            "1060" => Some(CellKind::Stairs),
            "SL_90_60_50" => Some(CellKind::Elevator),
            _ => None,
        },
    }
}

/// The kind of flight that an installation is, by its codes and then by its words.
pub(crate) fn flight_kind<'a>(
    codes: &[String],
    words: impl Iterator<Item = &'a String>,
) -> Option<CellKind> {
    for code in codes {
        match code.as_str() {
            "8010" => return None,
            "8020" | "1060" => return Some(CellKind::Stairs),
            _ if code.starts_with("EF_35_20") => return Some(CellKind::Ramp),
            _ if code.starts_with("EF_35") => return Some(CellKind::Stairs),
            _ => {}
        }
    }
    let mut kinds =
        words.filter_map(|word| vocabulary::kind(word.strip_prefix("Ifc").unwrap_or(word)));
    kinds.find(|kind| kind.is_vertical())
}

#[test]
fn codes_tell_circulation_spaces_and_stairs() {
    use CellKind::*;
    let codes = ["SL_90_10", "SL_90_10_51 Lobbies", "SL_90_10_47", "SL_90_10_28", "SL_90_20_96"];
    assert_eq!(
        codes.map(room_kind),
        [Some(Corridor), Some(Corridor), Some(Elevator), Some(Escalator), None]
    );
    assert_eq!(flight_kind(&["1060".to_owned()], [].iter()), Some(Stairs));
}
