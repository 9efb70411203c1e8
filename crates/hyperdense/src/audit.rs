//! The check that every result gets before it leaves the library, in release builds too.
//!
//! A result that fails is never returned: the caller gets [`Error::Internal`] instead.

use crate::goal::{Answer, Goal};
use crate::instance::Instance;
use crate::model::Rows;
use crate::presolve::Mark;
use crate::{Decimal, Error, Frontier, Status};

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), Error> {
    if holds {
        Ok(())
    } else {
        Err(Error::Internal(fault()))
    }
}

/// Holds an answer that was recounted on the input against its goal, and a bound against that answer and
/// against the objective of every other that the run has `seen`.
pub(crate) fn bound(
    goal: Goal,
    answer: &Answer,
    bound: u64,
    seen: impl IntoIterator<Item = u64>,
) -> Result<(), Error> {
    let Answer { cost, weight, .. } = *answer;
    ensure(goal.allows(cost, weight), || {
        format!("an answer of cost {cost} and weight {weight} misses {goal:?}")
    })?;
    seen.into_iter()
        .chain([goal.objective(answer)])
        .try_for_each(|objective| {
            ensure(!goal.prefers(objective, bound), || {
                format!("an answer reaches {objective}, past the bound {bound}")
            })
        })
}

/// Checks that the recount of an answer is as good as its solver said.
pub(crate) fn recount(goal: Goal, answer: &Answer, stated: u64) -> Result<(), Error> {
    let counted = goal.objective(answer);
    ensure(!goal.prefers(stated, counted), || {
        format!("an answer was said to reach {stated}, but reaches {counted}")
    })
}

/// Checks that a selection holds all that is owned or required, and nothing that is excluded.
pub(crate) fn conditions(instance: &Instance, chosen: &[bool]) -> Result<(), Error> {
    let is_kept = |(&mark, &is_chosen): (&Mark, &bool)| {
        mark == Mark::Open || is_chosen == (mark == Mark::Taken)
    };
    ensure(instance.marks.iter().zip(chosen).all(is_kept), || {
        "an answer breaks a condition".into()
    })
}

/// Checks that a density is within its bound.
pub(crate) fn density(density: f64, bound: f64) -> Result<(), Error> {
    // Two equal fractions may round differently.
    ensure(density <= bound * (1.0 + 1e-12), || {
        format!("the density {density} is past its bound {bound}")
    })
}

/// Holds each bound of a frontier against the answers and the baselines at its budget and all smaller ones.
pub(crate) fn frontier_bounds(frontier: &Frontier) -> Result<(), Error> {
    let marks = frontier
        .points
        .iter()
        .map(|point| (point.k, point.weight.max(point.baseline), point.bound));
    rising_bounds(marks)?;
    frontier.points.iter().try_for_each(|point| {
        ensure(point.cost <= point.k, || {
            format!("the answer within {} costs {}", point.k, point.cost)
        })?;
        ensure(point.proved() || frontier.status != Status::Optimal, || {
            format!("{} is not proved", point.k)
        })
    })
}

/// The same for an order: each step's budget, best weight and bound, and then the best area and its bound.
pub(crate) fn order_bounds(
    steps: impl Iterator<Item = (Decimal, Decimal, Decimal)>,
    area: Decimal,
    bound: Decimal,
) -> Result<(), Error> {
    rising_bounds(steps)?;
    ensure(area <= bound, || {
        format!("an order has more area than its bound {bound}")
    })
}

fn rising_bounds(
    mut marks: impl Iterator<Item = (Decimal, Decimal, Decimal)>,
) -> Result<(), Error> {
    let mut best = Decimal::ZERO;
    marks.try_for_each(|(k, weight, bound)| {
        best = best.max(weight);
        ensure(best <= bound, || {
            format!("an answer within {k} reaches {best}, past the bound {bound}")
        })
    })
}

