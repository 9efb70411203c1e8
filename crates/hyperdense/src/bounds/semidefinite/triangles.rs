//! The triangle inequalities in use: sᵢsⱼ·σⱼ + sᵢsₖ·σₖ + sⱼsₖ·σⱼσₖ ≥ −1, for i < j < k and signs σ.

use faer::Mat;

use crate::run::Meter;

#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    pub(super) corners: [usize; 3],
    /// The signs of the second and third corner.
    pub(super) signs: [f64; 2],
    pub(super) multiplier: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Triangles {
    pub(super) active: Vec<Triangle>,
}

impl Triangle {
    /// The triangle's three entries below the diagonal, each with its coefficient.
    #[inline]
    fn entries(&self, lead: f64) -> [((usize, usize), f64); 3] {
        let [first, second, third] = self.corners;
        let [left, right] = self.signs;
        let scale = if first == 0 { 1.0 / lead } else { 1.0 };
        [
            ((second, first), scale * left),
            ((third, first), scale * right),
            ((third, second), left * right),
        ]
    }

    fn key(&self) -> ([usize; 3], [bool; 2]) {
        (self.corners, self.signs.map(|sign| sign > 0.0))
    }
}

impl Triangles {
    pub(super) fn total(&self) -> f64 {
        self.active.iter().map(|triangle| triangle.multiplier).sum()
    }

    /// Moves a symmetric matrix towards the nearest that keeps the inequalities, by Hildreth's method from the last multipliers.
    pub(super) fn project(&mut self, matrix: &mut Mat<f64>, lead: f64, meter: &mut Meter) {
        for triangle in &self.active {
            for (place, times) in triangle.entries(lead) {
                matrix[place] += times * triangle.multiplier;
            }
        }
        for _ in 0..meter.parameters().triangle_sweeps {
            for triangle in &mut self.active {
                let entries = triangle.entries(lead);
                let slack = 1.0
                    + entries
                        .iter()
                        .map(|&(place, times)| times * matrix[place])
                        .sum::<f64>();
                let (_, coefficient) = entries[0];
                let change =
                    (-slack / (1.0 + 2.0 * coefficient * coefficient)).max(-triangle.multiplier);
                triangle.multiplier += change;
                for (place, times) in entries {
                    matrix[place] += times * change;
                }
            }
        }
        for column in 0..matrix.ncols() {
            for row in 0..column {
                matrix[(row, column)] = matrix[(column, row)];
            }
        }
        meter.spend(4 * self.active.len() * (1 + meter.parameters().triangle_sweeps));
    }

    /// Drops the triangles that are idle, and adds those that the matrix breaks most: at most one for each pair.
    pub(super) fn separate(&mut self, matrix: &Mat<f64>, lead: f64, meter: &mut Meter) {
        let unled =
            |row, column| matrix[(row, column)] / if row == 0 || column == 0 { lead } else { 1.0 };
        let matrix = Mat::from_fn(matrix.nrows(), matrix.ncols(), unled);
        self.active.retain(|triangle| triangle.multiplier > 0.0);
        let size = matrix.nrows();
        let mut broken = Vec::new();
        for second in 0..size {
            for first in 0..second {
                if let Some(found) = most_broken(&matrix, first, second) {
                    broken.push(found);
                }
            }
        }
        broken.sort_by(|(left, _), (right, _)| left.total_cmp(right));
        let mut known: foldhash::HashSet<_> = self.active.iter().map(Triangle::key).collect();
        let most = self.active.len() + meter.parameters().triangles_per_vertex * size;
        for (_, triangle) in broken {
            if self.active.len() == most {
                break;
            }
            if known.insert(triangle.key()) {
                self.active.push(triangle);
            }
        }
        meter.spend(size * size * (size / 3 + 20));
    }

    /// The same inequalities, where each index has a new place and a sign.
    pub(super) fn moved(&self, places: &[(usize, f64)]) -> Self {
        let moved = |own: &Triangle| {
            let signs = [1.0, own.signs[0], own.signs[1]];
            let terms = [0, 1, 2].map(|corner| {
                let (place, sign) = places[own.corners[corner]];
                (place, sign * signs[corner])
            });
            triangle(terms, own.multiplier)
        };
        Self {
            active: self.active.iter().filter_map(moved).collect(),
        }
    }
}

/// The triangle on a pair that the matrix breaks most, with its left side, if that lies clearly below −1.
fn most_broken(matrix: &Mat<f64>, first: usize, second: usize) -> Option<(f64, Triangle)> {
    const BROKEN_BELOW: f64 = -1.02;
    let left = matrix.col_as_slice(first);
    let right = matrix.col_as_slice(second);
    let base = matrix[(second, first)];
    let slack = |third: usize| {
        (base - (left[third] + right[third]).abs()).min(-base - (left[third] - right[third]).abs())
    };
    let mut least = BROKEN_BELOW;
    let mut third = 0;
    for other in (0..matrix.nrows()).filter(|&other| other != first && other != second) {
        let slack = slack(other);
        if slack < least {
            least = slack;
            third = other;
        }
    }
    if least >= BROKEN_BELOW {
        return None;
    }
    let sign = if base - (left[third] + right[third]).abs() == least {
        1.0
    } else {
        -1.0
    };
    let third_sign = -(left[third] + sign * right[third]).signum();
    let terms = [(first, 1.0), (second, sign), (third, third_sign)];
    Some((least, triangle(terms, 0.0)?))
}

/// The inequality of three signed indices, unless two are the same.
fn triangle(mut terms: [(usize, f64); 3], multiplier: f64) -> Option<Triangle> {
    terms.sort_by_key(|&(index, _)| index);
    let [
        (first, first_sign),
        (second, second_sign),
        (third, third_sign),
    ] = terms;
    (first < second && second < third).then_some(Triangle {
        corners: [first, second, third],
        signs: [first_sign * second_sign, first_sign * third_sign],
        multiplier,
    })
}
