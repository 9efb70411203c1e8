//! A result as a short summary for a person.

mod checks;
mod explanation;
mod page;
mod tables;

use hyperdense::Evaluation;
use hyperdense_io::Format;

use page::Page;

use super::account::Account;
use super::curve::Curve;
use super::later::untested;
use super::plot::plot;
use super::screen::Screen;
use super::words::Wording;
use crate::answer::{Answer, MainFinding};

const MOST_LISTED_EDGES: usize = 40;

/// The summary. `is_bed` leaves out the chosen segments, which then follow it.
pub(super) fn lines(answer: &Answer, screen: Screen, is_bed: bool) -> Vec<String> {
    let mut page = Page::new(screen);
    let words = Wording::new(answer);
    match &answer.finding {
        MainFinding::Info => checks::info(&mut page, &answer.problem, &words),
        MainFinding::Verdict(verdict) => checks::verdict(&mut page, verdict),
        _ => answer.tell(&mut page, &words, is_bed),
    }
    page.lines
}

impl Answer {
    fn tell(&self, page: &mut Page, words: &Wording, is_bed: bool) {
        let curve = Curve::of(self);
        let account = Account::new(self, words, &curve);
        page.heading(&account.headline);
        if self.is_negative() {
            return;
        }
        page.gap();
        for (label, text) in &account.facts {
            page.fact(label, text);
        }
        if let Some(advice) = untested(self, words) {
            page.fact("Untested", &advice.spelled(page.screen.spelling));
        }
        for note in &self.problem.dataset.notes {
            page.fact("Note", &note.spelled(page.screen.spelling));
        }
        if !is_bed && let Some(selection) = self.finding.selection() {
            self.list_selection(page, selection.edges);
        }
        if let Some(evaluation) = self.evaluation() {
            self.list_breaches(page, evaluation);
        }
        let surroundings = self.background.get().map(Curve::of_background);
        let surroundings = surroundings.filter(|curve| !curve.is_rough());
        let picture = plot(
            surroundings.as_ref().unwrap_or(&curve),
            words,
            page.inner_width(),
        );
        if !picture.is_empty() {
            page.gap();
            for line in &picture {
                page.line(line);
            }
        }
        match &self.finding {
            MainFinding::Frontier(_) => tables::frontier(page, &curve, words),
            MainFinding::Order(order) => tables::order(page, &self.problem, order, &curve, words),
            MainFinding::Layers(layers) => tables::layers(page, &self.problem, layers, words),
            MainFinding::Parts(parts) => tables::parts(page, self, parts, words),
            _ => {}
        }
        tables::backtest(page, self, words);
        tables::limits(page, self, words);
        if let Some(explanation) = &self.explanation {
            explanation::tell(page, self, explanation, words);
        }
        tables::alternatives(page, self, words);
    }

    fn list_selection(&self, page: &mut Page, edges: &[u32]) {
        let problem = &self.problem;
        self.list_vertices(page, "Chosen", &self.finding.vertices());
        page.list("Owned", &problem.owned_names(), "json");
        if let (Some(changes), Some(current)) = (&self.comparison.changes, &problem.current) {
            page.list("Add", &problem.names(&changes.added), "json");
            page.list(
                "Drop",
                &[problem.names(&changes.removed), current.absent.clone()].concat(),
                "json",
            );
        }
        // Positions and long lists of order numbers tell a reader nothing.
        if problem.has_edge_titles() && edges.len() <= MOST_LISTED_EDGES {
            self.list_edges(page, "Completed", edges);
        }
    }

    /// The conditions that a user's own selection does not keep.
    fn list_breaches(&self, page: &mut Page, evaluation: &Evaluation) {
        self.list_vertices(page, "Not allowed", &evaluation.excluded);
        self.list_edges(page, "Not met", &evaluation.unmet);
    }

    fn list_vertices(&self, page: &mut Page, label: &str, vertices: &[u32]) {
        let is_bed = self.problem.dataset.input.format == Format::Bed;
        page.list(
            label,
            &self.problem.names(vertices),
            if is_bed { "bed" } else { "csv" },
        );
    }

    fn list_edges(&self, page: &mut Page, label: &str, edges: &[u32]) {
        let titles: Vec<String> = edges
            .iter()
            .map(|&edge| self.problem.edge_title(edge).into())
            .collect();
        page.list(label, &titles, "json");
    }
}
