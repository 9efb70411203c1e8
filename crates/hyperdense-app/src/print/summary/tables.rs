//! The tables of a summary.

use hyperdense::{Decimal, Explanation, Order, Worth};

use super::page::Page;
use crate::answer::{Answer, Parts};
use crate::input::Problem;
use crate::print::curve::{Curve, Mark};
use crate::print::parts::overview;
use crate::print::reasons::misses;
use crate::print::words::{Words, capitalised, number, percent};
use crate::print::{backtest, limits};

const MOST_ROWS: usize = 12;
const MOST_SUGGESTIONS: usize = 5;
/// More names than these would not fit in a cell.
const MOST_NAMES: usize = 30;

/// The frontier at round budgets.
pub(super) fn frontier(page: &mut Page, curve: &Curve, words: &Words) {
    let Some(last) = curve.marks.last() else {
        return;
    };
    let mut marks: Vec<&Mark> = round_budgets(last.k.to_f64())
        .filter_map(|k| curve.at(k))
        .chain([last])
        .collect();
    marks.retain(|mark| mark.k > Decimal::ZERO);
    marks.dedup_by_key(|mark| mark.k);
    let mut heading = vec![
        words.cost_title(),
        words.weight_title(),
        "Share".into(),
        "Bound".into(),
        curve.rival.title().into(),
    ];
    heading.extend(
        last.later
            .iter()
            .flat_map(|_| ["Held out".into(), "Popularity".into()]),
    );
    let row = |mark: &Mark| {
        let bound = if mark.bound == mark.weight {
            "proved".into()
        } else {
            number(mark.bound)
        };
        let share = percent(mark.weight, words.size.weight);
        let mut row = vec![
            number(mark.k),
            number(mark.weight),
            share,
            bound,
            number(mark.baseline),
        ];
        row.extend(
            mark.later
                .into_iter()
                .flat_map(<[Decimal; 2]>::from)
                .map(number),
        );
        row
    };
    page.gap();
    let alignments = "r".repeat(heading.len());
    page.table(
        &alignments,
        &[heading]
            .into_iter()
            .chain(marks.into_iter().map(row))
            .collect::<Vec<_>>(),
    );
    if curve.marks.len() > MOST_ROWS {
        let (option, count) = (page.screen.spell("csv"), number(curve.marks.len()));
        page.line(&format!(
            "{option} lists all {count} budgets, with what to add and remove at each."
        ));
    }
}

/// Evenly spaced round numbers below `end`.
fn round_budgets(end: f64) -> impl Iterator<Item = f64> {
    let rough = end / MOST_ROWS as f64;
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|&step| step >= rough);
    // The nudge keeps a budget such as 3 × 0.1 from falling just short of its mark.
    (1..=MOST_ROWS)
        .map(move |multiple| multiple as f64 * step.unwrap_or(end) * (1.0 + 1e-12))
        .filter(move |&k| k < end)
}

/// The first steps of an order.
pub(super) fn order(
    page: &mut Page,
    problem: &Problem,
    order: &Order,
    curve: &Curve,
    words: &Words,
) {
    if order.steps.is_empty() {
        return;
    }
    let first = if words.has_costs {
        words.cost_title()
    } else {
        "Step".into()
    };
    let mut rows = vec![vec![
        first,
        "Add".into(),
        words.weight_title(),
        curve.rival.title().into(),
        "Completes".into(),
    ]];
    rows.extend(
        order
            .steps
            .iter()
            .zip(&curve.marks)
            .take(MOST_ROWS)
            .map(|(step, mark)| {
                let (name, completes) = (
                    problem.name(step.vertex),
                    edge_names(problem, &step.completes),
                );
                vec![
                    number(step.k),
                    name,
                    number(step.weight),
                    number(mark.baseline),
                    completes,
                ]
            }),
    );
    page.gap();
    page.table("rlrrl", &rows);
    if order.steps.len() > MOST_ROWS {
        page.line(&format!(
            "{} lists all {} steps.",
            page.screen.spell("csv"),
            number(order.steps.len())
        ));
    }
}

