//! How hard to try, from a request and its caller.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use hyperdense::{Decimal, Observer, Settings};

use super::clock;
use crate::input::Problem;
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

pub(super) fn new(
    request: &Request,
    problem: &mut Problem,
    control: Control,
) -> Result<Settings, Failure> {
    let mut settings = Settings::default();
    settings.algorithm = request.algorithm.unwrap_or_default();
    (settings.inner, settings.epsilon, settings.polish) =
        (request.inner, request.epsilon, request.polish);
    settings.time_limit = clock::for_solver(request, &problem.dataset, control.started);
    settings.work_limit = request.work_limit;
    settings.gap = request.gap.map_or(0.0, Decimal::to_f64);
    settings.seed = request.seed.unwrap_or_default();
    settings.threads = request.threads;
    settings.start = problem.given.clone();
    settings.certify = request.certificate.is_some() && request.task != Task::Frontier;
    (settings.interrupt, settings.progress) = (control.interrupt, control.progress);
    for (name, value) in &request.param {
        if !settings.parameters.set(name, value)? {
            let note = Message::plain(format!("this release has no parameter {name:?}"));
            problem
                .notes
                .push(note.and(", so that `param` has no effect"));
        }
    }
    if request.task.searches() && settings.time_limit.is_some_and(|left| left.is_zero()) {
        problem.notes.push(Message::new(
            "reading used up the time limit; give a longer `time_limit` for a better answer",
        ));
    }
    Ok(settings)
}
