//! The baselines in words, and the gain over the strongest of them.

use hyperdense::Decimal;

use super::words::Words;
use crate::answer::{Answer, Rival};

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
        fair.filter_map(|own| Some((own.rival, own.later?)))
            .rev()
            .max_by_key(|&(_, later)| later)
    }

    /// What a baseline achieves, as the end of a sentence.
    pub(super) fn achievement(&self, objective: Decimal, words: &Words) -> String {
        if self.minimises() {
            format!("needs {}", words.cost(objective))
        } else {
            format!("completes {}", words.weight(objective))
        }
    }
}

/// "10.2% more than the top sellers".
pub(super) fn gain(own: Decimal, other: Decimal, rival: Rival) -> String {
    let (tenths, way) = (
        (1000.0 * (own.to_f64() / other.to_f64() - 1.0))
            .abs()
            .round(),
        if own > other { "more" } else { "less" },
    );
    match tenths {
        _ if own == other => format!("the same as {}", rival.noun()),
        _ if tenths == 0.0 || !tenths.is_finite() => {
            format!(
                "{}{way} than {}",
                if tenths == 0.0 { "slightly " } else { "" },
                rival.noun()
            )
        }
        _ => format!("{}% {way} than {}", tenths / 10.0, rival.noun()),
    }
}
