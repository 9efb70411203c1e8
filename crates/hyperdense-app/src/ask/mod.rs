//! Asks a question of an input that has been read. Nothing here prints, or writes a file.

mod background;
mod certify;
mod claim;
mod clock;
mod compare;
mod convert;
mod derived;
mod search;
mod settings;
mod verify;

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use hyperdense::{Decimal, Question, Settings};
use hyperdense_io::Format;

pub use convert::convert;
pub use settings::Control;

use crate::answer::{Answer, Choice, Finding};
use crate::input::{Dataset, Problem};
use crate::message::{Failure, Message};
use crate::request::{Request, Task, needed};

/// Answers a request. It takes the input from `dataset`, and not from the request's `file`.
///
/// # Errors
/// If a list cannot be read, or the question does not fit the input.
pub fn ask(request: &Request, dataset: Arc<Dataset>, control: Control) -> Result<Answer, Failure> {
    request.check()?;
    if request.bed && dataset.input.format != Format::Bed {
        return Err(Failure::usage(
            "`bed` needs BED input; `csv` prints any result as a table",
        ));
    }
    let (started, mut problem) = (control.started, Problem::new(request, dataset)?);
    let settings = settings::new(request, &mut problem, control)?;
    let finding = match (request.task, question(request, &problem)?) {
        (_, Some(question)) => search::search(question, request, &mut problem, &settings)?,
        (Task::Evaluate, _) => Finding::Evaluation(problem.model()?.evaluate(&problem.given)?),
        (Task::Verify, _) => Finding::Verdict(verify::check(
            request,
            &problem,
            needed(&request.result, "result")?,
        )?),
        _ => Finding::Info,
    };
    complete(request, problem, settings, finding, started.elapsed())
}

impl Answer {
    /// The answer of a frontier or an order within one budget, with no further search.
    ///
    /// # Errors
    /// If this is neither, or if the budget lies outside it.
    pub fn at(&self, budget: Decimal) -> Result<Self, Failure> {
        let model = self.problem.search_model()?;
        let solution = match &self.finding {
            Finding::Frontier(frontier) => model.frontier_at(frontier, budget)?,
            Finding::Order(order) => model.order_at(order, budget)?,
            _ => {
                return Err(Failure::usage(
                    "only a frontier and an order have an answer at each budget",
                ));
            }
        };
        let request = Request {
            task: Task::Densest,
            budget: Some(budget),
            max_k: None,
            report: None,
            output: None,
            certificate: None,
            ..self.request.clone()
        };
        let finding = Finding::Choice(Choice {
            question: Question::Densest { budget },
            solution,
            smoothing: None,
        });
        complete(
            &request,
            self.problem.clone(),
            self.settings.clone(),
            finding,
            self.elapsed,
        )
    }
}

/// Adds to a finding whatever else the request asks for.
fn complete(
    request: &Request,
    problem: Problem,
    settings: Settings,
    finding: Finding,
    elapsed: Duration,
) -> Result<Answer, Failure> {
    let mut answer = Answer {
        request: request.clone(),
        problem,
        settings,
        finding,
        explanation: None,
        later: Vec::new(),
        comparison: Default::default(),
        elapsed,
        certificate: None,
        background: OnceLock::new(),
    };
    if request.certificate.is_some() {
        answer.certificate =
            certify::certify(&mut answer.problem, &answer.finding, &answer.settings)?;
    }
    if !answer.is_negative() {
        let explain = || answer.problem.model()?.explain(&answer.finding.vertices());
        answer.explanation = request.explain.then(explain).transpose()?;
        search::keep_given_size(&mut answer)?;
        answer.later = search::score_later(&answer)?;
        answer.comparison = compare::compare(&answer)?;
    }
    match request.wants_report() {
        true if answer.is_negative() => {
            answer
                .problem
                .notes
                .push(Message::new("there is no answer, so no report was written"));
        }
        true => answer.prepare_report()?,
        false => {}
    }
    Ok(answer)
}

/// The question of a task that searches.
fn question(request: &Request, problem: &Problem) -> Result<Option<Question>, Failure> {
    let no_budget = || {
        Failure::usage(
            "densest needs a budget: say how many vertices to choose, such as `budget=10`",
        )
    };
    Ok(Some(match request.task {
        Task::Densest => Question::Densest {
            budget: request
                .budget
                .or(problem.dataset.input.capacity)
                .ok_or_else(no_budget)?,
        },
        Task::MinUnion => Question::MinUnion {
            target: *needed(&request.target, "target")?,
        },
        Task::MinExpansion => Question::MinExpansion,
        Task::Frontier => Question::Frontier {
            max_k: request.max_k,
        },
        Task::Order => Question::Order {
            max_k: request.max_k,
        },
        Task::Evaluate => return needed(&request.selection, "selection").map(|_| None),
        Task::Verify | Task::Info | Task::Convert => return Ok(None),
    }))
}
