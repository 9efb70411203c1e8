//! Replays a proof under rules, as [`crate::proof`] defines its steps.

use super::kernel::{Kernel, Listed};
use crate::model::{BUDGET_ROW, Coverage};
use crate::proof::{LARGEST_PRODUCT, Step};
use crate::verify::Rejection;
use crate::verify::verdict::{ensure, rejection};

/// The steps of a proof, each with its number.
pub(in crate::verify) trait NumberedSteps:
    Iterator<Item = (u64, Result<Step, String>)>
{
}

impl<Steps: Iterator<Item = (u64, Result<Step, String>)>> NumberedSteps for Steps {}

pub(in crate::verify) struct Replay<'a> {
    coverage: &'a Coverage,
    budgets: Vec<i64>,
    target: u64,
    /// For each item and then each hyperedge, whether it is taken, dropped or open.
    marks: Vec<Option<bool>>,
    /// The decided variables, in the order of deciding.
    trail: Vec<u32>,
    is_contradicted: bool,
    /// For each branch still to come, the length of the trail, whether it starts contradicted, and its decision.
    waiting: Vec<(usize, bool, u32, bool)>,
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

impl<'a> Replay<'a> {
    pub(in crate::verify) fn new(
        coverage: &'a Coverage,
        decided: &[Option<bool>],
        budget: Option<u64>,
        target: u64,
    ) -> Self {
        let mut replay = Self {
            coverage,
            budgets: coverage.budgets_within(budget.unwrap_or(0)),
            target: target.next_multiple_of(coverage.divisors().1),
            marks: vec![None; decided.len()]
                .into_iter()
                .chain(
                    coverage
                        .required
                        .iter()
                        .map(|&is_required| is_required.then_some(true)),
                )
                .collect(),
            trail: Vec::new(),
            is_contradicted: budget.is_none(),
            waiting: Vec::new(),
        };
        (0..)
            .zip(decided)
            .filter_map(|(item, take)| Some((item, (*take)?)))
            .for_each(|(item, take)| replay.decide(item, take));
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
    ) -> Result<Option<Kernel>, Rejection> {
        let mut is_finished = false;
        for (number, step) in steps {
            let failure =
                |reason: &str| rejection!(Bound, "step {number} of the proof fails: {reason}");
            if is_finished {
                return Err(failure("every branch is already closed"));
            }
            match step.map_err(|reason| failure(&reason))? {
                Step::Kernel { take, items, edges } if self.waiting.is_empty() => {
                    return self.kernel(&Listed { take, items, edges }).map_err(failure);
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

    /// It is `None` if the claim is already contradicted.
    fn kernel(&mut self, listed: &Listed) -> Result<Option<Kernel>, &'static str> {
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
                let listed = self.listed(skips, multipliers)?;
                self.conclude()
                    .map(|rest| self.bound(&rest, scale, &listed))
                    .transpose()?;
            }
            Step::Branch {
                vertex: variable,
                take_first,
            } if (variable as usize) < self.marks.len() => {
                self.waiting.push((
                    self.trail.len(),
                    self.is_contradicted,
                    variable,
                    !take_first,
                ));
                self.decide(variable, take_first);
            }
            Step::Contradiction => {
                if self.conclude().is_some() {
                    return Err("the claim is not contradicted");
                }
                let Some((length, is_contradicted, variable, take)) = self.waiting.pop() else {
                    return Ok(true);
                };
                self.trail
                    .drain(length..)
                    .for_each(|variable| self.marks[variable as usize] = None);
                self.is_contradicted = is_contradicted;
                self.decide(variable, take);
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
        holds
            .then(|| self.decide(item, false))
            .ok_or("the other item does not always replace it")
    }

    /// Draws every conclusion, and returns what is left unless the claim is contradicted.
    fn conclude(&mut self) -> Option<Rest> {
        while !self.is_contradicted {
            let decided = self.trail.len();
            let rest = self.conclude_once();
            self.is_contradicted |= rest.is_none();
            if decided == self.trail.len() && !self.is_contradicted {
                return rest;
            }
        }
        None
    }

    /// Decides the items that a row leaves no choice for. Returns the rooms as they were before, unless a row cannot be kept.
    fn keep_rows(&mut self) -> Option<Vec<i64>> {
        let coverage = self.coverage;
        let mut rooms = self.budgets.clone();
        // What a row has to spare if each open item is decided in its favour.
        let mut spares = self.budgets.clone();
        for item in coverage.items() {
            let mark = self.marks[item as usize];
            for term in coverage.limits.terms(item) {
                if mark == Some(true) {
                    rooms[term.row] -= term.amount;
                }
                if mark.unwrap_or(term.amount < 0) {
                    spares[term.row] -= term.amount;
                }
            }
        }
        if spares.iter().any(|&spare| spare < 0) {
            return None;
        }
        for item in coverage.items() {
            if self.marks[item as usize].is_none() {
                for term in coverage
                    .limits
                    .terms(item)
                    .filter(|term| term.amount.abs() > spares[term.row])
                {
                    self.decide(item, term.amount < 0);
                }
            }
        }
        Some(rooms)
    }

    /// Drops each open item that costs more than the room, together with some chain of open prerequisites.
    fn drop_long_chains(&mut self, room: u64) {
        let coverage = self.coverage;
        let mut chain_costs = vec![0; coverage.cycles.len()];
        for (rank, cycle) in coverage.cycles.iter().enumerate() {
            // The items of a cycle are decided together.
            if self.marks[cycle[0] as usize].is_some() {
                continue;
            }
            let mut own = 0;
            let mut before = 0;
            for &item in cycle {
                own += coverage.cost(item);
                for &other in coverage.prerequisites.row(item) {
                    before = chain_costs[coverage.ranks[other as usize] as usize].max(before);
                }
            }
            chain_costs[rank] = before + own;
            if before + own > room {
                self.decide(cycle[0], false);
            }
        }
    }

    fn conclude_once(&mut self) -> Option<Rest> {
        let coverage = self.coverage;
        let rooms = self.keep_rows()?;
        if coverage.has_prerequisites() {
            self.drop_long_chains(rooms[BUDGET_ROW] as u64);
        }
        let mut sums = vec![0; rooms.len()];
        // For each need, whether it is met, the least cost of its open items, and its only open item.
        let stand = |items: &[u32]| {
            let mut open = items
                .iter()
                .copied()
                .filter(|&item| self.marks[item as usize].is_none());
            let is_met = items
                .iter()
                .any(|&item| self.marks[item as usize] == Some(true));
            let cheapest = open
                .clone()
                .map(|item| coverage.cost(item))
                .min()
                .filter(|_| !is_met);
            (
                is_met,
                cheapest,
                open.next().filter(|_| !is_met && open.next().is_none()),
            )
        };
        let needs: Vec<(bool, Option<u64>, Option<u32>)> =
            coverage.needs.iter().map(stand).collect();
        let mut rest = Rest {
            rooms,
            covered: 0,
            live: Vec::new(),
            is_open: needs.iter().map(|need| need.1.is_some()).collect(),
        };
        let (mut costs, mut sole, mut forced) = (Vec::new(), Vec::new(), Vec::new());
        for edge in coverage.edge_numbers() {
            let mark = self.marks[coverage.costs.len() + edge as usize];
            if mark == Some(false) {
                continue;
            }
            let own = coverage
                .edges
                .row(edge)
                .iter()
                .map(|&need| &needs[need as usize]);
            let lacking = (coverage.least[edge as usize] as usize)
                .saturating_sub(own.clone().filter(|need| need.0).count());
            costs.clear();
            costs.extend(own.clone().filter_map(|need| need.1));
            sole.clear();
            sole.extend(
                own.filter_map(|need| need.2)
                    .take_while(|_| costs.len() == lacking),
            );
            let fits = |sum: u128, row: usize| {
                sum <= u128::from(coverage.overlaps[edge as usize]) * rest.rooms[row] as u128
            };
            let maxima = sole
                .iter()
                .flat_map(|&item| coverage.limits.terms(item))
                .filter(|term| term.amount > 0);
            for term in maxima.clone() {
                sums[term.row] += term.amount as u128;
            }
            let mut fits_maxima = true;
            for term in maxima {
                fits_maxima &= fits(std::mem::take(&mut sums[term.row]), term.row);
            }
            if lacking == 0 {
                rest.covered += coverage.weights[edge as usize];
            } else if sum_of_least(&mut costs, lacking).is_some_and(|cost| fits(cost, BUDGET_ROW))
                && fits_maxima
            {
                rest.live.push((edge, lacking));
                forced.extend(sole.iter().filter(|_| mark == Some(true)));
            } else if mark == Some(true) {
                return None;
            }
        }
        forced.into_iter().for_each(|item| self.decide(item, true));
        Some(rest)
    }

    /// Every multiplier, from the list of those that are not 0.
    fn listed(&self, skips: &[u32], multipliers: &[u64]) -> Result<Vec<u64>, &'static str> {
        let mut all = vec![
            0;
            self.budgets.len()
                + self.coverage.prerequisites.items.len()
                + self.coverage.edges.items.len()
        ];
        let mut slots = all.iter_mut();
        for (&skip, &multiplier) in skips.iter().zip(multipliers) {
            *slots
                .nth(skip as usize)
                .ok_or("a multiplier lies beyond the last")? = multiplier;
        }
        (skips.len() == multipliers.len())
            .then_some(all)
            .ok_or("the skips do not match the multipliers")
    }

    fn bound(&mut self, rest: &Rest, scale: u64, multipliers: &[u64]) -> Result<(), &'static str> {
        let (coverage, (prices, others)) = (self.coverage, multipliers.split_at(rest.rooms.len()));
        let (transfers, shares) = others.split_at(coverage.prerequisites.items.len());
        let products = prices
            .iter()
            .zip(coverage.limits.totals())
            .map(|(&price, total)| (price, total.sum))
            .chain([(scale, coverage.total_weight())]);
        if scale == 0
            || products
                .into_iter()
                .any(|(left, right)| u128::from(left) * u128::from(right) > LARGEST_PRODUCT)
        {
            return Err("the scale is 0, or the numbers are too large");
        }
        let scaled = |weight: u64| i128::from(scale) * i128::from(weight);
        let mut excess = scaled(rest.covered) - scaled(self.target);
        excess += prices
            .iter()
            .zip(&rest.rooms)
            .map(|(&price, &room)| i128::from(price) * i128::from(room))
            .sum::<i128>();
        let (mut margins, mut loads, mut own) = (
            vec![0i128; self.marks.len()],
            vec![0i128; coverage.needs.len()],
            Vec::new(),
        );
        for &(edge, lacking) in &rest.live {
            own.clear();
            for (&need, &share) in coverage
                .edges
                .row(edge)
                .iter()
                .zip(&shares[coverage.edges.span(edge)])
            {
                if rest.is_open[need as usize] {
                    loads[need as usize] += i128::from(share);
                    own.push(share);
                }
            }
            let least = sum_of_least(&mut own, lacking).unwrap_or(0) as i128;
            margins[coverage.costs.len() + edge as usize] =
                scaled(coverage.weights[edge as usize]) - least;
        }
        for item in coverage
            .items()
            .filter(|&item| self.marks[item as usize].is_none())
        {
            let charge: i128 = coverage
                .limits
                .terms(item)
                .map(|term| i128::from(prices[term.row]) * i128::from(term.amount))
                .sum();
            let load: i128 = coverage
                .needs_of
                .row(item)
                .iter()
                .map(|&need| loads[need as usize])
                .sum();
            margins[item as usize] += load - charge;
            for (&other, &transfer) in coverage
                .prerequisites
                .row(item)
                .iter()
                .zip(&transfers[coverage.prerequisites.span(item)])
            {
                if self.marks[other as usize].is_none() {
                    margins[item as usize] -= i128::from(transfer);
                    margins[other as usize] += i128::from(transfer);
                }
            }
        }
        excess += margins
            .iter()
            .zip(&self.marks)
            .map(|(&margin, mark)| {
                if mark.is_some() {
                    margin
                } else {
                    margin.max(0)
                }
            })
            .sum::<i128>();
        self.is_contradicted |= excess < 0;
        let is_fixed = |&(variable, margin): &(u32, i128)| {
            margin.abs() > excess && self.marks[variable as usize].is_none()
        };
        let fixed: Vec<(u32, i128)> = (0..)
            .zip(margins)
            .take_while(|_| excess >= 0)
            .filter(is_fixed)
            .collect();
        fixed
            .into_iter()
            .for_each(|(variable, margin)| self.decide(variable, margin > 0));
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
