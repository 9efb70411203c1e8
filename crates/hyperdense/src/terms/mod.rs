//! What a caller names: the question, its conditions and settings, and the solution that comes back.

mod algorithm;
mod conditions;
mod layers;
mod options;
mod parameters;
mod question;
mod settings;
mod solution;
mod statistics;

pub use algorithm::Algorithm;
pub use conditions::Conditions;
pub(crate) use conditions::check_vertices;
pub use layers::{Layer, Layers};
pub use options::Options;
pub use parameters::Parameters;
pub(crate) use question::share_of;
pub use question::{Differ, Question, Target};
pub(crate) use settings::check_scores;
pub use settings::{Baseline, Observer, Progress, Settings};
pub use solution::{Expansion, Solution, Status, StopReason};
pub(crate) use solution::{gap_between, relative_gap};
pub(crate) use statistics::PEELING;
pub use statistics::{Candidate, Size, Statistics, Tally};
