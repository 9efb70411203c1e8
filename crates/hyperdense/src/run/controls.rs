//! How a solver runs.

use crate::run::Journal;
use crate::terms::Settings;

/// How a solver runs.
#[derive(Clone, Copy)]
pub(crate) struct Controls<'a> {
    /// With 1, all work is done on the calling thread.
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) certify: bool,
    /// Multiplies the prover's share of the work.
    pub(crate) proving: f64,
    /// Hears of the objective and the bound as they improve, and says whether they are close enough.
    pub(crate) watch: &'a dyn Fn(u64, u64) -> bool,
    pub(crate) journal: &'a Journal<'a>,
    /// A solve that ignores the limits shows its answers to this test, once they are past the first rough ones. The test
    /// says whether they keep the limits, and the solve ends if they do not.
    pub(crate) keeps_limits: Option<AnswerTest<'a>>,
}

type AnswerTest<'a> = &'a dyn Fn(&[u32]) -> bool;

impl Controls<'_> {
    /// The threads and the seed of `settings`, with no certificate and nobody watching.
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            threads: settings.thread_count(),
            ..Self::single_threaded(settings.seed)
        }
    }

    /// The same for one of many short runs, on the calling thread.
    pub(crate) fn single_threaded(seed: u64) -> Self {
        Self {
            threads: 1,
            seed,
            certify: false,
            proving: 1.0,
            watch: &|_, _| false,
            journal: Journal::unread(),
            keeps_limits: None,
        }
    }
}
