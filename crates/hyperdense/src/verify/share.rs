//! Shares of a total. The solver multiplies, so the checker only compares, and one slip cannot be in both.

use crate::model::Decimal;

/// The least part of `total` that is at least `share` / 10^`shift` of it, or `u64::MAX` if that is more than all.
pub(crate) fn least_reaching(share: Decimal, shift: u32, total: u64) -> u64 {
    let places = share.places().saturating_add(shift);
    let reaches = |part| total == 0 || is_at_least(part, total, share.units(), places);
    if !reaches(total) {
        return u64::MAX;
    }
    let mut low = 0;
    let mut high = total;
    while low < high {
        let middle = low.midpoint(high);
        if reaches(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}

/// Whether `part` / `total` is at least `units` / 10^`places`, by long division to that many places.
fn is_at_least(part: u64, total: u64, units: u128, places: u32) -> bool {
    let total = u128::from(total);
    let mut quotient = u128::from(part) / total;
    let mut rest = u128::from(part) % total;
    if part == 0 {
        // Every further digit is 0, however many places there are.
        return units == 0;
    }
    for _ in 0..places {
        let Some(longer) = quotient
            .checked_mul(10)
            .and_then(|tens| tens.checked_add(10 * rest / total))
        else {
            return true;
        };
        quotient = longer;
        rest = 10 * rest % total;
    }
    quotient >= units
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::terms::share_of;
    use crate::testing::brute_force::for_seeds;

    #[test]
    fn a_third_is_met_only_by_a_share_below_it() {
        let least = |percent: &str| least_reaching(percent.parse().unwrap(), 2, 3);
        assert_eq!(
            [
                "33.333333333333333333",
                "33.333333333333333334",
                "0",
                "100",
                "100.1"
            ]
            .map(least),
            [1, 2, 0, 3, u64::MAX]
        );
    }

    #[test]
    fn the_solver_and_the_checker_agree() {
        for_seeds(3000, |random| {
            let places = random.random_range(0..38);
            let total = random.random::<u64>() >> random.random_range(2..64);
            let share = Decimal::new(random.random_range(0..=10u128.pow(places)), places);
            assert_eq!(
                share_of(share, total),
                Some(least_reaching(share, 0, total).into())
            );
        });
    }
}
