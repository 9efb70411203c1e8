//! Anneals only the vertices whose place is in doubt, on a dense matrix.
//!
//! In a dense graph a flip touches every vertex, yet the best answer differs from a good one in a few dozen. Those
//! are among the *border*: the vertices whose gain is nearest to the price of their cost. With all others held where
//! they are, a step costs a few vector instructions. The border is chosen again after each run.

mod matrix;

use rand::RngExt;

use super::LocalSearch;
use crate::run::random_scale;
use matrix::{BARRED, BorderSchedule, LANES, Matrix};

/// Sums of whole numbers up to this, and a little beyond, are exact in single precision.
const LARGEST_EXACT: f64 = (1 << 22) as f64;

/// Anneals one border after another, for about `length` work.
pub(super) fn improve(search: &mut LocalSearch, length: u64) {
    let end = search.meter.work() + length;
    let widest = search.meter.parameters().widest_border;
    let noise = matrix::gumbel_noise(search.random, widest.next_multiple_of(LANES) + LANES);
    search.meter.spend(10 * noise.len());
    while search.meter.work() < end && !search.meter.stopped() {
        let size = random_scale(search.random, widest as f64 / 8.0, widest as f64) as usize;
        let border = Border::new(search, size.max(1).next_multiple_of(LANES).min(widest) - 1);
        let vertices = &border.vertices;
        let mut layout = lay_out(search, vertices);
        let schedule = draw_schedule(search, &border, &layout);
        let Some(signs) = matrix::anneal(
            &mut layout.matrix,
            vertices.len(),
            schedule,
            &noise,
            search.random,
            search.meter,
        ) else {
            continue;
        };
        for (&vertex, &sign) in vertices.iter().zip(&signs) {
            if search.has(vertex) != (sign < 0.0) {
                search.flip(vertex);
            }
        }
        // Large numbers were rounded, and a target that is reached lowers the budget.
        search.note();
        if search.is_over_budget() {
            search.fit();
        }
    }
}

/// A random schedule for one run, in the units of the matrix.
fn draw_schedule(
    search: &mut LocalSearch,
    border: &Border,
    layout: &ScaledMatrix,
) -> BorderSchedule {
    let matrix = &layout.matrix;
    let count = border.vertices.len();
    let price = border.price * layout.weight_scale / layout.cost_scale;
    let total_cost: f64 = matrix.costs.iter().map(|&cost| f64::from(cost.abs())).sum();
    let total_pairs: f64 = matrix.pairs.iter().map(|&pair| f64::from(pair)).sum();
    let mean_pair = total_pairs / (count * count) as f64;
    let most_heat = search.meter.parameters().border_heat;
    let most_sweeps = search.meter.parameters().border_sweeps;
    let heat = random_scale(search.random, 0.1 * most_heat, most_heat);
    let hottest = (border.doubt * layout.weight_scale + mean_pair).max(1e-3) * heat;
    let sweeps = random_scale(search.random, 0.05 * most_sweeps, most_sweeps);
    BorderSchedule {
        hottest: hottest as f32,
        coldest: (hottest / 5.0) as f32,
        price: price as f32,
        penalty: (price * random_scale(search.random, 0.01, 0.3)) as f32,
        stiffness: (0.6 * total_pairs / (total_cost * total_cost).max(1.0)) as f32,
        steps: (sweeps * count as f64) as u64,
    }
}

struct Border {
    vertices: Vec<u32>,
    /// The gain per cost at which the vertices, best first, use up the budget.
    price: f64,
    /// How far from that price the gain of the last of them is.
    doubt: f64,
}

