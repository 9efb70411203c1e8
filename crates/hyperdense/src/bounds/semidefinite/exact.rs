//! From the multipliers in floating point to a bound in whole numbers, and the step that states it.

use faer::Mat;

use super::admm::{Admm, normal, remove_direction};
use crate::model::Incidence;
use crate::proof::Step;
use crate::run::Meter;

/// The entries of L are scaled to about this. Their rounding then costs a graph of some hundred vertices a thousandth of
/// an edge for each vertex.
const FACTOR_SIZE: f64 = (1 << 21) as f64;

/// L, u and μ in whole numbers, as [`Step::Semidefinite`] states them.
struct WholeMultipliers {
    /// u and μ are multiplied by this number, and L by its square root.
    scale: u64,
    /// The lower triangle of L, row by row.
    factor: Vec<i32>,
    /// The vector u.
    balance: Vec<i64>,
    /// For each triangle, its first corner, its other two with their signs, and its μ.
    triangles: Vec<(u32, i32, i32, u64)>,
}

/// Gives each term of c + sᵀCs: an entry on one side of the diagonal, or a part of c at (0, 0).
pub(super) fn for_each_term(graph: &Incidence, mut add: impl FnMut(usize, usize, u128)) {
    for (members, &weight) in graph.by_edge().iter().zip(graph.weights()) {
        let amount = u128::from(weight) * (3 - members.len() as u128);
        add(0, 0, 2 * amount);
        for &vertex in members {
            add(vertex as usize + 1, 0, amount);
        }
        if let [first, second] = *members {
            add(second as usize + 1, first as usize + 1, amount);
        }
    }
}

/// The most weight that `count` vertices cover, and the proof. `None` if the numbers are too large to state.
pub(super) fn bound(
    graph: &Incidence,
    admm: &Admm,
    count: u64,
    meter: &mut Meter,
) -> Option<(u64, Step)> {
    let size = graph.vertex_count() + 1;
    let multipliers = round_multipliers(admm, size, count)?;
    let value = evaluate(graph, &multipliers, count);
    meter.spend(size * size * (size / 6 + 20));
    let WholeMultipliers {
        scale,
        factor,
        balance,
        triangles,
    } = multipliers;
    let weight = u64::try_from(value.max(0) / (8 * i128::from(scale))).ok()?;
    let step = Step::Semidefinite {
        count,
        scale,
        factor,
        balance,
        triangles,
    };
    Some((weight, step))
}

/// Factors the method's dual matrix, and rounds all multipliers. `None` if that fails or a number is too large.
fn round_multipliers(admm: &Admm, size: usize, count: u64) -> Option<WholeMultipliers> {
    let normal = normal(size, count, admm.lead);
    // G = λI − Z is positive definite beside a. Adding a multiple of aaᵀ, which u takes back, makes it so everywhere.
    let shift = admm.largest + 1e-7 * admm.dual.norm_max() + 1e-9;
    let mut slack = Mat::from_fn(size, size, |row, column| {
        f64::from(row == column) * shift - admm.dual[(row, column)]
    });
    let mut balance = remove_direction(&mut slack, &normal);
    let along = slack.norm_max() / normal.iter().map(|entry| entry * entry).sum::<f64>();
    for (own, entry) in balance.iter_mut().zip(&normal) {
        *own -= 0.5 * along * entry;
    }
    let slack = Mat::from_fn(size, size, |row, column| {
        slack[(row, column)] + along * normal[row] * normal[column]
    });
    let scale = (FACTOR_SIZE * FACTOR_SIZE / slack.norm_max())
        .clamp(1.0, 1e15)
        .round();
    let mut lower = cholesky(&slack)?;
    lower[0] *= admm.lead;
    balance[0] *= admm.lead;
    let whole = |value: f64, most: f64| (value.abs() < most).then(|| value.round() as i64);
    let factor: Vec<i32> = lower
        .iter()
        .map(|entry| Some(whole(entry * scale.sqrt(), 2e9)? as i32))
        .collect::<Option<_>>()?;
    let balance: Vec<i64> = balance
        .iter()
        .map(|entry| whole(entry * scale, 9e18))
        .collect::<Option<_>>()?;
    let triangles = admm
        .triangles
        .active
        .iter()
        .filter(|triangle| triangle.multiplier > 0.0)
        .map(|triangle| {
            let second = triangle.corners[1] as i32 * triangle.signs[0] as i32;
            let third = triangle.corners[2] as i32 * triangle.signs[1] as i32;
            Some((
                triangle.corners[0] as u32,
                second,
                third,
                whole(triangle.multiplier * admm.penalty * scale, 9e18)? as u64,
            ))
        });
    Some(WholeMultipliers {
        scale: scale as u64,
        factor,
        balance,
        triangles: triangles.collect::<Option<_>>()?,
    })
}

/// The scale times the bound on c + sᵀCs, added up in integers.
fn evaluate(graph: &Incidence, multipliers: &WholeMultipliers, count: u64) -> i128 {
    let WholeMultipliers {
        scale,
        factor,
        balance,
        triangles,
    } = multipliers;
    let size = graph.vertex_count() + 1;
    let whole_normal = normal(size, count, 1.0);
    let start = |row: usize| row * (row + 1) / 2;
    let mut matrix = vec![0i128; start(size)];
    for_each_term(graph, |row, column, amount| {
        matrix[start(row) + column] += amount as i128 * i128::from(*scale)
    });
    let mut value = 0;
    for &(first, second, third, multiplier) in triangles {
        let terms = [
            (first as usize, 1),
            (second.unsigned_abs() as usize, second.signum()),
            (third.unsigned_abs() as usize, third.signum()),
        ];
        for (later, earlier) in [(1, 0), (2, 0), (2, 1)] {
            let (row, row_sign) = terms[later];
            let (column, column_sign) = terms[earlier];
            matrix[start(row) + column] +=
                i128::from(multiplier) * i128::from(row_sign * column_sign);
        }
        value += 2 * i128::from(multiplier);
    }
    for (row, column) in (0..size).flat_map(|row| (0..=row).map(move |column| (row, column))) {
        let products = factor[start(row)..]
            .iter()
            .zip(&factor[start(column)..start(column + 1)]);
        let entry = matrix[start(row) + column]
            + products
                .map(|(&left, &right)| i128::from(i64::from(left) * i64::from(right)))
                .sum::<i128>()
            + i128::from(balance[row]) * whole_normal[column] as i128
            + i128::from(balance[column]) * whole_normal[row] as i128;
        value += if row == column {
            entry
        } else {
            2 * entry.abs()
        };
    }
    value
}

/// The lower triangle of the Cholesky factor, row by row.
fn cholesky(matrix: &Mat<f64>) -> Option<Vec<f64>> {
    use faer::dyn_stack::{MemBuffer, MemStack};
    use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
    let size = matrix.nrows();
    let mut lower = matrix.clone();
    let mut memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(
        size,
        faer::Par::Seq,
        Default::default(),
    ));
    cholesky_in_place(
        lower.as_mut(),
        Default::default(),
        faer::Par::Seq,
        MemStack::new(&mut memory),
        Default::default(),
    )
    .ok()?;
    Some(
        (0..size)
            .flat_map(|row| (0..=row).map(move |column| (row, column)))
            .map(|place| lower[place])
            .collect(),
    )
}
