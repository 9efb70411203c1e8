//! Finds the vertex of best score per cost without looking at them all.

/// The vertices that are candidates for one kind of move, each with the key `score · factor`.
///
/// A heap would pay a logarithm for each of the many scores that a move changes. Here each block of
/// vertices keeps only an upper bound on its keys, which costs one comparison to raise and is lowered
/// when a search next looks into the block.
#[derive(Clone, Debug)]
pub(super) struct Ranking {
    /// Not a number for a vertex that is no candidate, so that its key wins no comparison.
    factors: Vec<f32>,
    upper_bounds: Vec<f32>,
    block_bits: u32,
}

impl Ranking {
    /// A ranking with no candidates.
    pub(super) fn new(vertex_count: usize) -> Self {
        let block_bits = (vertex_count.max(1).ilog2() / 2).saturating_sub(1).max(3);
        let upper_bounds = vec![f32::NEG_INFINITY; vertex_count.div_ceil(1 << block_bits)];
        Self {
            factors: vec![f32::NAN; vertex_count],
            upper_bounds,
            block_bits,
        }
    }

    #[inline]
    pub(super) fn admit(&mut self, vertex: u32, factor: f32, score: i64) {
        self.factors[vertex as usize] = factor;
        self.raise(vertex, score);
    }

    #[inline]
    pub(super) fn withdraw(&mut self, vertex: u32) {
        self.factors[vertex as usize] = f32::NAN;
    }

    /// Takes in a new score. The ranking must be told of every score that makes a key larger.
    #[inline]
    pub(super) fn raise(&mut self, vertex: u32, score: i64) {
        let key = score as f32 * self.factors[vertex as usize];
        let upper_bound = &mut self.upper_bounds[(vertex >> self.block_bits) as usize];
        *upper_bound = if key > *upper_bound {
            key
        } else {
            *upper_bound
        };
    }

    /// A candidate of largest key, and the work done. The random `bits` choose among equals.
    pub(super) fn best(&mut self, scores: &[i64], bits: u64) -> (Option<u32>, usize) {
        let blocks = self.upper_bounds.len();
        let first = ((u64::from(bits as u32) * blocks as u64) >> 32) as usize;
        let mut best_key = f32::NEG_INFINITY;
        let mut best_block = None;
        let mut work = 10 + blocks / 3;
        for block in (first..blocks).chain(0..first) {
            if self.upper_bounds[block] > best_key {
                let upper_bound = self
                    .keys(block, scores)
                    .fold(
                        f32::NEG_INFINITY,
                        |most, key| if key > most { key } else { most },
                    );
                self.upper_bounds[block] = upper_bound;
                work += 6 + (1 << self.block_bits) / 2;
                if upper_bound > best_key {
                    best_key = upper_bound;
                    best_block = Some(block);
                }
            }
        }
        let vertex = best_block.and_then(|block| {
            let turn = (bits >> 32) as usize;
            let equals = self
                .keys(block, scores)
                .enumerate()
                .filter(|&(_, key)| key == best_key);
            let (place, _) =
                equals.min_by_key(|&(place, _)| (place + turn) & ((1 << self.block_bits) - 1))?;
            Some(((block << self.block_bits) + place) as u32)
        });
        (vertex, work + (1 << self.block_bits) / 2)
    }

    #[inline]
    fn keys(&self, block: usize, scores: &[i64]) -> impl Iterator<Item = f32> {
        let span =
            block << self.block_bits..((block + 1) << self.block_bits).min(self.factors.len());
        scores[span.clone()]
            .iter()
            .zip(&self.factors[span])
            .map(|(&score, factor)| score as f32 * factor)
    }
}
