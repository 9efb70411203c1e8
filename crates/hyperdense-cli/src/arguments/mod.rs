//! The command line. Doc comments on clap's types are the text of `--help`.

mod groups;
mod reading;
mod request;
mod side;
mod tools;
mod values;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use hyperdense::{Decimal, Target};

pub use groups::{Conditions, Solving, Writing};
use groups::{Judging, Method};
pub use reading::Reading;
pub use request::{Asked, Request};
pub use side::Side;
pub(crate) use tools::{Convert, Destination, Generate, Kind, Uniform};

/// Which k items complete the most sets? Which fewest items complete p sets?
///
/// An item is a vertex and a set is a hyperedge, which counts only when all of its vertices are chosen.
/// Every answer comes with a bound that says how far from the best it can be.
#[derive(Parser)]
#[command(name = "hyperdense", bin_name = "hyperdense", version, max_term_width = 110)]
#[command(after_help = "Example:\n  hyperdense densest orders.csv -k 500 --edge order --vertex product")]
pub(crate) enum Command {
    #[command(flatten)]
    Ask(Box<Questions>),
    /// Write a file in another format, or as an integer program
    #[command(after_help = "Examples:
  hyperdense convert orders.csv --to hmetis -o orders.hgr
  hyperdense convert orders.csv --to lp -k 500 -o orders.lp")]
    Convert(Box<Convert>),
    /// Make a random input
    #[command(after_help = "Example:\n  hyperdense generate orders --orders 100000 --items 5000 -o orders.txt")]
    Generate(Generate),
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(hyperdense completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

// Deferring builds only the flags of the subcommand that runs, which shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Questions {
    /// The most sets that a budget of items completes
    #[command(after_help = "Examples:
  hyperdense densest orders.csv -k 500 --edge order --vertex product
  hyperdense densest recipes.csv -k 25 --costs prices.csv --have salt,pepper --explain")]
    Densest {
        /// How many vertices to choose or, with costs, the most to spend [default for sukp: its capacity]
        #[arg(short = 'k', long, allow_negative_numbers = true)]
        budget: Option<Decimal>,
        /// Spend the rest of the budget on vertices that complete nothing
        #[arg(long)]
        fill: bool,
        #[command(flatten)]
        single: Single,
    },
    /// The fewest items that complete a number or share of the sets
    #[command(after_help = "Example:\n  hyperdense min-union syscalls.csv -p 80% --edge program --vertex syscall")]
    MinUnion {
        /// How many hyperedges to cover: a number, a weight, or a share such as 80%
        #[arg(short = 'p', long, allow_hyphen_values = true)]
        target: Target,
        #[command(flatten)]
        single: Single,
    },
    /// The densest group: the most sets per item
    #[command(after_help = "Example:\n  hyperdense min-expansion friendships.txt --format graph")]
    MinExpansion {
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        certifying: Certifying,
    },
    /// The best answer at every budget, to see where more items stop paying
    #[command(after_help = "Example:\n  hyperdense frontier orders.csv --max-k 2000 --report frontier.html")]
    Frontier(Curve),
    /// One sequence of items that is good at every step
    #[command(after_help = "Example:\n  hyperdense order phrases.csv --edge 1 --have known-words.txt --csv")]
    Order(Curve),
    /// Count what a selection of your own completes
    #[command(after_help = "Example:\n  hyperdense evaluate orders.csv stocked.txt --explain")]
    Evaluate {
        #[command(flatten)]
        given: Given,
        /// A result, a file that lists vertices, or names with commas between them
        #[arg(value_parser = Side::list(), value_hint = clap::ValueHint::FilePath, help_heading = None, index = 2)]
        selection: Side,
        #[command(flatten)]
        judging: Judging,
    },
    /// Check a result or a certificate against its input
    #[command(after_help = "Example:
  hyperdense densest orders.csv -k 500 --certificate proof.json
  hyperdense verify orders.csv proof.json")]
    Verify {
        #[command(flatten)]
        given: Given,
        /// What --json or --certificate wrote
        #[arg(value_parser = Side::file(), value_hint = clap::ValueHint::FilePath, help_heading = None, index = 2)]
        result: Side,
        #[command(flatten)]
        _no_table: NoTable,
    },
    /// Show how a file is read
    #[command(after_help = "Example:\n  hyperdense info export.xlsx --sheet Orders")]
    Info {
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        writing: Writing,
        #[command(flatten)]
        _no_table: NoTable,
    },
}

#[derive(Args)]
pub(crate) struct Given {
    #[command(flatten)]
    conditions: Conditions,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub(crate) struct Search {
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    judging: Judging,
    #[command(flatten)]
    given: Given,
}

#[derive(Args)]
pub(crate) struct Single {
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    certifying: Certifying,
    #[command(flatten)]
    reporting: Reporting,
}

#[derive(Args)]
pub(crate) struct Curve {
    /// The largest budget to look at [default: the cost of all vertices]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    max_k: Option<Decimal>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    reporting: Reporting,
}

#[derive(Args)]
pub(crate) struct Certifying {
    /// Write the answer and the evidence for its bound, for `verify`
    #[arg(long, value_name = "FILE", help_heading = "Writing", conflicts_with = "holdout")]
    certificate: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Reporting {
    /// Write a web page that works offline
    #[arg(long, value_name = "FILE.html", help_heading = "Writing")]
    report: Option<PathBuf>,
}

// Hides the flags for tables from a subcommand that has none.
#[derive(Args)]
#[command(mut_arg("csv", |flag| flag.hide(true)), mut_arg("bed", |flag| flag.hide(true)))]
pub(crate) struct NoTable {}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_arguments_are_consistent() {
        super::Command::command().debug_assert();
    }
}
