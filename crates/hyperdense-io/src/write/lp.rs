//! Writes a question as an integer program in the CPLEX LP format.
//!
//! `x_v` says whether vertex v is chosen, and `y_e <= x_v` for each vertex of hyperedge e. Then
//! `y_e` can be 1 only if e is covered, and it need not be declared whole: nothing gains from a
//! smaller one.
//!
//! Under rules, `x_v_c` is copy c of v, `y_e` is whole, and `n_e_i` is at most 1 and at most the sum over need i of e.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};

use hyperdense::{Decimal, Hypergraph, Options, Question, Target};

use super::whole_numbers::CommonStep;
use crate::safe::terminal_safe;

/// Solvers take a variable as whole if it is off by up to 10⁻⁵, which a larger coefficient turns into a whole step.
const LARGEST_SAFE_COEFFICIENT: u128 = 100_000;
/// Solvers stop within 10⁻⁶ of the best objective, so one that moves in finer steps than these is scaled up.
const FINEST_OBJECTIVE_STEP: f64 = 1e-4;

/// An amount, and the variable that it is the coefficient of.
type ProgramTerm = (Decimal, String);

/// Writes the integer program of a question, under the conditions and limits of `options`.
/// Variables are numbered from 1, and names appear only in comments.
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
    write_lp_with_notes(graph, question, options, out).map(drop)
}

/// Does what [`write_lp`] does, and returns a sentence for each thing that the user of a solver should know.
///
/// # Errors
/// As for [`write_lp`].
pub fn write_lp_with_notes(
    graph: &Hypergraph,
    question: Question,
    options: &Options,
    out: &mut dyn Write,
) -> io::Result<Vec<String>> {
    if options.connected || options.hops.is_some() {
        let cause = "the integer program has no rows for a connected answer or for hops";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    let mut owned = vec![0; graph.vertex_count()];
    for &vertex in &options.have_copies {
        owned[vertex as usize] = graph.most_copies(vertex).min(owned[vertex as usize] + 1);
    }
    for &vertex in &options.have {
        owned[vertex as usize] = graph.most_copies(vertex);
    }
    let mut program = IntegerProgram {
        graph,
        owned,
        out: BufWriter::with_capacity(1 << 16, out),
        notes: Vec::new(),
    };
    let costs = program.costs();
    let weights: Vec<ProgramTerm> = (0..graph.edge_count() as u32)
        .map(|edge| (graph.weight(edge), covered(edge)))
        .collect();
    match question {
        Question::Densest { budget } => {
            program.write_objective("Maximize", "weight", &weights)?;
            program.write_row("cost", &costs, End::AtMost(budget))?;
        }
        Question::MinUnion { target } => {
            let least = least_weight(graph, target)?;
            program.write_objective("Minimize", "cost", &costs)?;
            program.write_row("weight", &weights, End::AtLeast(least))?;
        }
        _ => {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "only densest and min-union have an integer program",
            ));
        }
    }
    program.write_rules()?;
    program.write_limits(options)?;
    program.write_conditions(options)?;
    program.write_variables()?;
    program.out.flush()?;
    Ok(program.notes)
}

/// What a row is compared with.
enum End {
    AtMost(Decimal),
    AtLeast(Decimal),
}

struct IntegerProgram<'a> {
    graph: &'a Hypergraph,
    /// For each vertex, how many of its copies are owned.
    owned: Vec<u32>,
    out: BufWriter<&'a mut dyn Write>,
    notes: Vec<String>,
}

