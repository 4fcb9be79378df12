//! Distances and times between many places.

use crate::{Error, Model, Options, Place, Trip};
use roomgraph_write::gis::csv;
use std::io::{self, Write};

/// The result of [`Model::matrix`]. Each row is computed on demand, unless there are few goals.
pub struct Matrix<'a>(roomgraph_query::Matrix<'a>);

impl Model {
    /// The trip from each start to each goal, as [`Model::route`] would find them.
    ///
    /// Each entry is a [`Place`]. A text may also be `all` for every space, or `ATTRIBUTE=VALUE` for
    /// the spaces with that value.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
    /// let model = roomgraph::convert(path)?;
    /// let matrix = model.matrix(&["name=Office"], &["exit"], &Default::default())?;
    /// assert_eq!(matrix.starts(), ["0.08", "1.08"]);
    /// assert!(matrix.row(0)[0].is_some_and(|trip| trip.length < 20.0));
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn matrix(
        &self,
        from: &[impl Into<Place> + Clone],
        to: &[impl Into<Place> + Clone],
        options: &Options,
    ) -> Result<Matrix<'_>, Error> {
        options.validate()?;
        let sets = [texts(from), texts(to)];
        let [from, to] = sets.each_ref().map(|set| Vec::from_iter(set.iter().map(String::as_str)));
        roomgraph_query::Matrix::new(self.furnished(), [&from, &to], options).map(Matrix)
    }
}

fn texts(places: &[impl Into<Place> + Clone]) -> Vec<String> {
    places.iter().map(|place| place.clone().into().into_text()).collect()
}

impl Matrix<'_> {
    /// The name of each row.
    pub fn starts(&self) -> &[String] {
        &self.0.names[0]
    }

    /// The name of each column.
    pub fn goals(&self) -> &[String] {
        &self.0.names[1]
    }

    /// The trip from one of [`Self::starts`] to each goal, where there is a route. It is empty if
    /// `start` is out of range.
    pub fn row(&self, start: usize) -> Vec<Option<Trip>> {
        if start < self.starts().len() { self.0.row(start) } else { Vec::new() }
    }

    /// Whether a trip may depend on an assumed door, exit, stair, width, step or level. The CSV then
    /// has the further column `assumed`.
    pub fn may_assume_passage(&self) -> bool {
        self.0.may_assume_passage()
    }

    /// Writes `from,to,length,seconds` for each pair. Rows are computed in parallel and streamed.
    pub fn write_csv(&self, mut out: impl Write + Send) -> io::Result<()> {
        let row = |start| self.0.row(start);
        csv::write_matrix(&self.0.names, self.may_assume_passage(), row, &mut out)?;
        out.flush()
    }
}

impl std::fmt::Debug for Matrix<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "a matrix of {} by {}", self.starts().len(), self.goals().len())
    }
}
