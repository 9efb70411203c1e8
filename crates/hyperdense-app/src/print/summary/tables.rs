//! The tables of a summary.

use hyperdense::{Decimal, Layers, Order};

use super::page::Page;
use crate::answer::{Answer, Parts};
use crate::input::PosedProblem;
use crate::print::curve::{Curve, CurveMark};
use crate::print::milestones::{milestones, title_of};
use crate::print::parts::overview;
use crate::print::words::{Wording, capitalised, density, number, percent};
use crate::print::{backtest, follow_ups, limits};

pub(super) const MOST_ROWS: usize = 12;
/// More names than these would not fit in a cell.
pub(super) const MOST_NAMES: usize = 30;

/// The frontier at round budgets.
pub(super) fn frontier(page: &mut Page, curve: &Curve, words: &Wording) {
    let Some(last) = curve.marks.last() else {
        return;
    };
    let mut marks: Vec<&CurveMark> = round_budgets(last.k.to_f64())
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
    if last.later.is_some() {
        heading.extend(["Held out".into(), "Popularity".into()]);
    }
    let row = |mark: &CurveMark| {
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
        if let Some((weight, baseline)) = mark.later {
            row.extend([number(weight), number(baseline)]);
        }
        row
    };
    page.gap();
    let alignments = "r".repeat(heading.len());
    let mut rows = vec![heading];
    rows.extend(marks.into_iter().map(row));
    page.table(&alignments, &rows);
    if curve.marks.len() > MOST_ROWS {
        let option = page.screen.spell("csv");
        let count = number(curve.marks.len());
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

/// The first milestones of an order.
pub(super) fn order(
    page: &mut Page,
    problem: &PosedProblem,
    order: &Order,
    curve: &Curve,
    words: &Wording,
) {
    if order.steps.is_empty() {
        return;
    }
    let size = if words.has_costs {
        words.cost_title()
    } else {
        "Step".into()
    };
    let mut rows = vec![vec![
        size,
        words.weight_title(),
        curve.rival.title().into(),
        "Completes".into(),
        "By adding".into(),
    ]];
    let milestones = milestones(order);
    for milestone in milestones.iter().take(MOST_ROWS) {
        let mark = &curve.marks[milestone.last];
        rows.push(vec![
            number(mark.k),
            number(mark.weight),
            number(mark.baseline),
            title_of(problem, order, milestone),
            problem.names(&milestone.vertices).join(" · "),
        ]);
    }
    page.gap();
    page.table("rrrll", &rows);
    if milestones.len() < order.steps.len() || milestones.len() > MOST_ROWS {
        page.line(&format!(
            "{} lists all {} steps.",
            page.screen.spell("csv"),
            number(order.steps.len())
        ));
    }
}

/// The largest parts.
pub(super) fn parts(page: &mut Page, answer: &Answer, parts: &Parts, words: &Wording) {
    let overview = overview(answer, parts, words);
    let column = capitalised(answer.problem.dataset.part_column().unwrap_or_default());
    let mut rows = vec![[vec![column], overview.columns].concat()];
    for (name, figures) in overview.rows.into_iter().take(MOST_ROWS) {
        let mut row = vec![name];
        row.extend(figures.iter().map(|figure| figure.text(words)));
        rows.push(row);
    }
    page.gap();
    page.table(&format!("l{}", "r".repeat(rows[0].len() - 1)), &rows);
    page.line(&format!(
        "{} lists the {} of every part.",
        page.screen.spell("csv"),
        words.vertices
    ));
    if answer.request.alternatives.is_some() {
        page.line(&format!(
            "{} lists the alternatives of every part.",
            page.screen.spell("json")
        ));
    }
}

pub(super) fn backtest(page: &mut Page, answer: &Answer, words: &Wording) {
    if let Some(table) = backtest::table(answer, words) {
        let mut rows = vec![table.columns];
        rows.extend(table.rows.into_iter().map(|row| row.cells));
        page.gap();
        page.table("lrrrrr", &rows);
    }
}

pub(super) fn limits(page: &mut Page, answer: &Answer, words: &Wording) {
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

/// The densest layers.
pub(super) fn layers(page: &mut Page, problem: &PosedProblem, layers: &Layers, words: &Wording) {
    page.list("Add nothing", &problem.names(&layers.idle), "csv");
    if layers.layers.is_empty() {
        return;
    }
    let mut rows = vec![vec![
        "Layer".into(),
        words.cost_title(),
        words.weight_title(),
        "Density".into(),
        "Which".into(),
    ]];
    for (place, layer) in (1..).zip(layers.layers.iter().take(MOST_ROWS)) {
        let first = &layer.vertices[..layer.vertices.len().min(MOST_NAMES)];
        let more = if first.len() < layer.vertices.len() {
            " …"
        } else {
            ""
        };
        rows.push(vec![
            number(place),
            number(layer.cost),
            number(layer.weight),
            layer.density().map_or("free".into(), density),
            problem.names(first).join(" · ") + more,
        ]);
    }
    page.gap();
    page.table("rrrrl", &rows);
    page.line(&format!(
        "{} gives each of the {} its layer.",
        page.screen.spell("csv"),
        words.vertices
    ));
}

pub(super) fn alternatives(page: &mut Page, answer: &Answer, words: &Wording) {
    let Some(mut section) = follow_ups::alternatives(answer, words) else {
        return;
    };
    page.heading(&section.title);
    page.paragraph(&section.hint);
    let count = section.rows.len();
    if count == 0 {
        return;
    }
    section.rows.truncate(MOST_ROWS);
    section.rows.insert(0, section.columns);
    page.table("rrrl", &section.rows);
    if count > MOST_ROWS {
        page.line(&format!(
            "{} lists all {} alternatives.",
            page.screen.spell("json"),
            number(count)
        ));
    }
}
