//! The order of a plain form of the kernel, as a sequence of items under the rules.

use super::chain::marks_around;
use crate::analysis::curve_job::{CurveJob, portion_for_form};
use crate::analysis::order::{Sequenced, SequencedStep, Watch, area_under, plain};
use crate::analysis::plain_job::on_plain_form;
use crate::error::Error;
use crate::model::Coverage;
use crate::presolve::Mark;
use crate::rules::{Fit, PlainForm, RuledKernel};
use crate::run::Meter;
use crate::solve::RuledInstance;

pub(super) struct PlainOrder {
    pub(super) items: Vec<u32>,
    /// The bounds are known if the form is exact, and nothing else binds.
    pub(super) bounds: Option<Bounds>,
}

pub(super) struct Bounds {
    pub(super) area: u128,
    /// The steps of the plain order, and the weight that counts beside theirs.
    steps: Vec<SequencedStep>,
    settled_weight: u64,
    total_weight: u64,
}

impl Bounds {
    /// No selection covers more than this within a cost.
    pub(super) fn at(&self, cost: u64) -> u64 {
        let above = self
            .steps
            .get(self.steps.partition_point(|step| step.cost < cost));
        self.settled_weight + above.map_or(self.total_weight, |step| step.bound)
    }
}

/// Orders what follows the `first` items, if there is a plain form for that.
pub(super) fn order(
    instance: &RuledInstance,
    first: &[u32],
    job: &CurveJob,
    watch: Watch,
    meter: &mut Meter,
) -> Result<Option<PlainOrder>, Error> {
    let coverage = &instance.coverage;
    if meter.spend(1) {
        return Ok(None);
    }
    let marks = marks_around(instance, first, Mark::Taken, Mark::Open);
    let Ok(kernel) = RuledKernel::presolved(coverage, &marks, job.horizon, false, meter) else {
        return Ok(None);
    };
    let forms = PlainForm::all(&kernel.part.coverage, meter);
    let Some(PlainForm { graph, fit }) = forms.into_iter().find(|form| form.fit != Fit::Relaxation)
    else {
        return Ok(None);
    };
    let is_exact = fit == Fit::Exact && first.is_empty() && !coverage.limits.has_limits();

    // What is settled counts at every budget, and the whole kernel at each budget beyond its cost.
    let settled_weight = kernel.part.settled.weight;
    let total_weight = graph.total_weight();
    let plain_horizon = job.horizon.min(graph.total_cost());
    let certain = u128::from(settled_weight) * u128::from(job.horizon)
        + u128::from(total_weight) * u128::from(job.horizon - plain_horizon);
    let watch = |area, bound| is_exact && watch(certain + area, certain + bound);
    let mut portion = if is_exact {
        meter.clone()
    } else {
        portion_for_form(instance, meter)
    };
    let sequenced = on_plain_form(instance, job, &kernel, graph, |plain, job| {
        plain::sequence(plain, job, &watch, &mut portion)
    })??;
    meter.absorb(&portion);
    let Sequenced::Found { steps, slack } = sequenced else {
        return Ok(None);
    };

    let sequence = after_prerequisites(&kernel.part.coverage, steps.iter().map(|step| step.vertex));
    let area = area_under(
        steps.iter().map(|step| (step.cost, step.weight)),
        plain_horizon,
    );
    Ok(Some(PlainOrder {
        items: kernel.part.expand(&sequence).collect(),
        bounds: is_exact.then_some(Bounds {
            area: certain + area + slack,
            steps,
            settled_weight,
            total_weight,
        }),
    }))
}

/// Delays each item of a sequence until it has its prerequisites. No hyperedge of a closure is completed any later.
fn after_prerequisites(coverage: &Coverage, sequence: impl Iterator<Item = u32>) -> Vec<u32> {
    const NEVER: usize = usize::MAX;
    let mut turns = vec![NEVER; coverage.costs.len()];
    for (turn, item) in sequence.enumerate() {
        turns[item as usize] = turn;
    }
    let mut delayed = Vec::new();
    for cycle in coverage.cycles.iter() {
        let prerequisites = cycle
            .iter()
            .flat_map(|&item| coverage.prerequisites.row(item));
        let awaited = cycle.iter().chain(prerequisites);
        let turn = awaited
            .map(|&item| turns[item as usize])
            .max()
            .unwrap_or(NEVER);
        for &item in cycle {
            turns[item as usize] = turn;
        }
        if turn != NEVER {
            delayed.extend(cycle);
        }
    }
    delayed.sort_by_key(|&item: &u32| turns[item as usize]);
    delayed
}
