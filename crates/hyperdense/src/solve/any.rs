//! The three kinds of input.

use std::ops::Deref;
use std::time::Instant;

use super::{Instance, IntervalInstance, PlainInstance, RuledInstance};
use crate::error::{Cause, Error};
use crate::interval::Intervals;
use crate::model::Hypergraph;
use crate::terms::{Conditions, Settings};

/// An [`Instance`] of a known kind. The kind matters to the searches for a frontier and an order, and to the
/// questions that only a plain hypergraph can answer.
pub(crate) enum AnyInstance<'a> {
    Plain(PlainInstance<'a>),
    Ruled(Box<RuledInstance<'a>>),
    Intervals(IntervalInstance<'a>),
}

impl<'a> AnyInstance<'a> {
    pub(crate) fn of_hypergraph(
        hypergraph: &'a Hypergraph,
        conditions: Conditions,
    ) -> Result<Self, Error> {
        Ok(match &hypergraph.rules {
            Some(unfolded) => Self::Ruled(Box::new(RuledInstance::new(
                hypergraph, unfolded, conditions,
            )?)),
            None => Self::Plain(PlainInstance::new(hypergraph, conditions)?),
        })
    }

    pub(crate) fn of_intervals(
        intervals: &'a Intervals,
        conditions: Conditions,
    ) -> Result<Self, Error> {
        Ok(Self::Intervals(IntervalInstance::new(
            intervals, conditions,
        )?))
    }

    /// Asks a question that only a plain hypergraph can answer. Intervals are listed as one, which counts towards the
    /// time limit. Rules refuse the question, and the error calls it `what`.
    pub(crate) fn as_plain<T>(
        &self,
        what: &str,
        settings: &Settings,
        ask: impl FnOnce(&PlainInstance, &Settings) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match self {
            Self::Plain(instance) => ask(instance, settings),
            Self::Ruled(instance) => Err(Cause::NotUnderRules {
                what: what.into(),
                rules: instance.unfolded.rules.names().join(" and "),
            }
            .into()),
            Self::Intervals(instance) => {
                let started = Instant::now();
                let listed = instance.intervals.to_hypergraph()?;
                let plain = PlainInstance::new(&listed, instance.conditions().clone())?;
                ask(&plain, &settings.remaining(started))
            }
        }
    }
}

impl<'a> Deref for AnyInstance<'a> {
    type Target = dyn Instance + 'a;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Plain(instance) => instance,
            Self::Ruled(instance) => instance.as_ref(),
            Self::Intervals(instance) => instance,
        }
    }
}
