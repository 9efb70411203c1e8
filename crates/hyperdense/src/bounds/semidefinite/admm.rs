//! The alternating direction method of multipliers, on max ⟨C, Y⟩ with Y = X.
//!
//! X is positive semidefinite with Xa = 0, which takes one eigendecomposition to project on. Y has a unit diagonal and
//! keeps the triangle inequalities, which takes a few sweeps. However rough those are, the multiplier of Y = X comes out
//! as Z = C + Σ μT off its diagonal, so with λ its largest eigenvalue beside a, every step gives the bound
//! sᵀCs ≤ 2Σμ − trace Z + λ(n + 1).
//!
//! Row 0 of C holds degrees, which dwarf its other entries and would slow the method down a hundredfold. So the matrices
//! here are those of a vector s whose first entry is not 1 but the *lead*, about √n.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, Par};

use super::triangles::Triangles;
use crate::model::Incidence;
use crate::presolve::{Mark, Reduction};
use crate::run::Meter;

/// Each step goes this much further than the plain method, which about halves their number.
const RELAXATION: f64 = 1.6;

#[derive(Clone)]
pub(super) struct Admm {
    /// The constant c, and C with its row and column 0 for s₀.
    constant: f64,
    objective: Mat<f64>,
    pub(super) lead: f64,
    primal: Mat<f64>,
    pub(super) dual: Mat<f64>,
    /// The penalty ρ on Y − X. The triangles hold their multipliers divided by it.
    pub(super) penalty: f64,
    pub(super) triangles: Triangles,
    /// The λ of `dual`.
    pub(super) largest: f64,
}

impl Admm {
    pub(super) fn new(graph: &Incidence, count: u64, meter: &mut Meter) -> Self {
        // The further the count is from half, the more of the matrix lies along row 0.
        let size = graph.vertex_count() as f64;
        let tilt = (1.0 - 2.0 * count as f64 / size).abs().clamp(0.45, 1.0);
        Self::led_by(
            meter.parameters().semidefinite_lead * tilt * size.sqrt(),
            graph,
            meter,
        )
    }

    fn led_by(lead: f64, graph: &Incidence, meter: &mut Meter) -> Self {
        let size = graph.vertex_count() + 1;
        let mut objective = Mat::<f64>::zeros(size, size);
        let mut constant = 0.0;
        super::exact::for_each_term(graph, |row, column, amount| {
            if row == column {
                constant += amount as f64;
            } else {
                objective[(row, column)] += amount as f64 / if column == 0 { lead } else { 1.0 };
                objective[(column, row)] = objective[(row, column)];
            }
        });
        let pairs = objective.submatrix(1, 1, size - 1, size - 1);
        let mean = pairs.sum() / (size * size) as f64;
        // The standard deviation of the weight of a pair puts the penalty on the scale of the objective.
        let penalty = (pairs.squared_norm_l2() / (size * size) as f64 - mean * mean)
            .max(1e-4 * mean * mean + 1e-12)
            .sqrt();
        meter.spend(4 * size * size + graph.size());
        Self {
            constant,
            lead,
            primal: Mat::from_fn(size, size, |row, column| {
                f64::from(row == column) * if row == 0 { lead * lead } else { 1.0 }
            }),
            dual: objective.clone(),
            objective,
            penalty,
            triangles: Triangles::default(),
            largest: 0.0,
        }
    }

    /// A decided vertex is ±s₀, so its row and column are added to the first.
    pub(super) fn reduced(&self, marks: &[Mark], reduction: &Reduction, meter: &mut Meter) -> Self {
        let place = |(&class, &mark): (&u32, &Mark)| {
            let is_dropped = class == 0 && mark != Mark::Taken;
            (class as usize, if is_dropped { -1.0 } else { 1.0 })
        };
        let places: Vec<(usize, f64)> = std::iter::once((0, 1.0))
            .chain(reduction.vertex_classes.iter().zip(marks).map(place))
            .collect();
        let mut reduced = Self {
            penalty: self.penalty,
            triangles: self.triangles.moved(&places),
            ..Self::led_by(self.lead, &reduction.graph, meter)
        };
        reduced.dual = Mat::zeros(reduced.dual.nrows(), reduced.dual.ncols());
        let factor = |index: usize| {
            let (place, sign) = places[index];
            let is_decided = index > 0 && place == 0;
            sign / if is_decided { self.lead } else { 1.0 }
        };
        for (column, &(new_column, _)) in places.iter().enumerate() {
            for (row, &(new_row, _)) in places.iter().enumerate() {
                reduced.dual[(new_row, new_column)] +=
                    factor(row) * factor(column) * self.dual[(row, column)];
                if (new_row > 0 || row == 0) && (new_column > 0 || column == 0) {
                    reduced.primal[(new_row, new_column)] = self.primal[(row, column)];
                }
            }
        }
        reduced
    }

    /// Takes a batch of steps, and returns the bound on the weight of `count` vertices.
    pub(super) fn improve(&mut self, count: u64, meter: &mut Meter) -> f64 {
        let size = self.primal.nrows();
        let normal = normal(size, count, self.lead);
        self.triangles.separate(&self.primal, self.lead, meter);
        for _ in 0..meter.parameters().semidefinite_batch {
            let Some(mut relaxed) = self.project_on_cone(&normal, meter) else {
                return f64::INFINITY;
            };
            self.update_primal(&mut relaxed, meter);
            self.update_dual(&relaxed);
            if meter.stopped() {
                break;
            }
        }
        self.dual_bound(&normal, meter)
    }

