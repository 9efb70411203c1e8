//! Replays a proof under rules, as [`crate::proof`] defines its steps.

mod bound;
mod conclusions;

use super::kernel::{CheckedKernel, KernelLists};
use crate::model::Coverage;
use crate::proof::Step;
use crate::verify::Rejection;
use crate::verify::verdict::{ensure, rejection};

/// The steps of a proof, each with its number.
pub(in crate::verify) trait NumberedSteps:
    Iterator<Item = (u64, Result<Step, String>)>
{
}

impl<Steps: Iterator<Item = (u64, Result<Step, String>)>> NumberedSteps for Steps {}

pub(in crate::verify) struct RuledReplay<'a> {
    coverage: &'a Coverage,
    budgets: Vec<i64>,
    target: u64,
    /// For each item and then each hyperedge, whether it is taken, dropped or open.
    marks: Vec<Option<bool>>,
    /// The decided variables, in the order of deciding.
    trail: Vec<u32>,
    is_contradicted: bool,
    waiting: Vec<SecondBranch>,
}

/// The second side of a split, which starts once the first is closed.
struct SecondBranch {
    trail_length: usize,
    starts_contradicted: bool,
    variable: u32,
    take: bool,
}

/// What is left once every conclusion is drawn.
struct Rest {
    rooms: Vec<i64>,
    covered: u64,
    /// The live hyperedges, each with how many needs it lacks.
    live: Vec<(u32, usize)>,
    /// For each need, whether it is unmet and has an open item.
    is_open: Vec<bool>,
}

impl<'a> RuledReplay<'a> {
    pub(in crate::verify) fn new(
        coverage: &'a Coverage,
        decided: &[Option<bool>],
        budget: Option<u64>,
        target: u64,
    ) -> Self {
        let mut marks = vec![None; decided.len()];
        marks.extend(
            coverage
                .required
                .iter()
                .map(|&is_required| is_required.then_some(true)),
        );
        let mut replay = Self {
            coverage,
            budgets: coverage.budgets_within(budget.unwrap_or(0)),
            target: target.next_multiple_of(coverage.divisors().1),
            marks,
            trail: Vec::new(),
            is_contradicted: budget.is_none(),
            waiting: Vec::new(),
        };
        for (item, &take) in (0..).zip(decided) {
            if let Some(take) = take {
                replay.decide(item, take);
            }
        }
        replay
    }

    /// The marks of the items.
    pub(super) fn items(&self) -> Vec<Option<bool>> {
        self.marks[..self.coverage.costs.len()].to_vec()
    }

    /// Checks that the steps, each with its number, close every branch.
    pub(in crate::verify) fn run(self, mut steps: impl NumberedSteps) -> Result<(), Rejection> {
        let mut next = self.run_to_kernel(&mut steps)?;
        while let Some(kernel) = next {
            next = kernel.replay().run_to_kernel(&mut steps)?;
        }
        Ok(())
    }

    /// The same up to a step that replaces the problem. Returns the new problem, if there is such a step.
    pub(super) fn run_to_kernel(
        mut self,
        steps: &mut impl NumberedSteps,
    ) -> Result<Option<CheckedKernel>, Rejection> {
        let mut is_finished = false;
        for (number, step) in steps {
            let failure =
                |reason: &str| rejection!(Bound, "step {number} of the proof fails: {reason}");
            if is_finished {
                return Err(failure("every branch is already closed"));
            }
            match step.map_err(|reason| failure(&reason))? {
                Step::Kernel { take, items, edges } if self.waiting.is_empty() => {
                    return self
                        .kernel(&KernelLists { take, items, edges })
                        .map_err(failure);
                }
                step => is_finished = self.apply(&step).map_err(failure)?,
            }
        }
        ensure!(
            is_finished,
            Bound,
            "the proof ends before every branch is closed"
        );
        Ok(None)
    }

