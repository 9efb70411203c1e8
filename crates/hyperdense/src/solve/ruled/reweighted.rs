//! A hypergraph with rules under other weights.

use super::RuledInstance;
use crate::engine;
use crate::model::{Coverage, Draft, Rows};
use crate::rules::{ItemSelection, RuledTask};
use crate::run::{Controls, Goal, Meter};
use crate::solve::{ReweightedSearch, Weights};

impl RuledInstance<'_> {
    pub(in crate::solve) fn densest_under(
        &self,
        weights: &Weights,
        search: &ReweightedSearch,
        controls: &Controls,
        meter: &mut Meter,
    ) -> Option<Vec<u32>> {
        let coverage = self.weighted(weights);
        meter.spend(10 * coverage.size());
        let goal = Goal::Densest {
            budget: search.budget,
        };
        let mut best = None;
        for vertices in search.starts {
            let items = self.owned_items().chain(self.items_of(vertices));
            let start = ItemSelection::without_scores(&coverage, items);
            // Copies that complete no item may have met a minimum.
            if start.meets_demands() {
                goal.keep_allowed(&mut best, start.answer());
            }
        }
        let task = RuledTask {
            coverage: &coverage,
            goal,
            best,
            guess: &[],
        };
        // The search under rules has nothing left out, so half of the effort keeps it about as long as a plain one.
        let mut allowance = search.allowance(coverage.size() / 2, meter);
        let outcome = engine::solve_under_rules(task, &self.marks, controls, &mut allowance);
        meter.absorb(&allowance);
        Some(self.listed(&outcome.best?.vertices))
    }

    /// The hyperedges that earn something or are required, and one more for each vertex that earns by itself. The items
    /// keep their numbers.
    fn weighted(&self, weights: &Weights) -> Coverage {
        let own = &self.coverage;
        let mut merged = vec![0; own.weights.len()];
        for (&number, weight) in self.unfolded.edge_numbers.iter().zip(&weights.by_edge) {
            merged[number as usize] += weight;
        }
        let mut draft = Draft {
            costs: own.costs.clone(),
            prerequisites: own.prerequisites.clone(),
            limits: own.limits.clone(),
            needs: own.needs.clone(),
            ..Draft::with_room_for(&own.edges)
        };
        for (number, needs) in own.edges.iter().enumerate() {
            if merged[number] > 0 || own.required[number] {
                draft.edges.push(needs.iter().copied());
                draft
                    .terms
                    .push((own.least[number], merged[number], own.required[number]));
            }
        }

        let substitutes = self
            .hypergraph
            .rules()
            .map_or(&[][..], |rules| &rules.substitutes);
        let substitutes = Rows::of_pairs(weights.by_vertex.len(), substitutes.iter().copied());
        for (vertex, &weight) in (0..).zip(&weights.by_vertex) {
            if weight > 0 {
                let stand_ins = substitutes.row(vertex).iter().copied().chain([vertex]);
                draft.edges.push([draft.needs.len() as u32]);
                draft
                    .needs
                    .push(stand_ins.map(|stand_in| self.items().of(stand_in).start));
                draft.terms.push((1, weight, false));
            }
        }
        draft.finish().0
    }
}
