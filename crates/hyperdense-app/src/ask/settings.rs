//! How hard to try, from a request and its caller.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use hyperdense::{Baseline, Decimal, Observer, Settings};

use crate::input::PosedProblem;
use crate::message::{Failure, Message};
use crate::request::{Request, Task};

/// How the caller watches and stops a question.
pub struct Control {
    /// The time limit counts from here.
    pub started: Instant,
    /// Set this to stop with the best answer so far.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Told of better answers and bounds.
    pub progress: Option<Observer>,
}

impl Default for Control {
    fn default() -> Self {
        Self {
            started: Instant::now(),
            interrupt: None,
            progress: None,
        }
    }
}

/// The settings of the search, but for its time limit and its baselines, which the plan gives it.
pub(super) fn new(
    request: &Request,
    problem: &mut PosedProblem,
    control: Control,
) -> Result<Settings, Failure> {
    let mut settings = Settings::default();
    settings.algorithm = request.algorithm.unwrap_or_default();
    settings.inner = request.inner;
    settings.epsilon = request.epsilon;
    settings.polish = request.polish;
    settings.as_published = request.as_published;

    settings.work_limit = request.work_limit;
    settings.gap = request.gap.map_or(0.0, Decimal::to_f64);
    settings.seed = request.seed.unwrap_or_default();
    settings.threads = request.threads;
    settings.start = problem.given.vertices.clone();
    settings.certify = request.certificate.is_some() && request.task != Task::Frontier;
    settings.interrupt = control.interrupt;
    settings.progress = control.progress;
    for (name, value) in &request.param {
        if !settings.parameters.set(name, value)? {
            let note = Message::plain(format!("this release has no parameter {name:?}"));
            problem
                .notes
                .push(note.and(", so that `param` has no effect"));
        }
    }
    if request.names_a_page() && !request.wants_report() {
        let note = "this question has no web page, so the file holds the summary as plain text";
        problem.notes.push(Message::plain(note));
    }
    Ok(settings)
}

/// The baselines beside popularity that the answer will be compared with.
pub(super) fn baselines(problem: &PosedProblem) -> Vec<Baseline> {
    let mut baselines = Vec::from_iter(problem.sales().map(Baseline::Scores));
    if let Some(current) = &problem.current {
        let mut vertices = current.vertices.clone();
        // A search may not choose what only the held-out hyperedges have, and that completes none of the others.
        if let Some(holdout) = &problem.holdout {
            vertices.retain(|vertex| holdout.options.exclude.binary_search(vertex).is_err());
        }
        baselines.push(Baseline::Selection(vertices));
    }
    baselines
}
