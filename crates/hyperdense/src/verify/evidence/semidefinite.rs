//! The semidefinite bound.
//!
//! For signs s that choose exactly `count` vertices, aᵀs = 0, |Lᵀs|² ≥ 0, and (bᵀs)² ≥ 1 since bᵀs is odd. So
//! `scale` · sᵀCs ≤ sᵀMs − Σμ, and no term of sᵀMs is larger than its entry. Fewer vertices cover no more.
//!
//! No sum can overflow an `i128`: `scale` · C adds up to less than 2^116, and with fewer than 2^15 indices and 2^32
//! triangles, so does each of the other terms.

use super::{Problem, StepResult};
use crate::model::Incidence;

const MOST_INDICES: usize = 1 << 15;
const LARGEST_SCALE: u64 = 1 << 50;

/// The entries of a symmetric matrix on and below its diagonal, row by row.
type LowerTriangle = Vec<Vec<i128>>;

pub(super) fn close(
    problem: &Problem,
    count: u64,
    scale: u64,
    factor: &[i32],
    balance: &[i64],
    triangles: &[(u32, i32, i32, u64)],
) -> StepResult {
    let Some(room) = problem.room else {
        return Ok(());
    };
    let graph = &problem.graph;
    let size = graph.vertex_count() + 1;
    let cost = graph.costs().first().copied().unwrap_or(1);
    let is_uniform = cost > 0
        && graph
            .vertices()
            .all(|vertex| graph.cost(vertex) == cost && problem.decisions.is_open(vertex));
    if !is_uniform || graph.rank() > 2 || !(room / cost..size as u64).contains(&count) {
        return Err(
            "the problem is not a graph of open vertices with one cost, or the count does not fit its room".into()
        );
    }
    if size >= MOST_INDICES
        || scale > LARGEST_SCALE
        || triangles.len() >> 31 > 0
        || factor.len() != size * (size + 1) / 2
        || balance.len() != size
    {
        return Err("a list has the wrong length, or the numbers are too large".into());
    }
    let mut rows = scaled_objective(graph, scale);
    let multipliers = add_triangles(&mut rows, triangles)?;
    let bound = largest_value(&rows, count, factor, balance) - multipliers;
    let needed = 8 * i128::from(scale) * i128::from(problem.target);
    if bound < needed {
        Ok(())
    } else {
        Err(format!(
            "the semidefinite bound is {bound}, which is not below {needed}"
        ))
    }
}

/// The matrix `scale` · C. Index 0 is the reference sign, and each vertex has the index after its number.
fn scaled_objective(graph: &Incidence, scale: u64) -> LowerTriangle {
    let size = graph.vertex_count() + 1;
    let index = |vertex: u32| vertex as usize + 1;
    let mut rows: LowerTriangle = (1..=size).map(|length| vec![0; length]).collect();
    for (members, &weight) in graph.by_edge().iter().zip(graph.weights()) {
        let weight = i128::from(weight) * i128::from(scale);
        let terms: &[(usize, usize, i128)] = match *members {
            [first, second] => &[
                (0, 0, 2),
                (index(first), 0, 1),
                (index(second), 0, 1),
                (index(second), index(first), 1),
            ],
            [only] => &[(0, 0, 4), (index(only), 0, 2)],
            _ => &[(0, 0, 8)],
        };
        for &(row, column, times) in terms {
            rows[row][column] += times * weight;
        }
    }
    rows
}

/// Adds μ · bbᵀ for each triangle, and returns Σμ.
fn add_triangles(rows: &mut LowerTriangle, triangles: &[(u32, i32, i32, u64)]) -> StepResult<i128> {
    let size = rows.len();
    let mut multipliers = 0;
    for &(first, second, third, multiplier) in triangles {
        let corners =
            [first, second.unsigned_abs(), third.unsigned_abs()].map(|corner| corner as usize);
        if !(corners[0] < corners[1] && corners[1] < corners[2] && corners[2] < size) {
            return Err("the corners of a triangle do not rise, or lie beyond the last".into());
        }
        let signs = [1, second.signum(), third.signum()];
        for (row, column) in [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)] {
            rows[corners[row]][corners[column]] +=
                i128::from(multiplier) * i128::from(signs[row] * signs[column]);
        }
        multipliers += i128::from(multiplier);
    }
    Ok(multipliers)
}

/// An upper bound on sᵀMs over all signs, where M is `rows` with the terms of the factor and of the balance added.
fn largest_value(rows: &LowerTriangle, count: u64, factor: &[i32], balance: &[i64]) -> i128 {
    let size = rows.len();
    let lower: Vec<&[i32]> = (0..size)
        .map(|row| &factor[row * (row + 1) / 2..][..=row])
        .collect();
    let normal = |index: usize| {
        if index == 0 {
            size as i128 - 1 - 2 * i128::from(count)
        } else {
            1
        }
    };
    let mut bound = 0;
    for (row, entries) in rows.iter().enumerate() {
        for (column, entry) in entries.iter().enumerate() {
            let product: i128 = lower[row]
                .iter()
                .zip(lower[column])
                .map(|(&left, &right)| i128::from(i64::from(left) * i64::from(right)))
                .sum();
            let entry = entry
                + product
                + i128::from(balance[row]) * normal(column)
                + i128::from(balance[column]) * normal(row);
            bound += if row == column {
                entry
            } else {
                2 * entry.abs()
            };
        }
    }
    bound
}
