//! How hard to try.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use crate::error::{Cause, Error, Remedy};
use crate::model::Decimal;
use crate::terms::{Algorithm, Parameters, check_vertices, relative_gap};

const MOST_THREADS: usize = 256;

/// How a question is answered: the algorithm, its limits and its seed. No setting changes which answers are best.
///
/// ```
/// let mut settings = hyperdense::Settings::default();
/// settings.time_limit = Some(std::time::Duration::from_secs(1));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The algorithm. The default is [`Algorithm::Auto`].
    pub algorithm: Algorithm,
    /// The algorithm that [`Algorithm::ViaDensest`] or [`Algorithm::ViaMinUnion`] calls.
    pub inner: Option<Algorithm>,
    /// The ε of [`Algorithm::LogDensity`] and of the algorithms that call it.
    pub epsilon: Option<f64>,
    /// Whether to improve the answer of one of the paper's algorithms by local search.
    pub polish: bool,
    /// Whether one of the paper's algorithms runs without our additions. Where the paper takes arbitrary hyperedges, it then
    /// takes the first of the input, and not those that peeling leaves. It passes over [`Self::start`].
    pub as_published: bool,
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
    /// Further baselines, beside popularity. An answer or a frontier of [`Algorithm::Auto`] is never behind one of them,
    /// however early it stops, and an order has no less area.
    pub baselines: Vec<Baseline>,
    /// Whether to record the evidence for the bound.
    pub certify: bool,
    /// Set this flag from any thread to stop with the best answer so far.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Told of better answers and bounds as they are found.
    pub progress: Option<Observer>,
    /// The tuning constants.
    pub parameters: Parameters,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            inner: None,
            epsilon: None,
            polish: false,
            as_published: false,
            time_limit: Some(Duration::from_secs(10)),
            work_limit: None,
            gap: 0.0,
            seed: 0,
            threads: None,
            start: Vec::new(),
            baselines: Vec::new(),
            certify: false,
            interrupt: None,
            progress: None,
            parameters: Parameters::default(),
        }
    }
}

impl Settings {
    /// How many threads a solve may use.
    pub fn thread_count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.unwrap_or_else(cores).clamp(1, MOST_THREADS)
    }

    /// Checks the settings against an input and a question, which the algorithms that pass `answers` can answer.
    pub(crate) fn check(
        &self,
        vertex_count: usize,
        question: &'static str,
        answers: impl Fn(Algorithm) -> bool,
    ) -> Result<(), Error> {
        if self.algorithm != Algorithm::Auto && !answers(self.algorithm) {
            let remedy = Remedy::Set {
                option: "algorithm",
                value: Algorithm::Auto.name(),
            };
            return Err(Cause::WrongAlgorithm {
                algorithm: self.algorithm.name(),
                question,
            }
            .with(remedy));
        }
        if self.as_published && self.polish {
            return Err(Cause::not_with("polish", "an algorithm as it was published").into());
        }
        if self.gap.is_nan() || self.gap < 0.0 {
            return Err(Cause::OutOfRange {
                option: "gap",
                range: "0 or more",
                value: self.gap.to_string(),
            }
            .into());
        }
        for baseline in &self.baselines {
            match baseline {
                Baseline::Scores(scores) => check_scores(scores, vertex_count)?,
                Baseline::Selection(vertices) => check_vertices(vertices, vertex_count)?,
            }
        }
        check_vertices(&self.start, vertex_count)
    }

    /// The same settings, with what is left of the time limit since `started`.
    pub(crate) fn remaining(&self, started: Instant) -> Self {
        Self {
            time_limit: self
                .time_limit
                .map(|limit| limit.saturating_sub(started.elapsed())),
            ..self.clone()
        }
    }

    /// The settings of a solve on the way to the answer, with a share of the limits. Nobody hears of its progress.
    pub(crate) fn portion(&self, share: f64) -> Self {
        let of_time =
            |limit: Duration| Duration::try_from_secs_f64(limit.as_secs_f64() * share).ok();
        Self {
            time_limit: self.time_limit.and_then(of_time),
            work_limit: self.work_limit.map(|limit| (limit as f64 * share) as u64),
            progress: None,
            ..self.clone()
        }
    }

    /// The same with what is left of the limits, after this much `work` since `started`.
    pub(crate) fn after(&self, started: Instant, work: u64) -> Self {
        Self {
            work_limit: self.work_limit.map(|limit| limit.saturating_sub(work)),
            progress: None,
            ..self.remaining(started)
        }
    }

    /// Tells the observer, if there is one, of an objective and its bound.
    pub(crate) fn tell(&self, objective: Decimal, bound: Decimal, started: Instant) {
        self.tell_of("search", objective, bound, started);
    }

    /// Tells the observer, if there is one, of an objective and its bound, and of what improved them.
    pub(crate) fn tell_of(
        &self,
        source: &'static str,
        objective: Decimal,
        bound: Decimal,
        started: Instant,
    ) {
        if let Some(Observer(observe)) = &self.progress {
            observe(Progress {
                objective,
                bound,
                elapsed: started.elapsed(),
                source,
            });
        }
    }

    /// Whether a gap was asked for, and these are within it.
    pub(crate) fn is_close(&self, objective: u128, bound: u128) -> bool {
        self.gap > 0.0 && relative_gap(objective as f64, bound as f64) <= self.gap
    }
}

/// A way to choose without a solver, which a result has to match.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Baseline {
    /// Taking vertices from the highest score per cost down, as [`Model::top`](crate::Model::top) does. There is a
    /// score for each vertex.
    Scores(Vec<f64>),
    /// These vertices, wherever they answer the question.
    Selection(Vec<u32>),
}

pub(crate) fn check_scores(scores: &[f64], vertex_count: usize) -> Result<(), Error> {
    if scores.len() != vertex_count {
        return Err(Error::Invalid(
            "there must be a score for each vertex".into(),
        ));
    }
    Ok(())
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
    /// The heuristic or bound that made this progress.
    pub source: &'static str,
}

/// A function that is told of [`Progress`], possibly on another thread.
#[derive(Clone)]
pub struct Observer(Arc<dyn Fn(Progress) + Send + Sync>);

impl Observer {
    /// Wraps a function.
    pub fn new(observe: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self(Arc::new(observe))
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Observer")
    }
}
