//! Looks for a clique that fills the budget, by branch and bound with a colouring bound.
//!
//! Nothing beats a clique in a plain graph, yet one whose vertices have ordinary degrees gives local
//! search no slope to climb. An exact search in one vertex's neighbourhood does not need one.

use super::LocalSearch;
use crate::model::Incidence;
use crate::run::Meter;

const WORDS: usize = 8;
/// The most neighbours that are looked at.
pub(super) const MOST_NEIGHBOURS: usize = 64 * WORDS;

type Bits = [u64; WORDS];

/// A clique of `size` vertices that holds `center`, if one is found within `work`.
pub(super) fn around(
    search: &mut LocalSearch,
    center: u32,
    size: usize,
    work: u64,
) -> Option<Vec<u32>> {
    let graph = search.selection.graph;
    let mut near: Vec<u32> = neighbours(graph, center).take(MOST_NEIGHBOURS).collect();
    if near.len() + 1 < size {
        return None;
    }
    // Colouring the vertices of high degree first needs fewer colours.
    near.sort_by_key(|&vertex| std::cmp::Reverse(graph.incident(vertex).len()));
    let mut places = vec![usize::MAX; graph.vertex_count()];
    for (place, &vertex) in near.iter().enumerate() {
        places[vertex as usize] = place;
    }
    let mut adjacency: Vec<Bits> = Vec::with_capacity(near.len());
    for &vertex in &near {
        search.meter.spend(3 * graph.incident(vertex).len());
        let adjacent = neighbours(graph, vertex)
            .map(|other| places[other as usize])
            .filter(|&place| place != usize::MAX);
        adjacency.push(bits(adjacent));
    }

    let mut meter = search.meter.clone().capped(work);
    let clique = extend(&adjacency, bits(0..near.len()), size - 1, &mut meter);
    search.meter.absorb(&meter);
    Some(
        clique?
            .into_iter()
            .map(|place| near[place])
            .chain([center])
            .collect(),
    )
}

fn neighbours(graph: &Incidence, vertex: u32) -> impl Iterator<Item = u32> {
    graph
        .incident(vertex)
        .iter()
        .flat_map(|&edge| graph.members(edge))
        .copied()
        .filter(move |&other| other != vertex)
}

fn bits(places: impl Iterator<Item = usize>) -> Bits {
    let mut bits = [0; WORDS];
    for place in places {
        bits[place / 64] |= 1 << (place % 64);
    }
    bits
}

/// A clique of `needed` vertices among the candidates.
fn extend(
    adjacency: &[Bits],
    mut candidates: Bits,
    needed: usize,
    meter: &mut Meter,
) -> Option<Vec<usize>> {
    if needed == 0 {
        return Some(Vec::new());
    }
    // A clique has one vertex of each colour at most, so it needs one from beyond the first `needed` − 1 colours.
    let mut uncoloured = candidates;
    let mut beyond = Vec::new();
    let mut colour = 0;
    while uncoloured != [0; WORDS] {
        colour += 1;
        let mut allowed = uncoloured;
        for word in 0..WORDS {
            while allowed[word] != 0 {
                let place = 64 * word + allowed[word].trailing_zeros() as usize;
                uncoloured[word] &= !(1 << (place % 64));
                allowed = std::array::from_fn(|word| {
                    allowed[word] & uncoloured[word] & !adjacency[place][word]
                });
                if colour >= needed {
                    beyond.push(place);
                }
            }
        }
    }
    let work = 20
        + 6 * candidates
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum::<usize>();
    meter.spend(work);
    for place in beyond.into_iter().rev() {
        if meter.stopped() {
            break;
        }
        let common = std::array::from_fn(|word| candidates[word] & adjacency[place][word]);
        if let Some(mut clique) = extend(adjacency, common, needed - 1, meter) {
            clique.push(place);
            return Some(clique);
        }
        candidates[place / 64] &= !(1 << (place % 64));
    }
    None
}
