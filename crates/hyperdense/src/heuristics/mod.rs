//! Heuristics, which look for better incumbents and prove nothing.
//!
//! No one method suits order logs, circuits and social networks alike, so a [`portfolio`] lets all take turns on a
//! few [`subproblems`]. To add one, implement [`heuristic::Heuristic`] in a file of its own, and give it a line in
//! [`HEURISTICS`] and a share in the parameters.

mod anneal;
mod border;
mod clique;
mod coarse;
mod crossover;
mod edge_tabu;
mod elite;
mod episode;
mod heuristic;
mod local_search;
mod mean_field;
mod portfolio;
mod ranking;
mod record;
mod recut;
mod selection;
mod starts;
mod subproblem;
mod subproblems;
mod tabu;

use episode::{Method, episode};
pub(crate) use local_search::LocalSearch;
pub(crate) use mean_field::{LimitedField, MeanField, Schedule, rank_under_rules};
use portfolio::HeuristicEntry;
pub(crate) use portfolio::Portfolio;
pub(crate) use selection::{Adjacency, VertexSelection};
use starts::Start;
use subproblem::Scales;
pub(crate) use subproblem::Subproblem;
pub(crate) use subproblems::Subproblems;

/// Lists each heuristic: its name, the parameter that holds its share, and how to set it up if it suits a subproblem.
macro_rules! heuristics {
    ($($name:literal, $share:ident, $build:expr;)+) => {
        &[$(HeuristicEntry { name: $name, share: |parameters| parameters.$share, build: $build },)+]
    };
}

const HEURISTICS: &[HeuristicEntry] = heuristics! {
    "tabu", tabu_share, |on, with| episode(on, with, Start::Elite, Method::Tabu);
    "anneal", anneal_share, |on, with| episode(on, with, Start::Elite, Method::Anneal);
    "seed_tabu", seed_tabu_share, |on, with| episode(on, with, Start::Seed, Method::Tabu);
    "seed_recut", seed_recut_share, |on, with| episode(on, with, Start::Seed, Method::Recut);
    "clique", clique_share, |on, with| episode(on, with, Start::Clique, Method::Tabu);
    "coarse_recut", coarse_recut_share, |on, with| episode(on, with, Start::Coarse, Method::Recut);
    "border", border_share, |on, with| episode(on, with, Start::Elite, Method::Border);
    "mean_field", mean_field_share, |on, with| episode(on, with, Start::MeanField, Method::Tabu);
    "edge_tabu", edge_tabu_share, edge_tabu::build;
};
