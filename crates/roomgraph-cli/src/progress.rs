//! Progress on stderr, when that is a terminal and the work is long.

use crate::run::Console;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use std::io::{self, IsTerminal};
use std::time::Duration;

/// Work that ends sooner than this shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(120);

/// A line that says what is being done. It is cleared when it is dropped.
pub fn spinner(console: Console, message: &'static str) -> ProgressBar {
    shown_later(console, None, "{spinner} {msg} [{elapsed}]").with_message(message)
}

/// From now on the line counts the bytes that pass through it.
pub fn count_bytes(line: &ProgressBar, message: String) {
    line.set_style(style("{spinner} {msg}: {bytes} [{elapsed}]"));
    line.set_position(0);
    line.set_message(message);
}

pub fn bar(console: Console, count: usize) -> ProgressBar {
    let template = "{bar:30} {pos}/{len} [{elapsed}, {eta} left] {wide_msg}";
    shown_later(console, Some(count as u64), template)
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner())
}

fn shown_later(console: Console, length: Option<u64>, template: &str) -> ProgressBar {
    let line = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
    let line = line.with_style(style(template)).with_finish(ProgressFinish::AndClear);
    if !console.quiet && io::stderr().is_terminal() {
        let weak = line.downgrade();
        std::thread::spawn(move || {
            std::thread::sleep(DELAY);
            if let Some(line) = weak.upgrade().filter(|line| !line.is_finished()) {
                line.set_draw_target(ProgressDrawTarget::stderr());
                line.enable_steady_tick(TICK);
            }
        });
    }
    line
}
