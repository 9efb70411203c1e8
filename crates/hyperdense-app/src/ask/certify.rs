//! Turns what a search has proved into certificates.

use std::time::Instant;

use hyperdense::{Certificate, Frontier, Question, Settings, StopReason};

use crate::answer::Finding;
use crate::evidence::{Evidence, FrontierCertificate};
use crate::input::Problem;
use crate::message::{Failure, Message};

/// The most budgets of a frontier that get a proof. Each proof is about as long as the input.
const MOST_BUDGETS: usize = 128;

pub(super) fn certify(
    problem: &mut Problem,
    finding: &Finding,
    settings: &Settings,
) -> Result<Option<Evidence>, Failure> {
    let (graph, options) = (problem.graph()?, &problem.options());
    let certificate = match finding {
        Finding::Choice(choice) => {
            Certificate::of_solution(graph, choice.question, options, &choice.solution)?
        }
        Finding::Expansion(expansion) => Certificate::of_expansion(graph, options, expansion)?,
        Finding::Frontier(frontier) => return of_frontier(problem, frontier, settings).map(Some),
        _ => return Ok(None),
    };
    if let (true, Some(bound)) = (certificate.is_weaker(), certificate.bound()) {
        problem.notes.push(Message::plain(format!(
            "the certificate proves only the weaker bound {bound}: the solver's own proof was too large to write, \
             or came from the interval programme"
        )));
    }
    Ok(Some(Evidence::Single(certificate.into())))
}

/// Proves the bounds again, from the frontier's answers and within the limits that it had itself. The budgets are taken
/// from coarse to fine, so that wherever a limit strikes, each of the others has a proved one not far above it.
fn of_frontier(
    problem: &mut Problem,
    frontier: &Frontier,
    settings: &Settings,
) -> Result<Evidence, Failure> {
    let (started, model, points) = (Instant::now(), problem.model()?, &frontier.points);
    let mut from_last: Vec<usize> = (0..points.len()).collect();
    from_last.sort_by_key(|&place| std::cmp::Reverse(place.trailing_zeros()));
    from_last.truncate(MOST_BUDGETS);
    let (graph, options, mut proved) = (problem.graph()?, problem.options(), Vec::new());
    for (done, place) in from_last.iter().enumerate() {
        let (budget, mut own) = (points[points.len() - 1 - place].k, settings.clone());
        let left = settings
            .time_limit
            .map(|limit| limit.saturating_sub(started.elapsed()));
        own.time_limit = left.map(|left| left / (from_last.len() - done).min(8) as u32);
        own.work_limit = settings
            .work_limit
            .map(|limit| limit / from_last.len() as u64);
        (own.start, own.certify, own.progress) = (frontier.selection(budget), true, None);
        let (question, solution) = (Question::Densest { budget }, model.densest(budget, &own)?);
        proved.push((
            budget,
            Certificate::of_solution(graph, question, &options, &solution)?,
        ));
        if solution.stop_reason == StopReason::Interrupted
            || settings
                .time_limit
                .is_some_and(|limit| started.elapsed() >= limit)
        {
            break;
        }
    }
    drop(model);
    if points.is_empty() {
        return Err(Failure::usage(
            "the frontier has no point, so `certificate` has nothing to prove",
        ));
    } else if proved.len() < points.len() {
        let counts = format!(
            "the certificate has {} of the {} budgets",
            proved.len(),
            points.len()
        );
        problem.notes.push(Message::plain(format!(
            "{counts}; each bound in it holds for all smaller budgets too"
        )));
    }
    proved.sort_by_key(|&(budget, _)| budget);
    let frontier = proved
        .into_iter()
        .map(|(_, certificate)| certificate)
        .collect();
    Ok(Evidence::Frontier(FrontierCertificate {
        certificate: FrontierCertificate::FORMAT,
        frontier,
    }))
}
