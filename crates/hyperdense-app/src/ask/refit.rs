//! Tests a choice on a holdout, and then makes it again on all hyperedges.

use super::plan::Job;
use super::search::Guidance;
use crate::answer::{Answer, Finding};
use crate::input::Problem;
use crate::message::Failure;

/// The answer to a problem, or with `refit` that on all its hyperedges. The guidance is for the one and for the other.
pub(super) fn answer(
    job: Job,
    problem: Problem,
    [for_test, for_all]: [Guidance; 2],
) -> Result<Answer, Failure> {
    if !job.request.refit {
        return job.run(problem, for_test);
    }
    let whole = problem.uncut();
    // Only the test has trials to make.
    let share = if job.request.robust { 0.7 } else { 0.5 };
    let test = job.run_aside(share, problem, for_test)?;
    let smoothing = test.finding.smoothing().filter(|_| !test.is_negative());
    let guidance = match (for_all, smoothing) {
        (Guidance::None, Some(smoothing)) => Guidance::Settled(smoothing.strengths),
        _ => for_all,
    };
    let mut answer = job.run(whole, guidance)?;
    if let (Finding::Choice(choice), Some(tested)) = (&mut answer.finding, smoothing)
        && let Some(own) = &mut choice.smoothing
    {
        (own.trials, own.is_cut_short) = (tested.trials.clone(), tested.is_cut_short);
    }
    answer.test = Some(Box::new(test));
    Ok(answer)
}
