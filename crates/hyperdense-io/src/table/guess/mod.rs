//! Guesses how to read a table from its first rows, as DuckDB's sniffer guesses a dialect: it lists every reading that
//! could be meant, scores each on the sample, and takes one only if it is far ahead.
//!
//! A score is a sum of points. Headings give some and the data gives some, so neither decides alone. As a guide, a
//! heading that leaves no doubt gives 8, and a pattern that chance would not make gives 3 or 4.

mod candidate;
mod check;
mod column;
mod headless;
mod items;
mod keys;
mod layouts;
mod pairs;

use candidate::{CandidateReading, Trust};
pub(crate) use check::{GIVEN_COLUMN, note_given_columns, note_odd_rows, note_repeated_total};

use super::{Grid, Plan, Role};
use crate::message::{ReadError, Remark, Result, counted, quoted_list, set};
use crate::safe::terminal_safe;
use crate::stream::Stream;
use crate::{Format, ReadOptions};

/// A winner is clear if it has this many points more than any other reading.
const CLEAR_LEAD: f64 = 4.0;
/// A reading as order lines with this score is worth a mention, even where it does not win.
const PLAUSIBLE_PAIRS: f64 = 6.0;
/// A reading is not offered if another has this many points more.
const MAX_OFFER_GAP: f64 = 12.0;
const MOST_OFFERS_OF_A_FORMAT: usize = 4;
const MOST_EXPLAINED: usize = 5;

/// Completes what the user has `given`, or stops with the best readings. `asked` is the format, if that was given.
pub(super) fn choose(given: &Plan, grid: &mut Grid<'_>, asked: Option<Format>) -> Result<Plan> {
    let mut ranked = rank(list_candidates(given, grid, asked));
    if !has_clear_winner(&ranked) {
        return Err(stop(&ranked, given, grid));
    }
    grid.reasons = explain(&ranked, grid);
    if let Some(remark) = remark_on_winner(&ranked, given, grid) {
        grid.stream.notes.once(None, remark);
    }
    Ok(ranked.swap_remove(0).plan)
}

/// The stop for rows that are known to be order lines, with their keys and items ranked.
pub(crate) fn offer_pairs(stream: &mut Stream, options: &ReadOptions) -> Option<ReadError> {
    let grid = Grid::open(stream, options, "").ok()?;
    let given = Plan::given(&grid).ok()?;
    let ranked = rank(pairs::candidates(&given, &grid, false));
    (!ranked.is_empty()).then(|| stop(&ranked, &given, &grid))
}

fn list_candidates(given: &Plan, grid: &Grid<'_>, asked: Option<Format>) -> Vec<CandidateReading> {
    if asked == Some(Format::Pairs) {
        return pairs::candidates(given, grid, true);
    }
    let mut candidates = match grid.header {
        None if given.vertex.is_empty() => headless::candidates(given, grid),
        _ => layouts::candidates(given, grid),
    };
    candidates.retain(|candidate| asked.is_none() || candidate.plan.format == asked);
    candidates
}

/// The best first. Of equals, the one that was listed first stays first.
fn rank(mut candidates: Vec<CandidateReading>) -> Vec<CandidateReading> {
    candidates.sort_by(|left, right| right.score().total_cmp(&left.score()));
    candidates
}

/// The candidates that are worth offering.
fn shortlist(ranked: &[CandidateReading]) -> Vec<&CandidateReading> {
    let mut offers: Vec<&CandidateReading> = Vec::new();
    for candidate in ranked {
        let alike = offers
            .iter()
            .filter(|offer| offer.plan.format == candidate.plan.format)
            .count();
        // No evidence can rule out that the rows are simply lists or edges.
        let is_last_resort = matches!(
            candidate.plan.format,
            None | Some(Format::Lists | Format::Graph)
        );
        let is_far_behind = ranked[0].score() - candidate.score() > MAX_OFFER_GAP;
        if alike < MOST_OFFERS_OF_A_FORMAT && (is_last_resort || !is_far_behind) {
            offers.push(candidate);
        }
    }
    offers
}

