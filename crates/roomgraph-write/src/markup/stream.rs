//! Sends markup to a writer. Long lists are formatted in parallel, and are never in memory as a whole.

use super::buffer::Markup;
use rayon::prelude::*;
use std::io::{self, Write};

/// Where output goes. It is `Send`, so that it can be written while other threads format.
pub(crate) type Sink<'a> = dyn Write + Send + 'a;

/// Writes the markup that `make` builds.
pub(crate) fn write_one(out: &mut dyn Write, make: impl FnOnce(&mut Markup)) -> io::Result<()> {
    let mut text = Markup::new();
    make(&mut text);
    out.write_all(text.as_bytes())
}

/// Writes the markup of items `0..count` in order. One batch is written while the next is formatted.
pub(crate) fn write_each(
    out: &mut Sink,
    count: usize,
    item: impl Fn(usize, &mut Markup) + Sync,
) -> io::Result<()> {
    write_in_chunks(out, count, 64, item)
}

/// Like [`write_each`], but each thread formats `chunk` items at a time.
pub(crate) fn write_in_chunks(
    out: &mut Sink,
    count: usize,
    chunk: usize,
    item: impl Fn(usize, &mut Markup) + Sync,
) -> io::Result<()> {
    const BATCH: usize = 32;
    let fill = |buffers: &mut Vec<Markup>, first: usize| {
        buffers.par_iter_mut().enumerate().for_each(|(k, buffer)| {
            buffer.0.clear();
            (first + k * chunk..(first + (k + 1) * chunk).min(count)).for_each(|i| item(i, buffer));
        });
    };
    let (mut ready, mut next) = (vec![Markup::new(); BATCH], vec![Markup::new(); BATCH]);
    for first in (0..count + chunk * BATCH).step_by(chunk * BATCH) {
        let write = || ready.iter().try_for_each(|buffer| out.write_all(buffer.as_bytes()));
        rayon::join(write, || fill(&mut next, first)).0?;
        std::mem::swap(&mut ready, &mut next);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markup::put;

    #[test]
    fn a_writer_may_take_a_few_bytes_at_a_time() {
        struct Slow(Vec<u8>);
        impl Write for Slow {
            fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
                self.0.write(&bytes[..bytes.len().min(3)])
            }
            fn flush(&mut self) -> io::Result<()> {
                Ok(())
            }
        }
        let mut out = Slow(Vec::new());
        write_in_chunks(&mut out, 12, 5, |i, out| put!(out, i)).unwrap();
        assert_eq!(out.0, b"01234567891011");
    }

    #[test]
    fn long_lists_keep_their_order() {
        let mut out = Vec::new();
        write_each(&mut out, 5000, |i, out| put!(out, i, ",")).unwrap();
        assert_eq!(
            String::from_utf8(out).unwrap(),
            (0..5000).map(|i| format!("{i},")).collect::<String>()
        );
    }
}
