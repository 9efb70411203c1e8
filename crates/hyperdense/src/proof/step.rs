//! The steps of a proof, and the rule by which each holds.

use serde::{Deserialize, Serialize};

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
    /// negative room stays negative. The new problem has no limits.
    Reduce {
        vertex_classes: Vec<u32>,
        edge_classes: Vec<u32>,
    },
    /// Sets the problem's scale and some of its shares. Incidences are numbered from 0, hyperedge by
    /// hyperedge with vertices in rising order. `skips[i]` incidences are passed over before the one
    /// that gets `shares[i]`. Shares belong to the problem, so they outlast the branch.
    Shares {
        scale: u64,
        skips: Vec<u32>,
        shares: Vec<u64>,
    },
    /// Takes and drops open vertices for which the opposite refutes the claim. Dropping a vertex would
    /// lower the priced bound by max(0, surplus), and taking it by max(0, −surplus). A vertex that
    /// costs more than the room may always be dropped, and with a negative room anything goes. All
    /// are judged on the state before the step.
    Fix {
        price: u64,
        take: Vec<u32>,
        drop: Vec<u32>,
    },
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
    ClosePartners {
        scale: u64,
        shares: Vec<(u32, u32, u32, u64)>,
    },

    /// Splits each edge of a problem that has no larger hyperedge and no repeated edge, for the next two kinds of step. `shares` has an entry
    /// for each hyperedge: what its first vertex gets of `scale` · weight. The second gets the rest.
    PairShares { scale: u64, shares: Vec<u64> },

    /// Closes the branch by the partner bound on those shares. An open vertex within the room is *worth* `scale` times
    /// what it adds to the taken ones, plus a fractional knapsack, rounded down, over its shares of the edges to open
    /// partners, within the room less its own cost. Then `scale` times the covered weight is at most that of the taken
    /// vertices plus a fractional knapsack, rounded down, over those worths within the room.
    ClosePairs,

    /// Takes open vertices without which that knapsack refutes the claim, and drops those with which it does, or that cost
    /// more than the room. All are judged on the state before the step.
    FixPairs { take: Vec<u32>, drop: Vec<u32> },

    /// Closes the branch by the semidefinite bound. No hyperedge has more than two vertices, all n vertices are open and
    /// cost the same, and the room holds at most `count` ≤ n of them. Indices run from 0 to n, and vertex v has index v + 1.
    ///
    /// Let C be the symmetric matrix with 8 · weight = sᵀCs, where s₀ = 1 and sᵥ₊₁ = ±1 says whether v is chosen, and whose
    /// diagonal is 0 but for C₀₀. Let a = (n − 2 · `count`, 1, …, 1), u = `balance`, and L the lower triangle that `factor`
    /// lists row by row. A triangle (i, j, k, μ) with i < |j| < |k| is the vector b with 1 at i, and the signs of j and k at
    /// |j| and |k|. With M = `scale` · C + LLᵀ + uaᵀ + auᵀ + Σ μbbᵀ, the claim is refuted if
    ///
    /// ```text
    /// Σᵢ Mᵢᵢ + Σᵢ≠ⱼ |Mᵢⱼ| − Σ μ < 8 · scale · T
    /// ```
    Semidefinite {
        count: u64,
        scale: u64,
        factor: Vec<i32>,
        balance: Vec<i64>,
        triangles: Vec<(u32, i32, i32, u64)>,
    },

    /// Opens a proof under rules, or follows its first `Kernel`. The problem becomes the plain hypergraph of the items.
    /// A hyperedge with a need to spare is empty there. Any other holds the item of each need that has only one, and
    /// all their prerequisites. The steps for a plain hypergraph then apply.
    Closure,

    /// Under rules, drops an open item that nothing depends on. It counts towards no minimum. The other is not
    /// dropped, has no prerequisites, has no larger amount in any row, and meets every need that the first does.
    Replace { item: u32, by: u32 },

    /// Under rules, the Lagrangian bound. The multipliers are a *price* for each row of the limits, a *transfer* for each
    /// prerequisite of each item, and a *share* for each need of each hyperedge, numbered in that order and listed as in
    /// `Shares`. A transfer counts if both its items are open, and a share if its hyperedge is live and its need is unmet
    /// and has an open item. An open item's *margin* is the shares of its needs and the transfers to it, less the
    /// transfers from it and its amounts at the prices. A live hyperedge that lacks t needs has the margin
    /// `scale` · weight less its t least shares. Then `scale` times the covered weight is at most
    ///
    /// ```text
    /// scale · weight already covered + Σ price · room + Σ margins of taken hyperedges + Σ max(0, other margins)
    /// ```
    ///
    /// A value below `scale` · T contradicts the claim. Otherwise each open variable whose margin is larger in size than
    /// the excess is taken if that margin is positive, and else dropped.
    Multipliers {
        scale: u64,
        skips: Vec<u32>,
        multipliers: Vec<u64>,
    },

    /// Under rules, closes a branch in which the claim is contradicted.
    Contradiction,

    /// Closes the branch by the priced bound with a price for each row of the limits, of which the budget is the first. A
    /// vertex's surplus is then its load less its amounts at those prices, and `price · room` is the sum over the rows.
    CloseLimits { prices: Vec<u64> },

    /// Takes and drops open vertices as `Fix` does, by that bound.
    FixLimits {
        prices: Vec<u64>,
        take: Vec<u32>,
        drop: Vec<u32>,
    },

    /// A `Reduce` that keeps the limits, outside any branch. No two vertices share a class, and each open vertex that counts
    /// towards a minimum has one. The rest of the proof is one under rules, in which the new vertices are the items.
    ReduceLimits {
        vertex_classes: Vec<u32>,
        edge_classes: Vec<u32>,
    },

    /// Under rules and outside any branch, replaces the problem by the part of it that the rising lists name.
    ///
    /// The items of `take` must be taken. They leave the problem: each row loses their amounts, and each hyperedge the
    /// needs that they meet. `items` become the new items, all open. Any other item must be dropped, or meet no need
    /// of `edges` and count towards no minimum that is unmet. A hyperedge that is not among `edges` counts as covered,
    /// so that T falls by its weight, if the items of `take` cover it or it can still earn anything. A claim that is
    /// already contradicted ends the proof here.
    Kernel {
        take: Vec<u32>,
        items: Vec<u32>,
        edges: Vec<u32>,
    },
}

impl Step {
    /// The oldest format of certificates that can hold this step. Those for limits come only with the keys of format 4.
    pub(super) fn format(&self) -> u64 {
        match self {
            Self::Reduce { .. }
            | Self::Shares { .. }
            | Self::Fix { .. }
            | Self::Branch { .. }
            | Self::Close { .. }
            | Self::ClosePartners { .. } => 1,
            Self::Kernel { .. } => 5,
            _ => 2,
        }
    }

    /// The step whose bound is the weight of all that can still count.
    pub(crate) fn no_multipliers() -> Self {
        Self::Multipliers {
            scale: 1,
            skips: Vec::new(),
            multipliers: Vec::new(),
        }
    }

    /// The step that gives these incidences, which rise, these shares.
    pub(crate) fn shares(scale: u64, entries: impl IntoIterator<Item = (u32, u64)>) -> Self {
        let entries = entries.into_iter();
        let (least_count, _) = entries.size_hint();
        let mut skips = Vec::with_capacity(least_count);
        let mut shares = Vec::with_capacity(least_count);
        let mut next = 0;
        for (incidence, share) in entries {
            skips.push(incidence - next);
            shares.push(share);
            next = incidence + 1;
        }
        Self::Shares {
            scale,
            skips,
            shares,
        }
    }
}
