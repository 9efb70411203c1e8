//! The flags that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};
use hyperdense::{Algorithm, Decimal};

use super::{Side, values};

// Which algorithm runs, and for how long.
#[expect(missing_docs, reason = "clap would print it as the help of the subcommand")]
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Solving")]
pub struct Solving {
    /// Stop this long after the command starts, or never with `inf` [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Stop after this many counted steps, such as 2e9, so that a run repeats exactly
    #[arg(long, value_name = "STEPS", value_parser = values::whole::<u64>, allow_negative_numbers = true)]
    pub work_limit: Option<u64>,
    /// Stop once the answer is this close to the bound, such as 0.01 or 1%
    #[arg(long, value_name = "SHARE", value_parser = values::share, allow_negative_numbers = true)]
    pub gap: Option<Decimal>,
    /// The seed of every random choice [default: 0]
    #[arg(long, value_name = "NUMBER")]
    pub seed: Option<u64>,
    /// Start from these vertices: a result, a file, or names with commas between them
    #[arg(long, value_name = "SELECTION", value_parser = Side::list(), value_hint = ValueHint::FilePath)]
    pub start: Option<Side>,
    /// The algorithm [default: auto]
    #[arg(long, value_name = "NAME", value_parser = values::algorithm())]
    pub algorithm: Option<Algorithm>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Solving")]
pub(crate) struct Method {
    /// The algorithm that via-densest or via-min-union calls
    #[arg(long, value_name = "NAME", value_parser = values::algorithm(), hide_possible_values = true)]
    pub(crate) inner: Option<Algorithm>,
    /// The ε of log-density, and of the algorithms that call it
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    pub(crate) epsilon: Option<f64>,
    /// Improve the answer of one of the paper's algorithms by local search
    #[arg(long)]
    pub(crate) polish: bool,
    /// Choose what will hold up on later hyperedges, not what fits these best
    #[arg(long, help_heading = "Judging", conflicts_with = "certificate")]
    pub(crate) robust: bool,
}

// What an answer must respect.
#[expect(missing_docs, reason = "clap would print it as the help of the subcommand")]
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Shaping")]
pub struct Conditions {
    /// Vertices that are already owned, and so free: a file, or names with commas between them
    #[arg(long, value_name = "LIST", value_parser = Side::list(), value_hint = ValueHint::FilePath)]
    pub have: Vec<Side>,
    /// Vertices that may not be chosen
    #[arg(long, value_name = "LIST", value_parser = Side::list(), value_hint = ValueHint::FilePath)]
    pub exclude: Vec<Side>,
    /// Hyperedges that must be covered
    #[arg(long, value_name = "LIST", value_parser = Side::list(), value_hint = ValueHint::FilePath)]
    pub require: Vec<Side>,
    /// Skip listed vertices that are not in the input, with a note instead of an error
    #[arg(long)]
    pub skip_unknown: bool,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Judging")]
pub(crate) struct Judging {
    /// Show what each chosen vertex is worth, what to add next, and the near misses
    #[arg(long)]
    pub(crate) explain: bool,
    /// Choose on the first hyperedges and score on this last share of them, such as 20%
    #[arg(long, value_name = "SHARE", value_parser = values::share, allow_negative_numbers = true)]
    pub(crate) holdout: Option<Decimal>,
}

// The form of the result, and where it goes.
#[expect(missing_docs, reason = "clap would print it as the help of the subcommand")]
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Writing")]
pub struct Writing {
    /// Print the whole result as JSON
    #[arg(long, conflicts_with_all = ["csv", "bed"])]
    pub json: bool,
    /// Print the result as a table
    #[arg(long, conflicts_with = "bed")]
    pub csv: bool,
    /// Print the chosen segments as BED, without the summary
    #[arg(long)]
    pub bed: bool,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// What the summary and the report call vertices and hyperedges, such as products,orders
    #[arg(long, value_name = "ITEMS,SETS", value_parser = values::two_words)]
    pub nouns: Option<(String, String)>,
    /// Print no notes and no progress
    #[arg(short, long)]
    pub quiet: bool,
}
