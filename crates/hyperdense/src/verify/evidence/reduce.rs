//! The step that replaces a problem by a smaller one.
//!
//! Take a selection that satisfies the old claim, and choose the classes that lie wholly inside it.
//! They cost at most the room. A hyperedge that was covered holds each of its vertex classes whole,
//! so its own class is covered, or it has none and was counted as covered. So the new claim holds
//! too. Every cost is a multiple of their common divisor, and so is every weight, which allows the rounding.

use num_integer::Integer;

use super::{Problem, StepResult};
use crate::model::{Incidence, LARGEST_TOTAL, Rows};

pub(super) fn reduced(
    problem: &Problem,
    vertex_classes: &[u32],
    edge_classes: &[u32],
) -> StepResult<Problem> {
    let graph = &problem.graph;
    let vertices = Classes::new(vertex_classes, graph.costs(), "vertex", |vertex| {
        problem.decisions.is_open(vertex)
    })?;
    let none_dropped = |edge| problem.decisions.fits(graph.members(edge), LARGEST_TOTAL);
    let edges = Classes::new(edge_classes, graph.weights(), "hyperedge", none_dropped)?;

    let mut members = Rows::default();
    let mut row = Vec::new();
    for &edge in &edges.firsts {
        vertices.list_classes(graph, edge, &mut row)?;
        members.push(row.iter().copied());
    }
    let mut target = problem.target;
    for (edge, &class) in graph.edges().zip(edge_classes) {
        match class.checked_sub(1) {
            None if problem.is_live(edge) => target = target.saturating_sub(graph.weight(edge)),
            Some(class) if edges.firsts[class as usize] != edge => {
                vertices.list_classes(graph, edge, &mut row)?;
                if row != members.row(class) {
                    return Err(format!(
                        "hyperedge {edge} differs from the others of its class"
                    ));
                }
            }
            _ => {}
        }
    }

    let room = problem
        .room
        .map(|room| room - room % divisor(&vertices.totals));
    // A target above the total weight is as far out of reach as any higher one.
    let target = target
        .min(edges.totals.iter().sum::<u64>() + 1)
        .next_multiple_of(divisor(&edges.totals));
    Ok(Problem::new(
        Incidence::new(members, vertices.totals, edges.totals),
        room,
        target,
    ))
}

/// The greatest common divisor, or 1 if all the amounts are 0.
fn divisor(amounts: &[u64]) -> u64 {
    let mut divisor = 0;
    for amount in amounts {
        divisor = amount.gcd(&divisor);
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}

/// The classes of the vertices or of the hyperedges, with one entry for each class, counted from 0.
struct Classes<'a> {
    /// As the step gives them: counted from 1, with 0 for none.
    given: &'a [u32],
    sizes: Vec<usize>,
    firsts: Vec<u32>,
    /// The summed costs or weights.
    totals: Vec<u64>,
}

impl<'a> Classes<'a> {
    fn new(
        given: &'a [u32],
        amounts: &[u64],
        what: &str,
        may_have_class: impl Fn(u32) -> bool,
    ) -> StepResult<Self> {
        if given.len() != amounts.len() {
            return Err(format!(
                "{} {what} classes are given where {} are needed",
                given.len(),
                amounts.len()
            ));
        }
        let skipped = || format!("a {what} class is skipped");
        let count = given.iter().copied().max().unwrap_or(0) as usize;
        if count > given.len() {
            return Err(skipped());
        }
        let mut classes = Self {
            given,
            sizes: vec![0; count],
            firsts: vec![0; count],
            totals: vec![0; count],
        };
        for (item, (&class, amount)) in (0..).zip(given.iter().zip(amounts)) {
            let Some(class) = (class as usize).checked_sub(1) else {
                continue;
            };
            if !may_have_class(item) {
                return Err(format!(
                    "{what} {item} is settled, so it cannot have a class"
                ));
            }
            if classes.sizes[class] == 0 {
                classes.firsts[class] = item;
            }
            classes.sizes[class] += 1;
            classes.totals[class] += amount;
        }
        if classes.sizes.contains(&0) {
            Err(skipped())
        } else {
            Ok(classes)
        }
    }

    /// Fills `row` with the classes of a hyperedge's vertices, each of which it must hold whole.
    fn list_classes(&self, graph: &Incidence, edge: u32, row: &mut Vec<u32>) -> StepResult {
        row.clear();
        row.extend(
            graph
                .members(edge)
                .iter()
                .filter_map(|&vertex| self.given[vertex as usize].checked_sub(1)),
        );
        row.sort_unstable();
        if row
            .chunk_by(u32::eq)
            .any(|held| held.len() != self.sizes[held[0] as usize])
        {
            return Err(format!(
                "hyperedge {edge} holds only a part of a vertex class"
            ));
        }
        row.dedup();
        Ok(())
    }
}
