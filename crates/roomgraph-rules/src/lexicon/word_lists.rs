//! Loads the word lists of all languages, and matches texts against them.

use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// All files of the lexicon, joined by the build script.
const TEXT: &str = include_str!(concat!(env!("OUT_DIR"), "/lexicon.txt"));

static LISTS: LazyLock<FxHashMap<&str, Words>> = LazyLock::new(|| {
    let mut lists: FxHashMap<&str, Words> = FxHashMap::default();
    let lines = TEXT.lines().filter(|line| !line.starts_with('#'));
    for (name, patterns) in lines.filter_map(|line| line.split_once(':')) {
        lists
            .entry(name.trim())
            .or_default()
            .0
            .extend(patterns.split_whitespace().map(Pattern::new));
    }
    lists
});

/// One list of the lexicon, in all languages.
#[derive(Default)]
pub struct Words(Vec<Pattern>);

/// `word`, `word*`, `*word` or `*word*`.
struct Pattern {
    stem: &'static str,
    allows_prefix: bool,
    allows_suffix: bool,
}

impl Pattern {
    fn new(text: &'static str) -> Self {
        Self {
            stem: text.trim_matches('*'),
            allows_prefix: text.starts_with('*'),
            allows_suffix: text.ends_with('*'),
        }
    }

    fn matches(&self, word: &str) -> bool {
        word.len() >= self.stem.len()
            && match (self.allows_prefix, self.allows_suffix) {
                (false, false) => word == self.stem,
                (false, true) => word.starts_with(self.stem),
                (true, false) => word.ends_with(self.stem),
                (true, true) => word.contains(self.stem),
            }
    }
}

impl Words {
    /// Whether a word in lower case is on the list.
    pub fn has(&self, word: &str) -> bool {
        self.0.iter().any(|pattern| pattern.matches(word))
    }

    /// Whether any word of a text in lower case is on the list.
    pub fn occur_in(&self, text: &str) -> bool {
        split_words(text).any(|word| self.has(word))
    }

    /// The entries without their wildcards.
    pub fn stems(&self) -> impl Iterator<Item = &'static str> + Clone {
        self.0.iter().map(|pattern| pattern.stem)
    }
}

/// The list with this name, which must be in the lexicon.
pub fn words(list: &'static str) -> &'static Words {
    &LISTS[list]
}

/// The value of the first row whose list has a word of the text.
pub fn classify<T: Copy>(rows: &[(T, &'static str)], text: &str) -> Option<T> {
    rows.iter().find(|(_, list)| words(list).occur_in(text)).map(|(value, _)| *value)
}

/// The runs of letters in a text.
pub fn split_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

/// A text in lower case, without accents, and with `W.C.` as one word.
pub fn folded(text: &str) -> String {
    const UNACCENTED: [(&str, char); 10] = [
        ("áàâãäą", 'a'),
        ("çć", 'c'),
        ("éèêëę", 'e'),
        ("íìîïı", 'i'),
        ("ł", 'l'),
        ("ñń", 'n'),
        ("óòôõö", 'o'),
        ("śşš", 's'),
        ("úùûü", 'u'),
        ("żź", 'z'),
    ];
    let letter =
        |c: char| UNACCENTED.iter().find(|(all, _)| all.contains(c)).map_or(c, |pair| pair.1);
    let word = |word: &str| match word.split('.').all(|part| part.chars().count() < 2) {
        true => word.replace('.', ""),
        false => word.to_owned(),
    };
    let lower: String = text.replace('İ', "I").to_lowercase().chars().map(letter).collect();
    lower.split_whitespace().map(word).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_has_the_words_of_every_language() {
        assert!(
            ["stairwell", "nottreppe", "escalier", "東階段室"]
                .iter()
                .all(|word| words("space.stairs").has(word))
        );
        assert!(!words("space.stairs").has("upstairs"));
    }

    /// A misspelt list or a word in capitals would silently never match.
    #[test]
    fn every_line_adds_lower_case_words_to_a_documented_list() {
        let readme = include_str!("../../lexicon/README.md");
        for line in TEXT.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (name, patterns) = line.split_once(':').unwrap();
            let (group, member) = name.split_once('.').unwrap_or((name, name));
            let row = readme.lines().filter(|row| row.starts_with(&format!("| `{group}")));
            assert!(String::from_iter(row).contains(&format!("{member}`")), "{name}");
            assert_eq!(patterns, patterns.to_lowercase());
        }
    }
}
