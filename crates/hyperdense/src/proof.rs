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

use serde::{Deserialize, Serialize};

use crate::Decimal;

/// Evidence that no answer is better than a bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    /// The bound that the steps prove. It is weaker than the solver's where the solver's own proof
    /// was too large to keep, or came from the interval programme. `min_expansion` leaves it 0.
    pub(crate) bound: Decimal,
    pub(crate) steps: Vec<Step>,
}

impl Proof {
    /// The bound that this evidence proves, which may be weaker than the solver's.
    pub fn bound(&self) -> Decimal {
        self.bound
    }
}

/// One step of a proof.
///
/// `Fix` and `Close` use the *priced bound*. A vertex's *load* is the sum of its shares of live
/// hyperedges, and its *surplus* is its load less `price` times its cost. Then `scale` times the
/// covered weight is at most
///
/// ```text
/// price · room + Σ over open vertices of max(0, surplus)
///              + Σ over live hyperedges of max(0, scale · weight − its shares on open vertices)
/// ```
///
/// and a value below `scale` · T refutes the claim.
///
/// A proof for `min_expansion` is one `Shares` step and one `Close` on the input, with no budget and
/// with required vertices left open.
/// Over the hyperedges that hold no dropped vertex and some open vertex of positive cost, the two
/// sums above are 0, so no set is denser than `price` / `scale`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Step {
    /// Replaces the problem, for the rest of this branch, by a smaller one that is no harder to satisfy.
    ///
    /// The lists have an entry for each vertex and hyperedge of the problem. Each open vertex, and
    /// each hyperedge without a dropped vertex, may have a class, numbered from 1 with none
    /// skipped; 0 is no class. Class c is vertex or hyperedge c − 1 of the new problem, with the
    /// summed cost or weight. The members of a new hyperedge are the classes of an old one's open
    /// vertices, in rising order. Every old hyperedge of a class must give the same members, and
    /// hold each of these vertex classes whole. An open vertex without a class becomes free. A live
    /// hyperedge without a class counts as covered, and T falls by its weight. K becomes the room,
    /// rounded down to a multiple of the greatest common divisor of the new costs, and T is rounded
    /// up to one of the new weights. All new vertices are open, with shares 0 and scale 1. A
    /// negative room stays negative.
    Reduce { vertex_classes: Vec<u32>, edge_classes: Vec<u32> },
    /// Sets the problem's scale and some of its shares. Incidences are numbered from 0, hyperedge by
    /// hyperedge with vertices in rising order. `skips[i]` incidences are passed over before the one
    /// that gets `shares[i]`. Shares belong to the problem, so they outlast the branch.
    Shares { scale: u64, skips: Vec<u32>, shares: Vec<u64> },
    /// Takes and drops open vertices for which the opposite refutes the claim. Dropping a vertex would
    /// lower the priced bound by max(0, surplus), and taking it by max(0, −surplus). A vertex that
    /// costs more than the room may always be dropped, and with a negative room anything goes. All
    /// are judged on the state before the step.
    Fix { price: u64, take: Vec<u32>, drop: Vec<u32> },
    /// Splits on an open vertex. The steps of the branch that `take_first` names come next, and the
    /// other branch follows once that is closed.
    Branch { vertex: u32, take_first: bool },
    /// Closes the branch: the room is negative, or the priced bound refutes the claim.
    Close { price: u64 },
    /// Closes the branch by the partner bound. Each entry is `(hyperedge, vertex, partner, share)`,
    /// where the vertex and the partner are members of that hyperedge, and are the same only for a
    /// share that the vertex earns alone. An entry counts only if both are open and the hyperedge is
    /// live. A negative room closes the branch at once. An open vertex within the room is *worth* the
    /// shares that it earns alone, plus a fractional knapsack, rounded down, over its partners: each
    /// has its own cost and the summed shares of the pair, and the capacity is the room less the
    /// vertex's cost. Then `scale` times the covered weight is at most a fractional knapsack, rounded
    /// down, over those worths within the room, plus what each live hyperedge has not shared out.
    ClosePartners { scale: u64, shares: Vec<(u32, u32, u32, u64)> },
}

impl Step {
    /// The step that gives these incidences, which rise, these shares.
    pub(crate) fn shares(scale: u64, entries: impl IntoIterator<Item = (u32, u64)>) -> Self {
        let mut next = 0;
        let skip_to = |(incidence, share): (u32, u64)| (incidence - std::mem::replace(&mut next, incidence + 1), share);
        let (skips, shares) = entries.into_iter().map(skip_to).unzip();
        Self::Shares { scale, skips, shares }
    }
}
