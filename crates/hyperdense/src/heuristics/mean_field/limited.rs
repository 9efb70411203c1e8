//! The mean field under limits, in which the multipliers of the rows take the place of the one price.

use super::offers::Edges;
use super::{Schedule, next_budget, surcharges};
use crate::multipliers::Multipliers;
use crate::presolve::{LimitedProblem, Mark};
use crate::run::Meter;

/// The vertices within this share of their charge share the last of each row.
const WIDTH: f64 = 0.1;
/// The width for the last ranking, which is to keep the rows as it stands.
const LAST_WIDTH: f64 = 0.01;

/// A field that has cooled.
pub(crate) struct LimitedField {
    /// The open vertices, from the most to the least likely.
    pub(crate) order: Vec<u32>,
    /// For each row, the weight that a unit of its amounts is charged.
    pub(crate) prices: Vec<f64>,
}

impl LimitedField {
    /// Anneals the open vertices. They spend `budget`, which for a target is only the first guess. The vertices of
    /// `start` are cheaper while the field is warm.
    pub(crate) fn settle(
        problem: LimitedProblem,
        budget: u64,
        start: &[u32],
        schedule: Schedule,
        meter: &mut Meter,
    ) -> Self {
        let graph = problem.plain.graph;
        let open = problem.marked(Mark::Open);
        let (mut edges, first_gains) = Edges::new(graph, problem.plain.marks);
        let mut gains: Vec<f64> = open
            .iter()
            .map(|&vertex| first_gains[vertex as usize].into())
            .collect();
        let surcharges = surcharges(graph, &open, start, schedule.seed);
        let mut multipliers = Multipliers::within(problem.limits, open.clone(), &problem.rooms());
        let mut budget = budget as f32;
        // What each open vertex lacks of its charge.
        let mut lacks = vec![0.0f32; graph.vertex_count()];
        meter.spend(2 * graph.size() + 30 * graph.vertex_count());

        for pass in 0..schedule.passes {
            let fading = schedule.fading(pass);
            for (gain, surcharge) in gains.iter_mut().zip(&surcharges) {
                *gain /= f64::from(1.0 + fading * surcharge);
            }
            multipliers.set_budget(budget.into());
            multipliers.balance(&gains, WIDTH, meter);
            let mut charges = multipliers.charges();
            for (place, &vertex) in open.iter().enumerate() {
                let factor = f64::from(1.0 + fading * surcharges[place]);
                charges[place] *= factor;
                lacks[vertex as usize] = (charges[place] - factor * gains[place]) as f32;
            }
            let (temperature, margin) =
                schedule.temperature_and_margin(pass, multipliers.typical_charge() as f32);
            let covered = edges.offer(&mut lacks, temperature, margin);
            for (place, &vertex) in open.iter().enumerate() {
                gains[place] = (charges[place] - f64::from(lacks[vertex as usize])).max(0.0);
            }
            budget = next_budget(problem.plain.goal, budget, covered, pass);
            if meter.spend(edges.work() + 6 * open.len() + 50) {
                break;
            }
        }
        multipliers.balance(&gains, WIDTH, meter);
        multipliers.balance(&gains, LAST_WIDTH, meter);
        Self {
            order: multipliers.ranking(&gains),
            prices: multipliers.prices(),
        }
    }
}