    /// The next X, times [`RELAXATION`]. `None` if the eigendecomposition fails.
    fn project_on_cone(&self, normal: &[f64], meter: &mut Meter) -> Option<Mat<f64>> {
        let size = self.primal.nrows();
        let mut shifted = Mat::from_fn(size, size, |row, column| {
            self.primal[(row, column)] + self.dual[(row, column)] / self.penalty
        });
        remove_direction(&mut shifted, normal);
        let (values, vectors) = eigen(&shifted, ComputeEigenvectors::Yes, meter)?;
        let first = values.partition_point(|&value| value <= 0.0);
        let factor = Mat::from_fn(size, size - first, |row, column| {
            vectors[(row, first + column)] * values[first + column].sqrt()
        });
        let mut relaxed = shifted;
        matmul(
            &mut relaxed,
            Accum::Replace,
            &factor,
            factor.transpose(),
            RELAXATION,
            Par::Seq,
        );
        Some(relaxed)
    }

    /// Blends the last Y into `relaxed`, and finds the next Y from that.
    fn update_primal(&mut self, relaxed: &mut Mat<f64>, meter: &mut Meter) {
        let size = self.primal.nrows();
        let corner = self.lead * self.lead;
        for column in 0..size {
            let relaxed = relaxed.col_as_slice_mut(column);
            let primal = self.primal.col_as_slice_mut(column);
            let objective = self.objective.col_as_slice(column);
            let dual = self.dual.col_as_slice(column);
            for row in 0..size {
                relaxed[row] += (1.0 - RELAXATION) * primal[row];
                primal[row] = relaxed[row] + (objective[row] - dual[row]) / self.penalty;
            }
            primal[column] = if column == 0 { corner } else { 1.0 };
        }
        self.triangles.project(&mut self.primal, self.lead, meter);
    }

    /// Moves Z by the penalty times what is left between Y and the relaxed X.
    fn update_dual(&mut self, relaxed: &Mat<f64>) {
        for column in 0..self.primal.nrows() {
            let relaxed = relaxed.col_as_slice(column);
            let primal = self.primal.col_as_slice(column);
            for (row, dual) in self.dual.col_as_slice_mut(column).iter_mut().enumerate() {
                *dual += self.penalty * (primal[row] - relaxed[row]);
            }
        }
    }

    /// Finds the λ of Z, and returns the bound on the weight that Z gives.
    fn dual_bound(&mut self, normal: &[f64], meter: &mut Meter) -> f64 {
        let size = self.primal.nrows();
        let corner = self.lead * self.lead;
        let mut beside = self.dual.clone();
        remove_direction(&mut beside, normal);
        let Some((values, _)) = eigen(&beside, ComputeEigenvectors::No, meter) else {
            return f64::INFINITY;
        };
        self.largest = values[size - 1].max(0.0);
        let diagonal = (0..size).map(|row| {
            (self.largest - self.dual[(row, row)]) * if row == 0 { corner } else { 1.0 }
        });
        (self.constant + 2.0 * self.penalty * self.triangles.total() + diagonal.sum::<f64>()) / 8.0
    }

    /// The vertex that the relaxation is least sure of, and whether it leans to taking that.
    pub(super) fn branching(&self) -> (u32, bool) {
        let leanings = &self.primal.col_as_slice(0)[1..];
        let nearest = (0..)
            .zip(leanings)
            .min_by(|(_, left), (_, right)| left.abs().total_cmp(&right.abs()));
        nearest.map_or((0, true), |(vertex, &leaning)| (vertex, leaning > 0.0))
    }
}

/// The vector a.
pub(super) fn normal(size: usize, count: u64, lead: f64) -> Vec<f64> {
    std::iter::once(((size - 1) as f64 - 2.0 * count as f64) / lead)
        .chain(std::iter::repeat_n(1.0, size - 1))
        .collect()
}

/// Subtracts uaᵀ + auᵀ from a symmetric matrix, so that it maps a to 0, and returns u.
pub(super) fn remove_direction(matrix: &mut Mat<f64>, normal: &[f64]) -> Vec<f64> {
    let dot = |vector: &[f64]| {
        vector
            .iter()
            .zip(normal)
            .map(|(left, right)| left * right)
            .sum::<f64>()
    };
    let length = dot(normal);
    let image: Vec<f64> = (0..normal.len())
        .map(|column| dot(matrix.col_as_slice(column)) / length)
        .collect();
    let half = dot(&image) / (2.0 * length);
    let removed: Vec<f64> = image
        .iter()
        .zip(normal)
        .map(|(image, normal)| image - half * normal)
        .collect();
    for column in 0..normal.len() {
        let entries = matrix
            .col_as_slice_mut(column)
            .iter_mut()
            .zip(&removed)
            .zip(normal);
        for ((entry, own), along) in entries {
            *entry -= own * normal[column] + along * removed[column];
        }
    }
    removed
}

/// The rising eigenvalues of a symmetric matrix, and its eigenvectors if they are wanted.
fn eigen(
    matrix: &Mat<f64>,
    wanted: ComputeEigenvectors,
    meter: &mut Meter,
) -> Option<(Vec<f64>, Mat<f64>)> {
    let size = matrix.nrows();
    let has_vectors = wanted == ComputeEigenvectors::Yes;
    let mut values = faer::diag::Diag::<f64>::zeros(size);
    let mut vectors = Mat::zeros(size, size);
    let mut memory = MemBuffer::new(self_adjoint_evd_scratch::<f64>(
        size,
        wanted,
        Par::Seq,
        Default::default(),
    ));
    let stack = MemStack::new(&mut memory);
    let into = has_vectors.then(|| vectors.as_mut());
    self_adjoint_evd(
        matrix.as_ref(),
        values.as_mut(),
        into,
        Par::Seq,
        stack,
        Default::default(),
    )
    .ok()?;
    meter.spend(size * size * (size / 16 + 30) / if has_vectors { 1 } else { 3 } + 500);
    Some((values.column_vector().iter().copied().collect(), vectors))
}
