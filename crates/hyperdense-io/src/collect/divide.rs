//! Divides the hyperedges into parts by the values of a column.

use foldhash::HashMap;
use hyperdense::Hypergraph;

use super::Division;
use crate::ReadOptions;
use crate::message::{ReadError, Result, quoted, set};
use crate::text::comparable;

/// Each value with its hyperedges in rising order. Whole numbers come first, by size, and then the other values by name.
pub(crate) fn divide(
    divisions: &[Division],
    graph: &Hypergraph,
    options: &ReadOptions,
) -> Result<Vec<(String, Vec<u32>)>> {
    let column = options.by.as_deref().unwrap_or_default();
    let edge_name = |edge: u32| quoted(&graph.edge_name(edge));
    let mut parts: Vec<(String, Vec<u32>)> = Vec::new();
    let mut numbers = HashMap::default();
    let mut part_of: Vec<Option<usize>> = vec![None; graph.edge_count()];
    for Division { edge, value, line } in divisions {
        let part = *numbers
            .entry(comparable(value, options.ignore_case))
            .or_insert_with(|| {
                parts.push((value.clone(), Vec::new()));
                parts.len() - 1
            });
        let first = *part_of[*edge as usize].get_or_insert(part);
        if first != part {
            let name = edge_name(*edge);
            let here = quoted(value);
            let (first_value, _) = &parts[first];
            let before = quoted(first_value);
            let error = ReadError::at(
                *line,
                format!(
                    "{name} has {here} as its {} here, and {before} in another row",
                    quoted(column)
                ),
            );
            let key = if options.edge.is_empty() {
                "COLUMN".into()
            } else {
                options.edge.join(",")
            };
            return Err(error.remedy(
                [set("edge", format!("{column},{key}"))],
                "each part numbers its own hyperedges",
            ));
        }
    }
    for (edge, part) in (0..).zip(part_of) {
        let Some(part) = part else {
            let error = ReadError::new(format!(
                "no row of {} has a value in {}",
                edge_name(edge),
                quoted(column)
            ));
            return Err(error.remedy(
                [set("where", format!("{column}!="))],
                "such rows belong to no part",
            ));
        };
        let (_, edges) = &mut parts[part];
        edges.push(edge);
    }
    parts.sort_by_cached_key(|(value, _)| (value.parse().unwrap_or(u128::MAX), value.clone()));
    Ok(parts)
}
