//! The linear program of Appendix B, and how it is solved within the limits.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus,
    ZeroConeT,
};

use crate::error::Error;
use crate::model::{Incidence, Rows};
use crate::run::Meter;

/// Minimise Σ cost(v)·x_v, with Σ weight(e)·y_e fixed and x_v ≥ y_e ≥ 0 for each v in e.
///
/// The paper fixes the sum at 1. Here costs and weights are scaled to a mean of 1 and the sum is the
/// number of hyperedges, so that the variables are near 1, where the solver's tolerances apply.
pub(super) struct ExpansionProgram {
    /// The y come first, and then the x.
    objective: Vec<f64>,
    constraints: CscMatrix<f64>,
    edge_count: usize,
}

/// What the solver's thread tells the thread that watches the meter.
enum SolverEvent {
    Stepped,
    Ended(SolverStatus, Vec<f64>),
}

impl ExpansionProgram {
    pub(super) fn new(graph: &Incidence, vertices: &[u32], edges: &[u32]) -> Self {
        let mean_cost = graph.cost_of(vertices) as f64 / vertices.len() as f64;
        let mut objective = vec![0.0; edges.len()];
        objective.extend(
            vertices
                .iter()
                .map(|&vertex| graph.cost(vertex) as f64 / mean_cost),
        );

        Self {
            objective,
            constraints: constraint_matrix(graph, vertices, edges),
            edge_count: edges.len(),
        }
    }

    /// The y of an optimum. One factorisation can outlast any time limit, so the solver has threads
    /// of its own, which end after its next step once nobody listens.
    pub(super) fn solve(
        self,
        tolerance: f64,
        threads: usize,
        meter: &mut Meter,
    ) -> Result<Option<Vec<f64>>, Error> {
        let work_per_step = 64 * self.constraints.nnz();
        let most_steps = meter.parameters().lp_most_steps;
        let failure = |cause: &str| {
            Err(Error::Unsuited(format!(
                "lp's solver {cause}; use flow, which needs no floating point"
            )))
        };
        let (sender, receiver) = mpsc::channel();
        if !meter.stopped() {
            // Clarabel factorises on the pool that it is called in.
            let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(threads).build() else {
                return failure("could not start its threads");
            };
            thread::spawn(move || pool.install(|| self.run(tolerance, most_steps, &sender)));
        }
        while !meter.stopped() {
            match receiver.recv_timeout(Duration::from_millis(5)) {
                Ok(SolverEvent::Ended(
                    SolverStatus::Solved | SolverStatus::AlmostSolved,
                    levels,
                )) => {
                    return Ok(Some(levels));
                }
                Ok(SolverEvent::Ended(status, _)) => {
                    return failure(&format!("ended with the status {status}"));
                }
                Ok(SolverEvent::Stepped) => _ = meter.spend(work_per_step),
                Err(RecvTimeoutError::Timeout) => meter.absorb(&meter.clone()),
                Err(RecvTimeoutError::Disconnected) => return failure("gave no result"),
            }
        }
        Ok(None)
    }

    fn run(self, tolerance: f64, most_steps: u32, sender: &Sender<SolverEvent>) {
        let rows = self.constraints.m;
        let columns = self.constraints.n;
        let mut limits = vec![0.0; rows];
        limits[0] = self.edge_count as f64;
        let quadratic = CscMatrix::zeros((columns, columns));
        let cones = [ZeroConeT(1), NonnegativeConeT(rows - 1)];
        let settings = DefaultSettings {
            verbose: false,
            max_iter: most_steps,
            direct_solve_method: "faer".into(),
            // Refining each step takes half of the time, and only a fine tolerance needs it.
            iterative_refinement_enable: tolerance < 1e-4,
            tol_gap_abs: tolerance,
            tol_gap_rel: tolerance,
            tol_feas: tolerance,
            ..DefaultSettings::default()
        };
        if let Ok(mut solver) = DefaultSolver::new(
            &quadratic,
            &self.objective,
            &self.constraints,
            &limits,
            &cones,
            settings,
        ) {
            let steps = sender.clone();
            solver.set_termination_callback(move |_: &DefaultInfo<f64>| {
                steps.send(SolverEvent::Stepped).is_err()
            });
            solver.solve();
            _ = sender.send(SolverEvent::Ended(
                solver.solution.status,
                solver.solution.x[..self.edge_count].to_vec(),
            ));
        }
    }
}

/// The constraints, with a column for each hyperedge and then one for each vertex.
///
/// Row 0 is the sum. Each other row is at most 0: first y_e − x_v, then −y_e, then −x_v.
fn constraint_matrix(graph: &Incidence, vertices: &[u32], edges: &[u32]) -> CscMatrix<f64> {
    let mean_weight =
        edges.iter().map(|&edge| graph.weight(edge)).sum::<u64>() as f64 / edges.len() as f64;
    let mut members = Rows::default();
    for &edge in edges {
        members.push(graph.members(edge).iter().copied());
    }
    let mut rows_of_vertex = vec![Vec::new(); graph.vertex_count()];
    for (row, &vertex) in (1..).zip(&members.items) {
        rows_of_vertex[vertex as usize].push(row);
    }

    let column_count = edges.len() + vertices.len();
    let first_sign_row = 1 + members.items.len();
    let mut starts = vec![0];
    let mut entries = Vec::new();
    for column in 0..column_count {
        if let Some(&edge) = edges.get(column) {
            entries.push((0, graph.weight(edge) as f64 / mean_weight));
            entries.extend(members.span(column as u32).map(|place| (1 + place, 1.0)));
        } else {
            let vertex = vertices[column - edges.len()];
            entries.extend(
                rows_of_vertex[vertex as usize]
                    .iter()
                    .map(|&row| (row, -1.0)),
            );
        }
        entries.push((first_sign_row + column, -1.0));
        starts.push(entries.len());
    }
    let (rows, values) = entries.into_iter().unzip();
    CscMatrix::new(
        first_sign_row + column_count,
        column_count,
        starts,
        rows,
        values,
    )
}
