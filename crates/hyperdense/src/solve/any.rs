//! The three kinds of input.

use std::ops::Deref;
use std::time::Instant;

use super::hops::exclude_far_vertices;
use super::{Instance, IntervalInstance, Listed, PlainInstance, RuledInstance};
use crate::error::{Cause, Error};
use crate::interval::Intervals;
use crate::model::{Hypergraph, Rules};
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
        if conditions.fill {
            conditions.refuse_connected("fill")?;
        }
        let conditions = exclude_far_vertices(hypergraph, conditions)?;
        Ok(match &hypergraph.unfolded {
            Some(_) => Self::Ruled(Box::new(RuledInstance::new(hypergraph, conditions)?)),
            None => Self::Plain(PlainInstance::new(hypergraph, conditions)?),
        })
    }

    pub(crate) fn of_intervals(
        intervals: &'a Intervals,
        conditions: Conditions,
    ) -> Result<Self, Error> {
        conditions.refuse_connected("intervals")?;
        if conditions.hops.is_some() {
            return Err(Cause::not_with("intervals", "hops").into());
        }
        Ok(Self::Intervals(IntervalInstance::new(
            intervals, conditions,
        )?))
    }

    /// The same input under other conditions.
    pub(crate) fn under(&self, conditions: Conditions) -> Result<Self, Error> {
        match self {
            Self::Plain(instance) => Self::of_hypergraph(instance.hypergraph, conditions),
            Self::Ruled(instance) => Self::of_hypergraph(instance.hypergraph, conditions),
            Self::Intervals(instance) => Self::of_intervals(instance.intervals, conditions),
        }
    }

    /// The instance, unless it is of intervals.
    pub(crate) fn listed(&self) -> Option<Listed<'_>> {
        match self {
            Self::Plain(instance) => Some(Listed::Plain(instance)),
            Self::Ruled(instance) => Some(Listed::Ruled(instance)),
            Self::Intervals(_) => None,
        }
    }

    /// Asks of the instance on which an order is found. That is a ruled one under rules or limits, and otherwise plain.
    pub(crate) fn as_ordered<T>(
        &self,
        settings: &Settings,
        plain: impl FnOnce(&PlainInstance, &Settings) -> Result<T, Error>,
        ruled: impl FnOnce(&RuledInstance, &Settings) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match self {
            Self::Ruled(instance) => ruled(instance, settings),
            Self::Plain(instance) if instance.limits.is_some() => {
                let started = Instant::now();
                let unfolded =
                    RuledInstance::new(instance.hypergraph, instance.conditions.clone())?;
                ruled(&unfolded, &settings.remaining(started))
            }
            _ => self.as_plain("order", settings, plain),
        }
    }

    /// Asks a question that only a plain hypergraph can answer. Intervals are listed as one, which counts towards the
    /// time limit. Rules and limits refuse the question, and the error calls it `what`.
    pub(crate) fn as_plain<T>(
        &self,
        what: &str,
        settings: &Settings,
        ask: impl FnOnce(&PlainInstance, &Settings) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.conditions().refuse_connected(what)?;
        match self {
            Self::Plain(instance) if instance.limits.is_none() => ask(instance, settings),
            Self::Plain(_) | Self::Ruled(_) => {
                let mut names = self.units().rules().map(Rules::names).unwrap_or_default();
                if !self.conditions().limits.is_empty() {
                    names.push("limits");
                }
                Err(Cause::not_with(what, names.join(" and ")).into())
            }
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
