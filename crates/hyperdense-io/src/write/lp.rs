//! Writes a question as an integer program in the CPLEX LP format.
//!
//! `x_v` says whether vertex v is chosen, and `y_e <= x_v` for each vertex of hyperedge e. Then
//! `y_e` can be 1 only if e is covered, and it need not be declared whole: nothing gains from a
//! smaller one.

use std::io::{self, BufWriter, Write};

use hyperdense::{Decimal, Hypergraph, Options, Question, Target};

use crate::safe::terminal_safe;

/// Writes the integer program of a question, with the vertices and hyperedges that `options` has,
/// excludes and requires. Variables are numbered from 1, and names appear only in comments.
///
/// # Errors
/// If the question is neither [`Question::Densest`] nor [`Question::MinUnion`], a percentage has too
/// many digits, or writing fails.
pub fn write_lp(graph: &Hypergraph, question: Question, options: &Options, out: &mut dyn Write) -> io::Result<()> {
    let (is_densest, limit) = match question {
        Question::Densest { budget } => (true, budget),
        Question::MinUnion { target } => (false, least_weight(graph, target)?),
        _ => {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "only densest and min-union have an integer program",
            ));
        }
    };
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let (vertices, edges) = (0..graph.vertex_count() as u32, 0..graph.edge_count() as u32);
    writeln!(out, "\\ x is 1 for a chosen vertex, and y for a covered hyperedge.")?;
    for vertex in vertices.clone() {
        writeln!(out, "\\ x{} is {}", vertex + 1, comment(&graph.vertex_name(vertex)))?;
    }
    for edge in edges.clone().filter(|_| graph.has_edge_names()) {
        writeln!(out, "\\ y{} is {}", edge + 1, comment(&graph.edge_name(edge)))?;
    }
    let owned: foldhash::HashSet<u32> = options.have.iter().copied().collect();
    let cost = |vertex| if owned.contains(&vertex) { Decimal::ZERO } else { graph.cost(vertex) };
    let costs = |out: &mut dyn Write| write_sum(out, "cost", 'x', vertices.clone().map(cost));
    let weights = |out: &mut dyn Write| write_sum(out, "weight", 'y', edges.clone().map(|edge| graph.weight(edge)));
    if is_densest {
        writeln!(out, "Maximize")?;
        weights(&mut out)?;
        writeln!(out, "\nSubject To")?;
        costs(&mut out)?;
        writeln!(out, " <= {limit}")?;
    } else {
        writeln!(out, "Minimize")?;
        costs(&mut out)?;
        writeln!(out, "\nSubject To")?;
        weights(&mut out)?;
        writeln!(out, " >= {limit}")?;
    }
    for edge in edges.clone() {
        for vertex in graph.vertices_of(edge) {
            writeln!(out, " y{} - x{} <= 0", edge + 1, vertex + 1)?;
        }
    }
    for (numbers, variable, value) in [(&options.have, 'x', 1), (&options.exclude, 'x', 0), (&options.require, 'y', 1)]
    {
        numbers.iter().try_for_each(|number| writeln!(out, " {variable}{} = {value}", number + 1))?;
    }
    writeln!(out, "Bounds")?;
    edges.into_iter().try_for_each(|edge| writeln!(out, " 0 <= y{} <= 1", edge + 1))?;
    writeln!(out, "Binary")?;
    vertices.into_iter().try_for_each(|vertex| writeln!(out, " x{}", vertex + 1))?;
    writeln!(out, "End")?;
    out.flush()
}

/// A name that cannot end its comment, nor make a line longer than some readers take.
fn comment(name: &str) -> String {
    let name = terminal_safe(name);
    name[..name.floor_char_boundary(200)].to_owned()
}

fn write_sum(
    out: &mut dyn Write,
    name: &str,
    variable: char,
    amounts: impl ExactSizeIterator<Item = Decimal>,
) -> io::Result<()> {
    write!(out, " {name}:")?;
    // The format has no empty sum.
    if amounts.len() == 0 {
        return write!(out, " 0 nothing");
    }
    for (position, amount) in amounts.enumerate() {
        let joint = if position == 0 {
            ""
        } else if position % 5 == 0 {
            "\n  +"
        } else {
            " +"
        };
        write!(out, "{joint} {amount} {variable}{}", position + 1)?;
    }
    Ok(())
}

/// The target, rounded up to what weights can add up to, so that a solver's tolerance cannot blur it.
fn least_weight(graph: &Hypergraph, target: Target) -> io::Result<Decimal> {
    let total = graph.total_weight();
    let exact = match target {
        Target::Weight(weight) => Some(weight),
        Target::Percent(percent) => (percent.units().checked_mul(total.units()))
            .map(|units| Decimal::new(units, percent.places() + total.places() + 2)),
        _ => None,
    };
    let exact = exact.ok_or_else(|| {
        io::Error::new(io::ErrorKind::InvalidInput, format!("the target {target} has too many digits"))
    })?;
    let places =
        (0..graph.edge_count() as u32).map(|edge| graph.weight(edge).places()).max().unwrap_or(0).min(exact.places());
    Ok(Decimal::new(exact.units().div_ceil(10u128.saturating_pow(exact.places() - places)), places))
}
