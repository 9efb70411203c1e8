//! The job of a frontier or an order under rules, as a job on a plain form of its kernel.

use super::curve_job::CurveJob;
use crate::error::Error;
use crate::model::{Hypergraph, Incidence};
use crate::rules::RuledKernel;
use crate::solve::{PlainInstance, RuledInstance};
use crate::terms::{Conditions, Settings};

/// Calls a search of the plain `graph` on the items of a kernel. Its horizon is what the settled items leave, and it
/// has the start and the baselines of the `job`.
pub(super) fn on_plain_form<T>(
    instance: &RuledInstance,
    job: &CurveJob,
    kernel: &RuledKernel,
    graph: Incidence,
    search: impl FnOnce(&PlainInstance, &CurveJob) -> T,
) -> Result<T, Error> {
    let projected = |vertices: &[u32]| kernel.project(&instance.items_of(vertices));
    let horizon = (job.horizon - kernel.part.settled.cost).min(graph.total_cost());
    let hypergraph = Hypergraph::unnamed(graph);
    let plain = PlainInstance::new(&hypergraph, Conditions::default())?;
    let settings = Settings {
        start: projected(&job.settings.start),
        baselines: Vec::new(),
        ..job.settings.clone()
    };
    let sequences = job
        .baselines
        .iter()
        .map(|baseline| projected(&baseline.sequence));
    let plain_job = CurveJob::of_sequences(&plain, horizon, &settings, sequences);
    Ok(search(&plain, &plain_job))
}
