//! A goal under limits: its rooms, going down a ranking, and its kernel.

use super::edges::EdgeTable;
use super::{Mark, Merge, Problem, Reduction};
use crate::model::{BUDGET_ROW, Incidence, LimitRows, marked};
use crate::run::{Goal, Meter, SolverAnswer};

/// A problem whose answers must also keep limits. The taken vertices may break those already.
#[derive(Clone, Copy)]
pub(crate) struct LimitedProblem<'a> {
    pub(crate) plain: Problem<'a>,
    pub(crate) limits: &'a LimitRows,
}

/// What going down a ranking takes under limits.
pub(crate) struct Sequence {
    pub(crate) vertices: Vec<u32>,
    /// How many vertices at the front were taken for the minima.
    pub(crate) for_minima: usize,
}

impl Sequence {
    /// Takes the vertices that count towards an unmet minimum, and then all others. It passes over any that would exceed
    /// a maximum, and leaves in `rooms` what is then left of each row.
    pub(crate) fn new(limits: &LimitRows, ranking: &[u32], rooms: &mut [i64]) -> Self {
        let fits = |vertex: u32, rooms: &[i64]| {
            limits
                .terms(vertex)
                .all(|term| term.amount <= rooms[term.row].max(0))
        };
        let mut vertices = Vec::new();
        let mut passed_over = Vec::new();
        for &vertex in ranking {
            let is_wanted = limits
                .terms(vertex)
                .any(|term| term.amount < 0 && rooms[term.row] < 0);
            if is_wanted && fits(vertex, rooms) {
                limits.spend(vertex, rooms);
                vertices.push(vertex);
            } else {
                passed_over.push(vertex);
            }
        }
        let for_minima = vertices.len();
        for vertex in passed_over {
            if fits(vertex, rooms) {
                limits.spend(vertex, rooms);
                vertices.push(vertex);
            }
        }
        Self {
            vertices,
            for_minima,
        }
    }
}

impl<'a> LimitedProblem<'a> {
    pub(crate) fn marked(&self, mark: Mark) -> Vec<u32> {
        let vertices = self.plain.graph.vertices();
        vertices
            .filter(|&vertex| self.plain.marks[vertex as usize] == mark)
            .collect()
    }

    /// For each row, what the taken vertices leave of it.
    pub(crate) fn rooms(&self) -> Vec<i64> {
        let mut rooms = self.limits.rooms(self.marked(Mark::Taken));
        rooms[BUDGET_ROW] = self.plain.room().min(self.plain.graph.total_cost()) as i64;
        rooms
    }

    /// The same problem under marks that decide further vertices, or `None` if those that they take pass the budget.
    pub(crate) fn with_marks(&self, marks: &'a [Mark]) -> Option<Self> {
        Some(Self {
            plain: self.plain.with_marks(marks)?,
            ..*self
        })
    }

    /// Whether a selection meets the goal and keeps the limits.
    pub(crate) fn allows(&self, selection: &SolverAnswer) -> bool {
        self.plain.goal.allows(selection.cost, selection.weight)
            && self.limits.are_kept_by(&selection.vertices)
    }

    /// What going down a ranking of the open vertices gives, beside the taken ones. It may fall short of a minimum or of
    /// the target.
    pub(crate) fn attempt_by(&self, ranking: &[u32]) -> SolverAnswer {
        let graph = self.plain.graph;
        let Sequence {
            vertices: mut sequence,
            for_minima,
        } = Sequence::new(self.limits, ranking, &mut self.rooms());
        if let Goal::MinUnion { target } = self.plain.goal {
            let gains = graph.gains(&graph.mark(&self.marked(Mark::Taken)), &sequence);
            let mut weight = 0;
            for (length, gain) in gains.iter().enumerate() {
                weight += gain;
                if weight >= target {
                    sequence.truncate(length.max(for_minima));
                    break;
                }
            }
        }
        self.with_taken(&sequence)
    }

