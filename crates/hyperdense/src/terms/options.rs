//! Conditions and settings in one value, for the functions that take no [`Model`](crate::Model).

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::model::Limit;
use crate::terms::{Algorithm, Baseline, Conditions, Observer, Parameters, Settings};

/// The [`Conditions`] and the [`Settings`] of a question, in one value.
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
    /// See [`Settings::algorithm`].
    pub algorithm: Algorithm,
    /// See [`Settings::inner`].
    pub inner: Option<Algorithm>,
    /// See [`Settings::epsilon`].
    pub epsilon: Option<f64>,
    /// See [`Settings::polish`].
    pub polish: bool,
    /// See [`Settings::as_published`].
    pub as_published: bool,
    /// See [`Settings::time_limit`].
    pub time_limit: Option<Duration>,
    /// See [`Settings::work_limit`].
    pub work_limit: Option<u64>,
    /// See [`Settings::gap`].
    pub gap: f64,
    /// See [`Settings::seed`].
    pub seed: u64,
    /// See [`Settings::threads`].
    pub threads: Option<usize>,
    /// See [`Settings::start`].
    pub start: Vec<u32>,
    /// See [`Settings::baselines`].
    pub baselines: Vec<Baseline>,
    /// See [`Conditions::fill`].
    pub fill: bool,
    /// See [`Conditions::have`].
    pub have: Vec<u32>,
    /// See [`Conditions::have_copies`].
    pub have_copies: Vec<u32>,
    /// See [`Conditions::exclude`].
    pub exclude: Vec<u32>,
    /// See [`Conditions::require`].
    pub require: Vec<u32>,
    /// See [`Conditions::include`].
    pub include: Vec<u32>,
    /// See [`Conditions::limits`].
    pub limits: Vec<Limit>,
    /// See [`Conditions::connected`].
    pub connected: bool,
    /// See [`Conditions::hops`].
    pub hops: Option<u32>,
    /// See [`Settings::certify`].
    pub certify: bool,
    /// See [`Settings::interrupt`].
    pub interrupt: Option<Arc<AtomicBool>>,
    /// See [`Settings::progress`].
    pub progress: Option<Observer>,
    /// See [`Settings::parameters`].
    pub parameters: Parameters,
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Conditions::default(), Settings::default())
    }
}

/// Writes the conversions from one list of each half's fields. A field that is in no list does not compile.
macro_rules! halves {
    (conditions: $($asked:ident),+; settings: $($setting:ident),+;) => {
        impl Options {
            /// Joins the two halves.
            pub fn new(conditions: Conditions, settings: Settings) -> Self {
                Self { $($asked: conditions.$asked,)+ $($setting: settings.$setting,)+ }
            }

            /// The half that says what is asked.
            pub fn conditions(&self) -> Conditions {
                Conditions { $($asked: self.$asked.clone(),)+ }
            }

            /// The half that says how hard to try.
            pub fn settings(&self) -> Settings {
                Settings { $($setting: self.$setting.clone(),)+ }
            }
        }
    };
}

halves! {
    conditions: have, have_copies, exclude, require, include, limits, fill, connected, hops;
    settings: algorithm, inner, epsilon, polish, as_published, time_limit, work_limit, gap, seed, threads, start, baselines,
        certify, interrupt, progress, parameters;
}
