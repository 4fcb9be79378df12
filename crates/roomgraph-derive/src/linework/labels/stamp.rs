//! Takes the name and the number of a room from the lines of one text.

use roomgraph_rules::lexicon::{cad_layers, room_names};

/// A longer text is a note, and a longer word no room number.
pub(super) const LONGEST_NAME: usize = 60;
const LONGEST_NUMBER: usize = 24;

/// A name may be broken over this many lines.
const NAME_LINES: usize = 4;

/// The key and the value of a line such as `Name: Office`.
fn fields(content: &str) -> impl Iterator<Item = (&str, &str)> {
    let fields = content.lines().filter_map(|line| line.split_once([':', '：']));
    fields.map(|(key, value)| (key.trim(), value.trim())).filter(|(_, value)| !value.is_empty())
}

/// The value of a line whose key says that it is the name.
pub(super) fn stated_name(content: &str) -> Option<&str> {
    fields(content).find(|(key, _)| cad_layers::is_name_tag(key)).map(|(_, value)| value)
}

/// The name and the number in a text.
pub(super) fn parse(content: &str) -> (Option<String>, Option<String>) {
    let (mut lines, mut is_over) = (Vec::new(), false);
    let (mut number, mut designation) = (None, None);
    for line in content.lines().filter(|line| !line.trim().is_empty()) {
        // L E T T E R S that are set apart make one word.
        let is_spaced = line.split_whitespace().all(|word| word.chars().count() == 1);
        let closed_up = line.replace(' ', "");
        let line = match line.split_once([':', '：']) {
            Some((key, value))
                if room_names::is_room(key)
                    && value.contains(char::is_numeric)
                    && !is_number_field(key, value) =>
            {
                key
            }
            _ if is_spaced && closed_up.len() > 3 => &closed_up,
            _ => line,
        };
        let words = without_measure(line);
        let is_name = words.iter().any(|word| is_word(word))
            && (words.len() > 1 && line.contains(char::is_numeric) || !is_lone_remark(&words));
        if let Some(designated) = designated_number(&words) {
            number.get_or_insert(designated.to_owned());
            designation.get_or_insert(words.join(" "));
        } else if is_code(&words) {
            number.get_or_insert(words.join(" "));
        } else if is_name && !is_over && lines.len() < NAME_LINES {
            lines.push(words.join(" "));
            continue;
        }
        is_over = !lines.is_empty();
    }
    // Space management has its own keys for the use, and names the department in a plain line.
    let joined = Some(lines.join(" ")).filter(|name| !name.is_empty());
    let is_use = |&(key, value): &(&str, &str)| {
        cad_layers::is_use_tag(key) && !joined.as_deref().is_some_and(room_names::is_room)
            || number.is_some() && room_names::is_room(value)
    };
    let used_as = || fields(content).find(is_use).map(|(_, value)| value);
    let name = stated_name(content).or_else(used_as).map(str::to_owned).or(joined).or(designation);
    let stated = fields(content).find(|(key, value)| is_number_field(key, value));
    let number = stated.map(|(_, value)| value.to_owned()).or(number);
    (name.filter(|name| name.chars().count() <= LONGEST_NAME), number)
}

fn is_number_field(key: &str, value: &str) -> bool {
    cad_layers::is_number_tag(key)
        || cad_layers::is_designator(key) && is_code(&Vec::from_iter(value.split_whitespace()))
}

/// The number in `Room 12`, which may follow its building and a comma.
fn designated_number<'a>(words: &[&'a str]) -> Option<&'a str> {
    let &[ref before @ .., designator, number] = words else { return None };
    let is_alone = before.last().is_none_or(|word| word.ends_with(','));
    (is_alone && cad_layers::is_designator(designator) && is_doubtful_number(number))
        .then_some(number)
}

/// Whether the words make one room number, as `B 2.14` and `104 a` do.
fn is_code(words: &[&str]) -> bool {
    let is_affix = |word: &&str| {
        word.trim_end_matches('.').len() <= 2
            && !room_names::is_room(word)
            && !word.contains(['x', 'X'])
    };
    words.len() <= 3
        && words.iter().any(|word| is_number(word) && !is_word(word))
        && !(words.len() > 1 && cad_layers::is_remark(words[0]) && words[0].len() > 1)
        && words.iter().all(|word| is_number(word) && !is_word(word) || is_affix(word))
}

/// Whether a text is a room number only among others like it: `1.4` may be an area, and `1/04` a size.
pub(super) fn is_doubtful_number(text: &str) -> bool {
    is_number(&text.replace(['.', '/'], "-")) && without_measure(text) == [text] && !is_word(text)
}

