//! The order in which prerequisites let items be chosen.

use crate::model::Rows;

/// Numbers the strongly connected components so that prerequisites come first, by Kosaraju's two searches.
pub(super) fn ranks(prerequisites: &Rows, dependents: &Rows) -> Vec<u32> {
    let count = prerequisites.len();
    if prerequisites.items.is_empty() {
        return (0..count as u32).collect();
    }
    let finished = finishing_order(dependents, count);
    components(prerequisites, finished)
}

/// The `count` items in the order in which a depth-first search along the dependents leaves them.
fn finishing_order(dependents: &Rows, count: usize) -> Vec<u32> {
    let mut is_seen = vec![false; count];
    let mut finished = Vec::with_capacity(count);
    let mut path = Vec::new();
    for first in (0..count as u32).rev() {
        if !is_seen[first as usize] {
            is_seen[first as usize] = true;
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
    finished
}

/// For each item, the number of its component. Each search along the prerequisites starts from the last of the
/// `finished` items that has no number yet.
fn components(prerequisites: &Rows, finished: Vec<u32>) -> Vec<u32> {
    let mut ranks = vec![u32::MAX; prerequisites.len()];
    let mut waiting = Vec::new();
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
