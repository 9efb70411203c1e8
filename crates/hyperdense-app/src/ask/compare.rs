//! What an answer is compared with: the lists that people would use without a solver.

use hyperdense::{Decimal, Error, Evaluation, Question, Usage};

use crate::answer::{Answer, Comparison, Completed, MainFinding, RangeChanges, Rival, RivalResult};
use crate::input::{PosedProblem, without};

/// The baselines of a selection, or of a curve at its end. Each has the same owned vertices, rules and limits as the answer.
pub(super) fn compare(answer: &Answer) -> Result<Comparison, Error> {
    let problem = &answer.problem;
    let mut comparison = Comparison::default();
    if matches!(answer.finding, MainFinding::Info | MainFinding::Verdict(_)) {
        return Ok(comparison);
    }
    comparison.owned_weight = owned_weight(problem)?;
    // What each rival chooses, for its score on a holdout.
    let mut lists = Vec::new();
    let Some((question, popular)) = popularity(answer) else {
        return Ok(comparison);
    };
    if let Some(objective) = popular
        && (matches!(answer.finding, MainFinding::Choice(_))
            || popularity_is_allowed(problem, question)?)
    {
        add_popularity(answer, objective, &mut comparison, &mut lists)?;
    }
    if let Some(sales) = problem.sales() {
        add_top_sellers(answer, question, &sales, &mut comparison, &mut lists)?;
    }
    if let Some(current) = &problem.current {
        add_current(answer, question, &current.vertices, &mut comparison)?;
        lists.push((Rival::Current, current.vertices.clone()));
    }
    if let Some(held) = problem.held()
        && size_of_selection(answer).is_some()
    {
        let is_scored = |rival| {
            comparison
                .baselines
                .iter()
                .any(|own| own.rival == rival && own.is_fair && own.later.is_some())
        };
        lists.retain(|&(rival, _)| is_scored(rival));
        comparison.completed = completed(problem, &answer.finding.vertices(), &lists)?;
        comparison.later = Some(comparison.completed.score(problem, held));
    }
    Ok(comparison)
}

/// Adds the baseline of popularity, which achieves `objective`, and its list if that has a later score.
fn add_popularity(
    answer: &Answer,
    objective: Decimal,
    comparison: &mut Comparison,
    lists: &mut Vec<(Rival, Vec<u32>)>,
) -> Result<(), Error> {
    let problem = &answer.problem;
    let mut later = answer.later.last().map(|score| score.baseline);
    // For a target, the later score is that of the ranking within the answer's cost.
    if later.is_some()
        && let MainFinding::Choice(choice) = &answer.finding
        && choice.budget().is_none()
    {
        let budget = choice.solution.cost;
        if !popularity_is_allowed(problem, Question::Densest { budget })? {
            later = None;
        }
    }
    if later.is_some()
        && let Some(budget) = size_of_selection(answer)
    {
        let model = problem.search_model()?;
        let list = model.top(None, Question::Densest { budget })?;
        lists.push((Rival::Popularity, list));
    }
    comparison.baselines.push(RivalResult {
        rival: Rival::Popularity,
        objective,
        later,
        is_fair: true,
    });
    Ok(())
}

/// Adds the list of the top sellers, and their baseline if they keep the limits and are connected where they must be.
fn add_top_sellers(
    answer: &Answer,
    question: Question,
    sales: &[f64],
    comparison: &mut Comparison,
    lists: &mut Vec<(Rival, Vec<u32>)>,
) -> Result<(), Error> {
    let problem = &answer.problem;
    let model = problem.search_model()?;
    let counted = model.evaluate(&model.top(Some(sales), question)?)?;
    let mut own = baseline(problem, Rival::TopSellers, question, &counted)?;
    lists.push((Rival::TopSellers, counted.vertices.clone()));
    comparison.top_sellers = top_sellers_at(answer, &budgets(&answer.finding))?;
    // Along a curve the ranking never passes over a vertex that does not fit, so neither does it at the end.
    if let (Some(own), Some(&at_end)) = (&mut own, comparison.top_sellers.last()) {
        own.objective = at_end;
    }
    let falls_apart = problem.conditions.connected && !counted.broken.is_empty();
    if counted.limits.iter().all(Usage::is_kept) && !falls_apart {
        comparison.baselines.extend(own);
    }
    Ok(())
}

/// Adds the baseline of the selection that is in use now, and the changes that lead from it to the answer.
fn add_current(
    answer: &Answer,
    question: Question,
    current: &[u32],
    comparison: &mut Comparison,
) -> Result<(), Error> {
    let problem = &answer.problem;
    let counted = problem.model()?.evaluate(current)?;
    if let Some(own) = baseline(problem, Rival::Current, question, &counted)? {
        comparison.baselines.push(own);
    }
    let mut chosen = answer.finding.vertices().into_owned();
    chosen.sort_unstable();
    comparison.changes = Some(RangeChanges {
        cost: counted.cost,
        weight: counted.weight,
        added: without(&chosen, &counted.vertices),
        removed: without(&counted.vertices, &chosen),
        broken: counted.broken,
    });
    Ok(())
}

