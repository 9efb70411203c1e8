//! What is asked.

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use crate::error::Error;
use crate::model::{Decimal, Hypergraph};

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
    /// The density decomposition.
    Layers,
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
    /// Whether a weight meets the target, where all hyperedges together weigh `total`.
    pub fn is_met(self, weight: Decimal, total: Decimal) -> bool {
        let places = weight.places().max(total.places());
        let steps = |amount: Decimal| {
            amount
                .floor_at(places)
                .and_then(|steps| u64::try_from(steps).ok())
        };
        match self {
            Self::Weight(least) => weight >= least,
            Self::Percent(percent) => {
                let share = Decimal::new(percent.units(), percent.places().saturating_add(2));
                steps(total)
                    .and_then(|total| share_of(share, total))
                    .is_some_and(|least| weight.floor_at(places) >= Some(least))
            }
        }
    }

    /// The least whole number of steps of weight that meets the target.
    pub(crate) fn units(self, hypergraph: &Hypergraph) -> u64 {
        let units = match self {
            Self::Weight(weight) => weight.ceiling_at(hypergraph.weight_places),
            Self::Percent(percent) => share_of(
                Decimal::new(percent.units(), percent.places().saturating_add(2)),
                hypergraph.incidence.total_weight(),
            ),
        };
        units
            .and_then(|units| units.try_into().ok())
            .unwrap_or(u64::MAX)
    }
}

/// `share` × `total`, rounded up once and only at the end, or `None` on overflow.
///
/// The product can have 190 bits, so this is long multiplication, from the last decimal place up.
pub(crate) fn share_of(share: Decimal, total: u64) -> Option<u128> {
    let mut digits = share.units();
    let mut carry = 0;
    let mut is_exact = true;
    // After 60 places neither digits nor a carry are left.
    for _ in 0..share.places().min(60) {
        let column = digits % 10 * u128::from(total) + carry;
        is_exact &= column.is_multiple_of(10);
        digits /= 10;
        carry = column / 10;
    }
    digits
        .checked_mul(total.into())?
        .checked_add(carry + u128::from(!is_exact))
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

/// How many vertices of every earlier answer an alternative must leave out. As text it is `2` or `all`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Differ {
    /// At least this many, each with all its copies. The default is 1.
    By(NonZeroU32),
    /// All but the included vertices and those of required hyperedges. Without such conditions, no two answers overlap.
    All,
}

impl Default for Differ {
    fn default() -> Self {
        Self::By(NonZeroU32::MIN)
    }
}

impl FromStr for Differ {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text == "all" {
            return Ok(Self::All);
        }
        text.parse().map(Self::By).map_err(|_| Error::Number {
            text: text.into(),
            cause: "is neither a whole number above 0 nor the word all",
        })
    }
}

impl fmt::Display for Differ {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::By(count) => write!(formatter, "{count}"),
            Self::All => formatter.write_str("all"),
        }
    }
}
