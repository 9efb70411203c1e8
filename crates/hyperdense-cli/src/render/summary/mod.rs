//! A result as a short summary for a person.

mod checks;
mod page;
mod tables;

use std::io::{self, Write};

use hyperdense::{Evaluation, Expansion, Solution};
use hyperdense_io::Format;

use page::Page;
pub use page::Screen;

use super::account::Account;
use super::curve::Curve;
use super::plot::plot;
use super::words::Words;
use crate::ask::{Choice, Document, Finding};

const MOST_LISTED_EDGES: usize = 40;

impl Document {
    /// Writes the summary.
    ///
    /// For BED input, unless a terminal shows it, the summary is the comment of a BED file of the answer.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_summary(&self, screen: Screen, out: &mut dyn Write) -> io::Result<()> {
        let (mut page, words) = (Page::new(screen), Words::new(self));
        let is_bed = self.problem.dataset.input.format == Format::Bed
            && matches!(screen, Screen::Plain)
            && matches!(self.finding, Finding::Choice(_) | Finding::Expansion(_));
        match &self.finding {
            Finding::Info => checks::info(&mut page, &self.problem, &words),
            Finding::Verdict(verdict) => checks::verdict(&mut page, verdict),
            _ => self.tell(&mut page, &words, is_bed),
        }
        for line in &page.lines {
            writeln!(out, "{}", if is_bed { format!("# {line}").trim_end().into() } else { line.clone() })?;
        }
        if is_bed { self.write_bed(out) } else { Ok(()) }
    }

    fn tell(&self, page: &mut Page, words: &Words, is_bed: bool) {
        let curve = Curve::of(self);
        let account = Account::new(self, words, &curve);
        page.heading(&account.headline);
        if self.is_negative() {
            return;
        }
        page.gap();
        account.facts.iter().for_each(|(label, text)| page.fact(label, text));
        match &self.finding {
            Finding::Choice(Choice { solution: Solution { edges, .. }, .. })
            | Finding::Expansion(Expansion { edges, .. })
            | Finding::Evaluation(Evaluation { edges, .. })
                if !is_bed =>
            {
                self.list_selection(page, edges);
            }
            _ => {}
        }
        let surroundings = self.known_surroundings().map(Curve::of_frontier);
        let picture = plot(surroundings.as_ref().unwrap_or(&curve), words, page.inner_width());
        if !picture.is_empty() {
            page.gap();
            picture.iter().for_each(|line| page.line(line));
        }
        match &self.finding {
            Finding::Frontier(_) => tables::frontier(page, &curve, words),
            Finding::Order(order) => tables::order(page, &self.problem, order, words),
            _ => {}
        }
        if let Some(explanation) = &self.explanation {
            tables::explanation(page, &self.problem, explanation, words);
        }
    }

    fn list_selection(&self, page: &mut Page, edges: &[u32]) {
        let problem = &self.problem;
        let list_edges = |page: &mut Page, label, edges: &[u32]| {
            page.list(label, &edges.iter().map(|&edge| problem.edge_name(edge)).collect::<Vec<_>>(), "--json");
        };
        let list_vertices = |page: &mut Page, label, vertices: &[u32]| {
            let flag = if problem.dataset.input.format == Format::Bed { "--bed" } else { "--csv" };
            page.list(label, &problem.names(vertices), flag);
        };
        list_vertices(page, "Chosen", &self.finding.vertices());
        // Positions and long lists of order numbers tell a reader nothing.
        if problem.has_edge_names() && edges.len() <= MOST_LISTED_EDGES {
            list_edges(page, "Completed", edges);
        }
        if let Finding::Evaluation(evaluation) = &self.finding {
            list_vertices(page, "Not allowed", &evaluation.excluded);
            list_edges(page, "Not met", &evaluation.unmet);
        }
    }
}
