//! Asks a question of an input that has been read. Nothing here prints, or writes a file.

mod claim;
mod clock;
mod dataset;
mod document;
mod lists;
mod problem;
mod span;
mod verify;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use hyperdense::{Certificate, Decimal, HoldoutScore, Observer, Options, Question, Robust, Status};

pub use dataset::Dataset;
pub(crate) use dataset::Size;
pub use document::Document;
pub(crate) use document::{Choice, Finding, Smoothing};
use lists::Given;
pub(crate) use problem::Problem;
pub(crate) use span::Span;
pub(crate) use verify::Verdict;

use crate::arguments::{Asked, Request};
use crate::failure::Failure;

/// How the caller watches and stops a question.
pub struct Control {
    /// The time limit counts from here.
    pub started: Instant,
    /// Set this to stop with the best answer so far.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Told of better answers and bounds.
    pub progress: Option<Observer>,
}

/// Answers a request. It takes the input from `dataset`, and not from `request.reading`.
///
/// # Errors
/// If a list cannot be read, or the question does not fit the input.
pub fn ask(request: &Request, dataset: Arc<Dataset>, control: Control) -> Result<Document, Failure> {
    refuse_misfits(request, &dataset)?;
    let given = match &request.asked {
        Asked::Evaluate { selection } => Some(Given::Selection(selection)),
        _ => request.solving.start.as_ref().map(Given::Start),
    };
    let mut problem = Problem::new(dataset, &request.conditions, given)?;
    let started = control.started;
    let has_curve = request.report.is_some() && matches!(request.asked, Asked::Densest { .. } | Asked::MinUnion { .. });
    problem.options.time_limit = clock::for_solver(request, &problem.dataset, started, has_curve);
    if request.searches() && problem.options.time_limit.is_some_and(|left| left.is_zero()) {
        problem.notes.push("reading used up the time limit; give a longer --time-limit for a better answer".into());
    }
    set_options(&mut problem.options, request, control);
    if let Some(share) = request.judging.holdout {
        problem.hold_out(share)?;
    }

    let finding = find(request, &problem)?;
    let elapsed = started.elapsed();
    let is_answered = finding.status() != Some(Status::Infeasible);
    let explanation = (request.judging.explain && is_answered)
        .then(|| hyperdense::explain(problem.graph()?, &finding.vertices(), &problem.options))
        .transpose()?;
    let later = if is_answered { score_later(&problem, &finding)? } else { Vec::new() };
    let certificate = if request.certificate.is_some() { certify(&mut problem, &finding)? } else { None };
    let (nouns, surroundings) = (request.writing.nouns.clone(), OnceLock::new());
    let max_k = if let Asked::Frontier { max_k } | Asked::Order { max_k } = request.asked { max_k } else { None };
    let document = Document { problem, finding, max_k, explanation, later, nouns, elapsed, certificate, surroundings };
    if let (Finding::Choice(choice), true) = (&document.finding, has_curve && is_answered) {
        document.surroundings(choice)?;
    }
    Ok(document)
}

/// Refuses flags that this question or this input would ignore.
fn refuse_misfits(request: &Request, dataset: &Dataset) -> Result<(), Failure> {
    let Request { asked, writing, .. } = request;
    let is_curve = matches!(asked, Asked::Frontier { .. } | Asked::Order { .. });
    let misfit = if (writing.csv || writing.bed) && matches!(asked, Asked::Info | Asked::Verify { .. }) {
        "info and verify print a summary or --json, and no table"
    } else if writing.bed && (is_curve || dataset.input.format != hyperdense_io::Format::Bed) {
        "--bed needs BED input and a single answer; --csv prints any result as a table"
    } else {
        return Ok(());
    };
    Err(Failure::usage(misfit))
}

fn set_options(options: &mut Options, request: &Request, control: Control) {
    let Request { solving, method, .. } = request;
    options.algorithm = solving.algorithm.unwrap_or_default();
    options.work_limit = solving.work_limit;
    options.gap = solving.gap.map_or(0.0, Decimal::to_f64);
    options.seed = solving.seed.unwrap_or_default();
    options.threads = request.reading.threads;
    (options.inner, options.epsilon, options.polish) = (method.inner, method.epsilon, method.polish);
    options.fill = matches!(request.asked, Asked::Densest { fill: true, .. });
    options.certify = request.certificate.is_some();
    (options.interrupt, options.progress) = (control.interrupt, control.progress);
}

fn find(request: &Request, problem: &Problem) -> Result<Finding, Failure> {
    let options = problem.search_options();
    let choose = |question| -> Result<Finding, Failure> {
        Ok(Finding::Choice(if request.method.robust {
            let Robust { solution, alpha, by_popularity, trials, .. } =
                hyperdense::robust(problem.graph()?, question, options)?;
            Choice { question, solution, smoothing: Some(Smoothing { alpha, by_popularity, trials }) }
        } else {
            Choice { question, solution: problem.choose(question)?, smoothing: None }
        }))
    };
    Ok(match request.asked {
        Asked::Densest { budget, .. } => {
            let missing = || Failure::usage("densest needs a budget: say how many vertices to choose, such as -k 10");
            choose(Question::Densest { budget: budget.or(problem.dataset.input.capacity).ok_or_else(missing)? })?
        }
        Asked::MinUnion { target } => choose(Question::MinUnion { target })?,
        Asked::MinExpansion => Finding::Expansion(hyperdense::min_expansion(problem.graph()?, options)?),
        Asked::Frontier { max_k } => Finding::Frontier(problem.frontier(max_k, options)?),
        Asked::Order { max_k } => Finding::Order(hyperdense::order(problem.graph()?, max_k, options)?),
        Asked::Evaluate { .. } => {
            Finding::Evaluation(hyperdense::evaluate(problem.graph()?, &options.start, &problem.options)?)
        }
        Asked::Verify { ref result } => Finding::Verdict(verify::check(problem, result)?),
        Asked::Info => Finding::Info,
    })
}

fn score_later(problem: &Problem, finding: &Finding) -> Result<Vec<HoldoutScore>, hyperdense::Error> {
    let Some((_, holdout)) = &problem.holdout else { return Ok(Vec::new()) };
    let budget = match finding {
        Finding::Frontier(frontier) => return holdout.score_frontier(frontier),
        Finding::Order(order) => return holdout.score_order(order),
        Finding::Verdict(_) | Finding::Info => return Ok(Vec::new()),
        Finding::Choice(choice) => choice.budget().unwrap_or(choice.solution.cost),
        Finding::Expansion(expansion) => expansion.cost,
        Finding::Evaluation(evaluation) => evaluation.cost,
    };
    Ok(vec![holdout.score(&finding.vertices(), budget)?])
}

fn certify(problem: &mut Problem, finding: &Finding) -> Result<Option<Certificate>, Failure> {
    let (graph, options) = (problem.graph()?, &problem.options);
    let certificate = match finding {
        Finding::Choice(choice) => Certificate::of_solution(graph, choice.question, options, &choice.solution)?,
        Finding::Expansion(expansion) => Certificate::of_expansion(graph, options, expansion)?,
        _ => return Ok(None),
    };
    if let (true, Some(bound)) = (certificate.is_weaker(), certificate.bound()) {
        problem.notes.push(format!(
            "the certificate proves only the weaker bound {bound}: the solver's own proof was too large to write, \
             or came from the interval programme"
        ));
    }
    Ok(Some(certificate))
}
