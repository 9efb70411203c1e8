//! How a question is asked.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::{Algorithm, Decimal, Error};

/// The stop rule, seed, warm start and side conditions of a question.
///
/// Start from the default and set what you need:
///
/// ```
/// let mut options = hyperdense::Options::default();
/// options.time_limit = Some(std::time::Duration::from_secs(1));
/// options.seed = 7;
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The algorithm. The default is [`Algorithm::Auto`].
    pub algorithm: Algorithm,
    /// The algorithm that [`Algorithm::ViaDensest`] or [`Algorithm::ViaMinUnion`] calls.
    pub inner: Option<Algorithm>,
    /// The ε of [`Algorithm::LogDensity`] and of the algorithms that call it.
    pub epsilon: Option<f64>,
    /// Whether to improve the answer of one of the paper's algorithms by local search.
    pub polish: bool,
    /// Stop this long after the call. The default is 10 seconds.
    pub time_limit: Option<Duration>,
    /// Stop after this many counted steps on one thread; a second is several hundred million. The
    /// same seed, thread count and work limit give the same answer, unless the time limit comes first.
    pub work_limit: Option<u64>,
    /// Stop once [`Solution::gap`](crate::Solution::gap) is at most this. The default is 0.
    pub gap: f64,
    /// The seed of every random choice.
    pub seed: u64,
    /// How many threads to use. The default is all cores.
    pub threads: Option<usize>,
    /// Vertices to start from. If they answer the question, the result is no worse.
    pub start: Vec<u32>,
    /// Whether to spend what is left of the budget on vertices that complete nothing.
    pub fill: bool,
    /// Vertices that are already owned. They are free, and an answer does not list them.
    pub have: Vec<u32>,
    /// Vertices that may not be chosen.
    pub exclude: Vec<u32>,
    /// Hyperedges that must be covered.
    pub require: Vec<u32>,
    /// Whether to record the evidence for the bound.
    pub certify: bool,
    /// Set this flag from any thread to stop with the best answer so far.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Told of better answers and bounds as they are found.
    pub progress: Option<Observer>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            inner: None,
            epsilon: None,
            polish: false,
            time_limit: Some(Duration::from_secs(10)),
            work_limit: None,
            gap: 0.0,
            seed: 0,
            threads: None,
            start: Vec::new(),
            fill: false,
            have: Vec::new(),
            exclude: Vec::new(),
            require: Vec::new(),
            certify: false,
            interrupt: None,
            progress: None,
        }
    }
}

/// How far a solver has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The objective of the best answer so far.
    pub objective: Decimal,
    /// No answer can be better than this.
    pub bound: Decimal,
    /// The time since the call.
    pub elapsed: Duration,
}

/// A function that is told of [`Progress`], possibly on another thread.
#[derive(Clone)]
pub struct Observer(Arc<dyn Fn(Progress) + Send + Sync>);

impl Observer {
    /// Wraps a function.
    pub fn new(observe: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self(Arc::new(observe))
    }

    pub(crate) fn tell(&self, progress: Progress) {
        (self.0)(progress);
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Observer")
    }
}

/// The weight that [`min_union`](crate::min_union) must cover. As text it is `500` or `80%`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// At least this weight.
    Weight(Decimal),
    /// At least this percentage of the weight of all hyperedges.
    Percent(Decimal),
}

impl Target {
    /// The least whole number of steps of 10^-`places` that meets the target, out of `total` steps.
    pub(crate) fn units(self, total: u64, places: u32) -> u64 {
        let units = match self {
            Self::Weight(weight) => weight.ceiling_at(places),
            Self::Percent(percent) => {
                // 17 places of a percentage are finer than one step of any total, and cannot overflow.
                let kept = percent.places().min(17);
                let product = percent.ceiling_at(kept).and_then(|units| units.checked_mul(total.into()));
                product.and_then(|product| Decimal::new(product, kept + 2).ceiling_at(0))
            }
        };
        units.and_then(|units| units.try_into().ok()).unwrap_or(u64::MAX)
    }
}

impl From<Decimal> for Target {
    fn from(weight: Decimal) -> Self {
        Self::Weight(weight)
    }
}

impl From<u64> for Target {
    fn from(weight: u64) -> Self {
        Self::Weight(weight.into())
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.strip_suffix('%') {
            Some(percent) => percent.trim_end().parse().map(Self::Percent),
            None => text.parse().map(Self::Weight),
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Weight(weight) => write!(formatter, "{weight}"),
            Self::Percent(percent) => write!(formatter, "{percent}%"),
        }
    }
}
