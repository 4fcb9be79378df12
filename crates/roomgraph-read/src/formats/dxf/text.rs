//! Reads text entities: their words without formatting, and where they stand.

use super::records::{Group, Groups, Record, before, runs};
use super::transform::{Transform, direction};

use roomgraph_geometry::{Vector, Xy, xy};
use roomgraph_model::source::drawing::{Origin, Text};

/// The usual width of a letter, as a share of its height.
const LETTER_WIDTH: f64 = 0.7;

/// The code pages that `\M+1` to `\M+5` stand for.
const ASIAN_PAGES: [u16; 5] = [932, 950, 949, 1361, 936];

pub(super) fn read(record: &Record, origin: Origin, to_plan: Transform) -> Text {
    // An attribute of several lines embeds a whole MTEXT after its own groups.
    let groups = before(&record.groups, 101);
    let embedded = record.groups.get(groups.len()..).filter(|_| record.kind != "MTEXT");
    let paragraphs = embedded.filter(|groups| groups.text(1).is_some());
    let content = match paragraphs.or((record.kind == "MTEXT").then_some(groups)) {
        Some(groups) => {
            unformatted(&unescaped(&String::from_iter(groups.all(3).chain(groups.all(1)))))
        }
        None => unescaped(groups.text(1).unwrap_or_default()),
    };
    let height = groups.number_or(40, 0.0);
    let half = half_size(&content, height);
    let mut along = direction(groups.number_or(50, 0.0).to_radians());
    // How many half widths and heights the middle lies from the anchor.
    let (anchor, shift, transform) = if record.kind == "MTEXT" {
        along = Some(groups.point(11).unit()).filter(|axis| axis.length() > 0.0).unwrap_or(along);
        let corner = groups.integer(71).clamp(1, 9) - 1;
        let (across, up) = ((1 - corner % 3) as f64, (corner / 3 - 1) as f64);
        // A paragraph is centred in the first column of its box, wherever that is anchored.
        let is_centred = groups.all(3).chain(groups.all(1)).any(centres_paragraph);
        match groups.number_or(41, 0.0) {
            width if is_centred && width > 0.0 => {
                let column =
                    column_width(&record.groups[groups.len()..]).unwrap_or(width).min(width);
                let offset = along * ((across - 1.0) * width + column) / 2.0;
                (groups.point(10) + offset, xy(0.0, up), to_plan)
            }
            _ => (groups.point(10), xy(across, up), to_plan),
        }
    } else {
        let transform = Transform::of_object(record).then(to_plan);
        let vertical = groups.integer(if record.kind == "TEXT" { 73 } else { 74 });
        let up = (2 - vertical.clamp(1, 3)) as f64;
        let (first, second) = (groups.point(10), groups.point(11));
        // The second point applies to all text but that on the left of its baseline.
        match (groups.integer(72), vertical) {
            _ if groups.text(11).is_none() => (first, xy(1.0, 1.0), transform),
            (0, 0) => (first, xy(1.0, 1.0), transform),
            (3 | 5, _) => (first.lerp(second, 0.5), xy(0.0, 1.0), transform),
            (4, _) => (second, xy(0.0, 0.0), transform),
            (horizontal, _) => (second, xy((1 - horizontal.clamp(0, 2)) as f64, up), transform),
        }
    };
    let middle = anchor + along * (half.x * shift.x) + along.left() * (half.y * shift.y);
    let tag = groups.text(2).filter(|_| record.kind.starts_with("ATT")).map(unescaped);
    Text {
        origin,
        content,
        is_visible: tag.is_none() || groups.integer(70) & 1 == 0,
        tag,
        height: transform.turn(along.left() * height).length(),
        half_line: transform.turn(along * half.x),
        spots: [middle, anchor].map(|spot| transform.apply(spot)),
    }
}

/// The text of a multileader, or the attributes of its block. It refers to the tip of its first arrow,
/// and is taken to stand there.
pub(super) fn of_leader(record: &Record, origin: Origin, to_plan: Transform) -> Text {
    let context = before(before(&record.groups, 302), 301);
    let attributes = record.groups.iter().skip_while(|group| group.0 != 301);
    let attributes = attributes.filter(|group| group.0 == 302).map(|group| group.1);
    let raw = Vec::from_iter(context.all(304).chain(attributes)).join("\n");
    let (content, height) = (unformatted(&unescaped(&raw)), context.number_or(41, 0.0));
    let arrow = runs(&record.groups[context.len()..], 304).next().map(|line| line.point(10));
    let spot = to_plan.apply(arrow.unwrap_or(context.point(10)));
    Text {
        origin,
        tag: None,
        is_visible: true,
        height: to_plan.turn(xy(0.0, height)).length(),
        half_line: to_plan.turn(xy(half_size(&content, height).x, 0.0)),
        spots: [spot; 2],
        content,
    }
}

