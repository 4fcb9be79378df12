//! The brackets of well-known text, which all its versions share.

/// Real texts go six deep.
const MAX_DEPTH: usize = 32;

/// `KEYWORD["text", 1.5, word, CHILD[...]]`.
#[derive(Default)]
pub(super) struct Node {
    /// In capitals.
    pub keyword: String,
    /// Its texts, numbers and words, in order.
    pub values: Vec<String>,
    pub children: Vec<Node>,
}

impl Node {
    /// A node with no keyword, and the elements of the text as its children. Esri puts a vertical
    /// system after the horizontal one.
    pub fn parse(text: &str) -> Option<Self> {
        let (mut open, mut word) = (vec![Self::default()], String::new());
        let mut characters = text.chars().peekable();
        while let Some(character) = characters.next() {
            match character {
                '"' => loop {
                    word.extend(characters.by_ref().take_while(|&c| c != '"'));
                    match characters.next_if_eq(&'"') {
                        Some(quote) => word.push(quote),
                        None => break open.last_mut()?.values.push(std::mem::take(&mut word)),
                    }
                },
                '[' | '(' if open.len() < MAX_DEPTH => {
                    let keyword = std::mem::take(&mut word).to_ascii_uppercase();
                    open.push(Self { keyword, ..Self::default() });
                }
                '[' | '(' => return None,
                ',' | ']' | ')' => {
                    let value = Some(std::mem::take(&mut word)).filter(|word| !word.is_empty());
                    open.last_mut()?.values.extend(value);
                    if character != ',' {
                        let closed = open.pop()?;
                        open.last_mut()?.children.push(closed);
                    }
                }
                _ if character.is_whitespace() || character == '\u{feff}' => {}
                _ => word.push(character),
            }
        }
        open.pop().filter(|root| open.is_empty() && !root.children.is_empty())
    }

    pub fn name(&self) -> &str {
        self.values.first().map_or("", String::as_str)
    }

    pub fn number(&self, position: usize) -> Option<f64> {
        self.values.get(position)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn all<'a>(&'a self, keywords: &[&str]) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(|child| keywords.contains(&child.keyword.as_str()))
    }

    pub fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.all(keywords).next()
    }

    /// The first with one of these keywords, at any depth.
    pub fn find(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find_map(|child| match keywords.contains(&child.keyword.as_str()) {
            true => Some(child),
            false => child.find(keywords),
        })
    }

    /// The code that it states for itself.
    pub fn code(&self) -> Option<u32> {
        let is_known = |id: &&Self| ["EPSG", "ESRI"].contains(&&*id.name().to_ascii_uppercase());
        self.all(&["AUTHORITY", "ID"]).find(is_known)?.values.get(1)?.parse().ok()
    }

    /// The size of its unit, or of that of its axes, in metres or radians.
    pub fn unit(&self) -> Option<f64> {
        const UNITS: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];
        let unit = self.child(UNITS).or_else(|| self.child(&["AXIS"])?.child(UNITS))?;
        unit.number(1).filter(|size| (1e-9..=1e4).contains(size))
    }
}

/// Texts round the size of a degree.
pub(super) fn in_degrees(radians: f64) -> f64 {
    let degrees = radians.to_degrees();
    if (degrees - 1.0).abs() < 1e-6 { 1.0 } else { degrees }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nodes_have_keywords_values_and_children() {
        let root = Node::parse(r#"local_cs["A ""B""", UNIT["foot", 0.3048]]"#).unwrap();
        let system = root.find(&["LOCAL_CS"]).unwrap();
        assert_eq!((system.name(), system.unit()), ("A \"B\"", Some(0.3048)));
    }

    #[test]
    fn unbalanced_brackets_are_refused() {
        assert!(Node::parse("A[B[1]").is_none() && Node::parse("A[1]]").is_none());
    }
}
