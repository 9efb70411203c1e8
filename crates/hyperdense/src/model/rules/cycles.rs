//! The order in which prerequisites let items be chosen.

use crate::model::Rows;

/// Numbers the strongly connected components so that prerequisites come first, by Kosaraju's two searches.
pub(super) fn ranks(prerequisites: &Rows, dependents: &Rows) -> Vec<u32> {
    let count = prerequisites.len();
    if prerequisites.items.is_empty() {
        return (0..count as u32).collect();
    }
    let (mut is_seen, mut finished, mut path) =
        (vec![false; count], Vec::with_capacity(count), Vec::new());
    for first in (0..count as u32).rev() {
        if !std::mem::replace(&mut is_seen[first as usize], true) {
            path.push((first, dependents.row(first).iter()));
        }
        while let Some((item, untried)) = path.last_mut() {
            if let Some(&next) = untried.find(|&&next| !is_seen[next as usize]) {
                is_seen[next as usize] = true;
                path.push((next, dependents.row(next).iter()));
            } else {
                finished.push(*item);
                path.pop();
            }
        }
    }

    let (mut ranks, mut waiting) = (vec![u32::MAX; count], Vec::new());
    let mut rank = 0;
    for first in finished.into_iter().rev() {
        if ranks[first as usize] != u32::MAX {
            continue;
        }
        waiting.push(first);
        while let Some(item) = waiting.pop() {
            if ranks[item as usize] == u32::MAX {
                ranks[item as usize] = rank;
                waiting.extend(prerequisites.row(item));
            }
        }
        rank += 1;
    }
    ranks
}
