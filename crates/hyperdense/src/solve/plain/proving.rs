//! Evidence for a bound that came without any, from the interval programme.
//!
//! The engine proves such a bound again once the search is over. Its answers are not used, so that a certificate does
//! not change the result.

use super::PlainInstance;
use crate::engine;
use crate::proof::Proof;
use crate::run::{Controls, Goal, Meter};
use crate::solve::Instance;
use crate::terms::Settings;

impl PlainInstance<'_> {
    /// Runs the engine from an answer until it has evidence for `bound`, or the meter stops it. The proof may then be
    /// of a weaker bound.
    pub(in crate::solve) fn prove(
        &self,
        goal: Goal,
        answer: &[u32],
        bound: u64,
        settings: &Settings,
        meter: &mut Meter,
    ) -> Option<Proof> {
        if meter.stopped() {
            return None;
        }
        let controls = Controls {
            certify: true,
            watch: &|_, proved| !goal.prefers(proved, bound),
            ..Controls::new(settings)
        };
        let lifted = engine::solve(
            self.problem(goal),
            &self.ranking(None),
            self.counted(answer),
            &controls,
            meter,
        );
        Some(lifted.evidence?.into_proof(goal, self.hypergraph))
    }

    /// The meter for proving a bound of the interval programme. A tree may never reach that bound, so its work is capped.
    pub(in crate::solve) fn meter_for_interval_bound(&self, meter: &Meter) -> Meter {
        let work =
            meter.parameters().certifying_work + 500 * self.hypergraph.incidence.size() as u64;
        meter.renewed().capped(work)
    }
}
