//! An answer as an Excel workbook.

mod book;
mod lists;

use std::io;

use book::WorkbookWriter;
use hyperdense::{Alternatives, Usage};
use lists::BuyerSheets;
use rust_xlsxwriter::XlsxError;

use super::later::untested;
use super::parts::{Figure, overview};
use super::words::Wording;
use crate::answer::{Answer, Backtest, Parts, Period};
use crate::field::Field;
use crate::input::PosedProblem;
use crate::message::{Failure, as_flags};

/// The most rows that Excel holds in a sheet.
const MOST_ROWS: u32 = 1 << 20;

pub(super) fn bytes(answer: &Answer) -> Result<Vec<u8>, Failure> {
    let buying = BuyerSheets::of(answer)?;
    Ok(fill(answer, buying.as_ref()).map_err(io::Error::other)?)
}

fn fill(answer: &Answer, buying: Option<&BuyerSheets>) -> Result<Vec<u8>, XlsxError> {
    let mut book = WorkbookWriter::new(MOST_ROWS);
    let words = Wording::new(answer);
    if let Some(buying) = buying {
        buying.add_list(&mut book)?;
    } else {
        let table = answer.table();
        book.add("List", &table.columns, table.rows())?;
    }
    if !answer.problem.owned().is_empty() {
        add_owned(&mut book, &answer.problem)?;
    }
    lists::add_dropped(&mut book, answer, buying)?;
    if let Some(buying) = buying {
        buying.add_next(&mut book)?;
    }
    if let Some(alternatives) = &answer.alternatives {
        add_alternatives(&mut book, &answer.problem, alternatives)?;
    }
    if !answer.usages.is_empty() {
        add_limits(&mut book, answer)?;
    }
    if let Some(parts) = answer.parts() {
        add_parts(&mut book, answer, parts, &words)?;
    }
    if let Some(backtest) = &answer.backtest {
        add_backtest(&mut book, backtest)?;
    }
    add_summary(&mut book, answer, &words)?;
    add_settings(&mut book, answer)?;
    book.bytes()
}

/// The stated weight counts on what is owned, so a list without it would be incomplete.
fn add_owned(book: &mut WorkbookWriter, problem: &PosedProblem) -> Result<(), XlsxError> {
    if problem.intervals().is_some() {
        let segments = problem
            .owned_names()
            .into_iter()
            .map(|name| vec![name.into()]);
        return book.add("Owned", &["segment"], segments);
    }
    let has_counts = !problem.conditions.have_copies.is_empty();
    let columns: &[&str] = if has_counts {
        &["vertex", "name", "copies"]
    } else {
        &["vertex", "name"]
    };
    let row = |vertex| {
        vec![
            problem.content().vertex(vertex),
            problem.display_name(vertex).into(),
            problem.owned_copies(vertex).into(),
        ]
    };
    book.add("Owned", columns, problem.owned().into_iter().map(row))
}

/// A row for each vertex of each alternative.
fn add_alternatives(
    book: &mut WorkbookWriter,
    problem: &PosedProblem,
    alternatives: &Alternatives,
) -> Result<(), XlsxError> {
    let mut rows = Vec::new();
    for (place, solution) in (1_usize..).zip(&alternatives.solutions) {
        for copies in solution.vertices.chunk_by(u32::eq) {
            rows.push(vec![
                place.into(),
                solution.objective.into(),
                solution.bound.into(),
                problem.content().vertex(copies[0]),
                problem.display_name(copies[0]).into(),
                copies.len().into(),
            ]);
        }
    }
    let columns = [
        "alternative",
        "objective",
        "bound",
        "vertex",
        "name",
        "copies",
    ];
    book.add("Alternatives", &columns, rows.into_iter())
}

