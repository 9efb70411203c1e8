//! The one table of options. The fields of a request, the command's flags and Python's keywords all come from it.
//!
//! A row is one line of help, and then `name: Type = PARSER, TASKS, extras();`. With `name => reading` in place of the
//! type, the value goes to the field of that name in `ReadOptions`. The parsers are in `values.rs`, and the extras are
//! the methods of [`Spec`].

use std::path::PathBuf;
use std::time::Duration;

use hyperdense::{Algorithm, Decimal, Differ, Target, Tolerance};

use super::side::Side;
use super::spec::{Fill, Slot, Spec, options};
use super::task::Task::{self, *};
use super::values::*;

const ALL: &[Task] = Task::ALL;
const RESULTS: &[Task] = &[
    Densest,
    MinUnion,
    MinExpansion,
    Frontier,
    Order,
    Evaluate,
    Verify,
    Info,
];
const CONDITIONED: &[Task] = &[
    Densest,
    MinUnion,
    MinExpansion,
    Frontier,
    Order,
    Evaluate,
    Verify,
    Convert,
];
const ANSWERS: &[Task] = &[Densest, MinUnion, MinExpansion, Frontier, Order, Evaluate];
const SEARCHES: &[Task] = &[Densest, MinUnion, MinExpansion, Frontier, Order];
const REPORTS: &[Task] = &[Densest, MinUnion, Frontier, Order];
const CHOICES: &[Task] = &[Densest, MinUnion];

/// The options of `min-expansion` that are about a single selection, which layers are not.
const NOT_FOR_LAYERS: &[&str] = &[
    "current",
    "holdout_from",
    "require",
    "include",
    "limit",
    "max_changes",
    "explain",
    "holdout",
    "bed",
    "gap",
    "start",
    "algorithm",
];

