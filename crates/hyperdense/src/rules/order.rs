//! One sequence that is good at every step, under rules.
//!
//! A *chain* starts from the best answer at one budget, and solves for smaller answers within it and larger ones around
//! it. Peeling orders what lies between two of them. The frontier gives the bound.

use std::time::Instant;

use super::frontier::Stop;
use super::ranking::weight_at;
use super::selection::Selection;
use super::{RuledInstance, rounds};
use crate::analysis::area_under;
use crate::engine::Controls;
use crate::goal::{Answer, Goal};
use crate::meter::Meter;
use crate::presolve::Mark;
use crate::{Conditions, Decimal, Error, Order, OrderStep, Settings, Status, StopReason};

impl RuledInstance<'_> {
    pub(crate) fn order(
        &self,
        max_k: Option<Decimal>,
        settings: &Settings,
    ) -> Result<Order, Error> {
        let (started, hypergraph, horizon) = (Instant::now(), self.hypergraph, self.horizon(max_k));
        let (popular, prefixes) = self.prefixes(None);
        let as_area = |area| Decimal::new(area, hypergraph.cost_places + hypergraph.weight_places);
        let mut meter = Meter::new(settings, started).portion(0.9);
        let mut order = Order {
            status: Status::Infeasible,
            objective: Decimal::ZERO,
            bound: Decimal::ZERO,
            baseline: as_area(area_under(
                prefixes.iter().map(|&(_, cost, weight)| (cost, weight)),
                horizon,
            )),
            max_k: hypergraph.as_cost(horizon),
            initial_weight: hypergraph.as_weight(self.owned().weight),
            steps: Vec::new(),
            stop_reason: StopReason::Proved,
            elapsed: started.elapsed(),
        };
        // The cheapest cover of the required hyperedges comes first. The chain and the bound then know nothing of them.
        let (mut portion, controls) = (meter.portion(0.3), Controls::new(settings));
        let goal = Goal::MinUnion { target: 0 };
        let start = self.allowed(&self.ranked(&self.ranking(None), goal));
        let required = rounds::solve(
            &self.coverage,
            &self.marks,
            goal,
            start,
            &controls,
            &mut portion,
        );
        meter.absorb(&portion);
        let Some(first) = required.best.filter(|first| first.cost <= horizon) else {
            if required.bound.is_some_and(|least| least <= horizon) {
                (order.status, order.stop_reason) =
                    (Status::Unknown, portion.verdict(false, false).1);
            }
            return Ok(Order {
                baseline: Decimal::ZERO,
                ..order
            });
        };
        let free = Self::new(
            hypergraph,
            self.unfolded,
            Conditions {
                require: Vec::new(),
                ..self.conditions.clone()
            },
        )?;
        let mut portion = meter.portion(0.5);
        let stops = free.survey(horizon, settings, &|_| {}, &mut portion)?;
        meter.absorb(&portion);
        let bound_at = |cost: u64| {
            stops[stops
                .partition_point(|stop| stop.budget < cost)
                .min(stops.len() - 1)]
            .bound
            .unwrap_or(0)
        };
        let step = self.coverage.divisors().0;
        let rises = stops
            .windows(2)
            .map(|pair| (pair[0].budget + step, bound_at(pair[1].budget)));
        let bound = area_under(std::iter::once((0, bound_at(0))).chain(rises), horizon);

        let first = free.peeled(&first.vertices, &[]);
        let mut given = Vec::new();
        settings.start.iter().for_each(|&vertex| {
            given.extend(
                self.unfolded
                    .copies(vertex)
                    .find(|item| !given.contains(item)),
            )
        });
        let count = |sequence: &[u32]| {
            free.count(
                first.iter().chain(sequence).chain(&popular).copied(),
                horizon,
            )
        };
        let mut best = std::cmp::max_by_key(count(&[]), count(&given), |counted| counted.area);
        let mut pivot = stops.len();
        while pivot > 1
            && best.area < bound
            && !settings.is_close(best.area, bound)
            && !meter.stopped()
        {
            let chain = count(&free.chain(&stops[pivot - 1], horizon, &controls, &mut meter));
            best = std::cmp::max_by_key(chain, best, |counted| counted.area);
            settings.tell(as_area(best.area), as_area(bound), started);
            pivot /= 2;
        }

        let mut turns = vec![None; self.coverage.weights.len()];
        for (turn, (item, cost, weight, completes)) in best.steps.iter().enumerate() {
            completes
                .iter()
                .for_each(|&edge| turns[edge as usize] = Some(turn));
            let [weight, bound, baseline] = [*weight, bound_at(*cost), weight_at(&prefixes, *cost)]
                .map(|weight| hypergraph.as_weight(weight));
            let (vertex, k) = (
                self.unfolded.vertices[*item as usize],
                hypergraph.as_cost(*cost),
            );
            order.steps.push(OrderStep {
                vertex,
                k,
                weight,
                bound,
                baseline,
                completes: Vec::new(),
            });
        }
        for (edge, &number) in (0..).zip(&self.unfolded.edge_numbers) {
            turns[number as usize]
                .into_iter()
                .for_each(|turn| order.steps[turn].completes.push(edge));
        }
        self.audit(&best.last.vertices, best.last.cost, best.last.weight)?;
        (order.status, order.stop_reason) =
            meter.verdict(best.area == bound, settings.is_close(best.area, bound));
        Ok(Order {
            objective: as_area(best.area),
            bound: as_area(bound),
            elapsed: started.elapsed(),
            ..order
        })
    }

    /// Takes each item of a sequence, after its prerequisites, if they all fit.
    fn count(&self, sequence: impl Iterator<Item = u32>, horizon: u64) -> Counted {
        let (coverage, mut selection, mut steps) = (&self.coverage, self.owned(), Vec::new());
        let (budgets, initial) = (coverage.budgets_within(horizon), selection.weight);
        let mut is_done: Vec<bool> = selection.short.iter().map(|&short| short <= 0).collect();
        for item in sequence.filter(|&item| self.marks[item as usize] == Mark::Open) {
            selection.trail.clear();
            if !selection.try_add(item, &budgets) {
                continue;
            }
            let mut added = selection.trail.clone();
            selection.undo(0);
            added.sort_by_key(|&item| coverage.ranks[item as usize]);
            // The items of a cycle are of no use until the last of them is taken.
            for cycle in added.chunk_by(|&left, &right| {
                coverage.ranks[left as usize] == coverage.ranks[right as usize]
            }) {
                let weight = selection.weight;
                for &item in cycle {
                    selection.flip(item);
                    steps.push((item, selection.cost(), weight, Vec::new()));
                }
                let edges = cycle
                    .iter()
                    .flat_map(|&item| coverage.needs_of.row(item))
                    .flat_map(|&need| coverage.edges_of.row(need));
                let is_new = |&edge: &u32| {
                    selection.short[edge as usize] <= 0
                        && !std::mem::replace(&mut is_done[edge as usize], true)
                };
                let last = steps.len() - 1;
                (steps[last].2, steps[last].3) =
                    (selection.weight, edges.copied().filter(is_new).collect());
            }
        }
        let area = area_under(
            std::iter::once((0, initial)).chain(steps.iter().map(|step| (step.1, step.2))),
            horizon,
        );
        Counted {
            steps,
            area,
            last: selection.answer(),
        }
    }

    /// A sequence through the answer of one stop, and through nested answers below and above it.
    fn chain(
        &self,
        pivot: &Stop,
        horizon: u64,
        controls: &Controls,
        meter: &mut Meter,
    ) -> Vec<u32> {
        let (coverage, step) = (&self.coverage, self.coverage.divisors().0);
        let pivot_answer = pivot.best.as_deref().cloned().unwrap_or_default();
        let mut sets = std::collections::VecDeque::from([pivot_answer.vertices]);
        let effort = meter
            .parameters()
            .rules_stop_effort
            .saturating_mul(coverage.size() as u64);
        let mut solve = |marks: &[Mark], budget: u64, start: Selection| {
            let mut allowance = meter.clone().capped(effort);
            let outcome = rounds::solve(
                coverage,
                marks,
                Goal::Densest { budget },
                Some(start.answer()),
                controls,
                &mut allowance,
            );
            meter.absorb(&allowance);
            Some(outcome.best?.vertices).filter(|_| !meter.stopped())
        };
        let marks = |set: &[u32], inside: bool, mark: Mark| -> Vec<Mark> {
            let changed = |(is_in, &own): (bool, &Mark)| {
                if is_in == inside && own == Mark::Open {
                    mark
                } else {
                    own
                }
            };
            self.mark(set)
                .into_iter()
                .zip(&self.marks)
                .map(changed)
                .collect()
        };
        let mut budget = pivot.budget;
        while budget < horizon {
            budget = (budget + step.max(budget / 3).max(horizon >> 10)).min(horizon);
            let inner = &sets[sets.len() - 1];
            let Some(outer) = solve(
                &marks(inner, true, Mark::Taken),
                budget,
                Selection::of(coverage, inner.iter().copied()),
            ) else {
                break;
            };
            sets.push_back(outer);
        }
        budget = pivot.budget;
        while budget > step.max(horizon >> 10) {
            budget -= step.max(budget / 4);
            let Some(inner) = solve(&marks(&sets[0], false, Mark::Dropped), budget, self.owned())
            else {
                break;
            };
            sets.push_front(inner);
        }
        sets.push_front(Vec::new());
        sets.make_contiguous()
            .windows(2)
            .flat_map(|pair| self.peeled(&pair[1], &pair[0]))
            .collect()
    }

    /// The items of `outer` that are not in `inner`, in the reverse of the order in which they are least missed.
    fn peeled(&self, outer: &[u32], inner: &[u32]) -> Vec<u32> {
        let (mut selection, is_inner) = (
            Selection::of(&self.coverage, outer.iter().copied()),
            self.mark(inner),
        );
        let mut left: Vec<u32> = outer
            .iter()
            .copied()
            .filter(|&item| !is_inner[item as usize] && !self.is_owned(item))
            .collect();
        while !left.is_empty() {
            let rate = |&item: &u32| {
                (selection.stake(item) as f64 + 0.5) / self.coverage.cost(item) as f64
            };
            let key = |item: &u32| (!selection.flips_alone(*item), rate(item).to_bits());
            left.sort_by_cached_key(key);
            // Many at once keep a long sequence from taking quadratic time.
            left[..left.len().div_ceil(64)]
                .iter()
                .for_each(|&item| selection.set(item, false));
            left.retain(|&item| selection.has(item));
        }
        selection.trail.into_iter().rev().collect()
    }
}

/// A sequence that keeps the rules.
struct Counted {
    /// Each item, the cost and the weight after it, and the hyperedges that it completes.
    steps: Vec<(u32, u64, u64, Vec<u32>)>,
    area: u128,
    last: Answer,
}