impl Border {
    /// At most `size` vertices, half from each side of the price if there are so many.
    fn new(search: &mut LocalSearch, size: usize) -> Self {
        let graph = search.selection.graph;
        let scores = search.selection.scores();
        let ratio = |vertex: u32| scores[vertex as usize] as f32 / graph.cost(vertex) as f32;
        // The bits of non-negative floats sort as the floats do.
        let mut ranked: Vec<(u32, u32)> = graph
            .vertices()
            .map(|vertex| (!ratio(vertex).to_bits(), vertex))
            .collect();
        ranked.sort_unstable_by_key(|&(key, _)| key);
        let mut cost = 0;
        let mut price = 0.0;
        for &(_, vertex) in &ranked {
            cost += graph.cost(vertex);
            if cost > search.record.budget {
                price = f64::from(ratio(vertex));
                break;
            }
        }

        let distance = |vertex: u32| {
            (scores[vertex as usize] as f64 - price * graph.cost(vertex) as f64).abs()
        };
        for (key, vertex) in &mut ranked {
            // Chance settles ties, and now and then lets in a vertex from further out.
            *key =
                ((distance(*vertex) + 1.0) as f32 * search.random.random_range(1.0..1.5)).to_bits();
        }
        if size < ranked.len() {
            ranked.select_nth_unstable(size);
            ranked.truncate(size);
        }
        search.meter.spend(16 * graph.vertex_count());
        let vertices: Vec<u32> = ranked.into_iter().map(|(_, vertex)| vertex).collect();
        let doubt =
            vertices.iter().map(|&vertex| distance(vertex)).sum::<f64>() / vertices.len() as f64;
        Self {
            vertices,
            price,
            doubt,
        }
    }
}

/// A matrix, and the factors by which its weights and its costs were made small enough.
struct ScaledMatrix {
    matrix: Matrix,
    weight_scale: f64,
    cost_scale: f64,
}

/// The problem on these vertices alone.
fn lay_out(search: &mut LocalSearch, vertices: &[u32]) -> ScaledMatrix {
    let selection = &search.selection;
    let width = (vertices.len() + 1).next_multiple_of(LANES);
    // Other vertices share the last lane, which spares a branch, and it is cleared afterwards.
    let mut lanes = vec![width as u32 - 1; selection.graph.vertex_count()];
    for (lane, &vertex) in (0..).zip(vertices) {
        lanes[vertex as usize] = lane;
    }
    let mut pairs = vec![0; width * width];
    let mut most_gain = 0;
    let mut work = width * width;
    for (row, &vertex) in pairs.chunks_mut(width).zip(vertices) {
        work += selection.pairs(vertex).len();
        for (other, weight) in selection.pairs(vertex) {
            row[lanes[other as usize] as usize] = weight;
        }
        row[width - 1] = 0;
        most_gain = most_gain
            .max(selection.scores()[vertex as usize] as u64 + row.iter().sum::<i64>() as u64);
    }
    let weight_scale = (LARGEST_EXACT / most_gain as f64).min(1.0);
    let cost_scale = (LARGEST_EXACT / selection.graph.cost_of(vertices) as f64).min(1.0);
    let scaled = |amount: i64, scale: f64| (amount as f64 * scale + 0.5) as i32 as f32;

    let excess = selection.cost() as i64 - search.record.budget as i64;
    let mut matrix = Matrix {
        width,
        pairs: pairs
            .into_iter()
            .map(|pair| scaled(pair, weight_scale))
            .collect(),
        signs: vec![1.0; width],
        gains: vec![BARRED; width],
        costs: vec![0.0; width],
        excess: excess.signum() as f32 * scaled(excess.abs(), cost_scale),
    };
    matrix.gains[width - 1] = 0.0;
    for (lane, &vertex) in vertices.iter().enumerate() {
        let sign = if search.has(vertex) { -1.0 } else { 1.0 };
        matrix.signs[lane] = sign;
        matrix.gains[lane] = sign * scaled(selection.scores()[vertex as usize], weight_scale);
        matrix.costs[lane] = sign * scaled(selection.graph.cost(vertex) as i64, cost_scale);
    }
    search.meter.spend(work);
    ScaledMatrix {
        matrix,
        weight_scale,
        cost_scale,
    }
}
