//! The arguments of `generate`. Their doc comments are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand};
use hyperdense_app::whole;
use hyperdense_io::Export;

#[derive(Args)]
#[command(subcommand_value_name = "KIND", subcommand_help_heading = "Kinds")]
pub(crate) struct Generate {
    #[command(subcommand)]
    pub(crate) kind: RandomInput,
    /// The seed of every random choice
    #[arg(
        long,
        value_name = "NUMBER",
        default_value_t = 0,
        global = true,
        display_order = 100
    )]
    pub(crate) seed: u64,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE", global = true, display_order = 100)]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Subcommand)]
pub(crate) enum RandomInput {
    /// Different hyperedges of one size, each as likely as any other
    #[command(
        after_help = "Example:\n  hyperdense generate random --vertices 2000 --rank 3 --edges 100000"
    )]
    Random(UniformFlags),
    /// A random hypergraph with a denser one hidden in it
    #[command(after_help = "Example:
  hyperdense generate planted --vertices 2000 -k 50 --planted-log-density 1 --answer hidden.txt")]
    Planted {
        #[command(flatten)]
        uniform: UniformFlags,
        /// How many vertices hold the hidden hypergraph
        #[arg(short = 'k', long, value_name = "COUNT", value_parser = whole::<u32>, default_value_t = 20)]
        planted_vertices: u32,
        /// How many hyperedges it has
        #[arg(long, value_name = "COUNT", value_parser = whole::<u32>, conflicts_with = "planted_log_density")]
        planted_edges: Option<u32>,
        /// Its log-density
        #[arg(long, value_name = "POWER", default_value_t = 1.0)]
        planted_log_density: f64,
        /// Write its vertices to this file
        #[arg(long, value_name = "FILE")]
        answer: Option<PathBuf>,
    },
    /// An order log in which item i is about as likely as 1/i
    #[command(
        after_help = "Example:\n  hyperdense generate orders --orders 1e7 --items 1e6 --size 5 -o orders.txt"
    )]
    Orders {
        /// How many orders
        #[arg(long, value_name = "COUNT", value_parser = whole::<u32>, default_value_t = 10_000)]
        orders: u32,
        /// How many items
        #[arg(long, value_name = "COUNT", value_parser = whole::<u32>, default_value_t = 1000)]
        items: u32,
        /// The mean size of an order
        #[arg(long, value_name = "NUMBER", default_value_t = 5.0)]
        size: f64,
        /// Give every order exactly that size
        #[arg(long)]
        exact_size: bool,
        /// Repeat no order; with --size 2 --exact-size this makes a simple graph
        #[arg(long)]
        distinct: bool,
        /// The format to write
        #[arg(long, value_name = "FORMAT", value_parser = export(), default_value = "lists")]
        to: Export,
    },
    /// Intervals at random places, as BED
    #[command(after_help = "Example:
  hyperdense generate intervals --planted-intervals 200 --window 2000 --answer window.bed")]
    Intervals {
        /// How many intervals lie anywhere
        #[arg(long, value_name = "COUNT", value_parser = whole::<u32>, default_value_t = 1000)]
        intervals: u32,
        /// How many chromosomes
        #[arg(long, value_name = "COUNT", value_parser = whole::<u32>, default_value_t = 1)]
        tracks: u32,
        /// The length of each
        #[arg(long, value_name = "LENGTH", value_parser = whole::<u64>, default_value_t = 1_000_000)]
        track_length: u64,
        /// The mean length of an interval
        #[arg(long, value_name = "LENGTH", default_value_t = 500.0)]
        mean_length: f64,
        /// How many more intervals lie inside one hidden window
        #[arg(long, value_name = "COUNT", value_parser = whole::<u32>, requires = "window")]
        planted_intervals: Option<u32>,
        /// The length of that window
        #[arg(long, value_name = "LENGTH", value_parser = whole::<u64>, requires = "planted_intervals")]
        window: Option<u64>,
        /// Write the window to this file
        #[arg(long, value_name = "FILE", requires = "window")]
        answer: Option<PathBuf>,
    },
}

#[derive(Args)]
pub(crate) struct UniformFlags {
    /// How many vertices
    #[arg(long, value_name = "COUNT", value_parser = whole::<u32>, default_value_t = 100)]
    pub(crate) vertices: u32,
    /// How many vertices each hyperedge has
    #[arg(long, value_name = "COUNT", default_value_t = 3)]
    pub(crate) rank: u32,
    /// How many hyperedges
    #[arg(long, value_name = "COUNT", value_parser = whole::<u32>, conflicts_with = "log_density")]
    pub(crate) edges: Option<u32>,
    /// Give n vertices an average degree of n to this power
    #[arg(long, value_name = "POWER", default_value_t = 0.5)]
    pub(crate) log_density: f64,
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = export(), default_value = "lists")]
    pub(crate) to: Export,
}

fn export() -> impl TypedValueParser<Value = Export> {
    PossibleValuesParser::new(Export::ALL.iter().map(|export| export.name()))
        .try_map(|name| name.parse())
}
