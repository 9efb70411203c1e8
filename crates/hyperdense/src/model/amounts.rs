//! Costs or weights on their way into a hypergraph.

use super::{Decimal, LARGEST_TOTAL};
use crate::error::Error;

/// The amounts that were set, in order. The others are 1.
#[derive(Clone, Debug, Default)]
pub(super) struct Amounts(Vec<SetAmount>);

/// One amount that was set. It has a third of the size of a position with a [`Decimal`], which matters with
/// millions of weights.
#[derive(Clone, Copy, Debug)]
struct SetAmount {
    position: u32,
    places: u32,
    /// Saturated, since anything larger overflows the total as well.
    units: u64,
}

impl Amounts {
    /// The inverse of [`Self::scaled`].
    pub(super) fn from_scaled(whole: &[u64], places: u32) -> Self {
        let mut amounts = Self::default();
        for (position, &units) in (0..).zip(whole) {
            let amount = Decimal::new(units.into(), places);
            if amount != Decimal::ONE {
                amounts.set(position, amount);
            }
        }
        amounts
    }

    pub(super) fn set(&mut self, position: u32, amount: Decimal) {
        self.0.push(SetAmount {
            position,
            places: amount.places(),
            units: amount.units().try_into().unwrap_or(u64::MAX),
        });
    }

    /// Whole numbers for `count` amounts, and the decimal places that they share.
    pub(super) fn scaled(self, count: usize, what: &str) -> Result<(Vec<u64>, u32), Error> {
        let places = self.0.iter().map(|entry| entry.places).max().unwrap_or(0);
        let whole = |units: u64, own_places: u32| {
            units.saturating_mul(10u64.saturating_pow(places - own_places))
        };
        let mut amounts = vec![whole(1, 0); count];
        for SetAmount {
            position,
            places,
            units,
        } in self.0
        {
            let unknown = || {
                Error::Invalid(format!(
                    "the {what} name number {position}, which does not exist"
                ))
            };
            *amounts.get_mut(position as usize).ok_or_else(unknown)? = whole(units, places);
        }
        let total: u128 = amounts.iter().map(|&amount| u128::from(amount)).sum();
        if total > LARGEST_TOTAL.into() {
            return Err(Error::Overflow(format!(
                "the {what} add up to more than 18 digits, counting their {places} decimal places; round them or use a larger unit"
            )));
        }
        Ok((amounts, places))
    }
}
