//! The parts of one input, each of which draws on the whole.

use std::time::Instant;

use super::demand::{Case, Demand};
use super::validation::{Validated, folds, validate};
use super::{Forecast, Robust, RobustChoice, Strengths};
use crate::error::Error;
use crate::model::Decimal;
use crate::run::{Controls, Meter};
use crate::solve::{Instance, Listed};
use crate::terms::{Question, Settings};

/// One part alone has too few hyperedges to tell strengths apart, so up to so many are validated together.
const MOST_VALIDATED: usize = 32;

/// Some hyperedges of an input that get a list of their own, such as the orders of one store.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// Their numbers in the whole, in rising order.
    pub edges: Vec<u32>,
    /// About what its list will cost. Only validation uses it.
    pub budget: Decimal,
}

impl Part {
    /// These hyperedges, with about this budget.
    pub fn new(edges: Vec<u32>, budget: impl Into<Decimal>) -> Self {
        Self {
            edges,
            budget: budget.into(),
        }
    }
}

/// The whole, its parts, and the strengths that they share.
pub(crate) struct Pooled<'a> {
    demand: Demand<'a>,
    parts: Vec<Part>,
    validated: Validated,
}

impl<'a> Pooled<'a> {
    pub(crate) fn new(
        whole: Listed<'a>,
        parts: Vec<Part>,
        forecast: Forecast<'a>,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut meter = Meter::new(settings, Instant::now());
        let mut demand = Demand::new(whole, forecast)?;
        let graph = demand.graph();
        let is_sound = |part: &Part| {
            part.edges.is_sorted_by(|left, right| left < right)
                && part
                    .edges
                    .last()
                    .is_none_or(|last| graph.edges().contains(last))
        };
        if !parts.iter().all(is_sound) || !whole.instance().conditions().require.is_empty() {
            return Err(Error::Invalid(
                "the hyperedges of each part must exist and be in rising order, and none may be required".into(),
            ));
        }
        let total = graph.total_weight().max(1) as f64;
        let share = |part: &Part| {
            part.edges
                .iter()
                .map(|&edge| graph.weight(edge) as f64)
                .sum::<f64>()
                / total
        };
        let shares: Vec<f64> = parts.iter().map(share).collect();
        // This is the share of the part in which a random unit of weight lies, so a host of tiny parts does not shrink it.
        demand.typical_share = shares.iter().map(|share| share * share).sum();

        let mut cases = Vec::new();
        if let Some(held) = folds(graph.edge_count()).next() {
            for part in sample(&shares).into_iter().map(|number| &parts[number]) {
                cases.push(Case {
                    budget: whole.instance().horizon(Some(part.budget)),
                    part: Some(&part.edges),
                    held: held.clone(),
                });
            }
        }
        let validated = validate(&demand, &cases, &Controls::new(settings), &mut meter)?;
        Ok(Self {
            demand,
            parts,
            validated,
        })
    }

    pub(crate) fn strengths(&self) -> Strengths {
        self.validated.strengths
    }

    pub(crate) fn robust(
        &self,
        part: usize,
        own: &dyn Instance,
        question: Question,
        settings: &Settings,
    ) -> Result<Robust, Error> {
        let fits = |part: &Part| {
            part.edges.len() == own.units().edge_count()
                && own.vertex_count() == self.demand.graph().vertex_count()
        };
        let same_conditions = own.conditions() == self.demand.input.instance().conditions();
        let Some(part) = self
            .parts
            .get(part)
            .filter(|part| fits(part) && same_conditions)
        else {
            return Err(Error::Invalid(
                "the model must be of that part of the pool, under the same conditions".into(),
            ));
        };
        let choice = RobustChoice::new(own, question, settings, Instant::now())?;
        let Some(budget) = choice.budget() else {
            return Ok(choice.without_answer(self.validated.strengths.half_life));
        };
        let case = Case {
            budget,
            part: Some(&part.edges),
            held: 0..0,
        };
        choice.finish(&self.demand, &case, self.validated.clone())
    }
}

/// The parts to validate on, each drawn by its share of the weight. The first few are already spread over all sizes.
fn sample(shares: &[f64]) -> Vec<usize> {
    let mut by_size: Vec<usize> = (0..shares.len()).collect();
    by_size.sort_by(|&left, &right| shares[right].total_cmp(&shares[left]));
    let mut ends = Vec::new();
    for &part in &by_size {
        ends.push(ends.last().unwrap_or(&0.0) + shares[part]);
    }
    let mut drawn = Vec::new();
    for draw in 1..=4 * MOST_VALIDATED {
        // Multiples of the golden ratio fill a circle evenly.
        let point = (draw as f64 * 0.618_033_988_749_895).fract() * ends.last().unwrap_or(&0.0);
        if let Some(&part) = by_size.get(ends.partition_point(|&end| end < point))
            && !drawn.contains(&part)
        {
            drawn.push(part);
        }
    }
    drawn.truncate(MOST_VALIDATED);
    drawn
}
