//! Every tuning constant, in one table.
//!
//! A row gives a constant's reason, its default, the values that the solver can work with, and a *tiny* value.
//! The tiny value sends an input of a dozen vertices down the path that otherwise only large inputs take, so that
//! the property tests can compare that path with brute force. No value within its range may make an answer wrong.

use crate::Error;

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
                    $(stringify!($name) => {
                        let range: std::ops::RangeInclusive<$kind> = $range;
                        self.$name = value.parse().ok().filter(|value| range.contains(value)).ok_or_else(|| {
                            let (least, most) = range.into_inner();
                            Error::Invalid(format!("the parameter {name} takes {least} to {most}, not {value:?}"))
                        })?;
                    })+
                    _ => return Ok(false),
                }
                Ok(true)
            }

            /// The name, value and reason of each parameter.
            pub fn list(&self) -> Vec<(&'static str, String, &'static str)> {
                vec![$((stringify!($name), self.$name.to_string(), concat!($($reason),+).trim()),)+]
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
    // Presolve.

    // Flow.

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
    /// The share of work for tabu search from an elite set.
    tabu_share: f64 = 0.5, within 0.0..=1e6, tiny 0.5;
    /// The share of work for annealing by single vertices.
    anneal_share: f64 = 1.5, within 0.0..=1e6, tiny 1.5;
    /// The share of work for annealing by whole hyperedges.
    exchange_share: f64 = 0.6, within 0.0..=1e6, tiny 0.6;
    /// The share of work for redrawing an elite set's border by cuts.
    recut_share: f64 = 0.2, within 0.0..=1e6, tiny 0.2;
    /// The share of work for tabu search around a random vertex.
    seed_tabu_share: f64 = 1.0, within 0.0..=1e6, tiny 1.0;
    /// The share of work for annealing by hyperedges around a random vertex.
    seed_exchange_share: f64 = 0.3, within 0.0..=1e6, tiny 0.3;
    /// The share of work for cuts around a random vertex.
    seed_recut_share: f64 = 1.0, within 0.0..=1e6, tiny 1.0;
    /// The share of work for the search for a clique that fills the budget.
    clique_share: f64 = 1.5, within 0.0..=1e6, tiny 1.5;
    /// The share of work for tabu search after a group is forced in.
    graft_tabu_share: f64 = 0.7, within 0.0..=1e6, tiny 0.7;
    /// The share of work for cuts after a group is forced in.
    graft_recut_share: f64 = 0.7, within 0.0..=1e6, tiny 0.7;
    /// The share of work for tabu search after a group is forced out.
    prune_tabu_share: f64 = 0.5, within 0.0..=1e6, tiny 0.5;
    /// The share of work for tabu search after a swing past the budget.
    swing_tabu_share: f64 = 0.5, within 0.0..=1e6, tiny 0.5;
    /// The share of work for the search among clusters from an elite set.
    coarse_tabu_share: f64 = 0.5, within 0.0..=1e6, tiny 0.5;
    /// The share of work for the search among clusters from nothing.
    coarse_recut_share: f64 = 1.5, within 0.0..=1e6, tiny 1.5;
    /// The share of work for tabu search by hyperedges, which is large since little else helps where it suits.
    edge_tabu_share: f64 = 90.0, within 0.0..=1e6, tiny 90.0;

    // Heuristics.

    /// The most work in a turn of tabu search by hyperedges, after which `min-union` can lower the budget.
    edge_tabu_turn: u64 = 2_000_000, within 1..=1 << 40, tiny 500;

    // Bounds.

    // Branch and bound.

    // Rules.

    // Frontier and order.

    // Later hyperedges.

    // Intervals.

    // The paper's algorithms.

    /// The work that may follow once an answer has earned its guarantee: about half a second.
    work_after_guarantee: u64 = 1 << 28, within 0..=u64::MAX, tiny 200;
    /// The most work in one call of `auto` by a reduction. A call that cannot prove its answer would never return.
    inner_call_work: u64 = 1 << 28, within 1..=u64::MAX, tiny 2_000;
    /// How many visits of caterpillars are remembered: about 40 MB. A visit that is not is merely made again.
    remembered_caterpillars: usize = 1 << 22, within 0..=1 << 30, tiny 2;
    /// The most vertices that `lp` takes. A factorisation may fill their square, which stays within about 2 GB.
    lp_most_vertices: usize = 15_000, within 1..=1 << 30, tiny 64;
    /// The most incidences that `lp` takes, for the same reason.
    lp_most_incidences: usize = 2_000_000, within 1..=1 << 30, tiny 4_096;
    /// The most interior-point steps in `lp`. A program that is well scaled needs some tens.
    lp_most_steps: u32 = 200, within 1..=1 << 20, tiny 100;
    /// The tolerance of the first solution in `lp`. It is coarse because each step is costly, and a cut checks the result.
    lp_first_tolerance: f64 = 1e-2, within 1e-14..=1e3, tiny 1e3;
    /// The tolerance of the second, if the cut refutes the first: near the limit of floating point.
    lp_last_tolerance: f64 = 1e-10, within 1e-14..=1e3, tiny 1e-10;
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
        assert!(parameters.set("first_round", "0").is_err());
        assert!(parameters.set("first-round", "soon").is_err());
        assert_eq!(parameters.set("no_such_name", "1"), Ok(false));
        assert_eq!(parameters, Parameters::default());
    }
}
