//! Keeps the [`Statistics`] of a run, and reports each new incumbent and bound with its source.
//!
//! Threads write to it as they go but never read from it, so it has no effect on the answer. A win is a step
//! forward from what its thread knew, which makes the tallies repeat whenever the answer does.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::run::Goal;
use crate::terms::{Statistics, Tally};

/// Hears of an objective, its bound, and the technique that improved one of them.
type Listener<'a> = &'a (dyn Fn(u64, u64, &'static str) + Sync);

pub(crate) struct Journal<'a> {
    /// The goal of the run and who hears of its progress. Without a reader nothing is kept.
    reader: Option<(Goal, Listener<'a>)>,
    entries: Mutex<Entries>,
}

struct Entries {
    /// The best objective of all threads.
    objective: Option<u64>,
    bound: u64,
    heuristics: Vec<Tally>,
    bounds: Vec<Tally>,
    nodes: u64,
}

impl<'a> Journal<'a> {
    /// A journal that starts from a bound that needs no work.
    pub(crate) fn new(goal: Goal, bound: u64, listener: Listener<'a>) -> Self {
        Self::with(Some((goal, listener)), bound)
    }

    /// For a solve within another, whose objectives would mean nothing to the user.
    pub(crate) fn unread() -> &'static Journal<'static> {
        static UNREAD: Journal = Journal::with(None, 0);
        &UNREAD
    }

    const fn with(reader: Option<(Goal, Listener<'a>)>, bound: u64) -> Self {
        let entries = Entries {
            objective: None,
            bound,
            heuristics: Vec::new(),
            bounds: Vec::new(),
            nodes: 0,
        };
        Self {
            reader,
            entries: Mutex::new(entries),
        }
    }

    /// Notes a heuristic's work, and the objective of the better incumbent if it found one.
    pub(crate) fn heuristic(&self, name: &'static str, work: u64, improved: Option<u64>) {
        if self.reader.is_some() {
            tally(
                &mut self.entries().heuristics,
                name,
                work,
                improved.is_some().into(),
            );
            self.report(name, improved, None);
        }
    }

    /// Notes a bound's work, and its value if that is tighter than the best before.
    pub(crate) fn bound(&self, name: &'static str, work: u64, tightened: Option<u64>) {
        if self.reader.is_some() {
            tally(
                &mut self.entries().bounds,
                name,
                work,
                tightened.is_some().into(),
            );
            self.report(name, None, tightened);
        }
    }

    /// Tells the listener, if either is better than the best of all threads. It counts no win.
    pub(crate) fn report(&self, name: &'static str, objective: Option<u64>, bound: Option<u64>) {
        let Some((goal, listener)) = self.reader else {
            return;
        };
        let mut entries = self.entries();
        let mut is_better = false;
        if let Some(new) = objective
            && entries.objective.is_none_or(|old| goal.prefers(new, old))
        {
            entries.objective = Some(new);
            is_better = true;
        }
        if let Some(new) = bound
            && goal.prefers(entries.bound, new)
        {
            entries.bound = new;
            is_better = true;
        }
        if is_better && let Some(best) = entries.objective {
            listener(best, entries.bound, name);
        }
    }

    /// Counts nodes that branch and bound has visited.
    pub(crate) fn nodes(&self, count: u64) {
        if self.reader.is_some() {
            self.entries().nodes += count;
        }
    }

    /// Runs a solve of what is left of the goal once `offset` of its objective is settled, and takes in its entries.
    pub(crate) fn within<T>(
        &self,
        rest: Goal,
        offset: u64,
        trivial_bound: u64,
        solve: impl FnOnce(&Journal) -> T,
    ) -> T {
        if self.reader.is_none() {
            return solve(Self::unread());
        }
        let listener = |objective: u64, bound: u64, source| {
            self.report(source, Some(objective + offset), Some(bound + offset))
        };
        let inner = Journal::new(rest, trivial_bound, &listener);
        let result = solve(&inner);
        self.add_tallies(&inner);
        result
    }

    /// Runs a solve that ignores the limits, and takes in its entries. Its bounds hold, but its answers may not.
    pub(crate) fn of_relaxation<T>(&self, solve: impl FnOnce(&Journal) -> T) -> T {
        let Some((goal, _)) = self.reader else {
            return solve(Self::unread());
        };
        let listener = |_, bound: u64, source| self.report(source, None, Some(bound));
        let inner = Journal::new(goal, self.entries().bound, &listener);
        inner.entries().objective = self.best_objective();
        let result = solve(&inner);
        self.add_tallies(&inner);
        result
    }

    fn add_tallies(&self, inner: &Journal) {
        let mut entries = self.entries();
        let inner = inner.entries();
        for own in &inner.heuristics {
            if own.name != "start" {
                tally(&mut entries.heuristics, own.name, own.work, own.wins);
            }
        }
        for own in &inner.bounds {
            tally(&mut entries.bounds, own.name, own.work, own.wins);
        }
        entries.nodes += inner.nodes;
    }

    /// The best objective that any thread has reported.
    pub(crate) fn best_objective(&self) -> Option<u64> {
        self.entries().objective
    }

    /// The tallies by name, since the order of their first entries depends on how threads were scheduled.
    pub(crate) fn statistics(&self) -> Statistics {
        let entries = self.entries();
        let by_name = |tallies: &[Tally]| {
            let mut tallies = tallies.to_vec();
            tallies.sort_by_key(|tally| tally.name);
            tallies
        };
        Statistics {
            heuristics: by_name(&entries.heuristics),
            bounds: by_name(&entries.bounds),
            nodes: entries.nodes,
            ..Statistics::default()
        }
    }

    /// A listener that panicked left the entries whole.
    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn tally(tallies: &mut Vec<Tally>, name: &'static str, work: u64, wins: u64) {
    match tallies.iter_mut().find(|tally| tally.name == name) {
        Some(tally) => {
            tally.work += work;
            tally.wins += wins;
        }
        None => tallies.push(Tally { name, work, wins }),
    }
}
