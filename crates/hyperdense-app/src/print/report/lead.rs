//! What a page says first: the gain on later hyperedges, or that there was no test.

use crate::answer::{Answer, Service};
use crate::message::as_flags;
use crate::print::backtest;
use crate::print::later::{self, certainty, dates, gain_over, share_of_count};
use crate::print::section::Section;
use crate::print::words::{Wording, capitalised, number};

pub(super) struct Lead {
    /// The first sentence of the page.
    pub(super) headline: String,
    /// How sure that is, or how to find out.
    pub(super) caveat: Option<String>,
    /// Further sentences, such as that on the past if the headline is on the test.
    pub(super) details: Vec<String>,
}

impl Lead {
    /// `past` is the sentence on the hyperedges that the answer was chosen on.
    pub(super) fn new(answer: &Answer, words: &Wording, past: &str) -> Self {
        let sentence = |clause: String| capitalised(&clause) + ".";
        let score = match &answer.backtest {
            Some(backtest) => Some(&backtest.total),
            None => answer.later_score(),
        };
        let Some(score) = score else {
            let advice =
                later::untested(answer, words).map(|advice| sentence(advice.spelled(as_flags)));
            return Self {
                headline: past.into(),
                caveat: advice,
                details: Vec::new(),
            };
        };
        let mut details = Vec::new();
        if let Some(dates) = dates(score.dates.as_ref()) {
            details.push(format!("The test runs from {dates}."));
        }
        details.extend(later::refit(answer, words).map(sentence));
        details.extend(later::own_step(answer).map(sentence));
        details.push(format!("Looking back, {past}"));
        let outcome = score.gain.map_or_else(
            || words.weight(score.weight),
            |(rival, gain)| gain_over(rival, gain),
        );
        Self {
            headline: format!("{} {outcome}.", subject(answer, words)),
            caveat: score.gain.map(|(_, gain)| sentence(certainty(gain))),
            details,
        }
    }
}

/// The start of the headline of a tested answer, up to its verb.
fn subject(answer: &Answer, words: &Wording) -> String {
    if let Some(backtest) = &answer.backtest {
        format!(
            "Planned anew for each of {} periods, the lists complete",
            backtest.periods.len()
        )
    } else if answer.parts().is_some() {
        format!("On later {}, the lists complete", words.edges)
    } else if answer.request.refit {
        format!("On later {}, the tested list completes", words.edges)
    } else {
        format!("On later {}, this list completes", words.edges)
    }
}

/// The dates of each period, and its shares of hyperedges and of lines.
pub(super) fn periods(answer: &Answer, words: &Wording) -> Option<Section> {
    let past = answer.past_service()?;
    let has_dates = past.dates.is_some();
    let row = |title: &str, service: &Service| {
        let dated = dates(service.dates.as_ref()).map(|dates| format!("{title} {dates}"));
        let mut row = vec![dated.unwrap_or(title.into())];
        row.extend([
            number(service.edges),
            share_of_count(service.completed, service.edges),
        ]);
        if let Some((lines, filled)) = service.lines {
            row.push(share_of_count(filled, lines));
        }
        row
    };
    let mut rows = vec![row(later::past_title(answer), past)];
    if let Some(later) = answer.tested().and_then(Answer::later_service) {
        rows.push(row("Tested on", later));
    }
    let is_telling = has_dates || rows.len() > 1 || later::untested(answer, words).is_some();
    if !is_telling {
        return None;
    }
    let mut columns = vec![
        "Period".to_owned(),
        capitalised(&words.edges),
        "Completed".into(),
    ];
    let mut hint = String::new();
    if past.lines.is_some() {
        columns.push("Lines filled".into());
        hint = "A line is filled if its item is chosen, even where the rest is not.".into();
    }
    Some(Section {
        title: format!("{} and lines", capitalised(&words.edges)),
        hint,
        columns,
        rows,
    })
}

/// The gain of each period of a backtest as a bar, above the table of its figures.
pub(super) struct Chart {
    /// How far above the bottom the line of no gain lies. All lengths are percentages of the height.
    pub(super) zero: f64,
    pub(super) bars: Vec<Bar>,
    pub(super) table: Section,
}

pub(super) struct Bar {
    pub(super) label: String,
    pub(super) gain: String,
    pub(super) bottom: f64,
    pub(super) height: f64,
    pub(super) is_loss: bool,
}

pub(super) fn chart(answer: &Answer, words: &Wording) -> Option<Chart> {
    let table = backtest::table(answer, words)?;
    let gains = || table.rows.iter().filter_map(|row| row.gain);
    let least = gains().fold(0.0, f64::min);
    let most = gains().fold(0.0, f64::max);
    let scaled = |gain: f64| (1000.0 * gain / (most - least).max(1e-9)).round() / 10.0;
    let bar = |row: &backtest::PeriodRow| {
        let gain = row.gain.unwrap_or(0.0);
        Bar {
            label: row.cells[0].clone(),
            gain: row.gain.map_or("–".into(), later::signed),
            bottom: scaled(gain.min(0.0) - least),
            height: scaled(gain.abs()),
            is_loss: gain < 0.0,
        }
    };
    Some(Chart {
        zero: scaled(-least),
        bars: table.rows.iter().map(bar).collect(),
        table: Section {
            title: "Gain by period".into(),
            hint: format!(
                "Each list was chosen on the {} before its period, and is compared with {}.",
                words.edges,
                table.rival.noun()
            ),
            columns: table.columns,
            rows: table.rows.into_iter().map(|row| row.cells).collect(),
        },
    })
}
