//! An input that has stayed in a database. Only its totals are known here, and the vertices that an answer mentions.

use hyperdense::{Decimal, Hypergraph};
use hyperdense_io::{Data, Format, Input, ReadOptions};
use serde::Deserialize;

use super::{Dataset, InputSize};
use crate::message::Message;

/// What a result says of a table in a database.
pub(crate) struct Database {
    pub(crate) size: InputSize,
    pub(crate) has_costs: bool,
    /// What the owned vertices complete by themselves.
    pub(crate) owned_weight: Decimal,
    /// The decimal places of the finest weight, or `None` if every hyperedge weighs 1.
    pub(crate) weight_places: Option<u32>,
    /// It is `None` if nothing was searched for.
    pub(crate) kernel: Option<FetchedKernel>,
}

/// What was fetched to be solved in memory, and how many rounds in the database it took to get that small.
#[derive(Clone, Copy, Deserialize)]
#[serde(expecting = "an object")]
pub(crate) struct FetchedKernel {
    pub(crate) vertices: usize,
    pub(crate) edges: usize,
    pub(crate) incidences: usize,
    pub(crate) rounds: usize,
}

/// The headings of the table's columns, from which a summary takes its words.
#[derive(Deserialize)]
#[serde(expecting = "an object")]
pub(crate) struct DatabaseHeadings {
    edge: String,
    vertex: String,
    weight: Option<String>,
}

impl Dataset {
    /// `mentioned` has the vertices that the answer speaks of, and no hyperedges.
    pub(crate) fn in_database(
        database: Database,
        mentioned: Hypergraph,
        headings: &DatabaseHeadings,
        notes: &[String],
    ) -> Self {
        let mut input = Input::new(Data::Hypergraph(mentioned), Format::Pairs);
        input.edge_column = Some(headings.edge.clone());
        input.vertex_column = Some(headings.vertex.clone());
        let mut options = ReadOptions::default();
        options.weight_column = headings.weight.clone();
        Self {
            name: "the table".into(),
            input,
            notes: notes.iter().map(Message::plain).collect(),
            options,
            database: Some(database),
            lines: Default::default(),
            sales: None,
        }
    }
}
