//! Drops the loops and repeats of a graph.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::{Sets, StatedAmount, Token};

/// So many edges fit the fastest caches, in a hash table or while they are dealt into buckets.
const EDGES_PER_BUCKET: usize = 1 << 13;
const EDGES_PER_CHUNK: usize = 1 << 16;
const MOST_BUCKETS: usize = 1 << 10;

/// What a graph lost in becoming simple.
pub(crate) struct Dropped {
    pub(crate) loops: usize,
    pub(crate) repeats: usize,
}

impl Sets {
    /// Whether no vertex is the first end of one edge and the second of another, among enough edges to tell.
    pub(crate) fn has_two_sides(&self) -> bool {
        const TELLING_EDGES: usize = 8;
        let mut sides: HashMap<Token, usize> = HashMap::default();
        let mut counts = [0; 2];
        for (position, &vertex) in self.members.iter().enumerate().take(2 * EDGES_PER_CHUNK) {
            let side = position % 2;
            match sides.insert(vertex, side) {
                Some(other) if other != side => return false,
                Some(_) => {}
                None => counts[side] += 1,
            }
        }
        self.len() >= TELLING_EDGES && counts.iter().all(|&count| count > 1)
    }

    /// Keeps the first of equal edges, in the order of the file. Every hyperedge has two members.
    ///
    /// That edge gets the largest of their weights. So an edge that is listed both ways counts once, and the order of the
    /// rows changes nothing.
    pub(crate) fn simplify(&mut self) -> Dropped {
        let (edges, _) = self.members.as_chunks_mut::<2>();
        let mut is_dropped = find_repeats(edges);
        raise_to_heaviest(&mut self.weights, edges, &is_dropped);
        let mut loops = 0;
        let mut kept = 0;
        for position in 0..edges.len() {
            let edge = edges[position];
            if edge[0] == edge[1] {
                self.declared.push(edge[0]);
                loops += 1;
                is_dropped[position] = true;
            }
            edges[kept] = edge;
            kept += usize::from(!is_dropped[position]);
        }
        let repeats = edges.len() - kept - loops;
        self.members.truncate(2 * kept);
        self.starts.truncate(kept + 1);
        // If any edge has a weight, all have.
        let weights = self
            .weights
            .iter()
            .filter(|weight| !is_dropped[weight.owner as usize]);
        self.weights = (0..)
            .zip(weights)
            .map(|(owner, weight)| weight.with_owner(owner))
            .collect();
        Dropped { loops, repeats }
    }
}

/// Gives each edge at least the largest weight among its repeats.
fn raise_to_heaviest(weights: &mut [StatedAmount], edges: &[[Token; 2]], is_repeat: &[bool]) {
    let mut heaviest = HashMap::default();
    for weight in weights
        .iter()
        .filter(|weight| is_repeat[weight.owner as usize])
    {
        let so_far = heaviest
            .entry(key(&edges[weight.owner as usize]))
            .or_insert(weight.value());
        *so_far = weight.value().max(*so_far);
    }
    for weight in weights {
        if let Some(&repeated) = heaviest.get(&key(&edges[weight.owner as usize])) {
            weight.set(weight.value().max(repeated).into());
        }
    }
}

/// A number for an edge, which is the same in either direction.
#[inline]
fn key(&[left, right]: &[Token; 2]) -> u64 {
    u64::from(left.min(right)) << 32 | u64::from(left.max(right))
}

/// Marks each edge that an earlier one equals.
///
/// One table of all edges would miss the cache at every step. So each chunk deals its edges into
/// buckets by a hash, and then each bucket gets a small table. Both steps run on all threads.
fn find_repeats(edges: &[[Token; 2]]) -> Vec<bool> {
    let mut is_repeat = vec![false; edges.len()];
    if edges.is_sorted_by(|left, right| key(left) < key(right)) {
        return is_repeat;
    }
    let buckets = edges.len().div_ceil(EDGES_PER_BUCKET).min(MOST_BUCKETS);
    let chunks: Vec<BucketedChunk> = edges
        .par_chunks(EDGES_PER_CHUNK)
        .map(|chunk| BucketedChunk::new(chunk, buckets))
        .collect();
    let repeats_in = |seen: &mut HashSet<u64>, bucket: usize| {
        seen.clear();
        let mut repeats = Vec::new();
        for (number, chunk) in chunks.iter().enumerate() {
            for slot in chunk.starts[bucket]..chunk.starts[bucket + 1] {
                if !seen.insert(chunk.keys[slot]) {
                    repeats
                        .push((number * EDGES_PER_CHUNK) as u32 + u32::from(chunk.positions[slot]));
                }
            }
        }
        repeats
    };
    let table = || HashSet::with_capacity_and_hasher(2 * edges.len() / buckets, Default::default());
    let repeats: Vec<Vec<u32>> = (0..buckets)
        .into_par_iter()
        .map_init(table, repeats_in)
        .collect();
    for &position in repeats.iter().flatten() {
        is_repeat[position as usize] = true;
    }
    is_repeat
}

/// The edges of one chunk by bucket, and within a bucket in their own order.
struct BucketedChunk {
    starts: Vec<usize>,
    keys: Vec<u64>,
    positions: Vec<u16>,
}

impl BucketedChunk {
    fn new(chunk: &[[Token; 2]], buckets: usize) -> Self {
        // Fibonacci hashing: the high bits of the product depend on all bits of the key.
        let bucket = |key: u64| {
            (((key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * buckets as u64) >> 32) as usize
        };
        let mut starts = vec![0; buckets + 1];
        for edge in chunk {
            starts[bucket(key(edge))] += 1;
        }
        for later in 1..=buckets {
            starts[later] += starts[later - 1];
        }
        // Filling each bucket from its end leaves `starts` at its start.
        let mut keys = vec![0; chunk.len()];
        let mut positions = vec![0; chunk.len()];
        for (position, key) in chunk.iter().map(key).enumerate().rev() {
            let slot = &mut starts[bucket(key)];
            *slot -= 1;
            keys[*slot] = key;
            positions[*slot] = position as u16;
        }
        Self {
            starts,
            keys,
            positions,
        }
    }
}