fn is_lone_remark(line: &[&str]) -> bool {
    line.iter().all(|word| cad_layers::is_remark(word))
}

/// The words of a line up to where a measure begins, such as `12.5 m²`, `h=2.70` or `RH 2,50`.
fn without_measure(line: &str) -> Vec<&str> {
    let all: Vec<&str> = line.split_whitespace().collect();
    let is_figure = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_digit() || "(+-±".contains(c))
            && word.contains(|c: char| c.is_ascii_digit())
    };
    let is_unit = |word: &str| {
        let letters = word.trim_matches(|c: char| !c.is_alphabetic());
        let is_size = word.split(['x', 'X', '×']).filter(|side| is_figure(side)).count() == 2;
        is_size
            || word.contains(['²', '³', '㎡', '\'', '"', '°', '%', '帖', '畳'])
            || [
                "m", "м", "cf", "cbm", "cm", "mm", "qm", "mq", "sf", "sq", "sqm", "sqft", "ft",
                "кв", "кв.м", "平米",
            ]
            .contains(&letters.to_lowercase().as_str())
    };
    let begins = |i: &usize| {
        let (word, next) = (all[*i], all.get(i + 1).copied().unwrap_or_default());
        word.contains(['=', ':', '：'])
            || next.starts_with(['=', ':'])
            || is_figure(word) && (is_unit(word) || is_unit(next) || word.starts_with(['+', '±']))
            || is_figure(word)
                && next
                    .strip_prefix(['x', 'X', '×'])
                    .is_some_and(|rest| rest.is_empty() || is_figure(rest))
            || *i == 0 && cad_layers::is_remark(word) && is_figure(next)
    };
    all[..(0..all.len()).find(begins).unwrap_or(all.len())].to_vec()
}

/// Two letters in a row make a word, unless they begin a code such as `EG.01`; so does one
/// character of a script that has no cases, unless it goes with three digits.
fn is_word(word: &str) -> bool {
    let letters = || word.chars().filter(|c| c.is_alphabetic());
    let least = if word.contains(|c: char| c.is_ascii_digit()) { 4 } else { 2 };
    let caseless = letters().filter(|c| !c.is_lowercase() && !c.is_uppercase()).count();
    letters().count() >= least || caseless > usize::from(word.matches(char::is_numeric).count() > 2)
}

/// A figure with a decimal comma, or with one decimal, is an area. `2.07` may be a room.
fn is_number(word: &str) -> bool {
    let is_decimal =
        word.parse::<f64>().is_ok() && word.rsplit_once('.').is_some_and(|(_, d)| d.len() == 1);
    word.len() <= LONGEST_NUMBER
        && word.contains(|c: char| c.is_ascii_digit())
        && !word.contains([',', '/', '×'])
        && !is_decimal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn measures_are_no_names_or_numbers() {
        let cases = [
            ("Office 12.5 m²", Some("Office"), None),
            ("2.07\nLiving /\nDining\n34,0 m2\nParkett", Some("Living / Dining"), Some("2.07")),
            ("Zimmer 2", Some("Zimmer 2"), None),
            ("Waiting area", Some("Waiting area"), None),
            ("No: 12\nName: Print shop\nArea: 30", Some("Print shop"), Some("12")),
            ("L I F T", Some("LIFT"), None),
            ("Bedroom 3.0x4.2", Some("Bedroom"), None),
            ("M.BEDROOM\n2700 X2775mm", Some("M.BEDROOM"), None),
            ("172 SF\n2069.73 CF", None, None),
            ("본101", None, Some("본101")),
            ("EG.01", None, Some("EG.01")),
            ("B 2.14\nOffice", Some("Office"), Some("B 2.14")),
            ("WC 1", Some("WC 1"), None),
            ("Room 12", Some("Room 12"), Some("12")),
            ("Office\nRoom 3/1", Some("Office"), Some("3/1")),
            ("Sala\nde espera\n Local 8", Some("Sala de espera"), Some("8")),
            ("S31\nEstates Department\nUse: Stairway", Some("Stairway"), Some("S31")),
            ("Bldg.1, Room 7A\n4100-Physics\nHEGIS: Lab\nNSF: 210", Some("Lab"), Some("7A")),
            ("Room: 014\nKitchen: 12 m²", Some("Kitchen"), Some("014")),
            ("会议室\n20㎡", Some("会议室"), None),
            (
                "h=2.70\nRH 2,50\n+3.00\n150 SF\n12'-6\" x 10'\nUP\n12.5\n上30\nUP 12\nStair:",
                None,
                None,
            ),
        ];
        for (text, name, number) in cases {
            let found = parse(text);
            assert_eq!((found.0.as_deref(), found.1.as_deref()), (name, number), "{text}");
        }
    }
}
