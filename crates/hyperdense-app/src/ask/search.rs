//! Puts a question to the solver, or counts a given selection, and scores the result on what was held out.

use std::time::Duration;

use hyperdense::{Evaluation, HoldoutScore, Question, Robust};

use crate::answer::{Answer, Choice, Finding, Smoothing};
use crate::input::{Dataset, Problem};
use crate::message::{Failure, Message};
use crate::request::{Request, Task, needed};

/// The question of a request whose task searches.
pub(super) fn question(request: &Request, dataset: &Dataset) -> Result<Question, Failure> {
    Ok(match request.task {
        Task::Densest => {
            let Some(budget) = request.budget.or(dataset.input.capacity) else {
                return Err(Failure::usage(
                    "densest needs a budget: say how many vertices to choose, such as `budget=10`",
                ));
            };
            Question::Densest { budget }
        }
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
        task => {
            return Err(Failure::usage(&format!(
                "{} asks the solver no question",
                task.name()
            )));
        }
    })
}

/// Gives the answer what the solver finds within a time limit.
pub(super) fn run(
    answer: &mut Answer,
    question: Question,
    time_limit: Option<Duration>,
) -> Result<(), Failure> {
    answer.settings.time_limit = time_limit;
    let Answer {
        request,
        problem,
        settings,
        ..
    } = answer;
    let mut notes = Vec::new();
    if time_limit == Some(Duration::ZERO) {
        notes.push(Message::new(
            "reading used up the time limit; give a longer `time_limit` for a better answer",
        ));
    }
    let model = problem.search_model()?;
    let choice = |solution| Finding::Choice(Choice::new(question, solution));
    answer.finding = match (question, problem.forecast(request)?) {
        (_, Some(forecast)) => {
            let Robust {
                solution,
                alpha,
                half_life,
                by_popularity,
                trials,
                ..
            } = model.forecast(question, forecast, settings)?;
            let smoothing = Some(Smoothing {
                alpha,
                half_life,
                by_popularity,
                trials,
            });
            Finding::Choice(Choice {
                question,
                solution,
                smoothing,
            })
        }
        (Question::Densest { budget }, _) => choice(model.densest(budget, settings)?),
        (Question::MinUnion { target }, _) => choice(model.min_union(target, settings)?),
        (Question::Frontier { max_k }, _) => Finding::Frontier(model.frontier(max_k, settings)?),
        (Question::Order { max_k }, _) => Finding::Order(model.order(max_k, settings)?),
        _ => Finding::Expansion(model.min_expansion(settings)?),
    };
    for unused in model.notes(question, settings) {
        notes.push(Message::new(&format!(
            "`{}` has no effect here; it applies to {}",
            unused.option, unused.applies_to
        )));
    }
    problem.notes.extend(notes);
    Ok(())
}

/// Counts the given selection. Its baseline gets the whole size of that, with the items that the input lacks.
pub(super) fn evaluate(problem: &Problem) -> Result<Evaluation, hyperdense::Error> {
    let model = problem.model()?;
    let mut evaluation = model.evaluate(&problem.given.vertices)?;
    if !problem.given.absent.is_empty() {
        let budget = problem.given_size(&evaluation);
        evaluation.baseline = model
            .evaluate(&model.top(None, Question::Densest { budget })?)?
            .weight;
    }
    Ok(evaluation)
}

pub(super) fn score_later(answer: &Answer) -> Result<Vec<HoldoutScore>, hyperdense::Error> {
    let (Some(holdout), finding) = (&answer.problem.holdout, &answer.finding) else {
        return Ok(Vec::new());
    };
    let budget = match finding {
        Finding::Frontier(frontier) => return holdout.score_frontier(frontier),
        Finding::Order(order) => return holdout.score_order(order),
        Finding::Verdict(_) | Finding::Info => return Ok(Vec::new()),
        Finding::Choice(choice) => choice.budget().unwrap_or(choice.solution.cost),
        Finding::Expansion(expansion) => expansion.cost,
        Finding::Evaluation(evaluation) => answer.problem.given_size(evaluation),
    };
    Ok(vec![holdout.score(&finding.vertices(), budget)?])
}

/// Explains the finding. Where rules make that slow, it may take as long as the search was allowed to.
pub(super) fn explain(answer: &mut Answer) -> Result<(), Failure> {
    let vertices = answer.finding.vertices();
    answer.explanation = answer
        .problem
        .model()?
        .explain_within(&vertices, &answer.settings)?;
    if answer.explanation.is_none() {
        answer.problem.notes.push(Message::new(
            "under these rules the answer could not be explained within the limits, so it has no explanation",
        ));
    }
    Ok(())
}
