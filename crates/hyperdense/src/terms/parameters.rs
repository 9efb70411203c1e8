//! The constants that divide the work and choose between paths, in one table. One that only a single technique uses
//! stands in that technique's file.
//!
//! A row gives a constant's reason, its default, the values that the solver can work with, and a *tiny* value.
//! The tiny value sends an input of a dozen vertices down the path that otherwise only large inputs take, so that
//! the property tests can compare that path with brute force. No value within its range may make an answer wrong.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::error::Error;
use crate::proof::Transcript;

/// The value of the parameter `name` that a text gives.
fn parse_within<Value>(name: &str, text: &str, range: RangeInclusive<Value>) -> Result<Value, Error>
where
    Value: FromStr + PartialOrd + Display,
{
    match text.parse() {
        Ok(value) if range.contains(&value) => Ok(value),
        _ => Err(Error::Invalid(format!(
            "the parameter {name} takes {} to {}, not {text:?}",
            range.start(),
            range.end()
        ))),
    }
}

macro_rules! parameters {
    ($(
        $(#[doc = $reason:literal])+
        $name:ident: $kind:ty = $default:expr, within $range:expr, tiny $tiny:expr;
    )+) => {
        /// The solver's tuning constants. They change its speed and which answer it finds, but never what is true.
        ///
        /// Their names are no promise: a later release may drop any of them.
        #[derive(Clone, Debug, PartialEq)]
        pub struct Parameters {
            $($(#[doc = $reason])+ pub(crate) $name: $kind,)+
        }

        impl Default for Parameters {
            fn default() -> Self {
                Self { $($name: $default,)+ }
            }
        }

        impl Parameters {
            /// Sets a parameter from text, and says whether there is one of that name.
            ///
            /// # Errors
            /// If the value is not one that the parameter can take.
            pub fn set(&mut self, name: &str, value: &str) -> Result<bool, Error> {
                match name.replace('-', "_").as_str() {
                    $(stringify!($name) => self.$name = parse_within(name, value, $range)?,)+
                    _ => return Ok(false),
                }
                Ok(true)
            }

            /// The name, value and reason of each parameter.
            pub fn list(&self) -> Vec<(&'static str, String, &'static str)> {
                let rows: &[(&str, &dyn Display, &str)] = &[$((stringify!($name), &self.$name, concat!($($reason),+)),)+];
                rows.iter().map(|&(name, value, reason)| (name, value.to_string(), reason.trim())).collect()
            }

            /// The defaults, with each parameter for which `choose` says so at its tiny value.
            #[cfg(test)]
            pub(crate) fn tiny(mut choose: impl FnMut() -> bool) -> Self {
                Self { $($name: if choose() { $tiny } else { $default },)+ }
            }
        }
    };
}

parameters! {
    /// The work that a preparing solve gets on top of its work per incidence, so that it can finish a small input.
    base_work: u64 = 5_000_000, within 0..=1 << 40, tiny 0;

    // Presolve.

    /// The most hyperedges that presolve remembers in order to merge their repeats. A larger table would miss the
    /// cache on every look-up, and common hyperedges come early.
    most_remembered: usize = 400_000, within 0..=usize::MAX, tiny 2;
    /// Up to this many incidences, a hypergraph is presolved to see whether that makes its hyperedges intervals.
    largest_presolved_for_runs: usize = 20_000, within 0..=usize::MAX, tiny 0;

    // Sweeps.

    /// From this many incidences on, sweeps give an answer sooner than presolve and cuts do.
    sweep_size: usize = 150_000, within 0..=usize::MAX, tiny 0;
    /// From this many incidences on, sweeps come first where nearly every hyperedge has two vertices.
    sweep_size_of_graph: usize = 1_000_000, within 0..=usize::MAX, tiny 0;
    /// The fewest incidences that are worth a thread of their own in a sweep.
    sweep_stripe_size: usize = 500_000, within 1..=usize::MAX, tiny 4;
    /// A hyperedge rests while its holders stand below this share of the price, or all its vertices as far above.
    sweep_floor: f64 = 0.7, within 0.01..=1.0, tiny 1.0;
    /// A vertex is left out of a hyperedge's row while it stands this many times higher than every holder.
    sweep_reach: f64 = 2.0, within 1.0..=1e9, tiny 1.0;
    /// A sweep moves each share this many times as far as would level its vertices.
    sweep_relaxation: f64 = 1.3, within 0.1..=1.9, tiny 1.9;
    /// The most times in one sweep that the threads merge their levels.
    sweep_waves: usize = 16, within 1..=1 << 20, tiny 1;
    /// How many sweeps pass between two counts of the loads, each of which costs about one more.
    sweeps_per_round: u32 = 3, within 1..=1 << 20, tiny 1;
    /// The most rounds of sweeps before the band is searched.
    sweep_rounds: u32 = 4, within 0..=1 << 20, tiny 1;
    /// Sweeps end after a round that lowers the bound by less than this share, or by a small part of the gap.
    sweep_least_fall: f64 = 0.03, within 0.0..=1.0, tiny 0.0;
    /// Sweeps for a frontier or an order end at this smaller fall of the bound, since no band finishes their work.
    curve_least_fall: f64 = 0.001, within 0.0..=1.0, tiny 0.0;
    /// How many rounds of sweeps come before the cuts of a minimum expansion.
    expansion_rounds: u32 = 2, within 0..=1 << 20, tiny 1;
    /// The band is searched at once if the gap is this small, since that is the most that sweeps could still gain.
    band_gap: f64 = 0.003, within 0.0..=1.0, tiny 0.0;
    /// The band holds the levels within this share of the price.
    band_width: f64 = 0.15, within 0.0..=1.0, tiny 0.3;
    /// A band with more than this share of the incidences is no quicker to cut than the kernel.
    band_share: f64 = 0.12, within 0.0..=1.0, tiny 1.0;
    /// The work for the first search of a band, per incidence of the whole.
    band_effort: u64 = 10, within 0..=1 << 20, tiny 1;
    /// The work that the first search of a band gets on top of its work per incidence.
    band_work: u64 = 20_000_000, within 0..=1 << 40, tiny 0;
    /// What the search of a band spends on proofs, as a share of the usual. They can end it, but bound only the band.
    band_proving: f64 = 0.3, within 0.01..=1.0, tiny 1.0;
    /// A gap of more than this, after the sweeps and the band, is the sign of a block that stands level at the price.
    level_block_gap: f64 = 0.01, within 0.0..=1.0, tiny 0.0;
    /// The mean field on a block leaves out the vertices below this share of the price.
    block_floor: f64 = 0.7, within 0.0..=1.0, tiny 1.0;
    /// The mean field on a block takes the vertices above this multiple of the price.
    block_ceiling: f64 = 2.0, within 1.0..=1e9, tiny 1.1;
    /// The first temperature of the mean field on a block.
    block_heat: f64 = 0.35, within 0.05..=100.0, tiny 0.35;
    /// How many passes the mean field on a block makes in its first turn.
    block_passes: u32 = 8, within 1..=1 << 20, tiny 3;
    /// The search after a block's mean field may change the vertices within this share of the budget from its end.
    block_border: f64 = 1.0, within 0.0..=1e3, tiny 0.3;
    /// The width of a block's border where the input would be a huge kernel, and a wider one would be slow to cut.
    huge_block_border: f64 = 0.3, within 0.0..=1e3, tiny 0.1;
    /// A kernel of more incidences than this is huge, and is not presolved at once.
    largest_early_kernel: usize = 5_000_000, within 0..=usize::MAX, tiny 10;
    /// A huge kernel waits until the work so far is this much for each of its incidences.
    huge_kernel_effort: u64 = 600, within 0..=1 << 20, tiny 100;

    // Limits.

    /// The work per incidence that a search which ignores the limits gets, before an answer that breaks one ends it.
    unlimited_effort: u64 = 50, within 0..=1 << 20, tiny 0;
    /// How many rounds of sweeps come before each search under limits. The prices move between rounds.
    limited_rounds: u32 = 13, within 1..=1 << 20, tiny 30;
    /// Sweeps under limits go on while they lower the bound by more than this share of the gap.
    limited_least_fall: f64 = 0.1, within 0.0..=1.0, tiny 1.0;
    /// A search under limits may change at least this many of the chosen vertices.
    limited_border: usize = 100, within 1..=1 << 30, tiny 1;
    /// A search under limits may change this share of the chosen vertices, if that is more than `limited_border`.
    limited_border_share: f64 = 0.2, within 0.0..=1.0, tiny 0.0;
    /// The loads are a poor guide under limits while the gap is above this, and the mean field takes their place.
    limited_border_gap: f64 = 0.1, within 0.0..=1.0, tiny 0.5;
    /// The work of a search under limits in the first turn, per incidence of the whole.
    limited_effort: u64 = 30, within 0..=1 << 20, tiny 1;
    /// Under limits, a kernel of more incidences than this waits while the stages before it take turns.
    largest_limited_kernel: usize = 100_000, within 0..=usize::MAX, tiny 4;
    /// A large kernel under limits waits until the work so far is this much for each of its incidences.
    limited_kernel_effort: u64 = 4000, within 0..=1 << 20, tiny 1000;
    /// The work per entry of the input with which each trial for a smaller conflict among the limits may search.
    conflict_effort: u64 = 1000, within 0..=1 << 20, tiny 1;

    // Flow.

    /// How much the threshold of peeling rises per round. Removing all below a threshold at once needs no heap.
    peeling_growth: f64 = 1.04, within 1.0..=100.0, tiny 2.0;
    /// About how many hyperedges peeling removes together, so that their cache misses overlap.
    peeling_batch: usize = 512, within 1..=1 << 30, tiny 2;

    // The portfolio.

    /// The work of the first round. It is short, so that an easy input ends at once.
    first_round: u64 = 100_000, within 1..=1 << 40, tiny 50;
    /// The most work in a round, since threads hear of each other only between rounds.
    longest_round: u64 = 600_000_000, within 1..=1 << 40, tiny 5_000;
    /// The most incidences in a subproblem. More would double the memory in use, and be searched too slowly to matter.
    largest_subproblem: usize = 10_000_000, within 0..=usize::MAX, tiny 20;
    /// The most by which success multiplies a heuristic's share, so that the others still get turns.
    most_boost: f64 = 16.0, within 2.0..=1e6, tiny 2.0;
    /// What is kept of a boost after a turn without success. Success is rare, so it fades slowly.
    boost_retention: f64 = 0.9, within 0.0..=1.0, tiny 0.0;
    /// The share of turns that start from a thread's own elite set. The incumbent alone would trap every thread.
    own_turns: f64 = 0.667, within 0.0..=1.0, tiny 1.0;
    /// The least work per incidence that an elite set gets to improve again, before it starts afresh.
    elite_patience: u64 = 400, within 0..=1 << 30, tiny 1;
    /// A heuristic waits for its first turn as if it had made up to this many passes over its subproblem.
    first_wait: f64 = 3.0, within 0.0..=1e6, tiny 0.0;
    /// The share of work for tabu search from an elite set.
    tabu_share: f64 = 0.5, within 0.0..=1e6, tiny 0.5;
    /// The share of work for annealing by single vertices.
    anneal_share: f64 = 1.5, within 0.0..=1e6, tiny 1.5;
    /// The share of work for tabu search around a random vertex.
    seed_tabu_share: f64 = 1.0, within 0.0..=1e6, tiny 1.0;
    /// The share of work for cuts around a random vertex.
    seed_recut_share: f64 = 1.0, within 0.0..=1e6, tiny 1.0;
    /// The share of work for the search for a clique that fills the budget.
    clique_share: f64 = 1.5, within 0.0..=1e6, tiny 1.5;
    /// The share of work for the search among clusters from nothing.
    coarse_recut_share: f64 = 1.5, within 0.0..=1e6, tiny 1.5;
    /// The share of work for annealing a border on a dense matrix, which is large since it does most where it suits.
    border_share: f64 = 30.0, within 0.0..=1e6, tiny 30.0;
    /// What is left of that share where all costs and all pairs are equal. Ties then favour the other searches.
    plain_border_factor: f64 = 0.13, within 1e-3..=1.0, tiny 1.0;
    /// The share of work for a mean field from an elite set.
    mean_field_share: f64 = 3.0, within 0.0..=1e6, tiny 3.0;
    /// The share of work for tabu search by hyperedges, which is large since little else helps where it suits.
    edge_tabu_share: f64 = 90.0, within 0.0..=1e6, tiny 90.0;
    /// A round is the work of those before it divided by this, so a run ends soon after it could have.
    round_divisor: u64 = 4, within 1..=1 << 20, tiny 1;

    // Heuristics.

    /// The most work in a turn of tabu search by hyperedges, after which `min-union` can lower the budget.
    edge_tabu_turn: u64 = 2_000_000, within 1..=1 << 40, tiny 500;
    /// The least mean degree of a graph for the border search.
    border_degree: usize = 30, within 0..=1 << 20, tiny 0;
    /// The most vertices in a border. Its matrix then fits the second-level cache.
    widest_border: usize = 160, within 2..=1 << 12, tiny 4;
    /// The highest first temperature on a border, as a share of how far its vertices are from their price.
    border_heat: f64 = 0.4, within 1e-6..=1e6, tiny 0.4;
    /// The most sweeps over one border.
    border_sweeps: f64 = 1000.0, within 1.0..=1e9, tiny 20.0;
    /// In clustering, hyperedges larger than this say little about which two vertices belong together.
    largest_rated: usize = 16, within 0..=usize::MAX, tiny 2;
    /// How many partial mixes the knapsack of the crossover keeps. More would cost more than they gain.
    most_mixes: usize = 256, within 2..=1 << 20, tiny 2;
    /// Below this mean size of a hyperedge, moves of single vertices do as well as tabu search by hyperedges.
    edge_tabu_mean_size: usize = 6, within 1..=1 << 20, tiny 1;
    /// The most incidences for tabu search by hyperedges, since each trajectory begins with a pass over them.
    edge_tabu_size: usize = 1 << 23, within 0..=usize::MAX, tiny 40;

    // Bounds.

    /// In the partner bound, a larger hyperedge has too many pairs, so each vertex shares with the next only.
    all_pairs_up_to: usize = 6, within 2..=6, tiny 2;
    /// The most shares in the partner bound. With more, one step would outlast a round.
    most_partner_shares: usize = 2_000_000, within 0..=usize::MAX, tiny 60;
    /// At a node, the partner bound takes more steps while it is within this many squared step sizes of the target.
    partners_horizon: f64 = 0.5, within 0.0..=1e6, tiny 0.0;
    /// The partner bound leads if its gap times this is less than the cut's. Each of its nodes starts from an even split.
    partners_handicap: f64 = 2.0, within 0.0..=1e9, tiny 0.0;
    /// The pair bound leads if its gap times this is less than the cut's. Its nodes are far cheaper than a cut.
    pairs_handicap: f64 = 0.7, within 1e-3..=1e9, tiny 1e-3;
    /// The most vertices for the pair bound, since each node ranks them all.
    pairs_most_vertices: usize = 1200, within 0..=1 << 20, tiny 7;
    /// How many subgradient steps the pair bound takes between two looks at its progress.
    pairs_batch: u32 = 8, within 1..=1 << 20, tiny 1;
    /// The pair bound takes more steps while a batch closes this share of the gap.
    pairs_least_fall: f64 = 0.05, within 1e-6..=1e3, tiny 1.0;
    /// The semidefinite bound leads if its gap times this is the least. Its nodes take some tens of milliseconds.
    semidefinite_handicap: f64 = 2.5, within 0.0..=1e9, tiny 0.0;
    /// The most vertices for the semidefinite bound. At this size one step takes about a tenth of a second.
    semidefinite_most_vertices: usize = 700, within 0..=1 << 14, tiny 20;
    /// The first entry of the semidefinite bound's vector for a tiny budget, as a multiple of the root of the number of
    /// vertices.
    semidefinite_lead: f64 = 1.25, within 1e-3..=1e3, tiny 1.25;
    /// How many semidefinite steps come between two readings of the bound, each of which costs about one more.
    semidefinite_batch: u32 = 10, within 1..=1 << 20, tiny 3;
    /// A node is split once this many times the semidefinite bound's recent progress would not close it.
    semidefinite_horizon: f64 = 2.0, within 0.0..=1e6, tiny 0.0;
    /// How many triangle inequalities the semidefinite bound adds for each vertex, before each batch.
    triangles_per_vertex: usize = 120, within 0..=1 << 10, tiny 1;
    /// How many sweeps over the triangles project on them. Each starts from the last, so few are enough.
    triangle_sweeps: usize = 2, within 1..=1 << 10, tiny 1;

    // Branch and bound.

    /// The work of the prover before the stronger bounds get their trials. Most inputs that cuts can prove need less.
    work_before_trials: u64 = 12_000_000, within 0..=1 << 50, tiny 0;
    /// The work of a tree before all threads share it.
    work_before_sharing: u64 = 4_000_000, within 0..=1 << 40, tiny 0;
    /// The least work between two deals of a tree's parts, each of which starts the threads anew.
    shortest_slice: u64 = 500_000, within 1..=1 << 40, tiny 200;
    /// The first pass with a stronger bound closes one part in this many of the gap.
    first_strides: u64 = 4, within 1..=1 << 20, tiny 1;

    /// A node is presolved again once less than this share of its problem is live.
    reduce_below: f64 = 0.6, within 0.0..=0.99, tiny 0.99;
    /// A proof that seems to need more work than this, about a minute, gets only a small share.
    hopeless_work: f64 = 3e10, within 0.0..=1e18, tiny 100.0;
    /// The bytes of a proof that stay in memory. The rest goes to a temporary file.
    proof_in_memory: u64 = 1 << 24, within 0..=u64::MAX, tiny 1 << 10;
    /// The most bytes of a proof, which as text take about three times as many.
    largest_proof: u64 = 1 << 30, within 0..=u64::MAX, tiny 100;

    // Rules.

    /// The work per entry of the input that goes into finding items which another replaces.
    dominance_effort: u64 = 200, within 0..=1 << 20, tiny 3;
    /// Prerequisites are written into the hyperedges if that takes this many incidences or fewer, and else stay arcs.
    largest_closure: usize = 2_000_000, within 0..=1 << 30, tiny 4;
    /// The largest closure rises by this many incidences for each entry of the kernel.
    closure_growth: usize = 8, within 0..=64, tiny 0;
    /// The plain engine gives a start or a bound if it can be true to this share of the needs.
    plain_share: f64 = 0.9, within 0.0..=1.0, tiny 0.0;
    /// The work per incidence that the plain engine gets for a start or a bound under rules.
    plain_form_effort: u64 = 60, within 0..=1 << 20, tiny 20;
    /// From this many entries on, a mean field gives a better start than the search finds in the same time.
    smallest_ruled_field: usize = 20_000, within 0..=usize::MAX, tiny 0;
    /// The first temperature of the mean field under rules.
    ruled_field_heat: f64 = 0.35, within 0.05..=100.0, tiny 0.35;
    /// How many passes the mean field under rules makes.
    ruled_field_passes: u32 = 30, within 1..=1 << 20, tiny 4;
    /// The search and the tree start afresh once reduced costs leave less than this share of their kernel.
    shrunk_kernel_share: f64 = 0.5, within 0.0..=0.95, tiny 0.95;
    /// The episodes without progress after which a search starts another line of answers.
    rules_patience: u32 = 40, within 1..=1 << 30, tiny 1;
    /// About how many passes over its part an episode makes.
    rules_passes: u64 = 300, within 1..=1 << 30, tiny 2;
    /// The fewest chosen items that an episode may change.
    rules_border: u64 = 10, within 1..=1 << 30, tiny 1;
    /// A proof on a kernel of more entries than this gets only a small share, unless it has next to nothing left to
    /// close.
    rules_largest_tree: usize = 100_000, within 0..=usize::MAX, tiny 20;
    /// The steps in one run of the relaxation at the root, after which it restarts and its bound is read.
    rules_root_steps: u32 = 60, within 1..=1 << 20, tiny 2;
    /// The runs without a better bound after which the root gives way to branching.
    rules_root_patience: u32 = 4, within 1..=1 << 20, tiny 1;
    /// The steps in one run at a node, which starts near its optimum.
    rules_node_steps: u32 = 20, within 1..=1 << 20, tiny 1;
    /// The most runs at a node.
    rules_node_runs: u32 = 8, within 0..=1 << 20, tiny 0;
    /// A node is split once this many more runs like the last would not close it.
    rules_node_horizon: u32 = 4, within 0..=1 << 20, tiny 0;
    /// The most numbers that waiting nodes may hold: about 500 MB.
    rules_tree_memory: usize = 1 << 27, within 1 << 16..=usize::MAX, tiny 1 << 16;

    /// Into how many parts a multiplier divides a mean weight. More make a certificate longer.
    rules_resolution: u64 = 4096, within 1..=1 << 30, tiny 2;
    /// The work per entry of the input with which a frontier or an order first solves one budget.
    rules_stop_effort: u64 = 600, within 1..=1 << 20, tiny 20;

    // Covering.

    /// The work per incidence that goes into reducing a full cover.
    cover_reduction_effort: u64 = 200, within 0..=1 << 20, tiny 30;
    /// With more items than this for each hyperedge, a full cover is sought among those of low reduced cost.
    cover_items_per_edge: usize = 4, within 0..=1 << 20, tiny 0;
    /// How many passes the first annealing of swaps makes. Each later one on the whole makes more.
    cover_passes: u64 = 50, within 1..=1 << 30, tiny 2;
    /// The fewest chosen items in a region that is annealed by itself.
    cover_smallest_region: usize = 12, within 1..=1 << 30, tiny 1;

    // Connected answers.

    /// Up to this size of a network, branch and bound gets most of a thread.
    largest_connected_tree: u64 = 200_000, within 0..=u64::MAX, tiny 0;
    /// How many incidences around its starts the search for a connected answer looks at first.
    connected_surroundings: usize = 500_000, within 1..=usize::MAX, tiny 2;

    // Frontier and order.

    /// Every budget gets a point if there are at most this many, or no more than there are vertices.
    few_budgets: u64 = 4096, within 0..=1 << 40, tiny 0;
    /// Under rules, points are left out once their changes exceed twice the size of the answer by about this many.
    most_ruled_changes: usize = 1_000_000, within 0..=1 << 40, tiny 1;
    /// Beyond this many vertices, the bound by counting is hardly ever below the envelope.
    most_counted: usize = 1024, within 1..=1 << 20, tiny 3;
    /// The narrowest band reaches this many places to each side, and each wider one four times as far.
    narrowest_band: usize = 32, within 1..=1 << 30, tiny 1;
    /// The least work per incidence of a band in which the engine gets beyond the envelope.
    least_band_effort: f64 = 200.0, within 1.0..=1e9, tiny 5.0;
    /// Up to this many vertices are ordered exactly, in a tenth of a second and 32 MB.
    exact_order: usize = 20, within 0..=20, tiny 2;
    /// Up to this many vertices are ordered exactly under rules, where each set takes longer to count.
    exact_ruled_order: usize = 18, within 0..=20, tiny 0;
    /// Blocks of an order that have up to this many vertices are cheap to solve exactly.
    small_block: usize = 12, within 0..=20, tiny 2;
    /// A few blocks of up to this many vertices are solved exactly too.
    largest_block: usize = 18, within 0..=20, tiny 3;
    /// How many of the larger blocks of an order are solved exactly. Each takes some milliseconds.
    large_blocks_solved: usize = 16, within 0..=usize::MAX, tiny 1;
    /// The frontier's bound is read at this many evenly spaced budgets, or at one per vertex if that is more.
    bound_readings: u64 = 1 << 16, within 1..=1 << 30, tiny 1;
    /// Windows of an order that have up to this many vertices are solved exactly.
    exact_window: usize = 10, within 2..=20, tiny 2;
    /// The engine's work per incidence of a window.
    window_effort: u64 = 300, within 1..=1 << 20, tiny 3;
    /// Even with no limit to take a share of, the required vertices must make way for the others.
    work_on_required: u64 = 1 << 32, within 0..=1 << 40, tiny 100;

    // Layers.

    /// How many sweeps rank the vertices before the cuts. A poor ranking leaves large blocks to cut, again and again.
    layer_sweeps: u32 = 50, within 0..=1 << 20, tiny 0;

    // Later hyperedges.

    /// The engine's work per incidence in one trial. It reaches the envelope and a first search.
    trial_effort: u64 = 250, within 1..=1 << 20, tiny 1;

    // Intervals.

    /// The least work that the engine gets to prove again, with evidence, what the interval programme proved.
    certifying_work: u64 = 200_000_000, within 0..=1 << 40, tiny 100;
    /// The sweep gives up beyond this many labels, which holds its memory to about 300 MB.
    most_labels: usize = 1 << 21, within 0..=usize::MAX, tiny 6;
    /// The sweep also gives up once the history of its labels is longer than this.
    most_trail: usize = 1 << 22, within 0..=usize::MAX, tiny 8;
    /// Many different weights can make a frontier too long to be of use. After this many points, the rest comes from
    /// the envelope.
    most_points: usize = 500_000, within 0..=usize::MAX, tiny 3;
    /// The rest of a frontier of intervals also comes from the envelope after this many changes between points.
    most_changes: usize = 20_000_000, within 0..=usize::MAX, tiny 6;
    /// A band is widened while it gains fewer points than this.
    fewest_points_per_band: usize = 16, within 0..=1 << 30, tiny 1;
    /// How many labels the first sweep keeps at each place. A narrow one is quick, and often finds the optimum.
    first_width: usize = 16, within 4..=1 << 30, tiny 4;

    // The paper's algorithms.

    /// The work that may follow once an answer has earned its guarantee: about half a second.
    work_after_guarantee: u64 = 1 << 28, within 0..=u64::MAX, tiny 200;
    /// The most work in one call of `auto` by a reduction. A call that cannot prove its answer would never return.
    inner_call_work: u64 = 1 << 28, within 1..=u64::MAX, tiny 2_000;
    /// How many visits of caterpillars are remembered: about 40 MB. A visit that is not is merely made again.
    remembered_caterpillars: usize = 1 << 22, within 0..=1 << 30, tiny 2;
    /// The most vertices that `lp` takes. A factorisation may fill their square, which stays within about 2 GB.
    lp_most_vertices: usize = 15_000, within 1..=1 << 30, tiny 64;
    /// The most incidences that `lp` takes, so that its factorisation stays within about 2 GB.
    lp_most_incidences: usize = 2_000_000, within 1..=1 << 30, tiny 4_096;
    /// The most interior-point steps in `lp`. A program that is well scaled needs some tens.
    lp_most_steps: u32 = 200, within 1..=1 << 20, tiny 100;
    /// The tolerance of the first solution in `lp`. It is coarse because each step is costly, and a cut checks the result.
    lp_first_tolerance: f64 = 1e-2, within 1e-14..=1e3, tiny 1e3;
    /// The tolerance of the second solution in `lp`, if the cut refutes the first. It is near the limit of floating
    /// point.
    lp_last_tolerance: f64 = 1e-10, within 1e-14..=1e3, tiny 1e-10;
}

impl Parameters {
    /// An empty transcript, with the room that these parameters give a proof.
    pub(crate) fn transcript(&self, is_wanted: bool) -> Transcript {
        Transcript::new(is_wanted, self.proof_in_memory, self.largest_proof)
    }
}

#[cfg(test)]
mod tests {
    use super::Parameters;

    #[test]
    fn every_default_and_tiny_value_can_be_set_by_name() {
        for wanted in [Parameters::default(), Parameters::tiny(|| true)] {
            let mut parameters = Parameters::default();
            for (name, value, _) in wanted.list() {
                assert_eq!(parameters.set(name, &value), Ok(true));
            }
            assert_eq!(parameters, wanted);
        }
    }

    #[test]
    fn a_bad_value_is_an_error_and_an_unknown_name_is_not() {
        let mut parameters = Parameters::default();
        for value in ["0", "soon"] {
            let message = parameters
                .set("first-round", value)
                .unwrap_err()
                .to_string();
            let expected = format!("first-round takes 1 to {}, not {value:?}", 1u64 << 40);
            assert!(message.contains(&expected), "{message}");
        }
        assert_eq!(parameters.set("no_such_name", "1"), Ok(false));
        assert_eq!(parameters, Parameters::default());
    }
}
