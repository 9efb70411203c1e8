//! Tests a choice on a holdout, and then makes it again on all hyperedges.

use super::plan::TimedJob;
use super::search::Guidance;
use crate::answer::{Answer, MainFinding};
use crate::input::PosedProblem;
use crate::message::{Failure, Message};

/// Something for the choice that sees no held-out hyperedge, and the same for the refit on all.
#[derive(Clone, Copy, Default)]
pub(super) struct ForBoth<Each> {
    pub(super) for_test: Each,
    pub(super) for_all: Each,
}

/// The answer to a problem, or with `refit` that on all its hyperedges.
pub(super) fn answer(
    job: TimedJob,
    problem: PosedProblem,
    guidance: ForBoth<Guidance>,
) -> Result<Answer, Failure> {
    let ForBoth { for_test, for_all } = guidance;
    if !job.request.refit {
        return job.run(problem, for_test);
    }
    let whole = problem.uncut();
    // Only the test has trials to make.
    let share = if job.request.robust { 0.7 } else { 0.5 };
    let test = job.run_aside(share, problem, for_test)?;
    let smoothing = if test.is_negative() {
        None
    } else {
        test.finding.smoothing()
    };
    let guidance = match (for_all, smoothing) {
        (Guidance::None, Some(smoothing)) => Guidance::Settled(smoothing.strengths),
        _ => for_all,
    };
    let mut answer = job.run(whole, guidance)?;
    if let (MainFinding::Choice(choice), Some(tested)) = (&mut answer.finding, smoothing)
        && let Some(own) = &mut choice.smoothing
    {
        own.trials = tested.trials.clone();
        own.is_cut_short = tested.is_cut_short;
    }
    if test.is_negative() {
        answer.problem.notes.push(Message::new(
            "there was no answer on the hyperedges before the holdout, so nothing was tested",
        ));
    }
    answer.test = Some(Box::new(test));
    Ok(answer)
}
