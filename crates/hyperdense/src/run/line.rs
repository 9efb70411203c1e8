//! The bound that one price gives for many budgets.

/// A bound on the weight at every budget up to the one that was asked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundLine {
    pub(crate) intercept: i128,
    pub(crate) price: u64,
    pub(crate) scale: u64,
}

impl BoundLine {
    pub(crate) fn at(self, budget: u64) -> u64 {
        let scaled = self.intercept + i128::from(self.price) * i128::from(budget);
        (scaled / i128::from(self.scale)).clamp(0, u64::MAX.into()) as u64
    }
}
