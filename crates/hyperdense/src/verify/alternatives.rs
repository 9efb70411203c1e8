//! Checks the further answers of a claim: that each is an answer, and differs enough from all before it.

use foldhash::HashSet;

use super::premises::find;
use super::verdict::ensure;
use super::{Claim, Premises, Rejection, verify};
use crate::terms::{Differ, Question};

pub(super) fn check(premises: &Premises, claim: &Claim) -> Result<(), Rejection> {
    let is_single = matches!(
        claim.question,
        Question::Densest { .. } | Question::MinUnion { .. }
    );
    ensure!(
        claim.alternatives.is_empty() || (is_single && claim.status.has_answer()),
        Format,
        "only an answer to densest or min-union has alternatives"
    );
    let mut earlier = vec![claim];
    for (number, alternative) in (1..).zip(&claim.alternatives) {
        check_one(premises, claim, alternative, &earlier).map_err(|rejection| Rejection {
            reason: format!("in alternative {number}, {}", rejection.reason),
            ..rejection
        })?;
        earlier.push(alternative);
    }
    Ok(())
}

fn check_one(
    premises: &Premises,
    first: &Claim,
    alternative: &Claim,
    earlier: &[&Claim],
) -> Result<(), Rejection> {
    ensure!(
        alternative.status.has_answer(),
        Format,
        "there is no answer"
    );
    let under_same_conditions = Claim {
        status: alternative.status,
        objective: alternative.objective,
        bound: alternative.bound,
        cost: alternative.cost,
        weight: alternative.weight,
        vertices: alternative.vertices.clone(),
        edges: alternative.edges.clone(),
        ..first.without_answer(first.question)
    };
    verify(premises.graph, under_same_conditions)?;

    let chosen: HashSet<&String> = alternative.vertices.iter().collect();
    for (number, before) in earlier.iter().enumerate() {
        let which = match number {
            0 => "the first answer".into(),
            _ => format!("alternative {number}"),
        };
        check_within_bound(first.question, alternative, before, &which)?;
        check_differs(premises, first, &chosen, &before.vertices, &which)?;
    }
    Ok(())
}

/// Checks that an alternative is no better than the bound of an answer `before` it, which messages call `which`.
fn check_within_bound(
    question: Question,
    alternative: &Claim,
    before: &Claim,
    which: &str,
) -> Result<(), Rejection> {
    if let (Some(objective), Some(bound)) = (alternative.objective, before.bound) {
        let is_beyond = match question {
            Question::MinUnion { .. } => objective < bound,
            _ => objective > bound,
        };
        ensure!(
            !is_beyond,
            Bound,
            "the objective {objective} is beyond the bound {bound} of {which}"
        );
    }
    Ok(())
}

/// Checks that the `chosen` vertices leave out as many of the `vertices` of an earlier answer as the `first` claim asks.
fn check_differs(
    premises: &Premises,
    first: &Claim,
    chosen: &HashSet<&String>,
    vertices: &[String],
    which: &str,
) -> Result<(), Rejection> {
    let distinct: HashSet<&String> = vertices.iter().collect();
    let left_out = distinct.difference(chosen).count();
    let least = match first.differ {
        Differ::By(count) => count.get() as usize,
        Differ::All => 1,
    };
    ensure!(
        left_out >= least,
        Feasibility,
        "only {left_out} of the vertices of {which} are left out, and not {least}"
    );
    if first.differ == Differ::All {
        let mut must_stay = premises.required.clone();
        for name in &first.include {
            must_stay[find(premises.graph, name)?] = true;
        }
        premises.graph.mark_prerequisites(&mut must_stay);
        for name in vertices.iter().filter(|name| chosen.contains(name)) {
            ensure!(
                must_stay[find(premises.graph, name)?],
                Feasibility,
                "{name:?} is not left out, though {which} has it"
            );
        }
    }
    Ok(())
}
