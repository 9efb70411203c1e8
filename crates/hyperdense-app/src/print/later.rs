//! What later hyperedges say of a selection, in words. The summary, the workbook and the report all tell it.

use hyperdense::Gain;

use super::words::{Wording, number, percent};
use crate::answer::{Answer, LaterScore, MainFinding, Rival, Service};
use crate::message::Message;

/// Hyperedges that are called so keep coming, and a list for them is meant for those to come.
const NOUNS_OF_LOGS: [&str; 5] = ["orders", "invoices", "baskets", "transactions", "receipts"];

/// "5.7% more than the top sellers".
pub(super) fn gain_over(rival: Rival, gain: Gain) -> String {
    super::rivals::in_words(gain.share, rival)
}

/// "+5.7%", "0%" or "−0.2%".
pub(super) fn signed(share: f64) -> String {
    let sign = if share < 0.0 { "−" } else { "+" };
    match share {
        0.0 => "0%".into(),
        _ => format!("{sign}{:.1}%", 100.0 * share.abs()),
    }
}

/// How sure a gain is, as a clause.
pub(super) fn certainty(gain: Gain) -> String {
    let Some((low, high)) = gain.interval else {
        return "too little was completed to tell how sure that is".into();
    };
    let interval = format!(
        "the 95% interval is from {} to {}",
        signed(low),
        signed(high)
    );
    if low <= 0.0 && 0.0 <= high {
        format!("{interval}, which includes 0, so the test shows no clear difference")
    } else {
        interval
    }
}

fn gain_in_full(score: &LaterScore) -> Option<String> {
    let (rival, gain) = score.gain?;
    Some(format!("{}; {}", gain_over(rival, gain), certainty(gain)))
}

/// "2025-01-01 to 2025-02-28".
pub(super) fn dates(dates: Option<&[String; 2]>) -> Option<String> {
    dates.map(|[first, last]| format!("{first} to {last}"))
}

pub(super) fn share_of_count(part: usize, whole: usize) -> String {
    match whole {
        0 => "–".into(),
        _ => percent((part as u64).into(), (whole as u64).into()),
    }
}

fn served(service: &Service, words: &Wording) -> Option<String> {
    let completed = share_of_count(service.completed, service.edges);
    let filled = |(lines, filled)| {
        format!(
            ", and {} of their lines filled",
            share_of_count(filled, lines)
        )
    };
    Some(format!(
        "{}: {completed} of {} {} completed{}",
        dates(service.dates.as_ref())?,
        number(service.edges),
        words.edges,
        service.lines.map(filled).unwrap_or_default()
    ))
}

/// The facts on the test, the periods and what carries the result.
pub(super) fn facts(answer: &Answer, words: &Wording) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    if let Some(gain) = answer.later_score().and_then(gain_in_full) {
        facts.push(("Later gain", gain));
    }
    if let Some(backtest) = &answer.backtest {
        let completes = format!(
            "over {} periods, the lists complete {}",
            backtest.periods.len(),
            words.weight(backtest.total.weight)
        );
        let gain = gain_in_full(&backtest.total).map(|gain| format!(", which is {gain}"));
        facts.push(("Backtest", completes + &gain.unwrap_or_default()));
        if let Some(text) = own_step(answer) {
            facts.push(("This list", text));
        }
    }
    if answer.problem.times().is_some() {
        let later = answer.tested().and_then(Answer::later_service);
        for (label, service) in [
            (past_title(answer), answer.past_service()),
            ("Tested on", later),
        ] {
            if let Some(service) = service
                && let Some(text) = served(service, words)
            {
                facts.push((label, text));
            }
        }
    }
    if let Some(text) = refit(answer, words) {
        facts.push(("Refit", text));
    }
    if let Some(text) = concentration(answer, words) {
        facts.push(("Caution", text));
    }
    facts
}

/// Under a cap on changes, the answer is not the last list of its backtest.
pub(super) fn own_step(answer: &Answer) -> Option<String> {
    if answer.backtest.is_none() || answer.request.max_changes.is_none() {
        return None;
    }
    let way = if answer.problem.current.is_some() {
        "is a single step from the current range"
    } else {
        "is chosen from scratch"
    };
    Some(format!(
        "the list shown here {way}, and is not the last of the backtest"
    ))
}

pub(super) fn refit(answer: &Answer, words: &Wording) -> Option<String> {
    let text = format!(
        "after the test, the choice was made again on all {}, with the same settings",
        words.edges
    );
    (answer.request.refit && answer.later_score().is_some()).then_some(text)
}

/// The title of the period that the list was chosen on. After a refit, that includes the period of the test.
pub(super) fn past_title(answer: &Answer) -> &'static str {
    if answer.request.refit && answer.later_score().is_some() {
        "Refit on"
    } else {
        "Chosen on"
    }
}

/// A warning, if a few vertices carry the result of an order log.
pub(super) fn concentration(answer: &Answer, words: &Wording) -> Option<String> {
    if !is_of_a_log(answer, words) {
        return None;
    }
    let concentration = answer.concentration()?;
    let names: Vec<String> = concentration
        .vertices
        .iter()
        .map(|&vertex| answer.problem.name(vertex))
        .collect();
    Some(format!(
        "{:.0}% of the result comes from {} with {}, which may hide how the others do",
        100.0 * concentration.share,
        words.edges,
        names.join(" or ")
    ))
}

/// For an order log without a holdout, the advice to test its gain.
pub(super) fn untested(answer: &Answer, words: &Wording) -> Option<Message> {
    let is_chosen = matches!(
        answer.finding,
        MainFinding::Choice(_) | MainFinding::Parts(_)
    ) && !answer.is_negative();
    let can_hold_out = answer.problem.dataset.database.is_none();
    if !is_chosen
        || !can_hold_out
        || answer.later_score().is_some()
        || answer.request.refit
        || !is_of_a_log(answer, words)
    {
        return None;
    }
    let span = if answer.problem.day().is_some() {
        "8w"
    } else {
        "20%"
    };
    let past = Message::plain(format!(
        "any gain here is on past {}, and is usually smaller on later ones; ",
        words.edges
    ));
    Some(past.and(&format!("`holdout={span}` tests it")))
}

fn is_of_a_log(answer: &Answer, words: &Wording) -> bool {
    let problem = &answer.problem;
    let input = &answer.problem.dataset.input;
    let has_history = input.times.is_some() || input.amounts.adds_rows || problem.current.is_some();
    has_history || !input.parts.is_empty() || NOUNS_OF_LOGS.contains(&words.edges.as_str())
}
