//! Sums of an integer program in whole numbers.
//!
//! A solver takes a row as kept if it is off by about a millionth. With whole coefficients and a whole limit, a
//! selection that breaks a row does so by at least 1.

use hyperdense::Decimal;

/// The largest amount of which all these are whole multiples, or 1 if they are all 0.
pub fn common_step(amounts: impl Iterator<Item = Decimal> + Clone) -> Decimal {
    CommonStep::of(amounts).size()
}

/// The largest step of which some amounts are all whole multiples.
#[derive(Clone, Copy)]
pub(super) struct CommonStep {
    /// The step is this many units of the last of `places` decimal places.
    units: u128,
    places: u32,
}

impl CommonStep {
    pub(super) fn of(amounts: impl Iterator<Item = Decimal> + Clone) -> Self {
        let places = amounts.clone().map(Decimal::places).max().unwrap_or(0);
        let units = amounts.fold(0, |units, amount| {
            num_integer::gcd(units, floor_at(amount, places))
        });
        Self {
            units: units.max(1),
            places,
        }
    }

    pub(super) fn size(self) -> Decimal {
        Decimal::new(self.units, self.places)
    }

    /// How many whole steps fit in an amount.
    pub(super) fn within(self, amount: Decimal) -> u128 {
        floor_at(amount, self.places) / self.units
    }

    /// How many steps it takes to reach an amount.
    pub(super) fn to_reach(self, amount: Decimal) -> u128 {
        // A decimal has no trailing zeros, so one with more places lies between two whole numbers of units.
        let units =
            floor_at(amount, self.places).saturating_add((amount.places() > self.places).into());
        units.div_ceil(self.units)
    }
}

/// An amount in whole units of the last of `places` decimal places, or the largest number if there are more.
fn floor_at(amount: Decimal, places: u32) -> u128 {
    match places.checked_sub(amount.places()) {
        Some(more) => amount.units().saturating_mul(10u128.saturating_pow(more)),
        None => 10u128
            .checked_pow(amount.places() - places)
            .map_or(0, |unit| amount.units() / unit),
    }
}
