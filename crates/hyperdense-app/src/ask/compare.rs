//! What an answer is compared with: the lists that people would use without a solver.

use hyperdense::{Decimal, Error, Question};

use crate::answer::{Answer, Baseline, Changes, Comparison, Finding, Rival};

/// The baselines of a selection, or of a curve at its end.
pub(super) fn compare(answer: &Answer) -> Result<Comparison, Error> {
    let (problem, mut comparison) = (&answer.problem, Comparison::default());
    let sales = problem.sales();
    let (question, popular, chosen) = match (&answer.finding, answer.curve_end()) {
        (Finding::Choice(choice), _) => (
            choice.question,
            choice.solution.baseline,
            answer.finding.vertices(),
        ),
        (Finding::Evaluation(own), _) => (
            Question::Densest {
                budget: answer.evaluated_budget(own),
            },
            Some(own.baseline),
            answer.finding.vertices(),
        ),
        (_, Some((budget, baseline))) => (
            Question::Densest { budget },
            Some(baseline),
            answer.finding.vertices(),
        ),
        _ => return Ok(comparison),
    };
    let later = |vertices: &[u32]| {
        problem
            .holdout
            .as_ref()
            .map(|holdout| holdout.later_weight_of(vertices))
            .transpose()
    };
    let own_score = answer.later.last().map(|score| score.baseline);
    comparison
        .baselines
        .extend(popular.map(|objective| Baseline {
            rival: Rival::Popularity,
            objective,
            later: own_score,
            is_fair: true,
        }));
    if sales.is_none() && problem.current.is_none() {
        return Ok(comparison);
    }

    let (model, search_model) = (problem.model()?, problem.search_model()?);
    let top_sellers = sales
        .as_deref()
        .map(|sales| search_model.top(Some(sales), question))
        .transpose()?;
    let current = problem.current.as_ref().map(|current| &current.vertices);
    for (rival, vertices) in [
        (Rival::TopSellers, top_sellers.as_ref()),
        (Rival::Current, current),
    ] {
        let Some(vertices) = vertices else { continue };
        let counted = model.evaluate(vertices)?;
        let (objective, is_fair) = match question {
            Question::Densest { budget } => (Some(counted.weight), counted.cost <= budget),
            Question::MinUnion { target } => (
                target
                    .is_met(counted.weight, problem.size().weight)
                    .then_some(counted.cost),
                true,
            ),
            _ => (None, false),
        };
        // A list that misses the target has no cost to compare, and one at the same cost is no baseline for later.
        let later = later(vertices)?
            .filter(|_| rival == Rival::Current || matches!(question, Question::Densest { .. }));
        comparison
            .baselines
            .extend(objective.map(|objective| Baseline {
                rival,
                objective,
                later,
                is_fair,
            }));
        if rival == Rival::Current {
            let mut chosen = chosen.to_vec();
            chosen.sort_unstable();
            let (added, removed) = (
                without(&chosen, &counted.vertices),
                without(&counted.vertices, &chosen),
            );
            comparison.changes = Some(Changes {
                cost: counted.cost,
                weight: counted.weight,
                added,
                removed,
            });
        }
    }
    let curve = match &answer.finding {
        Finding::Frontier(frontier) => frontier.points.iter().map(|point| point.k).collect(),
        Finding::Order(order) => order.steps.iter().map(|step| step.k).collect(),
        _ => Vec::new(),
    };
    comparison.top_sellers = top_sellers_at(answer, &curve)?;
    // Along a curve the ranking never passes over a vertex that does not fit, so neither does it at the end.
    let sellers = comparison
        .baselines
        .iter_mut()
        .find(|own| own.rival == Rival::TopSellers);
    sellers
        .zip(comparison.top_sellers.last())
        .into_iter()
        .for_each(|(own, &last)| own.objective = last);
    Ok(comparison)
}

/// What the top sellers cover within each budget, or nothing if the input has no sales.
pub(super) fn top_sellers_at(answer: &Answer, budgets: &[Decimal]) -> Result<Vec<Decimal>, Error> {
    let Some(sales) = answer.problem.sales().filter(|_| !budgets.is_empty()) else {
        return Ok(Vec::new());
    };
    answer.problem.search_model()?.baselines(
        Some(&sales),
        Question::Frontier { max_k: None },
        budgets,
    )
}

/// The copies in one rising list that another lacks.
fn without(own: &[u32], other: &[u32]) -> Vec<u32> {
    let count = |vertex: u32| {
        other.partition_point(|&own| own <= vertex) - other.partition_point(|&own| own < vertex)
    };
    own.chunk_by(u32::eq)
        .flat_map(|copies| copies.iter().skip(count(copies[0])).copied())
        .collect()
}
