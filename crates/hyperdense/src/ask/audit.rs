//! The check that a frontier or an order gets before it leaves the library, in release builds too.
//!
//! A result that fails is never returned: the caller gets [`Error::Internal`] instead. A single answer is recounted as
//! it is made, by [`select`](crate::solve::select).

use crate::analysis::{Frontier, Order};
use crate::error::{Error, ensure};
use crate::model::Decimal;
use crate::solve::{Instance, RunningCount};
use crate::terms::Status;

/// Recounts every point on the input, and holds each bound against all that is known at its budget.
pub(super) fn frontier(instance: &dyn Instance, frontier: &Frontier) -> Result<(), Error> {
    let units = instance.units();
    let points = &frontier.points;
    let mut count = RunningCount::new(
        instance,
        points.iter().flat_map(|point| &point.added).copied(),
    );
    let mut weight_before = Decimal::ZERO;
    for (number, point) in (1usize..).zip(points) {
        let fault = |what: &str| format!("the answer within {} {what}", point.k);
        let fits = count.change(&point.added, &point.removed);
        ensure(fits && units.as_cost(count.cost()) == point.cost, || {
            fault("does not have its stated cost")
        })?;
        ensure(point.cost <= point.k, || fault("is over its budget"))?;
        // There may be as many points as hyperedges. Where each weight takes a pass over them, only the last point and
        // those at each power of eight get one.
        let is_sampled = number == points.len()
            || (number.is_power_of_two() && number.ilog2().is_multiple_of(3));
        if count.is_incremental() || is_sampled {
            ensure(units.as_weight(count.weight()) == point.weight, || {
                fault("does not have its stated weight")
            })?;
            ensure(count.is_allowed(), || fault("breaks a rule or a condition"))?;
        }
        ensure(weight_before <= point.weight, || {
            fault("is worse than the one before")
        })?;
        weight_before = point.weight;
        ensure(point.weight.max(point.baseline) <= point.bound, || {
            fault("or its baseline is past the bound")
        })?;
        ensure(point.proved() || frontier.status != Status::Optimal, || {
            fault("is not proved")
        })?;
    }
    Ok(())
}

/// Recounts the last step on the input, and holds each bound against all that is known at its budget.
pub(super) fn order(instance: &dyn Instance, order: &Order) -> Result<(), Error> {
    for step in &order.steps {
        ensure(step.weight.max(step.baseline) <= step.bound, || {
            format!("the step at {} or its baseline is past the bound", step.k)
        })?;
    }
    ensure(order.objective.max(order.baseline) <= order.bound, || {
        format!("an order has more area than its bound {}", order.bound)
    })?;
    let Some(last) = order.steps.last() else {
        return Ok(());
    };
    let units = instance.units();
    let vertices: Vec<u32> = order.steps.iter().map(|step| step.vertex).collect();
    let count = instance.count(&vertices);
    let cost = units.as_cost(count.answer.cost);
    let weight = units.as_weight(count.answer.weight);
    ensure(cost == last.k && weight == last.weight, || {
        "an order does not end at its stated cost and weight".into()
    })?;
    count.check(instance.conditions())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::{OrderStep, Point};
    use crate::model::Hypergraph;
    use crate::solve::PlainInstance;
    use crate::terms::{Conditions, Options};
    use crate::testing::failures::assert_refused;

    fn input() -> Hypergraph {
        Hypergraph::from_sets([vec!["a", "b"], vec!["b", "c"], vec!["c"]]).unwrap()
    }

    #[test]
    fn a_false_point_becomes_an_internal_error() {
        let hypergraph = input();
        let instance = PlainInstance::new(&hypergraph, Conditions::default()).unwrap();
        let right = crate::frontier(&hypergraph, None, &Options::default()).unwrap();
        let refusal = |forge: fn(&mut Point)| {
            let mut wrong = right.clone();
            forge(&mut wrong.points[2]);
            frontier(&instance, &wrong).unwrap_err().to_string()
        };
        assert!(refusal(|point| point.bound = Decimal::ONE).contains("past the bound"));
        assert!(refusal(|point| point.cost = Decimal::ONE).contains("its stated cost"));
        assert!(refusal(|point| point.removed = vec![0]).contains("its stated cost"));
        assert!(
            refusal(|point| (point.weight, point.bound) = (3.into(), 3.into()))
                .contains("its stated weight")
        );
        assert!(refusal(|point| point.added = vec![0]).contains("its stated weight"));

        let excluding = Conditions {
            exclude: vec![2],
            ..Conditions::default()
        };
        let instance = PlainInstance::new(&hypergraph, excluding).unwrap();
        assert_refused(frontier(&instance, &right), "breaks a rule or a condition");
    }

    #[test]
    fn a_false_step_becomes_an_internal_error() {
        let hypergraph = input();
        let instance = PlainInstance::new(&hypergraph, Conditions::default()).unwrap();
        let right = crate::order(&hypergraph, None, &Options::default()).unwrap();
        let refusal = |forge: fn(&mut OrderStep)| {
            let mut wrong = right.clone();
            forge(&mut wrong.steps[2]);
            order(&instance, &wrong).unwrap_err().to_string()
        };
        assert!(refusal(|step| step.bound = Decimal::ONE).contains("past the bound"));
        assert!(refusal(|step| step.vertex = 1).contains("does not end at"));
    }
}
