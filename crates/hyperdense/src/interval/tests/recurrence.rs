//! The paper's own dynamic programme (Theorem 7.1), as the oracle for inputs too large to enumerate.

/// For each p from 0 to m, the least length of a union of p half-open intervals.
///
/// A[i][j] is the least union of j intervals of which e_i ends last. With C_i the intervals inside
/// e_i, recurrence (2) says A[i][j] = min over i′ of A[i′][j − |C_i \ C_i′|] + |e_i \ e_i′|. The
/// paper lets i′ range over all earlier intervals, which counts some twice; when `corrected`, it
/// skips those inside e_i.
pub(super) fn least_unions(intervals: &[(i64, i64)], corrected: bool) -> Vec<u64> {
    let mut sorted = intervals.to_vec();
    sorted.sort_by_key(|&(start, end)| (end, -start));
    let inside = |inner: usize, outer: usize| inner <= outer && sorted[inner].0 >= sorted[outer].0;
    let mut table: Vec<Vec<u64>> = Vec::new();
    for (last, &(start, end)) in sorted.iter().enumerate() {
        let mut row = vec![u64::MAX; sorted.len() + 1];
        row[1..=(0..=last).filter(|&other| inside(other, last)).count()].fill((end - start) as u64);
        for earlier in (0..last).filter(|&earlier| !(corrected && inside(earlier, last))) {
            let gained = (0..=last)
                .filter(|&other| inside(other, last) && !inside(other, earlier))
                .count();
            let overlap = (sorted[earlier].1 - start.max(sorted[earlier].0)).max(0);
            for count in gained + 1..row.len() {
                row[count] = row[count].min(
                    table[earlier][count - gained].saturating_add((end - start - overlap) as u64),
                );
            }
        }
        table.push(row);
    }
    let least = |count: usize| table.iter().map(|row| row[count]).min().unwrap_or(u64::MAX);
    [0].into_iter()
        .chain((1..=sorted.len()).map(least))
        .collect()
}
