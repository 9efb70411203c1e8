//! The tables of `explain`: what each vertex is worth, what to add next, and the near misses.

use hyperdense::{Explanation, Worth};

use super::page::Page;
use super::tables::{MOST_NAMES, MOST_ROWS};
use crate::answer::Answer;
use crate::input::PosedProblem;
use crate::print::follow_ups::{change, loss, loss_title};
use crate::print::reasons::misses;
use crate::print::words::{Wording, capitalised, edge_label, number};
use crate::request::Task;

const MOST_SUGGESTIONS: usize = 5;

pub(super) fn tell(page: &mut Page, answer: &Answer, explanation: &Explanation, words: &Wording) {
    let problem = &answer.problem;
    if !explanation.worth.is_empty() {
        worths(page, answer, &explanation.worth, words);
    }
    if !explanation.additions.is_empty() {
        let mut rows = vec![headings("Gained with it", words)];
        for addition in explanation.additions.iter().take(MOST_SUGGESTIONS) {
            rows.push(cells(problem, addition, words));
        }
        page.heading("Best next additions");
        page.table(&"lrr"[..rows[0].len()], &rows);
    }
    near_misses(page, problem, explanation, words);
}

fn worths(page: &mut Page, answer: &Answer, worths: &[Worth], words: &Wording) {
    // The least useful are the ones to question, so a long list keeps both ends.
    let (most, rest) = worths.split_at(worths.len().min(MOST_ROWS / 2));
    let (skipped, least) = rest.split_at(rest.len().saturating_sub(MOST_ROWS / 2));
    let mut rows = vec![headings("Lost without it", words)];
    let mut alignments = "lrr"[..rows[0].len()].to_owned();
    let is_replanned = !answer.replans.is_empty();
    if is_replanned {
        rows[0].extend([loss_title(answer).into(), "Instead".into()]);
        alignments += "rl";
    }
    let mut is_all_proved = true;
    for worth in most.iter().chain(least) {
        let mut row = cells(&answer.problem, worth, words);
        if let Some(replanned) = answer.replanned(worth.vertex) {
            row.extend([
                loss(&replanned),
                change(&answer.problem, &replanned.added, &replanned.removed),
            ]);
            is_all_proved &= replanned.is_proved;
        }
        rows.push(row);
    }
    if !skipped.is_empty() {
        let mut row = vec![String::new(); rows[0].len()];
        row[0] = format!("… {} more", number(skipped.len()));
        rows.insert(1 + most.len(), row);
    }
    page.heading("What each is worth");
    page.table(&alignments, &rows);

    if answer.problem.conditions.connected {
        page.paragraph("What is lost without one, or gained with one more, is counted even if the group is then not connected.");
    }
    if !is_replanned {
        let mut caveat = "These losses assume no replacement.".to_owned();
        if matches!(answer.request.task, Task::Densest | Task::MinUnion)
            && !answer.request.looks_ahead()
        {
            caveat += &format!(" {} chooses the rest anew.", page.screen.spell("replan"));
        }
        page.paragraph(&caveat);
    } else if !is_all_proved {
        page.paragraph("A loss with ≤ is not proved, and a longer search may lower it.");
    }
}

fn near_misses(
    page: &mut Page,
    problem: &PosedProblem,
    explanation: &Explanation,
    words: &Wording,
) {
    let misses = misses(problem, explanation, MOST_SUGGESTIONS);
    if misses.is_empty() {
        return;
    }
    let mut rows = vec![vec!["Lacking".into(), words.weight_title(), "Which".into()]];
    for miss in &misses {
        let mut labels: Vec<String> = miss
            .edges
            .iter()
            .take(MOST_NAMES)
            .map(|&edge| edge_label(problem, edge))
            .collect();
        if miss.edges.len() > MOST_NAMES {
            labels.push("…".into());
        }
        rows.push(vec![
            problem.names(&miss.lacks).join(" + "),
            number(miss.weight),
            labels.join(" · "),
        ]);
    }
    let count = number(explanation.near_misses.len());
    page.heading(&format!(
        "Near misses: {} that are one or two {} short ({count} in all)",
        words.edges, words.vertices
    ));
    page.table("lrl", &rows);
}

/// The headings of the columns that [`cells`] fills. `title` is that of the weight.
fn headings(title: &str, words: &Wording) -> Vec<String> {
    let mut headings = vec![capitalised(&words.vertices), title.into()];
    if words.has_costs {
        headings.insert(1, "Cost".into());
    }
    headings
}

fn cells(problem: &PosedProblem, worth: &Worth, words: &Wording) -> Vec<String> {
    let mut cells = vec![problem.name(worth.vertex), number(worth.weight)];
    if words.has_costs {
        cells.insert(1, number(problem.content().cost(worth.vertex)));
    }
    cells
}