/// Recounts every point of a frontier on the input.
pub(crate) fn frontier_counts(instance: &Instance, frontier: &Frontier) -> Result<(), Error> {
    let (hypergraph, graph) = (instance.hypergraph, &instance.hypergraph.incidence);
    let mut is_used = instance.owned.clone();
    frontier
        .points
        .iter()
        .flat_map(|point| &point.added)
        .for_each(|&vertex| is_used[vertex as usize] = true);
    // Most hyperedges of a large input are never covered, and need no index.
    let (mut lacking, mut weights) = (Rows::default(), Vec::new());
    for edge in graph.covered(&is_used) {
        lacking.push(
            graph
                .members(edge)
                .iter()
                .copied()
                .filter(|&vertex| !instance.owned[vertex as usize]),
        );
        weights.push(graph.weight(edge));
    }
    let by_vertex = lacking.transposed(graph.vertex_count());
    let mut missing: Vec<u32> = lacking.iter().map(|row| row.len() as u32).collect();
    let (mut chosen, mut cost) = (instance.owned.clone(), 0u64);
    let mut weight: u64 = missing
        .iter()
        .zip(&weights)
        .filter(|&(&count, _)| count == 0)
        .map(|(_, own)| own)
        .sum();
    for point in &frontier.points {
        for (vertices, sign) in [(&point.removed, -1), (&point.added, 1)] {
            for &vertex in vertices {
                let is_allowed = instance.marks[vertex as usize] == Mark::Open
                    || std::ptr::eq(point, &frontier.points[0]);
                let was_chosen = std::mem::replace(&mut chosen[vertex as usize], sign > 0);
                ensure(is_allowed && was_chosen == (sign < 0), || {
                    format!("the changes at {} do not fit", point.k)
                })?;
                cost = cost.wrapping_add_signed(sign * graph.cost(vertex) as i64);
                for &edge in by_vertex.row(vertex) {
                    let count = &mut missing[edge as usize];
                    let before = std::mem::replace(count, count.wrapping_add_signed(-sign as i32));
                    if before.min(*count) == 0 {
                        weight = weight.wrapping_add_signed(sign * weights[edge as usize] as i64);
                    }
                }
            }
        }
        let is_right =
            (point.cost, point.weight) == (hypergraph.as_cost(cost), hypergraph.as_weight(weight));
        ensure(is_right, || {
            format!(
                "the answer within {} does not have its stated cost and weight",
                point.k
            )
        })?;
    }
    if frontier.points.is_empty() {
        Ok(())
    } else {
        conditions(instance, &chosen)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Conditions, Hypergraph, Model, Settings};

    #[test]
    fn a_false_result_becomes_an_internal_error() {
        let (goal, answer) = (
            Goal::Densest { budget: 2 },
            Answer {
                vertices: vec![0, 1],
                cost: 2,
                weight: 1,
            },
        );
        assert_eq!(bound(goal, &answer, 15, [15]), Ok(()));
        assert!(
            bound(goal, &answer, 1, [15])
                .unwrap_err()
                .to_string()
                .contains("please report it")
        );
        assert!(bound(Goal::Densest { budget: 1 }, &answer, 15, []).is_err());
        assert!(recount(goal, &answer, 2).is_err());

        let hypergraph =
            Hypergraph::from_sets([vec!["a", "b"], vec!["b", "c"], vec!["c"]]).unwrap();
        let instance = Instance::new(&hypergraph, Conditions::default()).unwrap();
        let right = Model::new(&hypergraph, Conditions::default())
            .unwrap()
            .frontier(None, &Settings::default())
            .unwrap();
        let forgeries: [fn(&mut crate::Point); 4] = [
            |point| point.bound = Decimal::ONE,
            |point| point.cost = Decimal::ONE,
            |point| (point.weight, point.bound) = (3.into(), 3.into()),
            |point| point.added = vec![0],
        ];
        for forge in forgeries {
            let mut wrong = right.clone();
            forge(&mut wrong.points[2]);
            assert!(
                frontier_bounds(&wrong)
                    .and(frontier_counts(&instance, &wrong))
                    .is_err()
            );
        }
    }
}
