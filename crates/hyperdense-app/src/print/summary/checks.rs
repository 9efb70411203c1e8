//! The summaries of `info` and `verify`.

use hyperdense::{Question, Status, Verified};

use super::page::Page;
use crate::answer::{Accepted, CheckVerdict, FIRST_EDGES, has_exact_layers};
use crate::input::PosedProblem;
use crate::print::conditions::{listed_conditions, shape_conditions};
use crate::print::screen::Screen;
use crate::print::words::{Wording, number};
use crate::request::question_name;

/// More names than these would not fit on a line.
const MOST_NAMES: usize = 50;

pub(super) fn info(page: &mut Page, problem: &PosedProblem, words: &Wording) {
    let input = &problem.dataset.input;
    let size = words.size;
    let shape = problem.content().shape();
    let made_of = match words.unit {
        Some(unit) => format!("that span {} {unit}", number(size.cost)),
        None => format!("of {} {}", number(size.vertices), words.vertices),
    };
    page.heading(&format!(
        "{} has {} {} {made_of}.",
        problem.dataset.name,
        number(size.edges),
        words.edges
    ));
    page.gap();
    page.fact("Read as", &input.description);
    let vertices = match (words.unit, words.has_costs) {
        (None, false) => format!("{}, each costing 1", number(size.vertices)),
        (None, true) => format!(
            "{}, costing {} in all",
            number(size.vertices),
            number(size.cost)
        ),
        (Some(_), _) => format!(
            "{} stretches between ends, each costing its length",
            number(size.vertices)
        ),
    };
    page.fact("Vertices", &vertices);
    let weights = if words.has_weights {
        format!("weighing {} in all", number(size.weight))
    } else {
        "each weighing 1".into()
    };
    page.fact(
        "Hyperedges",
        &format!(
            "{} ({} distinct), {weights}",
            number(size.edges),
            number(shape.distinct_edges)
        ),
    );
    if size.edges > 0 {
        page.fact(
            "Sizes",
            &format!(
                "{:.1} on average, and at most {}",
                shape.incidences as f64 / size.edges as f64,
                number(shape.rank)
            ),
        );
    }
    if let Some(capacity) = input.capacity {
        page.fact("Capacity", &number(capacity));
    }
    for note in &problem.dataset.notes {
        page.fact("Note", &note.spelled(page.screen.spelling));
    }
    first_edges(page, problem, words);
}

/// A table of the first hyperedges, by which a reader can tell whether the input was read as meant.
fn first_edges(page: &mut Page, problem: &PosedProblem, words: &Wording) {
    let mut rows = vec![vec!["Hyperedge".into(), "Weight".into(), "Vertices".into()]];
    for edge in 0..words.size.edges.min(FIRST_EDGES) as u32 {
        let names = problem.names(&problem.content().members(edge));
        let more = if names.len() > MOST_NAMES { " …" } else { "" };
        let listed = names[..names.len().min(MOST_NAMES)].join(" · ") + more;
        rows.push(vec![
            problem.content().edge_name(edge).into(),
            number(problem.content().weight(edge)),
            listed,
        ]);
    }
    if !words.has_weights {
        for row in &mut rows {
            row.remove(1);
        }
    }
    if rows.len() > 1 {
        page.gap();
        page.table(if words.has_weights { "lrl" } else { "ll" }, &rows);
    }
}

pub(super) fn verdict(page: &mut Page, verdict: &CheckVerdict) {
    match verdict {
        Ok(Accepted {
            verified,
            unchecked,
            held_out,
            points,
            parts,
        }) => {
            accepted(page, verified);
            if *parts > 0 {
                page.fact(
                    "Parts",
                    &format!("{} checked, each against its own hyperedges", number(parts)),
                );
            }
            if *held_out > 0 {
                let premise = format!(
                    "the result says that it never saw the last {} of the hyperedges",
                    number(held_out)
                );
                page.fact(
                    "Held out",
                    &format!("{premise}, so all this holds only for the others"),
                );
            }
            if !points.is_empty() {
                let optimal = points
                    .iter()
                    .filter(|point| point.status == Status::Optimal)
                    .count();
                page.fact(
                    "Budgets",
                    &format!(
                        "{} checked, and {} proved optimal",
                        number(points.len()),
                        number(optimal)
                    ),
                );
            }
            if !unchecked.is_empty() {
                page.fact("Not checked", &unchecked.join(", "));
            }
        }
        Err((fault, reason)) => {
            page.heading(&format!("Rejected for its {}: {reason}", fault.name()))
        }
    }
}

fn accepted(page: &mut Page, verified: &Verified) {
    page.heading(match verified.status {
        _ if has_exact_layers(verified) => "Accepted: the layers are exact.",
        Status::Optimal => "Accepted: the answer is optimal.",
        Status::Infeasible => "Accepted: there is no answer.",
        Status::Unknown => {
            "Accepted: the result holds no answer, and does not prove that there is none."
        }
        _ => "Accepted: the answer is feasible.",
    });
    page.gap();
    let size = match verified.question {
        Question::Densest { budget } => format!(" -k {budget}"),
        Question::MinUnion { target } => format!(" -p {target}"),
        Question::Frontier { max_k: Some(max_k) } | Question::Order { max_k: Some(max_k) } => {
            format!(" --max-k {max_k}")
        }
        _ => String::new(),
    };
    page.fact(
        "Question",
        &format!("{}{size}", question_name(verified.question)),
    );
    let mut given = listed_conditions(
        verified.have,
        verified.exclude,
        verified.require,
        verified.include,
    );
    given.extend(shape_conditions(verified.connected, verified.hops));
    if !given.is_empty() {
        page.fact("Conditions", &given.join(", "));
    }
    if verified.limits > 0 {
        page.fact("Limits", &number(verified.limits));
    }
    let checked = |is_checked: bool| if is_checked { "checked" } else { "not checked" };
    page.fact("Feasibility", checked(verified.feasibility));
    page.fact("Value", checked(verified.value));
    page.fact("Bound", &bound_text(verified, page.screen));
}

/// Which bound was checked, if any.
fn bound_text(verified: &Verified, screen: Screen) -> String {
    match (verified.bound, verified.unchecked_bound) {
        _ if has_exact_layers(verified) => "checked: no layer has a denser part".into(),
        (Some(bound), None) => format!("checked: {bound}"),
        (Some(bound), Some(stronger)) => {
            format!("checked: {bound}; the solver's stronger {stronger} is not")
        }
        (None, Some(stated)) => {
            format!(
                "not checked: {stated} is stated without the proof that {} writes",
                screen.spell("certificate")
            )
        }
        (None, None) => "not checked".into(),
    }
}
