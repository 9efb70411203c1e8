//! An input that has been read.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use hyperdense::{Conditions, Decimal, Model, Question};
use hyperdense_io::{Data, Input, ReadOptions, Source};

use super::content::DatasetContent;
use super::database::Database;
use super::sales::SalesLines;
use crate::message::{Failure, Message};
use crate::request::{Request, needed};

/// An input that has been read, of which any number of questions can be asked.
pub struct Dataset {
    /// Its path, or what stands for one.
    pub name: String,
    /// What it holds.
    pub input: Input,
    /// What was remarkable about it.
    pub notes: Vec<Message>,
    /// Lists of names are matched by the same rules as the input's own.
    pub(super) options: ReadOptions,
    /// If this is set, `input` holds only a few vertices of a table that has stayed in a database.
    pub(crate) database: Option<Database>,
    /// What each vertex has sold in all the hyperedges, if that has been added up.
    pub(crate) sales: Option<Vec<f64>>,
    /// The values of the lines by hyperedge, once something has needed that.
    pub(super) lines: OnceLock<Option<SalesLines>>,
}

impl Dataset {
    /// Reads a request's input and its side files, on the current thread pool.
    ///
    /// # Errors
    /// If the options do not go together, or if a file is missing, malformed or open to several readings.
    pub fn read(request: &Request) -> Result<Self, Failure> {
        request.check()?;
        let source = match &request.file[..] {
            [] | [_] => &needed(&request.file.first(), "file")?.source.clone(),
            several => &Source::several(several.iter().map(|side| side.source.clone())),
        };
        let options = request.read_options();
        let input = hyperdense_io::read(source, &options)?;
        Ok(Self {
            name: source.name().into(),
            notes: input.notes.iter().map(Message::from).collect(),
            input,
            options,
            database: None,
            sales: None,
            lines: OnceLock::new(),
        })
    }

    /// Adds up what each vertex has sold, and frees the rows behind that, which take more memory than the hypergraph.
    ///
    /// A request that [needs those rows](Request::needs_rows) for a holdout or for parts is refused afterwards.
    pub fn add_up_sales(&mut self) {
        if let (Some(values), Data::Hypergraph(graph)) =
            (self.input.line_values.take(), &self.input.data)
        {
            self.sales = Some(values.totals(graph.vertex_count(), graph.edge_count()));
        }
    }

    /// The same in which every item of the catalogue is a vertex, even if no hyperedge holds it.
    pub(crate) fn with_whole_catalog(self: &Arc<Self>) -> Result<Arc<Self>, Failure> {
        let Some(input) = self.input.with_whole_catalog()? else {
            return Ok(self.clone());
        };
        let mut whole = Self {
            name: self.name.clone(),
            input,
            notes: self.notes.clone(),
            options: self.options.clone(),
            database: None,
            sales: self.sales.clone(),
            lines: OnceLock::new(),
        };
        let vertex_count = whole.content().size().vertices;
        if let Some(sales) = &mut whole.sales {
            sales.resize(vertex_count, 0.0);
        }
        Ok(whole.into())
    }

    /// Every file that answering the request reads, and so must not write.
    pub fn files(&self, request: &Request) -> Vec<PathBuf> {
        request
            .sides()
            .filter_map(|side| side.path.clone())
            .chain(self.input.files.iter().cloned())
            .collect()
    }

    /// What [`Model::corners`] says of the input, with no conditions.
    ///
    /// # Errors
    /// As that does.
    pub fn corners(&self, question: Question) -> Result<[(Decimal, Decimal); 2], Failure> {
        Ok(Model::new(self.content().input(), Conditions::default())?.corners(question)?)
    }

    /// The column that divides it into parts, if one does.
    pub(crate) fn part_column(&self) -> Option<&str> {
        self.options.by.as_deref()
    }

    pub(crate) fn weight_column(&self) -> Option<&str> {
        self.options.weight_column.as_deref()
    }

    pub(crate) fn content(&self) -> &dyn DatasetContent {
        match &self.input.data {
            Data::Hypergraph(graph) => graph,
            Data::Intervals(intervals) => intervals,
        }
    }
}