fn has_clear_winner(ranked: &[CandidateReading]) -> bool {
    let Some((best, others)) = ranked.split_first() else {
        return false;
    };
    best.evidence.trust != Trust::Doubtful
        && others
            .iter()
            .all(|other| best.score() - other.score() >= CLEAR_LEAD)
}

/// A note on a winner that the user might not expect.
fn remark_on_winner(ranked: &[CandidateReading], given: &Plan, grid: &Grid<'_>) -> Option<Remark> {
    let (winner, others) = ranked.split_first()?;
    let pairs = others
        .iter()
        .find(|other| other.plan.format == Some(Format::Pairs) && other.score() >= PLAUSIBLE_PAIRS);
    let mut remark = if winner.evidence.trust == Trust::ByDataAlone {
        let cause = format!(
            "the headings do not say which columns to read, so the data decided: {}",
            winner.meaning
        );
        Remark::from(cause).remedy(winner.settings(given, grid), "that is right")
    } else if ignores_most_columns(winner, grid) && pairs.is_some() {
        Remark::from(format!(
            "the table could also be order lines, but was read with {}",
            winner.meaning
        ))
    } else {
        return None;
    };
    if let Some(rival) = pairs {
        remark = remark.remedy(
            rival.settings(given, grid),
            format!("you meant {}", rival.meaning),
        );
    }
    Some(remark)
}

/// Whether a reading rests on two headings of a wide table. Order lines may have a start and an end, or a from and a to.
fn ignores_most_columns(reading: &CandidateReading, grid: &Grid<'_>) -> bool {
    let has_tracks = grid.columns_with(Role::Track).next().is_some();
    matches!(reading.plan.format, Some(Format::Intervals | Format::Graph))
        && grid.width() > 4
        && !has_tracks
}

fn stop(ranked: &[CandidateReading], given: &Plan, grid: &Grid<'_>) -> ReadError {
    let mut error = match (&grid.header, grid.sample.first()) {
        (None, Some(first)) => {
            let lists = ranked.iter().find(|reading| reading.plan.format.is_none());
            let cause = match lists.and_then(|lists| lists.evidence.first_doubt()) {
                Some(doubt) => {
                    format!("cannot tell whether each row is a list of items, since {doubt}")
                }
                None => "cannot tell which columns to read".into(),
            };
            ReadError::doubt(
                Some(first.line),
                format!(
                    "{cause}; the first row is {}",
                    quoted_list(&first.fields, 8)
                ),
            )
        }
        (header, _) => {
            let columns = quoted_list(header.iter().flatten(), 20);
            ReadError::doubt(
                None,
                format!("cannot tell which columns to read; the columns are {columns}"),
            )
        }
    };
    for candidate in shortlist(ranked) {
        let mut settings = candidate.settings(given, grid);
        // A separator that few files have is a guess too, so the offer shows it.
        if grid.dialect.separator.is_rare() && grid.options.separator.is_none() {
            settings.insert(0, set("separator", grid.dialect.separator));
        }
        error = error.remedy(settings, &candidate.meaning);
    }
    error.with_reasons(explain(ranked, grid))
}

/// A line for each reading with its score, and below that a line for each of its clues.
fn explain(ranked: &[CandidateReading], grid: &Grid<'_>) -> Vec<String> {
    let mut lines = vec![format!(
        "scored on the first {}; a reading is taken if it leads by {CLEAR_LEAD} and is in no doubt",
        counted(grid.sample.len(), "row")
    )];
    for candidate in ranked.iter().take(MOST_EXPLAINED) {
        lines.push(format!(
            "{:6.1}  {}",
            candidate.score(),
            terminal_safe(&candidate.meaning)
        ));
        lines.extend(candidate.evidence.lines());
    }
    lines
}
