//! The periods of a backtest as a table.

use hyperdense::Decimal;

use super::later::signed;
use super::words::{Wording, number};
use crate::answer::{Answer, Period, Rival};

pub(super) struct PeriodTable {
    /// The rival that is strongest over all periods, with which each is compared.
    pub(super) rival: Rival,
    pub(super) columns: Vec<String>,
    pub(super) rows: Vec<PeriodRow>,
}

pub(super) struct PeriodRow {
    pub(super) cells: Vec<String>,
    /// The gain over the rival, unless that completes nothing.
    pub(super) gain: Option<f64>,
}

pub(super) fn table(answer: &Answer, words: &Wording) -> Option<PeriodTable> {
    let backtest = answer.backtest.as_ref()?;
    let rival = backtest
        .total
        .gain
        .map_or(Rival::Popularity, |(rival, _)| rival);
    let row = |period: &Period| {
        let weight = period.score.weight;
        let other = period.score.baseline(rival);
        let gain = other
            .filter(|&other| other > Decimal::ZERO)
            .map(|other| weight.to_f64() / other.to_f64() - 1.0);
        let cells = vec![
            period.from.clone(),
            number(period.added.len()),
            number(period.removed.len() + period.absent.len()),
            words.amount(weight),
            other.map_or("–".into(), |other| words.amount(other)),
            gain.map_or("–".into(), signed),
        ];
        PeriodRow { cells, gain }
    };
    Some(PeriodTable {
        rival,
        columns: [
            "From",
            "Added",
            "Dropped",
            "Completed",
            rival.title(),
            "Gain",
        ]
        .map(String::from)
        .into(),
        rows: backtest.periods.iter().map(row).collect(),
    })
}
