//! One episode: build a start, improve it by one method, and hand back what was found.

use super::anneal::{self, Heat};
use super::starts::{self, Start};
use super::{Area, exchange, recut, tabu};
use crate::goal::{Answer, Cutoff};
use crate::meter::Meter;
use crate::random::{Random, random_scale};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Tabu,
    Anneal,
    Exchange,
    Recut,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Kind(Start, Method);

/// The kinds of episode, each with its share of the work.
pub(super) const KINDS: [(Kind, f64); 14] = [
    (Kind(Start::Lead, Method::Tabu), 0.5),
    (Kind(Start::Lead, Method::Anneal), 1.5),
    (Kind(Start::Lead, Method::Exchange), 0.6),
    (Kind(Start::Lead, Method::Recut), 0.2),
    (Kind(Start::Seed, Method::Tabu), 1.0),
    (Kind(Start::Seed, Method::Exchange), 0.3),
    (Kind(Start::Seed, Method::Recut), 1.0),
    (Kind(Start::Clique, Method::Tabu), 1.5),
    (Kind(Start::Graft, Method::Tabu), 0.7),
    (Kind(Start::Graft, Method::Recut), 0.7),
    (Kind(Start::Prune, Method::Tabu), 0.5),
    (Kind(Start::Swing, Method::Tabu), 0.5),
    (Kind(Start::CoarseLead, Method::Tabu), 0.5),
    (Kind(Start::CoarseSeed, Method::Recut), 1.5),
];

impl Kind {
    /// Whether it starts from nothing.
    pub(super) fn is_fresh(self) -> bool {
        matches!(self.0, Start::Seed | Start::Clique | Start::CoarseSeed)
    }

    pub(super) fn suits(self, area: &Area) -> bool {
        self.0 != Start::Clique || area.may_hold_clique
    }
}

pub(super) struct Harvest {
    /// The cheapest set that reached the claim's target, if any did.
    pub(super) reached: Option<Answer>,
    /// The claim's budget, or one below the cost of `reached`.
    pub(super) budget: u64,
    /// The heaviest set within that budget.
    pub(super) heaviest: Answer,
    pub(super) samples: Vec<Vec<u32>>,
}

/// Takes about `work` at most, or a few dozen passes over the area if that is more.
pub(super) fn run(
    area: &Area,
    kind: Kind,
    lead: &[u32],
    claim: Cutoff,
    work: u64,
    random: &mut Random,
    meter: &mut Meter,
) -> Harvest {
    let Kind(start, method) = kind;
    let pass = area.size() as u64;
    // Annealing gains from length. The rest gain from trying again somewhere else.
    let (shortest, longest) = match (start, method) {
        (Start::Clique, _) => (1, 1),
        (_, Method::Recut) => (pass, 8 * pass),
        (Start::Lead, Method::Tabu) => (pass, (work / 5).min(300 * pass)),
        (Start::Lead, _) => ((work / 10).max(4 * pass), work / 10 * 8),
        (_, Method::Tabu) => (pass / 2, (work / 80).min(10 * pass)),
        _ => ((work / 160).max(4 * pass), work / 20),
    };
    let length = random_scale(random, shortest.max(1) as f64, longest as f64) as u64;

    let mut own_meter = meter.clone().capped(work.max(100 * pass));
    let mut walk = area.walk(claim, random, &mut own_meter);
    let start_length = if start == Start::Clique { work / 20 } else { (work / 20).min(60 * pass) };
    starts::set_out(&mut walk, start, lead, area.scales.price, start_length);
    match method {
        Method::Tabu => tabu::search(&mut walk, length),
        Method::Anneal => anneal::search(&mut walk, area.scales, Heat::Any, length),
        Method::Exchange => exchange::search(&mut walk, area.scales, length),
        Method::Recut => recut::search(&mut walk, length),
    }
    walk.selection.check();
    walk.sample();
    let (budget, samples) = (walk.record.budget, walk.samples);
    let (reached, heaviest) = walk.record.finish();
    meter.absorb(&own_meter);
    Harvest { reached, budget, heaviest, samples }
}