    /// The answer that a selection gives which was made without the limits, if any. It loses its idle vertices, and gains
    /// those of a ranking that the minima ask for.
    pub(crate) fn adapted(&self, vertices: &[u32], ranking: &[u32]) -> Option<SolverAnswer> {
        let Problem { graph, marks, .. } = self.plain;
        let mut is_useful = vec![false; graph.vertex_count()];
        for edge in graph.covered(&graph.mark(&[vertices, &self.marked(Mark::Taken)].concat())) {
            for &vertex in graph.members(edge) {
                is_useful[vertex as usize] |=
                    graph.weight(edge) > 0 && marks[vertex as usize] == Mark::Open;
            }
        }
        let mut chosen = marked(&is_useful);
        let mut rooms = self.rooms();
        for &vertex in &chosen {
            self.limits.spend(vertex, &mut rooms);
        }
        let others: Vec<u32> = ranking
            .iter()
            .copied()
            .filter(|&vertex| !is_useful[vertex as usize])
            .collect();
        let sequence = Sequence::new(self.limits, &others, &mut rooms);
        chosen.extend(&sequence.vertices[..sequence.for_minima]);
        let answer = self.with_taken(&chosen);
        self.allows(&answer).then_some(answer)
    }

    /// The selection of the taken vertices and these open ones.
    fn with_taken(&self, open: &[u32]) -> SolverAnswer {
        let graph = self.plain.graph;
        let vertices = [&self.marked(Mark::Taken), open].concat();
        SolverAnswer {
            cost: self.plain.taken_cost + graph.cost_of(open),
            weight: graph.weight_of(&vertices),
            vertices,
        }
    }

    /// What is left to decide, with its limits, or `None` if the meter stops it.
    ///
    /// Beside the open vertices of the hyperedges that can still be covered, it keeps those that count towards a minimum.
    /// It takes no vertex for being free and merges none, since limits tell them apart.
    pub(crate) fn reduce(&self, meter: &mut Meter) -> Option<(Reduction, LimitRows)> {
        let Problem { graph, marks, .. } = self.plain;
        let is_open = |vertex: &u32| marks[*vertex as usize] == Mark::Open;
        let is_available: Vec<bool> = marks.iter().map(|&mark| mark != Mark::Dropped).collect();
        let is_wanted = |vertex: u32| is_open(&vertex) && self.limits.counts_for_a_minimum(vertex);
        let mut is_kept: Vec<bool> = graph.vertices().map(is_wanted).collect();
        let mut settled = SolverAnswer {
            vertices: self.marked(Mark::Taken),
            cost: self.plain.taken_cost,
            weight: 0,
        };
        let mut live = Vec::new();
        let mut size = 0;
        for edge in graph
            .covered(&is_available)
            .filter(|&edge| graph.weight(edge) > 0)
        {
            let open = graph.members(edge).iter().copied().filter(is_open);
            if open.clone().next().is_none() {
                settled.weight += graph.weight(edge);
            } else if open.clone().map(|vertex| graph.cost(vertex)).sum::<u64>()
                <= self.plain.room()
            {
                for vertex in open {
                    is_kept[vertex as usize] = true;
                }
                live.push(edge);
                size += graph.members(edge).len();
            }
        }
        if meter.spend(graph.size() / 2 + 6 * size + 4 * graph.vertex_count()) {
            return None;
        }

        let kept = marked(&is_kept);
        let reduction = reduction_to(graph, &kept, live, size, settled);
        Some((reduction, self.limits.restricted(&kept, self.rooms())))
    }
}

/// The reduction to the `kept` vertices and the `live` hyperedges, which have `size` incidences.
fn reduction_to(
    graph: &Incidence,
    kept: &[u32],
    live: Vec<u32>,
    size: usize,
    settled: SolverAnswer,
) -> Reduction {
    let mut vertex_classes = vec![0; graph.vertex_count()];
    for (class, &vertex) in (1u32..).zip(kept) {
        vertex_classes[vertex as usize] = class;
    }
    let mut table = EdgeTable::new(Merge::Singles, kept.len(), live.len(), size, 0);
    let mut edge_classes = vec![0; graph.edge_count()];
    let mut row = Vec::new();
    for edge in live {
        row.clear();
        row.extend(
            graph
                .members(edge)
                .iter()
                .filter_map(|&vertex| vertex_classes[vertex as usize].checked_sub(1)),
        );
        edge_classes[edge as usize] = table.add(&row, graph.weight(edge)) + 1;
    }
    Reduction {
        graph: table.finish(kept.iter().map(|&vertex| graph.cost(vertex)).collect()),
        vertex_classes,
        edge_classes,
        settled,
        is_merged: false,
    }
}
