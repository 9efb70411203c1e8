//! Replays a proof under rules, as [`crate::proof`] defines its steps.

use super::kernel::{CheckedKernel, KernelLists};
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

/// How a need stands under the marks.
struct NeedState {
    is_met: bool,
    /// The least cost of its open items, if it is unmet.
    cheapest: Option<u64>,
    /// Its open item, if it is unmet and has only one.
    sole_item: Option<u32>,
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
                let listed = self.listed(skips, multipliers)?;
                if let Some(rest) = self.conclude() {
                    self.bound(&rest, scale, &listed)?;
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

    fn need_state(&self, items: &[u32]) -> NeedState {
        let is_met = items
            .iter()
            .any(|&item| self.marks[item as usize] == Some(true));
        if is_met {
            return NeedState {
                is_met,
                cheapest: None,
                sole_item: None,
            };
        }
        let mut open = items
            .iter()
            .copied()
            .filter(|&item| self.marks[item as usize].is_none());
        let cheapest = open.clone().map(|item| self.coverage.cost(item)).min();
        let first = open.next();
        let sole_item = if open.next().is_none() { first } else { None };
        NeedState {
            is_met,
            cheapest,
            sole_item,
        }
    }

    /// One pass of conclusions from the rows, the prerequisites and the hyperedges. Returns `None` on a contradiction.
    fn conclude_once(&mut self) -> Option<Rest> {
        let coverage = self.coverage;
        let rooms = self.keep_rows()?;
        if coverage.has_prerequisites() {
            self.drop_long_chains(rooms[BUDGET_ROW] as u64);
        }
        let mut sums = vec![0; rooms.len()];
        let needs: Vec<NeedState> = coverage
            .needs
            .iter()
            .map(|items| self.need_state(items))
            .collect();
        let mut rest = Rest {
            rooms,
            covered: 0,
            live: Vec::new(),
            is_open: needs.iter().map(|need| need.cheapest.is_some()).collect(),
        };
        let mut costs = Vec::new();
        let mut sole = Vec::new();
        let mut forced = Vec::new();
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
                .saturating_sub(own.clone().filter(|need| need.is_met).count());
            costs.clear();
            costs.extend(own.clone().filter_map(|need| need.cheapest));
            sole.clear();
            if costs.len() == lacking {
                sole.extend(own.filter_map(|need| need.sole_item));
            }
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
                if mark == Some(true) {
                    forced.extend_from_slice(&sole);
                }
            } else if mark == Some(true) {
                return None;
            }
        }
        for item in forced {
            self.decide(item, true);
        }
        Some(rest)
    }

    /// Every multiplier, from the list of those that are not 0.
    fn listed(&self, skips: &[u32], multipliers: &[u64]) -> Result<Vec<u64>, &'static str> {
        let coverage = self.coverage;
        let count =
            self.budgets.len() + coverage.prerequisites.items.len() + coverage.edges.items.len();
        let mut all = vec![0; count];
        let mut slots = all.iter_mut();
        for (&skip, &multiplier) in skips.iter().zip(multipliers) {
            *slots
                .nth(skip as usize)
                .ok_or("a multiplier lies beyond the last")? = multiplier;
        }
        if skips.len() != multipliers.len() {
            return Err("the skips do not match the multipliers");
        }
        Ok(all)
    }

    /// Computes the Lagrangian bound at these multipliers. It contradicts the claim if it falls short of the target, and
    /// else fixes each open variable whose margin is larger than the excess of the bound.
    fn bound(&mut self, rest: &Rest, scale: u64, multipliers: &[u64]) -> Result<(), &'static str> {
        let coverage = self.coverage;
        let (prices, others) = multipliers.split_at(rest.rooms.len());
        let (transfers, shares) = others.split_at(coverage.prerequisites.items.len());
        let mut products = prices
            .iter()
            .zip(coverage.limits.totals())
            .map(|(&price, total)| (price, total.sum))
            .chain([(scale, coverage.total_weight())]);
        if scale == 0
            || products.any(|(left, right)| u128::from(left) * u128::from(right) > LARGEST_PRODUCT)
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

        let mut margins = vec![0i128; self.marks.len()];
        let loads = self.share_out(rest, scale, shares, &mut margins);
        self.add_item_margins(prices, transfers, &loads, &mut margins);
        let earned = |(&margin, mark): (&i128, &Option<bool>)| {
            if mark.is_some() {
                margin
            } else {
                margin.max(0)
            }
        };
        excess += margins.iter().zip(&self.marks).map(earned).sum::<i128>();
        if excess < 0 {
            self.is_contradicted = true;
            return Ok(());
        }

        // All are listed before any is decided, since one decision can mark other variables.
        let is_fixed = |&(variable, margin): &(u32, i128)| {
            margin.abs() > excess && self.marks[variable as usize].is_none()
        };
        let fixed: Vec<(u32, i128)> = (0..).zip(margins).filter(is_fixed).collect();
        for (variable, margin) in fixed {
            self.decide(variable, margin > 0);
        }
        Ok(())
    }

    /// Sets the margin of each live hyperedge, and returns the load that their shares put on each need.
    fn share_out(
        &self,
        rest: &Rest,
        scale: u64,
        shares: &[u64],
        margins: &mut [i128],
    ) -> Vec<i128> {
        let coverage = self.coverage;
        let mut loads = vec![0i128; coverage.needs.len()];
        let mut open_shares = Vec::new();
        for &(edge, lacking) in &rest.live {
            open_shares.clear();
            let needs = coverage.edges.row(edge);
            for (&need, &share) in needs.iter().zip(&shares[coverage.edges.span(edge)]) {
                if rest.is_open[need as usize] {
                    loads[need as usize] += i128::from(share);
                    open_shares.push(share);
                }
            }
            let least = sum_of_least(&mut open_shares, lacking).unwrap_or(0) as i128;
            let weight = i128::from(scale) * i128::from(coverage.weights[edge as usize]);
            margins[coverage.costs.len() + edge as usize] = weight - least;
        }
        loads
    }

    /// Gives each open item the loads of its needs less its charge, and moves its transfers to its open prerequisites.
    fn add_item_margins(
        &self,
        prices: &[u64],
        transfers: &[u64],
        loads: &[i128],
        margins: &mut [i128],
    ) {
        let coverage = self.coverage;
        for item in coverage.items() {
            if self.marks[item as usize].is_some() {
                continue;
            }
            let terms = coverage.limits.terms(item);
            let charge: i128 = terms
                .map(|term| i128::from(prices[term.row]) * i128::from(term.amount))
                .sum();
            let needs = coverage.needs_of.row(item);
            let load: i128 = needs.iter().map(|&need| loads[need as usize]).sum();
            margins[item as usize] += load - charge;
            let prerequisites = coverage.prerequisites.row(item);
            let own_transfers = &transfers[coverage.prerequisites.span(item)];
            for (&other, &transfer) in prerequisites.iter().zip(own_transfers) {
                if self.marks[other as usize].is_none() {
                    margins[item as usize] -= i128::from(transfer);
                    margins[other as usize] += i128::from(transfer);
                }
            }
        }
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
