//! What an answer loses without each of its vertices, once the rest is chosen anew.
//!
//! Each vertex first gets a quick answer, in which the best next additions take its place. The solves then share the
//! limits, and an answer that is found without one vertex serves all the others that it lacks too.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::explain::explain;
use super::leave_out::{distinct, keep_at_most, narrowed};
use crate::error::Error;
use crate::model::{Decimal, difference};
use crate::run::{Goal, Meter};
use crate::solve::{AnyInstance, RunningCount, select_up_to};
use crate::terms::{Settings, Solution, Status};

/// So many of the best next additions are tried in the place of each vertex.
const MOST_STAND_INS: usize = 8;
/// The shares of the limits for two rounds of solves. The first is short, so that the easy ones leave their time to the rest.
const ROUND_SHARES: [f64; 2] = [0.3, 0.7];
/// A solve that has less time than this for each incidence would hardly get past its presolve.
const LEAST_TIME_PER_INCIDENCE: Duration = Duration::from_nanos(40);

/// The best answer found without one vertex of another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replan {
    /// The vertex that is left out, with all its copies.
    pub vertex: u32,
    /// What is known of the answer without it.
    pub status: Status,
    /// The objective of that answer, if there is one.
    pub objective: Option<Decimal>,
    /// What takes the place of the vertex, in rising order and once for each copy.
    pub added: Vec<u32>,
    /// What else is no longer chosen.
    pub removed: Vec<u32>,
}

/// An answer, by how it differs from the first.
struct ChangedAnswer {
    objective: u64,
    added: Vec<u32>,
    removed: Vec<u32>,
}

/// What is known so far of the answers without one vertex.
struct Omission {
    vertex: u32,
    best: Option<Arc<ChangedAnswer>>,
    /// The bound on the objective without the vertex, or `None` if there is no such answer.
    bound: Option<u64>,
}

impl Omission {
    fn status(&self) -> Status {
        match (&self.best, self.bound) {
            (_, None) => Status::Infeasible,
            (None, Some(_)) => Status::Unknown,
            (Some(best), Some(bound)) if best.objective == bound => Status::Optimal,
            (Some(_), Some(_)) => Status::Feasible,
        }
    }

    fn is_proved(&self) -> bool {
        matches!(self.status(), Status::Optimal | Status::Infeasible)
    }
}

struct Replanner<'a> {
    instance: &'a AnyInstance<'a>,
    goal: Goal,
    answer: &'a [u32],
    /// One for each vertex of the answer, in rising order.
    omissions: Vec<Omission>,
}

pub(crate) fn replan(
    instance: &AnyInstance,
    goal: Goal,
    answer: &Solution,
    settings: &Settings,
) -> Result<Vec<Replan>, Error> {
    let started = Instant::now();
    let units = instance.units();
    let bound = Some(goal.units(units, answer.bound));
    let omissions = distinct(&answer.vertices)
        .into_iter()
        .map(|vertex| Omission {
            vertex,
            best: None,
            bound,
        });
    let mut replanner = Replanner {
        instance,
        goal,
        answer: &answer.vertices,
        omissions: omissions.collect(),
    };
    // This meter counts no work, and only watches the clock and the interrupt.
    let mut watch = Meter::new(
        &Settings {
            work_limit: None,
            ..settings.clone()
        },
        started,
    );

    let mut order: Vec<usize> = (0..replanner.omissions.len()).collect();
    if let Some(explanation) = explain(&**instance, &answer.vertices, &mut watch) {
        let stand_ins: Vec<u32> = explanation
            .additions
            .iter()
            .take(MOST_STAND_INS)
            .map(|own| own.vertex)
            .collect();
        replanner.swap_each(&stand_ins, &mut watch);
        // The least useful vertices are the ones to question, so they go first.
        order = explanation
            .worth
            .iter()
            .rev()
            .filter_map(|own| replanner.place(own.vertex))
            .collect();
    }

    replanner.solve_in_rounds(order, settings, started, &mut watch)?;
    Ok(replanner
        .omissions
        .iter()
        .map(|omission| replanner.result(omission))
        .collect())
}