    /// The kernel is `None` if the claim is already contradicted.
    fn kernel(&mut self, listed: &KernelLists) -> Result<Option<CheckedKernel>, &'static str> {
        let Some(rest) = self.conclude() else {
            return Ok(None);
        };
        let (item_marks, edge_marks) = self.marks.split_at(self.coverage.costs.len());
        let is_taken: Vec<bool> = item_marks.iter().map(|&mark| mark == Some(true)).collect();
        let mut can_earn = self.coverage.covered(&is_taken);
        for (can_earn, &mark) in can_earn.iter_mut().zip(edge_marks) {
            *can_earn &= mark != Some(false);
        }
        for &(edge, _) in &rest.live {
            can_earn[edge as usize] = true;
        }
        let budgets = self.budgets.clone();
        listed
            .kernel(self.coverage, item_marks, &can_earn, budgets, self.target)
            .map(Some)
    }

    /// Applies a step, and says whether it closes the last branch.
    fn apply(&mut self, step: &Step) -> Result<bool, &'static str> {
        match *step {
            Step::Replace { item, by } => self.replace(item, by)?,
            Step::Multipliers {
                scale,
                ref skips,
                ref multipliers,
            } => {
                let multipliers = self.all_multipliers(skips, multipliers)?;
                if let Some(rest) = self.conclude() {
                    self.bound(&rest, scale, &multipliers)?;
                }
            }
            Step::Branch {
                vertex: variable,
                take_first,
            } if (variable as usize) < self.marks.len() => {
                self.waiting.push(SecondBranch {
                    trail_length: self.trail.len(),
                    starts_contradicted: self.is_contradicted,
                    variable,
                    take: !take_first,
                });
                self.decide(variable, take_first);
            }
            Step::Contradiction => {
                if self.conclude().is_some() {
                    return Err("the claim is not contradicted");
                }
                let Some(next) = self.waiting.pop() else {
                    return Ok(true);
                };
                for variable in self.trail.drain(next.trail_length..) {
                    self.marks[variable as usize] = None;
                }
                self.is_contradicted = next.starts_contradicted;
                self.decide(next.variable, next.take);
            }
            _ => return Err("it does not fit a problem with these rules"),
        }
        Ok(false)
    }

    fn decide(&mut self, variable: u32, take: bool) {
        let along = if take {
            &self.coverage.prerequisites
        } else {
            &self.coverage.dependents
        };
        let mut waiting = vec![variable];
        while let Some(variable) = waiting.pop() {
            if let Some(mark) = self.marks[variable as usize] {
                self.is_contradicted |= mark != take;
                continue;
            }
            self.marks[variable as usize] = Some(take);
            self.trail.push(variable);
            if self.coverage.items().contains(&variable) {
                waiting.extend(along.row(variable));
            }
        }
    }

    fn replace(&mut self, item: u32, by: u32) -> Result<(), &'static str> {
        let coverage = self.coverage;
        let is_within = |inner: &[u32], outer: &[u32]| {
            inner
                .iter()
                .all(|number| outer.binary_search(number).is_ok())
        };
        let holds = item != by
            && coverage.items().contains(&item.max(by))
            && self.marks[item as usize].is_none()
            && self.marks[by as usize] != Some(false)
            && coverage.dependents.row(item).is_empty()
            && coverage.prerequisites.row(by).is_empty()
            && coverage.limits.terms(item).all(|term| term.amount > 0)
            && coverage
                .limits
                .terms(by)
                .all(|term| term.amount <= coverage.limits.amount(item, term.row))
            && is_within(coverage.needs_of.row(item), coverage.needs_of.row(by));
        if !holds {
            return Err("the other item does not always replace it");
        }
        self.decide(item, false);
        Ok(())
    }
}

/// The sum of the `count` least values, or `None` if there are fewer.
fn sum_of_least(values: &mut [u64], count: usize) -> Option<u128> {
    if count < values.len() {
        values.select_nth_unstable(count);
    }
    Some(
        values
            .get(..count)?
            .iter()
            .map(|&value| u128::from(value))
            .sum(),
    )
}
