//! `roomgraph batch`: finds the inputs, converts them in parallel, and prints a summary.

mod inputs;
mod job;
mod names;
mod stamp;
mod summary;

use crate::arguments::Batch;
use crate::progress;
use crate::run::{self, Console, Failure};
use job::Work;
use roomgraph::Format;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use summary::Summary;

pub fn run(arguments: &Batch, console: Console) -> Result<(), Failure> {
    let format = |extension: &String| {
        let extension = extension.trim_start_matches('.');
        let format = Format::of(format!("NAME.{extension}"))
            .ok()
            .filter(|_| !extension.contains(['/', '\\']));
        let cause = || {
            Failure::usage(format!(
                "--format has {extension:?}; use gml, json, geojson, gpkg, graphml, csv, imdf.zip, osm, glb, svg or html, also with .gz"
            ))
        };
        Ok((extension.to_owned(), format.ok_or_else(cause)?))
    };
    let formats = arguments.format.iter().map(format).collect::<Result<Vec<_>, Failure>>()?;
    let kinds = Vec::from_iter(formats.iter().map(|&(_, format)| format));
    let mut options = run::options_for(&arguments.inputs, &kinds)?;
    // Egress routes keep off the furniture.
    (options.max_egress, options.furniture) =
        (arguments.max_egress.or(options.max_egress), options.furniture || arguments.analyse);
    options.validate().map_err(Failure::usage)?;
    let (stamps, lock) = stamp::Stamps::open(&arguments.out_dir)?;
    let found = inputs::find(arguments, &options, &stamps);
    let extensions: Vec<&str> = formats.iter().map(|(extension, _)| extension.as_str()).collect();
    let names = names::assign(&found, &arguments.out_dir, &extensions, &stamps);
    let mut jobs: Vec<_> = found.inputs.iter().zip(&names).collect();
    jobs.retain(|(input, _)| arguments.shard.is_none_or(|shard| inputs::is_in_shard(input, shard)));
    stamps.reserve(&jobs, lock);
    // A file belongs to the longest name that it starts with; another shard may be writing the others.
    stamps.remove_leftovers(|file| {
        let is_prefix =
            |name: &&String| file.strip_prefix(*name).is_some_and(|rest| rest.starts_with('.'));
        let owner = names.iter().filter(is_prefix).max_by_key(|name| name.len());
        jobs.iter().any(|(_, name)| Some(*name) == owner)
    });

    let table =
        arguments.analyse.then(|| summary::claim_table(arguments, &found, &stamps)).transpose()?;
    let work = Work::new(arguments, options, formats, stamps, &names);
    let (bar, next, done) =
        (progress::bar(console, jobs.len()), AtomicUsize::new(0), Mutex::new(Vec::new()));
    // A task for each thread, not for each input, so that no more models than that are in memory.
    let worker = || loop {
        let rank = next.fetch_add(1, Ordering::Relaxed);
        let Some((input, name)) = jobs.get(rank) else { break };
        bar.set_message(input.display().to_string());
        let outcomes = work.input(input, name);
        done.lock().iter_mut().for_each(|done| done.push((rank, outcomes.clone())));
        bar.inc(1);
    };
    rayon::scope(|scope| (0..rayon::current_num_threads()).for_each(|_| scope.spawn(|_| worker())));
    bar.finish_and_clear();

    let mut done = done.into_inner().unwrap_or_default();
    done.sort_by_key(|(rank, _)| *rank);
    let outcomes =
        found.failures.into_iter().chain(done.into_iter().flat_map(|(_, outcomes)| outcomes));
    let summary = Summary::new(outcomes.collect(), found.passed_over);
    let verdict = table.map_or(Ok(()), |path| summary.write_table(&path, console));
    summary.show(console).and(verdict)
}