impl Replanner<'_> {
    fn place(&self, vertex: u32) -> Option<usize> {
        self.omissions
            .binary_search_by_key(&vertex, |omission| omission.vertex)
            .ok()
    }

    /// Tries the `stand_ins` in the place of each vertex. A count that changes vertex by vertex cannot tell whether a
    /// selection is connected, and is slow where it takes a pass over the input.
    fn swap_each(&mut self, stand_ins: &[u32], watch: &mut Meter) {
        let mut count = RunningCount::new(
            &**self.instance,
            self.answer.iter().chain(stand_ins).copied(),
        );
        if self.instance.conditions().connected || !count.is_incremental() {
            return;
        }
        count.change(self.answer, &[]);
        for copies in self.answer.chunk_by(u32::eq) {
            if watch.is_late() {
                return;
            }
            count.change(&[], copies);
            let added = self.add_stand_ins(&mut count, stand_ins, copies[0]);
            if count.is_allowed() && self.goal.allows(count.cost(), count.weight()) {
                let objective = match self.goal {
                    Goal::Densest { .. } => count.weight(),
                    Goal::MinUnion { .. } => count.cost(),
                };
                self.offer(ChangedAnswer {
                    objective,
                    added: added.clone(),
                    removed: copies.to_vec(),
                });
            }
            count.change(copies, &added);
        }
    }

    /// Adds those of the `stand_ins` that gain something and are allowed, and returns them in rising order.
    fn add_stand_ins(
        &self,
        count: &mut RunningCount,
        stand_ins: &[u32],
        left_out: u32,
    ) -> Vec<u32> {
        let mut added = Vec::new();
        for &vertex in stand_ins {
            let weight = count.weight();
            let has_target = matches!(self.goal, Goal::MinUnion { target } if weight >= target);
            if vertex == left_out || has_target {
                continue;
            }
            count.change(&[vertex], &[]);
            if count.weight() > weight && count.cost() <= self.goal.budget() && count.is_allowed() {
                added.push(vertex);
            } else {
                count.change(&[], &[vertex]);
            }
        }
        added.sort_unstable();
        added
    }

    /// Solves without each vertex whose answer is not proved yet. `order` holds places in `omissions`.
    fn solve_in_rounds(
        &mut self,
        mut order: Vec<usize>,
        settings: &Settings,
        started: Instant,
        watch: &mut Meter,
    ) -> Result<(), Error> {
        let least_time = LEAST_TIME_PER_INCIDENCE.mul_f64(self.instance.size().incidences as f64);
        for (round, share) in ROUND_SHARES.into_iter().enumerate() {
            order.retain(|&place| !self.omissions[place].is_proved());
            let share_of_rest = share / ROUND_SHARES[round..].iter().sum::<f64>();
            for (done, &place) in order.iter().enumerate() {
                if self.omissions[place].is_proved() || watch.is_late() {
                    continue;
                }
                let rest = settings.remaining(started);
                let mut own = rest.portion(share_of_rest / (order.len() - done) as f64);
                if let (Some(limit), Some(left)) = (&mut own.time_limit, rest.time_limit) {
                    *limit = least_time.max(*limit).min(left);
                }
                own.work_limit = settings.portion(share / order.len() as f64).work_limit;
                self.solve_without(place, own)?;
            }
        }
        Ok(())
    }

    fn solve_without(&mut self, place: usize, mut settings: Settings) -> Result<(), Error> {
        let omission = &self.omissions[place];
        let mut conditions = self.instance.conditions().clone();
        keep_at_most(&mut conditions, &[omission.vertex], 0);
        let Some(without) = narrowed(self.instance, conditions)? else {
            self.omissions[place].bound = None;
            return Ok(());
        };
        settings.certify = false;
        settings.baselines.clear();
        settings.start = match &omission.best {
            Some(best) => [difference(self.answer, &best.removed), best.added.clone()].concat(),
            None => self
                .answer
                .iter()
                .copied()
                .filter(|&own| own != omission.vertex)
                .collect(),
        };
        settings.start.sort_unstable();
        let solution = select_up_to(&*without, self.goal, omission.bound, &settings)?;

        let units = |shown| self.goal.units(self.instance.units(), shown);
        let objective = units(solution.objective);
        let bound = units(solution.bound);
        self.omissions[place].bound = (solution.status != Status::Infeasible).then_some(bound);
        if solution.status.has_answer() {
            self.offer(ChangedAnswer {
                objective,
                added: difference(&solution.vertices, self.answer),
                removed: difference(self.answer, &solution.vertices),
            });
        }
        Ok(())
    }

    /// Gives an answer to the omission of each vertex that it lacks altogether.
    fn offer(&mut self, change: ChangedAnswer) {
        let change = Arc::new(change);
        for removed in change.removed.chunk_by(u32::eq) {
            let vertex = removed[0];
            let copies = self.answer.partition_point(|&own| own <= vertex)
                - self.answer.partition_point(|&own| own < vertex);
            let Some(place) = self.place(vertex) else {
                continue;
            };
            let best = &mut self.omissions[place].best;
            if removed.len() == copies
                && best
                    .as_ref()
                    .is_none_or(|best| self.goal.prefers(change.objective, best.objective))
            {
                *best = Some(change.clone());
            }
        }
    }

    fn result(&self, omission: &Omission) -> Replan {
        let mut replan = Replan {
            vertex: omission.vertex,
            status: omission.status(),
            objective: None,
            added: Vec::new(),
            removed: Vec::new(),
        };
        if let Some(best) = &omission.best {
            replan.objective = Some(self.goal.shown(self.instance.units(), best.objective));
            replan.added = best.added.clone();
            replan.removed = best.removed.clone();
            replan.removed.retain(|&vertex| vertex != omission.vertex);
        }
        replan
    }
}
