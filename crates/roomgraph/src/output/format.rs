//! The output formats, and the writer of each.

use super::paths::{is_device, is_packed};
use crate::query::routing::graph_of;
use crate::{Diagnostic, Error, ErrorKind, Version};
use roomgraph_model::{IndoorModel, Place};
use roomgraph_write::gis::Subject;
use roomgraph_write::{Overlay, gis, gltf, imdf, indoorgml, json, osm, svg};
use std::io::{self, Write};
use std::path::Path;

/// A format that a model or a route can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.gml`, `.igml` or `.xml`, in the version of [`crate::Options::indoorgml`].
    IndoorGml,
    /// `.svg`: a picture of each floor with its graph.
    Svg,
    /// `.geojson`: cells, doors, nodes and edges, or the line of a route.
    GeoJson,
    /// `.json`: the draft JSON encoding of IndoorGML 2.0.
    IndoorJson,
    /// `.gpkg`: a table each of cells, doors, nodes and edges. It needs the feature `geopackage`.
    GeoPackage,
    /// `.graphml`: the graphs.
    GraphMl,
    /// `.html`: an interactive viewer.
    Html,
    /// `.csv`: the table of the cells, or of the rooms of an analysis, with no geometry.
    Csv,
    /// `.imdf.zip`: an archive in the Indoor Mapping Data Format. It needs [`crate::Options::imdf`].
    Imdf,
    /// `.osm`: OpenStreetMap XML, with the routing graph as footways. The model needs a place on the earth.
    Osm,
    /// `.glb`: a 3D scene in binary glTF.
    Glb,
}

impl Format {
    /// The format that a path's extension names, before any `.gz`.
    pub fn of(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let plain = if is_packed(path) { path.with_extension("") } else { path.to_owned() };
        let extension =
            |path: &Path| path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let (last, before) = (extension(&plain), extension(&plain.with_extension("")));
        match last.as_str() {
            "json" if before == "geo" => Ok(Self::GeoJson),
            "json" if ["city", "topo"].contains(&before.as_str()) => {
                let named = if before == "city" { "CityJSON" } else { "TopoJSON" };
                let cause = format!("the extension names {named}, which is not written; use .json for IndoorJSON, or .geojson");
                Err(Error::in_file(path.display(), Place::File, cause).of_kind(ErrorKind::Options))
            }
            "gml" | "igml" | "xml" => Ok(Self::IndoorGml),
            "json" => Ok(Self::IndoorJson),
            "geojson" => Ok(Self::GeoJson),
            "gpkg" => Ok(Self::GeoPackage),
            "graphml" => Ok(Self::GraphMl),
            "csv" => Ok(Self::Csv),
            "zip" if before == "imdf" || plain.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("imdf")) => Ok(Self::Imdf),
            "imdf" => Ok(Self::Imdf),
            "osm" => Ok(Self::Osm),
            "glb" => Ok(Self::Glb),
            "svg" => Ok(Self::Svg),
            "html" | "htm" => Ok(Self::Html),
            _ if is_device(path) => Ok(Self::IndoorGml),
            _ => Err(Error::in_file(
                path.display(),
                Place::File,
                "the extension names no output format; use .gml, .json, .geojson, .gpkg, .graphml, .csv, .imdf.zip, .osm, .glb, .svg or .html",
            ).of_kind(ErrorKind::Options)),
        }
    }

    /// Writes the model, a route through it, or its analysis. `query` has the options of those two.
    pub(crate) fn write(
        self,
        model: &IndoorModel,
        diagnostics: &[Diagnostic],
        overlay: Overlay,
        query: Option<&crate::Options>,
        out: &mut (dyn Write + Send),
    ) -> io::Result<()> {
        let (route, subject) = match overlay {
            Overlay::Graph => (None, Subject::Model(diagnostics)),
            Overlay::Route(route) => (Some(route), Subject::Model(diagnostics)),
            Overlay::Analysis(analysis) => (None, Subject::Analysis(analysis)),
        };
        match (self, overlay) {
            (Self::Svg, _) => svg::write(model, overlay, out),
            (Self::Html, _) => super::page::write((model, diagnostics), overlay, query, None, out),
            (Self::IndoorJson, Overlay::Analysis(analysis)) => json::analysis(analysis, out),
            (
                Self::IndoorGml | Self::GraphMl | Self::Imdf | Self::Osm | Self::Glb,
                Overlay::Analysis(_),
            ) => Err(io::Error::other(
                "an analysis is written as .json, .csv, .geojson, .gpkg, .svg or .html",
            )),
            (Self::Glb, _) => gltf::write(model, overlay, out),
            (Self::IndoorGml, _) => indoorgml::write(model, route, out),
            (Self::IndoorJson, _) => indoorgml::write_json(model, route, out),
            (Self::GeoJson, Overlay::Route(route)) => json::route_as_geojson(model, route, out),
            (_, Overlay::Route(_)) => Err(io::Error::other(
                "a route is written as .gml, .json, .geojson, .glb, .svg or .html",
            )),
            (Self::GeoJson, _) => gis::geojson::write(model, subject, out),
            (Self::Csv, _) => gis::csv::write(model, subject, out),
            (Self::Imdf, _) => {
                let mapping = roomgraph_query::imdf_mapping(model).map_err(io::Error::other)?;
                imdf::write(model, &mapping, out)
            }
            (Self::Osm, _) => {
                let plan = roomgraph_query::osm_mapping(model).map_err(io::Error::other)?;
                osm::write(model, &plan, graph_of(model).map_err(io::Error::other)?, out)
            }
            (Self::GraphMl, _) => gis::graphml::write(model, out),
            #[cfg(feature = "geopackage")]
            (Self::GeoPackage, _) => gis::geopackage::write(model, subject, out),
            #[cfg(not(feature = "geopackage"))]
            (Self::GeoPackage, _) => {
                Err(io::Error::other("this build lacks the cargo feature \"geopackage\""))
            }
        }?;
        out.flush()
    }

    /// What the model has that this format cannot hold.
    pub(crate) fn losses(self, model: &IndoorModel) -> Vec<Diagnostic> {
        let replaced = || indoorgml::replaced_characters(model);
        match self {
            Self::IndoorGml => [indoorgml::losses(model, model.version), replaced()].concat(),
            Self::IndoorJson => indoorgml::losses(model, Version::V2_0),
            Self::GraphMl => replaced().into_iter().chain(gis::losses(model)).collect(),
            Self::GeoJson | Self::GeoPackage | Self::Csv => Vec::from_iter(gis::losses(model)),
            Self::Svg => replaced(),
            Self::Osm => [osm::losses(model), replaced()].concat(),
            Self::Html | Self::Glb => Vec::new(),
            Self::Imdf => roomgraph_query::imdf_contents(model)
                .map(|contents| imdf::losses(model, &contents))
                .unwrap_or_default(),
        }
    }
}
