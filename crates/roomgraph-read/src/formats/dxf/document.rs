//! Sorts the records of a file into its header, layers, blocks, entities and objects.

use super::records::{Group, Groups, Record};
use roomgraph_geometry::Xy;
use roomgraph_model::{Error, Place};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Document<'a> {
    header: &'a [Group<'a>],
    pub layers: Vec<&'a Record<'a>>,
    /// The names of the line types that have gaps.
    dashed: Vec<&'a str>,
    /// By name, in lower case.
    pub blocks: FxHashMap<String, Block<'a>>,
    pub entities: Vec<Entity<'a>>,
    /// The `SPATIAL_FILTER` of each block reference that has one, by the reference's handle.
    pub clips: FxHashMap<&'a str, &'a Record<'a>>,
    pub geodata: Option<&'a Record<'a>>,
}

pub(super) struct Block<'a> {
    /// For the anonymous copy of a dynamic block, the name of the original.
    pub name: &'a str,
    pub base: Xy,
    /// Whether its content is in another file.
    pub is_external: bool,
    pub entities: Vec<Entity<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Entity<'a> {
    pub record: &'a Record<'a>,
    /// The vertices of a polyline, or the attributes of a block reference.
    pub parts: &'a [Record<'a>],
}

impl<'a> Document<'a> {
    pub fn new(file: &str, records: &'a [Record<'a>]) -> Result<Self, Error> {
        let (mut document, mut has_entities) = (Self::default(), false);
        let mut originals = FxHashMap::default();
        for section in records.chunk_by(|_, next| next.kind != "SECTION") {
            let [start, content @ ..] = section else { continue };
            match start.text(2).unwrap_or_default() {
                "HEADER" => document.header = &start.groups,
                "TABLES" => {
                    document.layers.extend(content.iter().filter(|r| r.kind == "LAYER"));
                    let dashed = content.iter().filter(|r| r.kind == "LTYPE" && r.integer(73) > 1);
                    document.dashed.extend(dashed.filter_map(|record| record.text(2)));
                    originals = dynamic_blocks(content);
                }
                "BLOCKS" => {
                    let blocks = content.chunk_by(|_, next| next.kind != "BLOCK");
                    document.blocks.extend(blocks.filter_map(|all| block(all, &originals)));
                }
                "ENTITIES" => {
                    has_entities = content.iter().any(|record| record.kind == "ENDSEC");
                    document.entities.extend(entities(content));
                }
                "OBJECTS" => {
                    document.clips = clips(content);
                    document.geodata = content.iter().find(|record| record.kind == "GEODATA");
                }
                _ => {}
            }
        }
        if !has_entities {
            let cause = "the file ends before its ENTITIES section does, so it is cut short or \
                holds no drawing; export the drawing again";
            let place = records.last().map_or(Place::File, |record| record.place);
            return Err(Error::in_file(file, place, cause));
        }
        Ok(document)
    }

    pub fn is_dashed(&self, line_type: &str) -> bool {
        self.dashed.iter().any(|name| name.eq_ignore_ascii_case(line_type))
    }

    /// The value of a header variable.
    pub fn variable(&self, name: &str) -> Option<&'a str> {
        let mut from_name = self.header.iter().skip_while(|group| group.1.trim() != name);
        from_name.nth(1).map(|group| group.1.trim())
    }
}

fn entities<'a>(records: &'a [Record<'a>]) -> impl Iterator<Item = Entity<'a>> {
    let runs = records.chunk_by(|_, next| matches!(next.kind, "VERTEX" | "ATTRIB"));
    let all = runs.filter_map(<[_]>::split_first).map(|(record, parts)| Entity { record, parts });
    all.filter(|entity| !matches!(entity.record.kind, "SEQEND" | "ENDBLK" | "ENDSEC" | "EOF"))
}

fn block<'a>(
    records: &'a [Record<'a>],
    originals: &FxHashMap<&str, &'a str>,
) -> Option<(String, Block<'a>)> {
    let (start, content) = records.split_first()?;
    let (name, entities) = (start.text(2)?, Vec::from_iter(entities(content)));
    let block = Block {
        name: originals.get(name).unwrap_or(&name),
        base: start.point(10),
        is_external: start.integer(70) & 4 != 0 && entities.is_empty(),
        entities,
    };
    Some((name.to_lowercase(), block))
}

/// A filter is owned by a dictionary in the extension dictionary of its block reference.
fn clips<'a>(objects: &'a [Record<'a>]) -> FxHashMap<&'a str, &'a Record<'a>> {
    let of_kind = |kind| objects.iter().filter(move |record| record.kind == kind);
    // Any reactors come before the owner.
    let owner = |record: &Record<'a>| record.all(330).last().map(str::trim);
    let owners: FxHashMap<&str, &str> =
        of_kind("DICTIONARY").filter_map(|record| record.text(5).zip(owner(record))).collect();
    let reference = |filter| owners.get(owners.get(owner(filter)?)?).copied();
    of_kind("SPATIAL_FILTER").filter_map(|filter| Some((reference(filter)?, filter))).collect()
}

/// For each anonymous block, the name of the block whose handle its extended data holds.
fn dynamic_blocks<'a>(tables: &[Record<'a>]) -> FxHashMap<&'a str, &'a str> {
    let entries = || tables.iter().filter(|record| record.kind == "BLOCK_RECORD");
    let names: FxHashMap<&str, &str> = entries().filter_map(|r| r.text(5).zip(r.text(2))).collect();
    let copies = entries().filter(|r| r.all(1001).any(|owner| owner == "AcDbBlockRepBTag"));
    copies.filter_map(|r| Some((r.text(2)?, *names.get(r.text(1005)?)?))).collect()
}
