//! The tables of a report that answer the next question: milestones, alternatives, and losses after choosing anew.

use hyperdense::Order;

use super::decision::{MOST_ROWS, cut_note};
use crate::answer::{Answer, MainFinding};
use crate::print::follow_ups::{alternatives, change, loss, loss_title};
use crate::print::milestones::{milestones, title_of};
use crate::print::section::Section;
use crate::print::words::{Wording, capitalised, number};

pub(super) fn sections(answer: &Answer, words: &Wording) -> Vec<Section> {
    let mut sections = Vec::new();
    if let MainFinding::Order(order) = &answer.finding {
        sections.push(of_order(answer, order, words));
    }
    sections.extend(replanned(answer, words));
    sections.extend(alternatives(answer, words));
    sections
}

fn of_order(answer: &Answer, order: &Order, words: &Wording) -> Section {
    let problem = &answer.problem;
    let milestones = milestones(order);
    let mut rows = Vec::new();
    for milestone in milestones.iter().take(MOST_ROWS) {
        let step = &order.steps[milestone.last];
        rows.push(vec![
            title_of(problem, order, milestone),
            number(step.k),
            number(step.weight),
            problem.names(&milestone.vertices).join(" · "),
        ]);
    }
    Section {
        title: "Milestones".into(),
        hint: format!(
            "The {} in the order in which they are completed, with the new {} that each takes.{}",
            words.edges,
            words.vertices,
            cut_note(milestones.len())
        ),
        columns: vec![
            "Completes".into(),
            format!("{} so far", words.cost_title()),
            format!("{} so far", words.weight_title()),
            "By adding".into(),
        ],
        rows,
    }
}

fn replanned(answer: &Answer, words: &Wording) -> Option<Section> {
    let problem = &answer.problem;
    let worths = &answer.explanation.as_ref()?.worth;
    let mut rows = Vec::new();
    for worth in worths.iter().take(MOST_ROWS) {
        let replanned = answer.replanned(worth.vertex)?;
        rows.push(vec![
            problem.name(worth.vertex),
            number(worth.weight),
            loss(&replanned),
            change(problem, &replanned.added, &replanned.removed),
        ]);
    }
    if rows.is_empty() {
        return None;
    }
    Some(Section {
        title: "If one is dropped".into(),
        hint: format!(
            "What is lost without each, with no replacement and once the rest is chosen anew. A loss with ≤ is not proved.{}",
            cut_note(worths.len())
        ),
        columns: vec![
            capitalised(&words.vertices),
            "Lost without it".into(),
            loss_title(answer).into(),
            "Instead".into(),
        ],
        rows,
    })
}
