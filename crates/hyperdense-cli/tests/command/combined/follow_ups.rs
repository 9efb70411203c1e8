//! Holds alternatives, replanned losses and layers against brute force.

use hyperdense_app::Task;
use serde_json::Value;

use super::case::{Case, VERTICES};
use super::options::ALTERNATIVES;
use super::truth::{Counts, Outcome};
use super::whole;

/// The outcomes that answer the budget or the target.
fn answers(case: &Case) -> Vec<Outcome> {
    let mut outcomes = case.outcomes();
    outcomes.retain(|outcome| match case.task {
        Task::MinUnion => outcome.weight >= case.size,
        _ => outcome.cost <= case.size,
    });
    outcomes
}

/// An objective with the sign that makes more better.
fn merit(case: &Case, cost: u32, weight: u32) -> i64 {
    match case.task {
        Task::MinUnion => -i64::from(cost),
        _ => weight.into(),
    }
}

fn stated_merit(case: &Case, value: &Value) -> i64 {
    merit(case, whole(value), whole(value))
}

fn best<'a>(case: &Case, outcomes: impl IntoIterator<Item = &'a Outcome>) -> Option<i64> {
    outcomes
        .into_iter()
        .map(|outcome| merit(case, outcome.cost, outcome.weight))
        .max()
}

fn counts(answer: &Value) -> Counts {
    let mut counts = [0; VERTICES];
    for name in answer["vertices"].as_array().unwrap() {
        let name = name.as_str().unwrap();
        counts[Case::vertex_named(name)] = answer["copies"].get(name).map_or(1, whole);
    }
    counts
}

fn differs(case: &Case, earlier: &Counts, later: &Counts) -> bool {
    let chosen = (0..VERTICES).filter(|&vertex| earlier[vertex] > 0);
    let (left_out, kept): (Vec<usize>, Vec<usize>) = chosen.partition(|&vertex| later[vertex] == 0);
    if let Some(least) = case.differ {
        return left_out.len() >= least;
    }
    let must_stay = |&vertex: &usize| {
        let is_required = |edge: usize| case.edges[edge].vertices().any(|member| member == vertex);
        case.included == Some(vertex) || case.required.is_some_and(is_required)
    };
    kept.iter().all(must_stay) && left_out.iter().any(|vertex| !must_stay(vertex))
}

pub(super) fn check_alternatives(case: &Case, result: &Value) {
    let mut allowed = answers(case);
    let first = counts(result);
    allowed.retain(|outcome| differs(case, &first, &outcome.counts));
    let alternatives = result["alternatives"].as_array().unwrap();
    for alternative in alternatives {
        let chosen = counts(alternative);
        let recounted = allowed.iter().find(|outcome| outcome.counts == chosen);
        let objective = stated_merit(case, &alternative["objective"]);
        let bound = stated_merit(case, &alternative["bound"]);
        assert_eq!(
            best(case, recounted),
            Some(objective),
            "{alternative} in {result}"
        );
        assert!(
            best(case, &allowed) <= Some(bound),
            "{alternative} in {result}"
        );
        assert_eq!(
            alternative["status"] == "optimal",
            objective == bound,
            "{alternative}"
        );
        assert!(objective == bound || !case.is_exact(), "{alternative}");
        allowed.retain(|outcome| differs(case, &chosen, &outcome.counts));
    }
    if alternatives.len() < ALTERNATIVES && case.is_exact() {
        // The list ends where the best that is left chooses nothing or completes nothing.
        let idle = allowed
            .iter()
            .filter(|outcome| outcome.weight == 0 || outcome.counts == [0; VERTICES]);
        assert_eq!(best(case, idle), best(case, &allowed), "{result}");
    }
}

pub(super) fn check_replan(case: &Case, result: &Value) {
    let answers = answers(case);
    let objective = stated_merit(case, &result["objective"]);
    for entry in result["worth"].as_array().unwrap() {
        // A segment has no name, since it may span several vertices of the case.
        let Some(name) = entry["vertex"].as_str() else {
            continue;
        };
        let vertex = Case::vertex_named(name);
        let without = best(
            case,
            answers.iter().filter(|outcome| outcome.counts[vertex] == 0),
        );
        let stated = entry["replanned"].as_i64().map(|loss| objective - loss);
        if entry["proved"] == true {
            assert_eq!(stated, without, "{entry} in {result}");
        } else {
            assert!(stated <= without && !case.is_exact(), "{entry} in {result}");
        }
    }
}

/// Exact layers are the sides of the concave envelope of all outcomes.
pub(super) fn check_layers(case: &Case, result: &Value) {
    let outcomes = case.outcomes();
    let mut total_cost = 0;
    let mut total_weight = whole(&result["free_weight"]);
    let mut last_density = f64::INFINITY;
    for layer in result["layers"].as_array().unwrap() {
        let cost = whole(&layer["cost"]);
        let weight = whole(&layer["weight"]);
        total_cost += cost;
        total_weight += weight;
        assert!(
            outcomes
                .iter()
                .any(|outcome| outcome.cost == total_cost && outcome.weight == total_weight),
            "{layer} in {result}"
        );
        let density = layer["density"].as_f64().unwrap();
        assert!(density < last_density, "{result}");
        last_density = density;
        let height = |point_cost: u32, point_weight: u32| {
            i64::from(point_weight * cost) - i64::from(point_cost * weight)
        };
        let is_on_top = outcomes.iter().all(|outcome| {
            height(outcome.cost, outcome.weight) <= height(total_cost, total_weight)
        });
        assert!(
            is_on_top || (result["status"] == "feasible" && !case.is_exact()),
            "{layer} in {result}"
        );
    }
    assert_eq!(
        outcomes.iter().map(|outcome| outcome.weight).max(),
        Some(total_weight)
    );
}