/// The largest parts.
pub(super) fn parts(page: &mut Page, answer: &Answer, parts: &Parts, words: &Words) {
    let overview = overview(answer, parts, words);
    let column = capitalised(answer.problem.dataset.part_column().unwrap_or_default());
    let mut rows = vec![[vec![column], overview.columns].concat()];
    for (name, figures) in overview.rows.into_iter().take(MOST_ROWS) {
        rows.push(
            [name]
                .into_iter()
                .chain(figures.iter().map(|figure| figure.text(words)))
                .collect(),
        );
    }
    page.gap();
    page.table(&format!("l{}", "r".repeat(rows[0].len() - 1)), &rows);
    page.line(&format!(
        "{} lists the {} of every part.",
        page.screen.spell("csv"),
        words.vertices
    ));
}

pub(super) fn backtest(page: &mut Page, answer: &Answer, words: &Words) {
    if let Some(table) = backtest::table(answer, words) {
        let rows = table.rows.into_iter().map(|row| row.cells);
        page.gap();
        page.table(
            "lrrrrr",
            &[table.columns].into_iter().chain(rows).collect::<Vec<_>>(),
        );
    }
}

pub(super) fn limits(page: &mut Page, answer: &Answer, words: &Words) {
    let (headings, mut rows) = limits::table(answer, words);
    let count = rows.len();
    if count == 0 {
        return;
    }
    rows.truncate(MOST_ROWS);
    let alignments = &"lrrrr"[..headings.len()];
    rows.insert(0, headings);
    page.gap();
    page.table(alignments, &rows);
    if count > MOST_ROWS {
        page.line(&format!(
            "{} lists all {} limits.",
            page.screen.spell("json"),
            number(count)
        ));
    }
}

pub(super) fn explanation(
    page: &mut Page,
    problem: &Problem,
    explanation: &Explanation,
    words: &Words,
) {
    let Explanation {
        worth, additions, ..
    } = explanation;
    if !worth.is_empty() {
        // The least useful are the ones to question, so a long list keeps both ends.
        let (most, rest) = worth.split_at(worth.len().min(MOST_ROWS / 2));
        let (skipped, least) = rest.split_at(rest.len().saturating_sub(MOST_ROWS / 2));
        let mut rows = worth_rows(problem, most.iter().chain(least), "Lost without it", words);
        if !skipped.is_empty() {
            let mut row = vec![String::new(); rows[0].len()];
            row[0] = format!("… {} more", number(skipped.len()));
            rows.insert(1 + most.len(), row);
        }
        page.heading("What each is worth");
        page.table(&"lrr"[..rows[0].len()], &rows);
    }
    if !additions.is_empty() {
        let rows = worth_rows(
            problem,
            additions.iter().take(MOST_SUGGESTIONS),
            "Gained with it",
            words,
        );
        page.heading("Best next additions");
        page.table(&"lrr"[..rows[0].len()], &rows);
    }
    let misses = misses(problem, explanation, MOST_SUGGESTIONS);
    if !misses.is_empty() {
        let mut rows = vec![vec!["Lacking".into(), words.weight_title(), "Which".into()]];
        rows.extend(misses.iter().map(|miss| {
            vec![
                problem.names(&miss.lacks).join(" + "),
                number(miss.weight),
                edge_names(problem, &miss.edges),
            ]
        }));
        let count = number(explanation.near_misses.len());
        page.heading(&format!(
            "Near misses: {} that are one or two {} short ({count} in all)",
            words.edges, words.vertices
        ));
        page.table("lrl", &rows);
    }
}

fn worth_rows<'a>(
    problem: &Problem,
    list: impl Iterator<Item = &'a Worth>,
    title: &str,
    words: &Words,
) -> Vec<Vec<String>> {
    let row = |name: String, cost: String, weight: String| match words.has_costs {
        true => vec![name, cost, weight],
        false => vec![name, weight],
    };
    let rows = list.map(|worth| {
        row(
            problem.name(worth.vertex),
            number(problem.content().cost(worth.vertex)),
            number(worth.weight),
        )
    });
    [row(
        capitalised(&words.vertices),
        "Cost".into(),
        title.into(),
    )]
    .into_iter()
    .chain(rows)
    .collect()
}

fn edge_names(problem: &Problem, edges: &[u32]) -> String {
    let mark = if problem.content().has_edge_names() {
        ""
    } else {
        "#"
    };
    let names = edges
        .iter()
        .take(MOST_NAMES)
        .map(|&edge| format!("{mark}{}", problem.content().edge_name(edge)));
    names
        .chain((edges.len() > MOST_NAMES).then(|| "…".into()))
        .collect::<Vec<_>>()
        .join(" · ")
}
