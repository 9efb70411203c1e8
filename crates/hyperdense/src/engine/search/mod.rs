//! Local search: many short episodes, each with its own area, start and method.

mod anneal;
mod area;
mod exchange;
mod ranking;
mod record;
mod selection;
mod starts;
mod tabu;
mod walk;

use rand::{RngExt, SeedableRng};

pub(crate) use area::Area;
use area::Scales;
pub(crate) use selection::{Landscape, Selection};
use starts::Start;
pub(crate) use walk::Walk;

use crate::goal::{Answer, Goal, Random, random_scale};
use crate::meter::Meter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Tabu,
    Anneal,
    Exchange,
}

/// The kinds of episode, each with its first claim on the work.
const KINDS: [(Start, Method, f64); 8] = [
    (Start::Best, Method::Tabu, 1.0),
    (Start::Best, Method::Anneal, 2.0),
    (Start::Best, Method::Exchange, 1.0),
    (Start::Seed, Method::Tabu, 1.0),
    (Start::Seed, Method::Exchange, 0.5),
    (Start::Graft, Method::Tabu, 1.0),
    (Start::Prune, Method::Tabu, 0.5),
    (Start::Swing, Method::Tabu, 0.5),
];

/// One kind of episode in one area.
#[derive(Clone, Copy, Debug)]
struct Arm {
    area: usize,
    start: Start,
    method: Method,
    /// Its share of the work, relative to the others.
    share: f64,
    /// Multiplies the share. It rises when an episode finds a better answer, and fades otherwise.
    boost: f64,
    /// Work done, each piece divided by the share at the time. The arm with least goes next.
    clock: f64,
}

/// One thread's search.
pub(crate) struct Searcher {
    goal: Goal,
    random: Random,
    arms: Vec<Arm>,
    /// For each area, the heaviest set within the budget that the next answer must keep to.
    leads: Vec<Answer>,
}

impl Searcher {
    pub(crate) fn new(goal: Goal, seed: u64) -> Self {
        Self { goal, random: Random::seed_from_u64(seed), arms: Vec::new(), leads: Vec::new() }
    }

    /// Forgets what it knew of the areas, which have changed.
    pub(crate) fn move_to(&mut self, areas: &[Area]) {
        let arm = |area, (start, method, share)| Arm { area, start, method, share, boost: 1.0, clock: 0.0 };
        self.arms = (0..areas.len()).flat_map(|area| KINDS.map(|kind| arm(area, kind))).collect();
        self.arms.iter_mut().for_each(|arm| arm.clock = self.random.random::<f64>() + arm.area as f64);
        self.leads = vec![Answer::default(); areas.len()];
    }

    /// Improves `best` for about `work`, or until it is as good as `bound`.
    pub(crate) fn run(&mut self, areas: &[Area], best: &mut Answer, bound: u64, work: u64, meter: &mut Meter) {
        let end = meter.work() + work;
        while meter.work() < end && !meter.stopped() && self.goal.prefers(bound, self.goal.objective(best)) {
            let next =
                (0..self.arms.len()).min_by(|&left, &right| self.arms[left].clock.total_cmp(&self.arms[right].clock));
            let Some(next) = next else { return };
            let (arm, before) = (self.arms[next], meter.work());
            let improved = self.episode(&areas[arm.area], arm, best, work.min(end - before + work / 8), meter);
            if improved && std::env::var_os("HD_TRACE").is_some() {
                eprintln!(
                    "  work {:>6}M area {} {:?} {:?} -> {} {}",
                    meter.work() / 1000000,
                    arm.area,
                    arm.start,
                    arm.method,
                    best.cost,
                    best.weight
                );
            }
            meter.spend(1000);
            let arm = &mut self.arms[next];
            arm.boost = if improved { (arm.boost * 2.0).min(16.0) } else { 1.0 + (arm.boost - 1.0) * 0.8 };
            arm.clock += (meter.work() - before) as f64 / (arm.share * arm.boost);
        }
    }

    /// Runs one episode of at most about `work`, and says whether it improved `best`.
    fn episode(&mut self, area: &Area, arm: Arm, best: &mut Answer, work: u64, meter: &mut Meter) -> bool {
        let Some(claim) = area.claim(self.goal, best) else { return false };
        let lead = &mut self.leads[arm.area];
        let shared = area.reduction.project(&best.vertices);
        meter.spend(area.size() / 2 + area.reduction.vertex_classes.len());
        let is_lead_stale = lead.cost > claim.budget || (shared.cost <= claim.budget && shared.weight > lead.weight);
        let origin = if is_lead_stale || lead.weight == 0 { &shared } else { &*lead };

        let least = 4 * area.size() as u64;
        let mut episode_meter = meter.clone().capped(work.max(8 * least));
        let mut walk = area.walk(claim, &mut self.random, &mut episode_meter);
        starts::set_out(&mut walk, arm.start, &origin.vertices);
        let longest = if arm.start == Start::Best { 0.8 } else { 0.05 } * work as f64;
        let length = match arm.method {
            Method::Tabu => random_scale(walk.random, least as f64 / 4.0, longest / 4.0),
            Method::Anneal | Method::Exchange => random_scale(walk.random, (longest / 8.0).max(least as f64), longest),
        } as u64;
        match arm.method {
            Method::Tabu => tabu::search(&mut walk, length),
            Method::Anneal => anneal::search(&mut walk, area.scales, length),
            Method::Exchange => exchange::search(&mut walk, area.scales, length),
        }
        walk.selection.check();
        let budget = walk.record.budget;
        let (reached, heaviest) = walk.record.finish();
        meter.absorb(&episode_meter);

        let found = reached.as_ref().unwrap_or(&heaviest);
        let settled = &area.reduction.settled;
        let improved = self.goal.improves(settled.cost + found.cost, settled.weight + found.weight, best);
        if improved {
            *best = area.reduction.lift(found);
        }
        // Taking an equal set lets the search drift along a plateau.
        if lead.cost > budget || heaviest.weight >= lead.weight {
            *lead = heaviest;
        }
        improved
    }
}

/// Adds to `start` and drops from it, greedily, until it fits. Keeps the result if it improves on `best`.
pub(crate) fn construct(area: &Area, goal: Goal, start: &[u32], best: &mut Answer, meter: &mut Meter) {
    let Some(claim) = area.claim(goal, best) else { return };
    let mut random = Random::seed_from_u64(0);
    let mut walk = area.walk(claim, &mut random, meter);
    starts::set_out(&mut walk, Start::Best, &area.reduction.project(start).vertices);
    let (reached, heaviest) = walk.record.finish();
    let found = area.reduction.lift(&reached.unwrap_or(heaviest));
    goal.keep_better(best, found);
}
