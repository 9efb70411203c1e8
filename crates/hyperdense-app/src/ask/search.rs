//! Puts a question to the solver, and scores its answer on what was held out.

use hyperdense::{HoldoutScore, Question, Robust, Settings};

use crate::answer::{Choice, Finding, Smoothing};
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
    let choice = |solution, smoothing| Finding::Choice(Choice { question, solution, smoothing });
    let finding = match question {
        _ if request.robust => {
            let Robust { solution, alpha, by_popularity, trials, .. } = model.robust(question, settings)?;
            choice(solution, Some(Smoothing { alpha, by_popularity, trials }))
        }
        Question::Densest { budget } => choice(model.densest(budget, settings)?, None),
        Question::MinUnion { target } => choice(model.min_union(target, settings)?, None),
        Question::Frontier { max_k } => Finding::Frontier(model.frontier(max_k, settings)?),
        Question::Order { max_k } => Finding::Order(model.order(max_k, settings)?),
        _ => Finding::Expansion(model.min_expansion(settings)?),
    };
    let unused = model.notes(question, settings);
    problem.notes.extend(unused.iter().map(|unused| {
        Message::new(&format!("`{}` has no effect here; it applies to {}", unused.option, unused.applies_to))
    }));
    Ok(finding)
}

pub(super) fn score_later(problem: &Problem, finding: &Finding) -> Result<Vec<HoldoutScore>, hyperdense::Error> {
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
