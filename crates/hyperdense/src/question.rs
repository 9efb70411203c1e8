//! What is asked.

use std::fmt;
use std::str::FromStr;

use crate::{Decimal, Error};

/// A question, with its budget or target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The most weight within a budget.
    Densest {
        /// The most that the answer may cost.
        budget: Decimal,
    },
    /// The least cost that reaches a target.
    MinUnion {
        /// The least that the answer must cover.
        target: Target,
    },
    /// The best weight per cost.
    MinExpansion,
    /// The most weight at every budget.
    Frontier {
        /// The largest budget, if it is not the cost of everything.
        max_k: Option<Decimal>,
    },
    /// One sequence that is good at every step.
    Order {
        /// The largest budget, if it is not the cost of everything.
        max_k: Option<Decimal>,
    },
}

/// The weight that [`min_union`](crate::min_union) must cover. As text it is `500` or `80%`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// At least this weight.
    Weight(Decimal),
    /// At least this percentage of the weight of all hyperedges.
    Percent(Decimal),
}

impl Target {
    /// The least whole number of steps of 10^-`places` that meets the target, out of `total` steps.
    pub(crate) fn units(self, total: u64, places: u32) -> u64 {
        let units = match self {
            Self::Weight(weight) => weight.ceiling_at(places),
            Self::Percent(percent) => {
                // 17 places of a percentage are finer than one step of any total, and cannot overflow.
                let kept = percent.places().min(17);
                let product = percent.ceiling_at(kept).and_then(|units| units.checked_mul(total.into()));
                product.and_then(|product| Decimal::new(product, kept + 2).ceiling_at(0))
            }
        };
        units.and_then(|units| units.try_into().ok()).unwrap_or(u64::MAX)
    }
}

impl From<Decimal> for Target {
    fn from(weight: Decimal) -> Self {
        Self::Weight(weight)
    }
}

impl From<u64> for Target {
    fn from(weight: u64) -> Self {
        Self::Weight(weight.into())
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.strip_suffix('%') {
            Some(percent) => percent.trim_end().parse().map(Self::Percent),
            None => text.parse().map(Self::Weight),
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Weight(weight) => write!(formatter, "{weight}"),
            Self::Percent(percent) => write!(formatter, "{percent}%"),
        }
    }
}
