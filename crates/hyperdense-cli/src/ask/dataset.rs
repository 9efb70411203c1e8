//! An input that has been read.

use hyperdense::{Decimal, Intervals};
use hyperdense_io::{Data, Input, ReadOptions};

use crate::arguments::Reading;
use crate::failure::Failure;

/// An input that has been read, of which any number of questions can be asked.
pub struct Dataset {
    /// Its path, or what stands for one.
    pub name: String,
    /// What it holds.
    pub input: Input,
    /// Lists of names are matched by the same rules as the input's own.
    pub(super) options: ReadOptions,
}

impl Dataset {
    /// Reads the input and its side files, on the current thread pool.
    ///
    /// # Errors
    /// If a file is missing or malformed, or could be read in more than one way.
    pub fn read(reading: &Reading) -> Result<Self, Failure> {
        let (source, options) = (&reading.file.source, reading.options());
        Ok(Self { name: source.name().into(), input: hyperdense_io::read(source, &options)?, options })
    }

    pub(crate) fn intervals(&self) -> Option<&Intervals> {
        match &self.input.data {
            Data::Intervals(intervals) => Some(intervals),
            Data::Hypergraph(_) => None,
        }
    }

    pub(crate) fn size(&self) -> Size {
        match &self.input.data {
            Data::Hypergraph(graph) => Size {
                vertices: graph.vertex_count(),
                edges: graph.edge_count(),
                cost: graph.total_cost(),
                weight: graph.total_weight(),
            },
            Data::Intervals(intervals) => Size {
                vertices: intervals.vertex_count(),
                edges: intervals.intervals().len(),
                cost: intervals.total_cost(),
                weight: intervals.total_weight(),
            },
        }
    }
}

/// How much there is of everything.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) vertices: usize,
    pub(crate) edges: usize,
    pub(crate) cost: Decimal,
    pub(crate) weight: Decimal,
}
