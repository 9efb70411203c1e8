//! Chooses among the vertices that stand near the price.
//!
//! Where the loads rank the vertices well, that band is small. One exact cut then settles it, and its shares make the bound
//! of the loads exact. Where large hyperedges carry the weight, a great block of vertices stands level at the price, and
//! the loads rank nothing in it. There a mean field ranks them.
//!
//! A band is a guess, so its own bounds say nothing of the whole. Only its answers and its shares are passed on.

use super::Presolved;
use super::kernel::KernelRun;
use super::run::PlainRun;
use crate::flow::{self, Price};
use crate::heuristics::{MeanField, Schedule};
use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Reduction};
use crate::run::{Controls, Goal, Journal, Meter};

/// The effort of a turn doubles no more often than this.
const MOST_DOUBLINGS: u32 = 8;

impl PlainRun<'_> {
    pub(super) fn search_the_band(&mut self, meter: &mut Meter) {
        self.cut_the_band(meter);
        if self.gap() > meter.parameters().level_block_gap {
            self.anneal_the_block(meter);
        }
    }

    /// Searches a band that is small enough, and gives its exact shares to the loads.
    fn cut_the_band(&mut self, meter: &mut Meter) {
        let Some(loads) = &self.loads else { return };
        if self.is_done(meter) {
            return;
        }
        let whole = self.problem.graph;
        let before = meter.work();
        let width = meter.parameters().band_width;
        let marks = loads.band(1.0 - width, 1.0 + width);
        if open_size(whole, &marks, meter) as f64
            > meter.parameters().band_share * whole.size() as f64
        {
            return;
        }
        let Some(band) = self.reduced(&marks, meter) else {
            return;
        };
        let shares = band.reduction.project_shares(whole, loads.shares());
        let Some(price) = self.search(&band, &shares, before, meter) else {
            return;
        };

        let before = meter.work();
        if !self.is_done(meter)
            && let Some(loads) = &mut self.loads
            && let Some(exact) = flow::exact_shares(band.kernel(), &shares, price, meter)
        {
            loads.adopt(&marks, &band.reduction, &exact, meter);
            self.take_in_loads("envelope", meter.work() - before);
        }
    }

    /// Ranks the block by a mean field, and searches the border of the answer that this gives.
    fn anneal_the_block(&mut self, meter: &mut Meter) {
        let Some(loads) = &self.loads else { return };
        if self.is_done(meter) {
            return;
        }
        let before = meter.work();
        let parameters = meter.parameters();
        let marks = loads.band(parameters.block_floor, parameters.block_ceiling);
        let Some(block) = self.problem.with_marks(&marks) else {
            return;
        };
        let graph = block.graph;
        // For a target, the field starts from what the best answer spends.
        let room = match block.goal {
            Goal::Densest { .. } => block.room().min(graph.total_cost()),
            Goal::MinUnion { .. } => self.best.cost.saturating_sub(block.taken_cost),
        };
        // Each turn cools more slowly than the last.
        let schedule = Schedule {
            hottest: parameters.block_heat as f32,
            passes: parameters.block_passes << self.turns.min(MOST_DOUBLINGS),
            seed: None,
        };
        let Some(field) = MeanField::settle(graph, &marks, block.goal, room, &[], schedule, meter)
        else {
            return;
        };
        let ranked = block.answer_by(&field.order);
        let spent = ranked.cost - block.taken_cost;
        self.offer("mean_field", meter.work() - before, ranked);

        let before = meter.work();
        let parameters = meter.parameters();
        let width = if graph.size() > parameters.largest_early_kernel {
            parameters.huge_block_border
        } else {
            parameters.block_border
        };
        let border = border(graph, &marks, &field.order, spent, width);
        if !self.is_done(meter)
            && let Some(border) = self.reduced(&border, meter)
        {
            self.search(&border, &[], before, meter);
        }
    }

    /// What the marks leave open, or `None` if no answer agrees with them.
    fn reduced(&self, marks: &[Mark], meter: &mut Meter) -> Option<Presolved> {
        let band = self.problem.with_marks(marks)?;
        let reduction = Reduction::new(
            band.graph,
            marks,
            self.problem.room(),
            Merge::Singles,
            meter,
        )?;
        let presolved = Presolved::of(reduction, band.taken_cost, band.goal)?;
        presolved
            .goal
            .allows(0, presolved.kernel().total_weight())
            .then_some(presolved)
    }

    /// Cuts a band, and searches it for a short while. Returns the price of its envelope, if the cuts got that far.
    fn search(
        &mut self,
        band: &Presolved,
        shares: &[f32],
        work_before: u64,
        meter: &mut Meter,
    ) -> Option<Price> {
        let offset = band.offset();
        let journal = self.controls.journal;
        let listener =
            |objective, _, source| journal.report(source, Some(objective + offset), None);
        let own_journal =
            Journal::new(band.goal, band.goal.trivial_bound(band.kernel()), &listener);
        let watch = |objective, _| {
            objective + offset == self.bound
                || (self.controls.watch)(objective + offset, self.bound)
        };
        let controls = Controls {
            certify: false,
            proving: meter.parameters().band_proving,
            watch: &watch,
            journal: &own_journal,
            keeps_limits: None,
            ..*self.controls
        };

        let start = band.reduction.project(&self.best.vertices);
        let mut run = KernelRun::new(band.kernel(), band.goal, start);
        // Even a band that peeling settles is cut, since its price and its shares tighten the bound of the whole.
        run.peel(&controls, meter);
        run.cut(shares, &controls, meter);
        let parameters = meter.parameters();
        let effort =
            parameters.band_work + parameters.band_effort * self.problem.graph.size() as u64;
        let mut allowance = meter
            .clone()
            .capped(effort << self.turns.min(MOST_DOUBLINGS));
        run.search_and_prove(&controls, &mut allowance);
        meter.absorb(&allowance);
        let found = band.reduction.lift(&run.outcome.answer);
        self.offer("band", meter.work() - work_before, found);
        run.bracket.map(|bracket| bracket.price)
    }
}

/// How many incidences the marks leave open, in the hyperedges that have no dropped vertex.
pub(super) fn open_size(graph: &Incidence, marks: &[Mark], meter: &mut Meter) -> usize {
    meter.spend(graph.size() / 2 + graph.vertex_count());
    let is_kept: Vec<bool> = marks.iter().map(|&mark| mark != Mark::Dropped).collect();
    let members = graph.covered(&is_kept).flat_map(|edge| graph.members(edge));
    members
        .map(|&vertex| usize::from(marks[vertex as usize] == Mark::Open))
        .sum()
}

/// A mean field is sure of all but the vertices near the end of what it has `spent`. These marks leave only those open.
fn border(graph: &Incidence, block: &[Mark], order: &[u32], spent: u64, width: f64) -> Vec<Mark> {
    /// A small budget gets about this many vertices more, since its share would be next to none.
    const FEW: u64 = 20;
    let mut marks = block.to_vec();
    let mut cost = 0;
    for &vertex in order {
        let margin = FEW.saturating_mul(graph.cost(vertex));
        if ((cost + margin.min(spent)) as f64) < (1.0 - width) * spent as f64 {
            marks[vertex as usize] = Mark::Taken;
        } else if cost.saturating_sub(margin) as f64 > (1.0 + width) * spent as f64 {
            marks[vertex as usize] = Mark::Dropped;
        }
        cost += graph.cost(vertex);
    }
    marks
}
