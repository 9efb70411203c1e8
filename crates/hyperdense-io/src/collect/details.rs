//! What the rows of a table say of their hyperedges, beside members and weights.

use super::{RowValues, StatedAmount, Token};
use crate::pipeline::Time;

/// A need with a choice or with copies, before its vertices have numbers.
#[derive(Clone, Debug)]
pub(crate) struct RawNeed {
    pub(crate) edge: u32,
    pub(crate) vertices: Vec<Token>,
    pub(crate) copies: u32,
}

/// What a row has in the column that divides the input.
#[derive(Debug)]
pub(crate) struct Division {
    pub(crate) edge: u32,
    pub(crate) value: String,
    pub(crate) line: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Details {
    /// A hyperedge, and a time of one of its rows.
    pub(crate) times: Vec<(u32, Time)>,
    /// A hyperedge that is a line of running text, and that text.
    pub(crate) lines: Vec<(u32, String)>,
    pub(crate) values: RowValues,
    pub(crate) divisions: Vec<Division>,
    pub(crate) needs: Vec<RawNeed>,
    /// The items that a test on the catalogue leaves out. No limit may bring them back.
    pub(crate) left_out: foldhash::HashSet<String>,
    /// The keys of the hyperedges to leave out.
    pub(crate) dropped: Vec<Token>,
    /// The key and the line of each row that has no vertex.
    pub(crate) blanks: Vec<(Token, u64)>,
    /// The weights that such rows state for their whole hyperedge. The owner of each is a key.
    pub(crate) summaries: Vec<StatedAmount>,
}

impl Details {
    /// Gives each hyperedge its new number, or forgets it.
    pub(super) fn renumber(&mut self, new: impl Fn(u32) -> Option<u32>) {
        let keep = |edge: &mut u32| {
            let Some(number) = new(*edge) else {
                return false;
            };
            *edge = number;
            true
        };
        self.times.retain_mut(|(edge, _)| keep(edge));
        self.lines.retain_mut(|(edge, _)| keep(edge));
        self.values.renumber(&new);
        self.divisions
            .retain_mut(|division| keep(&mut division.edge));
        self.needs.retain_mut(|need| keep(&mut need.edge));
    }

    pub(super) fn rename_vertices(&mut self, new: impl Fn(Token) -> Token + Sync) {
        self.values.rename(&new);
        for vertex in self.needs.iter_mut().flat_map(|need| &mut need.vertices) {
            *vertex = new(*vertex);
        }
    }

    pub(super) fn keys(&mut self) -> impl Iterator<Item = &mut Token> {
        self.dropped
            .iter_mut()
            .chain(self.blanks.iter_mut().map(|(key, _)| key))
            .chain(self.summaries.iter_mut().map(|weight| &mut weight.owner))
    }

    pub(super) fn append(&mut self, mut later: Self) {
        self.times.append(&mut later.times);
        self.lines.append(&mut later.lines);
        self.values.append(later.values);
        self.divisions.append(&mut later.divisions);
        self.needs.append(&mut later.needs);
        self.dropped.append(&mut later.dropped);
        self.blanks.append(&mut later.blanks);
        self.summaries.append(&mut later.summaries);
    }
}
