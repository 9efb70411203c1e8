//! What the filters did, over all the files of an input.

use crate::message::{Notes, Remark, counted, quoted, switch};

/// What one test did.
pub(super) struct TestOutcome {
    /// As it was typed.
    pub(super) test: String,
    pub(super) drops_edges: bool,
    /// How many rows it caught.
    pub(super) rows: u64,
    /// Whether a cell differed from its value by case alone.
    pub(super) has_met_other_case: bool,
}

#[derive(Default)]
pub(crate) struct Filtering {
    pub(super) outcomes: Vec<TestOutcome>,
}

impl Filtering {
    /// Whether a row passed a test of `drop_edges`.
    pub(crate) fn has_dropped(&self) -> bool {
        self.outcomes
            .iter()
            .any(|outcome| outcome.drops_edges && outcome.rows > 0)
    }

    /// Adds what the same tests did to another file.
    pub(crate) fn add(&mut self, other: &Self) {
        for (own, other) in self.outcomes.iter_mut().zip(&other.outcomes) {
            own.rows += other.rows;
            own.has_met_other_case |= other.has_met_other_case;
        }
    }

    /// A clause on each test. One that did nothing may be misspelt, so that gets a note.
    pub(crate) fn account(&self, notes: &mut Notes) -> Vec<String> {
        let mut clauses = Vec::new();
        for outcome in &self.outcomes {
            let test = quoted(&outcome.test);
            if outcome.rows == 0 {
                notes.once(None, format!("the test {test} leaves nothing out"));
            }
            if outcome.has_met_other_case {
                let remark = Remark::from(format!(
                    "some cells differ from the value in {test} by their case alone"
                ));
                notes.once(
                    None,
                    remark.remedy([switch("ignore_case")], "they mean the same"),
                );
            }
            let rows = counted(outcome.rows as usize, "row");
            clauses.push(if outcome.drops_edges {
                format!("each hyperedge left out whole that has a row with {test} ({rows} in all)")
            } else {
                format!("{rows} left out by {test}")
            });
        }
        clauses
    }
}