fn add_limits(book: &mut WorkbookWriter, answer: &Answer) -> Result<(), XlsxError> {
    let row = |usage: &Usage| {
        let worth = usage.worth.map(|worth| Field::Signed(worth.to_string()));
        vec![
            usage.name.clone().into(),
            usage.least.into(),
            usage.most.into(),
            usage.used.into(),
            usage.binds.into(),
            worth.into(),
        ]
    };
    book.add(
        "Limits",
        &["limit", "least", "most", "used", "binds", "worth"],
        answer.usages.iter().map(row),
    )
}

fn add_parts(
    book: &mut WorkbookWriter,
    answer: &Answer,
    parts: &Parts,
    words: &Wording,
) -> Result<(), XlsxError> {
    let overview = overview(answer, parts, words);
    let cell =
        |figure: Figure| Field::from(figure.value().map(|value| Field::Signed(value.to_string())));
    let row = |(name, figures): (String, Vec<Figure>)| {
        [name.into()]
            .into_iter()
            .chain(figures.into_iter().map(cell))
            .collect()
    };
    let columns: Vec<&str> = ["Part"]
        .into_iter()
        .chain(overview.columns.iter().map(String::as_str))
        .collect();
    book.add("Parts", &columns, overview.rows.into_iter().map(row))
}

fn add_backtest(book: &mut WorkbookWriter, backtest: &Backtest) -> Result<(), XlsxError> {
    let rivals = || backtest.total.baselines.iter().map(|&(rival, _)| rival);
    let row = |period: &Period| {
        let removed = period.removed.len() + period.absent.len();
        let mut row = vec![
            period.from.clone().into(),
            period.added.len().into(),
            removed.into(),
            period.score.weight.into(),
        ];
        row.extend(rivals().map(|rival| period.score.baseline(rival).into()));
        row
    };
    let columns: Vec<&str> = ["From", "Added", "Dropped", "Completed"]
        .into_iter()
        .chain(rivals().map(|rival| rival.title()))
        .collect();
    book.add("Backtest", &columns, backtest.periods.iter().map(row))
}

fn add_summary(
    book: &mut WorkbookWriter,
    answer: &Answer,
    words: &Wording,
) -> Result<(), XlsxError> {
    let problem = &answer.problem;
    let (headline, facts) = answer.account();
    let mut lines = vec![("Result", headline)];
    lines.extend(facts);
    if let Some(advice) = untested(answer, words) {
        lines.push(("Untested", advice.spelled(as_flags)));
    }
    let notes = problem.dataset.notes.iter().chain(&problem.notes);
    lines.extend(notes.map(|note| ("Note", note.spelled(as_flags))));
    let title = answer
        .request
        .title
        .as_deref()
        .unwrap_or(&problem.dataset.name);
    book.add(
        "Summary",
        &["Title", title],
        lines
            .into_iter()
            .map(|(label, text)| vec![label.into(), text.into()]),
    )
}

/// All that it takes to make the list again.
fn add_settings(book: &mut WorkbookWriter, answer: &Answer) -> Result<(), XlsxError> {
    let request = &answer.request;
    let dataset = &answer.problem.dataset;
    let mut lines = vec![
        (
            "hyperdense".to_owned(),
            env!("CARGO_PKG_VERSION").to_owned(),
        ),
        ("question".into(), request.question_name().into()),
    ];
    for (option, value) in &request.given {
        lines.push((option.replace('_', "-"), value.clone()));
    }
    lines.push(("read as".into(), dataset.input.description.clone()));
    if let Some(smoothing) = answer.finding.smoothing() {
        let half_life = smoothing
            .half_life
            .map(|span| span / answer.problem.day().unwrap_or(1.0));
        for (strength, value) in [
            ("alpha", Some(smoothing.alpha)),
            ("half-life", half_life),
            ("pool", smoothing.pool),
        ] {
            if let Some(value) = value {
                lines.push((format!("{strength} used"), value.to_string()));
            }
        }
    }
    book.add(
        "Settings",
        &["setting", "value"],
        lines
            .into_iter()
            .map(|(name, value)| vec![name.into(), value.into()]),
    )
}
