//! A selection that changes item by item, and knows what each change would gain or lose.

use crate::model::{BUDGET_ROW, Coverage};
use crate::run::SolverAnswer;

const NOWHERE: u32 = u32::MAX;

/// Chosen items, with their counts. Every flip is noted, so that it can be undone.
///
/// The *score* guides a search. It is the weight, coarsened to 30 bits, in which a required hyperedge
/// outweighs all that are not.
#[derive(Clone)]
pub(crate) struct ItemSelection<'a> {
    pub(crate) coverage: &'a Coverage,
    /// The chosen items, in no order.
    pub(crate) items: Vec<u32>,
    /// For each row of the limits, the sum over the chosen items.
    pub(crate) spent: Vec<i64>,
    pub(crate) weight: u64,
    pub(crate) score: i64,
    /// How many required hyperedges do not count.
    pub(crate) unmet: usize,
    /// For each hyperedge, how many more needs must be met. It is negative if there are some to spare.
    pub(crate) short: Vec<i32>,
    /// For each hyperedge, what it adds to the score.
    pub(crate) scores: Vec<i64>,
    /// The items that were flipped, in order.
    pub(crate) trail: Vec<u32>,
    places: Vec<u32>,
    /// For each need, how many chosen items meet it.
    meeting: Vec<u32>,
    /// For each need, the score of its hyperedges that are short of none, and of one.
    marginal_scores: Vec<[i64; 2]>,
    work: usize,
}

impl<'a> ItemSelection<'a> {
    /// Exactly these distinct items, whether or not they have their prerequisites.
    pub(crate) fn of(coverage: &'a Coverage, items: impl IntoIterator<Item = u32>) -> Self {
        let mut selection = Self::without_scores(coverage, items);
        selection.scores = scores(coverage);
        selection.marginal_scores = vec![[0; 2]; coverage.needs.len()];
        for (edge, needs) in coverage.edges.iter().enumerate() {
            let short = selection.short[edge];
            let score = selection.scores[edge];
            if short <= 0 {
                selection.score += score;
            }
            if let 0 | 1 = short {
                for &need in needs {
                    selection.marginal_scores[need as usize][short as usize] += score;
                }
            }
        }
        selection
    }

    /// Like [`Self::of`], but with no scores, which only a search needs. Its flips are several times as fast.
    pub(crate) fn without_scores(
        coverage: &'a Coverage,
        items: impl IntoIterator<Item = u32>,
    ) -> Self {
        let mut selection = Self {
            coverage,
            items: items.into_iter().collect(),
            spent: vec![0; coverage.limits.len()],
            weight: 0,
            score: 0,
            unmet: 0,
            short: Vec::with_capacity(coverage.least.len()),
            scores: Vec::new(),
            trail: Vec::new(),
            places: vec![NOWHERE; coverage.costs.len()],
            meeting: vec![0; coverage.needs.len()],
            marginal_scores: Vec::new(),
            work: 2 * coverage.size(),
        };
        for (place, &item) in (0..).zip(&selection.items) {
            selection.places[item as usize] = place;
            for term in coverage.limits.terms(item) {
                selection.spent[term.row] += term.amount;
            }
            for &need in coverage.needs_of.row(item) {
                selection.meeting[need as usize] += 1;
            }
        }
        for (edge, needs) in coverage.edges.iter().enumerate() {
            let met = needs.iter().filter(|&&need| selection.is_met(need)).count();
            let short = coverage.least[edge].min(1 << 30) as i32 - met as i32;
            selection.short.push(short);
            if short <= 0 {
                selection.weight += coverage.weights[edge];
            }
            selection.unmet += usize::from(short > 0 && coverage.required[edge]);
        }
        selection
    }

    #[inline]
    pub(crate) fn has(&self, item: u32) -> bool {
        self.places[item as usize] != NOWHERE
    }

    #[inline]
    pub(crate) fn is_met(&self, need: u32) -> bool {
        self.meeting[need as usize] > 0
    }

    pub(crate) fn cost(&self) -> u64 {
        self.spent[BUDGET_ROW] as u64
    }

    pub(crate) fn answer(&self) -> SolverAnswer {
        SolverAnswer {
            vertices: self.items.clone(),
            cost: self.cost(),
            weight: self.weight,
        }
    }

    /// Whether no row is above its budget.
    #[inline]
    pub(crate) fn keeps(&self, budgets: &[i64]) -> bool {
        self.spent
            .iter()
            .zip(budgets)
            .all(|(spent, most)| spent <= most)
    }

    /// Whether every required hyperedge counts, and every minimum is met.
    pub(crate) fn meets_demands(&self) -> bool {
        let limits = &self.coverage.limits;
        self.unmet == 0 && (!limits.has_minima() || self.keeps(&limits.most))
    }

    /// Whether one more item would exceed no maximum.
    #[inline]
    pub(crate) fn fits(&self, item: u32, budgets: &[i64]) -> bool {
        let mut terms = self.coverage.limits.terms(item);
        terms.all(|term| term.amount < 0 || self.spent[term.row] + term.amount <= budgets[term.row])
    }

    /// Whether an item counts towards a minimum that is not met.
    pub(crate) fn helps_a_minimum(&self, item: u32, budgets: &[i64]) -> bool {
        let mut terms = self.coverage.limits.terms(item);
        terms.any(|term| term.amount < 0 && self.spent[term.row] > budgets[term.row])
    }

