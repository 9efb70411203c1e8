//! Newton's method on the smoothed dual of a choice under rows.
//!
//! Each vertex has a profit, and its *surplus* is that less its amounts at the multipliers μ ≥ 0. No choice that keeps the
//! rows earns more than `Σ μ · room + Σ max(0, surplus)`. Rounding off each kink over a width gives a smooth convex
//! function. Its slope in a row is what is left of the row if each vertex is chosen by a share, which rises from 0 to 1
//! as its surplus crosses that width.

use crate::model::Rows;
use crate::run::Meter;

/// The most steps of conjugate gradients for one direction.
const MOST_CONJUGATE_STEPS: usize = 20;
/// A step that does not descend is cut to this share, so many times.
const BACKTRACK: f64 = 0.3;
const MOST_BACKTRACKS: usize = 8;
/// A row is balanced if it is off by less than this share of one of its amounts.
const TOLERANCE: f64 = 0.02;

pub(super) struct Dual {
    /// For each vertex, its rows.
    pub(super) rows: Rows,
    pub(super) amounts: Vec<f64>,
    pub(super) rooms: Vec<f64>,
    /// For each row, the mean size of its amounts.
    pub(super) units: Vec<f64>,
    pub(super) multipliers: Vec<f64>,
}

/// A vertex whose surplus lies within its width, so that it answers to the multipliers.
struct Undecided {
    vertex: u32,
    curvature: f64,
}

/// The smoothed dual at some multipliers.
struct DualValue {
    /// The surplus of each vertex.
    surpluses: Vec<f64>,
    value: f64,
}

impl Dual {
    /// The sum of a vertex's amounts at these multipliers.
    #[inline]
    pub(super) fn charge(&self, vertex: u32, multipliers: &[f64]) -> f64 {
        let span = self.rows.span(vertex);
        let terms = self.rows.items[span.clone()]
            .iter()
            .zip(&self.amounts[span]);
        terms
            .map(|(&row, amount)| multipliers[row as usize] * amount)
            .sum()
    }

    /// Adds a multiple of a vertex's amounts to the sums of the rows.
    #[inline]
    fn add(&self, vertex: u32, multiple: f64, sums: &mut [f64]) {
        let span = self.rows.span(vertex);
        for (&row, amount) in self.rows.items[span.clone()]
            .iter()
            .zip(&self.amounts[span])
        {
            sums[row as usize] += multiple * amount;
        }
    }

    /// Makes at most so many steps, and says whether all rows are balanced.
    ///
    /// Where no vertex of a row is undecided, there is no curvature to say how far to go. So each row has a radius, which
    /// at first changes a charge by `reach`. It doubles while the row's slope keeps its sign, and halves when that turns.
    pub(super) fn descend(
        &mut self,
        profits: &[f64],
        widths: &[f64],
        reach: f64,
        steps: u32,
        meter: &mut Meter,
    ) -> bool {
        let mut radii: Vec<f64> = self.units.iter().map(|unit| reach / unit).collect();
        let mut last_slopes = vec![0.0; radii.len()];
        let mut current = self.evaluate(profits, widths, &self.multipliers);
        for _ in 0..steps {
            let (slopes, undecided) = self.slopes(&current.surpluses, widths);
            let is_balanced = |row: usize| {
                !self.may_move(row, &slopes) || slopes[row].abs() < TOLERANCE * self.units[row]
            };
            if (0..slopes.len()).all(is_balanced) {
                return true;
            }
            for ((radius, slope), last) in radii.iter_mut().zip(&slopes).zip(&last_slopes) {
                if slope * last > 0.0 {
                    *radius *= 2.0;
                } else if slope * last < 0.0 {
                    *radius *= 0.5;
                }
            }
            let direction = self.direction(&slopes, &radii, &undecided, meter);
            last_slopes = slopes;

            let length = self.backtrack(&direction, profits, widths, &mut current, meter);
            for radius in &mut radii {
                *radius *= length.sqrt();
            }
            if meter.stopped() {
                break;
            }
        }
        false
    }

    /// Moves the multipliers along a direction, by the first of ever shorter steps that lowers the `current` value.
    /// Returns the length of that step. If none descends, nothing moves and the length is shorter than all that were tried.
    fn backtrack(
        &mut self,
        direction: &[f64],
        profits: &[f64],
        widths: &[f64],
        current: &mut DualValue,
        meter: &mut Meter,
    ) -> f64 {
        let mut length = 1.0;
        for _ in 0..MOST_BACKTRACKS {
            let moved = self.multipliers.iter().zip(direction);
            let tried: Vec<f64> = moved
                .map(|(old, step)| (old + length * step).max(0.0))
                .collect();
            let new = self.evaluate(profits, widths, &tried);
            meter.spend(self.amounts.len() + 2 * profits.len() + tried.len());
            if new.value < current.value {
                self.multipliers = tried;
                *current = new;
                break;
            }
            length *= BACKTRACK;
        }
        length
    }

