//! Puts a question to the solver, or counts a given selection, and scores the result on what was held out.

use std::time::Duration;

use hyperdense::{Decimal, Evaluation, HoldoutScore, Pool, Question, Strengths};

use super::compare::size_of_selection;
use crate::answer::{Answer, MainFinding, SolvedChoice};
use crate::input::{Dataset, PosedProblem};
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
        Task::MinExpansion if request.layers => Question::Layers,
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

/// What a robust search draws on, beside its own hyperedges.
#[derive(Clone, Copy, Default)]
pub(super) enum Guidance<'a> {
    #[default]
    None,
    /// What an earlier search has settled on.
    Settled(Strengths),
    /// The whole input, of which it is the part at this position.
    Pool(&'a Pool<'a>, usize),
}

/// Gives the answer what the solver finds within the time limit of its settings. The trials of a robust search count
/// on the `reserve` too, so that they do not depend on the outputs for which that is kept.
pub(super) fn run(
    answer: &mut Answer,
    question: Question,
    reserve: Duration,
    guidance: Guidance,
) -> Result<(), Failure> {
    let Answer {
        request,
        problem,
        settings,
        ..
    } = answer;
    let mut notes = Vec::new();
    if settings.time_limit == Some(Duration::ZERO) {
        notes.push(Message::new(
            "reading used up the time limit; give a longer `time_limit` for a better answer",
        ));
    }
    let model = problem.search_model()?;
    let choice = |solution| MainFinding::Choice(SolvedChoice::new(question, solution));
    answer.finding = match question {
        _ if let Guidance::Pool(pool, part) = guidance => MainFinding::Choice(
            SolvedChoice::lasting(question, pool.forecast(part, &model, question, settings)?),
        ),
        _ if request.looks_ahead() => {
            let history = problem.history(request)?;
            let mut forecast = history.forecast();
            forecast.reserve = reserve;
            if let Guidance::Settled(strengths) = guidance {
                forecast.strengths = Some(strengths);
            }
            let mut settings = settings.clone();
            settings.time_limit = settings
                .time_limit
                .map(|limit| limit.saturating_add(reserve));
            MainFinding::Choice(SolvedChoice::lasting(
                question,
                model.forecast(question, forecast, &settings)?,
            ))
        }
        Question::Densest { budget } => choice(model.densest(budget, settings)?),
        Question::MinUnion { target } => choice(model.min_union(target, settings)?),
        Question::Frontier { max_k } => MainFinding::Frontier(model.frontier(max_k, settings)?),
        Question::Order { max_k } => MainFinding::Order(model.order(max_k, settings)?),
        Question::Layers => MainFinding::Layers(model.layers(settings)?),
        _ => MainFinding::Expansion(model.min_expansion(settings)?),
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

pub(super) fn cut_short_note(request: &Request) -> Message {
    let limit = request.limit_name();
    Message::new(&format!(
        "`robust` had no time for some of its trials; a higher `{limit}` may give a list that holds up better"
    ))
}

/// Gives the answer the count of the given selection or, with `in_order`, that of each of its steps.
pub(super) fn evaluate(answer: &mut Answer) -> Result<(), Failure> {
    let problem = &answer.problem;
    let evaluation = count_given(problem)?;
    if answer.request.in_order {
        // The model of a search gives it the same horizon and the same baseline as an order has.
        let order = problem
            .search_model()?
            .evaluate_in_order(&problem.given.sequence, answer.request.max_k)?;
        let end = order.steps.last().map_or(Decimal::ZERO, |step| step.k);
        if end < order.max_k && answer.request.max_k.is_none() {
            answer.problem.notes.push(Message::new(&format!(
                "the sequence ends at {end}, but the areas run on to {}; `max_k={end}` compares only as far as it goes",
                order.max_k
            )));
        }
        answer.finding = MainFinding::Order(order);
        answer.whole_sequence = Some(evaluation);
    } else {
        answer.finding = MainFinding::Evaluation(evaluation);
    }
    Ok(())
}

/// Counts the given selection. Its baseline gets the whole size of that, with the items that the input lacks.
fn count_given(problem: &PosedProblem) -> Result<Evaluation, hyperdense::Error> {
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
    let Some(holdout) = &answer.problem.holdout else {
        return Ok(Vec::new());
    };
    let budget = match &answer.finding {
        MainFinding::Frontier(frontier) => return holdout.score_frontier(frontier),
        MainFinding::Order(order) => return holdout.score_order(order),
        MainFinding::Expansion(expansion) => Some(expansion.cost),
        _ => size_of_selection(answer),
    };
    match budget {
        Some(budget) => Ok(vec![holdout.score(&answer.finding.vertices(), budget)?]),
        None => Ok(Vec::new()),
    }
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