impl IntegerProgram<'_> {
    /// The cost of each copy of each vertex. An owned one is free.
    fn costs(&self) -> Vec<ProgramTerm> {
        let mut terms = Vec::new();
        for vertex in 0..self.graph.vertex_count() as u32 {
            for copy in 1..=self.graph.most_copies(vertex) {
                let is_owned = copy <= self.owned[vertex as usize];
                let cost = if is_owned {
                    Decimal::ZERO
                } else {
                    self.graph.cost(vertex)
                };
                terms.push((cost, chosen(vertex, copy)));
            }
        }
        terms
    }

    /// Writes the top of the file: the names, and the objective. That keeps the user's units where it safely can.
    fn write_objective(
        &mut self,
        sense: &str,
        label: &str,
        terms: &[ProgramTerm],
    ) -> io::Result<()> {
        let Self {
            graph, out, notes, ..
        } = self;
        writeln!(
            out,
            "\\ x is 1 for a chosen vertex, and y for a covered hyperedge."
        )?;
        for vertex in 0..graph.vertex_count() as u32 {
            writeln!(
                out,
                "\\ {} is {}",
                chosen(vertex, 1),
                comment(&graph.vertex_name(vertex))
            )?;
        }
        if graph.has_edge_names() {
            for edge in 0..graph.edge_count() as u32 {
                writeln!(
                    out,
                    "\\ {} is {}",
                    covered(edge),
                    comment(&graph.edge_name(edge))
                )?;
            }
        }
        let step = CommonStep::of(terms.iter().map(|&(amount, _)| amount));
        let is_scaled = step.size().to_f64() < FINEST_OBJECTIVE_STEP;
        if is_scaled {
            let note = format!(
                "the objective counts steps of {}, so multiply its value by that to get the {label}",
                step.size()
            );
            writeln!(out, "\\ Here {note}.")?;
            notes.push(note);
        }
        writeln!(out, "{sense}")?;
        let shown = |amount| {
            if is_scaled {
                Decimal::new(step.within(amount), 0)
            } else {
                amount
            }
        };
        write_sum(
            out,
            &format!(" {label}:"),
            terms
                .iter()
                .map(|(amount, variable)| (shown(*amount), variable.clone())),
        )?;
        writeln!(out, "\nSubject To")
    }

    /// Writes a row in whole steps, with its limit rounded to what a selection can reach.
    fn write_row(&mut self, label: &str, terms: &[ProgramTerm], end: End) -> io::Result<()> {
        let step = CommonStep::of(terms.iter().map(|&(amount, _)| amount));
        let coefficients = terms.iter().map(|&(amount, _)| step.within(amount));
        let total: u128 = coefficients.clone().sum();
        if let Some(largest) = coefficients
            .clone()
            .max()
            .filter(|&largest| largest > LARGEST_SAFE_COEFFICIENT)
        {
            self.notes.push(format!(
                "the row {label} has whole numbers as large as {largest}, so a solver's tolerance may let an answer break \
                 it; check the solver's answer with evaluate"
            ));
        }
        let whole = coefficients
            .zip(terms)
            .map(|(steps, (_, variable))| (Decimal::new(steps, 0), variable.clone()));
        write_sum(&mut self.out, &format!(" {label}:"), whole)?;
        match end {
            End::AtMost(most) => writeln!(self.out, " <= {}", step.within(most).min(total)),
            End::AtLeast(least) => {
                writeln!(self.out, " >= {}", step.to_reach(least).min(total + 1))
            }
        }
    }

    /// Writes what each hyperedge needs, and what each copy and prerequisite asks.
    fn write_rules(&mut self) -> io::Result<()> {
        let graph = self.graph;
        for edge in 0..graph.edge_count() as u32 {
            write_needs(&mut self.out, graph, edge)?;
        }
        let Some(rules) = graph.rules() else {
            return Ok(());
        };
        for vertex in 0..graph.vertex_count() as u32 {
            for copy in 2..=graph.most_copies(vertex) {
                writeln!(
                    self.out,
                    " {} - {} <= 0",
                    chosen(vertex, copy),
                    chosen(vertex, copy - 1)
                )?;
            }
        }
        for &(vertex, other) in &rules.prerequisites {
            if self.owned[vertex as usize] == 0 {
                writeln!(
                    self.out,
                    " {} - {} <= 0",
                    chosen(vertex, 1),
                    chosen(other, 1)
                )?;
            }
        }
        Ok(())
    }

    /// Writes a row for each end of each limit, the group budgets among them.
    fn write_limits(&mut self, options: &Options) -> io::Result<()> {
        for (number, limit) in (1..).zip(self.graph.limits(&options.limits)) {
            // A solver may refuse a row that has a variable twice.
            let mut amounts = BTreeMap::<(u32, u32), Decimal>::new();
            for (vertex, amount, exempt) in limit.entries() {
                for copy in
                    self.owned[vertex as usize] + exempt + 1..=self.graph.most_copies(vertex)
                {
                    let sum = amounts.entry((vertex, copy)).or_default();
                    *sum = sum.checked_add(amount).unwrap_or(amount);
                }
            }
            let terms: Vec<ProgramTerm> = amounts
                .into_iter()
                .map(|((vertex, copy), amount)| (amount, chosen(vertex, copy)))
                .collect();
            for (side, end) in [
                ("most", limit.most.map(End::AtMost)),
                ("least", limit.least.map(End::AtLeast)),
            ] {
                if let Some(end) = end {
                    writeln!(
                        self.out,
                        "\\ {side}{number} limits the {}",
                        comment(&limit.name)
                    )?;
                    self.write_row(&format!("{side}{number}"), &terms, end)?;
                }
            }
        }
        Ok(())
    }

    fn write_conditions(&mut self, options: &Options) -> io::Result<()> {
        // The last owned copy takes the earlier ones along.
        for (vertex, &copies) in (0..).zip(&self.owned).filter(|&(_, &copies)| copies > 0) {
            writeln!(self.out, " {} = 1", chosen(vertex, copies))?;
        }
        for &vertex in &options.exclude {
            writeln!(self.out, " {} = 0", chosen(vertex, 1))?;
        }
        let mut included = options.include.clone();
        included.sort_unstable();
        for copies in included.chunk_by(u32::eq) {
            let last = self.graph.most_copies(copies[0]).min(copies.len() as u32);
            writeln!(self.out, " {} = 1", chosen(copies[0], last))?;
        }
        for &edge in &options.require {
            writeln!(self.out, " {} = 1", covered(edge))?;
        }
        Ok(())
    }

    fn write_variables(&mut self) -> io::Result<()> {
        let edges = 0..self.graph.edge_count() as u32;
        writeln!(self.out, "Bounds")?;
        for edge in edges.clone() {
            writeln!(self.out, " 0 <= {} <= 1", covered(edge))?;
        }
        writeln!(self.out, "Binary")?;
        for (_, variable) in self.costs() {
            writeln!(self.out, " {variable}")?;
        }
        if self.graph.rules().is_some() {
            for edge in edges {
                writeln!(self.out, " {}", covered(edge))?;
            }
        }
        writeln!(self.out, "End")
    }
}

fn covered(edge: u32) -> String {
    format!("y{}", edge + 1)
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
    let (least, needs) = graph.needs_of(edge);
    let covered = covered(edge);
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
    let nothing = if terms.peek().is_none() {
        " 0 nothing"
    } else {
        ""
    };
    write!(out, "{label}{nothing}")?;
    for (position, (amount, variable)) in terms {
        if position == 0 {
            write!(out, " {amount} {variable}")?;
        } else {
            let line_break = if position % 5 == 0 { "\n " } else { "" };
            write!(out, "{line_break} + {amount} {variable}")?;
        }
    }
    Ok(())
}

/// The weight that a target stands for.
fn least_weight(graph: &Hypergraph, target: Target) -> io::Result<Decimal> {
    let total = graph.total_weight();
    let exact = match target {
        Target::Weight(weight) => Some(weight),
        Target::Percent(percent) => {
            let units = percent.units().checked_mul(total.units());
            units.map(|units| Decimal::new(units, percent.places() + total.places() + 2))
        }
        _ => None,
    };
    exact.ok_or_else(|| {
        io::Error::new(
            io::ErrorKind::InvalidInput,
            format!("the target {target} has too many digits"),
        )
    })
}