    fn evaluate(&self, profits: &[f64], widths: &[f64], multipliers: &[f64]) -> DualValue {
        let surpluses = self.surpluses(profits, multipliers);
        let value = self.value(&surpluses, widths, multipliers);
        DualValue { surpluses, value }
    }

    fn surpluses(&self, profits: &[f64], multipliers: &[f64]) -> Vec<f64> {
        (0..)
            .zip(profits)
            .map(|(vertex, profit)| profit - self.charge(vertex, multipliers))
            .collect()
    }

    fn value(&self, surpluses: &[f64], widths: &[f64], multipliers: &[f64]) -> f64 {
        let mut value = dot(multipliers, &self.rooms);
        for (&surplus, &width) in surpluses.iter().zip(widths) {
            if surplus >= width {
                value += surplus;
            } else if surplus > -width {
                value += (surplus + width).powi(2) / (4.0 * width);
            }
        }
        value
    }

    /// The slope in each row, and the vertices that give the curvature.
    fn slopes(&self, surpluses: &[f64], widths: &[f64]) -> (Vec<f64>, Vec<Undecided>) {
        let mut slopes = self.rooms.clone();
        let mut undecided = Vec::new();
        for (vertex, (&surplus, &width)) in (0..).zip(surpluses.iter().zip(widths)) {
            if surplus >= width {
                self.add(vertex, -1.0, &mut slopes);
            } else if surplus > -width {
                let curvature = 0.5 / width;
                self.add(vertex, -(surplus + width) * curvature, &mut slopes);
                undecided.push(Undecided { vertex, curvature });
            }
        }
        (slopes, undecided)
    }

    /// A multiplier stays at 0 while its row has room.
    fn may_move(&self, row: usize, slopes: &[f64]) -> bool {
        self.multipliers[row] > 0.0 || slopes[row] < 0.0
    }

    /// The Newton direction, by preconditioned conjugate gradients. Rows that share their vertices, as the budget does
    /// with all others, would zigzag if each moved alone.
    fn direction(
        &self,
        slopes: &[f64],
        radii: &[f64],
        undecided: &[Undecided],
        meter: &mut Meter,
    ) -> Vec<f64> {
        let count = slopes.len();
        let damping: Vec<f64> = (0..count)
            .map(|row| (slopes[row].abs() + TOLERANCE * self.units[row]) / radii[row])
            .collect();
        let (diagonal, term_count) = self.hessian_diagonal(&damping, undecided);
        let precondition = |residual: &[f64]| -> Vec<f64> {
            let scaled = |row: usize| {
                if self.may_move(row, slopes) {
                    residual[row] / diagonal[row]
                } else {
                    0.0
                }
            };
            (0..count).map(scaled).collect()
        };

        let mut direction = vec![0.0; count];
        let mut residual: Vec<f64> = slopes.iter().map(|slope| -slope).collect();
        let mut search = precondition(&residual);
        let mut error = dot(&residual, &search);
        let small_error = 1e-6 * error;
        for _ in 0..MOST_CONJUGATE_STEPS {
            let product = self.hessian_times(&search, &damping, undecided);
            meter.spend(2 * term_count + 4 * count);
            let length = error / dot(&search, &product);
            if !length.is_finite() {
                break;
            }
            for row in 0..count {
                direction[row] += length * search[row];
                residual[row] -= length * product[row];
            }
            let scaled = precondition(&residual);
            let new_error = dot(&residual, &scaled);
            if new_error <= small_error {
                break;
            }
            for (step, scaled) in search.iter_mut().zip(scaled) {
                *step = scaled + new_error / error * *step;
            }
            error = new_error;
        }
        direction
    }

    /// The diagonal of the damped Hessian, and how many amounts the undecided vertices have.
    fn hessian_diagonal(&self, damping: &[f64], undecided: &[Undecided]) -> (Vec<f64>, usize) {
        let mut diagonal = damping.to_vec();
        let mut term_count = 0;
        for &Undecided { vertex, curvature } in undecided {
            for place in self.rows.span(vertex) {
                diagonal[self.rows.items[place] as usize] +=
                    curvature * self.amounts[place].powi(2);
                term_count += 1;
            }
        }
        (diagonal, term_count)
    }

    /// The product of the damped Hessian and a vector.
    fn hessian_times(&self, vector: &[f64], damping: &[f64], undecided: &[Undecided]) -> Vec<f64> {
        let mut product: Vec<f64> = vector
            .iter()
            .zip(damping)
            .map(|(step, damping)| step * damping)
            .collect();
        for &Undecided { vertex, curvature } in undecided {
            let multiple = curvature * self.charge(vertex, vector);
            self.add(vertex, multiple, &mut product);
        }
        product
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter()
        .zip(right)
        .map(|(left, right)| left * right)
        .sum()
}
