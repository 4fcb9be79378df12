//! Reads a feature type and a level from the name of a file, layer or folder, such as `doors` or `floor_2`.

use itertools::Itertools;
use roomgraph_model::{Building, CellKind, LevelName, Role};
use roomgraph_rules::level_label;
use roomgraph_rules::lexicon;
use roomgraph_rules::lexicon::vocabulary;

/// Defaults for features that state no type or level.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct NameHints {
    pub role: Option<Role>,
    pub level: Option<LevelName>,
}

impl NameHints {
    pub fn read(name: &str) -> Self {
        let name = name.to_lowercase();
        Self { role: role(&name), level: level(&name) }
    }

    pub fn or(self, other: Self) -> Self {
        Self { role: self.role.or(other.role), level: self.level.or(other.level) }
    }
}

/// Gives each plan that states no level the one in the name of its folder, if the inputs lie in the
/// folders of several floors. The folders above a single plan are too often named for other reasons.
pub(crate) fn levels_from_folders(inputs: &mut [Building]) {
    let of_folder =
        |input: &Building| input.file.to_lowercase().rsplit(['/', '\\']).skip(1).find_map(level);
    let levels = Vec::from_iter(inputs.iter().map(of_folder));
    if levels.iter().flatten().all_equal() {
        return;
    }
    for (input, level) in inputs.iter_mut().zip(levels) {
        if let Some(drawing) = &mut input.drawing {
            drawing.level = drawing.level.take().or(level);
        } else if input.features.iter().all(|f| f.levels.is_empty() && f.geometry.is_plan()) {
            input.features.iter_mut().for_each(|feature| feature.levels.extend(level.clone()));
        }
    }
}

fn role(name: &str) -> Option<Role> {
    let all = name.split(|c: char| !c.is_alphabetic());
    let long = all.filter(|w| w.chars().count() > 2 || !w.is_ascii());
    let words: Vec<&str> = long.filter(|w| !lexicon::words("storey").has(w)).collect();
    let roles: Vec<Role> = words.iter().filter_map(|word| vocabulary::role(word)).collect();
    if roles.contains(&Role::Space(None)) || lexicon::words("title.whole-plan").occur_in(name) {
        return None;
    }
    // "lobby", "gate" and "wall_street" are places; "hq_doors" and "doors_hq" are lists of things.
    let is_list = |word: &&&str| {
        let is_alone = words.len() == 1
            && **word != "gate"
            && roles != [Role::Space(Some(CellKind::Corridor))];
        is_alone || word.ends_with('s') || word.ends_with("en") || **word == "door"
    };
    let mut lists = words.iter().filter(is_list).filter_map(|word| vocabulary::role(word));
    lists.rfind(|role| !matches!(role, Role::Other | Role::Outline))
}

fn level(name: &str) -> Option<LevelName> {
    let after_word =
        lexicon::words("storey").stems().filter(|word| word.is_ascii()).find_map(|word| {
            // A short word is too often a part of another, as `kat` is of `katalog`.
            let is_whole = |rest: &&str| word.len() > 3 || !rest.starts_with(char::is_alphabetic);
            let rest = Some(name.rsplit_once(word)?.1).filter(is_whole)?;
            let rest = rest.strip_prefix(['_', '-', ' ']).unwrap_or(rest);
            let end = rest.char_indices().skip(1).find(|(_, c)| !c.is_alphanumeric());
            let end = end.map_or(rest.len(), |(i, _)| i);
            Some(level_label::parse(&rest[..end].to_uppercase()))
                .filter(|level| level.ordinal.is_some() && end <= 6)
        });
    let is_label = |token: &&str| {
        let letters: String = token.chars().filter(|c| !c.is_ascii_digit()).collect();
        match token.len() - letters.len() {
            0 => ["eg", "ug", "kg", "og", "gf", "basement"].contains(token),
            1 | 2 => ["f", "og", "ug", "bf"].contains(&letters.as_str()),
            _ => false,
        }
    };
    let tokens: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).collect();
    let is_named = |pair: &&[&str]| lexicon::words("storey").has(pair[1]) && pair[0].len() <= 6;
    let before_word = || tokens.windows(2).find(is_named).map(|pair| pair[0]);
    let is_ordinal = |token: &&str| {
        ["ground", "first", "second"].contains(token)
            || token.starts_with(|c: char| c.is_ascii_digit())
    };
    let token =
        || tokens.iter().copied().find(is_label).or_else(|| before_word().filter(is_ordinal));
    after_word.or_else(|| token().map(|token| level_label::parse(&token.to_uppercase())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_levels() {
        let names = [
            "floor_2",
            "house-floor-gf",
            "doors_level_-1",
            "Level3",
            "hq_1OG",
            "2nd floor",
            "floorplan",
            "plan_2024",
        ];
        let ordinals =
            names.map(|name| NameHints::read(name).level.and_then(|level| level.ordinal));
        assert_eq!(
            ordinals,
            [Some(2.), Some(0.), Some(-1.), Some(3.), Some(1.), Some(2.), None, None]
        );
    }

    #[test]
    fn only_lists_of_things_give_roles() {
        let names = [
            "doors",
            "hq_doors_floor_2",
            "Türen",
            "wall_street",
            "town_hall",
            "rooms_and_doors",
            "building",
            "lobby_level_1",
            "plan_no_walls",
            "gate",
        ];
        let door = Some(Role::Door);
        assert_eq!(
            names.map(|name| NameHints::read(name).role),
            [door, door, door, None, None, None, None, None, None, None]
        );
    }
}
