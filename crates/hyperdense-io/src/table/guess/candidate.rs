//! One way to read a table, with what speaks for it and against it.

use crate::Format;
use crate::message::{Setting, set};
use crate::table::{Grid, Plan};

/// Fewer rows than this may show a pattern by chance, such as columns that share no name.
pub(super) const TELLING_ROWS: usize = 8;

/// How far a reading can be relied on if it wins. The lowest of its parts counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trust {
    /// The reading is only ever offered.
    Doubtful,
    /// The reading is taken with a note, since a table that is sorted by its items looks the same as one sorted by its keys.
    ByDataAlone,
    #[default]
    Full,
}

#[derive(Clone, Debug)]
struct Clue {
    points: f64,
    reason: &'static str,
    is_doubt: bool,
}

/// The clues on a reading, or on its key or its item.
#[derive(Clone, Debug, Default)]
pub(super) struct ReadingEvidence {
    clues: Vec<Clue>,
    pub(super) trust: Trust,
}

impl ReadingEvidence {
    pub(super) fn add(&mut self, points: f64, reason: &'static str) {
        if points != 0.0 {
            self.clues.push(Clue {
                points,
                reason,
                is_doubt: false,
            });
        }
    }

    /// Adds a clue with which the reading is not taken unasked, whatever its score.
    pub(super) fn doubt(&mut self, points: f64, reason: &'static str) {
        self.clues.push(Clue {
            points,
            reason,
            is_doubt: true,
        });
        self.trust = Trust::Doubtful;
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.clues.extend(other.clues.iter().cloned());
        self.trust = self.trust.min(other.trust);
    }

    pub(super) fn total(&self) -> f64 {
        self.clues.iter().map(|clue| clue.points).sum()
    }

    pub(super) fn first_doubt(&self) -> Option<&'static str> {
        self.clues
            .iter()
            .find(|clue| clue.is_doubt)
            .map(|clue| clue.reason)
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = String> {
        let line = |clue: &Clue| {
            let doubt = if clue.is_doubt { " (a doubt)" } else { "" };
            format!("{:+13.1}  {}{doubt}", clue.points, clue.reason)
        };
        self.clues.iter().map(line)
    }
}

/// How far a pattern can be believed after so many cases of it, from 0 to 1.
pub(super) fn certainty(cases: usize) -> f64 {
    cases as f64 / (cases as f64 + 2.0)
}

/// `part` over `whole`, which is 0 of nothing.
pub(super) fn share(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

pub(super) struct CandidateReading {
    pub(super) plan: Plan,
    /// What one hyperedge then is.
    pub(super) meaning: String,
    pub(super) evidence: ReadingEvidence,
    /// The options that ask for the reading, beside those for the columns of its plan.
    options: Vec<Setting>,
}

impl CandidateReading {
    pub(super) fn new(
        given: &Plan,
        format: impl Into<Option<Format>>,
        meaning: impl Into<String>,
    ) -> Self {
        Self {
            plan: Plan {
                format: format.into(),
                ..given.clone()
            },
            meaning: meaning.into(),
            evidence: ReadingEvidence::default(),
            options: Vec::new(),
        }
    }

    /// The reading in which every field is an item. `format` is `None` if the lists may yet turn out to be a graph.
    pub(super) fn lists(given: &Plan, format: Option<Format>) -> Self {
        Self::new(given, format, "one hyperedge per row, of all its fields")
            .with_option("format", "lists")
    }

    /// The reading in which each row has the two ends of an edge.
    pub(super) fn graph(given: &Plan) -> Self {
        Self::new(given, Format::Graph, "one edge of a graph per row")
            .with_option("format", "graph")
    }

    pub(super) fn with_option(mut self, keyword: &'static str, value: impl ToString) -> Self {
        self.options.push(set(keyword, value));
        self
    }

    pub(super) fn with_clue(mut self, points: f64, reason: &'static str) -> Self {
        self.evidence.add(points, reason);
        self
    }

    pub(super) fn with_doubt(mut self, points: f64, reason: &'static str) -> Self {
        self.evidence.doubt(points, reason);
        self
    }

    pub(super) fn score(&self) -> f64 {
        self.evidence.total()
    }

    /// The options to add to those that were given.
    pub(super) fn settings(&self, given: &Plan, grid: &Grid<'_>) -> Vec<Setting> {
        let (mut settings, later): (Vec<Setting>, Vec<Setting>) = self
            .options
            .iter()
            .cloned()
            .partition(|option| option.keyword == "format");
        if self.plan.edge != given.edge {
            settings.push(set("edge", grid.argument(&self.plan.edge)));
        }
        if self.plan.vertex != given.vertex {
            settings.push(set("vertex", grid.argument(&self.plan.vertex)));
        }
        settings.extend(later);
        settings
    }
}
