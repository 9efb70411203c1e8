//! Shares the work among the kinds of episode and the areas, favouring those that find better answers.

use rand::RngExt;

use super::Area;
use super::episode::{KINDS, Kind};
use crate::random::Random;

/// How an episode fared against the best answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Merit {
    None,
    /// It did as well from a fresh start, which shows that its kind suits the input.
    Matched,
    Improved,
}

/// One kind of episode in one area.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub(super) area: usize,
    pub(super) kind: Kind,
    place: usize,
    /// Its share of the work, relative to the others.
    share: f64,
    /// Multiplies the share. It rises when an episode finds a better answer, and fades otherwise.
    boost: f64,
    /// Work done, each piece divided by the share at the time. The one with least goes next.
    clock: f64,
}

#[derive(Debug, Default)]
pub(super) struct Schedule {
    turns: Vec<Turn>,
}

impl Schedule {
    /// The first area, the narrowest, gets a double share. The areas have their first turns in order,
    /// and the kinds at random, so that threads differ.
    pub(super) fn new(areas: &[Area], random: &mut Random) -> Self {
        let pairs =
            (0..areas.len()).flat_map(|area| KINDS.map(|(kind, share)| (area, kind, share / (1 + area.min(1)) as f64)));
        let pairs = pairs.filter(|&(area, kind, _)| kind.suits(&areas[area]));
        let turn = |(place, (area, kind, share))| Turn {
            area,
            kind,
            place,
            share,
            boost: 1.0,
            clock: area as f64 + random.random::<f64>(),
        };
        Self { turns: pairs.enumerate().map(turn).collect() }
    }

    pub(super) fn next(&self) -> Option<Turn> {
        self.turns.iter().min_by(|left, right| left.clock.total_cmp(&right.clock)).copied()
    }

    pub(super) fn report(&mut self, turn: Turn, work: u64, merit: Merit) {
        let turn = &mut self.turns[turn.place];
        turn.boost = match merit {
            Merit::Improved => (2.0 * turn.boost).min(16.0),
            Merit::Matched => (1.5 * turn.boost).min(8.0),
            Merit::None => 1.0 + 0.9 * (turn.boost - 1.0),
        };
        turn.clock += work as f64 / (turn.share * turn.boost);
    }
}
