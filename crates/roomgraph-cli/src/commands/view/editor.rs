//! A corrections file, and the model that it gives.

use super::http::Refusal;
use roomgraph::{Code, Converter, Diagnostic, Error, Model};
use serde::Deserialize;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The text of the corrections file as the page knows it, and as it is to be.
#[derive(Deserialize)]
pub struct Change {
    old: String,
    new: String,
    /// That of the model which the page shows.
    revision: Option<u64>,
}

pub struct Editor {
    converter: Converter,
    file: PathBuf,
    /// The corrections that the model was derived with, and when its other files were last changed.
    text: String,
    times: Vec<Option<SystemTime>>,
    /// Counts the times that those files were found changed.
    revision: u64,
    model: Model,
}

/// A file that is not there yet has no corrections.
fn read(file: &Path) -> Result<String, String> {
    match std::fs::read_to_string(file) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(String::new()),
        Err(error) => Err(format!("{}: cannot be read: {error}", file.display())),
        Ok(text) => Ok(text.trim_start_matches('\u{feff}').to_owned()),
    }
}

fn derive(converter: &Converter, file: &Path, text: &str) -> Result<Model, Error> {
    converter.clone().editing(file, text).convert()
}

fn times(model: &Model) -> Vec<Option<SystemTime>> {
    let modified = |path: &PathBuf| path.metadata().ok()?.modified().ok();
    model.files_read().iter().map(modified).collect()
}

impl Editor {
    pub fn open(converter: Converter, file: PathBuf) -> Result<Self, String> {
        let text = read(&file)?;
        let model = derive(&converter, &file, &text).map_err(|error| error.to_string())?;
        Ok(Self { converter, file, text, times: times(&model), revision: 0, model })
    }

    /// The model is derived again if another program has changed one of its files.
    pub fn page(&mut self) -> Result<Vec<u8>, Refusal> {
        let failed = |cause: String| Refusal(500, cause);
        if read(&self.file).map_err(failed)? != self.text || times(&self.model) != self.times {
            let new = Self::open(self.converter.clone(), self.file.clone()).map_err(failed)?;
            *self = Self { revision: self.revision + u64::from(new.times != self.times), ..new };
        }
        let name = self.file.file_name().unwrap_or_default().to_string_lossy();
        let mut page = Vec::new();
        self.model
            .write_served_page(&name, self.revision, &mut page)
            .map_err(|error| Refusal::new(500, error))?;
        Ok(page)
    }

    /// Saves the new text, unless it cannot be read, adds an entry that does not apply, or was made on
    /// a page that shows an earlier state of the files.
    pub fn change(&mut self, Change { old, new, revision }: Change) -> Result<(), Refusal> {
        if read(&self.file).map_err(|cause| Refusal(500, cause))? != old {
            return Err(Refusal::new(409, "the corrections file was changed elsewhere"));
        }
        let model = derive(&self.converter, &self.file, &new);
        // This comes second, since the source may change while it is read.
        if times(&self.model) != self.times || revision.is_some_and(|seen| seen != self.revision) {
            return Err(Refusal::new(409, "the source has changed"));
        }
        let model = model.map_err(|error| Refusal::new(422, error))?;
        let name = self.file.to_string_lossy();
        let last_old_line = Some(old.lines().count() as u64);
        let is_added = |note: &&Diagnostic| {
            new.starts_with(&old)
                && note.file.as_deref() == Some(&*name)
                && note.line > last_old_line
        };
        if let Some(note) = model.report().with_code(Code::CorrectionUnmatched).find(is_added) {
            return Err(Refusal::new(422, &note.message));
        }
        let mut outputs = model.outputs();
        let added = outputs.add(&self.file, |out| out.write_all(new.as_bytes()));
        added.and_then(|()| outputs.commit()).map_err(|error| Refusal::new(500, error))?;
        (self.text, self.times, self.model) = (new, times(&model), model);
        Ok(())
    }
}
