//! What a caller says of the future, and what a robust answer says in return.

use std::time::Duration;

use crate::error::Error;
use crate::model::{Decimal, Incidence};
use crate::terms::Solution;

/// How to look ahead from the hyperedges so far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Forecast<'a> {
    /// The time of each hyperedge, in rising order. With times, validation holds out only the newest hyperedges, and
    /// chooses the half-life too. Without them, a hyperedge's position stands for its time.
    pub times: Option<&'a [f64]>,
    /// The age, in the unit of the times, at which a hyperedge counts half.
    pub half_life: Option<f64>,
    /// Whether to choose the smoothing, and any half-life that is not given, by validation.
    pub validate: bool,
    /// What each vertex of each hyperedge is worth, in the order of [`vertices_of`](crate::Hypergraph::vertices_of) and of
    /// the hyperedges. Smoothing shares a hyperedge's weight in these proportions, and otherwise evenly.
    pub line_values: Option<&'a [f64]>,
    /// What an earlier answer has settled on. Nothing is validated then.
    pub strengths: Option<Strengths>,
    /// So much of the time limit is left unused. Only the last solve gives it up, so it changes no trial.
    pub reserve: Duration,
}

impl Forecast<'_> {
    pub(super) fn check(&self, graph: &Incidence) -> Result<(), Error> {
        let are_finite = |numbers: &[f64]| numbers.iter().all(|number| number.is_finite());
        let is_timed = |times: &[f64]| {
            times.len() == graph.edge_count() && times.is_sorted() && are_finite(times)
        };
        if !self.times.is_none_or(is_timed)
            || !self.half_life.is_none_or(|half_life| half_life > 0.0)
        {
            return Err(Error::Invalid(
                "the times must rise, one for each hyperedge, and a half-life must be above 0"
                    .into(),
            ));
        }
        if !self
            .line_values
            .is_none_or(|values| values.len() == graph.size() && are_finite(values))
        {
            return Err(Error::Invalid(
                "there must be a line value for each vertex of each hyperedge".into(),
            ));
        }
        Ok(())
    }
}

/// How strongly the weights were changed. [`Robust::strengths`] gives it, for [`Forecast::strengths`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Strengths {
    pub(super) alpha: f64,
    pub(super) half_life: Option<f64>,
    pub(super) pool: f64,
    pub(super) by_popularity: bool,
}

/// An answer that is meant to do well on hyperedges that are yet to come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Robust {
    /// The answer, counted on the input as it is. Its bound is that of the plain question. It does not
    /// aim to meet that bound, so it is never [`Status::Optimal`](crate::Status::Optimal).
    pub solution: Solution,
    /// The share of each hyperedge's weight that did best when spread over its vertices.
    pub alpha: f64,
    /// The half-life that was used.
    pub half_life: Option<f64>,
    /// For a part of a [`Pool`](crate::Pool), how much the whole counted beside it, in the weights of a typical part.
    pub pool: Option<f64>,
    /// Whether the vertices were taken by popularity instead, because not even `alpha` did clearly
    /// better than that, or the limits left no time to solve.
    pub by_popularity: bool,
    /// How each α did in validation. It is empty if the limits left no time for that.
    pub trials: Vec<Trial>,
    /// How many more trials there would have been if the limits had left time.
    pub untried: usize,
}

impl Robust {
    /// What it has settled on, with which the same choice can be made on more hyperedges.
    pub fn strengths(&self) -> Strengths {
        Strengths {
            alpha: self.alpha,
            half_life: self.half_life,
            pool: self.pool.unwrap_or(0.0),
            by_popularity: self.by_popularity,
        }
    }
}

/// How one α did on hyperedges that were held out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// The α.
    pub alpha: f64,
    /// The half-life.
    pub half_life: Option<f64>,
    /// See [`Robust::pool`].
    pub pool: Option<f64>,
    /// The weight that its choices covered of them.
    pub weight: Decimal,
    /// The weight that popularity covered of them.
    pub baseline: Decimal,
}
