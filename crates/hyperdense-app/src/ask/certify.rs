//! Turns what a search has proved into certificates.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use hyperdense::{Certificate, Decimal, Frontier, Question, StopReason};

use crate::answer::{Answer, MainFinding};
use crate::evidence::{EvidenceFile, FrontierCertificate};
use crate::message::{Failure, Message};

/// The most budgets of a frontier that get a proof. Each proof is about as long as the input.
const MOST_BUDGETS: usize = 128;

/// No input costs more than this.
const LARGEST_BUDGET: u64 = 1 << 62;

/// Gives a single answer the certificate of the evidence that its search has recorded.
pub(super) fn single(answer: &mut Answer) -> Result<(), Failure> {
    let graph = answer.problem.graph()?;
    let options = answer.problem.options();
    let certificate = match &answer.finding {
        MainFinding::Choice(choice) => {
            Certificate::of_solution(graph, choice.question, &options, &choice.solution)?
        }
        MainFinding::Expansion(expansion) => Certificate::of_expansion(graph, &options, expansion)?,
        MainFinding::Layers(layers) => Certificate::of_layers(graph, &options, layers)?,
        _ => return Ok(()),
    };
    if certificate.is_weaker()
        && let Some(bound) = certificate.bound()
    {
        answer.problem.notes.push(Message::plain(format!(
            "the certificate proves only the weaker bound {bound}: a proof of the solver's own bound was too large to \
             write, or was not found within the limits"
        )));
    }
    if matches!(&answer.finding, MainFinding::Layers(layers) if layers.proof.is_none()) {
        answer.problem.notes.push(Message::plain(
            "the certificate does not prove that the layers are exact: the limits ended the run, or the numbers are too large",
        ));
    }
    answer.certificate = Some(EvidenceFile::Single(certificate.into()));
    Ok(())
}

/// Gives a frontier the certificates of as many of its budgets as the limits allow.
pub(super) fn frontier(answer: &mut Answer, time_limit: Option<Duration>) -> Result<(), Failure> {
    let MainFinding::Frontier(frontier) = &answer.finding else {
        return Ok(());
    };
    let count = frontier.points.len();
    if count == 0 {
        answer.certificate = Some(EvidenceFile::Single(
            prove_no_answer(answer, time_limit)?.into(),
        ));
        return Ok(());
    }
    let mut proved = prove_budgets(answer, frontier, time_limit)?;
    if proved.len() < count {
        answer.problem.notes.push(Message::plain(format!(
            "the certificate has {} of the {count} budgets; each bound in it holds for all smaller budgets too",
            proved.len()
        )));
    }
    proved.sort_by_key(|&(budget, _)| budget);
    answer.certificate = Some(EvidenceFile::Frontier(FrontierCertificate {
        certificate: FrontierCertificate::FORMAT,
        frontier: proved
            .into_iter()
            .map(|(_, certificate)| certificate)
            .collect(),
    }));
    Ok(())
}

/// A frontier without a point has no answer within its largest budget, so the certificate is that of this budget.
fn prove_no_answer(answer: &Answer, time_limit: Option<Duration>) -> Result<Certificate, Failure> {
    let problem = &answer.problem;
    // With copies, everything costs more than the total cost of the vertices.
    let budget = answer.request.max_k.unwrap_or(LARGEST_BUDGET.into());
    let mut settings = answer.settings.clone();
    settings.certify = true;
    settings.progress = None;
    settings.time_limit = time_limit;
    let solution = problem.model()?.densest(budget, &settings)?;
    Ok(Certificate::of_solution(
        problem.graph()?,
        Question::Densest { budget },
        &problem.options(),
        &solution,
    )?)
}

/// Solves budgets again, from the frontier's answers. They are taken from coarse to fine, so that wherever a limit
/// strikes, each of the others has a proved one not far above it.
fn prove_budgets(
    answer: &Answer,
    frontier: &Frontier,
    time_limit: Option<Duration>,
) -> Result<Vec<(Decimal, Certificate)>, Failure> {
    let started = Instant::now();
    let mut budgets: Vec<(usize, Decimal)> = frontier
        .points
        .iter()
        .rev()
        .map(|point| point.k)
        .enumerate()
        .collect();
    budgets.sort_by_key(|&(from_last, _)| Reverse(from_last.trailing_zeros()));
    budgets.truncate(MOST_BUDGETS);

    let model = answer.problem.model()?;
    let graph = answer.problem.graph()?;
    let options = answer.problem.options();
    let mut settings = answer.settings.clone();
    settings.certify = true;
    settings.progress = None;
    // Each solve starts from the frontier, which has matched them already.
    settings.baselines.clear();
    settings.work_limit = settings
        .work_limit
        .map(|limit| limit / budgets.len() as u64);
    let mut proved = Vec::new();
    for (done, &(_, budget)) in budgets.iter().enumerate() {
        let left = time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
        settings.time_limit = left.map(|left| left / (budgets.len() - done).min(8) as u32);
        settings.start = frontier.selection(budget);
        let solution = model.densest(budget, &settings)?;
        proved.push((
            budget,
            Certificate::of_solution(graph, Question::Densest { budget }, &options, &solution)?,
        ));
        let is_late = time_limit.is_some_and(|limit| started.elapsed() >= limit);
        if is_late || solution.stop_reason == StopReason::Interrupted {
            break;
        }
    }
    Ok(proved)
}
