//! A list for each part of an input, such as each store of a chain.

use super::Model;
use crate::analysis::{Forecast, Part, Pooled, Robust, Strengths};
use crate::error::{Cause, Error};
use crate::terms::{Question, Settings};

/// Parts that each borrow from the whole input, as strongly as validation supports. [`Model::pool`] makes it.
///
/// ```
/// use hyperdense::{Forecast, Hypergraph, Model, Part, Question, Settings};
///
/// let chain = Hypergraph::from_sets([["tea", "milk"], ["tea", "milk"], ["jam", "bread"], ["tea", "milk"]])?;
/// let (whole, settings) = (Model::new(&chain, Default::default())?, Settings::default());
/// let parts = vec![Part::new(vec![0, 1, 2, 3], 2), Part::new(vec![], 2)];
/// let pool = whole.pool(parts, Forecast::default(), &settings)?;
///
/// // A new store has no orders of its own, and follows the chain.
/// let store = chain.part(&[])?;
/// let question = Question::Densest { budget: 2.into() };
/// let answer = pool.forecast(1, &Model::new(&store, Default::default())?, question, &settings)?;
/// assert_eq!(answer.solution.vertices, [0, 1]);
/// # Ok::<(), hyperdense::Error>(())
/// ```
pub struct Pool<'a>(Pooled<'a>);

impl Model<'_> {
    /// Settles the strengths that these parts share. Validation may use all that the settings allow.
    ///
    /// # Errors
    /// If the parts or the forecast do not fit the input, if it is of intervals, or if a hyperedge is required.
    pub fn pool<'a>(
        &'a self,
        parts: Vec<Part>,
        forecast: Forecast<'a>,
        settings: &Settings,
    ) -> Result<Pool<'a>, Error> {
        settings.check(self.instance.vertex_count(), "a robust question", |_| false)?;
        let Some(whole) = self.instance.listed() else {
            return Err(Cause::not_with("a pool", "intervals").into());
        };
        Pooled::new(whole, parts, forecast, settings).map(Pool)
    }
}

impl Pool<'_> {
    /// What validation has settled on.
    pub fn strengths(&self) -> Strengths {
        self.0.strengths()
    }

    /// A lasting answer for the part at this position. It is counted on `own`, which is the model of
    /// [that part](crate::Hypergraph::part) under the conditions of the whole.
    ///
    /// # Errors
    /// If `own` is not that, or as for [`Model::forecast`].
    pub fn forecast(
        &self,
        part: usize,
        own: &Model,
        question: Question,
        settings: &Settings,
    ) -> Result<Robust, Error> {
        settings.check(own.instance.vertex_count(), "a robust question", |_| false)?;
        self.0.robust(part, &*own.instance, question, settings)
    }
}
