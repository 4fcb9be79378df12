//! DWG files, which `acadrust` writes here from a drawing in DXF.

use crate::support::{assert_fails, bytes, graph};
use acadrust::{DwgWriter, DxfReader, DxfVersion, Layer};
use std::io::Cursor;

const STUDIO: &[u8] = include_bytes!("../../../../testdata/studio.dxf");

fn studio(version: DxfVersion) -> Vec<u8> {
    let mut document = DxfReader::from_reader(Cursor::new(STUDIO)).unwrap().read().unwrap();
    // The DXF does not define its layers, which a DWG must.
    let layers = Vec::from_iter(document.entities().map(|entity| entity.common().layer.clone()));
    layers.iter().for_each(|name| _ = document.layers.add(Layer::new(name)));
    document.version = version;
    DwgWriter::write_to_vec(&document).unwrap()
}

#[test]
fn a_dwg_of_any_release_gives_the_rooms_and_doors_of_its_dxf() {
    use DxfVersion::{AC1014, AC1015, AC1018, AC1021, AC1024, AC1027, AC1032};
    let expected = graph(&bytes("plan.dxf", STUDIO).unwrap());
    assert!(expected.len() > 3);
    for version in [AC1014, AC1015, AC1018, AC1021, AC1024, AC1027, AC1032] {
        assert_eq!(graph(&bytes("plan.dwg", studio(version)).unwrap()), expected, "{version:?}");
    }
}

#[test]
fn a_truncated_dwg_is_an_error() {
    for version in [DxfVersion::AC1015, DxfVersion::AC1032] {
        let whole = studio(version);
        for length in [8, 100, whole.len() / 4, whole.len() / 2] {
            assert_fails(
                bytes("plan.dwg", &whole[..length]),
                "plan.dwg: the DWG file is cut short",
            );
        }
    }
}

#[test]
fn a_changed_byte_gives_an_error_or_the_same_graph() {
    for version in [DxfVersion::AC1015, DxfVersion::AC1032] {
        let whole = studio(version);
        let (expected, mut errors) = (graph(&bytes("plan.dwg", &whole[..]).unwrap()), 0);
        for position in (100..whole.len()).step_by(whole.len() / 20) {
            let mut changed = whole.clone();
            changed[position] ^= 0x55;
            match bytes("plan.dwg", changed) {
                Ok(model) => assert_eq!(graph(&model), expected, "byte {position}"),
                Err(_) => errors += 1,
            }
        }
        assert!(errors > 10, "{version:?}: {errors}");
    }
}