    /// The score that hangs on an item: what it would add, or what would be lost without it.
    /// This is only an estimate if the item changes two needs of one hyperedge.
    #[inline]
    pub(crate) fn marginal_score(&self, item: u32) -> i64 {
        let own = u32::from(self.has(item));
        let changed = self
            .coverage
            .needs_of
            .row(item)
            .iter()
            .filter(|&&need| self.meeting[need as usize] == own);
        changed
            .map(|&need| self.marginal_scores[need as usize][1 - own as usize])
            .sum()
    }

    /// Whether flipping an item takes no other along.
    #[inline]
    pub(crate) fn flips_alone(&self, item: u32) -> bool {
        if self.has(item) {
            let dependents = self.coverage.dependents.row(item);
            !dependents.iter().any(|&other| self.has(other))
        } else {
            let prerequisites = self.coverage.prerequisites.row(item);
            prerequisites.iter().all(|&other| self.has(other))
        }
    }

    /// Adds an item with its prerequisites, or removes it with all that depend on it.
    pub(crate) fn set(&mut self, item: u32, is_chosen: bool) {
        let along = if is_chosen {
            &self.coverage.prerequisites
        } else {
            &self.coverage.dependents
        };
        let mut next = self.trail.len();
        if self.has(item) != is_chosen {
            self.flip(item);
        }
        while let Some(&flipped) = self.trail.get(next) {
            self.work += along.row(flipped).len();
            for &other in along.row(flipped) {
                if self.has(other) != is_chosen {
                    self.flip(other);
                }
            }
            next += 1;
        }
    }

    /// Adds an item with its prerequisites if they exceed no maximum, and says whether it did.
    pub(crate) fn try_add(&mut self, item: u32, budgets: &[i64]) -> bool {
        if self.has(item) || !self.fits(item, budgets) {
            return false;
        }
        let before = self.trail.len();
        self.set(item, true);
        let mut terms = self.trail[before..]
            .iter()
            .flat_map(|&added| self.coverage.limits.terms(added));
        let fits = terms.all(|term| term.amount < 0 || self.spent[term.row] <= budgets[term.row]);
        drop(terms);
        if !fits {
            self.undo(before);
        }
        fits
    }

    /// Goes back to when the trail was this long.
    pub(crate) fn undo(&mut self, length: usize) {
        while self.trail.len() > length {
            let item = self.trail[self.trail.len() - 1];
            self.flip(item);
            self.trail.truncate(self.trail.len() - 2);
        }
    }

    /// The work done since it was last taken.
    pub(super) fn work(&self) -> usize {
        self.work
    }

    /// Returns the work done, which then counts from 0 again.
    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Adds or removes one item, whatever its prerequisites.
    pub(crate) fn flip(&mut self, item: u32) {
        let coverage = self.coverage;
        let is_added = !self.has(item);
        self.trail.push(item);
        if is_added {
            self.places[item as usize] = self.items.len() as u32;
            self.items.push(item);
        } else {
            let place = self.places[item as usize];
            self.places[self.items[self.items.len() - 1] as usize] = place;
            self.items.swap_remove(place as usize);
            self.places[item as usize] = NOWHERE;
        }
        let sign = if is_added { 1 } else { -1 };
        for term in coverage.limits.terms(item) {
            self.spent[term.row] += sign * term.amount;
        }
        self.work += 10;
        for &need in coverage.needs_of.row(item) {
            let meeting = &mut self.meeting[need as usize];
            *meeting = meeting.wrapping_add_signed(sign as i32);
            if *meeting == u32::from(is_added) {
                self.pass_on(need, sign);
            }
        }
    }

    /// Tells its hyperedges that a need is now met (`sign` 1) or unmet (−1).
    #[inline]
    fn pass_on(&mut self, need: u32, sign: i64) {
        let coverage = self.coverage;
        self.work += coverage.edges_of.row(need).len();
        for &edge in coverage.edges_of.row(need) {
            let before = self.short[edge as usize];
            self.short[edge as usize] = before - sign as i32;
            let shorter = before.max(before - sign as i32);
            if shorter == 1 {
                let weight = coverage.weights[edge as usize] as i64;
                self.weight = self.weight.wrapping_add_signed(sign * weight);
                let required = isize::from(coverage.required[edge as usize]);
                self.unmet = self.unmet.wrapping_add_signed(-sign as isize * required);
            }
            if (0..=2).contains(&shorter)
                && let Some(&score) = self.scores.get(edge as usize)
            {
                let score = sign * score;
                // The hyperedge moves between being short of −1 and 0, of 0 and 1, or of 1 and 2.
                let change = [[-score, 0], [score, -score], [0, score]][shorter as usize];
                let needs = coverage.edges.row(edge);
                self.work += needs.len() + 6;
                for &other in needs {
                    let marginal_scores = &mut self.marginal_scores[other as usize];
                    *marginal_scores = [
                        marginal_scores[0] + change[0],
                        marginal_scores[1] + change[1],
                    ];
                }
                self.score += if shorter == 1 { score } else { 0 };
            }
        }
    }
}

/// For each hyperedge, what it adds to the score.
fn scores(coverage: &Coverage) -> Vec<i64> {
    let shift = (64 - coverage.total_weight().leading_zeros()).saturating_sub(30);
    let coarse = |&weight: &u64| weight.div_ceil(1 << shift) as i64;
    let mut scores: Vec<i64> = coverage.weights.iter().map(coarse).collect();
    let bonus = scores.iter().sum::<i64>().min(1 << 30) + 1;
    for (score, &is_required) in scores.iter_mut().zip(&coverage.required) {
        if is_required {
            *score += bonus;
        }
    }
    scores
}