/// The budget within which the rivals of a single selection are scored on a holdout.
pub(super) fn size_of_selection(answer: &Answer) -> Option<Decimal> {
    match &answer.finding {
        MainFinding::Choice(choice) => Some(choice.budget().unwrap_or(choice.solution.cost)),
        MainFinding::Evaluation(evaluation) => Some(answer.problem.given_size(evaluation)),
        _ => None,
    }
}

/// What a list and those of its rivals complete of the holdout.
pub(super) fn completed(
    problem: &PosedProblem,
    own: &[u32],
    rivals: &[(Rival, Vec<u32>)],
) -> Result<Completed, Error> {
    let Some(holdout) = &problem.holdout else {
        return Ok(Completed::default());
    };
    let kept = holdout.earlier.edge_count() as u32;
    let edges_of = |vertices| {
        Ok::<_, Error>(
            holdout
                .later_edges_of(vertices)?
                .iter()
                .map(|edge| edge + kept)
                .collect(),
        )
    };
    let mut completed = Completed {
        own: edges_of(own)?,
        rivals: Vec::new(),
    };
    for (rival, vertices) in rivals {
        completed.rivals.push((*rival, edges_of(vertices)?));
    }
    Ok(completed)
}

/// The question that the baselines answer, and what popularity achieves on it if that is an answer.
fn popularity(answer: &Answer) -> Option<(Question, Option<Decimal>)> {
    match &answer.finding {
        MainFinding::Choice(choice) => Some((choice.question, choice.solution.baseline)),
        MainFinding::Evaluation(evaluation) => {
            let budget = answer.problem.given_size(evaluation);
            Some((Question::Densest { budget }, Some(evaluation.baseline)))
        }
        _ => answer
            .curve_end()
            .map(|(budget, baseline)| (Question::Densest { budget }, Some(baseline))),
    }
}

/// Going down a ranking can fall short of a minimum, leave out what is included or fall into parts, and is then nothing
/// to compare with.
fn popularity_is_allowed(problem: &PosedProblem, question: Question) -> Result<bool, Error> {
    if !problem.may_lack_baseline() && problem.conditions.include.is_empty() {
        return Ok(true);
    }
    let model = problem.model()?;
    let counted = model.evaluate(&model.top(None, question)?)?;
    let is_over = matches!(question, Question::Densest { budget } if counted.cost > budget);
    Ok(counted.broken.is_empty() && !is_over)
}

/// What the finding uses of each limit.
pub(super) fn usages(answer: &Answer) -> Result<Vec<Usage>, Error> {
    Ok(match &answer.finding {
        MainFinding::Choice(choice) => choice.solution.limits.clone(),
        MainFinding::Evaluation(evaluation) => evaluation.limits.clone(),
        MainFinding::Frontier(_) | MainFinding::Order(_) if !answer.problem.limits().is_empty() => {
            answer
                .problem
                .model()?
                .evaluate(&answer.finding.vertices())?
                .limits
        }
        _ => Vec::new(),
    })
}

/// What the owned vertices complete by themselves.
fn owned_weight(problem: &PosedProblem) -> Result<Decimal, Error> {
    match &problem.dataset.database {
        Some(database) => Ok(database.owned_weight),
        None if problem.owned().is_empty() => Ok(Decimal::ZERO),
        None => Ok(problem.model()?.evaluate(&[])?.weight),
    }
}

/// A counted list as a baseline. One that misses a target has no cost to compare, and is none.
fn baseline(
    problem: &PosedProblem,
    rival: Rival,
    question: Question,
    counted: &Evaluation,
) -> Result<Option<RivalResult>, Error> {
    let (objective, fits) = match question {
        Question::Densest { budget } => (counted.weight, counted.cost <= budget),
        Question::MinUnion { target } if target.is_met(counted.weight, problem.size().weight) => {
            (counted.cost, true)
        }
        _ => return Ok(None),
    };
    // For a target the top sellers have another cost than the answer, so their later weight would say nothing.
    let is_comparable_later =
        rival == Rival::Current || matches!(question, Question::Densest { .. });
    let later = match &problem.holdout {
        Some(holdout) if is_comparable_later => Some(holdout.later_weight_of(&counted.vertices)?),
        _ => None,
    };
    Ok(Some(RivalResult {
        rival,
        objective,
        later,
        is_fair: fits && keeps_conditions(counted),
    }))
}

/// Whether a list has nothing excluded, completes all that is required, and breaks no limit.
pub(super) fn keeps_conditions(counted: &Evaluation) -> bool {
    counted.excluded.is_empty() && counted.unmet.is_empty() && counted.broken.is_empty()
}

/// The budgets of a curve.
fn budgets(finding: &MainFinding) -> Vec<Decimal> {
    match finding {
        MainFinding::Frontier(frontier) => frontier.points.iter().map(|point| point.k).collect(),
        MainFinding::Order(order) => order.steps.iter().map(|step| step.k).collect(),
        _ => Vec::new(),
    }
}

/// What the top sellers cover within each budget, or nothing if the input has no sales.
pub(super) fn top_sellers_at(answer: &Answer, budgets: &[Decimal]) -> Result<Vec<Decimal>, Error> {
    if budgets.is_empty() {
        return Ok(Vec::new());
    }
    let Some(sales) = answer.problem.sales() else {
        return Ok(Vec::new());
    };
    answer.problem.search_model()?.baselines(
        Some(&sales),
        Question::Frontier { max_k: None },
        budgets,
    )
}
