//! What the searches for a frontier and an order start from.

use std::time::Duration;

use crate::model::Decimal;
use crate::run::Meter;
use crate::solve::{Instance, Prefixes};
use crate::terms::{Baseline, Settings};

const TIME_PER_POINT: Duration = Duration::from_nanos(700);

/// What the search for a frontier or an order is asked to do.
pub(super) struct CurveJob<'a> {
    /// The largest budget.
    pub(super) horizon: u64,
    /// The curves that the result must not fall behind. The first is that of popularity.
    pub(super) baselines: Vec<Prefixes>,
    pub(super) settings: &'a Settings,
}

impl<'a> CurveJob<'a> {
    pub(super) fn new(
        instance: &dyn Instance,
        max_k: Option<Decimal>,
        settings: &'a Settings,
    ) -> Self {
        Self::up_to(instance, instance.horizon(max_k), settings)
    }

    pub(super) fn up_to(instance: &dyn Instance, horizon: u64, settings: &'a Settings) -> Self {
        let popular = instance.ranking(None);
        let mut baselines = vec![instance.prefixes(&popular)];
        for baseline in &settings.baselines {
            let ranking = match baseline {
                Baseline::Scores(scores) => instance.ranking(Some(scores)),
                Baseline::Selection(vertices) => with_first(
                    &instance.as_ranking(vertices),
                    &popular,
                    instance.vertex_count(),
                ),
            };
            baselines.push(instance.prefixes(&ranking));
        }
        Self {
            horizon,
            baselines,
            settings,
        }
    }

    /// A job on a plain hypergraph whose baselines take these vertices in these orders, and then all others.
    pub(super) fn of_sequences(
        instance: &dyn Instance,
        horizon: u64,
        settings: &'a Settings,
        sequences: impl Iterator<Item = Vec<u32>>,
    ) -> Self {
        let graph = &instance.units().incidence;
        let prefixes = |mut sequence: Vec<u32>| {
            let is_listed = graph.mark(&sequence);
            sequence.extend(
                graph
                    .vertices()
                    .filter(|&vertex| !is_listed[vertex as usize]),
            );
            instance.prefixes(&sequence)
        };
        Self {
            horizon,
            baselines: sequences.map(prefixes).collect(),
            settings,
        }
    }

    /// Adds the baseline that takes these vertices in this order, and then the others by popularity.
    pub(super) fn add_sequence(&mut self, instance: &dyn Instance, vertices: &[u32]) {
        let is_listed = instance.units().incidence.mark(vertices);
        let others = self
            .popular()
            .sequence
            .iter()
            .filter(|&&vertex| !is_listed[vertex as usize]);
        let ranking: Vec<u32> = vertices.iter().chain(others).copied().collect();
        self.baselines.push(instance.prefixes(&ranking));
    }

    /// The same job for the instance without its limits, which must not fall behind the baselines under them either.
    pub(super) fn without_limits(&self, unlimited: &dyn Instance) -> Self {
        let mut job = Self::up_to(unlimited, self.horizon, self.settings);
        for baseline in &self.baselines {
            job.add_sequence(unlimited, &baseline.sequence);
        }
        job
    }

    /// About how long it takes to make and print the points of the result, of which there is one for each prefix.
    pub(super) fn time_for_points(&self) -> Duration {
        let ends = &self.popular().ends;
        TIME_PER_POINT * ends.partition_point(|prefix| prefix.cost <= self.horizon) as u32
    }

    pub(super) fn popular(&self) -> &Prefixes {
        &self.baselines[0]
    }
}

/// The meter for a first curve that ignores the limits, which shows whether they bind.
pub(super) fn portion_without_limits(instance: &dyn Instance, meter: &Meter) -> Meter {
    let parameters = meter.parameters();
    // With no limit on time or work, a share of them would never end.
    let most =
        parameters.base_work + parameters.rules_stop_effort * instance.size().incidences as u64;
    meter.portion(0.15).capped(most)
}

/// The meter for a first curve on a plain form that is not exact, which leaves the search under rules little to add.
pub(super) fn portion_for_form(instance: &dyn Instance, meter: &Meter) -> Meter {
    let parameters = meter.parameters();
    let most =
        parameters.base_work + parameters.rules_stop_effort * instance.size().incidences as u64;
    meter.portion(0.5).capped(most)
}

/// A ranking with the copies of a selection moved to its front, so that one of its prefixes is that selection.
fn with_first(selection: &[u32], ranking: &[u32], vertex_count: usize) -> Vec<u32> {
    let mut copies = vec![0; vertex_count];
    for &vertex in selection {
        copies[vertex as usize] += 1;
    }
    let mut front = Vec::new();
    let mut rest = Vec::new();
    for &vertex in ranking {
        if copies[vertex as usize] > 0 {
            copies[vertex as usize] -= 1;
            front.push(vertex);
        } else {
            rest.push(vertex);
        }
    }
    [front, rest].concat()
}
