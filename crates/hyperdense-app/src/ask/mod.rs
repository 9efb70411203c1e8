//! Asks a question of an input that has been read. Nothing here prints, or writes a file.
//!
//! [`ask`] turns a request into a [`WorkPlan`], and runs its steps. Most other files here carry out one or two of them.
//! A refit, a backtest and a list for each part take several plans, which share the time limit.

mod backtest;
mod certify;
mod compare;
mod convert;
mod derived;
mod difference;
mod figures;
mod follow_ups;
mod parts;
mod plan;
mod refit;
mod repeat;
mod report;
mod search;
mod settings;
mod verify;
mod verify_frontier;
mod verify_limits;
mod verify_parts;

use std::sync::Arc;
use std::time::Instant;

use hyperdense::{Decimal, Question};
use hyperdense_io::Format;

pub use convert::convert;
pub use figures::answer_figures;
use plan::{TimedJob, WorkPlan};
use search::Guidance;
pub use settings::Control;

use crate::answer::{Answer, MainFinding, SolvedChoice};
use crate::input::{Dataset, PosedProblem};
use crate::message::Failure;
use crate::request::{Request, Task};

/// Answers a request. It takes the input from `dataset`, and not from the request's `file`.
///
/// # Errors
/// If a list cannot be read, or the question does not fit the input.
pub fn ask(request: &Request, dataset: Arc<Dataset>, control: Control) -> Result<Answer, Failure> {
    request.check()?;
    request.check_lists()?;
    if request.bed && dataset.input.format != Format::Bed {
        return Err(Failure::usage(
            "`bed` needs BED input; `csv` prints any result as a table",
        ));
    }
    let started = control.started;
    let mut problem = PosedProblem::new(request, dataset)?;
    if request.wants_workbook() {
        problem.check_names_fit_cells()?;
    }
    let settings = settings::new(request, &mut problem, control)?;
    let job = TimedJob {
        request,
        settings: &settings,
        started,
    };
    let has_parts = problem.dataset.part_column().is_some() && problem.part.is_none();
    let mut answer = match request.backtest {
        _ if has_parts && !matches!(request.task, Task::Info | Task::Verify) => {
            parts::answer(job, problem)?
        }
        Some(count) => backtest::answer(job, problem, count as usize)?,
        None => refit::answer(job, problem, refit::ForBoth::default())?,
    };
    if answer
        .finding
        .smoothing()
        .is_some_and(|own| own.is_cut_short)
    {
        answer.problem.notes.push(search::cut_short_note(request));
    }
    Ok(answer)
}

impl Answer {
    /// The answer of a frontier or an order within one budget, with no further search.
    ///
    /// # Errors
    /// If this is neither, or if the budget lies outside it.
    pub fn at(&self, budget: Decimal) -> Result<Self, Failure> {
        let model = self.problem.search_model()?;
        let solution = match &self.finding {
            _ if self.whole_sequence.is_some() => {
                return Err(Failure::usage(
                    "a scored sequence has no bound; evaluate its first steps instead",
                ));
            }
            MainFinding::Frontier(frontier) => model.frontier_at(frontier, budget)?,
            MainFinding::Order(order) => model.order_at(order, budget)?,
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
        let finding =
            MainFinding::Choice(SolvedChoice::new(Question::Densest { budget }, solution));
        let plan = WorkPlan::after_finding(&request, &self.problem);
        let mut answer = Self::new(
            request,
            self.problem.clone(),
            self.settings.clone(),
            finding,
        );
        answer.elapsed = self.elapsed;
        plan.run(&mut answer, Instant::now(), Guidance::None)?;
        Ok(answer)
    }
}
