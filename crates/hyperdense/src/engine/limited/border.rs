//! Turns a ranking into an answer under limits, and searches among the vertices that it is least sure of.
//!
//! The loads give one ranking. Where large hyperedges carry the weight they rank nothing, and mean fields give others.

use rand::{Rng, SeedableRng};

use super::kernel::LimitedKernel;
use super::run::LimitedRun;
use crate::heuristics::{LimitedField, Schedule};
use crate::model::BUDGET_ROW;
use crate::presolve::{LimitedProblem, Mark};
use crate::run::{Controls, Goal, Meter, Random, SolverAnswer, side_by_side};

/// The passes of a mean field and the work of a search double in no more turns than these. Later turns bring other starts.
const MOST_DOUBLINGS: u32 = 3;
/// The width of the border in each turn, as a multiple of the usual. A narrow one can be solved exactly, and a wide one
/// lets whole clusters change.
const WIDTHS: [f64; 4] = [1.0, 0.4, 2.5, 0.15];

/// What one mean field and the search after it have found.
struct Annealed {
    selection: SolverAnswer,
    prices: Vec<f64>,
}

impl LimitedRun<'_> {
    pub(super) fn search_the_border(&mut self, meter: &mut Meter) {
        if !self.has_field_prices {
            self.follow_the_loads(meter);
        }
        if self.gap() > meter.parameters().band_gap {
            self.anneal_the_block(meter);
        }
    }

    fn follow_the_loads(&mut self, meter: &mut Meter) {
        let Some(loads) = &self.loads else { return };
        if self.is_done(meter) {
            return;
        }
        let ranking = loads.ranking();
        let attempt = self.problem.attempt_by(&ranking);
        self.offer("sweeps", 0, attempt.clone());
        if self.is_done(meter) {
            return;
        }
        let Some(bound) = self.outcome.bound else {
            return;
        };
        // An answer that is far from the bound is no guide to its border.
        if self.problem.allows(&attempt) && self.gap() > meter.parameters().limited_border_gap {
            return;
        }
        let before = meter.work();
        let watch = |objective, _| objective == bound || (self.controls.watch)(objective, bound);
        let controls = Controls {
            threads: self.controls.threads,
            watch: &watch,
            ..Controls::single_threaded(self.seeds().next_u64())
        };
        // Every other turn goes on from the best answer, whose border the loads still rank.
        let start = match &self.outcome.best {
            Some(best) if self.turns % 2 == 1 => best.clone(),
            _ => attempt,
        };
        let found = search(self.problem, &ranking, start, self.turns, &controls, meter);
        self.offer("band", meter.work() - before, found);
    }

    /// Runs a mean field on each thread.
    fn anneal_the_block(&mut self, meter: &mut Meter) {
        let Some(loads) = &self.loads else { return };
        if self.is_done(meter) {
            return;
        }
        let parameters = meter.parameters();
        let marks = loads.band(parameters.block_floor, parameters.block_ceiling);
        let problem = self.problem;
        let turns = self.turns;
        let Some(block) = problem.with_marks(&marks) else {
            return;
        };
        let by_load = loads.ranking();
        let best = self
            .outcome
            .best
            .clone()
            .unwrap_or_else(|| problem.attempt_by(&by_load));
        // For a target, the field starts from what the best answer spends.
        let budget = match problem.plain.goal {
            Goal::Densest { .. } => block.rooms()[BUDGET_ROW] as u64,
            Goal::MinUnion { .. } => best.cost.saturating_sub(block.plain.taken_cost),
        };
        let mut schedules = self.schedules(meter);
        let decided = |mark: Mark| {
            by_load
                .iter()
                .copied()
                .filter(move |&vertex| block.plain.marks[vertex as usize] == mark)
        };
        let anneal = |schedule: &mut Schedule, _: &Vec<Annealed>, meter: &mut Meter| {
            let field = LimitedField::settle(block, budget, &best.vertices, *schedule, meter);
            let ranking: Vec<u32> = decided(Mark::Taken)
                .chain(field.order)
                .chain(decided(Mark::Dropped))
                .collect();
            let controls = Controls::single_threaded(schedule.seed.unwrap_or_default());
            let attempt = problem.attempt_by(&ranking);
            let selection = search(problem, &ranking, attempt, turns, &controls, meter);
            Annealed {
                selection,
                prices: field.prices,
            }
        };

        let before = meter.work();
        let mut annealed = Vec::new();
        side_by_side(&mut schedules, &mut annealed, meter, anneal, Vec::push);
        for Annealed { selection, prices } in annealed {
            if self.offer("mean_field", meter.work() - before, selection)
                && self.gap() > meter.parameters().limited_border_gap
            {
                self.outcome.prices = prices;
                self.has_field_prices = true;
            }
        }
    }

    /// How the mean field of each thread cools in this turn.
    fn schedules(&self, meter: &Meter) -> Vec<Schedule> {
        let parameters = meter.parameters();
        let mut seeds = self.seeds();
        let mut schedules = Vec::new();
        for thread in 0..self.controls.threads {
            // One field of the first turn runs undisturbed.
            let is_disturbed = thread > 0 || self.turns > 0;
            schedules.push(Schedule {
                hottest: parameters.block_heat as f32,
                passes: (2 * parameters.block_passes) << self.turns.min(MOST_DOUBLINGS),
                seed: is_disturbed.then(|| seeds.next_u64()),
            });
        }
        schedules
    }

    /// Each turn has seeds of its own.
    fn seeds(&self) -> Random {
        Random::seed_from_u64(self.controls.seed.wrapping_add(u64::from(self.turns) << 32))
    }
}

