//! Makes a hypergraph smaller without changing its best answers.

mod edges;
mod limited;
mod problem;
mod twins;

use crate::model::Incidence;
use crate::proof::Step;
use crate::run::{Meter, SolverAnswer};
use edges::EdgeTable;
pub(crate) use limited::{LimitedProblem, Sequence};
pub(crate) use problem::Problem;

/// What has been decided about a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Open,
    Taken,
    Dropped,
}

/// How hard a reduction looks for things that are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Merge {
    Nothing,
    /// Only hyperedges that are left with the same single vertex, which needs no hashing.
    Singles,
    /// Those, and vertices that lie in the same hyperedges.
    Twins,
    /// Those, and all equal hyperedges.
    All,
}

/// The part of a hypergraph that is still to be decided.
///
/// Its weights are positive, no hyperedge is empty, and vertices keep their order. Without limits its costs are positive
/// too, and every vertex is in a hyperedge.
#[derive(Debug)]
pub(crate) struct Reduction {
    pub(crate) graph: Incidence,
    /// For each old vertex, its new number plus 1, or 0 if it is decided.
    pub(crate) vertex_classes: Vec<u32>,
    /// For each old hyperedge, its new number plus 1, or 0 if it is decided.
    pub(crate) edge_classes: Vec<u32>,
    /// The old vertices that are in every answer: those marked taken, and those that are free.
    pub(crate) settled: SolverAnswer,
    /// Whether no two hyperedges are equal. A large input may keep repeats even under [`Merge::All`].
    pub(crate) is_merged: bool,
}

impl Reduction {
    /// Leaves out decided vertices, and hyperedges that hold a dropped vertex or whose open vertices
    /// cost more than `room`. Returns `None` if the meter stops it.
    pub(crate) fn new(
        graph: &Incidence,
        marks: &[Mark],
        room: u64,
        merge: Merge,
        meter: &mut Meter,
    ) -> Option<Self> {
        let (mut settled, open_costs) = settle_vertices(graph, marks);
        let live = LiveEdges::find(graph, &open_costs, room, &mut settled, meter)?;
        let leaders = match merge {
            Merge::Twins | Merge::All => twins::leaders(graph, &live.edges, &open_costs, meter)?,
            Merge::Nothing | Merge::Singles => {
                twins::each_alone(graph, &live.edges, &open_costs, meter)?
            }
        };
        let VertexClasses {
            costs,
            vertex_classes,
            leader_classes,
        } = VertexClasses::new(leaders, &open_costs);

        let mut table = EdgeTable::new(
            merge,
            costs.len(),
            live.edges.len(),
            live.size,
            meter.parameters().most_remembered,
        );
        let mut edge_classes = vec![0; graph.edge_count()];
        let mut row = vec![0; costs.len() + 1];
        for edge in live.edges {
            let members = graph.members(edge);
            // Each class is written and then kept or not, which spares a branch that is hard to predict.
            let mut length = 0;
            for class in members
                .iter()
                .map(|&vertex| leader_classes[vertex as usize])
            {
                row[length] = class.wrapping_sub(1);
                length += usize::from(class != 0);
            }
            edge_classes[edge as usize] = table.add(&row[..length], graph.weight(edge)) + 1;
            if meter.spend(2 * members.len() + table.work_per_edge()) {
                return None;
            }
        }
        meter.spend(4 * graph.vertex_count());
        let is_merged = merge == Merge::All && !table.has_forgotten;
        Some(Self {
            graph: table.finish(costs),
            vertex_classes,
            edge_classes,
            settled,
            is_merged,
        })
    }

    /// An answer for the old hypergraph that is as good as this answer for the new one.
    pub(crate) fn lift(&self, answer: &SolverAnswer) -> SolverAnswer {
        SolverAnswer {
            vertices: self.lift_vertices(&answer.vertices),
            cost: self.settled.cost + answer.cost,
            weight: self.settled.weight + answer.weight,
        }
    }

    /// The settled vertices, and the old vertices of these new ones.
    pub(crate) fn lift_vertices(&self, vertices: &[u32]) -> Vec<u32> {
        let chosen = self.graph.mark(vertices);
        let lifted = self
            .classified()
            .filter(|&(_, class)| chosen[class as usize])
            .map(|(vertex, _)| vertex);
        self.settled
            .vertices
            .iter()
            .copied()
            .chain(lifted)
            .collect()
    }

    /// The new vertices whose old vertices are all among `vertices`.
    pub(crate) fn project(&self, vertices: &[u32]) -> SolverAnswer {
        let mut chosen = vec![false; self.vertex_classes.len()];
        for &vertex in vertices {
            chosen[vertex as usize] = true;
        }
        let mut whole = vec![true; self.graph.vertex_count()];
        for (vertex, class) in self.classified() {
            whole[class as usize] &= chosen[vertex as usize];
        }
        SolverAnswer::counted(&self.graph, crate::model::marked(&whole))
    }