options! {
    "Arguments" {
        /// The input: one file or several, a folder, or - for standard input
        file: Vec<Side> = FILES, ALL, positional(), repeated(), reading();
        /// A result, a file that lists vertices, or names with commas between them
        selection: Option<Side> = LIST, &[Evaluate], positional(), placeholder("SELECTION");
        /// A result as JSON, or a certificate
        result: Option<Side> = FILE, &[Verify], positional(), placeholder("RESULT");
    }
    "Common options" {
        /// The format to write; lp is the integer program for -k or -p
        to: Option<Destination> = DESTINATION, &[Convert], needed_by(&[Convert]);
        /// How many vertices to choose or, with costs, the most to spend [default for sukp: its capacity]
        budget: Option<Decimal> = AMOUNT, &[Densest, Convert], short('k'), conflicts(&["target"]);
        /// How many hyperedges to cover: a number, a weight, or a share such as 80%
        target: Option<Target> = TARGET, &[MinUnion, Convert], short('p'), needed_by(&[MinUnion]);
        /// The largest budget to look at [default: the cost of all vertices]
        max_k: Option<Decimal> = AMOUNT, &[Frontier, Order, Evaluate];
        /// Score the selection as a sequence, step by step, as order scores its own
        in_order: bool = SWITCH, &[Evaluate], conflicts(&["connected", "bed"]);
        /// Go on with the densest part of the rest, until every vertex has a layer
        layers: bool = SWITCH, &[MinExpansion], conflicts(NOT_FOR_LAYERS);
        /// The columns that name a hyperedge, each a name, a position from 1, or a pattern such as 'item*'
        edge => reading = COLUMNS, ALL, repeated(), reading();
        /// The columns that hold vertices
        vertex => reading = COLUMNS, ALL, repeated(), reading();
        /// The column of each hyperedge's weight, such as the value of an order's lines
        weight_column => reading = COLUMN, ALL, reading();
        /// Stop this long after the start, or never with inf [default: 10]
        time_limit: Option<Duration> = SECONDS, SEARCHES;
        /// Write to this file instead of standard output; .json, .csv, .xlsx and .html choose its form
        output: Option<PathBuf> = OUTPUT, ALL, short('o'), command_only();
        /// Write a web page that works offline
        report: Option<PathBuf> = OUTPUT, REPORTS, placeholder("FILE.html");
    }
    "Costs and weights" {
        /// A table of vertex names and costs [default: each costs 1]
        costs: Option<Side> = FILE, ALL, reading();
        /// The column of each vertex's cost
        cost_column => reading = COLUMN, ALL, reading();
        /// The column that multiplies each row's weight, such as the quantity beside a unit price
        quantity_column => reading = COLUMN, ALL, reading();
        /// Whether a hyperedge's weight is the sum of its rows, or is stated on its first [default: detect it]
        weight_by => reading = WEIGHT_BY, ALL, reading();
        /// A table of hyperedge names and weights [default: each weighs 1]
        weights: Option<Side> = FILE, ALL, reading();
    }
    "Choosing rows" {
        /// Read only the rows that pass a test on the input or the catalogue, such as 'quantity>0' or 'date>=2025-01-01'
        r#where => reading = TESTS, ALL, repeated(), reading();
        /// Leave out each hyperedge that has a row which passes a test, such as 'status=cancelled'
        drop_edges => reading = TESTS, ALL, repeated(), reading();
        /// Keep only the hyperedges that have at least this many vertices
        min_size => reading = COUNT, ALL, reading();
        /// Keep only the hyperedges that have at most this many vertices
        max_size => reading = COUNT, ALL, reading();
        /// Of hyperedges that have the same vertices, keep only the first
        distinct => reading = SWITCH, ALL, reading();
        /// A row with a blank key continues the hyperedge above it [default: where the file plainly means it]
        fill_down => reading = SWITCH, ALL, conflicts(&["no_fill_down"]), reading();
        /// A row with a blank key is skipped
        no_fill_down: bool = SWITCH, ALL, reading();
    }
    "Rules for when a hyperedge counts" {
        /// An inner list, or names with this between them in one cell, is a need that any of them meets [default: |]
        any_of => reading = CHOICE_SEPARATOR, ALL, reading();
        /// Rows of a vertex and another that may stand in for it
        substitutes: Option<Side> = FILE, ALL, reading();
        /// A hyperedge counts with this many of its needs unmet, or this share, such as 20%
        missing: Option<Tolerance> = MISSING, ALL, conflicts(&["at_least"]), reading();
        /// A hyperedge counts once this many of its needs are met
        at_least: Option<Tolerance> = AT_LEAST, ALL, reading();
        /// The column that says how many copies of its vertex a hyperedge needs
        copies_column => reading = COLUMN, ALL, reading();
        /// Rows of a vertex and another without which it cannot be chosen
        prerequisites: Option<Side> = FILE, ALL, reading();
        /// Rows of a vertex and its group, or the name of a column of the catalogue
        groups: Option<Side> = FILE, ALL, reading();
        /// The most that the chosen vertices of a group may cost
        group_budget: Vec<(String, Decimal)> = BUDGETS, ALL, repeated(), reading();
    }
    "Planning a range" {
        /// A table with a row for each vertex, from which names, costs, groups and the columns of limits may come
        catalog: Option<Side> = FILE, ALL, reading();
        /// The column of the catalogue, or of the labels, that holds names for people
        name_column => reading = COLUMN, ALL, reading();
        /// The vertices that are in use now, to compare the answer with
        current: Option<Side> = LIST, CONDITIONED;
        /// The column of dates or numbers that puts the hyperedges in order, or two such as date,time
        time_column => reading = COLUMN, ALL, reading();
        /// Make one list for each value of this column, such as a store
        by => reading = COLUMN, &[Densest, MinUnion, Verify, Info], conflicts(&["require", "certificate"]), reading();
        /// Choose on the hyperedges before this date or number, and score on the rest
        holdout_from: Option<String> = NAME, ANSWERS, placeholder("DATE"), conflicts(&["holdout", "certificate"]);
        /// Count a hyperedge half for each such span of its age: 90d, 8w, a number, or a share of all the time
        half_life: Option<HalfLife> = HALF_LIFE, CHOICES, conflicts(&["certificate"]);
    }
    "Conditions on the answer" {
        /// Vertices that are already owned, and so free: a file, or names with commas between them
        have: Vec<Side> = LISTS, CONDITIONED, repeated();
        /// Vertices that may not be chosen
        exclude: Vec<Side> = LISTS, CONDITIONED, repeated();
        /// Hyperedges that must be covered
        require: Vec<Side> = LISTS, CONDITIONED, repeated();
        /// Vertices that must be chosen, and that take up the budget and the limits
        include: Vec<Side> = LISTS, CONDITIONED, repeated();
        /// A limit on a sum over the chosen vertices, such as 'volume<=5000', 'count>=200 where brand=own' or 'count<=25 per category'
        limit: Vec<String> = TESTS, CONDITIONED, repeated(), placeholder("LIMIT");
        /// At most this many of the chosen vertices may be new to the current ones
        max_changes: Option<u64> = STEPS, CONDITIONED, placeholder("N");
        /// The chosen vertices must be joined by the hyperedges that they complete
        connected: bool = SWITCH, &[Densest, MinUnion, Evaluate, Verify], conflicts(&["fill", "robust", "half_life"]);
        /// Choose only vertices within this many hyperedges of an included one
        hops: Option<u32> = HOPS, &[Densest, MinUnion, Frontier, Order, Evaluate, Verify];
        /// Skip listed vertices that are not in the input, with a note instead of an error
        skip_unknown: bool = SWITCH, CONDITIONED;
        /// Spend the rest of the budget on vertices that complete nothing
        fill: bool = SWITCH, &[Densest];
    }
    "Explaining and testing the answer" {
        /// Show what each chosen vertex is worth, what to add next, and the near misses
        explain: bool = SWITCH, ANSWERS;
        /// With explain, also show what is lost without each vertex once the rest is chosen anew
        replan: bool = SWITCH, CHOICES, conflicts(&["robust", "half_life"]);
        /// Find this many more answers, each the best that differs from all before it
        alternatives: Option<u64> = SOLVES, CHOICES, conflicts(&["robust", "half_life", "fill"]);
        /// How many vertices of each earlier answer an alternative leaves out, or all [default: 1]
        differ: Option<Differ> = DIFFER, CHOICES;
        /// Choose on the first hyperedges and score on the last: a share such as 20%, or a span of time such as 8w
        holdout: Option<Decimal> = HELD_SHARE, ANSWERS;
        /// After the test on a holdout, choose again on all hyperedges with the same settings
        refit: bool = SWITCH, CHOICES;
        /// Plan again for each of the last N spans of the holdout, from the hyperedges before it
        backtest: Option<u64> = SOLVES, CHOICES, conflicts(&["holdout_from", "by"]);
        /// Choose what will hold up on later hyperedges, not what fits these best
        robust: bool = SWITCH, CHOICES;
        /// Write the answer and the evidence for its bound, for verify
        certificate: Option<PathBuf> = OUTPUT, &[Densest, MinUnion, MinExpansion, Frontier], conflicts(&["holdout", "robust"]);
    }
    "Output" {
        /// Print the whole result as JSON
        json: bool = SWITCH, RESULTS, conflicts(&["csv", "bed"]), command_only();
        /// Print the result as a table
        csv: bool = SWITCH, ANSWERS, conflicts(&["bed"]), command_only();
        /// Print the chosen segments as BED, without the summary
        bed: bool = SWITCH, &[Densest, MinUnion, MinExpansion, Evaluate], command_only();
        /// What the summary and the report call vertices and hyperedges, such as products,orders
        nouns: Option<(String, String)> = NOUNS, RESULTS;
        /// The title of the report and the workbook
        title: Option<String> = NAME, ANSWERS, placeholder("TEXT");
        /// The unit of the weights, such as € or kg
        unit: Option<String> = NAME, RESULTS, placeholder("TEXT");
        /// Print no notes and no progress
        quiet: bool = SWITCH, ALL, short('q');
        /// Log each better answer and bound, and what each technique did; with info, show why the input is read so
        verbose: bool = SWITCH, &[Densest, MinUnion, MinExpansion, Frontier, Order, Info], short('v');
    }
    "Reading the input" {
        /// The input's format [default: detect it]
        format => reading = FORMAT, ALL, reading();
        /// Each file is one hyperedge, of everything in it
        each_file => reading = SWITCH, ALL, reading();
        /// Cut running text into its words or its characters
        tokens => reading = TOKENS, ALL, reading();
        /// The sheet of a workbook
        sheet => reading = NAME, ALL, reading();
        /// The column where each interval starts
        start_column => reading = COLUMN, ALL, reading();
        /// The column where each interval ends
        end_column => reading = COLUMN, ALL, reading();
        /// Treat names that differ only by case as one
        ignore_case => reading = SWITCH, ALL, reading();
        /// A file whose lines list names that are one vertex
        aliases: Option<Side> = FILE, ALL, reading();
        /// Names for numbered vertices, one on each line
        labels: Option<Side> = FILE, ALL, reading();
        /// Swap vertices and hyperedges
        transpose => reading = SWITCH, ALL, reading();
        /// The first row names the columns
        header => reading = SWITCH, ALL, conflicts(&["no_header"]), reading();
        /// The first row is data
        no_header: bool = SWITCH, ALL, reading();
        /// Skip this many lines at the top
        skip_rows => reading = COUNT, ALL, reading();
        /// What parts the fields: comma, semicolon, tab, pipe, space, aligned, first-space, none, or one character
        separator => reading = SEPARATOR, ALL, reading();
        /// A cell holds several vertices with this character between them
        split => reading = CHARACTER, ALL, reading();
        /// The text encoding, such as utf-16le or windows-1252
        encoding => reading = NAME, ALL, reading();
        /// 03/04/2025 is 3 April
        day_first => reading = SWITCH, ALL, conflicts(&["month_first"]), reading();
        /// 03/04/2025 is 4 March
        month_first: bool = SWITCH, ALL, reading();
        /// 1,500 is one and a half
        decimal_comma => reading = SWITCH, ALL, conflicts(&["decimal_point"]), reading();
        /// 1.500 is one and a half
        decimal_point: bool = SWITCH, ALL, reading();
    }
    "Tuning the search" {
        /// Stop once the answer is this close to the bound, such as 0.01 or 1%
        gap: Option<Decimal> = SHARE, SEARCHES;
        /// Stop after this many counted steps, such as 2e9, so that a run repeats exactly
        work_limit: Option<u64> = STEPS, SEARCHES;
        /// The seed of every random choice [default: 0]
        seed: Option<u64> = SEED, SEARCHES;
        /// How many threads read and solve [default: all cores]
        threads: Option<usize> = THREADS, ALL;
        /// Start from these vertices: a result, a file, or names with commas between them
        start: Option<Side> = LIST, SEARCHES, placeholder("SELECTION");
        /// The algorithm [default: auto]
        algorithm: Option<Algorithm> = ALGORITHM, SEARCHES;
        /// The algorithm that via-densest or via-min-union calls
        inner: Option<Algorithm> = ALGORITHM, CHOICES;
        /// The ε of log-density, and of the algorithms that call it
        epsilon: Option<f64> = NUMBER, CHOICES;
        /// Improve the answer of one of the paper's algorithms by local search
        polish: bool = SWITCH, CHOICES;
        /// Run one of the paper's algorithms without our additions
        as_published: bool = SWITCH, CHOICES, conflicts(&["polish"]);
        /// Set one of the solver's tuning constants, whose names may change between releases
        param: Vec<(String, String)> = ASSIGNMENTS, SEARCHES, repeated();
    }
}
