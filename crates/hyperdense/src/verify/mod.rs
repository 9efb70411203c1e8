//! The checker. It runs no solver, so that a fault in a solver cannot hide itself. All its arithmetic is in whole numbers.
//!
//! It shares the data model and the list of proof steps with the solvers. Under rules the model includes their unfolding
//! into a coverage and the closure of the prerequisites, so the checker trusts those too.

mod alternatives;
mod answer;
mod canonical;
mod certificate;
mod certified;
mod claim;
mod curve;
mod evidence;
mod layers;
mod network;
mod premises;
mod renumber;
mod rules;
mod segments;
mod share;
#[cfg(test)]
mod tests;
mod verdict;

use foldhash::HashSet;

pub use certificate::Certificate;
pub use claim::{Claim, ClaimedLayer, ClaimedPoint};
use premises::Premises;
use verdict::ensure;
pub use verdict::{CheckedBound, Fault, Rejection, Verified};

use crate::model::{Decimal, Hypergraph};
use crate::terms::{Question, Status};

/// How many of `count` hyperedges a holdout of this share must keep from the solver, by the checker's own arithmetic.
pub fn held_out(share: Decimal, count: usize) -> u64 {
    share::least_reaching(share, 0, count as u64)
}

/// Checks a result ([`Claim`]) or a [`Certificate`] against the input, and says what was checked.
///
/// A result is checked for feasibility and value. A certificate also holds a proof of its bound.
/// The time is at most the size of the input times the number of steps in that proof.
///
/// ```
/// use hyperdense::{Claim, Fault, Hypergraph, Question, verify};
///
/// let drinks = Hypergraph::from_sets([["gin", "tonic"], ["rum", "cola"]])?;
/// let mut claim = Claim::new(Question::Densest { budget: 2.into() });
/// claim.vertices = vec!["gin".into(), "tonic".into()];
/// claim.weight = Some(1.into());
/// assert!(verify(&drinks, claim.clone())?.value);
///
/// claim.weight = Some(2.into());
/// assert_eq!(verify(&drinks, claim).unwrap_err().fault, Fault::Value);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The first claim that does not hold, with the reason.
pub fn verify(graph: &Hypergraph, claim: impl Into<Claim>) -> Result<Verified, Rejection> {
    let claim = claim.into();
    // An answer under limits is recounted as one under rules, whose items are then the vertices.
    let is_ruled = graph.rules().is_some()
        || !claim.limits.is_empty()
        || !claim.include.is_empty()
        || claim.connected;
    let is_single = matches!(
        claim.question,
        Question::Densest { .. } | Question::MinUnion { .. }
    );
    ensure!(
        is_single || !claim.connected,
        Format,
        "only an answer to densest or min-union can be asked to be connected"
    );
    let certified = claim
        .evidence
        .as_ref()
        .map(|evidence| certified::Certified::new(graph, evidence, claim.question, is_ruled))
        .transpose()?;
    let has_bound = claim
        .evidence
        .as_ref()
        .is_some_and(|evidence| evidence.bound.is_some());
    ensure!(
        claim.status.has_answer() || !has_bound,
        Format,
        "a certificate without an answer states a bound"
    );
    ensure!(
        claim.layers.is_empty() || claim.question == Question::Layers,
        Format,
        "there are layers, but another question"
    );
    let premises = Premises::new(graph, &claim)?;
    alternatives::check(&premises, &claim)?;
    if is_ruled {
        return rules::check(
            &premises,
            &claim,
            certified.and_then(certified::Certified::into_plain_input),
        );
    }
    check_plain(&premises, &claim, certified)
}

/// Checks a claim about a hypergraph that has neither rules nor limits.
fn check_plain(
    premises: &Premises,
    claim: &Claim,
    certified: Option<certified::Certified>,
) -> Result<Verified, Rejection> {
    ensure!(
        claim.status != Status::Unknown,
        Format,
        "the status is unknown, which only rules or limits can make it"
    );
    let mut verified = Verified::without_bound(claim);

    if claim.status == Status::Infeasible {
        premises.check_infeasible(claim)?;
        return Ok(Verified {
            status: Status::Infeasible,
            value: false,
            unchecked_bound: None,
            ..verified
        });
    }
    match claim.question {
        Question::Frontier { max_k } => {
            curve::check_frontier(curve::PlainTally::new(premises), premises, claim, max_k)?
        }
        Question::Order { max_k } => {
            curve::check_order(curve::PlainTally::new(premises), premises, claim, max_k)?
        }
        Question::Layers => {
            let recounted = layers::check(premises, claim)?;
            if let Some(certified) = certified {
                verified.status = certified.check_layers(&recounted)?;
                ensure!(
                    verified.status == claim.status,
                    Bound,
                    "the status does not say whether the layers have a proof"
                );
            }
        }
        Question::Densest { .. } | Question::MinUnion { .. } | Question::MinExpansion => {
            let count = answer::check(premises, claim)?;
            if let Some(certified) = certified {
                let proved = certified.check_bound(premises, claim.question, &count)?;
                let optimal = proved.is_some_and(|(_, met)| met);
                ensure!(
                    optimal || claim.status != Status::Optimal,
                    Bound,
                    "the status is optimal, but the answer does not meet a proved bound"
                );
                verified.bound = proved.map(|(bound, _)| bound);
                verified.status = if optimal {
                    Status::Optimal
                } else {
                    Status::Feasible
                };
            }
        }
    }
    Ok(verified)
}

impl Verified {
    fn without_bound(claim: &Claim) -> Self {
        let partly_owned: HashSet<_> = claim.have_copies.iter().collect();
        let included: HashSet<_> = claim.include.iter().collect();
        let required_in_coverage = claim
            .evidence
            .as_ref()
            .map_or(0, |evidence| evidence.require_numbers.len());
        Self {
            question: claim.question,
            have: claim.have.len() + partly_owned.len(),
            exclude: claim.exclude.len(),
            require: claim.require.len()
                + claim.require_numbers.len()
                + claim.required_sets().len()
                + required_in_coverage,
            include: included.len(),
            limits: claim.limits.len(),
            connected: claim.connected,
            hops: claim.hops,
            status: Status::Feasible,
            feasibility: true,
            value: true,
            bound: None,
            unchecked_bound: claim.bound,
        }
    }
}
