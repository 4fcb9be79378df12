//! The basis of the facts that decide who can pass.
//!
//! A fact is *stated* by the source or a correction, *measured* from geometry, or *assumed* by a
//! default or a guess. The model records the assumed ones; every other fact is stated or measured.

use serde::{Serialize, Serializer};
use std::collections::BTreeMap;
use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A kind of fact that may have been assumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Fact {
    /// That there is a door, or a way past an obstacle, which the source does not show.
    Door,
    /// That a door leads to open ground, although something speaks against it.
    Exit,
    /// That a stair or lift exists, or arrives where it is taken to.
    Stairs,
    /// The clear width of a door, or of a corridor or stair that is drawn as a line.
    Width,
    /// That an exit has no step.
    Step,
    /// The level of a feature, or the order of the levels.
    Level,
    /// The elevation or height of a space, and so the length of a flight.
    Height,
    /// The unit or scale of the coordinates, and so every length.
    Scale,
}

impl Fact {
    const ALL: [Self; 8] = {
        use Fact::*;
        [Door, Exit, Stairs, Width, Step, Level, Height, Scale]
    };

    /// The variant's name in lower case.
    pub fn name(self) -> &'static str {
        ["door", "exit", "stairs", "width", "step", "level", "height", "scale"][self as usize]
    }
}

/// The facts that are assumed of one feature. It displays as a comma-separated list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Assumed(u16);

impl Assumed {
    /// Everything is stated or measured.
    pub const NONE: Self = Self(0);

    /// Set beside [`Fact::Height`] where the floor's elevation is assumed, and not only the height
    /// of the ceiling. Only the elevation decides the length of a flight.
    #[doc(hidden)]
    pub const ELEVATION: Self = Self(1 << 8 | 1 << Fact::Height as u16);

    /// Whether nothing is assumed.
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    /// Whether this fact is assumed.
    pub fn contains(self, fact: impl Into<Self>) -> bool {
        let fact = fact.into();
        self & fact == fact
    }

    /// The facts, in the order of [`Fact`].
    pub fn iter(self) -> impl Iterator<Item = Fact> {
        Fact::ALL.into_iter().filter(move |&fact| self.contains(fact))
    }

    /// Reads what it displays as. Unknown words are skipped.
    #[doc(hidden)]
    pub fn parse(list: &str) -> Self {
        let is_listed = |fact: &Fact| list.split(',').any(|word| word.trim() == fact.name());
        Fact::ALL.into_iter().filter(is_listed).fold(Self::NONE, Self::bitor)
    }

    /// These facts if the condition holds, and otherwise none.
    #[doc(hidden)]
    pub fn when(condition: bool, facts: impl Into<Self>) -> Self {
        if condition { facts.into() } else { Self::NONE }
    }
}

impl From<Fact> for Assumed {
    fn from(fact: Fact) -> Self {
        Self(1 << fact as u16)
    }
}

impl<T: Into<Assumed>> BitOr<T> for Assumed {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl BitOr for Fact {
    type Output = Assumed;

    fn bitor(self, other: Self) -> Assumed {
        Assumed::from(self) | other
    }
}

impl<T: Into<Assumed>> BitOrAssign<T> for Assumed {
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}

impl<T: Into<Assumed>> BitAnd<T> for Assumed {
    type Output = Self;

    fn bitand(self, other: T) -> Self {
        Self(self.0 & other.into().0)
    }
}

impl<T: Into<Assumed>> Sub<T> for Assumed {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        Self(self.0 & !other.into().0)
    }
}

impl fmt::Display for Assumed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (i, fact) in self.iter().enumerate() {
            f.write_str(if i == 0 { "" } else { "," })?;
            f.write_str(fact.name())?;
        }
        Ok(())
    }
}

impl Serialize for Assumed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// One assumed fact that an answer depends on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[non_exhaustive]
pub struct Assumption {
    /// The key of the door or space that it is assumed of.
    pub key: String,
    /// What is assumed.
    pub fact: Fact,
}

impl Assumption {
    #[doc(hidden)]
    pub fn new(key: &str, fact: Fact) -> Self {
        Self { key: key.to_owned(), fact }
    }
}

/// The keys of which each fact is assumed.
pub fn by_fact(assumptions: &[Assumption]) -> BTreeMap<Fact, Vec<&str>> {
    let mut keys = BTreeMap::<Fact, Vec<&str>>::new();
    assumptions.iter().for_each(|each| keys.entry(each.fact).or_default().push(&each.key));
    keys
}

/// Such as `the width is assumed at "d1", "d2"`.
pub fn in_words(fact: Fact, keys: &[&str]) -> String {
    let what = match fact {
        Fact::Scale => return "the scale is assumed".to_owned(),
        Fact::Door => "a way through is",
        Fact::Exit => "a way out to open ground is",
        Fact::Stairs => "a way between floors is",
        Fact::Width => "the width is",
        Fact::Step => "step-free access is",
        Fact::Level => "the level is",
        Fact::Height => "the height between floors is",
    };
    let keys = Vec::from_iter(keys.iter().map(|key| format!("{key:?}")));
    format!("{what} assumed at {}", keys.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_written_in_a_fixed_order_and_read_back() {
        let facts = Fact::Scale | Fact::Door | Assumed::ELEVATION;
        assert_eq!(facts.to_string(), "door,height,scale");
        assert_eq!(Assumed::parse("scale, door,colour"), Fact::Door | Fact::Scale);
        assert!(!Assumed::from(Fact::Height).contains(Assumed::ELEVATION));
    }
}
