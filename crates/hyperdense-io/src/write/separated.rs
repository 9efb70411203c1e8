//! Writes `lists` and `pairs`.

use std::io::{self, Write};

use super::{Contents, FormatLosses};
use crate::safe::{csv_safe, hides_formula};
use crate::table::OWN_HEADINGS;
use crate::text::plain_integer;

/// Numbers are written between spaces, as FIMI files have them, and other names between commas.
pub(super) fn write_lists(
    contents: &Contents<'_>,
    out: &mut impl Write,
) -> io::Result<FormatLosses> {
    let graph = contents.graph;
    let names = vertex_fields(contents);
    let separator = if names.iter().all(|name| plain_integer(name).is_some()) {
        b" "
    } else {
        b","
    };
    for members in contents.edges().map(|edge| graph.vertices_of(edge)) {
        for (position, &vertex) in members.iter().enumerate() {
            let name = &names[vertex as usize];
            // Without a comma on the line, a space would look like the separator.
            if members.len() == 1 && name.contains(' ') && !name.starts_with('"') {
                write!(out, "\"{name}\"")?;
            } else {
                out.write_all(name.as_bytes())?;
            }
            out.write_all(if position + 1 < members.len() {
                separator
            } else {
                b"\n"
            })?;
        }
    }
    Ok(vec![
        contents.has_costs.then(|| "costs".into()),
        contents.has_weights.then(|| "weights".into()),
        contents.lost_edge_names(),
        contents.lost_empty_edges(),
        contents.lost_idle_vertices(),
    ])
}

pub(super) fn write_pairs(
    contents: &Contents<'_>,
    out: &mut impl Write,
) -> io::Result<FormatLosses> {
    let graph = contents.graph;
    let mut vertices = vertex_fields(contents);
    let is_written = [true, true, contents.has_costs, contents.has_weights];
    let headings: Vec<&str> = OWN_HEADINGS
        .into_iter()
        .zip(is_written)
        .filter_map(|(name, is_written)| is_written.then_some(name))
        .collect();
    writeln!(out, "{}", headings.join(","))?;
    if contents.has_costs {
        for (vertex, field) in (0..).zip(&mut vertices) {
            field.push_str(&format!(",{}", graph.cost(vertex)));
        }
    }
    for edge in contents.edges() {
        let key = field(&contents.key(edge));
        let end = if contents.has_weights {
            format!(",{}\n", graph.weight(edge))
        } else {
            "\n".into()
        };
        for &vertex in graph.vertices_of(edge) {
            for part in [&key, ",", &vertices[vertex as usize], &end] {
                out.write_all(part.as_bytes())?;
            }
        }
    }
    Ok(vec![
        contents.lost_keys(),
        contents.lost_empty_edges(),
        contents.lost_idle_vertices(),
    ])
}

fn vertex_fields(contents: &Contents<'_>) -> Vec<String> {
    contents
        .vertices()
        .map(|vertex| field(&contents.graph.vertex_name(vertex)))
        .collect()
}

/// A name as a CSV field. It is quoted more readily than CSV demands, so that no other separator
/// and no comment mark can be seen in it.
fn field(name: &str) -> String {
    let name = csv_safe(name);
    let is_plain = name.starts_with(char::is_alphanumeric)
        && !name.contains([',', ';', '|', '\t', '"', '\n', '\r'])
        && !hides_formula(&name);
    if is_plain {
        name.into_owned()
    } else {
        format!("\"{}\"", name.replace('"', "\"\""))
    }
}