    /// For each new incidence, the sum of the shares of the old ones that it stands for.
    pub(crate) fn project_shares(&self, old: &Incidence, shares: &[f32]) -> Vec<f32> {
        if shares.is_empty() {
            return Vec::new();
        }
        let rows = self.graph.by_edge();
        let mut projected = vec![0.0; self.graph.size()];
        for (edge, &class) in (0..).zip(&self.edge_classes) {
            if class == 0 {
                continue;
            }
            let row = rows.row(class - 1);
            let first = rows.span(class - 1).start;
            let old_shares = &shares[old.by_edge().span(edge)];
            for (&vertex, &share) in old.members(edge).iter().zip(old_shares) {
                if share > 0.0
                    && let Some(class) = self.vertex_classes[vertex as usize].checked_sub(1)
                    && let Ok(place) = row.binary_search(&class)
                {
                    projected[first + place] += share;
                }
            }
        }
        projected
    }

    /// This reduction as a step of a proof.
    pub(crate) fn step(&self) -> Step {
        Step::Reduce {
            vertex_classes: self.vertex_classes.clone(),
            edge_classes: self.edge_classes.clone(),
        }
    }

    /// Each undecided old vertex, with its new number.
    pub(crate) fn classified(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..)
            .zip(&self.vertex_classes)
            .filter_map(|(vertex, class)| Some((vertex, class.checked_sub(1)?)))
    }
}

/// The vertices that are taken or free, without their weight, and each vertex's *open cost*: 0 for
/// those, `u64::MAX` for a dropped one, and its own cost for any other.
fn settle_vertices(graph: &Incidence, marks: &[Mark]) -> (SolverAnswer, Vec<u64>) {
    let mut settled = SolverAnswer::default();
    let mut open_costs = vec![0; graph.vertex_count()];
    for vertex in graph.vertices() {
        match (marks[vertex as usize], graph.cost(vertex)) {
            (Mark::Dropped, _) => open_costs[vertex as usize] = u64::MAX,
            (Mark::Taken, cost) | (Mark::Open, cost @ 0) => {
                settled.vertices.push(vertex);
                settled.cost += cost;
            }
            (Mark::Open, cost) => open_costs[vertex as usize] = cost,
        }
    }
    (settled, open_costs)
}

/// The hyperedges of positive weight that are not covered yet, and still can be.
struct LiveEdges {
    edges: Vec<u32>,
    /// How many incidences they have.
    size: usize,
}

impl LiveEdges {
    /// Also adds the weight of the covered hyperedges to `settled`. Returns `None` if the meter stops it.
    fn find(
        graph: &Incidence,
        open_costs: &[u64],
        room: u64,
        settled: &mut SolverAnswer,
        meter: &mut Meter,
    ) -> Option<Self> {
        let mut edges = Vec::with_capacity(graph.edge_count());
        let mut size = 0;
        let most = room.min(u64::MAX - 1);
        for edge in graph.edges() {
            let members = graph.members(edge);
            // Rare vertices tend to come last, and one that is dropped settles the matter.
            let add = |sum: u64, &vertex: &u32| {
                sum.checked_add(open_costs[vertex as usize])
                    .filter(|&sum| sum <= most)
            };
            let missing = members.iter().rev().try_fold(0, add).unwrap_or(u64::MAX);
            if missing == 0 {
                settled.weight += graph.weight(edge);
            } else if missing <= most && graph.weight(edge) > 0 {
                edges.push(edge);
                size += members.len();
            }
            if meter.spend(members.len() + 2) {
                return None;
            }
        }
        Some(Self { edges, size })
    }
}

/// The new vertices of a reduction: one for each leader and its twins.
struct VertexClasses {
    /// For each new vertex, the cost of its old ones.
    costs: Vec<u64>,
    /// As [`Reduction::vertex_classes`].
    vertex_classes: Vec<u32>,
    /// As `vertex_classes`, but 0 for all except leaders. Only a leader stands for its class in a
    /// hyperedge, which keeps each row sorted and distinct.
    leader_classes: Vec<u32>,
}

impl VertexClasses {
    fn new(leaders: Vec<u32>, open_costs: &[u64]) -> Self {
        let mut costs = Vec::new();
        let mut vertex_classes = vec![0; open_costs.len()];
        let mut leader_classes = vec![0u32; open_costs.len()];
        for (vertex, leader) in leaders.into_iter().enumerate() {
            if leader == twins::UNUSED {
                continue;
            }
            if leader as usize == vertex {
                costs.push(0);
                leader_classes[vertex] = costs.len() as u32;
            }
            vertex_classes[vertex] = leader_classes[leader as usize];
            costs[vertex_classes[vertex] as usize - 1] += open_costs[vertex];
        }
        Self {
            costs,
            vertex_classes,
            leader_classes,
        }
    }
}

/// The hypergraph whose vertices are `count` clusters, given the cluster of each vertex. A set of
/// clusters costs and covers just what its vertices do.
pub(crate) fn contract(
    graph: &Incidence,
    clusters: &[u32],
    count: usize,
    meter: &Meter,
) -> Incidence {
    let mut costs = vec![0; count];
    for (&cluster, cost) in clusters.iter().zip(graph.costs()) {
        costs[cluster as usize] += cost;
    }
    let mut table = EdgeTable::new(
        Merge::All,
        count,
        graph.edge_count(),
        graph.size(),
        meter.parameters().most_remembered,
    );
    let mut row = Vec::new();
    for edge in graph.edges() {
        row.extend(
            graph
                .members(edge)
                .iter()
                .map(|&vertex| clusters[vertex as usize]),
        );
        row.sort_unstable();
        row.dedup();
        table.add(&row, graph.weight(edge));
        row.clear();
    }
    table.finish(costs)
}
