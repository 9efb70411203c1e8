//! Local search: many short episodes, each with its own area, start and method.
//!
//! No one method suits order logs, circuits and social networks alike, so all take turns
//! ([`schedule`]). Most episodes continue a [`lineage`], which starts afresh once it has stalled.

mod anneal;
mod area;
mod areas;
mod clique;
mod coarse;
mod crossover;
pub(crate) mod dense;
mod episode;
mod exchange;
mod lineage;
mod ranking;
mod record;
mod recut;
mod schedule;
mod selection;
mod starts;
mod tabu;
mod walk;

use rand::{RngExt, SeedableRng};

pub(crate) use area::Area;
use area::Scales;
pub(crate) use areas::Areas;
use episode::Kind;
use lineage::Lineage;
use schedule::{Merit, Schedule};
pub(crate) use selection::{Landscape, Selection};
pub(crate) use walk::Walk;

use crate::goal::{Answer, Goal};
use crate::meter::Meter;
use crate::random::Random;

/// One thread's search.
pub(crate) struct Searcher {
    goal: Goal,
    random: Random,
    schedule: Schedule,
    /// For each area, the best answer of all threads as it looks there, and this thread's own line of attack.
    lineages: Vec<[Lineage; 2]>,
    /// The cost and weight of the best answer that each area last took in.
    adopted: Vec<Option<(u64, u64)>>,
}

impl Searcher {
    pub(crate) fn new(goal: Goal, seed: u64) -> Self {
        let random = Random::seed_from_u64(seed);
        Self { goal, random, schedule: Schedule::default(), lineages: Vec::new(), adopted: Vec::new() }
    }

    /// Forgets what it knew of the areas, which have changed.
    pub(crate) fn move_to(&mut self, areas: &[Area]) {
        self.schedule = Schedule::new(areas, &mut self.random);
        self.lineages = vec![Default::default(); areas.len()];
        self.adopted = vec![None; areas.len()];
    }

    /// Improves `best` for about `work`, or until it is as good as `bound`.
    pub(crate) fn run(&mut self, areas: &[Area], best: &mut Answer, bound: u64, work: u64, meter: &mut Meter) {
        let end = meter.work() + work;
        while meter.work() < end && !meter.stopped() && self.goal.prefers(bound, self.goal.objective(best)) {
            let Some(turn) = self.schedule.next() else { return };
            let before = meter.work();
            let allowed = work.min(end - before + work / 8);
            let merit = self.take_turn(&areas[turn.area], turn.area, turn.kind, best, allowed, meter);
            meter.spend(1000);
            self.schedule.report(turn, meter.work() - before, merit);
        }
    }

    /// Runs one episode of at most about `work`.
    fn take_turn(
        &mut self,
        area: &Area,
        number: usize,
        kind: Kind,
        best: &mut Answer,
        work: u64,
        meter: &mut Meter,
    ) -> Merit {
        let Some(claim) = area.claim(self.goal, best) else { return Merit::None };
        let [common, own] = &mut self.lineages[number];
        if self.adopted[number].replace((best.cost, best.weight)) != Some((best.cost, best.weight)) {
            common.adopt(area.reduction.project(&best.vertices), claim.budget);
            meter.spend(area.size() / 2 + area.reduction.vertex_classes.len());
        }

        let is_own = kind.is_fresh() || (own.is_alive() && self.random.random_ratio(2, 3));
        let before = meter.work();
        let result = episode::run(
            area,
            kind,
            if is_own { &own.lead.vertices } else { &common.lead.vertices },
            claim,
            work,
            &mut self.random,
            meter,
        );
        let (reached, budget) = (result.reached, result.budget);
        let is_match = kind.is_fresh() && result.heaviest.weight >= common.lead.weight;
        let lineage = if is_own { &mut *own } else { &mut *common };
        let has_advanced = lineage.advance(area, result.heaviest, &result.samples, budget, meter);
        lineage.age(meter.work() - before, has_advanced);
        if is_own {
            if has_advanced {
                common.advance(area, own.lead.clone(), &[], budget, meter);
            }
            own.end_if_stalled(area.size());
        }

        let settled = &area.reduction.settled;
        let mut merit = if is_match { Merit::Matched } else { Merit::None };
        for found in reached.iter().chain([&common.lead]) {
            if self.goal.improves(settled.cost + found.cost, settled.weight + found.weight, best) {
                (*best, merit) = (area.reduction.lift(found), Merit::Improved);
            }
        }
        merit
    }
}

/// Adds to `start` and drops from it, greedily, until it fits. Keeps the result if it improves on `best`.
pub(crate) fn construct(area: &Area, goal: Goal, start: &[u32], best: &mut Answer, meter: &mut Meter) {
    let Some(claim) = area.claim(goal, best) else { return };
    let mut random = Random::seed_from_u64(0);
    let mut walk = area.walk(claim, &mut random, meter);
    walk.add_all(&area.reduction.project(start).vertices);
    walk.fit();
    let (reached, heaviest) = walk.record.finish();
    goal.keep_better(best, area.reduction.lift(&reached.unwrap_or(heaviest)));
}
