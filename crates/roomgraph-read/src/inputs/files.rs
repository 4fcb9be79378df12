//! Expands paths into the files to read, descending into folders and archives.
//!
//! A file that the user names must be readable, and so must a discovered file with an input's extension.
//! Three kinds of file are skipped and reported: files that hold no building, earlier outputs beside
//! their sources, and archived copies of loose files. Archives are unpacked in memory only.

use crate::file::name::{imdf_name, is_companion, is_hidden, split, split_last};
use crate::file::text::{HEAD, TextFile, read_error};
use crate::inputs::damaged;
use crate::inputs::format::Format;
use crate::inputs::own_output::OwnOutput;
use crate::limits::{self, MAX_ARCHIVE_DEPTH, MAX_BYTES, MAX_FOLDER_DEPTH, MAX_MEMBERS};
use itertools::Itertools;
use roomgraph_model::{Code, Diagnostic, Error, ErrorKind, Place};
use rustc_hash::FxHashSet;
use std::io::{Cursor, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

pub(crate) struct Member {
    pub file: TextFile,
    pub format: Format,
    pub is_named: bool,
    /// The kind of output, if the file was discovered and roomgraph wrote it.
    pub output: Option<OwnOutput>,
}

#[derive(Default)]
pub(crate) struct InputFiles {
    pub members: Vec<Member>,
    companions: Vec<TextFile>,
    /// Files with the name of an IMDF file, but without features.
    pub manifests: Vec<TextFile>,
    /// The files and folders that are read, with `-` for the standard input.
    pub paths: Vec<PathBuf>,
    pub notes: Vec<Diagnostic>,
    /// Errors for discovered files that cannot be read. Only `check` continues despite them.
    pub faults: Vec<Error>,
    /// The PDF and SVG files of a folder. They are read only if it holds no other input.
    documents: Vec<Member>,
    skipped: Vec<String>,
}

/// The name shared by the outputs of one model: `out/a` for `out/a.gml` and `out/a.imdf.zip`.
fn model_name(file: &TextFile) -> String {
    split(&file.name).0.trim_end_matches(".imdf").trim_end_matches(".geo").to_owned()
}

/// Whether one file is a copy of the other. Names must match too, since two floors can have the same
/// content.
fn is_same(a: &TextFile, b: &TextFile) -> bool {
    split_last(&a.name) == split_last(&b.name)
        && a.bytes().is_ok_and(|bytes| b.bytes() == Ok(bytes))
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let listed =
        std::fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
    let names = listed
        .and_then(|all| all.map(|entry| Ok(entry?.file_name())).collect::<Result<Vec<_>, _>>());
    let mut names = names.map_err(|error| read_error(folder.display(), error))?;
    names.retain(|name| !is_hidden(&name.to_string_lossy()));
    names.sort();
    Ok(names.into_iter().map(|name| folder.join(name)).collect())
}

impl InputFiles {
    pub fn of(paths: &[&Path]) -> Result<Self, Error> {
        let mut this = Self::default();
        for &path in paths {
            let (name, before) = (path.to_string_lossy(), this.members.len());
            let is_its_shape = |other: &&Path| {
                split(&other.to_string_lossy()) == (split(&name).0, "shp".to_owned())
            };
            if path.is_dir() {
                this.folder(path)?;
            } else if !is_companion(&name) || !paths.iter().any(is_its_shape) {
                this.named(path)?;
            } else {
                continue;
            }
            this.close(&name, before)?;
        }
        Ok(this)
    }

    /// Like [`Self::of`], for a file in memory.
    pub fn of_file(file: TextFile) -> Result<Self, Error> {
        let (mut this, name) = (Self::default(), file.name.clone());
        this.take(file, true)?;
        this.close(&name, 0).map(|()| this)
    }

    /// The file with this extension that belongs to a `.shp`.
    pub fn companion(&self, shape: &TextFile, extension: &str) -> Option<&TextFile> {
        let wanted = (split(&shape.name).0, extension.to_owned());
        self.companions.iter().find(|file| split(&file.name) == wanted)
    }

    /// Records that a file is not read, so that an output may overwrite it.
    fn skip(&mut self, name: &str) {
        if let Some(i) = self.paths.iter().rposition(|path| path.to_string_lossy() == name) {
            self.paths.remove(i);
        }
        self.skipped.push(name.to_owned());
    }

    /// Skips earlier outputs if there are sources. If there are only outputs, the most complete format
    /// of each model is read.
    fn drop_outputs(&mut self, before: usize) {
        let members = &self.members[before..];
        let has_sources = members.iter().any(|member| member.output.is_none());
        let has_models = members.iter().any(|member| member.output != Some(OwnOutput::Answer));
        let outputs = members.iter().filter_map(|member| Some((member.output?, &member.file)));
        let forms = outputs.map(|(output, file)| (model_name(file), (output, file.name.clone())));
        let fullest = forms.into_grouping_map().min();
        let is_dropped = |member: &mut Member| match member.output {
            None => false,
            Some(_) if has_sources => true,
            Some(OwnOutput::Answer) => has_models,
            Some(_) => fullest[&model_name(&member.file)].1 != member.file.name,
        };
        for member in Vec::from_iter(self.members.extract_if(before.., is_dropped)) {
            self.skip(&member.file.name);
        }
    }

    /// Skips a DWG or ifcXML file if its export is beside it, even if it is damaged.
    fn prefer_exports(&mut self, before: usize) {
        let found = Vec::from_iter(self.members[before..].iter().map(|m| m.file.name.clone()));
        let is_exported = |name: &str| {
            let (stem, extension) = split_last(name);
            let export = damaged::substitute(&extension).map(|export| (stem, export.to_owned()));
            export.is_some_and(|export| found.iter().any(|name| split_last(name) == export))
        };
        self.faults.retain(|fault| !fault.file.as_deref().is_some_and(is_exported));
        let exported = self.members.extract_if(before.., |member| is_exported(&member.file.name));
        for member in Vec::from_iter(exported) {
            self.skip(&member.file.name);
        }
    }

    /// Adds an error for Shapefile sidecars without a `.shp`, except for `.prj` and `.cpg`, which hold
    /// no features.
    fn report_orphans(&mut self) {
        let shapes = self.members.iter().filter(|member| member.format == Format::Shapefile);
        let shapes = FxHashSet::from_iter(shapes.map(|member| split(&member.file.name).0));
        let is_orphan = |file: &mut TextFile| !shapes.contains(&split(&file.name).0);
        for file in Vec::from_iter(self.companions.extract_if(.., is_orphan)) {
            self.skip(&file.name);
            if !["prj", "cpg"].contains(&split(&file.name).1.as_str()) {
                let cause = "this is a part of a Shapefile whose .shp file is missing";
                self.faults.push(file.error(cause));
            }
        }
    }

    fn close(&mut self, name: &str, before: usize) -> Result<(), Error> {
        for document in std::mem::take(&mut self.documents) {
            let is_no_source =
                |member: &Member| member.format.is_document() || member.output.is_some();
            match self.members[before..].iter().all(is_no_source)
                && self.faults.is_empty()
                && document.output.is_none()
            {
                true => self.members.push(document),
                false => self.skip(&document.file.name),
            }
        }
        self.drop_outputs(before);
        self.prefer_exports(before);
        self.report_orphans();
        let passed = std::mem::take(&mut self.skipped);
        let short = |path: &String| {
            format!("{:?}", path.strip_prefix(name).unwrap_or(path).trim_start_matches('/'))
        };
        let mut list = passed.iter().take(5).map(short).join(", ");
        list.extend((passed.len() > 5).then(|| format!(" and {} more", passed.len() - 5)));
        if self.members.len() == before {
            if let Some(fault) = self.faults.first() {
                return Err(fault.clone());
            }
            let cause = match passed.is_empty() {
                true => "it holds no files".to_owned(),
                false => format!("it holds no building in a known format, only {list}"),
            };
            return Err(Error::in_file(name, Place::File, cause).of_kind(ErrorKind::UnknownFormat));
        }
        if !passed.is_empty() {
            let message = format!("files that are not read: {list}");
            self.notes.push(Diagnostic::new(Code::FilesIgnored, message).in_file(name));
        }
        Ok(())
    }

    fn open(&mut self, path: &Path) -> Result<TextFile, Error> {
        self.paths.push(path.to_owned());
        TextFile::open(path)
    }

    fn named(&mut self, path: &Path) -> Result<(), Error> {
        let file = self.open(path)?;
        if is_companion(&file.name) {
            let cause = "this is a part of a Shapefile; name its .shp file, or their folder";
            return Err(file.error(cause));
        }
        if Format::of(&file) == Ok(Format::Shapefile) {
            let stem = split(&file.name).0;
            for path in entries(path.parent().unwrap_or(Path::new("")))? {
                let name = path.to_string_lossy();
                if is_companion(&name) && split(&name).0 == stem {
                    let companion = self.open(&path)?;
                    self.companions.push(companion);
                }
            }
        }
        self.take(file, true)
    }

    fn take(&mut self, file: TextFile, is_named: bool) -> Result<(), Error> {
        match Format::of(&file).map_err(|cause| file.unknown_format(cause))? {
            Format::Zip => self.archive(&file, 1, &mut None)?,
            format => self.members.push(Member { file, format, is_named, output: None }),
        }
        Ok(())
    }

    /// Adds a discovered file. An archive is returned to the caller instead.
    fn found(&mut self, file: TextFile) -> Option<TextFile> {
        if is_companion(&file.name) {
            self.companions.push(file);
            return None;
        }
        let format = Format::of(&file);
        self.faults.extend(damaged::fault(&file, &format));
        match format {
            Ok(Format::Zip) => return Some(file),
            Ok(Format::OtherXml | Format::OtherJson) | Err(_) => {
                let member_name = imdf_name(&file.name);
                match member_name {
                    Some("manifest.json") => self.skipped.push(file.name.to_string()),
                    _ => self.skip(&file.name),
                }
                self.manifests.extend(member_name.is_some().then_some(file));
            }
            Ok(format) => {
                let output = OwnOutput::of(&file, format);
                let kind =
                    if format.is_document() { &mut self.documents } else { &mut self.members };
                kind.push(Member { file, format, is_named: false, output });
            }
        }
        None
    }

    /// Reads the archives discovered together with the loose members from index `before` on.
    fn archives(
        &mut self,
        found: Vec<TextFile>,
        before: usize,
        depth: usize,
        budget: &mut Option<u64>,
    ) -> Result<(), Error> {
        let loose = before..self.members.len();
        let (outputs, others): (Vec<_>, Vec<_>) =
            found.iter().partition(|file| OwnOutput::of(file, Format::Zip).is_some());
        for file in others {
            // Spreadsheets and the documents of many programs are zip archives too.
            let is_document =
                !damaged::has_input_extension(&file.name) && !split(&file.name).1.is_empty();
            if is_document && !loose.is_empty() {
                self.skip(&file.name);
                continue;
            }
            let mut packed = Self::default();
            packed.archive(file, depth, budget)?;
            if is_document && packed.members.is_empty() {
                self.skip(&file.name);
            } else {
                self.merge(&file.name, packed, loose.clone());
            }
        }
        for file in outputs {
            let supersedes = |member: &Member| {
                member.output.is_none()
                    || (member.output != Some(OwnOutput::Answer)
                        && model_name(&member.file) == model_name(file))
            };
            if self.members[before..].iter().any(supersedes) {
                self.skip(&file.name);
                continue;
            }
            let first = self.members.len();
            self.archive(file, depth, budget)?;
            self.members[first..].iter_mut().for_each(|new| new.output = Some(OwnOutput::Imdf));
        }
        Ok(())
    }

    /// Adds the content of an archive, except for copies of the `loose` members.
    fn merge(&mut self, name: &str, mut packed: Self, loose: Range<usize>) {
        let is_copy = |member: &Member| {
            let mut originals = self.members[loose.clone()].iter().map(|original| &original.file);
            originals.any(|original| {
                let is_same_part = |extension: &&str| {
                    let kept = self.companion(original, extension);
                    let copy = packed.companion(&member.file, extension);
                    copy.is_none_or(|copy| kept.is_some_and(|kept| is_same(kept, copy)))
                };
                is_same(original, &member.file) && ["dbf", "prj", "cpg"].iter().all(is_same_part)
            })
        };
        let copies = packed.members.iter().filter(|member| is_copy(member));
        let copies = Vec::from_iter(copies.map(|member| member.file.name.clone()));
        let shapes = copies.iter().filter(|name| split(name).1 == "shp");
        let copied_stems = FxHashSet::from_iter(shapes.map(|name| split(name).0));
        packed.members.retain(|member| !copies.contains(&member.file.name));
        packed.companions.retain(|file| !copied_stems.contains(&split(&file.name).0));
        if packed.members.is_empty() && !loose.is_empty() {
            self.skipped.push(name.to_owned());
        } else {
            self.skipped.extend(copies.iter().map(|name| name.to_string()).chain(packed.skipped));
            self.manifests.append(&mut packed.manifests);
        }
        self.members.append(&mut packed.members);
        self.companions.append(&mut packed.companions);
        self.faults.append(&mut packed.faults);
    }

    fn folder(&mut self, root: &Path) -> Result<(), Error> {
        let (before, mut archives, mut count) = (self.members.len(), Vec::new(), 0);
        let mut folders = std::collections::VecDeque::from([(root.to_owned(), 0)]);
        while let Some((folder, depth)) = folders.pop_front() {
            let paths = entries(&folder)?;
            count += paths.len();
            if count > MAX_MEMBERS || depth > MAX_FOLDER_DEPTH {
                let cause = format!(
                    "it holds over {MAX_MEMBERS} files, or folders over {MAX_FOLDER_DEPTH} deep"
                );
                return Err(Error::in_file(root.display(), Place::File, cause));
            }
            self.paths.push(folder);
            for path in paths {
                // A symbolic link to a folder can form a cycle, and a pipe may never end.
                if path.is_dir() && !path.is_symlink() {
                    folders.push_back((path, depth + 1));
                } else if path.is_file() {
                    let file = self.open(&path)?;
                    archives.extend(self.found(file));
                } else if !path.exists() && damaged::has_input_extension(&path.to_string_lossy()) {
                    let fault =
                        Error::in_file(path.display(), Place::File, "it is a link to no file");
                    self.faults.push(fault.of_kind(ErrorKind::Read));
                } else {
                    self.skipped.push(path.to_string_lossy().into_owned());
                }
            }
        }
        self.archives(archives, before, 1, &mut None)
    }

    /// `budget` is how many bytes may still be unpacked, if this lies in another archive.
    fn archive(
        &mut self,
        file: &TextFile,
        depth: usize,
        budget: &mut Option<u64>,
    ) -> Result<(), Error> {
        if depth > MAX_ARCHIVE_DEPTH {
            let cause = format!("archives are nested more than {MAX_ARCHIVE_DEPTH} deep");
            return Err(file.error(cause));
        }
        let bytes = file.bytes()?;
        let damaged = |error: &dyn std::fmt::Display| {
            file.error(format!("the zip archive cannot be read: {error}"))
        };
        let mut zip =
            zip::ZipArchive::new(Cursor::new(&bytes[..])).map_err(|error| damaged(&error))?;
        if zip.len() > MAX_MEMBERS {
            return Err(file.error(format!("it holds over {MAX_MEMBERS} files")));
        }
        let limit = limits::unpacked(bytes.len() as u64).min(MAX_BYTES);
        let mut left = budget.unwrap_or(limit);
        let mut files = Vec::new();
        for i in 0..zip.len() {
            let mut entry = zip.by_index(i).map_err(|error| damaged(&error))?;
            let path = entry.name().map_err(|error| damaged(&error))?.replace('\\', "/");
            if entry.is_dir() || path.split('/').any(is_hidden) {
                continue;
            }
            let (name, mut content) = (format!("{}/{path}", file.name), Vec::new());
            entry.by_ref().take(HEAD).read_to_end(&mut content).map_err(|error| damaged(&error))?;
            // Pictures and documents make up most of many archives, and are not unpacked.
            let head = TextFile::from_bytes(name.as_str().into(), content.clone());
            let head_is_document =
                head.as_ref().is_ok_and(|head| Format::of(head).is_ok_and(Format::is_document));
            let is_wanted = is_companion(&name)
                || head.map_or(true, |head| {
                    Format::of(&head).is_ok_and(|format| !format.is_document())
                });
            if is_wanted && entry.size() <= left {
                let mut rest = entry.by_ref().take(left);
                rest.read_to_end(&mut content).map_err(|error| damaged(&error))?;
            }
            let size = if is_wanted { entry.size() } else { 0 }.max(content.len() as u64);
            if !is_wanted && head_is_document {
                self.skipped.push(name);
                continue;
            }
            let member = TextFile::from_bytes(name.into(), content)?;
            left = left
                .checked_sub(size.max(member.bytes()?.len() as u64))
                .ok_or_else(|| file.error(limits::too_much_unpacked(limit)))?;
            files.push(member);
        }
        files.sort_by(|a, b| a.name.cmp(&b.name));
        let before = self.members.len();
        let inner: Vec<TextFile> = files.into_iter().filter_map(|file| self.found(file)).collect();
        let mut left = Some(left);
        self.archives(inner, before, depth + 1, &mut left)?;
        *budget = budget.and(left);
        Ok(())
    }
}
