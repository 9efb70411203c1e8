//! The tables of what follows an answer: its alternatives, and its losses once the rest is chosen anew.

use hyperdense::{Differ, Status};

use super::section::Section;
use super::words::{Wording, number};
use crate::answer::{Answer, Replanned};
use crate::input::{PosedProblem, without};

/// Each alternative, by how it differs from the first answer.
pub(super) fn alternatives(answer: &Answer, words: &Wording) -> Option<Section> {
    let found = answer.alternatives.as_ref()?;
    let problem = &answer.problem;
    let first = answer.finding.vertices();
    let differ = answer.request.differ.unwrap_or_default();
    let mut rows = Vec::new();
    for (place, solution) in (1..).zip(&found.solutions) {
        let bound = match solution.status {
            Status::Optimal => "proved".into(),
            _ => number(solution.bound),
        };
        let choice = match differ {
            Differ::All => problem.names(&solution.vertices).join(" · "),
            _ => change(
                problem,
                &without(&solution.vertices, &first),
                &without(&first, &solution.vertices),
            ),
        };
        rows.push(vec![
            number(place),
            number(solution.objective),
            bound,
            choice,
        ]);
    }

    let (left_out, choice) = match differ {
        Differ::By(count) => (
            format!("at least {}", number(count)),
            "Change from the first answer",
        ),
        _ => ("all".into(), "Chosen"),
    };
    let mut hint = format!(
        "Each leaves out {left_out} of the {} of every answer before it.",
        words.vertices
    );
    let has_shared = !(answer.request.include.is_empty() && answer.request.require.is_empty());
    if differ == Differ::All && has_shared {
        hint += " What is included or required stays, with its prerequisites.";
    }
    if found.is_exhausted {
        hint += if rows.is_empty() {
            " There is no such answer."
        } else {
            " There are no more."
        };
    }
    let objective = if answer.minimises() {
        words.cost_title()
    } else {
        words.weight_title()
    };
    Some(Section {
        title: "Alternatives".into(),
        hint,
        columns: vec!["No.".into(), objective, "Bound".into(), choice.into()],
        rows,
    })
}

/// The heading of the column that [`loss`] fills.
pub(super) fn loss_title(answer: &Answer) -> &'static str {
    if answer.minimises() {
        "Extra cost if chosen anew"
    } else {
        "Lost if chosen anew"
    }
}

/// A loss after choosing anew. One that is not proved may be smaller.
pub(super) fn loss(replanned: &Replanned) -> String {
    let mark = if replanned.is_proved { "" } else { "≤ " };
    match replanned.loss {
        Some(gain) if replanned.is_gain => format!("{mark}-{}", number(gain)),
        Some(loss) => format!("{mark}{}", number(loss)),
        None if replanned.is_proved => "no answer".into(),
        None => "none found".into(),
    }
}

/// "add gin · tonic; drop rum".
pub(super) fn change(problem: &PosedProblem, added: &[u32], removed: &[u32]) -> String {
    let mut parts = Vec::new();
    for (verb, vertices) in [("add", added), ("drop", removed)] {
        if !vertices.is_empty() {
            parts.push(format!("{verb} {}", problem.names(vertices).join(" · ")));
        }
    }
    parts.join("; ")
}
