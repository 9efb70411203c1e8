//! The heuristics that build a start and then improve it by one method of local search.

use super::anneal::{self, Heat};
use super::heuristic::{Findings, Heuristic, Turn};
use super::portfolio::BuiltHeuristic;
use super::starts::{self, Start};
use super::{Subproblem, border, recut, tabu};
use crate::run::random_scale;
use crate::terms::Parameters;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Tabu,
    Anneal,
    Recut,
    Border,
}

struct Episode<'a> {
    subproblem: &'a Subproblem,
    start: Start,
    method: Method,
}

pub(super) fn episode<'a>(
    subproblem: &'a Subproblem,
    parameters: &Parameters,
    start: Start,
    method: Method,
) -> BuiltHeuristic<'a> {
    let graph = &subproblem.reduction.graph;
    let suits = match (start, method) {
        (Start::Clique, _) => subproblem.may_hold_clique,
        (Start::MeanField, _) => graph.rank() > 2,
        // In a sparse graph a flip is cheap anyway, and the vertices of a border hardly touch each other.
        (_, Method::Border) => {
            graph.rank() == 2 && graph.size() >= parameters.border_degree * graph.vertex_count()
        }
        _ => true,
    };
    if !suits {
        return None;
    }
    Some(Box::new(Episode {
        subproblem,
        start,
        method,
    }))
}

impl Episode<'_> {
    /// The least and the most work that the method gets in a turn of `work`. Annealing gains from length. The rest gain
    /// from trying again somewhere else.
    fn length_range(&self, work: u64) -> (u64, u64) {
        let pass = self.subproblem.size() as u64;
        match (self.start, self.method) {
            (Start::Clique, _) => (1, 1),
            (_, Method::Recut) => (pass, 8 * pass),
            (Start::Elite, Method::Tabu) => (pass, (work / 5).min(300 * pass)),
            (Start::Elite, _) => ((work / 10).max(4 * pass), work / 10 * 8),
            (_, Method::Tabu) => (pass / 2, (work / 80).min(10 * pass)),
            _ => ((work / 160).max(4 * pass), work / 20),
        }
    }
}

impl Heuristic for Episode<'_> {
    fn aptness(&self, parameters: &Parameters) -> f64 {
        if self.method == Method::Border && self.subproblem.is_plain {
            parameters.plain_border_factor
        } else {
            1.0
        }
    }

    fn is_fresh(&self) -> bool {
        matches!(self.start, Start::Seed | Start::Clique | Start::Coarse)
    }

    /// Takes about the turn's work at most, or a few dozen passes over the subproblem if that is more.
    fn run(&mut self, turn: Turn) -> Findings {
        let Turn {
            elite,
            cutoff,
            work,
            random,
            meter,
        } = turn;
        let Self {
            subproblem,
            start,
            method,
        } = *self;
        let pass = subproblem.size() as u64;
        let (shortest, longest) = self.length_range(work);
        let length = random_scale(random, shortest.max(1) as f64, longest as f64) as u64;

        let passes_allowed = if start == Start::MeanField { 400 } else { 100 };
        let mut own_meter = meter.clone().capped(work.max(passes_allowed * pass));
        let mut search = subproblem.search(cutoff, random, &mut own_meter);
        let start_length = if start == Start::Clique {
            work / 20
        } else {
            (work / 20).min(60 * pass)
        };
        starts::set_out(
            &mut search,
            start,
            &elite.vertices,
            subproblem.scales.price,
            start_length,
        );
        match method {
            Method::Tabu => tabu::improve(&mut search, length),
            Method::Anneal => anneal::improve(&mut search, subproblem.scales, Heat::Any, length),
            Method::Recut => recut::improve(&mut search, length),
            Method::Border => border::improve(&mut search, length),
        }
        search.selection.check();
        search.sample();
        let findings = search.finish();
        meter.absorb(&own_meter);
        findings
    }
}
