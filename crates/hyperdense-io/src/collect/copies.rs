//! The copies that the lines of a table ask for.

use hyperdense::Hypergraph;

use super::RawNeed;
use crate::message::{Notes, ReadError, Result, counted, quoted};

/// Turns one need for each line into one for each item of a set, by adding up the lines that repeat an item.
/// The vertices have their numbers by now, so that lines whose names are aliases add up too.
pub(crate) fn add_up_copies(
    mut lines: Vec<RawNeed>,
    graph: &Hypergraph,
    notes: &mut Notes,
) -> Result<Vec<RawNeed>> {
    for line in &mut lines {
        line.vertices.sort_unstable();
    }
    lines.sort_unstable_by(|left, right| {
        (left.edge, &left.vertices).cmp(&(right.edge, &right.vertices))
    });
    let place = |need: &RawNeed| {
        format!(
            "{} in {}",
            quoted(&graph.vertex_name(need.vertices[0])),
            quoted(&graph.edge_name(need.edge))
        )
    };
    let mut needs = Vec::new();
    let mut repeats = 0;
    let mut first_repeat = None;
    for of_edge in lines.chunk_by(|left, right| left.edge == right.edge) {
        let has_choice = of_edge.iter().any(|line| line.vertices.len() > 1);
        for same in of_edge.chunk_by(|left, right| left.vertices == right.vertices) {
            let total: u64 = same.iter().map(|line| u64::from(line.copies)).sum();
            let too_many = |_| {
                ReadError::new(format!(
                    "the lines for {} add up to too many copies",
                    place(&same[0])
                ))
            };
            let copies = total.try_into().map_err(too_many)?;
            if same.len() > 1 {
                repeats += same.len() - 1;
                first_repeat.get_or_insert_with(|| place(&same[0]));
            }
            // One copy of one vertex goes without saying, unless a choice of the same set holds that vertex too.
            if copies > 1 || has_choice {
                needs.push(RawNeed {
                    copies,
                    ..same[0].clone()
                });
            }
        }
    }
    if let Some(first) = first_repeat {
        let lines = counted(repeats, "line");
        let cause = format!(
            "added the copies of {lines} to an earlier line for the same item of a set, such as {first}"
        );
        notes.once(None, cause);
    }
    Ok(needs)
}
