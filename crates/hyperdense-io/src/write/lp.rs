//! Writes a question as an integer program in the CPLEX LP format.
//!
//! `x_v` says whether vertex v is chosen, and `y_e <= x_v` for each vertex of hyperedge e. Then
//! `y_e` can be 1 only if e is covered, and it need not be declared whole: nothing gains from a
//! smaller one.
//!
//! Under rules, `x_v_c` is copy c of v, `y_e` is whole, and `n_e_i` is at most 1 and at most the sum over need i of e.

use std::io::{self, BufWriter, Write};

use hyperdense::{Decimal, Hypergraph, Options, Question, Target};

use crate::safe::terminal_safe;

/// Writes the integer program of a question, with the vertices and hyperedges that `options` has,
/// excludes and requires. Variables are numbered from 1, and names appear only in comments.
///
/// # Errors
/// If the question is neither [`Question::Densest`] nor [`Question::MinUnion`], a percentage has too
/// many digits, or writing fails.
pub fn write_lp(
    graph: &Hypergraph,
    question: Question,
    options: &Options,
    out: &mut dyn Write,
) -> io::Result<()> {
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
    writeln!(
        out,
        "\\ x is 1 for a chosen vertex, and y for a covered hyperedge."
    )?;
    for vertex in vertices.clone() {
        writeln!(
            out,
            "\\ x{} is {}",
            vertex + 1,
            comment(&graph.vertex_name(vertex))
        )?;
    }
    for edge in edges.clone().filter(|_| graph.has_edge_names()) {
        writeln!(
            out,
            "\\ y{} is {}",
            edge + 1,
            comment(&graph.edge_name(edge))
        )?;
    }
    let owned: foldhash::HashSet<u32> = options.have.iter().copied().collect();
    let cost = |vertex| {
        if owned.contains(&vertex) {
            Decimal::ZERO
        } else {
            graph.cost(vertex)
        }
    };
    let copies = |vertex: u32| {
        (1..=graph.most_copies(vertex)).map(move |copy| (cost(vertex), chosen(vertex, copy)))
    };
    let costs = |out: &mut dyn Write| write_sum(out, " cost:", vertices.clone().flat_map(copies));
    let weights = |out: &mut dyn Write| {
        write_sum(
            out,
            " weight:",
            edges
                .clone()
                .map(|edge| (graph.weight(edge), format!("y{}", edge + 1))),
        )
    };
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
        write_needs(&mut out, graph, edge)?;
    }
    for vertex in vertices.clone() {
        for copy in 2..=graph.most_copies(vertex) {
            let relation = if owned.contains(&vertex) { "=" } else { "<=" };
            writeln!(
                out,
                " {} - {} {relation} 0",
                chosen(vertex, copy),
                chosen(vertex, copy - 1)
            )?;
        }
    }
    for &(vertex, other) in graph
        .rules()
        .iter()
        .flat_map(|rules| &rules.prerequisites)
        .filter(|pair| !owned.contains(&pair.0))
    {
        writeln!(out, " {} - {} <= 0", chosen(vertex, 1), chosen(other, 1))?;
    }
    for (number, group) in (1..).zip(graph.rules().iter().flat_map(|rules| &rules.groups)) {
        writeln!(out, "\\ group{number} is {}", comment(&group.name))?;
        write_sum(
            &mut out,
            &format!(" group{number}:"),
            group.vertices.iter().copied().flat_map(copies),
        )?;
        writeln!(out, " <= {}", group.budget)?;
    }
    for (numbers, variable, value) in [
        (&options.have, 'x', 1),
        (&options.exclude, 'x', 0),
        (&options.require, 'y', 1),
    ] {
        numbers
            .iter()
            .try_for_each(|number| writeln!(out, " {variable}{} = {value}", number + 1))?;
    }
    writeln!(out, "Bounds")?;
    edges
        .clone()
        .try_for_each(|edge| writeln!(out, " 0 <= y{} <= 1", edge + 1))?;
    writeln!(out, "Binary")?;
    vertices
        .flat_map(copies)
        .try_for_each(|(_, variable)| writeln!(out, " {variable}"))?;
    edges
        .filter(|_| graph.rules().is_some())
        .try_for_each(|edge| writeln!(out, " y{}", edge + 1))?;
    writeln!(out, "End")?;
    out.flush()
}

fn chosen(vertex: u32, copy: u32) -> String {
    if copy == 1 {
        format!("x{}", vertex + 1)
    } else {
        format!("x{}_{copy}", vertex + 1)
    }
}

/// The rows that let a hyperedge count only if enough of its needs are met.
fn write_needs(out: &mut dyn Write, graph: &Hypergraph, edge: u32) -> io::Result<()> {
    let ((least, needs), covered) = (graph.needs_of(edge), format!("y{}", edge + 1));
    let needs_all = least as usize == needs.len();
    let met = |need: usize| {
        if needs_all {
            covered.clone()
        } else {
            format!("n{}_{}", edge + 1, need + 1)
        }
    };
    for (need, choices) in needs.iter().enumerate() {
        write!(out, " {}", met(need))?;
        for (position, &(vertex, copy)) in choices.iter().enumerate() {
            write!(
                out,
                "{} - {}",
                if position % 8 == 7 { "\n " } else { "" },
                chosen(vertex, copy)
            )?;
        }
        writeln!(out, " <= 0")?;
        if !needs_all {
            writeln!(out, " {} - {covered} <= 0", met(need))?;
        }
    }
    if !needs_all {
        write_sum(
            out,
            "",
            (0..needs.len()).map(|need| (Decimal::ONE, met(need))),
        )?;
        writeln!(out, " - {least} {covered} >= 0")?;
    }
    Ok(())
}

/// A name that cannot end its comment, nor make a line longer than some readers take.
fn comment(name: &str) -> String {
    let name = terminal_safe(name);
    name[..name.floor_char_boundary(200)].to_owned()
}

fn write_sum(
    out: &mut dyn Write,
    label: &str,
    terms: impl Iterator<Item = (Decimal, String)>,
) -> io::Result<()> {
    let mut terms = terms.enumerate().peekable();
    // The format has no empty sum.
    write!(
        out,
        "{label}{}",
        if terms.peek().is_none() {
            " 0 nothing"
        } else {
            ""
        }
    )?;
    terms.try_for_each(|(position, (amount, variable))| match position {
        0 => write!(out, " {amount} {variable}"),
        _ => write!(
            out,
            "{} + {amount} {variable}",
            if position % 5 == 0 { "\n " } else { "" }
        ),
    })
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
        io::Error::new(
            io::ErrorKind::InvalidInput,
            format!("the target {target} has too many digits"),
        )
    })?;
    let places = (0..graph.edge_count() as u32)
        .map(|edge| graph.weight(edge).places())
        .max()
        .unwrap_or(0)
        .min(exact.places());
    Ok(Decimal::new(
        exact
            .units()
            .div_ceil(10u128.saturating_pow(exact.places() - places)),
        places,
    ))
}
