//! The progress line, which only a terminal gets.

use std::io::{self, IsTerminal};
use std::time::Duration;

use hyperdense::Observer;
use hyperdense_app::number;
use indicatif::{ProgressBar, ProgressStyle};

use super::output::Messages;

const TICK: Duration = Duration::from_millis(100);

/// A line on standard error, which is erased when this is dropped.
pub(super) struct ProgressLine(ProgressBar);

impl ProgressLine {
    pub(super) fn start(messages: Messages, text: String) -> Option<Self> {
        if messages.quiet || !io::stderr().is_terminal() {
            return None;
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed:>3}  {wide_msg}").ok()?;
        let bar = ProgressBar::new_spinner()
            .with_style(style)
            .with_message(text);
        bar.enable_steady_tick(TICK);
        Some(Self(bar))
    }

    /// Shows each better answer and bound.
    pub(super) fn observer(&self) -> Observer {
        let bar = self.0.clone();
        Observer::new(move |progress| {
            let best = number(progress.objective);
            let bound = number(progress.bound);
            bar.set_message(format!(
                "best {best}, bound {bound}  (Ctrl-C stops with this answer)"
            ));
        })
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
