//! Asks the public functions for a goal in whole numbers, as the random cases draw it.

use crate::run::Goal;
use crate::*;

pub(crate) fn question_of(graph: &Hypergraph, goal: Goal) -> Question {
    match goal {
        Goal::Densest { budget } => Question::Densest {
            budget: graph.as_cost(budget),
        },
        Goal::MinUnion { target } => Question::MinUnion {
            target: graph.as_weight(target).into(),
        },
    }
}

pub(crate) fn solve(graph: &Hypergraph, goal: Goal, options: &Options) -> Result<Solution, Error> {
    match goal {
        Goal::Densest { budget } => densest(graph, graph.as_cost(budget), options),
        Goal::MinUnion { target } => min_union(graph, graph.as_weight(target), options),
    }
}

/// The certificate of a solution to a goal.
pub(crate) fn certificate_of(
    graph: &Hypergraph,
    goal: Goal,
    options: &Options,
    solution: &Solution,
) -> Certificate {
    Certificate::of_solution(graph, question_of(graph, goal), options, solution).unwrap()
}

/// Asserts that a value lies between the objective and the bound of a solution, whichever of them is larger.
#[track_caller]
pub(crate) fn assert_brackets(solution: &Solution, optimum: Decimal) {
    let low = solution.objective.min(solution.bound);
    let high = solution.objective.max(solution.bound);
    assert!(
        (low..=high).contains(&optimum),
        "{optimum} is not from {low} to {high}"
    );
}
