//! A round of sweeps over the live hyperedges, on all threads.
//!
//! Each thread sweeps its own rows against its own copy of the levels, and the copies are merged after each *wave*. All
//! threads would pour on the same low vertices, so each lets its copy rise as if the others did what it does (Ma and
//! others, ICML 2015). A run therefore depends on the number of threads, and never on their timing.

use super::live::{Live, Window};
use super::pour::pour_rows;
use super::{Loads, on_threads};
use crate::run::Meter;

/// How far a sweep looks above the price.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// Only the goal itself matters.
    Goal,
    /// All smaller budgets matter too.
    Curve,
}

/// One thread's rows, and its copy of the levels.
struct Sweeper {
    live: Live,
    levels: Vec<f32>,
    /// Where the next wave begins.
    next_row: usize,
    next_entry: usize,
}

/// How the level of each vertex answers to its load.
struct Slopes {
    /// The rise per weight. There is only one if all are equal, which spares a look-up.
    rises: Vec<f32>,
    /// A pour overshoots by this factor, which speeds up convergence as it does in Gauss–Seidel.
    relaxation: f32,
}

impl Loads<'_> {
    /// Makes so many sweeps, or fewer if the meter stops them, and then counts the loads anew.
    pub(crate) fn sweep(&mut self, sweeps: u32, aim: Aim, meter: &mut Meter) {
        let graph = self.problem.graph;
        let mut levels = vec![f32::INFINITY; graph.vertex_count()];
        for &vertex in &self.open {
            levels[vertex as usize] = self.level(vertex) as f32;
        }
        let window = window(self.price(), aim, meter);
        self.pour(sweeps, &levels, window, self.rises(), meter);
        self.find_price(meter);
    }

    /// Sweeps from these levels, which answer to a unit of weight by these `rises`, and counts the loads anew.
    pub(super) fn pour(
        &mut self,
        sweeps: u32,
        levels: &[f32],
        window: Window,
        rises: Vec<f32>,
        meter: &mut Meter,
    ) {
        let graph = self.problem.graph;
        let mut sweepers = self.in_stripes(|edges, shares| Sweeper {
            live: Live::gather(graph, edges, shares, levels, window),
            levels: levels.to_vec(),
            next_row: 0,
            next_entry: 0,
        });
        self.spend_pass(2, meter);

        let threads = self.stripes.len() as f32;
        let slopes = Slopes {
            rises: rises.into_iter().map(|rise| threads * rise).collect(),
            relaxation: meter.parameters().sweep_relaxation as f32,
        };
        let largest = |size: fn(&Live) -> usize| {
            sweepers
                .iter()
                .map(|own| size(&own.live))
                .max()
                .unwrap_or(0)
        };
        let rows = largest(|live| live.rows.len());
        let entries = largest(|live| live.entries.len());
        // Merging takes a pass over the vertices, which should stay small beside a wave.
        let waves = (entries / (self.open.len() + 1)).clamp(1, meter.parameters().sweep_waves);
        for wave in (0..sweeps).flat_map(|_| 1..=waves) {
            if meter.spend((2 * entries + 8 * rows) / waves + self.open.len()) {
                break;
            }
            on_threads(sweepers.iter_mut().collect(), |sweeper| {
                sweeper.wave(wave, waves, &slopes)
            });
            merge(&mut sweepers, &self.open);
        }

        self.scatter(&sweepers);
        drop(sweepers);
        meter.spend(2 * entries + 4 * rows);
        self.count(meter);
    }

    /// Copies the shares that each thread has moved back to its stripe.
    fn scatter(&mut self, sweepers: &[Sweeper]) {
        let graph = self.problem.graph;
        let first_edges: Vec<u32> = self.stripes.iter().map(|edges| edges.start).collect();
        self.in_stripes(|edges, shares| {
            // Stripes that begin at the same hyperedge are empty, but for the last of them.
            let stripe = first_edges.partition_point(|&first| first <= edges.start) - 1;
            if !edges.is_empty() {
                let first_incidence = graph.by_edge().span(edges.start).start;
                sweepers[stripe]
                    .live
                    .scatter(graph, first_incidence, shares);
            }
        });
    }

    /// How far a unit of weight raises each vertex. There is only one entry if all rise alike.
    fn rises(&self) -> Vec<f32> {
        let graph = self.problem.graph;
        let rise = |vertex: u32| 1.0 / graph.cost(vertex).max(1) as f32;
        if let Some(&first) = self.open.first() {
            let costs_the_same = |&vertex: &u32| graph.cost(vertex) == graph.cost(first);
            if self.open.iter().all(costs_the_same) {
                return vec![rise(first)];
            }
        }
        graph.vertices().map(rise).collect()
    }
}

/// The levels around a price that are worth sweeping.
pub(super) fn window(price: f64, aim: Aim, meter: &Meter) -> Window {
    let parameters = meter.parameters();
    let ceiling = if aim == Aim::Goal {
        price / parameters.sweep_floor
    } else {
        f64::INFINITY
    };
    Window {
        floor: (parameters.sweep_floor * price) as f32,
        ceiling: ceiling as f32,
        reach: parameters.sweep_reach as f32,
    }
}

/// Each copy has moved as far as all threads together would have, so their mean is where the levels truly are.
fn merge(sweepers: &mut [Sweeper], open: &[u32]) {
    if sweepers.len() == 1 {
        return;
    }
    let share = 1.0 / sweepers.len() as f32;
    for &vertex in open {
        let copies = sweepers.iter().map(|own| own.levels[vertex as usize]);
        let mean = share * copies.sum::<f32>();
        for sweeper in &mut *sweepers {
            sweeper.levels[vertex as usize] = mean;
        }
    }
}

impl Sweeper {
    /// Pours the rows of a wave, which counts from 1.
    fn wave(&mut self, wave: usize, waves: usize, slopes: &Slopes) {
        if wave == 1 {
            self.next_row = 0;
            self.next_entry = 0;
        }
        let end = self.live.rows.len() * wave / waves;
        let rows = &self.live.rows[self.next_row..end];
        let entries = &mut self.live.entries[self.next_entry..];
        self.next_row = end;
        self.next_entry += match slopes.rises[..] {
            [rise] => pour_rows(rows, entries, &mut self.levels, |_| rise, slopes.relaxation),
            ref rises => pour_rows(
                rows,
                entries,
                &mut self.levels,
                |vertex| rises[vertex as usize],
                slopes.relaxation,
            ),
        };
    }
}
