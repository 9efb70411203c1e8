//! The baselines in words, and the gain over the strongest of them.

use hyperdense::Decimal;

use super::words::Wording;
use crate::answer::{Answer, Rival, strongest_of};

impl Rival {
    pub(super) fn title(self) -> &'static str {
        ["Popularity", "Top sellers", "Current"][self as usize]
    }

    /// What it is called within a sentence.
    pub(super) fn noun(self) -> &'static str {
        ["popularity", "the top sellers", "the current range"][self as usize]
    }
}

impl Answer {
    /// The baseline that does best on what was held out, with its score there.
    pub(super) fn strongest_later(&self) -> Option<(Rival, Decimal)> {
        let fair = self.comparison.baselines.iter().filter(|own| own.is_fair);
        let scored = fair.filter_map(|own| Some((own.rival, own.later?)));
        strongest_of(scored, false, |&(_, later)| later)
    }

    /// What a baseline achieves, as the end of a sentence.
    pub(super) fn achievement(&self, objective: Decimal, words: &Wording) -> String {
        if self.minimises() {
            format!("needs {}", words.cost(objective))
        } else {
            format!("completes {}", words.weight(objective))
        }
    }
}

/// "10.2% more than the top sellers".
pub(super) fn gain(own: Decimal, other: Decimal, rival: Rival) -> String {
    if own == other {
        return in_words(0.0, rival);
    }
    // Amounts of many digits can differ by less than a float shows.
    let share = (own.to_f64() / other.to_f64() - 1.0)
        .abs()
        .max(f64::MIN_POSITIVE);
    in_words(if own > other { share } else { -share }, rival)
}

/// The same for a gain that is a share of the rival's. It is infinite over a rival that has nothing.
pub(super) fn in_words(share: f64, rival: Rival) -> String {
    let rival = rival.noun();
    let way = if share > 0.0 { "more" } else { "less" };
    let tenths = (1000.0 * share.abs()).round();
    if share == 0.0 {
        format!("the same as {rival}")
    } else if tenths == 0.0 {
        format!("slightly {way} than {rival}")
    } else if tenths.is_finite() {
        format!("{}% {way} than {rival}", tenths / 10.0)
    } else {
        format!("{way} than {rival}")
    }
}
