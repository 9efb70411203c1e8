//! The lists of all parts in words, and as a table with a row for each.

use hyperdense::{Decimal, Status};

use super::later::signed;
use super::rivals::gain;
use super::words::{Wording, capitalised, number};
use crate::answer::{Answer, PartAnswer, Parts, Rival, strongest_of};

/// The figures of each part.
pub(super) struct Overview {
    pub(super) columns: Vec<String>,
    /// The part with the most weight comes first.
    pub(super) rows: Vec<(String, Vec<Figure>)>,
}

#[derive(Clone, Copy)]
pub(super) enum Figure {
    None,
    Count(Decimal),
    Weight(Decimal),
    Share(f64),
}

impl Figure {
    pub(super) fn text(self, words: &Wording) -> String {
        match self {
            Self::None => "–".into(),
            Self::Count(count) => number(count),
            Self::Weight(weight) => words.amount(weight),
            Self::Share(share) => signed(share),
        }
    }

    pub(super) fn value(self) -> Option<f64> {
        match self {
            Self::None => None,
            Self::Count(amount) | Self::Weight(amount) => Some(amount.to_f64()),
            Self::Share(share) => Some(share),
        }
    }
}

/// The rival whose lists do best together, and their total.
fn strongest(answer: &Answer, parts: &Parts) -> Option<(Rival, Decimal)> {
    let baselines = parts.baselines().into_iter();
    strongest_of(baselines, answer.minimises(), |&(_, total)| total)
}

pub(super) fn headline(answer: &Answer, parts: &Parts, words: &Wording) -> String {
    let whole = if answer.problem.holdout.is_some() {
        "the first "
    } else {
        ""
    };
    format!(
        "The lists for each {}, {} in all, complete {}",
        answer.problem.dataset.part_column().unwrap_or_default(),
        number(parts.answered().count()),
        words.part(parts.weight(), words.size.weight, whole)
    )
}

pub(super) fn facts(
    answer: &Answer,
    parts: &Parts,
    words: &Wording,
) -> Vec<(&'static str, String)> {
    let proved = parts
        .parts
        .iter()
        .filter(|part| part.status == Status::Optimal)
        .count();
    let seconds = answer.elapsed.as_secs_f64();
    let mut facts = vec![(
        "Status",
        format!(
            "{} of {} proved optimal, in {seconds:.2} s",
            number(proved),
            number(parts.parts.len())
        ),
    )];
    if let Some((rival, total)) = strongest(answer, parts) {
        let (verb, own) = if answer.minimises() {
            ("need", parts.cost())
        } else {
            ("complete", parts.weight())
        };
        let gain = gain(own, total, rival);
        facts.push((
            "Gain",
            format!("on past {} they {verb} {gain} of each part", words.edges),
        ));
    }
    if let Some(later) = &parts.later {
        facts.push((
            "Held out",
            format!(
                "they complete {}",
                words.part(later.weight, later.total_weight, "the last ")
            ),
        ));
    }
    facts
}

/// Each part is compared with the rival that is strongest over all parts, on later hyperedges if there are any.
pub(super) fn overview(answer: &Answer, parts: &Parts, words: &Wording) -> Overview {
    let later_rival = parts.later.as_ref().and_then(|later| Some(later.gain?.0));
    let rival = later_rival
        .or(strongest(answer, parts).map(|(rival, _)| rival))
        .unwrap_or(Rival::Popularity);
    let mut columns = vec![
        capitalised(&words.edges),
        "Chosen".into(),
        "Completed".into(),
    ];
    if parts.later.is_some() {
        columns.extend(["Later", rival.title(), "Later gain"].map(String::from));
    } else {
        columns.extend([rival.title(), "Past gain"].map(String::from));
    }

    // The gain comes early, so that a narrow screen shows it.
    columns[1..].rotate_right(1);

    let row = |part: &PartAnswer| {
        let mut row = vec![Figure::Count((part.edges as u64).into())];
        if part.status.has_answer() {
            row.extend([
                Figure::Count((part.chosen as u64).into()),
                Figure::Weight(part.weight),
            ]);
            row.extend(match parts.later {
                Some(_) => compared_later(part, rival),
                None => compared(answer, part, rival),
            });
        }
        row.resize(columns.len(), Figure::None);
        // The gain moves forward as its heading did.
        row[1..].rotate_right(1);
        (part.name.clone(), row)
    };
    let mut by_weight: Vec<&PartAnswer> = parts.parts.iter().collect();
    by_weight.sort_by_key(|part| std::cmp::Reverse(part.total_weight));
    Overview {
        rows: by_weight.into_iter().map(row).collect(),
        columns,
    }
}

fn compared(answer: &Answer, part: &PartAnswer, rival: Rival) -> Vec<Figure> {
    match part.baseline(rival) {
        None => Vec::new(),
        // For a target, the gain is what the rival needs beyond the list.
        Some(other) if answer.minimises() => vec![Figure::Count(other), share(other, part.cost)],
        Some(other) => vec![Figure::Weight(other), share(part.weight, other)],
    }
}

fn compared_later(part: &PartAnswer, rival: Rival) -> Vec<Figure> {
    let Some(later) = &part.later else {
        return Vec::new();
    };
    let mut figures = vec![Figure::Weight(later.weight)];
    if let Some(other) = later.baseline(rival) {
        figures.extend([Figure::Weight(other), share(later.weight, other)]);
    }
    figures
}

fn share(own: Decimal, other: Decimal) -> Figure {
    match other {
        Decimal::ZERO => Figure::None,
        _ => Figure::Share(own.to_f64() / other.to_f64() - 1.0),
    }
}
