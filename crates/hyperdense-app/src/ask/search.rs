//! Puts a question to the solver, and scores its answer on what was held out.

use hyperdense::{HoldoutScore, Question, Robust, Settings};

use crate::answer::{Answer, Choice, Finding, Smoothing};
use crate::input::Problem;
use crate::message::{Failure, Message};
use crate::request::Request;

pub(super) fn search(
    question: Question,
    request: &Request,
    problem: &mut Problem,
    settings: &Settings,
) -> Result<Finding, Failure> {
    let model = problem.search_model()?;
    let choice = |solution, smoothing| {
        Finding::Choice(Choice {
            question,
            solution,
            smoothing,
        })
    };
    let finding = match question {
        _ if let Some(forecast) = problem.forecast(request)? => {
            let Robust {
                solution,
                alpha,
                half_life,
                by_popularity,
                trials,
                ..
            } = model.forecast(question, forecast, settings)?;
            choice(
                solution,
                Some(Smoothing {
                    alpha,
                    half_life,
                    by_popularity,
                    trials,
                }),
            )
        }
        Question::Densest { budget } => choice(model.densest(budget, settings)?, None),
        Question::MinUnion { target } => choice(model.min_union(target, settings)?, None),
        Question::Frontier { max_k } => Finding::Frontier(model.frontier(max_k, settings)?),
        Question::Order { max_k } => Finding::Order(model.order(max_k, settings)?),
        _ => Finding::Expansion(model.min_expansion(settings)?),
    };
    let unused = model.notes(question, settings);
    problem.notes.extend(unused.iter().map(|unused| {
        Message::new(&format!(
            "`{}` has no effect here; it applies to {}",
            unused.option, unused.applies_to
        ))
    }));
    Ok(finding)
}

/// Gives the baseline of an evaluation the whole size of the selection, with the items that the input lacks.
pub(super) fn keep_given_size(answer: &mut Answer) -> Result<(), hyperdense::Error> {
    let (Finding::Evaluation(evaluation), 1..) = (&answer.finding, answer.problem.absent) else {
        return Ok(());
    };
    let (model, budget) = (answer.problem.model()?, answer.evaluated_budget(evaluation));
    let mut evaluation = evaluation.clone();
    evaluation.baseline = model
        .evaluate(&model.top(None, Question::Densest { budget })?)?
        .weight;
    drop(model);
    answer.finding = Finding::Evaluation(evaluation);
    Ok(())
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
        Finding::Evaluation(evaluation) => answer.evaluated_budget(evaluation),
    };
    Ok(vec![holdout.score(&finding.vertices(), budget)?])
}