/// Searches the border of what a ranking took, and returns an answer that is no worse, or else that attempt. Each
/// turn has its own width and effort.
fn search(
    problem: LimitedProblem,
    ranking: &[u32],
    attempt: SolverAnswer,
    turn: u32,
    controls: &Controls,
    meter: &mut Meter,
) -> SolverAnswer {
    let graph = problem.plain.graph;
    meter.spend(graph.size() + 20 * graph.vertex_count());
    let parameters = meter.parameters();
    let effort = (parameters.limited_effort * graph.size() as u64) << turn.min(MOST_DOUBLINGS);
    let share = WIDTHS[turn as usize % WIDTHS.len()] * parameters.limited_border_share;
    let width = ((share * attempt.vertices.len() as f64) as usize).max(parameters.limited_border);
    // The tree bounds only the border, but it can end the search.
    let controls = Controls {
        proving: parameters.band_proving,
        ..*controls
    };
    let marks = border(problem, ranking, &attempt, width);
    let Some(kernel) = problem
        .with_marks(&marks)
        .and_then(|border| LimitedKernel::new(border, meter))
    else {
        return attempt;
    };
    let mut allowance = meter.clone().capped(effort);
    let found = kernel.solve(&attempt, &controls, &mut allowance).best;
    meter.absorb(&allowance);
    found.unwrap_or(attempt)
}

/// The marks that leave open the last `width` vertices that an attempt took, and twice as many of the first that it did not.
fn border(
    problem: LimitedProblem,
    ranking: &[u32],
    attempt: &SolverAnswer,
    width: usize,
) -> Vec<Mark> {
    let is_chosen = problem.plain.graph.mark(&attempt.vertices);
    let (chosen, others): (Vec<u32>, Vec<u32>) = ranking
        .iter()
        .partition(|&&vertex| is_chosen[vertex as usize]);
    let mut marks = problem.plain.marks.to_vec();
    for &vertex in chosen.iter().rev().skip(width) {
        marks[vertex as usize] = Mark::Taken;
    }
    for &vertex in others.iter().skip(2 * width) {
        marks[vertex as usize] = Mark::Dropped;
    }
    marks
}
