//! The evidence for a bound: what solvers write and the checker reads.
//!
//! A proof refutes one claim, that some selection costs at most K and covers at least T, in whole
//! steps of the last decimal place. A bound B on `densest` is K = the budget and T = B + 1. A bound
//! B on `min_union` is K = B − 1 and T = the target.
//!
//! The checker holds a *problem* (a hypergraph with K, T, a scale, and a share for each incidence)
//! and marks each vertex *taken*, *dropped* or *open*. At first the problem is the input with all
//! shares 0 and scale 1; owned vertices cost 0 and are taken, as are the vertices of required
//! hyperedges; and excluded vertices are dropped. The *room* is K less the cost of the taken
//! vertices. A hyperedge is *dead* if it holds a dropped vertex or its open vertices cost more than
//! the room. K is at most the cost of all vertices that are not owned, and T at most one more than
//! the total weight. The steps must close every branch, and none may be left over.
//!
//! The rules are such that steps written for a larger K or a smaller T still hold, so a solver need
//! not rewrite them when it finds a better answer.
//!
//! Limits are the rows of [`LimitRows`](crate::model::LimitRows), and the room of a row is what the taken vertices leave of
//! it. A step that does not name the limits ignores them, which can only weaken its bound. So a proof for the question
//! without limits is also one for the question with them.
//!
//! Under [`Rules`](crate::Rules) the problem is a [`Coverage`](crate::model::Coverage), with K and T rounded to the
//! greatest common divisors of its costs and weights. Its *variables* are the items and then the hyperedges, and a
//! `Branch` may name either. A taken hyperedge must count, and a dropped one earns nothing. Before a `Multipliers`,
//! `Contradiction` or `Kernel` step, the checker draws these conclusions, for as long as there are any. A taken item
//! takes its prerequisites, and a dropped one drops all that depend on it. An open item is dropped if it exceeds the
//! room of a maximum, and taken if the other open items cannot reach a minimum. It is also dropped if it exceeds the
//! room of the budget together with some chain of open prerequisites, in which a cycle counts whole. A hyperedge that
//! lacks t needs is dead unless t of its unmet needs have an open item, and their t least costs fit the room, where one
//! item is taken to meet as many needs as any does in that hyperedge. If it has no need to spare, the items that alone
//! can meet a need must fit each maximum in the same way, and are taken if the hyperedge is. A taken hyperedge that is
//! dead, a limit that can no longer be kept, or a variable that is both taken and dropped contradicts the claim.

mod spool;
mod step;
mod steps;
mod transcript;

pub(crate) use step::Step;
pub(crate) use steps::Steps;
pub(crate) use transcript::Transcript;

use crate::model::Decimal;

/// A price times the cost of everything is at most this, so that sums of many such products fit an `i128`.
pub(crate) const LARGEST_PRODUCT: u128 = 1 << 94;

/// Evidence that no answer is better than a bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    /// The bound that the steps prove. It is weaker than the solver's where the solver's own proof
    /// was too large to keep, or came from the interval programme. `min_expansion` and `layers` leave it 0.
    pub(crate) bound: Decimal,
    pub(crate) steps: Steps,
}

impl Proof {
    /// The bound that this evidence proves, which may be weaker than the solver's.
    pub fn bound(&self) -> Decimal {
        self.bound
    }
}
