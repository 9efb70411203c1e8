//! What a verbose run tells.

use std::io::{self, Write};

use hyperdense::{Progress, Statistics};

use super::words::number;

/// One line on a better incumbent or bound, with its time and source.
pub fn progress_line(progress: &Progress) -> String {
    let seconds = progress.elapsed.as_secs_f64();
    let incumbent = number(progress.objective);
    let bound = number(progress.bound);
    format!(
        "{seconds:8.3} s  incumbent {incumbent:>12}  bound {bound:>12}  {}",
        progress.source
    )
}

pub(super) fn write_statistics(statistics: &Statistics, out: &mut dyn Write) -> io::Result<()> {
    let stages = [
        ("input", statistics.input),
        ("presolved", statistics.presolved),
    ];
    for (stage, size) in stages {
        let vertices = number(size.vertices);
        let edges = number(size.edges);
        let incidences = number(size.incidences);
        writeln!(
            out,
            "{stage:10} {vertices} vertices, {edges} hyperedges, {incidences} incidences"
        )?;
    }
    for (kind, tallies) in [
        ("heuristic", &statistics.heuristics),
        ("bound", &statistics.bounds),
    ] {
        for tally in tallies {
            writeln!(
                out,
                "{kind:10} {:24} work {:>15}  wins {}",
                tally.name,
                number(tally.work),
                number(tally.wins)
            )?;
        }
    }
    for candidate in &statistics.candidates {
        let mark = if candidate.won { "  chosen" } else { "" };
        writeln!(
            out,
            "{:10} {:24} objective {}{mark}",
            "candidate",
            candidate.name,
            number(candidate.objective)
        )?;
    }
    writeln!(out, "{:10} {}", "nodes", number(statistics.nodes))
}