/// One line of text that starts at a point of its base line.
#[cfg(feature = "dwg")]
pub(super) fn on_baseline(
    raw: &str,
    start: Xy,
    along: Xy,
    height: f64,
    origin: Origin,
    to_plan: Transform,
) -> Text {
    let content = unescaped(raw);
    let half = half_size(&content, height);
    Text {
        origin,
        content,
        tag: None,
        is_visible: true,
        height: to_plan.turn(along.left() * height).length(),
        half_line: to_plan.turn(along * half.x),
        spots: [start + along * half.x + along.left() * half.y, start]
            .map(|spot| to_plan.apply(spot)),
    }
}

/// Half the width and half the height of a text.
fn half_size(content: &str, height: f64) -> Xy {
    let letters = content.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    xy(LETTER_WIDTH * letters as f64, content.lines().count() as f64) * (height / 2.0)
}

/// From the object that an MTEXT embeds if it has columns.
fn column_width(embedded: &[Group]) -> Option<f64> {
    Some(embedded.number_or(44, 0.0)).filter(|&width| width > 0.0 && embedded.integer(71) > 0)
}

fn centres_paragraph(raw: &str) -> bool {
    raw.split("\\p").skip(1).any(|code| code.split(';').next().is_some_and(|c| c.contains("qc")))
}

/// With the escapes resolved that any string may hold, such as `\U+00FC` and `%%d`.
pub(super) fn unescaped(mut rest: &str) -> String {
    let mut plain = String::new();
    while let Some(next) = rest.chars().next() {
        let (letters, length) = escape(rest).unwrap_or_else(|| (next.into(), next.len_utf8()));
        plain += &letters;
        rest = rest.get(length..).unwrap_or_default();
    }
    plain
}

/// What the escape at the start of `text` stands for, and its length.
fn escape(text: &str) -> Option<(String, usize)> {
    let hex = |from: usize| u16::from_str_radix(text.get(from..from + 4)?, 16).ok();
    match text.as_bytes() {
        [b'\\', b'\\', ..] => Some((r"\\".to_owned(), 2)),
        [b'\\', b'U' | b'u', b'+', ..] => Some((char::from_u32(hex(3)?.into())?.into(), 7)),
        [b'\\', b'M' | b'm', b'+', page @ b'1'..=b'5', ..] => {
            let encoding = codepage::to_encoding(*ASIAN_PAGES.get(usize::from(page - b'1'))?)?;
            Some((encoding.decode(&hex(4)?.to_be_bytes()).0.into_owned(), 8))
        }
        [b'%', b'%', b'0'..=b'9', ..] => {
            Some((char::from(text.get(2..5)?.parse::<u8>().ok()?).into(), 5))
        }
        [b'%', b'%', letter, ..] => {
            let sign = match letter.to_ascii_lowercase() {
                b'c' => "Ø",
                b'd' => "°",
                b'p' => "±",
                b'%' => "%",
                b'k' | b'o' | b'u' => "",
                _ => return None,
            };
            Some((sign.to_owned(), 3))
        }
        [b'^', b'J', ..] => Some(("\n".to_owned(), 2)),
        [b'^', b'I' | b'M', ..] => Some((" ".to_owned(), 2)),
        _ => None,
    }
}

/// Without the formatting codes of MTEXT.
fn unformatted(text: &str) -> String {
    let (mut plain, mut letters) = (String::new(), text.chars());
    while let Some(letter) = letters.next() {
        match letter {
            '{' | '}' => {}
            '\\' => match letters.next() {
                Some('P' | 'N' | 'X') => plain.push('\n'),
                Some('~') => plain.push(' '),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some(code @ ('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'p' | 'Q' | 'S' | 'T' | 'W')) => {
                    let value: String = letters.by_ref().take_while(|&c| c != ';').collect();
                    // Stacked text: a fraction, or the raised 2 of a square metre.
                    if code == 'S' {
                        plain += &value.replace("^ ", "").replace('^', "").replace('#', "/");
                    }
                }
                Some(other) => plain.push(other),
            },
            _ => plain.push(letter),
        }
    }
    plain
}
