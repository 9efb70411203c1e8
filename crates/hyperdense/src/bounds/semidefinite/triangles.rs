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
pub(super) struct Triangles(pub(super) Vec<Triangle>);

impl Triangle {
    /// Its three entries below the diagonal, each with its coefficient.
    #[inline]
    fn entries(&self, lead: f64) -> [((usize, usize), f64); 3] {
        let ([first, second, third], [left, right]) = (self.corners, self.signs);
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
        self.0.iter().map(|triangle| triangle.multiplier).sum()
    }

    /// Moves a symmetric matrix towards the nearest that keeps them, by Hildreth's method from the last multipliers.
    pub(super) fn project(&mut self, matrix: &mut Mat<f64>, lead: f64, meter: &mut Meter) {
        for triangle in &self.0 {
            triangle
                .entries(lead)
                .into_iter()
                .for_each(|(place, times)| matrix[place] += times * triangle.multiplier);
        }
        for _ in 0..meter.parameters().triangle_sweeps {
            for triangle in &mut self.0 {
                let entries = triangle.entries(lead);
                let slack = 1.0
                    + entries
                        .iter()
                        .map(|&(place, times)| times * matrix[place])
                        .sum::<f64>();
                let change =
                    (-slack / (1.0 + 2.0 * entries[0].1 * entries[0].1)).max(-triangle.multiplier);
                triangle.multiplier += change;
                entries
                    .into_iter()
                    .for_each(|(place, times)| matrix[place] += times * change);
            }
        }
        for column in 0..matrix.ncols() {
            (0..column).for_each(|row| matrix[(row, column)] = matrix[(column, row)]);
        }
        meter.spend(4 * self.0.len() * (1 + meter.parameters().triangle_sweeps));
    }

    /// Drops those that are idle, and adds those that the matrix breaks most: at most one for each pair.
    pub(super) fn separate(&mut self, matrix: &Mat<f64>, lead: f64, meter: &mut Meter) {
        let unled =
            |row, column| matrix[(row, column)] / if row == 0 || column == 0 { lead } else { 1.0 };
        let matrix = Mat::from_fn(matrix.nrows(), matrix.ncols(), unled);
        self.0.retain(|triangle| triangle.multiplier > 0.0);
        let (size, mut broken) = (matrix.nrows(), Vec::new());
        for (first, second) in
            (0..size).flat_map(|second| (0..second).map(move |first| (first, second)))
        {
            let (left, right, base) = (
                matrix.col_as_slice(first),
                matrix.col_as_slice(second),
                matrix[(second, first)],
            );
            let slack = |third: usize| {
                (base - (left[third] + right[third]).abs())
                    .min(-base - (left[third] - right[third]).abs())
            };
            let (mut least, mut third) = (-1.02, 0);
            for other in (0..size).filter(|&other| other != first && other != second) {
                (least, third) = if slack(other) < least {
                    (slack(other), other)
                } else {
                    (least, third)
                };
            }
            if least < -1.02 {
                let sign = if base - (left[third] + right[third]).abs() == least {
                    1.0
                } else {
                    -1.0
                };
                let terms = [
                    (first, 1.0),
                    (second, sign),
                    (third, -(left[third] + sign * right[third]).signum()),
                ];
                broken.extend(triangle(terms, 0.0).map(|triangle| (least, triangle)));
            }
        }
        broken.sort_by(|left, right| left.0.total_cmp(&right.0));
        let mut known: foldhash::HashSet<_> = self.0.iter().map(Triangle::key).collect();
        let new = broken
            .into_iter()
            .map(|(_, triangle)| triangle)
            .filter(|triangle| known.insert(triangle.key()));
        self.0
            .extend(new.take(meter.parameters().triangles_per_vertex * size));
        meter.spend(size * size * (size / 3 + 20));
    }

    /// The same inequalities, where each index has a new place and a sign.
    pub(super) fn moved(&self, places: &[(usize, f64)]) -> Self {
        let moved = |own: &Triangle| {
            let signs = [1.0, own.signs[0], own.signs[1]];
            triangle(
                [0, 1, 2].map(|corner| {
                    (
                        places[own.corners[corner]].0,
                        places[own.corners[corner]].1 * signs[corner],
                    )
                }),
                own.multiplier,
            )
        };
        Self(self.0.iter().filter_map(moved).collect())
    }
}

/// The inequality of three signed indices, unless two are the same.
fn triangle(mut terms: [(usize, f64); 3], multiplier: f64) -> Option<Triangle> {
    terms.sort_by_key(|term| term.0);
    let [first, second, third] = terms;
    (first.0 < second.0 && second.0 < third.0).then(|| Triangle {
        corners: terms.map(|term| term.0),
        signs: [first.1 * second.1, first.1 * third.1],
        multiplier,
    })
}
