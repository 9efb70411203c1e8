//! Where a curve of weight against budget flattens.

use crate::model::Decimal;

/// The position of the knee among points of a budget and a weight, by rising budget. It is `None` if there are no points.
///
/// The knee is the point highest above the line from the first to the last. Every stretch that starts there gains less
/// for its cost than the whole curve does. A curve that never rises above that line has its knee at its end.
///
/// ```
/// let points = [(0, 0), (1, 8), (2, 9), (3, 10)].map(|(k, weight): (u64, u64)| (k.into(), weight.into()));
/// assert_eq!(hyperdense::knee(points), Some(1));
/// ```
pub fn knee(points: impl IntoIterator<Item = (Decimal, Decimal)>) -> Option<usize> {
    let as_floats = |(k, weight): (Decimal, Decimal)| (k.to_f64(), weight.to_f64());
    let points: Vec<(f64, f64)> = points.into_iter().map(as_floats).collect();
    let (first_k, first_weight) = points.first()?;
    let (last_k, last_weight) = points.last()?;
    let run = last_k - first_k;
    let rise = last_weight - first_weight;
    let heights = points.iter().map(|(k, weight)| weight * run - k * rise);
    let (highest, _) = heights
        .enumerate()
        .max_by(|(_, left), (_, right)| left.total_cmp(right))?;
    Some(if highest == 0 {
        points.len() - 1
    } else {
        highest
    })
}
