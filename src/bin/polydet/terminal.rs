//! Standard error: warnings, notes and the progress bar.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use polydet::Options;

/// Made only once a run has proved to be long.
static BAR: OnceLock<ProgressBar> = OnceLock::new();

/// Prints `label: message`. A closed standard error is no reason to stop.
pub fn say(label: &str, message: impl Display) {
    clear_progress();
    let _ = writeln!(io::stderr(), "{label}: {}", polydet::Spelling::Flags.apply(&message.to_string()));
}

pub fn warn(message: impl Display) {
    say("warning", message);
}

pub fn clear_progress() {
    if let Some(bar) = BAR.get() {
        bar.finish_and_clear();
    }
}

/// The default options, with a progress bar for long runs where standard error is a terminal.
pub fn options() -> Options {
    const QUIET_TIME: Duration = Duration::from_millis(500);
    const STEPS: u64 = 1000;
    if !io::stderr().is_terminal() {
        return Options::new();
    }
    let start = Instant::now();
    Options::new().progress(move |progress| {
        if start.elapsed() > QUIET_TIME {
            let style = || {
                ProgressStyle::with_template("{msg} {wide_bar} {percent}%").expect("the template is valid")
            };
            let bar = BAR.get_or_init(|| ProgressBar::new(STEPS).with_style(style()));
            if bar.is_finished() {
                bar.reset();
            }
            bar.set_message(progress.stage().to_string());
            bar.set_position((progress.fraction() * STEPS as f64) as u64);
        }
        ControlFlow::Continue(())
    })
}
