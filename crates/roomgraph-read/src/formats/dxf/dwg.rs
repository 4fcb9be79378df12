//! Converts a DWG file to ASCII DXF with `acadrust`, so that one module interprets each entity.

use crate::file::text::TextFile;
use crate::limits;
use acadrust::entities::{EntityType, UnknownEntity};
use acadrust::io::dwg::crc::{CRC16_SEED, crc16};
use acadrust::io::dwg::dwg_stream_readers::handle_reader::read_handles;
use acadrust::objects::ObjectType;
use acadrust::{CadDocument, DwgReadOptions, DwgReader, DxfVersion, DxfWriter, ReadStats};
use roomgraph_model::{Code, Diagnostic, Place};
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The fault of an object that the reader does not understand. With sound checksums it is no damage.
const UNDECODED: &str = "record-decode-failed";

/// The same drawing as DXF in UTF-8, or why it cannot be read.
pub(super) fn to_ascii(
    file: &TextFile,
    bytes: &[u8],
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, String> {
    let converted = catch_unwind(AssertUnwindSafe(|| {
        let (ascii, stats) = convert(bytes)?;
        notes.extend(
            undecoded(&stats).map(|message| file.note(Code::BadGeometry, Place::File, message)),
        );
        Ok(ascii)
    }));
    converted.unwrap_or_else(|_| Err("its content is inconsistent".to_owned())).map_err(|cause| {
        format!(
            "the DWG file is cut short or damaged ({cause}); \
            copy it again, or recover it in a CAD program and save it as DXF"
        )
    })
}

fn convert(bytes: &[u8]) -> Result<(Vec<u8>, ReadStats), String> {
    let budget = usize::try_from(limits::unpacked(bytes.len() as u64)).unwrap_or(usize::MAX);
    // Without `failsafe`, an object that is never drawn can fail a sound file.
    let options =
        DwgReadOptions::failsafe().with_max_decompressed_bytes(budget).without_roundtrip_data();
    let mut reader = DwgReader::from_stream_with_options(Cursor::new(bytes), options.clone());
    let mut outcome = reader.read_with_stats().map_err(|error| error.to_string())?;
    if let Some(cause) = damage(&outcome.stats) {
        return Err(cause);
    }
    // Later releases have a checksum for each page, which the reader tests.
    if (DxfVersion::AC1012..=DxfVersion::AC1021).contains(&outcome.document.version) {
        let mut reader = DwgReader::from_stream_with_options(Cursor::new(bytes), options);
        if let Some(handle) = damaged_object(&mut reader).map_err(|error| error.to_string())? {
            return Err(format!("the object {handle:X} has a wrong checksum"));
        }
    }
    strip(&mut outcome.document);
    let writer = DxfWriter::new(&outcome.document).with_version(DxfVersion::AC1032);
    Ok((writer.write_to_vec().map_err(|error| error.to_string())?, outcome.stats))
}

/// The first fault after which walls or doors may be missing.
fn damage(stats: &ReadStats) -> Option<String> {
    let is_loss = |code: &str| match code {
        "checksum-mismatch" | "section-page-skipped" | "section-read-truncated" => true,
        UNDECODED | "file-dependencies-decode-failed" | "template-decode-failed" => false,
        _ => code.ends_with("-failed"),
    };
    let fault = stats.diagnostics.iter().find(|fault| is_loss(&fault.code));
    let is_empty = stats.decoded_source_records == 0;
    fault.map(|fault| fault.message.clone()).or(is_empty.then(|| "it has no objects".to_owned()))
}

fn undecoded(stats: &ReadStats) -> Option<String> {
    let first = stats.diagnostics.iter().find(|fault| fault.code == UNDECODED)?;
    let (count, kind) = (stats.skipped_source_records, first.record_type.as_deref().unwrap_or("?"));
    Some(format!(
        "objects that cannot be decoded are left out: {count}, the first of the type {kind}"
    ))
}

/// The handle of the first object that does not match its checksum.
fn damaged_object(reader: &mut DwgReader<Cursor<&[u8]>>) -> acadrust::Result<Option<u64>> {
    let header = reader.read_file_header()?;
    let offsets = read_handles(&reader.get_section_buffer("AcDb:Handles", &header)?)?;
    let objects = reader.get_section_buffer("AcDb:AcDbObjects", &header)?;
    // An object is its size in words of 15 bits, its data, and the checksum of both.
    let is_sound = |offset: i64| {
        let object = objects
            .get(usize::try_from(offset.checked_sub(header.objects_base_offset)?).ok()?..)?;
        let word =
            |at: usize| Some(usize::from(u16::from_le_bytes(*object.get(at..)?.first_chunk()?)));
        let end = match word(0)? {
            size @ ..0x8000 => 2 + size,
            low => 4 + (low & 0x7fff) + (word(2)? << 15),
        };
        Some(word(end)? == usize::from(crc16(CRC16_SEED, object.get(..end)?)))
    };
    let damaged = offsets.into_iter().filter(|&(_, offset)| is_sound(offset) != Some(true));
    Ok(damaged.map(|(handle, _)| handle).min())
}

/// Removes the content that is not interpreted, some of which has no DXF form. An entity keeps its
/// type, its layer and its proxy graphics.
fn strip(document: &mut CadDocument) {
    use EntityType::{Body, Extended, Mesh, Ole2Frame, Region, Solid3D, Surface, Unknown};
    use ObjectType::{Dictionary, GeoData, SpatialFilter};
    document
        .objects
        .retain(|_, object| matches!(object, Dictionary(_) | GeoData(_) | SpatialFilter(_)));
    for entity in document.entities_mut() {
        let kind = match &*entity {
            Unknown(unknown) => &unknown.dxf_name,
            Extended(extended) => extended.class_name(),
            Body(_) | Mesh(_) | Ole2Frame(_) | Region(_) | Solid3D(_) | Surface(_) => {
                entity.as_entity().entity_type()
            }
            _ => continue,
        };
        let mut empty = UnknownEntity::new(kind);
        empty.common = entity.common().clone();
        let graphics = empty.common.graphic_data.take().map(|bytes| (310, hex::encode(bytes)));
        empty.raw_dxf_codes = Some(Vec::from_iter(graphics));
        *entity = Unknown(empty);
    }
}

#[test]
fn an_object_that_is_not_understood_is_reported_and_a_wrong_checksum_is_damage() {
    use acadrust::{ReadDiagnostic, ReadStage};
    let with = |code| ReadStats {
        decoded_source_records: 9,
        skipped_source_records: 1,
        diagnostics: vec![ReadDiagnostic::new(code, ReadStage::RecordStream, "cause")],
        ..ReadStats::default()
    };
    assert_eq!(
        [UNDECODED, "checksum-mismatch"].map(|code| damage(&with(code))),
        [None, Some("cause".to_owned())]
    );
    assert!(undecoded(&with(UNDECODED)).is_some_and(|message| message.contains("left out: 1")));
}
