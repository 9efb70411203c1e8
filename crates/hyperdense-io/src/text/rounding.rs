//! Amounts that were binary floats, and so have more digits than anybody meant.

use hyperdense::Decimal;

use crate::message::Notes;

/// Nobody types a number with this many digits.
const FLOAT_DIGITS: u32 = 13;
/// The solver adds amounts in 62 bits. This leaves room for those that stay 1.
const LARGEST_TOTAL: f64 = 4e18;

/// A float without the digits that are only noise. NaN is the empty text.
pub(crate) fn float_text(value: f64) -> String {
    match value {
        _ if value.is_nan() => String::new(),
        _ if value.fract() == 0.0 || (value * 1e4).round() / 1e4 == value => value.to_string(),
        // A float holds 15 decimal digits, and any more are noise such as that of 0.1 + 0.2.
        _ => format!("{value:.14e}").parse().unwrap_or(value).to_string(),
    }
}

fn digits(amount: Decimal) -> u32 {
    amount.units().checked_ilog10().map_or(0, |log| log + 1)
}

pub(crate) fn rounded(amount: Decimal, places: u32) -> Decimal {
    match 10u128.checked_pow(amount.places().saturating_sub(places)) {
        Some(1) => amount,
        Some(divisor) => Decimal::new(
            amount.units() / divisor + u128::from(amount.units() % divisor >= divisor / 2),
            places,
        ),
        None => Decimal::ZERO,
    }
}

/// The short decimal that an amount of at least `least_digits` digits misses only by the noise of floating point, such as
/// 0.89 for 0.8900000000000006. Noise is judged against the amount, or against the `scale` of its column if that is more.
pub(crate) fn meant(amount: Decimal, least_digits: u32, scale: f64) -> Decimal {
    // What is left of a sum that should be 0 has few digits of its own, such as 5.551115e-17.
    let is_residue = amount.places() >= 18 && digits(amount) >= 6;
    if amount.places() <= 8 || (digits(amount) < least_digits && !is_residue) {
        return amount;
    }
    let short = rounded(amount, 8);
    let exact = amount.to_f64();
    if (short.to_f64() - exact).abs() <= 1e-13 * exact.max(scale) {
        short
    } else {
        amount
    }
}

/// The decimal places to round `amounts` to, if they were floats and their exact total would overflow. They are some
/// of `count`, and the others are 1.
pub(crate) fn places_that_fit(
    amounts: impl ExactSizeIterator<Item = Decimal> + Clone,
    count: usize,
    what: &str,
    notes: &mut Notes,
) -> Option<u32> {
    if !amounts
        .clone()
        .any(|amount| amount.places() > 0 && digits(amount) >= FLOAT_DIGITS)
    {
        return None;
    }
    let total = amounts.clone().map(Decimal::to_f64).sum::<f64>()
        + count.saturating_sub(amounts.len()) as f64;
    let places = (LARGEST_TOTAL / total).log10().floor().max(0.0) as u32;
    if amounts.map(Decimal::places).max()? <= places {
        return None;
    }
    notes.once(
        None,
        format!("rounded the {what} to {places} decimal places, so that their total is exact"),
    );
    Some(places)
}

/// Rounds the amounts of a side file to [`places_that_fit`].
pub(crate) fn round_to_fit(
    amounts: &mut [(u32, Decimal)],
    count: usize,
    what: &str,
    notes: &mut Notes,
) {
    if let Some(places) = places_that_fit(
        amounts.iter().map(|&(_, amount)| amount),
        count,
        what,
        notes,
    ) {
        for (_, amount) in amounts {
            *amount = rounded(*amount, places);
        }
    }
}
